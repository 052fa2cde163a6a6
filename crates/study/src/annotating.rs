//! A study with its annotations.
//!
//! Marks, notes and names change no result. A test does: its pair becomes a link or is ruled out, and the study of that
//! network takes over from the last one whatever still holds, such as the map.

use std::collections::BTreeMap;
use std::path::Path;
use std::sync::Arc;

use hyperlens_engine::predict::{Ingredient, Method, Prediction, Reusable};
use hyperlens_graph::{Error, Link, Outcome, Part, Progress, Result, Silent, counted, flag_set, message, require};
use hyperlens_read::{InMemoryFiles, ReadOptions};

use crate::annotations::{Annotations, Record, RegionNames, Shortlist};
use crate::input::Input;
use crate::listener::Listener;
use crate::project::{Opened, open};
use crate::results::{ResultReader, spelled_changes};
use crate::study::Study;
use crate::write::Output;

/// A shortlist, and the same once its tests have their chances.
struct KeptChances([Shortlist; 2]);

impl Reusable for KeptChances {
    fn ingredients(&self) -> &'static [Ingredient] {
        Method::Blend.ingredients()
    }
}

impl Study {
    /// The study of `opened` after the tests of `annotations`, with an input that says so.
    pub(crate) fn tested_anew(
        &self,
        mut input: Input,
        opened: Arc<Opened>,
        annotations: Arc<Annotations>,
    ) -> Result<Self> {
        let saved = opened.saved.as_ref().map(|saved| saved.annotations.clone()).unwrap_or_default();
        input.source.results = spelled_changes(&opened.untested, &saved.shortlist, &annotations.shortlist);
        let opened = Arc::new(Arc::unwrap_or_clone(opened).with_tests_of(&annotations.shortlist));
        Ok(Self { annotations, ..Self::reusing(Some(self.whole()), input, opened)? })
    }

    /// Whether the network has taken in just the tests of `list`.
    pub fn has_tests_of(&self, list: &Shortlist) -> bool {
        list.outcomes(&self.opened.untested) == self.whole().network().tested.outcomes
    }

    /// This study with other annotations. That is quick, unless their tests differ.
    pub fn with_annotations(&self, annotations: Arc<Annotations>) -> Result<Self> {
        if self.has_tests_of(&annotations.shortlist) {
            return Ok(Self { annotations, ..self.clone() });
        }
        let whole = self.for_numbered_kind(None)?;
        whole.tested_anew(whole.input.clone(), whole.opened.clone(), annotations)?.for_numbered_kind(self.kind())
    }

    pub(crate) fn result_reader<'a>(&'a self, in_memory: &'a InMemoryFiles) -> ResultReader<'a> {
        let (kind, scale) = (self.network().asked_kind(), self.settings().scale);
        ResultReader { opened: &self.whole().opened, kind, scale, in_memory }
    }

    /// `list` with what the file of results at `path` says.
    pub fn with_results_in(
        &self,
        mut list: Shortlist,
        path: &Path,
        in_memory: &InMemoryFiles,
        listener: &dyn Listener,
    ) -> Result<Shortlist> {
        let warnings = self.result_reader(in_memory).add_file(&mut list, path, listener)?;
        warnings.into_iter().for_each(|warning| listener.warn(warning));
        Ok(list)
    }

    /// Scores `pairs` of `list`, in any order.
    pub(crate) fn scored(
        &self,
        method: Method,
        (list, pairs): (&Shortlist, Vec<Link>),
        progress: &dyn Progress,
    ) -> Result<Vec<Prediction>> {
        let (network, mut rows) = (self.whole().network(), Vec::new());
        let (of_new, of_studied): (Vec<_>, Vec<_>) =
            pairs.into_iter().partition(|&pair| list.takes_as_new(network, pair));
        let new = of_new.first().map(|&pair| list.new_nodes_for(network, pair)).unwrap_or_default();
        for (pairs, new) in [(of_studied, &[][..]), (of_new, new.nodes())].into_iter().filter(|part| !part.0.is_empty())
        {
            let predictor = self.analysis.predictor_for_new(method, new, progress)?;
            rows.extend(predictor.pairs(&pairs, &Part::new(progress, 1.0, 1.0))?);
        }
        Ok(rows)
    }

    /// `list`, in which each test that lacks a chance has the one that `blend` gives its pair here, if it is open.
    pub fn with_chances_for(&self, mut list: Shortlist, progress: &dyn Progress) -> Result<Shortlist> {
        let (network, mut by_kind) = (self.whole().network(), BTreeMap::<_, Vec<Link>>::new());
        let as_new = Vec::from_iter(list.pairs(network).filter(|&pair| list.takes_as_new(network, pair)));
        for pair in as_new.into_iter().filter(|&pair| self.has_listed_as_studied(pair)) {
            list.change(network, pair, |remark| remark.is_of_studied_nodes = true);
        }
        for (pair, remark) in list.remarks(network) {
            let lacking = remark.tests.iter().filter(|test| test.chance.is_none());
            lacking.for_each(|test| by_kind.entry(test.kind.clone()).or_default().push(pair));
        }
        for (kind, mut pairs) in by_kind {
            // The kind may be gone from this release.
            let Ok(study) = self.for_kind(kind.as_deref()) else { continue };
            let has_chances = study.settings().missing_ratio().is_some() || study.history().is_long_enough;
            pairs.retain(|&pair| has_chances && study.network().graph().is_open(pair));
            for row in study.scored(Method::Blend, (&list, pairs), progress)? {
                let is_of_new_node = list.takes_as_new(network, (row.source, row.target));
                list.change(network, (row.source, row.target), |remark| {
                    for test in remark.tests.iter_mut().filter(|test| test.kind == kind) {
                        test.chance = row.probability;
                        test.scale = if is_of_new_node { 1.0 } else { study.settings().scale };
                    }
                });
            }
        }
        Ok(list)
    }

