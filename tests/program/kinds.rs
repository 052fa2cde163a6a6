//! Networks with several kinds of link and node.

use crate::{Folder, number};

const OPEN: &str = "drugs.csv --types relation --preset fast --q 0.8";

/// Drugs bind genes that cause diseases, and treat those diseases. Every fifth drug's treatment is in `later.csv`.
fn drugs() -> Folder {
    let (folder, header) = (Folder::new(), "source,relation,target\n".to_owned());
    let treats = |drug: usize| format!("Drug::d{drug},treats,Disease::x{}\n", drug / 5 % 10);
    let binds = (0..100).map(|drug| format!("Drug::d{drug},binds,Gene::g{}\n", drug / 5));
    let causes = (0..20).map(|gene| format!("Gene::g{gene},causes,Disease::x{}\n", gene % 10));
    let seen = String::from_iter(binds.chain(causes).chain((0..100).filter(|drug| drug % 5 > 0).map(treats)));
    folder.write("drugs.csv", &(header.clone() + &seen + "Drug::d0,eases,Disease::x0\n"));
    folder.write(
        "later.csv",
        &(header
            + &String::from_iter((0..100).step_by(5).map(treats))
            + "Drug::d1,binds,Gene::g7\nDrug::d2,binds,Gene::g8\nDrug::d3,binds,Gene::g9\n"),
    );
    folder
}

#[test]
fn kinds_are_offered_and_then_each_pair_gets_its_likeliest() {
    let folder = drugs();
    assert!(folder.remarks("predict drugs.csv --method ra -o plain.csv").contains("pass --types relation"));
    assert!(!folder.rows("plain.csv")[0].contains_key("type"));
    folder.run(&format!("predict {OPEN} --method ra --from Drug --to Disease --top 5 -o any.csv"));
    assert!(folder.rows("any.csv").iter().all(|row| row["type"] == "treats"));
    folder.run(&format!("predict {OPEN} --method ra --node Disease::x1 --top 2 -o node.csv"));
    assert!(folder.rows("node.csv").iter().all(|row| row["type"] == "treats" && row["target"] == "Disease::x1"));
    assert!(folder.refusal(&format!("predict {OPEN} --type cures")).contains("the kinds are \"binds\", \"treats\""));
    assert!(folder.refusal("predict drugs.csv --type treats").contains("--types"));
}

#[test]
fn one_kind_is_predicted_confirmed_saved_and_explained() {
    let folder = drugs();
    folder.run(&format!("predict {OPEN} --type treats --confirm later.csv --top 300 -o p.hyperlens"));
    let listed = folder.run("predict p.hyperlens --type treats --top 300");
    assert_eq!(listed, folder.run(&format!("predict {OPEN} --type treats --confirm later.csv --top 300")));
    folder.run("predict p.hyperlens --type treats --top 300 -o treats.csv");
    let rows = folder.rows("treats.csv");
    assert!(rows.iter().all(|row| row["source"].starts_with("Drug") && row["target"].starts_with("Disease")));
    // A link of another kind does not close the pair.
    assert!(rows[..20].iter().any(|row| row["source"] == "Drug::d0"));
    assert!(rows[..20].iter().all(|row| row["confirmed"] == "1" && row["type"] == "treats"));

    let why = folder.run("explain p.hyperlens --type treats Drug::d5 Disease::x1");
    assert!(why.contains("d5 binds g1, and g1 causes x1; 80% of the 100 pairs joined that way"), "{why}");
    let why = folder.run("explain p.hyperlens --type treats Gene::g1 Disease::x1");
    assert!(why.contains("No such link joins nodes of these kinds"), "{why}");
    folder.run("patterns p.hyperlens --type treats -o patterns.csv");
    let patterns = folder.rows("patterns.csv");
    let by_gene = patterns.iter().find(|row| row["pattern"] == "Drug –binds– Gene –causes– Disease").unwrap();
    assert_eq!(["pairs", "links"].map(|column| number(by_gene, column)), [100.0, 80.0]);
}

#[test]
fn one_kind_is_evaluated_by_its_ranks_and_doubted() {
    let folder = drugs();
    folder.run(&format!("evaluate {OPEN} --type treats --test later.csv --methods structure,pa -o scores.csv"));
    let rows = folder.rows("scores.csv");
    let mrr = |method: &str| number(rows.iter().find(|row| row["method"] == method).unwrap(), "mrr");
    assert!(mrr("structure") > 0.9 && mrr("pa") < 0.4, "{rows:?}");
    let remarks = folder.remarks(&format!("evaluate {OPEN} --each-type --test later.csv --methods pa -o all.csv"));
    assert!(
        remarks.contains("left out the kind \"causes\"") && folder.rows("all.csv")[0]["repeats"] == "2",
        "{remarks}"
    );

    let wrong = String::from_utf8(folder.bytes("drugs.csv")).unwrap() + "Drug::d7,treats,Disease::x8\n";
    folder.write("drugs.csv", &wrong);
    folder.run(&format!("doubt {OPEN} --type treats --top 1 -o doubted.csv"));
    let worst = &folder.rows("doubted.csv")[0];
    assert_eq!(["source", "target", "type"].map(|column| &worst[column]), ["Drug::d7", "Disease::x8", "treats"]);
}

#[test]
fn a_picture_names_the_kinds_that_it_shows() {
    let folder = drugs();
    folder.run(&format!("render {OPEN} --hide-type causes -o map.svg"));
    let picture = String::from_utf8(folder.bytes("map.svg")).unwrap();
    assert!([">binds<", ">treats<", ">Gene<"].iter().all(|entry| picture.contains(entry)));
    assert!(!picture.contains(">causes<"));
}
