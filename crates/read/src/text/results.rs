//! How people write the result of a test.

use super::cells::{is_missing, yes_or_no};
use super::titles::{listed, plain};

/// The titles of a column of results, the likeliest first.
pub(crate) const RESULT_TITLES: [&str; 9] =
    ["result", "results", "testresult", "outcome", "found", "confirmed", "validated", "verified", "detected"];
const FOUND: &str = "found confirmed validated verified detected observed present hit";
const NOT_FOUND: &str = "refuted absent miss undetected";
const UNTESTED: &str = "untested nottested pending planned todo tbd inconclusive unclear unknown";

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum TestResult {
    Found,
    NotFound,
    /// The pair was not tested, or the test settled nothing.
    Untested,
}

impl TestResult {
    /// A lone minus is a result only if the column `has_signs`.
    pub fn parse(text: &str, has_signs: bool) -> Option<Self> {
        let (text, word) = (text.trim(), plain(text));
        let is_denial = listed(NOT_FOUND, &word) || word.strip_prefix("not").is_some_and(|rest| listed(FOUND, rest));
        match yes_or_no(text) {
            Some(is_found) => Some(if is_found { Self::Found } else { Self::NotFound }),
            None if text == "+" || listed(FOUND, &word) => Some(Self::Found),
            None if is_denial || (has_signs && matches!(text, "-" | "−")) => Some(Self::NotFound),
            None => (is_missing(text) || listed(UNTESTED, &word)).then_some(Self::Untested),
        }
    }

    pub fn is_found(self) -> Option<bool> {
        (self != Self::Untested).then_some(self == Self::Found)
    }
}
