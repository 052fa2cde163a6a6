//! The words and marks of the DOT language.

use std::borrow::Cow;

use hyperlens_graph::quoted;

use crate::fault::{Fault, Parsed, fault};

#[derive(Debug, Clone, PartialEq)]
pub(super) enum Token<'a> {
    Id(Cow<'a, str>),
    /// One of [`KEYWORDS`], which may be written in any case.
    Keyword(&'static str),
    /// `--` or `->`.
    Edge,
    Mark(u8),
    End,
}

const KEYWORDS: [&str; 6] = ["strict", "graph", "digraph", "subgraph", "node", "edge"];

pub(super) struct Tokens<'a> {
    text: &'a str,
    rest: &'a str,
    /// The token that is up next.
    pub ahead: Token<'a>,
    /// The offset at which `ahead` starts.
    pub at: usize,
}

impl<'a> Tokens<'a> {
    /// Call [`Self::advance`] once to reach the first token.
    pub fn new(text: &'a str) -> Self {
        Self { text, rest: text, ahead: Token::End, at: 0 }
    }

    /// Moves to the next token, and returns the one that was ahead.
    pub fn advance(&mut self) -> Parsed<Token<'a>> {
        self.skip_comments()?;
        self.at = self.text.len() - self.rest.len();
        let next = self.scan()?;
        Ok(std::mem::replace(&mut self.ahead, next))
    }

    /// Passes over `token` if it is ahead.
    pub fn take(&mut self, token: Token) -> Parsed<bool> {
        if self.ahead == token { self.advance().map(|_| true) } else { Ok(false) }
    }

    pub fn take_id(&mut self) -> Parsed<Option<Cow<'a, str>>> {
        let Token::Id(id) = &mut self.ahead else { return Ok(None) };
        let id = std::mem::take(id);
        self.advance().map(|_| Some(id))
    }

    pub fn unexpected(&self, expected: &str) -> Fault {
        let found = self.text[self.at..].lines().next().unwrap_or_default();
        match self.ahead {
            Token::End => Fault::ends_early(&format!(", where {expected} is expected")),
            _ => fault!["{expected} is expected at ", quoted(found)],
        }
    }

    fn skip_comments(&mut self) -> Parsed<()> {
        loop {
            self.rest = self.rest.trim_start();
            if let Some(comment) = self.rest.strip_prefix("/*") {
                self.rest = comment.split_once("*/").ok_or_else(|| Fault::new("a /* comment is not closed"))?.1;
            } else if self.rest.starts_with("//") || self.rest.starts_with('#') {
                self.rest = self.rest.split_once('\n').map_or("", |(_, rest)| rest);
            } else {
                return Ok(());
            }
        }
    }

    fn cut(&mut self, length: usize) -> &'a str {
        let (piece, rest) = self.rest.split_at(length);
        self.rest = rest;
        piece
    }

    fn scan(&mut self) -> Parsed<Token<'a>> {
        let in_word = |byte: &&u8| byte.is_ascii_alphanumeric() || b"_.".contains(byte) || !byte.is_ascii();
        Ok(match self.rest.as_bytes() {
            [] => Token::End,
            [b'-', b'-' | b'>', ..] => (self.cut(2), Token::Edge).1,
            [b'"', ..] => Token::Id(self.joined_strings()?),
            [b'<', ..] => Token::Id(Cow::Borrowed(self.html()?)),
            [first, more @ ..] if in_word(&first) || matches!((first, more), (b'-', [b'0'..=b'9' | b'.', ..])) => {
                let word = self.cut(1 + more.iter().take_while(in_word).count());
                if word.as_bytes()[0].is_ascii_alphabetic() && matches!(self.rest.as_bytes(), [b'-', b'0'..=b'9', ..]) {
                    return Err(fault!["the name that starts ", quoted(word), " has a hyphen"; "put it in quotes"]);
                }
                let keyword = KEYWORDS.into_iter().find(|keyword| keyword.eq_ignore_ascii_case(word));
                keyword.map_or(Token::Id(Cow::Borrowed(word)), Token::Keyword)
            }
            [mark, ..] => (self.cut(1), Token::Mark(*mark)).1,
        })
    }

    /// `"a" + "b"` is one string.
    fn joined_strings(&mut self) -> Parsed<Cow<'a, str>> {
        let mut joined = self.string()?;
        loop {
            self.skip_comments()?;
            match self.rest.strip_prefix('+').map(str::trim_start).filter(|rest| rest.starts_with('"')) {
                Some(rest) => self.rest = rest,
                None => return Ok(joined),
            }
            joined.to_mut().push_str(&self.string()?);
        }
    }

    fn string(&mut self) -> Parsed<Cow<'a, str>> {
        let mut escaped = false;
        let length = self.rest.bytes().skip(1).position(|byte| {
            let closes = byte == b'"' && !escaped;
            escaped = byte == b'\\' && !escaped;
            closes
        });
        let length = length.ok_or_else(|| Fault::new("a quote is opened and not closed"))?;
        let inside = &self.cut(length + 2)[1..=length];
        Ok(if inside.contains('\\') { inside.replace("\\\"", "\"").replace("\\\n", "").into() } else { inside.into() })
    }

    fn html(&mut self) -> Parsed<&'a str> {
        let mut depth = 0usize;
        let end = self.rest.bytes().position(|byte| {
            depth = depth + usize::from(byte == b'<') - usize::from(byte == b'>');
            depth == 0
        });
        let end = end.ok_or_else(|| Fault::new("a < is opened and not closed"))?;
        Ok(&self.cut(end + 1)[1..end])
    }
}
