//! Collects what any reader finds, within the limits, and makes the network.

mod order;

use std::sync::Arc;

use hashbrown::HashMap;
use hyperlens_graph::{
    Link, Names, Network, NodeId, NodeSet, Progress, References, Similarity, Terms, advance, counted, flag_named,
    message, qualified, quoted,
};

use super::attributes::Attributes;
use super::link_list::LinkList;
use super::sides::Sides;
use super::values::{Field, KeptValues, Values};
use crate::fault::{Fault, Parsed, fault};
use crate::limits;
use crate::options::ReadOptions;
use crate::report::Report;
use crate::text::cells::{composed, loosely_spelled};
use crate::text::titles::{BIPARTITE, POSITION, PREDICTED_TITLE, RADIUS, REGION, ROLE, SECOND_RADIUS};
pub(super) use order::reordered;

/// Only this many names are checked for typing slips, as larger networks are not typed by hand.
const MAX_COMPARED_NAMES: usize = 100_000;
const SHOWN_LINKS: usize = 5;
const STEPS_BETWEEN_REPORTS: usize = 1 << 13;

/// A network being read.
#[derive(Default)]
pub struct Builder<'a> {
    pub report: Report,
    names: Names,
    /// The nodes that have their final numbers, in the order of the file.
    file_order: Vec<NodeId>,
    /// The nodes with non-ASCII names by their NFC form, because macOS and Windows encode accents differently.
    composed: HashMap<String, NodeId>,
    /// For each node, whether the file declares it apart from its links. Empty if the format declares none.
    declared: Vec<bool>,
    declared_twice: Option<NodeId>,
    pub links: LinkList,
    pub values: Values,
    pub sides: Sides,
    /// The side of each node, once the network is known to be two-mode.
    side_of: Vec<u8>,
    pub terms: Terms,
    labels: Vec<String>,
    pub attributes: Attributes,
    /// Each may lack the nodes that were added after it.
    pub similarities: Vec<Similarity>,
    /// The nodes that a project marks as added by the user.
    pub added: NodeSet,
    /// The references that a project has saved.
    pub references: References,
    /// The file is a hyperlens export, which another program may have saved again.
    is_own_export: bool,
    progress: Option<&'a dyn Progress>,
    steps: usize,
    memory: limits::GrowthCheck,
    /// Roughly how many steps the file holds, for the progress bar.
    pub expected_steps: usize,
}

impl<'a> Builder<'a> {
    pub fn new(progress: &'a dyn Progress) -> Self {
        Self { progress: Some(progress), ..Self::default() }
    }

    fn advance(&self, stage: &str, fraction: f64) -> Parsed<()> {
        self.progress.map_or(Ok(()), |progress| Ok(advance(progress, stage, fraction)?))
    }

    /// Applies the options that say what the links mean: sides, directions, weights, times, kinds and `--where`.
    pub fn configure(&mut self, options: &ReadOptions) -> Parsed<()> {
        if options.time.is_some() && !options.earlier.is_empty() {
            return Err(fault!["a history comes from one source";
                "leave out ", flag_named("time"), " or ", flag_named("earlier")]);
        }
        if !self.values.is_surveying() {
            self.values = Values::new(options)?;
        }
        self.sides.asked = options.two_mode.or(options.directed.then_some(false));
        self.links.keeps_directions = options.directed;
        self.links.weights = options.weight.as_ref().map(|_| Vec::new());
        self.links.stamps = options.time.as_ref().map(|_| Vec::new());
        self.links.kinds = options.types.as_ref().map(|_| Vec::new());
        self.terms.kind = options.types.clone().unwrap_or_default();
        self.terms.weight = options.weight.clone().unwrap_or_default();
        Ok(())
    }

    /// Counts a small piece of work. Now and then it reports the progress, and stops if asked to or short of memory.
    pub fn step(&mut self) -> Parsed<()> {
        self.steps += 1;
        if self.steps.is_multiple_of(STEPS_BETWEEN_REPORTS) {
            self.advance("Reading links", self.steps as f64 / self.expected_steps.max(self.steps) as f64)?;
        }
        self.memory.step()
    }

    pub fn node_count(&self) -> usize {
        self.names.len()
    }

    pub fn name(&self, node: NodeId) -> &str {
        self.names.get(node)
    }

