//! From the spans of a curve to its pieces, its breakpoints and its least value.

use crate::curve::{CurvePoint, Function, Piece};
use crate::value::End;
use distortion_check::format::{Span, Witness};
use distortion_exact::{Algebraic, Field, Germ, Ratio, Real, at_point};

/// A breakpoint, the ratio there, and the ratio up to the next one.
struct Joint {
    alpha: Algebraic,
    at: Function,
    after: Option<Function>,
    /// One for the start of that interval, with one placement.
    witness: Option<Witness>,
}

pub struct Outline(Vec<Joint>);

pub struct Best {
    pub point: CurvePoint,
    /// The least ratio, rounded down if its degree is over 2.
    pub floor: Ratio<Real>,
}

fn function(Span { ratio, .. }: &Span) -> Result<Function, String> {
    ratio.parse().map_err(|cause| format!("{ratio:?}: {cause}"))
}

/// The value at `alpha`, and whether it is exact and not merely very close.
fn value(Function(function): &Function, alpha: &Algebraic) -> (Ratio<Real>, bool) {
    let exact = alpha.to_real();
    let tiny = (0..4).fold(Real::one(), |tiny, _| tiny.over(&Real::int(1 << 50)));
    let near = exact.clone().unwrap_or_else(|| alpha.clone().within(&tiny).bounds().0.clone());
    let is_constant = function.as_ref().is_none_or(|function| function.derivative().is_plain_zero());
    (
        function.as_ref().and_then(|function| function.at(&near)).map_or_else(Ratio::infinite, Ratio::from),
        exact.is_some() || is_constant,
    )
}

fn point(function: &Function, alpha: &Algebraic, attained: bool) -> CurvePoint {
    let (ratio, is_exact) = value(function, alpha);
    let exact = if is_exact { Function(ratio.finite().map(Germ::from_real)) } else { function.clone() };
    CurvePoint {
        alpha: End::at(Some(alpha)),
        alpha_float: Some(alpha.approx()),
        ratio: exact.into(),
        ratio_float: ratio.approx(),
        attained,
    }
}

fn agree_at(alpha: &Algebraic, Function(a): &Function, Function(b): &Function) -> bool {
    let has_pole = |function: &Germ| Germ::from(function.parts().1).is_zero();
    at_point(alpha, || a == b && !a.iter().chain(b).any(has_pole))
}

impl Outline {
    /// Keeps only the points at which the function changes or jumps. The spans are the engine's, or
    /// the checker has accepted them.
    pub fn of(spans: &[Span]) -> Result<Outline, String> {
        let is_closed = |last: &Span| last.from == last.to || last.to == "inf";
        if spans.len() < 2 || spans[0].from != spans[0].to || !spans.last().is_some_and(is_closed) {
            return Err("a curve starts with a point, and ends with another or at inf".into());
        }
        let mut joints: Vec<Joint> = Vec::new();
        for pair in spans.chunks(2) {
            let alpha: Algebraic =
                pair[0].from.parse().map_err(|cause| format!("{:?}: {cause}", pair[0].from))?;
            let (at, after) = (function(&pair[0])?, pair.get(1).map(function).transpose()?);
            let goes_on = |before: &Function| {
                after.as_ref().is_some_and(|after| {
                    after.to_string() == before.to_string() && agree_at(&alpha, &at, after)
                })
            };
            if !joints.last().and_then(|joint| joint.after.as_ref()).is_some_and(goes_on) {
                let witness = pair.get(1).map(|Span { witness, .. }| Witness {
                    placements: witness.placements.iter().take(1).cloned().collect(),
                    ..witness.clone()
                });
                joints.push(Joint { alpha, at, after, witness });
            }
        }
        Ok(Outline(joints))
    }

    fn intervals(&self) -> impl Iterator<Item = (&Algebraic, Option<&Algebraic>, &Function)> {
        let ends = self.0.iter().skip(1).map(|joint| Some(&joint.alpha)).chain([None]);
        self.0.iter().zip(ends).filter_map(|(joint, end)| Some((&joint.alpha, end, joint.after.as_ref()?)))
    }

    /// Each piece with the witness of its first span.
    pub fn pieces(&self) -> Vec<Piece> {
        let witnesses = self.0.iter().flat_map(|joint| &joint.witness);
        let piece =
            |((from, to, function), witness): ((&Algebraic, Option<&Algebraic>, _), &Witness)| Piece {
                from: End::at(Some(from)),
                to: End::at(to),
                ratio: Function::clone(function).into(),
                witness: witness.clone(),
            };
        self.intervals().zip(witnesses).map(piece).collect()
    }

    pub fn breakpoints(&self) -> Vec<CurvePoint> {
        self.0.iter().map(|joint| point(&joint.at, &joint.alpha, true)).collect()
    }

    /// The least value is at a breakpoint, at a stationary point, inside a constant piece, or is
    /// approached at the end of a piece. Of equal ones, an attained one and then the first wins.
    pub fn best(&self) -> Best {
        let mut candidates: Vec<(&Function, Algebraic, bool)> =
            self.0.iter().map(|joint| (&joint.at, joint.alpha.clone(), true)).collect();
        for (from, to, function) in self.intervals() {
            let slope = function.0.as_ref().map(|function| function.derivative().parts().0);
            let stationary = slope.iter().flat_map(|slope| Algebraic::roots(slope, &Real::one()));
            let inner = stationary
                .chain([from.fraction_before(to).into()])
                .filter(|alpha| alpha > from && to.is_none_or(|to| alpha < to));
            candidates.extend(inner.map(|alpha| (function, alpha, true)));
            candidates.extend([from].into_iter().chain(to).map(|alpha| (function, alpha.clone(), false)));
        }
        let scored = candidates.into_iter().map(|(function, alpha, attained)| {
            let (ratio, is_exact) = value(function, &alpha);
            // Rounding down makes two spellings of one value of high degree compare equal.
            let grid = Real::int(1 << 40);
            let floor = ratio
                .finite()
                .filter(|_| !is_exact)
                .map_or(ratio, |near| near.times(&grid).floor().over(&grid).into());
            (floor, !attained, alpha, function)
        });
        let finite =
            scored.map(|(floor, approached, alpha, function)| (floor.finite(), approached, alpha, function));
        let least =
            finite.min_by(|a, b| (a.0.is_none(), &a.0, a.1, &a.2).cmp(&(b.0.is_none(), &b.0, b.1, &b.2)));
        let (floor, approached, alpha, function) = least.expect("a curve has a first breakpoint");
        let endless = self
            .intervals()
            .find(|(_, to, _)| to.is_none())
            .and_then(|(_, _, function)| function.0.as_ref()?.limit_at_infinity().finite());
        match endless.filter(|limit| floor.as_ref().is_none_or(|floor| limit < floor)) {
            Some(limit) => {
                let point = CurvePoint {
                    alpha: End::at(None),
                    alpha_float: None,
                    ratio: Function(Some(Germ::from_real(limit.clone()))).into(),
                    ratio_float: Some(limit.approx()),
                    attained: false,
                };
                Best { point, floor: limit.into() }
            }
            None => Best {
                point: point(function, &alpha, !approached),
                floor: floor.map_or_else(Ratio::infinite, Ratio::from),
            },
        }
    }
}
