//! `shortlist`: the pairs that a project has starred or rejected, with their scores and reasons.

use std::sync::Arc;

use hyperlens_engine::predict::Method;
use hyperlens_graph::flag::{Flag, Placing};
use hyperlens_graph::{Result, counted, flag_named, flag_set, message, require};

use super::Request;
use super::destination::Destination;
use crate::annotations::{Mark, Remark};
use crate::export::Export;
use crate::input::Input;
use crate::listener::{Listener, either_flag};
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
    const NAME: &str = "shortlist";

    fn flags(&mut self) -> Vec<Flag<'_>> {
        let Self { input, method, changes: [star, reject, remove], note, output } = self;
        let pairs = |name, field, help| Flag::new(name, "A,B", field, help).placed(Placing::Repeated);
        let note = Flag::new("note", "TEXT", note, "A note for the pairs that are starred or rejected here");
        let own = vec![
            pairs("star", star, "Star this pair. May be repeated"),
            pairs("reject", reject, "Reject this pair. May be repeated"),
            pairs("remove", remove, "Take this pair off the list. May be repeated"),
            note.placed(Placing::AnyText),
            Flag::new("method", "M", method, "The method that scores the pairs"),
        ];
        let help = "A .tsv, .csv, .json or .xlsx file, or a .hyperlens project to keep the list in \
                    [default: TSV on standard output]";
        [input.flags(), own, output.flags_with(help)].into_iter().flatten().collect()
    }
}

impl Marking {
    pub fn carry_out(&self, listener: &dyn Listener) -> Result<()> {
        let [star, reject, _] = &self.changes;
        let (has_pair, remedy) = (star.len() + reject.len() > 0, either_flag("star", "reject"));
        require(self.note.is_none() || has_pair, || message![flag_named("note"), " needs a pair"; "give ", remedy])?;
        let extensions = [SHEET_EXTENSIONS, &["hyperlens"]].concat();
        let output = self.output.checked(self.input.source.files_to_spare(self.output.path.as_deref()), &extensions)?;
        let study = Arc::new(Study::open(&self.input, listener)?);
        let mut annotations = study.annotations_for(&output, listener)?;
        for (pairs, mark) in self.changes.iter().zip([Some(Mark::Starred), Some(Mark::Rejected), None]) {
            for pair in pairs {
                Arc::make_mut(&mut annotations).shortlist.change(study.network(), study.find_pair(pair)?, |remark| {
                    let note = mark.map(|_| self.note.clone().unwrap_or_else(|| remark.note.clone()));
                    *remark = Remark { mark, note: note.unwrap_or_default() };
                });
            }
        }
        listener.note(format!("The shortlist has {}.", counted(annotations.shortlist.0.len(), "pair")));
        if output.format(&extensions)? == "hyperlens" {
            let (asked, settings) = (None, *study.settings());
            return Export::Project { study, kind: self.input.kind.clone(), asked, settings, annotations }
                .write(&output, listener);
        }
        if self.changes.iter().any(|pairs| !pairs.is_empty()) {
            let project = flag_set("output", "NAME.hyperlens");
            listener.note(message!["To keep these changes, write a project with ", project, "."]);
        }
        Export::Shortlist(study, self.method, annotations).write(&output, listener)
    }
}
