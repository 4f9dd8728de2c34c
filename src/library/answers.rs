//! What the commands give back, as plain data.

use distortion_check::format::Certificate;
use distortion_engine::commands::{attack, curve, estimate, evaluate, prove};
use distortion_engine::files::json_text;
use distortion_engine::{Answer, Results, Status, VERSION, heading, told};
use distortion_results::curve::CurveResult;
use distortion_results::findings::{self, EveryNResult, FamilyResult};
use distortion_results::printed::{Searches, with_format};
use distortion_search::Accuracy;
use serde_json::Value;
use std::fmt;

/// An answer as the command line gives it.
#[derive(Clone, Debug)]
struct Shown {
    text: String,
    json: String,
    certificate: Option<String>,
    was_stopped: bool,
}

impl Shown {
    fn new(text: String, json: Value, stopped: &Value, certificate: Option<&Certificate>) -> Shown {
        Shown {
            text,
            json: format!("{json:#}"),
            certificate: certificate.map(json_text),
            was_stopped: stopped != "finished",
        }
    }

    fn of(answer: &dyn Answer, certificate: Option<&Certificate>) -> Shown {
        let json = answer.json();
        Shown::new(answer.text(), json.clone(), &json["stopped"], certificate)
    }
}

macro_rules! shown {
    ($($name:ident),*) => {$(
        impl $name {
            /// The result as `--json` prints it.
            pub fn to_json(&self) -> String {
                self.shown.json.clone()
            }

            /// Whether a [`Control`](crate::Control) ended the work early.
            pub fn was_stopped(&self) -> bool {
                self.shown.was_stopped
            }
        }

        impl fmt::Display for $name {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.write_str(&self.shown.text)
            }
        }
    )*};
}
shown!(Finding, Evaluation, ProofAttempt, Curve, Reproduction);

macro_rules! certified {
    ($($name:ident),*) => {$(
        impl $name {
            /// The certificate that the checker has accepted, as JSON. Without one, the text says why.
            pub fn certificate(&self) -> Option<&str> {
                self.shown.certificate.as_deref()
            }
        }
    )*};
}
certified!(Finding, Evaluation, ProofAttempt, Curve);

/// A worst case. It prints as the story that the command line tells.
#[derive(Clone, Debug)]
pub struct Finding {
    shown: Shown,
    ratio: (String, Option<f64>),
    is_exhaustive: bool,
    candidates: Vec<findings::Candidate>,
    proof: Option<String>,
}

impl Finding {
    fn new(found: &findings::Finding, relation: &str, is_exhaustive: bool, shown: Shown) -> Finding {
        let at_least = if shown.was_stopped { "at least " } else { "" };
        let text =
            format!("{}\nRatio: {at_least}{}\n\n{}", heading(found, relation), found.ratio, told(found));
        Finding {
            shown: Shown { text, ..shown },
            ratio: (found.ratio.to_string(), found.ratio_float),
            is_exhaustive,
            candidates: Vec::new(),
            proof: None,
        }
    }

    pub(super) fn of_attack(attacked: &attack::Attacked) -> Finding {
        let shown = Shown::of(attacked.answer(), attacked.certificate());
        match attacked {
            attack::Attacked::Profile(own) => Finding {
                candidates: own.candidates().to_vec(),
                ..Finding::new(own.finding(), "=", own.stop.is_none(), shown)
            },
            attack::Attacked::Family(own) => Finding {
                shown,
                ratio: (own.lower.finding.ratio.to_string(), own.lower.finding.ratio_float),
                is_exhaustive: own.is_exact,
                candidates: own.candidates().to_vec(),
                proof: None,
            },
        }
    }

    /// After an attack on an election, each candidate's name and ratio, in the profile's order. After
    /// a stop some may be only lower bounds; the JSON says which.
    pub fn candidates(&self) -> Vec<(&str, &str)> {
        self.candidates.iter().map(|own| (own.name.as_str(), own.ratio.text())).collect()
    }

    pub(super) fn of_search(results: &Results) -> Vec<Finding> {
        let own =
            |(((result, certificate), proof), text): (((&FamilyResult, _), Option<&Certificate>), String)| {
                let json = with_format(Some(VERSION), &Searches { results: vec![result] });
                let shown = Shown::new(text, json.clone(), &json["results"][0]["stopped"], certificate);
                match result {
                    FamilyResult::UpTo(result) => {
                        Finding::new(&result.finding, "<=", result.coverage.is_exhaustive(), shown)
                    }
                    FamilyResult::EveryN(EveryNResult { finding, coverage, .. }) => Finding {
                        shown,
                        ratio: (finding.ratio.to_string(), finding.ratio_float),
                        is_exhaustive: coverage.is_exhaustive(),
                        candidates: Vec::new(),
                        proof: proof.map(json_text),
                    },
                }
            };
        results.each().zip(results.proofs()).zip(results.texts()).map(own).collect()
    }

    /// After a search with `agents = "all"`, the certificate of the upper bound for every n, if one was proved.
    /// It meets the ratio exactly if [`Finding::is_exhaustive`].
    pub fn proof(&self) -> Option<&str> {
        self.proof.as_deref()
    }

    /// The exact ratio in the input syntax, such as `17/7`, `1+sqrt(2)` or `inf`.
    pub fn ratio(&self) -> &str {
        &self.ratio.0
    }

