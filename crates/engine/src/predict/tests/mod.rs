mod cache;
mod facts;
pub(super) mod new_nodes;

use std::collections::HashSet;
use std::sync::Arc;

use hyperlens_graph::random::pair_uniform;
use hyperlens_graph::testing::{StopAfter, across_sides, odd_graphs, pointed, random_graph};
use hyperlens_graph::{Error, Graph, Link, Network, NodeId, Silent, angle_between};

use super::methods::Family;
use super::paths::{PathIndex, Paths};
use super::posterior::PosteriorScorer;
use super::*;
use crate::embed::Imported;
use crate::embed::lanes::available_levels;
use crate::model::{Preset, Settings, example_rhg};

pub(super) fn fast(q: f64) -> Settings {
    Settings { q, preset: Preset::Fast, ..Settings::default() }
}

pub(super) fn analysis_of(graph: &Graph, q: f64) -> Analysis {
    Analysis::new(Network::numbered(graph.clone()), fast(q)).unwrap()
}

pub(crate) fn top(analysis: &Analysis, method: Method, count: usize) -> Vec<Prediction> {
    analysis.predictor(method, &Silent).unwrap().top(&Query::top(count), &Silent).unwrap()
}

/// How many of the top `count` predictions are among the `hidden` links.
fn hits(analysis: &Analysis, method: Method, hidden: &[Link], count: usize) -> usize {
    let hidden = analysis.network().graph().alike(hidden);
    top(analysis, method, count).iter().filter(|one| hidden.has_arc(one.source, one.target)).count()
}

fn unlinked_pairs(graph: &Graph) -> Vec<Link> {
    let pairs = graph.nodes().flat_map(|a| (a + 1..graph.nodes().end).map(move |b| (a, b)));
    pairs.filter(|&(a, b)| !graph.has_link(a, b)).collect()
}

fn by_definition(graph: &Graph, method: Method, a: NodeId, b: NodeId) -> f64 {
    let degree = |node: NodeId| graph.degree(node) as f64;
    let common: Vec<NodeId> = graph.common_neighbours(a, b).collect();
    let over_common = |term: &dyn Fn(NodeId) -> f64| common.iter().map(|&node| term(node)).sum();
    let l3_from = |first: NodeId| {
        graph.common_neighbours(first, b).map(|last| (degree(first) * degree(last)).powf(-0.5)).sum::<f64>()
    };
    match method {
        Method::Cn => common.len() as f64,
        Method::Jc => common.len() as f64 / (degree(a) + degree(b) - common.len() as f64).max(1.0),
        Method::Aa => over_common(&|node| 1.0 / degree(node).ln()),
        Method::Ra => over_common(&|node| 1.0 / degree(node)),
        Method::Cra => over_common(&|node| {
            common.iter().filter(|&&other| graph.has_link(node, other)).count() as f64 / degree(node)
        }),
        Method::L3 => graph.neighbours(a).iter().map(|&first| l3_from(first)).sum(),
        Method::Pa => degree(a) * degree(b),
        _ => panic!("{method} has no plain definition here"),
    }
}

#[test]
fn local_indices_match_their_definitions_with_and_without_giants() {
    let graph = Arc::new(example_rhg(150, 0.4, 1.0).seen);
    for giant_degree in [usize::MAX, 15] {
        let index = PathIndex::with_giants_above(graph.clone(), giant_degree);
        assert_eq!(index.giant_nodes().count() > 3, giant_degree == 15);
        let mut paths = Paths::new(&index);
        for &method in Method::ALL.iter().filter(|method| method.family() == Family::Local) {
            let scorer = analysis_of(&graph, 0.9).predictor(method, &Silent).unwrap().scorer;
            for (a, b) in unlinked_pairs(&graph) {
                let mut scores = Vec::new();
                paths.start(a);
                scorer.score_row(&mut paths, &[b], &mut scores);
                let expected = by_definition(&graph, method, a, b);
                assert!((scores[0] - expected).abs() <= 1e-5 * expected, "{method}, {a}, {b}: {scores:?}, {expected}");
            }
        }
    }
}

