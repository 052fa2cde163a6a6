//! Turns text that holds links in some other shape into one plain table, before that is read or previewed.
//!
//! Lines keep their numbers wherever they can, for the sake of later messages.

use hyperlens_graph::Reference::Line;
use hyperlens_graph::{flag_set, message, quoted};

use super::layout::Table;
use super::rows::{Row, Rows, needs_quotes};
use super::words::{self, Confidence};
use crate::fault::{Parsed, count_line_ends};
use crate::options::ReadOptions;
use crate::question::{Answer, Question};
use crate::report::Report;
use crate::text::cells::is_number;
use crate::text::titles::{listed, plain, words};

/// The search for a second table looks below this many empty lines.
const SEARCHED_GAPS: usize = 200;
const HEADER_WORDS: &str = "id name label node nodes vertex type participant description group class category";

/// `text`, or the plain table that it stands for.
pub(crate) fn reshaped(mut text: String, options: &ReadOptions, report: &mut Report) -> Parsed<String> {
    type Shape = fn(&Table, &ReadOptions, &mut Report) -> Parsed<Option<String>>;
    let shapes: [Shape; 3] = [caida_links, two_tables, joined_ends];
    let mut table = Table::new(&text, options)?;
    for shape in shapes {
        if let Some(plain) = shape(&table, options, report)? {
            text = plain;
            table = Table::new(&text, options)?;
        }
    }
    Ok(text)
}

/// Appends a row in the table's own dialect.
fn push_row<'c>(text: &mut String, table: &Table, cells: impl Iterator<Item = &'c str>) {
    let quote = table.dialect.quote as char;
    for (column, cell) in cells.enumerate() {
        text.extend((column > 0).then_some(table.dialect.separator as char));
        if needs_quotes(cell, false) && !is_number(cell) {
            *text += &format!("{quote}{}{quote}", cell.replace(quote, &format!("{quote}{quote}")));
        } else {
            *text += cell;
        }
    }
    text.push('\n');
}

/// The same text with each row replaced by the `cells` that are given for it, or by an empty line.
fn rewritten(table: &Table, cells: impl Fn(&Row) -> Option<Vec<String>>) -> Parsed<String> {
    let mut text = table.text[..table.sample.first().map_or(0, |row| row.offset)].to_owned();
    let mut line = count_line_ends(text.as_bytes()) + 1;
    table.rows_from(0).for_each(|row| {
        if let Some(cells) = cells(row) {
            text.extend((line..row.line).map(|_| '\n'));
            push_row(&mut text, table, cells.iter().map(String::as_str));
            line = row.line + 1;
        }
        Ok(())
    })?;
    Ok(text)
}

/// Reshapes CAIDA's AS links: direct (D) and indirect (I) links, below lines of times (T) and monitors (M).
fn caida_links(table: &Table, options: &ReadOptions, report: &mut Report) -> Parsed<Option<String>> {
    let is_link = |row: &Row| ["D", "I"].contains(&row.get(0));
    let is_typed = |row: &Row| {
        let is_system = |column: usize| row.get(column).starts_with(|first: char| first.is_ascii_digit());
        (is_link(row) || ["T", "M"].contains(&row.get(0))) && is_system(1) && is_system(2)
    };
    if options.columns.is_some() || !table.sample.iter().all(is_typed) || !table.sample.iter().any(is_link) {
        return Ok(None);
    }
    report.reading.push("CAIDA's AS links".into());
    let (top, header) = (&table.sample[0], ["from", "to", "type"]);
    let mut text = String::new();
    // The header takes the place of the first line that is no link, so that the others keep their numbers.
    if is_link(top) {
        push_row(&mut text, table, header.into_iter());
    }
    let cells = |row: &Row| match is_link(row) {
        true => Some([1, 2, 0].map(|column| row.get(column).to_owned()).into()),
        false => (row.offset == top.offset).then(|| header.map(String::from).into()),
    };
    Ok(Some(text + &rewritten(table, cells)?))
}

fn names_ends(row: &Row) -> bool {
    words::end_pairs(row.texts()).iter().any(|&(confidence, [a, _])| confidence < Confidence::Possible || a == 0)
}

/// The offsets of the lines that follow an empty line, or a line of nothing but separators.
fn gaps<'t>(table: &'t Table) -> impl Iterator<Item = usize> + 't {
    let (bytes, top) = (table.text.as_bytes(), table.sample.get(1).map_or(table.text.len(), |row| row.offset));
    let is_filler = move |byte: &&u8| [b' ', table.dialect.separator].contains(byte);
    memchr::memchr_iter(b'\n', &bytes[top..]).filter_map(move |at| {
        let end = top + at + 1 + bytes[top + at + 1..].iter().take_while(is_filler).count();
        (bytes.get(end) == Some(&b'\n')).then_some(end + 1)
    })
}

