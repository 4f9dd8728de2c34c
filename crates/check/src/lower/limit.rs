//! A lower bound that a family of profiles approaches as n grows.

use crate::counts::MAX_CANDIDATES;
use crate::format::{Claim, Count, Witness};
use crate::game::{Against, Game};
use crate::lower::placement::Placement;
use crate::model::assignments::Assignment;
use crate::model::profile::Profile;
use crate::model::setting::Version;
use crate::reading::numbers::Numbers;
use crate::rejection::{Checked, ensure, present_if, reject};
use crate::rules::Rule;
use crate::rules::condition::Forms;
use crate::rules::traced::Amount;
use distortion_exact::{Eps, Field, Ratio, Real};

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

/// The family at two consecutive values of n from which no count changes its sign, with every count
/// times one factor that makes them all whole.
fn members(family: &Witness<Count>) -> Checked<[Witness; 2]> {
    let (mut first, mut numbers) = (Real::one(), vec![Real::one()]);
    let counts = family.try_map(&mut |count| {
        let [slope, constant] = read(count)?;
        if slope.is_positive() {
            first = first.clone().max(constant.negated().over(&slope).floor().plus(&Real::one()));
        }
        numbers.extend([slope.clone(), constant.clone()]);
        Checked::Ok([slope, constant])
    })?;
    Real::make_integral(&mut numbers);
    let member = |n: Real| {
        counts.try_map(&mut |[slope, constant]| match slope
            .times(&n)
            .plus(constant)
            .times(&numbers[0])
            .to_i64()
        {
            Some(count) => Ok(count as u64),
            None => reject!(TooLarge, "a count of the family is too large"),
        })
    };
    Ok([member(first.clone())?, member(first.plus(&Real::one()))?])
}

/// From its values at two consecutive n. The point at which n is counted from changes no sign.
fn amount(before: &Real, after: &Real) -> Amount {
    Amount::new(after.minus(before), before.clone())
}

/// What the checks of one member have found.
struct Member<'a> {
    profile: Profile<'a, Real>,
    winner: usize,
    seats: Assignment,
    /// Under the rule, and in the best outcome.
    costs: [Eps<Real>; 2],
}

/// Whether, for all large n, the rule may give these seats.
fn may_return(rule: &Rule, first: &Member, seats: &[Vec<Amount>]) -> Checked<bool> {
    let (reports, winner, candidates) = (&first.profile.reports, first.winner, seats[0].len());
    match rule {
        Rule::Traced(traced) => traced.may_return(reports, seats),
        Rule::Voting(voting) => {
            ensure!(
                candidates <= MAX_CANDIDATES,
                TooLarge,
                "a limit may have at most {MAX_CANDIDATES} candidates"
            );
            let mut forms = Forms::new(reports, candidates, true, &voting.scores);
            Ok(voting.condition(&mut forms, winner).holds(&mut |form| {
                let terms = seats.iter().zip(&forms.coefficients[form]).map(|(row, c)| row[winner].scaled(c));
                terms.fold(Amount::zero(), |sum, term| sum.plus(&term)).sign()
            }))
        }
        // These read only which seats are taken, and that is the same in every member.
        Rule::Named(_) | Rule::Table(_) => rule.may_return(&first.profile, &first.seats).map(|()| true),
    }
}

pub fn verify(game: &Game, claim: &Claim, family: &Witness<Count>) -> Checked<String> {
    let is_plain = game.centrum.is_none()
        && game.setting.problem.spare_seats == 0
        && game.setting.problem.augmentation == 1;
    ensure!(game.version >= Version::Five, Field, "a limit needs version 5");
    ensure!(is_plain, Field, "a limit is for social cost, with no spare seat and no augmentation");
    let is_one_outcome = matches!(game.against, Against::Rule(_) | Against::Given | Against::GivenWinner);
    ensure!(
        is_one_outcome && family.placements.len() == 1,
        Field,
        "a limit has one outcome and one placement"
    );
    present_if("lottery", family.lottery.is_some(), false)?;
    let (alpha, numbers) = Numbers::at_alpha(claim.alpha.as_deref())?;
    let bound = numbers.ratio(&claim.bound)?;
    // What is linear in n and adds up at two values of n does so at all.
    let members = members(family)?;
    let [before, after] = members.each_ref().map(|member| {
        let profile = Profile::read(&game.setting, member, &numbers)?;
        let placement = Placement::read(game, &alpha, &profile, &member.placements[0], &numbers)?;
        let seats = placement.assignment(&profile, &profile.seats, &placement.assigned)?;
        let costs = [placement.cost(None, &placement.assigned)?, placement.cost(None, &placement.best)?];
        Checked::Ok(Member { winner: placement.assigned[0], profile, seats, costs })
    });
    let (before, after) = (before?, after?);
    if let Against::Rule(rule) = &game.against {
        let row = |(row, more): (&Vec<u64>, &Vec<u64>)| {
            row.iter().zip(more).map(|(&a, &b)| amount(&Real::count(a), &Real::count(b))).collect()
        };
        let seats: Vec<Vec<Amount>> = before.seats.iter().zip(&after.seats).map(row).collect();
        ensure!(
            may_return(rule, &before, &seats)?,
            NotAnOutput,
            "for large n, {rule} cannot return this outcome"
        );
    }
    // First eps tends to 0, and then n grows.
    let power = before.costs.iter().filter_map(|cost| Some(cost.lowest_term()?.0)).min().unwrap_or(0);
    let leading =
        |cost: &Eps<Real>| cost.poly().coefficients().get(power).cloned().unwrap_or_else(Real::zero);
    let [paid, best] = [0, 1].map(|k| amount(&leading(&before.costs[k]), &leading(&after.costs[k])));
    let ratio = Ratio::limit(&paid, &best);
    ensure!(ratio >= bound, BelowBound, "its ratio tends to {ratio}, below the bound {bound}");
    Ok(format!(
        "{}, {} has ratios that tend to at least {bound} in social cost as n grows, with f = {} facilities.",
        game.setting_at(Some(&alpha)),
        game.against,
        game.setting.facilities
    ))
}
