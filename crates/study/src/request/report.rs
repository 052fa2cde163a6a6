//! `report`: one page to send to a colleague.

use std::path::PathBuf;
use std::sync::Arc;

use hyperlens_engine::predict::{Method, Query};
use hyperlens_graph::Result;
use hyperlens_graph::flag::{Flag, Placing};

use super::Request;
use super::destination::Outputs;
use crate::export::Export;
use crate::input::Input;
use crate::listener::Listener;
use crate::study::Study;
use crate::write::Output;

pub const REPORT_EXTENSIONS: &[&str] = &["html", "htm"];

#[derive(Debug, Clone, PartialEq)]
pub struct Report {
    pub input: Input,
    /// `None` for the method that a project opens on, or else the usual one.
    pub method: Option<Method>,
    pub top: usize,
    output: PathBuf,
}

impl Default for Report {
    fn default() -> Self {
        Self { input: Input::default(), method: None, top: 20, output: PathBuf::new() }
    }
}

impl Request for Report {
    const NAME: &str = "report";

    fn flags(&mut self) -> Vec<Flag<'_>> {
        let Self { input, method, top, output } = self;
        let help = "How many of the best pairs to show, if the shortlist has none that is still open";
        let own = vec![
            Flag::output(output, "Where the page goes: an .html file").placed(Placing::Required),
            Flag::new("method", "M", method, "The method that scores the pairs [default: a project's own, or blend]"),
            Flag::new("top", "K", top, help).within(1..=1000),
        ];
        [input.flags(), own].into_iter().flatten().collect()
    }
}

impl Report {
    pub fn carry_out(&self, listener: &dyn Listener) -> Result<()> {
        let output = self.checked_output(&self.input)?;
        let mut study = Study::open(&self.input, listener)?;
        if self.input.kind.is_none() {
            study = study.for_numbered_kind(study.opened.saved.as_ref().and_then(|saved| saved.kind))?;
        }
        self.export(study.into()).write(&output, listener)
    }

    pub fn checked_output(&self, input: &Input) -> Result<Output<'static>> {
        Outputs::sparing(input.source.files()).take(Some(&self.output), REPORT_EXTENSIONS)
    }

    pub fn export(&self, study: Arc<Study>) -> Export {
        let saved = study.opened.saved.as_ref().and_then(|saved| saved.asked).map(|(method, _)| method);
        let (method, query) = (self.method.or(saved).unwrap_or_default(), Query::top(self.top));
        Export::Report { annotations: study.annotations.clone(), study, method, query }
    }
}
