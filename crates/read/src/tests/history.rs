//! Times, earlier releases and confirmations.

use hyperlens_graph::{Clock, Reference, Silent, message};

use super::{Case, Folder, check, opened, outline, parse_call};
use crate::preview::preview;
use crate::{ReadOptions, open, time_on};

const UNTOLD: &str = "source,target,t\na,b,3/4/2020\nb,c,5/5/2020\n";
const CALLS: &str = "source,target,date,minutes\na,b,2020-01-02,5\nb,a,2020-03-01,7\nb,c,2020-02-01,1\n";

pub(super) const TIMES: &[Case] = &[
    ("f.csv --time year", "source,target,year\na,b,2003\nb,a,1999\nb,c,2001.0\n", "a-b@1999 b-c@2001"),
    ("f.csv --time year --directed", "source,target,year\na,b,2003\nb,a,1999\n", "a>b@2003 b>a@1999"),
    ("f.txt --time 3", "1 2 -0.5\n2 3 7\n", "1-2@-0.5 2-3@7"),
    ("f.txt --time 3", "1 2 1584230400\n2 3 1584316800\n", "1-2@2020-03-15 2-3@2020-03-16"),
    ("f.txt --time 3", "1 2 1584230400000\n2 3 1584316800000\n", "1-2@2020-03-15 2-3@2020-03-16"),
    ("f.txt --time 3", "1 2 20200315\n2 3 19991231\n", "1-2@2020-03-15 2-3@1999-12-31"),
    ("f.txt --time 3", "1 2 202003\n2 3 199912\n", "1-2@2020-03-01 2-3@1999-12-01"),
    ("f.csv --time t", "source,target,t\na,b,1999\nb,c,4 May 2001\n", "a-b@1999-01-01 b-c@2001-05-04"),
    ("f.csv --time t", "source,target,t\na,b,3/4/2020\nb,c,25/5/2020\n", "a-b@2020-04-03 b-c@2020-05-25"),
    ("f.csv --time t", "source,target,t\na,b,3/4/2020\nb,c,5/25/2020\n", "a-b@2020-03-04 b-c@2020-05-25"),
    ("f.csv --time t", UNTOLD, "! \"3/4/2020\" has the day or the month first; pass --day-first or --month-first"),
    ("f.csv --time t --day-first", UNTOLD, "a-b@2020-04-03 b-c@2020-05-05"),
    ("f.csv --time t --month-first", UNTOLD, "a-b@2020-03-04 b-c@2020-05-05"),
    ("f.csv --time t --month-first", "source,target,t\na,b,25/5/2020\n", "! line 2: \"25/5/2020\" has the day first"),
    ("f.csv --time t", "from,to,t\na,b,25/5/2020\nb,c,5/25/2020\n", "! line 3: \"25/5/2020\" has the day first and"),
    (
        "f.csv --time t",
        "from,to,t\na,b,7\nb,c,2020-01-01\n",
        "! line 3: \"2020-01-01\" is a date and \"7\" is a number",
    ),
    ("f.csv --time t", "source,target,t\na,b,7\nb,c,soon\n", "! line 3: \"soon\" in \"t\" is no time"),
    ("f.csv --time t", "source,target,t\na,b,7\nb,c,NA\nc,d,\nd,c,9\n", "a-b@7 b-c@7 c-d@9 ? 1 link without a time"),
    ("f.csv --time t", "source,target,t\na,b,\n", "! no link has a time"),
    ("f.csv --time when", CALLS, "! --time"),
    ("f.csv --time date --weight minutes", CALLS, "a-b=12@2020-01-02 b-c=1@2020-02-01"),
    ("f.csv --where date<2020-02-01", CALLS, "a-b"),
    ("f.csv --time year", "drug,target,year\nx,p,1999\nx,q,2000\ny,p,2001\n", "x|p@1999 x|q@2000 y|p@2001"),
    ("f.json --time t", r#"{"links":[{"source":"a","target":"b","t":"2020-03-15"}]}"#, "a-b@2020-03-15"),
    ("f.dot --time t", "graph { a -- b [t=4] }", "a-b@4"),
];

#[test]
fn times_as_people_write_them() {
    check(TIMES);
}

#[test]
fn a_time_column_is_offered_and_a_users_time_is_read_on_its_clock() {
    assert!(opened("f.csv", CALLS).unwrap().report.notes().iter().any(|note| note.contains("--time date")));
    let folder = Folder::default();
    let look = |call, content| preview(&folder.file("f.csv", content), &parse_call(call).1, &Silent).unwrap().unwrap();
    assert_eq!(look("f", CALLS).time_columns, ["date", "minutes"]);
    assert!(look("f --time t", UNTOLD).refusal.unwrap().contains("--day-first"));
    assert_eq!(["1970", "1 Jan 1971"].map(|text| time_on(&Clock::Dates, text).unwrap().ceil()), [31_536_000.0; 2]);
    assert_eq!([time_on(&Clock::Releases(Vec::new()), "1"), time_on(&Clock::Years, "May")], [Some(0.0), None]);
}

#[test]
fn releases_date_the_links_and_keep_their_own_weights() {
    let folder = Folder::default();
    let release = |name: &str, rows: &str| folder.file(name, format!("user,film,stars\n{rows}"));
    let (first, second) = (release("1.csv", "1,1,2\n9,9,1\n"), release("2.csv", "1,1,3\n2,1,4\n"));
    let now = release("3.csv", "2,2,1\n2,1,4\n1,1,5\n");
    let with = |earlier| open(&now, &ReadOptions { earlier, ..parse_call("f --weight stars").1 }, &Silent);
    let (found, file) = (with(vec![first.clone(), second.clone()]).unwrap(), Reference::File("1.csv".into()));
    assert_eq!(outline(&found.network), "user:1|film:1=5@0 user:2|film:1=4@1 user:2|film:2=1@2");
    assert_eq!(found.report.warnings, [message!["left out 1 link of ", file, " that the network lacks"]]);
    let (then, _) = found.network.graph().until(0.0);
    assert_eq!(then.arcs().map(|(a, b)| then.weight(a, b)).collect::<Vec<_>>(), [Some(2.0)]);
    assert!(with(vec![second, first]).unwrap().report.warnings[1].contains("oldest first"));
    let unrelated = with(vec![release("other.csv", "7,7,1\n")]);
    assert!(unrelated.unwrap_err().to_string().contains("other.csv: none of its links"));
}

#[test]
fn a_later_release_or_a_plain_list_confirms_only_new_links() {
    let folder = Folder::default();
    let now = folder.file("now.csv", "id,one,two,score\n1,a,b,9\n2,b,c,9\n3,c,d,9\n");
    for content in ["id,one,two,score\n1,a,b,9\n2,c,a,9\n3,a,d,1\n4,a,z,9\n", "a c\nb a\nz a\n"] {
        let confirm = Some(folder.file("new.txt", content));
        let options = ReadOptions { confirm, ..parse_call("f --columns one,two --where score>5").1 };
        let known = open(&now, &options, &Silent).unwrap().confirmations.unwrap();
        assert_eq!(known.links.arcs().collect::<Vec<_>>(), [(0, 2)], "{content}");
    }
}

#[test]
fn the_test_sample_and_its_withheld_routes_make_up_the_flights() {
    let [test, whole] = ["sample:us-flights-withheld", "sample:us-flights"]
        .map(|path| open(path.as_ref(), &ReadOptions::default(), &Silent).unwrap());
    let (withheld, routes) = (&test.confirmations.as_ref().unwrap().links, whole.network.graph());
    let in_whole = |node| whole.network.find(test.network.name(node)).unwrap();
    let shown = test.network.graph();
    assert!(withheld.links().chain(shown.links()).all(|(a, b)| routes.has_link(in_whole(a), in_whole(b))));
    assert!(routes.link_count() - withheld.link_count() - shown.link_count() < 10);
    assert!((0.08..0.12).contains(&(withheld.link_count() as f64 / routes.link_count() as f64)));
    assert!(test.report.warnings.is_empty() && whole.confirmations.is_none());
}
