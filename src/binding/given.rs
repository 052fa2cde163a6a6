//! Flags that a caller gives by name.

use std::ffi::{OsStr, OsString};

use hyperlens_graph::flag::{Flag, Shape};
use hyperlens_graph::{Error, Result, flag_named, message, quoted};
use hyperlens_study::{
    Check, Doubts, Evaluate, Experiment, Explain, Generate, Input, Marking, Patterns, Predict, Render, Report, Request,
    Sweep, either_flag,
};

/// Each flag's name, without hyphens, and the words of its value. A switch has `true` or `false`.
pub type Given = Vec<(String, Vec<OsString>)>;

pub(super) fn fill(mut flags: Vec<Flag>, given: &Given) -> Result<()> {
    let is_on =
        |name: &str| given.iter().any(|(other, words)| other == name && !words.is_empty() && words[..] != ["false"]);
    for (name, words) in given {
        let flag = flags.iter_mut().find(|flag| flag.name == name);
        let flag = flag.ok_or_else(|| Error::invalid(format!("{name} does not apply here")))?;
        if let Some(excluded) = flag.excludes.filter(|excluded| is_on(name) && is_on(excluded)) {
            return Err(Error::invalid(message!["give ", either_flag(flag.name, excluded), ", and not both"]));
        }
        let words: Vec<&OsStr> = words.iter().map(OsString::as_os_str).collect();
        flag.set(&words).map_err(|complaint| {
            let value = quoted(&words.join(",".as_ref()).to_string_lossy());
            Error::invalid(message!["{value} is no value for ", flag_named(flag.name), ": {complaint}"])
        })?;
    }
    Ok(())
}

pub(super) fn sweep_named(name: &str) -> Result<Sweep> {
    let experiment = Experiment::named(name).ok_or_else(|| {
        let known = Experiment::all().map(|experiment| experiment.name()).join(", ");
        Error::invalid(message!["there is no experiment ", quoted(name); "choose from {known}"])
    })?;
    Ok(Sweep { experiment, ..Sweep::default() })
}

/// The flags of `input`, which say how to read and model a network, or the further flags of a command, or all
/// those of an experiment.
///
/// Each has its name, what it takes (`switch`, `one` or `many`), and the name of any flag that stands for false.
pub fn flags_of(command: &str) -> Vec<(&'static str, &'static str, Option<String>)> {
    let described = |flag: Flag| match flag.field.shape() {
        Shape::Switch => (flag.name, "switch", None),
        Shape::YesOrNo => (flag.name, "switch", flag.opposite().into_iter().next()),
        Shape::One(_) => (flag.name, "one", None),
        Shape::List(_) => (flag.name, "many", None),
    };
    let listed = |flags: Vec<Flag>| flags.into_iter().map(described).collect::<Vec<_>>();
    let shared = listed(Input::default().flags_without_kind());
    let all = match command {
        "input" => return shared,
        "generate" => return listed(Generate::default().flags()),
        "predict" => listed(Predict::default().flags()),
        "doubt" => listed(Doubts::default().flags()),
        "patterns" => listed(Patterns::default().flags()),
        "explain" => listed(Explain::default().flags()),
        "evaluate" => listed(Evaluate::default().flags()),
        "render" => listed(Render::default().flags()),
        "shortlist" => listed(Marking::default().flags()),
        "report" => listed(Report::default().flags()),
        "check" => listed(Check::default().flags()),
        // An experiment has its own meanings for flags such as --nodes and --q.
        other => return sweep_named(other).map(|mut sweep| listed(sweep.flags())).unwrap_or_default(),
    };
    all.into_iter().filter(|flag| !shared.contains(flag)).collect()
}
