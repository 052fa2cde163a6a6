//! The manual keeps up with the program.

use crate::Folder;

/// The words of `help` that start with two hyphens.
fn flags(help: &str) -> impl Iterator<Item = &str> {
    help.split(|letter: char| !letter.is_ascii_alphanumeric() && letter != '-').filter(|word| word.starts_with("--"))
}

#[test]
fn every_flag_is_in_the_reference_and_every_command_has_examples() {
    let (folder, reference) = (Folder::new(), include_str!("../../docs/command-line.md"));
    let experiments =
        ["noise", "map-noise", "temperature", "grid", "theory", "recovery"].map(|one| format!("sweep {one}"));
    let commands = ["info", "embed", "predict", "patterns", "evaluate", "check", "generate", "render", "completions"];
    let others = ["explain", "doubt", "shortlist", "update", "report"];
    for command in commands.into_iter().chain(others).chain(experiments.iter().map(String::as_str)) {
        let help = folder.run(&format!("{command} --help"));
        assert!(help.contains("Examples:"), "{command}");
        let missing: Vec<&str> = flags(&help).filter(|flag| !flags(reference).any(|known| known == *flag)).collect();
        assert!(missing.is_empty(), "{command}: {missing:?}");
    }
}

#[test]
fn completions_know_the_commands_and_methods() {
    let script = Folder::new().run("completions bash");
    assert!(script.contains("predict") && script.contains("sbm-n"));
}
