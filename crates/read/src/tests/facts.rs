//! Node tables that add up, similarities, and nodes that are added by hand.

use hyperlens_graph::{Form, Network, Result, Silent, Similarity};

use super::{Folder, attribute, outline, parse_call};
use crate::{Loaded, NewNode, open};

const PATH: &str = "a b\nb c\nc d\n";
const BATS: &str = "host,virus\nalecto,hendra\nalecto,nipah\nlylei,nipah\nmyotis,rabies\n";

/// Opens `links` with the flags in `flags`, in which each of `files` is named by its place.
fn with_files(links: &str, flags: &str, files: &[&str]) -> Result<Loaded> {
    let folder = Folder::default();
    let place = |word: &str| {
        word.parse().map_or(word.into(), |at: usize| folder.file(&format!("f{at}"), files[at]).display().to_string())
    };
    let call = format!("links {}", Vec::from_iter(flags.split(' ').map(place)).join(" "));
    open(&folder.file("links", links), &parse_call(&call).1, &Silent)
}

fn cautions(found: &Loaded) -> String {
    Vec::from_iter(found.report.cautions().map(|caution| caution.to_string())).join(" / ")
}

fn side(network: &Network, name: &str) -> usize {
    network.graph().side(network.find(name).unwrap())
}

/// Each node's nearest, as `a: b 0.9 c 0.2`.
fn nearest(network: &Network) -> String {
    let row = |(node, row): (u32, &Vec<(u32, f32)>)| {
        let others: String = row.iter().map(|&(other, value)| format!(" {} {value}", network.name(other))).collect();
        (!row.is_empty()).then(|| format!("{}:{others}", network.name(node)))
    };
    Vec::from_iter((0..).zip(&network.similarities[0].nearest).filter_map(row)).join(", ")
}

#[test]
fn tables_add_up_and_each_finds_its_side() {
    let tables = [
        "name,genus\nalecto,Pteropus\nlylei,Pteropus\nmyotis,Myotis\nrufus,Pteropus\n",
        "name,family\nhendra,P\nnipah,P\nrabies,R\nmokola,R\n",
        "name,genus\nnovus,Myotis\n",
    ];
    let found = with_files(BATS, "--two-mode --nodes 0 --nodes 1 --nodes 2", &tables).unwrap();
    assert_eq!(["rufus", "mokola", "novus"].map(|name| side(&found.network, name)), [0, 1, 0]);
    assert_eq!(
        [attribute(&found.network, "novus", "genus"), attribute(&found.network, "mokola", "family")],
        ["Myotis", "R"]
    );
    assert_eq!(cautions(&found), [0, 1, 2].map(|at| format!("the table f{at} added 1 node without links")).join(" / "));

    // Both sides are numbered from 1, and only the films go up to 4.
    let found =
        with_files("user,film\n1,1\n1,2\n2,3\n2,4\n", "--two-mode --nodes 0", &["id,genre\n1,a\n2,b\n3,a\n4,b\n5,c\n"])
            .unwrap();
    assert_eq!([attribute(&found.network, "film:5", "genre"), attribute(&found.network, "user:1", "genre")], ["c", ""]);
}

#[test]
fn unlinked_names_that_outnumber_the_nodes_can_be_left_out() {
    let table = "id,kind\na,x\nb,x\nc,x\nd,x\ne,y\nf,y\ng,y\nh,y\ni,y\n";
    let found = with_files(PATH, "--nodes 0", &[table]).unwrap();
    assert!(
        cautions(&found).contains("the 5 nodes without links outnumber the 4")
            && cautions(&found).contains("--linked-only")
    );
    let found = with_files(PATH, "--nodes 0 --linked-only", &[table]).unwrap();
    assert_eq!((outline(&found.network).as_str(), cautions(&found).as_str()), ("a-b b-c c-d", ""));
}

#[test]
fn several_rows_of_a_node_give_tags() {
    let found = with_files(PATH, "--nodes 0", &["id,term,size\na,GO1,1\na,GO2,2\na,GO1,2\nb,GO2,3\nc,NA,3\nd,GO1,3\n"])
        .unwrap();
    assert_eq!(["term", "size"].map(|name| attribute(&found.network, "a", name)), ["GO1;GO2", "2"]);
    assert!(
        found.network.attributes[0].form == Form::Tags(';') && cautions(&found).contains("several rows for 1 node")
    );
}

