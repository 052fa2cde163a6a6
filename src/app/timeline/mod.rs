//! The steps of an embedding, played as they arrive and replayed afterwards.
//!
//! `step.rs` records them, and gives each as much time as it changes the picture. A dated network plays its `Growth`
//! once the map is finished. `bar.rs` draws the controls of both.

mod bar;
mod growth;
mod step;

use std::sync::Arc;

use hyperlens_scene::chart::{Axis, Chart, Series, Style};
use hyperlens_scene::disk::{Pose, Positions};

pub(super) use growth::Growth;
pub(super) use step::{Caption, Recorder, Step};

/// When the kept steps hold more points than this, every other step is dropped.
const MOST_POINTS: usize = 4_000_000;
const FEWEST_STEPS: usize = 8;
/// The time for the way from the last step to the finished map.
const LAST_SECONDS: f64 = 0.4;

/// What the user can do to a timeline.
#[derive(Clone, Copy)]
pub(super) enum Playback {
    /// Hold the picture at this place of the slider.
    Seek(f64),
    /// Hold, or go on.
    Toggle,
    /// Hold the picture at the next step, or with `false` at the previous one.
    Step(bool),
    /// Go to the end, and stay there as more steps come.
    Skip,
    Replay,
}

#[derive(Clone, Copy, PartialEq, Default)]
enum Motion {
    #[default]
    Playing,
    Held,
    Skipping,
}

/// A step, with its number among all that have come, and the time at which the playhead reaches it.
#[derive(Clone)]
struct Kept {
    step: Step,
    number: usize,
    time: f64,
}

#[derive(Clone, Default)]
pub(super) struct Timeline {
    steps: Vec<Kept>,
    /// The log-likelihood of every step, including the dropped ones.
    log_likelihoods: Vec<f64>,
    finished: Option<Arc<Positions>>,
    /// In seconds at the usual speed.
    playhead: f64,
    motion: Motion,
    pub growth: Option<Growth>,
}

impl Timeline {
    pub fn push(&mut self, step: Step) {
        let (number, time) = (self.log_likelihoods.len(), self.time_of_last_step() + step.seconds);
        self.log_likelihoods.push(step.log_likelihood);
        if self.steps.len() >= FEWEST_STEPS && self.steps.len() * step.positions.node_count() > MOST_POINTS {
            self.steps = std::mem::take(&mut self.steps).into_iter().step_by(2).collect();
        }
        self.steps.push(Kept { step, number, time });
    }

    /// Ends the timeline on the finished map, or replaces that map.
    pub fn finish(&mut self, positions: Arc<Positions>) {
        self.finished = Some(positions);
    }

    fn time_of_last_step(&self) -> f64 {
        self.steps.last().map_or(0.0, |last| last.time)
    }

    fn end(&self) -> f64 {
        self.time_of_last_step() + if self.can_replay() { LAST_SECONDS } else { 0.0 }
    }

    /// Whether the embedding is finished, and was seen at work. A saved or imported map was not.
    pub fn can_replay(&self) -> bool {
        self.finished.is_some() && !self.steps.is_empty()
    }

    /// Whether the picture is the finished map, be it of an earlier time.
    pub fn is_at_end(&self) -> bool {
        self.finished.is_some() && (self.playhead >= self.end() || self.motion == Motion::Skipping)
    }

    fn past_time(&self) -> Option<f64> {
        self.growth.as_ref()?.past_time()
    }

    /// Whether the picture is the finished map of today's network.
    pub fn shows_result(&self) -> bool {
        self.is_at_end() && self.past_time().is_none()
    }

    /// The place in `steps` of the one that the playhead is at or is heading for. After the last comes the finished map.
    fn place(&self) -> usize {
        self.steps.partition_point(|kept| kept.time < self.playhead)
    }

    fn kept_on_show(&self) -> Option<&Kept> {
        self.steps.get(self.place()).or(self.steps.last()).filter(|_| !self.is_at_end())
    }

