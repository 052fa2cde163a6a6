//! `evaluate`: how well each method finds hidden links.

use std::path::PathBuf;
use std::sync::Arc;

use hyperlens_engine::evaluate::{Evaluation, Split, Summary, evaluate_split, summarise};
use hyperlens_engine::model::{MOST_GROWTH, Settings};
use hyperlens_engine::predict::{Analysis, Cuts, Method};
use hyperlens_graph::flag::{Flag, Placing};
use hyperlens_graph::{Error, Link, Part, Result, counted, flag_named, message, quoted, require, with};
use hyperlens_read::read_hidden_links;
use hyperlens_scene::result_charts::Explained;
use hyperlens_scene::result_charts::accuracy::{self, Curve};

use super::Request;
use super::destination::{Outputs, Plots};
use super::question::new_nodes;
use crate::export::Export;
use crate::groups::file_of_group;
use crate::input::Input;
use crate::listener::Listener;
use crate::project::Opened;
use crate::study::Study;
use crate::write::{TABLE_EXTENSIONS, write_calibration, write_curves};

const SHORT_HISTORY: &str =
    "The training links have too short a history of their own to learn from, so blend hides links at random.";

#[derive(Debug, Clone, PartialEq, Default)]
pub struct Evaluate {
    pub comparison: Comparison,
    pub json: bool,
    pub output: Option<PathBuf>,
    pub curves: Option<PathBuf>,
    pub calibration: Option<PathBuf>,
    pub plots: Plots,
}

/// The choices that decide the figures of an evaluation, apart from where they are written.
#[derive(Debug, Clone, PartialEq)]
pub struct Comparison {
    /// Its q is the share of the links that is kept for training.
    pub input: Input,
    pub methods: Vec<Method>,
    /// The user's own hidden links.
    pub test: Option<PathBuf>,
    pub repeats: usize,
    /// Train on every component of the links that are kept, and not only on the largest.
    pub all_components: bool,
    /// Hide links at random, and not the latest, although they have times.
    pub at_random: bool,
    /// Hide all links of some nodes, so that its q is the share of the nodes that is kept.
    pub hides_nodes: bool,
    /// The group of nodes to hide, or with `test` those of its nodes that are new.
    pub new: Option<String>,
    /// Evaluate each kind of link in turn, as if it were one more repeat.
    pub each_kind: bool,
}

impl Default for Comparison {
    fn default() -> Self {
        let methods = vec![Method::Blend, Method::Posterior, Method::Distance, Method::Ra, Method::L3];
        let (input, test, all_components, at_random, hides_nodes, new, each_kind) = Default::default();
        Self { input, methods, test, repeats: 1, all_components, at_random, hides_nodes, new, each_kind }
    }
}

/// How far a comparison has come.
pub enum ComparisonStep<'a> {
    /// A repeat, counted from 0, is about to start on these links.
    Split {
        repeat: usize,
        split: &'a Split,
        analysis: &'a Arc<Analysis>,
    },
    /// The method cannot take this network. It is left out, unless the callback returns an error.
    Refused(Method, Error),
    Evaluated(&'a Arc<Evaluation>),
}

impl Request for Evaluate {
    const NAME: &str = "evaluate";

    fn flags(&mut self) -> Vec<Flag<'_>> {
        let Self { comparison, json, output, curves, calibration, plots } = self;
        let Comparison { input, methods, test, repeats, all_components, at_random, hides_nodes, new, each_kind } =
            comparison;
        let repeats_help = "Repeat with other seeds, and give the mean and the standard deviation";
        let components_help = "Keep every component after hiding links, as a real file would, and not only the largest";
        let random_help = "Hide links at random, where a history would have the latest hidden";
        let nodes_help = "Hide all links of some nodes, to test predictions for new ones. q is the share of nodes kept";
        let new_help = "Hide all links of these nodes. With --test, rank only the pairs of these new nodes";
        let kinds_help = "Evaluate each kind of link in turn, and pool the ranks, as work on knowledge graphs does";
        let own = vec![
            Flag::new("methods", "M,M,...", methods, "The methods to compare"),
            Flag::new("test", "FILE", test, "Your own hidden links; the whole network is then used for training"),
            Flag::new("repeats", "R", repeats, repeats_help).within(1..=1000),
            Flag::switch("all-components", all_components, components_help),
            Flag::switch("at-random", at_random, random_help).excluding("test"),
            Flag::switch("hide-nodes", hides_nodes, nodes_help).excluding("test"),
            Flag::new("new", "GROUP", new, new_help).placed(Placing::AnyText).excluding("hide-nodes"),
            Flag::switch("each-type", each_kind, kinds_help).excluding("type"),
            Flag::switch("json", json, "Print the metrics as JSON"),
            Flag::output(output, "Also write the metrics to a table"),
            Flag::new("curves", "OUT", curves, "Write the points of the ROC and PR curves to a table"),
            Flag::new("calibration", "OUT", calibration, "Write predicted against observed probabilities to a table"),
        ];
        [input.flags(), own, plots.flags()].into_iter().flatten().collect()
    }
}

