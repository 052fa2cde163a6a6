use std::f64::consts::{LN_2, TAU};
use std::sync::Mutex;

use hyperlens_graph::testing::{StopAfter, across_sides, odd_graphs};
use hyperlens_graph::{Components, Error, Frame, Link, NodeId, Silent, angle_between};

use super::batch::{Batch, NonLinks, Snapshot};
use super::expected_links::ExpectedLinks;
use super::field::{Fields, partners_of_role};
use super::kernel::{LinkLaw, Sites};
use super::lanes::{available_levels, lanes_of};
use super::neighbourhood::{Frozen, Likelihoods};
use super::site::Site;
use super::*;
use crate::model::finite_size::FiniteSize;
use crate::model::{example_rhg, example_with_roles};

fn settings(preset: Preset, q: f64) -> Settings {
    Settings { preset, q, ..Settings::default() }
}

/// One node's log2-likelihood by the plain sum over all others, without the factor q on its links.
pub(super) fn exact_likelihood(Frozen { graph, sites, roles, law, .. }: Frozen, node: NodeId, shift: f32) -> f64 {
    let term = |other: NodeId| {
        let own = sites[node as usize].shifted(shift + roles.shift(node, other));
        let p = 1.0 / (1.0 + (own.log_chi(sites[other as usize]) * f64::from(law.beta)).exp());
        if graph.has_link(node, other) { p.ln() } else { (-f64::from(law.q) * p).ln_1p() }
    };
    graph.nodes().filter(|&other| graph.can_link(node, other)).map(term).sum::<f64>() / LN_2
}

/// The links of an RHG with one role, with those across two sides, or with three roles that were not planted.
fn with_roles(graph: &Graph, count: usize) -> (Graph, Roles) {
    let graph = if count == 2 { across_sides(graph) } else { graph.clone() };
    let mut roles = Roles::of_sides(&graph);
    if count == 3 {
        (roles.groups, roles.of_node) = (vec![0; 3], graph.nodes().map(|node| (node % 3) as u8).collect());
        roles.pairs().zip([-3.0, 1.5, 0.2, -0.7, 0.9, -1.6]).for_each(|((a, b), shift)| roles.set_shift(a, b, shift));
    }
    (graph, roles)
}

#[test]
fn the_field_matches_the_exact_sum_at_every_simd_level() {
    for (temperature, q, roles) in
        [(0.1, 1.0, 1), (0.5, 0.5, 1), (0.9, 0.9, 1), (0.4, 0.9, 2), (0.3, 0.8, 3), (0.8, 0.5, 3)]
    {
        let rhg = example_rhg(1500, temperature, q);
        let ((graph, roles), radius) = (&with_roles(&rhg.seen, roles), rhg.map.model.radius);
        let sites = Site::from_points(&rhg.map.points, radius);
        let (law, mut fields) = (LinkLaw::new(temperature, q), Fields::default());
        fields.freeze(roles, &sites, (-radius / 4.0 / LN_2) as f32, law);
        let frozen = Frozen { graph, sites: &sites, roles, fields: &fields, law };
        let shifts = [-3.0, 0.0, 1.0];
        let (mut error, mut size) = (0.0, 0.0);
        for node in graph.nodes_by_degree().into_iter().step_by(7) {
            let at = |level: pulp::Arch| level.dispatch(Likelihoods { frozen, nodes: &[node], shifts: &shifts });
            let portable = at(pulp::Arch::Scalar);
            for (&shift, &fast) in shifts.iter().zip(&portable) {
                let exact = exact_likelihood(frozen, node, shift);
                let miss = (fast - exact).abs();
                assert!(miss < 0.3 + 0.04 * exact.abs(), "T {temperature}, node {node}: {fast} for {exact}");
                (error, size) = (error + miss, size + exact.abs());
            }
            for (name, level) in available_levels() {
                let same = at(level).iter().zip(&portable).all(|(a, b)| (a - b).abs() < 0.01 + 1e-3 * b.abs());
                assert!(same, "{name}: {:?} for {portable:?}", at(level));
            }
        }
        assert!(error < 0.015 * size, "T {temperature}: mean error {}", error / size);
    }
}

