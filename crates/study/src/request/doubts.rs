//! `doubt`: the seen links that are probably wrong.

use hyperlens_engine::predict::Doubt;
use hyperlens_graph::flag::Flag;
use hyperlens_graph::{Result, counted};

use super::destination::Destination;
use super::{Request, names_match};
use crate::export::Export;
use crate::input::Input;
use crate::listener::Listener;
use crate::study::Study;
use crate::write::SHEET_EXTENSIONS;

#[derive(Debug, Clone, PartialEq)]
pub struct Doubts {
    pub input: Input,
    pub top: usize,
    pub filter: String,
    pub output: Destination,
}

impl Default for Doubts {
    fn default() -> Self {
        Self { input: Input::default(), top: 100, filter: String::new(), output: Destination::default() }
    }
}

impl Request for Doubts {
    const NAME: &str = "doubt";

    fn flags(&mut self) -> Vec<Flag<'_>> {
        let Self { input, top, filter, output } = self;
        let own = vec![
            Flag::new("top", "K", top, "How many links to list").within(1..=u64::MAX),
            Flag::new("filter", "TEXT", filter, "Of the listed links, keep those with this text in a name or a label"),
        ];
        [input.flags(), own, output.sheet_flags()].into_iter().flatten().collect()
    }
}

impl Doubts {
    pub fn carry_out(&self, listener: &dyn Listener) -> Result<()> {
        let output = self.output.checked(self.input.source.files(), SHEET_EXTENSIONS)?;
        let study = Study::open(&self.input, listener)?;
        self.answer(&study, listener)?.write(&output, listener)
    }

    pub fn answer(&self, study: &Study, listener: &dyn Listener) -> Result<Export> {
        let all = study.analysis.doubts(listener)?;
        listener.note(Self::meaning(&all));
        listener.make_room();
        Ok(self.export(study, &all))
    }

    pub fn export(&self, study: &Study, all: &[Doubt]) -> Export {
        let is_wanted = names_match(&self.filter, study.network());
        let rows = all.iter().take(self.top).filter(|doubt| is_wanted(doubt.link));
        Export::Doubts(study.clone().into(), rows.copied().collect())
    }

    pub fn meaning(all: &[Doubt]) -> String {
        let unjudged = all.len() - all.partition_point(|doubt| doubt.score > 0.0);
        let rest = format!(" It cannot judge {} without which no path joins the two ends.", counted(unjudged, "link"));
        let meaning =
            "These links most surprise a model that has not seen them. Each may be an error, or just unusual.";
        meaning.to_owned() + if unjudged > 0 { &rest } else { "" }
    }
}
