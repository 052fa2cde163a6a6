//! Keeps the rankings in step with the map, the user's choices and the node or the selection.

use std::sync::{Arc, Mutex};

use hyperlens_engine::embed::Whereabouts;
use hyperlens_engine::model::Settings;
use hyperlens_engine::predict::{Method, Prediction, Ranking};
use hyperlens_graph::{Graph, NodeId, Point, Progress, Result, locked};
use hyperlens_study::{Question, Scope, Study, Trust};

use super::selection::Selection;
use crate::app::preferences::Choices;
use crate::app::services::Services;
use crate::app::task::Task;
use crate::app::wording::OnWarning;

/// With fewer links, `blend` is ready too soon for a second stand-in to be of use.
const MIN_LINKS_FOR_STRUCTURE: usize = 20_000;

/// The methods that fill an empty table in turn while `method` works. It reuses their work, so they cost little.
fn stand_ins(method: Method, graph: &Graph) -> &'static [Method] {
    let is_slow = method == Method::Blend && graph.link_count() >= MIN_LINKS_FOR_STRUCTURE;
    // The map on show is of all kinds of link, so it has no quick answer for one.
    match (graph.is_layer(), is_slow) {
        (false, true) => &[Method::Distance, Method::Structure],
        (false, false) => &[Method::Distance],
        (true, true) => &[Method::Structure],
        (true, false) => &[],
    }
}

/// Whose predictions are listed.
#[derive(Clone, Copy, PartialEq)]
pub(in crate::app) enum Subject<'a> {
    Network,
    Node(NodeId),
    /// A group, and which of its pairs.
    Part(&'a str, Scope),
}

impl<'a> Subject<'a> {
    pub fn of(node: Option<NodeId>, part: Option<(&'a Selection, Scope)>) -> Self {
        let part = part.map(|(selection, scope)| Self::Part(&selection.group, scope));
        node.map(Self::Node).or(part).unwrap_or(Self::Network)
    }
}

/// A question and its answer.
#[derive(Clone)]
pub(in crate::app) struct Listing {
    /// The document's study, with the chance settings that these rows are scaled to.
    pub study: Arc<Study>,
    pub question: Question,
    pub ranking: Ranking,
    /// Where the question's node could be, if there is one and the samples are known.
    pub cloud: Vec<Point>,
    /// Where that node probably belongs, if it is new.
    place: Option<Point>,
    pub warnings: Vec<String>,
    pub trust: Trust,
    /// A sentence on the evidence that `blend` used, if it is the method.
    pub reliance: Option<String>,
    pub node: Option<NodeId>,
}

impl Listing {
    fn new(study: &Arc<Study>, question: Question, progress: &dyn Progress) -> Result<Arc<Self>> {
        let warnings = Mutex::new(Vec::new());
        let ranking = question.answer(study, &OnWarning(progress, &|warning| locked(&warnings).push(warning)))?;
        let node = question.node.as_deref().map(|name| study.find_node(name)).transpose()?;
        let (computed, graph) = (study.whole().analysis.computed(), study.whole().network().graph());
        let whereabouts = node.map(|node| study.whereabouts_if_new(node, progress)).transpose()?.flatten();
        let (place, cloud) = match (whereabouts, node, computed.samples_of(Method::Posterior).zip(computed.map)) {
            (Some(Whereabouts { point, cloud }), ..) => (Some(point), cloud),
            (_, Some(node), Some((samples, map))) => (None, samples.cloud(graph, &map, node)),
            _ => Default::default(),
        };
        let (trust, warnings) = (Trust::of(study, &ranking), warnings.into_inner().unwrap_or_default());
        let reliance = if question.method == Method::Blend { study.reliance(&ranking.new) } else { None };
        Ok(Arc::new(Self { study: study.clone(), question, ranking, cloud, place, warnings, trust, reliance, node }))
    }

    fn subject(&self) -> Subject<'_> {
        match (self.node, &self.question.inside, &self.question.leaving) {
            (Some(node), ..) => Subject::Node(node),
            (_, Some(group), _) => Subject::Part(group, Scope::Inside),
            (.., Some(group)) => Subject::Part(group, Scope::Leaving),
            _ => Subject::Network,
        }
    }

    /// A listing of given rows, such as the shortlist or the doubted links.
    pub(super) fn of_rows(study: Arc<Study>, method: Method, rows: Vec<Prediction>) -> Arc<Self> {
        let (question, ranking) = (Question { method, ..Question::default() }, Ranking::of_rows(method, rows));
        let (trust, (cloud, place, warnings, reliance, node)) = (Trust::of(&study, &ranking), Default::default());
        Arc::new(Self { study, question, ranking, cloud, place, warnings, trust, reliance, node })
    }

