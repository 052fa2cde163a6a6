//! Work on other threads, which the calling thread looks in on.

use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::time::Duration;

use hyperlens_graph::{Error, Message, Progress, Result, locked};
use hyperlens_study::{Listener, Severity, no_threads, on_threads};

const INTERVAL: Duration = Duration::from_millis(50);

/// What the command line would write to standard error.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Remarks {
    /// What was read, and what the result means.
    pub notes: Vec<Message>,
    /// What may be wrong.
    pub warnings: Vec<Message>,
}

/// Listens to one piece of work.
#[derive(Debug, Default)]
pub struct Watch {
    latest: Mutex<(String, f64)>,
    remarks: Mutex<Remarks>,
    is_stopped: AtomicBool,
}

impl Watch {
    /// Runs `work` to its end. Meanwhile this thread often gives `goes_on` the stage and the share that is done, until
    /// that answers no, which cancels the work.
    pub fn run<T: Send>(
        threads: Option<usize>,
        work: impl FnOnce(&Self) -> Result<T> + Send,
        mut goes_on: impl FnMut(&str, f64) -> bool,
    ) -> (Result<T>, Remarks) {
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
        (result, std::mem::take(&mut locked(&watch.remarks)))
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
        let Remarks { notes, warnings } = &mut *locked(&self.remarks);
        if severity == Severity::Note { notes } else { warnings }.push(message);
    }
}

#[cfg(test)]
mod tests {
    use hyperlens_graph::advance;
    use hyperlens_study::Severity;

    use super::*;

    #[test]
    fn the_caller_sees_the_progress_and_can_stop_the_work() {
        let endless = |watch: &Watch| -> Result<()> {
            watch.hear(Severity::Warning, "careful".into());
            loop {
                advance(watch, "Spinning", 0.5)?;
            }
        };
        let (result, remarks) = Watch::run(Some(1), endless, |stage, done| (stage, done) != ("Spinning", 0.5));
        assert_eq!((result, remarks.warnings), (Err(Error::Cancelled), vec!["careful".into()]));
    }

    #[test]
    fn a_panic_becomes_an_error() {
        let (result, _) = Watch::run::<()>(Some(1), |_| panic!("on purpose"), |_, _| true);
        assert_eq!(result, Err(Error::Internal("on purpose".into())));
    }
}
