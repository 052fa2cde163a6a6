//! `patterns`: the paths over all kinds of link that predict one kind best.

use hyperlens_graph::flag::Flag;
use hyperlens_graph::{Result, flag_named, message, require};

use super::Request;
use super::destination::Destination;
use crate::explanation::best_patterns;
use crate::export::Export;
use crate::input::Input;
use crate::listener::Listener;
use crate::study::Study;
use crate::write::SHEET_EXTENSIONS;

#[derive(Debug, Clone, PartialEq)]
pub struct Patterns {
    pub input: Input,
    pub top: usize,
    pub output: Destination,
}

impl Default for Patterns {
    fn default() -> Self {
        Self { input: Input::default(), top: 20, output: Destination::default() }
    }
}

impl Request for Patterns {
    const NAME: &str = "patterns";

    fn flags(&mut self) -> Vec<Flag<'_>> {
        let Self { input, top, output } = self;
        let own = vec![Flag::new("top", "K", top, "How many patterns to list").within(1..=u64::MAX)];
        [input.flags(), own, output.sheet_flags()].into_iter().flatten().collect()
    }
}

impl Patterns {
    pub fn carry_out(&self, listener: &dyn Listener) -> Result<()> {
        let output = self.output.checked(self.input.source.files(), SHEET_EXTENSIONS)?;
        self.answer(&Study::open(&self.input, listener)?, listener)?.write(&output, listener)
    }

    pub fn answer(&self, study: &Study, listener: &dyn Listener) -> Result<Export> {
        require(study.kind().is_some(), || {
            message!["a pattern predicts one kind of link";
                "give ", flag_named("types"), " and ", flag_named("type")]
        })?;
        let mut rows = best_patterns(study, listener)?;
        if rows.is_empty() {
            listener
                .warn("No path over the other kinds makes this kind of link clearly likelier, so the list is empty.");
        }
        rows.truncate(self.top);
        listener.make_room();
        Ok(Export::Patterns(study.clone().into(), rows))
    }
}
