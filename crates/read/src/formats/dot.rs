//! Graphviz DOT, with subgraphs flattened and ports ignored.

use std::borrow::Cow;

use hashbrown::HashMap;
use hyperlens_graph::NodeId;

use super::definition::{Definition, Layout};
use super::dot_tokens::{Token, Tokens};
use crate::build::builder::Builder;
use crate::build::values::Field;
use crate::fault::Parsed;
use crate::limits;

pub(super) const FORMAT: Definition = Definition {
    has_signature: |clues| has_its_opening(clues.text.trim_start()),
    extensions: &["dot", "gv"],
    ..Definition::new(Layout::Free, |text, _, builder| read(text, builder))
};

type Attributes<'a> = Vec<(Cow<'a, str>, Cow<'a, str>)>;

/// Reads `strict digraph name {`, and gives whether the graph is directed.
fn opening(tokens: &mut Tokens) -> Parsed<bool> {
    tokens.take(Token::Keyword("strict"))?;
    let directed = tokens.take(Token::Keyword("digraph"))?;
    if !directed && !tokens.take(Token::Keyword("graph"))? {
        return Err(tokens.unexpected("graph or digraph"));
    }
    tokens.take_id()?;
    if tokens.ahead == Token::Mark(b'{') { Ok(directed) } else { Err(tokens.unexpected("{")) }
}

pub(super) fn has_its_opening(text: &str) -> bool {
    let mut tokens = Tokens::new(text);
    tokens.advance().is_ok() && opening(&mut tokens).is_ok()
}

fn read(text: &str, builder: &mut Builder) -> Parsed<()> {
    let mut parser = Parser { tokens: Tokens::new(text), builder, subgraphs: HashMap::new(), pairs: 0 };
    parser.file().map_err(|fault| fault.at_offset(text, parser.tokens.at))
}

struct Parser<'a, 'b, 'p> {
    tokens: Tokens<'a>,
    builder: &'b mut Builder<'p>,
    /// The nodes of each named subgraph, which may be opened again later.
    subgraphs: HashMap<Cow<'a, str>, Vec<NodeId>>,
    /// The number of links so far. An edge between two subgraphs stands for many.
    pairs: u64,
}

impl<'a> Parser<'a, '_, '_> {
    fn file(&mut self) -> Parsed<()> {
        self.tokens.advance()?;
        self.builder.report.directed = opening(&mut self.tokens)?;
        self.block(1)?;
        self.tokens.take(Token::Mark(b';'))?;
        match self.tokens.ahead {
            Token::End => {}
            Token::Keyword("strict" | "graph" | "digraph") => {
                self.builder.report.warn("only the first of several graphs was read".into());
            }
            _ => return Err(self.tokens.unexpected("the end of the file")),
        }
        Ok(())
    }

    /// Reads `{ statements }`, and gives the nodes named in it if it is a subgraph.
    fn block(&mut self, depth: usize) -> Parsed<Vec<NodeId>> {
        limits::check_depth(depth)?;
        if !self.tokens.take(Token::Mark(b'{'))? {
            return Err(self.tokens.unexpected("{"));
        }
        let mut members = Vec::new();
        while !self.tokens.take(Token::Mark(b'}'))? {
            match self.tokens.ahead {
                Token::Mark(b';') => _ = self.tokens.advance()?,
                Token::Keyword("graph" | "node" | "edge") => {
                    self.tokens.advance()?;
                    self.attributes()?;
                }
                _ => self.statement(depth, &mut members)?,
            }
            if depth == 1 {
                members.clear();
            }
            self.builder.step()?;
        }
        Ok(members)
    }