impl Evaluate {
    pub fn carry_out(&self, listener: &dyn Listener) -> Result<Vec<Arc<Evaluation>>> {
        self.answer(|| self.comparison.input.read(listener), listener)
    }

    /// Says what the best method's figures mean.
    pub fn give_verdict(&self, evaluations: &[Arc<Evaluation>], listener: &dyn Listener) {
        let best = first_repeat(evaluations).iter().max_by(|a, b| a.all.aupr.total_cmp(&b.all.aupr));
        best.iter().filter(|_| !self.comparison.each_kind).for_each(|best| listener.note(best.verdict()));
        summarise(evaluations).iter().filter_map(Summary::gain_from_facts).for_each(|gain| listener.note(gain));
    }

    /// Evaluates the network that `read` gives, and writes the files that are asked for. It checks those files first.
    pub fn answer(
        &self,
        read: impl FnOnce() -> Result<Arc<Opened>>,
        listener: &dyn Listener,
    ) -> Result<Vec<Arc<Evaluation>>> {
        let mut outputs = Outputs::sparing(self.comparison.files());
        let mut table = |path: &Option<PathBuf>| outputs.take_if_named(path.as_deref(), TABLE_EXTENSIONS);
        let (scores, curves, calibration) = (table(&self.output)?, table(&self.curves)?, table(&self.calibration)?);
        self.plots.check()?;
        let mut report_step = |step: ComparisonStep| {
            match step {
                ComparisonStep::Split { split, .. } => listener.note(describe_split(split)),
                ComparisonStep::Refused(_, error) => return Err(error),
                ComparisonStep::Evaluated(one) => listener.note(format!("  {} took {:.1} s", one.method, one.seconds)),
            }
            Ok(())
        };
        let evaluations = self.comparison.run(&read()?, &mut report_step, listener)?;

        listener.make_room();
        scores.iter().try_for_each(|output| Export::Scores(evaluations.clone()).write(output, listener))?;
        curves.iter().try_for_each(|output| write_curves(output, &evaluations))?;
        calibration.iter().try_for_each(|output| write_calibration(output, &evaluations))?;
        self.plots.write(|| charts(first_repeat(&evaluations)), listener)?;
        Ok(evaluations)
    }
}

fn first_repeat(evaluations: &[Arc<Evaluation>]) -> &[Arc<Evaluation>] {
    evaluations.chunk_by(|_, next| next.method != evaluations[0].method).next().unwrap_or_default()
}

fn describe_split(split: &Split) -> String {
    let (graph, hidden) = (split.train.graph(), split.hidden.len());
    let (nodes, links) = (graph.node_count(), graph.arc_count());
    let period = split.period().map_or(String::new(), |period| format!(" {period}"));
    let whose =
        if split.new.is_empty() { String::new() } else { format!(": those of {}", counted(split.new.len(), "node")) };
    let kind = split.train.asked_kind().map_or(String::new(), |kind| format!(" of the kind {}", quoted(kind)));
    format!("Training on {nodes} nodes and {links} links{kind}, with {hidden} links hidden{whose}.{period}")
}

/// The curves of one repeat.
fn charts(evaluations: &[Arc<Evaluation>]) -> Vec<Explained> {
    let both = [false, true].map(|nonlocal| {
        let curves = evaluations
            .iter()
            .filter_map(|evaluation| Some(Curve::of(evaluation.method, evaluation.accuracy(nonlocal)?, None)));
        accuracy::both_curves(&curves.collect::<Vec<Curve>>(), false, nonlocal)
    });
    both.into_iter().flatten().chain([accuracy::calibration(evaluations.iter().map(Arc::as_ref))]).collect()
}

