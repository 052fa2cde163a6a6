//! What the Map workspace can write, and the command that would write the same.

use super::Document;
use crate::app::export::PendingExport;
use crate::request::{CommandLine, Export, Predict, Question};

impl Document {
    /// What gives the rows of the table that pass its filter.
    fn question_on_show(&self) -> Option<Question> {
        Some(Question { filter: self.filter.trim().into(), ..self.listed()?.question.clone() })
    }

    fn results_on_show(&self) -> Export {
        let on_show = self.question_on_show().zip(self.listed());
        let ranking =
            on_show.map(|(question, listing)| question.filtered(listing.ranking.clone(), self.study().network()));
        Export::Results(self.listed().map_or(self.study(), |listing| &listing.study).clone(), ranking)
    }

    fn named(&self, suffix: &str) -> String {
        format!("{} {suffix}", self.study().input.source.stem())
    }

    pub fn predictions_export(&self) -> Option<PendingExport> {
        self.listed()
            .map(|_| PendingExport::table("the predicted links", &self.named("predicted"), self.results_on_show()))
    }

    pub fn coordinates_export(&self) -> PendingExport {
        PendingExport::table("the coordinates", &self.named("coordinates"), Export::Results(self.study().clone(), None))
    }

    pub fn network_export(&self) -> PendingExport {
        PendingExport::new("the network with its map", &self.named("map"), &["graphml", "gexf"], self.results_on_show())
    }

    /// It holds the question that the user has asked, and never a stand-in for its answer.
    pub fn project_export(&self) -> Option<PendingExport> {
        let (study, choices) = (self.finished_study()?, &self.choices);
        let project =
            Export::Project(study.clone(), choices.method, choices.query(), choices.outlook(study.settings()));
        Some(PendingExport::new("the project", &self.named(""), &["hyperlens"], project))
    }

    pub fn command_line(&self) -> Option<CommandLine> {
        let (input, question) = (self.listed()?.study.input.clone(), self.question_on_show()?);
        Some(CommandLine::of(&Predict { input, question, ..Predict::default() }))
    }
}
