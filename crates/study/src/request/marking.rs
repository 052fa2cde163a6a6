//! `shortlist`: the pairs that a project has starred or rejected, with their scores and reasons.

use std::sync::Arc;

use hyperlens_engine::predict::Method;
use hyperlens_graph::flag::{Flag, Placing};
use hyperlens_graph::{Result, counted, flag_named, message, require};

use super::Request;
use super::destination::Destination;
use crate::export::Export;
use crate::input::Input;
use crate::listener::Listener;
use crate::shortlist::{Mark, Remark};
use crate::study::Study;
use crate::write::SHEET_EXTENSIONS;

#[derive(Debug, Clone, PartialEq, Default)]
pub struct Marking {
    pub input: Input,
    pub method: Method,
    /// The pairs to star, to reject and to take off the list.
    pub changes: [Vec<String>; 3],
    pub note: Option<String>,
    pub output: Destination,
}

impl Request for Marking {
    fn command(&self) -> Vec<&'static str> {
        vec!["shortlist"]
    }

    fn flags(&mut self) -> Vec<Flag<'_>> {
        let Self { input, method, changes: [star, reject, remove], note, output } = self;
        let own = vec![
            Flag::new("star", "A,B", star, "Star this pair. May be repeated").placed(Placing::Repeated),
            Flag::new("reject", "A,B", reject, "Reject this pair. May be repeated").placed(Placing::Repeated),
            Flag::new("remove", "A,B", remove, "Take this pair off the list. May be repeated")
                .placed(Placing::Repeated),
            Flag::new("note", "TEXT", note, "A note for the pairs that are starred or rejected here")
                .placed(Placing::AnyText),
            Flag::new("method", "M", method, "The method that scores the pairs"),
        ];
        let output = output.flags_with("A .tsv, .csv, .json or .xlsx file, or a .hyperlens project to keep the list in [default: TSV on standard output]");
        [input.flags(), own, output].into_iter().flatten().collect()
    }
}

impl Marking {
    pub fn carry_out(&self, listener: &dyn Listener) -> Result<()> {
        let [star, reject, _] = &self.changes;
        require(
            self.note.is_none() || star.len() + reject.len() > 0,
            || message![flag_named("note"), " needs a pair"; "give ", flag_named("star"), " or ", flag_named("reject")],
        )?;
        let extensions = [SHEET_EXTENSIONS, &["hyperlens"]].concat();
        let output =
            self.output.checked_as(self.input.source.files_to_spare(self.output.path.as_deref()), &extensions)?;
        let study = Arc::new(Study::open(&self.input, listener)?);
        let mut list = study.shortlist_for(&output, listener)?;
        for (pairs, mark) in self.changes.iter().zip([Some(Mark::Starred), Some(Mark::Rejected), None]) {
            for pair in pairs {
                Arc::make_mut(&mut list).change(study.network(), study.find_pair(pair)?, |remark| {
                    let note = mark.map(|_| self.note.clone().unwrap_or_else(|| remark.note.clone()));
                    *remark = Remark { mark, note: note.unwrap_or_default() };
                });
            }
        }
        listener.note(format!("The shortlist has {}.", counted(list.0.len(), "pair")));
        if output.format(&extensions)? == "hyperlens" {
            let (asked, outlook) = (None, *study.settings());
            return Export::Project { study, asked, outlook, shortlist: list }.write(&output, listener);
        }
        if self.changes.iter().any(|pairs| !pairs.is_empty()) {
            listener.note("To keep these changes, write a project with -o NAME.hyperlens.");
        }
        Export::Shortlist(study, self.method, list).write(&output, listener)
    }
}