    /// The shortlist with a chance for each new test, from the network as it was without those tests.
    pub fn shortlist(&self, progress: &dyn Progress) -> Result<Shortlist> {
        let (list, cache) = (&self.annotations.shortlist, &self.whole().analysis.cache);
        let lacks_one = |outcome: &Outcome| {
            let remark = list.get(&self.opened.untested, outcome.link);
            !self.opened.untested.has_link_of(outcome.kind, outcome.link)
                && remark.is_some_and(|remark| remark.tests.iter().any(|test| test.chance.is_none()))
        };
        if !self.whole().network().tested.outcomes.iter().any(lacks_one) {
            return Ok(list.clone());
        }
        if let Some((kept, _)) = cache.find(|kept: &KeptChances| kept.0[0] == *list) {
            return Ok(kept.0[1].clone());
        }
        let mut before = Annotations::clone(&self.annotations);
        before.shortlist.0.values_mut().for_each(|remark| remark.tests.retain(|test| test.chance.is_some()));
        let progress = Part::named(progress, "Finding the chances before the tests", 0.0, 1.0);
        let completed = self.with_annotations(before.into())?.with_chances_for(list.clone(), &progress)?;
        cache.keep(Arc::new(KeptChances([list.clone(), completed.clone()])), 0.0);
        Ok(completed)
    }

    /// How the tests on `list` that bear on this study's kind of link have come out.
    pub fn record(&self, list: &Shortlist) -> Option<Record> {
        Record::of(list, self.network().asked_kind())
    }

    /// Says how the tests have come out, and offers to scale the chances by that.
    pub(crate) fn tell_record(&self, list: &Shortlist, listener: &dyn Listener) {
        let Some(record) = self.record(list) else { return };
        listener.note(record.sentence());
        if let Some(scale) = record.better_scale(self.settings().scale) {
            listener.note(message![
                "To scale the chances by this record, as far as its size allows, pass ",
                flag_set("scale", scale.to_string()),
                "."
            ]);
        }
    }

    /// This study with the marks of `annotations`, and an input that gives its regions their names, so that its command
    /// does too. It must have its map, and takes in no new test.
    pub fn marked(&self, annotations: &Annotations) -> Result<Self> {
        let (network, found) = (self.network(), self.found_regions(&Silent)?);
        let saved = self.opened.annotations.region_names.applied_to(found.clone(), network);
        let wanted = annotations.region_names.applied_to(found, network);
        let changed = saved.list.iter().zip(&wanted.list).filter(|(old, new)| old.name != new.name);
        let region_names = changed.map(|(old, new)| format!("{}={}", old.name, new.name)).collect();
        let annotations =
            Annotations { shortlist: annotations.shortlist.clone(), ..Annotations::clone(&self.opened.annotations) };
        Ok(Self {
            input: Input { region_names, ..self.input.clone() },
            annotations: annotations.into(),
            ..self.clone()
        })
    }

    /// The regions' names among the annotations, and those that the input gives.
    pub(crate) fn region_names(&self, progress: &dyn Progress) -> Result<RegionNames> {
        let (given, network) = (&self.annotations.region_names, self.network());
        let mut all = given.clone();
        for text in &self.input.region_names {
            let regions = given.applied_to(self.found_regions(progress)?, network);
            let (number, name) = self.find_renamed_region(&regions, text)?;
            all.set(network, &regions, number, name);
        }
        Ok(all)
    }

    /// The annotations as a project keeps them.
    pub(crate) fn completed_annotations(&self, progress: &dyn Progress) -> Result<Arc<Annotations>> {
        Ok(Arc::new(Annotations { shortlist: self.shortlist(progress)?, region_names: self.region_names(progress)? }))
    }

    /// This study with the marks of any project that writing to `output` would replace. Fails if that has results of
    /// tests which would be lost.
    pub(crate) fn keeping_marks_in(&self, output: &Output, listener: &dyn Listener) -> Result<Self> {
        let Some(path) = output.existing_project().filter(|path| *path != self.input.source.path) else {
            return Ok(self.clone());
        };
        let replaced = match open(path, &ReadOptions::default(), listener) {
            Ok(opened) => opened.annotations.carried_over(&opened.untested, self.network()),
            Err(Error::Cancelled) => return Err(Error::Cancelled),
            // A file that cannot be read has no marks to lose.
            Err(_) => return Ok(self.clone()),
        };
        let Annotations { mut shortlist, mut region_names } = Annotations::clone(&self.annotations);
        let (results, path) = (shortlist.lacks_tests_of(&replaced.shortlist, self.network()), path.display());
        require(results == 0, || {
            message!["{path} holds the results of ", counted(results, "test"), ", which would be lost";
                "choose another name, or take them in with ", flag_set("tested", path.to_string())]
        })?;
        region_names.merge(&replaced.region_names);
        let [kept, lost] = shortlist.merge(&replaced.shortlist, self.network());
        if kept > 0 {
            let pairs = counted(kept, "pair");
            listener.note(format!("Kept {pairs} from the shortlist of the project that is replaced."));
        }
        if lost > 0 {
            let pairs = counted(lost, "pair");
            listener
                .warn(format!("The project that is replaced had {pairs} of other nodes on its shortlist, now gone."));
        }
        Ok(Self { annotations: Arc::new(Annotations { shortlist, region_names }), ..self.clone() })
    }
}
