//! The commands that panels send, which are their only way to change the window's state.

use std::cell::RefCell;

use hyperlens_graph::{Link, NodeId};
use hyperlens_read::NewNode;
use hyperlens_scene::disk::Look;
use hyperlens_study::Remark;

use super::action::Action;
use super::chooser::Answer;
use super::evaluate::EvaluateChoices;
use super::export::PendingExport;
use super::figure::FigureCommand;
use super::lab::LabCommand;
use super::map::{Focus, Limit, NodeListing, Pick, Tab};
use super::preferences::Choices;
use super::preview::PreviewCommand;
use super::task::{JobControl, JobHandle};
use super::timeline::Playback;
use super::window::SaveChoice;

pub(super) enum Command {
    Act(Action),
    /// Ask where this should go, and write it.
    Save(PendingExport),
    ControlJob(JobHandle, JobControl),
    DismissError,
    CloseHelp,
    /// Close the dialog on what a new release has changed.
    CloseChanges,
    SetLook(Look),
    DrawPredictions(usize),
    /// Look at one node in the current workspace, or at none.
    Select(Option<NodeId>),
    /// Play, hold or seek the timeline of the current workspace.
    Play(Playback),
    SetPlaybackSpeed(f64),
    ChooseOnMap(Choices),
    ShowList(Tab),
    Focus(Focus),
    /// Change the Map's selection.
    Pick(Pick),
    Limit(Limit),
    ListNodes(NodeListing),
    RenameRegion(usize, String),
    Remark(Link, Remark),
    /// Close the dialog about a new node, and add the node unless that was cancelled.
    AddNode(Option<NewNode>),
    Filter(String),
    Retry,
    ChooseInEvaluate(EvaluateChoices),
    Lab(LabCommand),
    Preview(PreviewCommand),
    Figure(FigureCommand),
    /// Answer the question for a path.
    Answer(Answer),
    /// Answer the question about unsaved work.
    Decide(SaveChoice),
}

impl Command {
    /// Picks some nodes in place of the selection, or with `adds` in addition to it.
    pub fn pick(pick: Pick, adds: bool) -> Self {
        Self::Pick(if adds { pick } else { Pick::Only(Box::new(pick)) })
    }
}

impl From<Action> for Command {
    fn from(action: Action) -> Self {
        Self::Act(action)
    }
}

/// The commands of one frame. They are carried out once the panels are drawn.
#[derive(Default)]
pub(super) struct Outbox(RefCell<Vec<Command>>);

impl Outbox {
    pub fn send(&self, command: impl Into<Command>) {
        self.0.borrow_mut().push(command.into());
    }

    pub fn on_click(&self, button: egui::Response, command: impl Into<Command>) {
        if button.clicked() {
            self.send(command);
        }
    }

    /// Lets `controls` change a copy of `value`, and sends the copy if they do.
    pub fn edit<T: Clone + PartialEq, R>(
        &self,
        value: &T,
        command: impl FnOnce(T) -> Command,
        controls: impl FnOnce(&mut T) -> R,
    ) -> R {
        let mut copy = value.clone();
        let shown = controls(&mut copy);
        if copy != *value {
            self.send(command(copy));
        }
        shown
    }

    pub fn take(&self) -> Vec<Command> {
        self.0.take()
    }
}
