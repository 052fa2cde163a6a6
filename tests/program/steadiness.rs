//! Results that hold still.

use crate::{Folder, number};

#[test]
fn the_order_of_the_rows_and_of_their_ends_changes_no_prediction() {
    let folder = Folder::new();
    folder.run("generate --nodes 200 -o seen.csv");
    let links = folder.rows("seen.csv");
    let turned = links.iter().rev().map(|row| format!("{},{}\n", row["target"], row["source"]));
    folder.write("turned.csv", &format!("source,target\n{}", String::from_iter(turned)));
    assert_eq!(folder.run("predict seen.csv --preset fast"), folder.run("predict turned.csv --preset fast"));
}

#[test]
fn a_q_that_was_not_given_starts_where_the_data_allows() {
    let folder = Folder::new();
    // Cliques, from which one link in all is missing.
    let clique = |first: u32| (first..first + 12).flat_map(move |a| (first..a).map(move |b| format!("{a},{b}\n")));
    folder.write("full.csv", &String::from_iter((0..60).flat_map(|group| clique(12 * group)).skip(1)));
    let said = folder.remarks("predict full.csv --preset fast --top 5 -o open.csv");
    assert!(said.contains("No q was given") && !said.contains("refutes"), "{said}");
    assert!(folder.remarks("predict full.csv --preset fast --top 5 --q 0.9 -o given.csv").contains("refutes q = 0.9"));
    let [open, given] = ["open.csv", "given.csv"].map(|name| number(&folder.rows(name)[1], "probability"));
    assert!(open < given, "{open} {given}");
}
