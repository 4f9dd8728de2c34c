//! The evidence that a case is empty (Motzkin's transposition theorem).

use super::geometry::Row;
use crate::numbers::Numbers;
use crate::rejection::{Checked, ensure, reject};
use distortion_exact::{Field, Real};

/// Rows by ascending number, each with a positive factor.
pub struct Multipliers(Vec<(usize, Real)>);

impl Multipliers {
    pub fn read(text: &str, numbers: &Numbers<Real>) -> Checked<Multipliers> {
        let term = |word: &str| {
            let Some((Ok(row), factor)) = word.split_once(':').map(|(row, factor)| (row.parse(), factor))
            else {
                reject!(Field, "`{word}` is not of the form ROW:MULTIPLIER")
            };
            let factor = numbers.plain(factor)?;
            ensure!(factor.is_positive(), Multipliers, "the multiplier {factor} is not positive");
            Ok((row, factor))
        };
        let terms: Vec<(usize, Real)> = text.split(' ').map(term).collect::<Checked<_>>()?;
        ensure!(terms.is_sorted_by(|a, b| a.0 < b.0), Field, "the rows of `{text}` do not ascend");
        Ok(Multipliers(terms))
    }

    /// Where the rows hold, their combination is positive. Yet no variable is negative, and here
    /// none has a positive coefficient.
    pub fn refute(&self, rows: &[Row], variables: usize) -> Checked {
        let (mut sum, mut strict) = (vec![Real::zero(); variables], false);
        for (number, factor) in &self.0 {
            let Some(row) = rows.get(*number) else { reject!(Multipliers, "a case has no row {number}") };
            strict |= row.strict;
            for (variable, coefficient) in &row.form {
                sum[*variable] = sum[*variable].plus(&coefficient.times(factor));
                ensure!(!sum[*variable].is_oversized(), TooLarge, "a sum has over 8192 bits");
            }
        }
        ensure!(strict, Multipliers, "a combination of rows has no strict one");
        ensure!(!sum.iter().any(Real::is_positive), Multipliers, "a combination of rows can be positive");
        Ok(())
    }
}
