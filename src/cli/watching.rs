//! Runs the engine under one handle, whose progress a terminal shows and which signals interrupt.

use super::output::message;
use super::signals;
use distortion_control::{Control, Progress};
use indicatif::{HumanDuration, ProgressBar, ProgressStyle};
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::time::Duration;

/// Quicker runs show nothing.
const DELAY: Duration = Duration::from_millis(300);
const TICK: Duration = Duration::from_millis(100);

pub struct Watch(Control);

impl Watch {
    pub fn start(time_limit: Option<Duration>) -> Watch {
        let control = Control::new(time_limit);
        signals::send_to(control.clone());
        Watch(control)
    }

    pub fn run<T>(&self, work: impl FnOnce() -> T) -> T {
        let (control, bar) = (&self.0, ProgressBar::new(100).with_style(style(false)));
        let result = std::thread::scope(|scope| {
            let (_working, ended) = channel::<()>();
            let bar = &bar;
            scope.spawn(move || {
                while ended.recv_timeout(TICK) == Err(RecvTimeoutError::Timeout) {
                    control.take_warnings().into_iter().for_each(|warning| bar.suspend(|| message(warning)));
                    if bar.elapsed() > DELAY && !bar.is_hidden() {
                        draw(bar, &control.progress());
                    }
                }
            });
            control.run(work)
        });
        bar.finish_and_clear();
        control.take_warnings().into_iter().for_each(message);
        result
    }
}

fn style(has_share: bool) -> ProgressStyle {
    let template = if has_share { "{elapsed} {bar:16} {pos:>2}% {wide_msg}" } else { "{elapsed} {wide_msg}" };
    ProgressStyle::with_template(template).expect("the template is valid")
}

fn draw(bar: &ProgressBar, progress: &Progress) {
    bar.set_message(match progress.time_left {
        _ if signals::has_come() => format!("stopping (Ctrl-C again quits); {progress}"),
        Some(time) => format!("{progress}; about {:#} left", HumanDuration(time.max(Duration::from_secs(1)))),
        None => progress.to_string(),
    });
    bar.set_style(style(progress.share.is_some()));
    bar.update(|state| state.set_pos((progress.share.unwrap_or(0.0) * 100.0) as u64));
}
