use std::sync::Arc;

use hyperlens_graph::random::stream;
use hyperlens_graph::testing::{growing_graph, random_graph};
use hyperlens_graph::{Attribute, Graph, Link, Network, NodeId, NodeSet, Reweighing, Silent};
use rand::seq::SliceRandom;

use super::features::attributes::Column;
use super::features::{Extras, FeatureExtractor};
use super::folds::{Cuts, Fold};
use crate::evaluate::Split;
use crate::model::{Settings, example_rhg};
use crate::predict::paths::{PathIndex, Paths};
use crate::predict::tests::new_nodes::hosts_and_viruses;
use crate::predict::tests::{analysis_of, fast, top};
use crate::predict::{Analysis, LookAlikes, Method, Query, Survey};

#[test]
fn no_link_or_weight_after_a_cut_reaches_its_features() {
    let whole = growing_graph(200, 1500, 1);
    let cut = Cuts::new(&whole).unwrap().moments[0];
    let features = |future: u32| {
        let moved =
            |((a, b), time): (Link, f64)| (if time > cut.time { (a, (b + future) % 200) } else { (a, b) }, time);
        let is_new = |(a, b): Link| a != b && whole.time(a, b).is_none_or(|first| first > cut.time);
        let rows: Vec<(Link, f64)> =
            whole.dated_arcs().map(moved).filter(|&(arc, time)| time <= cut.time || is_new(arc)).collect();
        let arcs: Vec<Link> = rows.iter().map(|row| row.0).collect();
        let before = |(a, b): Link| f64::from(a * b % 7);
        let changes = arcs.iter().map(|&arc| Reweighing { arc, time: cut.time + 0.5, before: before(arc) });
        let graph = Graph::from_links(200, &arcs)
            .with_times(rows.iter().copied())
            .with_weights(arcs.iter().map(|&arc| (arc, before(arc) + f64::from(future * arc.0))))
            .with_reweighings(changes.collect());
        let fold = Fold::at(&graph, cut, 1);
        let kinds = Attribute::new("kind".into(), (0..200).map(|node| format!("{}", node / 150)).collect());
        let extras = Extras {
            columns: [Column::new(&kinds, &graph).as_of(&fold.kept)].into(),
            has_recency: true,
            ..Extras::default()
        };
        let (index, mut features) = (PathIndex::new(Arc::new(fold.kept)), Vec::<f32>::new());
        let mut paths = Paths::new(&index);
        paths.start(3);
        let targets: Vec<NodeId> = (4..200).collect();
        FeatureExtractor::new(&index, &extras, 1, &Silent).unwrap().describe_row(&mut paths, &targets, &mut features);
        (fold.hidden, index.graph.clone(), features)
    };
    let (one, other) = (features(0), features(17));
    assert!(one.0 != other.0 && one.1 == other.1 && one.2 == other.2);
}

#[test]
fn a_history_needs_links_that_came_between_known_nodes() {
    let graph = growing_graph(200, 1500, 1);
    let redated =
        |time_of: fn(f64) -> f64| graph.clone().with_times(graph.dated_arcs().map(|(arc, time)| (arc, time_of(time))));
    assert!(Cuts::new(&graph).unwrap().has_recency);
    assert!(!Cuts::new(&redated(|time| f64::from(time > 1200.0))).unwrap().has_recency);
    assert_eq!(Cuts::new(&redated(|_| 1.0)), None);
    assert_eq!(Cuts::new(&redated(|time| f64::from(time > 1490.0))), None);
}

#[test]
fn a_forecast_beats_random_hiding_and_its_chances_come_true() {
    let whole = growing_graph(400, 5000, 2);
    let (then, later) = whole.until(4000.0);
    let (growth, later) = (later.len() as f64 / then.arc_count() as f64, whole.alike(&later));
    let said_and_hits = |graph: Graph, growth: f64| {
        let analysis = Analysis::new(Network::numbered(graph), Settings { growth, ..fast(0.9) }).unwrap();
        let top = top(&analysis, Method::Blend, 500);
        let hits = top.iter().filter(|row| later.has_arc(row.source, row.target)).count() as f64;
        (top.iter().filter_map(|row| row.probability).sum::<f64>(), hits)
    };
    let ((said, hits), (_, plain_hits)) = (said_and_hits(then.clone(), growth), said_and_hits(then.undated(), growth));
    assert!(hits > 1.3 * plain_hits && (0.67..1.5).contains(&(said / hits)), "{said} {hits} {plain_hits}");
}

