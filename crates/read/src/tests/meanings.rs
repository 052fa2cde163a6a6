//! Sides, directions, weights and `--where`, in every format that has them.

use std::fmt::Write;

use hyperlens_graph::Silent;

use super::{Case, Folder, check, opened, outline, parse_call};
use crate::bytes::source::HEAD_BYTES;
use crate::preview::preview;
use crate::{Lookup, ReadOptions, open, read_group, read_pairs};

const RATINGS: &str = "userId,movieId,rating\n1,1,4\n1,2,5\n2,1,1\n3,7,2\n";
const DRUGS: &str = "drug,target\naspirin,COX1\naspirin,COX2\nibuprofen,COX1\n";
const SCORES: &str = "source,target,score,kind\na,b,700,x\nb,c,150,y\nc,d,900,x\n";
const GRAPHML: &str = r#"<graphml><key id="d0" for="edge" attr.name="w"><default>9</default></key><graph edgedefault="directed">
<edge source="a" target="b"><data key="d0">2</data></edge><edge source="c" target="b" directed="false"/></graph></graphml>"#;
const GEXF: &str = r#"<gexf><graph defaultedgetype="directed"><attributes class="edge"><attribute id="0" title="year"/></attributes>
<edges><edge source="b" target="a" weight="2"><attvalues><attvalue for="0" value="1999"/></attvalues></edge>
<edge source="b" target="c"/></edges></graph></gexf>"#;
const BIPARTITE: &str =
    "graph [ node [ id 1 bipartite 1 ] node [ id 2 bipartite 0 ] node [ id 3 bipartite 0 ]\nedge [ source 1 target 2 ]";

