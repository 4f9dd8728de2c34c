//! Ends a long exact computation from outside, where its loops have no way to return an error.
//!
//! [`poll`] unwinds to [`interruptible`], and is called only where all data is consistent.

use std::cell::RefCell;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

/// A computation that needs no more polls than this is left to end by itself.
const SPARE_POLLS: u32 = 200;

struct Interrupted;

thread_local! {
    /// The flag that is watched, and the polls since it was set.
    static WATCHED: RefCell<Option<(Arc<AtomicBool>, u32)>> = const { RefCell::new(None) };
}

/// Runs `work` on this thread; `None` if it was ended since `flag` is set.
pub fn interruptible<T>(flag: Arc<AtomicBool>, work: impl FnOnce() -> T) -> Option<T> {
    let outer = WATCHED.replace(Some((flag, 0)));
    let result = catch_unwind(AssertUnwindSafe(work));
    WATCHED.set(outer);
    result
        .map_err(|cause| {
            if !cause.is::<Interrupted>() {
                resume_unwind(cause)
            }
        })
        .ok()
}

pub fn poll() {
    let is_overdue = |(flag, polls): &mut (Arc<AtomicBool>, u32)| {
        *polls += u32::from(flag.load(Ordering::Relaxed));
        *polls > SPARE_POLLS
    };
    if cfg!(panic = "unwind") && WATCHED.with_borrow_mut(|watched| watched.as_mut().is_some_and(is_overdue)) {
        resume_unwind(Box::new(Interrupted));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_long_work_under_a_set_flag_is_ended() {
        let polls = |is_set: bool, count: u32| {
            interruptible(Arc::new(is_set.into()), || (0..count).for_each(|_| poll()))
        };
        assert_eq!([polls(false, 1000), polls(true, 10), polls(true, 1000)], [Some(()), Some(()), None]);
    }

    #[test]
    #[should_panic(expected = "a real fault")]
    fn a_panic_is_not_taken_for_an_interrupt() {
        interruptible(Arc::new(true.into()), || panic!("a real fault"));
    }
}
