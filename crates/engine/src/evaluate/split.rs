//! A network divided into links to learn from and links to find.

use std::sync::Arc;

use hyperlens_graph::random::{mix, pair_uniform};
use hyperlens_graph::{
    ABSENT, Components, Error, Graph, Link, Network, NodeId, NodeSet, Result, moment_nearest, positions_in, require,
};

use crate::model::{MOST_GROWTH, Settings};
use crate::predict::Analysis;

/// With fewer hidden links, or fewer pairs that are no links, the metrics are mostly chance.
const MIN_HIDDEN: usize = 3;

/// Training links, which a predictor may see, and hidden links, which it must find.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Split {
    /// The network that predictors see.
    pub train: Arc<Network>,
    /// In the numbering of `train`, each as [`Graph::arcs`] would give it.
    pub hidden: Vec<Link>,
    /// For each node of `train`, its number in the whole network.
    pub original: Vec<NodeId>,
    /// The share of the links that were kept for training.
    pub q: f64,
    /// If the hidden links are the latest: the share by which the network grew while they came.
    pub growth: Option<f64>,
    /// If the user has given non-links, the hidden links are ranked against these alone. None is seen or hidden.
    #[doc(hidden)]
    pub non_links: Vec<Link>,
    /// If whole nodes are hidden: those nodes, in the numbering of `train`. Only their pairs are ranked.
    #[doc(hidden)]
    pub new: Vec<NodeId>,
}

impl Split {
    /// As in the paper: keeps each link with probability `q`, then the largest component of those kept.
    /// In the network of one kind, the other kinds hold the components together, so all are kept.
    pub fn random(network: &Network, q: f64, seed: u64) -> Result<Self> {
        match network.graph().is_layer() {
            true => Self::random_with_all_components(network, q, seed),
            false => Self::drawn(network, q, seed, |kept| Components::new(kept.graph()).largest()),
        }
    }

    /// Like [`Split::random`], but keeps all components, as a file would. Only nodes without a kept link are left out.
    pub fn random_with_all_components(network: &Network, q: f64, seed: u64) -> Result<Self> {
        Self::drawn(network, q, seed, Network::linked_nodes)
    }

    fn drawn(network: &Network, q: f64, seed: u64, nodes_of: fn(&Network) -> Vec<NodeId>) -> Result<Self> {
        check_kept_share(q)?;
        let (graph, seed) = (network.graph(), mix(seed, 0x5911_7000));
        let (kept, hidden) = graph.divided(|arc| graph.draw_for(seed, arc) < q);
        // The times are dropped, or the blend would learn to forecast instead of to find links hidden at random.
        let kept = network.keeping(kept.undated(), f64::INFINITY);
        Self { q, ..Self::among(&kept, hidden, nodes_of(&kept)) }.checked()
    }

    /// Hides all links of each node with probability 1 - `q`. Where only one of two sides has facts, its nodes are
    /// the ones to be hidden.
    #[doc(hidden)]
    pub fn of_random_nodes(network: &Network, q: f64, seed: u64) -> Result<Self> {
        check_kept_share(q)?;
        let graph = network.graph();
        let has_facts = [0, 1].map(|side| network.facts_of_side(side).next().is_some());
        let may_be_hidden = |node: NodeId| has_facts[graph.side(node)] || has_facts == [false; 2];
        let is_hidden = |&node: &NodeId| may_be_hidden(node) && pair_uniform(mix(seed, 0x5911_7001), node, node) >= q;
        Self::of_nodes(network, &graph.linked_nodes().filter(is_hidden).collect())
    }

    /// Hides all links of `nodes`, and leaves their facts.
    #[doc(hidden)]
    pub fn of_nodes(network: &Network, nodes: &NodeSet) -> Result<Self> {
        let (kept, hidden) = network.graph().divided(|arc| !nodes.touches(arc));
        let split = Self::among(&network.keeping(kept.undated(), f64::INFINITY), hidden, network.linked_nodes());
        let new = split.train.graph().nodes().filter(|&node| nodes.contains(split.original[node as usize])).collect();
        Self { new, ..split }.checked()
    }

    /// This split with only the hidden links that have one of the `new` nodes, which are numbered as in `train`.
    #[doc(hidden)]
    pub fn about_new(mut self, new: &NodeSet) -> Result<Self> {
        [&mut self.hidden, &mut self.non_links].into_iter().for_each(|pairs| pairs.retain(|&pair| new.touches(pair)));
        Self { new: new.nodes().to_vec(), ..self }.checked()
    }

