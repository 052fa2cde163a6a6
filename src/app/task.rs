//! Work away from the window's thread, which can be watched, paused, cancelled and replaced.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Condvar, Mutex};
use std::time::{Duration, Instant};

use crossbeam_channel::{Receiver, Sender};
use hyperlens_graph::{Progress, Result, locked};
use hyperlens_study::{Listener, no_threads, on_threads};

use super::services::Services;

/// Progress alone repaints the window at most this often.
const PROGRESS_INTERVAL: Duration = Duration::from_millis(200);
const NOTICEABLE: Duration = Duration::from_millis(400);

/// A place for one job at a time, which sends news of type `N`.
///
/// Starting another job, or dropping the task, cancels the old one and drops its late news.
pub(super) struct Task<N> {
    job: Option<Job<N>>,
}

struct Job<N> {
    events: Receiver<Event<N>>,
    shared: Arc<Shared>,
    started: Instant,
}

enum Event<N> {
    News(N),
    /// The last news comes with the end, so that no frame shows a result beside its own progress bar.
    End(Result<N>),
}

/// What a panel holds of a running job, to name it in a command.
#[derive(Clone)]
pub(super) struct JobHandle(Arc<Shared>);

#[derive(Debug, Clone, Copy)]
pub(super) enum JobControl {
    Pause,
    Resume,
    Cancel,
}

impl JobHandle {
    pub fn is_paused(&self) -> bool {
        self.0.paused.load(Ordering::Relaxed)
    }

    pub fn control(&self, control: JobControl) {
        self.0.cancelled.fetch_or(matches!(control, JobControl::Cancel), Ordering::Relaxed);
        self.0.set_paused(matches!(control, JobControl::Pause));
    }
}

#[derive(Default)]
struct Shared {
    cancelled: AtomicBool,
    paused: AtomicBool,
    resumed: Condvar,
    status: Mutex<Status>,
}

#[derive(Default)]
struct Status {
    stage: String,
    fraction: f32,
    announced: Option<Instant>,
}

impl Shared {
    fn set_paused(&self, paused: bool) {
        // Under the lock, so that no worker can miss the wake-up between its check and its wait.
        let _status = locked(&self.status);
        self.paused.store(paused, Ordering::Relaxed);
        self.resumed.notify_all();
    }
}

impl<N> Drop for Job<N> {
    fn drop(&mut self) {
        JobHandle(self.shared.clone()).control(JobControl::Cancel);
    }
}

impl<N> Default for Task<N> {
    fn default() -> Self {
        Self { job: None }
    }
}

impl<N: Send + 'static> Task<N> {
    /// Runs `work` on a thread and a pool of its own, so that pausing it stalls no other job.
    /// What it returns is its last news.
    pub fn start(&mut self, services: &mut Services, work: impl FnOnce(&Reporter<N>) -> Result<N> + Send + 'static) {
        let (sender, events) = crossbeam_channel::unbounded();
        let shared = Arc::new(Shared::default());
        #[cfg(test)]
        let running = services.jobs.admit(JobHandle(shared.clone()));
        let reporter = Reporter { events: sender.clone(), shared: shared.clone(), context: services.context.clone() };
        self.job = Some(Job { events, shared, started: Instant::now() });
        let threads = services.threads;
        let spawned = std::thread::Builder::new().spawn(move || {
            reporter.post(Event::End(on_threads(threads, || work(&reporter))));
            #[cfg(test)]
            drop(running);
        });
        if let Err(error) = spawned {
            let _ = sender.send(Event::End(Err(no_threads(error))));
        }
    }

    /// The news since the last call. A failure goes to the services.
    pub fn poll(&mut self, services: &mut Services) -> Vec<N> {
        let mut news = Vec::new();
        #[cfg(test)]
        if services.jobs.news_waits {
            return news;
        }
        while let Some(event) = self.job.as_ref().and_then(|job| job.events.try_recv().ok()) {
            match event {
                Event::News(item) => news.push(item),
                Event::End(outcome) => {
                    self.job = None;
                    outcome.map_or_else(|error| services.fail(&error), |last| news.push(last));
                }
            }
        }
        self.job.take_if(|job| job.shared.cancelled.load(Ordering::Relaxed));
        news
    }

    /// Blocks until the job has ended, and drops its news. A paused job is resumed.
    pub fn wait(&mut self) {
        let Some(job) = self.job.take() else { return };
        job.shared.set_paused(false);
        job.events.iter().find(|event| matches!(event, Event::End(_)));
    }

    pub fn cancel(&mut self) {
        self.job = None;
    }

    pub fn is_running(&self) -> bool {
        self.job.is_some()
    }

    /// Whether the job has run long enough for the user to notice.
    pub fn is_slow(&self) -> bool {
        self.job.as_ref().is_some_and(|job| job.started.elapsed() > NOTICEABLE)
    }

    /// Whether a job runs and is not paused.
    pub fn is_at_work(&self) -> bool {
        self.job.as_ref().is_some_and(|job| !job.shared.paused.load(Ordering::Relaxed))
    }

    /// The stage, the share that is done and the job's handle, while a job runs.
    pub fn progress(&self) -> Option<(String, f32, JobHandle)> {
        let shared = &self.job.as_ref()?.shared;
        let status = locked(&shared.status);
        Some((status.stage.clone(), status.fraction, JobHandle(shared.clone())))
    }
}

