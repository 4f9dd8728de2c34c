//! Ctrl-C and time limits.

use crate::failure::Status;
use distortion_search::Stop;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

static INTERRUPTED: AtomicBool = AtomicBool::new(false);
static IS_UNWATCHED: AtomicBool = AtomicBool::new(false);

/// From now on the first Ctrl-C (or SIGTERM) asks the search to stop, and a second ends the process.
pub fn watch() {
    // If no handler can be set, Ctrl-C still ends the process, and checkpoints stay whole.
    let _ = ctrlc::set_handler(|| {
        if INTERRUPTED.swap(true, Ordering::Relaxed) || IS_UNWATCHED.load(Ordering::Relaxed) {
            std::process::exit(Status::Interrupted as i32);
        }
    });
}

/// As [`watch`], but once `work` is over, a Ctrl-C ends the process again.
pub fn while_watching<T>(work: impl FnOnce() -> T) -> T {
    watch();
    let result = work();
    IS_UNWATCHED.store(true, Ordering::Relaxed);
    result
}

pub fn is_set() -> bool {
    INTERRUPTED.load(Ordering::Relaxed)
}

/// Says when to stop, counting `limit` from now.
pub fn halt_after(limit: Option<Duration>) -> impl Fn() -> Option<Stop> + Sync {
    let started = Instant::now();
    move || match is_set() {
        true => Some(Stop::Interrupted),
        false => limit.is_some_and(|limit| started.elapsed() >= limit).then_some(Stop::TimeLimit),
    }
}
