//! Chooses the sheet of a workbook that holds the links. It is then read as any table is.

use std::panic::{AssertUnwindSafe, catch_unwind};

use hyperlens_graph::{Progress, flag_named, message, quoted};

use super::definition::{Definition, Layout};
use super::sheets::{Book, MAX_ROWS, damaged};
use crate::fault::{Fault, Parsed, fault, quoted_list};
use crate::options::ReadOptions;
use crate::report::Report;
use crate::table::{Table, has_usual_ends, read_links};
use crate::text::titles::plain;

pub(super) const FORMAT: Definition = Definition::new(Layout::Cells, read_links);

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
    let (names, visible): (Vec<String>, Vec<bool>) = book.sheets().into_iter().unzip();
    let listed = || quoted_list(&names, ", ");
    let chosen = if let Some(wanted) = &options.sheet {
        let named = names.iter().position(|name| name.to_lowercase() == wanted.to_lowercase());
        let numbered = || wanted.parse::<usize>().ok()?.checked_sub(1).filter(|&index| index < names.len());
        let unknown = || fault!["there is no sheet ", quoted(wanted); flag_named("sheet"), " takes one of ", listed()];
        named.or_else(numbered).ok_or_else(unknown)?
    } else {
        let mut scores = Vec::new();
        for (name, &visible) in names.iter().zip(&visible) {
            scores.push(if visible { score_sheet(name, &book.text(name, 40, progress)?)? } else { 0 });
        }
        let best = scores.iter().copied().max().ok_or_else(|| Fault::new("the workbook has no sheet"))?;
        let chosen = scores.iter().position(|&score| score == best).unwrap_or(0);
        if scores.iter().filter(|&&other| other > 0 && other >= best.min(2)).count() > 1 {
            report.doubts.push(message!["of the sheets ", listed(), ", ", quoted(&names[chosen]), " was read";
                "pick with ", flag_named("sheet")]);
        }
        chosen
    };
    report.reading.push(format!("sheet {}", quoted(&names[chosen])));
    let text = book.text(&names[chosen], MAX_ROWS, progress)?;
    report.sheets = names;
    Ok(text)
}

/// How much a sheet looks like links: 0 without two columns, 1 for any table, and more for a telling header or name.
fn score_sheet(name: &str, text: &str) -> Parsed<u8> {
    let table = Table::new(text, &ReadOptions { separator: Some('\t'), ..ReadOptions::default() })?;
    let named = ["edge", "link", "interaction"].iter().any(|word| plain(name).contains(word));
    let is_table = table.sample.iter().any(|row| row.filled().count() >= 2);
    Ok(u8::from(is_table) * (1 + u8::from(named) + 2 * u8::from(table.sample.iter().any(has_usual_ends))))
}
