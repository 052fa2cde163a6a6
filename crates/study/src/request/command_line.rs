//! The command that repeats a request.

use hyperlens_graph::flag::{Flag, Placing, Shape};

use super::Request;

/// The words after `hyperlens`. Its `Display` quotes them for the shells of this system.
#[derive(Debug, Clone, PartialEq)]
pub struct CommandLine(pub Vec<String>);

impl CommandLine {
    /// Spells each flag that is not at its default.
    pub fn of(request: &impl Request) -> Self {
        let mut words: Vec<String> = request.command().into_iter().map(String::from).collect();
        for (flag, blank) in request.clone().flags().iter().zip(request.blank().flags()) {
            if !flag.has_value_of(&blank) {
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
    let looks_like_a_flag = value.starts_with('-') && value != "-";
    match flag.field.shape() {
        Shape::Switch | Shape::YesOrNo if value == "true" => vec![format!("--{name}")],
        Shape::Switch | Shape::YesOrNo => vec![format!("--{}", flag.opposite()[0])],
        _ if flag.placing.is_bare() => vec![if looks_like_a_flag { format!("./{value}") } else { value }],
        _ if looks_like_a_flag => vec![format!("--{name}={value}")],
        _ => vec![flag.letter.map_or(format!("--{name}"), |letter| format!("-{letter}")), value],
    }
}

impl std::fmt::Display for CommandLine {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        formatter.write_str(&if cfg!(windows) { for_windows(&self.0) } else { for_unix(&self.0) })
    }
}

/// `start` and then `words`. A word is `quoted` unless it has only letters, digits and the characters of `plain`.
fn joined(start: &str, words: &[String], plain: &str, quoted: impl Fn(&str) -> String) -> String {
    let is_plain = |word: &str| word.chars().all(|letter| letter.is_alphanumeric() || plain.contains(letter));
    let spelled = |word: &String| if !word.is_empty() && is_plain(word) { word.clone() } else { quoted(word) };
    words.iter().fold(start.to_owned(), |line, word| format!("{line} {}", spelled(word)))
}

fn for_unix(words: &[String]) -> String {
    joined("hyperlens", words, "-_./:=,", |word| format!("'{}'", word.replace('\'', r"'\''")))
}

/// Double quotes suit both PowerShell and cmd for most words. No quoting stops both PowerShell's `$` and cmd's `%`, so
/// a command with such a character is quoted for PowerShell, and starts with an `&` that makes cmd refuse the line.
fn for_windows(words: &[String]) -> String {
    const PLAIN: &str = r"-_./:=\";
    let is_special = |letter: char| "$`%!\"“”„".contains(letter) || letter.is_control();
    // A backslash before the closing quote would escape it.
    let suits_both = |word: &String| !word.contains(is_special) && !word.ends_with('\\');
    if words.iter().all(suits_both) {
        return joined("hyperlens", words, PLAIN, |word| format!("\"{word}\""));
    }
    let spelled = |letter: char| match letter {
        '\'' | '‘' | '’' | '‚' | '‛' => format!("{letter}{letter}"),
        // A second line would run in cmd.
        _ if letter.is_control() => format!("' + [char]{} + '", u32::from(letter)),
        _ => letter.into(),
    };
    joined("& hyperlens", words, PLAIN, |word| {
        let text = format!("'{}'", word.chars().map(spelled).collect::<String>());
        if word.contains(char::is_control) { format!("({text})") } else { text }
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn line(spell: fn(&[String]) -> String, words: &[&str]) -> String {
        spell(&words.iter().map(|&word| word.into()).collect::<Vec<_>>())
    }

    #[test]
    fn only_what_a_shell_would_mangle_is_quoted() {
        assert_eq!(line(for_unix, &["a.csv", "$x y", "it's", ""]), r"hyperlens a.csv '$x y' 'it'\''s' ''");
        assert_eq!(line(for_windows, &[r"C:\a.csv", "a & b", "1,2"]), r#"hyperlens C:\a.csv "a & b" "1,2""#);
    }

    #[test]
    fn neither_shell_of_windows_can_expand_a_name() {
        for word in ["$(calc).csv", "%PATH%.csv", "!x!.csv", "a`b", "a\"&calc", "“a”", r"a b\"] {
            assert_eq!(line(for_windows, &["a b", word]), format!("& hyperlens 'a b' '{word}'"));
        }
        assert_eq!(line(for_windows, &["$it's ’"]), "& hyperlens '$it''s ’’'");
        assert_eq!(line(for_windows, &["a\nb"]), "& hyperlens ('a' + [char]10 + 'b')");
    }
}
