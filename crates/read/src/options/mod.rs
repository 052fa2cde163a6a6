//! The choices that settle how a file is read.

mod format;
pub(crate) mod in_memory;

use std::ffi::OsStr;
use std::path::PathBuf;
use std::sync::Arc;

use hyperlens_graph::flag::{Flag, Placing, Shape};
use hyperlens_graph::{Network, Point};

pub use format::Format;
pub use in_memory::{InMemoryFile, InMemoryFiles};

/// The value of `--split` that keeps cells whole.
pub(crate) const NO_SPLIT: &str = "none";

/// The release of a network that a project holds.
#[derive(Debug, Clone, PartialEq)]
pub struct PreviousRelease {
    /// What its file was called.
    pub name: String,
    pub network: Arc<Network>,
    /// Where its map has each node, if the new map is to start from there.
    pub points: Option<Vec<Point>>,
}

/// How to read a file. Start from `ReadOptions::default()`, which works everything out from the content.
#[derive(Debug, Clone, Default, PartialEq)]
#[non_exhaustive]
pub struct ReadOptions {
    /// The format of the file.
    pub format: Option<Format>,
    /// The text encoding, by a label such as `windows-1252` or `shift_jis`.
    pub encoding: Option<String>,
    /// The ASCII character between a table's cells. A space stands for any run of spaces and tabs.
    pub separator: Option<char>,
    /// Whether a table's first row names its columns.
    pub header: Option<bool>,
    /// The two columns that hold the ends of each link: names, or numbers from 1.
    pub columns: Option<[String; 2]>,
    /// Whether a table's lines that start with `#`, `%` or `//` are comments.
    pub comments: Option<bool>,
    /// How many lines to ignore at the top of a table.
    pub skip: usize,
    /// The sheet of a workbook: its name, or its number from 1.
    pub sheet: Option<String>,
    /// The file in a zip archive.
    pub member: Option<String>,
    /// The text between several names in one cell of a table, or `none`.
    pub split: Option<String>,
    /// Whether a table's rows that say "no link", by a label or a zero, and a matrix's sums are read as links too.
    pub all_rows: bool,
    /// Names in a table that stand for no node.
    pub ignored: Vec<String>,
    /// A table of labels and attributes, with one row for each node.
    pub nodes: Option<PathBuf>,
    /// More such tables, which are read after `nodes`. Their columns add up.
    pub node_tables: Vec<PathBuf>,
    /// Files that say how alike nodes are: labelled matrices, or rows of two names and a number.
    pub similarities: Vec<PathBuf>,
    /// Whether a name in a node table or a similarity that has no link is left out, instead of becoming a node.
    pub linked_only: bool,
    /// Nodes to add, each as [`NewNode`](crate::NewNode) spells it.
    #[doc(hidden)]
    pub added_nodes: Vec<String>,
    /// A file of hyperbolic coordinates, which become the map.
    pub coordinates: Option<PathBuf>,
    /// Whether the two ends of a link are different kinds of node.
    pub two_mode: Option<bool>,
    /// Whether each link leads from its first end to its second.
    pub directed: bool,
    /// The column, or the attribute of the links, that holds their strength.
    pub weight: Option<String>,
    /// The column, or the attribute of the links, that holds their kind. A pair may have links of several kinds.
    pub types: Option<String>,
    /// The attribute that holds the kind of each node, `prefix` for names such as `Gene::TP53`, or `none`.
    pub node_types: Option<String>,
    /// The column, or the attribute of the links, that says where each is reported, or `none`.
    pub references: Option<String>,
    /// Only links that pass all of these are read. Each is like `score>=700`, with `<`, `<=`, `>`, `>=`, `=` or `!=`.
    pub conditions: Vec<String>,
    /// The column, or the attribute of the links, that says when each was seen: a number, a Unix time or a date.
    pub time: Option<String>,
    /// Whether a date such as 3/4/2020 has the day first. It is needed only if no date tells.
    pub day_first: Option<bool>,
    /// Whether a date such as 20-03-15 has the year first.
    pub year_first: bool,
    /// Whether 1,200 among the links' values is 1.2, and not twelve hundred. It is needed only if no other value tells.
    pub decimal_comma: Option<bool>,
    /// Earlier releases of the network, oldest first, which are read in the same way. They stand in for `time`.
    pub earlier: Vec<PathBuf>,
    /// Let all nodes move from the imported `coordinates`.
    #[doc(hidden)]
    pub relax: bool,
    /// A file of links that are known from elsewhere.
    #[doc(hidden)]
    pub confirm: Option<PathBuf>,
    /// The release that the file replaces, whose facts and history it takes over.
    #[doc(hidden)]
    pub previous: Option<PreviousRelease>,
    /// Networks and tables in memory.
    #[doc(hidden)]
    pub in_memory: InMemoryFiles,
}

