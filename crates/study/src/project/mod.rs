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

use crate::annotations::Annotations;
pub use write::write_project;

/// What a file holds in place of the node, for a query that has none.
const NO_NODE: u32 = u32::MAX;

/// What a project holds.
#[derive(Debug, Clone, PartialEq)]
pub struct Saved {
    /// The network that the results were made from. A node table may add to it when the project is opened.
    pub network: Arc<Network>,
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
        Self { network, settings, computed, kind, computed_for_kind, asked, ranking, confirmed, annotations }
    }
}

/// The question that `ranking` answers in full, if there is one.
pub(crate) fn question_of(ranking: &Ranking) -> Option<(Method, Query)> {
    Some((ranking.method, ranking.query?))
}

/// A network that has been read, and what came with it.
#[derive(Debug, Clone)]
pub struct Opened {
    pub network: Arc<Network>,
    pub report: Report,
    /// Present if the file is a project.
    pub saved: Option<Saved>,
    /// The imported coordinates of each node that has any.
    pub points: Option<Vec<Option<Point>>>,
    pub confirmations: Option<Arc<Confirmations>>,
}

impl Opened {
    /// What the readers of pairs and groups need to know of this network.
    pub(crate) fn context<'a>(&'a self, in_memory: &'a InMemoryFiles) -> NetworkContext<'a> {
        NetworkContext { network: &self.network, columns: &self.report.columns, in_memory }
    }
}

/// Reads a network, and decodes its saved results if the file is a project.
pub fn open(path: &Path, options: &ReadOptions, progress: &dyn Progress) -> Result<Opened> {
    let Loaded { network, mut report, project, points, confirmations } = hyperlens_read::open(path, options, progress)?;
    let saved = project.map(|(sections, network)| read::decode(&sections, network, &mut report));
    let saved = saved.transpose().map_err(|fault| fault.in_file(&display_name(path)))?;
    Ok(Opened { network, report, saved, points, confirmations })
}
