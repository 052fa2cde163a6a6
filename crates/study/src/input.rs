//! Which network to open, how to read it, and under which settings.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use hyperlens_engine::embed::Imported;
use hyperlens_engine::model::{GivenSettings, Settings};
use hyperlens_graph::flag::{Flag, Placing};
use hyperlens_graph::{Progress, Result, proceed};
use hyperlens_read::{Format, ReadOptions, SAMPLES, Sample};

use crate::listener::Listener;
use crate::project::{Opened, open};
use crate::results::{ResultReader, effect_of_tests};
use crate::write::is_named_as_project;

/// A file or a sample, and how to read it.
#[derive(Debug, Clone, PartialEq, Default)]
pub struct Source {
    pub path: PathBuf,
    pub options: ReadOptions,
    /// Files with the results of tests.
    pub tested: Vec<PathBuf>,
    /// More results, each as `A,B=found`.
    pub results: Vec<String>,
}

impl Source {
    pub fn new(path: impl Into<PathBuf>) -> Self {
        Self { path: path.into(), ..Self::default() }
    }

    pub fn flags(&mut self) -> Vec<Flag<'_>> {
        let help = "A network, a .hyperlens project, - for standard input, or sample:us-flights, \
                    sample:us-flights-withheld or sample:bird-strikes";
        let mut flags = vec![Flag::new("file", "FILE", &mut self.path, help).placed(Placing::Bare)];
        flags.extend(self.options.flags());
        let help = "Pairs that were tested, with a result column that says found or not found, and any date and note. \
                    An exported shortlist or a project will do. May be repeated";
        let tested = Flag::new("tested", "FILE", &mut self.tested, help);
        let help = "One result: A,B=found, A,B=not-found or A,B=untested, with :KIND after it for one kind of link. \
                    May be repeated";
        let results = Flag::new("result", "A,B=RESULT", &mut self.results, help);
        flags.extend([tested, results].map(|flag| flag.placed(Placing::Repeated).under("Results of tests")));
        flags
    }

    /// Reads the network, and lets it take in the results of tests. Those without a kind are about `kind`.
    pub fn open(&self, kind: Option<&str>, progress: &dyn Progress) -> Result<Opened> {
        let mut opened = open(&self.path, &self.options, progress)?;
        proceed(progress)?;
        let (mut annotations, mut warnings) = (opened.annotations.clone(), Vec::new());
        let kind = kind.map(|name| opened.network.find_kind(name)).transpose()?;
        let kind = kind.map(|(kind, kinds)| kinds.name(kind));
        let scale = opened.saved.as_ref().map_or(1.0, |saved| saved.settings.scale);
        let reader = ResultReader { opened: &opened, kind, scale, in_memory: &self.options.in_memory };
        for path in &self.tested {
            warnings.extend(reader.add_file(&mut Arc::make_mut(&mut annotations).shortlist, path, progress)?);
        }
        for text in &self.results {
            reader.add_spelled(&mut Arc::make_mut(&mut annotations).shortlist, text)?;
        }
        opened.report.warnings.extend(warnings);
        Ok(Opened { annotations: annotations.clone(), ..opened }.with_tests_of(&annotations.shortlist))
    }

    pub fn sample(&self) -> Option<&'static Sample> {
        SAMPLES.iter().find(|sample| self.path == Path::new(sample.path))
    }

    /// False for standard input or a pipe, which can be read only once.
    pub fn can_be_read_again(&self) -> bool {
        self.sample().is_some() || self.path.is_file()
    }

    /// The path, with "network" standing for standard input, which has no name.
    fn named_path(&self) -> &Path {
        if self.path == Path::new("-") { Path::new("network") } else { &self.path }
    }

    /// The name to show: the file's, or the sample's title.
    pub fn name(&self) -> String {
        let file_name = || self.named_path().file_name().unwrap_or_default().to_string_lossy().into();
        self.sample().map_or_else(file_name, |sample| sample.title.into())
    }

    /// The file name without extensions, from which names for results are suggested.
    pub fn stem(&self) -> String {
        self.named_path().file_prefix().unwrap_or_default().to_string_lossy().trim_start_matches("sample:").into()
    }

    /// The files that writing to `output` must not replace: all that are read, unless a project is saved over itself.
    pub fn files_to_spare(&self, output: Option<&Path>) -> Vec<PathBuf> {
        let is_project =
            self.options.format.map_or(is_named_as_project(&self.path), |format| format == Format::Project);
        let saves_project = output.is_some_and(is_named_as_project);
        let mut files = self.files().split_off((is_project && saves_project).into());
        // A project whose results are taken in loses none of them by being replaced.
        files.retain(|file| !(saves_project && self.tested.contains(file) && is_named_as_project(file)));
        files
    }

    /// Every file that is read, the network's first.
    pub fn files(&self) -> Vec<PathBuf> {
        std::iter::once(&self.path).chain(self.options.companions()).chain(&self.tested).cloned().collect()
    }
}

