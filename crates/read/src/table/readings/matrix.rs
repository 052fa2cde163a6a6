//! Reads a matrix, which links a row to a column wherever their entry is not zero.

use hashbrown::{HashMap, HashSet};
use hyperlens_graph::Reference::Line;
use hyperlens_graph::{counted, flag_named, message, quoted};

use super::margins::{self, Totals};
use super::matrix_layout::Layout;
use super::{Context, Entry, Reading, Visit};
use crate::build::link_list::asymmetry;
use crate::fault::{Parsed, fault};
use crate::limits;
use crate::options::{Format, ReadOptions};
use crate::question::Change;
use crate::report::{Report, Role};
use crate::table::layout::Table;
use crate::table::{sides, words};
use crate::text::cells::{is_missing, is_number, number, whole_number};
use crate::text::commas::could_group_thousands;

/// The value of a cell, which is 0 if it marks no link. `None` if it cannot be an entry of a matrix.
pub(super) fn entry(text: &str) -> Option<f64> {
    match text {
        "0" | "" | "." | "FALSE" | "False" | "false" => Some(0.0),
        "1" | "x" | "X" | "TRUE" | "True" | "true" => Some(1.0),
        _ if is_missing(text) => Some(0.0),
        _ => number(text).or_else(|| could_group_thousands(text).then(|| text.replace(',', "").parse().ok())?),
    }
}

/// A label without what programs change in a header: R puts dots for spaces, and an X before a digit.
pub(super) fn loose_name(label: &str) -> String {
    let bare = label.strip_prefix('X').filter(|rest| rest.starts_with(|first: char| first.is_ascii_digit()));
    let letters = bare.unwrap_or(label).chars().filter(|letter| letter.is_alphanumeric());
    whole_number(label).unwrap_or_else(|| letters.flat_map(char::to_lowercase).collect())
}

#[derive(Debug)]
pub(super) struct Matrix {
    layout: Layout,
    /// The name of each row, and of each of the layout's columns. That of a margin, or an ignored one, is `None`.
    names: [Vec<Option<String>>; 2],
    /// The names of the two sides, if the rows and the columns are different nodes.
    sides: Option<[String; 2]>,
    sides_share_names: bool,
}

impl Matrix {
    pub fn new(layout: Layout) -> Self {
        Self { layout, names: Default::default(), sides: None, sides_share_names: false }
    }

    /// The labels of the rows and of the columns. Those that the table lacks are numbers.
    fn labels(&self, table: &Table, mut rows: Vec<String>, is_two_mode: bool) -> [Vec<String>; 2] {
        let Layout { titles, columns, label_column, .. } = &self.layout;
        let is_square = rows.len() == columns.len() && !is_two_mode;
        let columns: Vec<String> = match titles.is_empty() {
            false => columns.iter().map(|&column| titles[column].clone()).collect(),
            true if is_square => rows.clone(),
            true => (1..=columns.len()).map(|column| format!("column {column}")).collect(),
        };
        // pandas and R number the rows of an adjacency matrix whose columns alone have been given names.
        let counts_from = |first: usize| rows.iter().zip(first..).all(|(row, number)| *row == number.to_string());
        let is_index = label_column.is_some_and(|column| titles.get(column).is_some_and(String::is_empty))
            && (counts_from(0) || counts_from(1))
            && !columns.iter().any(|label| is_number(label));
        if label_column.is_none() || (is_square && is_index && self.layout.is_square(table)) {
            rows = if is_square { columns.clone() } else { rows.iter().map(|row| format!("row {row}")).collect() };
        }
        [rows, columns]
    }

    /// The labels that stand for no node: those that the user says so of, and the margins.
    fn left_out(
        &self,
        labels: &[Vec<String>; 2],
        totals: &Totals,
        options: &ReadOptions,
        report: &mut Report,
    ) -> Vec<String> {
        let mut left_out = options.ignored.clone();
        let are_labelled = [self.layout.label_column.is_some(), !self.layout.titles.is_empty()];
        let may_have_margins = |&axis: &usize| {
            are_labelled[axis] && labels[axis].len() >= 3 && !options.all_rows && !self.layout.is_triangle
        };
        for (axis, edge) in (0..2).filter(may_have_margins).flat_map(|axis| [(axis, 0), (axis, 1)]) {
            let (label, evidence) =
                (&labels[axis][edge * (labels[axis].len() - 1)], totals.evidence(axis, edge, labels));
            report.ask(margins::question(label, evidence).filter(|_| !left_out.contains(label)));
            left_out.extend(evidence.is_made().then(|| label.clone()));
        }
        left_out
    }

