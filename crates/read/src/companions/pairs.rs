//! A list of pairs of a network's nodes: pairs to score, or hidden links to test against.

use std::path::Path;

use hashbrown::HashSet;
use hyperlens_graph::Reference::Line;
use hyperlens_graph::{Link, Message, Network, Progress, Result, counted, flag_named, message, proceed, quoted};

use super::lookup::Lookup;
use crate::bytes::source::display_name;
use crate::content::{Content, load};
use crate::fault::{Fault, Parsed};
use crate::options::{Format, NO_SPLIT, ReadOptions};
use crate::report::Report;
use crate::table::{Denials, LinkTable, Row, Table};
use crate::text::cells::is_number;

/// The pairs that a file names.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Pairs {
    /// In the file's order and direction, each once.
    pub links: Vec<Link>,
    /// In a file of hidden links, the pairs whose rows say that they are no links.
    pub non_links: Vec<Link>,
    /// What was left out or guessed, for the user.
    pub warnings: Vec<Message>,
    /// Those of the warnings that are guesses about the table.
    pub doubts: Vec<Message>,
}

/// Reads pairs in any format that a network can have. Fails on a name that `network` does not have.
pub fn read_pairs(path: &Path, network: &Network, progress: &dyn Progress) -> Result<Pairs> {
    collect(path, network, false, progress)
}

/// As [`read_pairs`], but a pair with an unknown name is left out with a warning: a node may have only hidden links.
pub fn read_hidden_links(path: &Path, network: &Network, progress: &dyn Progress) -> Result<Pairs> {
    collect(path, network, true, progress)
}

fn collect(path: &Path, network: &Network, allows_unknown: bool, progress: &dyn Progress) -> Result<Pairs> {
    let mut collector = Collector {
        network,
        lookup: Lookup::new(network),
        pairs: Pairs::default(),
        seen: HashSet::new(),
        unknown: Vec::new(),
        strays: 0,
        loops: 0,
        rows: 0,
        heeds_denials: allows_unknown,
        progress,
    };
    collector
        .read(path)
        .and_then(|()| collector.finish(allows_unknown))
        .map_err(|fault| fault.in_file(&display_name(path)))
}

struct Collector<'a> {
    network: &'a Network,
    lookup: Lookup<'a>,
    pairs: Pairs,
    seen: HashSet<Link>,
    /// The first few names that are not in the network, each with its line.
    unknown: Vec<(String, Option<u64>)>,
    /// The rows that hold such a name.
    strays: usize,
    loops: usize,
    rows: usize,
    /// A pair that is only to be scored may have any label.
    heeds_denials: bool,
    progress: &'a dyn Progress,
}

const UNKNOWN_SHOWN: usize = 5;

