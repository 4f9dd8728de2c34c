//! One handle, [`Control`], through which work is watched and stopped.
//!
//! A front end makes one and calls [`Control::run`]. The work inside reaches it through the free
//! functions here, so no signature carries it. A long loop calls [`check`] if it can return an error,
//! and else [`poll`]. A closure for another thread is wrapped in [`carried`].
//!
//! Internal to `distortion`: only what that crate re-exports is a stable interface.

mod current;
mod handle;
mod progress;

pub use current::{advance, begin, carried, check, current, poll, promptly, update, warn};
pub use handle::{Control, Stop};
pub use progress::Progress;
