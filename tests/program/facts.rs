//! Facts about nodes, and nodes that have not been studied yet.

use crate::{Folder, number};

const OPEN: &str = "bats.csv --two-mode --preset fast --nodes genera.csv --similarity alike.csv";

/// Each of six genera of bats has five viruses of its own. Bats from 72 on, and viruses from 30 on, have no link.
fn bats() -> Folder {
    let folder = Folder::new();
    let pairs = (0..72).flat_map(|bat| (0..30).map(move |virus| (bat, virus)));
    let links = pairs.filter(|(bat, virus)| bat % 6 == virus % 6 && (bat / 6 * 3 + virus / 6) % 4 != 0);
    folder.write(
        "bats.csv",
        &links.fold("host,virus\n".to_owned(), |all, (bat, virus)| all + &format!("b{bat},v{virus}\n")),
    );
    let rows =
        (0..75).map(|bat| if bat < 74 { format!("b{bat},G{},{}\n", bat % 6, bat * 37 % 41) } else { "b74,,\n".into() });
    folder.write("genera.csv", &rows.fold("name,genus,ring\n".to_owned(), |all, row| all + &row));
    let alike = |a: usize, b: usize| format!("v{a},v{b},{}\n", if a % 6 == b % 6 { 0.82 } else { 0.1 });
    folder.write("alike.csv", &(0..31).flat_map(|a| (0..a).map(move |b| alike(a, b))).collect::<String>());
    folder
}

fn genus(name: &str) -> usize {
    name[1..].parse::<usize>().unwrap() % 6
}

#[test]
fn new_nodes_get_lists_from_their_facts_with_reasons_that_name_them() {
    let folder = bats();
    let remarks = folder.remarks(&format!("predict {OPEN} --new b72,b73,v30 --each 3 -o each.csv"));
    assert!(
        remarks.contains("Facts used: genus, alike.csv.\nFacts not used: ring (no clear tie to the links)."),
        "{remarks}"
    );
    assert!(remarks.contains("once the new nodes have been studied") && !remarks.contains("best-linked"));
    let rows = folder.rows("each.csv");
    assert_eq!(Vec::from_iter(rows[..6].iter().map(|row| &row["source"])), ["b72", "b72", "b72", "b73", "b73", "b73"]);
    assert!(rows.len() == 9 && rows[6..].iter().all(|row| row["target"] == "v30"));
    assert!(rows.iter().all(|row| genus(&row["source"]) == genus(&row["target"]) && number(row, "probability") > 0.4));

    let why = folder.run(&format!("explain {OPEN} b72 v0 --new b72"));
    assert!(why.contains("9 of the 12 other nodes with genus G0 are linked with v0."), "{why}");
    let why = folder.run(&format!("explain {OPEN} b6 v30 --new v30"));
    assert!(why.contains("The closest virus to v30, v0 at 0.82, is linked with b6."), "{why}");
}

#[test]
fn a_guess_is_called_one() {
    let folder = bats();
    assert!(folder.remarks(&format!("predict {OPEN} --new b74")).contains("b74 has no link and no usable fact"));
    assert!(folder.remarks(&format!("predict {OPEN} --node b72 --method l3")).contains("say so with --new"));
    assert!(folder.refusal(&format!("predict {OPEN} --new b99")).contains("--nodes or --add-node"));
    assert!(folder.refusal(&format!("predict {OPEN} --new host")).contains("leaves none to learn from"));
}

#[test]
fn a_project_keeps_facts_and_added_nodes_and_its_map_does_not_move() {
    let folder = bats();
    folder.run(&format!("predict {OPEN} -o p.hyperlens"));
    assert_eq!(folder.run("predict p.hyperlens --top 7"), folder.run(&format!("predict {OPEN} --top 7")));
    let (added, asked) = ("--add-node novus,genus=G2,v8", "--new novus --top 4");
    folder.run(&format!("predict p.hyperlens {added} {asked} -o more.hyperlens"));
    let listed = folder.run(&format!("predict more.hyperlens {asked}"));
    assert_eq!(listed, folder.run(&format!("predict {OPEN} {added} {asked}")));
    assert!(listed.lines().skip(1).all(|line| genus(line.split('\t').nth(1).unwrap()) == 2 && !line.contains("v8")));
    let places = |source: &str| {
        folder.run(&format!("embed {source} -o places.csv"));
        Vec::from_iter(folder.rows("places.csv").iter().map(|row| [number(row, "r"), number(row, "theta")]))
    };
    let (before, after) = (places("p.hyperlens"), places("more.hyperlens"));
    assert!(before == after[..after.len() - 1] && after == places(&format!("{OPEN} {added}")));
}

#[test]
fn evaluate_hides_whole_nodes_and_says_what_the_facts_added() {
    let folder = bats();
    for hiding in ["--hide-nodes", "--new b0,b1,b2,b3"] {
        let remarks = folder.remarks(&format!("evaluate {OPEN} {hiding} --methods blend,pa -o scores.csv"));
        assert!(
            remarks.contains("for the hidden nodes") && remarks.contains("With the facts about the nodes"),
            "{remarks}"
        );
        let scores = folder.rows("scores.csv");
        assert!(number(&scores[0], "aupr") > 2.0 * number(&scores[0], "aupr_without_facts"), "{scores:?}");
    }
}
