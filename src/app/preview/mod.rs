//! The dialog that settles how a file is read.
//!
//! It puts each open question with a button for each answer, and ends with the first links as they would be read.
//! For a table it has the choices of layout, and `columns.rs` the top rows with their roles. `meanings.rs` adds, for any
//! format, the sides and directions, and `threshold.rs` the slider that leaves weak links out.

mod columns;
mod meanings;
mod threshold;

use egui::{DragValue, Ui};
use hyperlens_graph::{Message, counted, with};
use hyperlens_read::{Format, Preview, Question, ReadOptions, Report, preview};
use hyperlens_scene::text::shortened;
use hyperlens_study::Source;

use super::command::{Command, Outbox};
use super::services::Services;
use super::task::Task;
use super::widgets::{choice, dialog, dialog_buttons, hint, main_button, strong, warning_card};
use crate::app::wording::worded;

/// The height of the dialog's title, buttons and margins, which stay in view while the rest scrolls.
const FRAME_HEIGHT: f32 = 150.0;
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
    /// Keeps the reading that the question with this text is about.
    Accept(Message),
    Read,
    Cancel,
}

pub(super) struct PreviewDialog {
    pub source: Source,
    task: Task<Preview>,
    preview: Preview,
    /// The texts of the questions that the user has answered by leaving things as they are.
    pub accepted: Vec<Message>,
}

impl PreviewDialog {
    /// A dialog on a preview that has already been made.
    pub fn showing(source: Source, preview: Preview) -> Self {
        Self { source, task: Task::default(), preview, accepted: Vec::new() }
    }

    pub fn new(source: Source, services: &mut Services) -> Self {
        let mut dialog = Self::showing(source, Preview::default());
        dialog.refresh(services);
        dialog
    }

    pub fn change(&mut self, options: ReadOptions, services: &mut Services) {
        self.source.options = options;
        self.refresh(services);
    }

    fn refresh(&mut self, services: &mut Services) {
        let Source { path, options, .. } = self.source.clone();
        // Options that cannot be read are shown in the dialog, where they can be changed.
        self.task.start(services, move |progress| match preview(&path, &options, progress) {
            Ok(preview) => Ok(preview.unwrap_or_default()),
            Err(error) => Ok(Preview { refusal: Some(error.message()), ..Preview::default() }),
        });
    }

    pub fn poll(&mut self, services: &mut Services) {
        self.task.poll(services).into_iter().for_each(|preview| self.preview = preview);
    }

    pub fn show(&self, ui: &Ui, outbox: &Outbox) {
        let title = format!("Check how {} is read", shortened(&self.source.name(), 40));
        let dismissed = dialog(ui, &title, 760.0, |ui| {
            let change = |options| Command::Preview(PreviewCommand::Change(Box::new(options)));
            // Without a least height, it would scroll within the dialog's first size though the window has room.
            let room = ui.ctx().content_rect().height() - FRAME_HEIGHT;
            egui::ScrollArea::vertical().max_height(room).min_scrolled_height(room).show(ui, |ui| {
                outbox.edit(&self.source.options, change, |options| {
                    self.preview.refusal.iter().for_each(|refusal| warning_card(ui, &worded(refusal)));
                    let questions = self.preview.questions.iter().filter(|asked| !self.accepted.contains(&asked.text));
                    questions.for_each(|question| ask(ui, question, options, outbox));
                    take_back(ui, options);
                    if !self.preview.rows.is_empty() || (self.preview.report.is_none() && !self.task.is_running()) {
                        self.choices(ui, options);
                        columns::show(ui, &self.preview, options);
                    }
                    self.preview.report.iter().for_each(|report| first_links(ui, report, self.preview.is_only_the_top));
                    meanings::show(ui, &self.preview, options);
                });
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

    /// Each control shows what was guessed, and sets an option only when it is changed.
    fn choices(&self, ui: &mut Ui, options: &mut ReadOptions) {
        let preview = &self.preview;
        ui.horizontal_wrapped(|ui| {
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
            ui.label("# lines");
            choice(ui, "Lines that start with #", &mut options.comments, COMMENTS);
            let skip = DragValue::new(&mut options.skip).range(0..=1000).speed(0.1).prefix("Skip ");
            ui.add(skip).accessible_name("Skip").on_hover_text("How many lines to ignore at the top.");

            let mut header = options.header.unwrap_or(!preview.header.is_empty());
            if ui.checkbox(&mut header, "Header").on_hover_text("The first row names the columns.").changed() {
                options.header = Some(header);
            }
        });
    }
}

/// A question in words, with a button for each answer.
fn ask(ui: &mut Ui, question: &Question, options: &mut ReadOptions, outbox: &Outbox) {
    warning_card(ui, &worded(&question.text));
    ui.horizontal_wrapped(|ui| {
        for answer in question.answers.iter().skip(usize::from(!question.is_open)) {
            let mut label = String::from(shortened(&answer.action, 56));
            label.get_mut(..1).into_iter().for_each(str::make_ascii_uppercase);
            if ui.button(label).clicked() {
                answer.apply(options);
                if answer.words().is_empty() {
                    outbox.send(Command::Preview(PreviewCommand::Accept(question.text.clone())));
                }
            }
        }
    });
}

/// Offers to undo the answers that no other control shows.
fn take_back(ui: &mut Ui, options: &mut ReadOptions) {
    let plain = with!(options.clone(), member = None, split = None, all_rows = false, ignored = Vec::new());
    let plain = with!(plain, year_first = false, decimal_comma = None);
    if plain != *options && ui.button("Take back my answers").clicked() {
        *options = plain;
    }
}

/// The size of the network and its first links, in which a misreading shows at once.
fn first_links(ui: &mut Ui, report: &Report, is_only_the_top: bool) {
    let place = if is_only_the_top { " at the top of this large file" } else { "" };
    let size = format!("This gives {} and {}{place}", counted(report.nodes, "node"), counted(report.links, "link"));
    ui.label(strong(size));
    egui::Grid::new("first links").spacing([8.0, 0.0]).min_col_width(0.0).min_row_height(17.0).show(ui, |ui| {
        for [source, target] in report.first_links.iter().take(3) {
            ui.label(shortened(source, 48));
            hint(ui, if report.keeps_directions { "→" } else { "–" });
            ui.label(shortened(target, 48));
            ui.end_row();
        }
    });
}
