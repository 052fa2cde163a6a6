//! Work under a limit on memory or disk either fits, or is refused with its cause and what would fit.

use std::process::Command;

use crate::Folder;

/// Whether a command succeeds within 1.5 GB of address space, and its standard error.
fn capped(folder: &Folder, line: &str) -> (bool, String) {
    let script = format!("ulimit -v 1500000; exec \"$0\" {line} --threads 2");
    let mut shell = Command::new("sh");
    let output = shell.args(["-c", &script, env!("CARGO_BIN_EXE_hyperlens")]).current_dir(&folder.0).output().unwrap();
    assert!(output.status.code().is_some_and(|code| code <= 1), "{line}: {output:?}");
    (output.status.success(), String::from_utf8(output.stderr).unwrap())
}

fn folder_with_chain(nodes: usize) -> Folder {
    let folder = Folder::new();
    folder.write("chain.txt", &String::from_iter((1..nodes).map(|node| format!("{} {node}\n", node - 1))));
    folder
}

#[test]
fn a_method_that_does_not_fit_names_one_that_does() {
    let folder = folder_with_chain(9000);
    // Hiding links leaves a few nodes out.
    for (command, size) in
        [("predict chain.txt --method spm", 2.2), ("evaluate chain.txt --methods spm --all-components", 2.1)]
    {
        let (is_done, said) = capped(&folder, command);
        assert!(!is_done && said.contains(&format!("spm on this network needs about {size} GB of memory")), "{said}");
        assert!(said.contains("the method structure (") && said.contains("MB) would fit"), "{said}");
    }
    assert!(capped(&folder, "predict chain.txt --method structure").0);
}

#[test]
fn a_list_that_is_too_long_is_refused_before_any_work() {
    let folder = folder_with_chain(9000);
    for flags in ["--top 20000000", "--each 2000"] {
        let (is_done, said) = capped(&folder, &format!("predict chain.txt {flags} -o out.csv"));
        assert!(!is_done && said.contains("a list of ") && said.contains(",000 pairs ("), "{said}");
        assert!(!said.contains("Model:") && !folder.0.path().join("out.csv").exists());
    }
}

#[test]
fn a_file_that_is_too_large_is_refused_by_name() {
    let folder = Folder::new();
    folder.write("huge.net", "*Vertices 19000000\n*Edges\n1 2\n");
    let (is_done, said) = capped(&folder, "info huge.net");
    assert!(!is_done && said.contains("huge.net") && said.contains("reading the rest needs about"), "{said}");
}

#[test]
fn a_workbook_on_a_full_disk_gets_one_message() {
    let folder = folder_with_chain(9000);
    std::os::unix::fs::symlink("/dev/full", folder.0.path().join("out.xlsx")).unwrap();
    let (is_done, said) = capped(&folder, "predict chain.txt --method ra --top 8000 --quiet -o out.xlsx");
    assert_eq!((is_done, said.trim()), (false, "hyperlens: cannot write out.xlsx: the disk is full"));
}
