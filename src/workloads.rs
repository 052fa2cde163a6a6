//! Workloads for the benchmarks. They are set up here because they use items that are not public.

use std::hint::black_box;

use hyperlens_engine::evaluate::measure;
use hyperlens_engine::model::Settings;
use hyperlens_engine::model::generator::{RhgSettings, generate};
use hyperlens_engine::predict::{Analysis, DistanceScorer, Method, Query};
use hyperlens_graph::{Network, Result, Silent, with};

/// Calls `time` with the name of each workload, and a function that does it once.
pub fn for_each_workload(time: &mut dyn FnMut(&str, &mut dyn FnMut())) -> Result<()> {
    let of_size = |nodes: usize| with!(RhgSettings::default(), nodes = nodes);
    let (small, large) = (generate(&of_size(5000), &Silent)?, generate(&of_size(20_000), &Silent)?);
    hyperlens_engine::embed::workloads::offer(&large, time)?;

    let analysis = Analysis::new(Network::numbered(large.seen), Settings::default())?;
    for method in [Method::Distance, Method::Posterior, Method::Ra] {
        let predictor = analysis.predictor(method, &Silent)?;
        let mut top = || _ = black_box(predictor.top(&Query::top(1000), &Silent));
        time(&format!("top 1000 of 20k nodes/{method}"), &mut top);
    }
    let scorer = DistanceScorer::new(&small.map.points);
    time("exact metrics of 5k nodes", &mut || _ = black_box(measure(&small.seen, &small.removed, &scorer, 1, &Silent)));
    time("generate 100k nodes", &mut || _ = black_box(generate(&of_size(100_000), &Silent)));

    #[cfg(feature = "gui")]
    crate::app::workloads::offer(generate(&of_size(300_000), &Silent)?, time)?;
    Ok(())
}
