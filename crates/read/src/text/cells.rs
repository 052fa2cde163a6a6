//! What the text of one cell is.

/// The value of a number written with a point or a decimal comma.
pub fn number(text: &str) -> Option<f64> {
    let starts_like_one = text.starts_with(|first: char| first.is_ascii_digit() || "+-.−".contains(first));
    let respelled = || text.replacen(',', ".", 1).replacen('−', "-", 1).parse().ok();
    starts_like_one.then(|| text.parse().ok().or_else(respelled)).flatten()
}

pub(crate) fn finite(text: &str) -> Option<f64> {
    number(text).filter(|value| value.is_finite())
}

pub(crate) fn is_number(text: &str) -> bool {
    number(text).is_some()
}

pub(crate) fn is_fraction(text: &str) -> bool {
    number(text).is_some_and(|value| value.fract() != 0.0)
}

/// "12" for "12.0" or "1.2e+01", as pandas, NumPy and R write whole numbers. "007" and "1E2" stay names.
pub(crate) fn whole_number(text: &str) -> Option<String> {
    let floating = text.bytes().any(|byte| byte == b'.' || byte == b'+') && !text.starts_with('+');
    let padded = || text.starts_with('0') && !text.starts_with("0.");
    let value = (floating && !padded()).then(|| text.parse::<f64>().ok()).flatten()?;
    (value.fract() == 0.0 && value.abs() < 1e15).then(|| (value as i64).to_string())
}

/// A date or a time of day in digits.
pub(crate) fn is_date(text: &str) -> bool {
    let count = |mark: char| text.matches(mark).count();
    let digits = text.starts_with(|first: char| first.is_ascii_digit())
        && text.chars().all(|letter| letter.is_ascii_digit() || "-/:. +TZAPM".contains(letter));
    digits && text.len() >= 5 && (count('-') >= 2 || count('/') == 2 || (count(':') >= 1 && count('.') <= 1))
}

/// What databases and spreadsheets write where there is no value. No node is called that.
pub fn is_void(text: &str) -> bool {
    matches!(text, "\\N" | "#N/A" | "#REF!" | "#VALUE!" | "#NAME?" | "#DIV/0!" | "#NULL!" | "#NUM!" | "<NA>")
}

/// Often stands for a missing value, but can be a name: NA is Namibia.
pub(crate) const MAYBE_VOID: [&str; 10] = ["NA", "N/A", "n/a", "NaN", "nan", "NULL", "null", "None", "-", "?"];

pub(crate) fn is_missing(text: &str) -> bool {
    text.is_empty() || is_void(text) || MAYBE_VOID.contains(&text)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_floating_spellings_of_whole_numbers_are_respelled() {
        let respelled = ["12.0", "1.200000000000000000e+01", "1e+05", "0.0"].map(|text| whole_number(text).unwrap());
        assert_eq!(respelled, ["12", "12", "100000", "0"]);
        assert_eq!(["007", "07.0", "1E2", "1.5", "+1", "12"].map(whole_number), [const { None }; 6]);
    }
}
