//! Collects what any reader finds, within the limits, and makes the network.

use hashbrown::HashMap;
use hyperlens_graph::{
    Names, Network, NodeId, Progress, Terms, advance, counted, flag_named, message, qualified, quoted,
};
use unicode_normalization::UnicodeNormalization;

use super::attributes::{Attributes, MAX_ATTRIBUTES};
use super::link_list::LinkList;
use super::sides::{Settled, Sides};
use super::values::{Carried, Field, Values};
use crate::fault::{Fault, Parsed};
use crate::limits;
use crate::options::ReadOptions;
use crate::report::Report;
use crate::text::titles::{BIPARTITE, POSITION, PREDICTED_TITLE, RADIUS, REGION, SECOND_RADIUS};

/// Larger networks are not typed by hand.
const MAX_COMPARED_NAMES: usize = 100_000;
const STEPS_BETWEEN_REPORTS: usize = 1 << 15;

/// A network being read.
pub struct Builder<'a> {
    pub report: Report,
    names: Names,
    /// The composed form of each name with accents, which macOS and Windows spell differently.
    composed: HashMap<String, NodeId>,
    /// Which nodes the file lists by themselves, in a format that lists them.
    declared: Vec<bool>,
    declared_twice: Option<NodeId>,
    pub links: LinkList,
    pub values: Values,
    pub sides: Sides,
    /// By node, once the network is known to be two-mode.
    side_of: Vec<u8>,
    pub terms: Terms,
    labels: Vec<String>,
    pub attributes: Attributes,
    /// It is an export of ours, which another program may have saved again.
    is_own_export: bool,
    progress: &'a dyn Progress,
    steps: usize,
    /// Roughly how many steps the file holds, for the progress bar.
    pub expected_steps: usize,
}

fn set(values: &mut Vec<String>, node: NodeId, value: &str) {
    if values.len() <= node as usize {
        values.resize(node as usize + 1, String::new());
    }
    value.clone_into(&mut values[node as usize]);
}

impl<'a> Builder<'a> {
    pub fn new(progress: &'a dyn Progress) -> Self {
        Self {
            report: Report::default(),
            names: Names::default(),
            composed: HashMap::new(),
            declared: Vec::new(),
            declared_twice: None,
            links: LinkList::default(),
            values: Values::default(),
            sides: Sides::default(),
            side_of: Vec::new(),
            terms: Terms::default(),
            labels: Vec::new(),
            attributes: Attributes::default(),
            is_own_export: false,
            progress,
            steps: 0,
            expected_steps: 0,
        }
    }

    /// Takes in what `options` say that the links mean.
    pub fn heed(&mut self, options: &ReadOptions) -> Parsed<()> {
        if options.directed && options.two_mode == Some(true) {
            return Err(Fault::new(
                message!["two-mode links all lead from the first side to the second"; "leave out ", flag_named("directed"), " or ", flag_named("two-mode")],
            ));
        }
        if options.time.is_some() && !options.earlier.is_empty() {
            return Err(Fault::new(
                message!["a history comes from one source"; "leave out ", flag_named("time"), " or ", flag_named("earlier")],
            ));
        }
        if !self.values.is_surveying() {
            self.values = Values::new(options)?;
        }
        self.sides.asked = if options.directed { Some(false) } else { options.two_mode };
        self.links.keeps_directions = options.directed;
        self.links.weights = options.weight.as_ref().map(|_| Vec::new());
        self.links.stamps = options.time.as_ref().map(|_| Vec::new());
        self.terms.weight = options.weight.clone().unwrap_or_default();
        Ok(())
    }

    /// Counts a small piece of work; now and then it reports, and stops if asked to.
    pub fn step(&mut self) -> Parsed<()> {
        self.steps += 1;
        if self.steps.is_multiple_of(STEPS_BETWEEN_REPORTS) {
            advance(self.progress, "Reading links", self.steps as f64 / self.expected_steps.max(self.steps) as f64)?;
        }
        Ok(())
    }

    pub fn node_count(&self) -> usize {
        self.names.len()
    }

    pub fn name(&self, node: NodeId) -> &str {
        self.names.get(node)
    }

    /// Without the side, which a name has in front while two sides are kept apart.
    pub fn plain_name(&self, node: NodeId) -> &str {
        let name = self.names.get(node);
        name.split_once(':').filter(|_| self.sides.are_kept_apart).map_or(name, |(_, plain)| plain)
    }

