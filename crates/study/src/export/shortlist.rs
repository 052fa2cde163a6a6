//! The shortlist, with each pair's score, reasons and results.

use hyperlens_engine::predict::{Method, Prediction};
use hyperlens_graph::{Link, Part, Progress, Result};

use crate::annotations::{Mark, Remark, Shortlist, Test};
use crate::explanation::Explanation;
use crate::study::Study;
use crate::write::{Output, Value, kind_column, label_columns, write_table};

/// Scores the pairs of `list` that the network has. Starred pairs come first and rejected ones last, each best first.
/// A pair that has been tested has the chance that it had before.
pub fn shortlisted(
    study: &Study,
    method: Method,
    list: &Shortlist,
    progress: &dyn Progress,
) -> Result<Vec<Prediction>> {
    let network = study.network();
    let (mut rows, remark_of) =
        (study.scored(method, (list, list.pairs(network).collect()), progress)?, list.finder(network));
    for row in &mut rows {
        let test = remark_of((row.source, row.target)).and_then(|remark| remark.test_of(network.asked_kind()));
        row.probability = test.map_or(row.probability, |test| test.chance);
    }
    let group = |row: &Prediction| match remark_of((row.source, row.target)).and_then(|remark| remark.mark) {
        Some(Mark::Starred) => 0,
        None => 1,
        Some(Mark::Rejected) => 2,
    };
    let chance = |row: &Prediction| row.probability.unwrap_or(-1.0);
    rows.sort_by(|a, b| {
        group(a).cmp(&group(b)).then(chance(b).total_cmp(&chance(a))).then(b.score.total_cmp(&a.score))
    });
    Ok(rows)
}

/// What has become of a listed pair in the data itself, apart from any test.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Status {
    Linked,
    NodeGone,
}

impl Status {
    pub fn of(study: &Study, pair: Link) -> Option<Self> {
        study.opened.untested.has_link_of(study.kind(), pair).then_some(Self::Linked)
    }

    pub fn name(self) -> &'static str {
        if self == Self::Linked { "linked" } else { "node gone" }
    }
}

/// One pair with all that is said of it.
pub(crate) struct Entry<'a> {
    pub names: [&'a str; 2],
    pub remark: Option<&'a Remark>,
    /// `None` if the network lacks one of its nodes.
    pub row: Option<Prediction>,
    /// `None` also if the pair only came in a file of results, as those may be very many.
    pub explanation: Option<Explanation>,
    pub status: Option<Status>,
}

impl<'a> Entry<'a> {
    /// The entries for `rows`, with what `list` says of them.
    pub fn of_rows(
        study: &'a Study,
        method: Method,
        rows: &[Prediction],
        list: &'a Shortlist,
        progress: &dyn Progress,
    ) -> Result<Vec<Self>> {
        let network = study.network();
        let entry = |(place, &row): (usize, &Prediction)| {
            let (pair, done) = ((row.source, row.target), place as f64 / rows.len() as f64);
            let new = || list.new_nodes_for(study.whole().network(), pair);
            let explain = || Explanation::new(study, method, pair, &new(), &Part::new(progress, done, done));
            let (remark, status) = (list.get(network, pair), Status::of(study, pair));
            let explanation = remark.is_none_or(Remark::is_picked).then(explain).transpose()?;
            let names = [row.source, row.target].map(|end| network.plain_name(end));
            Ok(Self { names, remark, row: Some(row), explanation, status })
        };
        rows.iter().enumerate().map(entry).collect()
    }

    /// The entries of all of `list`. A pair whose node is gone comes last, so that its note is not lost.
    pub fn of_list(
        study: &'a Study,
        method: Method,
        list: &'a Shortlist,
        progress: &dyn Progress,
    ) -> Result<Vec<Self>> {
        let rows = shortlisted(study, method, list, &Part::new(progress, 0.0, 0.8))?;
        let mut entries = Self::of_rows(study, method, &rows, list, &Part::new(progress, 0.8, 1.0))?;
        entries.extend(list.strays(study.network()).map(|([a, b], remark)| Self {
            names: [a, b],
            remark: Some(remark),
            row: None,
            explanation: None,
            status: Some(Status::NodeGone),
        }));
        Ok(entries)
    }

    /// Its tests that bear on the kind of link that `study` is about.
    pub fn tests(&self, study: &Study) -> Vec<&'a Test> {
        let all = self.remark.iter().flat_map(|remark| &remark.tests);
        all.filter(|test| test.bears_on(study.network().asked_kind())).collect()
    }
}

/// Writes a row for each pair, or for each of its tests if it was tested for several kinds of link.
pub fn write(output: &Output, study: &Study, entries: &[Entry]) -> Result<()> {
    let (network, has_references) = (study.network(), !study.network().references.rows().is_empty());
    let mut columns = vec!["source", "target", "mark", "note", "score", "probability", "reasons", "paths"];
    columns.extend(label_columns(network).iter().copied().chain(kind_column(network)));
    columns.extend(["result", "date", "status"].into_iter().chain(has_references.then_some("references")));
    write_table(output, &columns, |table| {
        for entry @ Entry { names, remark, row, explanation, status } in entries {
            let joined = |lines: fn(&Explanation) -> Vec<String>| explanation.as_ref().map(|own| lines(own).join("; "));
            let (paths, references) = (joined(Explanation::spelled_paths), joined(Explanation::cited_links));
            let (ends, tests) = (row.map(|row| [row.source, row.target]), entry.tests(study));
            for test in (0..tests.len().max(1)).map(|place| tests.get(place)) {
                let mut values = Vec::from(names.map(Value::Text));
                let note = remark.map(|remark| &*remark.note).filter(|note| !note.is_empty());
                values.extend([remark.and_then(|remark| remark.mark).map(Mark::name), note].map(Value::from));
                let chance = test.map_or(row.and_then(|row| row.probability), |test| test.chance);
                values.extend([row.map(|row| row.score), chance].map(Value::from));
                values.extend([explanation.as_ref().map(|own| &*own.reasons), paths.as_deref()].map(Value::from));
                let label = |end: usize| Value::from(ends.map(|ends| network.label(ends[end])));
                values.extend((0..label_columns(network).len()).map(label));
                let likeliest = || Some(network.kind_name(row.as_ref()?.kind?));
                let kind = test.map_or_else(likeliest, |test| test.kind.as_deref());
                values.extend(kind_column(network).map(|_| Value::from(kind)));
                let (result, date) = test.map(|test| (test.result(), &*test.date)).unzip();
                values.extend([result, date, status.map(Status::name)].map(Value::from));
                values.extend(has_references.then(|| Value::from(references.as_deref())));
                table.row(&values)?;
            }
        }
        Ok(())
    })
}
