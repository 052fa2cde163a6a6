//! Tables that only the profiles of their columns tell apart. Most have a twin that looks alike and must read otherwise.

use hyperlens_graph::Silent;

use super::{Case, Folder, attribute, check, opened, parse_call};
use crate::{NetworkContext, ReadOptions, Role, open, read_pairs};

pub(super) const LISTS: &[Case] = &[
    ("f", "01\t_is\t02\n02\t_has\t03\n03\t_is\t01\n04\t_is\t02\n", "01-02 01-03 02-03 02-04"),
    ("f.csv", "person,predicate,company\nal,owns,X\nbo,runs,X\nal,runs,Y\n", "al|X al|Y bo|X"),
    ("f.nt", "<a> <in> <x> .\n<b> <in> <y> .\n<a> <in> <y> .\n<c> <in> <x> .\n", "<a>-<x> <a>-<y> <b>-<y> <c>-<x>"),
    ("f.csv", "source,drug,target\ndb,a,X\ndb,b,X\ndb,a,Y\ndb,c,Z\n", "a|X a|Y b|X c|Z"),
    ("f.csv", "source,target,topic\na,X,t\na,Y,u\na,Z,v\na,W,t\n", "W-a X-a Y-a Z-a"),
    ("f.csv", "person,club,from,to\nal,X,2001,2004\nbo,X,2002,2002\nal,Y,2005,2009\n", "al|X al|Y bo|X"),
    ("f.csv", "from,to,cable\n2003,2002,x\n1999,2002,y\n", "1999-2002 2002-2003"),
    ("f.csv", "Src Port,Dst Port,Src IP,Dst IP\n4711,22,h1,h2\n4712,80,h2,h3\n", "h1-h2 h2-h3"),
    ("f.csv", "Source Port,Destination Port,Vessel\nOslo,Riga,x\nRiga,Kiel,y\n", "Kiel-Riga Oslo-Riga"),
    ("f.csv", "sourceId,sourceName,targetId,targetName\n,a,,b\n,b,,c\n", "a-b b-c"),
    ("f.csv", "sourceId,sourceName,targetId,targetName\nT1,a,T2,b\nT2,b,,c\nT1,a,T4,d\n", "a-b a-d b-c"),
    ("f.csv", "gene,alias,drug\nG1,g1,x\nG2,g2,x\nG1,g1,y\nG3,g3,y\n", "G1|x G1|y G2|x G3|y"),
    ("f.csv", "broker,buyer,seller\na,b,c\na,c,d\nb,d,a\nb,a,c\nc,b,d\n", "a-b a-c b-c b-d ? --columns 2,3"),
    ("f.csv", "site,species\n1,1\n1,2\n2,1\n", "site:1|species:1 site:1|species:2 site:2|species:1"),
    ("f.csv", "shop,brand\n1,2\n1,3\n2,1\n2,4\n", "1-2 1-3 2-4 ? --two-mode"),
    ("f.csv", "page_id,target_id\n1,2\n2,3\n", "1-2 2-3"),
    ("f", "user_id:token\titem_id:token\n1\t1\n", "user_id token:1|item_id token:1"),
    ("f --format adjacency-list --two-mode", "1 1 2\n2 1\n", "left:1|right:1 left:1|right:2 left:2|right:1"),
    ("f.csv", "u,v,value\na,a,NA\na,b,2\na,c,NA\nb,a,2\nb,b,NA\nb,c,1\n", "a-b b-c ? left out 3 rows"),
    (
        "f.csv",
        "level_0,level_1,0\na,x,True\na,y,False\na,z,True\nb,x,False\nb,y,True\nb,z,True\n",
        "a-x a-z b-y b-z ? left out 2 rows",
    ),
    (
        "f.csv",
        ",level_0,level_1,0\n0,a,x,1\n1,a,y,0\n2,a,z,1\n3,b,x,0\n4,b,y,1\n5,b,z,1\n",
        "a-x a-z b-y b-z ? left out 2 rows",
    ),
    ("f.csv", "gene1,gene2,2019\nATM,ATR,3\nATR,BAX,2\n", "ATM-ATR ATR-BAX"),
    ("f.csv", "Lender,Borrower,2019\nUS,UK,3\nUK,FR,2\n", "FR-UK UK-US ? --no-header"),
    ("f --columns 1,2", "1 2 MP0 MP1\n2 3 MP1 MP0\n3 1 MP0 MP0\n", "1-2 1-3 2-3"),
    ("f.csv", "user_id,item_id,features\n0,0,0.5,0.1,0.2\n", "user_id:0|item_id:0"),
    ("f.csv", "played,home,away\n2020-01-02,Oslo,Riga\n2020-01-03,Riga,Kiel\n", "Kiel-Riga Oslo-Riga"),
    (
        "f.csv",
        "Land,Other,2019,2020\nPeru,Chile,3,40\nPeru,Cuba,2,70\nChile,Cuba,5,9\n",
        "Chile-Cuba Chile-Peru Cuba-Peru ? --no-header",
    ),
    ("f.csv", "P1,P2,0\nP3,P4,3\nP4,P5,2\n", "P1-P2 P3-P4 P4-P5"),
    ("f.csv", "Who,Firm,Since\nal,X,2010\n,Y,2012\n,Z,2012\nbo,X,2013\n,Y,2010\n", "X-al X-bo Y Z ? an end is missing"),
    ("f.csv", "Firm,Who,Since\nX,al,2010\nY,,2012\nZ,,2012\nX,bo,2013\nY,,2010\n", "X-al X-bo Y Z ? an end is missing"),
    ("f.csv", "year,exporter,importer,value\n", "! no links"),
    ("f.csv", "from,to,stops\na,b,0\nb,a,0\na,c,1\nc,d,0\nd,b,2\nb,c,0\n", "a-b a-c b-c b-d c-d"),
    (
        "f.csv",
        "src,dst,label,attack\na,b,0,no harm\nb,c,0,no harm\nc,d,0,no harm\nd,a,1,flood\n",
        "a-b a-d b-c c-d ? --where",
    ),
    ("f.tsv", "from\tto\nk;p;a\tk;p\nk;p;b\tk;q;c;d\nk;q;c;d\tk;p;a\n", "k;p-k;p;a k;p;a-k;q;c;d k;p;b-k;q;c;d"),
    ("f", "1 2\n2 3\n4 -1\n", "-1-4 1-2 2-3 ? --ignore=-1"),
    ("f.csv", "from,to\na,no:match\nb,no:match\na,b\n", "a-b a-no:match b-no:match ? --ignore \"no:match\""),
    ("f.csv", "from,to\nG1,unmapped\nG2,unmapped\nG1,G2\n", "G1-G2 G1-unmapped G2-unmapped ? --ignore unmapped"),
    ("f.csv", "from,to\nG1,UNK\nG2,UNK\nG1,G2\n", "G1-G2 G1-UNK G2-UNK"),
    ("f.csv", "from,to\nlost,missing\ngone,missing\ngone,lost\n", "gone-lost gone-missing lost-missing"),
    (
        "f.csv",
        "from,to\nTP53,02.09.2020\nTP53,Mrz 01\nMDM2,TP53\nATM,MDM2\n",
        "02.09.2020-TP53 ATM-MDM2 MDM2-TP53 Mrz 01-TP53 ? 2 names into dates",
    ),
    ("f.csv", ",0,1,2,3,4\n0,0,0,1,2,3\n1,1,2,2,3,4\n", "0-1 0-2 1-2 2-3 3-4"),
    ("f.csv", "\"\",\"V1\",\"V2\",\"V3\",\"V4\"\n\"from\",a,a,b,c\n\"to\",b,c,c,d\n", "a-b a-c b-c c-d"),
    ("f.csv", "Id,Label,X,Y,Size\n1,a,5,6,2\n2,b,6,7,3\n3,c,7,5,9\n", "5-6 5-7 6-7 ? a table of nodes"),
    ("f.sif", "source\tinteraction\ttarget\na\tpp\tb\n", "a-b"),
    ("f.sif", "P1 binds P2\nP2 binds P3\n", "P1-P2 P2-P3"),
];

