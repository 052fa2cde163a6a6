//! The report's pairs: a card for each that is picked or predicted, and a table of those that were tested.

use hyperlens_graph::{Part, Progress, Result};
use hyperlens_scene::text::{chance_in_words, full_name, rounded};

use super::html::{Html, element, elements, joined};
use super::pictures::Pictures;
use crate::annotations::{Mark, Shortlist, Test};
use crate::explanation::Explanation;
use crate::export::shortlist::{Entry, Status};
use crate::study::Study;

pub(super) fn cards(study: &Study, entries: &[&Entry], pictures: &Pictures, progress: &dyn Progress) -> Result<Html> {
    let card = |(place, entry): (usize, &&Entry)| {
        let done = |cards: usize| cards as f64 / entries.len() as f64;
        let progress = &Part::new(progress, done(place), done(place + 1));
        let picture = entry.explanation.as_ref().map(|explanation| pictures.pair(explanation, progress)).transpose()?;
        let title = joined([Html::text(format!("{}. ", place + 1)), names(study, entry)]).within("h3");
        let note = entry.remark.map(|remark| &remark.note).filter(|note| !note.is_empty());
        let evidence = entry.explanation.as_ref().map(evidence).unwrap_or_default();
        let words = joined([title, badges(study, entry), elements("p class=\"note\" dir=\"auto\"", note), evidence]);
        Ok(joined(picture.into_iter().chain([words.within("div")])).within("article"))
    };
    entries.iter().enumerate().map(card).collect()
}

/// Each name is set apart, so that one in a script that runs from the right does not swap the two.
fn names(study: &Study, entry: &Entry) -> Html {
    let in_full = entry.row.map(|row| [row.source, row.target].map(|end| full_name(study.network(), end)));
    let [a, b] = in_full.unwrap_or(entry.names.map(String::from)).map(|name| element("bdi", name));
    joined([a, Html::text(if study.network().graph().is_directed() { " → " } else { " – " }), b])
}

fn badges(study: &Study, entry: &Entry) -> Html {
    let (plain, [bad, good]) = ("span", ["span class=\"bad\"", "span class=\"good\""]);
    let (tests, mut badges) = (entry.tests(study), Vec::new());
    if let Some(row) = entry.row.filter(|_| tests.is_empty() && entry.status.is_none()) {
        let chance = row.probability.map(|chance| format!("chance {}", chance_in_words(chance)));
        badges
            .push(element("span class=\"chance\"", chance.unwrap_or_else(|| format!("score {}", rounded(row.score)))));
        badges.extend(row.kind.map(|kind| element(plain, study.network().kind_name(kind))));
    }
    for test in tests {
        badges.push(element([bad, good][usize::from(test.is_found)], format!("{}, {}", result(test), test.date)));
        badges.extend(test.chance.map(|chance| element(plain, format!("chance before: {}", chance_in_words(chance)))));
    }
    badges.extend(entry.status.map(|status| match status {
        Status::Linked => element(good, "linked in this release"),
        Status::NodeGone => element(bad, "a node is gone from this release"),
    }));
    badges.extend(
        entry
            .remark
            .and_then(|remark| remark.mark)
            .map(|mark| element(if mark == Mark::Rejected { bad } else { plain }, mark.name())),
    );
    joined(badges).within("p class=\"badges\"")
}

fn result(test: &Test) -> String {
    test.kind.as_ref().map_or(test.result().into(), |kind| format!("{kind}: {}", test.result()))
}

fn evidence(explanation: &Explanation) -> Html {
    let list = |title: &str, lines: Vec<String>| match lines.is_empty() {
        true => Html::default(),
        false => joined([element("h4", title), elements("li", lines).within("ul")]),
    };
    let (paths, references) = (explanation.spelled_paths(), explanation.cited_links());
    joined([element("p", &explanation.reasons), list("Strongest paths", paths), list("References", references)])
}

/// The sentence on all tests, and a row for each. Nothing before the first test.
pub(super) fn record(study: &Study, list: &Shortlist, entries: &[Entry]) -> Html {
    let Some(record) = study.record(list) else { return Html::default() };
    let row = |(entry, test): (&Entry, &Test)| {
        let short = [test.chance.map(chance_in_words).unwrap_or_default(), result(test), test.date.clone()];
        let gone = (entry.status == Some(Status::NodeGone)).then(|| Html::text(" (node gone)"));
        let pair = joined([names(study, entry)].into_iter().chain(gone)).within("td");
        let note = element("td dir=\"auto\"", entry.remark.map_or("", |remark| &remark.note));
        joined([pair, elements("td class=\"short\"", short), note]).within("tr")
    };
    let rows = entries.iter().flat_map(|entry| entry.tests(study).into_iter().map(move |test| (entry, test)));
    let heading = elements("th", ["Pair", "Chance before", "Result", "Date", "Note"]).within("tr").within("thead");
    joined([element("p", record.sentence()), joined([heading, joined(rows.map(row)).within("tbody")]).within("table")])
}
