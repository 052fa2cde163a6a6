use std::sync::Arc;

use hyperlens_graph::testing::odd_graphs;
use hyperlens_graph::{Components, Graph, Network, Silent};

use super::accuracy::Group;
use super::measure::{Measured, Sampling, measure_by};
use super::*;
use crate::model::generator::{RhgSettings, generate};
use crate::model::{Preset, Settings, example_rhg};
use crate::predict::tests::top;
use crate::predict::{Analysis, Method, Predictor, Query};

/// AUC, average precision and Precision of a ranking without ties, best first.
fn by_definition(is_hidden: &[bool]) -> [f64; 3] {
    let ranks: Vec<f64> =
        (1..).zip(is_hidden).filter(|(_, hidden)| **hidden).map(|(rank, _)| f64::from(rank)).collect();
    let (hidden, hits) = (ranks.len() as f64, || (1..).map(f64::from).zip(&ranks));
    let outranked: f64 = hits().map(|(hit, rank)| rank - hit).sum();
    [
        1.0 - outranked / hidden / (is_hidden.len() as f64 - hidden),
        hits().map(|(hit, rank)| hit / rank).sum::<f64>() / hidden,
        ranks.iter().filter(|&&rank| rank <= hidden).count() as f64 / hidden,
    ]
}

fn metrics(accuracy: &Accuracy) -> [f64; 3] {
    Metric::ALL.map(|metric| metric.of_one(accuracy))
}

fn assert_close(found: [f64; 3], expected: [f64; 3], tolerance: f64) {
    assert!(found.iter().zip(expected).all(|(a, b)| (a - b).abs() < tolerance), "{found:?} for {expected:?}");
}

#[test]
fn streamed_metrics_match_those_of_the_sorted_list() {
    let split = Split::random(&Network::numbered(example_rhg(250, 0.6, 1.0).seen), 0.6, 3).unwrap();
    let analysis = split.analysis(&Settings::default()).unwrap();
    let found = evaluate(&analysis, &split.hidden, Method::Distance, &Silent).unwrap();
    let predictor = analysis.predictor(Method::Distance, &Silent).unwrap();
    for (nonlocal, accuracy) in [(false, &found.all), (true, found.nonlocal.as_ref().unwrap())] {
        let ranking = predictor.top(&Query { nonlocal, ..Query::top(usize::MAX) }, &Silent).unwrap();
        let is_hidden: Vec<bool> =
            ranking.iter().map(|pair| split.hidden.binary_search(&(pair.source, pair.target)).is_ok()).collect();
        assert_close(metrics(accuracy), by_definition(&is_hidden), 1e-9);
        let hits = is_hidden[..300].iter().filter(|&&hit| hit).count();
        assert!((accuracy.at_rank(300.0).hits - hits as f64).abs() < 3.0);
    }
    assert_eq!(found.calibration.iter().map(|bin| bin.pairs).sum::<usize>(), found.top.len());
    let hits = found.top[..100].iter().filter(|(_, hit)| *hit).count();
    assert!(!found.sampled && found.verdict().contains(&format!("about {hits} of the top 100")));
}

#[test]
fn a_ranking_of_ties_is_as_good_as_chance() {
    let accuracy =
        Accuracy::from_groups(&[Group { hidden: 1000, tied_non_links: 9000.0, non_links_above: 0.0 }]).unwrap();
    assert_close(metrics(&accuracy), [0.5, 0.1, 0.1], 1e-3);
}

#[test]
fn sampled_metrics_are_within_a_hundredth_of_exact_ones() {
    let rhg = example_rhg(2000, 0.7, 0.7);
    let hidden = Graph::from_links(2000, &rhg.removed);
    let analysis = Analysis::new(Network::numbered(rhg.seen), Settings { q: 0.7, ..Settings::default() }).unwrap();
    for method in [Method::Ra, Method::L3, Method::Distance, Method::Structure] {
        let Predictor { index, scorer, .. } = analysis.predictor(method, &Silent).unwrap();
        let sampling = Sampling::of(&index.graph, &hidden, &*scorer);
        let [exact, sampled] =
            [None, sampling].map(|how| measure_by(&index, &hidden, &*scorer, how, 1, &Silent).unwrap());
        assert!(sampled.sampled && !exact.sampled);
        let figures =
            |Measured { all, nonlocal, .. }: Measured| metrics(&all).into_iter().chain(nonlocal.map(|own| own.auc));
        for (sampled, exact) in figures(sampled).zip(figures(exact)) {
            assert!((sampled / exact - 1.0).abs() < 0.01, "{method}: {sampled} for {exact}");
        }
    }
}

