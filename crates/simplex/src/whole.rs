//! Numbers for work that never leaves the whole numbers: 64-bit integers, any field, or floats
//! that only propose.

use distortion_exact::Field;
use std::cell::Cell;
use std::cmp::Ordering;

/// An ordered ring that holds some or all of the field `F`.
pub trait Whole<F>: Clone + Ord {
    const IS_EXACT: bool = true;

    fn of(value: &F) -> Self;
    fn of_count(count: u64) -> Self;
    fn in_field(&self) -> F;
    fn add(&self, other: &Self) -> Self;
    fn sub(&self, other: &Self) -> Self;
    fn mul(&self, other: &Self) -> Self;
    /// The caller knows that there is no remainder.
    fn div(&self, other: &Self) -> Self;
    /// A positive number that keeps `values` small when they are divided by it, unless 1 will do.
    fn common_divisor(values: &[Self]) -> Option<Self>;
    fn signum(&self) -> Ordering;
    /// As [`Field::is_plain_zero`].
    fn is_nil(&self) -> bool;
    /// Fit only to guide a heuristic.
    fn float(&self) -> f64;

    /// Whether a number has not fitted since the last [`Whole::start`], so that no result counts.
    fn has_overflowed() -> bool {
        false
    }

    fn start() {}
}

impl<F: Field> Whole<F> for F {
    fn of(value: &F) -> F {
        value.clone()
    }

    fn of_count(count: u64) -> F {
        F::count(count)
    }

    fn in_field(&self) -> F {
        self.clone()
    }

    fn add(&self, other: &F) -> F {
        self.plus(other)
    }

    fn sub(&self, other: &F) -> F {
        self.minus(other)
    }

    fn mul(&self, other: &F) -> F {
        self.times(other)
    }

    fn div(&self, other: &F) -> F {
        self.over(other)
    }

    fn common_divisor(values: &[F]) -> Option<F> {
        let index = values.iter().position(|value| !value.is_zero())?;
        let mut lowest = values.to_vec();
        // A common factor with a square root shows only once one of them is rational.
        if values.iter().any(|value| value.radicand().is_some()) {
            lowest.iter_mut().for_each(|value| *value = value.over(&values[index].abs()));
        }
        F::make_integral(&mut lowest);
        Some(values[index].over(&lowest[index])).filter(|divisor| divisor.to_i64() != Some(1))
    }

    fn signum(&self) -> Ordering {
        self.sign()
    }

    fn is_nil(&self) -> bool {
        self.is_plain_zero()
    }

    fn float(&self) -> f64 {
        self.approx()
    }
}

/// A 64-bit integer. What does not fit sets a flag of this thread, and becomes 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Machine(i64);

thread_local! {
    static OVERFLOWED: Cell<bool> = const { Cell::new(false) };
}

impl Machine {
    #[inline]
    fn checked(value: Option<i64>) -> Machine {
        value.map_or_else(Machine::overflowed, Machine)
    }

    #[cold]
    fn overflowed() -> Machine {
        OVERFLOWED.set(true);
        Machine(0)
    }
}

impl<F: Field> Whole<F> for Machine {
    #[inline]
    fn of(value: &F) -> Machine {
        Machine::checked(value.to_i64())
    }

    #[inline]
    fn of_count(count: u64) -> Machine {
        Machine::checked(count.try_into().ok())
    }

    fn in_field(&self) -> F {
        F::int(self.0)
    }

    #[inline]
    fn add(&self, other: &Machine) -> Machine {
        Machine::checked(self.0.checked_add(other.0))
    }

    #[inline]
    fn sub(&self, other: &Machine) -> Machine {
        Machine::checked(self.0.checked_sub(other.0))
    }

    #[inline]
    fn mul(&self, other: &Machine) -> Machine {
        Machine::checked(self.0.checked_mul(other.0))
    }

    #[inline]
    fn div(&self, other: &Machine) -> Machine {
        Machine::checked(self.0.checked_div(other.0))
    }

    #[inline]
    fn common_divisor(values: &[Machine]) -> Option<Machine> {
        let mut common = 0;
        for mut rest in values.iter().map(|value| value.0.unsigned_abs()) {
            while rest != 0 && common != 1 {
                (common, rest) = (rest, common % rest);
            }
        }
        (common > 1).then(|| Machine::checked(common.try_into().ok()))
    }

    #[inline]
    fn signum(&self) -> Ordering {
        self.0.cmp(&0)
    }

    #[inline]
    fn is_nil(&self) -> bool {
        self.0 == 0
    }

    #[inline]
    fn float(&self) -> f64 {
        self.0 as f64
    }

    #[inline]
    fn has_overflowed() -> bool {
        OVERFLOWED.get()
    }

    #[inline]
    fn start() {
        OVERFLOWED.set(false);
    }
}

/// A float, for proposals. A sum that nearly cancels is taken to be 0.
#[derive(Clone, Copy, Debug)]
pub struct Float(pub f64);

impl Ord for Float {
    fn cmp(&self, other: &Float) -> Ordering {
        self.0.total_cmp(&other.0)
    }
}

impl PartialOrd for Float {
    fn partial_cmp(&self, other: &Float) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Float {
    fn eq(&self, other: &Float) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Float {}

impl Float {
    #[inline]
    fn sum(a: f64, b: f64) -> Float {
        Float(if (a + b).abs() > 1e-9 * a.abs() { a + b } else { 0.0 })
    }
}

impl<F: Field> Whole<F> for Float {
    const IS_EXACT: bool = false;

    fn of(value: &F) -> Float {
        Float(value.approx())
    }

    #[inline]
    fn of_count(count: u64) -> Float {
        Float(count as f64)
    }

    fn in_field(&self) -> F {
        F::int(self.0.round() as i64)
    }

    #[inline]
    fn add(&self, other: &Float) -> Float {
        Float::sum(self.0, other.0)
    }

    #[inline]
    fn sub(&self, other: &Float) -> Float {
        Float::sum(self.0, -other.0)
    }

    #[inline]
    fn mul(&self, other: &Float) -> Float {
        Float(self.0 * other.0)
    }

    #[inline]
    fn div(&self, other: &Float) -> Float {
        Float(self.0 / other.0)
    }

    fn common_divisor(values: &[Float]) -> Option<Float> {
        Some(values.iter().fold(0.0, |size, value| value.0.abs().max(size)))
            .filter(|size| *size > 0.0)
            .map(Float)
    }

    #[inline]
    fn signum(&self) -> Ordering {
        self.0.partial_cmp(&0.0).unwrap_or(Ordering::Equal)
    }

    #[inline]
    fn is_nil(&self) -> bool {
        self.0 == 0.0
    }

    #[inline]
    fn float(&self) -> f64 {
        self.0
    }
}
