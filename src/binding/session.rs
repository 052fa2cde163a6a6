//! One study, and the requests that can be made of it.

use std::path::Path;
use std::sync::Arc;

use hyperlens_engine::model::Model;
use hyperlens_graph::{NodeId, Result};
use hyperlens_read::{Format, InMemoryFiles, Lookup};
use hyperlens_study::write::{Cells, Output};
use hyperlens_study::{
    Check, Doubts, Embed, Evaluate, Experiment, Explain, Export, Generate, Input, Marking, Patterns, Predict, Render,
    Report, Request, Study, Update,
};

use super::given::{fill, sweep_named};
use super::{Given, Watch};

/// The columns of a result, each with its title.
pub type Table = Vec<(String, Cells)>;

/// An opened network that keeps its work.
pub struct Session {
    study: Arc<Study>,
}

fn filled<R: Request>(mut request: R, given: &Given) -> Result<R> {
    fill(request.flags(), given).map(|()| request)
}

fn table_of(export: &Export, watch: &Watch) -> Result<Table> {
    let output = Output::in_memory("tsv");
    export.write(&output, watch).map(|()| output.take_captured().columns)
}

impl Session {
    /// Opens the input that the flags in `given` describe. A path that is listed in `in_memory` is read from memory.
    pub fn open(given: &Given, in_memory: InMemoryFiles, watch: &Watch) -> Result<Self> {
        let mut input = Input::default();
        fill(input.flags_without_kind(), given)?;
        input.source.options.in_memory = in_memory;
        let mut study = Study::open(&input, watch)?;
        study.input.source.options.in_memory.clear();
        Ok(Self { study: Arc::new(study) })
    }

    /// The session of the new release that the flags in `given` describe, and the sentences on what has changed.
    pub fn update(&self, given: &Given, in_memory: InMemoryFiles, watch: &Watch) -> Result<(Self, Vec<String>)> {
        let mut request = filled(Update::default(), given)?;
        request.release.options.in_memory = in_memory;
        let (study, changes) = request.answer(&self.study.listed()?, watch)?;
        let mut study = study.for_kind(None)?;
        study.input.source.options.in_memory.clear();
        Ok((Self { study: Arc::new(study) }, changes))
    }

    /// The session with the marks and results that `given` adds, which has the same nodes, and the table of `shortlist`.
    pub fn shortlist(&self, given: &Given, in_memory: InMemoryFiles, watch: &Watch) -> Result<(Self, Table)> {
        let mut request = filled(Marking::default(), given)?;
        request.input.source.options.in_memory = in_memory;
        let study = Arc::new(request.answer(&self.study_for(&request.input)?, watch)?);
        let table = table_of(&Export::Shortlist(study.clone(), request.method), watch)?;
        Ok((Self { study: Arc::new(study.for_kind(None)?) }, table))
    }

    /// Writes the page of `report`.
    pub fn report(&self, given: &Given, watch: &Watch) -> Result<()> {
        let request = filled(Report::default(), given)?;
        let output = request.checked_output(&self.study.input)?;
        let study = if request.input.kind.is_some() { self.study_for(&request.input) } else { self.study.listed() };
        request.export(study?.into()).write(&output, watch)
    }

    /// The table of `check`.
    pub fn check(&self, given: &Given, watch: &Watch) -> Result<Table> {
        table_of(&filled(Check::default(), given)?.answer(&self.study, watch)?, watch)
    }

    /// The study of the kind of link that a request's `input` names.
    fn study_for(&self, input: &Input) -> Result<Study> {
        self.study.for_kind(input.kind.as_deref())
    }

    /// The names of the kinds of link, the most common first.
    pub fn kind_names(&self) -> &[String] {
        self.study.network().kind_names()
    }

    /// Each node's name without its side.
    pub fn names(&self) -> Vec<&str> {
        let network = self.study.network();
        network.graph().nodes().map(|node| network.plain_name(node)).collect()
    }

    /// The nodes in the order in which the input gave them.
    pub fn given_order(&self) -> Vec<NodeId> {
        self.study.network().nodes_in_file_order().collect()
    }

    /// The node on `side` that each of a table's `cells` was read as. The reader may have respelled the name.
    pub fn nodes_of_cells(&self, side: usize, cells: &[String]) -> Vec<Option<NodeId>> {
        let (network, lookup) = (self.study.network(), Lookup::new(self.study.network()));
        let is_label = |node, text: &str| network.label(node) == text && network.plain_name(node) != text;
        let find = |name: &str| lookup.find_on(side, name).filter(|&node| !is_label(node, name));
        // An apostrophe at the start may be a spreadsheet's guard against formulas.
        cells.iter().map(|cell| find(cell.trim()).or_else(|| find(cell.trim().strip_prefix('\'')?))).collect()
    }

    /// For a two-mode network: the names of the two sides, and each node's side as 0 or 1.
    pub fn sides(&self) -> Option<([&str; 2], Vec<usize>)> {
        let (network, graph) = (self.study.network(), self.study.network().graph());
        Some((network.side_names()?, graph.nodes().map(|node| graph.side(node)).collect()))
    }

    /// The nodes that have no link, or were added one by one.
    pub fn new_nodes(&self) -> Vec<NodeId> {
        let network = self.study.network();
        network.graph().nodes().filter(|&node| network.is_new(node)).collect()
    }

