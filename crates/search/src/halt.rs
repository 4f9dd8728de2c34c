//! Stopping early.

use distortion_adversary::Abandon;
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::time::Duration;

const POLL: Duration = Duration::from_millis(50);
/// How long work in hand may go on after a halt, so that even the shortest search has a result.
const GRACE: Duration = Duration::from_millis(500);

/// Why a search stopped.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stop {
    Finished,
    TimeLimit,
    Interrupted,
}

/// A reason to stop now, if there is one.
pub type Halt<'a> = &'a (dyn Fn() -> Option<Stop> + Sync);

/// Runs `work` with a signal that is raised soon after a halt.
pub(crate) fn with_signal<T>(halt: Halt, work: impl FnOnce(&Abandon) -> T) -> T {
    raised_after(halt, GRACE, &Abandon::default(), work)
}

/// Runs `work` on one profile, on this thread, and abandons it at a halt.
pub fn until_halt<T>(halt: Halt, signal: &Abandon, work: impl FnOnce() -> T) -> T {
    if halt().is_some() {
        signal.raise();
    }
    raised_after(halt, Duration::ZERO, signal, |signal| signal.watch(work))
}

fn raised_after<T>(halt: Halt, grace: Duration, signal: &Abandon, work: impl FnOnce(&Abandon) -> T) -> T {
    std::thread::scope(|scope| {
        let (_working, ended) = channel::<()>();
        scope.spawn(move || {
            let goes_on_for = |time| ended.recv_timeout(time) == Err(RecvTimeoutError::Timeout);
            while goes_on_for(POLL) {
                if halt().is_some() && goes_on_for(grace) {
                    return signal.raise();
                }
            }
        });
        work(signal)
    })
}
