//! Predictions that use sides, directions, weights and attributes.

use hyperlens_graph::random::pair_uniform;
use hyperlens_graph::{Attribute, Graph, Link, Network, NodeId, Silent};

use super::{analysis_of, fast, hits, top};
use crate::model::example_rhg;
use crate::predict::{Analysis, Evidence, Method, Prediction, Query};

const NODES: NodeId = 300;

/// The seen and the hidden ones among the ordered pairs that `chance` links.
fn drawn(chance: impl Fn(NodeId, NodeId) -> f64) -> (Vec<Link>, Vec<Link>) {
    let pairs = (0..NODES).flat_map(|a| (0..NODES).map(move |b| (a, b)));
    let draw = |seed: u64, (a, b): Link| pair_uniform(seed + u64::from(a < b), a, b);
    pairs.filter(|&(a, b)| a != b && draw(10, (a, b)) < chance(a, b)).partition(|&pair| draw(20, pair) < 0.8)
}

#[test]
fn every_method_lists_exactly_the_open_pairs_between_two_groups() {
    let links: Vec<Link> = example_rhg(70, 0.4, 1.0).seen.links().filter(|(a, b)| a % 2 != b % 2).collect();
    let plain = Graph::from_links(70, &links);
    let (from, to): (Vec<NodeId>, Vec<NodeId>) = ((0..20).collect(), (10..45).collect());
    let two_mode = plain.clone().with_sides((0..70).map(|node| node % 2).collect());
    for graph in [two_mode, plain.clone().with_directions(&links), plain] {
        let analysis = analysis_of(&graph, 0.8);
        for &method in Method::ALL {
            let all = top(&analysis, method, usize::MAX);
            assert_eq!(all.len() as u64, graph.open_pair_count(), "{method}");
            let is_open = |one: &Prediction| graph.is_open((one.source, one.target)) && graph.side(one.source) == 0;
            assert!(all.iter().all(is_open), "{method}");
            let leads = |a: &NodeId, b: &NodeId| from.contains(a) && to.contains(b);
            let fits = |one: &&Prediction| {
                leads(&one.source, &one.target) || (!graph.is_directed() && leads(&one.target, &one.source))
            };
            let predictor = analysis.predictor(method, &Silent).unwrap();
            let between = predictor.top_between(&from, &to, &Query::top(usize::MAX), &Silent).unwrap();
            assert!(between.len() > 100 && between.len() == all.iter().filter(fits).count(), "{method}");
            for (listed, expected) in between.iter().zip(all.iter().filter(fits)) {
                let is_close = (listed.score - expected.score).abs() <= 1e-3 * (1.0 + expected.score.abs());
                assert!(fits(&listed) && is_close, "{method}: {listed:?}");
            }
        }
    }
}

#[test]
fn blend_learns_which_way_links_lead_and_that_they_are_returned() {
    let (seen, hidden) = drawn(|a, b| if a / 15 + 1 == b / 15 { 0.6 } else { 0.0 });
    let analysis = analysis_of(&Graph::from_links(NODES as usize, &seen).with_directions(&seen), 0.8);
    assert!(top(&analysis, Method::Blend, 300).iter().all(|one| one.source < one.target));
    assert!(hits(&analysis, Method::Blend, &hidden, 300) > 50);

    let (seen, hidden) = drawn(|a, b| f64::from(pair_uniform(3, a, b) < 0.02));
    let analysis = analysis_of(&Graph::from_links(NODES as usize, &seen).with_directions(&seen), 0.8);
    assert!(hits(&analysis, Method::Blend, &hidden, 200) > 190);
}

#[test]
fn weights_that_tell_real_links_from_noise_are_used() {
    let is_real = |a: NodeId, b: NodeId| a / 10 == b / 10;
    let (seen, hidden) = drawn(|a, b| f64::from(a < b) * if is_real(a, b) { 0.7 } else { 0.08 });
    let weights = seen.iter().map(|&(a, b)| ((a, b), pair_uniform(4, a, b) + f64::from(is_real(a, b))));
    let plain = Graph::from_links(NODES as usize, &seen);
    let [without, with] = [plain.clone(), plain.with_weights(weights)].map(|graph| analysis_of(&graph, 0.8));
    let [plain_hits, weighted_hits] = [&without, &with].map(|analysis| hits(analysis, Method::Blend, &hidden, 500));
    assert!(2 * weighted_hits > 3 * plain_hits, "{weighted_hits} for {plain_hits}");
    assert!(with.reliance().iter().any(|&(kind, share)| kind == Evidence::Weights && share > 0.3));
}

#[test]
fn a_useful_attribute_gains_and_a_useless_one_costs_nothing() {
    let (seen, hidden) = drawn(|a, b| f64::from(a < b) * if a % 30 == b % 30 { 0.35 } else { 0.008 });
    let with = |value: fn(NodeId) -> String| {
        let attributes = vec![Attribute::new("fact".into(), (0..NODES).map(value).collect())];
        let network = Network { attributes, ..Network::numbered(Graph::from_links(NODES as usize, &seen)) };
        Analysis::new(network, fast(0.8)).unwrap()
    };
    let plain = analysis_of(&Graph::from_links(NODES as usize, &seen), 0.8);
    for useful in [with(|node| format!("club {}", node % 30)), with(|node| format!("{}.5", node % 30))] {
        let [plain_hits, found] = [&plain, &useful].map(|analysis| hits(analysis, Method::Blend, &hidden, 1000));
        assert!(found > 2 * plain_hits && useful.reliance()[0].0 == Evidence::Attributes, "{found} for {plain_hits}");
    }
    let random_clubs = with(|node| format!("club {}", (pair_uniform(5, node, 0) * 30.0) as u8));
    for useless in [random_clubs, with(|node| pair_uniform(6, node, 0).to_string())] {
        assert_eq!(top(&useless, Method::Blend, 100), top(&plain, Method::Blend, 100));
    }
}
