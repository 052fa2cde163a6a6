//! Times parts of the program: embedding, ranking, the metrics, the generator, a frame and the Lab's sliders.

use std::time::Duration;

use criterion::Criterion;

fn main() -> hyperlens::Result<()> {
    let criterion = Criterion::default().sample_size(10).warm_up_time(Duration::from_millis(500));
    let mut criterion = criterion.measurement_time(Duration::from_secs(3)).configure_from_args();
    hyperlens::for_each_workload(&mut |name, work| {
        criterion.bench_function(name, |bencher| bencher.iter(&mut *work));
    })?;
    criterion.final_summary();
    Ok(())
}
