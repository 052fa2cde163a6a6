//! The dialog that settles how a file is read.
//!
//! For a table it shows the top rows with the choices of layout. `meanings.rs` adds, for any format, the sides,
//! directions, weights and times, and `threshold.rs` the slider that leaves weak links out.

mod meanings;
mod threshold;

use egui::{Button, DragValue, RichText, Ui};
use hyperlens_graph::with;
use hyperlens_read::{Format, Preview, ReadOptions, preview};
use hyperlens_scene::text::shortened;
use hyperlens_study::Source;

use super::command::{Command, Outbox};
use super::services::Services;
use super::task::Task;
use super::widgets::{choice, dialog, dialog_buttons, hint, main_button, strong, warning_card};
use crate::app::wording::worded;

const SHOWN_ROWS: usize = 6;
const SEPARATORS: [(char, &str); 5] =
    [(',', "comma"), ('\t', "tab"), (';', "semicolon"), (' ', "spaces"), ('|', "bar")];
const LAYOUTS: [(Option<Format>, &str, &str); 4] = [
    (None, "as it looks", ""),
    (Some(Format::Table), "one link a row", ""),
    (Some(Format::AdjacencyList), "neighbour lists", "Each row holds a node, and then its neighbours."),
    (Some(Format::Matrix), "matrix", "One row and one column for each node."),
];

const COMMENTS: [(Option<bool>, &str, &str); 3] =
    [(None, "as it looks", ""), (Some(true), "comments", ""), (Some(false), "data", "")];

pub(super) enum PreviewCommand {
    Change(Box<ReadOptions>),
    Read,
    Cancel,
}

pub(super) struct PreviewDialog {
    pub source: Source,
    task: Task<Preview>,
    preview: Preview,
}

impl PreviewDialog {
    /// A dialog on a preview that has already been made.
    pub fn showing(source: Source, preview: Preview) -> Self {
        Self { source, task: Task::default(), preview }
    }

    pub fn new(source: Source, services: &mut Services) -> Self {
        let mut dialog = Self::showing(source, Preview::default());
        dialog.refresh(services);
        dialog
    }

    pub fn change(&mut self, options: ReadOptions, services: &mut Services) {
        // The preview covers all links, so a new weight or threshold needs no new one.
        let unfiltered = |options: &ReadOptions| with!(options.clone(), weight = None, conditions = Vec::new());
        let is_same = unfiltered(&options) == unfiltered(&self.source.options);
        self.source.options = options;
        if !is_same {
            self.refresh(services);
        }
    }

    fn refresh(&mut self, services: &mut Services) {
        let Source { path, options } = self.source.clone();
        // Options that cannot be read are shown in the dialog, where they can be changed.
        self.task.start(services, move |progress| match preview(&path, &options, progress) {
            Ok(preview) => Ok(preview.unwrap_or_default()),
            Err(error) => Ok(Preview { doubts: vec![error.message()], ..Preview::default() }),
        });
    }

    pub fn poll(&mut self, services: &mut Services) {
        self.task.poll(services).into_iter().for_each(|preview| self.preview = preview);
    }

    pub fn show(&self, ui: &Ui, outbox: &Outbox) {
        let title = format!("Check how {} is read", shortened(&self.source.name(), 40));
        let dismissed = dialog(ui, &title, 680.0, |ui| {
            self.preview.doubts.iter().for_each(|doubt| warning_card(ui, &worded(doubt)));
            let change = |options| Command::Preview(PreviewCommand::Change(Box::new(options)));
            outbox.edit(&self.source.options, change, |options| {
                self.corrections(ui, options);
                if !self.preview.rows.is_empty() || (self.preview.report.is_none() && !self.task.is_running()) {
                    self.choices(ui, options);
                    self.rows(ui);
                }
                meanings::show(ui, &self.preview, options);
            });
            dialog_buttons(ui, |ui| {
                let read = ui.add_enabled(!self.task.is_running(), main_button("Read it this way"));
                outbox.on_click(read, Command::Preview(PreviewCommand::Read));
                outbox.on_click(ui.button("Cancel"), Command::Preview(PreviewCommand::Cancel));
            });
        });
        if dismissed {
            outbox.send(Command::Preview(PreviewCommand::Cancel));
        }
    }

