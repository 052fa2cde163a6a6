//! The disk in the window, which all three workspaces share.
//!
//! A `DiskView` draws whatever network it is given, and keeps only how it is being looked at. The `Camera`
//! follows the pointer. The `BaseLayer` is a quick draft (`mesh.rs`) while the picture changes, and a full image
//! once it rests. That image and the `Search` are jobs, which start in `update` and never while drawing.

mod base;
mod camera;
mod mesh;
mod search;

use std::sync::Arc;

use egui::emath::GuiRounding;
use egui::{Align, Layout, Rect, Sense, Ui, UiBuilder, vec2};
use hyperlens_graph::{Network, NodeId, grouped};
use hyperlens_scene::disk::{Atlas, ColourBy, Disk, Look, Marks, Pose, View};
use hyperlens_scene::figure::DEFAULT_PNG_WIDTH;
use hyperlens_scene::legend::Legend;
use hyperlens_scene::text::{full_name, short_label, shortened};
use hyperlens_study::Export;

use super::action::Action;
use super::command::{Command, Outbox};
use super::export::PendingExport;
use super::painter::{PainterCanvas, area_of, pos_of};
use super::services::Services;
use super::theme;
use super::widgets::{SliderRow, choice, field, hint, strong};
use base::BaseLayer;
use camera::Camera;
use mesh::Textures;
use search::Search;

const LEGEND_TEXT: f32 = 11.0;
const NEIGHBOURS_IN_TOOLTIP: usize = 8;

#[derive(Default)]
pub(super) struct DiskView {
    colour_by: ColourBy,
    /// The nodes are only numbered, so labels would be clutter.
    unlabelled: bool,
    is_dragged: bool,
    /// In the next frame, the view starts to zoom in on the marked pair and its paths.
    wants_framing: bool,
    camera: Camera,
    search: Search,
    textures: Option<Textures>,
    base: Option<BaseLayer>,
    /// The marks as they were last drawn, for export.
    marks: Marks,
}

impl DiskView {
    pub fn coloured(colour_by: ColourBy) -> Self {
        Self { colour_by, ..Self::default() }
    }

    pub fn without_labels(self) -> Self {
        Self { unlabelled: true, ..self }
    }

    /// Runs the view's own jobs. While `is_embedding`, the full image is put off, because the picture will soon
    /// change and the embedder needs the cores.
    pub fn update(&mut self, services: &mut Services, is_embedding: bool) {
        let Some(base) = &mut self.base else { return };
        self.search.update(services, &base.disk.atlas.network);
        if !is_embedding && !self.is_dragged {
            base.refine(services);
        }
    }

    pub fn go_home(&mut self) {
        self.camera.glide_to(View::default());
    }

    pub fn frame_marks(&mut self) {
        self.wants_framing = true;
    }

    /// Undoes any framing, but not a move to another centre.
    pub fn zoom_out(&mut self) {
        self.camera.zoom_out();
    }

    pub fn start_search(&mut self) {
        self.search.wants_focus = true;
    }

    /// The picture as it stands, with every node and link.
    pub fn export(&self, name: &str) -> Option<PendingExport> {
        let (disk, marks) = (Box::new(self.base.as_ref()?.disk.clone()), Marks { hovered: None, ..self.marks.clone() });
        Some(PendingExport::picture("the picture", name, Export::Disk { disk, marks, png_width: DEFAULT_PNG_WIDTH }))
    }

