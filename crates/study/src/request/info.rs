//! `info`: what a network is like, and how its file was read.

use hyperlens_engine::model::degree_tail::{DegreeTail, estimate_gamma};
use hyperlens_engine::predict::Survey;
use hyperlens_graph::flag::Flag;
use hyperlens_graph::statistics::{clustering_from, mean_of_clustering, triangles_by_slot};
use hyperlens_graph::{Components, Result, proceed};

use super::Request;
use crate::input::Source;
use crate::listener::Listener;
use crate::project::Opened;

#[derive(Debug, Clone, PartialEq, Default)]
pub struct Info {
    pub source: Source,
    pub json: bool,
}

pub struct Description {
    pub opened: Opened,
    /// Largest first.
    pub component_sizes: Vec<usize>,
    pub clustering: f64,
    pub tail: Option<DegreeTail>,
    pub facts: Survey,
}

impl Request for Info {
    const NAME: &str = "info";

    fn flags(&mut self) -> Vec<Flag<'_>> {
        let Self { source, json } = self;
        source.flags().into_iter().chain([Flag::switch("json", json, "Print one JSON object")]).collect()
    }
}

impl Info {
    pub fn carry_out(&self, listener: &dyn Listener) -> Result<Description> {
        let opened = self.source.open(None, listener)?;
        opened.report.cautions().for_each(|caution| listener.warn(caution));
        let graph = opened.network.graph();
        let component_sizes = Components::new(graph).sizes;
        let clustering = mean_of_clustering(graph, &clustering_from(graph, &triangles_by_slot(graph, listener)?));
        proceed(listener)?;
        let (tail, facts) = (estimate_gamma(graph), Survey::new(&opened.network));
        Ok(Description { component_sizes, clustering, tail, facts, opened })
    }
}