    /// A button for each doubt that the other controls cannot settle, and one that takes such choices back.
    fn corrections(&self, ui: &mut Ui, options: &mut ReadOptions) {
        let plain = with!(options.clone(), member = None, split = None, all_rows = false, ignored = Vec::new());
        let is_changed = plain != *options;
        if self.preview.corrections.is_empty() && !is_changed {
            return;
        }
        ui.horizontal_wrapped(|ui| {
            for correction in &self.preview.corrections {
                let mut changed = options.clone();
                correction.apply(&mut changed);
                if ui.add_enabled(changed != *options, Button::new(shortened(&correction.title(), 48))).clicked() {
                    *options = changed;
                }
            }
            if is_changed && ui.button("Take back my choices").clicked() {
                *options = plain;
            }
        });
    }

    fn column_names(&self) -> Vec<String> {
        let count = self.preview.rows.iter().map(Vec::len).max().unwrap_or(0);
        let named = |column: usize| self.preview.header.get(column).filter(|name| !name.is_empty());
        (0..count)
            .map(|column| named(column).map_or(format!("column {}", column + 1), |name| shortened(name, 22).into()))
            .collect()
    }

    /// Each control shows what was guessed, and sets an option only when it is changed.
    fn choices(&self, ui: &mut Ui, options: &mut ReadOptions) {
        let names = self.column_names();
        let preview = &self.preview;
        egui::Grid::new("reading").spacing([10.0, 6.0]).show(ui, |ui| {
            if preview.sheets.is_empty() {
                let mut separator = preview.separator;
                ui.label("Separator");
                choice(ui, "Separator", &mut separator, SEPARATORS.map(|(separator, name)| (separator, name, "")));
                if separator != preview.separator {
                    (options.separator, options.columns) = (Some(separator), None);
                }
            } else {
                let before = options.sheet.clone();
                let sheets = preview.sheets.iter().map(|sheet| (Some(sheet.clone()), sheet.as_str(), ""));
                ui.label("Sheet");
                choice(ui, "Sheet", &mut options.sheet, [(None, "as it looks", "")].into_iter().chain(sheets));
                options.columns.take_if(|_| options.sheet != before);
            }
            ui.label("Layout");
            choice(ui, "Layout", &mut options.format, LAYOUTS);
            ui.horizontal(|ui| {
                ui.label("# lines");
                choice(ui, "Lines that start with #", &mut options.comments, COMMENTS);
                let skip = DragValue::new(&mut options.skip).range(0..=1000).speed(0.1).prefix("Skip ");
                ui.add(skip).accessible_name("Skip").on_hover_text("How many lines to ignore at the top.");
            });
            ui.end_row();

            let index = |column: &str| column.parse::<usize>().ok()?.checked_sub(1);
            let chosen = options.columns.as_ref().and_then(|[a, b]| Some([index(a)?, index(b)?]));
            let before = chosen.or(preview.ends).map_or([None; 2], |ends| ends.map(Some));
            let mut ends = before;
            for (name, end) in ["One end", "Other end"].into_iter().zip(&mut ends) {
                ui.label(name);
                choice(ui, name, end, names.iter().enumerate().map(|(column, name)| (Some(column), name.as_str(), "")));
            }
            if ends != before {
                let other = usize::from(ends.contains(&Some(0)));
                options.columns = Some(ends.map(|end| (end.unwrap_or(other) + 1).to_string()));
            }
            let mut header = options.header.unwrap_or(!preview.header.is_empty());
            if ui.checkbox(&mut header, "The first row names the columns").changed() {
                options.header = Some(header);
            }
            ui.end_row();
        });
    }

    fn rows(&self, ui: &mut Ui) {
        let is_end = |column: usize| self.preview.ends.is_none_or(|ends| ends.contains(&column));
        let accent = ui.visuals().hyperlink_color;
        egui::ScrollArea::horizontal().auto_shrink([false, true]).show(ui, |ui| {
            egui::Grid::new("rows").striped(true).spacing([18.0, 0.0]).show(ui, |ui| {
                for (column, name) in self.column_names().into_iter().enumerate() {
                    ui.label(if is_end(column) { strong(name).color(accent) } else { strong(name).weak() });
                }
                ui.end_row();
                for row in self.preview.rows.iter().skip(self.preview.first_data_row).take(SHOWN_ROWS) {
                    for (column, cell) in row.iter().enumerate() {
                        let text = RichText::new(shortened(cell, 24));
                        ui.label(if is_end(column) { text } else { text.weak() });
                    }
                    ui.end_row();
                }
            });
        });
        hint(ui, "Each row becomes a link between the names in the two blue columns.");
    }
}
