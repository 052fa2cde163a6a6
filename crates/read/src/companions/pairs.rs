//! A list of pairs of a network's nodes: pairs to score, or hidden links to test against.

use std::path::Path;

use hashbrown::HashSet;
use hyperlens_graph::Reference::Line;
use hyperlens_graph::{
    Link, Message, Network, NodeId, Progress, Result, counted, flag_named, message, positions_in, proceed, quoted,
};

use super::NetworkContext;
use super::lookup::Lookup;
use crate::content::{Content, load};
use crate::fault::{Fault, Parsed, fault};
use crate::limits::GrowthCheck;
use crate::options::ReadOptions;
use crate::report::{ColumnRole, Report, Role};
use crate::table::readings::{self, Context};
use crate::table::{Row, Table, names_ends};
use crate::text::cells::is_number;
use crate::text::titles::plain;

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
pub fn read_pairs(path: &Path, context: NetworkContext, progress: &dyn Progress) -> Result<Pairs> {
    collect(path, context, false, progress)
}

/// Reads hidden links. A pair with an unknown name is left out with a warning, as a node may have only hidden links.
pub fn read_hidden_links(path: &Path, context: NetworkContext, progress: &dyn Progress) -> Result<Pairs> {
    collect(path, context, true, progress)
}

fn collect(path: &Path, context: NetworkContext, are_hidden: bool, progress: &dyn Progress) -> Result<Pairs> {
    let (network, lookup) = (context.network, &Lookup::new(context.network));
    let (pairs, seen, unknown, unknown_rows, loops, rows, impossible, of_other_kinds) = Default::default();
    let mut collector = Collector {
        network,
        lookup,
        are_hidden,
        progress,
        pairs,
        seen,
        unknown,
        unknown_rows,
        loops,
        rows,
        impossible,
        of_other_kinds,
        memory: GrowthCheck::default(),
    };
    collector.read(path, context).and_then(|()| collector.finish()).map_err(|fault| fault.in_path(path))
}

struct Collector<'a> {
    network: &'a Network,
    lookup: &'a Lookup<'a>,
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
    /// Hidden links between nodes whose kinds no seen link joins.
    impossible: usize,
    /// Rows that name another kind of link than the asked one. They do not count among `rows`.
    of_other_kinds: usize,
    memory: GrowthCheck,
}

const UNKNOWN_SHOWN: usize = 5;

/// The arcs by the places of their ends in the file, and not by their names.
fn arcs_in_file_order(network: &Network) -> Vec<Link> {
    let (graph, order) = (network.graph(), Vec::from_iter(network.nodes_in_file_order()));
    let places = positions_in(&order, order.len());
    let place = |node: NodeId| places[node as usize];
    let is_turned = |a, b| !graph.is_directed() && !graph.is_two_mode() && place(a) > place(b);
    let mut arcs = Vec::from_iter(graph.arcs().map(|(a, b)| if is_turned(a, b) { (b, a) } else { (a, b) }));
    arcs.sort_unstable_by_key(|&(a, b)| (place(a), place(b)));
    arcs
}

