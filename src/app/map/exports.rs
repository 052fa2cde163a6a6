//! What the Map workspace can write, and the command that would write the same.

use std::sync::Arc;

use hyperlens_engine::predict::Ranking;
use hyperlens_graph::{Link, with};
use hyperlens_study::{
    CommandLine, Doubts, Embed, Export, Marking, Predict, Question, REPORT_EXTENSIONS, Report, Study,
};

use super::details::NodeRows;
use super::{Document, Tab};
use crate::app::export::PendingExport;

impl Document {
    /// The question whose answer is the predictions that pass the filter.
    fn question_on_show(&self) -> Option<Question> {
        Some(Question { filter: self.filter.trim().into(), ..self.predicted()?.question.clone() })
    }

    /// `study`, with the user's marks and names.
    fn marked(&self, study: &Arc<Study>) -> Arc<Study> {
        study.marked(&self.annotations).map_or_else(|_| study.clone(), Arc::new)
    }

    fn results_on_show(&self) -> Export {
        let on_show = self.question_on_show().zip(self.predicted());
        let mut ranking =
            on_show.map(|(question, listing)| question.filtered(listing.ranking.clone(), self.study().network()));
        if let Some(Ranking { predictions, .. }) = &mut ranking {
            let is_tested = self.tested_pairs();
            Arc::make_mut(predictions).retain(|row| !is_tested((row.source, row.target)));
        }
        Export::Results(self.marked(self.predicted().map_or(self.study(), |listing| &listing.study)), ranking)
    }

    /// A test for the pairs that have a result. A list may still hold them, until its successor is ready.
    pub(super) fn tested_pairs(&self) -> impl Fn(Link) -> bool {
        let network = self.asked_study().network();
        let remark_of = self.annotations.shortlist.finder(network);
        move |pair| remark_of(pair).is_some_and(|remark| remark.test_of(network.asked_kind()).is_some())
    }

    fn doubts_on_show(&self) -> Doubts {
        let (input, filter) = (self.asked_study().input.clone(), self.filter.trim().into());
        Doubts { input, top: self.choices.top, filter, ..Doubts::default() }
    }

    fn named(&self, suffix: &str) -> String {
        format!("{} {suffix}", self.study().input.source.stem())
    }

    /// The rows of the table. The shortlist is always written whole.
    pub fn table_export(&self) -> Option<PendingExport> {
        Some(match self.tab {
            Tab::Nodes => {
                let NodeRows { study, rows, .. } = self.details.nodes.answer.as_ref()?;
                let export = Export::Nodes { study: study.clone(), rows: rows.clone(), with_attributes: true };
                PendingExport::sheet("the nodes", &self.named("nodes"), export)
            }
            Tab::Predicted => {
                self.predicted()?;
                PendingExport::sheet("the predicted links", &self.named("predicted"), self.results_on_show())
            }
            Tab::Doubted => {
                let export = self.doubts_on_show().export(self.asked_study(), &self.details.doubts.answer.as_ref()?.0);
                PendingExport::sheet("the doubted links", &self.named("doubted"), export)
            }
            Tab::Shortlist => {
                let listing = self.listed()?;
                let export = Export::Shortlist(self.marked(&listing.study), listing.question.method);
                PendingExport::new("the shortlist", &self.named("shortlist"), &["xlsx", "csv", "tsv", "json"], export)
            }
        })
    }

    pub fn coordinates_export(&self) -> PendingExport {
        PendingExport::sheet(
            "the coordinates",
            &self.named("coordinates"),
            Export::Results(self.marked(self.study()), None),
        )
    }

    pub fn report_export(&self) -> PendingExport {
        let (study, choices) = (self.asked_study(), &self.choices);
        let study =
            study.with_chance_settings_of(&choices.chance_settings(study.settings())).unwrap_or(Study::clone(study));
        let query = with!(choices.query(), top = choices.top.min(Report::default().top));
        let export = Export::Report {
            study: study.into(),
            annotations: self.annotations.clone(),
            method: choices.method,
            query,
        };
        PendingExport::new("the report", &self.named("report"), REPORT_EXTENSIONS, export)
    }

    pub fn network_export(&self, extensions: &'static [&'static str]) -> PendingExport {
        PendingExport::new("the network with its map", &self.named("map"), extensions, self.results_on_show())
    }

    /// The project opens on the user's question, even while a stand-in answers it.
    ///
    /// A project holds only one list. One that the window does not make again on opening, such as a list for a group
    /// or for one node, is kept in place of that question.
    pub fn project_export(&self) -> Option<PendingExport> {
        let (study, choices) = (self.finished_study()?.clone(), &self.choices);
        let kind = self.asked_study().network().asked_kind().map(String::from);
        let saved_list = study.for_kind(kind.as_deref()).ok()?.project_ranking();
        let keeps_list = saved_list.is_some_and(|list| list.query.is_none_or(|query| query.node.is_some()));
        let asked = (!keeps_list).then(|| (choices.method, choices.query()));
        let settings = choices.chance_settings(study.settings());
        let project = Export::Project { study, kind, asked, settings, annotations: self.annotations.clone() };
        Some(PendingExport::new("the project", &self.named(""), &["hyperlens"], project))
    }

    /// The command that writes the table. A shortlist has one only while it is the same as in the open project.
    pub fn command_line(&self) -> Option<CommandLine> {
        let input = || Some(self.listed()?.study.input.clone());
        Some(match self.tab {
            Tab::Predicted => {
                CommandLine::of(&Predict { input: input()?, question: self.question_on_show()?, ..Predict::default() })
            }
            Tab::Doubted => CommandLine::of(&self.listed().map(|_| self.doubts_on_show())?),
            Tab::Shortlist if self.annotations.shortlist != self.study().opened.annotations.shortlist => return None,
            Tab::Shortlist => CommandLine::of(&Marking {
                input: input()?,
                method: self.listed()?.question.method,
                ..Marking::default()
            }),
            Tab::Nodes => {
                let NodeRows { study, query, .. } = self.details.nodes.answer.as_ref()?;
                CommandLine::of(&Embed { input: study.input.clone(), nodes: query.clone(), ..Embed::default() })
            }
        })
    }
}
