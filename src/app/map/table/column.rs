//! What each column of the table shows.

use std::borrow::Cow;

use hyperlens_engine::predict::Prediction;
use hyperlens_graph::{Network, NodeId};
use hyperlens_scene::text::{chance_in_words, long_label, rounded, shortened};
use hyperlens_study::{Mark, Remark, Status};

use crate::app::map::rankings::Listing;
use crate::app::map::{Document, Tab};

const SOURCE_HELP: &str =
    "One end of the link. Click a row for its reasons, and double-click a name to select that node.";
const CONFIRMED_HELP: &str =
    "A tick marks a link that the other source has. One without may still be real, unless it has a cross.";
const DOUBT_HELP: &str = "How much the link surprises the model. Each 2.3 more is ten times less likely.";
const DISTANCE_HELP: &str = "The distance on the map. Below the radius R, a link is likelier than not.";

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Default)]
pub(super) enum Column {
    #[default]
    Rank,
    Star,
    Source,
    Target,
    /// The end that is not the selected node.
    Partner,
    Kind,
    Confirmed,
    /// What a test has found, or else that the data has the link by now.
    Result,
    Score,
    Doubt,
    Probability,
    Note,
    Distance,
    Shared,
    Agreement,
}

/// What the ends of a link are called, where they differ.
fn end_titles(network: &Network) -> Option<[&str; 2]> {
    network.side_names().or(network.graph().is_directed().then_some(["From", "To"]))
}

impl Column {
    /// The columns that `listing` has, in their order. It must have a row.
    pub fn all_of(listing: &Listing, document: &Document) -> Vec<Self> {
        let (rows, graph) = (&listing.ranking.predictions, listing.study.network().graph());
        let mut columns = vec![Self::Rank, Self::Star];
        columns.extend(if listing.node.is_some() { &[Self::Partner][..] } else { &[Self::Source, Self::Target] });
        let has_all_kinds = listing.study.kind().is_none();
        columns.extend((has_all_kinds && listing.study.network().kind_names().len() > 1).then_some(Self::Kind));
        columns.extend(listing.study.confirmed().filter(|_| document.tab != Tab::Doubted).map(|_| Self::Confirmed));
        columns.extend(match document.tab {
            Tab::Doubted => Some(Self::Doubt),
            _ if document.is_stand_in(listing) => None,
            _ if rows.iter().take(50).any(|row| row.probability.is_some()) => Some(Self::Probability),
            _ => Some(Self::Score),
        });
        if document.tab == Tab::Shortlist {
            let has_result = (0..rows.len()).any(|rank| Row { rank, listing, document }.result().is_some());
            columns.extend(has_result.then_some(Self::Result).into_iter().chain([Self::Note]));
        }
        // The distances of one kind are not those of the map on show.
        columns.extend(rows[0].distance.filter(|_| has_all_kinds).map(|_| Self::Distance));
        // Nodes on different sides never share a neighbour.
        columns.extend((!graph.is_two_mode()).then_some(Self::Shared));
        columns.extend(rows[0].agreement.map(|_| Self::Agreement));
        columns
    }

    /// The heading, its explanation, and the width. A width of 0 marks a column of text, which shares the free space.
    pub fn describe(self) -> (&'static str, &'static str, f32) {
        match self {
            Self::Rank => ("#", "The place in the list.", 24.0),
            Self::Star => ("Mark", "Put the pair on the shortlist.", 16.0),
            Self::Source => ("Node", SOURCE_HELP, 0.0),
            Self::Target | Self::Partner => ("Partner", "The other end of the link.", 0.0),
            Self::Kind => ("Kind", "The kind of the link, or for a predicted one its likeliest.", 0.0),
            Self::Confirmed => ("Real", CONFIRMED_HELP, 30.0),
            Self::Result => ("Result", "What a test has found. The chance is then the one from before it.", 66.0),
            Self::Score => ("Score", "Higher is likelier, on the method's own scale.", 52.0),
            Self::Doubt => ("Doubt", DOUBT_HELP, 46.0),
            Self::Probability => ("Chance", "The probability of this link. The card above says what it assumes.", 52.0),
            Self::Note => ("Note", "Click a row to write one.", 0.0),
            Self::Distance => ("Distance", DISTANCE_HELP, 52.0),
            Self::Shared => ("Shared", "How many neighbours the two have in common.", 48.0),
            Self::Agreement => ("Agree", "How many of several independent maps also put the two close.", 44.0),
        }
    }

