//! One method's results on one split.

use std::time::Instant;

use hyperlens_graph::random::mix;
use hyperlens_graph::{Error, Link, Network, NodeId, Part, Progress, Result, grouped};

use super::accuracy::{Accuracy, Group};
use super::measure::{Measured, Sampling, measure_by};
use super::ranks::Ranks;
use super::split::{Split, hidden_graph};
use crate::predict::{Analysis, Method, Prediction};

/// The list of top predictions is twice as long as that of the hidden links, within these bounds.
const LISTED: (usize, usize) = (1000, 50_000);
/// The first calibration bin holds this many pairs, and each later one is 1.5 times as large.
const FIRST_BIN: usize = 25;

/// A run of the ranking, with its predicted and its observed share of links.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct CalibrationBin {
    /// The mean predicted probability.
    pub predicted: f64,
    /// The share of the pairs that are hidden links.
    pub observed: f64,
    /// The number of pairs.
    pub pairs: usize,
}

/// How one method did at finding the hidden links.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Evaluation {
    /// The method.
    pub method: Method,
    /// Among all unlinked pairs.
    pub all: Accuracy,
    /// Among the pairs with no common neighbour; `None` if no hidden link is one.
    pub nonlocal: Option<Accuracy>,
    /// The time to fit the method and list its top pairs, with work that it shares with other methods.
    pub seconds: f64,
    /// Whether the lower part of the ranking was sampled, as it is above about 1,500 nodes.
    pub sampled: bool,
    /// The head of the ranking, and whether each pair is a hidden link. From 25,000 nodes on, it may lack a few pairs.
    pub top: Vec<(Prediction, bool)>,
    /// The bins of `top`, best first. Empty for a method without probabilities.
    pub calibration: Vec<CalibrationBin>,
    /// Whether the training links have times, so that the hidden ones are taken to be later.
    is_forecast: bool,
    /// Whether only the user's own links and non-links were ranked. Then `top` has them all.
    #[doc(hidden)]
    pub is_among_given: bool,
    /// Whether whole nodes were hidden, and only their pairs ranked.
    is_of_new_nodes: bool,
    /// The same method's accuracy among all pairs if it is given no facts about the nodes, where that was measured.
    #[doc(hidden)]
    pub without_facts: Option<Accuracy>,
    /// Where links have kinds: the filtered ranks of the hidden ones.
    #[doc(hidden)]
    pub ranks: Option<Ranks>,
}

/// Fits `method` to the network of `analysis`, and only then compares its ranking with `hidden`.
///
/// ```
/// # mod hyperlens { pub use {hyperlens_engine::{evaluate::*, model::*, predict::*}, hyperlens_graph::*}; }
/// use hyperlens::{Method, Network, Settings, Silent, Split, evaluate};
/// // Each node of a ring is linked to the next four.
/// let links = (0..100).flat_map(|a| (1..=4).map(move |step| (a.to_string(), ((a + step) % 100).to_string())));
/// let network = Network::from_links(links);
/// let split = Split::random(&network, 0.9, 1)?;
/// let analysis = split.analysis(&Settings::default())?;
/// assert!(evaluate(&analysis, &split.hidden, Method::Distance, &Silent)?.all.auc > 0.9);
/// # Ok::<(), hyperlens::Error>(())
/// ```
pub fn evaluate(analysis: &Analysis, hidden: &[Link], method: Method, progress: &dyn Progress) -> Result<Evaluation> {
    let evaluation = among_all_pairs(analysis, hidden, &[], method, progress)?;
    Ok(Evaluation { ranks: ranks(analysis, hidden, method, progress)?, ..evaluation })
}

/// `None` unless the links have kinds. The method is fitted by now.
fn ranks(analysis: &Analysis, hidden: &[Link], method: Method, progress: &dyn Progress) -> Result<Option<Ranks>> {
    let (network, progress) = (analysis.network(), &Part::new(progress, 1.0, 1.0));
    if network.kinds.is_none() {
        return Ok(None);
    }
    Ranks::measure(&analysis.predictor(method, progress)?, &hidden_graph(network.graph(), hidden)?, progress)
}

/// If there are `new` nodes, only their pairs count.
fn among_all_pairs(
    analysis: &Analysis,
    hidden: &[Link],
    new: &[NodeId],
    method: Method,
    progress: &dyn Progress,
) -> Result<Evaluation> {
    let graph = analysis.network().graph();
    let hidden = hidden_graph(graph, hidden)?;
    let (began, spent) = (Instant::now(), analysis.seconds_spent_on(method));
    let predictor = analysis.predictor_for_new(method, new, &Part::new(progress, 0.0, 0.6))?;
    let listed = (2 * hidden.arc_count()).clamp(LISTED.0, LISTED.1);
    let top = predictor.rough_top(listed, &Part::new(progress, 0.6, 0.8))?;
    let seconds = spent + began.elapsed().as_secs_f64();

    let top: Vec<(Prediction, bool)> =
        top.into_iter().map(|pair| (pair, hidden.has_arc(pair.source, pair.target))).collect();
    let (seed, progress) = (analysis.settings().seed, Part::new(progress, 0.8, 1.0));
    let Measured { all, nonlocal, sampled } = measure_by(
        &predictor.index,
        &hidden,
        &*predictor.scorer,
        Sampling::of(graph, &hidden, &*predictor.scorer),
        seed,
        &progress,
    )?;
    let (calibration, is_forecast) = (calibration(&top), graph.is_dated());
    Ok(Evaluation {
        method,
        all,
        nonlocal,
        seconds,
        sampled,
        calibration,
        top,
        is_forecast,
        is_among_given: false,
        is_of_new_nodes: !new.is_empty(),
        without_facts: None,
        ranks: None,
    })
}

