//! The report: one page that needs no script, network or other file.
//!
//! `html.rs` keeps the user's text from passing for markup, `pictures.rs` draws, `pairs.rs` lays out each pair and the
//! record of tests, and `page.css` has the style for wide screens, narrow ones and paper.

mod html;
mod pairs;
mod pictures;

use hyperlens_engine::embed::fit_warnings;
use hyperlens_engine::predict::{Method, Prediction, Query, Ranking};
use hyperlens_graph::{Clock, NodeSet, Part, Result, counted, with};
use hyperlens_read::Sample;

use super::settings::{VERSION, settings_of};
use super::shortlist::Entry;
use crate::annotations::{Mark, Remark, Shortlist};
use crate::explanation::{Tally, Trust};
use crate::facts::facts_in_words;
use crate::input::Source;
use crate::listener::Listener;
use crate::results::effect_of_tests;
use crate::study::Study;
use crate::write::Output;
use html::{Html, element, elements, joined};
use pictures::Pictures;

const PAPER: &str = "M. Kitsak, I. Voitalov and D. Krioukov, “Link prediction with hyperbolic geometry”, Physical \
    Review Research 2, 043113 (2020), doi:10.1103/PhysRevResearch.2.043113.";
const ABOUT_THE_MAP: &str = "Well-linked nodes lie near the centre, and nodes with similar links lie at similar \
    angles. Two nodes that are close on this map are likely to be linked.";

pub(super) fn write(
    output: &Output,
    study: &Study,
    method: Method,
    query: Query,
    listener: &dyn Listener,
) -> Result<()> {
    let part = |from: f64, to: f64| Part::new(listener, from, to);
    let list = study.shortlist(&part(0.0, 0.2))?;
    let listed = Entry::of_list(study, method, &list, &part(0.2, 0.5))?;
    let picked = Vec::from_iter(listed.iter().filter(|entry| entry.remark.is_none_or(|remark| remark.is_picked())));
    let is_prediction = |entry: &&Entry| {
        entry.row.is_some_and(|row| study.network().graph().is_open((row.source, row.target)))
            && entry.remark.is_none_or(|remark| remark.mark != Some(Mark::Rejected))
    };
    let best = match picked.iter().any(is_prediction) {
        true => Vec::new(),
        false => Entry::of_rows(
            study,
            method,
            &best_rows(study, method, query, &list, &part(0.5, 0.7))?,
            &list,
            &part(0.7, 0.7),
        )?,
    };
    let predictions = Vec::from_iter(picked.iter().copied().chain(&best).filter(is_prediction));
    let pictures = Pictures::new(study, &part(0.7, 0.7))?;
    let drawing = |from: f64, to: f64| Part::named(listener, "Drawing the report", from, to);
    let map = joined([pictures.map(study, &predictions, &drawing(0.7, 0.75))?, element("figcaption", ABOUT_THE_MAP)]);
    let title = format!("Predicted links in {}", sample_of(study).map_or(&*study.opened.origin.name, |own| own.title));
    let body = [
        element("h1", &title),
        element("p class=\"quiet\"", subtitle(study)),
        map.within("figure"),
        section("What was read", what_was_read(study)),
        section("How far to trust the predictions", trust(study, method, &predictions, &list)),
        section("The shortlist", pairs::cards(study, &picked, &pictures, &drawing(0.75, 0.9))?),
        section("The top predictions", pairs::cards(study, &Vec::from_iter(&best), &pictures, &drawing(0.9, 1.0))?),
        section("The record of tests", pairs::record(study, &list, &listed)),
        section("Method", method_of(study, method)),
    ];
    let page = Html::page(&title, joined(body));
    output.write(|out| write!(out, "{page}"))
}

/// The best pairs that the user has not rejected.
fn best_rows(
    study: &Study,
    method: Method,
    query: Query,
    list: &Shortlist,
    listener: &dyn Listener,
) -> Result<Vec<Prediction>> {
    let is_rejected = |remark: &Remark| remark.mark == Some(Mark::Rejected);
    let top = query.top + list.0.values().filter(|remark| is_rejected(remark)).count();
    // The project's own list is used where it is long enough, so that the page agrees with it.
    let is_enough = |saved: &Ranking| {
        saved.method == method && saved.query.is_some_and(|own| own.top >= top && with!(own, top = query.top) == query)
    };
    let saved = study.project_ranking().filter(is_enough);
    let (ranking, remark_of) = (
        saved.map_or_else(|| study.ranking(method, with!(query, top = top), listener), Ok)?,
        list.finder(study.network()),
    );
    let rows = ranking.predictions.iter().filter(|row| !remark_of((row.source, row.target)).is_some_and(is_rejected));
    Ok(rows.take(query.top).copied().collect())
}