#[test]
fn columns_keep_their_order_and_a_misspelled_name_is_pointed_out() {
    let found = with_files(PATH, "--nodes 0", &["id,PC1,PC2,size\na,,1,2\nb,3,4,5\nc,6,7,8\nD,9,8,7\n"]).unwrap();
    assert_eq!(Vec::from_iter(found.network.attributes.iter().map(|column| &column.name)), ["PC1", "PC2", "size"]);
    assert!(cautions(&found).contains("\"d\" and \"D\" were read as two nodes"), "{}", cautions(&found));
}

#[test]
fn a_title_is_a_label_and_text() {
    let table = "id,title\na,Maps of networks\nb,Networks of maps\nc,On bats\nd,More on bats\n";
    let network = with_files(PATH, "--nodes 0", &[table]).unwrap().network;
    assert_eq!((network.label(2), network.attributes[0].form), ("On bats", Form::Text));
}

#[test]
fn very_many_numeric_columns_become_one_attribute() {
    let table = |cell: fn(usize, usize) -> String| {
        let row = |(row, name): (usize, &str)| {
            let cells = (0..300).map(|column| if row == 0 { format!("w{column}") } else { cell(row, column) });
            format!("{name},{}\n", Vec::from_iter(cells).join(","))
        };
        ["id", "a", "b", "c", "d"].into_iter().enumerate().map(row).collect::<String>()
    };
    let vectors = with_files(PATH, "--nodes 0", &[&table(|row, column| format!("{row}.{column}1"))]).unwrap().network;
    assert_eq!((&*vectors.attributes[0].name, vectors.attributes[0].vector(1).unwrap()[299]), ("w0 to w299", 2.2991));
    let marks =
        with_files(PATH, "--nodes 0", &[&table(|row, column| u8::from(column % 200 == row).to_string())]).unwrap();
    assert_eq!(attribute(&marks.network, "b", "w0 to w299"), "w2;w202");
}

#[test]
fn every_layout_of_a_similarity_gives_the_same_nearest() {
    let layouts = [
        ",a,b,new\na,1,0.5,0.25\nb,0.5,1,0.75\nnew,0.25,0.75,1\n",
        "id\ta\tb\tnew\nnew\t0.25\t0.75\t1\na\t1\t0.5\tNA\nb\t0.5\t1\t0.75\n",
        "\"a\" \"b\" \"new\"\n\"a\" 1 0.5 0.25\n\"b\" 0.5 1 0.75\n\"new\" 0.25 0.75 1\n",
        ",a,b,new\na,1\nb,0.5,1\nnew,0.25,0.75,1\n",
        ";a;b;new\na;;0,5;0,25\nb;;;0,75\nnew;;;\n",
        "Table 2\n\nscore,,x,y\n0.5,,a,b\n0.25,,a,new\n0.75,,new,b\n",
        "Table 3,,,,\n,a,,b,new\na,1,,0.5,0.25\nb,0.5,,1,0.75\nnew,0.25,,0.75,1\nTotal,1.75,,2.25,2\n",
        "a b 0.5\na new 0.25\nnew b 0.75\n",
        "one,other,length,tanimoto\na,b,7,0.5\nb,a,7,0.5\na,new,9,0.25\nnew,b,8,0.75\n",
        ",x,y,score\n0,a,b,0.5\n1,a,new,0.25\n2,new,b,0.75\n",
    ];
    for layout in layouts {
        let found = with_files(PATH, "--similarity 0", &[layout]).expect(layout);
        assert_eq!(nearest(&found.network), "a: b 0.5, b: a 0.5, new: b 0.75 a 0.25", "{layout}");
        assert_eq!(cautions(&found), "the similarity f0 added 1 node without links", "{layout}");
    }
}