#[test]
fn quick_walks_miss_no_path_of_two_links_in_a_small_network_and_few_that_matter_of_three() {
    let graph = Arc::new(example_rhg(150, 0.4, 1.0).seen);
    let index = PathIndex::new(graph.clone());
    let (mut paths, mut strong, mut found_strong) = (Paths::new(&index), 0, 0);
    for a in graph.nodes() {
        let (mut counts, mut by_resource, mut by_l3) = (vec![0.0; 150], Vec::new(), Vec::new());
        paths.start(a);
        paths.count_quickly(|node, count| counts[node as usize] = f64::from(count));
        paths.later_nodes_by_quick_resource(0.301, &mut by_resource);
        paths.later_nodes_by_quick_l3(1.0, &mut by_l3);
        for b in a + 1..150 {
            assert_eq!(counts[b as usize], by_definition(&graph, Method::Cn, a, b));
            assert_eq!(by_resource.contains(&b), by_definition(&graph, Method::Ra, a, b) >= 0.301);
            let l3 = by_definition(&graph, Method::L3, a, b);
            assert!(l3 > 0.999 || !by_l3.contains(&b));
            strong += usize::from(l3 > 1.5);
            found_strong += usize::from(l3 > 1.5 && by_l3.contains(&b));
        }
    }
    assert!(strong > 100 && found_strong * 10 >= strong * 9, "{found_strong} of {strong}");
}

#[test]
fn structure_needs_no_map_and_is_the_same_alone_within_a_blend_and_from_a_saved_one() {
    let graph = example_rhg(200, 0.4, 0.8).seen;
    let top = |analysis: &Analysis, method| {
        top(analysis, method, 20).iter().map(|row| (row.source, row.target, row.score)).collect::<Vec<_>>()
    };
    let (first, last) = (analysis_of(&graph, 0.8), analysis_of(&graph, 0.8));
    let structure = top(&first, Method::Structure);
    assert!(first.computed().map.is_none());
    assert_eq!(top(&first, Method::Blend), top(&last, Method::Blend));
    let saved = Analysis::new(last.network().clone(), *last.settings()).unwrap().resumed(last.computed());
    assert!(structure == top(&last, Method::Structure) && structure == top(&saved, Method::Structure));
}

#[test]
fn a_global_method_is_fitted_once() {
    let analysis = analysis_of(&example_rhg(60, 0.4, 0.8).seen, 0.8);
    let fitted = analysis.predictor(Method::Spm, &Silent).unwrap();
    analysis.predictor(Method::Ra, &Silent).unwrap();
    assert!(Arc::ptr_eq(&fitted.scorer, &analysis.predictor(Method::Spm, &StopAfter(0.into())).unwrap().scorer));
}

fn count_candidates(index: &PathIndex, scorer: &dyn Scorer, pairs: usize) -> usize {
    use super::candidates::{Candidates, Search};
    let search = Search { index, pairs, nonlocal: false, progress: &Silent };
    let candidates = Candidates::new(scorer.candidate_finders(&search).unwrap(), &search).unwrap();
    let count = |count: &mut usize, row: &mut rows::Row, node: usize| {
        row.start(node as NodeId, false);
        candidates.fill(row);
        *count += row.targets.len();
        Ok(())
    };
    rows::visit_rows(index, index.graph.node_count(), (&Silent, ""), || 0, count).unwrap().iter().sum()
}

fn star(leaves: NodeId) -> Graph {
    Graph::from_links(leaves as usize + 1, &(1..=leaves).map(|leaf| (0, leaf)).collect::<Vec<Link>>())
}

#[test]
fn the_ties_among_a_stars_leaves_do_not_all_become_candidates() {
    let predictor = analysis_of(&star(5000), 0.9).predictor(Method::Structure, &Silent).unwrap();
    let found = count_candidates(&predictor.index, &*predictor.scorer, 10_000);
    assert!((5_000..300_000).contains(&found), "{found}");
}

#[test]
fn most_pairs_of_a_dense_network_do_not_become_candidates() {
    let predictor = analysis_of(&random_graph(300, 15_000, 1), 0.9).predictor(Method::L3, &Silent).unwrap();
    let found = count_candidates(&predictor.index, &*predictor.scorer, 1000);
    assert!((500..6000).contains(&found), "{found}");
}

#[test]
fn a_row_that_is_cut_into_pieces_is_answered_in_the_order_asked() {
    let index = PathIndex::new(Arc::new(star(20_000)));
    let pairs: Vec<Link> = (2..=20_000).rev().map(|leaf| (1, leaf)).collect();
    let answers = rows::answer_pairs(&index, &pairs, (&Silent, ""), |row| {
        assert!(row.targets.len() <= rows::PIECE);
        row.targets.clone()
    });
    assert!(answers.unwrap().into_iter().eq((2..=20_000).rev()));
}

