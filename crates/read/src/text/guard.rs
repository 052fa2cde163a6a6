//! Keeps spreadsheets from running a name as a formula, by an apostrophe that reading takes off again.

/// Whether `name` needs an apostrophe. One that already looks guarded gets another, so that reading keeps its own.
pub fn needs_guard(name: &str) -> bool {
    let bare = name.trim_start_matches('\'');
    let formula = bare.starts_with(['\t', '\r']) || bare.trim_start().starts_with(['=', '+', '-', '@']);
    formula && !bare.parse::<f64>().is_ok_and(f64::is_finite)
}

pub(crate) fn unguarded(cell: &str) -> &str {
    cell.strip_prefix('\'').filter(|name| needs_guard(name)).unwrap_or(cell)
}

/// `text`, with a guard if it needs one.
pub fn guarded(text: String) -> String {
    if needs_guard(&text) { format!("'{text}") } else { text }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn formulas_are_guarded_and_numbers_are_not() {
        assert!(["=1+1", "@home", "-x", "+inf", " =A1", "'=1", "\tx"].into_iter().all(needs_guard));
        assert!(!["-3", "+2.5e3", "oak", "'s-Hertogenbosch", ""].into_iter().any(needs_guard));
        assert_eq!(["'=1", "''=1", "'tis"].map(unguarded), ["=1", "'=1", "'tis"]);
    }
}
