//! `update`: carries a project over to a new release of its network.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use hyperlens_engine::model::GivenSettings;
use hyperlens_engine::predict::{Method, Query, Ranking};
use hyperlens_graph::flag::{Flag, Placing};
use hyperlens_graph::{Error, Part, Progress, Result, message, require};

use super::destination::Outputs;
use super::{Question, Request};
use crate::export::Export;
use crate::input::{Input, Source};
use crate::listener::Listener;
use crate::study::Study;
use crate::write::Output;

#[derive(Debug, Clone, PartialEq, Default)]
pub struct Update {
    project: PathBuf,
    pub release: Source,
    settings: GivenSettings,
    output: PathBuf,
}

impl Request for Update {
    const NAME: &str = "update";

    fn flags(&mut self) -> Vec<Flag<'_>> {
        let Self { project, release, settings, output } = self;
        let project = Flag::new("project", "PROJECT", project, "The .hyperlens project to carry over");
        let mut release = release.flags();
        release[0].help = "The new release of its network, which is read as the old one was unless flags say otherwise";
        let output = Flag::output(output, "Where the new .hyperlens project goes").placed(Placing::Required);
        [vec![project.placed(Placing::Bare)], release, settings.flags(), vec![output]].into_iter().flatten().collect()
    }
}

impl Update {
    /// Returns the sentences on what has changed.
    pub fn carry_out(&self, listener: &dyn Listener) -> Result<Vec<String>> {
        let output = Outputs::sparing(self.release.files()).take(Some(&self.output), &["hyperlens"])?;
        require(!output.is_standard_output(), || "a project cannot go to standard output; name a .hyperlens file")?;
        let input = Input { source: Source::new(&self.project), ..Input::default() };
        let opened = Arc::new(input.source.open(None, listener)?);
        let Some(saved) = &opened.saved else {
            let cause = message!["this is no project"; "give the project first, and then the new release"];
            return Err(Error::input(self.project.display().to_string(), None, cause, false));
        };
        let old = Study::new(input, opened.clone())?.for_numbered_kind(saved.kind)?;
        let (study, changes) = self.answer(&old, listener)?;
        let is_in_place = self.output.canonicalize().is_ok_and(|path| self.project.canonicalize().ok() == Some(path));
        let study = if is_in_place { study } else { study.keeping_marks_in(&output, listener)? };
        let (method, query) = question_of(&old);
        // The project opens on this list, so it is made now.
        study.ranking(method, query, &Part::new(listener, 0.5, 1.0))?;
        study.tell_record(&study.annotations.shortlist, listener);
        if is_in_place {
            listener.note(format!("The old project is kept as {}.", keep_a_copy(&self.project)?.display()));
        }
        Export::Project {
            kind: study.network().asked_kind().map(String::from),
            asked: Some((method, query)),
            settings: *study.settings(),
            annotations: study.annotations.clone(),
            study: study.into(),
        }
        .write(&output, listener)?;
        Ok(changes)
    }

    /// The study of the new release, and the sentences on what has changed since `old`.
    pub fn answer(&self, old: &Study, listener: &dyn Listener) -> Result<(Study, Vec<String>)> {
        let study = old.updated(&self.release, &self.settings, listener)?;
        let predictions = last_predictions(old, &Part::new(listener, 0.0, 0.5))?;
        let changes = study.changes_since(old, Some(&predictions));
        Ok((study, changes))
    }
}

/// The question of the project for the whole network, or else the usual one.
fn question_of(study: &Study) -> (Method, Query) {
    let asked = study.opened.saved.as_ref().and_then(|saved| saved.asked);
    let usual = (Method::default(), Query::top(Question::default().top));
    asked.map_or(usual, |(method, query)| (method, Query::new(query.top, None, query.nonlocal)))
}

fn last_predictions(study: &Study, progress: &dyn Progress) -> Result<Ranking> {
    let (method, query) = question_of(study);
    study.project_ranking().map_or_else(|| study.ranking(method, query, progress), Ok)
}

/// Copies a project that is about to be replaced, so that the update can be undone. Returns where the copy is.
fn keep_a_copy(project: &Path) -> Result<PathBuf> {
    let mut names = (1..).map(|number| project.with_extension(format!("before-update-{number}.hyperlens")));
    let copy = names.find(|path| !path.exists()).unwrap_or_default();
    Output::new(Some(&copy), &[]).write(|out| std::io::copy(&mut std::fs::File::open(project)?, out).map(drop))?;
    Ok(copy)
}
