//! Flags that a caller gives by name.

use std::ffi::{OsStr, OsString};

use hyperlens_graph::flag::{Flag, Shape};
use hyperlens_graph::{Error, Result, flag_named, message, quoted, require};
use hyperlens_study::{Doubts, Evaluate, Explain, Generate, Input, Predict, Render, Request};

/// Each flag's name, without hyphens, and the words of its value. A switch has `true` or `false`.
pub type Given = Vec<(String, Vec<OsString>)>;

pub(super) fn fill(mut flags: Vec<Flag>, given: &Given) -> Result<()> {
    let is_on =
        |name: &str| given.iter().any(|(other, words)| other == name && !words.is_empty() && words[..] != ["false"]);
    for (name, words) in given {
        let flag = flags.iter_mut().find(|flag| flag.name == name);
        let flag = flag.ok_or_else(|| Error::invalid(format!("{name} does not apply here")))?;
        let rival = flag.excludes.filter(|rival| is_on(name) && is_on(rival));
        require(rival.is_none(), || {
            message!["give ", flag_named(flag.name), " or ", flag_named(rival.unwrap_or_default()), ", and not both"]
        })?;
        let words: Vec<&OsStr> = words.iter().map(OsString::as_os_str).collect();
        flag.set(&words).map_err(|complaint| {
            let value = quoted(&words.join(",".as_ref()).to_string_lossy());
            Error::invalid(message!["{value} is no value for ", flag_named(flag.name), ": {complaint}"])
        })?;
    }
    Ok(())
}

/// What a flag takes.
#[derive(Debug, Clone, PartialEq)]
pub enum FlagKind {
    /// True or false. It may have the name of the flag that stands for false.
    Switch(Option<String>),
    /// One word.
    One,
    /// Any number of words.
    Many,
}

/// The flags of `input`, which say how to read and model a network, or a command's others.
pub fn flags_of(command: &str) -> Vec<(&'static str, FlagKind)> {
    let listed = |flags: Vec<Flag>| -> Vec<_> {
        let kind = |flag: &Flag| match flag.field.shape() {
            Shape::Switch => FlagKind::Switch(None),
            Shape::YesOrNo => FlagKind::Switch(flag.opposite().into_iter().next()),
            Shape::One(_) => FlagKind::One,
            Shape::List(_) => FlagKind::Many,
        };
        flags.iter().map(|flag| (flag.name, kind(flag))).collect()
    };
    let shared = listed(Input::default().flags());
    let all = match command {
        "input" => return shared,
        "generate" => return listed(Generate::default().flags()),
        "predict" => listed(Predict::default().flags()),
        "doubt" => listed(Doubts::default().flags()),
        "explain" => listed(Explain::default().flags()),
        "evaluate" => listed(Evaluate::default().flags()),
        "render" => listed(Render::default().flags()),
        _ => Vec::new(),
    };
    all.into_iter().filter(|flag| !shared.contains(flag)).collect()
}
