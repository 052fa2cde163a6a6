//! The costly results that several methods build on, each computed once and on demand.

use std::sync::Arc;

use hyperlens_graph::{LinkKinds, Network, Part, Progress, Result};

use super::Analysis;
use super::blend::{BlendModel, Doubt, NodeFeatures, StructureScorer, doubts};
use super::cache::{FROM_BOTH, FROM_THE_MAP, Ingredient, reusable};
use super::facts::{FactWeights, LookAlikes};
use super::mapping::MapWasImported;
use super::methods::Method;
use super::paths::PathIndex;
use super::patterns::{KindGuesser, TypedPaths};
use super::predictor::KindOfLink;
use super::scorer::Scorer;
use crate::embed::{Samples, Starts, roles_for_posterior, sample_posterior};
use crate::model::regions::Regions;
use crate::model::roles::RoleSummary;
use crate::model::{Map, Model};

/// The results that a project saves.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Computed {
    pub map: Option<Arc<Map>>,
    /// Whether the map's coordinates come from a file, and replace any embedding.
    pub map_is_imported: bool,
    /// The samples of the paper's model, which `blend` uses, and any with roles, which `posterior` then uses.
    pub samples: Option<Arc<Samples>>,
    pub samples_with_roles: Option<Arc<Samples>>,
    pub blend: Option<Arc<BlendModel>>,
    /// With these, a question to the blend of a large network needs no long work first.
    pub node_features: Option<Arc<NodeFeatures>>,
}

/// A cache keeps one result of each type, so the samples with roles have a type of their own.
pub(super) struct SamplesWithRoles(Arc<Samples>);

impl Computed {
    /// The samples that `method` scores with, if it has any and they are known.
    pub fn samples_of(&self, method: Method) -> Option<Arc<Samples>> {
        match method.last_stage()? {
            Stage::Map => None,
            Stage::Samples => self.samples_with_roles.clone().or(self.samples.clone()),
            Stage::BlendModel => self.samples.clone(),
        }
    }
}

/// The map, the samples or the blend. Each needs the ones before it.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Stage {
    Map,
    Samples,
    BlendModel,
}

const FROM_THE_DESCRIBED_MAP: &[Ingredient] =
    &[Ingredient::Links, Ingredient::Settings, Ingredient::Coordinates, Ingredient::Descriptions];

reusable! {
    PathIndex: &[Ingredient::Links],
    TypedPaths: &[Ingredient::Links],
    KindGuesser: &[Ingredient::Links],
    Map: FROM_THE_MAP,
    Samples: FROM_THE_MAP,
    SamplesWithRoles: FROM_THE_MAP,
    RoleSummary: FROM_THE_DESCRIBED_MAP,
    Regions: FROM_THE_DESCRIBED_MAP,
    LookAlikes: &[Ingredient::Links, Ingredient::UsedFacts],
    BlendModel: FROM_BOTH,
    Vec<Doubt>: FROM_BOTH,
}

#[doc(hidden)]
impl Analysis {
    /// What is known so far.
    pub fn computed(&self) -> Computed {
        let cache = &self.cache;
        let map_is_imported = cache.get::<MapWasImported>().is_some();
        let samples_with_roles = cache.get::<SamplesWithRoles>().map(|known| known.0.clone());
        let blend = cache.get();
        let node_features = cache.get::<NodeFeatures>().filter(|known| blend.is_some() && known.are_worth_saving());
        Computed { map: cache.get(), map_is_imported, samples: cache.get(), samples_with_roles, blend, node_features }
    }

    /// Takes over results that were made from this very network and these settings, as a project's are.
    pub fn resumed(self, computed: Computed) -> Self {
        self.resume(computed);
        self
    }

    pub fn resume(
        &self,
        Computed { map, map_is_imported, samples, samples_with_roles, blend, node_features }: Computed,
    ) {
        map.into_iter().for_each(|map| self.resume_map(map));
        samples.into_iter().for_each(|samples| self.cache.keep(samples, 0.0));
        samples_with_roles.into_iter().for_each(|samples| self.cache.keep(Arc::new(SamplesWithRoles(samples)), 0.0));
        blend.into_iter().for_each(|blend| self.cache.keep(blend, 0.0));
        node_features.into_iter().for_each(|features| self.cache.keep(features, 0.0));
        if map_is_imported {
            self.cache.keep(Arc::new(MapWasImported), 0.0);
        }
    }

    /// The nodes that are most alike in the facts that `blend` uses. `None` if it uses no such fact.
    pub fn look_alikes(&self, progress: &dyn Progress) -> Result<Option<Arc<LookAlikes>>> {
        self.look_alikes_by(&self.cache.survey().weights(), progress)
    }

    /// The patterns of all kinds of link that predict the asked one. `None` unless this is the network of one kind
    /// among several, and also if the others plainly say nothing about it.
    pub fn typed_paths(&self, progress: &dyn Progress) -> Result<Option<Arc<TypedPaths>>> {
        let others = self.network().kinds.as_ref().filter(|kinds| kinds.asked.is_some() && kinds.names.len() > 1);
        let find = |others: &Arc<LinkKinds>| TypedPaths::new(&*self.paths()?, others.clone(), progress);
        let paths = others.map(|others| self.cache.get_or_compute(|| find(others))).transpose()?;
        Ok(paths.filter(|paths| paths.are_relevant))
    }

