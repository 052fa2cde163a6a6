//! Edge lists, tables and matrices.

use super::{Case, check};

pub(super) const DIALECTS: &[Case] = &[
    ("t", "a b\nb\tc\n  c   d  \n", "a-b b-c c-d"),
    ("t", "1 2\t0.5\n2 3\t1\n", "1-2 2-3"),
    ("t", "a|b\nb|c\n", "a-b b-c"),
    ("t", "1::2::5\n2::3::4\n", "1-2 2-3"),
    ("t", "| from | to |\n|---|---|\n| a | b |\n| b | c |\n", "a-b b-c"),
    ("t.csv", "sep=;\na,x;b\nb;c,y\n", "a,x-b b-c,y"),
    ("t.csv", "New York,San Jose\nSan Jose,Boston\n", "Boston-San Jose New York-San Jose"),
    ("t.csv", "Li, J;Wu, K\nWu, K;Ng, A\n", "Li, J-Wu, K Ng, A-Wu, K"),
    ("t.csv", "a;b;0,5\nb;c;1,5\n", "a-b b-c"),
    ("t.csv", "a,b,x;y\nb,c,x;z\n", "a-b b-c"),
    ("t", "a b 0,5\nb c 1,5\n", "a-b b-c"),
    ("t", "Li, J\tWu, K\nWu, K\tNg, A\n", "Li, J-Wu, K Ng, A-Wu, K"),
    ("t", "\"Li, J\" \"Wu, K\"\n\"Wu, K\" Ng\n", "Li, J-Wu, K Ng-Wu, K"),
    ("t.csv", "'a x','b'\n'b','c'\n", "a x-b b-c"),
    ("t.csv", "a, \"b, \"\"B\"\"\" \na,\"c\nd\"\n", "a-b, \"B\" a-c\nd"),
    ("t", "\"a \\\"A\\\"\" \"b\"\n\"b\" \"c\"\n", "a \"A\"-b b-c"),
    ("t.tsv", "\"Al\" Li\tb\nb\t5\" disk\n", "\"Al\" Li-b 5\" disk-b"),
    ("t.csv", "a,b\nb,\"c\nc,d\n", "! line 2: a quote is opened"),
    ("t.csv", "source,target\na,b\nLi, J,b\nb,c\n", "! line 3: this row has 3 cells"),
    ("t", "Oslo Rome\nNew York Oslo\nRome Bern\nRome Riga\n", "! line 2: this row has 3 cells"),
    ("t", "1 2\n3\n2 3\n", "! line 2: a link needs both"),
    ("t", "1 2\n2 3\n4", "! line 3: a link needs both"),
    ("t", "a\nb\nc\n", "! --separator"),
    ("t --separator !", "a!b\nb!c\n", "a-b b-c"),
    ("t", "(1, 2)\n(2, 3)\n", "! brackets"),
    ("t", "0 1 {'weight': 2, 'kind': 'x'}\n1 2 {'weight': 3, 'kind': 'y'}\n", "0-1 1-2"),
    ("t", "a,b,{'weight': 2, 'kind': 'x'}\nb,c,{}\n", "a-b b-c"),
    ("t", "(0, 0) (0, 1) {}\n(0, 1) (1, 1) {}\n", "(0, 0)-(0, 1) (0, 1)-(1, 1)"),
    ("t", "1.000000000000000000e+00 2.000000000000000000e+00\n2.0e+00 1.0e+01\n", "1-2 10-2"),
    ("t.csv", "from,to\n1,2.0\n2,\n3,1.0\n2,NA\n", "1-2 1-3 ? missing on 2 rows, first on line 3"),
    ("t.csv", "from,to\nZA,NA\nNA,BW\n", "BW-NA NA-ZA ? \"NA\" was read as a node"),
    ("t", "0704.0001 0704.0010 3\n0704.0010 0704.001 1\n", "0704.0001-0704.0010 0704.001-0704.0010"),
    ("t.csv", "from,to\nCafe\u{301},b\nCaf\u{e9},c\n", "Cafe\u{301}-b Cafe\u{301}-c"),
    ("t.csv", "from,to\nfir,oak\nOak.,elm\n", "Oak.-elm fir-oak ? \"oak\" and \"Oak.\""),
    ("t.csv", "from,to\n'=a,'tis\n", "'tis-=a"),
];

