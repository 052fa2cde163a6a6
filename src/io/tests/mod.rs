//! Tests of reading and writing as a whole. The cases of `tables` and `formats` also seed the fuzzer.

mod companions;
mod formats;
mod fuzz;
mod history;
mod limits;
mod meanings;
mod misreads;
mod projects;
mod round_trip;
mod tables;
mod text;

use std::path::PathBuf;

use super::{Opened, ReadOptions, open};
use crate::error::Result;
use crate::flag::Shape;
use crate::graph::Network;
use crate::progress::Silent;

/// The file's name and any flags, its content, and what must come of it.
///
/// The outcome is the links as `a-b`, or `a>b` if directed, or `a|b` across two sides, each with any `=weight` and `@time`.
/// Any lone nodes follow, and all are in sorted order. After ` ? ` comes part of a warning;
/// without one, there must be no warning. `! ` starts part of an error instead.
type Case = (&'static str, &'static str, &'static str);

/// A folder that is removed when the test ends.
struct Folder(tempfile::TempDir);

impl Folder {
    fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn file(&self, name: &str, content: impl AsRef<[u8]>) -> PathBuf {
        std::fs::write(self.path(name), content).unwrap();
        self.path(name)
    }
}

/// Splits `name.csv --flag value` into the name and the options.
fn parse_call(call: &str) -> (&str, ReadOptions) {
    let (mut words, mut options) = (call.split(' '), ReadOptions::default());
    let file = words.next().unwrap();
    while let Some(word) = words.next() {
        let (name, on) = match word {
            "--one-mode" => ("two-mode", "false"),
            "--month-first" => ("day-first", "false"),
            _ => word.strip_prefix("--no-").map_or((&word[2..], "true"), |name| (name, "false")),
        };
        let mut flag = options.flags().into_iter().find(|flag| flag.name == name).expect(name);
        let value =
            if matches!(flag.field.shape(), Shape::YesOrNo | Shape::Switch) { on } else { words.next().unwrap() };
        if name == "where" {
            options.conditions.push(value.into());
            continue;
        }
        flag.set(&[value.as_ref()]).unwrap();
    }
    (file, options)
}

fn opened(call: &str, content: impl AsRef<[u8]>) -> Result<Opened> {
    let (folder, (name, options)) = (Folder::new(), parse_call(call));
    open(&folder.file(name, content), &options, &Silent)
}

fn outline(network: &Network) -> String {
    let graph = network.graph();
    let link = |(a, b)| {
        let weight = graph.weight(a, b).map_or(String::new(), |weight| format!("={weight}"));
        let weight =
            weight + &graph.time(a, b).map_or(String::new(), |time| format!("@{}", network.terms.clock.exact(time)));
        match (network.name(a), network.name(b)) {
            (a, b) if graph.is_directed() => format!("{a}>{b}{weight}"),
            (a, b) if graph.is_two_mode() => format!("{a}|{b}{weight}"),
            (a, b) => format!("{}-{}{weight}", a.min(b), a.max(b)),
        }
    };
    let mut links: Vec<String> = graph.arcs().map(link).collect();
    let mut lone: Vec<String> =
        graph.nodes().filter(|&n| graph.degree(n) == 0).map(|n| network.name(n).into()).collect();
    links.sort();
    lone.sort();
    [links, lone].concat().join(" ")
}

fn attribute<'a>(network: &'a Network, node: &str, name: &str) -> &'a str {
    let column = network.attributes.iter().find(|attribute| attribute.name == name).expect(name);
    &column.values[network.find(node).expect(node) as usize]
}

/// Runs every case, and then reports all that failed.
fn check(cases: &[Case]) {
    let mut failures = Vec::new();
    for &(call, content, expected) in cases {
        let (passed, found) = match opened(call, content) {
            Err(error) => {
                (expected.strip_prefix("! ").is_some_and(|part| error.to_string().contains(part)), format!("! {error}"))
            }
            Ok(Opened { network, report, .. }) => {
                let cautions = report.cautions().cloned().collect::<Vec<_>>().join("; ");
                let (links, caution) = expected.split_once(" ? ").unwrap_or((expected, ""));
                let cautioned = cautions.contains(caution) && cautions.is_empty() == caution.is_empty();
                (outline(&network) == links && cautioned, format!("{} ? {cautions}", outline(&network)))
            }
        };
        if !passed {
            failures.push(format!("{call} {content:?}\n  expected {expected}\n  found    {found}"));
        }
    }
    assert!(failures.is_empty(), "\n{}", failures.join("\n"));
}
