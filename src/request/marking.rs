//! `shortlist`: the pairs that a project has starred or rejected, with their scores and reasons.

use std::sync::Arc;

use super::destination::Destination;
use super::{Explanation, Export, Input, Listener, Request, Study};
use crate::error::{Result, require};
use crate::flag::{Flag, Placing};
use crate::io::{Mark, Output, Remark, SHEET_EXTENSIONS, Shortlist, Value, counted, write_table};
use crate::predict::{Method, Prediction};
use crate::progress::{Part, Progress};

#[derive(Debug, Clone, PartialEq, Default)]
pub(crate) struct Marking {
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
        require(self.note.is_none() || star.len() + reject.len() > 0, || {
            "--note needs a pair; give --star or --reject".into()
        })?;
        let extensions = [SHEET_EXTENSIONS, &["hyperlens"]].concat();
        let output = self.output.checked_as(self.input.source.files(), &extensions)?;
        let study = Arc::new(self.input.open(listener)?);
        let mut list = study.saved_shortlist();
        for (pairs, mark) in self.changes.iter().zip([Some(Mark::Starred), Some(Mark::Rejected), None]) {
            for pair in pairs {
                Arc::make_mut(&mut list).change(study.network(), study.find_pair(pair)?, |remark| {
                    let note = mark.map(|_| self.note.clone().unwrap_or_else(|| remark.note.clone()));
                    *remark = Remark { mark, note: note.unwrap_or_default() };
                });
            }
        }
        listener.note(&format!("The shortlist has {}.", counted(list.0.len(), "pair")));
        if output.format(&extensions)? == "hyperlens" {
            let (asked, outlook) = (study.opened.saved.as_ref().and_then(|saved| saved.asked), *study.settings());
            return Export::Project { study, asked, outlook, shortlist: list }.write(&output, listener);
        }
        if self.changes.iter().any(|pairs| !pairs.is_empty()) {
            listener.note("To keep these changes, write a project with -o NEW.hyperlens.");
        }
        Export::Shortlist(study, self.method, list).write(&output, listener)
    }
}

/// The pairs of `list` that the network has: the starred first, the rejected last, and the best of each first.
pub(crate) fn shortlisted(
    study: &Study,
    method: Method,
    list: &Shortlist,
    progress: &dyn Progress,
) -> Result<Vec<Prediction>> {
    let pairs: Vec<_> = list.pairs(study.network()).collect();
    if pairs.is_empty() {
        return Ok(Vec::new());
    }
    let mut rows = study.predictor(method, progress)?.pairs(&pairs, &Part::new(progress, 1.0, 1.0))?;
    let place =
        |row: &Prediction| match list.get(study.network(), (row.source, row.target)).and_then(|remark| remark.mark) {
            Some(Mark::Starred) => 0,
            None => 1,
            Some(Mark::Rejected) => 2,
        };
    rows.sort_by(|a, b| place(a).cmp(&place(b)).then(b.score.total_cmp(&a.score)));
    Ok(rows)
}

pub(super) fn write(
    output: &Output,
    study: &Study,
    method: Method,
    list: &Shortlist,
    progress: &dyn Progress,
) -> Result<()> {
    let (network, rows) = (study.network(), shortlisted(study, method, list, &Part::new(progress, 0.0, 0.8))?);
    let explain =
        |row: &Prediction| Explanation::new(study, method, (row.source, row.target), &Part::new(progress, 0.8, 1.0));
    let explained = rows.iter().map(explain).collect::<Result<Vec<_>>>()?;
    let columns = [
        "source",
        "target",
        "mark",
        "note",
        "score",
        "probability",
        "reasons",
        "paths",
        "source_label",
        "target_label",
    ];
    let width = columns.len() - if network.labels.is_empty() { 2 } else { 0 };
    write_table(output, &columns[..width], |table| {
        let mut put = |names: [&str; 2], remark: &Remark, rest: [Value; 6]| {
            let own = [
                Some(names[0]),
                Some(names[1]),
                remark.mark.map(Mark::name),
                Some(&*remark.note).filter(|note| !note.is_empty()),
            ];
            table.row(&[&own.map(Value::from)[..], &rest].concat()[..width])
        };
        for explanation @ Explanation { ends, row, reasons, paths, .. } in &explained {
            let paths = paths.iter().map(|path| explanation.spell(path)).collect::<Vec<_>>().join("; ");
            let [first, second] = ends.map(|end| Value::Text(network.label(end)));
            let rest =
                [row.score.into(), row.probability.into(), Value::Text(reasons), Value::Text(&paths), first, second];
            put(
                ends.map(|end| network.plain_name(end)),
                &list.get(network, (ends[0], ends[1])).cloned().unwrap_or_default(),
                rest,
            )?;
        }
        // The user's words are kept even where this reading of the network lacks a node.
        let mut strays = list.0.iter().filter(|(names, _)| names.iter().any(|name| network.find(name).is_none()));
        strays.try_for_each(|([a, b], remark)| put([a, b], remark, [Value::Empty; 6]))
    })
}