impl Comparison {
    /// Every file that is read.
    pub fn files(&self) -> Vec<PathBuf> {
        self.input
            .source
            .files()
            .into_iter()
            .chain(self.test.clone())
            .chain(self.new.as_deref().and_then(file_of_group))
            .collect()
    }

    /// Gives the evaluations repeat by repeat, in the order of `methods`. The quickest methods are run first.
    pub fn run(
        &self,
        opened: &Arc<Opened>,
        watch: &mut dyn FnMut(ComparisonStep) -> Result<()>,
        listener: &dyn Listener,
    ) -> Result<Vec<Arc<Evaluation>>> {
        if self.each_kind {
            return self.run_each_kind(opened, watch, listener);
        }
        let opened = &opened.of_kind(self.input.kind.as_deref())?;
        let (settings, given) = (self.input.settings_for(opened)?, self.given_split(opened, listener)?);
        let given = self
            .about_new_nodes(given, opened, listener)?
            .or_else(|| self.latest_split(opened, settings.growth, listener));
        let is_short = |split: &Split| {
            split.new.is_empty() && split.train.graph().is_dated() && Cuts::new(split.train.graph()).is_none()
        };
        if self.methods.contains(&Method::Blend) && given.as_ref().is_some_and(is_short) {
            listener.warn(SHORT_HISTORY);
        }
        let mut methods = self.methods.clone();
        methods.sort_by_key(|&method| (method.family(), self.place_of(method)));
        methods.dedup();
        let graph = opened.network.graph();
        if graph.is_two_mode() {
            methods.iter().filter_map(|method| method.caveat(graph)).for_each(|caveat| listener.warn(caveat));
        }
        let mut evaluations = Vec::new();
        for repeat in 0..self.repeats {
            let settings = with!(settings, seed = settings.seed.wrapping_add(repeat as u64));
            let (split, analysis) = self.split(opened, given.as_ref(), settings)?;
            for method in std::mem::take(&mut methods) {
                match analysis.check_size(method) {
                    Ok(()) => methods.push(method),
                    Err(error) => watch(ComparisonStep::Refused(method, error))?,
                }
            }
            watch(ComparisonStep::Split { repeat, split: &split, analysis: &analysis })?;
            let share = |done: usize| (repeat as f64 + done as f64 / methods.len() as f64) / self.repeats as f64;
            let first = evaluations.len();
            for (done, &method) in methods.iter().enumerate() {
                let stage = format!("Evaluating {method}");
                let progress = Part::named(listener, &stage, share(done), share(done + 1));
                let evaluation = Arc::new(evaluate_split(&analysis, &split, method, &progress)?);
                watch(ComparisonStep::Evaluated(&evaluation))?;
                evaluations.push(evaluation);
            }
            evaluations[first..].sort_by_key(|evaluation| self.place_of(evaluation.method));
        }
        Ok(evaluations)
    }

    /// A kind that cannot be evaluated, as when none of its links is hidden, is left out. It fails only if all are.
    fn run_each_kind(
        &self,
        opened: &Arc<Opened>,
        watch: &mut dyn FnMut(ComparisonStep) -> Result<()>,
        listener: &dyn Listener,
    ) -> Result<Vec<Arc<Evaluation>>> {
        let (kinds, mut evaluations, mut refusals) = (opened.network.kind_names(), Vec::new(), Vec::new());
        require(!kinds.is_empty(), || message![flag_named("each-type"), " needs kinds"; "give ", flag_named("types")])?;
        for kind in kinds {
            let input = Input { kind: Some(kind.clone()), ..self.input.clone() };
            match (Self { input, each_kind: false, ..self.clone() }).run(opened, watch, listener) {
                Ok(own) => evaluations.extend(own),
                Err(error @ (Error::Cancelled | Error::Internal(_))) => return Err(error),
                Err(error) => refusals.push((kind, error)),
            }
        }
        if evaluations.is_empty() {
            return Err(refusals.swap_remove(0).1);
        }
        for (kind, error) in refusals {
            listener.warn(message!["left out the kind ", quoted(kind), ": ", error.message()]);
        }
        Ok(evaluations)
    }

