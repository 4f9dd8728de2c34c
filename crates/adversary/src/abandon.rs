//! Lets another thread end work on one profile, which can take hours.

use crate::Refusal;
use std::cell::RefCell;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

thread_local! {
    static WATCHED: RefCell<Option<Abandon>> = const { RefCell::new(None) };
}

/// A signal that, once raised, stays so.
#[derive(Clone, Default)]
pub struct Abandon(Arc<AtomicBool>);

impl Abandon {
    pub fn raise(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    pub fn is_raised(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }

    /// Runs `work`, whose adversaries on this thread give [`Refusal::Abandoned`] once the signal is
    /// raised. A ratio that they return is true even then, but a profile may be missed.
    pub fn watch<T>(&self, work: impl FnOnce() -> T) -> T {
        let outer = WATCHED.replace(Some(self.clone()));
        let result = work();
        WATCHED.set(outer);
        result
    }
}

pub(crate) fn check() -> Result<(), Refusal> {
    match WATCHED.with_borrow(|signal| signal.as_ref().is_some_and(Abandon::is_raised)) {
        true => Err(Refusal::Abandoned),
        false => Ok(()),
    }
}
