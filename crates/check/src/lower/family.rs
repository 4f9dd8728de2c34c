//! A witness whose counts are linear in n, at two of its members.

use crate::format::{Count, Witness};
use crate::game::Game;
use crate::reading::numbers::Numbers;
use crate::rejection::{Checked, ensure, reject};
use crate::rules::traced::Amount;
use distortion_exact::{Field, NoProgression, Progression, Real};

/// Member k of the family has n = `start` + k·`period`.
pub struct Members {
    pub start: Real,
    pub period: i64,
    /// The members 0 and 1.
    pub witnesses: [Witness; 2],
}

/// The slope and the constant of a count, which is not negative for large n.
fn read(count: &Count) -> Checked<[Real; 2]> {
    let text = match count {
        Count::Whole(count) => return Ok([Real::zero(), Real::count(*count)]),
        Count::InN(text) => text,
    };
    let is_plain = text.bytes().all(|byte| byte.is_ascii_digit() || b"n+-*/() ".contains(&byte));
    ensure!(is_plain, Number, "the count `{text}` may have only whole numbers and n");
    let value = Numbers::constants().with_eps(&text.replace('n', "eps"))?;
    ensure!(value.poly().degree() <= 1, Number, "the count `{text}` is not linear in n");
    let is_negative = Amount::new(value.drift(), value.base()).sign().is_lt();
    ensure!(!is_negative, Capacity, "the count `{text}` is negative for large n");
    Ok([value.drift(), value.base()])
}

impl Members {
    /// From member 0 on, each count that grows is above all that does not, and above the K of the objective.
    pub fn of(game: &Game, family: &Witness<Count>) -> Checked<Members> {
        let mut all = Vec::new();
        let counts = family.try_map(&mut |count| read(count).inspect(|own| all.push(own.clone())))?;
        let progression = match Progression::making_whole(&all) {
            Ok(progression) => progression,
            Err(NoProgression::NeverWhole) => reject!(Capacity, "no n makes every count whole"),
            Err(NoProgression::TooLarge) => reject!(TooLarge, "a count of the family is too large"),
        };
        let sizes = counts
            .agents
            .iter()
            .map(|group| &group.count)
            .chain(counts.facilities.iter().flat_map(|x| &x.capacity));
        let problem = game.setting.problem;
        let fixed = sizes
            .filter(|own| own[0].is_zero())
            .fold(Real::count(problem.spare_seats), |sum, own| sum.plus(&own[1]));
        let fixed =
            fixed.times(&Real::count(problem.augmentation)).plus(&Real::count(game.centrum.unwrap_or(0)));
        let passes =
            |[slope, constant]: &[Real; 2]| fixed.minus(constant).over(slope).floor().plus(&Real::one());
        let start = progression
            .from(&all.iter().filter(|own| own[0].is_positive()).map(passes).fold(Real::one(), Real::max));
        let member = |n: Real| {
            counts.try_map(&mut |[slope, constant]| match slope.times(&n).plus(constant).to_i64() {
                Some(count) => Ok(count as u64),
                None => reject!(TooLarge, "a count of the family is too large"),
            })
        };
        let witnesses = [member(start.clone())?, member(start.plus(&Real::int(progression.period)))?];
        Ok(Members { start, period: progression.period, witnesses })
    }
}

/// From its values in the members 0 and 1.
pub fn amount(before: &Real, after: &Real) -> Amount {
    Amount::new(after.minus(before), before.clone())
}

pub fn amounts(before: &[u64], after: &[u64]) -> Vec<Amount> {
    before.iter().zip(after).map(|(&a, &b)| amount(&Real::count(a), &Real::count(b))).collect()
}
