//! An opened network under one choice of settings, with all that is known about it.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use super::{Input, Listener};
use crate::embed::fit_warnings;
use crate::error::{Error, Result};
use crate::graph::{Network, NodeId};
use crate::io::{Lookup, Opened, Saved};
use crate::model::{Model, Settings};
use crate::predict::{Analysis, BlendModel, Evidence, Method, Predictor, Query, Ranking};
use crate::progress::{Part, Progress};

/// The one place that decides which earlier results are used again.
pub(crate) struct Study {
    /// What gives this study again.
    pub input: Input,
    pub opened: Arc<Opened>,
    pub analysis: Arc<Analysis>,
    /// Never held while computing, so that a paused job blocks no other.
    latest: Mutex<Latest>,
}

/// Kept so that the next question, which is often a variant of the last, needs no new fit.
#[derive(Clone, Default)]
struct Latest {
    predictor: Option<Predictor>,
    /// Of the whole network.
    ranking: Option<Ranking>,
}

impl Study {
    /// Computes nothing yet. `opened` must be what `input` reads, though it may hold coordinates that are not wanted.
    pub fn new(input: Input, opened: Arc<Opened>) -> Result<Self> {
        let settings = input.settings_for(&opened)?;
        let known = input.usable(&opened, &settings).map(|saved| saved.computed.clone()).unwrap_or_default();
        let points = opened.points.clone().filter(|_| input.imports_map());
        let analysis = Arc::new(Analysis::resumed(opened.network.clone(), settings, known, points)?);
        Ok(Self { input, opened, analysis, latest: Mutex::default() })
    }

    /// The same network, to be embedded from the start under `settings`.
    pub fn afresh(&self, settings: Settings) -> Result<Self> {
        Self::new(self.input.afresh(&self.opened).with_settings(settings, &self.opened), self.opened.clone())
    }

    /// The study of `opened`, which is this network read in another way. It takes over the results that still hold.
    pub fn reread(&self, input: Input, opened: Arc<Opened>) -> Result<Self> {
        let mut study = Self::new(input.with_settings(*self.settings(), &opened), opened)?;
        let points = |study: &Self| study.opened.points.clone().filter(|_| study.input.imports_map());
        if study.network().graph() == self.network().graph() && points(&study) == points(self) {
            let (network, mut known) = (study.network().clone(), self.analysis.computed());
            if BlendModel::suits(self.network(), &network) {
                study.latest = Mutex::new(self.latest().clone());
            } else {
                known.blend = None;
            }
            study.analysis = Arc::new(Analysis::resumed(network, *self.settings(), known, points(self))?);
        }
        Ok(study)
    }

    /// A project has no choices left about its links.
    pub fn can_be_read_differently(&self) -> bool {
        self.opened.saved.is_none() && self.input.source.can_be_read_again()
    }

    pub fn network(&self) -> &Arc<Network> {
        &self.opened.network
    }

    pub fn settings(&self) -> &Settings {
        self.analysis.settings()
    }

    fn latest(&self) -> MutexGuard<'_, Latest> {
        self.latest.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn find_node(&self, name: &str) -> Result<NodeId> {
        let lookup = Lookup::new(self.network());
        lookup.find(name).ok_or_else(|| Error::Invalid(lookup.complaint(name)))
    }

    pub fn predictor(&self, method: Method, progress: &dyn Progress) -> Result<Predictor> {
        let known = self.latest().predictor.clone().filter(|predictor| predictor.method() == method);
        let predictor = known.map_or_else(|| self.analysis.predictor(method, progress), Ok)?;
        self.latest().predictor = Some(predictor.clone());
        Ok(predictor)
    }

    /// The answer that needs no work: a project's, or the latest.
    pub fn known_ranking(&self, method: Method, query: Query) -> Option<Ranking> {
        let saved = self.input.usable(&self.opened, self.settings()).and_then(|saved| saved.ranking.clone());
        let mut known = [saved, self.latest().ranking.clone()].into_iter().flatten();
        known.find(|ranking| (ranking.method, ranking.query) == (method, Some(query)))
    }

    pub fn ranking(&self, method: Method, query: Query, progress: &dyn Progress) -> Result<Ranking> {
        if let Some(known) = self.known_ranking(method, query) {
            return Ok(known);
        }
        let predictor = self.predictor(method, &Part::new(progress, 0.0, 0.8))?;
        let predictions = Arc::new(predictor.top(&query, &Part::new(progress, 0.8, 1.0))?);
        let ranking = Ranking { method, query: Some(query), predictions };
        if query.node.is_none() {
            self.latest().ranking = Some(ranking.clone());
        }
        Ok(ranking)
    }

    /// What a project of this study holds. It embeds the network if that has not been done.
    pub(super) fn to_save(
        &self,
        asked: Option<(Method, Query)>,
        ranking: Option<Ranking>,
        progress: &dyn Progress,
    ) -> Result<Saved> {
        self.analysis.map(progress)?;
        Ok(Saved { settings: *self.settings(), computed: self.analysis.computed(), asked, ranking })
    }

    /// What `blend` leaned on, as a sentence, once it has been trained. It names the first three, and always geometry.
    pub fn reliance(&self) -> Option<String> {
        let all = self.analysis.reliance();
        let mut shares: Vec<_> = all.iter().copied().take(3).filter(|&(_, share)| share >= 0.03).collect();
        if !shares.is_empty() && shares.iter().all(|share| share.0 != Evidence::Geometry) {
            shares.push(
                all.iter().copied().find(|share| share.0 == Evidence::Geometry).unwrap_or((Evidence::Geometry, 0.0)),
            );
        }
        let shares: Vec<String> =
            shares.iter().map(|(evidence, share)| format!("{} {:.0}%", evidence.name(), 100.0 * share)).collect();
        (!shares.is_empty()).then(|| format!("blend leaned on {}.", shares.join(", ")))
    }

    /// Says which model the map has, if there is a map, and where it fits badly.
    pub fn describe_map(&self, listener: &dyn Listener) {
        let Some(map) = self.analysis.computed().map else { return };
        let Model { temperature, gamma, radius, q } = map.model;
        listener.note(&format!("Model: T = {temperature:.3}, gamma = {gamma:.3}, R = {radius:.3}, q = {q}"));
        fit_warnings(self.network().graph(), &map).iter().for_each(|warning| listener.warn(warning));
    }
}
