//! The handle itself, and the variants of it that parts of the work run under.

use crate::progress::{Progress, Shared};
use std::fmt;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::mpsc::{RecvTimeoutError, Sender, channel};
use std::sync::{Arc, OnceLock};
use std::time::{Duration, Instant};

/// Why work ends early.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stop {
    TimeLimit,
    Interrupted,
}

impl fmt::Display for Stop {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Stop::TimeLimit => "stopped at its time limit",
            Stop::Interrupted => "was interrupted",
        })
    }
}

/// When each stop came. Once it has, it stays.
#[derive(Default)]
struct Stops {
    time_limit: Arc<OnceLock<Instant>>,
    interrupt: OnceLock<Instant>,
    /// Dropping it ends the thread that waits for the time limit.
    timer: Option<Sender<()>>,
    whole: Option<Control>,
}

/// How long work goes on after each stop.
#[derive(Clone, Copy)]
struct Grace {
    /// The time limit's grace counts from this, if it is later.
    given: Option<Instant>,
    time_limit: Duration,
    interrupt: Duration,
}

/// Its clones are the same handle.
#[derive(Clone, Default)]
pub struct Control {
    stops: Arc<Stops>,
    grace: Option<Grace>,
    pub(crate) shared: Arc<Shared>,
    pub(crate) is_quiet: bool,
    pub(crate) counts_checks: bool,
}

impl Stops {
    /// Loops ask too often to read the clock themselves, so a thread does.
    fn new(time_limit: Option<Duration>, whole: Option<Control>) -> Arc<Stops> {
        let (reached, (timer, dropped)) = (Arc::new(OnceLock::new()), channel::<()>());
        let mark = reached.clone();
        match time_limit {
            Some(Duration::ZERO) => drop(mark.set(Instant::now())),
            Some(limit) => drop(std::thread::spawn(move || {
                if dropped.recv_timeout(limit) == Err(RecvTimeoutError::Timeout) {
                    mark.get_or_init(Instant::now);
                }
            })),
            None => {}
        }
        Arc::new(Stops {
            time_limit: reached,
            interrupt: OnceLock::new(),
            timer: time_limit.map(|_| timer),
            whole,
        })
    }
}

impl Control {
    /// The time limit counts from now.
    pub fn new(time_limit: Option<Duration>) -> Control {
        Control { stops: Stops::new(time_limit, None), ..Control::default() }
    }

    pub fn interrupt(&self) {
        self.stops.interrupt.get_or_init(Instant::now);
    }

    /// Brings the time limit of the whole work forward to now. False if it had come already.
    pub fn use_up_time(&self) -> bool {
        match &self.stops.whole {
            Some(whole) => whole.use_up_time(),
            None => self.stops.time_limit.set(Instant::now()).is_ok(),
        }
    }

    /// Why the work should end now, if it should.
    #[inline]
    pub fn stop(&self) -> Option<Stop> {
        self.stop_older_than(Duration::ZERO)
    }

    pub(crate) fn stop_older_than(&self, age: Duration) -> Option<Stop> {
        let is_due = |since: Instant, grace: Duration| since.elapsed() >= grace.saturating_add(age);
        if let Some(&at) = self.stops.interrupt.get()
            && is_due(at, self.grace.map_or(Duration::ZERO, |grace| grace.interrupt))
        {
            Some(Stop::Interrupted)
        } else if let Some(&at) = self.stops.time_limit.get()
            && self.grace.map_or_else(
                || is_due(at, Duration::ZERO),
                |grace| is_due(grace.given.map_or(at, |given| at.max(given)), grace.time_limit),
            )
        {
            Some(Stop::TimeLimit)
        } else {
            self.stops.whole.as_ref()?.stop_older_than(age)
        }
    }

    pub fn progress(&self) -> Progress {
        self.shared.read()
    }

    /// Whether anyone has asked for its progress. If not, none is worth working out.
    pub fn is_watched(&self) -> bool {
        !self.is_quiet && self.shared.is_watched.load(Relaxed)
    }

    /// Those that have come since it was last asked.
    pub fn take_warnings(&self) -> Vec<String> {
        std::mem::take(&mut self.shared.warnings())
    }

    pub fn has_time_limit(&self) -> bool {
        self.stops.timer.is_some()
    }

    /// Whether no work on one profile need be refused merely for being long.
    pub fn lifts_limits(&self) -> bool {
        self.counts_checks && self.has_time_limit()
    }

    /// For a part of the work, which can also be stopped on its own.
    pub fn part(&self, time_limit: Option<Duration>) -> Control {
        Control { stops: Stops::new(time_limit, Some(self.clone())), grace: None, ..self.clone() }
    }

    /// For work that goes on so long after an interrupt, and after the time limit or, if later, now.
    pub fn with_grace(&self, time_limit: Duration, interrupt: Duration) -> Control {
        Control { grace: Some(Grace { given: Some(Instant::now()), time_limit, interrupt }), ..self.clone() }
    }

    /// For work that goes on until so long after any stop, however late it begins.
    pub fn until_after_stop(&self, time: Duration) -> Control {
        Control { grace: Some(Grace { given: None, time_limit: time, interrupt: time }), ..self.clone() }
    }

    /// For work without which there would be no result at the time limit.
    pub fn past_time_limit(&self) -> Control {
        self.with_grace(Duration::MAX, Duration::ZERO)
    }

    /// For work without which there would be no result after any stop.
    pub fn unstopped(&self) -> Control {
        Control { stops: Arc::default(), ..self.clone() }
    }

    /// For work whose progress is not shown, since it is one piece among many.
    pub fn quiet(&self) -> Control {
        Control { is_quiet: true, ..self.clone() }
    }

    /// For one thread's work on one profile, where each check counts as a step of progress.
    pub fn on_one_profile(&self) -> Control {
        Control { counts_checks: true, ..self.clone() }
    }
}