impl Collector<'_> {
    fn read(&mut self, path: &Path, context: NetworkContext) -> Parsed<()> {
        let (directed, in_memory) = (self.network.graph().is_directed(), context.in_memory.clone());
        let mut options = ReadOptions { directed, in_memory, all_rows: !self.are_hidden, ..ReadOptions::default() };
        let mut report = Report::default();
        let content = load(path, &options, &mut report, self.progress)?;
        let Some((mut table, mut options)) = content.table(&options)? else {
            options.directed &= !matches!(content, Content::Project(_));
            let other = self.network_in(content, options)?;
            let add = |(a, b): Link| self.add(None, [other.name(a), other.name(b)], true);
            return arcs_in_file_order(&other).into_iter().try_for_each(add);
        };
        self.lay_out_like_the_network(&table, context, &mut options);
        let lookup = self.lookup;
        let is_node = |name: &str| (0..2).any(|side| lookup.find_on(side, name).is_some());
        let reading = readings::choose(&mut table, Context { options: &options, is_node: Some(&is_node) })?;
        let kind = self.network.asked_kind().zip(self.kind_column(&table, context));
        let noticed = reading.for_each(&table, &mut |entry| match entry.ends {
            _ if kind.is_some_and(|(kind, column)| !entry.row.name(column).trim().eq_ignore_ascii_case(kind)) => {
                self.of_other_kinds += 1;
                Ok(())
            }
            [Some(a), Some(b)] => self.add(Some(entry.row.line), [a, b], entry.is_link),
            _ if reading.as_list().is_none() => Ok(()),
            _ => Err(fault!["a pair needs two names"; "complete the line or remove it"]),
        })?;
        if let (Some(index), Some(true), None) = (table.header_row, options.header, &options.columns)
            && reading.as_list().is_some_and(|list| !names_ends(list.ends.map(|end| table.title(end))))
        {
            let row = &table.sample[index];
            let (line, a, b) = (row.line, quoted(row.get(0)), quoted(row.get(1)));
            self.pairs.warnings.push(message![Line(line), " was taken as a header, as {a} and {b} are not nodes"]);
        }
        // The flags that answer a question would apply to the network and not to this file, so they are left out.
        let questions = table.report.questions.into_iter().chain(report.questions);
        self.pairs.warnings.extend(questions.map(|question| question.text).chain(noticed.warnings));
        self.pairs.doubts = self.pairs.warnings.clone();
        Ok(())
    }

    /// The network in a file that is no table. If one kind is asked for and the file has kinds, only that kind's links.
    fn network_in(&self, content: Content, options: ReadOptions) -> Parsed<Network> {
        let Some(kind) = self.network.asked_kind() else { return content.network(&options, self.progress) };
        let typed = ReadOptions { types: Some(self.network.terms.kind.clone()), ..options.clone() };
        let other = content.network(&typed, self.progress).or_else(|_| content.network(&options, self.progress))?;
        Ok(if other.kinds.is_some() { other.of_kind(kind)? } else { other })
    }

    /// The column that gives each pair's kind: one titled as the network's is or as ours are, or else in the same
    /// place.
    fn kind_column(&self, table: &Table, context: NetworkContext) -> Option<usize> {
        let is_alike = table.header.is_empty() && table.width() == context.columns.len();
        let in_place = context.columns.iter().position(|column| column.role == Role::Kind).filter(|_| is_alike);
        table.column_called(&[&plain(&self.network.terms.kind), "type"]).or(in_place)
    }

    /// Sets the header and the columns where the network tells what the table alone cannot.
    fn lay_out_like_the_network(&self, table: &Table, context: NetworkContext, options: &mut ReadOptions) {
        let Some(first) = table.sample.first() else { return };
        let own_ends = ColumnRole::ends_among(context.columns);
        // Columns that are titled as the network's ends or sides may stand anywhere.
        let titles = own_ends.map(|ends| ends.map(|end| context.columns[end].title.as_str()));
        let is_here = |titles: &[&str; 2]| {
            let heads =
                |row: &Row| titles.iter().all(|title| !is_number(title) && row.filled().any(|text| text == *title));
            table.sample.iter().take(5).any(heads)
        };
        // A row with two of the network's nodes is no header, unless it is one of the two long rows of an array.
        let is_pair = |ends: &[usize; 2]| {
            let may_be_array = table.sample.len() == 2 && first.cells.len() > 4 && *ends == [0, 1];
            !may_be_array && (0..2).all(|end| self.lookup.find_on(end, first.name(ends[end])).is_some())
        };
        let is_no_node = |cell: &str| self.lookup.find(cell).is_none() && !is_number(cell);
        let same_columns = own_ends.filter(|_| first.extent() == context.columns.len());
        if let Some(titles) = titles.into_iter().chain(self.network.side_names()).find(is_here) {
            options.columns = Some(titles.map(String::from));
        } else if table.is_in_memory() {
            // Its titles are known to be no pair.
        } else if let Some(ends) = same_columns.into_iter().chain([[0, 1]]).find(is_pair) {
            let is_usual_header =
                first.get(0).eq_ignore_ascii_case("source") && first.get(1).eq_ignore_ascii_case("target");
            (options.header, options.columns) = (Some(is_usual_header), Some(ends.map(|end| (end + 1).to_string())));
        } else if table.sample.len() > 1 && first.texts().all(is_no_node) {
            options.header = Some(true);
        }
    }

    fn add(&mut self, line: Option<u64>, [a, b]: [&str; 2], is_link: bool) -> Parsed<()> {
        self.rows += 1;
        self.memory.step()?;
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
        let graph = self.network.graph();
        let has_kinds = self.network.limits_pairs_by_kind();
        match ends {
            [Some(a), Some(b)] if a == b => self.loops += 1,
            [Some(a), Some(b)] if self.are_hidden && has_kinds && !graph.can_lead((a, b)) => self.impossible += 1,
            [Some(first), Some(second)] if !has_kinds && !graph.can_link(first, second) => {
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
                [] if self.of_other_kinds > 0 && self.rows == 0 => "no row of the file has the kind that is asked for",
                [] if self.impossible > 0 => "no seen link of this kind joins nodes such as those of the file's pairs",
                [] => "the file holds no pair of two different nodes",
                _ => "every row says that its pair is no link",
            }));
        }
        let repeats = self.rows - self.unknown_rows - self.loops - self.impossible - self.seen.len();
        if repeats > 0 {
            self.pairs.warnings.push(message!["merged ", counted(repeats, "repeated pair")]);
        }
        if self.of_other_kinds > 0 && !self.are_hidden {
            self.pairs.warnings.push(message!["left out ", counted(self.of_other_kinds, "row"), " of other kinds"]);
        }
        if self.impossible > 0 {
            let pairs = counted(self.impossible, "pair");
            self.pairs
                .warnings
                .push(message!["left out {pairs} of nodes whose kinds no seen link joins, which cannot be predicted"]);
        }
        if self.loops > 0 {
            self.pairs.warnings.push(message!["left out ", counted(self.loops, "pair"), " of a node with itself"]);
        }
        Ok(self.pairs)
    }
}