    /// Draws the disk in all the free space. The hovered node is added to `marks`.
    pub fn show(&mut self, ui: &mut Ui, outbox: &Outbox, mut look: Look, atlas: &Arc<Atlas>, pose: Pose, marks: Marks) {
        let (theme, pixels_per_point) = (theme::of(ui), ui.pixels_per_point());
        // The network may have changed since these were chosen.
        let mut selected = marks.selected.filter(|&node| (node as usize) < atlas.network.graph().node_count());
        if !ColourBy::choices(atlas, true).any(|(by, _)| by == self.colour_by) {
            self.colour_by = ColourBy::default();
        }
        let (view, colour_by) = (self.camera.view, self.colour_by);
        look.labels &= !self.unlabelled;
        let mut disk = Disk { atlas: atlas.clone(), pose, view, look, colour_by, theme };
        if std::mem::take(&mut self.wants_framing) {
            self.camera.glide_to(disk.framing(&marks));
        }

        let room = ui.available_rect_before_wrap();
        let legend = Legend::new(disk.legend(&marks), room.width(), LEGEND_TEXT);
        let size = (room.size() - vec2(0.0, legend.height())).max(vec2(40.0, 40.0));
        // In a tall panel, the legend stays close under the disk.
        let size = vec2(size.x, if view.zoom > 1.0 { size.y } else { size.y.min(size.x + 60.0) });
        let rect = Rect::from_center_size(room.center() - vec2(0.0, legend.height() / 2.0), size);
        let rect = rect.round_to_pixels(pixels_per_point);
        let response = ui.interact(rect, ui.scope_id().with("disk"), Sense::click_and_drag());
        response.widget_info(|| egui::WidgetInfo::labeled(egui::accesskit::Role::Canvas, true, "Disk"));

        self.camera.follow_input(ui, &response, &disk.lens(area_of(rect)), disk.pose.extent().outer);
        disk.view = self.camera.view;
        let lens = disk.lens(area_of(rect));
        let textures = self.textures.get_or_insert_with(|| Textures::new(ui.ctx()));
        let kept = self.base.take().filter(|base| base.shows(&disk, &lens, pixels_per_point));
        let base = kept.unwrap_or_else(|| BaseLayer::draft(disk, lens, textures, ui.ctx()));
        self.is_dragged = response.dragged();

        let pointer = response.hover_pos().or(response.interact_pointer_pos()).filter(|_| !response.dragged());
        let hovered = pointer.and_then(|at| base.index.pick(pos_of(at))).map(|dot| dot.node);
        let clicked = response.clicked_by(egui::PointerButton::Primary);
        if clicked {
            selected = hovered;
        }
        self.marks = Marks { selected, hovered: hovered.filter(|_| hovered != selected), ..marks };
        let painter = ui.painter_at(rect);
        base.paint(&painter);
        let handles = base.disk.draw_marks(&mut PainterCanvas(painter), &base.lens, &base.index.nodes, &self.marks);
        let region_at = |at: egui::Pos2| Some(handles.iter().rfind(|(area, _)| area.contains(pos_of(at)))?.1);
        let region = pointer.filter(|_| hovered.is_none()).and_then(region_at);
        legend.draw(&mut PainterCanvas(ui.painter().clone()), pos_of(rect.center_bottom()), theme);
        if response.has_focus() {
            ui.painter().rect_stroke(rect, 6, ui.visuals().widgets.active.bg_stroke, egui::StrokeKind::Inside);
        }

        let picked = self.corner_controls(ui, outbox, room, &atlas.network);
        selected = picked.or(selected);
        let entered = response.has_focus() && ui.input(|input| input.key_pressed(egui::Key::Enter));
        let centred = picked.or(selected.filter(|_| response.double_clicked() || entered));
        if let Some((point, _)) = centred.and_then(|node| base.disk.place(node)) {
            self.camera.centre_on(point);
        }
        if let Some(node) = hovered {
            ui.ctx().set_cursor_icon(egui::CursorIcon::PointingHand);
            let (context, anchor) = (ui.ctx().clone(), egui::PopupAnchor::Pointer);
            let tooltip = egui::Tooltip::always_open(context, ui.layer_id(), ui.scope_id(), anchor);
            tooltip.gap(18.0).show(|ui| describe(ui, &atlas.network, node));
        }
        if let Some((number, regions)) = region.zip(base.disk.pose.regions()) {
            let response = response.on_hover_cursor(egui::CursorIcon::PointingHand);
            response.on_hover_text_at_pointer(&regions.list[number].name);
        }
        if let Some(number) = region.filter(|_| clicked) {
            outbox.send(Command::SelectRegion(number));
        } else if clicked || centred.is_some() {
            outbox.send(Command::Select(selected));
        }
        self.base = Some(base);
        ui.advance_cursor_after_rect(room);
    }

