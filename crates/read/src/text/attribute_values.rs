//! Rewrites the values of an attribute in one spelling, so that its type is settled once, on reading.

use hyperlens_graph::{Message, message, quoted};

use super::cells::{finite, is_missing};

/// Whether `value` is a missing one among words. `-` may be a strand, `None` an answer, and NA is Namibia or North America.
fn is_missing_word(value: &str, are_country_codes: bool) -> bool {
    is_missing(value) && !matches!(value, "-" | "None") && !(value == "NA" && are_country_codes)
}

/// Whether the commas stand where they would between thousands, as in 12,345.6.
fn could_group_thousands(value: &str) -> bool {
    let whole = value.trim_start_matches(['-', '+']).split('.').next().unwrap_or_default();
    let Some((first, rest)) = whole.split_once(',') else { return false };
    (1..=3).contains(&first.len()) && !first.starts_with('0') && rest.split(',').all(|group| group.len() == 3)
}

/// Empties the missing values, and writes numbers with a decimal point and no grouping.
///
/// It returns a warning if the attribute called `name` looks like numbers but has to be read as categories.
pub(crate) fn normalise(name: &str, values: &mut [String]) -> Option<Message> {
    let given = || values.iter().map(|value| value.trim()).filter(|value| !is_missing(value));
    let with_commas = || given().filter(|value| value.contains(','));
    let are_grouped = with_commas().all(could_group_thousands);
    // 1,234 alone could mean either. 1,234,567 and 1,234.5 cannot.
    let ambiguous = with_commas().next().filter(|_| are_grouped && with_commas().all(|value| finite(value).is_some()));
    let respelled = |value: &str| value.replace(',', if are_grouped { "" } else { "." }).replace('−', "-");
    let is_number = |value: &&str| finite(&respelled(value)).is_some();
    let stray = given().find(|value| !is_number(value));
    let are_numbers = stray.is_none() && ambiguous.is_none() && given().next().is_some();
    let warning = match (stray, ambiguous) {
        (Some(stray), _) if 5 * given().filter(is_number).count() >= 4 * given().count() => {
            Some(message![quoted(stray), " is no number"; "correct it, or write NA if it is missing"])
        }
        (None, Some(value)) => {
            Some(message![quoted(value), " may have a decimal comma or not"; "write numbers without commas"])
        }
        _ => None,
    };
    let are_country_codes =
        given().any(|value| value.len() == 2 && value.bytes().all(|byte| byte.is_ascii_uppercase()));
    for value in values {
        if is_missing_word(value.trim(), are_country_codes) || (are_numbers && is_missing(value.trim())) {
            value.clear();
        } else if are_numbers && value.contains([',', '−']) {
            *value = respelled(value.trim());
        }
    }
    warning.map(|cause| message!["the attribute ", quoted(name), " was read as categories, as ", cause])
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn missing_values_and_commas_are_understood() {
        let cases = [
            ("41,5|NA|7|-|−2,25", "41.5||7||-2.25", ""),
            ("1,234|999|1,234,567.5|#N/A", "1234|999|1234567.5|", ""),
            ("0,125|1,250", "0.125|1.250", ""),
            ("1,234|999", "1,234|999", "\"1,234\" may have a decimal comma"),
            ("1|2|3|4|old|NA", "1|2|3|4|old|", "\"old\" is no number"),
            ("EU|NA|N/A", "EU|NA|", ""),
            ("bat|NA|None|-|?", "bat||None|-|", ""),
            ("1,2|3,4,5|7", "1,2|3,4,5|7", ""),
        ];
        for (written, expected, warned) in cases {
            let mut values: Vec<String> = written.split('|').map(String::from).collect();
            let warning = normalise("age", &mut values).unwrap_or_default();
            assert_eq!(values.join("|"), expected);
            assert!(warning.contains(warned) && warning.is_empty() == warned.is_empty(), "{written}: {warning}");
        }
    }
}
