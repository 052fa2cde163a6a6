//! Predictions for nodes that have not been studied, and node by node.

use hyperlens_graph::random::{mix, pair_uniform};
use hyperlens_graph::testing::pointed;
use hyperlens_graph::{Attribute, Graph, Link, Network, NodeId, NodeSet, Silent};

use super::{analysis_of, fast, hits, top};
use crate::evaluate::{Split, evaluate_split};
use crate::model::example_rhg;
use crate::predict::each::Rows;
use crate::predict::{Analysis, Method, Query};

/// Hosts of 12 genera, and then viruses, each of which infects two of the genera.
pub(in crate::predict) fn hosts_and_viruses() -> Network {
    const HOSTS: NodeId = 240;
    let infects =
        |virus: NodeId, genus: NodeId| [1, 2].iter().any(|&salt| mix(salt, virus.into()) % 12 == u64::from(genus));
    let pairs = (0..HOSTS).flat_map(|host| (HOSTS..320).map(move |virus| (host, virus)));
    let links: Vec<Link> =
        pairs.filter(|&(a, b)| pair_uniform(1, a, b) < if infects(b, a % 12) { 0.4 } else { 0.005 }).collect();
    let graph = Graph::from_links(320, &links).with_sides((0..320).map(|node| u8::from(node >= HOSTS)).collect());
    let genus = |node: NodeId| if node < HOSTS { format!("genus {}", node % 12) } else { String::new() };
    Network {
        attributes: vec![Attribute::new("genus".into(), (0..320).map(genus).collect())],
        ..Network::numbered(graph)
    }
}

#[test]
fn facts_find_the_links_of_hidden_nodes_and_the_chances_come_true() {
    let split = Split::of_random_nodes(&hosts_and_viruses(), 0.8, 1).unwrap();
    let graph = split.train.graph();
    assert!(split.new.len() > 30 && split.new.iter().all(|&node| graph.degree(node) == 0 && graph.side(node) == 0));
    let evaluation = evaluate_split(&split.analysis(&fast(0.9)).unwrap(), &split, Method::Blend, &Silent).unwrap();
    let (with, without) = (evaluation.all.aupr, evaluation.without_facts.as_ref().unwrap().aupr);
    assert!(with > 0.3 && without < 0.12, "{with} and {without}");
    assert_eq!(evaluation.all.hidden + evaluation.all.non_links, (80 * split.new.len()) as f64);
    let listed = &evaluation.top[..split.hidden.len()];
    let said: f64 = listed.iter().filter_map(|row| row.0.probability).sum();
    let came = listed.iter().filter(|row| row.1).count() as f64;
    assert!((0.7..1.4).contains(&(said / came)), "{said} for {came}");
}

#[test]
fn facts_about_one_side_help_to_find_single_links() {
    let split = Split::random_with_all_components(&hosts_and_viruses(), 0.4, 1).unwrap();
    let bare = Network { attributes: Vec::new(), ..Network::clone(&split.train) };
    let [with, without] = [split.train.clone(), bare.into()]
        .map(|network| hits(&Analysis::new(network, fast(0.4)).unwrap(), Method::Blend, &split.hidden, 1500));
    assert!(10 * with > 11 * without, "{with} for {without}");
}

#[test]
fn known_partners_tell_where_a_new_node_without_facts_belongs() {
    let whole = example_rhg(600, 0.2, 1.0).seen;
    let new: NodeSet = whole.nodes().filter(|&node| (6..12).contains(&whole.degree(node))).step_by(5).collect();
    let is_known = |node: NodeId, other: NodeId| whole.neighbours(node).iter().rev().take(2).any(|&own| own == other);
    let (kept, hidden) =
        whole.divided(|(a, b)| (!new.contains(a) || is_known(a, b)) && (!new.contains(b) || is_known(b, a)));
    let predictor = analysis_of(&kept, 0.9).predictor_for_new(Method::Blend, new.nodes(), &Silent).unwrap();
    let rows = predictor.top(&Query::top(60), &Silent).unwrap();
    assert!(rows.iter().all(|row| new.contains(row.source)));
    let found = rows.iter().filter(|row| hidden.contains(&kept.canonical((row.source, row.target)))).count();
    assert!(found > 25, "{found}");
}

#[test]
fn each_list_is_that_of_its_node_and_candidates_find_most_of_it() {
    let plain = example_rhg(900, 0.4, 0.9).seen;
    for (graph, is_backward) in [(pointed(&plain), true), (plain, false)] {
        let predictor = analysis_of(&graph, 0.9).predictor(Method::Structure, &Silent).unwrap();
        let (nodes, all, query) =
            (Vec::from_iter(graph.nodes().step_by(15)), Vec::from_iter(graph.nodes()), Query::top(5));
        let each = predictor.top_each(&nodes, &all, is_backward, &query, &Silent).unwrap();
        for (&node, list) in nodes.iter().zip(each.chunks(5)) {
            let [from, to] = if is_backward { [&all[..], &[node]] } else { [&[node], &all[..]] };
            assert_eq!(list, predictor.top_between(from, to, &query, &Silent).unwrap());
        }
        let (ranker, rows) =
            (predictor.ranker(&query), Rows { nodes: &nodes, partners: &graph.nodes().collect(), is_backward });
        let pool = ranker.pool(&rows, &Silent).unwrap();
        let quick = ranker.rank_each_among(&rows, pool.as_ref(), &Silent).unwrap().concat();
        let found =
            quick.iter().filter(|pair| each.iter().any(|row| (row.source, row.target) == (pair.source, pair.target)));
        assert!(quick.len() == each.len() && 100 * found.clone().count() >= 97 * each.len(), "{}", found.count());
    }
}

#[test]
fn nodes_without_links_neither_swamp_the_list_nor_move_the_map() {
    let linked = example_rhg(200, 0.4, 0.9).seen;
    let links: Vec<Link> = linked.links().collect();
    let [own, swamped] = [200, 1000].map(|nodes| analysis_of(&Graph::from_links(nodes, &links), 0.9));
    let rows = top(&swamped, Method::Ra, usize::MAX);
    assert!(
        rows.len() > 15_000 && rows.iter().all(|row| linked.degree(row.source) > 0 && linked.degree(row.target) > 0)
    );
    let [own, swamped] = [own, swamped].map(|analysis| analysis.map(&Silent).unwrap());
    assert!(linked.linked_nodes().all(|node| own.points[node as usize] == swamped.points[node as usize]));
}
