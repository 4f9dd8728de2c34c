//! Lets another thread end work on one profile, which can take hours.

use crate::Refusal;
use distortion_exact::interrupt::interruptible;
use std::cell::RefCell;
use std::ops::ControlFlow;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};

thread_local! {
    static WATCHED: RefCell<Option<Abandon>> = const { RefCell::new(None) };
}

/// A signal that, once raised, stays so.
#[derive(Clone, Default)]
pub struct Abandon(Arc<Signal>);

#[derive(Default)]
struct Signal {
    is_raised: Arc<AtomicBool>,
    has_time_limit: bool,
    /// Not counted where threads would contend for it.
    steps: Option<AtomicU64>,
}

impl Abandon {
    /// One that counts steps. Under a time limit, no work is refused merely for being long.
    pub fn for_one_profile(has_time_limit: bool) -> Abandon {
        Abandon(Arc::new(Signal { has_time_limit, steps: Some(AtomicU64::new(0)), ..Signal::default() }))
    }

    /// How often the work has looked at the signal: about once for each assignment, layout or LP.
    pub fn steps(&self) -> u64 {
        self.0.steps.as_ref().map_or(0, |steps| steps.load(Ordering::Relaxed))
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
    let is_raised = |signal: &Abandon| {
        signal.0.steps.iter().for_each(|steps| steps.store(signal.steps() + 1, Ordering::Relaxed));
        signal.is_raised()
    };
    match WATCHED.with_borrow(|signal| signal.as_ref().is_some_and(is_raised)) {
        true => Err(Refusal::Abandoned),
        false => Ok(()),
    }
}

/// Runs `work` so that even one long LP or transport problem ends once the signal is raised.
pub(crate) fn promptly<T>(work: impl FnOnce() -> Result<T, Refusal>) -> Result<T, Refusal> {
    match WATCHED.with_borrow(|signal| signal.as_ref().map(|signal| signal.0.is_raised.clone())) {
        Some(flag) => interruptible(flag, work).unwrap_or(Err(Refusal::Abandoned)),
        None => work(),
    }
}

/// [`check`], for a listing.
pub(crate) fn goes_on() -> ControlFlow<Result<(), Refusal>> {
    check().map_or_else(|refusal| ControlFlow::Break(Err(refusal)), ControlFlow::Continue)
}

pub(crate) fn has_time_limit() -> bool {
    WATCHED.with_borrow(|signal| signal.as_ref().is_some_and(|signal| signal.0.has_time_limit))
}