/// The link and non-link terms of each node's log2-likelihood, from batches of at most the given size.
struct InBatches<'a>(Snapshot<'a>, &'a [NodeId], usize);

impl pulp::WithSimd for InBatches<'_> {
    type Output = Vec<[f32; 2]>;

    fn with_simd<S: pulp::Simd>(self, simd: S) -> Self::Output {
        let (Self(around, nodes, most), mut batch, mut parts) = (self, Batch::default(), Vec::new());
        for nodes in nodes.chunks(most.min(S::F32_LANES)) {
            let zeros = simd.splat_f32s(0.0);
            let mut sites = Sites::<S> { angles: simd.splat_u32s(0), log_weights: zeros };
            (0..S::F32_LANES).for_each(|lane| sites.set(lane, around.sites[nodes[lane.min(nodes.len() - 1)] as usize]));
            batch.gather(&around, nodes, S::F32_LANES, around.sites, 0);
            let both = [batch.links(simd, &around, sites), batch.non_links(simd, &around, sites, zeros)];
            parts.extend((0..nodes.len()).map(|lane| both.map(|part| lanes_of(&part)[lane])));
        }
        parts
    }
}

#[test]
fn batches_match_the_exact_sum_and_the_table_the_expected_links_at_every_simd_level() {
    for (temperature, roles) in [(0.2, 1), (0.5, 2), (0.9, 1), (0.6, 3)] {
        let rhg = example_rhg(1000, temperature, 0.8);
        let (graph, roles) = &with_roles(&rhg.seen, roles);
        let radius = rhg.map.model.radius;
        let sites = Site::from_points(&rhg.map.points, radius);
        let (law, edge) = (LinkLaw::new(temperature, 0.8), (-radius / 4.0 / LN_2) as f32);
        let (mut fields, mut tables) = (Fields::default(), vec![ExpectedLinks::default(); roles.count()]);
        fields.freeze(roles, &sites, edge, law);
        for (role, table) in tables.iter_mut().enumerate() {
            table.freeze(&partners_of_role(role, roles, &sites), [edge, -edge], law);
        }
        let frozen = Frozen { graph, sites: &sites, roles, fields: &fields, law };
        let nodes: Vec<NodeId> = graph.nodes_by_degree().into_iter().step_by(9).collect();
        let exact: Vec<f64> = nodes.iter().map(|&node| exact_likelihood(frozen, node, 0.0)).collect();
        let expected_links = |&node: &NodeId| {
            let log_chi =
                |other: NodeId| sites[node as usize].shifted(roles.shift(node, other)).log_chi(sites[other as usize]);
            graph.nodes().map(|other| 0.8 / (1.0 + (log_chi(other) / temperature).exp())).sum::<f64>()
        };
        let expected: Vec<f64> = nodes.iter().map(expected_links).collect();
        for ((name, level), most) in available_levels().into_iter().flat_map(|level| [(level, 1), (level, 16)]) {
            let parts =
                |others| level.dispatch(InBatches(Snapshot { graph, sites: &sites, roles, others, law }, &nodes, most));
            for ([links, non_links], exact) in parts(NonLinks::Exact(&fields)).into_iter().zip(&exact) {
                assert!((f64::from(links + non_links) - exact).abs() < 0.3 + 0.04 * exact.abs(), "{name}: {exact}");
            }
            let tabulated = parts(NonLinks::Tabulated(&tables)).into_iter().map(|[_, bits]| -f64::from(bits) * LN_2);
            let error: f64 = tabulated.zip(&expected).map(|(found, expected)| (found - expected).abs()).sum();
            let error = error / expected.iter().sum::<f64>();
            assert!(error < 0.1, "{name}, T {temperature}: {error}");
        }
    }
}

#[test]
#[cfg(target_arch = "aarch64")]
fn neon_is_among_the_levels_and_is_the_one_in_use() {
    assert!(available_levels().iter().any(|level| level.0 == "neon"));
    assert!(matches!(pulp::Arch::new(), pulp::Arch::Neon(_)));
}

