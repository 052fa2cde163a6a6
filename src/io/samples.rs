//! The networks that are built into the program.

use super::fault::{Fault, Parsed};

/// A built-in network.
#[derive(Debug)]
pub(crate) struct Sample {
    /// What to open: `sample:NAME`.
    pub path: &'static str,
    pub title: &'static str,
    pub credit: &'static str,
    pub(super) links: &'static str,
    pub(super) nodes: Option<&'static str>,
}

pub(crate) const SAMPLES: &[Sample] = &[
    Sample {
        path: "sample:us-flights",
        title: "US flights, 2008",
        credit: "Routes from the U.S. Bureau of Transportation Statistics, airports from the FAA; public domain",
        links: include_str!("../../assets/us-flights.csv"),
        nodes: Some(include_str!("../../assets/us-flights-airports.csv")),
    },
    Sample {
        path: "sample:bird-strikes",
        title: "Wildlife strikes",
        credit: "Animals struck at US airports from 1990 to 2002, from the FAA's Wildlife Strike Database; public domain",
        links: include_str!("../../assets/bird-strikes.csv"),
        nodes: None,
    },
];

/// The sample that `path` names, or `None` if it names a file.
pub(super) fn find(path: &std::path::Path) -> Parsed<Option<&'static Sample>> {
    let Some(path) = path.to_str().filter(|path| path.starts_with("sample:")) else { return Ok(None) };
    SAMPLES.iter().find(|sample| sample.path == path).map(Some).ok_or_else(|| {
        let known: Vec<&str> = SAMPLES.iter().map(|sample| sample.path).collect();
        Fault::new(format!("there is no such sample; try {}", known.join(" or ")))
    })
}
