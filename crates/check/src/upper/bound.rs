//! What a proof is to bound: one number at one α, or a formula at every α of an interval.

use crate::format::{Claim, Interval, Quotient};
use crate::reading::ends::{Ends, MAX_STEPS, tidy};
use crate::reading::numbers::Numbers;
use crate::rejection::{Checked, Rejection, ensure, reject};
use distortion_control::poll;
use distortion_exact::{Field, Germ, Ratio, Real, sweep};

const MAX_QUOTIENTS: usize = 8;

pub struct Bound<F> {
    pub alpha: F,
    /// The bound is the largest top / bottom. It is at least 1, and every bottom is positive.
    pub quotients: Vec<(F, F)>,
}

impl Bound<Real> {
    pub fn at_one_alpha(claim: &Claim) -> Checked<Self> {
        let (alpha, numbers) = Numbers::at_alpha(claim.alpha.as_deref())?;
        let Some(bound) = numbers.ratio(&claim.bound)?.finite().filter(|bound| *bound >= Real::one()) else {
            reject!(Number, "an upper bound must be finite and at least 1")
        };
        Ok(Bound { alpha, quotients: vec![(bound, Real::one())] })
    }
}

impl Bound<Germ> {
    pub fn over(interval: &Interval) -> Result<(Self, Ends), Rejection> {
        let ends = Ends::read(&interval.from, &interval.to)?;
        ensure!(!ends.is_point(), Spans, "the interval is one point");
        ensure!(
            (1..=MAX_QUOTIENTS).contains(&interval.formula.len()),
            Field,
            "a formula has 1 to {MAX_QUOTIENTS} quotients"
        );
        let read = |Quotient { top, bottom }: &Quotient| Ok((polynomial(top)?, polynomial(bottom)?));
        let quotients: Vec<(Germ, Germ)> = interval.formula.iter().map(read).collect::<Checked<_>>()?;
        let is_positive = || quotients.iter().all(|(_, bottom)| bottom.is_positive());
        ensure!(
            throughout(&ends, is_positive)?,
            Number,
            "a `bottom` of the formula is not positive on the whole interval"
        );
        let reaches_one = || quotients.iter().any(|(top, bottom)| top >= bottom);
        ensure!(throughout(&ends, reaches_one)?, Number, "the formula falls below 1");
        Ok((Bound { alpha: Germ::variable(), quotients }, ends))
    }

    /// At the current point of a sweep.
    pub fn value(&self) -> Germ {
        self.quotients.iter().map(|(top, bottom)| top.over(bottom)).max().expect("there is a quotient")
    }

    pub fn never_exceeds(&self, ceiling: &Ratio<Real>, ends: &Ends) -> Checked<bool> {
        let Some(ceiling) = ceiling.finite() else { return Ok(true) };
        ensure!(ceiling.radicand().is_none(), Number, "the `bound` of an upper curve is rational, or `inf`");
        let ceiling = Germ::from_real(ceiling);
        throughout(ends, || self.quotients.iter().all(|(top, bottom)| *top <= ceiling.times(bottom)))
    }
}

pub fn polynomial(text: &str) -> Checked<Germ> {
    ensure!(!text.contains('/'), Number, "`{text:.60}` must be a polynomial, with no division");
    Numbers::functions().plain(text)
}

/// Whether a test that asks only for signs of polynomials holds at every α, both ends included.
pub fn throughout(ends: &Ends, holds: impl Fn() -> bool) -> Checked<bool> {
    for (step, (_, holds)) in sweep(&ends.from, ends.to.as_ref(), |_, _| holds()).enumerate() {
        poll();
        ensure!(step <= 2 * MAX_STEPS, TooLarge, "a comparison changes at over {MAX_STEPS} points");
        if !holds {
            return Ok(false);
        }
    }
    Ok(true)
}

/// Such as `max(alpha, (2*alpha+1)/alpha) for 1 <= alpha < inf`.
pub fn in_words(Interval { from, to, formula }: &Interval) -> String {
    let factor = |text: String| {
        if text.bytes().all(|c| c.is_ascii_alphanumeric()) { text } else { format!("({text})") }
    };
    let quotient = |Quotient { top, bottom }: &Quotient| match bottom.as_str() {
        "1" => tidy(top),
        _ => format!("{}/{}", factor(tidy(top)), factor(tidy(bottom))),
    };
    let listed = formula.iter().map(quotient).collect::<Vec<_>>().join(", ");
    let formula = if formula.len() > 1 { format!("max({listed})") } else { listed };
    format!("{formula} for {} <= alpha {} {}", tidy(from), if to == "inf" { "<" } else { "<=" }, tidy(to))
}
