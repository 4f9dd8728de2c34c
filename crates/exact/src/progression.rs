//! The whole n at which some linear functions of n are all whole.

use crate::{Field, Real};

/// The numbers `start`, `start + period` and so on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Progression {
    pub start: i64,
    pub period: i64,
}

/// Why some functions have no progression.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NoProgression {
    NeverWhole,
    TooLarge,
}

impl Progression {
    /// Each function is a rational slope and a rational constant.
    pub fn making_whole<'a>(
        functions: impl IntoIterator<Item = &'a [Real; 2]>,
    ) -> Result<Progression, NoProgression> {
        let (mut start, mut period) = (Real::zero(), Real::one());
        for [slope, constant] in functions {
            let [rise, _, steps] = slope.times(&period).surd_parts();
            let excess = slope.times(&start).plus(constant).times(&steps);
            if excess.floor() != excess {
                return Err(NoProgression::NeverWhole);
            }
            let taken = remainder(&excess.negated().times(&inverse(&rise, &steps)), &steps);
            (start, period) = (start.plus(&taken.times(&period)), period.times(&steps));
            period.to_i64().ok_or(NoProgression::TooLarge)?;
        }
        let both = start.to_i64().zip(period.to_i64());
        both.map(|(start, period)| Progression { start, period }).ok_or(NoProgression::TooLarge)
    }

    /// Its least member that is at least `least`.
    pub fn from(self, least: &Real) -> Real {
        least.plus(&remainder(&Real::int(self.start).minus(least), &Real::int(self.period)))
    }
}

fn remainder(value: &Real, modulus: &Real) -> Real {
    value.minus(&value.over(modulus).floor().times(modulus))
}

/// By Euclid's algorithm, for coprime whole numbers.
fn inverse(value: &Real, modulus: &Real) -> Real {
    let (mut old, mut new) = ([modulus.clone(), Real::zero()], [remainder(value, modulus), Real::one()]);
    while !new[0].is_zero() {
        let times = old[0].over(&new[0]).floor();
        let next = [0, 1].map(|k| old[k].minus(&new[k].times(&times)));
        old = std::mem::replace(&mut new, next);
    }
    old[1].clone()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_has_exactly_the_whole_values() {
        for code in 0..5 * 6 * 7 * 4 * 3 {
            let functions = [
                [Real::fraction(code % 5, 6), Real::fraction(code / 5 % 6 - 3, 6)],
                [Real::fraction(code / 30 % 7, 1 + code / 210 % 4), Real::fraction(code / 840, 2)],
            ];
            let is_whole = |n: &i64| {
                functions.iter().map(|[a, b]| a.times(&Real::int(*n)).plus(b)).all(|x| x.floor() == x)
            };
            let found = Progression::making_whole(&functions)
                .into_iter()
                .flat_map(|own| (own.start..40).step_by(own.period as usize));
            assert!(found.eq((0..40).filter(is_whole)), "{functions:?}");
        }
    }
}