#[test]
fn every_method_lists_what_scoring_all_pairs_would() {
    let graph = example_rhg(90, 0.4, 0.8).seen;
    let (analysis, pairs) = (analysis_of(&graph, 0.8), unlinked_pairs(&graph));
    for &method in Method::ALL {
        let predictor = analysis.predictor(method, &Silent).unwrap();
        let mut all = predictor.pairs(&pairs, &Silent).unwrap();
        assert!(all.iter().map(|one| (one.source, one.target)).eq(pairs.iter().copied()));
        all.sort_by(|a, b| b.score.total_cmp(&a.score));
        let queries = [(25, None, false), (25, None, true), (9, Some(40), false), (usize::MAX, None, false)];
        for (top, node, nonlocal) in queries {
            let fits = |one: &&Prediction| {
                node.is_none_or(|node| [one.source, one.target].contains(&node))
                    && !(nonlocal && one.common_neighbours > 0)
            };
            let expected: Vec<&Prediction> = all.iter().filter(fits).take(top).collect();
            let listed = predictor.top(&Query { top, node, nonlocal }, &Silent).unwrap();
            assert_eq!(listed.len(), expected.len(), "{method}");
            for (listed, Prediction { score, .. }) in listed.iter().zip(expected) {
                let Prediction { source, target, probability, .. } = *listed;
                assert!((listed.score - score).abs() <= 1e-4 * score.abs(), "{method}: {listed:?} for {score}");
                assert!(fits(&listed) && !graph.has_link(source, target));
                assert_eq!(listed.common_neighbours as usize, graph.common_neighbours(source, target).count());
                assert_eq!(probability.is_some_and(|chance| (0.0..=1.0).contains(&chance)), method.is_geometric());
            }
        }
    }
}

#[test]
fn candidates_find_what_the_exhaustive_ranking_does() {
    let analysis = analysis_of(&example_rhg(1500, 0.6, 0.7).seen, 0.7);
    for &method in Method::ALL.iter().filter(|&&method| method.family() != Family::Global) {
        let predictor = analysis.predictor(method, &Silent).unwrap();
        for nonlocal in [false, true] {
            let ranker = predictor.ranker(&Query { nonlocal, ..Query::top(1000) });
            let exact = ranker.rank_all(&Silent).unwrap();
            // Only the list of all pairs is ever ranked roughly.
            let rough = (!nonlocal).then(|| (ranker.rank_roughly(&Silent), 950));
            for (quick, least) in [(ranker.rank_candidates(&Silent), 990)].into_iter().chain(rough) {
                let good = quick.unwrap().into_iter().filter(|pair| pair.score >= exact[999].score);
                let found = good.map(|pair| (pair.source, pair.target)).collect::<HashSet<Link>>().len();
                assert!(found >= least, "{method}, nonlocal {nonlocal}: {found}");
            }
        }
    }
}

#[test]
fn the_posterior_matches_the_plain_mean_at_every_simd_level() {
    let graph = example_rhg(200, 0.5, 0.5).seen;
    let (analysis, targets) = (analysis_of(&graph, 0.5), Vec::from_iter(1..200));
    let both = [analysis.samples(&Silent).unwrap(), analysis.posterior_samples(&Silent).unwrap()];
    assert!(both[0].roles.is_empty() && !both[1].roles.is_empty());
    for (samples, (name, level)) in both.iter().flat_map(|samples| std::iter::repeat(samples).zip(available_levels())) {
        let scorer = PosteriorScorer::new(samples.clone(), 0.5);
        let mut scores = Vec::new();
        scorer.score_row_with(level, 0, &targets, &mut scores);
        for (&target, score) in targets.iter().zip(scores) {
            let terms = (0..samples.count()).map(|sample| scorer.exact_term(0, target, sample));
            let exact = terms.sum::<f64>() / samples.count() as f64;
            assert!((score / exact - 1.0).abs() < 2e-3, "{name}: {score} for {exact}");
        }
    }
}

#[test]
fn averaging_beats_one_map_and_blend_keeps_its_promises() {
    let rhg = example_rhg(1200, 0.5, 0.5);
    let analysis = analysis_of(&rhg.seen, 0.5);
    let hits = |method| hits(&analysis, method, &rhg.removed, 1000) as f64;
    let [distance, posterior, blend] = [Method::Distance, Method::Posterior, Method::Blend].map(hits);
    assert!(posterior > distance);
    assert!(blend > 0.97 * posterior && analysis.reliance()[0].0 == Evidence::Geometry);
    assert!(blend > 1.1 * hits(Method::Ra).max(hits(Method::L3)));
    let promised: f64 = top(&analysis, Method::Blend, 1000).iter().map(|one| one.probability.unwrap()).sum();
    assert!((promised / blend - 1.0).abs() < 0.25, "{promised} for {blend}");
}

