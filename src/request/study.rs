//! An opened network under one choice of settings, with all that is known about it.

use std::path::PathBuf;
use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};

use super::{Input, Listener};
use crate::embed::fit_warnings;
use crate::error::{Error, Result, require};
use crate::graph::{Graph, Link, Moment, Network, NodeId};
use crate::io::{Lookup, Opened, Saved, Shortlist};
use crate::model::regions::Regions;
use crate::model::{Model, Settings};
use crate::predict::{Analysis, BlendModel, Cuts, Evidence, Method, Prediction, Predictor, Query, Ranking};
use crate::progress::{Part, Progress};
use crate::scene::disk::Guess;
use crate::scene::text::long_label;

/// The one place that decides which earlier results are used again.
pub(crate) struct Study {
    /// What gives this study again.
    pub input: Input,
    pub opened: Arc<Opened>,
    pub analysis: Arc<Analysis>,
    /// Never held while computing, so that a paused job blocks no other.
    latest: Mutex<Latest>,
    /// Shared by the studies of one reading, as it takes a sort of all links.
    history: Arc<OnceLock<History>>,
}

pub(crate) struct History {
    /// Empty if the links have no times.
    pub moments: Arc<[Moment]>,
    pub is_long_enough: bool,
}

/// Kept so that the next question, which is often a variant of the last, needs no new fit.
#[derive(Clone, Default)]
struct Latest {
    predictor: Option<Predictor>,
    /// Of the whole network.
    ranking: Option<Ranking>,
    regions: Option<Arc<Regions>>,
}

impl Study {
    /// Computes nothing yet. `opened` must be what `input` reads, though it may hold coordinates that are not wanted.
    pub fn new(input: Input, opened: Arc<Opened>) -> Result<Self> {
        let settings = input.settings_for(&opened)?;
        let known = input.usable(&opened, &settings).map(|saved| saved.computed.clone()).unwrap_or_default();
        let analysis = Arc::new(Analysis::resumed(opened.network.clone(), settings, known, input.imported(&opened))?);
        Ok(Self { input, opened, analysis, latest: Mutex::default(), history: Arc::default() })
    }

    /// The same network, to be embedded from the start under `settings`.
    pub fn afresh(&self, settings: Settings) -> Result<Self> {
        let study =
            Self::new(self.input.afresh(&self.opened).with_settings(settings, &self.opened), self.opened.clone())?;
        Ok(Self { history: self.history.clone(), ..study })
    }

    /// The study of `opened`, which is this network read in another way. It takes over the results that still hold.
    pub fn reread(&self, input: Input, opened: Arc<Opened>) -> Result<Self> {
        let mut study = Self::new(input.with_settings(*self.settings(), &opened), opened)?;
        let points = |study: &Self| study.input.imported(&study.opened);
        if study.network().graph() == self.network().graph() && points(&study) == points(self) {
            let (network, mut known) = (study.network().clone(), self.analysis.computed());
            if BlendModel::suits(self.network(), &network) {
                // Regions are named by the attributes, which may have changed.
                study.latest = Mutex::new(Latest { regions: None, ..self.latest().clone() });
            } else {
                known.blend = None;
            }
            study.analysis = Arc::new(Analysis::resumed(network, *self.settings(), known, points(self))?);
        }
        Ok(study)
    }

    /// The same results, with chances for the growth and the assumed q of `settings`.
    pub fn with_outlook_of(&self, settings: &Settings) -> Result<Self> {
        let (settings, opened) = (self.settings().with_outlook_of(settings), self.opened.clone());
        let analysis = Arc::new(Analysis::resumed(opened.network.clone(), settings, self.analysis.computed(), None)?);
        let study = Self {
            input: self.input.with_settings(settings, &opened),
            opened,
            analysis,
            latest: Mutex::default(),
            history: self.history.clone(),
        };
        let Latest { mut predictor, ranking, regions } = self.latest().clone();
        predictor.iter_mut().for_each(|predictor| predictor.chances = study.analysis.chances(predictor.method()));
        *study.latest() =
            Latest { predictor, ranking: ranking.map(|ranking| study.with_own_chances(ranking)), regions };
        Ok(study)
    }

    /// `ranking` must have the scores of this study.
    pub fn with_own_chances(&self, mut ranking: Ranking) -> Ranking {
        let (chances, graph) = (self.analysis.chances(ranking.method), self.network().graph());
        for row in Arc::make_mut(&mut ranking.predictions) {
            let chances = chances.as_ref().filter(|_| graph.is_open((row.source, row.target)));
            row.probability = chances.and_then(|chances| chances.probability(row.score));
        }
        ranking
    }