    /// Decides whether a row and a column with the same label are one node.
    fn settle_sides(&mut self, table: &mut Table, options: &ReadOptions) {
        let corner = self.layout.label_column.map_or("", |column| table.title(column));
        // A corner such as `site \ species` names both axes.
        let titles = corner.split_once('\\').map_or([corner, ""], |(rows, columns)| [rows.trim(), columns.trim()]);
        let [rows, columns] = self.names.each_ref().map(|names| names.iter().flatten().collect::<HashSet<_>>());
        let (shared, are_numbers) = (rows.intersection(&columns).count(), rows.iter().all(|name| is_number(name)));
        let evidence = match titles {
            _ if shared == 0 || words::names_ends(titles) => Change::NO_SIGN,
            _ if are_numbers && words::name_different_kinds(titles) => Change::PLAIN,
            _ if rows == columns && (!are_numbers || words::are_plain_ends(titles)) => Change::NO_SIGN,
            _ if are_numbers || 10 * shared <= rows.len().min(columns.len()) => Change::LIKELY,
            _ => Change::NO_SIGN,
        };
        let stated = if options.directed { Some(false) } else { options.two_mode };
        self.sides_share_names = stated.unwrap_or(evidence.is_made());
        let names = [(titles[0], "row"), (titles[1], "column")];
        let names = names.map(|(title, usual)| if title.is_empty() { usual } else { title }.to_owned());
        if stated.is_none() && evidence != Change::PLAIN {
            table.report.ask(sides::question(message!["a row and a column with the same label"], evidence));
        }
        self.sides = (shared == 0 || self.sides_share_names).then_some(names);
    }
}

/// Gives each column the label of the row that it only respells, if most columns have such a row.
fn match_spellings([rows, columns]: &mut [Vec<String>; 2], report: &mut Report) {
    let mut by_loose_name: HashMap<String, Option<&String>> = HashMap::new();
    rows.iter()
        .for_each(|row| _ = by_loose_name.entry(loose_name(row)).and_modify(|one| *one = None).or_insert(Some(row)));
    let (exact, own): (HashSet<&String>, HashSet<&String>) = (rows.iter().collect(), columns.iter().collect());
    let row_of = |column: &String| {
        exact.get(column).copied().or_else(|| by_loose_name.get(&loose_name(column))?.filter(|row| !own.contains(row)))
    };
    let matched: Vec<Option<&String>> = columns.iter().map(row_of).collect();
    let respelled: Vec<String> = matched.iter().zip(&*columns).map(|(row, own)| row.unwrap_or(own).clone()).collect();
    let are_distinct = respelled.iter().collect::<HashSet<_>>().len() == own.len();
    let are_most = 2 * matched.iter().flatten().count() >= rows.len().min(columns.len());
    drop((exact, own));
    if are_most && are_distinct && respelled != *columns {
        report.reading.push("columns spelled as the rows are".into());
        *columns = respelled;
    }
}

impl Reading for Matrix {
    fn settle(&mut self, table: &mut Table, Context { options, .. }: Context) -> Parsed<()> {
        let layout = &mut self.layout;
        (table.first, table.header) = (layout.first_row, layout.titles.clone());
        table.header_row = (!layout.titles.is_empty()).then(|| layout.first_row - 1);
        table.profile_columns();
        let (mut rows, mut totals, mut entries) = (Vec::new(), Totals::new(layout.columns.len()), Vec::new());
        table.rows().for_each(|row| {
            if layout.is_note(row) {
                return Ok(());
            }
            limits::check_nodes(rows.len() as u64 + 1)?;
            entries.clear();
            entries.extend(layout.cells(row).take(row.cells.len()).map(|cell| entry(cell).unwrap_or(0.0)));
            totals.add_row(&entries);
            rows.push(layout.label_column.map_or_else(|| (rows.len() + 1).to_string(), |at| row.name(at).into()));
            Ok(())
        })?;
        if layout.is_triangle {
            layout.columns = (1..=rows.len()).collect();
        }
        let mut labels = self.labels(table, rows, options.two_mode == Some(true));
        match_spellings(&mut labels, &mut table.report);
        let left_out = self.left_out(&labels, &totals, options, &mut table.report);
        self.names =
            labels.map(|own| own.into_iter().map(|name| (!left_out.contains(&name)).then_some(name)).collect());
        let columns = || self.names[1].iter().flatten();
        if columns().collect::<HashSet<_>>().len() < columns().count() {
            let line = table.sample[table.header_row.unwrap_or(table.first)].line;
            return Err(fault!["two columns of the matrix have the same label"; "give each its own"].on_line(line));
        }
        self.settle_sides(table, options);
        Ok(())
    }

