//! A list of pairs of a network's nodes: pairs to score, or hidden links to test against.

use std::path::Path;

use hashbrown::HashSet;
use hyperlens_graph::Reference::Line;
use hyperlens_graph::{Link, Message, Network, Progress, Result, counted, flag_named, message, proceed, quoted};

use super::lookup::Lookup;
use crate::content::{Content, load};
use crate::fault::{Fault, Parsed, fault};
use crate::options::{NO_SPLIT, ReadOptions};
use crate::report::Report;
use crate::table::{LinkTable, NonLinkColumn, Row, Table};
use crate::text::cells::is_number;

/// The pairs that a file names.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Pairs {
    /// The pairs in the file's order and direction, without repeats.
    pub links: Vec<Link>,
    /// In a file of hidden links, the pairs whose rows say that they are no links.
    pub non_links: Vec<Link>,
    /// What was left out or guessed, for the user.
    pub warnings: Vec<Message>,
    /// The warnings that are guesses about the table's layout.
    pub doubts: Vec<Message>,
}

/// Reads pairs in any format that a network can have. Fails on a name that `network` does not have.
pub fn read_pairs(path: &Path, network: &Network, progress: &dyn Progress) -> Result<Pairs> {
    collect(path, network, false, progress)
}

/// Reads hidden links. A pair with an unknown name is left out with a warning, as a node may have only hidden links.
pub fn read_hidden_links(path: &Path, network: &Network, progress: &dyn Progress) -> Result<Pairs> {
    collect(path, network, true, progress)
}

fn collect(path: &Path, network: &Network, are_hidden: bool, progress: &dyn Progress) -> Result<Pairs> {
    let (lookup, (pairs, seen, unknown, unknown_rows, loops, rows)) = (Lookup::new(network), Default::default());
    let mut collector =
        Collector { network, lookup, are_hidden, progress, pairs, seen, unknown, unknown_rows, loops, rows };
    collector.read(path).and_then(|()| collector.finish()).map_err(|fault| fault.in_path(path))
}

struct Collector<'a> {
    network: &'a Network,
    lookup: Lookup<'a>,
    /// Hidden links may have unknown names, and their labels count. Pairs to score may have any label.
    are_hidden: bool,
    progress: &'a dyn Progress,
    pairs: Pairs,
    seen: HashSet<Link>,
    /// The first few names that are not in the network, each with its line.
    unknown: Vec<(String, Option<u64>)>,
    unknown_rows: usize,
    loops: usize,
    rows: usize,
}

const UNKNOWN_SHOWN: usize = 5;

