//! Tests of single pairs, and how all of them together compare with the chances that they had.

use hyperlens_engine::model::bisect;
use hyperlens_engine::predict::with_odds_times;
use hyperlens_graph::grouped;

use super::Shortlist;

/// Before any test, the log of the right scale is taken to lie within about this much of 0. So a few tests move the
/// chances only part of the way.
const SCALE_SPREAD: f64 = 0.7;
/// A scale that differs from the present one by less than this factor is not worth offering.
const LEAST_CHANGE: f64 = 1.15;

/// One test of a pair.
#[derive(Debug, Clone, PartialEq)]
pub struct Test {
    /// The kind of link that was looked for. `None` stands for any.
    pub kind: Option<String>,
    pub is_found: bool,
    pub date: String,
    /// The chance that the pair had before, if it had one and that is known yet.
    pub chance: Option<f64>,
    /// The factor by which the odds of that chance had been scaled.
    pub scale: f64,
}

impl Test {
    /// The words for its result in tables, which read back.
    pub fn result(&self) -> &'static str {
        if self.is_found { "found" } else { "not found" }
    }

    /// Whether it says anything about links of `kind`, or with `None` about any link.
    pub fn bears_on(&self, kind: Option<&str>) -> bool {
        self.kind.as_deref().zip(kind).is_none_or(|(own, asked)| own == asked)
    }
}

/// How the tests so far have come out.
#[derive(Debug, Clone, PartialEq)]
pub struct Record {
    pub tested: usize,
    pub found: usize,
    /// The tests whose pairs had a chance.
    predicted: Vec<Test>,
}

/// A sum of chances, to no more digits than it deserves.
pub(crate) fn expected_in_words(sum: f64) -> String {
    if sum < 2.95 { format!("{sum:.1}") } else { grouped(sum.round() as usize) }
}

fn were(count: &str) -> String {
    format!("{count} {}", if count == "1" { "was" } else { "were" })
}

impl Record {
    /// The record for one kind of link, or with `None` for all. There is none before the first test.
    pub fn of(list: &Shortlist, kind: Option<&str>) -> Option<Self> {
        let tests = || list.0.values().flat_map(|remark| &remark.tests).filter(|test| test.bears_on(kind));
        let (tested, found) = (tests().count(), tests().filter(|test| test.is_found).count());
        let predicted = tests().filter(|test| test.chance.is_some()).cloned().collect();
        (tested > 0).then_some(Self { tested, found, predicted })
    }

    fn found_among_predicted(&self) -> usize {
        self.predicted.iter().filter(|test| test.is_found).count()
    }

    pub fn sentence(&self) -> String {
        let opening = format!("Of {} tested, {} found", grouped(self.tested), were(&grouped(self.found)));
        let expected = were(&expected_in_words(self.predicted.iter().filter_map(|test| test.chance).sum()));
        match self.predicted.len() {
            0 => format!("{opening}."),
            count if count == self.tested => format!("{opening}; {expected} expected."),
            count => {
                let (count, found) = (grouped(count), were(&grouped(self.found_among_predicted())));
                format!("{opening}. Of the {count} that had a chance, {found} found; {expected} expected.")
            }
        }
    }

    /// The likeliest factor on the odds, to two digits, unless it is much the same as the `present` one.
    pub fn better_scale(&self, present: f64) -> Option<f64> {
        let surplus = |log_scale: f64| {
            let scaled = |test: &Test| Some(with_odds_times(test.chance?, log_scale.exp() / test.scale));
            self.predicted.iter().filter_map(scaled).sum::<f64>() - self.found_among_predicted() as f64
        };
        let best = bisect(-5.0, 5.0, |log_scale| surplus(log_scale) + log_scale / SCALE_SPREAD.powi(2) > 0.0).exp();
        let differs = !self.predicted.is_empty() && (best / present).ln().abs() > LEAST_CHANGE.ln();
        format!("{best:.1e}").parse().ok().filter(|_| differs)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Remark;

    fn record(tested: usize, found: usize, chance: f64, scale: f64) -> Record {
        let test = |at| Test { kind: None, is_found: at < found, date: String::new(), chance: Some(chance), scale };
        let row = |at: usize| ([at.to_string(), "x".into()], Remark { tests: vec![test(at)], ..Remark::default() });
        Record::of(&Shortlist((0..tested).map(row).collect()), None).unwrap()
    }

    #[test]
    fn more_tests_move_the_scale_further_and_a_scale_in_use_is_not_counted_twice() {
        assert_eq!(record(40, 9, 0.35, 1.0).sentence(), "Of 40 tested, 9 were found; 14 were expected.");
        // A fifth found where half was expected is a quarter of the odds.
        let [few, more, many] =
            [5, 50, 5000].map(|tested| record(tested, tested / 5, 0.5, 1.0).better_scale(1.0).unwrap());
        assert!(1.0 > few && few > 0.5 && few > more && more > many && many == 0.25, "{few} {more} {many}");
        assert_eq!(record(5000, 1000, 0.2, 0.25).better_scale(1.0), Some(0.25));
        assert_eq!(
            [record(5000, 1000, 0.2, 0.25).better_scale(0.25), record(20, 10, 0.5, 1.0).better_scale(1.0)],
            [None; 2]
        );
    }
}
