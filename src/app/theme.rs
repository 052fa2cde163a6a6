//! The window's look, in light and dark, built on the colours of the pictures.

use egui::epaint::text::{FontData, FontDefinitions};
use egui::{Color32, CornerRadius, FontFamily, FontId, Stroke, TextStyle, vec2};
use hyperlens_assets::{BOLD_FONT, REGULAR_FONT};
use hyperlens_scene::colour::{Colour, Theme, hex};

/// The fill of the one button in a panel that a newcomer should press. White reads on it in either theme.
pub(super) const ACCENT: Color32 = Color32::from_rgb(0x2f, 0x66, 0xe0);

const BOLD: &str = "bold";

pub(super) fn bold(size: f32) -> FontId {
    FontId::new(size, FontFamily::Name(BOLD.into()))
}

pub(super) fn of(ui: &egui::Ui) -> Theme {
    if ui.visuals().dark_mode { Theme::Dark } else { Theme::Light }
}

#[inline]
pub(super) fn color32(Colour { rgb, opacity }: Colour) -> Color32 {
    let byte = |channel: f32| (channel * opacity * 255.0 + 0.5) as u8;
    Color32::from_rgba_premultiplied(byte(rgb[0]), byte(rgb[1]), byte(rgb[2]), byte(1.0))
}

pub(super) fn install(context: &egui::Context) {
    let mut fonts = FontDefinitions::default();
    let fallbacks = fonts.families.get(&FontFamily::Proportional).cloned().unwrap_or_default();
    let faces = [("regular", REGULAR_FONT, FontFamily::Proportional), (BOLD, BOLD_FONT, bold(0.0).family)];
    for (name, bytes, family) in faces {
        fonts.font_data.insert(name.into(), FontData::from_static(bytes).into());
        fonts.families.insert(family, [name.to_owned()].into_iter().chain(fallbacks.clone()).collect());
    }
    context.set_fonts(fonts);
    context.style_mut_of(egui::Theme::Light, |style| restyle(style, Theme::Light));
    context.style_mut_of(egui::Theme::Dark, |style| restyle(style, Theme::Dark));
}

fn restyle(style: &mut egui::Style, theme: Theme) {
    style.text_styles.extend([
        (TextStyle::Small, FontId::proportional(11.0)),
        (TextStyle::Body, FontId::proportional(12.5)),
        (TextStyle::Button, FontId::proportional(12.5)),
        (TextStyle::Heading, bold(15.0)),
    ]);
    style.spacing.item_spacing = vec2(8.0, 6.0);
    style.spacing.button_padding = vec2(9.0, 3.0);
    style.spacing.interact_size.y = 22.0;
    style.spacing.slider_rail_height = 4.0;
    style.spacing.tooltip_width = 320.0;
    style.spacing.combo_height = 400.0;
    style.interaction.selectable_labels = false;
    style.interaction.tooltip_delay = 0.35;

    let pick = |light, dark| color32(hex(if theme == Theme::Light { light } else { dark }));
    let (ink, rule) = (color32(theme.ink()), Stroke::new(1.0, color32(theme.rule())));
    let visuals = &mut style.visuals;
    visuals.panel_fill = pick(0xf4f6f9, 0x141924);
    visuals.window_fill = pick(0xffffff, 0x1a202d);
    visuals.window_stroke = rule;
    visuals.window_corner_radius = CornerRadius::same(10);
    visuals.extreme_bg_color = color32(theme.page());
    visuals.faint_bg_color = pick(0xebeef4, 0x1a202d);
    visuals.weak_text_color = Some(color32(theme.muted()));
    visuals.hyperlink_color = pick(0x2458cc, 0x86b0ff);
    visuals.warn_fg_color = pick(0x8f5600, 0xf2c063);
    visuals.error_fg_color = pick(0xb3261e, 0xff9188);
    visuals.selection.bg_fill = pick(0xb9d0fb, 0x2a4f9e);
    visuals.selection.stroke = Stroke::new(1.0, pick(0x10306e, 0xffffff));
    visuals.slider_trailing_fill = true;
    visuals.handle_shape = egui::style::HandleShape::Circle;
    visuals.indent_has_left_vline = false;
    // A blinking cursor would repaint an idle window.
    visuals.text_cursor.blink = false;

    let widgets = &mut visuals.widgets;
    widgets.noninteractive.bg_stroke = rule;
    widgets.noninteractive.fg_stroke.color = ink;
    let states = [
        (&mut widgets.inactive, pick(0xe0e5ee, 0x272f40), Stroke::NONE),
        (&mut widgets.hovered, pick(0xd3dae7, 0x333d53), Stroke::NONE),
        (&mut widgets.open, pick(0xd3dae7, 0x333d53), Stroke::NONE),
        // Also the look of the keyboard's focus.
        (&mut widgets.active, pick(0xc7d1e3, 0x3c4862), Stroke::new(1.0, pick(0x2458cc, 0x86b0ff))),
    ];
    for (state, fill, outline) in states {
        (state.bg_fill, state.weak_bg_fill, state.bg_stroke) = (fill, fill, outline);
        (state.corner_radius, state.expansion, state.fg_stroke) = (CornerRadius::same(5), 0.0, Stroke::new(1.2, ink));
    }
}