    /// Trains on the network as it stood before it last grew by about the share `growth`, and hides the links that
    /// have since come between the nodes that it had. Fails unless its links have different times.
    pub fn latest(network: &Network, growth: f64) -> Result<Self> {
        Settings { growth, ..Settings::default() }.check()?;
        let (graph, arcs) = (network.graph(), network.graph().arc_count() as f64);
        let cut = moment_nearest(&graph.moments(), arcs / (1.0 + growth))
            .ok_or_else(|| Error::Invalid("no link of the network is later than another".into()))?;
        let (then, later) = graph.until(cut.time);
        let then = network.keeping(then, cut.time);
        let split = Self::among(&then, later, then.linked_nodes());
        let growth = Some((arcs / cut.arcs as f64 - 1.0).min(MOST_GROWTH));
        Self { q: cut.arcs as f64 / arcs, growth, ..split }.checked()
    }

    /// The part of the `kept` and the `hidden` links that lies among the nodes `original`.
    fn among(kept: &Network, hidden: Vec<Link>, original: Vec<NodeId>) -> Self {
        let renamed = positions_in(&original, kept.graph().node_count());
        let hidden = hidden.into_iter().map(|(a, b)| (renamed[a as usize], renamed[b as usize]));
        let hidden: Vec<Link> = hidden.filter(|&(a, b)| a != ABSENT && b != ABSENT).collect();
        Self::new(Arc::new(kept.part(&original)), hidden, original)
    }

    fn new(train: Arc<Network>, hidden: Vec<Link>, original: Vec<NodeId>) -> Self {
        let seen = train.graph().arc_count();
        let q = seen as f64 / (seen + hidden.len()) as f64;
        Self { train, hidden, original, q, growth: None, non_links: Vec::new(), new: Vec::new() }
    }

    /// Takes all of `train`, and the caller's own hidden links, none of which may be a link of `train`.
    /// Loops and repeats among them are dropped.
    pub fn given(train: Arc<Network>, hidden: Vec<Link>) -> Result<Self> {
        let graph = train.graph();
        let hidden: Vec<Link> = hidden_graph(graph, &hidden)?.arcs().collect();
        let original = graph.nodes().collect();
        Self::new(train, hidden, original).checked()
    }

    fn checked(self) -> Result<Self> {
        let (graph, hidden) = (self.train.graph(), self.hidden.len());
        require(hidden >= MIN_HIDDEN && graph.link_count() > 0, || {
            let found = format!("{hidden} hidden links lie among the {} nodes kept for training", graph.node_count());
            format!("the network is too small to evaluate: {found}, and at least {MIN_HIDDEN} are needed")
        })?;
        let too_dense =
            "the network is too dense to evaluate: almost every pair is a link, so no prediction can be wrong";
        require(graph.open_pair_count() >= (hidden + MIN_HIDDEN) as u64, || too_dense)?;
        Ok(self)
    }

    /// When the hidden links came, as a sentence, if they are the latest.
    #[doc(hidden)]
    pub fn period(&self) -> Option<String> {
        let (growth, moments) = (self.growth?, self.train.graph().moments());
        let (first, last) = (moments.first()?.time, moments.last()?.time);
        let cut = self.train.terms.clock.spell(last, (last - first) / 20.0);
        Some(format!("They came after {cut}, while the network grew by {:.0}%.", 100.0 * growth))
    }

    /// A fresh analysis of the training network, with this split's q and growth in place of those of `settings`.
    pub fn analysis(&self, settings: &Settings) -> Result<Analysis> {
        let growth = self.growth.unwrap_or(settings.growth);
        Analysis::new(self.train.clone(), Settings { q: self.q, growth, assume: None, ..*settings })
    }
}

pub(super) fn check_kept_share(q: f64) -> Result<()> {
    require(q > 0.0 && q < 1.0, || format!("q is {q}, but must be above 0 and below 1 so that some links are hidden"))
}

/// The graph of the hidden links. Fails if one is not a pair of nodes that `train` leaves unlinked.
pub(super) fn hidden_graph(train: &Graph, hidden: &[Link]) -> Result<Graph> {
    let are_known = hidden.iter().all(|&(a, b)| (a.max(b) as usize) < train.node_count());
    require(are_known, || "a hidden link names a node that is not in the network")?;
    require(
        hidden.iter().all(|&(a, b)| a == b || train.can_lead((a, b))),
        || "a hidden link lies inside one side, or joins kinds of node that no link joins",
    )?;
    let seen = hidden.iter().filter(|&&(a, b)| train.has_arc(a, b)).count();
    require(seen == 0, || {
        format!(
            "{seen} of the hidden links are also in the network, where a predictor would see them; \
             remove them from one or the other"
        )
    })?;
    Ok(train.alike(hidden))
}
