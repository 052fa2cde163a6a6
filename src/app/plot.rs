//! A chart in the window, with its title, legend and export menu.

use egui::{RichText, Stroke, Ui, vec2};
use egui_plot::{AxisHints, GridMark, HoverPosition, Line, LineStyle, Plot, PlotBounds, PlotUi, Points};
use hyperlens_scene::chart::{Axis, Chart, Heat};
use hyperlens_scene::colour::Theme;
use hyperlens_scene::legend::Legend;
use hyperlens_scene::result_charts::Explained;
use hyperlens_scene::text::width_of;
use hyperlens_study::Export;

use super::command::{Command, Outbox};
use super::export::PendingExport;
use super::painter::{PainterCanvas, pos_of};
use super::theme::{self, color32};
use super::widgets::{menu_item, sides, small, strong};

const TITLE_HEIGHT: f32 = 22.0;
/// The height of the numbers and the title under the axes.
const FOOT_HEIGHT: f32 = 34.0;
const LEAST_CHART_HEIGHT: f32 = 170.0;

/// Fills the free space with `charts` in `columns`, and scrolls if they would be squashed.
/// `note` fills the first spare cell of the last row.
pub(super) fn grid(ui: &mut Ui, outbox: &Outbox, charts: &[Explained], columns: usize, mut note: impl FnMut(&mut Ui)) {
    let rows = charts.len().div_ceil(columns).max(1) as f32;
    let height = (ui.available_height() - ui.spacing().item_spacing.y * (rows - 1.0)) / rows - 1.0;
    let height = height.min(1.1 * ui.available_width() / columns as f32).max(LEAST_CHART_HEIGHT);
    egui::ScrollArea::vertical().id_salt("charts").auto_shrink(false).show(ui, |ui| {
        ui.spacing_mut().item_spacing.x = 16.0;
        for row in charts.chunks(columns) {
            ui.columns(columns, |cells| {
                cells.iter_mut().zip(row).for_each(|(ui, chart)| show(ui, outbox, chart, height));
                cells.get_mut(row.len()).into_iter().for_each(|ui| drop(ui.vertical(&mut note)));
            });
        }
    });
}

pub(super) fn show(ui: &mut Ui, outbox: &Outbox, (chart, help): &Explained, height: f32) {
    let theme = theme::of(ui);
    let legend = Legend::new(chart.legend(theme), ui.available_width(), 10.5);
    ui.vertical(|ui| {
        ui.spacing_mut().item_spacing.y = 0.0;
        let save = title_with_save_button(ui, &chart.title, help);
        egui::Popup::menu(&save).show(|ui| export_menu(ui, outbox, chart));
        // With less height, the title of the vertical axis would run into that of the chart.
        let least = FOOT_HEIGHT + width_of(&chart.y.label, 11.0).min(100.0);
        axes_and_data(ui, chart, theme, (height - TITLE_HEIGHT - legend.height()).max(least));
        let (_, strip) = ui.allocate_space(vec2(ui.available_width(), legend.height()));
        legend.draw(&mut PainterCanvas(ui.painter().clone()), pos_of(strip.center_top()), theme);
    });
}

/// Shows a title with a small Save button beside it, and returns the button.
pub(super) fn title_with_save_button(ui: &mut Ui, title: &str, help: &str) -> egui::Response {
    let button = egui::Button::new(small("Save")).frame(false);
    let button = sides(ui, |ui| ui.label(strong(title)).on_hover_text(help), |ui| ui.add(button));
    button.on_hover_cursor(egui::CursorIcon::PointingHand).accessible_name(format!("Save {title}"))
}

fn export_menu(ui: &mut Ui, outbox: &Outbox, chart: &Chart) {
    let name = chart.title.to_lowercase();
    if menu_item(ui, egui::Button::new("Picture (SVG, PNG)…")).clicked() {
        let picture = Export::Chart(Box::new(chart.clone()), theme::of(ui));
        outbox.send(Command::Save(PendingExport::picture("the plot", &name, picture)));
    }
    if menu_item(ui, egui::Button::new("Data (CSV, TSV)…")).clicked() {
        let data = Export::ChartData(Box::new(chart.clone()));
        outbox.send(Command::Save(PendingExport::table("the plot's data", &name, data)));
    }
}