pub(super) const COMMENTS: &[Case] = &[
    ("t", "# one\n% two\n// three\na b # four\n#b d\nb c\n", "a-b b-c"),
    ("t.csv", "a,b # why\nb,Apt #3\n", "Apt #3-b a-b"),
    ("t", "#Nodes Links\n1 2\n#2 9\n2 3\n", "1-2 2-3"),
    ("t.csv", "source,target\n#rust,#go\n#go,ann\nann,bob\n", "#go-#rust #go-ann ann-bob"),
    ("t", "#rust #go\n#go #zig\n", "#go-#rust #go-#zig"),
    ("t.csv", "source,target\nann,bob\n#rust,ann\n", "#rust-ann ann-bob ? --comments"),
    ("t.csv --comments", "source,target\nann,bob\n#rust,ann\n", "ann-bob"),
    ("t", "ann bob\nbob cy\n#rust ann\n", "ann-bob bob-cy ? --no-comments"),
    ("t --no-comments", "ann bob\nbob cy\n#rust ann\n", "#rust-ann ann-bob bob-cy"),
    ("t", "% bip unweighted\n% 2 2 1\n1 1\n2 1\n", "left 1|right 1 left 2|right 1"),
    ("t", "# nothing\n", "! holds no links"),
];

pub(super) const HEADERS: &[Case] = &[
    ("t.csv", "source,target\n", "! holds no links"),
    ("t.csv", "source,target\nsource,a\na,target\n", "a-source a-target"),
    ("t", "go from\nfrom to\nto go\n", "from-go from-to go-to"),
    ("t.csv", "source,target\na,b\nsource,target\nb,c\n", "a-b b-c"),
    ("t.csv", "Report,\nMade,2024-01-01\n\nFrom,To\na,b\n", "a-b"),
    ("t", "My forest survey\nsource target\na b\nb c\n", "a-b b-c"),
    ("t", "My forest survey\n1 2\n2 3\n3 4\n", "1-2 2-3 3-4"),
    ("t.csv", "gene1,gene2\nTP53,MDM2\nMDM2,ATM\n", "ATM-MDM2 MDM2-TP53"),
    ("t.csv", "Protein A,Protein B\nfir,oak\n", "fir-oak"),
    ("t", "node1 node2\nnode2 node3\n", "node1-node2 node2-node3"),
    ("t", "P1 P2\nP3 P4\nP4 P5\n", "P1-P2 P3-P4 P4-P5 ? --header"),
    ("t", "x y\na b\nb c\n", "a-b b-c x-y ? --header"),
    ("t", "u v\n1 2\n2 3\n", "1-2 2-3"),
    ("t.csv", "hero,ally,scenes\nann,bob,3\nbob,cy,4\n", "ann-bob bob-cy"),
    ("t.csv", "Hero,Ally\nann,bob\nbob,cy\n", "ann-bob bob-cy ? --no-header"),
    ("t.csv", "hero,ally\nann,bob\nbob,cy\n", "ann-bob bob-cy ? --no-header"),
    ("t.csv", "al,di\nann,bob\nbob,cy\ned,flo\n", "al-di ann-bob bob-cy ed-flo ? --header"),
    ("t", "# Nodes: 4 Edges: 5\n1 2\n2 3\n", "1-2 2-3 ? cut short"),
    ("t", "source target\nNew York Oslo\nNew York Rome\n", "! line 2: this row has 3 cells"),
    ("t.csv --header", "hero,ally\nann,bob\nbob,cy\n", "ann-bob bob-cy"),
    ("t.csv --no-header", "from,to\na,b\n", "a-b from-to"),
    ("t.csv --skip 2", "x,y\ny,z\na,b\nb,c\n", "a-b b-c"),
    ("t.csv", "0,1\nann,bob\nbob,cy\n", "ann-bob bob-cy"),
    ("t.csv", "from,to,length\n,,km\na,b,3\nb,c,4\nc,d,5\nTotal,,12\n", "a-b b-c c-d ? line 2"),
    ("t.csv", "from,to\na,b\n\nSource: a survey\n", "a-b ? footer"),
    ("t", "#id\tnode1\tnode2\n7\ta\tb\n9\tb\tc\n", "a-b b-c"),
    ("t", "3 4\n7 8\n8 7\n8 9\n9 8\n", "7-8 8-9 ? --no-header"),
    ("t", "3 12\n7 8\n8 7\n8 9\n9 8\n7 9\n9 7\n7 8\n8 7\n8 9\n9 8\n7 9\n9 7\n", "7-8 7-9 8-9"),
    ("t.csv", "source,target\nx,y\n0,1\n1,2\n2,0\n", "0-1 0-2 1-2 x-y"),
    ("t.csv", "source,target\n0,5\n0,\"NA\"\n", "0-5 0-NA ? was read as a node"),
    ("t", "4 3\n1 2\n2 3\n3 4\n", "1-2 2-3 3-4 ? --no-header"),
    ("t", "3 2\n2 1\n1 0\n", "0-1 1-2 2-3 ? --skip 1"),
    ("t", "3 3 2\n1 2\n2 3\n", "1-2 2-3"),
];

