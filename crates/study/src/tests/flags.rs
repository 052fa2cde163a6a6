//! The command that is printed for a request.

use hyperlens_graph::flag::{Placing, Shape, Vocabulary};

use crate::*;

/// Gives every flag another value than its default, and expects the printed command to hold them all.
fn assert_every_flag_is_printed(mut request: impl Request) {
    let mut expected = Vec::new();
    for mut flag in request.flags() {
        let words = match flag.field.shape() {
            Shape::Switch => vec!["true"],
            Shape::YesOrNo => vec!["false"],
            Shape::One(Vocabulary::Choices(choices)) => vec![choices[choices.len() - 1].name],
            Shape::List(Vocabulary::Choices(choices)) => vec![choices[1].name, choices[0].name],
            Shape::List(_) => vec!["2", "3"],
            Shape::One(_) => {
                vec![["123", "1,2", "|"].into_iter().find(|word| flag.set(&[word.as_ref()]).is_ok()).unwrap()]
            }
        };
        flag.set(&words.iter().map(|word| word.as_ref()).collect::<Vec<_>>()).unwrap();
        assert_eq!(flag.field.words(), words, "{}", flag.name);
        expected.push(match (flag.name, words.join(",").as_str()) {
            (_, value) if flag.placing.is_bare() => format!(" {value} "),
            ("output", value) => format!(" -o {value} "),
            (name, "true") => format!(" --{name} "),
            (_, "false") => format!(" --{} ", flag.opposite()[0]),
            (name, _) if flag.placing == Placing::Repeated => format!(" --{name} 2 --{name} 3 "),
            (name, value) => format!(" --{name} {value} "),
        });
    }
    let printed = CommandLine::of(&request).0.join(" ") + " ";
    assert!(expected.iter().all(|words| printed.contains(words)), "{printed}");
}

#[test]
fn every_flag_reads_back_and_is_printed() {
    assert_every_flag_is_printed(Info::default());
    assert_every_flag_is_printed(Embed::default());
    assert_every_flag_is_printed(Predict::default());
    assert_every_flag_is_printed(Evaluate::default());
    assert_every_flag_is_printed(Explain::default());
    assert_every_flag_is_printed(Doubts::default());
    assert_every_flag_is_printed(Marking::default());
    assert_every_flag_is_printed(Check::default());
    assert_every_flag_is_printed(Generate::default());
    assert_every_flag_is_printed(Render::default());
    for experiment in Experiment::all() {
        assert_every_flag_is_printed(Sweep { experiment, ..Sweep::default() });
    }
}

#[test]
fn a_value_that_starts_with_a_hyphen_is_not_taken_for_a_flag() {
    let question = Question { filter: "-a".into(), ..Question::default() };
    let input = Input { source: Source::new("-x.csv"), ..Input::default() };
    let request = Predict { input, question, ..Predict::default() };
    assert_eq!(CommandLine::of(&request).0, ["predict", "./-x.csv", "--filter=-a"]);
}

#[test]
fn standard_input_gets_a_name_that_a_file_can_have() {
    let source = Source::new("-");
    assert_eq!([source.name(), source.stem()], ["network", "network"]);
}
