//! The bar along the top: the menus and the three workspaces.

use egui::{Button, Frame, Margin, RichText, Ui, UiBuilder, vec2};
use hyperlens_read::SAMPLES;

use super::action::{Action, FileKind};
use super::command::Outbox;
use super::history::Direction;
use super::preferences::{Preferences, Workspace};
use super::theme;
use super::widgets::menu_item;

const WORKSPACES: [(Workspace, &str, &str); 3] = [
    (Workspace::Map, "Map", "Explore the network and read its predicted links."),
    (Workspace::Evaluate, "Evaluate", "Hide some links, and see how well each method finds them again."),
    (Workspace::Lab, "Lab", "Play with random hyperbolic graphs, and run the paper's experiments."),
];
const TAB_WIDTH: f32 = 92.0;

/// `possible` tells which actions can be carried out now.
pub(super) fn show(ui: &mut Ui, outbox: &Outbox, preferences: &Preferences, possible: &dyn Fn(&Action) -> bool) {
    let menus = Menus { preferences, possible, outbox };
    let frame = Frame::new().fill(ui.visuals().panel_fill).inner_margin(Margin::symmetric(8, 6));
    egui::Panel::top("menu").frame(frame).show(ui, |ui| {
        let bar = ui.available_rect_before_wrap();
        egui::MenuBar::new().ui(ui, |ui| {
            ui.spacing_mut().button_padding.x = 8.0;
            ui.spacing_mut().item_spacing.x = 0.0;
            ui.menu_button("File", |ui| menus.file(ui));
            ui.menu_button("Edit", |ui| menus.edit(ui));
            ui.menu_button("View", |ui| menus.view(ui));
            ui.menu_button("Help", |ui| menus.item(ui, "Mouse and keys", Action::Help));
            let size = vec2(WORKSPACES.len() as f32 * TAB_WIDTH, ui.spacing().interact_size.y);
            let middle = egui::Rect::from_center_size(egui::pos2(bar.center().x, ui.max_rect().center().y), size);
            ui.scope_builder(UiBuilder::new().max_rect(middle), |ui| {
                for (workspace, name, help) in WORKSPACES {
                    let name = RichText::new(name).font(theme::bold(13.0));
                    let tab =
                        ui.add_sized([TAB_WIDTH, size.y], Button::selectable(preferences.workspace == workspace, name));
                    outbox.on_click(tab.on_hover_text(help), Action::Show(workspace));
                }
            });
        });
    });
}

struct Menus<'a> {
    preferences: &'a Preferences,
    outbox: &'a Outbox,
    possible: &'a dyn Fn(&Action) -> bool,
}

