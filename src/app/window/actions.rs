//! Which of the menus' actions are possible, and what each does.

use egui::ViewportCommand;
use hyperlens_study::Source;

use super::{State, Window};
use crate::app::action::{Action, FileKind};
use crate::app::chooser::Purpose;
use crate::app::disk_view::DiskView;
use crate::app::map::Document;
use crate::app::preferences::Workspace;
use crate::app::timeline::{Playback, Timeline};

impl State {
    pub(super) fn is_possible(&self, action: &Action) -> bool {
        let (document, in_lab) = (self.document.as_ref(), self.workspace() == Workspace::Lab);
        let study = document.map(Document::study);
        match action {
            Action::Choose(
                FileKind::NodeTable | FileKind::Similarity | FileKind::Coordinates | FileKind::Confirmations,
            )
            | Action::AskAboutNewNode => study.is_some_and(|study| study.input.source.can_be_read_again()),
            Action::Choose(FileKind::EarlierRelease) => {
                study.is_some_and(|study| study.can_be_read_differently() && study.input.source.options.time.is_none())
            }
            Action::ShowOpened => self.opening.ready.is_some(),
            Action::ReadAgain | Action::UseKinds => study.is_some_and(|study| study.can_be_read_differently()),
            Action::SaveProject => document.is_some_and(|document| document.finished_study().is_some()),
            Action::ExportCoordinates
            | Action::ExportNetwork(_)
            | Action::ExportReport
            | Action::Choose(FileKind::TestResults | FileKind::NewRelease) => {
                document.is_some_and(|document| document.embedding.map.is_some())
            }
            Action::ExportResult => self.result().is_some(),
            Action::CopyCommandLine => self.command_line().is_some(),
            Action::Go(direction) => match self.workspace() {
                Workspace::Map => document.is_some_and(|document| document.history.can_go(*direction)),
                Workspace::Evaluate => false,
                Workspace::Lab => self.lab.shows_sliders() && self.lab.sliders.history.can_go(*direction),
            },
            Action::Replay => self.timeline().is_some_and(Timeline::can_replay),
            Action::Run => in_lab || document.is_some(),
            Action::Find | Action::Home | Action::ExportPicture if in_lab => self.lab.shows_sliders(),
            Action::Find | Action::Home | Action::ExportPicture => document.is_some(),
            _ => true,
        }
    }
}

impl Window {
    /// Carries out `action`, unless it is impossible or has to wait for work to be saved.
    pub(super) fn act(&mut self, action: Action) {
        let state = &mut self.state;
        if !state.is_possible(&action) {
            return;
        }
        let loses_document = matches!(action, Action::Open(_) | Action::ShowOpened | Action::Quit);
        // The old network stays in use while a file is read, so the user may have starred more pairs since being asked.
        let discarded = state.opening.discarded.as_ref().filter(|_| action == Action::ShowOpened);
        let is_agreed = discarded.zip(state.document.as_ref()).is_some_and(|(work, now)| !now.has_changed_since(work));
        if loses_document && state.saving.task.is_running() {
            state.saving.after_write = Some(action);
        } else if loses_document && state.has_unsaved_work() && !is_agreed {
            state.saving.in_question = Some(action);
        } else {
            self.carry_out(action);
        }
    }

    pub(super) fn carry_out(&mut self, action: Action) {
        let (disk, state) = (self.panels.disk(&self.state), &mut self.state);
        let (workspace, services) = (state.workspace(), &mut state.services);
        match (action, &mut state.document) {
            (Action::Choose(wanted), _) => state.chooser.ask(services, Purpose::Read(wanted)),
            (Action::TypePath, _) => state.chooser.ask_by_field(Purpose::Read(FileKind::Network)),
            (Action::Open(path), document) => {
                state.opening.discarded = document.as_ref().and_then(Document::snapshot);
                (services.error, services.preferences.workspace) = (None, Workspace::Map);
                state.opening.open(services, Source::new(path));
            }
            (Action::ShowOpened, _) => {
                if let Some(loaded) = state.opening.ready.take() {
                    state.show_loaded(loaded);
                    self.panels.forget_network();
                }
            }
            (Action::ExportResult, _) => state.saving.needs_path = state.result(),
            (Action::ExportPicture, document) => {
                let document = document.as_ref().filter(|_| workspace != Workspace::Lab);
                let name = document.map_or("lab".into(), |document| document.study().input.source.stem());
                if let Some((disk, marks)) = disk.and_then(|view| view.picture()) {
                    state.figure.open(name, disk, marks);
                }
            }
            (Action::CopyCommandLine, _) => {
                let text = state.command_line().map(|line| line.to_string()).unwrap_or_default();
                state.services.note = format!("Copied: {text}");
                state.services.context.copy_text(text);
            }
            (Action::Find, _) => disk.into_iter().for_each(DiskView::start_search),
            (Action::Home, _) => disk.into_iter().for_each(DiskView::go_home),
            (Action::Replay, _) => {
                disk.into_iter().for_each(DiskView::go_home);
                state.timeline_mut().into_iter().for_each(|timeline| timeline.apply(Playback::Replay));
            }
            (Action::Show(workspace), _) => services.preferences.workspace = workspace,
            (Action::SetTheme(theme), _) => services.context.set_theme(theme),
            (Action::ToggleWhiteFigures, _) => services.preferences.white_figures ^= true,
            (Action::LargerText, _) => egui::gui_zoom::zoom_in(&services.context),
            (Action::SmallerText, _) => egui::gui_zoom::zoom_out(&services.context),
            (Action::Help, _) => state.shows_help = true,
            (Action::Quit, _) => {
                self.may_close = true;
                services.context.send_viewport_cmd(ViewportCommand::Close);
            }
            (Action::Go(direction), _) if workspace == Workspace::Lab => state.lab.sliders.go(direction),
            (Action::Run, document) if workspace == Workspace::Lab => state.lab.run(services, document.as_ref()),
            (_, None) => {}
            (Action::ReadAgain, Some(document)) => state.opening.preview(services, document.study()),
            (Action::ToggleRelaxing, _) => state.reread_with(|options| options.relax ^= true),
            (Action::ToggleLinkedOnly, _) => state.reread_with(|options| options.linked_only ^= true),
            (Action::UseKinds, Some(document)) => {
                let column = document.study().opened.report.likely_kind.clone();
                state.reread_with(|options| options.types = column);
            }
            (Action::AskAboutNewNode, _) => state.asks_about_new_node = true,
            (Action::SaveProject, Some(document)) => state.saving.needs_path = document.project_export(),
            (Action::ExportCoordinates, Some(document)) => {
                state.saving.needs_path = Some(document.coordinates_export())
            }
            (Action::ExportReport, Some(document)) => state.saving.needs_path = Some(document.report_export()),
            (Action::ExportNetwork(formats), Some(document)) => {
                state.saving.needs_path = Some(document.network_export(formats))
            }
            (Action::Go(direction), Some(document)) => document.go(direction, services),
            (Action::EvaluateMap, Some(document)) => {
                services.preferences.workspace = Workspace::Evaluate;
                state.evaluating.evaluate_map_choices(services, document);
            }
            (Action::Run, Some(document)) if workspace == Workspace::Evaluate => {
                state.evaluating.start(services, document)
            }
            (Action::Run, Some(document)) => document.embed_again(services),
        }
    }
}