/// Lists the flags under their headings. Each has its field, name, placeholder (empty for a switch) and help, and then
/// any calls on its [`Flag`]. A field without a flag does not compile.
macro_rules! flag_table {
    ($options:expr, $($heading:literal {
        $($field:ident $name:literal $placeholder:literal $help:literal $(.$method:ident $arguments:tt)*;)*
    })*) => {{
        let ReadOptions { $($($field,)*)* nodes: _, previous: _, in_memory: _ } = $options;
        vec![$($(Flag::new($name, $placeholder, $field, $help)$(.$method $arguments)*.under($heading),)*)*]
    }};
}

#[doc(hidden)]
impl ReadOptions {
    pub fn flags(&mut self) -> Vec<Flag<'_>> {
        flag_table! { self,
            "Reading the file" {
                format "format" "FORMAT" "The file's format [default: from its content and extension]";
                columns "columns" "A,B" "The two columns that hold the ends of each link: names, or numbers from 1";
                header "header" "" "The first row names the columns";
                separator "separator" "CHAR"
                    "What stands between cells: one character, or tab, space, comma or semicolon".also(&["delimiter"]);
                skip "skip" "LINES" "Ignore this many lines at the top of a table".within(0..=u32::MAX.into());
                comments "comments" "" "Lines of a table that start with #, % or // are comments";
                encoding "encoding" "NAME" "The text encoding, such as windows-1252 or shift_jis [default: detected]";
                sheet "sheet" "NAME" "The sheet of a workbook: its name, or its number from 1";
                member "member" "NAME" "The file in a zip archive [default: the one that looks most like links]";
                split "split" "TEXT" "What stands between several names in one cell, such as ';', or none";
                all_rows "all-rows" "" "Read as links even the rows that say they are none, and the sums of a matrix";
                ignored "ignore" "NAME" "A name in a table that stands for no node, such as UNKNOWN. May be repeated"
                    .placed(Placing::Repeated);
                coordinates "coords" "FILE" "Keep this map, and place any new nodes on it: a project, our own table, \
                    or Mercator's, HyperLink's, HyperMap's or BFKL's";
                relax "relax" "" "Let all nodes move from --coords to fit the links, and keep the map's bearing";
                confirm "confirm" "FILE" "Mark the predictions that are links in this other source or later release";
            }
            "What is known about the nodes" {
                node_tables "nodes" "FILE"
                    "A table with a row for each node: labels, numbers, categories, tags or text. May be repeated"
                    .placed(Placing::Repeated);
                similarities "similarity" "FILE"
                    "How alike nodes are: a labelled matrix, or rows of two names and a number. May be repeated"
                    .placed(Placing::Repeated);
                linked_only "linked-only" "" "Leave out the names in those files that have no link";
                added_nodes "add-node" "NODE"
                    "Add a node without moving the map, as NAME,FACT=VALUE,...,PARTNER,... May be repeated"
                    .placed(Placing::Repeated);
            }
            "What the links mean" {
                two_mode "two-mode" "" "The two ends of a link are different kinds of node, as drugs and targets are"
                    .undone_by("one-mode", "All nodes are of one kind, whatever the file suggests");
                directed "directed" "" "Links lead from their first end to their second";
                weight "weight" "COLUMN" "The strength of each link: a column's name or number, or a link attribute";
                types "types" "COLUMN"
                    "The kind of each link, such as treats or binds: a column's name or number, or a link attribute";
                node_types "node-types" "ATTRIBUTE"
                    "The kind of each node: an attribute, prefix for names such as Gene::TP53, or none \
                    [default: found if the links have kinds]";
                references "references" "COLUMN"
                    "Where each link is reported, to cite as evidence, or none [default: a column such as pmid or doi]";
                conditions "where" "TEST"
                    "Read only the links that pass, as in 'score>=700'; also <, <=, >, = and !=. May be repeated"
                    .placed(Placing::Repeated);
                time "time" "COLUMN"
                    "When each link was seen, so that blend learns how links arrive: years, numbers or dates";
                day_first "day-first" "" "A date such as 3/4/2020 is in April"
                    .undone_by("month-first", "A date such as 3/4/2020 is in March");
                year_first "year-first" "" "A date such as 20-03-15 is in 2020".excluding("day-first");
                decimal_comma "decimal-comma" "" "A link's value such as 1,200 is 1.2, and not twelve hundred";
                earlier "earlier" "FILE"
                    "An earlier release of the network, in place of --time. May be repeated, oldest first"
                    .placed(Placing::Repeated).excluding("time");
            }
        }
    }

    /// Does what one flag of a command would: `name` may be a switch's opposite, and a repeated flag adds its value.
    pub(crate) fn set(&mut self, name: &str, value: Option<&str>) {
        let Some(mut flag) = self.flags().into_iter().find(|flag| flag.name == name || flag.opposite()[0] == name)
        else {
            unreachable!("there is no flag --{name}")
        };
        let mut words = if flag.placing == Placing::Repeated { flag.field.words() } else { Vec::new() };
        match (value, flag.field.shape()) {
            (None, _) => words.push((flag.name == name).to_string()),
            (Some(list), Shape::List(_)) if flag.placing != Placing::Repeated => {
                words.extend(list.split(',').map(String::from));
            }
            (Some(value), _) if words.iter().any(|word| word == value) => {}
            (Some(value), _) => words.push(value.into()),
        }
        let outcome = flag.set(&words.iter().map(OsStr::new).collect::<Vec<_>>());
        debug_assert_eq!(outcome, Ok(()), "--{name}");
    }

    pub fn all_node_tables(&self) -> impl Iterator<Item = &PathBuf> {
        self.nodes.iter().chain(&self.node_tables)
    }

    /// The other files that go with the network.
    pub fn companions(&self) -> impl Iterator<Item = &PathBuf> {
        self.all_node_tables()
            .chain(&self.similarities)
            .chain(&self.coordinates)
            .chain(&self.earlier)
            .chain(&self.confirm)
    }

    /// The options that say how to parse the file, without its companions or its archive member. They apply to other
    /// releases of it too.
    pub(crate) fn without_companions(&self) -> Self {
        let (member, nodes, node_tables, similarities, added_nodes, coordinates, confirm, relax, earlier) =
            Default::default();
        Self {
            member,
            nodes,
            node_tables,
            similarities,
            added_nodes,
            coordinates,
            confirm,
            relax,
            earlier,
            node_types: None,
            previous: None,
            ..self.clone()
        }
    }

    /// The flags that are not at their defaults and would suit another release, each with its words.
    pub fn flags_for_releases(&self) -> Vec<(String, Vec<String>)> {
        let (mut own, mut blank) = (self.without_companions(), Self::default());
        own.node_types.clone_from(&self.node_types);
        let given = own.flags().into_iter().zip(blank.flags()).filter(|(own, blank)| !own.has_value_of(blank));
        given.map(|(flag, _)| (flag.name.into(), flag.field.words())).collect()
    }

    /// These options, with those of `flags` that they leave open. A flag that is unknown or unsound is passed over.
    pub fn completed_by(mut self, flags: &[(String, Vec<String>)]) -> Self {
        for (mut own, blank) in self.flags().into_iter().zip(Self::default().flags()) {
            if let Some((_, words)) = flags.iter().find(|(name, _)| name == own.name && own.has_value_of(&blank)) {
                _ = own.set(&Vec::from_iter(words.iter().map(OsStr::new)));
            }
        }
        self
    }

    /// The options for text that came from `format`. A workbook's sheet has become tab-separated text.
    pub(crate) fn for_format(&self, format: Format) -> Self {
        match format {
            Format::Workbook => Self { separator: Some('\t'), ..self.clone() },
            Format::AdjacencyList => Self { format: Some(format), ..self.clone() },
            _ => self.clone(),
        }
    }
}
