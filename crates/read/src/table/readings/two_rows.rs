//! An `edge_index` array, which has all first ends on one row and all second ends on the next.

use hashbrown::HashSet;

use super::matrix_layout::CERTAIN;
use super::{Context, Entry, Reading, Scored, Visit, scored};
use crate::fault::Parsed;
use crate::options::ReadOptions;
use crate::question::Answer;
use crate::report::{Report, Role};
use crate::table::layout::Table;
use crate::table::rows::Row;
use crate::table::words;
use crate::text::cells::{is_fraction, is_number, whole_number};

/// Fewer columns than this are more likely two links with their values.
const LEAST_LINKS: usize = 4;

#[derive(Debug)]
struct TwoRows {
    /// The first column with a link. Any before it labels the rows.
    from: usize,
}

pub(super) fn candidate(table: &Table, options: &ReadOptions, best_list: f64) -> Option<Scored> {
    let (above, [firsts, seconds]) = table.sample.split_last_chunk()?;
    // pandas writes the numbers of the columns above them, and R writes V1, V2 and so on.
    let counts_columns = |row: &Row| {
        let numbers = || row.filled().map(|title| title.trim_start_matches(['V', 'X']).parse::<usize>().ok());
        (0..2).any(|from| numbers().zip(from..).all(|(number, place)| number == Some(place)))
    };
    let unlabelled = match above {
        [] if options.header.is_none() => firsts.cells.len(),
        [header] if counts_columns(header) => header.filled().count(),
        _ => return None,
    };
    let is_new = |title: &str| firsts.texts().chain(seconds.texts()).filter(|name| *name == title).count() == 1;
    let is_titled = words::names_ends([firsts.get(0), seconds.get(0)])
        && !firsts.get(0).contains(char::is_numeric)
        && is_new(firsts.get(0))
        && is_new(seconds.get(0));
    let from = firsts.cells.len().checked_sub(unlabelled)?.max(usize::from(is_titled));
    let (links, ends) = (firsts.cells.len() - from, || firsts.texts().zip(seconds.texts()).skip(from));
    let names: HashSet<&str> = ends().map(|ends| ends.0).collect();
    let are_whole = ends().all(|(a, b)| [a, b].iter().all(|name| is_number(name) && !is_fraction(name)));
    let recurring = ends().filter(|(above, name)| above != name && names.contains(name)).count();
    // Two rows of a matrix have zeros in both at once, which as links would be loops.
    let loops = ends().filter(|(a, b)| a == b).count();
    let is_possible = from <= 1 && firsts.cells.len() == seconds.cells.len() && firsts.cells.len() > LEAST_LINKS;
    let are_names = (are_whole && 4 * loops <= links) || (!are_whole && 3 * recurring >= links);
    let score = match is_titled || !above.is_empty() {
        // As a list this would have two links, and a matrix of two rows is rare.
        true => best_list.max(CERTAIN) + 5.0,
        false if are_names && links >= 4 * LEAST_LINKS => best_list + 3.0,
        false => best_list + if are_names || links >= 2 * LEAST_LINKS { 1.0 } else { -1.0 },
    };
    let are_words = ends().all(|(a, b)| !is_number(a) && !is_number(b));
    (is_possible && (are_names || are_words))
        .then(|| scored(TwoRows { from }, score, Answer::new("read each column as a link", [])))
}

impl Reading for TwoRows {
    fn settle(&mut self, table: &mut Table, _: Context) -> Parsed<()> {
        (table.first, table.header_row, table.header) = (table.sample.len() - 2, None, Vec::new());
        table.profile_columns();
        table.report.reading.push("a link in each column".into());
        Ok(())
    }

    fn role(&self, column: usize) -> Role {
        if column < self.from { Role::Unused } else { Role::Link }
    }

    fn for_each(&self, table: &Table, visit: Visit) -> Parsed<Report> {
        let rows = table.body();
        for column in self.from..rows[0].cells.len() {
            let ends = [0, 1].map(|end| rows[end].name(column)).map(|name| whole_number(name).unwrap_or(name.into()));
            let ends = ends.each_ref().map(|name| Some(name.as_str()).filter(|name| !name.is_empty()));
            if ends != [None; 2] {
                visit(Entry::new(&rows[0], ends))?;
            }
        }
        Ok(Report::default())
    }
}
