//! The source keeps to the order of folders that ARCHITECTURE.md gives.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

/// The doors, none of which may use another.
const DOORS: [&str; 3] = ["cli", "app", "binding"];

/// Each folder or file in the first column of the table of layers, with its row.
fn layers() -> BTreeMap<String, usize> {
    let table = include_str!("../../ARCHITECTURE.md").lines().skip_while(|line| !line.starts_with("| folder")).skip(2);
    let rows = table.map_while(|line| line.split('|').nth(1)).enumerate();
    let name = |quoted: &str| quoted.trim_end_matches(".rs").trim_end_matches('/').to_owned();
    rows.flat_map(|(row, cell)| cell.split('`').skip(1).step_by(2).map(move |quoted| (name(quoted), row))).collect()
}

/// A source file: its path within `src/` as module names, and its code without comments.
struct File {
    module: Vec<String>,
    code: String,
}

impl File {
    fn new(path: &Path, text: &str) -> Self {
        let names = path.with_extension("");
        let module = names.iter().map(|name| name.to_str().unwrap().to_owned()).filter(|name| name != "mod").collect();
        Self {
            module,
            code: text.lines().filter(|line| !line.trim_start().starts_with("//")).collect::<Vec<_>>().join("\n"),
        }
    }

    fn is_test(&self) -> bool {
        self.module.iter().any(|name| name == "tests" || name == "testing")
    }

    fn without_tests(&self) -> Self {
        let code = if self.is_test() { "" } else { self.code.split("#[cfg(test)]\nmod tests {").next().unwrap() };
        Self { module: self.module.clone(), code: code.into() }
    }

    /// What it reaches by `crate::` or `super::`, each from the root.
    fn uses(&self) -> Vec<Vec<String>> {
        let mut found = Vec::new();
        for word in ["crate::", "super::"] {
            for (at, _) in self.code.match_indices(word).filter(|&(at, _)| !self.code[..at].ends_with("::")) {
                let (mut rest, mut base) = (self.code[at..].trim_start_matches("crate::"), self.module.clone());
                base.retain(|_| word == "super::");
                // Inside a file's own test module, the first `super` is the file.
                base.extend(
                    (word == "super::" && at > self.without_tests().code.len() && !self.is_test()).then(String::new),
                );
                while let Some(after) = rest.strip_prefix("super::") {
                    (rest, _) = (after, base.pop());
                }
                found.extend(paths_at_start_of(rest).into_iter().map(|path| [base.clone(), path].concat()));
            }
        }
        found
    }
}

/// `a::{b, c::d}` gives `a::b` and `a::c::d`.
fn paths_at_start_of(code: &str) -> Vec<Vec<String>> {
    let end = code.find(|letter: char| !letter.is_alphanumeric() && !"_:".contains(letter)).unwrap_or(code.len());
    let stem: Vec<String> = code[..end].split("::").filter(|name| !name.is_empty()).map(String::from).collect();
    if !code[end..].starts_with('{') {
        return vec![stem];
    }
    let (mut paths, mut depth) = (Vec::new(), 0);
    for (at, letter) in code[end..].char_indices() {
        depth += i32::from(letter == '{') - i32::from(letter == '}');
        if depth == 0 {
            break;
        } else if depth == 1 && "{,".contains(letter) {
            let branches = paths_at_start_of(code[end + at + 1..].trim_start());
            paths
                .extend(branches.into_iter().filter(|path| !path.is_empty()).map(|path| [stem.clone(), path].concat()));
        }
    }
    paths
}

fn sources() -> Vec<File> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let (mut waiting, mut files): (Vec<PathBuf>, _) = (vec![root.clone()], Vec::new());
    while let Some(path) = waiting.pop() {
        match std::fs::read_dir(&path) {
            Ok(entries) => waiting.extend(entries.map(|entry| entry.unwrap().path())),
            Err(_) => {
                let text = std::fs::read_to_string(&path).unwrap().replace("\r\n", "\n");
                files.push(File::new(path.strip_prefix(&root).unwrap(), &text));
            }
        }
    }
    files.retain(|file| !["lib", "main", "testing"].contains(&file.module[0].as_str()));
    files
}

/// What `file` uses that it must not. Tests may also use the public interface and `testing.rs`.
fn trespasses(file: &File) -> BTreeSet<String> {
    let (layers, own) = (layers(), &file.module[0]);
    let own_row = *layers.get(own).unwrap_or_else(|| panic!("ARCHITECTURE.md does not list {own}"));
    let is_forbidden = |used: &String| {
        let is_other_door = used != own && DOORS.contains(&used.as_str()) && DOORS.contains(&own.as_str());
        is_other_door || layers.get(used).is_some_and(|&row| row > own_row)
    };
    let folders = |file: &File| file.uses().into_iter().filter_map(|path| path.into_iter().next()).collect::<Vec<_>>();
    let past_the_order = folders(&file.without_tests()).into_iter().filter(|used| !layers.contains_key(used));
    folders(file).into_iter().filter(is_forbidden).chain(past_the_order).collect()
}

#[test]
fn no_folder_uses_one_that_comes_after_it() {
    let files = sources();
    assert!(files.len() > 100);
    for file in files {
        assert_eq!(trespasses(&file), BTreeSet::new(), "{:?}", file.module);
    }
}

#[test]
fn a_wrong_import_is_noticed_however_it_is_written() {
    let found = |path: &str, code: &str| Vec::from_iter(trespasses(&File::new(path.as_ref(), code)));
    assert_eq!(found("graph/a.rs", "use crate::{error::Error, io::{self, open}};"), ["io"]);
    assert_eq!(found("graph/mod.rs", "fn f() { super::embed::embed() }"), ["embed"]);
    assert_eq!(found("graph/a.rs", "use super::super::scene::Chart;\nuse crate::Analysis;"), ["Analysis", "scene"]);
    assert_eq!(found("app/tests/a.rs", "use crate::cli::run;\nuse crate::testing::run_command;"), ["cli"]);
    assert!(found("io/a.rs", "use crate::graph::Graph;\n// use crate::app;").is_empty());
}

#[test]
fn only_the_command_line_knows_its_parser_and_io_computes_nothing() {
    for file in sources() {
        let (folder, code) = (file.module[0].as_str(), file.without_tests().code);
        assert!(folder == "cli" || !file.code.contains("clap"), "{:?}", file.module);
        let computes =
            ["Analysis", "embed(", "map_from_points", "sample_posterior"].iter().any(|name| code.contains(name));
        assert!(folder != "io" || !computes, "{:?}", file.module);
    }
}

#[test]
fn the_files_of_predict_import_in_no_circle() {
    let files: Vec<File> =
        sources().iter().filter(|file| file.module[0] == "predict").map(File::without_tests).collect();
    let home_of = |path: &[String]| {
        let holders = files.iter().map(|file| &file.module).filter(|module| path.starts_with(module));
        holders.max_by_key(|module| module.len())
    };
    let mut imports: BTreeMap<&Vec<String>, Vec<&Vec<String>>> = BTreeMap::new();
    for file in &files {
        let homes = file.uses().into_iter().filter_map(|path| home_of(&path));
        imports.insert(&file.module, homes.filter(|&home| *home != file.module).collect());
    }
    while let Some(leaf) =
        imports.iter().find(|(_, used)| used.iter().all(|one| !imports.contains_key(one))).map(|(&leaf, _)| leaf)
    {
        imports.remove(leaf);
    }
    assert!(imports.is_empty(), "{imports:?}");
}
