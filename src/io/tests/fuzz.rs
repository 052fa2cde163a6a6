//! A seeded mutation fuzzer: no file may cause a panic.
//!
//! For a long run: `HYPERLENS_FUZZ=1000000 HYPERLENS_FUZZ_SEED=2 cargo test --lib fuzz`.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use rand::RngExt;
use rand::seq::IndexedRandom;

use super::{Case, companions, formats, misreads, parse_call, projects, tables, text};
use crate::graph::Network;
use crate::io::builder::Builder;
use crate::io::open::Content;
use crate::io::{Opened, ReadOptions, Saved, coordinates, node_table, packing};
use crate::predict::{Analysis, Method, Query};
use crate::progress::{Progress, Silent};
use crate::random::{Random, stream};

const PIECES: &[&str] = &[
    "\n",
    "\t",
    " ",
    ",",
    ";",
    "\"",
    "'",
    "\\",
    "#",
    "%",
    "*",
    "[",
    "]",
    "{",
    "}",
    "(",
    ")",
    "<",
    ">",
    "&",
    "=",
    "-",
    ".",
    "0",
    "1",
    "2",
    "-1",
    "4294967296",
    "18446744073709551615",
    "1e999",
    "NaN",
    "é",
    "\u{a0}",
    "\u{feff}",
    "東",
    "\r",
    "\0",
];

fn setting(name: &str, default: u64) -> u64 {
    std::env::var(name).map_or(default, |value| value.parse().expect(name))
}

fn mutate(file: &mut Vec<u8>, other: &[u8], random: &mut Random) {
    let span = |length: usize, random: &mut Random| {
        let start = random.random_range(0..=length);
        start..length.min(start + random.random_range(0..24))
    };
    let place = span(file.len(), random);
    let piece = PIECES.choose(random).unwrap().bytes();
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
fn fuzz(seeds: &[&[u8]], read: impl Fn(usize, Vec<u8>)) {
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

/// A few bytes can rightly declare millions of nodes; this stops such a file early.
#[derive(Default)]
struct Impatient(AtomicUsize);

impl Progress for Impatient {
    fn report(&self, _: &str, _: f64) {
        self.0.fetch_add(1, Ordering::Relaxed);
    }

    fn should_stop(&self) -> bool {
        self.0.load(Ordering::Relaxed) > 1
    }
}

fn read(name: &str, options: &ReadOptions, file: Vec<u8>) -> Option<Opened> {
    let progress = Impatient::default();
    let mut builder = Builder::new(&progress);
    let content = Content::new(file, &packing::inner_extension(name), options, &mut builder.report, &progress).ok()?;
    let saved = content.read(options, &mut builder).ok()?;
    builder.check_declarations();
    let (network, report) = builder.finish().ok()?;
    assert!(network.graph().nodes().all(|node| network.find(network.name(node)) == Some(node)));
    assert!(network.attributes.iter().all(|attribute| attribute.values.len() == report.nodes));
    Some(Opened { network: Arc::new(network), report, saved, points: None, confirmations: None })
}

fn fuzz_cases(cases: &[Case]) {
    let calls: Vec<(&str, ReadOptions)> = cases.iter().map(|case| parse_call(case.0)).collect();
    let seeds: Vec<&[u8]> = cases.iter().map(|case| case.1.as_bytes()).collect();
    fuzz(&seeds, |seed, file| _ = read(calls[seed].0, &calls[seed].1, file));
}

#[test]
fn tables() {
    fuzz_cases(&[tables::DIALECTS, tables::COMMENTS, tables::HEADERS, tables::COLUMNS, tables::MATRICES].concat());
}

#[test]
fn sides_directions_and_values() {
    fuzz_cases(&[super::meanings::SIDES, super::meanings::VALUES, super::history::TIMES].concat());
}

#[test]
fn other_shapes() {
    fuzz_cases(&[misreads::NON_LINKS, misreads::SHAPES, misreads::NAMES, misreads::SPECS].concat());
}

#[test]
fn archives_and_other_workbooks() {
    let (folder, archive) = (super::Folder::new(), misreads::zipped(&[("x.csv", b"a,b\nb,c\n"), ("y.csv", b"a,b\n")]));
    let seeds = [&misreads::PACKED[..], &[&archive]].concat();
    fuzz(&seeds, |_, file| {
        _ = crate::io::open(&folder.file("f", file), &ReadOptions::default(), &Impatient::default())
    });
}

#[test]
fn xml() {
    fuzz_cases(formats::XML);
}

#[test]
fn gml() {
    fuzz_cases(formats::GML);
}

#[test]
fn dot() {
    fuzz_cases(formats::DOT);
}

#[test]
fn pajek_matrix_market_metis_and_sif() {
    fuzz_cases(formats::BY_LINE);
}

#[test]
fn json() {
    fuzz_cases(formats::JSON);
}

#[test]
fn workbooks() {
    fuzz(&[b"Survey\n\n,Weight,To,From\n,2,fir,7.0\n,,7,oak\n"], |_, rows| {
        let rows: String = String::from_utf8_lossy(&rows).chars().take(200).collect();
        read("f", &ReadOptions::default(), text::workbook(&[("Links", &rows)]));
    });
}

#[test]
fn coordinates_and_node_tables() {
    let network = Network::from_links([("1", "2"), ("2", "3")]);
    fuzz(&companions::COORDINATES.map(str::as_bytes), |_, file| {
        let text = String::from_utf8_lossy(&file);
        if let Ok((points, ..)) = coordinates::of_table(&text, &network) {
            assert!(points.iter().flatten().all(|point| point.r.is_finite() && point.theta.is_finite()));
        }
        let mut builder = Builder::new(&Silent);
        builder.numbered_nodes("", 1, 2).unwrap();
        _ = node_table::read_node_table(&text, &mut builder);
    });
}

/// With the checksum mended, so that the damage reaches the sections and whatever uses them.
#[test]
fn projects() {
    fuzz(&[projects::VERSION_1, &projects::in_this_version()], |_, file| {
        let Some(project) = read("f", &ReadOptions::default(), projects::resealed(file)) else { return };
        let Some(Saved { settings, computed, .. }) = project.saved else { return };
        let analysis = Analysis::resumed(project.network, settings, computed.clone(), None).unwrap();
        if computed.map.is_some() && computed.samples.is_some() {
            let method = if computed.blend.is_some() { Method::Blend } else { Method::Posterior };
            analysis.predictor(method, &Silent).unwrap().top(&Query::top(3), &Silent).unwrap();
        }
    });
}
