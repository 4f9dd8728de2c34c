//! What the work says of itself. Front ends ask for it, so the work never waits for a screen.

use std::fmt;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Duration;

#[derive(Clone, Debug, Default)]
pub struct Progress {
    /// Such as `searching`.
    pub activity: String,
    pub done: u64,
    /// What `done` counts, such as `profiles`.
    pub unit: &'static str,
    /// The part of the activity that is behind it, where its size is known. Always below 1.
    pub share: Option<f64>,
    pub time_left: Option<Duration>,
    /// Such as `record 5/2`.
    pub detail: String,
}

impl Progress {
    /// An estimated `total` that has been passed was wrong, and says nothing any more.
    pub fn set_share(&mut self, done: f64, total: f64) {
        self.share = (done <= total && total > 0.0).then(|| (done / total).min(0.99));
    }
}

impl fmt::Display for Progress {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(if self.activity.is_empty() { "working" } else { &self.activity })?;
        if self.done > 0 && !self.unit.is_empty() {
            let unit = if self.done == 1 { self.unit.trim_end_matches('s') } else { self.unit };
            write!(f, ": {} {unit}", self.done)?;
        }
        if self.detail.is_empty() { Ok(()) } else { write!(f, ", {}", self.detail) }
    }
}

#[derive(Default)]
pub(crate) struct Shared {
    progress: Mutex<Progress>,
    /// Kept apart, so that counting takes no lock.
    pub done: AtomicU64,
    pub is_watched: AtomicBool,
    warnings: Mutex<Vec<String>>,
}

fn locked<T>(value: &Mutex<T>) -> MutexGuard<'_, T> {
    value.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Shared {
    pub fn read(&self) -> Progress {
        self.is_watched.store(true, Relaxed);
        Progress { done: self.done.load(Relaxed), ..locked(&self.progress).clone() }
    }

    pub fn update(&self, change: impl FnOnce(&mut Progress)) {
        let (mut progress, before) = (locked(&self.progress), self.done.load(Relaxed));
        progress.done = before;
        change(&mut progress);
        self.done.fetch_add(progress.done.wrapping_sub(before), Relaxed);
    }

    pub fn warnings(&self) -> MutexGuard<'_, Vec<String>> {
        locked(&self.warnings)
    }
}
