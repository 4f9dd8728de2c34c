//! The handle that the current thread works under.

use crate::{Control, Progress, Stop};
use std::cell::RefCell;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::atomic::Ordering::Relaxed;
use std::time::{Duration, Instant};

/// Work that needs no longer than this after a stop is left to end by itself.
const POLL_GRACE: Duration = Duration::from_millis(200);

thread_local! {
    static CONTROL: RefCell<Option<Control>> = const { RefCell::new(None) };
    /// When the innermost [`promptly`] began.
    static PROMPT_SINCE: RefCell<Option<Instant>> = const { RefCell::new(None) };
}

type Slot<T> = std::thread::LocalKey<RefCell<Option<T>>>;

/// Runs `work` with `value` in `slot`, and restores it however that ends.
fn with<V: 'static, T>(slot: &'static Slot<V>, value: Option<V>, work: impl FnOnce() -> T) -> T {
    struct Restore<V: 'static>(&'static Slot<V>, Option<V>);

    impl<V> Drop for Restore<V> {
        fn drop(&mut self) {
            self.0.set(self.1.take());
        }
    }

    let _outer = Restore(slot, slot.replace(value));
    work()
}

impl Control {
    /// Runs `work` on this thread under this handle.
    pub fn run<T>(&self, work: impl FnOnce() -> T) -> T {
        with(&CONTROL, Some(self.clone()), work)
    }
}

/// Outside [`Control::run`], one that nobody watches or stops.
pub fn current() -> Control {
    CONTROL.with_borrow(Option::clone).unwrap_or_default()
}

/// `work`, which on any thread runs as it would here.
pub fn carried<A, T>(work: impl Fn(A) -> T + Sync) -> impl Fn(A) -> T + Sync {
    let (control, since) = (current(), PROMPT_SINCE.with_borrow(|since| *since));
    move |argument| with(&PROMPT_SINCE, since, || control.run(|| work(argument)))
}

/// Once this has failed, it fails for good.
#[inline]
pub fn check() -> Result<(), Stop> {
    CONTROL.with_borrow(|control| {
        let Some(control) = control else { return Ok(()) };
        if control.counts_checks && !control.is_quiet {
            control.shared.done.fetch_add(1, Relaxed);
        }
        control.stop().map_or(Ok(()), Err)
    })
}

/// Runs `work` so that even loops that cannot return an error end soon after a stop. Whatever it
/// was changing may then be half done.
pub fn promptly<T>(work: impl FnOnce() -> T) -> Result<T, Stop> {
    let ended = with(&PROMPT_SINCE, Some(Instant::now()), || catch_unwind(AssertUnwindSafe(work)));
    ended.map_err(|cause| *cause.downcast().unwrap_or_else(|panic| resume_unwind(panic)))
}

/// After a stop, unwinds to [`promptly`]. Outside that it does nothing.
pub fn poll() {
    let Some(since) = PROMPT_SINCE.with_borrow(|since| *since) else { return };
    let stop = CONTROL.with_borrow(|control| control.as_ref()?.stop_older_than(POLL_GRACE));
    if let Some(stop) = stop.filter(|_| cfg!(panic = "unwind") && since.elapsed() > POLL_GRACE) {
        resume_unwind(Box::new(stop));
    }
}

fn if_shown(work: impl FnOnce(&Control)) {
    CONTROL.with_borrow(|control| control.as_ref().filter(|control| !control.is_quiet).map(work));
}

/// Starts an activity, whose progress is counted in `unit`.
pub fn begin(activity: impl Into<String>, unit: &'static str) {
    update(|progress| *progress = Progress { activity: activity.into(), unit, ..Progress::default() });
}

pub fn advance(amount: u64) {
    if_shown(|control| _ = control.shared.done.fetch_add(amount, Relaxed));
}

pub fn update(change: impl FnOnce(&mut Progress)) {
    if_shown(|control| control.shared.update(change));
}

/// Tells the user something that should not wait for the answer.
pub fn warn(text: impl Into<String>) {
    current().shared.warnings().push(text.into());
}
