//! The open network: its embeddings, the user's choices, and the history of both.

use std::sync::{Arc, Weak};

use hyperlens_engine::embed::fit_warnings;
use hyperlens_engine::model::regions::{Region, Regions};
use hyperlens_engine::model::{Map, Settings};
use hyperlens_engine::predict::Method;
use hyperlens_graph::{Link, Silent, with};
use hyperlens_scene::disk::{Atlas, Positions};
use hyperlens_study::{Input, Remark, Shortlist, Study};

use super::details::Details;
use super::focus::Focus;
use super::rankings::{Listing, Rankings};
use crate::app::growth::Growth;
use crate::app::history::{Direction, History, is_editing};
use crate::app::opening::Loaded;
use crate::app::preferences::Choices;
use crate::app::services::Services;
use crate::app::task::Task;
use crate::app::timeline::{Recorder, Step, Timeline};

/// One run of the embedder, finished or not, with the network as it was read for it.
#[derive(Clone)]
pub(in crate::app) struct Embedding {
    pub study: Arc<Study>,
    pub atlas: Arc<Atlas>,
    pub map: Option<Arc<Map>>,
    pub regions: Option<Arc<Regions>>,
    pub timeline: Timeline,
    pub warnings: Vec<String>,
}

impl Embedding {
    fn new(study: Arc<Study>, atlas: Arc<Atlas>) -> Self {
        Self { study, atlas, map: None, regions: None, timeline: Timeline::default(), warnings: Vec::new() }
    }
}

pub(in crate::app) enum News {
    Step(Step),
    Done { map: Arc<Map>, positions: Arc<Positions>, regions: Arc<Regions>, warnings: Vec<String> },
}

/// Which links the table lists.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(in crate::app) enum Tab {
    Predicted,
    Doubted,
    Shortlist,
}

/// What the user has decided, apart from the embedding.
type Decisions = (Choices, Arc<Shortlist>);

pub(in crate::app) struct Document {
    pub embedding: Embedding,
    pub embedder: Task<News>,
    pub choices: Choices,
    pub shortlist: Arc<Shortlist>,
    pub tab: Tab,
    pub focus: Focus,
    /// Narrows the table, and so its export.
    pub filter: String,
    /// The groups that a predicted link's two ends must be in.
    pub groups: [String; 2],
    pub rankings: Rankings,
    pub details: Details,
    pub history: History<(Decisions, Embedding)>,
    /// The decisions when the undo history last recorded them.
    recorded: Decisions,
    /// The finished embedding that an unfinished one is to replace. It comes back if the new one is stopped.
    superseded: Option<Embedding>,
    saved: Snapshot,
}

/// A study and a shortlist as they were at some moment, to tell later whether there is more to lose.
pub(in crate::app) struct Snapshot(Weak<Study>, Arc<Shortlist>);

impl Document {
    pub fn new(Loaded { study, atlas, .. }: Loaded, choices: Choices, services: &mut Services) -> Self {
        let known = study.analysis.computed();
        let nothing_to_lose = study.input.source.sample().is_some() || known.map.is_some() || known.map_is_imported;
        let shortlist = study.saved_shortlist();
        let mut document = Self {
            saved: Snapshot(if nothing_to_lose { Arc::downgrade(&study) } else { Weak::new() }, shortlist.clone()),
            embedding: Embedding::new(study, atlas),
            embedder: Task::default(),
            choices,
            tab: Tab::Predicted,
            focus: Focus::default(),
            details: Details::default(),
            filter: String::new(),
            groups: Default::default(),
            rankings: Rankings::default(),
            history: History::default(),
            recorded: (choices, shortlist.clone()),
            shortlist,
            superseded: None,
        };
        document.start_embedder(services);
        document
    }

    pub fn study(&self) -> &Arc<Study> {
        &self.embedding.study
    }

    fn decisions(&self) -> Decisions {
        (self.choices, self.shortlist.clone())
    }

    fn start_embedder(&mut self, services: &mut Services) {
        self.embedding.timeline = Timeline::default();
        let study = self.study().clone();
        self.embedder.start(services, move |reporter| {
            let map = study.analysis.map(&Recorder { reporter, news_of: News::Step, truth: None })?;
            let (warnings, regions) = (fit_warnings(study.network().graph(), &map), study.regions(reporter)?);
            Ok(News::Done { positions: Positions::with_regions(&map.points, regions.clone()), map, regions, warnings })
        });
    }

