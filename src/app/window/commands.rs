//! Carries out what the panels send.

use std::path::PathBuf;

use hyperlens_study::Source;

use super::{SaveChoice, Window};
use crate::app::action::{Action, FileKind};
use crate::app::chooser::Purpose;
use crate::app::command::Command;
use crate::app::map::{Document, Tab};
use crate::app::preferences::Workspace;

impl Window {
    pub(super) fn apply(&mut self, command: Command) {
        let state = &mut self.state;
        match command {
            Command::Act(action) => self.act(action),
            Command::Save(export) => state.saving.needs_path = Some(export),
            Command::ControlJob(job, control) => job.control(control),
            Command::DismissError => state.services.error = None,
            Command::CloseChanges => state.changes = None,
            Command::CloseHelp => state.shows_help = false,
            Command::SetLook(look) => state.services.preferences.look = look,
            Command::DrawPredictions(count) => state.services.preferences.drawn_predictions = count,
            Command::Select(node) => match state.workspace() {
                Workspace::Map => self.on_document(|document| document.look_at(document.focus.with_node(node))),
                Workspace::Evaluate => state.evaluating.selected = node,
                Workspace::Lab => state.lab.sliders.selected = node,
            },
            Command::Play(playback) => state.timeline_mut().into_iter().for_each(|timeline| timeline.apply(playback)),
            Command::SetPlaybackSpeed(speed) => state.services.preferences.playback_speed = speed,
            Command::ChooseOnMap(choices) => self.on_document(|document| document.choices = choices),
            Command::ShowList(tab) => self.on_document(|document| document.tab = tab),
            Command::Focus(focus) => self.on_document(|document| document.look_at(focus)),
            Command::Pick(pick) => {
                state.services.error = None;
                self.on_document(|document| document.pick(pick));
            }
            Command::Limit(limit) => self.on_document(|document| document.chosen_limit = Some(limit)),
            Command::ListNodes(listing) => self.on_document(|document| document.node_listing = listing),
            Command::RenameRegion(number, name) => self.on_document(|document| document.rename_region(number, &name)),
            Command::Remark(pair, remark) => self.on_document(|document| document.remark(pair, remark)),
            Command::AddNode(node) => {
                state.asks_about_new_node = false;
                node.iter().for_each(|node| state.reread_with(|options| options.added_nodes.push(node.spelled())));
            }
            Command::Filter(filter) => self.on_document(|document| document.filter = filter),
            Command::Retry => self.on_document(|document| match document.tab {
                Tab::Doubted => document.details.doubts.retry(),
                Tab::Predicted | Tab::Shortlist | Tab::Nodes => document.rankings.overall.retry(),
            }),
            Command::ChooseInEvaluate(choices) => state.evaluating.choices = choices,
            Command::Lab(command) => state.lab.apply(command),
            Command::Figure(command) => state.figure.apply(command),
            Command::Preview(command) => state.opening.apply(command, &mut state.services),
            Command::Answer(answer) => match state.chooser.apply(answer) {
                Some((Purpose::Read(wanted), path)) => self.read(wanted, path),
                Some((Purpose::Write(export), path)) => {
                    let inputs = state.files_to_spare(&export.completed(&path));
                    state.saving.write(&mut state.services, *export, path, inputs);
                }
                None => {}
            },
            Command::Decide(choice) => match (choice, state.saving.in_question.take()) {
                (SaveChoice::Save, action) => {
                    state.saving.needs_path = state.document.as_ref().and_then(Document::project_export);
                    state.saving.after_save = action;
                }
                (SaveChoice::Discard, Some(action)) => self.carry_out(action),
                (SaveChoice::Stay, Some(Action::ShowOpened)) => state.opening.ready = None,
                _ => {}
            },
        }
    }

    fn on_document(&mut self, change: impl FnOnce(&mut Document)) {
        if let Some(document) = &mut self.state.document {
            change(document);
        }
    }

    fn read(&mut self, wanted: FileKind, path: PathBuf) {
        let state = &mut self.state;
        let Some(document) = state.document.as_mut().filter(|_| wanted != FileKind::Network) else {
            return self.act(Action::Open(path));
        };
        // A file that is chosen again may have been changed, so it is read once more, after the others.
        let append = |paths: &mut Vec<PathBuf>, path: PathBuf| {
            paths.retain(|other| *other != path);
            paths.push(path);
        };
        match wanted {
            FileKind::HiddenLinks => {
                state.evaluating.choices.test = Some(path);
                state.evaluating.start(&mut state.services, document);
            }
            FileKind::TestResults => document.read_results(&mut state.services, path),
            FileKind::NewRelease => state.opening.update(&mut state.services, document, Source::new(path)),
            FileKind::Coordinates => state.reread_with(|options| options.coordinates = Some(path)),
            FileKind::EarlierRelease => state.reread_with(|options| options.earlier.insert(0, path)),
            FileKind::Confirmations => state.reread_with(|options| options.confirm = Some(path)),
            FileKind::Similarity => state.reread_with(|options| append(&mut options.similarities, path)),
            FileKind::Network | FileKind::NodeTable => {
                state.reread_with(|options| append(&mut options.node_tables, path))
            }
        }
    }
}
