//! GML: nested lists of keys and values.

use std::borrow::Cow;

use hyperlens_graph::quoted;

use super::definition::{Definition, Layout};
use crate::build::builder::Builder;
use crate::fault::{Fault, Parsed, fault};
use crate::limits;

pub(super) const FORMAT: Definition = Definition {
    // DOT can say `graph [` too.
    has_signature: |clues| {
        has_its_opening(clues.text.trim_start()) && !super::dot::has_its_opening(clues.text.trim_start())
    },
    extensions: &["gml"],
    ..Definition::new(Layout::Free, |text, _, builder| read(text, builder))
};

#[derive(Debug, Clone, Copy, PartialEq)]
enum Token<'a> {
    Word(&'a str),
    Text(&'a str),
    Open,
    Close,
    End,
}

/// A key and its value, which is `None` if it opens a list.
type Entry<'a> = (&'a str, Option<Cow<'a, str>>);

struct Tokens<'a> {
    text: &'a str,
    rest: &'a str,
    /// Where the latest token starts.
    at: usize,
    /// Brackets stand on lines of their own, as Gephi writes them, so each entry has its own line too.
    is_by_line: bool,
}

impl<'a> Tokens<'a> {
    fn new(text: &'a str) -> Self {
        Self { text, rest: text, at: 0, is_by_line: text.lines().take(20).any(|line| line.trim() == "[") }
    }

    fn next(&mut self) -> Parsed<Token<'a>> {
        self.rest = self.rest.trim_start();
        while self.rest.starts_with('#') {
            self.rest = self.rest.split_once('\n').map_or("", |(_, rest)| rest.trim_start());
        }
        self.at = self.text.len() - self.rest.len();
        let (token, length) = match self.rest.as_bytes().first() {
            None => (Token::End, 0),
            Some(b'[') => (Token::Open, 1),
            Some(b']') => (Token::Close, 1),
            Some(b'"') => {
                let length = self.rest[1..].find('"').ok_or_else(|| Fault::new("a quote is opened and not closed"))?;
                (Token::Text(&self.rest[1..=length]), length + 2)
            }
            Some(_) => {
                let end = self.rest.find(|letter: char| letter.is_whitespace() || matches!(letter, '[' | ']' | '"'));
                let word = &self.rest[..end.unwrap_or(self.rest.len())];
                (Token::Word(word), word.len())
            }
        };
        self.rest = &self.rest[length..];
        Ok(token)
    }

    /// The next entry of the list at `depth`.
    fn entry(&mut self, depth: usize) -> Parsed<Option<Entry<'a>>> {
        let cut_off = || Fault::ends_early(", inside a [ ] list");
        let key = match self.next()? {
            Token::Word(key) => key,
            Token::End if depth == 0 => return Ok(None),
            Token::Close if depth > 0 => return Ok(None),
            Token::End => return Err(cut_off()),
            _ => return Err(fault!["a key is expected here"; "GML has a key before each value"]),
        };
        match self.next()? {
            Token::Word(word) => Ok(Some((key, Some(Cow::Borrowed(self.whole_name(key, word)))))),
            Token::Text(text) => Ok(Some((key, Some(unescaped(text))))),
            Token::Open => limits::check_depth(depth + 1).map(|()| Some((key, None))),
            Token::End => Err(cut_off()),
            Token::Close => Err(fault!["the key ", quoted(key), " has no value"]),
        }
    }

    /// Extends `word` to the end of its line, if it starts an id that has spaces and no quotes.
    fn whole_name(&mut self, key: &str, word: &'a str) -> &'a str {
        const KEYS: [&str; 7] = ["id", "source", "target", "label", "name", "value", "weight"];
        if !KEYS[..3].contains(&key) {
            return word;
        }
        let ahead = &self.rest[..self.rest.floor_char_boundary(256)];
        let Some((more, _)) = ahead.split_once('\n') else { return word };
        let are_entries = more.contains(['[', ']', '"', '#'])
            || more.split_whitespace().any(|other| KEYS.contains(&other))
            || (!self.is_by_line && more.split_whitespace().count().is_multiple_of(2));
        if are_entries {
            return word;
        }
        self.rest = &self.rest[more.len()..];
        self.text[self.at..self.at + word.len() + more.len()].trim_end()
    }

    /// The plain entries of the list at `depth`, passing over the lists inside it.
    fn plain_entries(&mut self, depth: usize) -> Parsed<Vec<(&'a str, Cow<'a, str>)>> {
        let mut entries = Vec::new();
        while let Some((key, value)) = self.entry(depth)? {
            match value {
                Some(value) => entries.push((key, value)),
                None => _ = self.plain_entries(depth + 1)?,
            }
        }
        Ok(entries)
    }
}

