//! `shortlist`: the pairs that a project has starred, rejected or tested, with their scores and reasons.

use std::sync::Arc;

use hyperlens_engine::predict::Method;
use hyperlens_graph::flag::{Flag, Placing};
use hyperlens_graph::{Result, counted, flag_named, flag_set, message, require};

use super::Request;
use super::destination::Destination;
use crate::annotations::{Annotations, Mark};
use crate::export::Export;
use crate::input::Input;
use crate::listener::{Listener, either_flag};
use crate::pairs::find_pair;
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
        let note =
            Flag::new("note", "TEXT", note, "A note for the pairs that are starred, rejected or given a result here");
        let own = vec![
            pairs("star", star, "Star this pair. May be repeated"),
            pairs("reject", reject, "Reject this pair. May be repeated"),
            pairs("remove", remove, "Take the mark and the note off this pair. May be repeated"),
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
        self.check_note()?;
        let extensions = [SHEET_EXTENSIONS, &["hyperlens"]].concat();
        let output = self.output.checked(self.input.source.files_to_spare(self.output.path.as_deref()), &extensions)?;
        let study = Study::open(&self.input, listener)?.keeping_marks_in(&output, listener)?;
        let study = Arc::new(self.marked(&study, Annotations::clone(&study.annotations), listener)?);
        if output.format(&extensions)? == "hyperlens" {
            let (kind, settings, annotations) = (self.input.kind.clone(), *study.settings(), study.annotations.clone());
            return Export::Project { study, kind, asked: None, settings, annotations }.write(&output, listener);
        }
        if self.changes.iter().any(|pairs| !pairs.is_empty()) || self.has_results() {
            let project = flag_set("output", "NAME.hyperlens");
            listener.note(message!["To keep these changes, write a project with ", project, "."]);
        }
        Export::Shortlist(study, self.method).write(&output, listener)
    }

    fn has_results(&self) -> bool {
        !self.input.source.tested.is_empty() || !self.input.source.results.is_empty()
    }

    fn check_note(&self) -> Result<()> {
        let [star, reject, _] = &self.changes;
        let (has_pair, remedy) =
            (star.len() + reject.len() + self.input.source.results.len() > 0, either_flag("star", "reject"));
        require(self.note.is_none() || has_pair, || message![flag_named("note"), " needs a pair"; "give ", remedy])
    }

    /// `study` with the changes, and with the results that this request's input names.
    pub fn answer(&self, study: &Study, listener: &dyn Listener) -> Result<Study> {
        self.check_note()?;
        let (mut annotations, source) = (Annotations::clone(&study.annotations), &self.input.source);
        for path in &source.tested {
            annotations.shortlist =
                study.with_results_in(annotations.shortlist, path, &source.options.in_memory, listener)?;
        }
        self.marked(study, annotations, listener)
    }

    fn marked(&self, study: &Study, mut annotations: Annotations, listener: &dyn Listener) -> Result<Study> {
        let (network, list, source) = (study.network(), &mut annotations.shortlist, &self.input.source);
        for (pairs, mark) in self.changes.iter().zip([Some(Mark::Starred), Some(Mark::Rejected), None]) {
            let note = if mark.is_some() { self.note.clone() } else { Some(String::new()) };
            for pair in pairs {
                list.change(network, find_pair(network, pair)?, |remark| {
                    remark.mark = mark;
                    note.iter().for_each(|note| remark.note.clone_from(note));
                });
            }
        }
        for text in &source.results {
            let pair = study.result_reader(&source.options.in_memory).add_spelled(list, text)?;
            self.note.iter().for_each(|note| list.change(network, pair, |remark| remark.note.clone_from(note)));
        }
        annotations.shortlist = study.with_chances_for(annotations.shortlist, listener)?;
        let study = study.with_annotations(annotations.into())?;
        let list = study.shortlist(listener)?;
        listener.note(format!("The shortlist has {}.", counted(list.0.len(), "pair")));
        match list.strays(study.network()).count() {
            0 => {}
            count => listener.warn(format!("The network lacks a node of {} on the shortlist.", counted(count, "pair"))),
        }
        study.tell_record(&list, listener);
        Ok(study)
    }
}
