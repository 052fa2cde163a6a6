//! What reading found, merged and dropped.

use hashbrown::HashMap;
use hyperlens_graph::{Message, Network, counted, flag_named, flag_set, grouped, message, qualified, quoted};

use crate::options::Format;
use crate::question::Question;
use crate::text::cells::loosely_spelled;

/// A note names this many kinds of link or node.
const SHOWN_KINDS: usize = 8;

/// What a column of a table is read as.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Role {
    FirstEnd,
    SecondEnd,
    Label,
    Weight,
    Time,
    Kind,
    References,
    Tested,
    MarksNonLinks,
    /// It heads the rows of a matrix.
    RowNames,
    /// It is a node of a matrix, with an entry for each row.
    Entries,
    /// It is one link of an array in two rows.
    Link,
    Unused,
}

impl Role {
    pub fn description(self) -> &'static str {
        match self {
            Self::FirstEnd => "one end",
            Self::SecondEnd => "other end",
            Self::Label => "label",
            Self::Weight => "weight",
            Self::Time => "time",
            Self::Kind => "kind",
            Self::References => "references",
            Self::Tested => "tested",
            Self::MarksNonLinks => "link or not",
            Self::RowNames => "row names",
            Self::Entries => "a node",
            Self::Link => "one link",
            Self::Unused => "not used",
        }
    }
}

/// One column of a table, as it was read.
#[derive(Debug, Clone, PartialEq)]
pub struct ColumnRole {
    /// Empty if the column has no header.
    pub title: String,
    pub role: Role,
    /// What its cells are, such as "names" or "dates".
    pub holds: &'static str,
}

impl ColumnRole {
    pub(crate) fn ends_among(columns: &[Self]) -> Option<[usize; 2]> {
        let place = |role: Role| columns.iter().position(|column| column.role == role);
        Some([place(Role::FirstEnd)?, place(Role::SecondEnd)?])
    }
}

/// What one import read, merged, dropped and guessed.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Report {
    pub format: Format,
    /// What to call a network that came from memory, and therefore has no file format.
    pub kind: Option<String>,
    /// What each of a table's first columns was read as.
    pub columns: Vec<ColumnRole>,
    /// The names at the ends of the first few links, in the order of the file.
    pub first_links: Vec<[String; 2]>,
    pub nodes: usize,
    pub links: usize,
    /// Links of a node to itself, dropped.
    pub loops: usize,
    /// Links given more than once, merged.
    pub repeats: usize,
    /// Titles, totals and rows that lack an end.
    pub skipped_rows: usize,
    /// Links that a hyperlens export marks as predicted, dropped.
    pub predicted_links: usize,
    /// Rows that `--where` left out.
    pub filtered: usize,
    /// How many of the `filtered` rows had no value to test.
    pub untested: usize,
    /// Links that got the weight 1 because they had none.
    pub unweighted: usize,
    /// The name and the size of each side of a two-mode network.
    pub sides: Option<[(String, usize); 2]>,
    /// The sides were detected, and not asked for with `--two-mode`.
    pub sides_are_guessed: bool,
    /// An example of a name that both sides have.
    pub shared_name: Option<String>,
    /// The end columns have no name in common, though nothing says that they are sides.
    pub might_be_two_mode: bool,
    pub keeps_directions: bool,
    /// The column that the weights were taken from.
    pub weight: Option<String>,
    pub is_dated: bool,
    /// A column whose header suggests that it holds times.
    pub likely_time: Option<String>,
    /// A column, or a value of the links, that seems to hold their kinds.
    pub likely_kind: Option<String>,
    /// Each kind of link that was read, and each kind of node, with how many there are. The most common comes first.
    pub link_kinds: Vec<(String, usize)>,
    pub node_kinds: Vec<(String, usize)>,
    /// The file says that its links have a direction.
    pub directed: bool,
    /// The links carry weights or other values.
    pub link_values: bool,
    /// Details of how the file was read, such as its separator and columns.
    pub reading: Vec<String>,
    /// The names of a workbook's sheets.
    pub sheets: Vec<String>,
    /// What the user should know about the content.
    pub warnings: Vec<Message>,
    /// The guesses that may be wrong, or that changed the data.
    pub questions: Vec<Question>,
}

