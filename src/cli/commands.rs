//! The commands: what the help says of each, which request it fills, and what it prints.

use clap::error::Result as ParseResult;
use clap::{Arg, ArgMatches, Command, value_parser};
use clap_complete::Shell;
use hyperlens_engine::evaluate::summarise;
use hyperlens_graph::Result;
use hyperlens_graph::flag::Placing;
use hyperlens_study::write::Output;
use hyperlens_study::{
    Check, Doubts, Embed, Evaluate, Experiment, Explain, Generate, Info, Listener, Marking, Patterns, Predict, Render,
    Report, Request, Sweep, Update,
};

use super::arguments::{declare, fill};
use super::examples::*;
use super::{info, scores};

/// A command with its flags filled in.
pub(crate) type Work = Box<dyn FnOnce(&dyn Listener) -> Result<()> + Send>;

type Filler = Box<dyn Fn(&ArgMatches) -> ParseResult<Work>>;
type Runner<R> = fn(&R, &dyn Listener) -> Result<()>;

pub(super) struct Subcommand {
    pub parser: Command,
    pub fill: Filler,
}

pub(super) fn all() -> Vec<Subcommand> {
    vec![
        command(describe, "Describe a network, and say how its file was read", INFO),
        command(Embed::carry_out, "Give every node a place in the hyperbolic disk", EMBED),
        command(Predict::carry_out, "Rank the links that are probably missing", PREDICT),
        command(explain, "Say why two nodes are, or are not, likely to be linked", EXPLAIN),
        command(Doubts::carry_out, "Rank the seen links that are probably wrong", DOUBT),
        command(Patterns::carry_out, "List the paths over all kinds of link that predict one kind best", PATTERNS),
        command(Marking::carry_out, "List or change the predictions that a project has starred or tested", SHORTLIST),
        command(update, "Carry a project over to a new release of its network, and say what has changed", UPDATE),
        command(Report::carry_out, "Write one page with the map, the predictions and how far to trust them", REPORT),
        command(evaluate, "Hide some links, and measure how well each method finds them", EVALUATE),
        command(Check::carry_out, "See whether a network looks like the graphs that its own map gives", CHECK),
        command(Generate::carry_out, "Draw a random hyperbolic graph", GENERATE),
        sweep(),
        command(Render::carry_out, "Draw the disk as SVG or PNG, with no display", RENDER),
        completions(),
    ]
}

/// The work of whichever of `subcommands` was typed, if any was.
pub(super) fn chosen(subcommands: &[Subcommand], matches: &ArgMatches) -> ParseResult<Option<Work>> {
    let typed = |one: &Subcommand| Some((one.fill)(matches.subcommand_matches(one.parser.get_name())?));
    subcommands.iter().find_map(typed).transpose()
}

fn command<R: Request>(run: Runner<R>, about: &'static str, examples: &'static str) -> Subcommand {
    command_from(R::default(), run, about, examples)
}

/// A subcommand that fills a copy of `blank` from the arguments, and gives it to `run`.
fn command_from<R: Request>(mut blank: R, run: Runner<R>, about: &'static str, examples: &'static str) -> Subcommand {
    let parser = Command::new(blank.command().pop().unwrap_or_default()).about(about).after_help(examples);
    let parser = parser.args(blank.flags().iter().flat_map(declare));
    let fill = move |matches: &ArgMatches| {
        let mut request = blank.clone();
        request.flags().iter_mut().try_for_each(|flag| fill(flag, matches))?;
        Ok(Box::new(move |listener: &dyn Listener| run(&request, listener)) as Work)
    };
    Subcommand { parser, fill: Box::new(fill) }
}

fn describe(request: &Info, listener: &dyn Listener) -> Result<()> {
    let description = request.carry_out(listener)?;
    listener.make_room();
    Output::default().write(|out| info::print(out, request, &description))
}

fn explain(request: &Explain, listener: &dyn Listener) -> Result<()> {
    let explanation = request.carry_out(listener)?;
    listener.make_room();
    let facts = || explanation.facts(|node| explanation.network.plain_name(node).into());
    Output::default()
        .write(|out| if request.json { writeln!(out, "{:#}", facts()) } else { write!(out, "{explanation}") })
}

fn update(request: &Update, listener: &dyn Listener) -> Result<()> {
    let changes = request.carry_out(listener)?;
    listener.make_room();
    Output::default().write(|out| changes.iter().try_for_each(|sentence| writeln!(out, "{sentence}")))
}

fn evaluate(request: &Evaluate, listener: &dyn Listener) -> Result<()> {
    let evaluations = request.carry_out(listener)?;
    listener.make_room();
    let print = if request.json { scores::print_json } else { scores::print_table };
    Output::default().write(|out| print(out, &summarise(&evaluations)))?;
    request.give_verdict(&evaluations, listener);
    Ok(())
}

fn sweep() -> Subcommand {
    let experiments = Experiment::all().map(|experiment| {
        let about = about_experiment(&experiment);
        command_from(Sweep { experiment, ..Sweep::default() }, Sweep::carry_out, about, SWEEP)
    });
    let mut any = Sweep::default();
    let parser = Command::new(Sweep::NAME)
        .about("Run one of the paper's experiments")
        .after_help(SWEEP)
        .args(any.flags().iter().filter(|flag| flag.placing == Placing::Shared).flat_map(declare))
        .subcommands(experiments.iter().map(|experiment| experiment.parser.clone()))
        .subcommand_required(true)
        .arg_required_else_help(true);
    let fill = move |matches: &ArgMatches| {
        chosen(&experiments, matches)?.ok_or_else(|| clap::Error::new(clap::error::ErrorKind::MissingSubcommand))
    };
    Subcommand { parser, fill: Box::new(fill) }
}

fn about_experiment(experiment: &Experiment) -> &'static str {
    match experiment {
        Experiment::Noise(_) => {
            "Accuracy against noise in the true angles, beside RA, with the largest tolerable amplitude"
        }
        Experiment::MapNoise(..) => {
            "Accuracy against noise in a network's inferred map; --q is the share of its links kept for training"
        }
        Experiment::Temperature(_) => "Accuracy against T with the true coordinates, beside rival methods",
        Experiment::Missing(..) => "Accuracy against the share of missing links, 1 - q, on FILE or on generated graphs",
        Experiment::Grid(_) => {
            "Two methods and their difference over gamma and T, with inferred coordinates. OUT is saved after every \
             cell: run the same command again to go on from there, or add values to either axis"
        }
        Experiment::Theory(_) => {
            "tpr(x), fpr(x), pr(x), n(x)p(x), AUC, AUPR and its fall with noise: measured, and from the \
             paper's formulas"
        }
        Experiment::Recovery(_) => {
            "How well the embedder finds the true T, gamma and angles; the plots are of the first graph"
        }
    }
}

fn completions() -> Subcommand {
    let shell = Arg::new("shell").value_name("SHELL").help("The shell to complete for");
    let parser = Command::new("completions").about("Print a completion script for a shell");
    let parser = parser.after_help(COMPLETIONS).arg(shell.required(true).value_parser(value_parser!(Shell)));
    let fill = |matches: &ArgMatches| {
        // The generator panics on a failed write, so it writes to memory.
        let mut script = Vec::new();
        if let Some(&shell) = matches.get_one::<Shell>("shell") {
            clap_complete::generate(shell, &mut super::parser(&all()), "hyperlens", &mut script);
        }
        Ok(Box::new(move |_: &dyn Listener| Output::default().write(|out| out.write_all(&script))) as Work)
    };
    Subcommand { parser, fill: Box::new(fill) }
}
