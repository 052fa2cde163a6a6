//! Everything that is written reads back as it was.

use std::collections::BTreeSet;
use std::sync::Arc;

use hyperlens_engine::model::{Map, Model, Settings};
use hyperlens_engine::predict::{Analysis, Computed, Method, Query, Ranking};
use hyperlens_graph::{Attribute, Link, Network, Point, Silent, with};
use hyperlens_read::testing::{Folder, outline};
use hyperlens_read::{Confirmations, KnownLinks, ReadOptions, read_coordinates, read_pairs};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use super::{opened, project_file};
use crate::project::{Opened, Saved, open, write_project};
use crate::write::{GraphExport, LINK_EXTENSIONS, NodeTable, Output, TABLE_EXTENSIONS, write_links, write_predictions};

/// Names that are awkward in a table, a spreadsheet or XML.
fn name() -> impl Strategy<Value = String> {
    let words =
        ["source", "target", "NA", "#N/A", "\\N", "1.0", "007", "-3", "1e+05", "---", "sep=;", "graph", "total"];
    prop_oneof![
        3 => r#"[a-c0-2 ,;|#%/'"=+@<>&\\{}\[\]()\t\n.*é東-]{1,5}"#,
        1 => "[0-9]",
        1 => proptest::sample::select(words.to_vec()).prop_map(str::to_owned),
    ]
}

fn network(name: impl Strategy<Value = String>) -> impl Strategy<Value = Network> {
    let ends = proptest::collection::vec(any::<[proptest::sample::Index; 2]>(), 0..20);
    (proptest::collection::btree_set(name, 3..10), ends).prop_map(|(names, ends)| {
        let names: Vec<String> = names.into_iter().collect();
        let links = ends.iter().map(|[a, b]| (a.get(&names), b.get(&names)));
        // The loop makes a node that no link reaches, unless a random one does.
        Network::from_links(links.chain([(&names[0], &names[1]), (&names[2], &names[2])]))
    })
}

fn described_network() -> impl Strategy<Value = Network> {
    (network(name()), proptest::collection::vec(name(), 10)).prop_map(|(mut network, texts)| {
        let column = |mark: &str| -> Vec<String> {
            texts.iter().take(network.names.len()).map(|text| format!("{mark}{text}{mark}")).collect()
        };
        let (labels, values) = (column("L"), column("V"));
        (network.labels, network.attributes) = (labels, vec![Attribute::new("<kind> & co".into(), values)]);
        network
    })
}

fn named(network: &Network, links: impl Iterator<Item = Link>) -> BTreeSet<BTreeSet<String>> {
    links.map(|(a, b)| [a, b].map(|node| network.name(node).to_owned()).into()).collect()
}

/// An analysis whose map is given, so that nothing needs embedding, and its ranking.
fn analysed(network: &Network, seed: u64) -> (Analysis, Ranking) {
    let draw = |node, salt| hyperlens_graph::random::pair_uniform(seed, node, salt);
    let points = network.graph().nodes().map(|n| Point { r: 1.0 + 20.0 * draw(n, 100), theta: 6.0 * draw(n, 200) });
    let map = Map::new(points.collect(), Model::new(21.0, 0.5, 2.5, 0.9));
    let known = Computed { map: Some(Arc::new(map)), map_is_imported: seed.is_multiple_of(2), ..Computed::default() };
    let settings = with!(Settings::default(), seed = seed, gamma = Some(2.0 + draw(0, 300)));
    let analysis = Analysis::new(network.clone(), settings).unwrap().resumed(known);
    let predictions = analysis.predictor(Method::Distance, &Silent).unwrap().top(&Query::top(5), &Silent).unwrap();
    (analysis, Ranking { query: Some(Query::top(5)), ..Ranking::of_rows(Method::Distance, predictions) })
}

/// Writes the links of `network` as an edge list with this extension, and opens that.
fn through_edge_list(network: &Network, extension: &str) -> Opened {
    let folder = Folder::default();
    let path = folder.path(&format!("links.{extension}"));
    write_links(&Output::new(Some(&path), &[]), network, network.graph().links()).unwrap();
    open(&path, &ReadOptions::default(), &Silent).unwrap()
}

/// The network as a whole-network file in this format, with every node at the origin.
fn exported(network: &Network, format: &str) -> Vec<u8> {
    let (points, mut file) = (vec![Point::default(); network.graph().node_count()], Vec::new());
    GraphExport::new(network, &points, &[]).write(&mut file, format).unwrap();
    file
}

#[test]
fn a_name_that_opens_a_bracket_reads_back_from_a_tsv() {
    let network = Network::from_links([("(a", "b)")]);
    assert_eq!(*through_edge_list(&network, "tsv").network, network);
}

#[test]
fn a_history_and_its_growing_weights_survive_a_project_and_its_times_an_export() {
    let calls = "source,target,date,minutes\na,b,2020-01-02,5\nb,a,2020-03-01,7\nb,c,2020-02-01,1\n";
    let network = opened("f.csv --time date --weight minutes", calls).unwrap().network;
    assert_eq!(network.graph().until(network.graph().time(1, 2).unwrap()).0.weight(0, 1), Some(5.0));
    let known = KnownLinks { title: "later".into(), links: vec![(0, 2)], ..KnownLinks::default() };
    let confirmed = Confirmations::new(known, network.graph());
    let saved = Saved { confirmed: Some(confirmed.into()), ..Saved::new(network.clone()) };
    let back = opened("f", project_file(&saved)).unwrap();
    assert!(back.network == network && back.confirmations.unwrap().links.has_link(0, 2));
    for format in ["graphml", "gexf"] {
        let back = opened(&format!("f.{format} --time time --weight weight"), exported(&network, format)).unwrap();
        assert_eq!(outline(&back.network), outline(&network));
    }
}

