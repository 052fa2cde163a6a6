//! Runs work on other threads, while the calling thread polls its progress.

use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::time::Duration;

use hyperlens_graph::{Error, Message, Progress, Result, locked};
use hyperlens_study::{Listener, Severity, no_threads, on_threads};

const INTERVAL: Duration = Duration::from_millis(50);

/// Collects the latest progress and all messages of one piece of work.
#[derive(Debug, Default)]
pub struct Watch {
    latest: Mutex<(String, f64)>,
    messages: Mutex<Vec<(Severity, Message)>>,
    is_stopped: AtomicBool,
}

impl Watch {
    /// Runs `work`, and gives its result with its notes and warnings. Meanwhile this thread calls `goes_on` with the
    /// stage and the share that is done. If that returns false, the work is cancelled.
    pub fn run<T: Send>(
        threads: Option<usize>,
        work: impl FnOnce(&Self) -> Result<T> + Send,
        mut goes_on: impl FnMut(&str, f64) -> bool,
    ) -> (Result<T>, Vec<(Severity, Message)>) {
        let (watch, (sender, outcome)) = (&Self::default(), channel());
        let result = std::thread::scope(|scope| {
            let run = move || sender.send(on_threads(threads, || work(watch)));
            std::thread::Builder::new().spawn_scoped(scope, run).map_err(no_threads)?;
            loop {
                match outcome.recv_timeout(INTERVAL) {
                    Ok(result) => return result,
                    Err(RecvTimeoutError::Disconnected) => return Err(Error::Cancelled),
                    Err(RecvTimeoutError::Timeout) if watch.should_stop() => {}
                    Err(RecvTimeoutError::Timeout) => {
                        let (stage, fraction) = locked(&watch.latest).clone();
                        watch.is_stopped.store(!goes_on(&stage, fraction), Ordering::Relaxed);
                    }
                }
            }
        });
        (result, std::mem::take(&mut locked(&watch.messages)))
    }
}

impl Progress for Watch {
    fn report(&self, stage: &str, fraction: f64) {
        *locked(&self.latest) = (stage.into(), fraction);
    }

    fn should_stop(&self) -> bool {
        self.is_stopped.load(Ordering::Relaxed)
    }
}

impl Listener for Watch {
    fn hear(&self, severity: Severity, message: Message) {
        locked(&self.messages).push((severity, message));
    }
}

#[cfg(test)]
mod tests {
    use hyperlens_graph::advance;

    use super::*;

    #[test]
    fn the_caller_sees_the_progress_and_can_stop_the_work() {
        let endless = |watch: &Watch| -> Result<()> {
            watch.hear(Severity::Warning, "careful".into());
            loop {
                advance(watch, "Spinning", 0.5)?;
            }
        };
        let (result, messages) = Watch::run(Some(1), endless, |stage, done| (stage, done) != ("Spinning", 0.5));
        assert_eq!((result, messages), (Err(Error::Cancelled), vec![(Severity::Warning, "careful".into())]));
    }

    #[test]
    fn a_panic_becomes_an_error() {
        let (result, _) = Watch::run::<()>(Some(1), |_| panic!("on purpose"), |_, _| true);
        assert_eq!(result, Err(Error::Internal("on purpose".into())));
    }
}
