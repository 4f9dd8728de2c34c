//! Numbers (a + b√d)/c, on machine integers while they fit and on big integers after that.

mod arithmetic;
mod small;
mod wide;

use dashu_int::IBig;
use std::sync::Arc;

/// An exact rational, or a quadratic surd such as `1+sqrt(2)`.
///
/// Any two compare. Arithmetic needs both to have the same square root, or one to have none;
/// `NumberReader` refuses input that would mix two.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Real(Repr);

/// Always in lowest terms and in the first variant that fits, so equal values are equal data.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Repr {
    Int(i64),
    Small(Small),
    Wide(Arc<Wide>),
}

/// (a + b√d)/c with c > 0, and d = 0 exactly when b = 0.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Small {
    a: i64,
    b: i64,
    c: i64,
    d: u32,
}

/// (a + b√d)/c.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Wide {
    a: IBig,
    b: IBig,
    c: IBig,
    d: u32,
}

fn shared_radicand(left: u32, right: u32) -> u32 {
    assert!(left == 0 || right == 0 || left == right, "arithmetic across two square roots");
    left.max(right)
}

impl Real {
    #[inline]
    fn from_lowest_terms(a: i64, b: i64, c: i64, d: u32) -> Real {
        Real(match (b, c) {
            (0, 1) => Repr::Int(a),
            (0, _) => Repr::Small(Small { a, b, c, d: 0 }),
            _ => Repr::Small(Small { a, b, c, d }),
        })
    }

    #[inline]
    fn small(&self) -> Option<Small> {
        match self.0 {
            Repr::Int(a) => Some(Small { a, b: 0, c: 1, d: 0 }),
            Repr::Small(small) => Some(small),
            Repr::Wide(_) => None,
        }
    }

    fn wide(&self) -> Wide {
        match &self.0 {
            Repr::Int(a) => Wide { a: (*a).into(), b: IBig::ZERO, c: IBig::ONE, d: 0 },
            Repr::Small(s) => Wide { a: s.a.into(), b: s.b.into(), c: s.c.into(), d: s.d },
            Repr::Wide(wide) => Wide::clone(wide),
        }
    }
}

impl From<i64> for Real {
    #[inline]
    fn from(value: i64) -> Real {
        Real(Repr::Int(value))
    }
}

impl From<u64> for Real {
    #[inline]
    fn from(value: u64) -> Real {
        let wide = |_| Wide { a: value.into(), b: IBig::ZERO, c: IBig::ONE, d: 0 };
        i64::try_from(value).map_err(wide).map_or_else(|wide| Real(Repr::Wide(Arc::new(wide))), Real::from)
    }
}