impl Menus<'_> {
    fn item(&self, ui: &mut Ui, name: &str, action: Action) -> egui::Response {
        let button = match action.shortcut() {
            Some(shortcut) => Button::new(name).shortcut_text(ui.ctx().format_shortcut(&shortcut)),
            None => Button::new(name),
        };
        self.entry(ui, button, action)
    }

    fn entry(&self, ui: &mut Ui, widget: impl egui::Widget, action: Action) -> egui::Response {
        let response = menu_item(ui, |ui: &mut Ui| ui.add_enabled((self.possible)(&action), widget));
        self.outbox.on_click(response.clone(), action);
        response
    }

    fn file(&self, ui: &mut Ui) {
        ui.spacing_mut().item_spacing.y = 2.0;
        self.item(ui, "Open…", Action::Choose(FileKind::Network));
        self.item(ui, "Open a typed path…", Action::TypePath);
        ui.menu_button("Open recent", |ui| {
            ui.style_mut().wrap_mode = Some(egui::TextWrapMode::Extend);
            if self.preferences.recent.is_empty() {
                ui.weak("Nothing yet");
            }
            for path in &self.preferences.recent {
                let name = path.file_name().unwrap_or_default().to_string_lossy();
                self.item(ui, &name, Action::Open(path.into())).on_hover_text(path.to_string_lossy());
            }
        });
        ui.menu_button("Samples", |ui| {
            for sample in SAMPLES {
                self.item(ui, sample.title, Action::Open(sample.path.into())).on_hover_text(sample.credit);
            }
        });
        ui.separator();
        self.item(ui, "Change how the file is read…", Action::ReadAgain);
        self.item(ui, "Add a node table…", Action::Choose(FileKind::NodeTable))
            .on_hover_text("A row for each node, with labels, numbers, categories, tags or text. Tables add up.");
        self.item(ui, "Add similarities…", Action::Choose(FileKind::Similarity))
            .on_hover_text("A labelled matrix, or rows of two names and a number. Distances will do too.");
        self.item(ui, "Ask about a new node…", Action::AskAboutNewNode);
        self.item(ui, "Add an earlier release…", Action::Choose(FileKind::EarlierRelease))
            .on_hover_text("It shows how links really arrive. Add several from the newest to the oldest.");
        self.item(ui, "Use coordinates from a file…", Action::Choose(FileKind::Coordinates)).on_hover_text(
            "A table or an earlier project. Its nodes stay where they are, and new ones are placed among them.",
        );
        ui.separator();
        self.item(ui, "Add results of tests…", Action::Choose(FileKind::TestResults))
            .on_hover_text("Pairs with a result column that says found or not found, such as an exported shortlist.");
        self.item(ui, "Confirm by another source…", Action::Choose(FileKind::Confirmations))
            .on_hover_text("Tick the predictions that it has. They stay predictions.");
        self.item(ui, "Update to a new release…", Action::Choose(FileKind::NewRelease))
            .on_hover_text("Your shortlist, results, facts and settings carry over, and the map keeps its bearing.");
        ui.separator();
        self.item(ui, "Save project…", Action::SaveProject);
        ui.menu_button("Export", |ui| self.export(ui));
        ui.separator();
        self.item(ui, "Quit", Action::Quit);
    }

    fn export(&self, ui: &mut Ui) {
        ui.spacing_mut().item_spacing.y = 2.0;
        let result = match self.preferences.workspace {
            Workspace::Map => "The table…",
            Workspace::Evaluate | Workspace::Lab => "These results…",
        };
        self.item(ui, "A report…", Action::ExportReport)
            .on_hover_text("One page to send or print, with the map, the shortlist or the top pairs, and the method.");
        self.item(ui, result, Action::ExportResult);
        self.item(ui, "A picture…", Action::ExportPicture);
        self.item(ui, "Coordinates…", Action::ExportCoordinates);
        self.item(ui, "For Gephi…", Action::ExportNetwork(&["gexf", "graphml"]));
        self.item(ui, "For Cytoscape…", Action::ExportNetwork(&["cyjs", "graphml"]));
    }

    fn edit(&self, ui: &mut Ui) {
        ui.spacing_mut().item_spacing.y = 2.0;
        self.item(ui, "Undo", Action::Go(Direction::Back));
        self.item(ui, "Redo", Action::Go(Direction::Forward));
        ui.separator();
        self.item(ui, "Run again", Action::Run);
        self.item(ui, "Find a node", Action::Find);
        self.item(ui, "Copy the command for this result", Action::CopyCommandLine);
    }

    fn view(&self, ui: &mut Ui) {
        ui.spacing_mut().item_spacing.y = 2.0;
        for (workspace, name, _) in WORKSPACES {
            self.item(ui, name, Action::Show(workspace));
        }
        ui.separator();
        self.item(ui, "Back to the whole map", Action::Home);
        self.item(ui, "Replay the embedding", Action::Replay);
        self.item(ui, "Larger text", Action::LargerText);
        self.item(ui, "Smaller text", Action::SmallerText);
        ui.separator();
        use egui::ThemePreference::{Dark, Light, System};
        for (theme, name) in [(System, "As the system"), (Light, "Light"), (Dark, "Dark")] {
            let is_chosen = ui.ctx().options(|options| options.theme_preference) == theme;
            self.entry(ui, egui::RadioButton::new(is_chosen, name), Action::SetTheme(theme));
        }
        let mut on_white = self.preferences.white_figures;
        self.entry(ui, egui::Checkbox::new(&mut on_white, "Always save pictures on white"), Action::ToggleWhiteFigures);
    }
}
