//! Which network to open, how to read it, and under which settings.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use hyperlens_engine::embed::Imported;
use hyperlens_engine::model::{GivenSettings, Settings};
use hyperlens_graph::Result;
use hyperlens_graph::flag::{Flag, Placing};
use hyperlens_read::{Format, ReadOptions, SAMPLES, Sample};

use crate::listener::Listener;
use crate::project::{Opened, open};
use crate::write::is_named_as_project;

/// A file or a sample, and how to read it.
#[derive(Debug, Clone, PartialEq, Default)]
pub struct Source {
    pub path: PathBuf,
    pub options: ReadOptions,
}

impl Source {
    pub fn new(path: impl Into<PathBuf>) -> Self {
        Self { path: path.into(), options: ReadOptions::default() }
    }

    pub fn flags(&mut self) -> Vec<Flag<'_>> {
        let help = "A network, a .hyperlens project, - for standard input, or sample:us-flights, \
                    sample:us-flights-withheld or sample:bird-strikes";
        let mut flags = vec![Flag::new("file", "FILE", &mut self.path, help).placed(Placing::Bare)];
        flags.extend(self.options.flags());
        flags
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
        self.files().split_off((is_project && output.is_some_and(is_named_as_project)).into())
    }

    /// Every file that is read, the network's first.
    pub fn files(&self) -> Vec<PathBuf> {
        std::iter::once(&self.path).chain(self.options.companions()).cloned().collect()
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
        given.growth.take_if(|_| !opened.network.graph().is_dated());
        Self { settings: given, ..self.clone() }
    }

    /// This input without imported coordinates and without a project's results.
    pub fn afresh(&self, opened: &Opened) -> Self {
        let mut input = Self { fresh: opened.saved.is_some(), ..self.clone() };
        (input.source.options.coordinates, input.source.options.relax) = (None, false);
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
        let opened = open(&self.source.path, &self.source.options, listener)?;
        listener.note(opened.report.summary());
        opened.report.notes().iter().for_each(|note| listener.note(note));
        opened.report.cautions().for_each(|caution| listener.warn(caution));
        Ok(Arc::new(opened))
    }

    /// The given settings. Any that is not given comes from the project, or else is the default.
    pub fn settings_for(&self, opened: &Opened) -> Result<Settings> {
        self.settings.over(opened.saved.as_ref().map(|saved| saved.settings).unwrap_or_default())
    }

    pub fn imports_map(&self) -> bool {
        self.source.options.coordinates.is_some()
    }

    pub fn imported(&self, opened: &Opened) -> Option<Imported> {
        let points = opened.points.clone().filter(|_| self.imports_map())?;
        Some(Imported { points, relaxes: self.source.options.relax })
    }
}
