//! The public door to prediction: a network and its settings, from which any method can be fitted.

use std::collections::HashMap;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Instant;

use super::blend::Doubt;
use super::chances::Chances;
use super::evidence::Evidence;
use super::groundwork::{Computed, Groundwork, Stage};
use super::methods::{Family, Method};
use super::posterior::PosteriorScorer;
use super::predictor::Predictor;
use super::scorer::Scorer;
use crate::embed::Imported;
use crate::error::Result;
use crate::graph::Network;
use crate::model::{Map, Settings};
use crate::progress::Progress;

/// A network under study. It computes a map, and whatever else a method needs, once and on demand.
///
/// ```
/// use hyperlens::{Analysis, Method, Network, Query, Settings, Silent};
/// let network = Network::from_links([("a", "b"), ("b", "c"), ("c", "d"), ("d", "a"), ("d", "e")]);
/// let analysis = Analysis::new(network, Settings::default())?;
/// let best = analysis.predictor(Method::Ra, &Silent)?.top(&Query::top(1), &Silent)?[0];
/// assert_eq!([best.source, best.target].map(|node| analysis.network().name(node)), ["b", "d"]);
/// # Ok::<(), hyperlens::Error>(())
/// ```
pub struct Analysis {
    pub(super) groundwork: Groundwork,
    /// The fits that share nothing with other methods.
    kept: Mutex<HashMap<Method, Kept>>,
}

#[derive(Clone)]
struct Kept {
    scorer: Arc<dyn Scorer>,
    seconds: f64,
}

impl std::fmt::Debug for Analysis {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        formatter.debug_struct("Analysis").field("settings", self.settings()).finish_non_exhaustive()
    }
}

impl Analysis {
    /// Fails if a setting is out of range. Computes nothing yet.
    pub fn new(network: impl Into<Arc<Network>>, settings: Settings) -> Result<Self> {
        Self::resumed(network.into(), settings, Computed::default(), None)
    }

    /// Goes on from results that are `known`, and makes the map of `imported` coordinates instead of embedding.
    pub(crate) fn resumed(
        network: Arc<Network>,
        settings: Settings,
        known: Computed,
        imported: Option<Imported>,
    ) -> Result<Self> {
        settings.check()?;
        Ok(Self { groundwork: Groundwork::new(network, settings, known, imported), kept: Mutex::default() })
    }

    /// The network.
    pub fn network(&self) -> &Arc<Network> {
        &self.groundwork.network
    }

    /// The settings.
    pub fn settings(&self) -> &Settings {
        &self.groundwork.settings
    }

    /// What is known so far.
    pub(crate) fn computed(&self) -> Computed {
        self.groundwork.computed()
    }

    /// The map. The first call embeds the network.
    pub fn map(&self, progress: &dyn Progress) -> Result<Arc<Map>> {
        self.groundwork.map(progress)
    }

    /// The share of each kind of evidence in what [`Method::Blend`] has learnt, largest first. Empty until it is fitted.
    pub fn reliance(&self) -> Vec<(Evidence, f64)> {
        self.computed()
            .blend
            .iter()
            .flat_map(|blend| blend.reliance())
            .map(|&(evidence, share)| (evidence, share.into()))
            .collect()
    }

    /// The least q that the data allows, once [`Method::Blend`] is fitted. A forecast, or a tiny network, gives none.
    pub fn least_q(&self) -> Option<f64> {
        self.computed().blend?.least_q()
    }

    /// The seen links, the most doubtful first.
    pub(crate) fn doubts(&self, progress: &dyn Progress) -> Result<Vec<Doubt>> {
        self.groundwork.doubts(progress)
    }

    pub(crate) fn chances(&self, method: Method) -> Option<Chances> {
        Chances::of(method, self.network().graph(), &self.computed(), *self.settings())
    }

    /// The time that has gone into the results that `method` would now find ready.
    pub(crate) fn seconds_spent_on(&self, method: Method) -> f64 {
        let learning = self.groundwork.structure_seconds.get().filter(|_| method.is_trained());
        let own = self.kept(method).map(|kept| kept.seconds);
        let shared = method.last_stage().map(|stage| self.groundwork.seconds_up_to(stage));
        [learning.copied(), own, shared].into_iter().flatten().sum()
    }

    /// Fails if `method` cannot take a network of this size.
    pub(crate) fn check_size(&self, method: Method) -> Result<()> {
        (method.definition().check_size)(self.network().graph())
    }

    fn all_kept(&self) -> MutexGuard<'_, HashMap<Method, Kept>> {
        self.kept.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn kept(&self, method: Method) -> Option<Kept> {
        self.all_kept().get(&method).cloned()
    }

    fn fit(&self, method: Method, progress: &dyn Progress) -> Result<Arc<dyn Scorer>> {
        let began = Instant::now();
        let scorer = (method.definition().fit)(&self.groundwork, progress)?;
        if method.family() == Family::Global {
            self.all_kept().insert(method, Kept { scorer: scorer.clone(), seconds: began.elapsed().as_secs_f64() });
        }
        Ok(scorer)
    }

    /// Fits `method` to the network.
    pub fn predictor(&self, method: Method, progress: &dyn Progress) -> Result<Predictor> {
        self.check_size(method)?;
        let scorer = self.kept(method).map_or_else(|| self.fit(method, progress), |kept| Ok(kept.scorer))?;
        let Computed { map, samples, .. } = self.computed();
        let samples = samples.filter(|_| method.last_stage() >= Some(Stage::Samples));
        let posterior = samples.map(|samples| Arc::new(PosteriorScorer::new(samples, self.settings().q)));
        Ok(Predictor {
            method,
            index: self.groundwork.paths().clone(),
            scorer,
            chances: self.chances(method),
            map,
            posterior,
        })
    }
}