#[test]
fn on_a_dense_network_the_blend_is_as_good_as_the_distance() {
    let rhg =
        generate(&RhgSettings { nodes: 500, mean_degree: 110.0, q: 0.9, ..RhgSettings::default() }, &Silent).unwrap();
    let analysis = Analysis::new(Network::numbered(rhg.seen), Settings::default()).unwrap();
    let [distance, blend] = [Method::Distance, Method::Blend]
        .map(|method| evaluate(&analysis, &rhg.removed, method, &Silent).unwrap().all.aupr);
    assert!(blend > 0.99 * distance, "{blend} against {distance}");
}

#[test]
fn a_split_hides_true_links_inside_one_component() {
    let network = Network::numbered(example_rhg(800, 0.5, 1.0).seen);
    let split = Split::random(&network, 0.5, 1).unwrap();
    let (train, whole) = (split.train.graph(), network.graph().subgraph(&split.original));
    assert_eq!(Components::new(train).sizes.len(), 1);
    let links: Vec<_> = train.links().chain(split.hidden.clone()).collect();
    assert_eq!(Graph::from_links(train.node_count(), &links), whole);
    assert_eq!(train.link_count() + split.hidden.len(), whole.link_count());
    assert!((split.hidden.len() as f64 / whole.link_count() as f64 - 0.5).abs() < 0.04);
    assert_eq!(split.train.name(5), network.name(split.original[5]));
}

#[test]
fn what_cannot_be_evaluated_is_refused_in_words() {
    let refusal = |name: &str, q: f64| {
        let (_, graph) = odd_graphs().into_iter().find(|odd| odd.0 == name).unwrap();
        Split::random(&Network::numbered(graph), q, 1).unwrap_err().to_string()
    };
    assert!(refusal("triangle", 0.9).contains("too small") && refusal("tree", 0.5).contains("too small"));
    assert!(refusal("complete", 0.9).contains("too dense") && refusal("grid", 1.0).contains("below 1"));
    let path = Arc::new(Network::from_links([("a", "b"), ("b", "c"), ("c", "d")]));
    assert!(Split::given(path, vec![(1, 0), (0, 2)]).unwrap_err().to_string().contains("also in the network"));
}

#[test]
fn a_spread_is_the_sample_standard_deviation() {
    assert_eq!(Spread::of([1.0, 2.0, 3.0]), Some(Spread { mean: 2.0, deviation: 1.0 }));
    assert_eq!((Spread::of([4.0]), Spread::of([])), (Some(Spread { mean: 4.0, deviation: 0.0 }), None));
}

#[test]
fn all_components_can_be_kept() {
    let network = Network::numbered(example_rhg(400, 0.6, 1.0).seen);
    let [largest, all] = [Split::random, Split::random_with_all_components].map(|draw| draw(&network, 0.3, 1).unwrap());
    let sizes = Components::new(all.train.graph()).sizes;
    assert!(sizes.len() > 1 && sizes[0] == largest.original.len() && !sizes.contains(&1));
    assert!(all.hidden.len() > largest.hidden.len());
}

#[test]
fn metrics_count_ordered_pairs_and_only_those_across_the_sides() {
    let links: Vec<_> = example_rhg(120, 0.6, 1.0).seen.links().filter(|(a, b)| a % 2 != b % 2).collect();
    let arcs: Vec<_> = links.iter().copied().chain(links.iter().step_by(2).map(|&(a, b)| (b, a))).collect();
    let plain = Graph::from_links(120, &links);
    for graph in [plain.clone().with_sides((0..120).map(|node| node % 2).collect()), plain.with_directions(&arcs)] {
        let split = Split::random(&Network::numbered(graph), 0.7, 3).unwrap();
        let analysis = split.analysis(&Settings { preset: Preset::Fast, ..Settings::default() }).unwrap();
        let hidden = split.train.graph().alike(&split.hidden);
        let found = evaluate(&analysis, &split.hidden, Method::Blend, &Silent).unwrap();
        let ranking = top(&analysis, Method::Blend, usize::MAX);
        let is_hidden: Vec<bool> = ranking.iter().map(|pair| hidden.has_arc(pair.source, pair.target)).collect();
        assert_eq!(found.all.hidden + found.all.non_links, split.train.graph().open_pair_count() as f64);
        assert_close(metrics(&found.all), by_definition(&is_hidden), 2e-3);
    }
}
