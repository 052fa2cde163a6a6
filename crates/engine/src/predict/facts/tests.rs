use hyperlens_graph::random::{mix, pair_uniform};
use hyperlens_graph::{Attribute, Graph, Link, Network, NodeId, Silent, Similarity, with};

use super::{LookAlikes, Survey, Verdict};

const NODES: NodeId = 400;
const CLUBS: NodeId = 20;

fn noise(salt: u64, node: NodeId) -> f64 {
    pair_uniform(salt, node, node)
}

fn attribute(name: &str, value: impl Fn(NodeId) -> String) -> Attribute {
    Attribute::new(name.into(), (0..NODES).map(value).collect())
}

/// Nodes link mostly inside their clubs.
fn clubs(attributes: Vec<Attribute>) -> Network {
    let pairs = (0..NODES).flat_map(|a| (0..a).map(move |b| (a, b)));
    let chance = |(a, b): Link| if a % CLUBS == b % CLUBS { 0.25 } else { 0.002 };
    let links: Vec<Link> = pairs.filter(|&(a, b)| pair_uniform(1, a, b) < chance((a, b))).collect();
    Network { attributes, ..Network::numbered(Graph::from_links(NODES as usize, &links)) }
}

fn tags(node: NodeId) -> String {
    let own = (0..3).map(|tag| format!("c{}-{}", node % CLUBS, mix(tag, node.into()) % 6));
    Vec::from_iter(own.chain((0..4).map(|tag| format!("t{}", mix(9 + tag, node.into()) % 150)))).join(";")
}

fn coordinate(node: NodeId, axis: u64) -> f64 {
    noise(20 + axis, node % CLUBS) + 0.3 * noise(60 + axis, node)
}

fn vector() -> Vec<Attribute> {
    (0..10).map(|axis| attribute(&format!("PC{axis}"), |node| coordinate(node, axis).to_string())).collect()
}

fn verdicts(network: &Network) -> Vec<(String, Verdict)> {
    Survey::new(network).findings.into_iter().map(|finding| (finding.usage.name, finding.verdict)).collect()
}

#[test]
fn each_fact_gets_its_verdict_and_columns_form_a_vector() {
    let mut attributes = vec![
        attribute("keywords", tags),
        attribute("shoe", |node| format!("{:.2}", noise(2, node))),
        attribute("planet", |_| "Earth".into()),
        attribute("passport", |node| format!("P{node}")),
        attribute("medal", |node| if node < 5 { "gold".into() } else { String::new() }),
    ];
    attributes.extend(vector());
    let expected = [
        ("keywords", Verdict::Used),
        ("shoe", Verdict::NotFollowed),
        ("planet", Verdict::Constant),
        ("passport", Verdict::AllDistinct),
        ("medal", Verdict::TooRare),
        ("PC0 to PC9", Verdict::Used),
    ];
    assert_eq!(verdicts(&clubs(attributes)), expected.map(|(name, verdict)| (name.into(), verdict)));
}

#[test]
fn no_random_fact_of_any_form_is_used() {
    let of_salt = |salt: u64| {
        let draw = move |more: u64, node: NodeId| mix(100 * salt + more, node.into());
        let values = match salt % 4 {
            0 => attribute("", |node| format!("k{}", draw(0, node) % (2 + salt * salt % 150))),
            1 => attribute("", |node| (draw(0, node) % 1000).to_string()),
            2 => attribute("", |node| format!("t{};t{}", draw(0, node) % 40, draw(1, node) % 400)),
            _ => attribute("", |node| format!("{}.5 {}.5", draw(0, node) % 100, draw(1, node) % 100)),
        };
        with!(values, name = format!("{salt}th"))
    };
    let used = verdicts(&clubs((0..80).map(of_salt).collect())).into_iter().filter(|fact| fact.1 == Verdict::Used);
    assert_eq!(Vec::from_iter(used), []);
}

#[test]
fn the_indices_find_nearly_the_same_look_alikes_as_comparing_all() {
    let mut by_similarity = clubs(Vec::new());
    let nearest = |node: NodeId| {
        let others = (node % CLUBS..NODES).step_by(CLUBS as usize).filter(|&other| other != node);
        let mut row = Vec::from_iter(others.map(|other| (other, pair_uniform(3, node, other) as f32)));
        row.sort_by(|a, b| b.1.total_cmp(&a.1));
        row
    };
    let nearest = (0..NODES).map(nearest).collect();
    by_similarity.similarities.push(Similarity { name: "alike".into(), scale: [0.0, 1.0], nearest });
    for (network, least) in
        [(clubs(vec![attribute("keywords", tags)]), 1.0), (by_similarity, 1.0), (clubs(vector()), 0.98)]
    {
        let facts = Survey::new(&network).weights();
        let [quick, exact] = [0, usize::MAX].map(|exact_nodes| {
            let found = LookAlikes::find_exactly_up_to(exact_nodes, &network, &facts, &Silent).unwrap();
            (0..NODES).flat_map(|node| found.nearest.row(node)).map(|near| f64::from(near.1)).sum::<f64>()
        });
        assert!(exact > 1000.0 && quick >= (least - 1e-6) * exact, "{facts:?}: {quick} of {exact}");
    }
}
