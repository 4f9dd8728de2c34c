//! The only source of the words verified, certified, proof and tight.
//!
//! These types have private fields and cannot be read from a file, so holding one means that the
//! checker has accepted its statement in this process.

use crate::game::Game;
use crate::opponent::OpponentName;
use crate::padding::padded;
use distortion_check::Rejection;
use distortion_check::format::{
    Certificate, Claim, FORMAT, FORMAT_2, FORMAT_3, Interval, Kind, PARETO_OPTIMAL, Span,
};
use distortion_check::parts::Rule;
use distortion_check::upper::Bound;
use distortion_exact::{Algebraic, Germ, NumberReader, Place, Ratio, Real, at_point, sweep};
use serde::Serialize;
use std::cmp::Ordering;

/// A certificate that the checker has accepted.
#[derive(Clone, Debug)]
pub struct Verified {
    certificate: Certificate,
    theorem: String,
}

/// A result as the checker accepted it, or why the checker could not judge it.
pub type Checked = Result<Verified, String>;

impl Verified {
    pub fn check(certificate: Certificate) -> Result<Verified, Rejection> {
        distortion_check::verify(&certificate).map(|theorem| Verified { certificate, theorem })
    }

    /// For the evidence in a results file, which names no format. The first makes a proof by
    /// cases, and the second reaches further.
    pub fn check_in_either_format(certificate: &Certificate) -> Result<Verified, Rejection> {
        Verified::check(certificate.clone())
            .or_else(|rejection| reaching_further(certificate).map_or(Err(rejection), Verified::check))
    }

    pub fn certificate(&self) -> &Certificate {
        &self.certificate
    }

    pub fn claim(&self) -> &Claim {
        &self.certificate.claim
    }

    /// The statement, in the checker's own words.
    pub fn theorem(&self) -> &str {
        &self.theorem
    }

    pub fn note(&self) -> String {
        match self.claim().kind {
            // Its theorem lists every span, which the pieces say more briefly.
            Kind::Curve => "The checker has verified the curve as a lower bound on the whole range.".into(),
            _ => format!("The checker has verified this: {}", self.theorem),
        }
    }

    /// For a curve, whether it lies within the interval, and at every α compares so with its formula.
    pub fn compares_with(&self, interval: &Interval, is_wanted: fn(Ordering) -> bool) -> bool {
        let holds = |span: &Span| {
            let (formula, ends) = Bound::over(interval).ok()?;
            let (from, to) = (span.from.parse::<Algebraic>().ok()?, span.to.parse::<Algebraic>().ok());
            let ratio = NumberReader::new(Some(Germ::variable())).ratio(&span.ratio).ok()?.finite();
            let is_within =
                ends.from <= from && ends.to.is_none_or(|end| to.as_ref().is_some_and(|to| *to <= end));
            let is_open_end = |place: &Place| matches!(place, Place::At(alpha) if Some(&from) != to.as_ref() && (*alpha == from || Some(alpha) == to.as_ref()));
            let order = |_: &Algebraic, _| {
                ratio.as_ref().map_or(Ordering::Greater, |ratio| ratio.cmp(&formula.value()))
            };
            Some(
                is_within
                    && sweep(&from, to.as_ref(), order)
                        .all(|(place, order)| is_open_end(&place) || is_wanted(order)),
            )
        };
        self.claim().kind == Kind::Curve
            && self.certificate.spans.iter().all(|span| holds(span) == Some(true))
    }

    /// The same lower bound for more facilities, of which the new ones are empty and far away.
    pub fn with_facilities(&self, facilities: usize) -> Result<Verified, Rejection> {
        match facilities == self.claim().facilities {
            true => Ok(self.clone()),
            false => Verified::check_in_either_format(&padded(&self.certificate, facilities)),
        }
    }
}

/// The same evidence in a form with higher limits, if there is one: version 2, or in version 3 with
/// answers to the Pareto-optimal assignments only.
pub fn reaching_further(certificate: &Certificate) -> Option<Certificate> {
    let Certificate { format, claim, answers, witnesses, .. } = certificate;
    let has_trades = claim.info.iter().any(|kind| kind == "ord") && claim.problem.is_none();
    let may_list_fewer =
        has_trades && claim.against.starts_with("any") && !witnesses.is_empty() && answers.is_none();
    match format.as_str() {
        FORMAT => Some(Certificate { format: FORMAT_2.into(), ..certificate.clone() }),
        FORMAT_3 if may_list_fewer => {
            Some(Certificate { answers: Some(PARETO_OPTIMAL.into()), ..certificate.clone() })
        }
        _ => None,
    }
}

/// [`Verified::note`], or why there is none.
pub fn note(checked: &Checked) -> String {
    checked
        .as_ref()
        .map_or_else(|why| format!("The checker has not seen this result: {why}."), Verified::note)
}

