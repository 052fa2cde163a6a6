//! The files that go with a network (nodes, coordinates, pairs), the sample, the report and the preview.

use std::f64::consts::FRAC_PI_2;
use std::path::Path;

use hyperlens_graph::{Network, Point, Result, Silent};

use super::{Folder, attribute, opened, outline, parse_call};
use crate::preview::preview;
use crate::{Loaded, Lookup, ReadOptions, open, read_hidden_links, read_pairs};

/// Opens the path 1-2-3 with `content` as the file of `flag`.
pub(super) fn with_companion(flag: &str, content: &str) -> Result<Loaded> {
    let folder = Folder::default();
    let (mut options, path) = (ReadOptions::default(), Some(folder.file("companion", content)));
    *if flag == "--nodes" { &mut options.nodes } else { &mut options.coordinates } = path;
    open(&folder.file("links", "1 2\n2 3\n"), &options, &Silent)
}

#[test]
fn the_sample_has_its_airports() {
    let Loaded { network, report, .. } =
        open(Path::new("sample:us-flights"), &ReadOptions::default(), &Silent).unwrap();
    assert_eq!((report.nodes, report.links, report.cautions().count()), (305, 2834, 0));
    assert_eq!(attribute(&network, "SFO", "state"), "CA");
    assert_eq!(Lookup::new(&network).find("San Francisco International"), Some(network.find("SFO").unwrap()));
    let unknown = open(Path::new("sample:x"), &ReadOptions::default(), &Silent).unwrap_err();
    assert!(unknown.to_string().contains("try sample:us-flights"));
}

#[test]
fn the_summary_says_what_was_read_merged_and_dropped() {
    let report = opened("f", "Trees\nfrom;to;weight\na;b;1\nb;a;2\nc;c;1\n").unwrap().report;
    assert_eq!(
        &*report.summary(),
        "Read 3 nodes and 1 link (edge list, semicolon-separated, columns \"from\" and \"to\"), first \"a\" – \"b\"; \
         merged 1 repeated link; \
         dropped 1 self-loop, 1 row without a link, weights and other link values."
    );
}

#[test]
fn a_node_table_gives_labels_attributes_and_lone_nodes() {
    let found = with_companion("--nodes", "age;Label;Id\n1;Fir;1\n1;Oak;2.0\n2;Elm;3\n5;Yew;9\n").unwrap();
    assert_eq!(outline(&found.network), "1-2 2-3 9");
    assert_eq!([found.network.label(1), attribute(&found.network, "9", "age")], ["Oak", "5"]);
    assert_eq!(found.report.warnings, ["the node table added 1 node without links".into()]);
    assert_eq!(with_companion("--nodes", "1 fir\n2 oak\n3 elm\n").unwrap().network.label(0), "fir");
    assert!(
        with_companion("--nodes", "id,age\nx,70\n").unwrap_err().to_string().contains("companion: no column holds")
    );
}

pub(super) const COORDINATES: [&str; 8] = [
    "node\tr\ttheta\tdegree\n1\t7.5\t1.5707963267948966\t1\n2\t2\t0\t2\n3\t9\t3\t1\n",
    "theta,id,r\n1.5707963267948966,1,7.5\n0,2,2\n3,3,9\n",
    "1 7.5 1.5707963267948966\n2 2 0\n3 9 3\n",
    "# beta: 2\n#  Vertex  Inf.Kappa  Inf.Theta  Inf.Hyp.Rad.\n 1 1.0 1.5707963267948966 7.5\n 2 2.0 0 2\n 3 1.0 3 9\n# end\n",
    "1 1.5707963267948966 7.5\n2 0 2\n3 3 9\n",
    "1 1 7.5 1.5707963267948966\n2 2 2 0\n3 1 9 3\n",
    "n\tR\talpha\tT\n3\t9\t0.75\t0.1\n1\t7.5\t90\n2\t2\t0\n3\t9\t171.9\n",
    r#"[{"node":"1","r":7.5,"theta":1.5707963267948966},{"node":"2","r":2,"theta":0},{"node":"3","r":9,"theta":3}]"#,
];

