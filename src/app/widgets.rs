//! The small parts that panels are built from, so that they all look and behave alike.

use std::ops::RangeInclusive;

use egui::emath::Numeric;
use egui::{Align, Button, Color32, Frame, Layout, Margin, Response, RichText, Ui, vec2};

use super::command::{Command, Outbox};
use super::task::{JobControl, Task};
use super::theme::{self, ACCENT};

pub(super) fn strong(text: impl Into<String>) -> RichText {
    RichText::new(text).font(theme::bold(12.5))
}

pub(super) fn small(text: impl Into<String>) -> RichText {
    RichText::new(text).small().weak()
}

/// Gives `text` a capital letter and a full stop.
fn sentence(text: &str) -> String {
    let mut letters = text.trim_end_matches('.').chars();
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).chain(['.']).collect()
}

/// A heading over a group of controls.
pub(super) fn section(ui: &mut Ui, title: &str) {
    ui.add_space(8.0);
    ui.label(RichText::new(title.to_uppercase()).font(theme::bold(10.5)).extra_letter_spacing(0.7).weak());
}

pub(super) fn hint(ui: &mut Ui, text: impl Into<String>) -> Response {
    ui.add(egui::Label::new(small(text)).wrap())
}

/// The button that a newcomer should press.
pub(super) fn main_button(text: &str) -> Button<'static> {
    Button::new(strong(text).color(Color32::WHITE)).fill(ACCENT)
}

pub(super) fn wide_button(ui: &mut Ui, button: Button) -> Response {
    ui.vertical_centered_justified(|ui| ui.add(button.min_size(vec2(0.0, 28.0)))).inner
}

/// A line with `left` at its start, and what `right` adds from its end backwards.
pub(super) fn sides<L, R>(ui: &mut Ui, left: impl FnOnce(&mut Ui) -> L, right: impl FnOnce(&mut Ui) -> R) -> R {
    egui::Sides::new().shrink_left().truncate().show(ui, left, right).1
}

/// A field for one line of text, as wide as there is room.
pub(super) fn text_field<'t>(text: &'t mut String, hint: &str) -> egui::TextEdit<'t> {
    egui::TextEdit::singleline(text).hint_text(hint).margin(Margin::symmetric(6, 4)).desired_width(f32::INFINITY)
}

/// A named control on one line, with its explanation as a tooltip.
pub(super) fn field(ui: &mut Ui, name: &str, help: &str, control: impl FnOnce(&mut Ui) -> Response) -> Response {
    sides(ui, |ui| ui.label(name).on_hover_text(help), control).accessible_name(name).on_hover_text(help)
}

/// An entry of a menu or a drop-down list. It closes its menu, which the toolkit does only for the pointer.
pub(super) fn menu_item(ui: &mut Ui, item: impl egui::Widget) -> Response {
    let response = ui.add(item);
    if response.clicked() {
        ui.close();
    }
    response
}

/// A drop-down list of `choices`, each with its name and explanation.
pub(super) fn choice<'a, T: PartialEq>(
    ui: &mut Ui,
    name: &str,
    value: &mut T,
    choices: impl IntoIterator<Item = (T, &'a str, &'a str)>,
) -> Response {
    let choices: Vec<_> = choices.into_iter().collect();
    let current = choices.iter().find(|(choice, ..)| choice == value).map_or("", |&(_, name, _)| name);
    drop_down(ui, name, current, 110.0, |ui| {
        for (choice, name, help) in choices {
            let item = menu_item(ui, Button::selectable(*value == choice, name));
            if item.clicked() {
                *value = choice;
            }
            if !help.is_empty() {
                item.on_hover_text(help);
            }
        }
    })
}

pub(super) fn drop_down(ui: &mut Ui, name: &str, current: &str, width: f32, entries: impl FnOnce(&mut Ui)) -> Response {
    let list = egui::ComboBox::from_id_salt(name).selected_text(current).width(width).truncate();
    let shown = ui.allocate_ui(vec2(width, ui.spacing().interact_size.y), |ui| list.show_ui(ui, entries));
    shown.inner.response.accessible_name(name)
}

/// A row of tabs, each with its name and explanation.
pub(super) fn tabs<T: PartialEq + Copy>(ui: &mut Ui, value: &mut T, choices: &[(T, &str, &str)]) {
    ui.horizontal(|ui| {
        ui.spacing_mut().item_spacing.x = 2.0;
        for &(choice, name, help) in choices {
            ui.selectable_value(value, choice, name).on_hover_text(help);
        }
    });
}

/// A number with its name and value on one line, and a slider as wide as the panel below.
pub(super) struct SliderRow<'a> {
    name: &'a str,
    help: &'a str,
    decimals: usize,
    logarithmic: bool,
    explained: bool,
    refuted_below: Option<f64>,
}

