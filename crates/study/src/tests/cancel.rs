//! An export can be cancelled at any point, and then leaves no file.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use hyperlens_engine::predict::{Method, Query};
use hyperlens_graph::{Error, Progress, Silent};

use crate::write::Output;
use crate::{Export, Input, Listener, Source, Study};

/// Asks for a stop once it has been asked so many times.
struct StopsAfter(AtomicUsize);

impl Progress for StopsAfter {
    fn should_stop(&self) -> bool {
        self.0.fetch_update(Ordering::Relaxed, Ordering::Relaxed, |left| left.checked_sub(1)).is_err()
    }
}

impl Listener for StopsAfter {}

#[test]
fn every_format_stops_early_and_late_and_leaves_nothing() {
    let input = Input { source: Source::new("sample:us-flights"), ..Input::default() };
    let study = Arc::new(Study::open(&input, &Silent).unwrap());
    let ranking = study.ranking(Method::Distance, Query::top(4000), &Silent).unwrap();
    study.regions(&Silent).unwrap();
    let (export, folder) = (Export::Results(study, Some(ranking)), tempfile::tempdir().unwrap());
    for format in ["csv", "csv.gz", "json", "xlsx", "graphml", "cyjs", "hyperlens"] {
        let path = folder.path().join(format!("list.{format}"));
        let (output, never) = (Output::new(Some(&path), &[]), StopsAfter(usize::MAX.into()));
        export.write(&output, &never).unwrap();
        std::fs::remove_file(&path).unwrap();
        let asked = usize::MAX - never.0.into_inner();
        assert!(asked >= 3, "{format}: {asked}");
        for patience in [0, asked / 2, asked - 1] {
            assert_eq!(export.write(&output, &StopsAfter(patience.into())), Err(Error::Cancelled), "{format}");
            assert_eq!(std::fs::read_dir(folder.path()).unwrap().count(), 0);
        }
    }
}