    /// Shows `embedding`, and starts the embedder if it has no map yet.
    fn switch_to(&mut self, embedding: Embedding, services: &mut Services) {
        let old = std::mem::replace(&mut self.embedding, embedding);
        self.focus = self.focus.carried_over(old.study.network(), self.study().network());
        (self.rankings, self.details) = Default::default();
        self.embedder.cancel();
        let finished = Some(old).filter(|old| old.map.is_some()).or(self.superseded.take());
        if self.embedding.map.is_none() {
            self.superseded = finished;
            self.start_embedder(services);
        }
    }

    /// Switches to `embedding` as one step that can be undone.
    fn change_to(&mut self, embedding: Embedding, services: &mut Services) {
        self.history.record((self.recorded.clone(), self.embedding.clone()));
        (self.recorded, services.error) = (self.decisions(), None);
        self.switch_to(embedding, services);
    }

    /// Embeds from the start, with the settings as they now are.
    pub fn embed_again(&mut self, services: &mut Services) {
        if self.embedding.map.is_none() && self.choices.settings.ranks_like(self.study().settings()) {
            return self.start_embedder(services);
        }
        match self.study().afresh(self.choices.settings) {
            Ok(study) => self.change_to(Embedding::new(Arc::new(study), self.embedding.atlas.clone()), services),
            Err(error) => services.fail(&error),
        }
    }

    /// Replaces the network by another reading of it. The map stays, unless the links or the nodes have changed.
    pub fn replace_network(&mut self, Loaded { study, atlas, .. }: Loaded, services: &mut Services) {
        let maps = study.analysis.computed().map.zip(self.embedding.map.clone());
        let embedding = if let Some((map, _)) = maps.filter(|(new, old)| Arc::ptr_eq(new, old)) {
            // New attributes may have renamed the regions.
            let regions = study.regions(&Silent).ok();
            let mut embedding = Embedding { regions, study, atlas, ..self.embedding.clone() };
            if let Some(regions) = &embedding.regions {
                embedding.timeline.end_on(Positions::with_regions(&map.points, regions.clone()));
            }
            embedding
        } else {
            if !study.input.imports_map() {
                services.note += " The network has changed, so it is embedded again; Undo brings the last map back.";
            }
            Embedding::new(study, atlas)
        };
        self.change_to(embedding, services);
    }

    /// Undoes or redoes.
    pub fn go(&mut self, direction: Direction, services: &mut Services) {
        let present = (self.decisions(), self.embedding.clone());
        let Some((decisions, embedding)) = self.history.go(direction, present) else { return };
        ((self.choices, self.shortlist), self.recorded) = (decisions.clone(), decisions);
        if !Arc::ptr_eq(&embedding.study, self.study()) {
            self.switch_to(embedding, services);
        }
    }

    /// The study that a project would hold: that of the last map to be finished.
    pub fn finished_study(&self) -> Option<&Arc<Study>> {
        let finished = Some(&self.embedding).filter(|embedding| embedding.map.is_some());
        finished.or(self.superseded.as_ref()).map(|embedding| &embedding.study)
    }

    pub fn snapshot(&self) -> Option<Snapshot> {
        Some(Snapshot(Arc::downgrade(self.finished_study()?), self.shortlist.clone()))
    }

    pub fn has_changed_since(&self, earlier: &Snapshot) -> bool {
        self.snapshot().is_some_and(|Snapshot(study, shortlist)| !study.ptr_eq(&earlier.0) || shortlist != earlier.1)
    }

    pub fn is_unsaved(&self) -> bool {
        self.has_changed_since(&self.saved)
    }

    pub fn mark_saved(&mut self, study: &Arc<Study>, shortlist: Arc<Shortlist>) {
        self.saved = Snapshot(Arc::downgrade(study), shortlist);
    }