    pub fn is_text(self) -> bool {
        self.describe().2 == 0.0
    }

    /// Whether the column is left out when the names need its room, unless the user has asked for it.
    pub fn is_optional(self) -> bool {
        matches!(self, Self::Note | Self::Distance | Self::Shared | Self::Agreement)
    }

    pub fn title(self, listing: &Listing) -> Cow<'_, str> {
        let network = listing.study.network();
        match (self, end_titles(network)) {
            (Self::Source, Some([name, _])) | (Self::Target, Some([_, name])) => shortened(name, 24),
            (Self::Partner, Some(sides)) if network.graph().is_two_mode() => {
                shortened(sides[1 - listing.node.map_or(0, |node| network.graph().side(node))], 24)
            }
            _ => self.describe().0.into(),
        }
    }
}

/// One row of a listing.
#[derive(Clone, Copy)]
pub(super) struct Row<'a> {
    pub rank: usize,
    pub listing: &'a Listing,
    pub document: &'a Document,
}

impl<'a> Row<'a> {
    pub fn prediction(self) -> &'a Prediction {
        &self.listing.ranking.predictions[self.rank]
    }

    pub fn link(self) -> (NodeId, NodeId) {
        (self.prediction().source, self.prediction().target)
    }

    pub fn remark(self) -> Option<&'a Remark> {
        self.document.annotations.shortlist.get(self.listing.study.network(), self.link())
    }

    pub fn mark(self) -> Option<Mark> {
        self.remark()?.mark
    }

    /// What has become of the pair, and whether that makes it a link.
    pub fn result(self) -> Option<(&'static str, bool)> {
        let study = &self.listing.study;
        let test = self.remark().and_then(|remark| remark.test_of(study.network().asked_kind()));
        let status = || Status::of(study, self.link()).map(|status| (status.name(), true));
        test.map(|test| (test.result(), test.is_found)).or_else(status)
    }

    pub fn node(self, column: Column) -> Option<NodeId> {
        let (source, target) = self.link();
        match column {
            Column::Source => Some(source),
            Column::Target => Some(target),
            Column::Partner => Some(if self.listing.node == Some(source) { target } else { source }),
            _ => None,
        }
    }

    pub fn number(self, column: Column) -> Option<f64> {
        let row = self.prediction();
        match column {
            Column::Rank => Some(self.rank as f64 + 1.0),
            Column::Star => Some(self.mark().map_or(0.0, |mark| if mark == Mark::Starred { 1.0 } else { -1.0 })),
            Column::Source | Column::Target | Column::Partner | Column::Kind | Column::Note => None,
            Column::Confirmed => self.listing.study.opened.confirmations.as_ref()?.verdict(self.link()).map(f64::from),
            Column::Result => self.result().map(|(_, is_link)| is_link.into()),
            Column::Score | Column::Doubt => Some(row.score),
            Column::Probability => row.probability,
            Column::Distance => row.distance,
            Column::Shared => Some(row.common_neighbours.into()),
            Column::Agreement => row.agreement,
        }
    }

    pub fn text(self, column: Column) -> Cow<'a, str> {
        let network = self.listing.study.network();
        match (column, self.node(column), self.number(column)) {
            (Column::Partner, Some(node), _) if network.graph().is_directed() => {
                format!("{} {}", if node == self.link().1 { "→" } else { "←" }, long_label(network, node)).into()
            }
            (_, Some(node), _) => long_label(network, node),
            (Column::Kind, ..) => match self.prediction().kind {
                Some(kind) => shortened(network.kind_name(kind), 40),
                None => network.kinds_in_words(self.link()).unwrap_or_default().into(),
            },
            (Column::Note, ..) => self.remark().map_or("".into(), |remark| shortened(&remark.note, 200)),
            (Column::Star, ..) => self.mark().map_or("", Mark::name).into(),
            (_, _, None) => "".into(),
            (Column::Result, ..) => self.result().map_or("", |(words, _)| words).into(),
            (Column::Probability, _, Some(chance)) => chance_in_words(chance).into(),
            (Column::Agreement, _, Some(share)) => format!("{:.0}%", 100.0 * share).into(),
            (Column::Distance | Column::Doubt, _, Some(number)) => format!("{number:.1}").into(),
            (_, _, Some(number)) => rounded(number).into(),
        }
    }
}
