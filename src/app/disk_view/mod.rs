//! The disk in the window, which all three workspaces share.
//!
//! A `DiskView` draws whatever network it is given, and keeps only how it is being looked at. The `Camera` and the
//! `Lasso` follow the pointer. The `BaseLayer` is a quick draft (`mesh.rs`) while the picture changes, and a full image
//! once it rests. That image and the `Search` are jobs, which start in `update` and never while drawing.

mod base;
mod camera;
mod controls;
mod lasso;
mod legend;
mod mesh;
mod search;
mod tooltip;

use std::sync::Arc;

use egui::emath::GuiRounding;
use egui::{Align, Layout, Rect, Response, Sense, Ui, UiBuilder, vec2};
use hyperlens_graph::{Network, NodeId};
use hyperlens_scene::disk::{ColourBy, Disk, Marks, SizeBy, View};
use hyperlens_scene::legend::Legend;

use super::action::Action;
use super::command::{Command, Outbox};
use super::map::Pick;
use super::painter::{PainterCanvas, area_of, pos_of};
use super::services::Services;
use super::theme;
use super::timeline::Caption;
use super::widgets::{small, strong};
use base::BaseLayer;
use camera::Camera;
pub(super) use controls::size_choice;
use lasso::Lasso;
use mesh::Textures;
use search::{Found, Search};
pub(super) use tooltip::attribute_lines;

const LEGEND_TEXT: f32 = 11.0;
/// A caption takes the legend's place. Both get at least this height, so that the disk keeps its size.
const CAPTION_HEIGHT: f32 = 31.0;

#[derive(Default)]
pub(super) struct DiskView {
    /// `None` until the user chooses.
    colour_by: Option<ColourBy>,
    /// The colours that the last disk came with.
    usual_colour_by: ColourBy,
    size_by: SizeBy,
    /// The kinds of link that are switched off. They are kept by name, which outlasts a new reading of the network.
    hidden_kinds: Vec<String>,
    /// What lies outside the selection is left out, and not just grey.
    pub hides_rest: bool,
    /// The nodes are only numbered, so labels would be clutter.
    unlabelled: bool,
    /// Many nodes can be selected, and not just one.
    selects_parts: bool,
    is_dragged: bool,
    /// In the next frame, the view starts to zoom in on the marked pair, or else on the selection.
    wants_framing: bool,
    /// The node to bring to the centre in the next frame, by when its selection has ended any playback.
    wants_centred: Option<NodeId>,
    camera: Camera,
    lasso: Lasso,
    search: Search,
    textures: Option<Textures>,
    base: Option<BaseLayer>,
    /// The marks as they were last drawn, for export.
    marks: Marks,
}

impl DiskView {
    pub fn selecting_parts() -> Self {
        Self { selects_parts: true, ..Self::default() }
    }