pub(super) const MATRICES: &[Case] = &[
    ("f.csv", "\"\",x,y,z\na,162,28,0\nb,169,53,3\n", "a|x a|y b|x b|y b|z"),
    ("f.csv", ",x,y,z\na,1,0,0\nb,0,1,1\nSource: notes,,,\n", "a|x b|y b|z ? no entries, first on line 4"),
    ("f.csv", ",x,y,z\na,1,,\nb,,1,1\n\nSource: notes\n", "a|x b|y b|z ? no entries, first on line 5"),
    ("f.csv", ",x,y,z\na,1,,\nb,,1,1\nc,,,\n", "a|x b|y b|z c"),
    ("f.csv", ",a,b,c\n,0,1,0\n,1,0,1\n,0,1,0\n", "a-b b-c"),
    ("f.csv", ",V1,V2,V3\n1,0,1,0\n2,1,0,1\n3,0,1,0\n", "V1-V2 V2-V3"),
    ("f.csv", ",x,y,z\n1,1,1,0\n2,0,0,1\n3,0,0,1\n", "1|x 1|y 2|z 3|z"),
    ("f.csv", ",b,c,d\na,1,0,0\nb,0,1,0\nc,0,0,1\n", "a-b b-c c-d"),
    ("f.csv", "species,group,a,b,c\na,low,0,1,0\nb,top,0,0,1\nc,top,0,0,0\n", "a-b b-c"),
    ("f.csv", ",A.b,X2.c,d\nA b,0,1,0\n2 c,1,0,1\nd,0,1,0\n", "2 c-A b 2 c-d"),
    ("f.csv", ",a,b,c,All\na,0,2,0,2\nb,2,0,1,3\nc,0,1,0,1\nAll,2,3,1,6\n", "a-b b-c ? left out \"All\""),
    ("f.csv", ",a,b,Total\na,0,1,0\nb,1,0,1\nTotal,0,1,0\n", "Total-b a-b"),
    ("f.csv", ",x,y,z,Σ\na,1,2,0,3\nb,0,1,1,2\nc,4,0,1,5\n", "a|x a|y b|y b|z c|x c|z ? left out \"Σ\""),
    ("f.csv", ",Num. of hosts,x,y\na,90,1,0\nb,40,3,1\n", "a|x b|x b|y ? left out \"Num. of hosts\""),
    ("f.csv --all-rows", ",Num. of hosts,x,y\na,90,0,0\nb,0,3,1\n", "a|Num. of hosts b|x b|y"),
    ("f.csv --ignore y", ",x,y,z\na,1,0,0\nb,0,1,1\n", "a|x b|z"),
    ("f.csv", "site \\ species,1,2,3\n1,,4,\n2,1,,\n", "site:1|species:2 site:2|species:1 species:3"),
    ("f.csv", ",1,2,3\n1,0,4,0\n2,1,0,0\n", "row:1|column:2 row:2|column:1 column:3 ? --one-mode"),
    ("f", "4\na\nb 3\nc 0 0\nd 0 1 2\n", "a-b b-d c-d"),
    ("f.csv", "u,v,calls,texts,days\n1,2,3,4,5\n2,3,1,1,2\n3,4,2,5,1\n4,1,5,2,3\n", "1-2 1-4 2-3 3-4"),
];