/// Co-authors by the year. Each lab writes a few papers a year, each a clique, and the labs triple every year.
fn labs_of_co_authors(years: u32) -> Graph {
    const LAB: NodeId = 12;
    let (mut random, mut rows) = (stream(1, 0), Vec::new());
    for year in 0..years {
        for lab in 0..3u32.pow(year + 1) {
            for _ in 0..8 {
                let mut team = Vec::from_iter(lab * LAB..(lab + 1) * LAB);
                team.shuffle(&mut random);
                let pairs = (0..5).flat_map(|one| (0..one).map(move |other| (one, other)));
                rows.extend(pairs.map(|(one, other)| ((team[one], team[other]), f64::from(year))));
            }
        }
    }
    let links: Vec<Link> = rows.iter().map(|row| row.0).collect();
    Graph::from_links((LAB * 3u32.pow(years)) as usize, &links).with_times(rows)
}

#[test]
fn a_forecast_of_whole_teams_is_corrected_by_its_own_check() {
    let whole = labs_of_co_authors(5);
    let (then, later) = whole.until(3.0);
    let growth = later.len() as f64 / then.arc_count() as f64;
    let analysis = Analysis::new(Network::numbered(then), Settings { growth, ..fast(0.9) }).unwrap();
    let top = top(&analysis, Method::Blend, 500);
    let check = analysis.computed().blend.unwrap().forecast_check().unwrap();
    assert!(check.time == 2.0 && check.came <= check.pairs && check.said < 0.8 * check.came as f64, "{check:?}");
    let came = top.iter().filter(|row| whole.has_link(row.source, row.target)).count() as f64;
    let chances: Vec<f64> = top.iter().filter_map(|row| row.probability).collect();
    let said: f64 = chances.iter().sum();
    assert!((0.75..1.25).contains(&(said / came)), "{said} {came} {check:?}");
    assert!(chances.is_sorted_by(|one, next| one >= next));
}

#[test]
fn the_least_q_lies_a_little_under_the_true_one() {
    for q in [0.5, 0.9] {
        let analysis = analysis_of(&example_rhg(1200, 0.2, q).seen, 0.7);
        analysis.predictor(Method::Blend, &Silent).unwrap();
        let least = analysis.least_q().unwrap();
        assert!((q - 0.16..q + 0.03).contains(&least), "{least} at {q}");
    }
}

#[test]
fn contributions_add_up_to_the_lead_over_ordinary_pairs() {
    let graph = growing_graph(150, 900, 3);
    let analysis = analysis_of(&graph, 0.9);
    let predictor = analysis.predictor(Method::Blend, &Silent).unwrap();
    let Some(super::BlendModel::Current(trained)) = analysis.computed().blend.as_deref().cloned() else { panic!() };
    let ordinary = predictor.pairs(&super::scoring::ordinary_pairs(&graph, [None; 2], trained.seed), &Silent).unwrap();
    let usual = ordinary.iter().map(|row| row.score).sum::<f64>() / ordinary.len() as f64;
    for row in predictor.top(&Query::top(3), &Silent).unwrap() {
        let parts = predictor.contributions((row.source, row.target));
        assert!((parts.iter().map(|part| part.1).sum::<f64>() - (row.score - usual)).abs() < 1e-3, "{parts:?}");
        assert!(parts.iter().any(|&(kind, part)| kind == super::Evidence::Recency && part > 0.0), "{parts:?}");
    }
    assert_eq!(analysis.doubts(&Silent).unwrap().len(), 900);
}

#[test]
fn random_links_are_the_most_doubted() {
    let truth = example_rhg(500, 0.2, 1.0).seen;
    let added = random_graph(500, 30, 1);
    let links: Vec<Link> = truth.links().chain(added.links()).collect();
    let analysis = analysis_of(&Graph::from_links(500, &links), 0.9);
    let doubts = analysis.doubts(&Silent).unwrap();
    let found = doubts[..30].iter().filter(|doubt| !truth.has_link(doubt.link.0, doubt.link.1)).count();
    assert!(found >= 22, "{found}");
}

#[test]
fn the_only_link_of_a_weighted_graph_is_not_doubted() {
    let graph = Graph::from_links(2, &[(0, 1)]).with_weights([((0, 1), 2.5)]);
    assert_eq!(*analysis_of(&graph, 0.9).doubts(&Silent).unwrap(), [super::Doubt { link: (0, 1), score: 0.0 }]);
}

