//! The formats with a grammar of their own. Most files here have no extension, so their content must tell.

use super::{Case, attribute, check, opened};

const YED: &str = r#"<?xml version="1.0"?><graphml xmlns:y="y"><key id="g" for="node" yfiles.type="nodegraphics"/>
<key id="c" for="node" attr.name="colour"><default>red</default></key><graph edgedefault="directed">
<node id="a"><data key="g"><y:ShapeNode><y:NodeLabel>Fir &amp; <![CDATA[<pine>]]><y:LabelModel/></y:NodeLabel></y:ShapeNode></data>
<graph><node id="a::b"><data key="c"> blue </data></node></graph></node><edge source="a" target="a::b"/></graph></graphml>"#;

const GEPHI: &str = r#"<gexf><graph><attributes class="node"><attribute id="0" title="kind"><default>tree</default>
</attribute></attributes><attributes class="edge"><attribute id="0" title="since"/></attributes><nodes>
<node id="1" label="Fir"><attvalues><attvalue for="0" value="conifer"/></attvalues><nodes><node id="2"/></nodes></node>
</nodes><edges><edge source="1" target="2"><attvalues><attvalue for="0" value="1990"/></attvalues></edge></edges></graph></gexf>"#;

const PAJEK_PROJECT: &str = "*Network n\n*Vertices 3\n1 \"a x\" 0.1 0.2 box ic Red\n2 b\n3 c\n*Arcs :1 \"likes\"\n1 2 1\n\
    *Edges\n2 3\n*Partition side\n*Vertices 3\n7\n8\n9\n";

pub(super) const XML: &[Case] = &[
    ("f", YED, "a-a::b"),
    ("f.txt", GEPHI, "1-2"),
    ("f", "<graphml><graph><edge source='a' target='b'/><node id='b'/><node id='a'/></graph></graphml>", "a-b"),
    ("f", "<g:graphml xmlns:g='g'><g:graph><g:edge source='&#233;' target='b'/></g:graph></g:graphml>", "b-é"),
    ("f", "<graphml><graph><node id='a'/><edge source='a' target='b'/></graph></graphml>", "a-b ? such as \"b\""),
    (
        "f",
        "<graphml><graph><edge source='a' target='b'/></graph><graph><node id='c'/></graph></graphml>",
        "a-b ? first of 2",
    ),
    (
        "f",
        "<graphml><key id='n' for='node' attr.name='name'/><graph><node id='n0'><data key='n'>a</data></node>\
         <node id='n1'><data key='n'>b</data></node><edge source='n0' target='n1'/></graph></graphml>",
        "a-b",
    ),
    (
        "f",
        "<graphml><graph><hyperedge><endpoint node='a'/><endpoint node='b'/></hyperedge>\
         <hyperedge><endpoint node='a'/><endpoint node='b'/><endpoint node='c'/></hyperedge></graph></graphml>",
        "a-b c ? 1 hyperedge",
    ),
    ("f", "<graphml><graph>\n<edge source='a' target='b'/>\n", "! the file ends early, inside <graph>"),
    ("f", "<graphml><graph>\n<edge source='a'/></graph></graphml>", "! line 2: <edge> lacks its target"),
    ("f", "<graphml><graph></node></graphml>", "! malformed"),
    ("f", "<!DOCTYPE g [<!ENTITY a 'aaaa'>]><graphml><graph><node id='&a;'/></graph></graphml>", "! malformed"),
    ("f.csv", "<!DOCTYPE html>\n<html><body>a b</body></html>", "! web page"),
    ("f", "<?xml version='1.0'?><sbml/>", "! \"sbml\""),
    ("f", "<urn:a> <urn:b>\n<urn:b> <urn:c>\n", "<urn:a>-<urn:b> <urn:b>-<urn:c>"),
];

pub(super) const GML: &[Case] = &[
    (
        "f",
        "# c\nCreator \"x [\"\ngraph[edge[source 1 target 2]node[id 1 label \"Z&#252;rich\" graphics[id 9]]\n\
         node[id 2 label \"A&M &eacute;&quot;\"]]",
        "A&M é\"-Zürich",
    ),
    ("f", "graph [ node [ id 1 label \"x\" ] node [ id 2 label \"x\" ] edge [ source 1 target 2 ] ]", "1-2"),
    ("f", "graph [ node [ id 1 ] node [ id 1 ] node [ id 2 ] edge [ source 1 target 2 ] ]", "1-2 ? more than once"),
    ("f", "graph [\nedge [ source 1 target 2 ]\nedge [ source", "! line 3: the file ends early"),
    ("f", "graph [\nedge [ source 1 ] ]", "! line 2: this edge has no target"),
    ("f", "graph theory\ntheory proof\n", "graph-theory proof-theory"),
];