    fn statement(&mut self, depth: usize, members: &mut Vec<NodeId>) -> Parsed<()> {
        let id = self.tokens.take_id()?;
        if id.is_some() && self.tokens.take(Token::Mark(b'='))? {
            return self.id().map(drop);
        }
        let names_nodes = id.is_some();
        let mut tails = self.end(id, depth)?;
        members.extend(&tails);
        if self.tokens.ahead != Token::Edge {
            let attributes = self.attributes()?;
            return tails.iter().filter(|_| names_nodes).try_for_each(|&node| self.describe(node, &attributes));
        }
        let mut links = Vec::new();
        while self.tokens.take(Token::Edge)? {
            let id = self.tokens.take_id()?;
            let heads = self.end(id, depth)?;
            self.pairs += tails.len() as u64 * heads.len() as u64;
            limits::check_links(self.pairs)?;
            members.extend(&heads);
            links.push([std::mem::replace(&mut tails, heads.clone()), heads]);
        }
        let attributes = self.attributes()?;
        let fields: Vec<Field> = attributes.iter().map(|(key, value)| (&**key, &**value)).collect();
        self.builder.report.link_values |= fields.iter().any(|field| field.0 == "weight");
        self.builder.links.next_are_mutual = fields.contains(&("dir", "both")) || fields.contains(&("dir", "none"));
        for [tails, heads] in &links {
            for &tail in tails {
                heads.iter().try_for_each(|&head| self.builder.link_with(tail, head, &fields))?;
            }
        }
        Ok(())
    }

    fn describe(&mut self, node: NodeId, attributes: &Attributes) -> Parsed<()> {
        for (key, value) in attributes {
            if key == "label" {
                let label = value.replace("\\n", " ").replace("\\l", " ").replace("\\r", " ");
                let label = if label == "\\N" { "" } else { label.trim() };
                self.builder.label(node, label)?;
            } else {
                self.builder.attribute(node, key, value);
            }
        }
        Ok(())
    }

    fn id(&mut self) -> Parsed<Cow<'a, str>> {
        self.tokens.take_id()?.ok_or_else(|| self.tokens.unexpected("a name"))
    }

    /// One side of an edge: the nodes from `first` on, with commas between them, or else a subgraph.
    fn end(&mut self, first: Option<Cow<'a, str>>, depth: usize) -> Parsed<Vec<NodeId>> {
        let Some(mut name) = first else { return self.subgraph(depth) };
        let mut nodes = Vec::new();
        loop {
            // The empty name is legal, and is the usual start of an automaton.
            nodes.push(self.builder.node(if name.is_empty() { "(no name)" } else { &name })?);
            while self.tokens.take(Token::Mark(b':'))? {
                self.id()?;
            }
            if !self.tokens.take(Token::Mark(b','))? {
                return Ok(nodes);
            }
            name = self.id()?;
        }
    }

    fn subgraph(&mut self, depth: usize) -> Parsed<Vec<NodeId>> {
        let name = if self.tokens.take(Token::Keyword("subgraph"))? { self.tokens.take_id()? } else { None };
        let mut nodes = match (&name, &self.tokens.ahead) {
            (_, Token::Mark(b'{')) => self.block(depth + 1)?,
            (Some(_), _) => Vec::new(),
            (None, _) => return Err(self.tokens.unexpected("a name or }")),
        };
        if let Some(earlier) = name.as_ref().and_then(|name| self.subgraphs.get(name)) {
            earlier.iter().try_for_each(|_| self.builder.step())?;
            nodes.extend(earlier);
        }
        nodes.sort();
        nodes.dedup();
        if let Some(name) = name {
            self.subgraphs.insert(name, nodes.clone());
        }
        Ok(nodes)
    }

    fn attributes(&mut self) -> Parsed<Attributes<'a>> {
        let mut attributes = Vec::new();
        while self.tokens.take(Token::Mark(b'['))? {
            while !self.tokens.take(Token::Mark(b']'))? {
                let key = self.id()?;
                let value = if self.tokens.take(Token::Mark(b'='))? { self.id()? } else { Cow::Borrowed("true") };
                attributes.push((key, value));
                _ = self.tokens.take(Token::Mark(b','))? || self.tokens.take(Token::Mark(b';'))?;
            }
        }
        Ok(attributes)
    }
}
