use hyperlens_graph::testing::{across_sides, odd_graphs};
use hyperlens_graph::{Attribute, Graph, Network, NodeId, Silent};

use crate::embed::chain::Chain;
use crate::embed::problem::Problem;
use crate::embed::site::Site;
use crate::embed::{Imported, Starts, Triangles, embed, roles_for_posterior, sample_posterior};
use crate::model::roles::{RoleSummary, Roles, share_of_right_roles};
use crate::model::{Map, Preset, Settings, example_rhg, example_with_roles};

fn with_roles(roles: Option<usize>) -> Settings {
    Settings { roles, ..Settings::default() }
}

fn map_of(graph: &Graph, roles: Option<usize>) -> Map {
    embed(graph, &with_roles(roles), &Silent).unwrap()
}

fn well_linked(graph: &Graph) -> impl Iterator<Item = NodeId> {
    graph.nodes().filter(|&node| graph.degree(node) >= 5)
}

#[test]
fn an_rhg_has_one_role_and_the_map_that_one_role_gives() {
    for (nodes, temperature) in [(150, 0.5), (600, 0.1), (600, 0.9), (3000, 0.5)] {
        let graph = example_rhg(nodes, temperature, 0.9).seen;
        assert!(map_of(&graph, None) == map_of(&graph, Some(1)), "{nodes} nodes at T {temperature}");
    }
}

#[test]
fn two_planted_roles_are_found_with_their_table() {
    let rhg = example_with_roles(2000, 0.5, 0.9, 0.8);
    let degree = 2.0 * (rhg.seen.link_count() + rhg.removed.len()) as f64 / 2000.0;
    assert!((degree - 10.0).abs() < 0.5, "{degree}");
    let map = map_of(&rhg.seen, None);
    let right = share_of_right_roles(&rhg.map.roles, &map.roles, well_linked(&rhg.seen));
    assert!(map.role_count() == 2 && right > 0.9, "{right}");
    let contrast = |Map { roles, .. }: &Map| roles.shifts[0][1] - (roles.shifts[0][0] + roles.shifts[1][1]) / 2.0;
    assert!((contrast(&map) - contrast(&rhg.map)).abs() < 0.7, "{}", contrast(&map));
    assert!(map.model.temperature < map.plain_temperature - 0.05 && map_of(&rhg.seen, Some(1)).role_count() == 1);
}

#[test]
fn roles_are_found_at_imported_coordinates_which_stay() {
    let rhg = example_with_roles(1000, 0.4, 0.9, 0.9);
    let imported = Imported { points: rhg.map.points.iter().copied().map(Some).collect(), relaxes: false };
    let map = imported.map(&rhg.seen, &with_roles(None), &Silent).unwrap();
    assert!(
        map.points == rhg.map.points && share_of_right_roles(&rhg.map.roles, &map.roles, well_linked(&rhg.seen)) > 0.9
    );
}

#[test]
fn sides_are_fixed_roles_that_more_roles_divide() {
    let graph = across_sides(&example_rhg(500, 0.5, 0.9).seen);
    let are_sides_kept = |roles: &Roles| {
        graph.nodes().all(|node| usize::from(roles.groups[roles.of(node)]) == graph.side(node))
            && roles.pairs().all(|(a, b)| roles.can_link(a, b) == (roles.groups[a] != roles.groups[b]))
    };
    for asked in [None, Some(1), Some(2), Some(5)] {
        let Map { roles, points, model, .. } = map_of(&graph, asked);
        assert!(are_sides_kept(&roles), "{asked:?}");
        if asked != Some(5) {
            assert!(!roles.have_a_table(), "{asked:?}");
            continue;
        }
        // This network needs no more roles, so the map may have dropped them. A chain starts with all five.
        let problem = Problem::new(&graph, &with_roles(asked), model.temperature, model.gamma);
        let mut chain = Chain::from_sites(&problem, &Site::from_points(&points, model.radius), 1);
        chain.start_random_roles(5);
        let divided = chain.network_roles(&graph);
        assert!(divided.count() == 5 && divided.have_a_table() && are_sides_kept(&divided));
    }
}

#[test]
fn kinds_of_node_are_fixed_roles_and_give_them_their_names() {
    let (seen, names) = (example_rhg(600, 0.5, 0.9).seen, ["drug", "gene", "disease"]);
    let graph = seen.divided(|(a, b)| a % 3 == 1 || b % 3 == 1).0;
    let mut network = Network::numbered(graph);
    network.attributes = vec![Attribute::new("kind".into(), (0..600).map(|node| names[node % 3].into()).collect())];
    network.terms.node_kind = "kind".into();
    network.apply_node_kinds();
    let summary = RoleSummary::new(&network, &map_of(network.graph(), None)).unwrap();
    let [drug, gene, disease] = [0, 1, 2].map(|node| summary.roles.of(node));
    assert!((0..600).all(|node| summary.label(summary.roles.of(node)).ends_with(names[node as usize % 3])));
    assert!(summary.factor(drug, disease) == 0.0 && summary.factor(drug, gene) > 0.5 && gene == 0);
    assert_eq!([1, 2].map(|most| map_of(network.graph(), Some(most)).role_count()), [1, 2]);
}

#[test]
fn an_attribute_names_the_roles_that_it_fits_and_no_others() {
    let rhg = example_with_roles(400, 0.5, 0.9, 1.0);
    let mut network = Network::numbered(rhg.seen);
    let values = |of: &dyn Fn(NodeId) -> usize| (0..400).map(|node| ["receptor", "ligand"][of(node)].into()).collect();
    network.attributes = vec![Attribute::new("noise".into(), values(&|node| usize::from(node % 4 == 0)))];
    assert_eq!(RoleSummary::new(&network, &rhg.map).unwrap().name(0), "role 1");
    network.attributes.push(Attribute::new("class".into(), values(&|node| rhg.map.role(node))));
    assert_eq!(
        RoleSummary::new(&network, &rhg.map).unwrap().sentence(),
        "At equal distance, role 1 (receptor) and role 2 (ligand) link to each other over 100 times as readily as \
         among themselves."
    );
}

#[test]
fn odd_networks_take_any_number_of_roles() {
    for (name, graph) in odd_graphs() {
        for (roles, q) in [(None, 1.0), (Some(2), 1e-6), (Some(8), 0.9)] {
            let settings = Settings { preset: Preset::Fast, q, ..with_roles(roles) };
            let map = embed(&graph, &settings, &Silent).unwrap();
            assert!(map.role_count() == 1 || map.roles.are_sound(graph.node_count()), "{name}: {:?}", map.roles);
            assert!(map.points.iter().all(|point| point.r.is_finite()), "{name}");
            let model = (&map.model, roles_for_posterior(&graph, &map, &settings));
            let samples =
                sample_posterior((&graph, &Triangles::default()), model, Starts::FirstFrom(&map), &settings, &Silent);
            assert_eq!(samples.unwrap().check(graph.node_count()), Ok(()), "{name}");
        }
    }
}
