//! An opened network under one choice of settings, with all that is known about it.

use std::sync::Arc;

use hyperlens_engine::embed::fit_warnings;
use hyperlens_engine::model::regions::Regions;
use hyperlens_engine::model::{Model, Settings};
use hyperlens_engine::predict::{Analysis, Cuts, Evidence, Ingredient, Method, Prediction, Query, Ranking, Reusable};
use hyperlens_graph::{
    Error, Graph, Link, Moment, Network, NodeId, Part, Progress, Result, counted, flag_named, message, require,
};
use hyperlens_read::{Lookup, ReadOptions};
use hyperlens_scene::disk::Guess;
use hyperlens_scene::text::long_label;

use crate::input::Input;
use crate::listener::Listener;
use crate::project::{Opened, Saved, open};
use crate::shortlist::Shortlist;
use crate::write::Output;

/// It keeps its results in the cache of its `analysis`, which alone decides what an earlier study or a project can hand on.
pub struct Study {
    /// Opening this gives the same study again.
    pub input: Input,
    pub opened: Arc<Opened>,
    pub analysis: Arc<Analysis>,
}

/// The times at which links arrived.
pub struct History {
    /// Empty if the links have no times.
    pub moments: Arc<[Moment]>,
    /// Whether there are enough of them for `blend` to learn how links arrive.
    pub is_long_enough: bool,
}

impl Reusable for History {
    fn ingredients(&self) -> &'static [Ingredient] {
        &[Ingredient::Links]
    }
}

/// A ranking that is kept, so that the same question needs no new work.
struct KeptRanking {
    ranking: Ranking,
    /// The settings that its chances are scaled to.
    settings: Settings,
    /// It is the list that a project of this study holds. The other one that is kept is the latest of the whole network.
    is_for_the_project: bool,
}

impl Reusable for KeptRanking {
    fn ingredients(&self) -> &'static [Ingredient] {
        self.ranking.method.ingredients()
    }

    fn place(&self) -> usize {
        self.is_for_the_project.into()
    }
}

fn keep(analysis: &Analysis, ranking: &Ranking, is_for_the_project: bool) {
    let kept = KeptRanking { ranking: ranking.clone(), settings: *analysis.settings(), is_for_the_project };
    analysis.cache.keep(Arc::new(kept), 0.0);
}

impl Study {
    /// Reads the network for study. Warns if that sets any of a project's results aside.
    pub fn open(input: &Input, listener: &dyn Listener) -> Result<Self> {
        let study = Self::new(input.clone(), input.read(listener)?)?;
        study.set_aside().into_iter().for_each(|warning| listener.warn(warning));
        if input.settings.growth.is_some() && !study.network().graph().is_dated() {
            listener.warn(message![flag_named("growth"), " has no effect without a history";
                "give ", flag_named("time"), " or ", flag_named("earlier"), "."]);
        }
        Ok(study)
    }

    /// Computes nothing yet. `opened` must be what `input` reads, though it may hold coordinates that are not wanted.
    pub fn new(input: Input, opened: Arc<Opened>) -> Result<Self> {
        Self::after(None, input, opened)
    }

    /// A study with those results that still hold: first those of the `earlier` study, and then those of a project.
    fn after(earlier: Option<&Self>, input: Input, opened: Arc<Opened>) -> Result<Self> {
        let analysis =
            Analysis::importing(opened.network.clone(), input.settings_for(&opened)?, input.imported(&opened))?;
        earlier.iter().for_each(|earlier| analysis.cache.adopt(&earlier.analysis.cache));
        if let Some(saved) = opened.saved.as_ref().filter(|_| !input.fresh) {
            let project = Analysis::new(saved.network.clone(), saved.settings)?.resumed(saved.computed.clone());
            saved.ranking.iter().for_each(|ranking| keep(&project, ranking, true));
            analysis.cache.adopt(&project.cache);
        }
        Ok(Self { input, opened, analysis: analysis.into() })
    }

