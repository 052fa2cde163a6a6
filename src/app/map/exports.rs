//! What the Map workspace can write, and the command that would write the same.

use hyperlens_study::{CommandLine, Doubts, Export, Marking, Predict, Question};

use super::{Document, Tab};
use crate::app::export::PendingExport;

impl Document {
    /// What gives the predictions that pass the filter.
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
        Doubts {
            input: self.study().input.clone(),
            top: self.choices.top,
            filter: self.filter.trim().into(),
            ..Doubts::default()
        }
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
                let export = self.doubts_on_show().export(self.study(), &self.inquiries.doubts.answer.as_ref()?.0);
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

    /// It holds the question that the user has asked, and never a stand-in for its answer.
    pub fn project_export(&self) -> Option<PendingExport> {
        let (study, choices) = (self.finished_study()?.clone(), &self.choices);
        let (asked, outlook) = (Some((choices.method, choices.query())), choices.outlook(study.settings()));
        let project = Export::Project { study, asked, outlook, shortlist: self.shortlist.clone() };
        Some(PendingExport::new("the project", &self.named(""), &["hyperlens"], project))
    }

    /// For the shortlist there is one only while it is that of the open project.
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