pub(super) const VALUES: &[Case] = &[
    ("f.csv --weight n", "from,to,n\na,b,\"11,792\"\nb,c,70\n", "a-b=11792 b-c=70 ? --decimal-comma"),
    ("f.csv --weight n", "from,to,n\na,b,\"1,200\"\nb,c,\"1,200,000\"\n", "a-b=1200 b-c=1200000"),
    ("f.csv --weight n", "from;to;n\na;b;1,200\nb;c;0,25\n", "a-b=1.2 b-c=0.25"),
    ("f.csv --where n>=1,000 --no-decimal-comma", "from,to,n\na,b,\"1,200\"\nb,c,70\n", "a-b"),
    ("f.csv --where t<=2020-03-31", "from,to,t\na,b,2020-03-31 23:59\nb,c,2020-04-01\n", "a-b"),
    ("f.csv --where t>2020-03", "from,to,t\na,b,2020-03-31 23:59\nb,c,2020-04-01\n", "b-c"),
    ("f.csv --where t=2020", "from,to,t\na,b,2020-12-31\nb,c,2021-01-01\n", "a-b"),
    ("f.csv --where t>=2015-01-01", "from,to,t\na,b,1420070399\nb,c,1420070400\n", "b-c"),
    ("f.csv --where t>=2021-02-01 --day-first", "from,to,t\na,b,02/01/2021\nb,c,01/02/2021\n", "b-c"),
    ("f.csv --where t>=2021-02-01", "from,to,t\na,b,02/01/2021\nb,c,13/02/2021\n", "b-c"),
    ("f.csv --where t>=2021-02-01", "from,to,t\na,b,02/01/2021\n", "! --day-first or --month-first"),
    ("f.csv --time t", "from,to,t\na,b,19-12-30\nb,c,20-01-15\n", "a-b@2019-12-30 b-c@2020-01-15 ? --day-first"),
    ("f.csv --time t", "from,to,t\na,b,30/12/19\nb,c,15/01/20\n", "a-b@2019-12-30 b-c@2020-01-15"),
    ("f.csv --time t", "from,to,t\na,b,99/12/30\nb,c,01/02/03\n", "a-b@1999-12-30 b-c@2001-02-03"),
    (
        "f.gexf --time start",
        r#"<gexf><graph><edges><edge source="a" target="b" start="1999"/><edge source="b" target="c">
        <spells><spell start="2001" end="2002"/><spell start="2005"/></spells></edge></edges></graph></gexf>"#,
        "a-b@1999 b-c@2001",
    ),
];

