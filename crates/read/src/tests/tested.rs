//! Files with the results of tests.

use hyperlens_graph::{Result, Silent};

use super::opened;
use crate::companions::tested::Tests;
use crate::{NetworkContext, read_tests};

fn tests_in(content: &str) -> Result<Tests> {
    let (loaded, folder) = (opened("links", "from,to\na,b\nb,c\nc,d\nd,e\n").unwrap(), super::Folder::default());
    let in_memory = &Vec::new();
    let context = NetworkContext { network: &loaded.network, columns: &loaded.report.columns, in_memory };
    read_tests(&folder.file("results", content), context, &Silent)
}

/// Each pair with +, - or ? after it.
fn results_in(content: &str) -> String {
    let sign = |is_found: Option<bool>| is_found.map_or("?", |is_found| if is_found { "+" } else { "-" });
    Vec::from_iter(tests_in(content).unwrap().rows.iter().map(|row| row.names.concat() + sign(row.is_found))).join(" ")
}

#[test]
fn results_are_read_as_people_write_them() {
    for content in [
        "source,target,result\na,c,found\nb,d,not found\nc,e,\n",
        "Outcome;From;To\nPositive;a;c\nNEGATIVE;b;d\npending;c;e\n",
        "x\ty\tfound\na\tc\t1\nb\td\t0\nc\te\tNA\n",
        "a,c,found\nb,d,absent\nc,e,inconclusive\n",
        "plate,one,other,result\n1,a,c,+\n2,b,d,-\n3,c,e,\n",
        "source,target,result,outcome\na,c,,yes\nb,d,,no\nc,e,,\n",
    ] {
        assert_eq!(results_in(content), "ac+ bd- ce?", "{content}");
    }
    assert_eq!(results_in("source,target,result\na,c,yes\nb,d,-\n"), "ac+ bd?");
}

#[test]
fn the_later_of_two_tests_counts_and_a_stranger_is_kept_with_a_warning() {
    assert_eq!(results_in("source,target,result,date\na,c,yes,2025-02-01\nc,a,no,2024-02-01\n"), "ac+");
    let tests = tests_in("source,target,result,note\na,c,no,twice\na,z,yes,\n").unwrap();
    assert_eq!((&*tests.rows[0].note, tests.rows[1].pair), ("twice", None));
    assert!(tests.warnings[0].to_string().contains("lacks a node such as \"z\""));
}

#[test]
fn a_doubtful_file_of_results_is_refused_with_its_cause() {
    for (content, cause) in [
        ("source,target,result\na,c,yes\nb,d,maybe so\n", "line 3: \"maybe so\" is no result"),
        ("source,target,result\na,c,yes\nc,a,no\n", "the opposite result on line 2"),
        ("source,target\na,c\n", "no column holds the results"),
        ("source,target,result\na,a,yes\n", "cannot be linked"),
        ("source,target,result\nx,y,yes\n", "check that the two files go together"),
    ] {
        let error = tests_in(content).unwrap_err().to_string();
        assert!(error.contains(cause), "{error}");
    }
}
