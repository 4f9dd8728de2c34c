//! Ctrl-C and time limits.

use crate::failure::Status;
use distortion_search::Stop;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

static INTERRUPTED: AtomicBool = AtomicBool::new(false);

/// From now on the first Ctrl-C (or SIGTERM) asks the search to stop, and a second ends the process.
pub fn watch() {
    // If no handler can be set, Ctrl-C still ends the process, and checkpoints stay whole.
    let _ = ctrlc::set_handler(|| {
        if INTERRUPTED.swap(true, Ordering::Relaxed) {
            std::process::exit(Status::Interrupted as i32);
        }
    });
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
