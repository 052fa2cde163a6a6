//! Which results a new analysis adopts from an earlier one.

use hyperlens_graph::random::pair_uniform;
use hyperlens_graph::{Attribute, Graph, Link, Network, NodeId, Silent};

use super::{analysis_of, fast};
use crate::model::Settings;
use crate::predict::{Analysis, Method};

#[test]
fn a_result_is_adopted_only_while_its_ingredients_stay_the_same() {
    let pairs = (0..80).flat_map(|a| (0..a).map(move |b| (a, b)));
    let links: Vec<Link> = pairs.filter(|&(a, b)| a / 20 == b / 20 && pair_uniform(1, a, b) < 0.3).collect();
    let earlier = analysis_of(&Graph::from_links(80, &links), 0.8);
    earlier.predictor(Method::Blend, &Silent).unwrap();
    let keeps_map_and_blend = |class_of: fn(NodeId) -> NodeId, seed: u64| {
        let attributes = vec![Attribute::new("class".into(), (0..80).map(|node| class_of(node).to_string()).collect())];
        let network = Network { attributes, ..Network::clone(earlier.network()) };
        let later = Analysis::new(network, Settings { seed, ..fast(0.8) }).unwrap();
        later.cache.adopt(&earlier.cache);
        [later.computed().map.is_some(), later.computed().blend.is_some()]
    };
    assert_eq!(keeps_map_and_blend(|node| node / 20, 1), [true, false], "an informative attribute");
    assert_eq!(keeps_map_and_blend(|node| node % 2, 1), [true, true], "a useless attribute");
    assert_eq!(keeps_map_and_blend(|node| node % 2, 2), [false, false], "another seed");
}
