//! Files that would give the wrong network if they were taken at face value.

use hyperlens_graph::{Network, Silent};

use super::layouts::{LISTS, MATRICES, VALUES};
use super::tables::{COLUMNS, HEADERS};
use super::text::{gzipped, workbook, zipped};
use super::{Case, Folder, check, opened, outline, parse_call, refusal};
use crate::preview::preview;
use crate::{Loaded, Lookup, ReadOptions, open, read_hidden_links, read_pairs};

pub(super) const NON_LINKS: &[Case] = &[
    (
        "f.csv",
        "u,v,label\na,b,1\na,b,1\na,b,1\na,b,1\na,b,1\na,b,1\na,b,1\na,b,1\nb,c,1?\na,c,0\n",
        "a-b b-c ? left out 1 row",
    ),
    ("f.csv", "u,v,label\na,b,1\nb,c,1\na,c,0\nc,d,0\n", "a-b b-c d ? left out 2 rows"),
    ("f.csv --all-rows", "u,v,label\na,b,1\nb,c,1\na,c,0\n", "a-b a-c b-c"),
    ("f.csv --where label=0", "u,v,label\na,b,1\nb,c,1\na,c,0\n", "a-c"),
    ("f.csv", "source,target,label\na,b,1\nb,c,1\n", "a-b b-c"),
    ("f.csv", "source,target,label\na,b,1\nb,c,2\na,c,0\n", "a-b a-c b-c"),
    ("f.csv", "source,target,class\na,b,+1\nb,c,1\na,c,-1\n", "a-b b-c ? --all-rows"),
    ("f.csv", "source,target,sign\na,b,1\nb,c,1\na,c,-1\n", "a-b a-c b-c"),
    ("f.csv", "source,target,Interacts?\na,b,Yes\nb,c,yes\na,c,No\n", "a-b b-c ? --all-rows"),
    ("f.csv", "source,target,label\na,b,0\nb,c,0\n", "! every row says"),
    (
        "f.tsv",
        "#ID(s) interactor A\tID(s) interactor B\tNegative\nu:1\tu:2\tfalse\nu:2\tu:3\t-\nu:1\tu:3\ttrue\n",
        "u:1-u:2 u:2-u:3 ? --all-rows",
    ),
    (
        "f.csv --weight Freq",
        "Var1,Var2,Freq\na,a,0\nb,a,2\nc,a,0\na,b,2\nb,b,0\nc,b,1\na,c,0\nb,c,1\nc,c,0\n",
        "a-b=2 b-c=1 ? left out 5 rows",
    ),
    ("f.txt", "a b 1\nb c 1\nc d 1\nd e 0\ne f 0\nf a 0\n", "a-b a-f b-c c-d d-e e-f ? --where \"3!=0\""),
    ("f.txt --where 3!=0", "a b 1\nb c 1\nc d 1\nd e 0\ne f 0\nf a 0\n", "a-b b-c c-d"),
];

