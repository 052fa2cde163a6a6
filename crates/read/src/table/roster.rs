//! The nodes that a file of facts speaks of. A name without a link becomes a node, on the side of the file's others.

use hyperlens_graph::{NodeId, flag_named, grouped, message, qualified};

use crate::build::builder::Builder;
use crate::fault::Parsed;
use crate::question::{Answer, Question};
use crate::text::cells::whole_number;

/// Where the sides share names, a file's names must fit one side this many times better than the other.
const CLEAR_FIT: f64 = 1.2;

pub(super) struct Roster {
    /// The side of the file's names, if they are all on one.
    pub side: Option<usize>,
    linked_only: bool,
    nodes_before: usize,
    sideless: usize,
}

/// The node called `name`. Where the sides share names, a bare name is looked for on `side`.
pub(super) fn find(builder: &Builder, side: Option<usize>, name: &str) -> Option<NodeId> {
    let side = side.filter(|_| builder.terms.names_are_qualified);
    let called =
        |name: &str| builder.find(name).or_else(|| builder.find(&qualified(&builder.terms.sides[side?], name)));
    called(name).or_else(|| called(&whole_number(name)?))
}

/// For each side, how many of its nodes a file names.
#[derive(Default)]
pub(super) struct SideTally {
    names: usize,
    found: [usize; 2],
}

impl SideTally {
    pub fn add(&mut self, builder: &Builder, name: &str) {
        self.names += 1;
        for (side, found) in self.found.iter_mut().enumerate() {
            *found += usize::from(find(builder, Some(side), name).and_then(|node| builder.side_of(node)) == Some(side));
        }
    }

    /// The side that the names are on. `None` if they are on both, on neither, or the network has no sides.
    pub fn side(&self, builder: &Builder) -> Option<usize> {
        let fit = |side: usize| {
            let all = (self.names + builder.nodes_on(Some(side))).saturating_sub(self.found[side]);
            self.found[side] as f64 / all.max(1) as f64
        };
        let is_clear = |&side: &usize| match builder.terms.names_are_qualified {
            true => fit(side) > CLEAR_FIT * fit(1 - side),
            false => self.found[side] > 0 && self.found[1 - side] == 0,
        };
        (0..2).find(is_clear)
    }
}

impl Roster {
    pub fn new(builder: &Builder, side: Option<usize>, linked_only: bool) -> Self {
        Self { side, linked_only, nodes_before: builder.node_count(), sideless: 0 }
    }

    /// The node called `name`, which is added if it is new and wanted. `stated_side` is what its own row says.
    pub fn node(&mut self, builder: &mut Builder, stated_side: Option<usize>, name: &str) -> Parsed<Option<NodeId>> {
        let side = stated_side.or(self.side);
        match (find(builder, side, name), side) {
            (Some(node), _) => Ok(Some(node)),
            _ if self.linked_only => Ok(None),
            _ if builder.side_of(0).is_none() => builder.node(name).map(Some),
            (None, Some(side)) => builder.node_on(side, name).map(Some),
            (None, None) => {
                self.sideless += 1;
                Ok(None)
            }
        }
    }

    /// Tells what was added and left out. `file` is what to call the file, and `remedy` how it could give the sides.
    pub fn report(self, builder: &mut Builder, file: &str, remedy: &str) {
        let added = builder.node_count() - self.nodes_before;
        builder.report.warn_of(self.sideless, "node", |nodes| message!["left out {nodes} without links"; remedy]);
        builder.report.warn_of(added, "node", |nodes| message!["{file} added {nodes} without links"]);
    }
}

/// Offers to leave out the nodes that files of facts have added, if they outnumber the network's `own`.
pub(crate) fn ask_if_swamped(builder: &mut Builder, own: usize) {
    let counts = [builder.node_count() - own, own];
    let [added, own] = counts.map(grouped);
    let text = message![
        "the {added} nodes without links outnumber the {own} of the network, so they are drawn and \
                         listed only where they are asked about"
    ];
    let answers = [Answer::new("keep them", []), Answer::new("leave them out", [flag_named("linked-only")])];
    builder.report.ask((counts[0] > counts[1]).then(|| Question::settled(text, answers)));
}
