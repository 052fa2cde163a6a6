//! Declares a request's flags to the argument parser, and fills the request from what was typed.

use std::ffi::OsStr;
use std::path::PathBuf;

use clap::builder::PossibleValuesParser;
use clap::error::ErrorKind;
use clap::parser::ValueSource;
use clap::{Arg, ArgAction, ArgMatches, value_parser};
use hyperlens_graph::flag::{Choice, Flag, Placing, Shape, Vocabulary};

/// The parser's arguments for `flag`, whose field must hold its default.
pub(super) fn declare(flag: &Flag) -> Vec<Arg> {
    let mut arg = Arg::new(flag.name).help(flag.help).help_heading(flag.heading).conflicts_with_all(flag.excludes);
    if !flag.placing.is_bare() {
        arg = arg.long(flag.name).short(flag.letter).aliases(flag.aliases).global(flag.placing == Placing::Shared);
    }
    let (arg, vocabulary) = match flag.field.shape() {
        Shape::Switch => return vec![arg.action(ArgAction::SetTrue)],
        Shape::YesOrNo => {
            let [name, help] = flag.opposite();
            let no = Arg::new(name.clone()).long(name).help(help).help_heading(flag.heading).overrides_with(flag.name);
            return [arg, no].map(|arg| arg.action(ArgAction::SetTrue)).into();
        }
        Shape::One(vocabulary) => (arg.action(ArgAction::Set), vocabulary),
        Shape::List(vocabulary) if flag.placing == Placing::Repeated => (arg.action(ArgAction::Append), vocabulary),
        Shape::List(vocabulary) => (arg.action(ArgAction::Append).value_delimiter(','), vocabulary),
    };
    let mut arg = match vocabulary {
        Vocabulary::Any => arg.allow_negative_numbers(true).allow_hyphen_values(flag.placing == Placing::AnyText),
        Vocabulary::Paths => arg.value_parser(value_parser!(PathBuf)),
        Vocabulary::Choices(choices) => arg
            .value_parser(PossibleValuesParser::new(choices.iter().copied().map(Choice::possible_value)))
            .ignore_case(true),
    };
    let default = flag.field.words().join(",");
    if !default.is_empty() {
        arg = arg.help(format!("{} [default: {default}]", flag.help));
    }
    vec![arg.value_name(flag.placeholder).required(matches!(flag.placing, Placing::Required | Placing::Bare))]
}

/// Sets the field of `flag`, if the user gave it.
pub(super) fn fill(flag: &mut Flag, matches: &ArgMatches) -> Result<(), clap::Error> {
    let is_given = |name: &str| matches.value_source(name) == Some(ValueSource::CommandLine);
    let words: Vec<&OsStr> = match flag.field.shape() {
        Shape::YesOrNo if is_given(&flag.opposite()[0]) => vec!["false".as_ref()],
        _ if is_given(flag.name) => matches.get_raw(flag.name).into_iter().flatten().collect(),
        _ => return Ok(()),
    };
    flag.set(&words).map_err(|complaint| {
        let value = words.join(",".as_ref());
        let message = format!("invalid value '{}' for '--{}': {complaint}\n", value.display(), flag.name);
        clap::Error::raw(ErrorKind::ValueValidation, message)
    })
}