/// In blocks that link only to a partner block, the map puts unlinked nodes side by side. Learning undoes that,
/// and so do roles.
#[test]
fn blend_and_roles_learn_what_distance_misses() {
    let pairs = (0..300).flat_map(|a| (0..a).map(move |b| (a, b)));
    let links = pairs.filter(|&(a, b)| (a / 15) ^ 1 == b / 15 && pair_uniform(1, a, b) < 0.7);
    let (seen, hidden): (Vec<Link>, Vec<Link>) = links.partition(|&(a, b)| pair_uniform(2, a, b) < 0.8);
    let analysis = analysis_of(&Graph::from_links(300, &seen), 0.8);
    let [blend, posterior] = [Method::Blend, Method::Posterior].map(|method| hits(&analysis, method, &hidden, 500));
    let one_role = Analysis::new(analysis.network().clone(), Settings { roles: Some(1), ..*analysis.settings() });
    let plain = hits(&one_role.unwrap(), Method::Posterior, &hidden, 500);
    assert!(blend > 120 && 2 * blend.min(posterior) > 3 * plain, "{blend} and {posterior} for {plain}");
}

#[test]
fn every_chain_starts_from_imported_coordinates() {
    let rhg = example_rhg(600, 0.3, 0.5);
    let network = Arc::new(Network::numbered(rhg.seen.clone()));
    let imported = Imported { points: rhg.map.points.iter().copied().map(Some).collect(), relaxes: false };
    let analysis = Analysis::importing(network, fast(0.5), Some(imported)).unwrap();
    let samples = analysis.samples(&Silent).unwrap();
    for sample in 0..samples.count() {
        let angle = |node: NodeId| samples.site(node, sample).to_point(1.0).theta;
        let stays = |&node: &NodeId| angle_between(angle(node), rhg.map.points[node as usize].theta).abs() < 0.3;
        let staying = rhg.seen.nodes().filter(stays).count();
        assert!(staying > 420, "sample {sample}: {staying}");
    }
}

#[test]
fn blend_does_not_depend_on_threads() {
    let graph = example_rhg(400, 0.5, 0.9).seen;
    let on = |threads: usize| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| top(&analysis_of(&graph, 0.9), Method::Blend, 200))
    };
    assert_eq!(on(1), on(3));
}

#[test]
fn odd_networks_get_finite_scores_from_every_method() {
    let with_facts = |graph: Graph| [across_sides(&graph), pointed(&graph), graph];
    for (name, graph) in odd_graphs().into_iter().flat_map(|(name, graph)| with_facts(graph).map(|graph| (name, graph)))
    {
        let analysis = analysis_of(&graph, 0.9);
        for &method in Method::ALL {
            let top = top(&analysis, method, 50);
            assert_eq!(top.len() as u64, graph.open_pair_count().min(50), "{name}, {method}");
            let sound = |one: &Prediction| {
                one.score.is_finite()
                    && [one.probability, one.agreement].iter().flatten().all(|share| (0.0..=1.0).contains(share))
            };
            assert!(top.iter().all(sound), "{name}, {method}: {top:?}");
        }
    }
}

#[test]
fn nothing_is_missing_at_a_q_of_one() {
    let analysis = analysis_of(&random_graph(60, 200, 1), 1.0);
    for method in [Method::Blend, Method::Posterior, Method::Distance] {
        let top = top(&analysis, method, 5);
        assert!(top[0].score > top[4].score && top.iter().all(|one| one.probability.is_none()), "{method}");
    }
}

#[test]
fn a_stopped_analysis_can_go_on_and_unknown_nodes_are_refused() {
    let analysis = analysis_of(&random_graph(60, 200, 1), 0.9);
    assert_eq!(analysis.predictor(Method::Blend, &StopAfter(150.into())).unwrap_err(), Error::Cancelled);
    let predictor = analysis.predictor(Method::Blend, &Silent).unwrap();
    assert_eq!(predictor.top(&Query::top(5), &StopAfter(0.into())), Err(Error::Cancelled));
    assert_eq!(predictor.pairs(&[(0, 60)], &Silent).unwrap_err().to_string(), "there is no node 60 among 60");
    assert!("rb".parse::<Method>().unwrap_err().to_string().contains("blend, posterior"));
}
