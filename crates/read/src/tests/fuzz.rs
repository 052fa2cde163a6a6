//! A seeded mutation fuzzer: no file may cause a panic.
//!
//! For a long run: `HYPERLENS_FUZZ=1000000 HYPERLENS_FUZZ_SEED=2 cargo test -p hyperlens-read fuzz`.

use std::sync::atomic::{AtomicUsize, Ordering};

use hyperlens_graph::{Network, Progress, Silent};

use super::{Case, companions, formats, layouts, misreads, parse_call, tables, text};
use crate::ReadOptions;
use crate::build::builder::Builder;
use crate::bytes::packing;
use crate::companions::coordinates;
use crate::content::Content;
use crate::table::{Table, node_table, similarity};
use crate::testing::fuzz;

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

fn read(name: &str, options: &ReadOptions, file: Vec<u8>) -> Option<Network> {
    let progress = Impatient::default();
    let mut builder = Builder::new(&progress);
    let content = Content::new(file, &packing::inner_extension(name), options, &mut builder.report, &progress).ok()?;
    content.read(options, &mut builder).ok()?;
    builder.check_declarations();
    let (network, report) = builder.finish().ok()?;
    assert!(network.graph().nodes().all(|node| network.find(network.name(node)) == Some(node)));
    assert!(network.attributes.iter().all(|attribute| attribute.values.len() == report.nodes));
    Some(network)
}

fn fuzz_cases(cases: &[Case]) {
    let calls: Vec<(&str, ReadOptions)> = cases.iter().map(|case| parse_call(case.0)).collect();
    let seeds: Vec<&[u8]> = cases.iter().map(|case| case.1.as_bytes()).collect();
    fuzz(&seeds, |seed, file| _ = read(calls[seed].0, &calls[seed].1, file));
}

#[test]
fn tables_and_what_their_links_mean() {
    fuzz_cases(&[tables::DIALECTS, tables::COMMENTS, tables::HEADERS, tables::COLUMNS, tables::MATRICES].concat());
    fuzz_cases(&[super::meanings::SIDES, super::meanings::VALUES, super::history::TIMES].concat());
    fuzz_cases(super::kinds::KINDS);
    fuzz_cases(&[misreads::NON_LINKS, misreads::SHAPES, misreads::NAMES, misreads::SPECS].concat());
    fuzz_cases(&[layouts::LISTS, layouts::MATRICES, layouts::VALUES].concat());
}

#[test]
fn archives_and_other_workbooks() {
    let (folder, archive) = (super::Folder::default(), text::zipped(&[("x.csv", b"a,b\nb,c\n"), ("y.csv", b"a,b\n")]));
    let seeds = [&misreads::PACKED[..], &[&archive]].concat();
    fuzz(&seeds, |_, file| _ = crate::open(&folder.file("f", file), &ReadOptions::default(), &Impatient::default()));
}

#[test]
fn formats_with_a_grammar() {
    [formats::XML, formats::GML, formats::DOT, formats::BY_LINE, formats::JSON].into_iter().for_each(fuzz_cases);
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
        let table = || Table::new(&text, &ReadOptions::default());
        if let Ok((points, ..)) = table().and_then(|table| coordinates::of_table(table, &network)) {
            assert!(points.iter().flatten().all(|point| point.r.is_finite() && point.theta.is_finite()));
        }
        let mut builder = Builder::new(&Silent);
        builder.numbered_nodes("", 1, 2).unwrap();
        _ = table().and_then(|table| node_table::read_node_table(table, "the table", false, &mut builder));
        _ = table().and_then(|table| similarity::read_similarity(table, "alike".into(), false, &mut builder));
    });
}
