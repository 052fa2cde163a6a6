//! The results of tests as a user gives them: in files, or one by one as `A,B=found`.

use std::path::Path;

use hyperlens_graph::Reference::File;
use hyperlens_graph::{
    Error, Link, Message, Network, Outcome, Progress, Result, counted, flag_named, message, quoted, require,
};
use hyperlens_read::{InMemoryFiles, ReadOptions, TestResult, TestRow, display_name, read_tests};
use hyperlens_scene::text::long_label;

use crate::annotations::{Mark, Shortlist, Test};
use crate::pairs::find_pair;
use crate::project::{Opened, open};
use crate::write::is_named_as_project;

/// The word that takes a result back.
const UNTESTED: &str = "untested";

/// What a file of results is read against.
pub(crate) struct ResultReader<'a> {
    pub opened: &'a Opened,
    /// The kind of link that a result without one is about.
    pub kind: Option<&'a str>,
    /// The factor by which the chances in an exported list were scaled.
    pub scale: f64,
    pub in_memory: &'a InMemoryFiles,
}

impl ResultReader<'_> {
    /// Adds what a table, or another project, says of its pairs to `list`. Returns the warnings.
    pub fn add_file(&self, list: &mut Shortlist, path: &Path, progress: &dyn Progress) -> Result<Vec<Message>> {
        let network = &self.opened.untested;
        if is_named_as_project(path) {
            let other = open(path, &ReadOptions::default(), progress)?;
            let theirs = other.annotations.carried_over(&other.untested, network);
            list.take_changes(network, &Shortlist::default(), &theirs.shortlist);
            return Ok(Vec::new());
        }
        let tests = read_tests(path, self.opened.context(self.in_memory), progress)?;
        for TestRow { names: [a, b], kind, is_found, date, note, mark, chance, .. } in tests.rows {
            list.change_named(network, [&a, &b], |remark| {
                remark.mark = Mark::named(&mark).or(remark.mark);
                remark.note = if note.is_empty() { std::mem::take(&mut remark.note) } else { note };
                // An empty cell takes no result back.
                let Some(test) = is_found.and_then(|_| remark.record(kind.as_deref().or(self.kind), is_found)) else {
                    return;
                };
                test.date = if date.is_empty() { std::mem::take(&mut test.date) } else { date };
                if test.chance.is_none() && chance.is_some() {
                    (test.chance, test.scale) = (chance, self.scale);
                }
            });
        }
        Ok(tests.warnings.iter().map(|warning| message![File(display_name(path)), ": ", warning]).collect())
    }

    /// Adds the result that `text` spells to `list`, and returns its pair.
    pub fn add_spelled(&self, list: &mut Shortlist, text: &str) -> Result<Link> {
        let network = &self.opened.untested;
        let split_at = |(at, _): (usize, &str)| {
            let rest = &text[at + 1..];
            let (word, kind) = rest.split_once(':').map_or((rest, self.kind), |(word, kind)| (word, Some(kind)));
            Some((&text[..at], TestResult::parse(word, true).filter(|_| !word.is_empty())?, kind))
        };
        let (pair, result, kind) = text.rmatch_indices('=').find_map(split_at).ok_or_else(|| {
            Error::invalid(message![flag_named("result"), " cannot use ", quoted(text);
                "write A,B=found, A,B=not-found or A,B={UNTESTED}"])
        })?;
        let (pair @ (a, b), graph) = (find_pair(network, pair)?, network.graph());
        require(!graph.is_two_mode() || graph.can_link(a, b), || {
            format!("the two of {} are on one side", quoted(text))
        })?;
        let kind = kind.map(|name| network.find_kind(name).map(|(kind, _)| network.kind_name(kind))).transpose()?;
        list.change(network, pair, |remark| _ = remark.record(kind, result.is_found()));
        Ok(pair)
    }
}

/// The values of `--result` that lead from the results of `before` to those of `after`.
pub(crate) fn spelled_changes(network: &Network, before: &Shortlist, after: &Shortlist) -> Vec<String> {
    let mut spelled = Vec::new();
    for (own, other, stays) in [(before, after, false), (after, before, true)] {
        let theirs = other.finder(network);
        for (pair @ (a, b), remark) in own.remarks(network) {
            for Test { kind, is_found, .. } in &remark.tests {
                let same = theirs(pair).and_then(|remark| remark.tests.iter().find(|test| test.kind == *kind));
                let word = match same.map(|test| test.is_found == *is_found) {
                    None if !stays => UNTESTED,
                    None | Some(false) if stays => ["not-found", "found"][usize::from(*is_found)],
                    _ => continue,
                };
                let kind = kind.as_ref().map(|kind| format!(":{kind}")).unwrap_or_default();
                spelled.push(format!("{},{}={word}{kind}", network.name(a), network.name(b)));
            }
        }
    }
    spelled
}

/// What the tests have made of the network, and a warning if any contradicts it. `None` before the first test.
pub(crate) fn effect_of_tests(Opened { network, untested, .. }: &Opened) -> Option<(String, Option<String>)> {
    let is_linked = |outcome: &Outcome| untested.has_link_of(outcome.kind, outcome.link);
    let (linked, open): (Vec<Outcome>, Vec<_>) =
        network.tested.outcomes.iter().partition(|&outcome| is_linked(outcome));
    let (found, denied) = (open.iter().filter(|own| own.is_found).count(), linked.iter().filter(|own| !own.is_found));
    let warning = denied.clone().next().map(|&Outcome { link: (a, b), .. }| {
        let (links, [a, b]) = (counted(denied.count(), "link"), [a, b].map(|end| long_label(network, end)));
        format!("The network has {links} that a test did not find, such as {a} – {b}. Such links are kept.")
    });
    let [added, refuted] = [counted(found, "link"), counted(open.len() - found, "pair")];
    (linked.len() + open.len() > 0).then(|| (format!("The tests add {added}, and rule out {refuted}."), warning))
}