pub(super) const SIDES: &[Case] = &[
    ("f.csv", RATINGS, "userId:1|movieId:1 userId:1|movieId:2 userId:2|movieId:1 userId:3|movieId:7"),
    ("f.csv --one-mode", RATINGS, "1-2 3-7"),
    ("f.csv", DRUGS, "aspirin|COX1 aspirin|COX2 ibuprofen|COX1"),
    ("f.csv", "assay,Drug ID,Target,Kd\nx,d1,t1,0.5\ny,d1,t2,2.5\nx,d2,t1,3\n", "d1|t1 d1|t2 d2|t1"),
    ("f.csv", "virus,host\nRabies,Fox\nRabies,Bat\nEbola,Bat\n", "Ebola|Bat Rabies|Bat Rabies|Fox"),
    ("f.csv --directed", DRUGS, "aspirin>COX1 aspirin>COX2 ibuprofen>COX1"),
    ("f.csv", "source,target\na,x\na,y\nb,x\n", "a-x a-y b-x"),
    ("f.csv --two-mode", "source,target\nx,a\ny,a\n,b\n", "x|a y|a b ? an end is missing"),
    ("f.txt --two-mode", "1 1\n1 2\n", "left:1|right:1 left:1|right:2"),
    ("f.csv", "user_id,friend_id\n1,2\n2,3\n", "1-2 2-3"),
    ("f.csv", "shop_id,brand_id\n1,2\n2,3\n", "1-2 2-3 ? --two-mode to read two kinds"),
    ("f.csv --two-mode --directed", DRUGS, "aspirin>COX1 aspirin>COX2 ibuprofen>COX1"),
    ("f.csv --two-mode --directed", "from,to\na,x\nx,b\nb,a\n", "! inside one side"),
    ("out.f", "% bip unweighted\n1 1\n2 1\n", "left 1|right 1 left 2|right 1"),
    ("f.net", "*Vertices 4 2\n*Edges\n3 1\n2 3\n", "1|3 2|3 4"),
    ("f --two-mode", "*Vertices 4 2\n*Edges\n3 1\n2 1\n", "! line 4: the link of \"2\" and \"1\" lies inside one side"),
    ("f.mtx", "%%MatrixMarket matrix coordinate pattern general\n1 2 1\n1 2\n", "row 1|column 2 column 1"),
    ("f.csv --two-mode", "bee,x,y,z\na,1,0,0\nb,0,1,1\n", "a|x b|y b|z"),
    ("f.dot --two-mode", "graph { a -- x; b -- y; x -- b }", "a|x b|x b|y"),
    ("f --two-mode", "graph { a -- b\nb -- c\nc -- a }", "! line 3: the link of \"c\" and \"a\" lies inside one side"),
    ("f.json", r#"{"nodes":[{"id":"x","type":true},{"id":"a","type":false}],"links":[["x","a"]]}"#, "a|x"),
    (
        "f.json",
        r#"{"nodes":[{"id":"x","type":1},{"id":"a","type":0},{"id":"b","type":0}],"links":[["x","a"],["a","b"]]}"#,
        "a-b a-x",
    ),
];

pub(super) const VALUES: &[Case] = &[
    ("f.csv --directed", "target,source\na,b\nb,a\na,c\n", "a>b b>a c>a"),
    ("f.csv --weight score --where score>=700", SCORES, "a-b=700 c-d=900"),
    ("f.csv --where kind=x --where 3<900", SCORES, "a-b"),
    ("f.csv --where kind!=x", SCORES, "b-c"),
    ("f.csv --where score>1e3", SCORES, "! --where leaves out all of its 3 rows"),
    ("f.csv --where score=>1", SCORES, "! is no test"),
    ("f.csv --where kind>x", SCORES, "! needs a number or a date after its sign"),
    ("f.csv --where kind>1", SCORES, "! line 2: \"x\" in \"kind\" is not a number"),
    (
        "f.csv --weight size",
        SCORES,
        "! line 1: there is no column \"size\"; give --weight numbers from 1 to 4, or one of",
    ),
    ("f.csv --weight w", "source,target,w\na,b,1\nb,c,NA\n", "! line 3: \"NA\" in \"w\" is not a number"),
    ("f.csv --weight w --where w!=NA", "source,target,w\na,b,1\nb,c,NA\n", "a-b=1"),
    ("f.csv --where w>0", "source,target,w\na,b,1\nb,c,\n", "a-b ? 1 row with no value"),
    ("f.csv --weight w", "from,to,w\na,b,1\nb,a,2\nb,c,0\nc,d,-1\n", "a-b=3 b-c=0 c-d=-1 ? 1 link of negative weight"),
    ("f.csv --weight w", "source,target,w\na,b,2\nb,a,2\nb,c,1\nc,b,1\n", "a-b=2 b-c=1"),
    ("f.csv --weight w --directed", "source,target,w\na,b,2\nb,a,2\na,b,1\n", "a>b=3 b>a=2"),
    ("f.txt --weight weight", "1 2 0.5\n2 3 1.5\n", "1-2=0.5 2-3=1.5"),
    ("f.txt --weight w", "1 2 {'v': 1, 'w': 0.5}\n2 3 {}\n", "1-2=0.5 2-3=1 ? gave the weight 1 to 1 link"),
    ("f.csv --where value>1 --weight value", ",a,b,c\na,0,2,1\nb,2,0,0\nc,1,0,0\n", "a-b=2 c"),
    ("f.csv --directed", ",a,b,c\na,0,1,0\nb,0,0,0\nc,1,0,0\n", "a>b c>a"),
    ("f.graphml --directed --weight w", GRAPHML, "a>b=2 b>c=9 c>b=9"),
    ("f.graphml --weight weight", GRAPHML, "! no link has a value called \"weight\"; --weight takes \"w\""),
    ("f.gexf --directed --weight weight", GEXF, "b>a=2 b>c=1"),
    ("f.gexf --where year=1999", GEXF, "a-b c"),
    ("f.gml --weight value", "graph [ edge [ source 1 target 2 value 3 ] ]", "1-2=3"),
    (
        "f.dot --directed --weight weight",
        "digraph { a -> b -> c [weight=2]; c -> d [dir=both] }",
        "a>b=2 b>c=2 c>d=1 d>c=1 ? gave the weight 1",
    ),
    ("f.net --directed --weight weight", "*Vertices 3\n*Arcs\n2 1 5\n*Edges\n2 3\n", "2>1=5 2>3=1 3>2=1"),
    ("f --directed --weight value", "%%MatrixMarket matrix coordinate real symmetric\n2 2 1\n2 1 4\n", "1>2=4 2>1=4"),
    ("f.metis --weight weight", "3 2 1\n2 7\n1 7 3 2\n2 2\n", "1-2=7 2-3=2"),
    ("f.sif --where interaction=pp", "a pp b\nb pd c\n", "a-b c"),
    (
        "f.json --weight w --where w>1",
        r#"{"edges":[{"source":1,"target":2,"attributes":{"w":3}},{"source":2,"target":3,"w":1}]}"#,
        "1-2=3 3",
    ),
    ("f.json --weight weight", "[[1,2,4],[2,3,{\"weight\":5}]]", "1-2=4 2-3=5"),
];

#[test]
fn sides_are_found_forced_and_undone() {
    check(SIDES);
    assert_eq!(outline(&opened("f.gml", format!("{BIPARTITE} ]")).unwrap().network), "2|1 3");
    let inside = opened("f.gml --two-mode", format!("{BIPARTITE}\nedge [ source 2 target 3 ] ]"));
    assert!(inside.unwrap_err().to_string().contains("line 3: the link of \"2\" and \"3\" lies inside one side"));
}

#[test]
fn plain_headers_need_many_links_and_real_names_to_be_sides() {
    let rows = |name: fn(usize, usize) -> String| (0..25).map(|link| name(link / 5, link % 5)).collect::<String>();
    assert!(opened("f.txt", rows(|a, b| format!("bee{a} rose{b}\n"))).unwrap().network.graph().is_two_mode());
    let numbers = opened("f.txt", rows(|a, b| format!("{a} 1{b}\n"))).unwrap();
    assert!(!numbers.network.graph().is_two_mode() && numbers.report.notes()[0].contains("--two-mode"));
}

#[test]
fn directions_and_values_are_read_from_every_format() {
    check(VALUES);
    assert!(opened("f.gexf", GEXF).unwrap().report.notes()[0].contains("--directed"));
}

#[test]
fn files_and_names_that_go_with_shared_names_tell_the_sides_apart() {
    let folder = Folder::default();
    let with_nodes = |table: &str| {
        let options = ReadOptions { nodes: Some(folder.file("n.csv", table)), ..ReadOptions::default() };
        open(&folder.file("f.csv", RATINGS), &options, &Silent)
    };
    let sideless = with_nodes("id,title\n1,Up\n").unwrap_err().to_string();
    assert!(sideless.contains("head their column \"userId\" or \"movieId\""));
    let network =
        with_nodes("movieId,title,genre\n1,Up,kids\n2,Heat,crime\n7,Big,kids\n9,Jaws,fish\n").unwrap().network;
    let (lookup, node) = (Lookup::new(&network), |name: &str| network.find(name).unwrap());
    assert_eq!([network.label(node("movieId:1")), network.label(node("userId:1"))], ["Up", "1"]);
    assert_eq!(network.graph().side(node("movieId:9")), 1);
    assert_eq!([lookup.find("1"), lookup.find("3")], [None, Some(node("userId:3"))]);
    assert!(lookup.complaint("1").contains("say \"userId:1\" or \"movieId:1\""));

    let pairs =
        |text: &str| read_pairs(&folder.file("p.csv", text), (&*network).into(), &Silent).map(|pairs| pairs.links);
    for text in ["2,1\n", "movieId,userId\n1,2\n", "source,target\n2,Up\n"] {
        assert_eq!(pairs(text).unwrap(), [(node("userId:2"), node("movieId:1"))], "{text}");
    }
    let inside = pairs("1,2\nuserId:1,userId:2\n").unwrap_err().to_string();
    assert!(inside.contains("line 2: \"userId:1\" and \"userId:2\" are both on the side"));

    let group = |text: &str| {
        read_group(text, 1, (&*network).into(), &|_| {}, &Silent)
            .map(|nodes| nodes.iter().map(|&node| network.name(node)).collect::<Vec<_>>().join(" "))
    };
    let listed = format!("@{}", folder.file("g.txt", "title\nUp\n\"7\",\"a, note\"\n").display());
    for text in ["genre=Kids", "1, Big", &listed] {
        assert_eq!(group(text).unwrap(), "movieId:1 movieId:7");
    }
    assert_eq!(group("userid").unwrap(), "userId:1 userId:2 userId:3");
    assert!(group("genre=jazz").is_err());
    assert!(group("mood=sad").unwrap_err().to_string().contains("they have \"title\", \"genre\""));
}

#[test]
fn the_preview_counts_the_links_that_a_threshold_keeps() {
    let folder = Folder::default();
    let path = folder.file("f.csv", "source,target,score,kind\na,b,1,x\nb,a,9,x\nb,c,5,y\nc,c,7,y\n");
    let columns = preview(&path, &parse_call("f --where score>6").1, &Silent).unwrap().unwrap().link_columns;
    assert_eq!((columns.len(), &*columns[0].name, &*columns[0].values), (1, "score", &[5.0, 9.0][..]));
}

#[test]
fn a_large_table_is_sifted_as_a_plain_reading_would_filter_it() {
    let (mut text, mut expected, mut rows) = (String::from("protein1 protein2 score\r\n"), Vec::new(), 0);
    while text.len() < HEAD_BYTES + 100_000 {
        let (a, b, score) =
            (format!("9606.ENSP{:011}", rows % 977), format!("9606.ENSP{:011}", 977 + rows / 977), rows * 37 % 1000);
        write!(text, "{a} {b} {score}\r\n").unwrap();
        expected.extend((score >= 990).then(|| format!("{a}-{b}")));
        rows += 1;
    }
    expected.sort();
    let sifted = opened("f.txt --where score>=990 --one-mode", &text).unwrap();
    assert_eq!((outline(&sifted.network), sifted.report.filtered), (expected.join(" "), rows - expected.len()));
    let error = opened("f.txt --where score>=990", text + "a b high\r\n").unwrap_err().to_string();
    assert!(error.contains(&format!("line {}: \"high\"", rows + 2)), "{error}");
}