/// The names of U+00A0 to U+00FF, which GML writes as entities.
const LATIN_1: &str = "nbsp iexcl cent pound curren yen brvbar sect uml copy ordf laquo not shy reg macr deg plusmn \
    sup2 sup3 acute micro para middot cedil sup1 ordm raquo frac14 frac12 frac34 iquest Agrave Aacute Acirc Atilde \
    Auml Aring AElig Ccedil Egrave Eacute Ecirc Euml Igrave Iacute Icirc Iuml ETH Ntilde Ograve Oacute Ocirc Otilde \
    Ouml times Oslash Ugrave Uacute Ucirc Uuml Yacute THORN szlig agrave aacute acirc atilde auml aring aelig ccedil \
    egrave eacute ecirc euml igrave iacute icirc iuml eth ntilde ograve oacute ocirc otilde ouml divide oslash ugrave \
    uacute ucirc uuml yacute thorn yuml";

/// Replaces entities by their characters. An `&` that starts no entity stays, as in "Texas A&M".
fn unescaped(text: &str) -> Cow<'_, str> {
    let Some((before, after)) = text.split_once('&') else { return Cow::Borrowed(text) };
    let letter = |name: &str| match LATIN_1.split(' ').position(|known| known == name) {
        Some(at) => Some(char::from(0xa0 + at as u8).to_string()),
        None => quick_xml::escape::unescape(&format!("&{name};")).ok().map(Cow::into_owned),
    };
    let mut plain = before.to_owned();
    for piece in after.split('&') {
        match piece.split_once(';').and_then(|(name, rest)| Some((letter(name)?, rest))) {
            Some((letter, rest)) => plain.extend([&letter, rest]),
            None => plain.extend(["&", piece]),
        }
    }
    Cow::Owned(plain)
}

/// Whether a few entries such as `Creator "..."` lead to `graph [`.
fn has_its_opening(text: &str) -> bool {
    let mut tokens = Tokens::new(text);
    let mut entries = std::iter::from_fn(|| tokens.entry(0).ok().flatten()).take(10);
    entries.find(|(_, value)| value.is_none()).is_some_and(|(key, _)| key.eq_ignore_ascii_case("graph"))
}

fn read(text: &str, builder: &mut Builder) -> Parsed<()> {
    let mut tokens = Tokens::new(text);
    read_file(&mut tokens, builder).map_err(|fault| fault.at_offset(text, tokens.at))
}

fn read_file(tokens: &mut Tokens, builder: &mut Builder) -> Parsed<()> {
    let mut graphs = 0;
    while let Some((key, value)) = tokens.entry(0)? {
        let is_graph = value.is_none() && key.eq_ignore_ascii_case("graph");
        graphs += usize::from(is_graph);
        if is_graph && graphs == 1 {
            read_graph(tokens, builder)?;
        } else if value.is_none() {
            tokens.plain_entries(1)?;
        }
    }
    if graphs == 0 {
        return Err(Fault::wrong_format("there is no graph [ ] list"));
    }
    builder.report.note_graph_count(graphs);
    builder.name_nodes_by_label();
    Ok(())
}

fn read_graph(tokens: &mut Tokens, builder: &mut Builder) -> Parsed<()> {
    while let Some((list, value)) = tokens.entry(1)? {
        if let Some(value) = value {
            builder.report.directed |= list == "directed" && value == "1";
            continue;
        }
        let entries = tokens.plain_entries(2)?;
        let find = |wanted: &str| entries.iter().position(|(key, _)| key.eq_ignore_ascii_case(wanted));
        let lacks = |key: &str| fault!["this {list} has no {key}"];
        if list.eq_ignore_ascii_case("node") {
            let label = find("label").or_else(|| find("name"));
            let id = find("id").or(label).ok_or_else(|| lacks("id"))?;
            let node = builder.declare(&entries[id].1)?;
            for (at, (key, value)) in entries.iter().enumerate().filter(|&(at, _)| at != id) {
                if Some(at) == label { builder.label(node, value.trim())? } else { builder.attribute(node, key, value) }
            }
        } else if list.eq_ignore_ascii_case("edge") {
            let end = |key: &str| find(key).map(|at| &entries[at].1).ok_or_else(|| lacks(key));
            let (source, target) = (builder.node(end("source")?)?, builder.node(end("target")?)?);
            let is_value = |key: &str| !["source", "target", "id"].iter().any(|other| key.eq_ignore_ascii_case(other));
            let fields: Vec<_> =
                entries.iter().filter(|entry| is_value(entry.0)).map(|(key, value)| (*key, &**value)).collect();
            if fields.iter().any(|(key, value)| builder.marks_a_prediction(key, value)) {
                builder.report.predicted_links += 1;
                continue;
            }
            builder.link_with(source, target, &fields)?;
            builder.report.link_values |= !fields.is_empty();
        }
    }
    Ok(())
}
