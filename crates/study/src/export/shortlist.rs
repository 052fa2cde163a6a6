//! The shortlist as a table, with each pair's score and reasons.

use hyperlens_engine::predict::{Method, Prediction};
use hyperlens_graph::{Kind, Part, Progress, Result};

use crate::annotations::{Mark, Remark, Shortlist};
use crate::explanation::Explanation;
use crate::study::Study;
use crate::write::{Output, Value, kind_column, kind_value, label_columns, write_table};

/// Scores the pairs of `list` that the network has. Starred pairs come first and rejected ones last, each best first.
/// A node that has no link, or was added by the user, is taken to be new.
pub fn shortlisted(
    study: &Study,
    method: Method,
    list: &Shortlist,
    progress: &dyn Progress,
) -> Result<Vec<Prediction>> {
    let pairs: Vec<_> = list.pairs(study.network()).collect();
    let (new, mut rows) = (study.new_ends(pairs.iter().copied()), Vec::new());
    let (of_new, of_studied): (Vec<_>, Vec<_>) = pairs.into_iter().partition(|&pair| new.touches(pair));
    for (pairs, new) in [(of_studied, &[][..]), (of_new, new.nodes())].into_iter().filter(|part| !part.0.is_empty()) {
        let predictor = study.analysis.predictor_for_new(method, new, progress)?;
        rows.extend(predictor.pairs(&pairs, &Part::new(progress, 1.0, 1.0))?);
    }
    let mark_of = |row: &Prediction| list.get(study.network(), (row.source, row.target))?.mark;
    let group = |row: &Prediction| match mark_of(row) {
        Some(Mark::Starred) => 0,
        None => 1,
        Some(Mark::Rejected) => 2,
    };
    rows.sort_by(|a, b| group(a).cmp(&group(b)).then(b.score.total_cmp(&a.score)));
    Ok(rows)
}

pub fn write(output: &Output, study: &Study, method: Method, list: &Shortlist, progress: &dyn Progress) -> Result<()> {
    let (network, rows) = (study.network(), shortlisted(study, method, list, &Part::new(progress, 0.0, 0.8))?);
    let new = study.new_ends(list.pairs(network));
    let explain = |row: &Prediction| {
        Explanation::new(study, method, (row.source, row.target), &new, &Part::new(progress, 0.8, 1.0))
    };
    let explained = rows.iter().map(explain).collect::<Result<Vec<_>>>()?;
    let mut columns = vec!["source", "target", "mark", "note", "score", "probability", "reasons", "paths"];
    columns.extend(label_columns(network));
    let plain_width = columns.len();
    columns.extend(kind_column(network));
    write_table(output, &columns, |table| {
        let mut put = |[a, b]: [&str; 2], Remark { mark, note }: &Remark, rest: [Value; 6], kind: Option<Kind>| {
            let own = [Some(a), Some(b), mark.map(Mark::name), Some(&**note).filter(|note| !note.is_empty())];
            let values = own.map(Value::from).into_iter().chain(rest).take(plain_width);
            table.row(&Vec::from_iter(values.chain(kind_value(network, kind))))
        };
        for explanation @ Explanation { ends, row, reasons, .. } in &explained {
            let paths = explanation.spelled_paths().join("; ");
            let [first, second] = ends.map(|end| Value::Text(network.label(end)));
            let rest =
                [row.score.into(), row.probability.into(), Value::Text(reasons), Value::Text(&paths), first, second];
            let remark = list.get(network, (ends[0], ends[1])).cloned().unwrap_or_default();
            put(ends.map(|end| network.plain_name(end)), &remark, rest, row.kind)?;
        }
        // A pair whose node the network now lacks is listed without a score, so that its note is not lost.
        let mut unscored = list.0.iter().filter(|(names, _)| names.iter().any(|name| network.find(name).is_none()));
        unscored.try_for_each(|([a, b], remark)| put([a, b], remark, [Value::Empty; 6], None))
    })
}