#[test]
fn finite_size_corrections_recover_what_the_edge_list_hides() {
    let rhg = example_rhg(5000, 0.5, 0.5);
    let found = FiniteSize::new(&rhg.seen, 2.5, 0.5);
    assert!(rhg.seen.nodes().filter(|&node| rhg.seen.degree(node) == 0).count() > 250);
    assert!((found.nodes - 5000.0).abs() < 150.0, "{found:?}");
    assert!((found.radius(0.5) - rhg.map.model.radius).abs() < 0.4, "{found:?}");
}

/// The share of the removed links that are shorter than R + 2 on the map.
fn share_nearby(map: &Map, links: &[Link]) -> f64 {
    let length = |&(a, b): &Link| map.points[a as usize].distance(map.points[b as usize]);
    links.iter().filter(|link| length(link) < map.model.radius + 2.0).count() as f64 / links.len() as f64
}

#[test]
fn temperature_and_gamma_are_recovered() {
    for temperature in [0.25, 0.7] {
        let rhg = example_rhg(2000, temperature, 0.9);
        let model = embed(&rhg.seen, &settings(Preset::Default, 0.9), &Silent).unwrap().model;
        assert!((model.temperature - temperature).abs() < 0.07 && (model.gamma - 2.5).abs() < 0.25, "{model:?}");
    }
}

#[test]
fn every_preset_brings_unseen_links_close_and_keeps_the_users_parameters() {
    let rhg = example_rhg(110, 0.3, 0.8);
    for &preset in Preset::ALL {
        let given = Settings { temperature: Some(0.3), gamma: Some(2.5), ..settings(preset, 0.8) };
        let map = embed(&rhg.seen, &given, &Silent).unwrap();
        assert_eq!((map.model.temperature, map.model.gamma), (0.3, 2.5));
        assert!(share_nearby(&map, &rhg.removed) > 0.7, "{preset:?}: {}", share_nearby(&map, &rhg.removed));
        let strangers: Vec<Link> = (0..109).map(|node| (node, node + 1)).collect();
        assert!(share_nearby(&map, &strangers) < 0.25, "{preset:?}");
    }
}

#[test]
fn odd_networks_embed_to_finite_points_with_a_warning() {
    for (name, graph) in odd_graphs() {
        for (preset, q) in [(Preset::Default, 0.9), (Preset::Fast, 1.0), (Preset::Fast, 0.01), (Preset::Paper, 0.9)] {
            let map = embed(&graph, &settings(preset, q), &Silent).unwrap();
            assert_eq!(map.points.len(), graph.node_count());
            let sound = |point: &Point| (0.0..100.0).contains(&point.r) && (0.0..TAU).contains(&point.theta);
            assert!(map.points.iter().all(sound) && map.model.radius > 0.0, "{name}, {preset:?}: {map:?}");
            assert!(!fit_warnings(&graph, &map).is_empty(), "{name}");
        }
    }
}

#[test]
fn each_component_has_an_arc_of_its_own_and_lone_nodes_lie_on_the_rim() {
    let (_, graph) = odd_graphs().into_iter().find(|(name, _)| *name == "islands").unwrap();
    let components = Components::new(&graph);
    for preset in [Preset::Default, Preset::Paper] {
        let map = embed(&graph, &settings(preset, 0.9), &Silent).unwrap();
        let (lone, mut linked): (Vec<NodeId>, Vec<NodeId>) = graph.nodes().partition(|&node| graph.degree(node) == 0);
        linked.sort_by(|&a, &b| map.points[a as usize].theta.total_cmp(&map.points[b as usize].theta));
        let of = |at: usize| components.of_node[linked[at % linked.len()] as usize];
        assert_eq!((0..linked.len()).filter(|&at| of(at) != of(at + 1)).count(), 4, "{preset:?}");
        assert!(lone.len() == 4 && lone.iter().all(|&node| map.points[node as usize].r >= map.model.radius));
    }
}

#[derive(Default)]
struct FrameRecorder(Mutex<Vec<Frame>>);

impl Progress for FrameRecorder {
    fn wants_frames(&self) -> bool {
        true
    }

    fn frame(&self, frame: Frame) {
        self.0.lock().unwrap().push(frame);
    }
}

