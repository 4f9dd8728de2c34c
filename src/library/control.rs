//! Watching and stopping a call.

use std::fmt;
use std::time::Duration;

/// Watches and stops the calls that are made inside [`Control::run`]. Its clones are the same handle,
/// and other threads may use them.
///
/// A stopped call gives what it has, which then says `was_stopped`, or an [`Error`](crate::Error) that
/// says so. A search gives nothing for an α at which it finished no profile.
///
/// ```
/// let endless = r#"{ "info": ["ord", "app"], "alpha": 3, "facilities": 3, "agents": 40 }"#;
/// let control = distortion::Control::with_time_limit(std::time::Duration::from_millis(500));
/// let findings = control.run(|| distortion::search(endless))?;
/// assert!(findings.iter().all(|finding| finding.was_stopped() && !finding.is_exhaustive()));
/// # Ok::<(), distortion::Error>(())
/// ```
#[derive(Clone, Default)]
pub struct Control(distortion_control::Control);

impl Control {
    /// One with no time limit.
    pub fn new() -> Control {
        Control::default()
    }

    /// The time counts from now.
    pub fn with_time_limit(limit: Duration) -> Control {
        Control(distortion_control::Control::new(Some(limit)))
    }

    /// Runs `work` on this thread.
    pub fn run<T>(&self, work: impl FnOnce() -> T) -> T {
        self.0.run(work)
    }

    /// Stops the work as Ctrl-C stops a command, and any later work under this handle.
    pub fn cancel(&self) {
        self.0.interrupt()
    }

    /// How far the work has come.
    pub fn progress(&self) -> Progress {
        Progress(self.0.progress())
    }
}

impl fmt::Debug for Control {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Control").field("stop", &self.0.stop()).finish_non_exhaustive()
    }
}

/// It prints as a line for people, such as `searching: 1200 profiles, record 2`.
#[derive(Clone, Debug)]
pub struct Progress(distortion_control::Progress);

impl Progress {
    /// How many profiles, cases or steps the present activity has behind it.
    pub fn done(&self) -> u64 {
        self.0.done
    }

    /// The part of that activity that is behind it, where its size is known or estimated. It is below 1.
    pub fn share(&self) -> Option<f64> {
        self.0.share
    }
}

impl fmt::Display for Progress {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}