    /// The step that is shown, unless it is the finished map.
    pub fn step(&self) -> Option<&Step> {
        self.kept_on_show().map(|kept| &kept.step)
    }

    pub fn caption(&self) -> Option<&Caption> {
        self.step().map(|step| &step.caption)
    }

    pub fn pose(&self) -> Option<Pose> {
        let place = if self.is_at_end() { self.steps.len() } else { self.place() };
        let (to, time) = match self.steps.get(place) {
            Some(kept) => (&kept.step.positions, kept.time),
            None => (self.finished.as_ref()?, self.end()),
        };
        Some(match place.checked_sub(1).map(|before| &self.steps[before]).filter(|_| !self.is_at_end()) {
            Some(from) => Pose::between(&from.step.positions, to, (self.playhead - from.time) / (time - from.time)),
            None => Pose::at(to).until(self.past_time()),
        })
    }

    /// The fit of each step up to the one shown, on axes that hold them all.
    pub fn likelihood_chart(&self) -> Chart {
        let (all, on_show) = (&self.log_likelihoods, self.kept_on_show().map(|kept| kept.number));
        let point = |number: usize| [number as f64 + 1.0, all[number]];
        let shown = on_show.map_or(all.len(), |number| number + 1);
        let line = Series::new("log-likelihood", 0, Style::Line, (0..shown).map(point)).unlisted();
        let mark = on_show.map(|number| Series::new("now", 0, Style::Mark, [point(number)]).unlisted());
        // The first few hubs lie far from the rest, and would flatten it, so they count only at the start.
        let later =
            all[if 3 * shown < all.len() { 0 } else { all.len() / 5 }..].iter().copied().filter(|y| y.is_finite());
        let range = later.clone().reduce(f64::min).zip(later.reduce(f64::max)).filter(|(low, high)| low < high);
        let range = range.map(|(low, high)| (low - 0.08 * (high - low), high + 0.08 * (high - low)));
        let x = Axis::linear("step").between(0.0, all.len() as f64 + 1.0);
        let y = Axis { range, ..Axis::linear("log-likelihood") };
        Chart::new("Fit to the links", x, y, [line].into_iter().chain(mark).collect())
    }

    /// Moves the playhead on by one frame.
    pub fn advance(&mut self, context: &egui::Context, speed: f64) {
        let seconds = speed * f64::from(context.input(|input| input.stable_dt)).min(0.25);
        if self.growth.as_mut().is_some_and(|growth| growth.advance(seconds)) {
            context.request_repaint();
        }
        match self.motion {
            Motion::Playing if self.playhead < self.end() => {
                self.playhead = (self.playhead + seconds).min(self.end());
                context.request_repaint();
            }
            Motion::Skipping => self.playhead = self.end(),
            Motion::Playing | Motion::Held => {}
        }
    }

    pub fn apply(&mut self, playback: Playback) {
        let is_at_end = self.is_at_end();
        self.growth.iter_mut().filter(|_| is_at_end).for_each(|growth| growth.apply(playback));
        let mut times = self.steps.iter().map(|kept| kept.time);
        (self.playhead, self.motion) = match playback {
            Playback::Seek(_) | Playback::Toggle if is_at_end && self.growth.is_some() => return,
            Playback::Seek(time) => (time.min(self.end()), Motion::Held),
            Playback::Toggle if self.motion == Motion::Held => (self.playhead, Motion::Playing),
            Playback::Toggle => (self.playhead, Motion::Held),
            Playback::Step(true) => (times.find(|&time| time > self.playhead).unwrap_or(self.end()), Motion::Held),
            Playback::Step(false) => (times.rfind(|&time| time < self.playhead).unwrap_or(0.0), Motion::Held),
            Playback::Skip => (self.end(), Motion::Skipping),
            Playback::Replay => (0.0, Motion::Playing),
        };
    }
}