impl Report {
    /// One line that says what was read, merged and dropped.
    pub fn summary(&self) -> Message {
        let links = counted(self.links, if self.keeps_directions { "directed link" } else { "link" });
        let kind = self.kind.as_deref().unwrap_or(self.format.description());
        let mut line = format!("Read {} and {links} ({kind}", counted(self.nodes, "node"));
        self.reading.iter().for_each(|detail| line += &format!(", {detail}"));
        self.weight.iter().for_each(|column| line += &format!(", weights from {}", quoted(column)));
        line += ")";
        self.first_links.iter().take(1).for_each(|link| line += &format!(", first {}", self.worded_link(link)));
        if self.repeats > 0 {
            line += &format!("; merged {}", counted(self.repeats, "repeated link"));
        }
        let dropped = [
            (self.loops > 0, counted(self.loops, "self-loop").into()),
            (self.skipped_rows > 0, message![counted(self.skipped_rows, "row"), " without a link"]),
            (self.predicted_links > 0, counted(self.predicted_links, "predicted link").into()),
            (self.filtered > 0, message![counted(self.filtered, "row"), " by ", flag_named("where")]),
            (self.drops_directions(), "directions".into()),
            (self.drops_values(), "weights and other link values".into()),
        ];
        let dropped = dropped.into_iter().filter_map(|(applies, what)| applies.then_some(what));
        let dropped = dropped.reduce(|some, next| message![some, ", ", next]).map(|all| message!["; dropped ", all]);
        message![line, dropped.unwrap_or_default(), "."]
    }

    /// A link for people to read: `"fir" – "oak"`, with an arrow if it has a direction.
    pub fn worded_link(&self, [source, target]: &[String; 2]) -> String {
        format!("{} {} {}", quoted(source), if self.keeps_directions { "→" } else { "–" }, quoted(target))
    }

    /// The columns of a list that held the ends of the links, counted from 0.
    pub fn end_columns(&self) -> Option<[usize; 2]> {
        ColumnRole::ends_among(&self.columns)
    }

    pub fn drops_directions(&self) -> bool {
        self.directed && !self.keeps_directions && self.sides.is_none()
    }

    pub fn drops_values(&self) -> bool {
        let has = |role: Role| self.columns.iter().any(|column| column.role == role);
        let are_references = has(Role::References) && !has(Role::Unused);
        self.link_values && !are_references && self.weight.is_none() && !self.is_dated && self.link_kinds.is_empty()
    }

    pub fn unused_kind(&self) -> Option<&str> {
        self.likely_kind.as_deref().filter(|_| self.link_kinds.is_empty())
    }

    /// Counts the links and the nodes of each kind, and warns of two kinds that are spelled nearly alike.
    pub(crate) fn count_kinds(&mut self, network: &Network) {
        if let Some(kinds) = &network.kinds {
            self.link_kinds = kinds.names.iter().map(|name| (name.clone(), 0)).collect();
            kinds.links(network.graph()).for_each(|link| self.link_kinds[usize::from(link.kind)].1 += 1);
        }
        if let Some(kinds) = network.node_kinds() {
            self.node_kinds = kinds.names.iter().map(|name| (name.clone(), 0)).collect();
            network.graph().nodes().filter_map(|node| kinds.of(node)).for_each(|kind| self.node_kinds[kind].1 += 1);
        }
        for kinds in [&self.link_kinds, &self.node_kinds] {
            let mut met = HashMap::new();
            let alike = kinds.iter().find_map(|(name, _)| Some([met.insert(loosely_spelled(name), name)?, name]));
            self.warnings.extend(
                alike
                    .map(|names| names.map(|name| quoted(name)))
                    .map(|[a, b]| message!["{a} and {b} were read as two kinds"; "spell them alike if they are one"]),
            );
        }
    }

    pub fn unused_time(&self) -> Option<&str> {
        self.likely_time.as_deref().filter(|_| !self.is_dated)
    }