pub(super) const SHAPES: &[Case] = &[
    ("f.csv", "friend 2,name,friend 1\nc,a,b\n,b,c\n,c,d\n", "a-b a-c b-c c-d ? to each of"),
    ("f.csv", "Edges\nname,interaction\na (pp) b,pp\n", "a-b"),
    ("f.tsv", "from\tto\na\t\"b\nb\tc\nc\td\"\n", "\"b-a b-c c-d\""),
    ("f.tsv", "from\tto\na\t\"b\nb\tc\"\n", "a-b\nb\tc ? swallowed a row"),
    ("f.csv", "from,to\na,b|c\nb,c|d\nc,d\n", "a-b a-c b-c b-d c-d ? --split none"),
    ("f.csv --split none", "from,to\na,b|c\nb,c|d\nc,d\n", "a-b|c b-c|d c-d"),
    ("f.csv", "from,to\na,\"b, c\"\nb,\"c, d\"\nc,d\nd,\n", "a-b a-c b-c b-d c-d ? lists of nodes"),
    ("f.csv", "from,to\na,\"['b', 'c']\"\nb,\"['c', 'd']\"\nc,['d']\nd,[]\n", "a-b a-c b-c b-d c-d ? lists of nodes"),
    ("f.csv --split +", "from,to\na+b,c\n", "a-c b-c"),
    ("f.csv", "from,to\n\"Paris, TX\",\"Waco, TX\"\n\"Waco, TX\",\"Ada, OK\"\n", "Ada, OK-Waco, TX Paris, TX-Waco, TX"),
    (
        "f.csv",
        "pupil,first choice,second choice\nal,bo,cy\nbo,cy,\ncy,di\ndi,al,\n",
        "al-bo al-cy al-di bo-cy cy-di ? to each of",
    ),
    ("f.csv", "id,age,friend_1,friend_2\n1,30,2,3\n2,41,3,\n3,52,4,\n", "1-2 1-3 2-3 3-4 ? to each of"),
    ("f.csv", "id,node1,node2\n1,2,3\n2,3,4\n3,1,2\n", "1-2 2-3 3-4"),
    ("f.csv", "source,target,via\na,b,c\nb,c,a\nc,d,b\n", "a-b b-c c-d"),
    ("f.csv", "source,target\na,b\nb,c\n,\nNodes,\nid,colour\na,red\nb,blue\n", "a-b b-c ? --skip 5"),
    ("f.csv", "id,colour\na,red\nb,blue\n\nsource,target\na,b\nb,c\n", "a-b b-c ? the one below has the links"),
    ("f.csv", "source,target\na,b\nb,c\n\nname,a\nc,d\n", "a-b a-name b-c c-d"),
    (
        "f.txt",
        "3 0 1 0 2\n0 0 4 1 0\n2 5 0 0 1\n",
        "row 1|column 1 row 1|column 3 row 1|column 5 row 2|column 3 row 2|column 4 row 3|column 1 \
        row 3|column 2 row 3|column 5 ? --format matrix",
    ),
    ("f.csv", "0,0,1,2,3\n1,2,2,3,4\n", "0-1 0-2 1-2 2-3 3-4 ? each column as a link"),
    ("f.csv", "source,a,a,b,c\ntarget,b,c,c,d\n", "a-b a-c b-c c-d"),
    ("f.csv --format edge-list --columns 1,2", "0,4,1,2,3\n1,2,2,3,4\n", "0-4 1-2"),
    ("f.edges", "1 1 2 1 1\n2 2 3 2 1\n3 1 4 1 1\n4 2 1 2 1\n", "1-2 1-4 2-3 3-4 ? columns 1 and 3"),
    ("f.edges", "1 1 2 1\n2 2 3 1\n1 3 4 1\n2 4 5 1\n1 5 6 1\n2 6 1 1\n", "1-2 1-6 2-3 3-4 4-5 5-6 ? columns 2 and 3"),
    ("f.csv", "id,lat,lon\n1,5,7\n2,6,5\n3,7,7\n", "5-6 5-7 ? table of nodes"),
    ("f.csv", "name,colour\nal,red\nbo,red\ncy,blue\n", "al-red blue-cy bo-red ? table of nodes"),
    ("f.tsv", "source\ttarget\tnote\na\tb\t\"faint\nb\tc\tok\nc\td\t5\"\nd\te\t\"open\n", "a-b b-c c-d d-e"),
    ("f.csv", "source,target,note\na,b,\"faint\nb,c,ok\nc,d,5\"\n", "a-b b-c c-d"),
    ("f.csv", "source,target,note\na,b,\"two\nlines\"\nb,c,\n", "a-b b-c"),
    ("f.tsv", "GENEA\tKINDA\tGENEB\na\tx\tb\nb\tx\tc\n", "a-b b-c"),
    ("f.txt", "T\t15\t16\nM\t192.0.2.0\t7\t0\nD\t1\t2\t0\t1\nI\t2\t3_4\t1\t0\n", "1-2 2-3_4"),
    ("f.csv", "SUID,name,interaction\n7,a (x) (binds) b,binds\n8,b (pp) c,pp\n", "a (x)-b b-c"),
];

