//! The list of prediction methods.
//!
//! A method is a [`Definition`] in a file of this folder, and one line in [`Method`]. The commands, the window and the
//! tests all go by that list. A definition that is not on it is dead code, which does not compile here.

#![deny(dead_code)]

mod definition;
mod geometric;
mod local;
mod sbm;
mod spm;

use hyperlens_graph::flag::{Listed, Word, choices};
use hyperlens_graph::{Error, Graph};

use super::cache::{FROM_BOTH, FROM_THE_MAP, Ingredient};
use super::groundwork::Stage;
use definition::Definition;
pub use definition::Family;
pub use local::RESOURCE_ALLOCATION;

choices! {
    /// A way to rank unlinked pairs.
    #[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Default)]
    #[non_exhaustive]
    pub enum Method: Definition [choice] {
        /// A model, trained on the network itself, that weighs `Posterior` against paths, walks and attributes.
        #[default]
        Blend => geometric::BLEND,
        /// The link probability, averaged over many plausible maps.
        Posterior => geometric::POSTERIOR,
        /// Closeness on one map: the paper's HYPERLINK.
        Distance => geometric::DISTANCE,
        /// Common neighbours.
        Cn => local::CN,
        /// Jaccard's index.
        Jc => local::JC,
        /// Adamic and Adar's index.
        Aa => local::AA,
        /// Resource allocation.
        Ra => local::RA,
        /// Cannistraci's resource allocation.
        Cra => local::CRA,
        /// Degree-normalised paths of length three.
        L3 => local::L3,
        /// Preferential attachment.
        Pa => local::PA,
        /// The structural perturbation method.
        Spm => spm::SPM,
        /// A degree-corrected stochastic block model.
        SbmD => sbm::DEGREE_CORRECTED,
        /// A nested stochastic block model.
        SbmN => sbm::NESTED,
        /// `Blend` without geometry. It needs no map, and gives no probabilities.
        Structure => geometric::STRUCTURE,
    }
}

impl Method {
    /// Every method, the default first.
    pub const ALL: &[Method] = Self::LISTED;

    /// Its name on the command line.
    pub fn name(self) -> &'static str {
        self.choice().name
    }

    /// What it does, in one plain line.
    pub fn description(self) -> &'static str {
        self.choice().help
    }

    /// The last stage of the shared groundwork that it needs.
    pub(super) fn last_stage(self) -> Option<Stage> {
        if let Family::Geometric(stage) = self.family() { Some(stage) } else { None }
    }
}

#[doc(hidden)]
impl Method {
    /// Its plain name, followed by its name on the command line.
    pub fn title(self) -> String {
        format!("{} ({self})", self.definition().title)
    }

    pub fn family(self) -> Family {
        self.definition().family
    }

    /// Whether it learns from the network, with its directions, weights, times and facts.
    pub fn is_trained(self) -> bool {
        matches!(self.family(), Family::Learnt | Family::Geometric(Stage::BlendModel))
    }

    /// Whether it can rank the pairs of `graph`: it is not too large, and they would not all get the same score.
    pub fn works_on(self, graph: &Graph) -> bool {
        !self.is_always_zero_on(graph) && (self.definition().check_size)(graph).is_ok()
    }

    fn is_always_zero_on(self, graph: &Graph) -> bool {
        graph.is_two_mode() && self.definition().needs_common_neighbours
    }

    /// Why its ranking of `graph` says less than the user may expect.
    pub fn caveat(self, graph: &Graph) -> Option<String> {
        if self.is_always_zero_on(graph) {
            let cause = "nodes on different sides share no neighbour";
            return Some(format!("{self} is always zero on a two-mode network, as {cause}; use l3 or blend."));
        }
        (graph.is_directed() && !self.is_trained())
            .then(|| format!("{self} scores both directions of a pair alike; blend tells them apart."))
    }

    /// All that a ranking by this method is made from. Its rows have distances if there is a map, whatever the method.
    pub fn ingredients(self) -> &'static [Ingredient] {
        if self.is_trained() { FROM_BOTH } else { FROM_THE_MAP }
    }

    /// Whether it embeds the network.
    pub fn is_geometric(self) -> bool {
        self.last_stage().is_some()
    }
}

impl std::fmt::Display for Method {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        formatter.pad(self.name())
    }
}

impl std::str::FromStr for Method {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        Self::parse(name).map_err(|remedy| Error::Invalid(format!("there is no method \"{name}\"; {remedy}")))
    }
}