impl<'a> SliderRow<'a> {
    pub fn new(name: &'a str, help: &'a str) -> Self {
        Self { name, help, decimals: 2, logarithmic: false, explained: false, refuted_below: None }
    }

    pub fn decimals(self, decimals: usize) -> Self {
        Self { decimals, ..self }
    }

    pub fn logarithmic(self) -> Self {
        Self { logarithmic: true, ..self }
    }

    /// Writes the explanation under the slider as well.
    pub fn explained(self) -> Self {
        Self { explained: true, ..self }
    }

    /// Marks the part of a linear slider that the data rules out.
    pub fn refuted_below(self, refuted_below: Option<f64>) -> Self {
        Self { refuted_below, ..self }
    }

    pub fn show<N: Numeric>(self, ui: &mut Ui, value: &mut N, range: RangeInclusive<N>) {
        let Self { name, help, logarithmic, .. } = self;
        let decimals = if N::INTEGRAL { 0 } else { self.decimals };
        let least_step = 10f64.powi(-(decimals as i32));
        let speed = if logarithmic { value.to_f64() / 50.0 } else { 0.0 }.max(least_step);
        ui.scope(|ui| {
            ui.spacing_mut().item_spacing.y = 0.0;
            ui.spacing_mut().interact_size.y = 19.0;
            ui.spacing_mut().button_padding.y = 1.0;
            let number = egui::DragValue::new(value).range(range.clone()).clamp_existing_to_range(false);
            field(ui, name, help, |ui| ui.add(number.speed(speed).fixed_decimals(decimals)));
            ui.spacing_mut().interact_size.y = 15.0;
            ui.spacing_mut().slider_width = ui.available_width();
            let (low, high) = (range.start().to_f64(), range.end().to_f64());
            let slider = egui::Slider::new(value, range).show_value(false).clamping(egui::SliderClamping::Edits);
            let slider = slider.logarithmic(logarithmic).smallest_positive(least_step).max_decimals(decimals);
            // With no step, an arrow key would move the value by less than it is rounded to.
            let slider = if logarithmic { slider } else { slider.step_by(least_step) };
            let rail = ui.add(slider).accessible_name(format!("{name} slider")).on_hover_text(help).rect;
            if let Some(least) = self.refuted_below.filter(|&least| least > low) {
                let end = egui::lerp(rail.x_range().shrink(rail.height() / 2.5), ((least - low) / (high - low)) as f32);
                let corners =
                    [(rail.left(), 1.0), (end, 1.0), (end, -3.0)].map(|(x, y)| egui::pos2(x, rail.bottom() + y));
                ui.painter().line(corners.into(), (1.5, ui.visuals().warn_fg_color));
            }
            if self.explained {
                hint(ui, help);
                ui.add_space(5.0);
            }
        });
    }
}

/// A row of large figures, each with its name and explanation.
pub(super) fn figures(ui: &mut Ui, figures: &[(&str, String, &str)]) {
    ui.columns(figures.len(), |columns| {
        for (ui, (name, value, help)) in columns.iter_mut().zip(figures) {
            ui.spacing_mut().item_spacing.y = 0.0;
            ui.add(egui::Label::new(RichText::new(value).font(theme::bold(15.0))).extend()).on_hover_text(*help);
            ui.add(egui::Label::new(small(*name)).extend()).on_hover_text(*help);
        }
    });
}

/// A tinted box as wide as the panel.
pub(super) fn card<R>(ui: &mut Ui, tint: Color32, contents: impl FnOnce(&mut Ui) -> R) -> R {
    let frame = Frame::new().fill(tint.gamma_multiply(0.13)).corner_radius(7).inner_margin(Margin::symmetric(10, 8));
    let shown = frame.show(ui, |ui| {
        ui.set_width(ui.available_width());
        // A button of the usual colour would vanish in the tint.
        let page = ui.visuals().extreme_bg_color;
        let idle = &mut ui.visuals_mut().widgets.inactive;
        (idle.bg_fill, idle.weak_bg_fill) = (page, page);
        contents(ui)
    });
    shown.inner
}

/// A warning in a tinted box. Messages from the engine must have gone through `worded`.
pub(super) fn warning_card(ui: &mut Ui, text: &str) {
    let text = RichText::new(sentence(text)).size(11.5).color(ui.visuals().warn_fg_color);
    card(ui, Color32::from_rgb(0xf5, 0xb0, 0x30), |ui| ui.label(text));
}

/// Says that the results below it are not those of the present settings, and fades them.
pub(super) fn out_of_date(ui: &mut Ui, text: &str) {
    warning_card(ui, text);
    ui.multiply_opacity(0.45);
}

/// Advice on reading a grid of charts, which fills its spare cell.
pub(super) fn note(ui: &mut Ui, text: &str) {
    ui.add_space(3.0);
    ui.label(strong("How to read this"));
    ui.weak(text);
}

