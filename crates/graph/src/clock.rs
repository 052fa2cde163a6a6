//! What the times of a network's links mean, and how to write them for people.

use chrono::DateTime;

use super::Moment;

const DAY: f64 = 86_400.0;
/// The recent rate of growth is measured over this share of the links, the newest ones.
const RECENT: f64 = 0.2;

#[derive(Debug, Clone, PartialEq, Default)]
pub enum Clock {
    #[default]
    Numbers,
    Years,
    /// Seconds since 1970.
    Dates,
    /// The number of a release, from 0. These are their names.
    Releases(Vec<String>),
}

impl Clock {
    /// Writes `time` with just enough precision to tell apart times that differ by `span`.
    pub fn spell(&self, time: f64, span: f64) -> String {
        let layout = match span / DAY {
            1000.0.. => "%Y",
            60.0.. => "%b %Y",
            2.0.. => "%-d %b %Y",
            _ => "%-d %b %Y, %H:%M",
        };
        match self {
            Self::Dates => date(time, layout),
            Self::Releases(names) => names.get(time as usize).cloned(),
            Self::Years => Some(format!("{time:.0}")),
            Self::Numbers => Some(format!("{time:.*}", (1.0 - span.log10().floor()).clamp(0.0, 9.0) as usize)),
        }
        .unwrap_or_else(|| time.to_string())
    }

    /// Writes `time` in full, so that it can be read back.
    pub fn exact(&self, time: f64) -> String {
        let layout = if time % DAY == 0.0 { "%Y-%m-%d" } else { "%Y-%m-%dT%H:%M:%S%.fZ" };
        (*self == Self::Dates).then(|| date(time, layout)).flatten().unwrap_or_else(|| time.to_string())
    }

    /// When, at its recent pace, the network will have grown by the share `growth`: "by about 2031".
    pub fn deadline(&self, moments: &[Moment], growth: f64) -> Option<String> {
        let last = moments.last()?;
        let before = super::moment_nearest(moments, (1.0 - RECENT) * last.arcs as f64)?;
        let wait = growth * last.arcs as f64 * (last.time - before.time) / (last.arcs - before.arcs) as f64;
        Some(match self {
            Self::Releases(_) if wait < 0.75 => "before the next release".into(),
            Self::Releases(_) if wait < 1.5 => "by about the next release".into(),
            Self::Releases(_) => format!("within about {wait:.0} more releases"),
            Self::Numbers => format!("by about time {}", self.spell(last.time + wait, wait)),
            Self::Years | Self::Dates => format!("by about {}", self.spell(last.time + wait, wait)),
        })
    }
}

fn date(seconds: f64, layout: &str) -> Option<String> {
    DateTime::from_timestamp_micros((seconds * 1e6).round() as i64).map(|date| date.format(layout).to_string())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_deadline_follows_the_recent_pace_in_the_networks_own_time() {
        let deadline = |clock: Clock, times: [f64; 3]| {
            let moments = [0, 1, 2].map(|at| Moment { time: times[at], arcs: [10, 80, 100][at] });
            clock.deadline(&moments, 0.25).unwrap()
        };
        assert_eq!(deadline(Clock::Years, [1900.0, 2018.0, 2026.0]), "by about 2036");
        assert_eq!(deadline(Clock::Dates, [0.0, 80.0 * DAY, 160.0 * DAY]), "by about Sep 1970");
        assert_eq!(deadline(Clock::Numbers, [0.0, 0.8, 1.0]), "by about time 1.25");
        assert_eq!(deadline(Clock::Releases(Vec::new()), [0.0, 1.0, 2.0]), "by about the next release");
        assert_eq!([Clock::Dates.exact(DAY), Clock::Dates.exact(1.5)], ["1970-01-02", "1970-01-01T00:00:01.500Z"]);
    }
}