#[test]
fn neither_threads_nor_frames_change_the_map() {
    let graph = example_with_roles(2 * chain::BLOCK_NODES + 500, 0.5, 0.5, 0.9).seen;
    let on = |threads: usize, progress: &dyn Progress| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| embed(&graph, &settings(Preset::Fast, 0.5), progress).unwrap())
    };
    let recorder = FrameRecorder::default();
    let map = on(1, &Silent);
    assert!(map.role_count() == 2 && map == on(3, &recorder));
    let frames = recorder.0.into_inner().unwrap();
    assert!(frames.iter().map(|frame| !frame.roles.is_empty()).is_sorted() && frames[0].roles.is_empty());
    assert_eq!(frames.last().unwrap().roles, map.roles.of_node);
    assert!(frames.iter().map(|frame| frame.layers_arrived).is_sorted());
    assert_eq!((frames[0].layers_arrived, frames.last().unwrap().layers_arrived), (1, Layers::new(&graph).count));
    assert!(frames.last().unwrap().log_likelihood > frames[Layers::new(&graph).count].log_likelihood);
}

#[test]
fn a_stop_ends_any_preset_and_bad_settings_never_start() {
    let graph = example_rhg(300, 0.5, 0.9).seen;
    for &preset in Preset::ALL {
        assert_eq!(embed(&graph, &settings(preset, 0.9), &StopAfter(30.into())), Err(Error::Cancelled));
    }
    for q in [0.0, 1.5, f64::NAN] {
        assert!(embed(&graph, &settings(Preset::Fast, q), &Silent).unwrap_err().to_string().contains("at most 1"));
    }
    let large = Graph::from_links(20_001, &[(0, 1)]);
    assert!(embed(&large, &settings(Preset::Paper, 0.9), &Silent).unwrap_err().to_string().contains("20000 nodes"));
}

#[test]
fn imported_coordinates_get_their_own_model_back() {
    let rhg = example_rhg(2000, 0.35, 0.9);
    let map = imported(&rhg.map.points).map(&rhg.seen, &settings(Preset::Default, 0.9), &Silent).unwrap();
    let Model { temperature, radius, .. } = map.model;
    assert!((temperature - 0.35).abs() < 0.04 && (radius - rhg.map.model.radius).abs() < 0.3, "{:?}", map.model);
    let nowhere = vec![Point { r: f64::NAN, theta: 0.0 }; 2000];
    assert!(imported(&nowhere).map(&rhg.seen, &Settings::default(), &Silent).is_err());
    let stopped = imported(&rhg.map.points).map(&rhg.seen, &Settings::default(), &StopAfter(5.into()));
    assert_eq!(stopped, Err(Error::Cancelled));
}

fn imported(points: &[Point]) -> Imported {
    Imported { points: points.iter().copied().map(Some).collect(), relaxes: false }
}

#[test]
fn new_nodes_are_placed_among_old_ones_that_stay_or_relax_in_place() {
    let rhg = example_rhg(1000, 0.3, 1.0);
    let (graph, truth) = (&rhg.seen, &rhg.map.points);
    let mut old = imported(truth);
    old.points.iter_mut().step_by(10).for_each(|point| *point = None);
    let median_error = |map: &Map, first: usize| {
        let nodes = (first..1000).step_by(10).filter(|&node| graph.degree(node as u32) > 2);
        let error = |node: usize| {
            let (found, real) = (map.points[node], truth[node]);
            let shift = (map.model.radius - rhg.map.model.radius) / 2.0;
            [angle_between(found.theta, real.theta).abs(), (found.r - real.r - shift).abs()]
        };
        [0, 1].map(|part| {
            let mut errors: Vec<f64> = nodes.clone().map(|node| error(node)[part]).collect();
            errors.sort_by(f64::total_cmp);
            errors[errors.len() / 2]
        })
    };
    let kept = old.map(graph, &settings(Preset::Default, 1.0), &Silent).unwrap();
    assert!(old.points.iter().zip(&kept.points).all(|(given, now)| given.is_none_or(|given| given == *now)));
    let [angle, radius] = median_error(&kept, 0);
    assert!(angle < 0.02 && radius < 0.6, "{angle} {radius}");
    let relaxed = Imported { relaxes: true, ..old }.map(graph, &settings(Preset::Default, 1.0), &Silent).unwrap();
    let [angle, _] = median_error(&relaxed, 1);
    assert!(angle > 0.0 && angle < 0.08, "{angle}");
}