impl Collector<'_> {
    fn read(&mut self, path: &Path) -> Parsed<()> {
        let mut options = ReadOptions { directed: self.network.graph().is_directed(), ..ReadOptions::default() };
        let mut report = Report::default();
        let content = load(path, &options, &mut report, self.progress)?;
        let Content::Text(text, Format::Table | Format::Workbook) = &content else {
            options.directed &= !matches!(content, Content::Project(_));
            let other = content.into_network(&options, self.progress)?;
            return other.graph().arcs().try_for_each(|(a, b)| self.add(None, [other.name(a), other.name(b)], true));
        };
        let mut table = Table::new(text, &options)?;
        // The network settles what a table alone cannot: a row that starts with two of its nodes is no header.
        if let Some(row) =
            table.sample.first().filter(|row| (0..2).all(|c| self.lookup.find_on(c, row.name(c)).is_some()))
        {
            let usual_header = row.get(0).eq_ignore_ascii_case("source") && row.get(1).eq_ignore_ascii_case("target");
            options.header = Some(usual_header);
            options.columns = Some(["1".into(), "2".into()]);
        } else if table.sample.first().is_some_and(|row| self.is_header(row.texts())) && table.sample.len() > 1 {
            options.header = Some(true);
        }
        // Columns that are headed as the sides are may stand anywhere.
        if let Some(sides) = self.network.side_names()
            && table.sample.first().is_some_and(|row| sides.iter().all(|side| row.texts().any(|text| text == *side)))
        {
            (options.header, options.columns) = (None, Some(sides.map(String::from)));
        }
        // A cell that names a node is no list.
        let is_joined_name = |cell: &str| cell.contains([';', '|', ',']) && self.lookup.find(cell).is_some();
        options.split = table.sample.iter().flat_map(Row::texts).any(is_joined_name).then(|| NO_SPLIT.into());
        let links = LinkTable::new(&mut table, &options, false)?;
        let denials = Denials::find(links.table, &links.columns(), &options).filter(|_| self.heeds_denials);
        let denials = denials.filter(|denials| denials.is_sure() || denials.is_a_label(links.table));
        let noticed = links.for_each(|row, ends| match ends {
            [Some(a), Some(b)] => self.add(Some(row.line), [a, b], !denials.is_some_and(|denials| denials.speaks(row))),
            _ => Err(Fault::new(message!["a pair needs two names"; "complete the line or remove it"])),
        })?;
        if let (Some(index), Some(true)) = (table.header_row, options.header)
            && !table.header_names_ends()
        {
            let row = &table.sample[index];
            let (line, a, b) = (row.line, quoted(row.get(0)), quoted(row.get(1)));
            self.pairs.warnings.push(message![Line(line), " was taken as a header, as {a} and {b} are not nodes"]);
        }
        // The flags that a doubt goes on to name apply to the network, not to this file.
        let doubts = table.doubts.iter().chain(&report.doubts).cloned().map(Message::without_flag_remedy);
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
                let (a, b, side) =
                    (quoted(a), quoted(b), quoted(&self.network.terms.sides[self.network.graph().side(first)]));
                return Err(Fault::new(
                    message!["{a} and {b} are both on the side {side}"; "remove the pair, or pass ", flag_named("one-mode")],
                ));
            }
            [Some(a), Some(b)] if self.seen.insert(self.network.graph().canonical((a, b))) => {
                if is_link { &mut self.pairs.links } else { &mut self.pairs.non_links }.push((a, b))
            }
            [Some(_), Some(_)] => {}
            _ => self.strays += 1,
        }
        Ok(())
    }

    fn finish(mut self, allows_unknown: bool) -> Parsed<Pairs> {
        if let [(name, line), others @ ..] = &self.unknown[..] {
            let mut cause = message!["the network has no node ", quoted(name)];
            for (name, line) in others.iter().take(UNKNOWN_SHOWN - 1) {
                let place = line.map(|line| message![" (", Line(line), ")"]).unwrap_or_default();
                cause = message![cause, ", nor ", quoted(name), place];
            }
            cause = cause.then(if others.len() == UNKNOWN_SHOWN { ", nor more" } else { "" });
            if !allows_unknown || self.pairs.links.is_empty() {
                cause = cause.with_remedy("correct or remove such pairs");
                return Err(line.map_or_else(|| Fault::new(&cause), |line| Fault::at(line, &cause)));
            }
            self.pairs.warnings.push(message!["left out ", self.strays, " of ", self.rows, " pairs, as ", cause]);
        }
        if self.pairs.links.is_empty() {
            let are_denied = !self.pairs.non_links.is_empty();
            return Err(Fault::new(if are_denied {
                "every row says that its pair is no link"
            } else {
                "the file holds no pair of two different nodes"
            }));
        }
        let repeats = self.rows - self.strays - self.loops - self.seen.len();
        if repeats > 0 {
            self.pairs.warnings.push(message!["merged ", counted(repeats, "repeated pair")]);
        }
        if self.loops > 0 {
            self.pairs.warnings.push(message!["left out ", counted(self.loops, "pair"), " of a node with itself"]);
        }
        Ok(self.pairs)
    }
}
