use std::path::Path;
use std::sync::Arc;

use hyperlens_engine::model::{GivenSettings, Settings};
use hyperlens_engine::predict::{Computed, Method, Query};
use hyperlens_graph::flag::{Placing, Shape, Vocabulary};
use hyperlens_graph::testing::StopAfter;
use hyperlens_graph::{Error, Silent, with};
use hyperlens_study::*;

use crate::testing::run_command;

/// A folder with a network, `seen.csv`, and its true coordinates, `truth.csv`.
fn with_network() -> tempfile::TempDir {
    let folder = tempfile::tempdir().unwrap();
    run_in(folder.path(), "generate --nodes 300 -o @/seen.csv --coords @/truth.csv");
    folder
}

fn run_in(folder: &Path, line: &str) {
    run_command(&line.replace('@', &shlex::try_quote(folder.to_str().unwrap()).unwrap()));
}

fn input(path: &Path) -> Input {
    Input { source: Source::new(path), ..Input::default() }
}

#[test]
fn a_project_serves_only_under_its_own_settings() {
    let folder = with_network();
    run_in(folder.path(), "predict @/seen.csv --top 9 --seed 7 -o @/work.hyperlens");
    let project = input(&folder.path().join("work.hyperlens"));
    let (study, no_work) = (Study::open(&project, &Silent).unwrap(), StopAfter(0.into()));
    let saved = study.ranking(Method::Blend, Query::top(9), &no_work).unwrap();
    let predictor = study.analysis.predictor(Method::Blend, &Silent).unwrap();
    assert_eq!(study.analysis.seconds_spent_on(Method::Blend), 0.0);
    assert_eq!(predictor.top(&Query::top(9), &Silent).unwrap(), *saved.predictions);

    let other_seed = GivenSettings { seed: Some(8), ..GivenSettings::default() };
    for input in [Input { settings: other_seed, ..project.clone() }, Input { fresh: true, ..project }] {
        let study = Study::open(&input, &Silent).unwrap();
        assert_eq!(study.analysis.computed(), Computed::default());
        assert_eq!(study.known_ranking(Method::Blend, Query::top(9)), None);
    }
}

#[test]
fn imported_coordinates_are_fitted_only_when_asked_and_stay_imported_in_a_project() {
    let folder = with_network();
    let mut imported = input(&folder.path().join("seen.csv"));
    imported.source.options.coordinates = Some(folder.path().join("truth.csv"));
    let study = Study::open(&imported, &Silent).unwrap();
    assert_eq!(study.analysis.map(&StopAfter(3.into())), Err(Error::Cancelled));

    run_in(folder.path(), "embed @/seen.csv --coords @/truth.csv -o @/map.hyperlens");
    let reopened = Study::open(&input(&folder.path().join("map.hyperlens")), &Silent).unwrap();
    let [direct, later] = [study, reopened].map(|study| study.ranking(Method::Posterior, Query::top(20), &Silent));
    assert_eq!(direct, later);
}

#[test]
fn noise_on_a_project_uses_its_settings() {
    let folder = with_network();
    let settings = "--q 0.7 --preset fast --temperature 0.3 --seed 4";
    run_in(folder.path(), &format!("embed @/seen.csv {settings} -o @/map.hyperlens"));
    run_in(folder.path(), &format!("sweep map-noise @/seen.csv {settings} --repeats 1 -o @/given.csv"));
    run_in(folder.path(), "sweep map-noise @/map.hyperlens --repeats 1 -o @/saved.csv");
    let [given, saved] = ["given.csv", "saved.csv"].map(|name| std::fs::read_to_string(folder.path().join(name)));
    assert_eq!(given.unwrap(), saved.unwrap());
}

#[test]
fn a_reread_network_keeps_its_results_only_if_its_links_are_the_same() {
    let folder = with_network();
    let first = input(&folder.path().join("seen.csv"));
    let study = Study::open(&first, &Silent).unwrap().afresh(with!(Settings::default(), seed = 3)).unwrap();
    let map = study.analysis.map(&Silent).unwrap();
    let reread = |input: Input| study.reread(input.clone(), input.read(&Silent).unwrap()).unwrap();
    assert!(Arc::ptr_eq(&reread(first.clone()).analysis.computed().map.unwrap(), &map));
    let mut shorter = first;
    shorter.source.options.skip = 5;
    let shorter = reread(shorter);
    assert_eq!((shorter.analysis.computed().map, shorter.settings().seed), (None, 3));
}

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
            ("file", value) => format!(" {value} "),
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
    let request = Predict { input: input("-x.csv".as_ref()), question, ..Predict::default() };
    assert_eq!(CommandLine::of(&request).0, ["predict", "./-x.csv", "--filter=-a"]);
}

#[test]
fn standard_input_gets_a_name_that_a_file_can_have() {
    let source = Source::new("-");
    assert_eq!([source.name(), source.stem()], ["network", "network"]);
}
