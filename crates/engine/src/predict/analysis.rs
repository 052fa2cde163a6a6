//! The entry to prediction: a network and its settings, to which any method can be fitted.

use std::sync::Arc;
use std::time::Instant;

use hyperlens_graph::{Network, NodeSet, Progress, Result};

use super::blend::{BlendModel, StructureScorer};
use super::cache::{Cache, Ingredient, Reusable};
use super::evidence::Evidence;
use super::groundwork::{Computed, SamplesWithRoles, Stage};
use super::methods::{Family, Method};
use super::posterior::PosteriorScorer;
use super::predictor::Predictor;
use super::scorer::Scorer;
use crate::embed::{Imported, Samples};
use crate::model::{Map, Settings};

/// A network under study. It computes a map, and whatever else a method needs, once and on demand.
///
/// ```
/// # mod hyperlens { pub use {hyperlens_engine::{model::*, predict::*}, hyperlens_graph::*}; }
/// use hyperlens::{Analysis, Method, Network, Query, Settings, Silent};
/// let network = Network::from_links([("a", "b"), ("b", "c"), ("c", "d"), ("d", "a"), ("d", "e")]);
/// let analysis = Analysis::new(network, Settings::default())?;
/// let best = analysis.predictor(Method::Ra, &Silent)?.top(&Query::top(1), &Silent)?[0];
/// assert_eq!([best.source, best.target].map(|node| analysis.network().name(node)), ["b", "d"]);
/// # Ok::<(), hyperlens::Error>(())
/// ```
pub struct Analysis {
    /// The inputs, and all results so far.
    #[doc(hidden)]
    pub cache: Cache,
}

/// A method that has been fitted to the network.
pub(super) struct Fitted {
    method: Method,
    scorer: Arc<dyn Scorer>,
    /// Gives the chains' agreement on a pair. Only the methods that use samples have it.
    posterior: Option<Arc<PosteriorScorer>>,
}

impl Reusable for Fitted {
    fn ingredients(&self) -> &'static [Ingredient] {
        self.method.ingredients()
    }

    /// A model of the whole network is slow to fit, so each is kept. Of the other fits only the latest is.
    fn place(&self) -> usize {
        if self.method.family() == Family::Global { 1 + self.method as usize } else { 0 }
    }
}

impl std::fmt::Debug for Analysis {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        formatter.debug_struct("Analysis").field("settings", self.settings()).finish_non_exhaustive()
    }
}

impl Analysis {
    /// Fails if a setting is out of range. Computes nothing yet.
    pub fn new(network: impl Into<Arc<Network>>, settings: Settings) -> Result<Self> {
        Self::importing(network.into(), settings, None)
    }

    /// The network.
    pub fn network(&self) -> &Arc<Network> {
        &self.cache.network
    }

    /// The settings.
    pub fn settings(&self) -> &Settings {
        &self.cache.settings
    }

    /// The share of each kind of evidence in what [`Method::Blend`] has learnt, largest first. Empty until it is
    /// fitted.
    pub fn reliance(&self) -> Vec<(Evidence, f64)> {
        self.reliance_for_new(&NodeSet::default())
    }

    /// The least q that the data allows, once [`Method::Blend`] is fitted. A forecast, or a tiny network, gives none.
    pub fn least_q(&self) -> Option<f64> {
        self.cache.get::<BlendModel>()?.least_q()
    }

    /// Fits `method` to the network.
    pub fn predictor(&self, method: Method, progress: &dyn Progress) -> Result<Predictor> {
        let fitted = self.fitted(method).map_or_else(|| self.fit(method, progress), Ok)?;
        let (scorer, posterior) = (fitted.scorer.clone(), fitted.posterior.clone());
        let (index, chances, kind) = (self.paths()?, self.chances(method), self.kinds_of_links(progress)?);
        Ok(Predictor { method, index, scorer, chances, map: self.cache.get(), posterior, kind })
    }

    pub(super) fn fitted(&self, method: Method) -> Option<Arc<Fitted>> {
        self.cache.find(|fitted: &Fitted| fitted.method == method).map(|(fitted, _)| fitted)
    }

    fn fit(&self, method: Method, progress: &dyn Progress) -> Result<Arc<Fitted>> {
        self.check_size(method)?;
        let began = Instant::now();
        let scorer = (method.definition().fit)(self, progress)?;
        let samples = self.computed().samples_of(method);
        let posterior = samples.map(|samples| Arc::new(PosteriorScorer::new(samples, self.settings().q)));
        let fitted = Arc::new(Fitted { method, scorer, posterior });
        self.cache.keep(fitted.clone(), began.elapsed().as_secs_f64());
        Ok(fitted)
    }

    /// The time that has gone into the results that `method` would now find ready.
    #[doc(hidden)]
    pub fn seconds_spent_on(&self, method: Method) -> f64 {
        let cache = &self.cache;
        let with_roles = cache.find(|_: &SamplesWithRoles| method.last_stage() == Some(Stage::Samples));
        let samples = with_roles.map_or(cache.seconds_for::<Samples>(), |(_, seconds)| seconds);
        let stages = [cache.seconds_for::<Map>(), samples, cache.seconds_for::<BlendModel>()];
        let shared: f64 = method.last_stage().map_or(0.0, |stage| stages[..=stage as usize].iter().sum());
        let own = cache.find(|fitted: &Fitted| fitted.method == method && method.family() == Family::Global);
        let training = if method.is_trained() { cache.seconds_for::<StructureScorer>() } else { 0.0 };
        shared + own.map_or(0.0, |(_, seconds)| seconds) + training
    }
}

#[doc(hidden)]
impl Analysis {
    /// Like [`Analysis::new`], but the map is made from any `imported` coordinates instead of by embedding.
    pub fn importing(network: Arc<Network>, settings: Settings, imported: Option<Imported>) -> Result<Self> {
        settings.check()?;
        let map_is_imported = imported.as_ref().is_some_and(|imported| imported.is_final(network.graph()));
        let analysis = Self { cache: Cache::new(network, settings, imported) };
        Ok(analysis.resumed(Computed { map_is_imported, ..Computed::default() }))
    }

    /// An analysis of `network`, which has these links and other facts. It takes over the results that still hold.
    pub fn of_same_links(&self, network: Network) -> Self {
        let cache = Cache::new(Arc::new(network), *self.settings(), self.cache.imported.as_deref().cloned());
        cache.adopt(&self.cache);
        Self { cache }
    }

    /// An analysis with the same inputs and results, whose chances follow `settings`.
    pub fn with_chance_settings_of(&self, settings: &Settings) -> Result<Self> {
        settings.check()?;
        Ok(Self { cache: self.cache.with_chance_settings_of(settings) })
    }

    /// Like [`Analysis::reliance`], but if there are `new` nodes, for the blend that has been fitted for them.
    pub fn reliance_for_new(&self, new: &NodeSet) -> Vec<(Evidence, f64)> {
        let shares = match new.is_empty() {
            true => self.cache.get::<BlendModel>().map(|blend| blend.reliance().to_vec()),
            false => self.known_blend_for_new(new).map(|blend| blend.reliance.clone()),
        };
        shares.into_iter().flatten().map(|(evidence, share)| (evidence, share.into())).collect()
    }

    /// Fails if `method` cannot take a network of this size, by its own limit or for lack of memory.
    pub fn check_size(&self, method: Method) -> Result<()> {
        (method.definition().check_size)(self.network().graph())?;
        self.require_memory_for(method, 0)
    }
}