    fn role(&self, column: usize) -> Role {
        match self.layout.columns.iter().position(|&own| own == column) {
            Some(place) if self.names[1][place].is_some() => Role::Entries,
            _ if self.layout.label_column == Some(column) => Role::RowNames,
            _ => Role::Unused,
        }
    }

    fn for_each(&self, table: &Table, visit: Visit) -> Parsed<Report> {
        let mut report = Report { skipped_rows: table.title_count(), ..Report::default() };
        let head = &table.sample[table.header_row.unwrap_or(table.first)];
        // A file names its columns first. In memory the rows come first, as they do for a sparse matrix.
        let axes = if table.is_in_memory() { 0..2 } else { 1..2 };
        for (axis, name) in axes.flat_map(|axis| self.names[axis].iter().flatten().map(move |name| (axis, name))) {
            let ends = [0, 1].map(|end| (end == axis).then_some(name.as_str()));
            visit(Entry::new(head, ends)).map_err(|fault| fault.on_line(head.line))?;
        }
        let places: HashMap<&String, usize> =
            self.names[1].iter().zip(0..).filter_map(|(name, at)| Some((name.as_ref()?, at))).collect();
        let width = self.layout.titles.len().max(self.layout.columns.last().map_or(0, |last| last + 1));
        let (mut names, mut imbalance, mut has_links) = (self.names[0].iter(), 0u64, [false; 2]);
        let (mut notes, mut first_note) = (0, None);
        table.rows().for_each(|row| {
            if self.layout.is_note(row) {
                (notes, first_note) = (notes + 1, first_note.or(Some(row.line)));
                return Ok(());
            }
            let Some(Some(name)) = names.next() else { return Ok(()) };
            visit(Entry::new(row, [Some(name), None]))?;
            if row.extent() > width.max(head.cells.len()) {
                return Err(
                    fault!["the row has more entries than the matrix has columns, which is ", self.layout.columns.len();
                    "if the table is no matrix, pass ", flag_named("columns")],
                );
            }
            let own_place = places.get(name).copied().unwrap_or(usize::MAX);
            let columns = self.layout.columns.iter().zip(&self.names[1]).take(row.cells.len()).enumerate();
            for (place, (&column, other)) in columns.filter(|(_, (_, other))| other.is_some()) {
                let text = row.get(column);
                let value = entry(text).ok_or_else(|| fault![quoted(text), " is not a number, as a matrix needs"])?;
                if value != 0.0 {
                    report.link_values |= value != 1.0;
                    imbalance = imbalance.wrapping_add(asymmetry(own_place as u64, place as u64, value.to_bits()));
                    has_links[usize::from(own_place < place)] |= own_place != place;
                    let value = Some(if value == 1.0 { "1" } else { text });
                    visit(Entry { value, ..Entry::new(row, [Some(name), other.as_deref()]) })?;
                }
            }
            Ok(())
        })?;
        report.skipped_rows += notes;
        if let Some(line) = first_note {
            report.warn(message![
                "left out ",
                counted(notes, "row"),
                " with words but no entries, first on ",
                Line(line)
            ]);
        }
        // One triangle is a common way to hold links with no direction.
        report.directed = self.sides.is_none() && imbalance != 0 && has_links == [true; 2];
        Ok(report)
    }

    fn format(&self) -> Format {
        Format::Matrix
    }

    fn sides(&self) -> Option<([&str; 2], bool)> {
        Some((self.sides.as_ref()?.each_ref().map(String::as_str), self.sides_share_names))
    }
}