#[test]
fn a_distance_is_noticed_and_only_the_nearest_are_kept() {
    let ring: String = (0..150).map(|node| format!("{node} {}\n", (node + 1) % 150)).collect();
    let apart = |a: i32, b: i32| (a - b).rem_euclid(150).min((b - a).rem_euclid(150));
    let pairs = |header: &str, diagonal: i32| {
        let rows = (0..150).flat_map(|a| (0..a + diagonal).map(move |b| format!("{a},{b},{}.5\n", apart(a, b))));
        rows.fold(header.to_owned(), |all, row| all + &row)
    };
    for (text, sign) in
        [(pairs("", 1), "diagonal"), (pairs("x,y,distance\n", 0), "name"), (pairs("", 0), "close in the network")]
    {
        let found = with_files(&ring, "--similarity 0", &[&text]).unwrap();
        let row = &found.network.similarities[0].nearest[0];
        assert_eq!((row.len(), row[0].1, row[Similarity::KEPT - 1].1), (Similarity::KEPT, 1.5, 24.5), "{sign}");
        assert!(
            cautions(&found).contains("read as distances") && cautions(&found).contains(sign),
            "{}",
            cautions(&found)
        );
    }
}

#[test]
fn malformed_facts_are_refused_with_their_line() {
    let cases = [
        ("--similarity 0", ",a,b,c\na,1,0.5,0.2\nb,0.5,1,high\nc,0.2,0.1,1\n", "line 3: \"high\" is not a number"),
        (
            "--similarity 0",
            ",a,b,c,d\na,1,0.5,0.2,0\nb,0.5,1,0,0\nc,0,0,1,0\nd,0.2\n",
            "line 5: the row has 1 value for 4",
        ),
        ("--similarity 0", "a,b,0.5\na,c,0.1\nb,c\n", "line 3: the row has no number"),
        ("--similarity 0", "a,b,high\na,c,0.1\nb,c,0.3\n", "line 1: \"high\" is not a number"),
        ("--similarity 0", "a,b\nc,d\n", "rows of two names and a number"),
        ("--similarity 0", "1,0.5,0.2\n0.5,1,0.1\n0.2,0.1,1\n", "none of its names"),
        (
            "--nodes 0",
            "id,place\na,0.5 1\nb,1.5 2\nc,2.5\nd,0.5 3\n",
            "line 4: \"2.5\" in column \"place\" is not a list of 2",
        ),
        (
            "--nodes 0",
            "id,d1,d2,d3,d4\na,1,2,3,4\nb,1,2,3,4\nc,1,x,3,4\nd,1,2,3,4\n",
            "line 4: \"x\" in column \"d2\" is not a number",
        ),
    ];
    for (flags, text, expected) in cases {
        let refusal = with_files(PATH, flags, &[text]).expect_err(text).to_string();
        assert!(refusal.contains(expected), "{refusal}");
    }
}

#[test]
fn an_added_node_gets_its_side_its_partners_and_the_wider_categories() {
    let table = "host,genus,family,mass\nalecto,Pteropus,Pteropodidae,600\nlylei,Pteropus,Pteropodidae,400\nmyotis,Myotis,Vesper,9\n";
    let added = |node: &str| with_files(BATS, &format!("--two-mode --nodes 0 --add-node {node}"), &[table]);
    let facts = vec![("Genus".into(), "pteropus".into())];
    let node = NewNode { name: "x,\"y\"".into(), side: None, facts, partners: vec!["Hendra".into()] };
    let network = added(&node.spelled()).unwrap().network;
    assert_eq!((network.added.nodes(), attribute(&network, &node.name, "family")), (&[6][..], "Pteropodidae"));
    assert!(outline(&network).ends_with(" x,\"y\"|hendra"));
    assert_eq!(
        [("v,alecto", 1), ("v,mass=3", 0), ("v,side=virus", 1)]
            .map(|(node, at)| side(&added(node).unwrap().network, "v") == at),
        [true; 3]
    );
    let refusals = [
        ("v", "add side=host or side=virus"),
        ("alecto,nipah", "has a node \"alecto\" already"),
        ("v,mass=heavy", "\"heavy\" is not a number"),
        ("v,hendra,wings=2", "no fact \"wings\""),
        ("v,mass=3,ebola", "no node \"ebola\""),
        ("v,hendra,lylei", "\"lylei\" is not of the kind \"virus\""),
    ];
    for (node, expected) in refusals {
        let refusal = added(node).unwrap_err().to_string();
        assert!(refusal.contains(expected), "{refusal}");
    }
}
