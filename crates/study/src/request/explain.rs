//! `explain`: the evidence for one pair.

use std::sync::Arc;

use hyperlens_engine::predict::{Method, Ranking};
use hyperlens_graph::flag::{Flag, Placing};
use hyperlens_graph::{NodeSet, Result};

use super::Request;
use super::question::{new_flag, new_nodes};
use crate::explanation::{Explanation, Trust};
use crate::input::Input;
use crate::listener::Listener;
use crate::pairs::find_ends;
use crate::study::Study;

#[derive(Debug, Clone, PartialEq, Default)]
pub struct Explain {
    pub input: Input,
    ends: [String; 2],
    method: Method,
    new: Option<String>,
    pub json: bool,
}

impl Request for Explain {
    const NAME: &str = "explain";

    fn flags(&mut self) -> Vec<Flag<'_>> {
        let Self { input, ends: [a, b], method, new, json } = self;
        let first_help = "One node, by name or label; with --directed, the one that the link leaves";
        let own = vec![
            Flag::new("one", "A", a, first_help).placed(Placing::Bare),
            Flag::new("other", "B", b, "The other node").placed(Placing::Bare),
            Flag::new("method", "M", method, "The method whose score is explained"),
            new_flag(new),
            Flag::switch("json", json, "Print the evidence as JSON"),
        ];
        [input.flags(), own].into_iter().flatten().collect()
    }
}

impl Explain {
    pub fn carry_out(&self, listener: &dyn Listener) -> Result<Explanation> {
        self.answer(&Study::open(&self.input, listener)?, listener)
    }

    pub fn answer(&self, study: &Study, listener: &dyn Listener) -> Result<Explanation> {
        let (method, pair) = (self.method, find_ends(study.network(), self.ends.each_ref().map(String::as_str))?);
        let new = new_nodes(self.new.as_deref(), &|group, side| {
            study.group(group, side, &self.input.source.options.in_memory, listener)
        })?;
        let new = Arc::new(if new.touches(pair) { new } else { NodeSet::default() });
        let explanation = Explanation::new(study, method, pair, &new, listener)?;
        let trust = Trust::of(study, &Ranking { new, ..Ranking::of_rows(method, vec![explanation.row]) });
        trust.meaning.iter().chain(&trust.checks).for_each(|sentence| listener.note(sentence));
        trust.warnings.iter().for_each(|warning| listener.warn(warning));
        Ok(explanation)
    }
}
