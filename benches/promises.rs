//! Measures how long a cancel can take to be noticed, and how many of the best pairs the candidate search misses.
//!
//! `cargo bench --bench promises -- cancel|candidates FILE`

use std::collections::{BTreeMap, HashSet};
use std::sync::Mutex;
use std::time::{Duration, Instant};

use hyperlens::{Analysis, Link, Method, Progress, Query, ReadOptions, Settings, Silent, read_network};
use hyperlens_graph::locked;
use hyperlens_study::{Doubts, Evaluate, Listener, Predict};

type Outcome = Result<(), Box<dyn std::error::Error + Send + Sync>>;

/// Records the longest time between two calls of `should_stop`, for each stage.
struct Watch(Mutex<Waits>);

struct Waits {
    stage: String,
    asked: Instant,
    longest: BTreeMap<String, Duration>,
}

impl Progress for Watch {
    fn report(&self, stage: &str, _: f64) {
        let without_numbers = stage.split(|letter: char| letter.is_ascii_digit()).next();
        locked(&self.0).stage = without_numbers.unwrap_or(stage).trim().into();
    }

    fn should_stop(&self) -> bool {
        let Waits { stage, asked, longest } = &mut *locked(&self.0);
        let wait = std::mem::replace(asked, Instant::now()).elapsed();
        let longest = longest.entry(stage.clone()).or_default();
        *longest = wait.max(*longest);
        false
    }
}

impl Listener for Watch {}

/// Runs on one thread, because other threads' calls of `should_stop` would hide a long gap between one thread's.
fn longest_wait(title: &str, work: impl FnOnce(&Watch) -> hyperlens::Result<()> + Send) -> Outcome {
    let watch = Watch(Mutex::new(Waits { stage: String::new(), asked: Instant::now(), longest: BTreeMap::new() }));
    rayon::ThreadPoolBuilder::new().num_threads(1).build()?.install(|| work(&watch))?;
    let longest = std::mem::take(&mut locked(&watch.0).longest).into_iter().max_by_key(|(_, wait)| *wait);
    longest.iter().for_each(|(stage, wait)| println!("{title}: {} ms at most, after \"{stage}\"", wait.as_millis()));
    Ok(())
}

fn cancel(path: &str) -> Outcome {
    let folder = tempfile::tempdir()?;
    let project = folder.path().join("list.hyperlens");
    for format in ["hyperlens", "csv", "xlsx", "graphml"] {
        let mut predict = Predict::default();
        predict.input.source.path = if project.exists() { project.clone() } else { path.into() };
        (predict.question.top, predict.output.path) = (100_000, Some(project.with_extension(format)));
        longest_wait(&format!("predict to .{format}"), |watch| predict.carry_out(watch))?;
    }
    let (mut doubts, mut evaluate) = (Doubts::default(), Evaluate::default());
    (doubts.input.source.path, doubts.output.path) = (project, Some(folder.path().join("doubts.csv")));
    longest_wait("doubt", |watch| doubts.carry_out(watch))?;
    (evaluate.comparison.input.source.path, evaluate.comparison.methods) = (path.into(), vec![Method::Blend]);
    longest_wait("evaluate", |watch| evaluate.carry_out(watch).map(drop))
}

fn candidates(path: &str) -> Outcome {
    let analysis = Analysis::new(read_network(path, &ReadOptions::default())?, Settings::default())?;
    // A list of this share of all pairs is always found by scoring every pair.
    let exhaustive = analysis.network().graph().node_count().pow(2) / 80;
    for method in [Method::Distance, Method::Posterior, Method::Blend] {
        let predictor = analysis.predictor(method, &Silent)?;
        let top = |count: usize| -> hyperlens::Result<Vec<Link>> {
            Ok(predictor.top(&Query::top(count), &Silent)?.iter().map(|pair| (pair.source, pair.target)).collect())
        };
        let all = top(exhaustive)?;
        for count in [100, 1000, 10_000, 100_000].into_iter().filter(|&count| count < all.len()) {
            let best: HashSet<&Link> = all[..count].iter().collect();
            let found = top(count)?.iter().filter(|pair| best.contains(pair)).count();
            println!("{method}, top {count}: {:.2}% the same", 100.0 * found as f64 / count as f64);
        }
    }
    Ok(())
}

fn main() -> Outcome {
    let words: Vec<String> = std::env::args().skip(1).filter(|word| word != "--bench").collect();
    match words.as_slice() {
        [figure, path] if figure == "cancel" => cancel(path),
        [figure, path] if figure == "candidates" => candidates(path),
        _ => Err("usage: cargo bench --bench promises -- cancel|candidates FILE".into()),
    }
}
