//! Lets another thread end work on one profile, which can take hours.

use crate::Refusal;
use std::cell::RefCell;
use std::ops::ControlFlow;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

thread_local! {
    static WATCHED: RefCell<Option<Abandon>> = const { RefCell::new(None) };
}

/// A signal that, once raised, stays so.
#[derive(Clone, Default)]
pub struct Abandon(Arc<Signal>);

#[derive(Default)]
struct Signal {
    is_raised: AtomicBool,
    has_time_limit: bool,
}

impl Abandon {
    /// One that is sure to be raised in time, so that no work is refused merely for being long.
    pub fn with_time_limit() -> Abandon {
        Abandon(Arc::new(Signal { has_time_limit: true, ..Signal::default() }))
    }

    pub fn raise(&self) {
        self.0.is_raised.store(true, Ordering::Relaxed);
    }

    pub fn is_raised(&self) -> bool {
        self.0.is_raised.load(Ordering::Relaxed)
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

/// [`check`], for a listing.
pub(crate) fn goes_on() -> ControlFlow<Result<(), Refusal>> {
    check().map_or_else(|refusal| ControlFlow::Break(Err(refusal)), ControlFlow::Continue)
}

pub(crate) fn has_time_limit() -> bool {
    WATCHED.with_borrow(|signal| signal.as_ref().is_some_and(|signal| signal.0.has_time_limit))
}
