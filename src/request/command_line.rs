//! The command that repeats a request.

use super::Request;
use crate::flag::{Flag, Placing, Shape};

/// The words after `hyperlens`. It is shown quoted for the usual shell of this system.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct CommandLine(pub Vec<String>);

impl CommandLine {
    /// Spells each flag that is not at its default.
    pub fn of(request: &impl Request) -> Self {
        let mut words: Vec<String> = request.command().into_iter().map(String::from).collect();
        for (flag, blank) in request.clone().flags().iter().zip(request.blank().flags()) {
            if flag.field.words() != blank.field.words() {
                words.extend(spelled(flag));
            }
        }
        Self(words)
    }
}

fn spelled(flag: &Flag) -> Vec<String> {
    let words = flag.field.words();
    let values = if flag.placing == Placing::Repeated { words } else { vec![words.join(",")] };
    values.into_iter().flat_map(|value| spelled_once(flag, value)).collect()
}

fn spelled_once(flag: &Flag, value: String) -> Vec<String> {
    let name = flag.name;
    // On its own, such a value would be taken for a flag.
    let is_hyphened = value.starts_with('-') && value != "-";
    match flag.field.shape() {
        Shape::Switch | Shape::YesOrNo if value == "true" => vec![format!("--{name}")],
        Shape::Switch | Shape::YesOrNo => vec![format!("--{}", flag.opposite()[0])],
        _ if flag.placing.is_bare() => vec![if is_hyphened { format!("./{value}") } else { value }],
        _ if is_hyphened => vec![format!("--{name}={value}")],
        _ => vec![flag.letter.map_or(format!("--{name}"), |letter| format!("-{letter}")), value],
    }
}

impl std::fmt::Display for CommandLine {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        formatter.write_str("hyperlens")?;
        self.0.iter().try_for_each(|word| write!(formatter, " {}", quoted(word, cfg!(windows))))
    }
}

fn quoted(word: &str, for_windows: bool) -> String {
    let plain =
        |letter: char| letter.is_alphanumeric() || "-_./:=,".contains(letter) || (for_windows && letter == '\\');
    match word {
        _ if !word.is_empty() && word.chars().all(plain) => word.into(),
        _ if for_windows => format!("\"{}\"", word.replace('"', "\"\"")),
        _ => format!("'{}'", word.replace('\'', r"'\''")),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_what_a_shell_would_mangle_is_quoted() {
        assert_eq!(["a.csv", "$x y", "it's"].map(|word| quoted(word, false)), ["a.csv", "'$x y'", r"'it'\''s'"]);
        assert_eq!([r"C:\a.csv", "a b"].map(|word| quoted(word, true)), [r"C:\a.csv", "\"a b\""]);
    }
}
