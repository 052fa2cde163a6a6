//! The open network: its embeddings, the user's choices, and the history of both.

use std::path::PathBuf;
use std::sync::{Arc, Weak};

use hyperlens_engine::model::Settings;
use hyperlens_engine::predict::Method;
use hyperlens_graph::{Link, NodeId, with};
use hyperlens_study::{Annotations, Input, Remark, Scope, Study};

use super::details::{Details, NodeListing};
use super::embedding::{Embedding, News};
use super::focus::{Focus, Tab};
use super::rankings::{Listing, Rankings, Subject};
use super::selection::{Limit, Pick, Selection, Selector};
use super::testing::{Change, Testing};
use crate::app::history::{Direction, History, is_editing};
use crate::app::opening::{Loaded, Updated};
use crate::app::preferences::Choices;
use crate::app::services::Services;
use crate::app::task::Task;
use crate::app::timeline::Playback;

/// What the user has decided, apart from the embedding.
type Decisions = (Choices, Arc<Annotations>);

pub(in crate::app) struct Document {
    pub embedding: Embedding,
    pub embedder: Task<News>,
    pub choices: Choices,
    /// The study of the chosen kind of link, if one is chosen.
    of_kind: Option<Arc<Study>>,
    pub annotations: Arc<Annotations>,
    pub tab: Tab,
    pub focus: Focus,
    /// Narrows the table, and so its export.
    pub filter: String,
    selector: Selector,
    /// `None` until the user says which of the selection's pairs to list.
    pub chosen_limit: Option<Limit>,
    pub node_listing: NodeListing,
    pub rankings: Rankings,
    pub details: Details,
    testing: Testing,
    pub history: History<(Decisions, Embedding)>,
    /// The decisions when the undo history last recorded them.
    recorded: Decisions,
    /// The finished embedding that an unfinished one is to replace. It comes back if the new one is stopped.
    superseded: Option<Embedding>,
    saved: Snapshot,
}

/// A study and its annotations as they were at some moment, to tell later whether there is more to lose.
pub(in crate::app) struct Snapshot(Weak<Study>, Arc<Annotations>);

impl Document {
    pub fn new(Loaded { study, atlas, .. }: Loaded, choices: Choices, services: &mut Services) -> Self {
        let known = study.analysis.computed();
        let nothing_to_lose = study.input.source.sample().is_some() || known.map.is_some() || known.map_is_imported;
        let annotations = study.annotations.clone();
        let mut document = Self {
            saved: Snapshot(if nothing_to_lose { Arc::downgrade(&study) } else { Weak::new() }, annotations.clone()),
            embedding: Embedding::new(study, atlas),
            embedder: Task::default(),
            choices,
            of_kind: None,
            tab: Tab::Predicted,
            focus: Focus::default(),
            details: Details::default(),
            testing: Testing::default(),
            filter: String::new(),
            selector: Selector::default(),
            chosen_limit: None,
            node_listing: NodeListing::default(),
            rankings: Rankings::default(),
            history: History::default(),
            recorded: (choices, annotations.clone()),
            annotations,
            superseded: None,
        };
        document.embedding.start(&mut document.embedder, services);
        document
    }

    pub fn study(&self) -> &Arc<Study> {
        &self.embedding.study
    }

    /// The study that the predictions come from: that of the chosen kind of link, or else the whole network's.
    pub fn asked_study(&self) -> &Arc<Study> {
        self.of_kind.as_ref().unwrap_or(self.study())
    }

    /// Turns to the kind that the user has chosen. The map stays as it is.
    fn follow_kind(&mut self, services: &mut Services) {
        if self.choices.kind == self.asked_study().kind() {
            return;
        }
        let of_kind = self.choices.kind.map(|kind| self.study().for_numbered_kind(Some(kind)).map(Arc::new));
        self.of_kind = of_kind.and_then(|study| study.inspect_err(|error| services.fail(error)).ok());
        (self.choices.kind, self.focus.pair) = (self.asked_study().kind(), None);
        (self.rankings, self.details) = Default::default();
    }

