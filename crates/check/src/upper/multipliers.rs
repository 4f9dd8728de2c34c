//! The evidence that a case is empty (Motzkin's transposition theorem).

use super::geometry::Row;
use crate::format::{Claim, Proof};
use crate::model::declared::Declared;
use crate::reading::numbers::Numbers;
use crate::rejection::{Checked, ensure, reject};
use distortion_exact::{Field, Germ, Real};

/// Rows by ascending number, each with its factor.
pub struct Multipliers<F>(pub Vec<(usize, F)>);

/// Rows, each times its factor, added up.
pub struct Combination<F> {
    /// Each with whether its row is strict.
    factors: Vec<(F, bool)>,
    /// Of each variable.
    pub coefficients: Vec<F>,
}

impl Multipliers<Real> {
    /// Every list of a proof whose factors are positive numbers.
    pub fn at_one_alpha(claim: &Claim, proof: &Proof) -> Checked<Vec<Self>> {
        let (_, numbers) = Numbers::at_alpha(claim.alpha.as_deref())?;
        // Reading the bound and the inequalities makes their root the file's.
        numbers.ratio(&claim.bound)?;
        Declared::new(&claim.assume, &claim.questions)?.read(claim.facilities.min(64), &numbers)?;
        Multipliers::of(proof, |text| {
            let factor: Real = numbers.plain(text)?;
            ensure!(factor.is_positive(), Multipliers, "the multiplier {factor} is not positive");
            Ok(factor)
        })
    }
}

impl Multipliers<Germ> {
    pub fn in_alpha(proof: &Proof) -> Checked<Vec<Self>> {
        Multipliers::of(proof, super::bound::polynomial)
    }
}

impl<F: Field> Multipliers<F> {
    fn of(proof: &Proof, number: impl Fn(&str) -> Checked<F>) -> Checked<Vec<Self>> {
        proof.multipliers.iter().map(|text| Self::read(text, &number)).collect()
    }

    fn read(text: &str, number: impl Fn(&str) -> Checked<F>) -> Checked<Self> {
        let term = |word: &str| {
            let Some((Ok(row), factor)) = word.split_once(':').map(|(row, factor)| (row.parse(), factor))
            else {
                reject!(Field, "`{word}` is not of the form ROW:MULTIPLIER")
            };
            Ok((row, number(factor)?))
        };
        let terms: Vec<(usize, F)> = text.split(' ').map(term).collect::<Checked<_>>()?;
        ensure!(terms.is_sorted_by(|a, b| a.0 < b.0), Field, "the rows of `{text}` do not ascend");
        Ok(Multipliers(terms))
    }

    pub fn combine(&self, rows: &[Row<F>], variables: usize) -> Checked<Combination<F>> {
        let (mut sum, mut factors) = (vec![F::zero(); variables], Vec::new());
        for (number, factor) in &self.0 {
            let Some(row) = rows.get(*number) else { reject!(Multipliers, "a case has no row {number}") };
            factors.push((factor.clone(), row.strict));
            for (variable, coefficient) in &row.form {
                sum[*variable] = sum[*variable].plus(&coefficient.times(factor));
                ensure!(!sum[*variable].is_oversized(), TooLarge, "a sum is past the limits on numbers");
            }
        }
        Ok(Combination { factors, coefficients: sum })
    }
}

impl<F: Field> Combination<F> {
    /// Why it does not show the case to be empty, if it does not. Where the rows hold, their
    /// combination is positive. Yet no variable is negative, and none has a positive coefficient.
    pub fn fault(&self) -> Option<&'static str> {
        if !self.factors.iter().any(|(factor, strict)| *strict && factor.is_positive()) {
            Some("a combination of rows has no strict one")
        } else if self.factors.iter().any(|(factor, _)| factor.is_negative())
            || self.coefficients.iter().any(F::is_positive)
        {
            Some("a combination of rows can be positive")
        } else {
            None
        }
    }
}