/// The stage and progress of a running task, with buttons to pause and cancel it.
pub(super) fn progress<N: Send + 'static>(ui: &mut Ui, outbox: &Outbox, task: &Task<N>) {
    let Some((stage, fraction, job)) = task.progress() else { return };
    let stage = if stage.is_empty() { "Starting" } else { &stage };
    let pause = if job.is_paused() { ("Resume", JobControl::Resume) } else { ("Pause", JobControl::Pause) };
    let buttons = |ui: &mut Ui| {
        for (name, control) in [("Cancel", JobControl::Cancel), pause] {
            outbox.on_click(ui.small_button(name), Command::ControlJob(job.clone(), control));
        }
    };
    ui.add(egui::Label::new(stage).truncate());
    ui.add(egui::ProgressBar::new(fraction).desired_height(5.0).fill(ACCENT));
    sides(ui, |ui| ui.weak(format!("{:.0}%", 100.0 * fraction)), buttons);
}

/// What a panel says while it has nothing to show, in its middle.
pub(super) fn empty_state(ui: &mut Ui, title: &str, advice: &str, more: impl FnOnce(&mut Ui)) {
    let room = ui.available_rect_before_wrap();
    let middle = egui::Rect::from_center_size(room.center(), vec2(room.width().min(360.0), room.height().min(170.0)));
    ui.scope_builder(egui::UiBuilder::new().max_rect(middle).layout(Layout::top_down(Align::Center)), |ui| {
        ui.heading(title);
        ui.weak(advice);
        ui.add_space(6.0);
        more(ui);
    });
    ui.advance_cursor_after_rect(room);
}

fn panel_frame(ui: &Ui) -> Frame {
    Frame::new().fill(ui.visuals().panel_fill).inner_margin(Margin::symmetric(14, 10))
}

/// The column of controls on the left.
pub(super) fn controls_panel(ui: &mut Ui, name: &str, contents: impl FnOnce(&mut Ui)) {
    let frame = panel_frame(ui);
    let panel = egui::Panel::left("controls").default_size(264.0).size_range(240.0..=400.0);
    panel.frame(frame.inner_margin(0)).show(ui, |ui| {
        egui::ScrollArea::vertical().id_salt(name).auto_shrink(false).show(ui, |ui| frame.show(ui, contents));
    });
}

/// The tables and plots on the right, at first a `share` of the window wide.
pub(super) fn results_panel(ui: &mut Ui, name: &str, share: f32, contents: impl FnOnce(&mut Ui)) {
    let widest = (ui.available_width() - 260.0).max(380.0);
    let panel = egui::Panel::right(name).default_size(share * ui.ctx().content_rect().width());
    panel.size_range(380.0..=widest).frame(panel_frame(ui)).show(ui, |ui| {
        // Apart from the panel's own space, so that nothing inside can widen it at the cost of the disk.
        contents(&mut ui.new_child(egui::UiBuilder::new()));
        ui.take_available_space();
    });
}

/// The middle of the window, in the colour of a picture's page.
pub(super) fn middle_panel(ui: &mut Ui, contents: impl FnOnce(&mut Ui)) {
    let frame = Frame::new().fill(ui.visuals().extreme_bg_color).inner_margin(10);
    egui::CentralPanel::no_frame().frame(frame).show(ui, contents);
}

/// The middle of the window, for charts.
pub(super) fn chart_panel(ui: &mut Ui, contents: impl FnOnce(&mut Ui)) {
    egui::CentralPanel::no_frame().frame(panel_frame(ui)).show(ui, contents);
}

/// A strip along the bottom of the middle panel.
pub(super) fn footer(ui: &mut Ui, name: &str, contents: impl FnOnce(&mut Ui)) {
    let frame = Frame::new().inner_margin(Margin { top: 6, ..Margin::symmetric(4, 0) });
    egui::Panel::bottom(name).resizable(false).show_separator_line(false).frame(frame).show(ui, contents);
}

/// A modal dialog. Returns whether the user dismissed it, by Escape or a click outside.
pub(super) fn dialog(ui: &Ui, title: &str, width: f32, contents: impl FnOnce(&mut Ui)) -> bool {
    let modal = egui::Modal::new(egui::Id::unique(title)).frame(Frame::window(ui.style()).inner_margin(18));
    let shown = modal.show(ui.ctx(), |ui| {
        ui.set_width(width);
        ui.spacing_mut().item_spacing.y = 9.0;
        // A light dialog is as white as a text field, which would then not be seen.
        ui.visuals_mut().text_edit_bg_color = (!ui.visuals().dark_mode).then_some(ui.visuals().faint_bg_color);
        ui.heading(title);
        contents(ui);
    });
    shown.should_close()
}

/// The buttons that end a dialog, added from the right.
pub(super) fn dialog_buttons(ui: &mut Ui, buttons: impl FnOnce(&mut Ui)) {
    ui.add_space(4.0);
    sides(ui, |_| {}, buttons);
}