    pub fn find(&self, name: &str) -> Option<NodeId> {
        let respelled = || self.composed.get(&name.nfc().collect::<String>()).copied();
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
            self.composed.insert(name.nfc().collect(), node);
        }
        Ok(node)
    }

    /// The same, for a node that the file puts on a side.
    pub fn node_on(&mut self, side: usize, name: &str) -> Parsed<NodeId> {
        let is_qualified = self.sides.are_kept_apart && !name.is_empty();
        let node = if is_qualified { self.node(&qualified(self.sides.name(side), name)) } else { self.node(name) }?;
        self.sides.mark(node, side);
        if self.side_of.len() == node as usize && node > 0 {
            self.side_of.push(side as u8);
        }
        Ok(node)
    }

    /// `None` unless the sides are settled, and there are two.
    pub fn side_of(&self, node: NodeId) -> Option<usize> {
        self.side_of.get(node as usize).map(|&side| side.into())
    }

    /// Decides whether the network is two-mode. Call it when all links are read.
    pub fn settle_sides(&mut self) -> Parsed<()> {
        let Some(Settled { names: sides, of_node }) = self.sides.settle(&self.names, &self.links, &self.attributes)?
        else {
            return Ok(());
        };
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

    /// The same as [`Builder::node`], for one that the file lists by itself.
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
            self.report.warnings.push(message!["the node ", quoted(self.names.get(node)), " is listed more than once"]);
        }
        let listed = |node: usize| self.declared.is_empty() || self.declared.get(node) == Some(&true);
        let mut unlisted = (0..self.names.len()).filter(|&node| !listed(node));
        if let Some(first) = unlisted.next() {
            let (nodes, first) = (counted(1 + unlisted.count(), "node"), quoted(self.names.get(first as NodeId)));
            self.report.warnings.push(message!["added {nodes} that only links mention, such as {first}"]);
        }
    }

    /// Warns of two names that differ only as a slip of the hand would make them.
    pub fn check_look_alikes(&mut self) -> Parsed<()> {
        let (mut plain_names, mut owners) = (Names::default(), Vec::new());
        for node in 0..self.names.len().min(MAX_COMPARED_NAMES) as NodeId {
            self.step()?;
            let name = self.names.get(node);
            let letters = name.trim().trim_end_matches('.').nfkc().flat_map(char::to_lowercase);
            let plain: String = letters.filter(|letter| !letter.is_whitespace()).collect();
            if let Some(&first) = owners.get(plain_names.intern(&plain) as usize) {
                let (a, b) = (quoted(self.names.get(first)), quoted(name));
                self.report
                    .warnings
                    .push(message!["{a} and {b} were read as two nodes"; "spell them alike if they are one"]);
                break;
            }
            owners.push(node);
        }
        Ok(())
    }

    /// Whether one more default value, which every node gets a copy of, is affordable.
    pub fn keeps_default<T>(defaults: &[T], value: &str) -> bool {
        defaults.len() < MAX_ATTRIBUTES && value.len() <= 256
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
        match self.values.judge(fields)? {
            Some(carried) => self.judged_link(a, b, carried),
            None => self.step(),
        }
    }

    /// Adds a link that [`Values::judge`] has let through.
    pub fn judged_link(&mut self, a: NodeId, b: NodeId, carried: Carried) -> Parsed<()> {
        self.step()?;
        self.sides.check((a, b), &self.names)?;
        self.links.push((a, b), carried)
    }

    pub fn label(&mut self, node: NodeId, label: &str) -> Parsed<()> {
        limits::check_name(label.len())?;
        if !label.is_empty() && label != self.names.get(node) {
            set(&mut self.labels, node, label);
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
        let Some((title, values)) = self.attributes.full(attribute, self.names.len()) else { return };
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
        self.composed = accented.map(|node| (self.names.get(node).nfc().collect(), node)).collect();
    }

    pub fn finish(self) -> Parsed<(Network, Report)> {
        let Self { mut report, names, mut links, mut labels, mut attributes, mut terms, .. } = self;
        self.values.check_columns()?;
        self.values.account(&mut report);
        report.warnings.extend(self.values.warnings(&report));
        if links.without_loops().next().is_none() {
            return Err(Fault::new(match (report.filtered, links.rows.len()) {
                (0, 0) => "the file holds no links".into(),
                (0, _) => "the file holds no links other than self-loops".into(),
                (rows, _) => {
                    message![flag_named("where"), " leaves out all of its ", counted(rows, "row"); "loosen the test"]
                }
            }));
        }
        advance(self.progress, "Sorting links", 1.0)?;
        if let Some((column, stamps)) = self.values.time.as_ref().zip(links.stamps.take()) {
            (links.times, terms.clock) = column.settle(&stamps)?;
            report.reading.push(format!("times from {}", quoted(&column.name)));
        }
        let graph = links.into_graph(names.len(), &mut report).with_sides(self.side_of);
        (report.nodes, report.links) = (graph.node_count(), graph.arc_count());
        (report.keeps_directions, report.weight) =
            (graph.is_directed(), graph.is_weighted().then(|| terms.weight.clone()));
        report.sides =
            graph.is_two_mode().then(|| [0, 1].map(|side| (terms.sides[side].clone(), graph.side_sizes()[side])));
        report.sides_are_guessed = self.sides.asked.is_none();
        if self.is_own_export {
            // They were computed from the links, and would give hidden ones away.
            let radius = if attributes.has(SECOND_RADIUS) { SECOND_RADIUS } else { RADIUS };
            POSITION.iter().chain(&[REGION, radius]).for_each(|result| _ = attributes.take(result));
        }
        let attributes = attributes.finish(names.len(), &mut report)?;
        if !labels.is_empty() {
            let missing = names.len() - labels.len();
            limits::reserve(&mut labels, missing)?;
            labels.resize(names.len(), String::new());
        }
        Ok((Network { labels, attributes, terms, ..Network::new(graph, names) }, report))
    }
}
