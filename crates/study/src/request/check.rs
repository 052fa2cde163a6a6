//! `check`: compares a network with random graphs drawn from its own map.

use std::path::PathBuf;

use hyperlens_engine::evaluate::model_check::{ModelCheck, check_model};
use hyperlens_graph::flag::Flag;
use hyperlens_graph::{Part, Progress, Result};
use hyperlens_scene::result_charts::model::model_check;

use super::Request;
use super::destination::{Outputs, Plots};
use crate::export::Export;
use crate::input::Input;
use crate::listener::Listener;
use crate::study::Study;
use crate::write::TABLE_EXTENSIONS;

#[derive(Debug, Clone, PartialEq, Default)]
pub struct Check {
    pub input: Input,
    pub output: Option<PathBuf>,
    pub plots: Plots,
}

impl Request for Check {
    const NAME: &str = "check";

    fn flags(&mut self) -> Vec<Flag<'_>> {
        let Self { input, output, plots } = self;
        let output = Flag::output(output, "Where the table goes: .csv, .tsv or .json [default: standard output]");
        [input.flags_without_kind(), vec![output], plots.flags()].into_iter().flatten().collect()
    }
}

impl Check {
    pub fn carry_out(&self, listener: &dyn Listener) -> Result<()> {
        let output = Outputs::sparing(self.input.source.files()).take(self.output.as_deref(), TABLE_EXTENSIONS)?;
        self.plots.check()?;
        self.answer(&Study::open(&self.input, listener)?, listener)?.write(&output, listener)
    }

    pub fn answer(&self, study: &Study, listener: &dyn Listener) -> Result<Export> {
        self.plots.check()?;
        let check = Self::run(study, listener)?;
        study.describe_map(listener);
        check.sentences().into_iter().for_each(|sentence| listener.note(sentence));
        self.plots.write(|| model_check(&check), listener)?;
        Ok(Export::Rows(check.table()))
    }

    pub fn run(study: &Study, progress: &dyn Progress) -> Result<ModelCheck> {
        let map = study.analysis.map(&Part::new(progress, 0.0, 0.6))?;
        check_model(study.network(), &map, study.settings().seed, &Part::new(progress, 0.6, 1.0))
    }
}
