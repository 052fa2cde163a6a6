//! From predictions to tests and back, and on to a new release.

use std::collections::HashSet;

use crate::{Folder, Row, number};

fn pair(row: &Row) -> [String; 2] {
    let mut ends = ["source", "target"].map(|end| row[end].clone());
    ends.sort();
    ends
}

fn pairs(folder: &Folder, name: &str) -> HashSet<[String; 2]> {
    folder.rows(name).iter().map(pair).collect()
}

#[test]
fn stars_are_tested_carried_to_a_new_release_and_reported_with_nothing_lost() {
    let folder = Folder::new();
    folder.run("generate --nodes 400 --q 0.7 -o seen.csv --removed truth.csv --coords true.csv");
    let ages = folder.rows("true.csv").into_iter().map(|row| format!("{},{}\n", row["node"], row["r"]));
    folder.write("facts.csv", &format!("node,age\n{}", String::from_iter(ages)));
    folder.run("predict seen.csv --nodes facts.csv --linked-only --q 0.7 --preset fast --top 20 -o work.hyperlens");
    folder.run("predict work.hyperlens --top 20 -o first.csv");
    let (first, truth) = (folder.rows("first.csv"), pairs(&folder, "truth.csv"));
    let stars = Vec::from_iter(first.iter().map(|row| format!("--star {}", pair(row).join(","))));
    folder.run(&format!("shortlist work.hyperlens {} --note batch-one -o work.hyperlens", stars.join(" ")));

    // The exported list comes back with its result column filled in.
    folder.run("shortlist work.hyperlens -o list.csv");
    let (mut writer, list) = (csv::Writer::from_writer(Vec::new()), folder.rows("list.csv"));
    let titles = Vec::from_iter(list[0].keys().cloned());
    writer.write_record(&titles).unwrap();
    for mut row in list {
        let result = if truth.contains(&pair(&row)) { "positive" } else { "negative" };
        row.extend([("result".into(), result.into()), ("date".into(), "2025-03-15".into())]);
        writer.write_record(titles.iter().map(|title| &row[title])).unwrap();
    }
    folder.write("results.csv", &String::from_utf8(writer.into_inner().unwrap()).unwrap());
    let (found, refuted): (Vec<_>, Vec<_>) = first.iter().map(pair).partition(|pair| truth.contains(pair));
    assert!(!found.is_empty() && !refuted.is_empty());
    let expected: f64 = first.iter().map(|row| number(row, "probability")).sum();
    let record = format!("Of 20 tested, {} were found; {expected:.0} were expected.", found.len());
    let said = folder.remarks("predict work.hyperlens --tested results.csv -o work.hyperlens");
    assert!(said.contains(&record), "{record} {said}");
    folder.run("predict work.hyperlens --top 1000 -o second.csv");
    assert!(pairs(&folder, "second.csv").is_disjoint(&pairs(&folder, "first.csv")));

    // The release gains one found pair and many other links, and loses a node with a refuted pair.
    let gone = refuted[0].iter().find(|node| !found[0].contains(node)).unwrap();
    let others = folder.rows("truth.csv").iter().map(pair).filter(|pair| !found.contains(pair)).step_by(2).collect();
    let links = [folder.rows("seen.csv").iter().map(pair).collect(), others, vec![found[0].clone()]].concat();
    let lines = links.iter().filter(|pair| !pair.contains(gone)).map(|pair| pair.join(",") + "\n");
    folder.write("release.csv", &format!("source,target\n{}", String::from_iter(lines)));
    let before = folder.bytes("work.hyperlens");
    folder.run("embed work.hyperlens -o old-map.csv");
    let changes = folder.run("update work.hyperlens release.csv -o work.hyperlens");
    assert!(changes.contains("Of the 20 stars, 1 came true") && changes.contains("whose node is gone"), "{changes}");
    assert_eq!(folder.bytes("work.before-update-1.hyperlens"), before);

    folder.run("shortlist work.hyperlens -o kept.csv");
    let kept = folder.rows("kept.csv");
    assert_eq!(kept.len(), 20);
    for row in &kept {
        let result = if truth.contains(&pair(row)) { "found" } else { "not found" };
        assert_eq!(
            ["mark", "note", "result", "date"].map(|title| &*row[title]),
            ["starred", "batch-one", result, "2025-03-15"]
        );
        assert_eq!(row["probability"], first.iter().find(|own| pair(own) == pair(row)).unwrap()["probability"]);
        assert_eq!(row["status"] == "node gone", pair(row).contains(gone));
    }
    folder.run("predict work.hyperlens --top 5000 -o third.csv");
    assert!(pairs(&folder, "third.csv").is_disjoint(&pairs(&folder, "first.csv")));

    folder.run("embed work.hyperlens --attributes -o new-map.csv");
    let (old, new) = (folder.rows("old-map.csv"), folder.rows("new-map.csv"));
    let same = |row: &Row| new.iter().find(|own| own["node"] == row["node"]);
    let turn = |row: &Row| Some((number(same(row)?, "theta") - number(row, "theta")).cos());
    assert!(old.iter().filter_map(turn).sum::<f64>() > 0.85 * old.len() as f64);
    assert!(old.iter().filter_map(same).all(|row| !row["age"].is_empty()));

    folder.run("report work.hyperlens --top 1 -o page.html");
    let page = folder.text("page.html");
    assert!(page.contains(&record) && page.matches("batch-one").count() == 40 && page.contains("<td>fast</td>"));
}

