//! Kinds of link in every format that has them, and kinds of node.

use std::fmt::Write;

use super::{Case, check, opened, refusal};

const TRIPLES: &str = "head\trelation\ttail\na\tbinds\tb\na\tblocks\tb\nc\tbinds\tb\n";
const BARE_TRIPLES: &str = "a\tbinds\tb\na\tblocks\tb\nc\tbinds\tb\n";
const SIF: &str = "a binds b\na blocks b\nc binds b\n";
const LAYERS: &str = "1 7 8\n2 7 8\n1 8 9\n";
const GRAPHML: &str = r#"<graphml><key id="k" for="edge" attr.name="type"><default>binds</default></key><graph>
<edge source="a" target="b"/><edge source="a" target="b"><data key="k">blocks</data></edge>
<edge source="c" target="b"/></graph></graphml>"#;
const GEXF: &str = r#"<gexf><graph><edges><edge source="a" target="b" kind="binds"/>
<edge source="a" target="b" kind="blocks"/><edge source="c" target="b" kind="binds"/></edges></graph></gexf>"#;
const MULTIGRAPH: &str = r#"{"multigraph": true, "nodes": [{"id": "a"}, {"id": "b"}, {"id": "c"}], "links": [
{"source": "a", "target": "b", "key": "binds"}, {"source": "a", "target": "b", "key": "blocks"},
{"source": "c", "target": "b", "key": "binds"}]}"#;
const PAJEK: &str = "*Vertices 3\n1 a\n2 b\n3 c\n*Edges :1 \"binds\"\n1 2\n3 2\n*Edges :2 \"blocks\"\n1 2\n";
const TYPED: &str = "a-b:binds;blocks b-c:binds";

pub(super) const KINDS: &[Case] = &[
    ("f.tsv", TRIPLES, "a-b b-c"),
    ("f.tsv --types relation", TRIPLES, TYPED),
    ("f.tsv --types 2", BARE_TRIPLES, TYPED),
    ("f.tsv --types relation --directed", TRIPLES, "a>b:binds;blocks c>b:binds"),
    ("f.tsv --types relation --where relation!=binds", TRIPLES, "a-b:blocks"),
    ("f.tsv --types colour", TRIPLES, "! colour"),
    ("f.sif --types interaction", SIF, TYPED),
    ("f.edges --types 1", LAYERS, "7-8:1;2 8-9:1"),
    ("f.txt --types 3", "7 8 1\n7 8 2\n8 9 1\n", "7-8:1;2 8-9:1"),
    ("f.graphml --types type", GRAPHML, TYPED),
    ("f.gexf --types kind", GEXF, TYPED),
    ("f.json --types key", MULTIGRAPH, TYPED),
    ("f.net --types relation", PAJEK, TYPED),
    (
        "f.csv --types type",
        "source,target,type\na,b,x\nb,c,\n",
        "a-b:x b-c:untyped ? gave the kind \"untyped\" to 1 link",
    ),
    ("f.csv --types type", "source,target,type\na,b,x\nb,c,X\n", "a-b:x b-c:X ? were read as two kinds"),
    ("f.csv --types type", "source,target,type\na,b,é\nb,c,e\u{301}\n", "a-b:é b-c:é"),
    // A kind that reads like a number or a denial is still only a name.
    ("f.csv --types sign", "source,target,sign\na,b,1\nb,c,0\nc,d,-1\n", "a-b:1 b-c:0 c-d:-1"),
    (
        "f.csv --types type --weight w --time year",
        "source,target,type,w,year\na,b,x,2,2001\nb,a,y,3,1999\n",
        "a-b=5@1999:x;y",
    ),
];

#[test]
fn kinds_are_read_from_every_format() {
    check(KINDS);
}

#[test]
fn a_value_that_seems_to_hold_kinds_is_offered_and_the_offer_works() {
    let files = [
        ("f.tsv", TRIPLES),
        ("f.sif", SIF),
        ("f.graphml", GRAPHML),
        ("f.gexf", GEXF),
        ("f.json", MULTIGRAPH),
        ("f.net", PAJEK),
    ];
    for (name, content) in files {
        let offer = opened(name, content).unwrap().report.unused_kind().expect(name).to_owned();
        let report = opened(&format!("{name} --types {offer}"), content).unwrap().report;
        assert_eq!(report.link_kinds, [("binds".into(), 2), ("blocks".into(), 1)], "{name}");
        assert_eq!((report.unused_kind(), report.repeats), (None, 0), "{name}");
    }
    for plain in ["source,target,weight\na,b,1\nb,c,2\n", "source,target,type\na,b,Undirected\nb,c,Undirected\n"] {
        assert_eq!(opened("f.csv", plain).unwrap().report.unused_kind(), None);
    }
}

#[test]
fn each_kind_keeps_its_own_weights_and_times() {
    let rows = "source,target,type,w,year\na,b,x,2,2001\nb,a,y,3,1999\na,b,x,4,2005\n";
    let network = opened("f.csv --types type --weight w --time year", rows).unwrap().network;
    let values = |kind| network.of_kind(kind).map(|own| (own.graph().weight(0, 1), own.graph().time(0, 1))).unwrap();
    assert_eq!([values("x"), values("y")], [(Some(6.0), Some(2001.0)), (Some(3.0), Some(1999.0))]);
}

#[test]
fn kinds_of_node_come_from_prefixes_if_links_have_kinds_or_on_request() {
    let rows = "source,type,target\nDrug::a,binds,Gene::g\nDrug::b,treats,Disease::d\nGene::g,causes,Disease::d\n";
    let kinds = |flags: &str| opened(&format!("f.csv{flags}"), rows).unwrap().report.node_kinds;
    let all = [("Drug".into(), 2), ("Disease".into(), 1), ("Gene".into(), 1)];
    assert!(kinds(" --types type") == all && kinds(" --node-types prefix") == all);
    assert!(kinds("").is_empty() && kinds(" --types type --node-types none").is_empty());
    assert!(refusal("f.csv --node-types colour", rows).contains("the nodes have no attribute \"colour\""));
    assert!(refusal("f.tsv --node-types prefix", TRIPLES).contains("no node's name has a prefix"));
}

#[test]
fn too_many_kinds_are_refused_at_their_line() {
    let mut rows = String::from("source,target,type\n");
    (0..10_001).for_each(|kind| writeln!(rows, "a,b,k{kind}").unwrap());
    let message = refusal("f.csv --types type", rows);
    assert!(message.contains("line 10002") && message.contains("more than 10,000 kinds"), "{message}");
}
