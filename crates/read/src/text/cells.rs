//! Tells whether the text of a cell is a number, a date or a missing value, and gives it one spelling.

use unicode_normalization::UnicodeNormalization;

/// `name` in Unicode's form NFC. No letter below U+0300 changes in it, which spares most European names the work.
pub(crate) fn composed(name: &str) -> String {
    if name.chars().all(|letter| letter < '\u{300}') { name.into() } else { name.nfc().collect() }
}

/// `name` without its case, its spaces and a final full stop. Two names that agree in this may well mean one thing.
pub(crate) fn loosely_spelled(name: &str) -> String {
    let letters = name.trim().trim_end_matches('.').nfkc().flat_map(char::to_lowercase);
    letters.filter(|letter| !letter.is_whitespace()).collect()
}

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
    (floating && !padded()).then(|| Some(as_integer(text.parse().ok()?)?.to_string())).flatten()
}

/// `value` as an integer, if it is whole and small enough for an `f64` to hold all of its digits.
pub(crate) fn as_integer(value: f64) -> Option<i64> {
    (value.fract() == 0.0 && value.abs() < 1e15).then_some(value as i64)
}

/// Whether `text` looks like a date or a time of day, written in digits.
pub(crate) fn is_date(text: &str) -> bool {
    let count = |mark: char| text.matches(mark).count();
    let digits = text.starts_with(|first: char| first.is_ascii_digit())
        && text.chars().all(|letter| letter.is_ascii_digit() || "-/:. +TZAPM".contains(letter));
    digits && text.len() >= 5 && (count('-') >= 2 || count('/') == 2 || (count(':') >= 1 && count('.') <= 1))
}

/// Parses a yes or a no in any usual spelling. -1 counts as no.
pub(crate) fn yes_or_no(text: &str) -> Option<bool> {
    let is = |words: &[&str]| words.iter().any(|word| word.eq_ignore_ascii_case(text));
    match number(text) {
        Some(value) => [0.0, -1.0, 1.0].contains(&value).then_some(value == 1.0),
        None if is(&["true", "t", "yes", "y", "pos", "positive"]) => Some(true),
        None => is(&["false", "f", "no", "n", "neg", "negative"]).then_some(false),
    }
}

/// Whether `text` is what a database or a spreadsheet writes for a missing value. These are never names of nodes.
pub fn is_null_marker(text: &str) -> bool {
    matches!(text, "\\N" | "#N/A" | "#REF!" | "#VALUE!" | "#NAME?" | "#DIV/0!" | "#NULL!" | "#NUM!" | "<NA>")
}

/// Words that often stand for a missing value, but can be names: NA is Namibia.
pub(crate) const MISSING_WORDS: [&str; 10] = ["NA", "N/A", "n/a", "NaN", "nan", "NULL", "null", "None", "-", "?"];

pub(crate) fn is_missing(text: &str) -> bool {
    text.is_empty() || is_null_marker(text) || MISSING_WORDS.contains(&text)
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
