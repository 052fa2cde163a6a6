//! Chooses the sheet of a workbook that holds the links. It is then read as any table is.

use std::panic::{AssertUnwindSafe, catch_unwind};

use hyperlens_graph::{Progress, flag_named, flag_set, message, quoted};

use super::sheets::{Book, MAX_ROWS, damaged};
use crate::fault::{Fault, Parsed, fault, quoted_list};
use crate::options::{Format, ReadOptions};
use crate::question::{Answer, Candidate, Question, best_of};
use crate::report::Report;
use crate::table::name_points;
use crate::table::readings::network_score;
use crate::text::titles::SETTINGS_SHEET;

/// How many rows of each sheet are looked at to choose among them.
const SCORED_ROWS: u32 = 200;

/// The sheet that `options` names, or else the one that looks most like links. `report` gets the names of all.
pub(crate) fn sheet_as_text(
    bytes: &[u8],
    options: &ReadOptions,
    report: &mut Report,
    progress: &dyn Progress,
) -> Parsed<String> {
    // The crate that reads workbooks panics on some records that are cut short.
    catch_unwind(AssertUnwindSafe(|| chosen_sheet(bytes, options, report, progress)))
        .unwrap_or_else(|_| Err(damaged("a record in it is damaged")))
}

fn chosen_sheet(bytes: &[u8], options: &ReadOptions, report: &mut Report, progress: &dyn Progress) -> Parsed<String> {
    let mut book = Book::open(bytes, progress)?;
    let (names, mut visible): (Vec<String>, Vec<bool>) = book.sheets().into_iter().unzip();
    // Our own exports have their table first, and then its settings.
    if names.get(1).is_some_and(|name| name == SETTINGS_SHEET) && visible[0] {
        visible[1] = false;
    }
    let listed = || quoted_list(&names, ", ");
    let chosen = if let Some(wanted) = &options.sheet {
        let named = names.iter().position(|name| name.to_lowercase() == wanted.to_lowercase());
        let numbered = || wanted.parse::<usize>().ok()?.checked_sub(1).filter(|&index| index < names.len());
        let unknown = || fault!["there is no sheet ", quoted(wanted); flag_named("sheet"), " takes one of ", listed()];
        named.or_else(numbered).ok_or_else(unknown)?
    } else {
        let (mut candidates, has_choice) = (Vec::new(), visible.iter().filter(|&&visible| visible).count() > 1);
        for (index, name) in names.iter().enumerate() {
            let top =
                if has_choice && visible[index] { book.text(name, SCORED_ROWS, progress)? } else { String::new() };
            let score = network_score(&top, &ReadOptions::default().for_format(Format::Workbook)) + name_points(name);
            let answer = Answer::new(format!("read {}", quoted(name)), [flag_set("sheet", name)]);
            let is_offered = visible[index] && (!has_choice || !top.trim().is_empty());
            candidates.push(Candidate {
                value: index,
                score: if is_offered { score } else { f64::NEG_INFINITY },
                answer,
            });
        }
        let (best, rivals) = best_of(candidates, |_, _| true).ok_or_else(|| Fault::new("the workbook has no sheet"))?;
        if !rivals.is_empty() {
            let text = message!["several sheets may hold the links, and ", quoted(&names[best.value]), " was read"];
            report.ask(Question::open(text, [best.answer].into_iter().chain(rivals)));
        }
        best.value
    };
    report.reading.push(format!("sheet {}", quoted(&names[chosen])));
    let text = book.text(&names[chosen], MAX_ROWS, progress)?;
    report.sheets = names;
    Ok(text)
}
