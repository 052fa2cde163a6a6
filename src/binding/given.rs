//! Flags that a caller gives by name.

use std::ffi::{OsStr, OsString};

use crate::error::{Error, Result, require};
use crate::flag::{Flag, Shape};
use crate::request::{Doubts, Evaluate, Explain, Generate, Input, Predict, Render, Request};

/// Each flag's name, without hyphens, and the words of its value. A switch has `true` or `false`.
pub type Given = Vec<(String, Vec<OsString>)>;

pub(super) fn fill(mut flags: Vec<Flag>, given: &Given) -> Result<()> {
    let is_on =
        |name: &str| given.iter().any(|(other, words)| other == name && !words.is_empty() && words[..] != ["false"]);
    for (name, words) in given {
        let flag = flags.iter_mut().find(|flag| flag.name == name);
        let flag = flag.ok_or_else(|| Error::Invalid(format!("--{name} does not apply here")))?;
        let rival = flag.excludes.filter(|rival| is_on(name) && is_on(rival));
        require(rival.is_none(), || format!("give --{name} or --{}, and not both", rival.unwrap_or_default()))?;
        let words: Vec<&OsStr> = words.iter().map(OsString::as_os_str).collect();
        flag.set(&words).map_err(|complaint| {
            Error::Invalid(format!("\"{}\" is no value for --{name}: {complaint}", words.join(",".as_ref()).display()))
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