    /// The search field and two buttons, in the corners that the disk leaves free.
    fn corner_controls(&mut self, ui: &mut Ui, outbox: &Outbox, room: Rect, network: &Arc<Network>) -> Option<NodeId> {
        let mut right = ui.new_child(UiBuilder::new().max_rect(room).layout(Layout::top_down(Align::Max)));
        let button = right.button("Save picture").on_hover_text("The disk and its legend, as SVG or PNG.");
        outbox.on_click(button, Action::ExportPicture);
        if self.camera.view != View::default() {
            outbox.on_click(right.button("Home").on_hover_text("Back to the whole map."), Action::Home);
        }
        self.search.show(&mut ui.new_child(UiBuilder::new().max_rect(room)), network)
    }

    /// Shows the controls for how the disk looks.
    pub fn controls(&mut self, ui: &mut Ui, outbox: &Outbox, look: Look, atlas: &Atlas) {
        outbox.edit(&look, Command::SetLook, |look| self.look_controls(ui, look, atlas));
    }

    fn look_controls(&mut self, ui: &mut Ui, look: &mut Look, atlas: &Atlas) {
        let help = "At 0 this is the true Poincaré disk, in which nearly every node lies on the rim. \
                    Sliding right pulls them in until the map can be read.";
        ui.add_enabled_ui(!look.projection.native, |ui| {
            SliderRow::new("Spread", help).show(ui, &mut look.projection.spread, 0.0..=1.0);
        });
        let has_regions = self.colour_by == ColourBy::Region
            || self.base.as_ref().is_some_and(|base| base.disk.pose.regions().is_some());
        let choices = ColourBy::choices(atlas, has_regions).map(|(by, name)| (by, name, ""));
        let help = "What the colour of a node tells. The legend is under the disk.";
        field(ui, "Colour by", help, |ui| choice(ui, "Colour by", &mut self.colour_by, choices));
        ui.horizontal_wrapped(|ui| {
            ui.checkbox(&mut look.links, "Links").on_hover_text("Draw the links, as geodesics.");
            if !self.unlabelled {
                ui.checkbox(&mut look.labels, "Labels").on_hover_text("Name the most important nodes.");
            }
            if has_regions {
                ui.checkbox(&mut look.regions, "Regions")
                    .on_hover_text("Mark and name the communities around the rim.");
            }
            let help = "The paper's view: a node's radius on the screen is proportional to its hyperbolic radius.";
            ui.checkbox(&mut look.projection.native, "Native").on_hover_text(help);
        });
    }
}

/// The first few of a node's attributes.
pub(super) fn attribute_lines(network: &Network, node: NodeId) -> impl Iterator<Item = String> {
    let known = network.attributes.iter().filter(move |column| !column.values[node as usize].is_empty()).take(6);
    known
        .map(move |column| format!("{}: {}", shortened(&column.name, 24), shortened(&column.values[node as usize], 60)))
}

fn describe(ui: &mut Ui, network: &Network, node: NodeId) {
    ui.set_max_width(260.0);
    ui.spacing_mut().item_spacing.y = 2.0;
    ui.label(strong(shortened(&full_name(network, node), 120)));
    attribute_lines(network, node).for_each(|fact| drop(hint(ui, fact)));
    let neighbours = network.graph().neighbours(node);
    let named: Vec<_> =
        neighbours.iter().take(NEIGHBOURS_IN_TOOLTIP).map(|&other| short_label(network, other)).collect();
    ui.label(match neighbours.len() - named.len() {
        _ if named.is_empty() => "No links".into(),
        0 => format!("Linked to {}", named.join(", ")),
        more => format!("Linked to {} and {} more", named.join(", "), grouped(more)),
    });
}