    /// The same rows with other chances. It is quick enough to follow a slider.
    fn with_chance_settings_of(&self, settings: &Settings) -> Result<Arc<Self>> {
        let study = Arc::new(self.study.with_chance_settings_of(settings)?);
        let ranking = study.with_own_chances(self.ranking.clone());
        Ok(Arc::new(Self { trust: Trust::of(&study, &ranking), study, ranking, ..self.clone() }))
    }
}

/// The question that is being answered or was answered last, and the last answer.
#[derive(Default)]
pub(in crate::app) struct RankingJob {
    asked: Option<Question>,
    pub task: Task<Arc<Listing>>,
    listing: Option<Arc<Listing>>,
}

impl RankingJob {
    /// Takes in any answer, and rescales its chances to the sliders. Returns whether `question` is a new one.
    fn update(&mut self, services: &mut Services, question: &Question, choices: &Choices) -> bool {
        self.listing = self.task.poll(services).pop().or(self.listing.take());
        if let Some(listing) = &mut self.listing
            && let settings = choices.chance_settings(listing.study.settings())
            && settings != *listing.study.settings()
        {
            // A value that is being typed may be out of range for a moment.
            *listing = listing.with_chance_settings_of(&settings).unwrap_or_else(|_| listing.clone());
        }
        self.asked.replace(question.clone()).as_ref() != Some(question)
    }

    /// Whether the work was cancelled, or failed.
    pub fn has_stopped_early(&self) -> bool {
        !self.task.is_running() && self.listing.as_ref().map(|listing| &listing.question) != self.asked.as_ref()
    }

    pub fn retry(&mut self) {
        self.asked = None;
    }
}

#[derive(Default)]
pub(in crate::app) struct Rankings {
    pub overall: RankingJob,
    /// The ranking for one node or the selection.
    pub narrowed: RankingJob,
}

impl Rankings {
    pub fn of_all(&self) -> Option<&Arc<Listing>> {
        self.overall.listing.as_ref()
    }

    pub fn of(&self, subject: Subject) -> Option<&Arc<Listing>> {
        let job = if subject == Subject::Network { &self.overall } else { &self.narrowed };
        job.listing.as_ref().filter(|listing| listing.subject() == subject)
    }

    /// Asks the same questions of a study that has taken in new results. The old answers stay until then.
    pub fn start_again(&mut self) {
        self.overall.retry();
        self.narrowed = RankingJob::default();
    }

    /// The new node that was last looked at, and where it probably belongs.
    pub fn placed_new_node(&self) -> Option<(NodeId, Point)> {
        self.narrowed.listing.as_ref().and_then(|listing| listing.node.zip(listing.place))
    }

    /// Starts whatever work the choices call for. `study` must have its map.
    pub fn follow(&mut self, services: &mut Services, study: &Arc<Study>, choices: &Choices, subject: Subject) {
        // The table shows distances by any method, so its command has to ask for them.
        let question_by = |method: Method| Question {
            method,
            top: choices.top,
            nonlocal: choices.nonlocal,
            distances: !method.is_geometric() && study.kind().is_none(),
            ..Question::default()
        };
        let question = question_by(choices.method);
        if self.overall.update(services, &question, choices) {
            let is_quick = question.method == Method::Distance
                || study.analysis.computed().samples_of(question.method).is_some()
                || study.known_ranking(question.method, choices.query()).is_some();
            let graph = study.network().graph();
            let stand_ins = if self.of_all().is_none() && !is_quick { stand_ins(question.method, graph) } else { &[] };
            let (study, stand_ins) = (study.clone(), Vec::from_iter(stand_ins.iter().copied().map(question_by)));
            self.overall.task.start(services, move |reporter| {
                for stand_in in stand_ins {
                    reporter.send(Listing::new(&study, stand_in, reporter)?);
                }
                Listing::new(&study, question, reporter)
            });
        }
        // While an old list is on show, both jobs would train the same model.
        let is_current = |listing: &&Arc<Listing>| Arc::ptr_eq(listing.study.network(), study.network());
        let Some(overall) = self.of_all().filter(is_current).map(|listing| listing.question.clone()) else { return };
        let question = match subject {
            Subject::Network => return,
            // A new node has a model of its own, so it need not wait for the whole network's.
            Subject::Node(node) if study.whole().network().is_new(node) => {
                let name = Some(study.network().name(node).to_owned());
                Question { node: name.clone(), new: name, ..question_by(choices.method) }
            }
            Subject::Node(node) => Question { node: Some(study.network().name(node).into()), ..overall },
            Subject::Part(group, scope) => overall.about(group, scope),
        };
        if self.narrowed.update(services, &question, choices) {
            let study = study.clone();
            self.narrowed.task.start(services, move |reporter| Listing::new(&study, question, reporter));
        }
    }
}
