//! A lower bound that a family of profiles approaches as n grows. What is linear in n and adds up in two
//! members does so in all.

use crate::counts::MAX_CANDIDATES;
use crate::format::{Claim, Count, Witness};
use crate::game::{Against, Game};
use crate::lower::family::{Members, amount, amounts};
use crate::lower::placement::Placement;
use crate::lower::vertices::{self, Seats};
use crate::model::assignments::Assignment;
use crate::model::profile::Profile;
use crate::model::setting::Version;
use crate::reading::numbers::Numbers;
use crate::rejection::{Checked, ensure, present_if};
use crate::rules::Rule;
use crate::rules::condition::Forms;
use crate::rules::traced::Amount;
use distortion_exact::{Eps, Field, Poly, Ratio, Real};

/// The groups times the facilities, against every algorithm.
const MAX_CELLS: usize = 64;

struct Member<'a> {
    profile: Profile<'a, Real>,
    placements: Vec<Placement<Real>>,
}

struct Family<'a> {
    game: &'a Game,
    before: Member<'a>,
    after: Member<'a>,
    bound: Ratio<Real>,
}

pub fn verify(game: &Game, claim: &Claim, family: &Witness<Count>) -> Checked<String> {
    ensure!(game.version >= Version::Five, Field, "a limit needs version 5");
    ensure!(!game.against.has_chances(), Field, "a limit is not for one lottery");
    let is_everyone = matches!(game.against, Against::Any | Against::Lottery);
    ensure!(is_everyone || family.placements.len() == 1, Field, "this opponent takes one placement");
    present_if("lottery", family.lottery.is_some(), false)?;
    let (alpha, numbers) = Numbers::at_alpha(claim.alpha.as_deref())?;
    let (bound, members) = (numbers.ratio(&claim.bound)?, Members::of(game, family)?);
    let [before, after] = members.witnesses.each_ref().map(|member| {
        let profile = Profile::read(&game.setting, member, &numbers)?;
        let placements =
            member.placements.iter().map(|own| Placement::read(game, &alpha, &profile, own, &numbers));
        Checked::Ok(Member { placements: placements.collect::<Checked<_>>()?, profile })
    });
    // With augmentation, a ratio below 1 counts as 1.
    let is_void = game.setting.problem.augmentation > 1 && bound <= Ratio::one();
    let needed = if is_void { Real::zero().into() } else { bound.clone() };
    let checked = Family { game, before: before?, after: after?, bound: needed };
    if let Against::Lottery = game.against {
        let in_member = format!("({}+{}*eps)", members.start, members.period);
        let weight = |text: &str| {
            ensure!(!text.contains("eps"), Number, "a weight has no eps");
            Ok(numbers.with_eps(&text.replace('n', &in_member))?.poly().clone())
        };
        let weights = family.placements.iter().map(|own| weight(own.weight.as_deref().unwrap_or_default()));
        checked.check_lottery(&weights.collect::<Checked<Vec<_>>>()?)?;
    } else {
        checked.check_answers()?;
    }
    Ok(format!(
        "{}, {} has ratios that tend to at least {bound} in {} as n grows, with f = {} {}.",
        game.setting_at(Some(&alpha)),
        game.against,
        game.objective(),
        game.setting.facilities,
        game.setting.problem.facilities()
    ))
}

impl Member<'_> {
    fn assignment(&self, index: usize) -> Checked<Assignment> {
        let own = &self.placements[index];
        own.assignment(&self.profile, &self.profile.seats, &own.assigned)
    }
}

/// As a polynomial in the number of the member.
fn polynomial(amount: &Amount) -> Poly<Real> {
    Poly::new(vec![amount.drift(), amount.base()])
}