impl Opened {
    /// Says what was read, merged and dropped, and what any tests have changed.
    pub(crate) fn tell(&self, listener: &dyn Listener) {
        listener.note(self.report.summary());
        self.report.notes().iter().for_each(|note| listener.note(note));
        self.report.cautions().for_each(|caution| listener.warn(caution));
        if let Some((effect, warning)) = effect_of_tests(self) {
            listener.note(effect);
            warning.into_iter().for_each(|warning| listener.warn(warning));
        }
    }
}

/// A network to open, and the settings to study it under.
#[derive(Debug, Clone, PartialEq, Default)]
pub struct Input {
    pub source: Source,
    pub settings: GivenSettings,
    /// Whether to ignore the results that a project holds.
    pub fresh: bool,
    /// New names for regions of the map, each as `OLD=NEW`.
    pub region_names: Vec<String>,
    /// The one kind of link that is asked about.
    pub kind: Option<String>,
}

impl Input {
    /// This input with every setting given, so that it means the same if its project is saved with other settings.
    pub fn with_settings(&self, settings: Settings, opened: &Opened) -> Self {
        let mut given = GivenSettings::all_of(settings);
        if opened.saved.is_none() {
            // "auto" needs to be given only to override a project's T, gamma or assumed q.
            [given.temperature, given.gamma, given.assume] =
                [settings.temperature, settings.gamma, settings.assume].map(|number| number.map(Some));
        }
        let saved_scale = opened.saved.as_ref().map_or(1.0, |saved| saved.settings.scale);
        given.scale.take_if(|_| settings.scale == 1.0 && saved_scale == 1.0);
        given.growth.take_if(|_| !opened.network.graph().is_dated());
        Self { settings: given, ..self.clone() }
    }

    /// This input without imported coordinates and without a project's results.
    pub fn afresh(&self, opened: &Opened) -> Self {
        let mut input = Self { fresh: opened.saved.is_some(), ..self.clone() };
        (input.source.options.coordinates, input.source.options.relax) = (None, false);
        input.source.options.previous.iter_mut().for_each(|previous| previous.points = None);
        input
    }

    /// The flags of a request that is about the map, which all kinds of link share.
    pub fn flags_without_kind(&mut self) -> Vec<Flag<'_>> {
        self.flags().into_iter().filter(|flag| flag.name != "type").collect()
    }

    pub fn flags(&mut self) -> Vec<Flag<'_>> {
        let Self { source, settings, fresh, region_names, kind } = self;
        let mut flags = source.flags();
        let help = "Ask about links of this kind, with all kinds as evidence. It needs --types";
        flags.push(Flag::new("type", "NAME", kind, help).placed(Placing::AnyText));
        flags.extend(settings.flags());
        flags.push(Flag::switch("fresh", fresh, "Use none of the results that a project holds").under("Model"));
        let help = "Rename a region, given by its name or one of its nodes. A project keeps the name. May be repeated";
        flags.push(Flag::new("name-region", "OLD=NEW", region_names, help).placed(Placing::Repeated).under("Model"));
        flags
    }

    /// Checks the settings, reads the network, and tells `listener` what was read, merged and dropped.
    pub fn read(&self, listener: &dyn Listener) -> Result<Arc<Opened>> {
        self.settings.over(Settings::default())?;
        let opened = self.source.open(self.kind.as_deref(), listener)?;
        opened.tell(listener);
        Ok(Arc::new(opened))
    }

    /// The given settings. Any that is not given comes from the project, or else is the default.
    pub fn settings_for(&self, opened: &Opened) -> Result<Settings> {
        self.settings.over(opened.saved.as_ref().map_or_else(Settings::unchosen, |saved| saved.settings))
    }

    pub fn imports_map(&self) -> bool {
        let ReadOptions { coordinates, previous, .. } = &self.source.options;
        coordinates.is_some() || previous.as_ref().is_some_and(|previous| previous.points.is_some())
    }

    pub fn imported(&self, opened: &Opened) -> Option<Imported> {
        let points = opened.points.clone().filter(|_| self.imports_map())?;
        // The map of an earlier release is only a start.
        Some(Imported { points, relaxes: self.source.options.relax || self.source.options.coordinates.is_none() })
    }
}