    /// The position of `method` in `methods`, which is the order of the results.
    pub fn place_of(&self, method: Method) -> Option<usize> {
        self.methods.iter().position(|&listed| listed == method)
    }

    fn given_split(&self, opened: &Opened, listener: &dyn Listener) -> Result<Option<Split>> {
        require(self.test.is_some() || !self.input.imports_map(), || {
            message!["the coordinates were made from all links, so they have seen any that could be hidden";
                "give links that they have not seen with ", flag_named("test"), ", or leave out ", flag_named("coords")]
        })?;
        let Some(path) = &self.test else { return Ok(None) };
        let mut pairs = read_hidden_links(path, opened.context(&self.input.source.options.in_memory), listener)?;
        pairs.warnings.iter().for_each(|warning| listener.warn(warning));
        if opened.network.kinds.is_some() && self.input.kind.is_none() {
            let linked = pairs.links.extract_if(.., |&mut (a, b)| opened.network.graph().has_arc(a, b)).count();
            if linked > 0 {
                listener.warn(message!["left out ", counted(linked, "pair"), " that the network links already";
                    "to look for a further kind of link there, pass ", flag_named("type")]);
            }
        }
        let (seen, non_links): (Vec<Link>, Vec<Link>) =
            pairs.non_links.iter().partition(|&&(a, b)| opened.network.graph().has_arc(a, b));
        if !seen.is_empty() {
            let pairs = counted(seen.len(), "pair");
            listener.warn(format!("left out {pairs} marked as no link, though the network has the link"));
        }
        if !non_links.is_empty() {
            listener.warn(format!(
                "the test file marks {} as no link, so the hidden links are ranked against those alone; AUPR and \
                 Precision are then far higher than among all pairs",
                counted(non_links.len(), "pair")
            ));
        }
        Split::given(opened.network.clone(), pairs.links).map(|split| Some(with!(split, non_links = non_links)))
    }

    /// The `given` split for the new nodes alone, or without one, the split that hides them.
    fn about_new_nodes(
        &self,
        given: Option<Split>,
        opened: &Arc<Opened>,
        listener: &dyn Listener,
    ) -> Result<Option<Split>> {
        if self.new.is_none() {
            return Ok(given);
        }
        let (study, files) = (Study::new(self.input.clone(), opened.clone())?, &self.input.source.options.in_memory);
        let new = new_nodes(self.new.as_deref(), &|group, side| study.group(group, side, files, listener))?;
        given.map_or_else(|| Split::of_nodes(&opened.network, &new), |split| split.about_new(&new)).map(Some)
    }

    fn latest_split(&self, opened: &Opened, growth: f64, listener: &dyn Listener) -> Option<Split> {
        let split = (opened.network.graph().is_dated() && !self.at_random && !self.hides_nodes)
            .then(|| Split::latest(&opened.network, growth))?;
        let warn = |error: &Error| {
            let fallback = "The history is too short to test on, so links are hidden at random: ";
            listener.warn(message![fallback, error.message(), "."])
        };
        split.inspect_err(warn).ok()
    }

    fn split(&self, opened: &Arc<Opened>, given: Option<&Split>, settings: Settings) -> Result<(Split, Arc<Analysis>)> {
        let Some(split) = given else {
            let draw = match (self.hides_nodes, self.all_components) {
                (true, _) => Split::of_random_nodes,
                (_, true) => Split::random_with_all_components,
                _ => Split::random,
            };
            let split = draw(&opened.network, settings.q, settings.seed)?;
            return split.analysis(&settings).map(|analysis| (split, Arc::new(analysis)));
        };
        if self.test.is_none() {
            return Ok((split.clone(), Arc::new(split.analysis(&settings)?)));
        }
        // Unless the user or a project sets q and the growth, they follow from the sizes of the two files.
        let growth = self.input.settings.growth.unwrap_or((1.0 / split.q - 1.0).min(MOST_GROWTH));
        let q = if self.input.settings.q.is_some() || opened.saved.is_some() { settings.q } else { split.q };
        let input = self.input.with_settings(with!(settings, q = q, growth = growth), opened);
        Ok((split.clone(), Study::new(input, opened.clone())?.analysis))
    }
}