impl Family<'_> {
    fn counts(&self) -> Vec<Amount> {
        amounts(&self.before.profile.counts, &self.after.profile.counts)
    }

    /// With a last group, of nobody, for the seats that stay empty.
    fn counts_and_seats(&self) -> [Vec<Amount>; 2] {
        let (mut counts, seats) =
            (self.counts(), amounts(&self.before.profile.seats, &self.after.profile.seats));
        let sum = |all: &[Amount]| all.iter().fold(Amount::zero(), |sum, own| sum.plus(own));
        counts.push(sum(&seats).minus(&sum(&counts)));
        [counts, seats]
    }

    fn vertices(&self) -> Checked<Vec<Seats>> {
        let (groups, f) = (self.before.profile.counts.len(), self.game.setting.facilities);
        if self.before.profile.has_one_winner {
            let row = |winner, count: Amount| {
                (0..f).map(|x| if x == winner { count.clone() } else { Amount::zero() }).collect()
            };
            return Ok((0..f)
                .map(|winner| self.counts().into_iter().map(|count| row(winner, count)).collect())
                .collect());
        }
        ensure!(groups * f <= MAX_CELLS, TooLarge, "the groups times the facilities are over {MAX_CELLS}");
        let [counts, seats] = self.counts_and_seats();
        Ok(vertices::of(&counts, &seats)?.into_iter().map(|own| own[..groups].to_vec()).collect())
    }

    fn reaches(&self, ratio: Ratio<Real>) -> Checked {
        ensure!(
            ratio >= self.bound,
            BelowBound,
            "its ratio tends to {ratio}, below the bound {}",
            self.bound
        );
        Ok(())
    }

    /// First eps tends to 0, and then n grows.
    fn ratio(&self, index: usize) -> Checked<Ratio<Real>> {
        let [before, after] = [&self.before, &self.after].map(|member| {
            let own = &member.placements[index];
            Checked::Ok([
                own.cost(self.game.centrum, &own.assigned)?,
                own.cost(self.game.centrum, &own.best)?,
            ])
        });
        let (before, after): ([Eps<Real>; 2], _) = (before?, after?);
        let power = before.iter().filter_map(|cost| Some(cost.lowest_term()?.0)).min().unwrap_or(0);
        let [paid, best] =
            [0, 1].map(|k| amount(&before[k].poly().coefficient(power), &after[k].poly().coefficient(power)));
        Ok(Ratio::limit(&paid, &best))
    }

    fn check_answers(&self) -> Checked {
        let (mut first, mut answered) = (Vec::new(), Vec::new());
        for index in 0..self.before.placements.len() {
            let (before, after) = (self.before.assignment(index)?, self.after.assignment(index)?);
            let seats: Seats = before.iter().zip(&after).map(|(row, more)| amounts(row, more)).collect();
            if let Against::Rule(rule) = &self.game.against {
                ensure!(
                    self.may_return(rule, &after, &seats)?,
                    NotAnOutput,
                    "for large n, {rule} cannot return this outcome"
                );
            }
            self.reaches(self.ratio(index)?)?;
            first.push(before);
            answered.push(seats);
        }
        let (setting, grow) = (&self.game.setting, |all: Vec<Amount>| {
            all.iter().filter(|own| own.base().is_positive()).count()
        });
        if !matches!(self.game.against, Against::Any) {
            Ok(())
        } else if setting.problem.winner || setting.dist && self.game.centrum.is_none() {
            ensure!(
                self.vertices()?.iter().all(|own| answered.contains(own)),
                MissingAssignment,
                "no placement answers a vertex"
            );
            Ok(())
        } else {
            let are_few = self.counts_and_seats().map(grow).iter().any(|&growing| growing <= 1);
            ensure!(are_few, MissingAssignment, "the number of assignments grows with n");
            self.before.profile.for_each_assignment(|own| {
                ensure!(
                    first.contains(own),
                    MissingAssignment,
                    "no placement answers the assignment {own:?}"
                );
                Ok(())
            })
        }
    }

    /// Whether, for all large n, the rule may give these seats.
    fn may_return(&self, rule: &Rule, after: &Assignment, seats: &Seats) -> Checked<bool> {
        let Member { profile, placements } = &self.after;
        let (winner, candidates) = (placements[0].assigned[0], seats[0].len());
        match rule {
            Rule::Traced(traced) => traced.may_return(&profile.reports, seats),
            Rule::Voting(voting) => {
                ensure!(
                    candidates <= MAX_CANDIDATES,
                    TooLarge,
                    "a limit may have at most {MAX_CANDIDATES} candidates"
                );
                let mut forms = Forms::new(&profile.reports, candidates, true, &voting.scores);
                Ok(voting.condition(&mut forms, winner).holds(&mut |form| {
                    let terms =
                        seats.iter().zip(&forms.coefficients[form]).map(|(row, c)| row[winner].scaled(c));
                    terms.fold(Amount::zero(), |sum, term| sum.plus(&term)).sign()
                }))
            }
            // These read only which seats are taken and which are free, and that stays so from member 1 on.
            Rule::Named(_) | Rule::Table(_) => rule.may_return(profile, after).map(|()| true),
        }
    }

    /// Yao's principle, with `eps` at 0. Both sides are times the product of the groups' counts.
    fn check_lottery(&self, weights: &[Poly<Real>]) -> Checked {
        let signs = || weights.iter().map(|weight| weight.leading().sign());
        ensure!(
            signs().all(|sign| sign.is_ge()) && signs().any(|sign| sign.is_gt()),
            Weights,
            "a weight is negative, or none is positive"
        );
        let (vertices, counts) = (self.vertices()?, self.counts().iter().map(polynomial).collect::<Vec<_>>());
        ensure!(counts.len() <= MAX_CELLS, TooLarge, "there are over {MAX_CELLS} groups");
        let product = |but: Option<usize>| {
            let others = counts.iter().enumerate().filter(|(group, _)| Some(*group) != but);
            others.fold(Poly::constant(Real::one()), |product, (_, count)| product.times(count))
        };
        let zero = Poly::constant(Real::zero());
        let (mut fares, mut best) =
            (vec![vec![zero.clone(); self.game.setting.facilities]; counts.len()], zero.clone());
        for ((before, after), weight) in
            self.before.placements.iter().zip(&self.after.placements).zip(weights)
        {
            for ((own, more), &alternative) in before.agents.iter().zip(&after.agents).zip(&before.best) {
                let mass = polynomial(&amounts(&[own.count], &[more.count])[0]).times(weight);
                best = best.plus(&mass.scaled(&own.distances[alternative].base()));
                let mass = mass.times(&product(Some(own.group)));
                fares[own.group]
                    .iter_mut()
                    .zip(&own.distances)
                    .for_each(|(fare, d)| *fare = fare.plus(&mass.scaled(&d.base())));
            }
        }
        let best = best.times(&product(None));
        vertices.iter().try_for_each(|seats| {
            let terms = seats.iter().flatten().zip(fares.iter().flatten());
            let paid = terms.fold(zero.clone(), |sum, (sent, fare)| sum.plus(&fare.times(&polynomial(sent))));
            let degree = paid.degree().max(best.degree());
            self.reaches(Ratio::new(paid.coefficient(degree), best.coefficient(degree)))
        })
    }
}
