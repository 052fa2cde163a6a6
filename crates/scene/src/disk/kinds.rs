//! How kinds are told apart: links by colour, and nodes by shape.

use std::collections::BTreeSet;

use hyperlens_graph::{Kind, Link, Network, NodeId, counted};

use super::shading::neutral;
use super::{ColourBy, Disk};
use crate::canvas::{Pen, SHAPES};
use crate::colour::Colour;
use crate::legend::Entry;
use crate::text::shortened;

/// This many of the most common kinds of link have a colour of their own, and so has the one that is predicted.
const COLOURED_KINDS: Kind = 12;
const LONGEST_NAME: usize = 24;

/// The shape of each node, by its kind or else by its side.
#[derive(Debug, Default)]
pub(super) struct Shapes {
    /// Empty if all nodes are dots.
    of_node: Vec<u8>,
    names: Vec<String>,
}

impl Shapes {
    pub fn new(network: &Network) -> Self {
        let graph = network.graph();
        let (mut names, of_node): (Vec<String>, Vec<u8>) = match (network.node_kinds(), network.side_names()) {
            (Some(kinds), _) => (kinds.names, kinds.of_node),
            (_, Some(sides)) => {
                (sides.map(String::from).into(), graph.nodes().map(|node| graph.side(node) as u8).collect())
            }
            _ => return Self::default(),
        };
        let needed = of_node.iter().max().map_or(0, |&last| usize::from(last) + 1);
        if needed > names.len().min(SHAPES) {
            names.truncate(SHAPES - 1);
            names.push("other".into());
        }
        Self { of_node: of_node.into_iter().map(|kind| kind.min(SHAPES as u8 - 1)).collect(), names }
    }

    #[inline]
    pub fn of(&self, node: NodeId) -> usize {
        self.of_node.get(node as usize).map_or(0, |&shape| shape.into())
    }

    pub fn legend(&self) -> impl Iterator<Item = Entry> {
        self.names.iter().enumerate().map(|(shape, name)| Entry::Shape(shape, shortened(name, LONGEST_NAME).into()))
    }
}

/// The kinds of each link, whichever way it leads.
#[derive(Debug)]
pub(super) struct KindsOfLinks {
    /// Each link, with its lower end first, once for each of its kinds. Sorted.
    links: Vec<(Link, Kind)>,
    /// Node `n` is the lower end of `links[offsets[n]..offsets[n + 1]]`.
    offsets: Vec<u32>,
    counts: Vec<usize>,
}

impl KindsOfLinks {
    /// `None` unless the network's graph merges several kinds.
    pub fn new(network: &Network) -> Option<Self> {
        let kinds = network.kinds.as_ref().filter(|kinds| kinds.asked.is_none() && kinds.names.len() > 1)?;
        let mut links = Vec::from_iter(kinds.rows().iter().map(|row| (lower_first(row.link), row.kind)));
        links.sort_unstable();
        links.dedup();
        let start_of = |node: usize| links.partition_point(|own| (own.0.0 as usize) < node) as u32;
        let (offsets, mut counts) =
            ((0..=network.graph().node_count()).map(start_of).collect(), vec![0; kinds.names.len()]);
        links.iter().for_each(|own| counts[usize::from(own.1)] += 1);
        Some(Self { links, offsets, counts })
    }

    /// The most common comes first.
    fn of(&self, link: Link) -> impl Iterator<Item = Kind> {
        let link @ (low, _) = lower_first(link);
        let own = &self.links[self.offsets[low as usize] as usize..self.offsets[low as usize + 1] as usize];
        own[own.partition_point(|other| other.0 < link)..]
            .iter()
            .take_while(move |other| other.0 == link)
            .map(|own| own.1)
    }
}

fn lower_first((a, b): Link) -> Link {
    (a.min(b), a.max(b))
}

/// The viewer's choices about the kinds of link.
#[derive(Debug, Clone, PartialEq, Default)]
pub struct KindChoices {
    pub hidden: BTreeSet<Kind>,
    /// The kind that is predicted. A link that has it among others gets its colour.
    pub stressed: Option<Kind>,
}

impl Disk {
    /// `None` if all kinds of the link are hidden. Otherwise the one to draw it as, if links have kinds.
    #[inline]
    pub(super) fn shown_kind(&self, link: Link) -> Option<Option<Kind>> {
        let Some(kinds) = &self.atlas.kinds else { return Some(None) };
        // A rare kind would be lost if a common one covered it.
        let shown = kinds.of(link).filter(|kind| !self.kinds.hidden.contains(kind));
        shown.max_by_key(|&kind| (Some(kind) == self.kinds.stressed, self.has_own_colour(kind), kind)).map(Some)
    }

    /// About the share of the links that are not hidden.
    pub(super) fn shown_share(&self) -> f32 {
        let Some(kinds) = &self.atlas.kinds else { return 1.0 };
        let hidden: usize = self.kinds.hidden.iter().filter_map(|&kind| kinds.counts.get(usize::from(kind))).sum();
        1.0 - hidden as f32 / kinds.links.len() as f32
    }

    fn has_own_colour(&self, kind: Kind) -> bool {
        kind < COLOURED_KINDS || Some(kind) == self.kinds.stressed
    }

    /// The colour of a link of this kind, if that is what colours tell.
    #[inline]
    pub(super) fn kind_colour(&self, kind: Option<Kind>) -> Option<Colour> {
        let kind = kind.filter(|_| self.colour_by == ColourBy::Kind)?;
        Some(if self.has_own_colour(kind) {
            self.theme.category(kind.min(COLOURED_KINDS).into())
        } else {
            neutral(self.theme)
        })
    }

    /// An entry for each kind that has a colour, and one for all others. There are none if the kinds make no
    /// difference.
    pub(super) fn kinds_legend(&self) -> Vec<Entry> {
        let is_told = (self.colour_by == ColourBy::Kind && !self.is_muted) || !self.kinds.hidden.is_empty();
        let names = if is_told && self.atlas.kinds.is_some() { self.atlas.network.kind_names() } else { &[] };
        let (own, others): (Vec<Kind>, Vec<Kind>) =
            (0..names.len() as Kind).partition(|&kind| self.has_own_colour(kind));
        let entry = |kinds: Vec<Kind>| {
            let colour =
                self.kind_colour(Some(*kinds.first()?)).filter(|_| !self.is_muted).unwrap_or(self.theme.muted());
            let title = match kinds[..] {
                [only] => shortened(&names[usize::from(only)], LONGEST_NAME).into(),
                _ => counted(kinds.len(), "other kind"),
            };
            let is_on = kinds.iter().any(|kind| !self.kinds.hidden.contains(kind));
            Some(Entry::Kinds { pen: Pen::solid(2.6, colour), title, kinds, is_on })
        };
        own.into_iter().map(|kind| vec![kind]).chain([others]).filter_map(entry).collect()
    }
}
