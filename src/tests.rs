//! Tests that run whole commands.

use crate::testing::run_command;

#[test]
fn noise_on_a_project_uses_its_settings() {
    let folder = tempfile::tempdir().unwrap();
    let run = |line: &str| run_command(&line.replace('@', &shlex::try_quote(folder.path().to_str().unwrap()).unwrap()));
    let settings = "--q 0.7 --preset fast --temperature 0.3 --seed 4";
    run("generate --nodes 300 -o @/seen.csv");
    run(&format!("embed @/seen.csv {settings} -o @/map.hyperlens"));
    run(&format!("sweep map-noise @/seen.csv {settings} --repeats 1 -o @/given.csv"));
    run("sweep map-noise @/map.hyperlens --repeats 1 -o @/saved.csv");
    let [given, saved] = ["given.csv", "saved.csv"].map(|name| std::fs::read_to_string(folder.path().join(name)));
    assert_eq!(given.unwrap(), saved.unwrap());
}