/// The sample that the network is, even if it has been saved as a project since.
fn sample_of(study: &Study) -> Option<&'static Sample> {
    Source::new(&study.opened.origin.name).sample()
}

/// A section, or nothing if it would be empty.
fn section(title: &str, content: Html) -> Html {
    if content.is_empty() { content } else { joined([element("h2", title), content]).within("section") }
}

fn subtitle(study: &Study) -> String {
    let graph = study.whole().network().graph();
    let kind = study.network().asked_kind().map(|kind| format!(" The predictions are of the kind “{kind}”."));
    format!(
        "{} and {}.{}",
        counted(graph.node_count(), "node"),
        counted(graph.arc_count(), "link"),
        kind.unwrap_or_default()
    )
}

fn what_was_read(study: &Study) -> Html {
    let (opened, network) = (&study.whole().opened, study.whole().network());
    let summary = Some(opened.origin.summary.clone()).filter(|summary| !summary.is_empty());
    let mut sentences =
        vec![format!("{}: {}", opened.origin.name, summary.unwrap_or_else(|| opened.report.summary().to_string()))];
    sentences.extend(sample_of(study).map(|sample| sample.credit.into()));
    sentences.extend(opened.report.meanings().iter().map(|note| note.clone().without_flag_remedy().to_string()));
    if let Clock::Releases(names) = &network.terms.clock {
        sentences.push(format!("Its releases, from the oldest, are {}.", names.join(", ")));
    }
    let (effect, contradiction) = effect_of_tests(opened).unzip();
    sentences.extend(effect.into_iter().chain(facts_in_words(study.analysis.cache.survey())));
    let warnings = opened.report.cautions().map(|caution| format!("Note: {}.", caution.without_flag_remedy()));
    joined([elements("p", sentences), elements("p class=\"warning\"", warnings.chain(contradiction.flatten()))])
}

fn trust(study: &Study, method: Method, predictions: &[&Entry], list: &Shortlist) -> Html {
    let ranking = Ranking::of_rows(method, predictions.iter().filter_map(|entry| entry.row).collect());
    let trust = Trust::of(study, &ranking);
    let tally = Tally::of(study, list, ranking.predictions.iter()).sentence(study, &trust);
    let by_rank = || format!("The method {method} puts pairs in order, and gives no chances.");
    let rounding = "Another seed would move a chance by a few points, so those from 10% up are given in steps of 5.";
    let meaning = trust.meaning.map_or_else(by_rank, |meaning| format!("{meaning} {rounding}"));
    let reliance = study.reliance(&NodeSet::default()).filter(|_| method == Method::Blend);
    let (graph, map) = (study.whole().network().graph(), study.whole().analysis.computed().map);
    let warnings = trust.warnings.into_iter().chain(map.iter().flat_map(|map| fit_warnings(graph, map)));
    joined([
        elements("p class=\"lead\"", tally.into_iter().chain(study.record(list).map(|record| record.sentence()))),
        elements("p", [meaning].into_iter().chain(trust.checks).chain(reliance)),
        elements("p class=\"warning\"", warnings),
    ])
}

fn method_of(study: &Study, method: Method) -> Html {
    let paragraph = format!(
        "The network was embedded in the hyperbolic plane with hyperlens {VERSION}, under the random hyperbolic graph \
         model of Kitsak, Voitalov and Krioukov (2020). Pairs without a link were ranked by its method {method}. {} \
         The settings were as follows.",
        method.description().trim_end_matches('.').to_owned() + "."
    );
    let row = |[name, value]: [String; 2]| joined([element("th", name), element("td", value)]).within("tr");
    let settings = joined(settings_of(study, Some(method)).into_iter().map(row)).within("table");
    joined([element("p", paragraph), settings, element("p", format!("Please cite: {PAPER}"))])
}
