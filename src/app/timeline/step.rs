//! One step of an embedding: where the nodes stand, how long it is shown, and the words that explain it.

use std::sync::{Arc, Mutex};

use hyperlens_engine::model::recovery::aligned;
use hyperlens_graph::{Frame, Phase, Point, Progress, grouped, locked};
use hyperlens_scene::disk::{Atlas, Positions};

use crate::app::task::Reporter;

/// A step in which every node arrives or crosses the disk would take this long. Others take their share of it.
const SECONDS_FOR_ALL_CHANGE: f64 = 2.5;
const SECONDS: (f64, f64) = (0.05, 0.7);
/// While roles emerge the nodes hardly move, but their colours need time to be seen.
const LEAST_SORTING_SECONDS: f64 = 0.1;
/// The layers that bring the first nodes, up to this many or this share of all, are called the hubs.
const MOST_HUBS: (usize, f64) = (100, 0.1);

/// What a stage does, and why.
#[derive(Clone)]
pub(in crate::app) struct Caption {
    pub title: String,
    pub reason: &'static str,
}

#[derive(Clone)]
pub(in crate::app) struct Step {
    pub(super) positions: Arc<Positions>,
    /// How long the way from the previous step takes at the usual speed.
    pub(super) seconds: f64,
    pub(super) caption: Caption,
    pub(super) log_likelihood: f64,
    pub temperature: f64,
    pub radius: f64,
}

/// A sink that passes an embedding's frames on as steps.
pub(in crate::app) struct Recorder<'a, N> {
    reporter: &'a Reporter<N>,
    news_of: fn(Step) -> N,
    atlas: &'a Atlas,
    /// The true coordinates, if known. Links fix no orientation, so each frame is rotated and mirrored to match these.
    truth: Option<&'a [Point]>,
    previous: Mutex<Option<Arc<Positions>>>,
}

impl<'a, N> Recorder<'a, N> {
    pub fn new(
        reporter: &'a Reporter<N>,
        news_of: fn(Step) -> N,
        atlas: &'a Atlas,
        truth: Option<&'a [Point]>,
    ) -> Self {
        Self { reporter, news_of, atlas, truth, previous: Mutex::default() }
    }

    fn caption(&self, phase: Phase, stage: &str, positions: &Positions) -> Caption {
        let [earlier, arriving] = self.atlas.count_arrivals(positions);
        let most_hubs = MOST_HUBS.0.min((MOST_HUBS.1 * positions.node_count() as f64) as usize);
        let (title, reason) = match phase {
            Phase::Arriving if earlier == 0 || earlier + arriving <= most_hubs => {
                ("The hubs settle".into(), "The best-linked nodes go first, as their many links pin them down.")
            }
            Phase::Arriving => (
                format!("{stage}: {} more", grouped(arriving)),
                "Each new node goes near its partners, and further out if it has few.",
            ),
            Phase::Sampling => {
                ("The map is shaken".into(), "Nodes try other places, so that none stays stuck in a poor one.")
            }
            Phase::Sorting => {
                ("Roles emerge".into(), "Some near nodes link and others do not, so the nodes sort into roles.")
            }
            Phase::Cooling => {
                ("The map cools".into(), "The shaking dies down, and each node rests where it fits best.")
            }
        };
        Caption { title, reason }
    }
}

impl<N: Send> Progress for Recorder<'_, N> {
    fn report(&self, stage: &str, fraction: f64) {
        self.reporter.report(stage, fraction);
    }

    fn should_stop(&self) -> bool {
        self.reporter.should_stop()
    }

    fn wants_frames(&self) -> bool {
        true
    }

    fn frame(&self, frame: Frame) {
        let Frame { phase, stage, points, roles, layers_arrived, log_likelihood, temperature, radius, .. } = frame;
        let points = if let Some(truth) = self.truth { aligned(truth, &points) } else { points };
        let mut previous = locked(&self.previous);
        let first_new_layer = previous.as_ref().map_or(0, |previous| previous.layers_arrived().min(layers_arrived));
        let positions = Positions::new(points, first_new_layer..layers_arrived, roles);
        let change = previous.replace(positions.clone()).map_or(1.0, |from| self.atlas.change(&from, &positions));
        let least = if phase == Phase::Sorting { LEAST_SORTING_SECONDS } else { SECONDS.0 };
        let seconds = (SECONDS_FOR_ALL_CHANGE * change).clamp(least, SECONDS.1);
        let caption = self.caption(phase, &stage, &positions);
        self.reporter.send((self.news_of)(Step { positions, seconds, caption, log_likelihood, temperature, radius }));
    }
}
