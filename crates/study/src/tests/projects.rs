//! Projects: what is read back, what is refused, and the files that each version wrote.

use std::sync::Arc;

use hyperlens_engine::model::{Preset, Settings};
use hyperlens_engine::predict::{Analysis, Computed, Method, NodeFeatures, Query, Ranking};
use hyperlens_graph::{Silent, with};
use hyperlens_read::testing::{attribute, fuzz};

use super::{opened, project_file};
use crate::{Opened, Saved};

const VERSION_1: &[u8] = include_bytes!("../../../../tests/fixtures/version-1.hyperlens");
const VERSION_3: &[u8] = include_bytes!("../../../../tests/fixtures/version-3.hyperlens");
const WITH_FACTS: &[u8] = include_bytes!("../../../../tests/fixtures/version-3-facts.hyperlens");
const WITH_TESTS: &[u8] = include_bytes!("../../../../tests/fixtures/version-3-tests.hyperlens");
const WITH_ROLES: &[u8] = include_bytes!("../../../../tests/fixtures/version-3-roles.hyperlens");
const WITH_FEATURES: &[u8] = include_bytes!("../../../../tests/fixtures/version-3-features.hyperlens");
const WITH_KINDS: &[u8] = include_bytes!("../../../../tests/fixtures/version-3-kinds.hyperlens");

/// Gives `file` the checksum of its changed content.
fn resealed(mut file: Vec<u8>) -> Vec<u8> {
    file.truncate(file.len().saturating_sub(4));
    file.extend(crc32fast::hash(&file).to_le_bytes());
    file
}

/// The content of the version 1 file, as it is written now.
fn in_this_version() -> Vec<u8> {
    project_file(&opened("f", VERSION_1).unwrap().saved.unwrap())
}

#[test]
fn version_1_still_opens_whole() {
    let Opened { network, report, saved, .. } = opened("any-name", VERSION_1).unwrap();
    let Saved { settings, computed, asked, ranking, .. } = saved.unwrap();
    assert_eq!(settings, with!(Settings::default(), q = 0.8, roles = Some(1), preset = Preset::Fast, seed = 7));
    assert_eq!((report.nodes, report.links, report.warnings.len()), (12, 21, 0));
    assert_eq!([network.label(0), attribute(&network, "oak", "kind")], ["Silver fir", "broadleaf"]);
    assert_eq!(computed.map.as_ref().unwrap().points[0].r, 3.339953515933599);
    assert_eq!((computed.samples.as_ref().unwrap().count(), computed.blend.is_some()), (16, true));
    let Ranking { method, query, predictions, .. } = ranking.unwrap();
    assert_eq!((method, query, predictions[0].score), (Method::Blend, Some(Query::top(5)), -1.306541085243225));
    assert_eq!(asked, Some((Method::Blend, Query::top(5))));

    // The saved model gives the scores that it gave when it was saved.
    let analysis = Analysis::new(network, settings).unwrap().resumed(computed);
    let again = analysis.predictor(Method::Blend, &Silent).unwrap().top(&Query::top(4), &Silent).unwrap();
    assert_eq!(again.len(), 4);
    for (again, (score, chance)) in again.iter().zip([(-1.3025, 0.4523), (-1.4988, 0.3721), (-1.9615, 0.2344)]) {
        assert!((again.score - score).abs() + (again.probability.unwrap() - chance).abs() < 1e-3, "{again:?}");
    }
}

#[test]
fn version_1_loses_nothing_when_it_is_saved_again() {
    let [old, new] = [VERSION_1, &in_this_version()].map(|file| opened("f", file).unwrap());
    assert_eq!((old.network, old.saved), (new.network, new.saved));
}

/// A change to any feature of the blend fails this, and needs a new version that can still score the old models.
#[test]
fn version_2_still_opens_whole_and_scores_as_it_did() {
    let Opened { network, saved, .. } =
        opened("f", include_bytes!("../../../../tests/fixtures/version-2.hyperlens")).unwrap();
    assert_eq!((network.side_names(), &*network.terms.weight), (Some(["airport", "species"]), "strikes"));
    let Saved { settings, computed, ranking, .. } = saved.unwrap();
    let (saved, analysis) = (ranking.unwrap().predictions, Analysis::new(network, settings).unwrap().resumed(computed));
    let pairs: Vec<_> = saved.iter().map(|row| (row.source, row.target)).collect();
    let again = analysis.predictor(Method::Blend, &Silent).unwrap().pairs(&pairs, &Silent).unwrap();
    assert_eq!((again.len(), settings.roles, analysis.map(&Silent).unwrap().role_count()), (20, Some(1), 2));
    for (again, saved) in again.iter().zip(saved.iter()) {
        let chance_error = (again.probability.unwrap() - saved.probability.unwrap()).abs();
        assert!((again.score - saved.score).abs() + chance_error < 0.02, "{again:?}");
    }
}