pub(super) const DOT: &[Case] = &[
    ("f", "/* c */ strict DiGraph \"g\" { a->b->c [w=1, x=\"]\"][y=2]; rankdir=LR; node [shape=box] d }", "a-b b-c d"),
    ("f", "# 1\ngraph { {a b} -- subgraph s {c; d} // c\n a:p:n -- -1.5 }", "-1.5-a a-c a-d b-c b-d"),
    ("f", "graph { \"a\" + \"b\" -- \"q\\\"\\\nr\"; <x<b>y</b>> -- \"node\" }", "ab-q\"r node-x<b>y</b>"),
    ("f", "graph G { node [shape=box] a -- b }", "a-b"),
    ("f", "graph { a, b -- c; 1--2 }", "1-2 a-c b-c"),
    ("f", "graph { subgraph s { a } subgraph s { b } c -- subgraph s {} }", "a-c b-c"),
    ("f", "graph {\n a -- b\n c -- ", "! the file ends early"),
    ("f", "graph {\n IL-6 -- b }", "! line 2: the name that starts \"IL\""),
];

pub(super) const BY_LINE: &[Case] = &[
    ("f", PAJEK_PROJECT, "a x-b b-c"),
    ("f", "*vertices 3\n*arcslist\n1 2 -3\n", "1-2 1-3"),
    ("f", "*Vertices 3\n*Matrix\n0 1 0\n0 0 2.5\n0 0 0\n", "1-2 2-3"),
    ("f", "*Vertices 3 1\n*Matrix\n0 1\n", "1|3 2"),
    ("f", "*Vertices 2\n0 a\n1 b\n*Edges\n0 1\n", "a-b"),
    ("f", "*Vertices 2\n*Edges\n1 3\n", "! line 3: \"3\" is not one of the 2 nodes"),
    ("f", "*Vertices 3\n*Matrix\n0 1 0\n", "! ends early"),
    ("f.net", "a b\nb c\n", "a-b b-c"),
    ("f", "%%MatrixMarket matrix coordinate real general\n% c\n4 4 3\n1 2 0.5\n2 1 1e3\n3 3 1\n", "1-2 3 4"),
    ("f", "%MatrixMarket matrix coordinate pattern general\n1 2 2\n1 1\n1 2\n", "row 1|column 1 row 1|column 2"),
    ("f", "%%MatrixMarket matrix array real general\n3 3\n0\n1\n0\n0\n0\n2\n0\n0\n0\n", "1-2 2-3"),
    ("f", "%%MatrixMarket matrix array real symmetric\n3 3\n0\n0\n1\n0\n1\n0\n", "1-3 2-3"),
    ("f", "%%MatrixMarket matrix array complex skew-symmetric\n3 3\n0 1\n0 0\n1 0\n", "1-2 2-3"),
    ("f", "%%MatrixMarket matrix coordinate pattern symmetric\n3 3 2\n2 1\n", "! line 2: the file ends early"),
    ("f", "%%MatrixMarket matrix coordinate pattern symmetric\n3 3 1\n0 1\n", "! line 3: \"0\" is not an index"),
    ("f", "% c\n4 2\n2\n1 4\n\n2\n", "1-2 2-4 3"),
    ("f", "3 2 011 2\n5 5 2 9\n6 6 1 9 3 8\n7 7 2 8\n", "1-2 2-3"),
    ("f.graph", "4 2\n2\n1 3\n2\n", "1-2 2-3 4"),
    ("f.graph", "4 3\n2\n1 3\n", "! ends early"),
    ("f.graph", "1 2\n2 3\n3 4\n", "1-2 2-3 3-4"),
    ("f.sif", "a x\tbinds\tb\tc y\nd\n", "a x-b a x-c y d"),
    ("f", "d\na pp b c\nb pd c\n", "a-b a-c b-c d"),
    ("f.lgl", "# a\nb 1\n", "! LGL"),
    ("f.sif", "a b\n", "! line 1: a line of SIF"),
    ("f", "c x\np edge 2 1\ne 1 2\n", "! DIMACS"),
];

