//! Counts and pieces of the user's data, as messages show them.

/// 1234567 as "1,234,567".
pub fn grouped(count: usize) -> String {
    let digits = count.to_string();
    digits.as_bytes().rchunks(3).rev().map(String::from_utf8_lossy).collect::<Vec<_>>().join(",")
}

/// A count with its noun: "1 node", "2,834 links".
pub fn counted(count: usize, noun: &str) -> String {
    format!("{} {noun}{}", grouped(count), if count == 1 { "" } else { "s" })
}

/// Spells out the control characters, which a terminal would obey, except for those in `kept`.
fn escaped(letters: impl Iterator<Item = char>, kept: &str) -> String {
    let is_escaped = |letter: char| letter.is_control() && !kept.contains(letter);
    letters.map(|letter| if is_escaped(letter) { letter.escape_default().to_string() } else { letter.into() }).collect()
}

/// `text`, made safe to print on a terminal. Tabs and line ends stay.
pub fn printable(text: &str) -> String {
    escaped(text.chars(), "\t\n")
}

/// A piece of a file in quotes, shortened and made safe to print inside a message.
pub fn quoted(text: &str) -> String {
    const SHOWN: usize = 60;
    let ellipsis = if text.chars().nth(SHOWN).is_some() { "…" } else { "" };
    format!("\"{}{ellipsis}\"", escaped(text.chars().take(SHOWN), ""))
}

#[cfg(test)]
mod tests {
    #[test]
    fn counts_are_grouped_and_plural() {
        let texts = [1, 999, 1000, 1_049_866].map(|count| super::counted(count, "link"));
        assert_eq!(texts, ["1 link", "999 links", "1,000 links", "1,049,866 links"]);
    }
}
