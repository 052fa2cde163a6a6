//! Helpers for tests that read files, here and in the crates that write them.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::PathBuf;

use hyperlens_graph::flag::{Flag, Shape};
use hyperlens_graph::random::{Random, stream};
use hyperlens_graph::{Network, Result, Silent};
use rand::RngExt;
use rand::seq::IndexedRandom;

use crate::{Loaded, ReadOptions, open};

/// A folder that is removed when the test ends.
pub struct Folder(tempfile::TempDir);

impl Default for Folder {
    fn default() -> Self {
        Self(tempfile::tempdir().unwrap())
    }
}

impl Folder {
    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn file(&self, name: &str, content: impl AsRef<[u8]>) -> PathBuf {
        std::fs::write(self.path(name), content).unwrap();
        self.path(name)
    }
}

/// Splits `name.csv --flag value` into the name and the options.
pub fn parse_call(call: &str) -> (&str, ReadOptions) {
    let (mut words, mut options) = (call.split(' '), ReadOptions::default());
    let file = words.next().unwrap();
    while let Some(word) = words.next() {
        let is_switch = |flag: &Flag| matches!(flag.field.shape(), Shape::YesOrNo | Shape::Switch);
        let takes_value = options.flags().iter().any(|flag| flag.name == &word[2..] && !is_switch(flag));
        options.set(&word[2..], takes_value.then(|| words.next().unwrap()));
    }
    (file, options)
}

pub fn opened(call: &str, content: impl AsRef<[u8]>) -> Result<Loaded> {
    let (folder, (name, options)) = (Folder::default(), parse_call(call));
    open(&folder.file(name, content), &options, &Silent)
}

/// The links in sorted order, as `a-b`, `a>b` or `a|b` with any `=weight`, `@time` and `:kinds`, and then the lone
/// nodes.
pub fn outline(network: &Network) -> String {
    let graph = network.graph();
    let link = |(a, b)| {
        let weight = graph.weight(a, b).map_or(String::new(), |weight| format!("={weight}"));
        let time = graph.time(a, b).map_or(String::new(), |time| format!("@{}", network.terms.clock.exact(time)));
        let kinds =
            network.kinds_in_words((a, b)).map_or(String::new(), |kinds| format!(":{}", kinds.replace(' ', "")));
        match (network.name(a), network.name(b)) {
            (a, b) if graph.is_directed() => format!("{a}>{b}{weight}{time}{kinds}"),
            (a, b) if graph.is_two_mode() => format!("{a}|{b}{weight}{time}{kinds}"),
            (a, b) => format!("{}-{}{weight}{time}{kinds}", a.min(b), a.max(b)),
        }
    };
    let mut links: Vec<String> = graph.arcs().map(link).collect();
    let mut lone: Vec<String> =
        graph.nodes().filter(|&n| graph.degree(n) == 0).map(|n| network.name(n).into()).collect();
    links.sort();
    lone.sort();
    [links, lone].concat().join(" ")
}

pub fn attribute<'a>(network: &'a Network, node: &str, name: &str) -> &'a str {
    let column = network.attributes.iter().find(|attribute| attribute.name == name).expect(name);
    &column.values[network.find(node).expect(node) as usize]
}

/// The pieces that a mutation inserts, with `|` between them.
const PIECES: &str = "\n|\t| |,|;|\"|'|\\|#|%|*|[|]|{|}|(|)|<|>|&|=|-|.|0|1|2|-1|\
    4294967296|18446744073709551615|1e999|NaN|é|\u{a0}|\u{feff}|東|\r|\0";

pub(crate) fn setting(name: &str, default: u64) -> u64 {
    std::env::var(name).map_or(default, |value| value.parse().expect(name))
}

fn mutate(file: &mut Vec<u8>, other: &[u8], random: &mut Random) {
    let span = |length: usize, random: &mut Random| {
        let start = random.random_range(0..=length);
        start..length.min(start + random.random_range(0..24))
    };
    let place = span(file.len(), random);
    let piece = PIECES.split('|').collect::<Vec<_>>().choose(random).unwrap().bytes();
    match random.random_range(0..8) {
        0 => _ = file.drain(place),
        1 => _ = file.splice(place.start..place.start, file[span(file.len(), random)].to_vec()),
        2 => _ = file.splice(place, other[span(other.len(), random)].to_vec()),
        3 => file.truncate(place.end),
        4 => file[place].iter_mut().take(1).for_each(|byte| *byte = random.random()),
        5 => file[place].iter_mut().zip(piece).for_each(|(byte, new)| *byte = new),
        _ => _ = file.splice(place.start..place.start, piece),
    }
}

/// Gives `read` mutants of the seeds, each with the number of its seed.
pub fn fuzz(seeds: &[&[u8]], read: impl Fn(usize, Vec<u8>)) {
    let mut random = stream(setting("HYPERLENS_FUZZ_SEED", 1), 0);
    for _ in 0..setting("HYPERLENS_FUZZ", 1000) {
        let seed = random.random_range(0..seeds.len());
        let mut file = seeds[seed].to_vec();
        for _ in 0..1 << random.random_range(0..4) {
            mutate(&mut file, seeds.choose(&mut random).unwrap(), &mut random);
        }
        let outcome = catch_unwind(AssertUnwindSafe(|| read(seed, file.clone())));
        assert!(outcome.is_ok(), "seed file {seed} became b\"{}\"", file.escape_ascii());
    }
}
