//! Plays a network's history on its finished map.

use std::sync::Arc;

use hyperlens_graph::{Clock, Moment, counted};

use super::Playback;

const SECONDS_FOR_ALL: f64 = 10.0;

#[derive(Clone)]
pub(in crate::app) struct Growth {
    /// The times at which links arrived. There are at least two.
    moments: Arc<[Moment]>,
    clock: Clock,
    /// The share of the links that have arrived. Playing by the clock would mostly show the quiet early years.
    pub(super) playhead: f64,
    pub(super) is_playing: bool,
}

impl Growth {
    /// `None` if there is nothing to play.
    pub fn new(moments: &Arc<[Moment]>, clock: &Clock) -> Option<Self> {
        let (moments, clock) = (moments.clone(), clock.clone());
        (moments.len() > 1).then_some(Self { moments, clock, playhead: 1.0, is_playing: false })
    }

    fn last(&self) -> Moment {
        self.moments[self.moments.len() - 1]
    }

    fn moment(&self) -> Moment {
        let arcs = self.playhead * self.last().arcs as f64;
        self.moments[self.moments.partition_point(|moment| moment.arcs as f64 <= arcs).saturating_sub(1)]
    }

    /// The time shown, unless it is the present.
    pub fn past_time(&self) -> Option<f64> {
        (self.playhead < 1.0).then(|| self.moment().time)
    }

    /// Moves the playhead on, and returns whether it was playing.
    pub fn advance(&mut self, seconds: f64) -> bool {
        let was_playing = self.is_playing;
        if was_playing {
            self.playhead = (self.playhead + seconds / SECONDS_FOR_ALL).min(1.0);
            self.is_playing = self.playhead < 1.0;
        }
        was_playing
    }

    pub fn apply(&mut self, playback: Playback) {
        (self.playhead, self.is_playing) = match playback {
            Playback::Seek(share) => (share.min(1.0), false),
            Playback::Toggle if self.playhead >= 1.0 => (0.0, true),
            Playback::Toggle => (self.playhead, !self.is_playing),
            Playback::Step(_) | Playback::Skip | Playback::Replay => (1.0, false),
        };
    }

    pub fn caption(&self) -> String {
        let (moment, span) = (self.moment(), self.last().time - self.moments[0].time);
        format!("{} · {}", self.clock.spell(moment.time, span / 10.0), counted(moment.arcs, "link"))
    }
}
