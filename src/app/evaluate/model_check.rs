//! The network beside random hyperbolic graphs drawn from its own map.

use std::sync::Arc;

use egui::Ui;
use hyperlens_engine::evaluate::sweep::Table;
use hyperlens_scene::result_charts::Explained;
use hyperlens_scene::result_charts::model::model_check;
use hyperlens_study::{Check, Study};

use crate::app::action::Action;
use crate::app::command::Outbox;
use crate::app::map::Document;
use crate::app::plot;
use crate::app::services::Services;
use crate::app::task::Task;
use crate::app::widgets::{self, empty_state, hint};

#[derive(Default)]
pub(super) struct ModelCheckJob {
    /// The study that the job was started on.
    study: Option<Arc<Study>>,
    task: Task<(Table, Vec<Explained>, String)>,
    found: Option<(Table, Vec<Explained>, String)>,
}

impl ModelCheckJob {
    pub fn follow(&mut self, services: &mut Services, document: &Document) {
        if !self.study.as_ref().is_some_and(|checked| Arc::ptr_eq(checked, document.study())) {
            *self = Self::default();
            if document.embedding.map.is_some() {
                let study = self.study.insert(document.study().clone()).clone();
                self.task.start(services, move |reporter| {
                    let check = Check::run(&study, reporter)?;
                    Ok((check.table(), model_check(&check), check.sentences().join(" ")))
                });
            }
        }
        self.found = self.task.poll(services).pop().or(self.found.take());
    }

    pub fn result(&self) -> Option<(&Study, &Table)> {
        Some((self.study.as_deref()?, &self.found.as_ref()?.0))
    }

    pub fn show(&self, ui: &mut Ui, outbox: &Outbox, document: &Document) {
        if document.embedding.map.is_none() {
            return empty_state(ui, "No map yet", "The check needs the finished map of the Map workspace.", |_| {});
        }
        let about = "The whole network, beside graphs whose links are drawn afresh from its map. \
                     The closer they agree, the better hyperbolic geometry describes it.";
        hint(ui, about);
        widgets::progress(ui, outbox, &self.task);
        match &self.found {
            Some((_, charts, findings)) => {
                let help = "In a greedy route, each node passes a message to its neighbour that is nearest to the goal on the map. \
                            On a good map, most arrive.";
                ui.label(widgets::strong(findings)).on_hover_text(help);
                plot::grid(ui, outbox, charts, 2, |_| {});
            }
            None if !self.task.is_running() && ui.button("Check the model").clicked() => outbox.send(Action::Run),
            None => {}
        }
    }
}