/// A lower bound and an upper bound for every n that meet.
#[derive(Clone, Debug)]
pub struct Tight(Claim, /** The ends of a curve. */ Option<[String; 2]>);

impl Tight {
    pub fn of(lower: &Verified, upper: &Verified) -> Option<Tight> {
        let (below, above) = (lower.claim(), upper.claim());
        if lower.certificate.proof.is_some() || upper.certificate.proof.is_none() {
            return None;
        }
        let numbers = |claim: &Claim| {
            let alpha = claim.alpha.as_deref().map(str::parse::<Real>).transpose().ok()?;
            let bound = NumberReader::new(alpha.clone()).ratio(&claim.bound).ok()?;
            Some((alpha.map(|alpha| alpha.to_string()), bound.to_string()))
        };
        let (low, high) = (Game::of(&lower.certificate).ok()?, Game::of(&upper.certificate).ok()?);
        let same_game = (low.metric, low.info, low.problem, low.objective)
            == (high.metric, high.info, high.problem, high.objective)
            && (low.facilities == high.facilities || above.holds_for.is_some());
        let same_opponent = match (&low.against, &high.against) {
            (everyone, OpponentName::Table | OpponentName::Any) if everyone.is_everyone() => true,
            // A bound on a rule's own domain says nothing of the other profiles.
            (everyone, OpponentName::Rule(name)) if everyone.is_everyone() => {
                Rule::named(name).ok()?.domain().is_none()
            }
            (own, other) => {
                own == other
                    && (&lower.certificate.rule, &lower.certificate.traced)
                        == (&upper.certificate.rule, &upper.certificate.traced)
            }
        };
        let meet = match (below.kind, &above.interval) {
            (Kind::Lower | Kind::Limit, None) => {
                above.kind == Kind::Upper && numbers(below)? == numbers(above)?
            }
            (Kind::Lower, Some(interval)) => {
                let (alpha, bound) = numbers(below)?;
                let (alpha, (formula, ends)) = (alpha?.parse::<Real>().ok()?, Bound::over(interval).ok()?);
                let point = Algebraic::from(alpha.clone());
                ends.from <= point
                    && ends.to.is_none_or(|to| point <= to)
                    && at_point(&point, || formula.value()).at(&alpha)?.to_string() == bound
            }
            (Kind::Curve, Some(interval)) => lower.compares_with(interval, Ordering::is_eq),
            _ => false,
        };
        let spans = &lower.certificate.spans;
        let ends = spans.first().zip(spans.last()).map(|(first, last)| [first.from.clone(), last.to.clone()]);
        (same_game && same_opponent && meet).then(|| Tight(below.clone(), ends))
    }

    /// Whether it is about all values of α that an upper bound is.
    pub(crate) fn covers(&self, upper: &Verified) -> bool {
        upper
            .claim()
            .interval
            .as_ref()
            .is_none_or(|interval| self.1.as_ref() == Some(&[interval.from.clone(), interval.to.clone()]))
    }

    /// Such as `17/7 is tight for f = 3`.
    pub fn phrase(&self) -> String {
        format!("{} is {}", self.0.bound, self.scope())
    }

    /// Such as `tight for f = 3`.
    pub fn scope(&self) -> String {
        format!("tight for f = {}", self.0.facilities)
    }
}

/// The value of `certified` or `tight` in JSON. It is written for scripts, and never read back.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize)]
#[serde(transparent)]
pub struct Stamp(bool);

impl Stamp {
    /// True if `checked` is this very bound in this very game. Of a user's program, the checker
    /// sees the assignment.
    pub fn certified(checked: &Checked, game: &Game, bound: &Ratio<Real>) -> Stamp {
        Stamp(checked.as_ref().is_ok_and(|verified| {
            let Ok(mut seen) = Game::of(verified.certificate()) else { return false };
            seen.agents = game.agents;
            if seen.against.is_given() && !game.against.is_everyone() {
                seen.against.clone_from(&game.against);
            }
            seen == *game && verified.claim().bound == bound.to_string()
        }))
    }

    /// True if `checked` has this very bound for this candidate of an election.
    pub fn candidate(checked: &Checked, candidate: usize, bound: &Ratio<Real>) -> Stamp {
        Stamp(checked.as_ref().is_ok_and(|verified| {
            verified.claim().candidates.get(candidate).is_some_and(|own| *own == bound.to_string())
        }))
    }

    pub fn tight(tight: Option<&Tight>) -> Stamp {
        Stamp(tight.is_some())
    }

    /// An accepted lower bound of `inf` needs no upper bound to be tight.
    pub fn unbounded(checked: &Checked) -> Stamp {
        Stamp(
            checked.as_ref().is_ok_and(|verified| {
                verified.certificate.proof.is_none() && verified.claim().bound == "inf"
            }),
        )
    }

    pub fn is_set(self) -> bool {
        self.0
    }
}
