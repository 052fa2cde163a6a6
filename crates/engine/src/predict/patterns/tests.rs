use std::collections::{BTreeMap, BTreeSet};

use hyperlens_graph::testing::random_graph;
use hyperlens_graph::{Graph, Link, Network, Silent};

use super::between::paths_between;
use super::steps::Labels;
use super::walk::{Strength, Trie};
use super::*;
use crate::evaluate::{Split, evaluate};
use crate::model::example_rhg;
use crate::predict::tests::{fast, top};
use crate::predict::{Analysis, Method};

fn typed(nodes: usize, links: &[(Link, &str)], is_directed: bool) -> Network {
    let arcs = Vec::from_iter(links.iter().map(|own| own.0));
    let graph = Graph::from_links(nodes, &arcs);
    Network::numbered(if is_directed { graph.with_directions(&arcs) } else { graph }).with_kinds(links).unwrap()
}

/// Three kinds of link at random among 14 nodes. Some pairs have several.
fn tangle(is_directed: bool) -> Network {
    let of_kind = |(seed, name): (u64, &'static str)| {
        let turned = move |(a, b): Link| if pair_uniform(seed, a, b) < 0.5 { (a, b) } else { (b, a) };
        Vec::from_iter(random_graph(14, 16, seed).links().map(|link| (turned(link), name)))
    };
    typed(14, &Vec::from_iter((1..).zip(["a", "b", "c"]).flat_map(of_kind)), is_directed)
}

/// Every path from the last of `nodes` that passes no node twice, straight from the list of links.
fn plain_paths(
    steps: &[(NodeId, Label, NodeId)],
    is_directed: bool,
    (nodes, labels, strength): (Vec<NodeId>, Labels, Strength),
    found: &mut Vec<(Vec<NodeId>, Labels, Strength)>,
) {
    let fan = |node, label| steps.iter().filter(|step| (step.0, step.1) == (node, label)).count() as f32;
    let leads_on = |step: &&(NodeId, Label, NodeId)| nodes.ends_with(&[step.0]) && !nodes.contains(&step.2);
    for &(from, label, to) in steps.iter().filter(leads_on).filter(|_| labels.len() < MAX_LENGTH) {
        let strength = [strength[0] / fan(from, label), strength[1] / fan(to, label.reversed(is_directed))];
        found.push(([&nodes[..], &[to]].concat(), labels.then(label), strength));
        plain_paths(steps, is_directed, found[found.len() - 1].clone(), found);
    }
}

#[test]
fn both_searches_find_the_paths_and_strengths_of_a_plain_one() {
    for is_directed in [false, true] {
        let (whole, source) = (tangle(is_directed), 3);
        let both_ways = |&TypedLink { kind, link: (a, b), .. }: &TypedLink| {
            [(a, Label::new(kind, false), b), (b, Label::new(kind, is_directed), a)]
        };
        let (all, mut plain) =
            (Vec::from_iter(whole.kinds.iter().flat_map(|own| own.rows()).flat_map(both_ways)), vec![]);
        plain_paths(&all, is_directed, (vec![source], Labels::default(), [1.0; 2]), &mut plain);
        assert!(plain.len() > 500, "{}", plain.len());

        let layer = whole.of_kind("a").unwrap();
        let (graph, steps) = (layer.graph(), Steps::new(layer.graph(), layer.kinds.as_ref().unwrap(), |_| true));
        let mut joining = BTreeSet::new();
        for target in graph.nodes().filter(|&target| target != source) {
            paths_between(&steps, (source, target), MAX_LENGTH, usize::MAX, &mut |path| {
                assert!(joining.insert((path.nodes().to_vec(), path.labels)));
            });
        }
        assert_eq!(joining, plain.iter().map(|path| (path.0.clone(), path.1)).collect());

        // Without directions, a pair's two strengths come in the pattern's order, so that order is not compared.
        let comparable = |[out, back]: Strength| if is_directed { [out, back] } else { [out * back, out + back] };
        let mut sums: BTreeMap<(Labels, NodeId), Strength> = BTreeMap::new();
        for (nodes, labels, strength) in &plain {
            let sum = sums.entry((*labels, nodes[labels.len()])).or_default();
            *sum = [sum[0] + strength[0], sum[1] + strength[1]];
        }
        let patterns = Vec::from_iter(BTreeSet::from_iter(sums.keys().map(|key| key.0.canonical(is_directed))));
        let mut expected: Vec<(usize, NodeId, Strength)> = Vec::new();
        for (&(labels, target), &strength) in sums.iter().filter(|own| graph.can_lead((source, own.0.1))) {
            expected.push((
                patterns.binary_search(&labels.canonical(is_directed)).unwrap(),
                target,
                comparable(strength),
            ));
        }
        let (trie, mut walked) = (Trie::new(patterns.into_iter(), is_directed, false), Vec::new());
        Walker::new(14).walk(graph, &steps, &trie, (source, false), &mut |pattern, target, strength| {
            walked.push((pattern, target, comparable(strength)));
        });
        for list in [&mut expected, &mut walked] {
            list.sort_by(|a, b| a.partial_cmp(b).unwrap());
        }
        assert_eq!(walked.len(), expected.len());
        for (ours, plain) in walked.iter().zip(&expected) {
            let is_close = (0..2).all(|way| (ours.2[way] / plain.2[way] - 1.0).abs() < 1e-4);
            assert!((ours.0, ours.1) == (plain.0, plain.1) && is_close, "{ours:?} {plain:?}");
        }
    }
}

