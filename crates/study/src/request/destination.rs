//! Where a command's results go. Each place is checked before any work is done.

use std::path::{Path, PathBuf};

use hyperlens_graph::flag::{Flag, Placing};
use hyperlens_graph::{Result, counted, flag_named, message, require};
use hyperlens_scene::chart::Chart;
use hyperlens_scene::colour::Theme;
use hyperlens_scene::figure::IMAGE_EXTENSIONS;
use hyperlens_scene::result_charts::Explained;
use hyperlens_scene::text::hyphenated;

use crate::export::Export;
use crate::listener::Listener;
use crate::write::{Output, folder_of};

/// Hands out the outputs of one command, none of which may replace an input or another.
pub struct Outputs {
    inputs: Vec<PathBuf>,
    taken: Vec<PathBuf>,
}

impl Outputs {
    pub fn sparing(inputs: impl IntoIterator<Item = PathBuf>) -> Self {
        Self { inputs: inputs.into_iter().collect(), taken: Vec::new() }
    }

    /// The output for `path`, or standard output for `None`. Fails if it cannot be written with one of `extensions`.
    pub fn take(&mut self, path: Option<&Path>, extensions: &[&'static str]) -> Result<Output<'static>> {
        let named = path.unwrap_or("-".as_ref());
        let unwritten =
            || folder_of(named).canonicalize().map(|folder| folder.join(named.file_name().unwrap_or_default()));
        let place = named.canonicalize().or_else(|_| unwritten()).unwrap_or_else(|_| named.into());
        let is_free = !self.taken.contains(&place);
        require(is_free, || format!("{} is named twice; give each its own file", named.display()))?;
        self.taken.push(place);
        let output = Output::new(path, &self.inputs);
        output.check(extensions).map(|()| output)
    }

    pub fn take_if_named(
        &mut self,
        path: Option<&Path>,
        extensions: &[&'static str],
    ) -> Result<Option<Output<'static>>> {
        path.map(|path| self.take(Some(path), extensions)).transpose()
    }
}

/// Where a map or predictions go.
#[derive(Debug, Clone, PartialEq, Default)]
pub struct Destination {
    pub path: Option<PathBuf>,
    pub raw_names: bool,
}

impl Destination {
    pub fn flags(&mut self) -> Vec<Flag<'_>> {
        let help = "A .tsv, .csv, .json, .xlsx, .graphml, .gexf or .cyjs file, or a .hyperlens project \
                    [default: TSV on standard output]";
        self.flags_with(help)
    }

    /// The flags for a result that is only a table.
    pub fn sheet_flags(&mut self) -> Vec<Flag<'_>> {
        self.flags_with("A .tsv, .csv, .json or .xlsx file [default: TSV on standard output]")
    }

    pub fn flags_with(&mut self, help: &'static str) -> Vec<Flag<'_>> {
        let Self { path, raw_names } = self;
        let raw = Flag::switch("raw-names", raw_names, "Do not guard names that a spreadsheet would run as formulas");
        vec![Flag::output(path, help), raw]
    }

    pub fn checked(
        &self,
        inputs: impl IntoIterator<Item = PathBuf>,
        extensions: &[&'static str],
    ) -> Result<Output<'static>> {
        Ok(Outputs::sparing(inputs).take(self.path.as_deref(), extensions)?.raw_names(self.raw_names))
    }
}

/// Where a result's charts go as pictures, if anywhere.
#[derive(Debug, Clone, PartialEq, Default)]
pub struct Plots {
    pub path: Option<PathBuf>,
    pub theme: Theme,
}

impl Plots {
    pub fn flags(&mut self) -> Vec<Flag<'_>> {
        let Self { path, theme } = self;
        let help = "Draw the plots. fig.svg gives fig-roc-curve.svg and so on; .png works too";
        let theme = Flag::new("theme", "THEME", theme, "The colour of the plots' page");
        [Flag::new("plots", "OUT", path, help), theme].map(|flag| flag.placed(Placing::Shared)).into()
    }

    pub fn check(&self) -> Result<()> {
        let Some(path) = &self.path else { return Ok(()) };
        require(path.extension().is_some(), || {
            let path = path.display();
            message![flag_named("plots"), " is {path}, but must be a file name that ends in .svg or .png"]
        })?;
        Output::new(Some(path), &[]).check(IMAGE_EXTENSIONS)
    }

    /// Writes one file for each chart, if plots were asked for.
    pub fn write(&self, charts: impl FnOnce() -> Vec<Explained>, listener: &dyn Listener) -> Result<()> {
        let Some(path) = &self.path else { return Ok(()) };
        let named = |part: &str| {
            let mut name = path.file_stem().unwrap_or_default().to_owned();
            name.extend(["-".as_ref(), part.as_ref(), ".".as_ref(), path.extension().unwrap_or_default()]);
            path.with_file_name(name)
        };
        let charts = charts();
        let count = charts.len();
        for (chart, _) in charts {
            let output = Output::new(Some(&named(&file_name_part(&chart))), &[]);
            Export::Chart(Box::new(chart), self.theme).write(&output, listener)?;
        }
        listener.note(format!("Drew {} as {}", counted(count, "plot"), named("*").display()));
        Ok(())
    }
}

/// The chart's part of a file name. Heat maps share their titles, so what they measure is added.
fn file_name_part(chart: &Chart) -> String {
    let measured = chart.heat.as_ref().map_or("", |heat| &heat.name);
    hyphenated(&format!("{measured} {}", chart.title).to_lowercase())
}
