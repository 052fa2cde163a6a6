//! How the engine tells a window, a progress bar or a test what it is doing.

use std::sync::atomic::{AtomicUsize, Ordering};

use crate::{Error, Point, Result};

/// Receives news of long work, and can stop it. Called from any of the working threads.
pub trait Progress: Sync {
    /// The work is in `stage`, and `fraction` of the whole (0 to 1) is done.
    fn report(&self, _stage: &str, _fraction: f64) {}

    /// Asked often. `true` ends the work with [`Error::Cancelled`]; blocking here pauses it.
    fn should_stop(&self) -> bool {
        false
    }

    /// Whether to call [`Progress::frame`]. Frames cost time, and never change the result.
    fn wants_frames(&self) -> bool {
        false
    }

    /// The state of a running embedding.
    fn frame(&self, _frame: Frame) {}
}

/// One moment of an embedding.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Frame {
    /// What the embedder is doing, such as "Layer 3 of 21".
    pub stage: String,
    /// The position of every node, arrived or not.
    pub points: Vec<Point>,
    /// How many layers have arrived, counted from the hubs outwards.
    pub layers_arrived: usize,
    /// The radius R of the model at this moment.
    pub radius: f64,
    /// The temperature T of the model at this moment.
    pub temperature: f64,
    /// The log-likelihood of the arrived nodes, divided by their number.
    pub log_likelihood: f64,
    #[doc(hidden)]
    pub phase: Phase,
    /// The role of every node. Empty until there are roles other than sides.
    #[doc(hidden)]
    pub roles: Vec<u8>,
}

/// What kind of work an embedder is at.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Phase {
    /// A layer of nodes joins those before it.
    Arriving,
    Sampling,
    /// The nodes are given roles, and sampled with them.
    Sorting,
    Cooling,
}

#[doc(hidden)]
impl Frame {
    pub fn new((phase, stage): (Phase, String), points: Vec<Point>, layers: usize, model: [f64; 2], fit: f64) -> Self {
        let [radius, temperature] = model;
        Self {
            stage,
            points,
            layers_arrived: layers,
            radius,
            temperature,
            log_likelihood: fit,
            phase,
            roles: Vec::new(),
        }
    }
}

/// A sink that ignores all news and never stops the work.
#[derive(Debug, Clone, Copy, Default)]
pub struct Silent;

impl Progress for Silent {}

/// Fails with [`Error::Cancelled`] if `progress` asks for a stop.
#[inline]
pub fn proceed(progress: &dyn Progress) -> Result<()> {
    if progress.should_stop() { Err(Error::Cancelled) } else { Ok(()) }
}

/// Reports the stage and the fraction done, and then fails if `progress` asks for a stop.
pub fn advance(progress: &dyn Progress, stage: &str, fraction: f64) -> Result<()> {
    progress.report(stage, fraction);
    proceed(progress)
}

/// Maps the progress of one part of the work onto its share of the whole.
pub struct Part<'a> {
    whole: &'a dyn Progress,
    from: f64,
    to: f64,
    /// If set, it replaces the stages that the part reports, and the part sends no frames.
    stage: Option<&'a str>,
}

impl<'a> Part<'a> {
    pub fn new(whole: &'a dyn Progress, from: f64, to: f64) -> Self {
        Self { whole, from, to, stage: None }
    }

    /// A part whose inner stages and frames are of no interest to the user.
    pub fn named(whole: &'a dyn Progress, stage: &'a str, from: f64, to: f64) -> Self {
        Self { whole, from, to, stage: Some(stage) }
    }
}

impl Progress for Part<'_> {
    fn report(&self, stage: &str, fraction: f64) {
        let fraction = self.from + (self.to - self.from) * fraction;
        self.whole.report(self.stage.unwrap_or(stage), fraction);
    }

    fn should_stop(&self) -> bool {
        self.whole.should_stop()
    }

    fn wants_frames(&self) -> bool {
        self.stage.is_none() && self.whole.wants_frames()
    }

    fn frame(&self, frame: Frame) {
        self.whole.frame(frame);
    }
}

/// Counts steps that several threads finish in any order.
pub struct Steps<'a> {
    progress: &'a dyn Progress,
    stage: &'a str,
    total: usize,
    done: AtomicUsize,
}

impl<'a> Steps<'a> {
    pub fn new(progress: &'a dyn Progress, stage: &'a str, total: usize) -> Self {
        Self { progress, stage, total: total.max(1), done: AtomicUsize::new(0) }
    }

    /// Notes one finished step, then stops if asked to.
    pub fn step(&self) -> Result<()> {
        let done = self.done.fetch_add(1, Ordering::Relaxed) + 1;
        advance(self.progress, self.stage, (done as f64 / self.total as f64).min(1.0))
    }
}

/// The work inside one step can be stopped, but its own reports are dropped.
impl Progress for Steps<'_> {
    fn should_stop(&self) -> bool {
        self.progress.should_stop()
    }
}
