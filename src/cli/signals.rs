//! Ctrl-C, SIGTERM and a hang-up. The first interrupts the work, and a second ends the process.

use super::output::exit_code;
use distortion_control::Control;
use distortion_engine::Status;
use std::sync::atomic::{AtomicBool, Ordering};

static HAS_COME: AtomicBool = AtomicBool::new(false);

pub fn has_come() -> bool {
    HAS_COME.load(Ordering::Relaxed)
}

pub fn send_to(control: Control) {
    keeping_nohup(|| {
        // If no handler can be set, a signal still ends the process, and checkpoints stay whole.
        let _ = ctrlc::set_handler(move || match HAS_COME.swap(true, Ordering::Relaxed) {
            true => std::process::exit(exit_code(Status::Interrupted).into()),
            false => control.interrupt(),
        });
    })
}

/// `ctrlc` takes over the hang-up even where `nohup` has asked for it to be ignored.
#[cfg(unix)]
#[expect(unsafe_code, reason = "the standard library cannot ask how a signal is handled")]
fn keeping_nohup(set_handler: impl FnOnce()) {
    // SAFETY: ignoring a signal runs no code of ours in a handler.
    let ignore = || unsafe { libc::signal(libc::SIGHUP, libc::SIG_IGN) };
    let was_ignored = ignore() == libc::SIG_IGN;
    set_handler();
    if was_ignored {
        ignore();
    }
}

#[cfg(not(unix))]
fn keeping_nohup(set_handler: impl FnOnce()) {
    set_handler()
}
