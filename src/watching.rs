//! Shows on a terminal that long work goes on, and stops work on one profile early.

use crate::interrupt;
use distortion_adversary::Abandon;
use distortion_search::{Stop, until_halt};
use indicatif::{HumanCount, ProgressBar, ProgressState, ProgressStyle};
use std::fmt::Write;
use std::time::Duration;

/// Quicker runs show nothing.
pub const DELAY: Duration = Duration::from_millis(300);
const TICK: Duration = Duration::from_millis(200);

/// A line with the seconds so far and then `news`, which is redrawn until it is finished or dropped.
pub fn clock(news: impl Fn() -> String + Clone + Send + Sync + 'static) -> ProgressBar {
    let line = move |state: &ProgressState, line: &mut dyn Write| {
        if state.elapsed() > DELAY {
            let _ = write!(line, "{} s, {}", state.elapsed().as_secs(), news());
        }
    };
    let style = ProgressStyle::with_template("{line}").unwrap_or_else(|_| ProgressStyle::default_spinner());
    let clock = ProgressBar::new_spinner().with_style(style.with_key("line", line));
    if !clock.is_hidden() {
        clock.enable_steady_tick(TICK);
    }
    clock
}

/// Runs `work` with a clock. Its attacks are abandoned at the time limit or Ctrl-C, and the reason
/// for which they would now be comes with the result.
pub fn watched<T>(time_limit: Option<Duration>, work: impl FnOnce() -> T) -> (T, Option<Stop>) {
    let (halt, signal) = (interrupt::halt_after(time_limit), Abandon::for_one_profile(time_limit.is_some()));
    let counted = signal.clone();
    let clock =
        clock(move || format!("{} steps; Ctrl-C stops with what is known", HumanCount(counted.steps())));
    let result = interrupt::while_watching(|| until_halt(&halt, &signal, work));
    clock.finish_and_clear();
    (result, halt())
}
