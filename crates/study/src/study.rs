//! An opened network under one choice of settings, with all that is known about it.

use std::sync::Arc;

use hyperlens_engine::embed::fit_warnings;
use hyperlens_engine::model::regions::Regions;
use hyperlens_engine::model::roles::RoleSummary;
use hyperlens_engine::model::{Map, Model, Settings};
use hyperlens_engine::predict::{Analysis, Cuts, Evidence, Ingredient, Method, Prediction, Query, Ranking, Reusable};
use hyperlens_graph::{
    Error, Graph, Kind, Link, Moment, Network, NodeId, NodeSet, Part, Progress, Result, Silent, counted, flag_named,
    message,
};
use hyperlens_read::Lookup;
use hyperlens_scene::disk::Guess;
use hyperlens_scene::text::long_label;

use crate::annotations::Annotations;
use crate::input::Input;
use crate::listener::{Listener, either_flag};
use crate::project::{Opened, Saved, question_of};

/// All results live in the cache of `analysis`, which decides what is reused from an earlier study or a project.
#[derive(Clone)]
pub struct Study {
    /// Opening this gives the same study again.
    pub input: Input,
    pub opened: Arc<Opened>,
    /// The network has taken in the tests among these. Some tests may still lack their chances.
    pub annotations: Arc<Annotations>,
    pub analysis: Arc<Analysis>,
    /// The study of all kinds of link, if this is that of one.
    pub(crate) whole: Option<Arc<Self>>,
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
    /// True for the list that saving a project writes, and false for the latest ranking of the whole network.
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

/// The kind of link whose study has the list that saving a project writes.
struct ListedKind(Option<Kind>);

impl Reusable for ListedKind {
    fn ingredients(&self) -> &'static [Ingredient] {
        &[Ingredient::Links]
    }
}

impl Study {
    /// Reads the network, and warns if any of a project's results cannot be used.
    pub fn open(input: &Input, listener: &dyn Listener) -> Result<Self> {
        let study = Self::new(input.clone(), input.read(listener)?)?;
        study.unused_results_warning().into_iter().for_each(|warning| listener.warn(warning));
        if input.settings.growth.is_some() && !study.network().graph().is_dated() {
            listener.warn(message![flag_named("growth"), " has no effect without a history";
                "give ", either_flag("time", "earlier"), "."]);
        }
        study.for_kind(input.kind.as_deref())
    }

    /// Computes nothing yet. `opened` must be what `input` reads, though it may hold coordinates that are not wanted.
    pub fn new(input: Input, opened: Arc<Opened>) -> Result<Self> {
        Self::reusing(None, input, opened)
    }

    /// A study that reuses the results that still hold. Where both have one, `earlier` wins over a project.
    pub(crate) fn reusing(earlier: Option<&Self>, input: Input, opened: Arc<Opened>) -> Result<Self> {
        let settings = input.settings_for(&opened)?;
        let analysis = Analysis::importing(opened.network.clone(), settings, input.imported(&opened))?;
        earlier.iter().for_each(|earlier| analysis.cache.adopt(&earlier.analysis.cache));
        if let Some(saved) = opened.saved.as_ref().filter(|_| !input.fresh) {
            analysis.cache.adopt(&Self::as_saved(saved)?.analysis.cache);
        }
        Ok(Self { input, annotations: opened.annotations.clone(), opened, analysis: analysis.into(), whole: None })
    }

    /// The study that a project was saved from, as far as its results go.
    fn as_saved(saved: &Saved) -> Result<Self> {
        let opened = Arc::new(Opened::plain(saved.network.clone()).with_tests_of(&saved.annotations.shortlist));
        let analysis = Analysis::new(opened.network.clone(), saved.settings)?.resumed(saved.computed.clone()).into();
        let whole = Self { input: Input::default(), opened, annotations: Arc::default(), analysis, whole: None };
        let asked = whole.for_numbered_kind(saved.kind)?;
        asked.analysis.resume(saved.computed_for_kind.clone());
        saved.ranking.iter().for_each(|ranking| asked.set_project_ranking(ranking));
        Ok(whole)
    }