    fn decisions(&self) -> Decisions {
        (self.choices, self.annotations.clone())
    }

    /// Shows `embedding`, and starts the embedder if it has no map yet.
    fn switch_to(&mut self, embedding: Embedding, services: &mut Services) {
        let old = std::mem::replace(&mut self.embedding, embedding);
        self.focus = self.focus.carried_over(old.study.network(), self.study().network());
        let maps = old.map.as_ref().zip(self.embedding.map.as_ref());
        self.selector.carry_over(old.study.network(), maps.is_some_and(|(old, new)| Arc::ptr_eq(old, new)));
        (self.rankings, self.details, self.of_kind) = Default::default();
        self.testing.forget_study();
        // The column that the nodes are sorted by may be gone.
        self.node_listing = NodeListing { only_selected: self.node_listing.only_selected, ..NodeListing::default() };
        self.embedder.cancel();
        let finished = Some(old).filter(|old| old.map.is_some()).or(self.superseded.take());
        if self.embedding.map.is_none() {
            self.superseded = finished;
            self.embedding.start(&mut self.embedder, services);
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
            return self.embedding.start(&mut self.embedder, services);
        }
        match self.study().afresh(self.choices.settings) {
            Ok(study) => self.change_to(Embedding::new(Arc::new(study), self.embedding.atlas.clone()), services),
            Err(error) => services.fail(&error),
        }
    }

    /// Replaces the network by another reading or release of it. The map stays, unless the links have changed. A node
    /// that the user has just added is looked at.
    pub fn replace_network(&mut self, Loaded { study, atlas, update, .. }: Loaded, services: &mut Services) {
        if let Some(Updated { carried, .. }) = update {
            let meanwhile = std::mem::replace(&mut self.annotations, study.annotations.clone());
            let list = &mut Arc::make_mut(&mut self.annotations).shortlist;
            list.take_changes(study.network(), &carried.shortlist, &meanwhile.shortlist);
        }
        let (old, new) = (self.study().network(), study.network());
        let was_added = |node: NodeId| old.find(new.name(node)).is_some_and(|node| old.added.contains(node));
        let added = new.added.iter().find(|&node| !was_added(node));
        let embedding = match study.analysis.computed().map.filter(|_| self.embedding.map.is_some()) {
            Some(map) => self.embedding.for_reading(study, atlas, map),
            None if study.input.imports_map() => Embedding::new(study, atlas),
            None => {
                services.note += " The network has changed, so it is embedded again; Undo brings the last map back.";
                Embedding::new(study, atlas)
            }
        };
        // The kinds are numbered anew in each reading.
        let kind = self
            .asked_study()
            .network()
            .asked_kind()
            .and_then(|name| embedding.study.network().kinds.as_ref()?.find(name));
        self.choices.kind = kind;
        self.change_to(embedding, services);
        added.into_iter().for_each(|node| self.look_at(Focus::default().with_node(Some(node))));
    }

    /// Undoes or redoes.
    pub fn go(&mut self, direction: Direction, services: &mut Services) {
        let present = (self.decisions(), self.embedding.clone());
        let Some((decisions, embedding)) = self.history.go(direction, present) else { return };
        ((self.choices, self.annotations), self.recorded) = (decisions.clone(), decisions);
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
        Some(Snapshot(Arc::downgrade(self.finished_study()?), self.annotations.clone()))
    }

    pub fn has_changed_since(&self, earlier: &Snapshot) -> bool {
        self.snapshot()
            .is_some_and(|Snapshot(study, annotations)| !study.ptr_eq(&earlier.0) || annotations != earlier.1)
    }

    pub fn is_unsaved(&self) -> bool {
        self.has_changed_since(&self.saved)
    }

    pub fn mark_saved(&mut self, study: &Arc<Study>, annotations: Arc<Annotations>) {
        self.saved = Snapshot(Arc::downgrade(study), annotations);
    }

