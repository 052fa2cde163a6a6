//! What the window remembers between runs. The toolkit remembers its size, its panels and its theme.

use std::path::{Path, PathBuf};

use hyperlens_engine::model::{Preset, Settings};
use hyperlens_engine::predict::{Method, Query};
use hyperlens_graph::flag::Word;
use hyperlens_graph::{Kind, with};
use hyperlens_scene::disk::Look;
use hyperlens_study::Question;

const MOST_RECENT: usize = 8;

#[derive(Debug, Clone, Copy, PartialEq, Default, serde::Serialize, serde::Deserialize)]
pub(super) enum Workspace {
    #[default]
    Map,
    Evaluate,
    Lab,
}

#[derive(Debug, Clone, PartialEq, serde::Serialize, serde::Deserialize)]
#[serde(default)]
pub(super) struct Preferences {
    pub workspace: Workspace,
    pub look: Look,
    /// How many predicted links the disk shows.
    pub drawn_predictions: usize,
    /// Saved pictures get a white page, even from a dark window.
    pub white_figures: bool,
    /// Newest first.
    pub recent: Vec<PathBuf>,
    /// The factor on the speed at which an embedding is played.
    pub playback_speed: f64,
    pub preset: String,
    pub method: String,
    top: usize,
}

/// What the user has chosen about a map and its predictions.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) struct Choices {
    pub settings: Settings,
    pub method: Method,
    pub top: usize,
    pub nonlocal: bool,
    /// The one kind of link to predict.
    pub kind: Option<Kind>,
}

impl Choices {
    /// The settings that a map was `embedded` with, and what the controls now ask for its chances.
    pub fn chance_settings(&self, embedded: &Settings) -> Settings {
        let q = self.settings.q;
        with!(embedded.with_chance_settings_of(&self.settings), assume = (q != embedded.q).then_some(q))
    }

    /// The query for the whole network's list.
    pub fn query(&self) -> Query {
        Query::new(self.top, None, self.nonlocal)
    }
}

impl Default for Preferences {
    fn default() -> Self {
        Self {
            workspace: Workspace::default(),
            look: Look::default(),
            drawn_predictions: 20,
            white_figures: false,
            recent: Vec::new(),
            playback_speed: 1.0,
            preset: Preset::default().name().into(),
            method: Method::default().name().into(),
            top: Question::default().top,
        }
    }
}

impl Preferences {
    pub fn add_recent(&mut self, path: &Path) {
        // A path that is not Unicode cannot be stored, and would take all the other preferences with it.
        if let Some(path) = std::path::absolute(path).ok().filter(|path| path.to_str().is_some()) {
            self.recent.retain(|known| *known != path);
            self.recent.insert(0, path);
            self.recent.truncate(MOST_RECENT);
        }
    }

    /// The choices to start a new network with. Its q, T, gamma and seed are its own, and are not kept.
    pub fn choices(&self) -> Choices {
        let preset = Preset::parse(&self.preset).unwrap_or_default();
        Choices {
            settings: with!(Settings::unchosen(), preset = preset),
            method: self.method.parse().unwrap_or_default(),
            top: self.top.max(1),
            nonlocal: false,
            kind: None,
        }
    }

    pub fn remember(&mut self, Choices { settings, method, top, .. }: &Choices) {
        (self.preset, self.method, self.top) = (settings.preset.name().into(), method.name().into(), *top);
    }
}