    pub fn coloured(colour_by: ColourBy) -> Self {
        Self { colour_by: Some(colour_by), ..Self::default() }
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

    /// The picture as it stands.
    pub fn picture(&self) -> Option<(Disk, Marks)> {
        Some((self.base.as_ref()?.disk.clone(), Marks { hovered: None, ..self.marks.clone() }))
    }

    /// `disk` as it is being looked at.
    fn looking_at(&mut self, mut disk: Disk, ui: &Ui) -> Disk {
        // The network may have changed since these were chosen.
        self.colour_by.take_if(|chosen| !ColourBy::choices(&disk.atlas, true, true).any(|(by, _)| by == *chosen));
        self.usual_colour_by = disk.colour_by;
        disk.colour_by = self.colour_by.unwrap_or(disk.colour_by);
        disk.kinds.hidden = legend::kinds_called(&self.hidden_kinds, &disk.atlas.network);
        if !SizeBy::choices(&disk.atlas).any(|(by, _)| by == self.size_by) {
            self.size_by = SizeBy::default();
        }
        disk.look.labels &= !self.unlabelled;
        let Self { size_by, hides_rest, .. } = *self;
        Disk { view: self.camera.view, size_by, hides_rest, theme: theme::of(ui), ..disk }
    }

    /// Draws `disk` in all the free space, with the `caption` or else its legend below.
    pub fn show(&mut self, ui: &mut Ui, outbox: &Outbox, disk: Disk, mut marks: Marks, caption: Option<&Caption>) {
        let (mut disk, pixels_per_point) = (self.looking_at(disk, ui), ui.pixels_per_point());
        let network = disk.atlas.network.clone();
        let is_node = |node: &NodeId| (*node as usize) < network.graph().node_count();
        marks.selected = marks.selected.filter(is_node);
        if let Some((point, _)) = self.wants_centred.filter(is_node).and_then(|node| disk.place(node)) {
            self.camera.centre_on(point);
        }
        if std::mem::take(&mut self.wants_framing) {
            self.camera.glide_to(disk.framing(&marks));
        }

        let room = ui.available_rect_before_wrap();
        let legend = Legend::new(disk.legend(&marks), room.width(), LEGEND_TEXT);
        let below = legend.height().max(CAPTION_HEIGHT);
        let size = (room.size() - vec2(0.0, below)).max(vec2(40.0, 40.0));
        // In a tall panel, the legend stays close under the disk.
        let size = vec2(size.x, if disk.view.zoom > 1.0 { size.y } else { size.y.min(size.x + 60.0) });
        let rect =
            Rect::from_center_size(room.center() - vec2(0.0, below / 2.0), size).round_to_pixels(pixels_per_point);
        let response = ui.interact(rect, ui.scope_id().with("disk"), Sense::click_and_drag());
        response.widget_info(|| egui::WidgetInfo::labeled(egui::accesskit::Role::Canvas, true, "Disk"));

        let drawn_loop = self.selects_parts.then(|| self.lasso.follow_input(ui, &response)).flatten();
        if !self.lasso.is_being_drawn() {
            self.camera.follow_input(ui, &response, &disk.lens(area_of(rect)), disk.pose.extent().outer);
        }
        disk.view = self.camera.view;
        let lens = disk.lens(area_of(rect));
        if let Some(corners) = drawn_loop {
            outbox.send(Command::Pick(Pick::Within(Box::new((disk.clone(), lens.clone())), corners)));
        }
        let textures = self.textures.get_or_insert_with(|| Textures::new(ui.ctx()));
        let kept = self.base.take().filter(|base| base.shows(&disk, &lens, pixels_per_point));
        let base = kept.unwrap_or_else(|| BaseLayer::draft(disk, lens, textures, ui.ctx()));
        self.is_dragged = response.dragged();

        marks.hovered = self.follow_pointer(ui, outbox, &response, &base).filter(|&node| Some(node) != marks.selected);
        let painter = ui.painter_at(rect);
        base.paint(&painter);
        base.disk.draw_marks(&mut PainterCanvas(painter.clone()), &base.lens, &base.index.nodes, &marks);
        self.lasso.paint(&painter, ui.visuals().hyperlink_color);
        if response.has_focus() {
            painter.rect_stroke(rect, 6, ui.visuals().widgets.active.bg_stroke, egui::StrokeKind::Inside);
        }
        match caption {
            Some(caption) => show_caption(ui, room.with_min_y(rect.bottom()), caption),
            None => {
                let top = rect.center_bottom() + vec2(0.0, (below - legend.height()) / 2.0);
                legend.draw(&mut PainterCanvas(ui.painter().clone()), pos_of(top), base.disk.theme);
                legend::switches(ui, legend.places(pos_of(top)), network.kind_names(), &mut self.hidden_kinds);
            }
        }

        let found = self.corner_controls(ui, outbox, room, &network);
        let entered = response.has_focus() && ui.input(|input| input.key_pressed(egui::Key::Enter));
        self.wants_centred = found.or(marks.selected.filter(|_| response.double_clicked() || entered));
        if self.wants_centred.is_some() {
            ui.ctx().request_repaint();
        }
        (self.base, self.marks) = (Some(base), marks);
        ui.advance_cursor_after_rect(room);
    }

    /// Describes what is under the pointer, and selects it on a click. Returns it if it is a node.
    fn follow_pointer(&self, ui: &Ui, outbox: &Outbox, response: &Response, base: &BaseLayer) -> Option<NodeId> {
        let at = pos_of(response.hover_pos().or(response.interact_pointer_pos()).filter(|_| !response.dragged())?);
        let region = base.disk.region_at(&base.lens, at).zip(base.disk.pose.regions());
        let node = base.index.pick(at).map(|dot| dot.node).filter(|_| region.is_none());
        let adds = self.selects_parts && ui.input(|input| input.modifiers.shift);
        let command = match (region, node) {
            (Some((number, regions)), _) => {
                response.clone().on_hover_text_at_pointer(&regions.list[number].name);
                Some(Command::pick(Pick::Region(number), adds))
            }
            (None, Some(node)) => {
                tooltip::show(ui, &base.disk.atlas.network, node);
                Some(if adds { Command::Pick(Pick::Toggle(node)) } else { Command::Select(Some(node)) })
            }
            (None, None) => (!adds).then_some(Command::Select(None)),
        };
        if region.is_some() || node.is_some() {
            ui.ctx().set_cursor_icon(egui::CursorIcon::PointingHand);
        }
        command
            .into_iter()
            .filter(|_| response.clicked_by(egui::PointerButton::Primary))
            .for_each(|command| outbox.send(command));
        node
    }

    /// The search field and two buttons, in the corners that the disk leaves free. Returns the node that is found.
    fn corner_controls(&mut self, ui: &mut Ui, outbox: &Outbox, room: Rect, network: &Arc<Network>) -> Option<NodeId> {
        let corner = |side: Align| UiBuilder::new().max_rect(room).layout(Layout::top_down(side));
        let mut right = ui.new_child(corner(Align::Max));
        let button = right.button("Save picture").on_hover_text("The disk and its legend, as PNG or SVG.");
        outbox.on_click(button, Action::ExportPicture);
        if self.camera.view != View::default() {
            outbox.on_click(right.button("Home").on_hover_text("Back to the whole map."), Action::Home);
        }
        match self.search.show(&mut ui.new_child(corner(Align::Min)), network, self.selects_parts)? {
            Found::Node(node) => {
                outbox.send(Command::Select(Some(node)));
                Some(node)
            }
            Found::List(names) => {
                outbox.send(Command::pick(Pick::List(names), false));
                None
            }
        }
    }
}

fn show_caption(ui: &mut Ui, room: Rect, Caption { title, reason }: &Caption) {
    let mut ui = ui.new_child(UiBuilder::new().max_rect(room).layout(Layout::top_down(Align::Center)));
    ui.spacing_mut().item_spacing.y = 1.0;
    ui.label(strong(title));
    ui.add(egui::Label::new(small(*reason)).truncate());
}
