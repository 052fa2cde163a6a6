//! Which results a study reuses from a project or from an earlier study.

use std::path::PathBuf;
use std::sync::Arc;

use hyperlens_engine::model::{GivenSettings, Settings};
use hyperlens_engine::predict::{Computed, Method, Query};
use hyperlens_graph::testing::StopAfter;
use hyperlens_graph::{Error, Silent, with};
use hyperlens_read::testing::Folder;

use crate::{Embed, Generate, Input, Predict, Source, Study};

/// A folder with a network, `seen.csv`, and its true coordinates, `truth.csv`.
fn with_network() -> Folder {
    let (folder, mut generate) = (Folder::default(), Generate::default());
    (generate.output, generate.coordinates) = (Some(folder.path("seen.csv")), Some(folder.path("truth.csv")));
    generate.rhg.nodes = 300;
    generate.carry_out(&Silent).map(|()| folder).unwrap()
}

fn input(path: PathBuf) -> Input {
    Input { source: Source::new(path), ..Input::default() }
}

#[test]
fn a_project_serves_only_under_its_own_settings() {
    let folder = with_network();
    let mut predict = Predict { input: input(folder.path("seen.csv")), ..Predict::default() };
    (predict.question.top, predict.input.settings.seed) = (9, Some(7));
    predict.output.path = Some(folder.path("work.hyperlens"));
    predict.carry_out(&Silent).unwrap();
    let project = input(folder.path("work.hyperlens"));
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
    let mut imported = input(folder.path("seen.csv"));
    imported.source.options.coordinates = Some(folder.path("truth.csv"));
    let study = Study::open(&imported, &Silent).unwrap();
    assert_eq!(study.analysis.map(&StopAfter(3.into())), Err(Error::Cancelled));

    let mut embed = Embed { input: imported, ..Embed::default() };
    embed.output.path = Some(folder.path("map.hyperlens"));
    embed.carry_out(&Silent).unwrap();
    let reopened = Study::open(&input(folder.path("map.hyperlens")), &Silent).unwrap();
    let [direct, later] = [study, reopened].map(|study| study.ranking(Method::Posterior, Query::top(20), &Silent));
    assert_eq!(direct.unwrap(), later.unwrap());
}

#[test]
fn a_reread_network_keeps_its_results_only_if_its_links_are_the_same() {
    let folder = with_network();
    let first = input(folder.path("seen.csv"));
    let study = Study::open(&first, &Silent).unwrap().afresh(with!(Settings::default(), seed = 3)).unwrap();
    let map = study.analysis.map(&Silent).unwrap();
    let reread = |input: Input| study.reread(input.clone(), input.read(&Silent).unwrap()).unwrap();
    assert!(Arc::ptr_eq(&reread(first.clone()).analysis.computed().map.unwrap(), &map));
    let mut shorter = first;
    shorter.source.options.skip = 5;
    let shorter = reread(shorter);
    assert_eq!((shorter.analysis.computed().map, shorter.settings().seed), (None, 3));
}
