//! How often the pairs that a pattern joins have the asked kind, and how that rises with the strength of their paths.

use super::walk::Strength;

/// Strengths are tallied by halvings, of which the last takes in all weaker ones.
const HALVINGS: usize = 16;
/// Each pattern is taken to join this many more pairs that are no links, so that a rare one is not trusted much.
const DOUBTED_PAIRS: f32 = 2.0;
/// The slope of the log-odds in the log of each strength that few pairs are taken to have, and the weight of that
/// guess.
const USUAL_SLOPE: f32 = 0.4;
const SLOPE_RIDGE: f32 = 4.0;
const CERTAIN: f32 = (1 << 30) as f32;
/// Degrees give only a rough count of the links to expect, so a pattern must have this many times more.
const LEAST_EXCESS: f64 = 1.25;

/// About minus log2 of a strength, from its bits. It is exact for powers of two, and linear between them.
#[inline]
fn halvings(strength: f32) -> f32 {
    (127.0 - strength.to_bits() as f32 / (1 << 23) as f32).clamp(0.0, (HALVINGS - 1) as f32)
}

/// The pairs that one pattern joins.
#[derive(Clone, Default)]
pub(super) struct Tally {
    /// Their number and the links among them, by the halvings of both strengths.
    cells: Option<Box<[[u32; 2]; HALVINGS * HALVINGS]>>,
    /// The sum of their chances by degrees alone, in whole parts of [`CERTAIN`], so that its order does not matter.
    by_degrees: u64,
}

impl Tally {
    #[inline]
    pub fn add(&mut self, strength: Strength, is_linked: bool, chance_by_degrees: f32) {
        let [out, back] = strength.map(|strength| (halvings(strength) + 0.5) as usize);
        let cell =
            &mut self.cells.get_or_insert_with(|| Box::new([[0; 2]; HALVINGS * HALVINGS]))[out * HALVINGS + back];
        *cell = [cell[0].saturating_add(1), cell[1] + u32::from(is_linked)];
        self.by_degrees += u64::from((chance_by_degrees.min(1.0) * CERTAIN) as u32);
    }
}

/// A logistic regression of being linked on the two strengths.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) struct Record {
    /// How many pairs the pattern joins, and how many of those are linked. On a large network these are estimates.
    pub pairs: f64,
    pub links: f64,
    /// The links that those pairs would have if only the degrees of their ends mattered.
    links_by_degrees: f64,
    /// The log-odds at full strength, and what each halving of either strength adds.
    intercept: f32,
    slopes: [f32; 2],
}

impl Record {
    /// `tallies` have met each pair `meetings` times, and come from this share of the sources.
    pub fn fit<'t>(tallies: impl Iterator<Item = &'t Tally> + Clone, meetings: f32, row_share: f64) -> Self {
        let mut counts = [[0u64; 2]; HALVINGS * HALVINGS];
        for (sum, cell) in tallies.clone().flat_map(|tally| &tally.cells).flat_map(|cells| (0..).zip(cells.iter())) {
            counts[sum] = [0, 1].map(|which| counts[sum][which] + u64::from(cell[which]));
        }
        // Each cell has its two halvings, its pairs and its links.
        let cell = |(at, counts): (usize, &[u64; 2])| {
            ([(at / HALVINGS) as f32, (at % HALVINGS) as f32], counts.map(|count| count as f32 / meetings))
        };
        let mut cells: Vec<([f32; 2], [f32; 2])> =
            counts.iter().enumerate().filter(|own| own.1[0] > 0).map(cell).collect();
        let [pairs, links] = [0, 1].map(|which| cells.iter().map(|cell| cell.1[which]).sum::<f32>());
        // The strengths are centred on those of the links, which keeps the three weights nearly independent.
        let weight = |counts: [f32; 2]| counts[1] + counts[0] / (pairs + 1.0);
        let total = cells.iter().map(|cell| weight(cell.1)).sum::<f32>().max(1e-6);
        let centre = [0, 1].map(|way| cells.iter().map(|cell| cell.0[way] * weight(cell.1)).sum::<f32>() / total);
        cells.push((centre, [DOUBTED_PAIRS, 0.05]));

        let usual = -USUAL_SLOPE * std::f32::consts::LN_2;
        let mut weights = [((links + 0.05) / (pairs - links + DOUBTED_PAIRS)).ln(), usual, usual];
        for term in (0..3).cycle().take(3 * 6 + 1) {
            let mut slope_and_curvature =
                if term == 0 { [0.0, 1e-3] } else { [SLOPE_RIDGE * (weights[term] - usual), SLOPE_RIDGE] };
            for &(place, [pairs, links]) in &cells {
                let inputs = [1.0, place[0] - centre[0], place[1] - centre[1]];
                let chance = 1.0 / (1.0 + (-(weights[0] + weights[1] * inputs[1] + weights[2] * inputs[2])).exp());
                slope_and_curvature[0] += (pairs * chance - links) * inputs[term];
                slope_and_curvature[1] += pairs * chance * (1.0 - chance) * inputs[term] * inputs[term];
            }
            let longest = if term == 0 { 1.5 } else { 0.3 };
            weights[term] -= (slope_and_curvature[0] / slope_and_curvature[1]).clamp(-longest, longest);
        }
        let by_degrees = tallies.map(|tally| tally.by_degrees).sum::<u64>() as f32 / CERTAIN / meetings;
        let [pairs, links, links_by_degrees] = [pairs, links, by_degrees].map(|count| f64::from(count) / row_share);
        let intercept = weights[0] - weights[1] * centre[0] - weights[2] * centre[1];
        Self { pairs, links, links_by_degrees, intercept, slopes: [weights[1], weights[2]] }
    }

    /// About minus the log of the probability that its pairs have so many links through their degrees alone. Any path
    /// tends to end at hubs, so even links that are drawn at random make patterns with a good share.
    pub fn surprise(&self) -> f64 {
        let (links, expected) = (self.links, LEAST_EXCESS * self.links_by_degrees);
        if links > expected { links * (links / expected).ln() - (links - expected) } else { 0.0 }
    }

    /// The odds that a pair is linked, if the pattern joins it with this strength.
    #[inline]
    pub fn odds(&self, strength: Strength) -> f32 {
        (self.intercept + self.slopes[0] * halvings(strength[0]) + self.slopes[1] * halvings(strength[1]))
            .min(6.0)
            .exp()
    }
}