    /// The seen links, the most doubtful first.
    pub fn doubts(&self, progress: &dyn Progress) -> Result<Arc<Vec<Doubt>>> {
        self.cache.get_or_compute(|| self.find_doubts(progress))
    }
}

impl Analysis {
    pub(super) fn paths(&self) -> Result<Arc<PathIndex>> {
        self.cache.get_or_compute(|| Ok(PathIndex::new(self.network().graph.clone())))
    }

    /// What gives each prediction its kind.
    pub(super) fn kinds_of_links(&self, progress: &dyn Progress) -> Result<KindOfLink> {
        let network = self.network();
        let Some(kinds) = &network.kinds else { return Ok(KindOfLink::Fixed(None)) };
        if kinds.asked.is_some() {
            return Ok(KindOfLink::Fixed(kinds.asked));
        }
        self.cache.get_or_compute(|| KindGuesser::new(network, kinds, progress)).map(KindOfLink::Likeliest)
    }

    pub(super) fn look_alikes_by(
        &self,
        facts: &[FactWeights],
        progress: &dyn Progress,
    ) -> Result<Option<Arc<LookAlikes>>> {
        let known = self.cache.find(|known: &LookAlikes| known.facts == facts);
        if known.is_some() || facts.is_empty() {
            return Ok(known.map(|(known, _)| known));
        }
        let found = Arc::new(LookAlikes::find(self.network(), facts, progress)?);
        self.cache.keep(found.clone(), 0.0);
        Ok(Some(found))
    }

    /// Samples of the paper's model. Roles would add nothing to `blend` that its other evidence lacks.
    pub(super) fn samples(&self, progress: &dyn Progress) -> Result<Arc<Samples>> {
        let (map, rest) = self.map_before_sampling(progress)?;
        self.cache.get_or_compute(|| self.sample(&map, (&map.plain_model(), None), &rest))
    }

    /// The samples of `posterior`, which have roles unless the network plainly has none.
    pub(super) fn posterior_samples(&self, progress: &dyn Progress) -> Result<Arc<Samples>> {
        let (map, rest) = self.map_before_sampling(progress)?;
        let roles = roles_for_posterior(self.network().graph(), &map, self.settings());
        if roles.is_none() {
            return self.samples(&rest);
        }
        let sample = || Ok(SamplesWithRoles(Arc::new(self.sample(&map, (&map.model, roles), &rest)?)));
        Ok(self.cache.get_or_compute(sample)?.0.clone())
    }

    /// The map, and the part of `progress` that is left.
    fn map_before_sampling<'p>(&self, progress: &'p dyn Progress) -> Result<(Arc<Map>, Part<'p>)> {
        let share = if self.computed().map.is_some() { 0.0 } else { 0.2 };
        Ok((self.map(&Part::new(progress, 0.0, share))?, Part::new(progress, share, 1.0)))
    }

    fn sample(&self, map: &Map, model: (&Model, Option<usize>), progress: &dyn Progress) -> Result<Samples> {
        let starts = if self.computed().map_is_imported { Starts::AllFrom(map) } else { Starts::FirstFrom(map) };
        let index = self.paths()?;
        sample_posterior((&index.graph, &index.triangles), model, starts, self.settings(), progress)
    }

    fn find_doubts(&self, progress: &dyn Progress) -> Result<Vec<Doubt>> {
        self.require_memory_to_doubt()?;
        let map = self.map(&Part::new(progress, 0.0, 0.05))?;
        let (learning, judging) = (Part::new(progress, 0.05, 0.4), Part::new(progress, 0.4, 1.0));
        if !self.network().graph().is_dated() {
            self.blend(&learning)?;
            if let Some(trained) = self.computed().blend.as_deref().and_then(BlendModel::trained_on_random_folds) {
                return doubts(trained, self, &map.plain_model(), &judging);
            }
        }
        // A forecast, or a blend of format version 1, has not learnt what a link of today looks like.
        let graph = Arc::new(self.network().graph().clone().undated());
        let undated = Self::new(Network { graph, ..Network::clone(self.network()) }, *self.settings())?;
        undated.resumed(Computed { blend: None, ..self.computed() }).find_doubts(progress)
    }

    pub(super) fn blend(&self, progress: &dyn Progress) -> Result<Arc<dyn Scorer>> {
        let mapped = if self.computed().map.is_some() { 0.0 } else { 0.08 };
        self.map(&Part::new(progress, 0.0, mapped))?;
        let learnt = if self.cache.get::<StructureScorer>().is_some() { mapped } else { 0.5 };
        if self.computed().blend.is_none() {
            self.structure(&Part::new(progress, mapped, learnt))?;
        }
        let rest = Part::new(progress, learnt, 1.0);
        self.samples(&Part::new(&rest, 0.0, 0.6))?;
        let learn = || BlendModel::learn(self, &Part::new(&rest, 0.6, 1.0));
        self.cache.get_or_compute(learn)?.scorer(self, &Part::new(progress, 1.0, 1.0))
    }
}
