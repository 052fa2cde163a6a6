//! What the user can ask the window for, by menu or shortcut.

use std::path::PathBuf;

use egui::{Key, KeyboardShortcut, Modifiers};

use super::history::Direction;
use super::preferences::Workspace;

#[derive(Debug, Clone, PartialEq)]
pub(super) enum Action {
    Choose(FileKind),
    TypePath,
    Open(PathBuf),
    /// Replace the open network by the one that has just been read.
    ShowOpened,
    ReadAgain,
    /// Let imported coordinates move to fit the links, or fix them again.
    ToggleRelaxing,
    /// Leave out the rows of node tables and similarities that have no link, or take them in again.
    ToggleLinkedOnly,
    /// Read the network again, with the column that seems to hold the kinds of its links.
    UseKinds,
    AskAboutNewNode,
    SaveProject,
    /// Save the main table of the current workspace, which the copied command also writes.
    ExportResult,
    ExportCoordinates,
    /// Save the network with its map, offering these extensions.
    ExportNetwork(&'static [&'static str]),
    ExportPicture,
    ExportReport,
    CopyCommandLine,
    Go(Direction),
    Run,
    Find,
    Home,
    /// Play the embedding from its start, on the whole disk.
    Replay,
    Show(Workspace),
    /// Evaluate the predictions that the Map shows.
    EvaluateMap,
    SetTheme(egui::ThemePreference),
    ToggleWhiteFigures,
    LargerText,
    SmallerText,
    Help,
    Quit,
}

/// What the file that the user is about to choose holds.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum FileKind {
    Network,
    NodeTable,
    Similarity,
    Coordinates,
    EarlierRelease,
    NewRelease,
    Confirmations,
    TestResults,
    HiddenLinks,
}

const SHIFTED: Modifiers = Modifiers::COMMAND.plus(Modifiers::SHIFT);

/// The shortcuts with Shift come first, because the others also match while Shift is held.
const SHORTCUTS: &[(Modifiers, Key, Action)] = &[
    (SHIFTED, Key::Z, Action::Go(Direction::Forward)),
    (SHIFTED, Key::E, Action::ExportPicture),
    (Modifiers::COMMAND, Key::O, Action::Choose(FileKind::Network)),
    (Modifiers::COMMAND, Key::L, Action::TypePath),
    (Modifiers::COMMAND, Key::N, Action::AskAboutNewNode),
    (Modifiers::COMMAND, Key::S, Action::SaveProject),
    (Modifiers::COMMAND, Key::E, Action::ExportResult),
    (Modifiers::COMMAND, Key::K, Action::CopyCommandLine),
    (Modifiers::COMMAND, Key::Z, Action::Go(Direction::Back)),
    (Modifiers::COMMAND, Key::Y, Action::Go(Direction::Forward)),
    (Modifiers::COMMAND, Key::R, Action::Run),
    (Modifiers::COMMAND, Key::F, Action::Find),
    (Modifiers::COMMAND, Key::Num1, Action::Show(Workspace::Map)),
    (Modifiers::COMMAND, Key::Num2, Action::Show(Workspace::Evaluate)),
    (Modifiers::COMMAND, Key::Num3, Action::Show(Workspace::Lab)),
    (Modifiers::COMMAND, Key::Q, Action::Quit),
    (Modifiers::COMMAND, Key::Plus, Action::LargerText),
    (Modifiers::COMMAND, Key::Minus, Action::SmallerText),
    (Modifiers::NONE, Key::Home, Action::Home),
    (Modifiers::NONE, Key::F1, Action::Help),
];

impl Action {
    pub fn shortcut(&self) -> Option<KeyboardShortcut> {
        let found = SHORTCUTS.iter().find(|(.., action)| action == self);
        found.map(|&(modifiers, key, _)| KeyboardShortcut::new(modifiers, key))
    }

    /// The actions whose keys were just pressed.
    pub fn pressed(context: &egui::Context) -> Vec<Self> {
        let typing = context.text_edit_focused();
        let free = SHORTCUTS.iter().filter(|(.., action)| !(typing && matches!(action, Self::Go(_) | Self::Home)));
        let pressed = free.filter(|&&(modifiers, key, _)| context.input_mut(|input| input.consume_key(modifiers, key)));
        pressed.map(|(.., action)| action.clone()).collect()
    }
}