pub(super) const COLUMNS: &[Case] = &[
    ("t.csv", ",source,target,weight\n0,5,6,1\n1,6,7,2\n", "5-6 6-7"),
    ("t.csv", ",0,1\n0,5,6\n1,6,7\n2,7,8\n", "5-6 6-7 7-8"),
    ("t.csv", "\"\",\"V1\",\"V2\"\n\"1\",5,6\n\"2\",6,7\n", "5-6 6-7"),
    ("t", "\"from\" \"to\"\n\"1\" 5 6\n\"2\" 6 7\n", "5-6 6-7"),
    ("t", "from to\n1 ann bob\n2 bob cy\n", "ann-bob bob-cy"),
    ("t", "source target\n1 2 0.5\n2 3 0.5\n3 1 0.5\n", "1-2 1-3 2-3"),
    ("t.csv", "weight,time,hero,ally\n3,10,ann,bob\n4,11,bob,cy\n", "ann-bob bob-cy"),
    ("t.csv", "from_date,to_date,src,dst\n2020-01-01,2020-01-02,a,b\n", "a-b"),
    ("t.csv", "gene1,gene2,source\nfir,oak,x\noak,elm,y\n", "elm-oak fir-oak"),
    ("t.csv", "0,ann,bob\n1,bob,cy\n", "ann-bob bob-cy"),
    ("t.csv", "2024-01-01,0.5,ann,bob\n2024-01-02,1.5,bob,cy\n", "ann-bob bob-cy"),
    ("t", "a -> b\nb -> c\n", "a-b b-c"),
    ("t", "ann\tlikes\tbob\nbob\thates\tcy\ncy\tlikes\tann\n", "ann-bob ann-cy bob-cy ? columns 1 and 3"),
    ("t", "ann bob friend\nbob cy foe\n", "ann-bob bob-cy"),
    ("t", "1 2 1 1200000000\n2 3 1 1200000007\n", "1-2 2-3"),
    ("t", "0 5 6\n1 6 7\n2 7 5\n3 5 8\n4 8 9\n5 9 5\n6 6 9\n7 7 9\n", "! --columns 2,3 if it is an index"),
    ("t.csv", "X,AA,1,BB,2\nY,BB,2,CC,3\nY,CC,3,AA,1\n", "! --columns 2,4 or --columns 3,5"),
    ("t.csv --columns 2,4", "X,AA,1,BB,2\nY,BB,2,CC,3\n", "AA-BB BB-CC"),
    ("t.csv --columns Ally,foe", "hero,ally,foe\na,b,c\n", "b-c"),
    ("t.csv --columns p,q", "source,target\na,b\n", "! one of \"source\", \"target\""),
    ("t.csv --columns 1,9", "a,b\nb,c\n", "! numbers from 1 to 2"),
    ("t", "0 5 6 1\n1 5 7 1\n2 5 8 1\n3 5 9 1\n4 5 10 1\n5 5 11 1\n6 5 12 1\n7 5 13 1\n", "! an index"),
    ("t", "1300000000 1 2\n1300000020 2 3\n", "! --columns 2,3 if it is a time"),
    ("t", "0 1 2\n0 2 3\n0 3 1\n", "0-1 0-2 0-3"),
    ("t.csv", "ann,hub,x\ncy,hub,y\n", "ann-x cy-y ? --columns"),
    ("t", "1: 2\n2: 3\n", "! --format adjacency-list"),
    ("t.adjlist", "(0, 0) 1\n(0, 1) {'w': 1}\n", "! multi-line"),
    ("t.csv", "Source,Weight\na,1\nb,2\n", "! --columns"),
    ("t.csv", "Id,Label\n1,fir\n2,oak\n", "! --nodes"),
    ("t.csv", "node,r,theta\na,1.5,0.5\n", "! --coords"),
    ("t", "1 2 3 4\n2 3\n3 4 5\n", "! --format adjacency-list"),
    ("t.adjlist", "a b c\nb c\nd\n", "a-b a-c b-c d"),
    ("t", "#x.py\n# GMT Mon Jan  1 00:00:00 2024\n# \na b c\nb\nc\n", "a-b a-c"),
];

