//! `embed`: a place in the disk for every node.

use std::sync::Arc;

use hyperlens_graph::Result;
use hyperlens_graph::flag::Flag;

use super::Request;
use super::destination::Destination;
use crate::export::{Export, RESULT_EXTENSIONS};
use crate::input::Input;
use crate::listener::Listener;
use crate::study::Study;

#[derive(Debug, Clone, PartialEq, Default)]
pub struct Embed {
    pub input: Input,
    pub output: Destination,
}

impl Request for Embed {
    const NAME: &str = "embed";

    fn flags(&mut self) -> Vec<Flag<'_>> {
        let Self { input, output } = self;
        [input.flags(), output.flags()].into_iter().flatten().collect()
    }
}

impl Embed {
    pub fn carry_out(&self, listener: &dyn Listener) -> Result<()> {
        let inputs = self.input.source.files_to_spare(self.output.path.as_deref());
        let output = self.output.checked(inputs, RESULT_EXTENSIONS)?;
        Self::answer(Arc::new(Study::open(&self.input, listener)?), listener)?.write(&output, listener)
    }

    pub fn answer(study: Arc<Study>, listener: &dyn Listener) -> Result<Export> {
        study.analysis.map(listener)?;
        study.describe_map(listener);
        Ok(Export::Results(study, None))
    }
}
