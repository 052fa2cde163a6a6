//! Making a figure of the disk. The `FigureMaker` keeps a preview in step with the choices, and `dialog.rs` shows both.

mod dialog;

use std::sync::Arc;

use egui::{ColorImage, TextureHandle, TextureOptions};
use hyperlens_graph::{NodeSet, Progress, Result};
use hyperlens_read::NameList;
use hyperlens_scene::colour::Theme;
use hyperlens_scene::disk::{Disk, DiskFigure, Marks, SizeBy};
use hyperlens_scene::figure::{DEFAULT_PNG_WIDTH, pixels_of};

use super::follower::Follower;
use super::services::Services;

const PREVIEW_WIDTH: u32 = 1000;

/// Which nodes a figure names.
#[derive(Debug, Clone, Copy, PartialEq, Default)]
pub(super) enum Naming {
    #[default]
    Important,
    Selected,
    Listed,
    Nobody,
}

/// How a figure differs from the disk on the screen.
#[derive(Debug, Clone, PartialEq)]
pub(super) struct FigureStyle {
    naming: Naming,
    /// The names for [`Naming::Listed`], as they are typed.
    list: String,
    size_by: SizeBy,
    text_scale: f64,
    /// Each title of the legend, and the words that stand for it.
    titles: Vec<[String; 2]>,
}

pub(super) enum FigureCommand {
    Restyle(FigureStyle),
    SetWidth(u32),
    Close,
}

struct Preview {
    figure: Arc<DiskFigure>,
    texture: TextureHandle,
    names_left_out: usize,
    unknown_names: Vec<String>,
}

/// The picture that the open dialog is about.
struct Subject {
    name: String,
    disk: Disk,
    marks: Marks,
    preview: Follower<(FigureStyle, Theme), Preview>,
}

/// Its choices last from one figure to the next.
pub(super) struct FigureMaker {
    style: FigureStyle,
    png_width: u32,
    subject: Option<Subject>,
}

impl Default for FigureMaker {
    fn default() -> Self {
        let (naming, list, size_by, titles) = Default::default();
        let style = FigureStyle { naming, list, size_by, text_scale: 1.0, titles };
        Self { style, png_width: DEFAULT_PNG_WIDTH, subject: None }
    }
}

impl FigureMaker {
    /// Opens the dialog. `name` is the suggested name of the file.
    pub fn open(&mut self, name: String, disk: Disk, marks: Marks) {
        let style = &mut self.style;
        let earlier = |title: &String| style.titles.iter().find(|[old, _]| old == title).cloned();
        let titles = DiskFigure::titles(&disk, &marks).into_iter();
        style.titles = titles.map(|title| earlier(&title).unwrap_or([title.clone(), title])).collect();
        style.size_by = disk.size_by;
        style.naming = match style.naming {
            Naming::Important | Naming::Selected | Naming::Nobody if !disk.look.labels => Naming::Nobody,
            Naming::Selected if disk.highlight.is_some() => Naming::Selected,
            Naming::Listed => Naming::Listed,
            _ => Naming::Important,
        };
        self.subject = Some(Subject { name, disk, marks, preview: Follower::default() });
    }

    pub fn update(&mut self, services: &mut Services) {
        let Some(Subject { disk, marks, preview, .. }) = &mut self.subject else { return };
        let theme = if services.preferences.white_figures { Theme::Light } else { disk.theme };
        let (disk, marks, context) = (Disk { theme, ..disk.clone() }, marks.clone(), services.context.clone());
        preview.follow(services, (self.style.clone(), theme), move |(style, _), progress| {
            Preview::new(disk, marks, &style, &context, progress)
        });
    }

    pub fn apply(&mut self, command: FigureCommand) {
        match command {
            FigureCommand::Restyle(style) => self.style = style,
            FigureCommand::SetWidth(width) => self.png_width = width,
            FigureCommand::Close => self.subject = None,
        }
    }
}

impl Preview {
    fn new(
        mut disk: Disk,
        mut marks: Marks,
        style: &FigureStyle,
        context: &egui::Context,
        progress: &dyn Progress,
    ) -> Result<Self> {
        let listed = if style.naming == Naming::Listed { &*style.list } else { "" };
        let NameList { nodes, unknown: unknown_names } = NameList::read(listed, 0, &disk.atlas.network);
        marks.named = match style.naming {
            Naming::Important => marks.named,
            Naming::Selected => disk.highlight.as_ref().map(|part| part.hubs_first.clone()).unwrap_or_default(),
            Naming::Listed | Naming::Nobody => disk.atlas.by_degree(&NodeSet::from_iter(nodes)),
        };
        (disk.size_by, disk.text_scale) = (style.size_by, style.text_scale as f32);
        disk.look.labels = style.naming == Naming::Important;
        let figure = Arc::new(DiskFigure::new(disk, marks, &style.titles));
        let pixels = pixels_of(&*figure, PREVIEW_WIDTH, progress)?;
        let image = ColorImage::from_rgba_premultiplied(
            [pixels.width(), pixels.height()].map(|side| side as usize),
            pixels.data(),
        );
        let texture = context.load_texture("figure", image, TextureOptions::LINEAR);
        Ok(Self { names_left_out: figure.names_left_out(), figure, texture, unknown_names })
    }
}
