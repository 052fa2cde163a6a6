//! `embed`: a place in the disk for every node.

use std::sync::Arc;

use super::destination::Destination;
use super::{Export, Input, Listener, Request, Study};
use crate::error::Result;
use crate::flag::Flag;

#[derive(Debug, Clone, PartialEq, Default)]
pub(crate) struct Embed {
    pub input: Input,
    pub output: Destination,
}

impl Request for Embed {
    fn command(&self) -> Vec<&'static str> {
        vec!["embed"]
    }

    fn flags(&mut self) -> Vec<Flag<'_>> {
        let Self { input, output } = self;
        [input.flags(), output.flags()].into_iter().flatten().collect()
    }
}

impl Embed {
    pub fn carry_out(&self, listener: &dyn Listener) -> Result<()> {
        let output = self.output.checked(self.input.source.files())?;
        Self::answer(Arc::new(self.input.open(listener)?), listener)?.write(&output, listener)
    }

    pub fn answer(study: Arc<Study>, listener: &dyn Listener) -> Result<Export> {
        study.analysis.map(listener)?;
        study.describe_map(listener);
        Ok(Export::Results(study, None))
    }
}
