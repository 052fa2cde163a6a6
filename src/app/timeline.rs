//! The steps of an embedding, played as they arrive and replayed afterwards. A dated network plays its growth
//! instead once the map is finished.

use std::sync::Arc;

use egui::Ui;
use hyperlens_engine::model::recovery::aligned;
use hyperlens_graph::{Frame, Point, Progress};
use hyperlens_scene::chart::{Axis, Chart, Series, Style};
use hyperlens_scene::disk::{Pose, Positions};

use super::command::{Command, Outbox};
use super::growth::Growth;
use super::task::Reporter;
use super::widgets::footer;

/// An embedding can be over in a blink, so it is shown at this pace at most.
const STEPS_PER_SECOND: f64 = 24.0;
/// When the kept steps hold more points than this, every other step is dropped.
const MOST_POINTS: usize = 4_000_000;
const FEWEST_STEPS: usize = 8;

/// One moment of an embedding.
#[derive(Clone)]
pub(super) struct Step {
    stage: String,
    positions: Arc<Positions>,
    log_likelihood: f64,
}

/// A sink that passes an embedding's frames on as steps.
pub(super) struct Recorder<'a, N> {
    pub reporter: &'a Reporter<N>,
    pub news_of: fn(Step) -> N,
    /// The true coordinates, if known. Links fix no orientation, so each frame is rotated and mirrored to match these.
    pub truth: Option<&'a [Point]>,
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

    fn frame(&self, Frame { stage, points, layers_arrived, log_likelihood, .. }: Frame) {
        let points = if let Some(truth) = self.truth { aligned(truth, &points) } else { points };
        let positions = Positions::new(points, layers_arrived);
        self.reporter.send((self.news_of)(Step { stage, positions, log_likelihood }));
    }
}

/// What the user can do to a timeline.
#[derive(Clone, Copy)]
pub(super) enum Playback {
    /// Hold the picture at this step.
    Seek(f64),
    /// Hold, go on, or replay, whichever the button offers.
    Toggle,
}

#[derive(Clone, Default)]
pub(super) struct Timeline {
    steps: Vec<Step>,
    /// The log-likelihood of every step, including the dropped ones.
    log_likelihoods: Vec<f64>,
    /// The position in `steps`, which may lie between two of them.
    playhead: f64,
    /// The user has stopped the playhead.
    held: bool,
    complete: bool,
    pub growth: Option<Growth>,
}

/// What the controls under the disk show. The button and the slider each have a name and an explanation.
pub(super) struct PlaybackBar {
    pub button: (&'static str, &'static str),
    pub slider: (&'static str, &'static str),
    pub playhead: f64,
    pub end: f64,
    pub caption: String,
}

impl Timeline {
    pub fn push(&mut self, step: Step) {
        self.log_likelihoods.push(step.log_likelihood);
        if self.steps.len() >= FEWEST_STEPS && self.steps.len() * step.positions.node_count() > MOST_POINTS {
            self.steps = std::mem::take(&mut self.steps).into_iter().step_by(2).collect();
            self.playhead = (self.playhead / 2.0).min(self.last());
        }
        self.steps.push(step);
    }

    /// Ends the timeline on the finished map.
    pub fn finish(&mut self, positions: Arc<Positions>) {
        self.steps.push(Step { stage: "Finished".into(), positions, log_likelihood: f64::NAN });
        self.complete = true;
    }

    /// Replaces the finished map by one that has the same points.
    pub fn end_on(&mut self, positions: Arc<Positions>) {
        if let Some(last) = self.steps.last_mut() {
            last.positions = positions;
        }
    }

    fn last(&self) -> f64 {
        self.steps.len().saturating_sub(1) as f64
    }

    fn is_at_end(&self) -> bool {
        self.complete && self.playhead >= self.last()
    }

    fn past_time(&self) -> Option<f64> {
        self.growth.as_ref()?.past_time()
    }

    /// Whether the picture is the finished map of today's network.
    pub fn shows_result(&self) -> bool {
        self.is_at_end() && self.past_time().is_none()
    }

