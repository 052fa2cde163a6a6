//! The `.hyperlens` project file. docs/formats.md gives its layout.
//!
//! A project is a network and its `Saved` results, one tagged section for each. `write.rs` writes the present version,
//! and `read.rs` reads that and every earlier one.

mod read;
mod write;

pub(super) use read::read;
pub(crate) use write::write_project;

use std::sync::Arc;

use super::Shortlist;
use super::formats::definition::{Definition, Layout};
use crate::flag::Choice;
use crate::graph::{Clock, Link};
use crate::model::Settings;
use crate::predict::{Computed, Method, Query, Ranking};

/// What a project holds besides its network.
#[derive(Debug, Clone, Default, PartialEq)]
pub(crate) struct Saved {
    pub settings: Settings,
    pub computed: Computed,
    /// The ranking that the user wanted, which may not have been ready.
    pub asked: Option<(Method, Query)>,
    pub ranking: Option<Ranking>,
    /// The name of another source, and the links that it confirms.
    pub confirmed: Option<(String, Vec<Link>)>,
    pub shortlist: Arc<Shortlist>,
}

pub(super) const FORMAT: Definition = Definition {
    extensions: &["hyperlens"],
    // A true project is known by its first bytes. This is for one that has been damaged into text.
    ..Definition::new(
        Choice::new("hyperlens", "hyperlens project").also(&["project"]),
        Layout::Free,
        |text, _, builder| read(text.as_bytes(), builder).map(drop),
    )
};

/// Its first byte is not text, and a transfer that changes line ends changes its last.
pub(super) const MAGIC: &[u8] = b"\x89HYPERLENS\r\n";
const VERSION: u32 = 2;

type Tag = [u8; 4];

const NETWORK: Tag = *b"NETW";
const SIDES: Tag = *b"SIDE";
const DIRECTED: Tag = *b"DIRD";
const WEIGHTS: Tag = *b"WGHT";
const TIMES: Tag = *b"TIME";
const REWEIGHINGS: Tag = *b"REWT";
const CONFIRMED: Tag = *b"CONF";
const SHORTLIST: Tag = *b"SHRT";
const SETTINGS: Tag = *b"SETT";
const MAP: Tag = *b"MAP ";
const IMPORTED: Tag = *b"IMPT";
const SAMPLES: Tag = *b"SAMP";
const BLEND: Tag = *b"BLND";
const ASKED: Tag = *b"ASKD";
const PREDICTIONS: Tag = *b"PRED";

/// The clocks other than that of releases, each by its name in a file.
const CLOCKS: [(&str, Clock); 3] = [("numbers", Clock::Numbers), ("years", Clock::Years), ("dates", Clock::Dates)];
const RELEASES: &str = "releases";

/// Stands for a query without a node.
const NO_NODE: u32 = u32::MAX;