impl Collector<'_> {
    fn read(&mut self, path: &Path) -> Parsed<()> {
        let mut options = ReadOptions { directed: self.network.graph().is_directed(), ..ReadOptions::default() };
        let mut report = Report::default();
        let content = load(path, &options, &mut report, self.progress)?;
        let Some(text) = content.link_table() else {
            options.directed &= !matches!(content, Content::Project(_));
            let other = content.into_network(&options, self.progress)?;
            return other.graph().arcs().try_for_each(|(a, b)| self.add(None, [other.name(a), other.name(b)], true));
        };
        let mut table = Table::new(text, &options)?;
        // The network decides what the table alone cannot: a row that starts with two of its nodes is not a header.
        let is_pair = |row: &&Row| (0..2).all(|end| self.lookup.find_on(end, row.name(end)).is_some());
        if let Some(row) = table.sample.first().filter(is_pair) {
            let usual_header = row.get(0).eq_ignore_ascii_case("source") && row.get(1).eq_ignore_ascii_case("target");
            options.header = Some(usual_header);
            options.columns = Some(["1".into(), "2".into()]);
        } else if table.sample.first().is_some_and(|row| self.is_header(row.texts())) && table.sample.len() > 1 {
            options.header = Some(true);
        }
        // Columns that are named after the sides may stand anywhere.
        if let Some(sides) = self.network.side_names()
            && table.sample.first().is_some_and(|row| sides.iter().all(|side| row.texts().any(|text| text == *side)))
        {
            (options.header, options.columns) = (None, Some(sides.map(String::from)));
        }
        // A cell that is the name of a node must not be split as a list.
        let is_joined_name = |cell: &str| cell.contains([';', '|', ',']) && self.lookup.find(cell).is_some();
        options.split = table.sample.iter().flat_map(Row::texts).any(is_joined_name).then(|| NO_SPLIT.into());
        let links = LinkTable::new(&mut table, &options, false)?;
        let non_links = NonLinkColumn::find(links.table, &links.columns(), &options).filter(|_| self.are_hidden);
        let non_links = non_links.filter(|column| column.is_sure() || column.is_a_label(links.table));
        let noticed = links.for_each(|row, ends| match ends {
            [Some(a), Some(b)] => self.add(Some(row.line), [a, b], !non_links.is_some_and(|column| column.marks(row))),
            _ => Err(fault!["a pair needs two names"; "complete the line or remove it"]),
        })?;
        if let (Some(index), Some(true)) = (table.header_row, options.header)
            && !table.header_names_ends()
        {
            let row = &table.sample[index];
            let (line, a, b) = (row.line, quoted(row.get(0)), quoted(row.get(1)));
            self.pairs.warnings.push(message![Line(line), " was taken as a header, as {a} and {b} are not nodes"]);
        }
        // The flags in a doubt's remedy would apply to the network and not to this file, so they are left out.
        let doubts = table.report.doubts.iter().chain(&report.doubts).cloned().map(Message::without_flag_remedy);
        self.pairs.warnings.extend(doubts.chain(noticed.warnings));
        self.pairs.doubts = self.pairs.warnings.clone();
        Ok(())
    }

    fn is_header<'t>(&self, mut cells: impl Iterator<Item = &'t str>) -> bool {
        cells.all(|cell| self.lookup.find(cell).is_none() && !is_number(cell))
    }

    fn add(&mut self, line: Option<u64>, [a, b]: [&str; 2], is_link: bool) -> Parsed<()> {
        self.rows += 1;
        if self.rows.is_multiple_of(1 << 15) {
            proceed(self.progress)?;
        }
        let ends = [(0, a), (1, b)].map(|(side, name)| {
            let node = self.lookup.find_on(side, name);
            if node.is_none() && self.unknown.len() <= UNKNOWN_SHOWN && self.unknown.iter().all(|seen| seen.0 != name) {
                self.unknown.push((name.to_owned(), line));
            }
            node
        });
        match ends {
            [Some(a), Some(b)] if a == b => self.loops += 1,
            [Some(first), Some(second)] if !self.network.graph().can_link(first, second) => {
                let [a, b, side] = [a, b, &self.network.terms.sides[self.network.graph().side(first)]].map(quoted);
                return Err(fault!["{a} and {b} are both on the side {side}";
                    "remove the pair, or pass ", flag_named("one-mode")]);
            }
            [Some(a), Some(b)] if self.seen.insert(self.network.graph().canonical((a, b))) => {
                if is_link { &mut self.pairs.links } else { &mut self.pairs.non_links }.push((a, b))
            }
            [Some(_), Some(_)] => {}
            _ => self.unknown_rows += 1,
        }
        Ok(())
    }

    fn finish(mut self) -> Parsed<Pairs> {
        if let [(name, line), others @ ..] = &self.unknown[..] {
            let mut cause = message!["the network has no node ", quoted(name)];
            for (name, line) in others.iter().take(UNKNOWN_SHOWN - 1) {
                let place = line.map(|line| message![" (", Line(line), ")"]).unwrap_or_default();
                cause = message![cause, ", nor ", quoted(name), place];
            }
            cause = cause.then(if others.len() == UNKNOWN_SHOWN { ", nor more" } else { "" });
            if !self.are_hidden || self.pairs.links.is_empty() {
                cause = cause.with_remedy("correct or remove such pairs");
                return Err(line.iter().copied().fold(Fault::new(cause), Fault::on_line));
            }
            self.pairs.warnings.push(message!["left out ", self.unknown_rows, " of ", self.rows, " pairs, as ", cause]);
        }
        if self.pairs.links.is_empty() {
            return Err(Fault::new(match self.pairs.non_links[..] {
                [] => "the file holds no pair of two different nodes",
                _ => "every row says that its pair is no link",
            }));
        }
        let repeats = self.rows - self.unknown_rows - self.loops - self.seen.len();
        if repeats > 0 {
            self.pairs.warnings.push(message!["merged ", counted(repeats, "repeated pair")]);
        }
        if self.loops > 0 {
            self.pairs.warnings.push(message!["left out ", counted(self.loops, "pair"), " of a node with itself"]);
        }
        Ok(self.pairs)
    }
}