#[test]
fn every_kind_of_coordinates_gives_the_same_points() {
    for content in COORDINATES {
        let found = with_companion("--coords", content).unwrap();
        let expected = [Point { r: 7.5, theta: FRAC_PI_2 }, Point { r: 2.0, theta: 0.0 }].map(Some);
        assert_eq!((&found.points.unwrap()[..2], found.report.warnings.len()), (&expected[..], 0), "{content}");
    }
}

#[test]
fn coordinates_that_do_not_fit_are_reported() {
    let partial = with_companion("--coords", "node,r,theta\n1,7,1\n2,3,2\n").unwrap();
    assert_eq!(partial.points.unwrap()[2], None);
    assert!(partial.report.warnings[0].contains("1 node without coordinates"));
    let message = |content| with_companion("--coords", content).unwrap_err().to_string();
    assert!(message("node,r,theta\n1,7,90\n").contains("line 2: the angle is 90"));
    assert!(message("node,r,theta\n1,-7,1\n").contains("line 2: the radius is -7"));
    assert!(message("node,r,theta\n1,7,1\n1,7,2\n").contains("line 3: the node \"1\" has coordinates already"));
    assert!(message("node,r,theta\nx,7,1\n").contains("go together"));
}

#[test]
fn pairs_are_kept_in_order_and_once() {
    let (folder, network) = (Folder::default(), Network::from_links([("0", "1"), ("2", "3"), ("=x", "y")]));
    let read = |content: &str| read_pairs(&folder.file("pairs", content), (&network).into(), &Silent);
    // As a network, this would start with a line of counts.
    assert_eq!(read("3 2\n1 2\n2 3\n").unwrap().links, [(3, 2), (1, 2)]);
    assert_eq!(read("0 1 1\n1 0 1\n2 1 0\n").unwrap().links, [(0, 1), (2, 1)]);
    assert_eq!(read("source,target,score\n'=x,0,0.5\ny,y,0.1\n").unwrap().links, [(4, 0)]);
    assert_eq!(read(r#"[{"source":"y","target":"3","score":1}]"#).unwrap().links, [(5, 3)]);
    let message = read("0 1\n0 7\nz 1\n").unwrap_err().to_string();
    assert!(message.contains("line 2: the network has no node \"7\", nor \"z\" (line 3)"), "{message}");
}

#[test]
fn hidden_links_of_unknown_nodes_are_left_out_by_name() {
    let (folder, network) = (Folder::default(), Network::from_links([("0", "1"), ("2", "3")]));
    let read = |content: &str| read_hidden_links(&folder.file("hidden", content), (&network).into(), &Silent);
    let pairs = read("0 2\n0 7\n1 3\n").unwrap();
    assert_eq!(pairs.links, [(0, 2), (1, 3)]);
    assert_eq!(pairs.warnings, ["left out 1 of 3 pairs, as the network has no node \"7\"".into()]);
    assert!(read("0 7\n1 8\n").unwrap_err().to_string().contains("no node \"7\""));
}

#[test]
fn a_table_in_doubt_can_be_previewed_and_settled() {
    let folder = Folder::default();
    let path = folder.file("f", "Routes\nX;AA;1;BB;2\nY;BB;2;CC;3\nY;CC;3;AA;1\nX;AA;7;CC;1\nX;BB;3;AA;7\n");
    let look = |call| preview(&path, &parse_call(call).1, &Silent).unwrap().unwrap();
    let unsure = look("f");
    assert_eq!((unsure.separator, unsure.first_data_row, unsure.rows[1].len()), (';', 1, 5));
    assert!(unsure.questions[0].answers.iter().any(|answer| answer.words() == ["--columns", "3,5"]));
    let settled = look("f --columns 3,5");
    let report = settled.report.unwrap();
    assert_eq!((report.end_columns(), settled.questions.len()), (Some([2, 4]), 0));
    assert_eq!(report.first_links[..2], [["1", "2"], ["2", "3"]]);
    assert!(look("f --columns 3,9").refusal.unwrap().contains("no column \"9\""));
    let other = preview(&folder.file("g", "digraph { a -> b }"), &ReadOptions::default(), &Silent).unwrap().unwrap();
    assert!(other.rows.is_empty() && other.report.unwrap().drops_directions());
}