pub(super) const MATRICES: &[Case] = &[
    ("t.csv", ",a,b,c\na,0,1,0\nb,1,0,0.5\nc,0,0.5,0\n", "a-b b-c"),
    ("t.csv", "name;a;b;c\nc;;1;\na;;;\nb;1;;\n", "a-b b-c"),
    ("t.csv", ",0,1,2\n0,0,1,0\n1,1,0,0\n2,0,0,0\n", "0-1 2"),
    ("t", "\"a\" \"b\" \"c\"\n\"a\" 0 1 0\n\"b\" 1 0 1\n\"c\" 0 1 0\n", "a-b b-c"),
    ("t.csv", "a,b,c\n0,1,0\n1,0,1\n0,1,0\n", "a-b b-c"),
    ("t.csv", "a,0,1,0\nb,1,0,1\nc,0,1,0\n", "a-b b-c"),
    ("t.csv", "0,1,2\n0,1,0\n1,0,1\n0,1,0\n", "0-1 1-2"),
    ("t", "0 1 0\n1 0 1\n0 1 0\n", "1-2 2-3"),
    ("t", "0.0e+00 2.5e+00 0.0e+00\n2.5e+00 0.0e+00 0.0e+00\n0.0e+00 0.0e+00 0.0e+00\n", "1-2 3"),
    ("t", "0 1 5\n1 2 3\n2 0 1\n", "0-1 0-2 1-2"),
    ("t", "1 2 3\n2 3 1\n3 1 2\n", "1-2 1-3 2-3 ? --columns"),
    ("t.csv", ",a,b,c\na,0,1,0\nb,1,0,1\nc,0,1,0\nTotal,1,2,1\n", "! other rows or columns"),
    ("t.csv", "d,c,b,a,\n0,0,1,0,a\n1,1,0,1,b\n1,0,1,0,c\n0,1,1,0,d\n", "! other rows or columns"),
    ("t.csv", ",x,y,z\na,1,0,0\nb,0,1,1\n", "! --format matrix"),
    ("t.csv --format matrix", ",x,y,z\na,1,0,0\nb,0,1,1\n", "a|x b|y b|z"),
    ("t.csv", ",a,b,c\na,0,1,0\nb,1,0,oops\nc,0,1,0\n", "! line 3: \"oops\" is not a number"),
];

#[test]
fn separators_quotes_and_spellings() {
    check(DIALECTS);
}

#[test]
fn comments_and_names_that_look_like_them() {
    check(COMMENTS);
}

#[test]
fn headers_titles_and_count_lines() {
    check(HEADERS);
}

#[test]
fn the_ends_are_found_in_any_columns() {
    check(COLUMNS);
}

#[test]
fn matrices_are_told_from_lists() {
    check(MATRICES);
}