    /// The columns that the ends were read from, counted from 0, if the network came as a list of links.
    pub fn end_columns(&self) -> Option<[usize; 2]> {
        self.study.opened.report.end_columns()
    }

    /// Whether the input was a matrix that is not symmetric, and was read without directions.
    pub fn is_asymmetric_matrix(&self) -> bool {
        let report = &self.study.opened.report;
        report.format == Format::Matrix && report.drops_directions()
    }

    /// The number of links. A directed link counts once for each direction that it has.
    pub fn link_count(&self) -> usize {
        self.study.network().graph().arc_count()
    }

    /// The table of `embed`, and the map's model.
    pub fn embed(&self, watch: &Watch) -> Result<(Table, Model)> {
        let table = table_of(&Embed::default().answer(self.study.clone(), watch)?, watch)?;
        Ok((table, self.study.analysis.map(watch)?.model))
    }

    /// The table of `predict`.
    pub fn predict(&self, given: &Given, in_memory: InMemoryFiles, watch: &Watch) -> Result<Table> {
        let mut request = filled(Predict::default(), given)?;
        request.question.in_memory = in_memory;
        let study = self.study_for(&request.input)?;
        let ranking = request.answer(&study, watch)?;
        table_of(&Export::Results(Arc::new(study), Some(ranking)), watch)
    }

    /// The table of `doubt`.
    pub fn doubt(&self, given: &Given, watch: &Watch) -> Result<Table> {
        let request = filled(Doubts::default(), given)?;
        table_of(&request.answer(&self.study_for(&request.input)?, watch)?, watch)
    }

    /// The table of `patterns`.
    pub fn patterns(&self, given: &Given, watch: &Watch) -> Result<Table> {
        let request = filled(Patterns::default(), given)?;
        table_of(&request.answer(&self.study_for(&request.input)?, watch)?, watch)
    }

    /// What `explain` prints, and its JSON with the nodes' numbers in place of their names.
    pub fn explain(&self, given: &Given, in_memory: InMemoryFiles, watch: &Watch) -> Result<[String; 2]> {
        let mut request = filled(Explain::default(), given)?;
        request.input.source.options.in_memory = in_memory;
        let explanation = request.answer(&self.study_for(&request.input)?, watch)?;
        Ok([explanation.to_string(), explanation.facts(|node| node.into()).to_string()])
    }

    /// The table that `evaluate` writes. `given` may change the study's settings for it.
    pub fn evaluate(&self, given: &Given, in_memory: InMemoryFiles, watch: &Watch) -> Result<Table> {
        let mut request = Evaluate::default();
        request.comparison.input = self.study.input.clone();
        request.comparison.input.source.options.in_memory = in_memory;
        let request = filled(request, given)?;
        let evaluations = request.answer(|| Ok(self.study.opened.clone()), watch)?;
        request.give_verdict(&evaluations, watch);
        table_of(&Export::Scores(evaluations), watch)
    }

    /// The picture of `render`, as the bytes of a PNG unless `given` names a file to write.
    pub fn render(&self, given: &Given, in_memory: InMemoryFiles, watch: &Watch) -> Result<Vec<u8>> {
        let mut request = filled(Render::default(), given)?;
        request.in_memory = in_memory;
        let is_named = given.iter().any(|(name, _)| name == "output");
        let output = if is_named { request.checked_output(&self.study.input)? } else { Output::in_memory("png") };
        request.answer(&self.study_for(&request.input)?, &output, watch).map(|()| output.take_captured().bytes)
    }

    /// Where the picture of `render` has each node, in the unit disk with y upwards.
    pub fn positions(&self, given: &Given, watch: &Watch) -> Result<Vec<[f64; 2]>> {
        filled(Render::default(), given)?.positions(&self.study, watch)
    }

    /// Writes a project, or the whole network for another program, with the map and the latest predictions.
    pub fn save(&self, path: &Path, watch: &Watch) -> Result<()> {
        let output = Output::new(Some(path), &self.study.input.source.files_to_spare(Some(path)));
        output.check(&["hyperlens", "graphml", "gexf", "cyjs"])?;
        let study = Arc::new(self.study.listed()?);
        Export::Results(study.clone(), study.project_ranking()).write(&output, watch)
    }
}

/// The tables of `generate`: the seen links, the true coordinates and the removed links.
pub fn generate(given: &Given, watch: &Watch) -> Result<[Table; 3]> {
    let outputs = [(); 3].map(|()| Output::in_memory("tsv"));
    filled(Generate::default(), given)?.answer(&outputs[0], [Some(&outputs[1]), Some(&outputs[2])], watch)?;
    Ok(outputs.map(|output| output.take_captured().columns))
}

/// The table of the experiment called `name`. It is also written to any file that `given` names.
pub fn sweep(name: &str, given: &Given, in_memory: InMemoryFiles, watch: &Watch) -> Result<Table> {
    let mut request = filled(sweep_named(name)?, given)?;
    if let Experiment::MapNoise(_, input) | Experiment::Missing(_, input) = &mut request.experiment {
        input.source.options.in_memory = in_memory;
    }
    let output = if request.output.is_some() { request.checked_output()? } else { Output::in_memory("tsv") };
    table_of(&request.answer(&output, watch)?, watch)
}
