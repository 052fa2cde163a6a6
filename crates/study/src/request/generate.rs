//! `generate`: a random hyperbolic graph.

use std::path::PathBuf;

use hyperlens_engine::model::generator::{Rhg, RhgSettings, generate};
use hyperlens_graph::flag::Flag;
use hyperlens_graph::{Network, Part, Result};

use super::Request;
use super::destination::Outputs;
use crate::listener::Listener;
use crate::write::{LINK_EXTENSIONS, NodeTable, Output, TABLE_EXTENSIONS, write_links};

#[derive(Debug, Clone, PartialEq, Default)]
pub struct Generate {
    pub rhg: RhgSettings,
    pub output: Option<PathBuf>,
    pub coordinates: Option<PathBuf>,
    pub removed: Option<PathBuf>,
}

impl Request for Generate {
    const NAME: &str = "generate";

    fn flags(&mut self) -> Vec<Flag<'_>> {
        let Self { rhg, output, coordinates, removed } = self;
        let (mut flags, unlike) = rhg_flags(rhg);
        let help = "From 0 (like links to like) to 1 (like links only to unlike): above 0, nodes have one of two roles";
        flags.extend([
            Flag::new("unlike", "U", unlike, help),
            Flag::output(output, "Where the seen links go: .tsv, .csv, .json or .txt [default: standard output]"),
            Flag::new("coords", "OUT", coordinates, "Also write the true coordinates of all nodes, lone ones too"),
            Flag::new("removed", "OUT", removed, "Also write the links that were removed"),
        ]);
        flags
    }
}

/// The flags of every command that draws RHGs, and the setting that only `generate` has a flag for.
pub(crate) fn rhg_flags(settings: &mut RhgSettings) -> (Vec<Flag<'_>>, &mut f64) {
    let RhgSettings { nodes, mean_degree, gamma, temperature, q, unlike, seed, .. } = settings;
    let flags = vec![
        Flag::new("nodes", "N", nodes, "The number of nodes"),
        Flag::new("degree", "K", mean_degree, "The mean degree, before any link is removed"),
        Flag::new("gamma", "G", gamma, "The exponent of the degree distribution, above 2"),
        Flag::new("temperature", "T", temperature, "T, from 0 (links follow distance strictly) to below 1 (loosely)"),
        Flag::new("q", "Q", q, "The share of the links that are seen; the rest are removed"),
        Flag::new("seed", "SEED", seed, "The same flags and seed give the same output"),
    ];
    (flags, unlike)
}

impl Generate {
    pub fn carry_out(&self, listener: &dyn Listener) -> Result<()> {
        self.rhg.check()?;
        let mut outputs = Outputs::sparing([]);
        let seen_output = outputs.take(self.output.as_deref(), LINK_EXTENSIONS)?;
        let coordinates_output = outputs.take_if_named(self.coordinates.as_deref(), TABLE_EXTENSIONS)?;
        let removed_output = outputs.take_if_named(self.removed.as_deref(), LINK_EXTENSIONS)?;
        self.answer(&seen_output, [coordinates_output.as_ref(), removed_output.as_ref()], listener)
    }

    /// Writes the seen links to `output`. The `others` take the true coordinates and the removed links.
    pub fn answer(&self, output: &Output, others: [Option<&Output>; 2], listener: &dyn Listener) -> Result<()> {
        let [coordinates_output, removed_output] = others;
        let Rhg { map, seen, removed, .. } = generate(&self.rhg, &Part::new(listener, 0.0, 0.7))?;
        listener.report("Writing", 0.7);
        let network = Network::numbered(seen);
        // The seen links go last, so that the other files exist even if the reader of standard output stops early.
        let roles = Some(&map.roles).filter(|roles| roles.count() > 1);
        let nodes = NodeTable { roles, ..NodeTable::new(&network, &map, None) };
        coordinates_output.iter().try_for_each(|output| nodes.write(output, network.graph().nodes(), false))?;
        removed_output.iter().try_for_each(|output| write_links(output, &network, removed.iter().copied()))?;
        listener.make_room();
        let graph = network.graph();
        write_links(output, &network, graph.links())?;
        let (nodes, seen, removed) = (graph.node_count(), graph.link_count(), removed.len());
        let lone = graph.nodes().filter(|&node| graph.degree(node) == 0).count();
        let (degree, radius, q) = (2.0 * (seen + removed) as f64 / nodes as f64, map.model.radius, self.rhg.q);
        listener.note(format!(
            "{nodes} nodes, {lone} of them with no seen link; mean degree {degree:.2} at R = {radius:.4}; \
             q = {q} leaves {seen} links seen and {removed} removed"
        ));
        Ok(())
    }
}