fn axes_and_data(ui: &mut Ui, chart: &Chart, theme: Theme, height: f32) {
    let [x_span, y_span] = chart.spans();
    // Every tick counts as a major one, or the toolkit would fade it.
    let marks = |axis: &Axis, span: (f64, f64), most: f32| -> Vec<GridMark> {
        let ticks = axis.ticks(span, (most as usize).clamp(4, 8));
        ticks.into_iter().map(|value| GridMark { value, step_size: span.1 - span.0 }).collect()
    };
    let x_marks = marks(&chart.x, x_span, (ui.available_width() - 50.0) / 34.0);
    let y_marks = marks(&chart.y, y_span, (height - 35.0) / 24.0);
    let plot = Plot::new(&chart.title)
        .height(height)
        .custom_x_axes(vec![hints(AxisHints::new_x(), &chart.x, theme)])
        .custom_y_axes(vec![hints(AxisHints::new_y(), &chart.y, theme).min_thickness(24.0)])
        .x_grid_spacer(move |_| x_marks.clone())
        .y_grid_spacer(move |_| y_marks.clone())
        .show_grid(chart.heat.is_none())
        .grid_color(color32(theme.rule().faded(0.7)))
        .show_crosshair(false)
        .allow_drag(false)
        .allow_zoom(false)
        .allow_scroll(false)
        .allow_boxed_zoom(false)
        .allow_axis_zoom_drag(false)
        .sense(egui::Sense::hover())
        .label_formatter(|hover| match hover {
            HoverPosition::NearDataPoint { plot_name, position, .. } => {
                let (x, y) = (chart.x.text(position.x), chart.y.text(position.y));
                Some(format!("{plot_name}\n{}: {x}\n{}: {y}", chart.x.label, chart.y.label))
            }
            HoverPosition::Elsewhere { .. } => None,
        });
    let shown = plot.show(ui, |plot| {
        plot.set_plot_bounds(PlotBounds::from_min_max([x_span.0, y_span.0], [x_span.1, y_span.1]));
        chart.heat.iter().for_each(|heat| add_heat(plot, heat, theme));
        add_series(plot, chart, theme);
    });
    shown.response.widget_info(|| egui::WidgetInfo::labeled(egui::accesskit::Role::Figure, true, &chart.title));
}

fn hints<'a>(hints: AxisHints<'a>, axis: &'a Axis, theme: Theme) -> AxisHints<'a> {
    hints
        .label(small(&axis.label))
        .formatter(|mark, _| axis.text(mark.value))
        .label_spacing(1.0..=2.0)
        .tick_label_font(egui::FontId::proportional(10.0))
        .tick_label_color(color32(theme.muted()))
}

fn add_series(plot: &mut PlotUi, chart: &Chart, theme: Theme) {
    for series in &chart.series {
        let plotted = chart.plotted(series);
        for bar in plotted.bars {
            plot.line(Line::new("", bar.to_vec()).color(color32(series.colour(theme))).width(1.0).allow_hover(false));
        }
        if let Some(pen) = series.pen(theme) {
            let style = if pen.dashed { LineStyle::Dashed { length: 5.0 } } else { LineStyle::Solid };
            let line = Line::new(&series.name, plotted.points.clone());
            plot.line(line.color(color32(pen.colour)).width(pen.width).style(style).allow_band(false));
        }
        if let Some((radius, fill)) = series.dots(theme) {
            plot.points(Points::new(&series.name, plotted.points).radius(0.85 * radius).color(color32(fill)));
        }
    }
}

fn add_heat(plot: &mut PlotUi, heat: &Heat, theme: Theme) {
    for &[x, y, value] in &heat.cells {
        let ([[left, low], [right, high]], fill) = (heat.corners(x, y), heat.colour(value, theme));
        let cell = egui_plot::Polygon::new("", vec![[left, low], [right, low], [right, high], [left, high]]);
        plot.polygon(cell.fill_color(color32(fill)).stroke(Stroke::new(1.0, color32(theme.page()))).allow_hover(false));
        let text = RichText::new(format!("{value:.2}")).size(10.5).color(color32(fill.contrasting()));
        plot.text(egui_plot::Text::new("", [x, y].into(), text).allow_hover(false));
    }
}