/// The features of the pairs of each of `sources` with every other node.
fn features_of_rows(graph: Graph, extras: &Extras, sources: &[NodeId]) -> Vec<Vec<f32>> {
    let index = PathIndex::new(Arc::new(graph));
    let (extractor, mut paths) = (FeatureExtractor::new(&index, extras, 1, &Silent).unwrap(), Paths::new(&index));
    let mut of_pair = |source: NodeId, target: NodeId| {
        let mut features = Vec::new();
        paths.start(source);
        extractor.describe_row(&mut paths, &[target], &mut features);
        features
    };
    sources
        .iter()
        .flat_map(|&source| index.graph.nodes().map(move |target| (source, target)))
        .map(|(a, b)| of_pair(a, b))
        .collect()
}

#[test]
fn no_link_of_a_hidden_node_reaches_its_features() {
    let (network, new) = (hosts_and_viruses(), NodeSet::from_iter([0]));
    let whole = network.graph().divided(|arc| !new.touches(arc)).0;
    let hidden_nodes = Fold::of_nodes(&whole, &new, 3, 1).hidden_nodes.unwrap();
    let facts = Survey::new(&network).weights();
    // The hidden hosts get other viruses, and all else stays.
    let in_fold = |shift: NodeId| {
        let moved = |(a, b): Link| (a, if hidden_nodes.contains(a) { 240 + (b + shift) % 80 } else { b });
        let graph = whole.alike(&Vec::from_iter(whole.arcs().map(moved)));
        let (fold, kinds) = (Fold::of_nodes(&graph, &new, 3, 1), Column::new(&network.attributes[0], &graph));
        let look_alikes =
            LookAlikes::find(&Network { graph: graph.into(), ..network.clone() }, &facts, &Silent).unwrap();
        let (columns, look_alikes) = ([kinds.as_of(&fold.kept)].into(), Some(Arc::new(look_alikes)));
        let extras = Extras {
            columns,
            look_alikes,
            typed_paths: None,
            new: fold.hidden_nodes.map(Arc::new),
            has_recency: false,
        };
        (fold.hidden, features_of_rows(fold.kept, &extras, hidden_nodes.nodes()))
    };
    let (one, other) = (in_fold(0), in_fold(7));
    assert!(hidden_nodes.len() > 20 && !facts.is_empty() && one.0 != other.0 && one.1 == other.1);

    // Nor do they reach a predictor that is evaluated.
    let moved = |(a, b): Link| (a, if hidden_nodes.contains(a) { 240 + (b + 7) % 80 } else { b });
    let rewired = Network {
        graph: network.graph().alike(&Vec::from_iter(network.graph().arcs().map(moved))).into(),
        ..network.clone()
    };
    let [one, other] = [&network, &rewired].map(|network| Split::of_nodes(network, &hidden_nodes).unwrap());
    assert!(one.hidden != other.hidden && one.train == other.train);
}

#[test]
fn the_votes_of_look_alikes_match_their_definition_from_either_end() {
    let network = hosts_and_viruses();
    let (graph, facts) = (network.graph(), Survey::new(&network).weights());
    let look_alikes = Arc::new(LookAlikes::find(&network, &facts, &Silent).unwrap());
    let extras = Extras { look_alikes: Some(look_alikes.clone()), ..Extras::default() };
    let index = PathIndex::new(network.graph.clone());
    let names = FeatureExtractor::new(&index, &extras, 1, &Silent).unwrap().features(&index);
    let share = names.iter().position(|feature| feature.name == "share of the look-alikes").unwrap();
    let (host, viruses) = (5, Vec::from_iter(240..320));
    let [from_host, from_viruses] =
        [&[host][..], &viruses].map(|sources| features_of_rows(graph.clone(), &extras, sources));
    // All of a genus are equally alike, so each has the same vote.
    let peers = Vec::from_iter(look_alikes.of(host));
    assert!(peers.len() > 15 && peers.iter().all(|peer| peer % 12 == host));
    for (row, &virus) in viruses.iter().enumerate() {
        let (one, other) = (&from_host[virus as usize], &from_viruses[320 * row + host as usize]);
        let plain = peers.iter().filter(|&&peer| graph.has_link(peer, virus)).count() as f32 / peers.len() as f32;
        assert!((one[share] - plain).abs() < 1e-5, "{virus}");
        assert!(one[share..].iter().zip(&other[share..]).all(|(a, b)| (a - b).abs() < 1e-4), "{virus}");
    }
}