    /// A project has no choices left about its links.
    pub fn can_be_read_differently(&self) -> bool {
        self.opened.saved.is_none() && self.input.source.can_be_read_again()
    }

    /// The files that a result must not replace. A project may be saved over itself.
    pub fn files_to_spare(&self, by_a_project: bool) -> Vec<PathBuf> {
        self.input.source.files().split_off((by_a_project && self.opened.saved.is_some()).into())
    }

    pub fn network(&self) -> &Arc<Network> {
        &self.opened.network
    }

    pub fn settings(&self) -> &Settings {
        self.analysis.settings()
    }

    pub fn history(&self) -> &History {
        let graph = self.network().graph();
        self.history
            .get_or_init(|| History { moments: graph.moments().into(), is_long_enough: Cuts::new(graph).is_some() })
    }

    fn latest(&self) -> MutexGuard<'_, Latest> {
        self.latest.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn find_node(&self, name: &str) -> Result<NodeId> {
        let lookup = Lookup::new(self.network());
        lookup.find(name).ok_or_else(|| Error::Invalid(lookup.complaint(name)))
    }

    /// Where two sides share a name, the first of `names` is taken to be on the first side.
    pub fn find_ends(&self, names: [&str; 2]) -> Result<Link> {
        let lookup = Lookup::new(self.network());
        let find = |end: usize| {
            lookup
                .find(names[end])
                .or_else(|| lookup.find_on(end, names[end]))
                .ok_or_else(|| Error::Invalid(lookup.complaint(names[end])))
        };
        let (a, b) = (find(0)?, find(1)?);
        require(a != b, || "give two different nodes".into()).map(|()| (a, b))
    }

    /// From `A,B`. The names may hold commas too.
    pub fn find_pair(&self, text: &str) -> Result<Link> {
        let readings =
            text.match_indices(',').map(|(at, _)| self.find_ends([text[..at].trim(), text[at + 1..].trim()]));
        let complaint =
            || Err(Error::Invalid(format!("\"{text}\" is no pair; give two names with a comma between them")));
        readings.reduce(Result::or).unwrap_or_else(complaint)
    }

    pub fn regions(&self, progress: &dyn Progress) -> Result<Arc<Regions>> {
        if let Some(known) = self.latest().regions.clone() {
            return Ok(known);
        }
        let (network, map) = (self.network(), self.analysis.map(progress)?);
        let regions = Arc::new(Regions::find(network, &map.points, |node| long_label(network, node).into()));
        Ok(self.latest().regions.get_or_insert(regions).clone())
    }

    /// A project's. It outlasts all settings.
    pub fn saved_shortlist(&self) -> Arc<Shortlist> {
        self.opened.saved.as_ref().map(|saved| saved.shortlist.clone()).unwrap_or_default()
    }

    pub fn predictor(&self, method: Method, progress: &dyn Progress) -> Result<Predictor> {
        let known = self.latest().predictor.clone().filter(|predictor| predictor.method() == method);
        let predictor = known.map_or_else(|| self.analysis.predictor(method, progress), Ok)?;
        self.latest().predictor = Some(predictor.clone());
        Ok(predictor)
    }

    /// The answer that needs no work: a project's, or the latest.
    pub fn known_ranking(&self, method: Method, query: Query) -> Option<Ranking> {
        let saved = self.input.usable(&self.opened, self.settings()).and_then(|saved| {
            let ranking = saved.ranking.clone()?;
            Some(if saved.settings == *self.settings() { ranking } else { self.with_own_chances(ranking) })
        });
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
        let confirmed =
            self.opened.confirmations.as_ref().map(|known| (known.title.clone(), known.links.arcs().collect()));
        Ok(Saved {
            settings: *self.settings(),
            computed: self.analysis.computed(),
            asked,
            ranking,
            confirmed,
            shortlist: self.saved_shortlist(),
        })
    }

    /// Rounded down to the steps of q that people use.
    pub fn least_q(&self) -> Option<f64> {
        self.analysis.least_q().map(|least| (100.0 * least).floor() / 100.0)
    }

    /// The links that are known from elsewhere.
    pub fn confirmed(&self) -> Option<&Graph> {
        self.opened.confirmations.as_ref().map(|known| &known.links)
    }

    /// How to draw a prediction. One that no source confirms may still be real.
    pub fn guess(&self, row: &Prediction) -> (Link, Guess) {
        let is_confirmed = self.confirmed().is_some_and(|links| links.has_arc(row.source, row.target));
        ((row.source, row.target), if is_confirmed { Guess::Confirmed } else { Guess::Open })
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
