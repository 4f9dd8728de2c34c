//! The voting rules. Each is defined twice: by a test of one profile, of any size, and by the condition
//! under which a candidate may win, for few candidates and all profiles at once.

mod ballots;
mod borda;
mod copeland;
mod instant_runoff;
mod method;
mod minimax;
mod plurality_veto;
mod ranked_pairs;
mod schulze;
mod scores;

use super::condition::{Condition, Forms};
use crate::model::report::Report;
use crate::model::setting::{Setting, Version};
use crate::rejection::{Checked, ensure};
use ballots::Ballots;
use distortion_exact::{Field, Real};
use method::Method;

const MAX_SCORES: usize = 64;
const MAX_SCORE_DIGITS: usize = 18;

const METHODS: [&Method; 8] = [
    &scores::PLURALITY,
    &borda::METHOD,
    &copeland::METHOD,
    &plurality_veto::METHOD,
    &instant_runoff::METHOD,
    &minimax::METHOD,
    &schulze::METHOD,
    &ranked_pairs::METHOD,
];

#[derive(Clone)]
pub struct Voting {
    pub name: String,
    method: &'static Method,
    /// The points for the first, second, … place, in a rule that gives points.
    pub scores: Vec<Real>,
}

/// A whole number or a fraction, such as `-1` or `1/3`.
fn score(text: &str) -> Checked<Real> {
    let is_whole = |digits: &str| {
        (1..=MAX_SCORE_DIGITS).contains(&digits.len()) && digits.bytes().all(|byte| byte.is_ascii_digit())
    };
    let (top, bottom) = text.split_once('/').unwrap_or((text, "1"));
    let is_spelled = is_whole(top.strip_prefix('-').unwrap_or(top)) && is_whole(bottom);
    let [top, bottom]: [i64; 2] = [top, bottom].map(|part| part.parse().unwrap_or(0));
    ensure!(is_spelled && bottom > 0, Field, "the score `{text}` is no whole number and no fraction");
    Ok(Real::fraction(top, bottom))
}

impl Voting {
    /// `None` if no voting rule has such a name.
    pub fn named(name: &str) -> Checked<Option<Voting>> {
        let (method, scores) = match name.strip_prefix("scores:") {
            Some(list) => (Some(&scores::METHOD), list.split(',').map(score).collect::<Checked<_>>()?),
            None => (METHODS.into_iter().find(|method| method.name == name), vec![Real::one()]),
        };
        ensure!(scores.len() <= MAX_SCORES, TooLarge, "there are over {MAX_SCORES} scores");
        Ok(method.map(|method| Voting { name: name.into(), method, scores }))
    }

    /// The first version of the format that has this rule, with complete rankings or with others.
    pub fn since(&self, has_complete_rankings: bool) -> Version {
        if has_complete_rankings { self.method.since } else { Version::Five }
    }

    pub fn definition(&self) -> &'static str {
        self.method.definition
    }

    pub fn is_defined_in(&self, setting: &Setting) -> bool {
        setting.problem.winner && (setting.ord || self.method.takes_tiers && setting.is_ranked())
    }

    pub fn may_win(
        &self,
        reports: &[Report],
        counts: &[u64],
        candidates: usize,
        winner: usize,
    ) -> Checked<bool> {
        (self.method.may_win)(&Ballots::new(reports, counts, candidates, &self.scores), winner)
    }

    /// `forms` has this rule's scores.
    pub fn condition(&self, forms: &mut Forms, winner: usize) -> Condition {
        (self.method.condition)(forms, winner)
    }
}
