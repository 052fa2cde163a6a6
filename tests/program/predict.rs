//! `embed`, `predict`, `evaluate` and `check`.

use crate::{Folder, number};

/// A folder with `seen.csv` and its missing links, `gone.csv`.
fn with_network() -> Folder {
    let folder = Folder::new();
    folder.run("generate --nodes 200 --degree 14 --q 0.8 -o seen.csv --removed gone.csv");
    folder
}

#[test]
fn coordinates_read_back_exactly_and_explain_the_ranking_by_distance() {
    let folder = with_network();
    folder.run("embed seen.csv -o map.csv");
    assert!(folder.bytes("map.csv").starts_with(b"node,r,theta"));
    folder.run("predict seen.csv --method distance --top 30 -o top.csv");
    let (map, top) = (folder.rows("map.csv"), folder.rows("top.csv"));
    let point = |name: &str| {
        let row = map.iter().find(|row| row["node"] == name).unwrap();
        hyperlens::Point { r: number(row, "r"), theta: number(row, "theta") }
    };
    assert_eq!(top.len(), 30);
    assert!(top.iter().map(|row| -number(row, "score")).is_sorted());
    assert!(top.iter().all(|row| point(&row["source"]).distance(point(&row["target"])) == number(row, "distance")));
}

#[test]
fn every_method_answers_top_node_nonlocal_and_pairs_alike() {
    let folder = with_network();
    folder.run("predict seen.csv --preset fast -o saved.hyperlens");
    let node = folder.rows("seen.csv")[0]["source"].clone();
    for method in hyperlens::Method::ALL {
        let predict = format!("predict saved.hyperlens --method {method}");
        folder.run(&format!("{predict} --node {node} --nonlocal --top 4 -o top.csv"));
        let top = folder.rows("top.csv");
        assert_eq!(top.len(), 4, "{method}");
        assert!(top.iter().all(|row| row["source"] == node && row["common_neighbours"] == "0"), "{method}");
        folder.run(&format!("{predict} --pairs top.csv -o asked.csv"));
        for (listed, asked) in top.iter().zip(folder.rows("asked.csv")) {
            assert!((number(listed, "score") - number(&asked, "score")).abs() < 1e-4, "{method}");
        }
    }
}

#[test]
fn a_short_list_has_every_unlinked_pair_and_a_stranger_is_named() {
    let folder = Folder::new();
    folder.write("path.txt", "a b\nb c\nc d\n");
    assert_eq!(folder.run("predict path.txt --top 50").lines().count(), 1 + 3);
    assert!(folder.refusal("predict path.txt --node zebra").contains("\"zebra\""));
    assert!(folder.refusal("evaluate path.txt").contains("too small"));
    assert!(folder.refusal("embed path.txt -o path.txt").contains("an input"));
}

#[test]
fn results_do_not_depend_on_threads() {
    let folder = with_network();
    for line in [
        "embed seen.csv",
        "predict seen.csv --preset fast",
        "evaluate seen.csv --json --methods distance,l3",
        "check seen.csv",
    ] {
        assert!(folder.run(&format!("{line} --threads 1")) == folder.run(&format!("{line} --threads 3")), "{line}");
    }
}

#[test]
fn evaluate_gives_metrics_curves_and_plots() {
    let folder = with_network();
    let json = folder.run("evaluate seen.csv --methods posterior,cn --repeats 2 --json --curves c.csv --plots fig.svg");
    let results: serde_json::Value = serde_json::from_str(&json).unwrap();
    assert_eq!((&results[0]["method"], &results[1]["method"]), (&"posterior".into(), &"cn".into()));
    assert!(results[0]["auc"].as_f64() > Some(0.9) && results[0]["aupr_sd"].as_f64() > Some(0.0));
    // Common neighbours tie every nonlocal pair.
    assert_eq!(results[1]["nonlocal"]["auc"], 0.5);
    assert!(folder.rows("c.csv").iter().all(|row| (0.0..=1.0).contains(&number(row, "tpr"))));
    for plot in ["roc-curve", "precision-recall-curve-nonlocal", "calibration"] {
        assert!(String::from_utf8(folder.bytes(&format!("fig-{plot}.svg"))).unwrap().contains(">posterior<"), "{plot}");
    }
    assert!(folder.refusal("evaluate seen.csv --plots figures").contains(".svg or .png"));
}

#[test]
fn the_users_own_hidden_links_are_scored_and_must_be_unseen() {
    let folder = with_network();
    folder.run("evaluate seen.csv --test gone.csv --methods ra -o scores.csv");
    assert!(number(&folder.rows("scores.csv")[0], "auc") > 0.8);
    assert!(folder.refusal("evaluate seen.csv --test seen.csv --methods ra").contains("link"));
}

#[test]
fn check_sets_the_network_beside_its_model() {
    let folder = with_network();
    folder.run("check seen.csv -o check.csv --plots fig.svg");
    let rows = folder.rows("check.csv");
    for quantity in ["degree_share", "neighbour_degree", "clustering", "link_probability"] {
        let has = |source: &str| rows.iter().any(|row| row["quantity"] == quantity && row["source"] == source);
        assert!(has("network") && has("model"), "{quantity}");
    }
    assert!(folder.bytes("fig-clustering.svg").starts_with(b"<svg"));
}
