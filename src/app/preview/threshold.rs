//! A slider over a histogram, which keeps the links whose value reaches a threshold.

use egui::{DragValue, Rect, Sense, Slider, Ui, vec2};
use hyperlens_graph::{counted, grouped};
use hyperlens_read::{LinkColumn, Preview};
use hyperlens_scene::text::rounded;

use crate::app::widgets::{choice, hint, sides};

const MOST_BARS: usize = 60;

/// The first condition that the slider can show, as its index, its column and its threshold.
fn threshold_condition<'a>(conditions: &[String], columns: &'a [LinkColumn]) -> Option<(usize, &'a LinkColumn, f64)> {
    conditions.iter().enumerate().find_map(|(place, condition)| {
        let (name, least) = condition.split_once(">=")?;
        Some((place, columns.iter().find(|column| column.name == name.trim())?, least.trim().parse().ok()?))
    })
}

pub(super) fn show(ui: &mut Ui, preview: &Preview, conditions: &mut Vec<String>) {
    let before = threshold_condition(conditions, &preview.link_columns);
    let mut chosen = before.map(|(_, column, least)| (column, least));
    if !preview.link_columns.is_empty() {
        ui.horizontal(|ui| {
            let mut name = chosen.map(|(column, _)| &column.name);
            let columns = preview.link_columns.iter().map(|column| (Some(&column.name), column.name.as_str(), ""));
            ui.label("Keep links by");
            choice(ui, "Keep links by", &mut name, [(None, "keep all", "")].into_iter().chain(columns));
            if name != chosen.map(|(column, _)| &column.name) {
                let column = preview.link_columns.iter().find(|column| Some(&column.name) == name);
                chosen = column.map(|column| (column, column.values[0]));
            }
            let Some((column, least)) = &mut chosen else { return };
            ui.label("of at least");
            let speed = (column.values[column.values.len() - 1] - column.values[0]) / 500.0;
            ui.add(DragValue::new(least).speed(speed).max_decimals(12)).accessible_name("Least value");
            let (all, kept) =
                (column.values.len(), column.values.len() - column.values.partition_point(|value| value < least));
            let place = if preview.is_only_the_top { " at the top of this large file" } else { "" };
            ui.label(format!("keeps {} of {}{place}", grouped(kept), counted(all, "link")));
        });
    }
    chosen.iter_mut().for_each(|(column, least)| histogram(ui, &column.values, least));
    let condition = |(column, least): (&LinkColumn, f64)| format!("{}>={least}", column.name);
    let (old, new) = (before.map(|(_, column, least)| condition((column, least))), chosen.map(condition));
    let mut others = conditions.clone();
    before.iter().for_each(|before| drop(others.remove(before.0)));
    let list_others = |ui: &mut Ui| {
        hint(ui, format!("Also: {}", others.join(", ")));
        ui.small_button("Remove")
    };
    if !others.is_empty() && ui.horizontal(list_others).inner.clicked() {
        *conditions = Vec::from_iter(new);
    } else if old != new {
        *conditions = new.into_iter().chain(others).collect();
    }
}

/// `values` ascend, and are not all the same.
fn histogram(ui: &mut Ui, values: &[f64], least: &mut f64) {
    let (low, high) = (values[0], values[values.len() - 1]);
    let is_logarithmic = low > 0.0 && high > 20.0 * values[values.len() / 2];
    let place =
        |value: f64| if is_logarithmic { (value / low).ln() / (high / low).ln() } else { (value - low) / (high - low) };
    let bar_of = |value: f64| ((place(value) * MOST_BARS as f64) as usize).min(MOST_BARS - 1);
    let starts: Vec<usize> = (0..=MOST_BARS).map(|bar| values.partition_point(|&value| bar_of(value) < bar)).collect();
    let tallest = starts.windows(2).map(|bar| bar[1] - bar[0]).max().unwrap_or(1) as f32;
    let first_kept = values.partition_point(|value| value < least);

    ui.scope(|ui| {
        ui.spacing_mut().item_spacing.y = 0.0;
        // The bars span what the slider's handle can reach.
        let area = ui.allocate_exact_size(vec2(ui.available_width(), 54.0), Sense::hover()).0.shrink2(vec2(7.0, 0.0));
        let width = area.width() / MOST_BARS as f32;
        for (number, bar) in starts.windows(2).enumerate() {
            let left = area.left() + number as f32 * width;
            // The height is the square root of the count, so that the few strong links still show.
            let top = |count: usize| area.bottom() - area.height() * (count as f32 / tallest).sqrt();
            let block = |count: usize| Rect::from_x_y_ranges(left..=left + width - 1.0, top(count)..=area.bottom());
            ui.painter().rect_filled(block(bar[1] - bar[0]), 0, ui.visuals().weak_text_color().gamma_multiply(0.4));
            ui.painter().rect_filled(block(bar[1] - first_kept.clamp(bar[0], bar[1])), 0, ui.visuals().hyperlink_color);
        }
        ui.spacing_mut().slider_width = ui.available_width();
        let are_whole = values.iter().step_by(values.len() / 100 + 1).all(|value| value.fract() == 0.0);
        let slider = Slider::new(least, low..=high).show_value(false).logarithmic(is_logarithmic);
        let slider = slider.trailing_fill(false).clamping(egui::SliderClamping::Edits);
        ui.add(if are_whole { slider.max_decimals(0) } else { slider }).accessible_name("Least value slider");
        sides(ui, |ui| hint(ui, rounded(low)), |ui| hint(ui, rounded(high)));
    });
}
