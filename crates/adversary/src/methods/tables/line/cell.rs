//! Where one report can sit beside one nearest facility, as linear forms in the gaps.

use distortion_exact::{Field, Ratio};
use distortion_model::{Report, Row, Setting};
use itertools::{Itertools, iproduct};
use std::cmp::Ordering;

/// The line is stretched by this factor, so that every end of an interval is an integral form.
pub fn stretch<F: Field>(setting: &Setting<F>) -> F {
    let Some(alpha) = setting.approval_factor() else { return F::int(2) };
    let alpha = Ratio::from(alpha.clone());
    let (p, q) = alpha.parts();
    F::int(2).times(&p.plus(q)).times(&if p == q { F::one() } else { p.minus(q) })
}

/// The distance between the facilities at two places.
pub fn span<F: Field>(facilities: usize, x: usize, y: usize) -> Vec<F> {
    (0..facilities - 1).map(|gap| F::int((x.min(y)..x.max(y)).contains(&gap).into())).collect()
}

fn difference<F: Field>(left: &[F], right: &[F]) -> Vec<F> {
    left.iter().zip(right).map(|(a, b)| a.minus(b)).collect()
}

/// How fast a row grows as the agent moves away from her nearest facility.
fn slope<F: Field>(row: &Row<F>, nearest: usize, right: bool) -> F {
    let is_ahead = |x: usize| x != nearest && (x > nearest) == right;
    row.terms
        .iter()
        .fold(F::zero(), |sum, (x, factor)| if is_ahead(*x) { sum.minus(factor) } else { sum.plus(factor) })
}

/// The least and the greatest distance from `nearest` at which the rows hold on one side of it, in the limit.
/// Each position is a number and its coefficient of `eps`.
pub fn distances_from<F: Field>(
    positions: &[[F; 2]],
    rows: &[Row<F>],
    nearest: usize,
    right: bool,
) -> Option<(F, Option<F>)> {
    // A strict row moves its end inwards by a yet smaller amount, which is the third part.
    let (mut low, mut high) = (([F::zero(), F::zero()], 0), None);
    for row in rows {
        let at_nearest = [0, 1].map(|part| {
            let span = |x: usize| positions[x.max(nearest)][part].minus(&positions[x.min(nearest)][part]);
            row.terms.iter().fold(F::zero(), |sum, (x, factor)| sum.plus(&span(*x).times(factor)))
        });
        let (slope, strict) = (slope(row, nearest, right), i8::from(row.is_strict));
        let root = || at_nearest.each_ref().map(|part| part.over(&slope).negated());
        match slope.sign() {
            Ordering::Greater => low = low.max((root(), strict)),
            Ordering::Less => high = high.into_iter().chain([(root(), -strict)]).min(),
            Ordering::Equal if (at_nearest[0].sign().then_with(|| at_nearest[1].sign()) as i8) < strict => {
                return None;
            }
            Ordering::Equal => {}
        }
    }
    high.as_ref().is_none_or(|high| low <= *high).then(|| (low.0[0].clone(), high.map(|([far, _], _)| far)))
}

/// A form that must be ≥ 0, or > 0 if strict.
pub struct Condition<F> {
    pub form: Vec<F>,
    strict: bool,
}

impl<F> Condition<F> {
    pub fn allows(&self, sign: Ordering) -> bool {
        sign.is_gt() || sign.is_eq() && !self.strict
    }
}

/// The agent is on one side of its nearest facility, at a stretched distance between the largest
/// of `lows` and the least of `highs`.
pub struct LineCell<F> {
    pub nearest: usize,
    pub rightward: bool,
    pub lows: Vec<Vec<F>>,
    pub highs: Vec<Vec<F>>,
    /// Together: the cell is not empty.
    pub conditions: Vec<Condition<F>>,
}

/// Which of a cell's bounds hold it in; no high means no end.
#[derive(Clone, Copy)]
pub struct Ends {
    pub low: usize,
    pub high: Option<usize>,
}

impl<F: Field> LineCell<F> {
    /// The cells of a report that are not empty on every layout for a plain reason.
    pub fn all(setting: &Setting<F>, facilities: usize, report: &Report) -> Vec<LineCell<F>> {
        let stretch = stretch(setting);
        let sides = iproduct!(report.possible_nearest(facilities).iter(), [false, true]);
        sides
            .filter_map(|(nearest, right)| {
                LineCell::new(setting, &stretch, facilities, report, nearest, right)
            })
            .collect()
    }

    fn new(
        setting: &Setting<F>,
        stretch: &F,
        f: usize,
        report: &Report,
        nearest: usize,
        right: bool,
    ) -> Option<Self> {
        let mut lows = vec![Condition { form: vec![F::zero(); f - 1], strict: false }];
        let (mut highs, mut conditions) = (Vec::new(), Vec::new());
        for row in setting.rows(report, f, nearest) {
            // It reads slope·s + form ≥ 0, for the agent's distance s to its nearest facility.
            let (slope, mut form, strict) =
                (slope(&row, nearest, right), vec![F::zero(); f - 1], row.is_strict);
            for (x, factor) in row.terms {
                form[x.min(nearest)..x.max(nearest)].iter_mut().for_each(|c| *c = c.plus(&factor));
            }
            if slope.is_zero() {
                conditions.push(Condition { form, strict });
                continue;
            }
            let scale = stretch.over(&slope).negated();
            let bound = Condition { form: form.iter().map(|c| c.times(&scale)).collect(), strict };
            if slope.is_positive() { lows.push(bound) } else { highs.push(bound) }
        }
        conditions.extend(iproduct!(&lows, &highs).map(|(low, high)| Condition {
            form: difference(&high.form, &low.form),
            strict: low.strict || high.strict,
        }));
        let takes =
            |condition: &Condition<F>, sign: Ordering| condition.form.iter().any(|c| c.sign() == sign);
        if conditions.iter().any(|c| !takes(c, Ordering::Greater) && (c.strict || takes(c, Ordering::Less))) {
            return None;
        }
        conditions.retain(|condition| takes(condition, Ordering::Less));
        let forms = |bounds: Vec<Condition<F>>| bounds.into_iter().map(|bound| bound.form).collect();
        Some(LineCell { nearest, rightward: right, lows: forms(lows), highs: forms(highs), conditions })
    }

    /// Its ends on layouts where forms have the signs that `sign` gives; `None` if it is empty there.
    pub fn ends(&self, sign: &mut impl FnMut(&[F]) -> Ordering) -> Option<Ends> {
        if !self.conditions.iter().all(|condition| condition.allows(sign(&condition.form))) {
            return None;
        }
        let mut compare = |bounds: &[Vec<F>], a: usize, b: usize| sign(&difference(&bounds[a], &bounds[b]));
        let low = (0..self.lows.len()).max_by(|&a, &b| compare(&self.lows, a, b))?;
        Some(Ends { low, high: (0..self.highs.len()).min_by(|&a, &b| compare(&self.highs, a, b)) })
    }

    /// The forms on whose signs `ends` may depend.
    pub fn walls(&self) -> impl Iterator<Item = Vec<F>> {
        let rivals = self.lows.iter().tuple_combinations().chain(self.highs.iter().tuple_combinations());
        self.conditions.iter().map(|c| c.form.clone()).chain(rivals.map(|(a, b)| difference(a, b)))
    }
}