/// What a job uses to send news and progress to the window.
pub(super) struct Reporter<N> {
    events: Sender<Event<N>>,
    shared: Arc<Shared>,
    context: egui::Context,
}

impl<N> Reporter<N> {
    pub fn send(&self, news: N) {
        self.post(Event::News(news));
    }

    fn post(&self, event: Event<N>) {
        if self.events.send(event).is_ok() {
            self.context.request_repaint();
        }
    }
}

impl<N: Send> Progress for Reporter<N> {
    fn report(&self, stage: &str, fraction: f64) {
        let mut status = locked(&self.shared.status);
        stage.clone_into(&mut status.stage);
        status.fraction = fraction as f32;
        if status.announced.is_none_or(|last| last.elapsed() >= PROGRESS_INTERVAL) {
            status.announced = Some(Instant::now());
            drop(status);
            self.context.request_repaint_after(PROGRESS_INTERVAL);
        }
    }

    fn should_stop(&self) -> bool {
        let Shared { paused, resumed, cancelled, .. } = &*self.shared;
        if paused.load(Ordering::Relaxed) {
            drop(resumed.wait_while(locked(&self.shared.status), |_| paused.load(Ordering::Relaxed)));
        }
        cancelled.load(Ordering::Relaxed)
    }
}

impl<N: Send> Listener for Reporter<N> {}

#[cfg(test)]
mod tests {
    use hyperlens_graph::proceed;

    use super::*;

    fn services() -> Services {
        Services { threads: Some(1), ..Services::default() }
    }

    fn finish(task: &mut Task<u8>, services: &mut Services) -> Vec<u8> {
        let mut news = Vec::new();
        while task.is_running() {
            news.extend(task.poll(services));
            std::thread::yield_now();
        }
        news
    }

    #[test]
    fn a_result_never_arrives_before_its_job_has_ended() {
        let (mut services, mut task) = (services(), Task::default());
        for _ in 0..200 {
            task.start(&mut services, |_| Ok(1));
            while task.poll(&mut services).is_empty() {
                std::thread::yield_now();
            }
            assert!(!task.is_running());
        }
    }

    #[test]
    fn a_panic_becomes_a_message() {
        let (mut services, mut task) = (services(), Task::default());
        task.start(&mut services, |_| panic!("out of cheese"));
        assert!(finish(&mut task, &mut services).is_empty());
        assert!(services.error.unwrap().contains("out of cheese"));
    }

    #[test]
    fn a_paused_job_stalls_no_other_and_a_replaced_one_stops_unheard() {
        let (mut services, mut paused, mut other) = (services(), Task::default(), Task::default());
        let (stopped, was_stopped) = crossbeam_channel::bounded(1);
        paused.start(&mut services, move |reporter| {
            while proceed(reporter).is_ok() {}
            reporter.send(1);
            stopped.send(()).map(|()| 1).map_err(no_threads)
        });
        paused.progress().unwrap().2.control(JobControl::Pause);
        other.start(&mut services, |_| Ok(2));
        assert_eq!(finish(&mut other, &mut services), [2]);
        paused.start(&mut services, |_| Ok(3));
        was_stopped.recv().unwrap();
        assert_eq!(finish(&mut paused, &mut services), [3]);
    }
}
