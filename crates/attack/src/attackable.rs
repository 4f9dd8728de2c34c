//! The fields that the adversary is compiled for.

use distortion_adversary::{Compiled, Methods, real_methods};
use distortion_exact::{Field, Germ, Real};

pub trait Attackable: Field {
    fn methods() -> &'static dyn Methods<Self>;
}

impl Attackable for Real {
    fn methods() -> &'static dyn Methods<Real> {
        real_methods()
    }
}

/// Its time goes into the arithmetic of functions. So its adversary is compiled here, for size.
impl Attackable for Germ {
    #[inline(never)]
    fn methods() -> &'static dyn Methods<Germ> {
        &Compiled
    }
}
