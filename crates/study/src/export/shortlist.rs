//! The shortlist as a table, with each pair's score and reasons.

use hyperlens_engine::predict::{Method, Prediction};
use hyperlens_graph::{Part, Progress, Result};

use crate::explanation::Explanation;
use crate::shortlist::{Mark, Remark, Shortlist};
use crate::study::Study;
use crate::write::{Output, Value, write_table};

/// The pairs of `list` that the network has: the starred first, the rejected last, and the best of each first.
pub fn shortlisted(
    study: &Study,
    method: Method,
    list: &Shortlist,
    progress: &dyn Progress,
) -> Result<Vec<Prediction>> {
    let pairs: Vec<_> = list.pairs(study.network()).collect();
    if pairs.is_empty() {
        return Ok(Vec::new());
    }
    let mut rows = study.analysis.predictor(method, progress)?.pairs(&pairs, &Part::new(progress, 1.0, 1.0))?;
    let place =
        |row: &Prediction| match list.get(study.network(), (row.source, row.target)).and_then(|remark| remark.mark) {
            Some(Mark::Starred) => 0,
            None => 1,
            Some(Mark::Rejected) => 2,
        };
    rows.sort_by(|a, b| place(a).cmp(&place(b)).then(b.score.total_cmp(&a.score)));
    Ok(rows)
}

pub fn write(output: &Output, study: &Study, method: Method, list: &Shortlist, progress: &dyn Progress) -> Result<()> {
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