    /// A float near the ratio, which may be infinite.
    pub fn ratio_f64(&self) -> f64 {
        self.ratio.1.unwrap_or(f64::INFINITY)
    }

    /// Whether this is the true maximum over what was asked, and not only a lower bound.
    pub fn is_exhaustive(&self) -> bool {
        self.is_exhaustive
    }
}

/// The costs of one instance. Its numbers are exact, in the input syntax.
#[derive(Clone, Debug)]
pub struct Evaluation {
    shown: Shown,
    ratio: String,
    cost: String,
    best_cost: String,
    adversary_does_better: Option<bool>,
}

impl Evaluation {
    pub(super) fn of(evaluated: &evaluate::Evaluated) -> Evaluation {
        Evaluation {
            shown: Shown::of(evaluated, evaluated.certificate().ok()),
            ratio: evaluated.finding().ratio.to_string(),
            cost: evaluated.cost.clone(),
            best_cost: evaluated.best_cost.clone(),
            adversary_does_better: evaluated.adversary_does_better(),
        }
    }

    /// The ratio on this instance.
    pub fn ratio(&self) -> &str {
        &self.ratio
    }

    /// The cost of the algorithm's assignment.
    pub fn cost(&self) -> &str {
        &self.cost
    }

    /// The cost of a best assignment.
    pub fn best_cost(&self) -> &str {
        &self.best_cost
    }

    /// Whether another placement is worse for the same profile and assignment; `None` past a limit.
    pub fn adversary_does_better(&self) -> Option<bool> {
        self.adversary_does_better
    }
}

/// A proof, a counterexample, or neither.
#[derive(Clone, Debug)]
pub struct ProofAttempt {
    shown: Shown,
    theorem: Option<String>,
    counterexample_ratio: Option<String>,
    rule: Option<String>,
}

impl ProofAttempt {
    pub(super) fn of(attempt: &prove::Attempt) -> ProofAttempt {
        ProofAttempt {
            shown: Shown::of(attempt, attempt.certificate()),
            theorem: attempt.proof().map(|proof| proof.theorem().into()),
            counterexample_ratio: attempt.counterexample().map(|found| found.ratio.to_string()),
            rule: attempt.rule_file(),
        }
    }

    /// Whether the checker has accepted a proof.
    pub fn is_proved(&self) -> bool {
        self.theorem.is_some()
    }

    /// What was proved, in one sentence.
    pub fn theorem(&self) -> Option<&str> {
        self.theorem.as_deref()
    }

    /// The ratio of a profile that exceeds the bound.
    pub fn counterexample_ratio(&self) -> Option<&str> {
        self.counterexample_ratio.as_deref()
    }

    /// The text of a file for `table:FILE`, where the proof is of such a rule.
    pub fn rule(&self) -> Option<&str> {
        self.rule.as_deref()
    }
}

/// A ratio as a function of α. Its numbers and formulas are exact, in the input syntax.
#[derive(Clone, Debug)]
pub struct Curve {
    shown: Shown,
    result: CurveResult,
}

impl Curve {
    pub(super) fn of(curve: &curve::Curve) -> Curve {
        Curve { shown: Shown::of(curve, curve.certificate().ok()), result: curve.result.clone() }
    }

    /// From left to right, the two ends of an open interval and the ratio on it.
    pub fn pieces(&self) -> impl Iterator<Item = [&str; 3]> {
        self.result.pieces.iter().map(|piece| [&*piece.from.text, &piece.to.text, piece.ratio.text()])
    }

    /// The α at which the ratio is least, or towards which it tends to that.
    pub fn best_alpha(&self) -> &str {
        &self.result.best.alpha.text
    }

    /// The ratio there.
    pub fn best_ratio(&self) -> &str {
        self.result.best.ratio.text()
    }

    /// Whether this is the maximum over the family at every α, and not only a lower bound.
    pub fn is_exhaustive(&self) -> bool {
        self.result.coverage.is_exhaustive()
    }
}

/// The published bounds beside those found. It prints as the command line's table.
#[derive(Clone, Debug)]
pub struct Reproduction {
    shown: Shown,
    holds: bool,
}

impl Reproduction {
    pub(super) fn of(reproduced: &dyn Answer) -> Reproduction {
        Reproduction { shown: Shown::of(reproduced, None), holds: reproduced.status() == Status::Done }
    }

    /// Whether every claim was examined, and none fails.
    pub fn holds(&self) -> bool {
        self.holds
    }
}

/// The size and the time of one search.
#[derive(Clone, Copy, Debug)]
pub struct Estimate {
    profiles: f64,
    seconds: f64,
    is_too_low: bool,
}

impl Estimate {
    pub(super) fn of(estimate::Family { size, time, .. }: &estimate::Family) -> Estimate {
        let is_too_low = time.is_too_low || size.accuracy == Accuracy::TooLow;
        Estimate { profiles: size.profiles, seconds: time.seconds, is_too_low }
    }

    /// Up to symmetry. They are counted where that is quick, and else estimated.
    pub fn profiles(&self) -> f64 {
        self.profiles
    }

    /// On this machine, in the current thread pool of `rayon`.
    pub fn seconds(&self) -> f64 {
        self.seconds
    }

    /// Whether the two are only bounds from below.
    pub fn is_too_low(&self) -> bool {
        self.is_too_low
    }
}