    /// The name of `node` without the `side:` that it has while two sides may share names.
    pub fn plain_name(&self, node: NodeId) -> &str {
        let name = self.names.get(node);
        if self.sides.are_kept_apart { name.split_once(':').map_or(name, |(_, plain)| plain) } else { name }
    }

    pub fn find(&self, name: &str) -> Option<NodeId> {
        let respelled = || self.composed.get(&composed(name)).copied();
        self.names.find(name).or_else(|| if name.is_ascii() { None } else { respelled() })
    }

    /// The node called `name`, which is added if it is new.
    pub fn node(&mut self, name: &str) -> Parsed<NodeId> {
        self.step()?;
        limits::check_name(name.len())?;
        if let Some(node) = self.find(name) {
            return Ok(node);
        }
        if name.is_empty() {
            return Err(Fault::new("a node has an empty name"));
        }
        limits::check_nodes(self.names.len() as u64 + 1)?;
        let node = self.names.intern(name);
        if !name.is_ascii() {
            self.composed.insert(composed(name), node);
        }
        Ok(node)
    }

    /// The node called `name` that the file puts on `side`. It is added if it is new.
    pub fn node_on(&mut self, side: usize, name: &str) -> Parsed<NodeId> {
        let is_qualified = self.sides.are_kept_apart && !name.is_empty();
        let node = if is_qualified { self.node(&qualified(self.sides.name(side), name)) } else { self.node(name) }?;
        self.sides.mark(node, side);
        if self.side_of.len() == node as usize && node > 0 {
            self.side_of.push(side as u8);
        }
        Ok(node)
    }

    /// The side of `node`, once the network is known to be two-mode.
    pub fn side_of(&self, node: NodeId) -> Option<usize> {
        self.side_of.get(node as usize).map(|&side| side.into())
    }

    /// How many nodes there are on `side`, or else in all.
    pub fn nodes_on(&self, side: Option<usize>) -> usize {
        side.map_or(self.node_count(), |side| self.side_of.iter().filter(|&&own| usize::from(own) == side).count())
    }

    /// Decides whether the network is two-mode. Call it when all links are read.
    pub fn settle_sides(&mut self) -> Parsed<()> {
        let Some(of_node) = self.sides.settle(&self.names, &self.links, &self.attributes)? else { return Ok(()) };
        let sides = [0, 1].map(|side| self.sides.name(side).to_owned());
        let prefixes = sides.each_ref().map(|side| qualified(side, ""));
        let prefix = |node: NodeId| prefixes[usize::from(of_node[node as usize])].as_str();
        let mut names_are_qualified = false;
        if (0..self.names.len() as NodeId).all(|node| self.names.get(node).starts_with(prefix(node))) {
            match self.names.renamed(|node, name| &name[prefix(node).len()..]) {
                Ok(plain) if self.sides.are_kept_apart => self.rename(plain),
                Ok(_) => {}
                Err(node) => {
                    names_are_qualified = true;
                    self.report.shared_name = Some(self.names.get(node)[prefix(node).len()..].into());
                }
            }
        }
        self.sides.are_kept_apart = names_are_qualified;
        (self.terms.sides, self.terms.names_are_qualified, self.side_of) = (sides, names_are_qualified, of_node);
        Ok(())
    }

    /// Adds a node that the file declares apart from its links.
    pub fn declare(&mut self, name: &str) -> Parsed<NodeId> {
        let node = self.node(name)?;
        self.declared.resize(self.names.len(), false);
        if std::mem::replace(&mut self.declared[node as usize], true) {
            self.declared_twice.get_or_insert(node);
        }
        Ok(node)
    }

    /// Warns where the links and the list of nodes disagree. Call it before a node table adds more.
    pub fn check_declarations(&mut self) {
        if let Some(node) = self.declared_twice {
            self.report.warn(message!["the node ", quoted(self.names.get(node)), " is listed more than once"]);
        }
        let listed = |node: usize| self.declared.is_empty() || self.declared.get(node) == Some(&true);
        let mut unlisted = (0..self.names.len()).filter(|&node| !listed(node));
        if let Some(first) = unlisted.next() {
            let (nodes, first) = (counted(1 + unlisted.count(), "node"), quoted(self.names.get(first as NodeId)));
            self.report.warn(message!["added {nodes} that only links mention, such as {first}"]);
        }
    }

