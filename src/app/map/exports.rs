//! What the Map workspace can write, and the command that would write the same.

use hyperlens_study::{CommandLine, Doubts, Export, Marking, Predict, Question};

use super::{Document, Tab};
use crate::app::export::PendingExport;

impl Document {
    /// The question whose answer is the predictions that pass the filter.
    fn question_on_show(&self) -> Option<Question> {
        Some(Question { filter: self.filter.trim().into(), ..self.predicted()?.question.clone() })
    }

    fn results_on_show(&self) -> Export {
        let on_show = self.question_on_show().zip(self.predicted());
        let ranking =
            on_show.map(|(question, listing)| question.filtered(listing.ranking.clone(), self.study().network()));
        Export::Results(self.predicted().map_or(self.study(), |listing| &listing.study).clone(), ranking)
    }

    fn doubts_on_show(&self) -> Doubts {
        let (input, filter) = (self.study().input.clone(), self.filter.trim().into());
        Doubts { input, top: self.choices.top, filter, ..Doubts::default() }
    }

    fn named(&self, suffix: &str) -> String {
        format!("{} {suffix}", self.study().input.source.stem())
    }

    /// The rows of the table. The shortlist is always written whole.
    pub fn table_export(&self) -> Option<PendingExport> {
        let listing = self.listed()?;
        Some(match self.tab {
            Tab::Predicted => {
                PendingExport::sheet("the predicted links", &self.named("predicted"), self.results_on_show())
            }
            Tab::Doubted => {
                let export = self.doubts_on_show().export(self.study(), &self.details.doubts.answer.as_ref()?.0);
                PendingExport::sheet("the doubted links", &self.named("doubted"), export)
            }
            Tab::Shortlist => {
                let export = Export::Shortlist(listing.study.clone(), listing.question.method, self.shortlist.clone());
                PendingExport::new("the shortlist", &self.named("shortlist"), &["xlsx", "csv", "tsv", "json"], export)
            }
        })
    }

    pub fn coordinates_export(&self) -> PendingExport {
        PendingExport::sheet("the coordinates", &self.named("coordinates"), Export::Results(self.study().clone(), None))
    }

    pub fn network_export(&self, extensions: &'static [&'static str]) -> PendingExport {
        PendingExport::new("the network with its map", &self.named("map"), extensions, self.results_on_show())
    }

    /// The project opens on the user's question, even while a stand-in answers it.
    ///
    /// A project holds only one list. One that the window does not make again on opening, such as a list between two
    /// groups or for one node, is kept in place of that question.
    pub fn project_export(&self) -> Option<PendingExport> {
        let (study, choices) = (self.finished_study()?.clone(), &self.choices);
        let keeps_list =
            study.project_ranking().is_some_and(|list| list.query.is_none_or(|query| query.node.is_some()));
        let asked = (!keeps_list).then(|| (choices.method, choices.query()));
        let settings = choices.chance_settings(study.settings());
        let project = Export::Project { study, asked, settings, shortlist: self.shortlist.clone() };
        Some(PendingExport::new("the project", &self.named(""), &["hyperlens"], project))
    }

    /// The command that writes the table. A shortlist has one only while it is the same as in the open project.
    pub fn command_line(&self) -> Option<CommandLine> {
        let listing = self.listed()?;
        let input = listing.study.input.clone();
        match self.tab {
            Tab::Predicted => {
                Some(CommandLine::of(&Predict { input, question: self.question_on_show()?, ..Predict::default() }))
            }
            Tab::Doubted => Some(CommandLine::of(&self.doubts_on_show())),
            Tab::Shortlist => (self.shortlist == self.study().saved_shortlist())
                .then(|| CommandLine::of(&Marking { input, method: listing.question.method, ..Marking::default() })),
        }
    }
}
