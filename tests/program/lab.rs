//! `generate` and `sweep`, run as a user runs them.

use std::collections::HashSet;

use crate::{Folder, Row, number};

#[test]
fn the_three_files_of_generate_describe_one_graph() {
    let folder = Folder::new();
    folder
        .run("generate -o seen.csv --removed gone.csv --coords map.csv --nodes 800 --degree 4 --temperature 0 --q 0.5");
    let nodes = folder.rows("map.csv");
    assert_eq!(nodes.len(), 800);
    assert!(nodes.iter().any(|node| node["degree"] == "0"));

    let [seen, gone] = ["seen.csv", "gone.csv"].map(|name| folder.rows(name));
    let links: HashSet<(&str, &str)> =
        seen.iter().chain(&gone).map(|link| (&*link["source"], &*link["target"])).collect();
    assert_eq!(links.len(), seen.len() + gone.len());
    assert!((1500..1700).contains(&links.len()) && (700..900).contains(&seen.len()));

    // At T = 0 every link is shorter than every other pair.
    let point = |node: &Row| hyperlens::Point { r: number(node, "r"), theta: number(node, "theta") };
    let placed: Vec<_> = nodes.iter().map(|node| (&*node["node"], point(node))).collect();
    let (mut longest_link, mut closest_other) = (0.0, f64::INFINITY);
    for (at, a) in placed.iter().enumerate() {
        for b in &placed[at + 1..] {
            if links.contains(&(a.0, b.0)) {
                longest_link = a.1.distance(b.1).max(longest_link);
            } else {
                closest_other = a.1.distance(b.1).min(closest_other);
            }
        }
    }
    assert!(longest_link < closest_other);
}

#[test]
fn the_bytes_depend_on_the_seed_and_not_on_threads() {
    let folder = Folder::new();
    for line in
        ["generate --nodes 9000", "sweep temperature --nodes 200 --temperatures 0.5 --repeats 1 --methods spm,sbm-n"]
    {
        let once = folder.run(&format!("{line} --threads 1"));
        assert!(once == folder.run(&format!("{line} --threads 3")), "{line}");
        assert!(once != folder.run(&format!("{line} --seed 2")), "{line}");
    }
}

#[test]
fn impossible_requests_name_the_remedy_and_write_nothing() {
    let folder = Folder::new();
    for (line, remedy) in [
        ("generate -o a.csv --gamma 2", "above 2"),
        ("generate -o a.csv --temperature -0.1", "at least 0 and below 1"),
        ("generate -o a.csv --nodes 10 --degree 9", "from 0.01 to 4."),
        ("generate -o a.csv --nodes 99999999999", "from 2 to 20000000"),
        ("generate -o a.csv --removed ./a.csv", "its own file"),
        ("generate -o a.csv --coords nowhere/b.csv", "does not exist"),
        ("sweep noise -o a.csv --q 1", "below 1"),
        ("sweep noise -o a.csv --amplitudes 0.1,nan", "from 0 to 100"),
        ("sweep theory -o a.csv --repeats 0", "from 1 to 100"),
        ("sweep grid -o a.csv --gammas 2.5,1.9", "above 2"),
        ("sweep grid -o a.csv --methods ra", "give two"),
    ] {
        let message = folder.refusal(line);
        assert!(message.contains(remedy), "{line}: {message}");
    }
    assert_eq!(std::fs::read_dir(&folder.0).unwrap().count(), 0);
}

#[test]
fn noise_sweeps_give_ra_and_a_falling_curve() {
    let folder = Folder::new();
    for experiment in ["noise --nodes 400 --temperatures 0.3", "map-noise sample:us-flights"] {
        folder.run(&format!("sweep {experiment} --amplitudes 0.001,6 --repeats 2 -o noise.csv"));
        let rows = folder.rows("noise.csv");
        assert_eq!(rows.iter().map(|row| &*row["method"]).collect::<Vec<_>>(), ["ra", "distance", "distance"]);
        assert!(number(&rows[1], "aupr") > number(&rows[2], "aupr") && number(&rows[1], "aupr_spread") > 0.0);
    }
}

#[test]
fn the_theory_table_sets_formulas_beside_measurements() {
    let folder = Folder::new();
    folder.run("sweep theory --nodes 500 --repeats 1 -o theory.csv");
    let rows = folder.rows("theory.csv");
    for quantity in ["tpr", "fpr", "pr", "link_density", "auc", "aupr", "aupr_with_noise"] {
        for source in ["measured", "formula"] {
            assert!(
                rows.iter().any(|row| row["quantity"] == quantity && row["source"] == source),
                "{quantity}, {source}"
            );
        }
    }
    assert!(rows.iter().all(|row| (0.0..=1.0).contains(&number(row, "value"))));
}

#[test]
fn a_grid_goes_on_from_its_file_in_every_format() {
    let folder = Folder::new();
    let grid = "sweep grid --nodes 200 --repeats 2 --methods ra,l3 --gammas 2.5 --temperatures";
    for extension in ["csv", "tsv", "json", "csv.gz"] {
        folder.run(&format!("{grid} 0.2,0.6 -o whole.{extension}"));
        folder.run(&format!("{grid} 0.6 -o parts.{extension}"));
        // Only the file can supply the cell at 0.6 now.
        folder.run(&format!("{grid} 0.2 -o parts.{extension}"));
        assert_eq!(folder.bytes(&format!("parts.{extension}")), folder.bytes(&format!("whole.{extension}")));
    }
    assert!(folder.refusal(&format!("{grid} 0.2 --q 0.7 -o parts.csv")).contains("made with q 0.5, not 0.7"));
    assert_eq!(folder.bytes("parts.csv"), folder.bytes("whole.csv"));
    folder.run(&format!("{grid} 0.2 --q 0.7 -o parts.csv --restart"));
    assert_eq!(folder.rows("parts.csv").len(), 6);
}

#[test]
fn the_recovery_table_and_plots_compare_a_map_with_the_truth() {
    let folder = Folder::new();
    folder.run("sweep recovery --nodes 800 --q 1 --temperatures 0.2,0.7 --repeats 2 -o found.csv --plots fig.svg");
    let rows = folder.rows("found.csv");
    assert_eq!(rows.len(), 2);
    for row in rows {
        assert!((number(&row, "inferred_temperature") - number(&row, "temperature")).abs() < 0.1, "{row:?}");
        assert!(number(&row, "rank_correlation") > 0.3, "{row:?}");
    }
    assert!(String::from_utf8(folder.bytes("fig-angles.svg")).unwrap().contains("inferred angle"));
}

#[test]
fn every_heat_map_of_a_grid_has_a_file_of_its_own() {
    let folder = Folder::new();
    folder.run("sweep grid --nodes 200 --repeats 1 --methods ra,l3 --gammas 2.5 --temperatures 0.5 --plots fig.svg");
    assert_eq!(std::fs::read_dir(&folder.0).unwrap().count(), 3 * 3 * 2);
    assert!(!folder.bytes("fig-nonlocal-aupr-l3.svg").is_empty());
}
