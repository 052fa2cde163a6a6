//! Networks that grow: forecasts, tests on the latest links, and a map that lasts.

use crate::{Folder, number};

/// Writes an RHG whose links come in a scrambled order, and gives its rows of source, target and time.
fn dated(folder: &Folder) -> Vec<[usize; 3]> {
    folder.run("generate --nodes 200 --degree 14 --q 1 -o whole.csv");
    let rows = folder.rows("whole.csv");
    let row = |(at, row)| [number(row, "source") as usize, number(row, "target") as usize, at * 37 % 100];
    rows.iter().enumerate().map(row).collect()
}

fn write(folder: &Folder, name: &str, rows: impl Iterator<Item = [usize; 3]>) {
    let lines: String = rows.map(|[a, b, time]| format!("{a},{b},{time}\n")).collect();
    folder.write(name, &format!("source,target,time\n{lines}"));
}

#[test]
fn no_link_after_the_cut_reaches_the_map_or_the_ranking_of_an_evaluation() {
    use hyperlens::{Method, Preset, Query, ReadOptions, Settings, Silent, Split, read_network};
    let folder = Folder::new();
    let mut rows = dated(&folder);
    rows.sort_by_key(|row| row[2]);
    let results = |new_nodes: usize| {
        // Every other late link goes to a new node instead, and all weights grow late.
        let moved =
            rows.iter().map(|&[a, b, time]| [a, if time >= 80 && time % 2 == 0 { b + new_nodes } else { b }, time]);
        let repeats = rows.iter().filter(|row| row[2] < 80).map(|&[a, b, _]| [a, b, 90 + a * new_nodes]);
        write(&folder, "net.csv", moved.chain(repeats));
        let mut options = ReadOptions::default();
        (options.time, options.weight) = (Some("time".into()), Some("time".into()));
        let split = Split::latest(&read_network(folder.0.path().join("net.csv"), &options).unwrap(), 0.25).unwrap();
        let mut settings = Settings::default();
        settings.preset = Preset::Fast;
        let analysis = split.analysis(&settings).unwrap();
        let top = analysis.predictor(Method::Blend, &Silent).unwrap().top(&Query::top(200), &Silent).unwrap();
        (split.hidden.len(), analysis.map(&Silent).unwrap(), top)
    };
    let (one, other) = (results(0), results(1000));
    assert!(one.0 > other.0 && one.1 == other.1 && one.2 == other.2);
}

#[test]
fn a_forecast_says_what_it_means_and_a_short_history_is_warned_of() {
    let folder = Folder::new();
    let rows = dated(&folder);
    write(&folder, "now.csv", rows.iter().copied());
    write(&folder, "old.csv", rows.iter().copied().filter(|row| row[2] < 80));
    write(&folder, "flat.csv", rows.iter().map(|&[a, b, _]| [a, b, 1]));
    let said = |line: &str| folder.remarks(&format!("{line} --preset fast"));
    let listed = |flags: &str| folder.run(&format!("predict {flags} --preset fast"));
    assert!(said("predict now.csv --time time -o saved.hyperlens").contains("by about time 124"));
    assert!(said("predict now.csv --earlier old.csv").contains("by about the next release"));
    assert!(said("predict flat.csv --time time").contains("too short to learn from"));
    assert!(said("evaluate flat.csv --time time --methods ra").contains("too short to test on"));
    assert!(said("evaluate now.csv --time time --methods ra").contains("They came after 79"));
    assert!(said("predict now.csv").contains("several times less often"));
    assert!(listed("flat.csv --time time") == listed("flat.csv"));
    assert!(listed("saved.hyperlens --growth 0.6") == listed("now.csv --time time --growth 0.6"));
    assert!(folder.refusal("predict now.csv --time time --growth 0").contains("the growth is 0"));
    assert!(folder.refusal("predict now.csv --earlier old.csv -o old.csv").contains("an input"));
    folder.run("render saved.hyperlens --until 9 -o early.svg");
    folder.run("render saved.hyperlens -o late.svg");
    assert!(2 * folder.bytes("early.svg").len() < folder.bytes("late.svg").len());
}

#[test]
fn a_projects_nodes_stay_where_they_are_in_a_newer_network() {
    let folder = Folder::new();
    let rows = dated(&folder);
    write(&folder, "old.csv", rows.iter().copied().filter(|row| row[0] % 10 > 0 && row[1] % 10 > 0));
    folder.run("embed old.csv -o old.hyperlens");
    folder.run("embed old.hyperlens -o before.csv");
    folder.run("embed whole.csv --coords old.hyperlens -o after.csv");
    let (before, after) = (folder.rows("before.csv"), folder.rows("after.csv"));
    let stays = |old: &crate::Row| {
        after.iter().any(|new| ["node", "r", "theta"].iter().all(|&column| new[column] == old[column]))
    };
    assert!(after.len() > before.len() + 10 && before.iter().all(stays));
    assert!(
        folder.run("embed whole.csv --coords old.hyperlens --relax")
            != folder.run("embed whole.csv --coords old.hyperlens")
    );
    assert!(folder.refusal("embed whole.csv --relax").contains("--coords"));
}
