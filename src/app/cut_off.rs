//! The cut-off in a ranking, and the hits and false alarms above it. Evaluate and the Lab share it.

use egui::Ui;
use hyperlens_engine::evaluate::{Accuracy, CurvePoint};
use hyperlens_graph::{Link, grouped, with};
use hyperlens_scene::disk::Guess;

use super::widgets::{SliderRow, figures, footer};

/// More predictions than this would bury the disk, and slow it.
pub(super) const MOST_DRAWN: usize = 500;

/// A ranking that has been tested on hidden links.
pub(super) struct TestedRanking<'a> {
    pub name: &'a str,
    pub accuracy: &'a Accuracy,
    /// Its first pairs, each with whether it is a hidden link.
    pub top: Vec<(Link, bool)>,
}

impl TestedRanking<'_> {
    /// The hits and false alarms among the first `rank` pairs. They are counted in the list if it is long enough, so
    /// that they agree with the disk, and are otherwise read from the curve.
    pub fn counts(&self, rank: u64) -> CurvePoint {
        let Some(listed) = self.top.get(..rank as usize) else { return self.accuracy.at_rank(rank as f64) };
        let hits = listed.iter().filter(|(_, is_hit)| *is_hit).count() as f64;
        with!(CurvePoint::default(), hits = hits, false_alarms = rank as f64 - hits)
    }

    /// Shows the slider for `rank` and its counts under the disk. Returns the links to mark on the disk.
    pub fn show_cut_off(&self, ui: &mut Ui, rank: &mut u64) -> Vec<(Link, Guess)> {
        let pairs = (self.accuracy.hidden + self.accuracy.non_links) as u64;
        *rank = pairs.min(*rank);
        footer(ui, "cut-off", |ui| {
            let name = format!("Cut-off: the top predictions of {}", self.name);
            let help = format!(
                "Believe this many predictions. The disk draws the first {MOST_DRAWN}. \
                 Click a name among the scores to see its own."
            );
            SliderRow::new(&name, &help).logarithmic().show(ui, rank, 0..=pairs);
            let CurvePoint { hits, false_alarms, .. } = self.counts(*rank);
            let count = |count: f64| grouped(count.round() as usize);
            let counts = [
                ("hits", count(hits), "Predicted, and among the hidden links."),
                ("false alarms", count(false_alarms), "Predicted, but no link as far as the data knows."),
                ("not found yet", count(self.accuracy.hidden - hits), "Hidden links below the cut-off."),
            ];
            figures(ui, &counts);
        });
        let drawn = self.top.iter().take(MOST_DRAWN.min(*rank as usize));
        drawn.map(|&(link, is_hit)| (link, if is_hit { Guess::Hit } else { Guess::FalseAlarm })).collect()
    }
}