/// Like [`evaluate`], but it heeds the split's new nodes, and ranks the hidden links against any non-links of its own.
/// If `blend` uses facts about the nodes, it is also measured without them.
pub fn evaluate_split(
    analysis: &Analysis,
    split: &Split,
    method: Method,
    progress: &dyn Progress,
) -> Result<Evaluation> {
    let uses_facts = method == Method::Blend && analysis.cache.survey().used().next().is_some();
    let mut evaluation =
        on_split(analysis, split, method, &Part::new(progress, 0.0, if uses_facts { 0.6 } else { 1.0 }))?;
    if uses_facts {
        let bare = Network { attributes: Vec::new(), similarities: Vec::new(), ..Network::clone(analysis.network()) };
        let without_facts = on_split(&analysis.of_same_links(bare), split, method, &Part::new(progress, 0.6, 1.0))?;
        evaluation.without_facts = Some(without_facts.all);
    }
    if split.new.is_empty() && split.non_links.is_empty() {
        evaluation.ranks = ranks(analysis, &split.hidden, method, progress)?;
    }
    Ok(evaluation)
}

fn on_split(analysis: &Analysis, split: &Split, method: Method, progress: &dyn Progress) -> Result<Evaluation> {
    if split.non_links.is_empty() {
        return among_all_pairs(analysis, &split.hidden, &split.new, method, progress);
    }
    let (began, spent) = (Instant::now(), analysis.seconds_spent_on(method));
    let predictor = analysis.predictor_for_new(method, &split.new, &Part::new(progress, 0.0, 0.8))?;
    let scored = predictor.pairs(&[&split.hidden[..], &split.non_links].concat(), &Part::new(progress, 0.8, 1.0))?;
    let mut top: Vec<(Prediction, bool)> =
        scored.into_iter().enumerate().map(|(at, pair)| (pair, at < split.hidden.len())).collect();
    // Ties are scrambled, since the order of the file would put the links first.
    let scrambled = |pair: &Prediction| mix(pair.source.into(), pair.target.into());
    top.sort_by(|(a, _), (b, _)| b.score.total_cmp(&a.score).then(scrambled(a).cmp(&scrambled(b))));
    let accuracy = |only_nonlocal: bool| {
        let pairs: Vec<_> = top.iter().filter(|(pair, _)| !only_nonlocal || pair.common_neighbours == 0).collect();
        let group = |tied: &[&(Prediction, bool)]| {
            let hidden = tied.iter().filter(|pair| pair.1).count();
            Group { hidden, tied_non_links: (tied.len() - hidden) as f64, non_links_above: 0.0 }
        };
        Accuracy::from_groups(&pairs.chunk_by(|a, b| a.0.score == b.0.score).map(group).collect::<Vec<_>>())
    };
    Ok(Evaluation {
        method,
        all: accuracy(false).ok_or_else(|| Error::Invalid("the test file holds no hidden link".into()))?,
        nonlocal: accuracy(true),
        seconds: spent + began.elapsed().as_secs_f64(),
        sampled: false,
        top,
        // The probabilities are for all pairs, and not for a chosen few.
        calibration: Vec::new(),
        is_forecast: false,
        is_among_given: true,
        is_of_new_nodes: !split.new.is_empty(),
        without_facts: None,
        ranks: None,
    })
}

fn calibration(mut top: &[(Prediction, bool)]) -> Vec<CalibrationBin> {
    let (mut bins, mut size) = (Vec::new(), FIRST_BIN);
    while !top.is_empty() {
        // A short remainder joins the last bin.
        let (bin, rest) = top.split_at(if top.len() < 2 * size { top.len() } else { size });
        let Some(predicted) = bin.iter().map(|(pair, _)| pair.probability).sum::<Option<f64>>() else { break };
        let (hits, pairs) = (bin.iter().filter(|(_, hit)| *hit).count() as f64, bin.len());
        bins.push(CalibrationBin { predicted: predicted / pairs as f64, observed: hits / pairs as f64, pairs });
        (top, size) = (rest, size + size / 2);
    }
    bins
}

#[doc(hidden)]
impl Evaluation {
    /// The accuracy among all pairs, or with `nonlocal` among those with no common neighbour.
    pub fn accuracy(&self, nonlocal: bool) -> Option<&Accuracy> {
        if nonlocal { self.nonlocal.as_ref() } else { Some(&self.all) }
    }

    /// One plain sentence on what to expect of this method's top predictions.
    pub fn verdict(&self) -> String {
        let round_count = [100, 20, 10, 5].into_iter().find(|&count| count as f64 <= self.all.hidden);
        let (listed, method) = (round_count.unwrap_or(3).min(self.top.len()), self.method);
        let hits = self.top[..listed].iter().filter(|(_, hit)| *hit).count();
        let lift = hits as f64 / listed as f64 / self.all.chance();
        let comparison = if lift >= 1.5 {
            format!("{} times as many as guessing finds", grouped(lift.round() as usize))
        } else {
            "no better than guessing".into()
        };
        let top = format!("the top {listed} {method} predictions");
        if self.is_among_given {
            let (pairs, share) = (self.top.len(), 100.0 * self.all.chance());
            let highest = format!("the {listed} that {method} ranks highest among your {pairs} pairs");
            format!("Of {highest}, {hits} are links; of all, {share:.0}% are.")
        } else if self.is_of_new_nodes {
            format!("Of {top} for the hidden nodes, {hits} are links: {comparison}.")
        } else if self.is_forecast {
            format!("Of {top} from the earlier network, {hits} came true: {comparison}.")
        } else {
            let condition = "If as many links are missing as were hidden here";
            format!("{condition}, expect about {hits} of {top} to be real: {comparison}.")
        }
    }
}