#[test]
fn sides_directions_and_weights_survive_projects_and_exports() {
    for (call, content, flags) in [
        ("f.csv --weight rating", "userId,movieId,rating\n1,1,4\n1,2,5\n2,1,1\n3,7,2\n", ""),
        ("f.csv --weight score --directed", "from,to,score\nb,a,1\na,b,2\nc,a,3\n", " --directed"),
    ] {
        let network = opened(call, content).unwrap().network;
        let project = project_file(&Saved::new(network.clone()));
        assert_eq!(opened("f", &project).unwrap().network, network);
        assert!(opened("f --weight x", &project).unwrap_err().to_string().contains("the network's own file"));
        for format in ["graphml", "gexf"] {
            let again = opened(&format!("f --weight weight{flags}"), exported(&network, format)).unwrap().network;
            assert_eq!((outline(&again), again.side_names()), (outline(&network), network.side_names()));
        }
    }
}

#[test]
fn kinds_survive_projects_and_exports_with_their_directions_weights_and_times() {
    let rows =
        "source,target,type,w,year\nD::a,G::g,binds,2,2001\nD::a,G::g,<blocks>,3,1999\nG::g,X::x,causes,1,2003\n";
    for directed in ["", " --directed"] {
        let network = opened(&format!("f.csv --types type --weight w --time year{directed}"), rows).unwrap().network;
        assert_eq!(opened("f", project_file(&Saved::new(network.clone()))).unwrap().network, network);
        for format in ["graphml", "gexf", "cyjs"] {
            let call = format!("f.{format} --types type --weight weight --time time{directed}");
            let again = opened(&call, exported(&network, format)).unwrap().network;
            let blocks = |network: &Network| outline(&network.of_kind("<blocks>").unwrap());
            assert_eq!((outline(&again), blocks(&again)), (outline(&network), blocks(&network)), "{format}");
            assert_eq!(again.node_kinds(), network.node_kinds(), "{format}");
        }
    }
}

fn config() -> Config {
    let cases = std::env::var("PROPTEST_CASES").map_or(48, |cases| cases.parse().unwrap());
    Config { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() }
}

proptest! {
    #![proptest_config(config())]

    #[test]
    fn edge_lists_read_back(network in network(name())) {
        let links = named(&network, network.graph().links());
        for extension in ["csv", "tsv", "json", "csv.gz"] {
            let back = through_edge_list(&network, extension).network;
            prop_assert_eq!(&named(&back, back.graph().links()), &links, "{}", extension);
        }
    }

    /// Without a header, a first line can be ambiguous; then the reader must say so.
    #[test]
    fn lists_of_numbers_read_back_or_say_why_not(network in network("[0-9]")) {
        for extension in LINK_EXTENSIONS {
            let Opened { network: back, report, .. } = through_edge_list(&network, extension);
            let same = named(&back, back.graph().links()) == named(&network, network.graph().links());
            prop_assert!(same || report.in_doubt());
        }
    }

    #[test]
    fn whole_networks_read_back(network in described_network(), seed: u64) {
        let (folder, (analysis, ranking)) = (Folder::default(), analysed(&network, seed));
        let map = analysis.map(&Silent).unwrap();
        let export = GraphExport::new(&network, &map.points, &ranking.predictions);
        let asked = Some((Method::Ra, with!(Query::top(9), nonlocal = true)));
        let (settings, computed) = (*analysis.settings(), analysis.computed());
        let empty = Saved::new(analysis.network().clone());
        let saved = Saved { settings, computed, asked, ranking: Some(ranking.clone()), ..empty };
        for extension in ["graphml", "gexf", "cyjs", "hyperlens"] {
            let path = folder.path(&format!("all.{extension}"));
            Output::new(Some(&path), &[]).write(|out| match extension {
                "hyperlens" => write_project(out, &saved),
                _ => export.write(out, extension),
            }).unwrap();
            let back = open(&path, &ReadOptions::default(), &Silent).unwrap();
            let in_file_order = back.network.part(&Vec::from_iter(back.network.nodes_in_file_order()));
            prop_assert_eq!(&in_file_order, &network, "{}", extension);
            match &back.saved {
                Some(read) => prop_assert_eq!(read, &saved),
                None => prop_assert_eq!(back.report.predicted_links, ranking.predictions.len()),
            }
        }
    }

    #[test]
    fn coordinates_and_predictions_read_back(network in described_network(), seed: u64) {
        let (folder, (analysis, ranking)) = (Folder::default(), analysed(&network, seed));
        for extension in TABLE_EXTENSIONS {
            let path = folder.path(&format!("table.{extension}"));
            let output = Output::new(Some(&path), &[]);
            let map = analysis.map(&Silent).unwrap();
            let nodes = NodeTable::new(&network, &map, None);
 nodes.write(&output, network.graph().nodes(), false).unwrap();
            let points = read_coordinates(&path, (&network).into(), &mut Default::default(), &Silent).unwrap();
            prop_assert_eq!(&points.into_iter().flatten().collect::<Vec<_>>(), &analysis.map(&Silent).unwrap().points);

            write_predictions(&output, &network, &ranking.predictions, None, &Default::default()).unwrap();
            let pairs = read_pairs(&path, (&network).into(), &Silent).map(|pairs| pairs.links).unwrap_or_default();
            let expected = ranking.predictions.iter().map(|row| (row.source, row.target));
            prop_assert_eq!(named(&network, pairs.into_iter()), named(&network, expected));
        }
    }
}