    /// Warns of two names that differ only in case, spaces or a final full stop, unless it has warned of them already.
    pub fn check_look_alikes(&mut self) -> Parsed<()> {
        let (mut plain_names, mut owners) = (Names::default(), Vec::new());
        for node in 0..self.names.len().min(MAX_COMPARED_NAMES) as NodeId {
            self.step()?;
            let name = self.names.get(node);
            if let Some(&first) = owners.get(plain_names.intern(&loosely_spelled(name)) as usize) {
                let (a, b) = (quoted(self.names.get(first)), quoted(name));
                let warning = message!["{a} and {b} were read as two nodes"; "spell them alike if they are one"];
                if !self.report.warnings.contains(&warning) {
                    self.report.warn(warning);
                    break;
                }
                continue;
            }
            owners.push(node);
        }
        Ok(())
    }

    /// Adds `count` nodes named `prefix` and a number, counting from `first`.
    pub fn numbered_nodes(&mut self, prefix: &str, first: u64, count: u64) -> Parsed<()> {
        limits::check_nodes(count.saturating_add(self.names.len() as u64))?;
        (first..first + count).try_for_each(|number| self.node(&format!("{prefix}{number}")).map(drop))
    }

    pub fn link(&mut self, a: NodeId, b: NodeId) -> Parsed<()> {
        self.link_with(a, b, &[])
    }

    /// Adds a link that has these values, unless `--where` leaves it out.
    pub fn link_with(&mut self, a: NodeId, b: NodeId, fields: &[Field]) -> Parsed<()> {
        match self.values.accept(fields)? {
            Some(kept) => self.accepted_link(a, b, kept),
            None => self.step(),
        }
    }

    /// Adds a link that has passed [`Values::accept`].
    pub fn accepted_link(&mut self, a: NodeId, b: NodeId, kept: KeptValues) -> Parsed<()> {
        self.step()?;
        self.sides.check((a, b), &self.names)?;
        self.links.push((a, b), kept)
    }

    pub fn has_label(&self, node: NodeId) -> bool {
        self.labels.get(node as usize).is_some_and(|label| !label.is_empty())
    }

    pub fn label(&mut self, node: NodeId, label: &str) -> Parsed<()> {
        limits::check_name(label.len())?;
        if !label.is_empty() && label != self.names.get(node) {
            self.labels.resize(self.labels.len().max(node as usize + 1), String::new());
            label.clone_into(&mut self.labels[node as usize]);
        }
        Ok(())
    }

    pub fn attribute(&mut self, node: NodeId, name: &str, value: &str) {
        if value.is_empty() || name.is_empty() {
            return;
        }
        if name == BIPARTITE && ["0", "1"].contains(&value) {
            self.sides.mark(node, usize::from(value == "1"));
        }
        self.attributes.set(node, name, value);
    }

    /// Whether a link with this value is one that we exported as predicted. Other programs keep an attribute's title
    /// when they save a file, but not its id. Call it once the nodes are read.
    pub fn marks_a_prediction(&mut self, title: &str, value: &str) -> bool {
        let is_mark = title == PREDICTED_TITLE && self.attributes.has("theta");
        self.is_own_export |= is_mark;
        is_mark && (value == "1" || value.eq_ignore_ascii_case("true"))
    }

    /// Makes an attribute's values the names, if they tell all nodes apart.
    pub fn name_nodes_by(&mut self, attribute: &str) {
        let Some((title, values)) = self.attributes.complete(attribute, self.names.len()) else { return };
        let is_usable = values.iter().all(|name| !name.is_empty() && limits::check_name(name.len()).is_ok());
        if let (true, Ok(names)) = (is_usable, self.names.renamed(|node, _| &values[node as usize])) {
            self.rename(names);
            self.attributes.take(&title);
        }
    }

    /// Makes the labels the names, if they tell all nodes apart. For formats whose ids are mere serial numbers.
    pub fn name_nodes_by_label(&mut self) {
        if self.labels.is_empty() {
            return;
        }
        let label = |node: NodeId| self.labels.get(node as usize).filter(|label| !label.is_empty());
        if let Ok(names) = self.names.renamed(|node, name| label(node).map_or(name, String::as_str)) {
            self.rename(names);
            self.labels.clear();
        }
    }