#[test]
fn tables_that_look_alike_are_told_apart() {
    check(&[LISTS, MATRICES, VALUES].concat());
}

#[test]
fn amounts_do_not_pass_for_ends_beside_the_few_countries_that_trade() {
    let row =
        |at: usize| format!("C{},C{},{},{}\n", at % 12, (at % 12 + 1 + at / 12) % 12, at * 7 % 101, at * 13 % 103);
    let report = opened("f.csv", (0..120).map(row).collect::<String>()).unwrap().report;
    assert_eq!((report.nodes, report.links), (12, 66));
}

#[test]
fn each_column_has_its_role_and_says_what_it_holds() {
    let table = "when,gene1,gene2,symbol1,symbol2,score,label\n2020-01-02,1,2,A,B,0.5,1\n2020-01-03,2,3,B,C,1.5,0\n";
    let report = opened("f.csv --weight score", table).unwrap().report;
    let roles: Vec<(Role, &str)> = report.columns.iter().map(|column| (column.role, column.holds)).collect();
    let numbers = "whole numbers";
    let ends = [(Role::Unused, "dates"), (Role::FirstEnd, numbers), (Role::SecondEnd, numbers)];
    let others = [
        (Role::Label, "names"),
        (Role::Label, "names"),
        (Role::Weight, "measures"),
        (Role::MarksNonLinks, "yes or no"),
    ];
    assert_eq!(roles, [&ends[..], &others].concat());
}

#[test]
fn a_node_table_is_keyed_by_its_ids_and_not_by_its_row_numbers() {
    let folder = Folder::default();
    let with = |table: &str| {
        let options = ReadOptions { nodes: Some(folder.file("n.csv", table)), ..ReadOptions::default() };
        open(&folder.file("f.csv", "1,2\n2,3\n3,1\n"), &options, &Silent).unwrap()
    };
    for (table, age) in
        [(",person_id,age\n1,3,70\n2,1,50\n3,2,60\n", "50"), (",age\n1,70\n2,50\n3,60\nTotal,180\n", "70")]
    {
        let read = with(table);
        assert_eq!(
            (attribute(&read.network, "1", "age"), read.report.nodes, read.report.cautions().count()),
            (age, 3, 0)
        );
    }
}

#[test]
fn pairs_with_the_networks_header_take_its_columns() {
    let folder = Folder::default();
    for (call, header) in [("f --columns buyer,seller", "broker,buyer,seller\n"), ("f --columns 2,3", "")] {
        let read =
            open(&folder.file("f", format!("{header}c,a,b\na,b,c\nb,c,d\n")), &parse_call(call).1, &Silent).unwrap();
        let context = NetworkContext { columns: &read.report.columns, ..(&*read.network).into() };
        let pairs = read_pairs(&folder.file("p", format!("{header}b,a,d\n")), context, &Silent).unwrap();
        assert_eq!((pairs.links, pairs.warnings), (vec![(0, 3)], Vec::new()), "{call}");
    }
}