pub(super) const JSON: &[Case] = &[
    ("f", r#"{"links":[{"source":1,"target":"b"}],"graph":{"nodes":3},"nodes":[{"id":1,"x":NaN},{"id":"b"}]}"#, "1-b"),
    ("f", r#"{"nodes":[{"name":"a"},{"name":"b"},{"name":"c"}],"links":[{"source":0,"target":2}]}"#, "a-c b"),
    ("f", r#"{"nodes":[{"name":"a"},{"name":"b"}],"links":[{"source":"a","target":"b"}]}"#, "a-b"),
    ("f", r#"{"nodes":[{"id":"a"},{"id":"b"}],"links":[{"source":0,"target":1}]}"#, "a-b"),
    ("f", r#"{"nodes":[{"id":1},{"id":2},{"id":0}],"edges":[{"from":1,"to":2}]}"#, "1-2 0"),
    ("f", r#"{"nodes":[{"id":[0,0]},{"id":[0,1]}],"edges":[{"source":[0,0],"target":[0,1]}]}"#, "[0,0]-[0,1]"),
    ("f", r#"{"links":[{"source":{"id":"a"},"target":{"id":"b"}}]}"#, "a-b"),
    ("f", r#"{"nodes":[{"id":"a"},{"id":"b"}],"adjacency":[[{"id":"b"}],[{"id":"a"}]]}"#, "a-b"),
    ("f", r#"{"graph":{"nodes":{"a":{},"b":{}},"edges":[{"source":"a","target":"b"}]}}"#, "a-b"),
    (
        "f",
        r#"{"data":{"name":"n"},"elements":{"nodes":[{"data":{"id":"7","SUID":7,"name":"a"}},
        {"data":{"id":"8","SUID":8,"name":"b"}}],"edges":[{"data":{"id":"9","source":"7","target":"8"}}]}}"#,
        "a-b",
    ),
    ("f", r#"[{"data":{"id":"a"}},{"data":{"id":"b"}},{"data":{"id":"e","source":"a","target":"b"}}]"#, "a-b"),
    ("f", r#"[["a","b"],["b","c",2]]"#, "a-b b-c"),
    ("f", r#"{"nodes":[{"name":"a"}],"links":[{"source":0,"target":5}]}"#, "! points past"),
    ("f", "{\"links\":[\n{\"source\":\"a\"}]}", "! line 2: a link needs"),
    ("f", "{\"links\":[\n{\"source\":\"a\",", "! line 2: the file ends early"),
    ("f", r#"{"a":1}"#, "! holds no links"),
];

#[test]
fn every_format_is_detected_and_read_or_refused() {
    check(&[XML, GML, DOT, BY_LINE, JSON].concat());
}

#[test]
fn labels_and_attributes_are_kept() {
    let yed = opened("f", YED).unwrap().network;
    assert_eq!([yed.label(0), yed.label(1)], ["Fir & <pine>", "a::b"]);
    assert_eq!(["a", "a::b"].map(|node| attribute(&yed, node, "colour")), ["red", "blue"]);
    let gephi = opened("f", GEPHI).unwrap().network;
    assert_eq!(gephi.label(0), "Fir");
    assert_eq!(["1", "2"].map(|node| attribute(&gephi, node, "kind")), ["conifer", "tree"]);
    let pajek = opened("f", PAJEK_PROJECT).unwrap().network;
    assert_eq!([attribute(&pajek, "a x", "ic"), attribute(&pajek, "c", "side")], ["Red", "9"]);
    let dot = opened("f", "graph { a [label=\"Fir\\ntree\", color=red]; a -- b [label=x] }").unwrap().network;
    assert_eq!([dot.label(0), dot.label(1), attribute(&dot, "a", "color")], ["Fir tree", "b", "red"]);
    let json = opened("f", r#"{"nodes":[{"id":"a","label":"Fir","age":3}],"links":[["a","b"]]}"#).unwrap().network;
    assert_eq!([json.label(0), attribute(&json, "a", "age")], ["Fir", "3"]);
}