    /// Notes on the sides and the kinds that were read.
    pub fn meanings(&self) -> Vec<Message> {
        let mut notes = Vec::new();
        if let Some(sides) = &self.sides {
            let [first, second] = sides.each_ref().map(|(side, size)| counted(*size, "node") + " in " + &quoted(side));
            let scope = "so only pairs across the two are predicted";
            let note = message!["The network is two-mode, with {first} and {second}, {scope}."];
            let undo = message!["To read one kind of node, pass ", flag_named("one-mode"), "."];
            notes.push(if self.sides_are_guessed { note.with_remedy(undo) } else { note });
            if let Some(name) = &self.shared_name {
                let [first, second] = sides.each_ref().map(|(side, _)| quoted(&qualified(side, name)));
                notes.push(message!["A name on both sides is two nodes, such as {first} and {second}."]);
            }
        }
        for (what, kinds) in [("links", &self.link_kinds), ("nodes", &self.node_kinds)] {
            let shown =
                kinds.iter().take(SHOWN_KINDS).map(|(name, count)| format!("{} ({})", quoted(name), grouped(*count)));
            let (listed, more) =
                (Vec::from_iter(shown).join(", "), if kinds.len() > SHOWN_KINDS { " and more" } else { "" });
            notes.extend(
                (!kinds.is_empty())
                    .then(|| message!["The {what} are of ", counted(kinds.len(), "kind"), ": {listed}{more}."]),
            );
        }
        notes
    }

    /// Notes on what the links were taken to mean or could mean, each with the flag that changes it.
    pub fn notes(&self) -> Vec<Message> {
        let mut notes = self.meanings();
        if let Some(column) = self.unused_kind() {
            notes.push(message!["The links seem to be of several kinds, which were merged.";
                "To tell them apart, pass ", flag_set("types", column), "."]);
        }
        if let Some(column) = self.unused_time() {
            notes.push(message!["To learn how links really arrive, pass ", flag_set("time", column), "."]);
        }
        if self.might_be_two_mode {
            notes.push(message!["No name is in both end columns.";
                "If they hold two kinds of node, pass ", flag_named("two-mode"), "."]);
        }
        if self.drops_directions() {
            notes.push(message!["The file gives its links a direction.";
                "To predict that too, pass ", flag_named("directed"), "."]);
        }
        if self.drops_values() && self.filtered == 0 {
            notes.push(message!["The links carry values.";
                "To use one, pass ", flag_named("weight"), " or ", flag_named("where"), "."]);
        }
        notes
    }

    pub(crate) fn warn(&mut self, warning: Message) {
        self.warnings.push(warning);
    }

    /// Warns unless `count` is 0. `warning` gets the count with its noun, such as "2 links".
    pub(crate) fn warn_of(&mut self, count: usize, noun: &str, warning: impl FnOnce(String) -> Message) {
        self.warnings.extend((count > 0).then(|| warning(counted(count, noun))));
    }

    /// Warns if the file holds more than one graph.
    pub(crate) fn note_graph_count(&mut self, graphs: usize) {
        self.warnings.extend((graphs > 1).then(|| message!["only the first of {graphs} graphs was read"]));
    }

    /// Takes over the warnings and the questions of `other`.
    pub(crate) fn add_cautions(&mut self, other: Self) {
        self.warnings.extend(other.warnings);
        other.questions.into_iter().for_each(|question| self.ask(question));
    }

    /// Adds a question, if there is one and it is new.
    pub(crate) fn ask(&mut self, question: impl Into<Option<Question>>) {
        let question = question.into().filter(|question| !self.questions.contains(question));
        self.questions.extend(question);
    }

    /// Whether the file was read by a guess that the user should check.
    pub fn in_doubt(&self) -> bool {
        !self.questions.is_empty()
    }

    /// The questions, each with its flags, and then the warnings.
    pub fn cautions(&self) -> impl Iterator<Item = Message> {
        self.questions.iter().map(Question::warning).chain(self.warnings.iter().cloned())
    }
}
