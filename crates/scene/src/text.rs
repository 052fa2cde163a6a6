//! The room that text takes, and names and numbers written for people.

use std::borrow::Cow;

use hyperlens_graph::{Network, NodeId};

const LONGEST_LABEL: usize = 20;

/// A slightly generous width of `text`. An SVG's reader picks the font, so no exact width exists.
pub fn width_of(text: &str, size: f32) -> f32 {
    let ems = text.chars().map(|letter| match letter {
        'i' | 'j' | 'l' | 'I' | '.' | ',' | ':' | '\'' | ' ' => 0.29,
        'f' | 'r' | 't' | '(' | ')' | '/' => 0.39,
        'm' | 'w' | 'M' | 'W' | '@' | '%' => 0.95,
        'a'..='z' => 0.59,
        '\0'..='@' => 0.63,
        '\u{2e80}'.. | '…' => 1.0,
        _ => 0.72,
    });
    ems.sum::<f32>() * size
}

/// `text` on one line, cut with an ellipsis after `most` letters.
pub fn shortened(text: &str, most: usize) -> Cow<'_, str> {
    if text.chars().nth(most).is_none() && !text.contains(char::is_control) {
        return text.into();
    }
    let mut letters = text.chars().map(|letter| if letter.is_control() { ' ' } else { letter });
    let kept: String = letters.by_ref().take(most).collect();
    if letters.next().is_some() { kept + "…" } else { kept }.into()
}

/// What to call a node where room is short.
pub fn short_label(network: &Network, node: NodeId) -> Cow<'_, str> {
    shortened(usual_name(network, node), LONGEST_LABEL)
}

/// What to call a node where there is room for most names in full.
pub fn long_label(network: &Network, node: NodeId) -> Cow<'_, str> {
    shortened(usual_name(network, node), 3 * LONGEST_LABEL)
}

/// A node's label, or its name if that is a short code such as ATL.
fn usual_name(network: &Network, node: NodeId) -> &str {
    let name = network.plain_name(node);
    // Without a label, "user 1" and "film 1" need their sides.
    if network.terms.names_are_qualified && network.label(node) == name && name.len() <= 8 {
        return network.name(node);
    }
    let is_code = name.len() <= 5 && name.bytes().any(|byte| byte.is_ascii_uppercase());
    if is_code { name } else { network.label(node) }
}

/// The name, and the label too if there is one.
pub fn full_name(network: &Network, node: NodeId) -> String {
    let (name, label) = (network.name(node), network.label(node));
    if name == label || network.plain_name(node) == label {
        return name.into();
    }
    // A name such as `Gene::TP53` adds only its kind to its label.
    let prefix = name.strip_suffix(label).filter(|rest| rest.ends_with(':') && !network.terms.node_kind.is_empty());
    format!("{label} ({})", prefix.map_or(name, |prefix| prefix.trim_end_matches(':')))
}

/// `noun` as it goes with `count`. The user's own word may be a plural already, as "hosts" is and "virus" is not.
pub fn plural(noun: &str, count: usize) -> String {
    let ends = |endings: &[&str]| endings.iter().any(|ending| noun.ends_with(ending));
    let noun = shortened(noun, 24);
    match noun.strip_suffix('y') {
        _ if count == 1 => noun.into(),
        _ if ends(&["us", "ss", "x", "ch", "sh"]) => format!("{noun}es"),
        _ if ends(&["s"]) => noun.into(),
        Some(stem) if !ends(&["ay", "ey", "oy"]) => format!("{stem}ies"),
        _ => format!("{noun}s"),
    }
}

/// About three significant digits, with no trailing zeros.
pub fn rounded(value: f64) -> String {
    let size = value.abs();
    if size < 1e-300 {
        return "0".into();
    }
    if !(1e-3..1e7).contains(&size) {
        return format!("{value:.1e}").replace(".0e", "e");
    }
    let text = format!("{value:.*}", (2.0 - size.log10().floor()).max(0.0) as usize);
    if text.contains('.') { text.trim_end_matches('0').trim_end_matches('.').into() } else { text }
}

/// A chance as a percentage, in steps no finer than another seed would move it by.
pub fn chance_in_words(chance: f64) -> String {
    match chance {
        ..0.0095 => "<1%".into(),
        ..0.1 => format!("{:.0}%", 100.0 * chance),
        0.975.. => ">95%".into(),
        _ => format!("{:.0}%", 5.0 * (20.0 * chance).round()),
    }
}

/// The words of `text` with hyphens between them, for a file name.
pub fn hyphenated(text: &str) -> String {
    text.split(|letter: char| !letter.is_alphanumeric()).filter(|word| !word.is_empty()).collect::<Vec<_>>().join("-")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_and_names_are_written_for_people() {
        assert_eq!([0.0, 0.25, 100.0, 1234.5, 0.00001].map(rounded), ["0", "0.25", "100", "1234", "1e-5"]);
        assert_eq!([shortened("東京都庁", 2), shortened("a\nb", 3)], ["東京…", "a b"]);
        assert_eq!([0.004, 0.072, 0.63, 0.97, 1.0].map(chance_in_words), ["<1%", "7%", "65%", "95%", ">95%"]);
        let nouns = ["virus", "species", "country", "survey", "host"].map(|noun| plural(noun, 2));
        assert_eq!(nouns, ["viruses", "species", "countries", "surveys", "hosts"]);
    }
}