#[test]
fn a_negative_result_confirms_nothing_and_an_untested_pair_is_no_failure() {
    let folder = Folder::new();
    folder.write("path.csv", "source,target\na,b\nb,c\nc,d\n");
    folder.write("results.csv", "source,target,result\na,c,positive\nb,d,negative\n");
    let said = folder.remarks("predict path.csv --method ra --confirm results.csv -o out.csv");
    assert!(said.contains("has tested 2, and 1 is confirmed"), "{said}");
    let verdicts =
        folder.rows("out.csv").into_iter().map(|row| format!("{}:{}", pair(&row).concat(), row["confirmed"]));
    assert_eq!(verdicts.collect::<HashSet<_>>(), ["ac:1", "bd:0", "ad:"].map(String::from).into());
}

#[test]
fn a_rejected_pair_is_marked_and_not_expected_and_a_scale_multiplies_the_odds() {
    let folder = Folder::new();
    folder.run("generate --nodes 200 -o seen.csv");
    folder.run("predict seen.csv --preset fast --top 5 -o work.hyperlens");
    folder.run("predict work.hyperlens --top 5 -o plain.csv");
    let plain = folder.rows("plain.csv");
    folder.run(&format!("shortlist work.hyperlens --reject {} -o work.hyperlens", pair(&plain[0]).join(",")));
    let said = folder.remarks("predict work.hyperlens --top 5 --scale 0.5 -o scaled.csv");
    assert!(said.contains("of the 4 predictions to be real. That leaves out 1 rejected pair."), "{said}");
    let odds = |row: &Row| number(row, "probability") / (1.0 - number(row, "probability"));
    for (place, (old, new)) in plain.iter().zip(folder.rows("scaled.csv")).enumerate() {
        assert_eq!(new["mark"], if place == 0 { "rejected" } else { "" });
        assert!((odds(&new) / odds(old) - 0.5).abs() < 1e-9);
    }
}

#[test]
fn results_are_not_lost_by_saving_over_their_project() {
    let folder = Folder::new();
    folder.write("path.csv", "source,target\na,b\nb,c\nc,d\n");
    folder.run("shortlist path.csv --result a,c=not-found -o work.hyperlens");
    assert!(folder.refusal("embed path.csv -o work.hyperlens").contains("holds the results of 1 test"));
    folder.run("embed path.csv --tested work.hyperlens -o work.hyperlens");
    assert_eq!(folder.run("predict work.hyperlens --method ra").lines().count(), 3);
    assert_eq!(folder.run("predict work.hyperlens --method ra --result c,a=untested").lines().count(), 4);
}

#[test]
fn a_pair_with_a_lone_node_keeps_the_chance_of_the_list_that_it_was_picked_from() {
    let folder = Folder::new();
    folder.run("generate --nodes 60 -o seen.csv");
    folder.write("nodes.csv", "node,label\n1,one\nlone,alone\n");
    for question in ["--node lone", "--new lone"] {
        folder.run(&format!("predict seen.csv --nodes nodes.csv --preset fast {question} --top 1 -o list.csv"));
        folder.run(&format!("predict seen.csv --nodes nodes.csv --preset fast {question} --top 1 -o list.hyperlens"));
        let listed = &folder.rows("list.csv")[0];
        folder.run(&format!("shortlist list.hyperlens --star {} -o starred.hyperlens", pair(listed).join(",")));
        folder.run("predict starred.hyperlens --top 1 -o starred.hyperlens");
        folder.run("shortlist starred.hyperlens -o starred.csv");
        assert_eq!(folder.rows("starred.csv")[0]["probability"], listed["probability"], "{question}");
        std::fs::remove_file(folder.0.path().join("starred.hyperlens")).unwrap();
    }
}
