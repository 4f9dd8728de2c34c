//! The numbers of one certificate, which share at most one square root.

use crate::reading::spelling;
use crate::rejection::{Checked, Reason, Rejection, ensure};
use distortion_exact::{Eps, Field, Germ, MAX_NUMBER_LENGTH, NumberError, NumberReader, Ratio, Real};
use std::cell::RefCell;
use std::collections::HashMap;

pub struct Numbers<F> {
    reader: NumberReader<F>,
    rational_only: bool,
    /// Placements repeat a few numbers many times.
    known: RefCell<HashMap<String, Eps<F>>>,
}

impl Numbers<Real> {
    /// Numbers that may not use the word `alpha`.
    pub fn constants() -> Self {
        Numbers { reader: NumberReader::new(None), rational_only: false, known: RefCell::default() }
    }

    /// A claim's α, or 1 if it has none, and numbers in which the word `alpha` stands for it.
    pub fn at_alpha(text: Option<&str>) -> Checked<(Real, Self)> {
        let alpha = text.map(|text| Numbers::constants().alpha(text)).transpose()?;
        let numbers = Numbers { reader: NumberReader::new(alpha.clone()), ..Numbers::constants() };
        // Reading it again makes its root the file's, even if that cancels.
        text.map(|text| numbers.plain(text)).transpose()?;
        Ok((alpha.unwrap_or_else(Real::one), numbers))
    }

    pub fn alpha(&self, text: &str) -> Checked<Real> {
        let alpha = self.plain(text)?;
        ensure!(alpha >= Real::one(), Number, "alpha is {alpha}, and must be at least 1");
        Ok(alpha)
    }
}

impl Numbers<Germ> {
    /// Functions of α. They serve at one point only, since reading is what finds a pole.
    pub fn functions() -> Self {
        Numbers::at(Germ::variable(), true)
    }
}

impl<F: Field> Numbers<F> {
    /// For a value of α that has been read already, or for the variable.
    pub fn at(alpha: F, rational_only: bool) -> Self {
        Numbers { reader: NumberReader::new(Some(alpha)), rational_only, known: RefCell::default() }
    }

    pub fn with_eps(&self, text: &str) -> Checked<Eps<F>> {
        if let Some(value) = self.known.borrow().get(text) {
            return Ok(value.clone());
        }
        let value = self.read(text, NumberReader::with_eps)?;
        self.known.borrow_mut().insert(text.into(), value.clone());
        Ok(value)
    }

    pub fn list(&self, texts: &[String], length: usize) -> Checked<Vec<Eps<F>>> {
        ensure!(texts.len() == length, Field, "a list has {} numbers for {length} facilities", texts.len());
        texts.iter().map(|text| self.with_eps(text)).collect()
    }

    pub fn plain(&self, text: &str) -> Checked<F> {
        self.read(text, NumberReader::plain)
    }

    pub fn ratio(&self, text: &str) -> Checked<Ratio<F>> {
        if text == "inf" { Ok(Ratio::infinite()) } else { self.plain(text).map(Ratio::from) }
    }

    fn read<T>(&self, text: &str, how: fn(&NumberReader<F>, &str) -> Result<T, NumberError>) -> Checked<T> {
        within_length(text)?;
        ensure!(
            !self.rational_only || !has_root(text),
            Number,
            "`{text}`: a curve allows no square root here"
        );
        let value = how(&self.reader, text).map_err(|error| bad_number(text, &error))?;
        spelling::check(text)?;
        Ok(value)
    }
}

pub fn within_length(text: &str) -> Checked {
    ensure!(text.len() <= MAX_NUMBER_LENGTH, TooLarge, "a number is over {MAX_NUMBER_LENGTH} bytes long");
    Ok(())
}

pub fn has_root(text: &str) -> bool {
    text.contains('√') || text.to_ascii_lowercase().contains("sqrt")
}

pub fn bad_number(text: &str, error: &NumberError) -> Rejection {
    Rejection::new(Reason::Number, format!("the number `{text:.60}`: {error}"))
}

/// Σ factor·value. Unlike denominators pile up in a sum, so its size is watched.
pub fn weighted_sum<'a, F: Field>(terms: impl IntoIterator<Item = (F, &'a Eps<F>)>) -> Checked<Eps<F>> {
    terms.into_iter().try_fold(Eps::zero(), |sum, (factor, value)| {
        let sum = sum.plus(&value.scaled(&factor));
        let oversized = sum.poly().coefficients().iter().any(F::is_oversized);
        ensure!(
            !oversized,
            TooLarge,
            "a sum is past the limits on numbers in docs/reference/certificates.md"
        );
        Ok(sum)
    })
}