    fn rename(&mut self, names: Names) {
        self.names = names;
        let accented = (0..self.names.len() as NodeId).filter(|&node| !self.names.get(node).is_ascii());
        self.composed = accented.map(|node| (composed(self.names.get(node)), node)).collect();
    }

    fn check_links_exist(&self) -> Parsed<()> {
        match (self.report.filtered, self.links.rows.len()) {
            _ if self.links.without_loops().next().is_some() => Ok(()),
            (0, 0) => Err(Fault::new("the file holds no links")),
            (0, _) => Err(Fault::new("the file holds no links other than self-loops")),
            (rows, _) => {
                Err(fault![flag_named("where"), " leaves out all of its ", counted(rows, "row"); "loosen the test"])
            }
        }
    }

    /// The ends of the first links, without loops and repeats.
    fn first_links(&self) -> Vec<[String; 2]> {
        let mut first: Vec<Link> = Vec::new();
        for (a, b) in self.links.without_loops() {
            let is_repeat = first.contains(&(a, b)) || (!self.links.keeps_directions && first.contains(&(b, a)));
            first.extend((!is_repeat).then_some((a, b)));
            if first.len() == SHOWN_LINKS {
                break;
            }
        }
        first.into_iter().map(|(a, b)| [a, b].map(|node| self.names.get(node).into())).collect()
    }

    pub fn finish(mut self) -> Parsed<(Network, Report)> {
        self.values.check_columns()?;
        self.values.add_counts_to(&mut self.report);
        self.values.add_questions_to(&mut self.report);
        self.check_links_exist()?;
        self.report.first_links = self.first_links();
        self.number_by_names()?;
        self.advance("Sorting links", 1.0)?;
        limits::check_room(self.links.bytes_to_finish(self.names.len()))?;
        let Self {
            mut report, names, mut links, mut labels, mut attributes, mut similarities, added, mut terms, ..
        } = self;
        let mut references = self.references;
        if let Some(column) = &self.values.reference {
            references = column.of_links(&links);
            report.reading.push(format!("references from {}", quoted(&column.name)));
        }
        let file_order = if self.file_order.is_sorted() { Vec::new() } else { self.file_order };
        let Report { untested, unweighted, .. } = report;
        report.warn_of(untested, "row", |rows| {
            message!["left out {rows} with no value for ", flag_named("where"), " to test"]
        });
        report.warn_of(unweighted, "link", |links| message!["gave the weight 1 to {links} without one"]);
        if let Some((column, stamps)) = self.values.time.as_ref().zip(links.stamps.take()) {
            (links.times, terms.clock) = column.settle(&stamps)?;
            report.reading.push(format!("times from {}", quoted(&column.name)));
        }
        if let Some(column) = &self.values.kind {
            links.kind_names = column.names();
            report.reading.push(format!("kinds from {}", quoted(&column.name)));
        }
        let (graph, kinds) = links.into_graph(names.len(), &mut report);
        let (graph, kinds) = (graph.with_sides(self.side_of), kinds.map(Arc::new));
        (report.nodes, report.links, report.keeps_directions) = (names.len(), graph.arc_count(), graph.is_directed());
        report.weight = graph.is_weighted().then(|| terms.weight.clone());
        report.sides =
            graph.is_two_mode().then(|| [0, 1].map(|side| (terms.sides[side].clone(), graph.side_sizes()[side])));
        report.sides_are_guessed = self.sides.asked.is_none();
        if self.is_own_export {
            // The exported coordinates were computed from the links, and would give hidden links away.
            let radius = if attributes.has(SECOND_RADIUS) { SECOND_RADIUS } else { RADIUS };
            POSITION.iter().chain(&[REGION, ROLE, radius]).for_each(|result| _ = attributes.take(result));
        }
        let attributes = attributes.finish(names.len(), &mut report)?;
        if !labels.is_empty() {
            let missing = names.len() - labels.len();
            limits::reserve(&mut labels, missing)?;
            labels.resize(names.len(), String::new());
        }
        similarities.iter_mut().for_each(|similarity| similarity.nearest.resize(names.len(), Vec::new()));
        let plain = Network::new(graph, names);
        Ok((Network { labels, attributes, similarities, added, kinds, references, file_order, terms, ..plain }, report))
    }
}
