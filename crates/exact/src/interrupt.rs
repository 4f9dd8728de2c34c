//! Ends a long exact computation from outside, where its loops have no way to return an error.
//!
//! [`poll`] unwinds to [`interruptible`], and is called only where all data is consistent.

use std::cell::RefCell;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

/// A computation that needs no longer than this is left to end by itself.
const GRACE: Duration = Duration::from_millis(200);

struct Interrupted;

type Watched = (Arc<AtomicBool>, Option<Instant>);

thread_local! {
    /// The flag that is watched, and when it was first seen to be set.
    static WATCHED: RefCell<Option<Watched>> = const { RefCell::new(None) };
}

/// Runs `work` on this thread; `None` if it was ended since `flag` is set.
pub fn interruptible<T>(flag: Arc<AtomicBool>, work: impl FnOnce() -> T) -> Option<T> {
    let outer = WATCHED.replace(Some((flag, None)));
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
    let is_overdue = |(flag, since): &mut Watched| {
        flag.load(Ordering::Relaxed) && since.get_or_insert_with(Instant::now).elapsed() > GRACE
    };
    if cfg!(panic = "unwind") && WATCHED.with_borrow_mut(|watched| watched.as_mut().is_some_and(is_overdue)) {
        resume_unwind(Box::new(Interrupted));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_work_under_a_set_flag_is_ended() {
        let two_polls = |is_set: bool| {
            interruptible(Arc::new(is_set.into()), || {
                poll();
                std::thread::sleep(2 * GRACE);
                poll();
            })
        };
        assert_eq!([two_polls(false), two_polls(true)], [Some(()), None]);
    }

    #[test]
    #[should_panic(expected = "a real fault")]
    fn a_panic_is_not_taken_for_an_interrupt() {
        interruptible(Arc::new(true.into()), || panic!("a real fault"));
    }
}