    pub fn update(&mut self, services: &mut Services) {
        self.embedder.poll(services).into_iter().for_each(|news| self.embedding.take_in(news));
        self.superseded.take_if(|_| self.embedding.map.is_some());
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
        self.selector.update(services, &self.embedding);
        self.follow_kind(services);
        if self.embedding.map.is_some() {
            self.follow_tests(services);
            self.embedding.name_regions(&self.annotations.region_names);
            self.follow_choices(services);
        }
    }

    pub fn read_results(&mut self, services: &mut Services, path: PathBuf) {
        services.error = None;
        self.testing.read(services, self.asked_study().clone(), self.annotations.shortlist.clone(), path);
    }

    /// Takes in the results of tests. The map stays, and so do the old lists until the new ones are ready.
    fn follow_tests(&mut self, services: &mut Services) {
        let network = self.study().network().clone();
        let take = |annotations: &mut Arc<Annotations>, [before, after]: &Change| {
            Arc::make_mut(annotations).shortlist.take_changes(&network, before, after)
        };
        self.testing.poll_file(services).iter().for_each(|change| take(&mut self.annotations, change));
        let shown = self.rankings.of_all().map_or(&self.embedding.study, |listing| &listing.study);
        let tested = self.testing.follow(services, [&self.embedding.study, shown], &self.annotations);
        let Some((Loaded { study, atlas, .. }, chances)) = tested else { return };
        let Some(map) = study.analysis.computed().map else {
            return self.switch_to(Embedding::new(study, atlas), services);
        };
        // The chances belong to the step that recorded their tests, and are no step of their own.
        let is_recorded = self.recorded.1 == self.annotations;
        take(&mut self.annotations, &chances);
        if is_recorded {
            self.recorded.1 = self.annotations.clone();
        }
        self.of_kind = self.choices.kind.and_then(|kind| study.for_numbered_kind(Some(kind)).ok()).map(Arc::new);
        self.embedding = self.embedding.for_reading(study, atlas, map);
        self.selector.carry_over(&network, false);
        self.rankings.start_again();
        (self.details.nodes, self.details.doubts, self.details.doubted, self.details.patterns) = Default::default();
    }

    /// Starts the jobs for the rankings and the details that the user is looking at.
    fn follow_choices(&mut self, services: &mut Services) {
        let (study, selection) = (&self.asked_study().clone(), self.selector.selection.as_deref());
        let subject = Subject::of(self.focus.node, selection.zip(self.scope()));
        self.rankings.follow(services, study, &self.choices, subject);
        if self.tab == Tab::Nodes {
            let query = self.node_listing.query(selection, &self.filter);
            self.details.list_nodes(services, &self.embedding.study, query, &self.annotations.region_names);
        }
        let Some(overall) = self.rankings.of_all() else { return };
        if let Some(pair) = self.focus.pair {
            // The card gives the same chance as the table that the pair was picked from.
            let new = match self.tab {
                Tab::Shortlist => Arc::new(self.annotations.shortlist.new_nodes_for(study.whole().network(), pair)),
                _ => self.predicted().map(|listing| listing.ranking.new.clone()).unwrap_or_default(),
            };
            let method = if new.touches(pair) { self.choices.method } else { overall.question.method };
            self.details.explain(services, &overall.study, (pair, method, new));
        }
        let is_ranking = self.rankings.overall.task.is_running();
        if study.kind().is_some() && !is_ranking {
            self.details.list_patterns(services, study);
        }
        match self.tab {
            Tab::Predicted | Tab::Nodes => {}
            Tab::Doubted => self.details.list_doubts(services, study, self.choices.top, is_ranking),
            Tab::Shortlist => self.details.score_shortlist(services, overall, &self.annotations),
        }
    }

    /// What has just been picked out is shown on the finished map. With `brings_predictions`, so are those, unless
    /// the user is at the table of nodes.
    fn turn_to_result(&mut self, brings_predictions: bool) {
        if !self.embedding.timeline.is_at_end() {
            self.embedding.timeline.apply(Playback::Skip);
        }
        if brings_predictions && self.tab != Tab::Nodes {
            self.tab = Tab::Predicted;
        }
    }

