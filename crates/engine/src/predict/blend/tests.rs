use std::sync::Arc;

use hyperlens_graph::testing::{growing_graph, random_graph};
use hyperlens_graph::{Attribute, Graph, Link, Network, NodeId, Reweighing, Silent};

use super::features::attributes::Column;
use super::features::{Extras, FeatureExtractor};
use super::folds::{Cuts, Fold};
use crate::model::{Settings, example_rhg};
use crate::predict::paths::{PathIndex, Paths};
use crate::predict::tests::{analysis_of, fast, top};
use crate::predict::{Analysis, Method, Query};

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

#[test]
fn the_least_q_lies_a_little_under_the_true_one() {
    for q in [0.5, 0.9] {
        let analysis = analysis_of(&example_rhg(1200, 0.2, q).seen, 0.7);
        analysis.predictor(Method::Blend, &Silent).unwrap();
        let least = analysis.least_q().unwrap();
        assert!((q - 0.12..q + 0.03).contains(&least), "{least} at {q}");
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