    /// Says which of a project's results no longer hold, unless the user asked for others in their place.
    fn unused_results_warning(&self) -> Option<&'static str> {
        let saved = self.opened.saved.as_ref().filter(|_| !self.input.fresh && !self.input.imports_map())?;
        let kept = self.analysis.computed();
        let lost_ranking = saved.ranking.is_some() && self.listed().is_ok_and(|own| own.project_ranking().is_none());
        if !saved.settings.ranks_like(self.settings()) {
            Some("These settings differ from the project's, so its saved results are not used.")
        } else if self.network().tested.outcomes != saved.annotations.shortlist.outcomes(&self.opened.untested) {
            // New results are meant to change the predictions.
            None
        } else if lost_ranking || (saved.computed.blend.is_some() && kept.blend.is_none()) {
            Some("The nodes or their facts have changed, so the project's map is kept and its predictions are not.")
        } else {
            None
        }
    }

    /// A study of this network under `settings`, with no map or predictions yet.
    pub fn afresh(&self, settings: Settings) -> Result<Self> {
        let input = self.input.afresh(&self.opened).with_settings(settings, &self.opened);
        let study = Self { annotations: self.annotations.clone(), ..Self::new(input, self.opened.clone())? };
        study.analysis.cache.keep(self.history(), 0.0);
        study.analysis.cache.adopt_survey(&self.analysis.cache);
        Ok(study)
    }

    /// The study of `opened`, which is this network read in another way. It takes over the annotations, and the
    /// results that still hold.
    pub fn reread(&self, input: Input, opened: Arc<Opened>) -> Result<Self> {
        self.tested_anew(input.with_settings(*self.settings(), &opened), opened, self.annotations.clone())
    }

    /// This study with its results, but with the chances that `settings` ask for.
    pub fn with_chance_settings_of(&self, settings: &Settings) -> Result<Self> {
        let input = self.input.with_settings(self.settings().with_chance_settings_of(settings), &self.opened);
        let analysis = self.analysis.with_chance_settings_of(settings)?;
        Ok(Self { input, analysis: analysis.into(), ..self.clone() })
    }

    /// Recomputes the chances of `ranking` under this study's settings. Its scores must come from this study's model.
    pub fn with_own_chances(&self, mut ranking: Ranking) -> Ranking {
        // The chances of new nodes depend on no setting.
        if !ranking.new.is_empty() {
            return ranking;
        }
        let (chances, graph) = (self.analysis.chances(ranking.method), self.network().graph());
        for row in Arc::make_mut(&mut ranking.predictions) {
            let chances = chances.as_ref().filter(|_| graph.is_open((row.source, row.target)));
            row.probability = chances.and_then(|chances| chances.probability(row.score));
        }
        ranking
    }

    /// Whether other reading options could be tried. False for a project, whose links are fixed, and for a pipe.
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

    /// The map that is drawn and exported. It is of all kinds of link, and the first call embeds the network.
    pub fn map(&self, progress: &dyn Progress) -> Result<Arc<Map>> {
        self.whole().analysis.map(progress)
    }

    /// The regions of the map, with the names that they are found with.
    pub fn found_regions(&self, progress: &dyn Progress) -> Result<Arc<Regions>> {
        let (network, map) = (self.whole().network(), self.map(progress)?);
        let label = |node| long_label(network, node).into();
        self.whole().analysis.cache.get_or_compute(|| Regions::find(network, &map.points, label, progress))
    }

    /// The roles of the map, unless it has just one, or one for each of two sides.
    pub fn roles(&self, progress: &dyn Progress) -> Result<Option<Arc<RoleSummary>>> {
        let (whole, map) = (self.whole(), self.map(progress)?);
        let cache = &whole.analysis.cache;
        let summary = || RoleSummary::new(whole.network(), &map).map(Arc::new);
        Ok(cache.get().or_else(|| summary().inspect(|summary| cache.keep(summary.clone(), 0.0))))
    }

    /// The regions of the map, with any names that the user has given them.
    pub fn regions(&self, progress: &dyn Progress) -> Result<Arc<Regions>> {
        let found = self.found_regions(progress)?;
        Ok(self.region_names(progress)?.applied_to(found, self.network()))
    }

    fn kept_ranking(&self, is_wanted: impl Fn(&KeptRanking) -> bool) -> Option<Ranking> {
        let (kept, _) = self.analysis.cache.find(is_wanted)?;
        let ranking = kept.ranking.clone();
        Some(if kept.settings == *self.settings() { ranking } else { self.with_own_chances(ranking) })
    }

    /// The ranking for this question, if it is the project's list or the latest one computed.
    pub fn known_ranking(&self, method: Method, query: Query) -> Option<Ranking> {
        self.kept_ranking(|KeptRanking { ranking, .. }| question_of(ranking) == Some((method, query)))
    }

    /// The list that saving a project writes: the one that was opened, until `set_project_ranking` replaces it.
    pub fn project_ranking(&self) -> Option<Ranking> {
        self.kept_ranking(|kept| kept.is_for_the_project)
    }

    /// Whether the project's list or the latest one has `pair`, and took neither of its nodes to be new.
    pub(crate) fn has_listed_as_studied(&self, pair: Link) -> bool {
        let graph = self.network().graph();
        let is_it = |row: &Prediction| graph.canonical((row.source, row.target)) == graph.canonical(pair);
        let has_it = |KeptRanking { ranking, .. }: &KeptRanking| {
            !ranking.new.touches(pair) && ranking.predictions.iter().any(is_it)
        };
        self.analysis.cache.find(has_it).is_some()
    }

    pub fn set_project_ranking(&self, ranking: &Ranking) {
        self.keep(ranking, true);
        self.whole().analysis.cache.keep(Arc::new(ListedKind(self.kind())), 0.0);
    }

    /// The study of the kind of link that the project's list is about.
    pub fn listed(&self) -> Result<Self> {
        self.for_numbered_kind(self.whole().analysis.cache.get::<ListedKind>().and_then(|listed| listed.0))
    }

    fn keep(&self, ranking: &Ranking, is_for_the_project: bool) {
        let kept = KeptRanking { ranking: ranking.clone(), settings: *self.settings(), is_for_the_project };
        self.analysis.cache.keep(Arc::new(kept), 0.0);
    }

    pub fn ranking(&self, method: Method, query: Query, progress: &dyn Progress) -> Result<Ranking> {
        if let Some(known) = self.known_ranking(method, query) {
            return Ok(known);
        }
        let graph = self.network().graph();
        let open = if query.node.is_some() { 2 * graph.node_count() as u64 } else { graph.open_pair_count() };
        self.analysis.require_memory_for(method, open.min(query.top as u64))?;
        let predictor = self.analysis.predictor(method, &Part::new(progress, 0.0, 0.8))?;
        let predictions = predictor.top(&query, &Part::new(progress, 0.8, 1.0))?;
        let ranking = Ranking { query: Some(query), ..Ranking::of_rows(method, predictions) };
        if query.node.is_none() {
            self.keep(&ranking, false);
        }
        Ok(ranking)
    }

    /// What a project of this study holds. It embeds the network if that has not been done.
    ///
    /// The project opens on the question that is `asked`. Its list is `ranking`, or else the known answer to that
    /// question. Where there is neither, the project keeps the question and the list that it had.
    pub(crate) fn to_save(
        &self,
        asked: Option<(Method, Query)>,
        ranking: Option<Ranking>,
        progress: &dyn Progress,
    ) -> Result<Saved> {
        self.map(progress)?;
        let (whole, saved) = (self.whole(), self.opened.saved.as_ref());
        let (study, asked) = match (asked, &ranking, saved) {
            (None, None, Some(saved)) => (self.for_numbered_kind(saved.kind)?, saved.asked),
            _ => (self.clone(), asked),
        };
        let answer = || asked.and_then(|(method, query)| study.known_ranking(method, query));
        Ok(Saved {
            network: whole.opened.untested.clone(),
            origin: whole.opened.origin.clone(),
            settings: *self.settings(),
            computed: whole.analysis.computed(),
            kind: study.kind(),
            computed_for_kind: study.kind().map(|_| study.analysis.computed()).unwrap_or_default(),
            asked,
            ranking: ranking.or_else(answer).or_else(|| study.project_ranking()),
            confirmed: whole.opened.confirmations.clone(),
            annotations: self.completed_annotations(progress)?,
        })
    }

    /// The links that are known from elsewhere.
    pub fn confirmed(&self) -> Option<&Graph> {
        self.opened.confirmations.as_ref().map(|known| &known.links)
    }

    /// Whether another source says that the pair is no link.
    pub fn is_refuted_elsewhere(&self, (a, b): Link) -> bool {
        self.opened.confirmations.as_ref().is_some_and(|known| known.refuted.has_arc(a, b))
    }

    /// How to draw a prediction. It is never drawn as wrong, because an unconfirmed link may still be real.
    pub fn guess(&self, row: &Prediction) -> (Link, Guess) {
        let is_confirmed = self.confirmed().is_some_and(|links| links.has_arc(row.source, row.target));
        ((row.source, row.target), if is_confirmed { Guess::Confirmed } else { Guess::Open })
    }

    /// A sentence on the three kinds of evidence that `blend` uses most, and on geometry. `None` until it is trained.
    /// With `new` nodes it is about their own blend, which has no geometry.
    pub fn reliance(&self, new: &NodeSet) -> Option<String> {
        let all = self.analysis.reliance_for_new(new);
        let mut shares: Vec<_> = all.iter().copied().take(3).filter(|&(_, share)| share >= 0.03).collect();
        let is_geometry = |share: &(Evidence, f64)| share.0 == Evidence::Geometry;
        if !shares.is_empty() && new.is_empty() && !shares.iter().any(is_geometry) {
            shares.push(all.iter().copied().find(is_geometry).unwrap_or((Evidence::Geometry, 0.0)));
        }
        let worded = |(evidence, share): (Evidence, f64)| format!("{} {:.0}%", evidence.title(), 100.0 * share);
        let shares: Vec<String> = shares.into_iter().map(worded).collect();
        (!shares.is_empty()).then(|| format!("Evidence used: {}.", shares.join(", ")))
    }

    /// Says which model the map has, if there is a map, and where it fits badly. One kind's own map is never shown.
    pub fn describe_map(&self, listener: &dyn Listener) {
        let Some(map) = self.analysis.computed().map.filter(|_| self.kind().is_none()) else { return };
        let Model { temperature, gamma, radius, q, .. } = map.model;
        listener.note(format!("Model: T = {temperature:.3}, gamma = {gamma:.3}, R = {radius:.3}, q = {q}"));
        if let Ok(Some(roles)) = self.roles(&Silent) {
            listener.note(format!("The map has {}. {}", counted(map.role_count(), "role"), roles.sentence()));
        }
        fit_warnings(self.network().graph(), &map).iter().for_each(|warning| listener.warn(warning));
    }
}