    pub fn look_at(&mut self, focus: Focus) {
        if focus.node.is_some() || focus.pair.is_some() {
            self.turn_to_result(focus.node.is_some() && focus.node != self.focus.node);
        }
        self.focus = focus;
    }

    pub fn pick(&mut self, pick: Pick) {
        if matches!(pick, Pick::Only(_) | Pick::Clear) {
            (self.chosen_limit, self.node_listing.only_selected) = (None, !matches!(pick, Pick::Clear));
        } else if let Some(node) = self.focus.node.filter(|_| self.selection().is_none() && self.tab != Tab::Nodes) {
            // A click and then a Shift-click select both nodes.
            self.selector.pick(Pick::Nodes([node].into()));
        }
        if !matches!(pick, Pick::Clear) {
            self.turn_to_result(true);
        }
        self.focus = self.focus.with_node(None);
        self.selector.pick(pick);
    }

    pub fn selection(&self) -> Option<&Selection> {
        self.selector.selection.as_deref()
    }

    /// Which pairs of the selection are predicted. `None` if no selection limits them.
    pub fn scope(&self) -> Option<Scope> {
        match self.chosen_limit {
            Some(Limit::Anywhere) => None,
            Some(Limit::To(Scope::Leaving)) => self.selection().map(|_| Scope::Leaving),
            Some(Limit::To(Scope::Inside)) | None => self.selection().map(|selection| selection.usual_scope),
        }
    }

    /// The predictions for the node, or else for the selection, or else for the whole network.
    pub fn predicted(&self) -> Option<&Arc<Listing>> {
        self.rankings.of(Subject::of(self.focus.node, self.selection().zip(self.scope())))
    }

    /// The rows of the table of links.
    pub fn listed(&self) -> Option<&Arc<Listing>> {
        match self.tab {
            Tab::Predicted | Tab::Nodes => self.predicted(),
            Tab::Doubted => self.details.doubted.as_ref().map(|doubted| &doubted.1),
            Tab::Shortlist => self.details.shortlisted.answer.as_ref(),
        }
    }

    pub fn remark(&mut self, pair @ (a, b): Link, mut remark: Remark) {
        let network = self.embedding.study.network();
        if self.tab != Tab::Shortlist && (network.is_new(a) || network.is_new(b)) {
            remark.is_of_studied_nodes = self.predicted().is_some_and(|listing| !listing.ranking.new.touches(pair));
        }
        let shortlist = &mut Arc::make_mut(&mut self.annotations).shortlist;
        shortlist.change(self.embedding.study.network(), pair, |old| *old = remark);
    }

    pub fn rename_region(&mut self, number: usize, name: &str) {
        let Embedding { study, regions: Some(regions), .. } = &self.embedding else { return };
        Arc::make_mut(&mut self.annotations).region_names.set(study.network(), regions, number, name);
    }

    /// Whether `listing` is shown only until a better method is ready. Its chances are too confident to show.
    pub fn is_stand_in(&self, listing: &Listing) -> bool {
        matches!(listing.question.method, Method::Distance | Method::Structure)
            && listing.question.method != self.choices.method
    }

    /// Whether the chosen method gives a forecast, which it learns from the links' history.
    pub fn forecasts(&self) -> bool {
        self.choices.method == Method::Blend && self.asked_study().history().is_long_enough
    }

    /// The Map's settings, for work that hides some links. A q of 1 would hide none, so the default replaces it.
    pub fn settings_for_hiding_links(&self) -> Settings {
        let settings = self.choices.settings;
        if settings.q < 1.0 { settings } else { with!(settings, q = Settings::default().q) }
    }

    /// This network under `settings`, for work that hides some links. It has no map, as any map has seen them all.
    pub fn input_for_hiding_links(&self, settings: Settings) -> Input {
        let Study { input, opened, .. } = &**self.asked_study();
        Input { fresh: false, ..input.afresh(opened) }.with_settings(settings, opened)
    }
}
