//! `explain`, `doubt`, `shortlist`, regions and routes.

use serde_json::Value;

use crate::{Folder, number};

/// A folder with `seen.csv`, and its project with predictions, `saved.hyperlens`.
fn with_project() -> Folder {
    let folder = Folder::new();
    folder.run("generate --nodes 200 --degree 12 --temperature 0.3 -o seen.csv");
    folder.run("predict seen.csv -o saved.hyperlens");
    folder.run("predict saved.hyperlens -o top.csv");
    folder
}

#[test]
fn an_explanation_has_the_listed_score_and_real_paths_from_one_end_to_the_other() {
    let folder = with_project();
    let (best, links) = (&folder.rows("top.csv")[0], folder.rows("seen.csv"));
    let (a, b) = (&best["target"], &best["source"]);
    let found: Value = serde_json::from_str(&folder.run(&format!("explain saved.hyperlens {a} {b} --json"))).unwrap();
    assert_eq!(
        (found["score"].as_f64(), found["probability"].as_f64()),
        (Some(number(best, "score")), Some(number(best, "probability")))
    );
    assert_eq!(found["common_neighbours"].as_array().unwrap().len() as f64, number(best, "common_neighbours"));
    let is_link = |step: &[Value]| {
        links
            .iter()
            .any(|row| step.contains(&row["source"].as_str().into()) && step.contains(&row["target"].as_str().into()))
    };
    for path in
        found["paths"].as_array().unwrap().iter().chain([&found["shortest_path"]]).map(|path| path.as_array().unwrap())
    {
        assert!(path[0] == **a && path[path.len() - 1] == **b && path.windows(2).all(is_link), "{path:?}");
    }
    assert!(
        found["paths"][1].is_array()
            && folder.run(&format!("explain saved.hyperlens {a} {b}")).contains("raised most by")
    );
    assert!(folder.refusal(&format!("explain saved.hyperlens {a} {a}")).contains("two different"));
    folder.run(&format!("render saved.hyperlens --pair {a},{b} --no-labels -o why.svg"));
    let picture = String::from_utf8(folder.bytes("why.svg")).unwrap();
    assert!([a, b, "evidence"].iter().all(|text| picture.contains(&format!(">{text}<"))));
}

#[test]
fn a_shortlist_is_kept_by_every_project_and_read_back_from_its_workbook() {
    let folder = with_project();
    let pairs: Vec<String> =
        folder.rows("top.csv").iter().map(|row| format!("{},{}", row["source"], row["target"])).collect();
    folder.run(&format!(
        "shortlist saved.hyperlens --star {} --star {} --reject {} --note ask -o a.hyperlens",
        pairs[5], pairs[1], pairs[0]
    ));
    folder.run("embed a.hyperlens --seed 9 -o b.hyperlens");
    folder.run(&format!("shortlist b.hyperlens --remove {} --method ra -o list.csv", pairs[1]));
    let rows = folder.rows("list.csv");
    assert_eq!(
        rows.iter().map(|row| (&*row["mark"], &*row["note"])).collect::<Vec<_>>(),
        [("starred", "ask"), ("rejected", "ask")]
    );
    folder.run("shortlist a.hyperlens -o list.xlsx");
    assert_eq!(folder.run("predict saved.hyperlens --pairs list.xlsx").lines().count(), 1 + 3);
    assert!(folder.refusal("shortlist a.hyperlens --star nobody").contains("no pair"));
}

#[test]
fn regions_are_a_column_and_narrow_the_predictions_and_check_reports_the_routes() {
    let folder = with_project();
    folder.run("embed saved.hyperlens -o map.csv");
    let map = folder.rows("map.csv");
    let region_of = |name: &str| &map.iter().find(|row| row["node"] == name).unwrap()["region"];
    folder.run(&format!("predict saved.hyperlens --region {} --top 10 -o inside.csv", map[0]["node"]));
    assert!(
        folder
            .rows("inside.csv")
            .iter()
            .all(|row| [&row["source"], &row["target"]].map(|end| region_of(end)) == [&map[0]["region"]; 2])
    );
    assert!(
        map.iter().any(|row| row["region"] != map[0]["region"])
            && folder.refusal("predict saved.hyperlens --region Mars").contains("no region")
    );
    folder.run("check saved.hyperlens -o check.csv");
    assert!(
        folder.rows("check.csv").iter().any(|row| row["quantity"] == "greedy_success" && number(row, "value") > 0.8)
    );
}

#[test]
fn the_missing_sweep_runs_on_a_file_or_on_generated_graphs() {
    let folder = with_project();
    for network in ["seen.csv", "--nodes 200"] {
        folder.run(&format!(
            "sweep missing {network} --missing 0.2,0.6 --methods ra,distance --repeats 1 -o out.csv --plots fig.svg"
        ));
        let rows = folder.rows("out.csv");
        assert!(
            rows.len() == 4 && number(&rows[0], "auc") > number(&rows[2], "auc") && number(&rows[2], "missing") == 0.6
        );
    }
    assert!(folder.refusal("sweep missing --missing 1").contains("below 1"));
}
