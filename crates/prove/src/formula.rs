//! A bound that depends on α, and where it is to hold.

use distortion_check::format::{Interval, Quotient};
use distortion_check::upper::Bound;
use distortion_exact::{Algebraic, Field, Germ, NumberReader, Ratio, Real, at_point};
use itertools::Itertools;

/// The largest of some functions, at every α from `from` to `to`.
#[derive(Clone, Debug)]
pub struct Formula {
    pub from: Algebraic,
    /// `None` is infinity.
    pub to: Option<Algebraic>,
    parts: Vec<Germ>,
}

/// Formulas of which the text is the largest. It may have one term `max(a, b, …)`, which is added.
pub fn parts_of(text: &str) -> Vec<String> {
    let split = || {
        let (before, rest) = text.split_once("max")?;
        let (rest, mut depth) = (rest.trim_start().strip_prefix('(')?, 1);
        let end = rest.find(|c| {
            depth += i32::from(c == '(') - i32::from(c == ')');
            depth == 0
        })?;
        let after = rest[end + 1..].trim();
        let is_term = !before.contains('(')
            && before.trim().chars().last().is_none_or(|c| c == '+')
            && after.chars().next().is_none_or(|c| "+-".contains(c));
        is_term.then(|| rest[..end].split(',').map(|part| format!("{before}({part}){after}")).collect())
    };
    split().unwrap_or_else(|| vec![text.into()])
}

impl Formula {
    pub fn read(
        parts: &[impl AsRef<str>],
        from: Algebraic,
        to: Option<Algebraic>,
    ) -> Result<Formula, String> {
        let read = |text: &str| match NumberReader::new(Some(Germ::variable())).plain(text) {
            Ok(part) if part.radicand().is_some() => {
                Err("over an interval it may have no square root; use a fraction, or one alpha".into())
            }
            read => read.map_err(|cause| cause.to_string()),
        };
        let parts: Vec<Germ> = parts.iter().map(|text| read(text.as_ref())).try_collect()?;
        let formula = Formula { from, to, parts: parts.into_iter().unique_by(Germ::to_string).collect() };
        Bound::over(&formula.interval())
            .map_err(|why| format!("it must be finite and at least 1 on the whole interval ({why})"))?;
        Ok(formula)
    }

    pub fn at(&self, alpha: &Real) -> Ratio<Real> {
        self.parts.iter().filter_map(|part| part.at(alpha)).max().map_or_else(Ratio::infinite, Ratio::from)
    }

    pub fn interval(&self) -> Interval {
        let quotient = |part: &Germ| {
            let [top, bottom] = <[_; 2]>::from(part.parts()).map(Germ::from);
            let sign = Germ::int(if at_point(&self.from, || bottom.is_negative()) { -1 } else { 1 });
            Quotient { top: top.times(&sign).to_string(), bottom: bottom.times(&sign).to_string() }
        };
        let to = self.to.as_ref().map_or("inf".into(), Algebraic::to_string);
        Interval { from: self.from.to_string(), to, formula: self.parts.iter().map(quotient).collect() }
    }

    /// Its greatest value, where that is at an end and rational; otherwise `inf`.
    pub(crate) fn ceiling(&self) -> Ratio<Real> {
        let at = |end: &Algebraic| end.to_real().map(|alpha| self.at(&alpha));
        let far = || self.parts.iter().map(Germ::limit_at_infinity).max();
        let ends = [at(&self.from), self.to.as_ref().map_or_else(far, at)].into_iter().flatten();
        let rational =
            ends.filter(|value| value.finite().is_none_or(|value| value.radicand().is_none())).max();
        let holds = |ceiling: &Ratio<Real>| {
            Bound::over(&self.interval()).and_then(|(bound, ends)| bound.never_exceeds(ceiling, &ends))
                == Ok(true)
        };
        rational.filter(holds).unwrap_or_else(Ratio::infinite)
    }
}