    pub fn pose(&self) -> Option<Pose> {
        let (before, share) = (self.playhead as usize, self.playhead.fract());
        let from = &self.steps.get(before)?.positions;
        let to = self.steps.get(before + 1).filter(|_| share > 0.0);
        Some(to.map_or_else(|| Pose::at(from), |to| Pose::between(from, &to.positions, share)).until(self.past_time()))
    }

    pub fn likelihood_chart(&self) -> Chart {
        let points = self.log_likelihoods.iter().enumerate().map(|(step, &value)| [step as f64 + 1.0, value]);
        let series = Series::new("log-likelihood", 0, Style::Line, points).unlisted();
        // The first few hubs lie so far below the rest that they would flatten it.
        let later = self.log_likelihoods[self.log_likelihoods.len() / 5..].iter().copied().filter(|y| y.is_finite());
        let range = later.clone().reduce(f64::min).zip(later.reduce(f64::max));
        Chart::new("Log-likelihood", Axis::linear("step"), Axis { range, ..Axis::linear("per node") }, vec![series])
    }

    /// Moves the playhead on by one frame.
    pub fn advance(&mut self, context: &egui::Context) {
        let (last, seconds) = (self.last(), f64::from(context.input(|input| input.stable_dt)).min(0.25));
        if self.growth.as_mut().is_some_and(|growth| growth.advance(seconds)) {
            context.request_repaint();
        }
        if !self.held && self.playhead < last {
            // Few or slow steps are shown slowly, so that the picture glides instead of jumping.
            let pace = if self.complete { last / 3.0 } else { 2.0 + 3.0 * (last - self.playhead) };
            self.playhead = (self.playhead + pace.clamp(2.0, STEPS_PER_SECOND) * seconds).min(last);
            context.request_repaint();
        }
    }

    pub fn apply(&mut self, playback: Playback) {
        let is_at_end = self.is_at_end();
        if let Some(growth) = self.growth.as_mut().filter(|_| is_at_end) {
            return growth.apply(playback);
        }
        (self.playhead, self.held) = match playback {
            Playback::Seek(step) => (step.min(self.last()), true),
            Playback::Toggle if self.shows_result() => (0.0, false),
            Playback::Toggle => (self.playhead, !self.held),
        };
    }

    fn playback_bar(&self) -> PlaybackBar {
        PlaybackBar {
            button: match (self.shows_result(), self.held) {
                (true, _) => ("Replay", "Watch the embedding again."),
                (false, true) => ("Play", "Go on from here."),
                (false, false) => ("Hold", "Stop the picture here. The work goes on."),
            },
            slider: ("Timeline", "Drag to go through the embedding, layer by layer."),
            playhead: self.playhead,
            end: self.last().max(1e-9),
            caption: self.steps.get(self.playhead.round() as usize).map_or("", |step| &step.stage).into(),
        }
    }

    /// Shows the playback controls under the disk.
    pub fn show(&self, ui: &mut Ui, outbox: &Outbox) {
        let PlaybackBar { button, slider, mut playhead, end, caption } = match &self.growth {
            Some(growth) if self.is_at_end() => growth.playback_bar(),
            _ if self.complete && self.steps.len() == 1 => return,
            _ => self.playback_bar(),
        };
        footer(ui, "timeline", |ui| {
            ui.horizontal(|ui| {
                let button = ui.add_sized([62.0, 22.0], egui::Button::new(button.0)).on_hover_text(button.1);
                outbox.on_click(button, Command::Play(Playback::Toggle));
                ui.spacing_mut().slider_width = (ui.available_width() - 180.0).max(40.0);
                ui.spacing_mut().interact_size.y = 15.0;
                let track = egui::Slider::new(&mut playhead, 0.0..=end).show_value(false);
                if ui.add(track.smart_aim(false)).accessible_name(slider.0).on_hover_text(slider.1).changed() {
                    outbox.send(Command::Play(Playback::Seek(playhead)));
                }
                ui.add(egui::Label::new(egui::RichText::new(caption).weak()).truncate());
            });
        });
    }
}
