//! The `.hyperlens` project file. docs/formats.md gives its layout.
//!
//! A project is a network and its `Saved` results, in tagged sections. The read crate decodes the network.
//! `read.rs` decodes the other sections of every format version, and `write.rs` writes the present one.

mod read;
mod write;

use std::path::Path;
use std::sync::Arc;

use hyperlens_engine::model::Settings;
use hyperlens_engine::predict::{Computed, Method, Query, Ranking};
use hyperlens_graph::{Kind, Network, Point, Progress, Result};
use hyperlens_read::{Confirmations, InMemoryFiles, Loaded, NetworkContext, ReadOptions, Report, display_name};

use crate::annotations::{Annotations, Shortlist};
pub use write::write_project;

/// What a file holds in place of the node, for a query that has none.
const NO_NODE: u32 = u32::MAX;

/// The file that a network was first read from.
#[derive(Debug, Clone, PartialEq, Default)]
pub struct Origin {
    /// The name of the file, without its folder.
    pub name: String,
    /// The flags that it was read with, each with its words.
    pub flags: Vec<(String, Vec<String>)>,
    /// The line that said what was read, merged and dropped.
    pub summary: String,
}

/// What a project holds.
#[derive(Debug, Clone, PartialEq)]
pub struct Saved {
    /// The network that the results were made from. A node table may add to it when the project is opened.
    /// It lacks the results of tests, which are among the annotations.
    pub network: Arc<Network>,
    pub origin: Origin,
    pub settings: Settings,
    pub computed: Computed,
    /// The kind of link that `asked` and `ranking` are about, and the results of that kind's study.
    pub kind: Option<Kind>,
    pub computed_for_kind: Computed,
    /// The question that the project opens on. `ranking` may answer another, if this one was not finished.
    pub asked: Option<(Method, Query)>,
    pub ranking: Option<Ranking>,
    /// Only for writing. The reader gives a project's confirmations with the opened file.
    pub confirmed: Option<Arc<Confirmations>>,
    pub annotations: Arc<Annotations>,
}

impl Saved {
    /// A project with the default settings, no results and no marks.
    pub fn new(network: Arc<Network>) -> Self {
        let (settings, computed, kind, computed_for_kind, asked, ranking, confirmed, annotations) = Default::default();
        let origin = Origin::default();
        Self { network, origin, settings, computed, kind, computed_for_kind, asked, ranking, confirmed, annotations }
    }
}

/// The question that `ranking` answers in full, if there is one.
pub(crate) fn question_of(ranking: &Ranking) -> Option<(Method, Query)> {
    Some((ranking.method, ranking.query?))
}

/// A network that has been read, and what came with it.
#[derive(Debug, Clone)]
pub struct Opened {
    /// It has taken in the results of tests, which `untested` lacks.
    pub network: Arc<Network>,
    pub untested: Arc<Network>,
    /// What a project, and any files of results, say of single pairs and regions.
    pub annotations: Arc<Annotations>,
    pub origin: Origin,
    pub report: Report,
    /// Present if the file is a project.
    pub saved: Option<Saved>,
    /// The imported coordinates of each node that has any.
    pub points: Option<Vec<Option<Point>>>,
    pub confirmations: Option<Arc<Confirmations>>,
}

impl Opened {
    /// A network that nothing came with.
    pub(crate) fn plain(network: Arc<Network>) -> Self {
        let (annotations, origin, report, saved, points, confirmations) = Default::default();
        Self { untested: network.clone(), network, annotations, origin, report, saved, points, confirmations }
    }

    /// The same, with the network that the tests on `list` make of it.
    pub(crate) fn with_tests_of(mut self, list: &Shortlist) -> Self {
        let outcomes = list.outcomes(&self.untested);
        if outcomes != self.network.tested.outcomes {
            self.network =
                if outcomes.is_empty() { self.untested.clone() } else { self.untested.with_outcomes(outcomes).into() };
        }
        self
    }

    /// What the readers of pairs and groups need to know of this network.
    pub(crate) fn context<'a>(&'a self, in_memory: &'a InMemoryFiles) -> NetworkContext<'a> {
        NetworkContext { network: &self.network, columns: &self.report.columns, in_memory }
    }
}

/// Reads a network, and decodes its saved results if the file is a project. The network lacks the results of tests.
pub fn open(path: &Path, options: &ReadOptions, progress: &dyn Progress) -> Result<Opened> {
    let Loaded { network, mut report, project, points, confirmations } = hyperlens_read::open(path, options, progress)?;
    let saved = project.map(|(sections, network)| read::decode(&sections, network, &mut report, progress));
    let saved = saved.transpose().map_err(|fault| fault.in_file(&display_name(path)))?;
    let Some(Saved { annotations, origin, .. }) = saved.clone() else {
        let (flags, summary) = (options.flags_for_releases(), report.summary().to_string());
        let origin = Origin { name: name_of_file(path), flags, summary };
        return Ok(Opened { origin, report, points, confirmations, ..Opened::plain(network) });
    };
    // A project of format version 1 or 2 does not know its origin.
    let origin = if origin.name.is_empty() { Origin { name: name_of_file(path), ..origin } } else { origin };
    Ok(Opened { annotations, origin, report, saved, points, confirmations, ..Opened::plain(network) })
}

fn name_of_file(path: &Path) -> String {
    display_name(path.file_name().map_or(path, Path::new)).trim_matches(['<', '>']).into()
}
