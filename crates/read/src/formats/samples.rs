//! The networks that are built into the program.

use std::borrow::Cow;

use hyperlens_graph::random::mix;
use hyperlens_graph::{Link, Network};

use crate::fault::{Parsed, fault};

const FLIGHTS: Sample = Sample {
    path: "sample:us-flights",
    title: "US flights, 2008",
    credit: "Routes from the U.S. Bureau of Transportation Statistics, airports from the FAA; public domain",
    rows: hyperlens_assets::US_FLIGHTS,
    nodes: Some(hyperlens_assets::US_AIRPORTS),
    purpose: None,
};

/// A built-in network.
#[derive(Debug)]
pub struct Sample {
    /// What to open: `sample:NAME`.
    pub path: &'static str,
    pub title: &'static str,
    pub credit: &'static str,
    /// Present if a tenth of the rows are withheld to confirm predictions with. The text tells the user so.
    pub purpose: Option<&'static str>,
    rows: &'static str,
    nodes: Option<&'static str>,
}

/// The built-in networks. The window opens on the first.
pub const SAMPLES: &[Sample] = &[
    Sample {
        path: "sample:us-flights-withheld",
        title: "US flights, a test",
        purpose: Some(
            "One route in ten is withheld from this sample. A tick marks a prediction that found one; \
             the others are wrong.",
        ),
        ..FLIGHTS
    },
    FLIGHTS,
    Sample {
        path: "sample:bird-strikes",
        title: "Wildlife strikes",
        credit: "Animals struck at US airports from 1990 to 2002, from the FAA's Wildlife Strike Database; \
                 public domain",
        rows: hyperlens_assets::BIRD_STRIKES,
        nodes: None,
        purpose: None,
    },
];

impl Sample {
    /// The lines of its table that are withheld, or else those that are not.
    fn lines(&self, withheld: bool) -> impl Iterator<Item = &'static str> {
        let is_withheld = |number: u64| number > 0 && mix(0, number).is_multiple_of(10);
        (0..).zip(self.rows.lines()).filter(move |&(number, _)| is_withheld(number) == withheld).map(|(_, line)| line)
    }

    pub fn links(&self) -> Cow<'static, str> {
        if self.purpose.is_none() { self.rows.into() } else { self.lines(false).collect::<Vec<_>>().join("\n").into() }
    }

    /// The node table, without the nodes whose links are all withheld. Listing them would give those links away.
    pub fn node_table(&self, is_linked: impl Fn(&str) -> bool) -> Option<String> {
        let stays = |&(number, line): &(usize, &str)| number == 0 || line.split(',').next().is_some_and(&is_linked);
        Some(self.nodes?.lines().enumerate().filter(stays).flat_map(|(_, line)| [line, "\n"]).collect())
    }

    /// What to call the withheld links, and those of them that lie among the nodes of `network`.
    pub fn withheld(&self, network: &Network) -> Option<(String, Vec<Link>)> {
        let link = |line: &str| line.split_once(',').and_then(|(a, b)| network.find(a).zip(network.find(b)));
        self.purpose.map(|_| ("the withheld routes".into(), self.lines(true).filter_map(link).collect()))
    }
}

/// The sample that `path` names, or `None` if it names a file.
pub fn find(path: &std::path::Path) -> Parsed<Option<&'static Sample>> {
    let Some(path) = path.to_str().filter(|path| path.starts_with("sample:")) else { return Ok(None) };
    SAMPLES.iter().find(|sample| sample.path == path).map(Some).ok_or_else(|| {
        let known: Vec<&str> = SAMPLES.iter().map(|sample| sample.path).collect();
        fault!["there is no such sample"; "try ", known.join(" or ")]
    })
}
