//! Keeps the study in step with the results of tests, which the user gives on a pair's card or in a file.
//!
//! The results are among the document's annotations, so they are undone like any mark. Whenever they differ from those
//! that the study has taken in, a job makes the study that has them.

use std::path::PathBuf;
use std::sync::{Arc, Mutex};

use hyperlens_graph::{Outcome, locked};
use hyperlens_study::{Annotations, Shortlist, Study};

use crate::app::follower::Follower;
use crate::app::opening::Loaded;
use crate::app::services::Services;
use crate::app::task::Task;
use crate::app::wording::OnWarning;

/// A shortlist before and after some work on another thread.
pub(super) type Change = [Shortlist; 2];

#[derive(Default)]
pub(super) struct Testing {
    /// The study with some results, and the chances that their pairs had.
    study: Follower<Vec<Outcome>, (Loaded, Change)>,
    /// What a file adds, and what to say of it.
    file: Task<(Change, String)>,
}

impl Testing {
    /// Drops the work for a study that is no longer shown.
    pub fn forget_study(&mut self) {
        self.study = Follower::default();
    }

    pub fn read(&mut self, services: &mut Services, study: Arc<Study>, before: Shortlist, path: PathBuf) {
        self.file.start(services, move |reporter| {
            let warnings = Mutex::new(Vec::new());
            let listener = OnWarning(reporter, &|warning| locked(&warnings).push(format!(" {warning}.")));
            let after = study.with_results_in(before.clone(), &path, &Vec::new(), &listener)?;
            let record = study.record(&after).map(|record| record.sentence()).unwrap_or_default();
            let note = record + &locked(&warnings).concat();
            Ok(([before, after], note))
        });
    }

    pub fn poll_file(&mut self, services: &mut Services) -> Option<Change> {
        let (change, note) = self.file.poll(services).pop()?;
        services.note = note;
        Some(change)
    }

    /// The study with the tests of `annotations`, once it is ready, unless `study` has them. New tests get their chances
    /// from `shown`, whose list the user has been looking at.
    pub fn follow(
        &mut self,
        services: &mut Services,
        [study, shown]: [&Arc<Study>; 2],
        annotations: &Arc<Annotations>,
    ) -> Option<(Loaded, Change)> {
        let wanted = annotations.shortlist.outcomes(&study.opened.untested);
        if wanted == study.network().tested.outcomes {
            self.forget_study();
            return None;
        }
        let (study, shown, annotations) = (study.clone(), shown.clone(), annotations.clone());
        self.study.follow(services, wanted.clone(), move |_, reporter| {
            let before = annotations.shortlist.clone();
            let after = shown.with_chances_for(before.clone(), reporter)?;
            let annotations = Annotations { shortlist: after.clone(), ..Annotations::clone(&annotations) };
            Ok((Loaded::new(study.with_annotations(annotations.into())?, reporter)?, [before, after]))
        });
        // An answer may come just after the user has given another result.
        self.study.answer.take().filter(|(loaded, _)| loaded.study.network().tested.outcomes == wanted)
    }
}