/// Each of 150 drugs binds one of 30 genes, each gene causes one of 15 diseases, and a drug treats its gene's disease.
/// The treatments of every fifth drug are missing, and come second.
fn drugs() -> (Network, Vec<Link>) {
    let (gene, disease) = (|drug: NodeId| 150 + drug / 5, |gene: NodeId| 180 + gene % 15);
    let binds = (0..150).map(|drug| ((drug, gene(drug)), "binds"));
    let causes = (150..180).map(|gene| ((gene, disease(gene)), "causes"));
    let (missing, treats): (Vec<Link>, Vec<Link>) =
        (0..150).map(|drug| (drug, disease(gene(drug)))).partition(|link| link.0 % 5 == 0);
    let links = Vec::from_iter(binds.chain(causes).chain(treats.into_iter().map(|link| (link, "treats"))));
    (typed(195, &links, false), missing)
}

#[test]
fn a_kind_is_predicted_from_paths_over_the_others_which_are_its_reasons() {
    let (network, missing) = drugs();
    let analysis = Analysis::new(network.of_kind("treats").unwrap(), fast(0.8)).unwrap();
    let best = top(&analysis, Method::Blend, 1000);
    assert!(best[..30].iter().all(|row| missing.contains(&(row.source, row.target)) && row.probability > Some(0.5)));
    assert!(best.iter().all(|row| row.source < 150 && row.target >= 180 && row.kind == Some(1)));

    let paths = analysis.typed_paths(&Silent).unwrap().unwrap().paths(missing[0]);
    assert_eq!((&paths[0].pattern.nodes[..], paths[0].count), (&[0, 150, 180][..], 1));
    assert_eq!((paths[0].pattern.pairs, paths[0].pattern.links), (150.0, 120.0));
}

#[test]
fn without_an_asked_kind_each_pair_gets_its_likeliest() {
    let (network, missing) = drugs();
    let predictor = Analysis::new(network, fast(0.8)).unwrap().predictor(Method::Ra, &Silent).unwrap();
    let rows = predictor.pairs(&[missing[3], (1, 165)], &Silent).unwrap();
    assert_eq!([rows[0].kind, rows[1].kind], [Some(1), Some(0)]);
}

#[test]
fn no_hidden_link_reaches_the_paths_of_a_split_or_of_a_fold() {
    let is_stepped = |steps: &Steps, kind, (a, b): Link| {
        steps.group(a, Label::new(kind, false)).is_some_and(|group| steps.of(group).iter().any(|step| step.to == b))
    };
    let whole = drugs().0;
    let split = Split::random(&whole.of_kind("treats").unwrap(), 0.7, 1).unwrap();
    let analysis = Analysis::new(split.train.clone(), fast(0.7)).unwrap();
    let (paths, graph) = (analysis.typed_paths(&Silent).unwrap().unwrap(), split.train.graph());
    assert!(split.hidden.iter().all(|&link| !is_stepped(&paths.steps, 1, link)));
    let (kept, hidden) = graph.divided(|(a, _)| a % 2 == 0);
    let in_fold = paths.in_fold(&PathIndex::new(kept.into()), |_| true, &Silent).unwrap();
    assert!(hidden.iter().all(|&link| is_stepped(&paths.steps, 1, link) && !is_stepped(&in_fold.steps, 1, link)));
    assert!(evaluate(&analysis, &split.hidden, Method::Structure, &Silent).unwrap().ranks.unwrap().hits[2] > 0.95);

    // Where kinds are merged, a hidden pair loses all of them.
    let split = Split::random_with_all_components(&whole, 0.7, 1).unwrap();
    let kinds = split.train.kinds.as_ref().unwrap();
    assert!(split.hidden.iter().all(|&link| kinds.between(split.train.graph(), link).next().is_none()));
}

#[test]
fn kinds_that_say_nothing_are_left_out() {
    let own = example_rhg(400, 0.4, 1.0).seen;
    let with = |others: Vec<Link>| {
        let links = own.links().map(|link| (link, "own")).chain(others.into_iter().map(|link| (link, "other")));
        Analysis::new(typed(400, &Vec::from_iter(links), false).of_kind("own").unwrap(), fast(0.9)).unwrap()
    };
    assert!(with(random_graph(400, 1000, 1).links().collect()).typed_paths(&Silent).unwrap().is_none());
    assert!(with(own.links().step_by(20).collect()).typed_paths(&Silent).unwrap().is_some());
}
