//! Rewrites the values of an attribute in one spelling, so that its type is settled once, on reading.

use hashbrown::HashSet;
use hyperlens_graph::{Message, message, quoted};

use super::cells::{finite, is_missing};
use super::commas::could_group_thousands;

/// Whether `value` is missing among categories. `-` may be a strand, `None` an answer, and NA a region or Namibia.
fn is_missing_category(value: &str, are_country_codes: bool) -> bool {
    is_missing(value) && !matches!(value, "-" | "None") && !(value == "NA" && are_country_codes)
}

/// Whether `value` is missing among numbers. SAS, Stata and VCF write a full stop.
fn is_missing_number(value: &str) -> bool {
    is_missing(value) || value == "."
}

/// Whether values such as `1,2` are more likely lists of groups, as each rises and its parts also occur alone.
/// Ratings such as `3,5` fit that too, so they must not all be halves.
fn look_like_lists(with_commas: &[&str], given: &[&str]) -> bool {
    let alone: HashSet<u32> = given.iter().filter_map(|value| value.parse().ok()).collect();
    let is_list = |value: &&str| {
        let parts: Option<Vec<u32>> = value.split(',').map(|part| part.parse().ok()).collect();
        parts.is_some_and(|parts| parts.is_sorted_by(|a, b| a < b) && parts.iter().all(|part| alone.contains(part)))
    };
    with_commas.iter().all(is_list) && !with_commas.iter().all(|value| value.ends_with(",5"))
}

/// Empties the missing values, and writes numbers with a decimal point and no grouping.
///
/// It returns a warning if the attribute called `name` looks like numbers but has to be read as categories.
pub(crate) fn normalise(name: &str, values: &mut [String]) -> Option<Message> {
    let given: Vec<&str> = values.iter().map(|value| value.trim()).filter(|value| !is_missing_number(value)).collect();
    let with_commas: Vec<&str> = given.iter().copied().filter(|value| value.contains(',')).collect();
    let are_grouped = with_commas.iter().all(|value| could_group_thousands(value));
    let is_ambiguous = match are_grouped {
        // 1,234 alone could mean either. 1,234,567 and 1,234.5 cannot.
        true => with_commas.iter().all(|value| finite(value).is_some()),
        // Beside a decimal comma, the point in 1.234 may group thousands.
        false => given.iter().any(|value| value.contains('.')) || look_like_lists(&with_commas, &given),
    };
    let ambiguous = with_commas.first().filter(|_| is_ambiguous);
    let respelled = |value: &str| value.replace(',', if are_grouped { "" } else { "." }).replace('−', "-");
    let others: Vec<&str> = given.iter().copied().filter(|value| finite(&respelled(value)).is_none()).collect();
    let are_numbers = others.is_empty() && ambiguous.is_none();
    let warning = match (others.first(), ambiguous) {
        (Some(word), _) if 5 * others.len() <= given.len() => {
            Some(message![quoted(word), " is not a number"; "if it should be one, correct it or write NA"])
        }
        (_, Some(value)) if others.is_empty() => {
            Some(message![quoted(value), " may have a decimal comma or not"; "write numbers without commas"])
        }
        _ => None,
    };
    let are_country_codes = given.iter().any(|value| matches!(value.as_bytes(), [b'A'..=b'Z', b'A'..=b'Z']));
    for value in values {
        if is_missing_category(value.trim(), are_country_codes) || (are_numbers && is_missing_number(value.trim())) {
            value.clear();
        } else if are_numbers && value.contains([',', '−']) {
            *value = respelled(value.trim());
        }
    }
    warning.map(|cause| message!["the attribute ", quoted(name), " was read as categories, as ", cause])
}

#[cfg(test)]
mod tests {
    use hyperlens_graph::Attribute;

    use super::*;

    #[test]
    fn missing_values_and_commas_are_understood() {
        // As written, as rewritten, whether they are numbers, and a part of the warning.
        let cases = [
            ("41,5|NA|7|-|.|−2,25", "41.5||7|||-2.25", true, ""),
            ("1,234|999|1,234,567.5|#N/A", "1234|999|1234567.5|", true, ""),
            ("0,125|1,250", "0.125|1.250", true, ""),
            ("3|5|3,5", "3|5|3.5", true, ""),
            ("1,234|999", "1,234|999", false, "\"1,234\" may have a decimal comma"),
            ("1.234|7,5", "1.234|7,5", false, "\"7,5\" may have a decimal comma"),
            ("1|2|3|1,2|2,3", "1|2|3|1,2|2,3", false, "\"1,2\" may have a decimal comma"),
            ("1,2|3,4,5|7", "1,2|3,4,5|7", false, ""),
            ("1|2|3|4|old|NA", "1|2|3|4|old|", false, "\"old\" is not a number"),
            ("TRUE|NA|FALSE", "TRUE||FALSE", false, ""),
            ("EU|NA|N/A", "EU|NA|", false, ""),
            ("bat|NA|None|-|?|.", "bat||None|-||.", false, ""),
        ];
        for (written, expected, are_numbers, warned) in cases {
            let mut values: Vec<String> = written.split('|').map(String::from).collect();
            let warning = normalise("age", &mut values).unwrap_or_default();
            assert_eq!(values.join("|"), expected);
            assert_eq!(Attribute::new("age".into(), values).numbers.is_some(), are_numbers, "{written}");
            assert!(warning.contains(warned) && warning.is_empty() == warned.is_empty(), "{written}: {warning}");
        }
    }
}