pub(super) const NAMES: &[Case] = &[
    ("f.csv", "a,b\nTP53,2-Sep\nTP53,MDM2\nMDM2,ATM\n", "2-Sep-TP53 ATM-MDM2 MDM2-TP53 ? into dates"),
    ("f.csv", "a,b\nTP53,44076\nTP53,MDM2\nMDM2,ATM\n", "44076-TP53 ATM-MDM2 MDM2-TP53 ? into dates"),
    ("f.csv", "a,b\nTP53,2.31E+13\nTP53,MDM2\nMDM2,ATM\n", "2.31E+13-TP53 ATM-MDM2 MDM2-TP53 ? into dates"),
    (
        "f.csv",
        "from,to\n02134,10001\n10001,2134\n10001,94110\n",
        "02134-10001 10001-2134 10001-94110 ? dropped the zeros",
    ),
    (
        "f.csv",
        "from,to\na,not found\nb,not found\nc,not found\na,b\n",
        r#"a-b a-not found b-not found c-not found ? --ignore "not found""#,
    ),
    ("f.csv --ignore n.a.", "from,to\na,n.a.\nb,n.a.\nc,n.a.\na,b\n", "a-b c"),
    ("f.csv", "from,to\nthe,unknown\nthe,cat\nthe,dog\n", "cat-the dog-the the-unknown"),
];