#[test]
fn version_3_opens_with_its_marks_and_its_names_for_regions() {
    let Saved { annotations, computed, .. } = opened("f", VERSION_3).unwrap().saved.unwrap();
    let [(name, hubs)] = &annotations.region_names.0[..] else { panic!("{annotations:?}") };
    assert_eq!((&**name, hubs.contains(&"oak".into())), ("Old wood", true));
    assert!(annotations.shortlist.0.len() == 1 && computed.map.is_some());
}

#[test]
fn version_3_opens_with_its_facts_and_scores_as_it_did() {
    let Opened { network, saved, .. } = opened("f", WITH_FACTS).unwrap();
    let (saved, node) = (saved.unwrap(), |name: &str| network.find(name).unwrap());
    assert_eq!(opened("f", project_file(&saved)).unwrap().saved.as_ref(), Some(&saved));
    assert_eq!(network.similarities[0].between(node("v0"), node("v4")), Some(0.82));
    assert_eq!((network.added.nodes(), &network.added), (&[node("novus")][..], &*saved.ranking.unwrap().new));
    let pairs = [(node("b0"), node("v0")), (node("b48"), node("v4"))];
    let analysis = Analysis::new(network.clone(), saved.settings).unwrap().resumed(saved.computed);
    let again = analysis.predictor(Method::Blend, &Silent).unwrap().pairs(&pairs, &Silent).unwrap();
    assert!((again[0].score + 6.254).abs() + (again[1].score + 6.979).abs() < 0.1, "{again:?}");
}

/// The patterns are found again on opening, so a change to how they are chosen fails this too.
#[test]
fn version_3_opens_with_its_kinds_and_scores_as_it_did() {
    let Opened { network, saved, confirmations, .. } = opened("f", WITH_KINDS).unwrap();
    let saved = saved.unwrap();
    assert_eq!(opened("f", project_file(&saved)).unwrap().saved.as_ref(), Some(&saved));
    assert_eq!((network.kind_names(), saved.kind), (&["binds", "treats", "causes"].map(String::from)[..], Some(1)));
    assert_eq!((network.node_kinds().unwrap().names.len(), confirmations.unwrap().by_kind.len()), (3, 2));
    let analysis = Analysis::new(network.of_kind("treats").unwrap(), saved.settings).unwrap();
    let predictor = analysis.resumed(saved.computed_for_kind).predictor(Method::Blend, &Silent).unwrap();
    let best = saved.ranking.unwrap().predictions[0];
    let again = predictor.pairs(&[(best.source, best.target)], &Silent).unwrap()[0];
    assert!((again.score - best.score).abs() < 0.02 && again.kind == best.kind, "{again:?}");
}

/// Only the project of a large network holds these, so they were put into this small one.
#[test]
fn version_3_opens_with_the_features_of_its_nodes_and_scores_as_without_them() {
    let Opened { network, saved, .. } = opened("f", WITH_FEATURES).unwrap();
    let saved = saved.unwrap();
    assert_eq!(opened("f", project_file(&saved)).unwrap().saved.as_ref(), Some(&saved));
    let features = saved.computed.node_features.clone().unwrap();
    let [with, without] = [Some(features.clone()), None].map(|node_features| {
        let computed = Computed { node_features, ..saved.computed.clone() };
        let analysis = Analysis::new(network.clone(), saved.settings).unwrap().resumed(computed);
        let top = analysis.predictor(Method::Blend, &Silent).unwrap().top(&Query::top(20), &Silent).unwrap();
        (top, Arc::ptr_eq(&analysis.cache.get::<NodeFeatures>().unwrap(), &features))
    });
    assert!(with.1 && !without.1 && with.0.len() == 20);
    assert!(with.0.iter().zip(without.0).all(|(with, without)| (with.score - without.score).abs() < 0.02));
}