/// Finds a second table, with its own header below an empty line, and keeps only the one that holds links.
fn two_tables(table: &Table, _: &ReadOptions, report: &mut Report) -> Parsed<Option<String>> {
    let Some(first_header) = table.sample.iter().find(|row| row.filled().count() >= 2) else { return Ok(None) };
    let second_at = |gap: usize| {
        let rows = Rows::from(table.text, table.dialect, gap, 1).sample(3);
        // It may have a title.
        let [header, _, ..] = &rows[usize::from(rows.first()?.filled().count() < 2)..] else { return None };
        let is_heading =
            |text: &str| words(text).iter().any(|word| listed(HEADER_WORDS, word)) && !text.contains(char::is_numeric);
        let is_header =
            !header.texts().any(is_number) && (header.texts().take(2).any(is_heading) || words::has_usual_ends(header));
        // A row of data has a name that another row has too.
        let recurs = || {
            let is_shared = |row: &Row| row.filled().any(|cell| header.filled().take(2).any(|name| name == cell));
            let is_data = |row: &Row| ![header.offset, first_header.offset].contains(&row.offset);
            table.rows_from(0).any(|row| is_data(row) && is_shared(row))
        };
        let rows_above =
            table.sample.iter().filter(|row| row.offset < gap && row.filled().count() >= 2).take(3).count();
        let is_new =
            is_header && header.filled().count() >= 2 && rows_above == 3 && !header.texts().eq(first_header.texts());
        (is_new && !recurs()).then(|| (gap, header.offset, names_ends(header)))
    };
    let Some((gap, offset, holds_links)) = gaps(table).take(SEARCHED_GAPS).find_map(second_at) else { return Ok(None) };
    let above = count_line_ends(&table.text.as_bytes()[..offset]) as usize;
    let line = Line(above as u64 + 1);
    if holds_links
        && !table.sample.iter().take_while(|row| row.offset < gap).take(30).any(names_ends)
        && !first_header.texts().any(is_number)
    {
        report.warn(message!["the table above ", line, " was not read, as the one below has the links"]);
        return Ok(Some("\n".repeat(above) + &table.text[offset..]));
    }
    let answers = [Answer::new("read the first table", []), Answer::new("read the second", [flag_set("skip", above)])];
    report.ask(Question::settled(message!["a second table starts on ", line, ", and was not read"], answers));
    Ok(Some(table.text[..gap].to_owned()))
}

/// The two names in `A (pp) B`.
fn around_brackets<'c>(cell: &'c str, relation: Option<&str>) -> Option<(&'c str, &'c str)> {
    let exact = relation.and_then(|relation| cell.split_once(&format!(" ({relation}) ")));
    let any = || cell.split_once(" (").and_then(|(first, rest)| Some((first, rest.split_once(") ")?.1)));
    exact.or_else(any).filter(|(first, second)| !first.is_empty() && !second.is_empty())
}

/// Adds two columns of ends to Cytoscape's edge table, which has them only inside each link's name.
fn joined_ends(table: &Table, _: &ReadOptions, report: &mut Report) -> Parsed<Option<String>> {
    let has_names =
        |row: &Row| row.texts().take(64).any(|title| ["name", "sharedname"].contains(&plain(title).as_str()));
    let top = table.sample.iter().take(30).position(has_names).unwrap_or(table.sample.len());
    let Some((header, body)) = table.sample[top..].split_first().filter(|(header, _)| !words::has_usual_ends(header))
    else {
        return Ok(None);
    };
    let called = |name: &str| header.texts().position(|title| plain(title) == name);
    let relation = called("interaction").or_else(|| called("sharedinteraction"));
    let is_joined = |&column: &usize| {
        2 * body.iter().filter(|row| around_brackets(row.get(column), None).is_some()).count() > body.len()
    };
    let Some(column) = ["name", "sharedname"].into_iter().filter_map(called).find(is_joined) else { return Ok(None) };
    report.reading.push(format!("ends from {}", quoted(header.get(column))));
    rewritten(table, |row| {
        let ends = around_brackets(row.get(column), relation.map(|relation| row.get(relation)));
        let (first, second) = if row.offset == header.offset { ("source", "target") } else { ends.unwrap_or_default() };
        (row.offset >= header.offset).then(|| {
            (0..header.cells.len()).map(|column| row.get(column)).chain([first, second]).map(String::from).collect()
        })
    })
    .map(Some)
}
