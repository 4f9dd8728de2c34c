//! One result or certificate, with all that is needed to say what its numbers are.

use crate::block::{Cell, Line, prose};
use crate::results::{Game, Published};
use crate::scene::Scene;
use distortion_exact::{Algebraic, Field, NumberReader, Ratio, Real};

pub(crate) const RANDOM_ORDER: &str = "random-serial-dictatorship";

pub(crate) struct Entry {
    pub file: String,
    /// The id of a published claim.
    pub claim: Option<String>,
    pub game: Game,
    pub basis: Basis,
    pub check: Check,
    pub values: Vec<Value>,
    /// For a curve, its least ratio, and whether that is attained.
    pub best: Option<(Value, bool)>,
    pub published: Option<Published>,
    pub needs_empty_facility: bool,
    pub exhibits: Vec<Exhibit>,
    pub notes: Vec<String>,
}

/// What a number rests on.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Basis {
    /// A lower bound from one profile with `game.agents` agents.
    Profile,
    /// A lower bound from the profiles with at most `game.agents` agents.
    Search { exhaustive: bool, min_capacity: u64 },
    /// An upper bound for every number of agents.
    Proof,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Check {
    /// The file is a certificate, and the checker has just accepted it.
    Verified,
    /// The file says that the checker accepted a certificate of it.
    Certified,
    Uncertified,
}

/// A ratio, at one α or on an open interval.
#[derive(Clone)]
pub(crate) struct Value {
    pub alpha: Option<End>,
    pub up_to: Option<End>,
    /// A number, or a function of `alpha`.
    pub ratio: String,
}

/// A value of α as written, and as a float, which is infinite for `inf`.
#[derive(Clone)]
pub(crate) struct End {
    pub text: String,
    pub exact: Option<Real>,
    pub approx: f64,
}

/// A witness, and the ratio that it forces.
pub(crate) struct Exhibit {
    pub scene: Scene,
    pub ratio: String,
    /// Whether the placements answer every assignment that the opponent may return.
    pub is_complete: bool,
    /// The profile in a short line.
    pub summary: String,
}

impl End {
    pub fn read(text: &str) -> Result<End, String> {
        let (exact, approx) = match text.parse::<Real>() {
            Ok(exact) => (Some(exact.clone()), exact.approx()),
            Err(_) if text == "inf" => (None, f64::INFINITY),
            Err(_) => (
                None,
                text.parse::<Algebraic>().map_err(|cause| format!("alpha {text:?}: {cause}"))?.approx(),
            ),
        };
        Ok(End { text: text.into(), exact, approx })
    }

    /// Exact where that is readable, and else rounded and marked so.
    pub fn short(&self) -> String {
        if self.exact.is_some() || self.approx.is_infinite() {
            self.text.clone()
        } else {
            format!("{:.5}…", (self.approx * 1e5).floor() / 1e5)
        }
    }
}

/// The value of a function of `alpha`; `None` at a pole, or if it is no formula.
pub(crate) fn evaluate(formula: &str, alpha: Option<&Real>) -> Option<Ratio<Real>> {
    NumberReader::new(alpha.cloned()).ratio(formula).ok()
}

/// The same in floats, for showing only.
pub(crate) fn estimate(formula: &str, alpha: f64) -> Option<f64> {
    let nearby: Real = format!("{alpha:.14e}").parse().ok()?;
    evaluate(formula, Some(&nearby))?.approx()
}

impl Value {
    /// The ratio as a float, unless it is infinite or varies over an interval.
    pub fn approx(&self) -> Option<f64> {
        match (evaluate(&self.ratio, None), &self.alpha) {
            (Some(constant), _) => constant.approx(),
            (None, Some(alpha)) if self.up_to.is_none() => estimate(&self.ratio, alpha.approx),
            _ => None,
        }
    }
}

impl Published {
    pub(crate) fn at(&self, alpha: Option<&Real>) -> Option<Ratio<Real>> {
        let values: Option<Vec<_>> = self.formula.iter().map(|formula| evaluate(formula, alpha)).collect();
        values?.into_iter().max()
    }

    pub(crate) fn text(&self) -> String {
        match &self.formula[..] {
            [only] => only.clone(),
            several => format!("max({})", several.join(", ")),
        }
    }
}

impl Entry {
    pub fn is_curve(&self) -> bool {
        self.best.is_some() || self.values.iter().any(|value| value.up_to.is_some())
    }

    pub fn side(&self) -> &'static str {
        if self.basis == Basis::Proof { "upper" } else { "lower" }
    }

    pub fn info(&self) -> String {
        if self.game.info.is_empty() { "no information".into() } else { self.game.info.join("+") }
    }

    /// Such as `exhaustive`.
    pub fn coverage(&self) -> &'static str {
        match self.basis {
            Basis::Profile if self.is_curve() => "witnesses",
            Basis::Profile => "one profile",
            Basis::Search { exhaustive: true, .. } => "exhaustive",
            Basis::Search { exhaustive: false, .. } => "sampled",
            Basis::Proof => "proof",
        }
    }

    /// Such as `n ≤ 3`.
    pub fn agents(&self) -> Cell {
        match self.basis {
            Basis::Profile if !self.is_curve() => Cell::Math(format!("n = {}", self.game.agents)),
            Basis::Proof => Cell::words("every n"),
            _ => Cell::Math(format!("n ≤ {}", self.game.agents)),
        }
    }

    pub fn check(&self) -> &'static str {
        match self.check {
            Check::Verified => "verified",
            Check::Certified => "certified",
            Check::Uncertified => "not certified",
        }
    }

    /// Who is attacked, as the subject of a sentence.
    pub fn opponent(&self) -> String {
        match self.game.against.as_str() {
            "any" => "every deterministic algorithm".into(),
            "any-randomized" => "every randomized algorithm".into(),
            "given" => "the given assignment".into(),
            rule => format!("the rule {rule}"),
        }
    }

    /// The game without α, such as `line, dist+app, f = 3, against any`.
    pub fn setting(&self) -> Line {
        let Game { metric, facilities, against, objective, .. } = &self.game;
        let cells = [Cell::words(metric), Cell::words(self.info()), Cell::Math(format!("f = {facilities}"))];
        prose(
            "{}, {}, {}, {} cost, against {}",
            cells.into_iter().chain([objective, against].map(Cell::words)),
        )
    }

    /// What the numbers are, such as `lower bound, exhaustive, n ≤ 3`.
    pub fn standing(&self) -> Line {
        let empty = if self.needs_empty_facility { ", needs an empty facility" } else { "" };
        let words = [self.side(), self.coverage()].map(Cell::words);
        prose("{} bound, {}, {}{}", words.into_iter().chain([self.agents(), Cell::words(empty)]))
    }

    /// Where a value holds, such as `alpha = 2` or `1 < alpha < 3`.
    pub fn range(&self, value: &Value) -> Option<Cell> {
        Some(Cell::Math(match (&value.alpha, &value.up_to) {
            (Some(from), Some(to)) => format!("{} < alpha < {}", from.short(), to.short()),
            (Some(alpha), None) => format!("alpha = {}", alpha.short()),
            (None, _) if self.game.menu.is_empty() => return None,
            (None, _) => format!("alpha ∈ {{{}}}", self.game.menu.join(", ")),
        }))
    }
}