    pub fn update(&mut self, services: &mut Services) {
        for news in self.embedder.poll(services) {
            match news {
                News::Step(step) => self.embedding.timeline.push(step),
                News::Done { map, positions, regions, warnings } => {
                    self.embedding.regions = Some(regions);
                    self.embedding.timeline.finish(positions);
                    let study = &self.embedding.study;
                    self.embedding.timeline.growth =
                        Growth::new(&study.history().moments, &study.network().terms.clock);
                    (self.embedding.map, self.embedding.warnings, self.superseded) = (Some(map), warnings, None);
                }
            }
        }
        if let Some(earlier) = self.superseded.take_if(|_| !self.embedder.is_running()) {
            self.history
                .retract(|(decisions, last)| *decisions == self.recorded && Arc::ptr_eq(&last.study, &earlier.study));
            self.switch_to(earlier, services);
            services.note = "The new embedding did not finish, so the last map is back.".into();
        }
        if self.decisions() != self.recorded && !is_editing(&services.context) {
            self.history.record((self.recorded.clone(), self.embedding.clone()));
            self.recorded = self.decisions();
            services.preferences.remember(&self.choices);
        }
        if self.embedding.map.is_some() {
            self.follow_choices(services);
        }
    }

    /// Starts the jobs for the rankings and the details that the user is looking at.
    fn follow_choices(&mut self, services: &mut Services) {
        let (study, region) = (&self.embedding.study, self.region().map(|region| region.name.clone()));
        self.rankings.follow(services, study, &self.choices, &self.groups, (self.focus.node, region.as_deref()));
        let Some(overall) = self.rankings.of_all() else { return };
        self.focus.pair.into_iter().for_each(|pair| self.details.explain(services, overall, pair));
        let is_ranking = self.rankings.overall.task.is_running();
        match self.tab {
            Tab::Predicted => {}
            Tab::Doubted => self.details.list_doubts(services, study, self.choices.top, is_ranking),
            Tab::Shortlist => self.details.score_shortlist(services, overall, &self.shortlist),
        }
    }

    /// A newly selected node or region brings up its predictions.
    pub fn look_at(&mut self, focus: Focus) {
        let selection = (focus.node, focus.region);
        if selection != (self.focus.node, self.focus.region) && selection != (None, None) {
            self.tab = Tab::Predicted;
        }
        self.focus = focus;
    }

    pub fn region(&self) -> Option<&Region> {
        self.embedding.regions.as_ref()?.list.get(self.focus.region?)
    }

    /// The selected node's or region's predictions, or else the whole network's.
    pub fn predicted(&self) -> Option<&Arc<Listing>> {
        self.rankings.of(self.focus.node, self.region().map(|region| &*region.name))
    }

    /// The rows of the table.
    pub fn listed(&self) -> Option<&Arc<Listing>> {
        match self.tab {
            Tab::Predicted => self.predicted(),
            Tab::Doubted => self.details.doubted.as_ref().map(|doubted| &doubted.1),
            Tab::Shortlist => self.details.shortlisted.answer.as_ref(),
        }
    }

    pub fn remark(&mut self, pair: Link, remark: Remark) {
        Arc::make_mut(&mut self.shortlist).change(self.embedding.study.network(), pair, |old| *old = remark);
    }

    /// Whether `listing` is shown only until a better method is ready. Its chances are too confident to show.
    pub fn is_stand_in(&self, listing: &Listing) -> bool {
        matches!(listing.question.method, Method::Distance | Method::Structure)
            && listing.question.method != self.choices.method
    }

    /// Whether the chosen method gives a forecast, which it learns from the links' history.
    pub fn forecasts(&self) -> bool {
        self.choices.method == Method::Blend && self.study().history().is_long_enough
    }

    /// The Map's settings, for work that hides some links. A q of 1 would hide none, so the default replaces it.
    pub fn settings_for_hiding_links(&self) -> Settings {
        let settings = self.choices.settings;
        if settings.q < 1.0 { settings } else { with!(settings, q = Settings::default().q) }
    }

    /// This network under `settings`, for work that hides some links. It has no map, as any map has seen them all.
    pub fn input_for_hiding_links(&self, settings: Settings) -> Input {
        let Study { input, opened, .. } = &**self.study();
        Input { fresh: false, ..input.afresh(opened) }.with_settings(settings, opened)
    }
}