#[test]
fn version_3_opens_with_its_roles_and_scores_as_it_did() {
    let Opened { network, saved, .. } = opened("f", WITH_ROLES).unwrap();
    let saved = saved.unwrap();
    assert_eq!(opened("f", project_file(&saved)).unwrap().saved.as_ref(), Some(&saved));
    let map = saved.computed.map.clone().unwrap();
    assert!(map.role_count() == 2 && network.graph().links().all(|(a, b)| map.role(a) != map.role(b)));
    let analysis = Analysis::new(network, saved.settings).unwrap().resumed(saved.computed);
    let best = saved.ranking.unwrap().predictions[0];
    let again = analysis.predictor(Method::Posterior, &Silent).unwrap().top(&Query::top(1), &Silent).unwrap()[0];
    assert!((again.score - best.score).abs() < 1e-3 && again.source == best.source, "{again:?}");
}

#[test]
fn version_3_opens_with_its_tests_references_and_origin() {
    let Opened { network, saved, annotations, origin, confirmations, .. } = opened("f", WITH_TESTS).unwrap();
    let saved = saved.unwrap();
    assert_eq!(opened("f", project_file(&saved)).unwrap().saved.as_ref(), Some(&saved));
    let pair = |a, b| (network.find(a).unwrap(), network.find(b).unwrap());
    let remark = |a, b| annotations.shortlist.get(&network, pair(a, b)).unwrap();
    let (found, refuted) = (&remark("elm", "fir").tests[0], &remark("ash", "lime").tests[0]);
    assert_eq!(
        (found.is_found, &*found.date, found.chance, found.scale),
        (true, "2025-03-15", Some(0.023299501646500388), 0.8)
    );
    assert!(!refuted.is_found && remark("oak", "box").is_of_studied_nodes && remark("elm", "fir").note == "twice");
    assert_eq!(Vec::from_iter(network.references.of(pair("oak", "ash"))), ["102"]);
    assert_eq!(confirmations.unwrap().verdict(pair("oak", "pine")), Some(false));
    assert_eq!([&*origin.name, &origin.flags[0].0], ["trees.csv", "columns"]);
    assert_eq!((network.nodes_in_file_order().next(), saved.settings.scale), (network.find("oak"), 0.8));
}

#[test]
fn a_blend_that_cannot_be_read_is_reported() {
    let mut file = in_this_version();
    let model = memchr::memmem::find(&file, b"BLND").unwrap() + 12;
    file[model] = b'?';
    let Opened { report, saved, .. } = opened("f", resealed(file)).unwrap();
    assert!(report.warnings[0].contains("trained blend cannot be read"));
    assert!(saved.is_some_and(|saved| saved.computed.blend.is_none() && saved.ranking.is_some()));
}

#[test]
fn a_newer_or_damaged_project_is_refused() {
    let message = |file: &[u8]| opened("f.hyperlens", file).unwrap_err().to_string();
    let with = |at: usize, bytes: &[u8]| [&VERSION_1[..at], bytes, &VERSION_1[at + bytes.len()..]].concat();
    assert!(message(&with(12, &[4])).contains("format version 4"));
    for at in (16..VERSION_1.len()).step_by(VERSION_1.len() / 40) {
        assert!(message(&with(at, &[VERSION_1[at] ^ 4])).contains("damaged"));
        assert!(message(&VERSION_1[..at]).contains("damaged"));
    }
    assert!(message(&with(3, b"x")).contains("damaged"));
    assert!(message(&resealed(with(20, &u64::MAX.to_le_bytes()))).contains("ends early"));
    assert!(message(&resealed(with(28, &u32::MAX.to_le_bytes()))).contains("20 million nodes"));
}

/// Each file gets a valid checksum, so that the damage reaches the sections and whatever uses them.
#[test]
fn no_damaged_project_causes_a_panic() {
    let typed = opened("f.csv --types 2 --weight 4", "D::a,binds,G::g,2\nD::a,blocks,G::g,1\nD::b,binds,G::g,1\n");
    let typed = project_file(&Saved { kind: Some(1), ..Saved::new(typed.unwrap().network) });
    fuzz(&[VERSION_1, VERSION_3, &in_this_version(), &typed, WITH_ROLES, WITH_TESTS], |_, file| {
        let Ok(project) = opened("f", resealed(file)) else { return };
        let Some(Saved { settings, computed, .. }) = project.saved else { return };
        project.network.kind_names().iter().for_each(|kind| drop(project.network.of_kind(kind).unwrap()));
        let analysis = Analysis::new(project.network, settings).unwrap().resumed(computed.clone());
        if computed.map.is_some() && computed.samples_of(Method::Posterior).is_some() {
            let method = if computed.blend.is_some() { Method::Blend } else { Method::Posterior };
            analysis.predictor(method, &Silent).unwrap().top(&Query::top(3), &Silent).unwrap();
        }
    });
}