pub(super) const SPECS: &[Case] = &[
    ("f.json", r#"{"edges":[{"Source":"db","Target":"db","source":"a","target":"b"}]}"#, "a-b"),
    ("f.json", r#"[{"gene1":"a","gene2":"b"},{"gene1":"b","gene2":"c"}]"#, "a-b b-c"),
    ("f.json --columns p,q", r#"{"links":[{"p":"a","q":"b","source":"db"}]}"#, "a-b"),
    ("f.json --columns p,q", r#"[{"p":"a","q":"b"},{"p":"b"}]"#, "! a link needs"),
    ("f.json", r#"{"links":[{"p":"a","q":"b"}]}"#, "! --columns A,B"),
    ("f.txt", "{\"source\":\"a\",\"target\":\"b\"}\n\n{\"source\":\"b\",\"target\":\"c\"}\n", "a-b b-c"),
    ("f.jsonl", "[\"a\",\"b\"]\n[\"b\",\"c\"]\n", "a-b b-c"),
    ("f.jsonl", "{\"source\":\"a\",\"target\":\"b\"}\n{\"source\":\"b\",\n", "! line 2"),
    (
        "f.cx2",
        r#"[{"CXVersion":"2.0"},{"nodes":[{"id":0,"v":{"n":"a"}},{"id":1,"v":{"n":"b"}}]},{"edges":[{"id":0,"s":0,"t":1}]}]"#,
        "a-b",
    ),
    (
        "f.cx",
        r#"[{"numberVerification":[]},{"edges":[{"@id":9,"s":5,"t":6}]},{"nodes":[{"@id":5,"n":"a"},{"@id":6,"n":"b"}]}]"#,
        "a-b",
    ),
    ("f.json", r#"{"graphs":[{"edges":[{"source":"a","target":"b"}]},{"edges":[]}]}"#, "a-b ? first of 2 graphs"),
    (
        "f.json",
        r#"{"nodes":[{"id":"a","theta":1},{"id":"b"},{"id":"c"}],
        "links":[{"source":"a","target":"b","predicted":false},{"source":"b","target":"c","predicted":true}]}"#,
        "a-b c",
    ),
    ("f.json", r#"[{"source":"a","target":"b","predicted":true}]"#, "a-b"),
    (
        "f.gml",
        "graph [ node [ id 0 theta 1 ] node [ id 1 ] node [ id 2 ] edge [ source 0 target 1 ] edge [ source 1 target 2 predicted 1 ] ]",
        "0-1 2",
    ),
    ("f.gml", "graph\n[\nnode\n[\nid A B C\n]\nnode\n[\nid D\n]\nedge\n[\nsource A B C\ntarget D\n]\n]", "A B C-D"),
    ("f.net", "A \"title\nin two lines\n*Vertices 2\n*Edges\n1 2\n", "1-2"),
    ("f.dot", r#"digraph { "" -> a }"#, "(no name)-a"),
];

/// Files that all hold the same three rows. The compressed ones have them in two streams, and the last two
/// have one merged cell for the name that two rows share.
pub(super) const PACKED: [&[u8]; 7] = [
    include_bytes!("../../../../tests/fixtures/packed/trees.csv.bz2"),
    include_bytes!("../../../../tests/fixtures/packed/trees.csv.xz"),
    include_bytes!("../../../../tests/fixtures/packed/trees.csv.zst"),
    include_bytes!("../../../../tests/fixtures/packed/trees.xls"),
    include_bytes!("../../../../tests/fixtures/packed/trees.ods"),
    include_bytes!("../../../../tests/fixtures/packed/merged.xls"),
    include_bytes!("../../../../tests/fixtures/packed/merged.ods"),
];

#[test]
fn misleading_files_are_read_rightly_or_doubted() {
    check(&[NON_LINKS, SHAPES, NAMES, SPECS].concat());
}

#[test]
fn the_preview_asks_the_same_and_each_answer_settles_its_question() {
    let (folder, mut answers) = (Folder::default(), 0);
    for &(call, content, _) in &[NON_LINKS, SHAPES, NAMES, HEADERS, COLUMNS, LISTS, MATRICES, VALUES].concat() {
        let (name, options) = parse_call(call);
        let path = folder.file(name, content);
        let Ok(first) = open(&path, &options, &Silent) else { continue };
        assert_eq!(preview(&path, &options, &Silent).unwrap().unwrap().questions, first.report.questions, "{content}");
        for question in &first.report.questions {
            for (place, answer) in question.answers.iter().enumerate().filter(|(_, answer)| !answer.words().is_empty())
            {
                let mut options = options.clone();
                answer.apply(&mut options);
                let Ok(second) = open(&path, &options, &Silent) else {
                    assert!(place > 0, "{answer:?} on {content}");
                    continue;
                };
                assert!(!second.report.questions.contains(question), "{answer:?} on {content}");
                let links = |read: &Loaded| (read.report.links, read.report.first_links.clone());
                assert!(place > 0 || links(&second) == links(&first), "{answer:?} on {content}");
                assert!(
                    place == 0 || second.network != first.network || !second.report.warnings.is_empty(),
                    "{answer:?} on {content}"
                );
                answers += 1;
            }
        }
    }
    assert!(answers > 60);
}

#[test]
fn compressed_files_and_other_workbooks_are_read_whole_or_not_at_all() {
    for (number, file) in PACKED.into_iter().enumerate() {
        assert_eq!(outline(&opened("f", file).unwrap().network), "7-oak fir-oak");
        assert!(opened("f", &file[..file.len() * 2 / 3]).is_err(), "{number}");
    }
    let mut cut_record = PACKED[3].to_vec();
    cut_record[1468] = 1;
    assert!(refusal("f", cut_record).contains("a record in it is damaged"));
    let mut flipped = PACKED[2].to_vec();
    flipped[12] ^= 1;
    assert!(refusal("f", flipped).contains("checksum"));
    let long_window = include_bytes!("../../../../tests/fixtures/packed/long-window.csv.zst");
    assert_eq!(outline(&opened("f", long_window).unwrap().network), "a-b a-d b-c c-d");
    let repeats = include_bytes!("../../../../tests/fixtures/packed/repeats.ods");
    assert!(refusal("f", repeats).contains("10 million cells"));
}

#[test]
fn the_links_in_an_archive_are_found_or_named() {
    let read = |call: &str, files: &[(&str, &[u8])]| {
        opened(call, zipped(files)).map(|read| {
            (
                outline(&read.network),
                read.report.questions.iter().map(|asked| asked.answers[1].words().join(" ")).collect::<Vec<_>>(),
            )
        })
    };
    let only = |links: &str| Ok((links.to_owned(), Vec::new()));
    let cluttered = read("f", &[("README.txt", b"Some words on it"), ("__MACOSX/._x", b"x"), ("d/x.sif", b"a pp b c")]);
    assert_eq!(cluttered, only("a-b a-c"));
    assert_eq!(read("f", &[("x.csv.gz", &gzipped(b"a,b\n"))]), only("a-b"));
    assert_eq!(read("f", &[("x.xlsx", &workbook(&[("s", "a,b")]))]), only("a-b"));
    let lookup: (&str, &[u8]) = ("links.csv", b"film,code\n1,73\n2,95\n3,41\n4,18\n");
    assert_eq!(read("f", &[lookup, ("seen.csv", b"from,to\na,b\nb,c\n")]), only("a-b b-c"));
    let two: [(&str, &[u8]); 2] = [("d/other.csv", b"x,y\ny,z\n"), ("d/edges.csv", b"a,b\nb,c\n")];
    assert_eq!(read("f", &two), only("a-b b-c"));
    assert_eq!(
        read("f", &[two[0], ("d/more.csv", two[1].1)]),
        Ok(("x-y y-z".into(), vec!["--member d/more.csv".into()]))
    );
    assert_eq!(read("f --member other.csv", &two), only("x-y y-z"));
    assert!(read("f --member nodes.csv", &two).unwrap_err().to_string().contains("takes \"d/edges.csv\""));
    let huge = zipped(&[("x.net", b"*Vertices 99999999999\n")]);
    assert!(refusal("f", huge).contains("20 million nodes"));
}

#[test]
fn symbols_beside_the_ids_become_labels() {
    let table = "Entrez Gene Interactor A\tEntrez Gene Interactor B\tOfficial Symbol Interactor A\tOfficial Symbol Interactor B\n\
        7157\t4193\tTP53\tMDM2\n472\t7157\tATM\tTP53\n";
    let list = r#"[{"stringId_A":"7157","stringId_B":"4193","preferredName_A":"TP53","preferredName_B":"MDM2"}]"#;
    let igraph = r#"<graphml><key id="n" attr.name="name"/><key id="l" attr.name="label"/><graph>
        <node id="n0"><data key="n">7157</data></node><node id="n1"><data key="n">4193</data><data key="l">MDM2</data></node>
        <edge source="n0" target="n1"/></graph></graphml>"#;
    for content in [table, list, igraph] {
        let read = opened("f", content).unwrap();
        assert_eq!(Lookup::new(&read.network).find("MDM2").map(|node| read.network.name(node)), Some("4193"));
        assert!(!read.report.in_doubt());
    }
}

#[test]
fn a_file_of_hidden_links_keeps_its_non_links_apart_and_a_list_to_score_keeps_all() {
    let (folder, network) = (Folder::default(), Network::from_links([("a", "b"), ("b", "c"), ("c", "d")]));
    for content in ["source,target,label\na,c,1\na,d,0\n", "a c 1\na d 0\n"] {
        let path = folder.file("pairs", content);
        let hidden = read_hidden_links(&path, (&network).into(), &Silent).unwrap();
        assert_eq!((hidden.links, hidden.non_links), (vec![(0, 2)], vec![(0, 3)]));
        assert_eq!(read_pairs(&path, (&network).into(), &Silent).unwrap().links.len(), 2);
    }
}

#[test]
fn attributes_of_one_node_among_many_are_not_spread_over_all() {
    let values: String = (0..100).map(|key| format!(" k{key} v")).collect();
    let content = format!("*Vertices 400000\n400000 z{values}\n*Edges\n1 2\n");
    let read = open(&Folder::default().file("f.net", content), &ReadOptions::default(), &Silent).unwrap();
    assert_eq!(read.network.attributes.len(), 20);
    assert!(read.report.warnings[0].contains("left out 80 attributes"));
}