    /// Says which of a project's results no longer hold, unless the user asked for others in their place.
    fn set_aside(&self) -> Option<&'static str> {
        let saved = self.opened.saved.as_ref().filter(|_| !self.input.fresh && !self.input.imports_map())?;
        let kept = self.analysis.computed();
        let lost_ranking = saved.ranking.is_some() && self.project_ranking().is_none();
        if !saved.settings.ranks_like(self.settings()) {
            Some("These settings differ from the project's, so its saved results are not used.")
        } else if saved.computed.map.is_some() && kept.map.is_none() {
            Some("The project's results do not cover the added nodes, so they are not used.")
        } else {
            let is_lost = lost_ranking || (saved.computed.blend.is_some() && kept.blend.is_none());
            is_lost.then_some(
                "The nodes' attributes have changed, so the project's map is kept and its predictions are not.",
            )
        }
    }

    /// The same network, to be embedded from the start under `settings`.
    pub fn afresh(&self, settings: Settings) -> Result<Self> {
        let input = self.input.afresh(&self.opened).with_settings(settings, &self.opened);
        let study = Self::new(input, self.opened.clone())?;
        study.analysis.cache.keep(self.history(), 0.0);
        Ok(study)
    }

    /// The study of `opened`, which is this network read in another way. It takes over the results that still hold.
    pub fn reread(&self, input: Input, opened: Arc<Opened>) -> Result<Self> {
        Self::after(Some(self), input.with_settings(*self.settings(), &opened), opened)
    }

    /// The same results, with chances for the growth and the assumed q of `settings`.
    pub fn with_chance_settings_of(&self, settings: &Settings) -> Result<Self> {
        let input = self.input.with_settings(self.settings().with_chance_settings_of(settings), &self.opened);
        let analysis = self.analysis.with_chance_settings_of(settings)?;
        Ok(Self { input, opened: self.opened.clone(), analysis: analysis.into() })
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

    pub fn network(&self) -> &Arc<Network> {
        &self.opened.network
    }

    pub fn settings(&self) -> &Settings {
        self.analysis.settings()
    }

    pub fn history(&self) -> Arc<History> {
        self.analysis.cache.get().unwrap_or_else(|| {
            let graph = self.network().graph();
            let history =
                Arc::new(History { moments: graph.moments().into(), is_long_enough: Cuts::new(graph).is_some() });
            self.analysis.cache.keep(history.clone(), 0.0);
            history
        })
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
        require(a != b, || "give two different nodes").map(|()| (a, b))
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
        let (network, map) = (self.network(), self.analysis.map(progress)?);
        self.analysis
            .cache
            .get_or_compute(|| Ok(Regions::find(network, &map.points, |node| long_label(network, node).into())))
    }

    /// A project's. It outlasts all settings.
    pub fn saved_shortlist(&self) -> Arc<Shortlist> {
        self.opened.saved.as_ref().map(|saved| saved.shortlist.clone()).unwrap_or_default()
    }

    /// The shortlist to save in `output`: this study's, and the marks of any project that is about to be replaced.
    pub(crate) fn shortlist_for(&self, output: &Output, listener: &dyn Listener) -> Result<Arc<Shortlist>> {
        let mut list = self.saved_shortlist();
        let Some(path) = output.existing_project().filter(|path| *path != self.input.source.path) else {
            return Ok(list);
        };
        let replaced = match open(path, &ReadOptions::default(), listener) {
            Ok(Opened { saved: Some(saved), .. }) => saved.shortlist,
            Err(Error::Cancelled) => return Err(Error::Cancelled),
            // A file that cannot be read has no marks to lose.
            _ => return Ok(list),
        };
        let [kept, lost] = Arc::make_mut(&mut list).take_over(&replaced, self.network());
        if kept > 0 {
            listener
                .note(format!("Kept {} from the shortlist of the project that is replaced.", counted(kept, "pair")));
        }
        if lost > 0 {
            listener.warn(format!(
                "The project that is replaced had {} of other nodes on its shortlist, now gone.",
                counted(lost, "pair")
            ));
        }
        Ok(list)
    }

    fn kept_ranking(&self, is_wanted: impl Fn(&KeptRanking) -> bool) -> Option<Ranking> {
        let (kept, _) = self.analysis.cache.find(is_wanted)?;
        let ranking = kept.ranking.clone();
        Some(if kept.settings == *self.settings() { ranking } else { self.with_own_chances(ranking) })
    }

    /// The answer that needs no work: a project's, or the latest.
    pub fn known_ranking(&self, method: Method, query: Query) -> Option<Ranking> {
        self.kept_ranking(|KeptRanking { ranking, .. }| (ranking.method, ranking.query) == (method, Some(query)))
    }

    /// The list that a project of this study holds: the one that it was opened with, until another takes its place.
    pub fn project_ranking(&self) -> Option<Ranking> {
        self.kept_ranking(|kept| kept.is_for_the_project)
    }

    pub fn set_project_ranking(&self, ranking: &Ranking) {
        keep(&self.analysis, ranking, true);
    }

    pub fn ranking(&self, method: Method, query: Query, progress: &dyn Progress) -> Result<Ranking> {
        if let Some(known) = self.known_ranking(method, query) {
            return Ok(known);
        }
        let predictor = self.analysis.predictor(method, &Part::new(progress, 0.0, 0.8))?;
        let predictions = Arc::new(predictor.top(&query, &Part::new(progress, 0.8, 1.0))?);
        let ranking = Ranking { method, query: Some(query), predictions };
        if query.node.is_none() {
            keep(&self.analysis, &ranking, false);
        }
        Ok(ranking)
    }

    /// What a project of this study holds. It embeds the network if that has not been done.
    ///
    /// The project opens on the question that is `asked`. Its list is `ranking`, or else the known answer to that question.
    /// Where there is neither, the question and the list that the project already had stay.
    pub(crate) fn to_save(
        &self,
        asked: Option<(Method, Query)>,
        ranking: Option<Ranking>,
        progress: &dyn Progress,
    ) -> Result<Saved> {
        self.analysis.map(progress)?;
        let asked = asked.or_else(|| self.opened.saved.as_ref().filter(|_| ranking.is_none())?.asked);
        let answer = || asked.and_then(|(method, query)| self.known_ranking(method, query));
        Ok(Saved {
            network: self.network().clone(),
            settings: *self.settings(),
            computed: self.analysis.computed(),
            asked,
            ranking: ranking.or_else(answer).or_else(|| self.project_ranking()),
            confirmed: self
                .opened
                .confirmations
                .as_ref()
                .map(|known| (known.title.clone(), known.links.arcs().collect())),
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
        (!shares.is_empty()).then(|| format!("Evidence used: {}.", shares.join(", ")))
    }

    /// Says which model the map has, if there is a map, and where it fits badly.
    pub fn describe_map(&self, listener: &dyn Listener) {
        let Some(map) = self.analysis.computed().map else { return };
        let Model { temperature, gamma, radius, q, .. } = map.model;
        listener.note(format!("Model: T = {temperature:.3}, gamma = {gamma:.3}, R = {radius:.3}, q = {q}"));
        fit_warnings(self.network().graph(), &map).iter().for_each(|warning| listener.warn(warning));
    }
}
