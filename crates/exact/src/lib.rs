//! Exact numbers: [`Real`] is Q or Q(√d), [`Eps`] adds an infinitesimal, and [`Germ`] is a
//! rational function of α, ordered at a moving point. The engine is written over [`Field`].
//!
//! Internal to `distortion`: only what that crate re-exports is a stable interface.

mod algebraic;
mod eps;
mod field;
mod germ;
mod ordering;
mod parse;
mod poly;
mod progression;
mod ratio;
mod reader;
mod real;
mod roots;
mod sweep;

pub use algebraic::Algebraic;
pub use eps::Eps;
pub use field::{Field, dot};
pub use germ::Germ;
pub use ordering::{Order, Ordered};
pub use parse::{MAX_NUMBER_LENGTH, NumberError};
pub use poly::Poly;
pub use progression::{NoProgression, Progression};
pub use ratio::Ratio;
pub use reader::NumberReader;
pub use real::Real;
pub use sweep::{Place, at_point, right_of, sweep};

/// Equality and partial order from `Ord::cmp`, for types whose equal values may differ as data.
macro_rules! order_from_cmp {
    ([$($generics:tt)*] $name:ty) => {
        impl<$($generics)*> PartialOrd for $name {
            fn partial_cmp(&self, other: &Self) -> Option<std::cmp::Ordering> {
                Some(self.cmp(other))
            }
        }
        impl<$($generics)*> PartialEq for $name {
            fn eq(&self, other: &Self) -> bool {
                self.cmp(other).is_eq()
            }
        }
        impl<$($generics)*> Eq for $name {}
    };
}
use order_from_cmp;
