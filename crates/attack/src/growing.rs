//! The ratio of a family of profiles as a function of n, from the placements of one large member.
//!
//! Functions of n are worked with as functions of 1/n, so that they compare as they do for large n.

use distortion_exact::{Eps, Field, Germ, Poly, Ratio, Real};
use distortion_model::{Growth, Objective, Placement, Profile};
use distortion_simplex::{Cone, evaluate};
use itertools::Itertools;

/// A function of n that some placements force for all large n.
pub struct Forced {
    /// In 1/n.
    ratio: Ratio<Germ>,
    /// Against every lottery, a polynomial in n for each placement.
    pub weights: Vec<Poly<Real>>,
}

fn large_n() -> Germ {
    Germ::one().over(&Germ::variable())
}

/// The same function of the inverse.
fn inverted(function: &Germ) -> Germ {
    let at_inverse = |poly: Poly<Real>| {
        Poly::new(poly.coefficients().iter().cloned().map(Germ::from_real).collect()).at(&large_n())
    };
    let (top, bottom) = function.parts();
    at_inverse(top).over(&at_inverse(bottom))
}

/// The sum of the distances to each agent's `goal`, as a function of `n`.
pub fn cost_in(n: &Germ, growth: Growth, placement: &Placement<Real>, is_paid: bool) -> Eps<Germ> {
    placement.agents.iter().fold(Eps::zero(), |sum, agent| {
        let distance = &placement.layout.distances_from(&agent.spot)
            [agent.assigned.filter(|_| is_paid).unwrap_or(agent.best)];
        let lifted = Poly::new(distance.poly().coefficients().iter().cloned().map(Germ::from_real).collect());
        sum.plus(&Eps::from_poly(lifted).scaled(&growth.at(agent.count, n)))
    })
}

impl Forced {
    /// The least ratio of placements that each answer one outcome.
    pub fn by_answers<'a>(
        profile: &Profile<Real>,
        growth: Growth,
        placements: impl Iterator<Item = &'a Placement<Real>>,
        objective: Objective,
    ) -> Forced {
        let problem = profile.roster.problem;
        let ratio = |own: &Placement<Real>| match objective {
            Objective::Social => problem
                .ratio(&cost_in(&large_n(), growth, own, true), &cost_in(&large_n(), growth, own, false)),
            _ => growth
                .limit(own, objective, problem)
                .finite()
                .map_or_else(Ratio::infinite, |own| Germ::from_real(own).into()),
        };
        Forced { ratio: placements.map(ratio).min().unwrap_or_else(Ratio::one), weights: Vec::new() }
    }

    /// The most that weights on these placements force on every assignment, by cutting planes.
    pub fn by_weights(profile: &Profile<Real>, growth: Growth, placements: &[&Placement<Real>]) -> Forced {
        let (roster, n, least) = (&profile.roster, large_n(), placements.len());
        let fares_of = |placement: &&Placement<Real>| {
            let mut fares = vec![Germ::zero(); roster.groups.len() * roster.facilities];
            for agent in &placement.agents {
                let share = growth.at(agent.count, &n).over(&growth.at(roster.groups[agent.group].count, &n));
                let own = fares
                    .iter_mut()
                    .skip(agent.group * roster.facilities)
                    .zip(placement.layout.distances_from(&agent.spot));
                own.for_each(|(fare, distance)| {
                    *fare = fare.plus(&share.times(&Germ::from_real(distance.base())))
                });
            }
            fares
        };
        let fares = placements.iter().map(fares_of).collect_vec();
        let best =
            placements.iter().map(|own| cost_in(&n, growth, own, false).base()).enumerate().collect_vec();
        let (mut cone, mut point) = (Cone::new(least + 1), vec![Germ::one(); least + 1]);
        let (mut record, mut weights) = (Ratio::from(Germ::zero()), point.clone());
        loop {
            let weighted = |cell: usize| {
                fares
                    .iter()
                    .zip(&point)
                    .fold(Germ::zero(), |sum, (own, weight)| sum.plus(&own[cell].times(weight)))
            };
            let cheapest =
                roster.allowed().cheapest(&(0..fares[0].len()).map(weighted).collect_vec(), Germ::cmp);
            let paid = |fares: &Vec<Germ>| {
                let terms = cheapest.entries().map(|(group, x, count)| {
                    fares[group * roster.facilities + x].times(&growth.at(count, &n))
                });
                terms.fold(Germ::zero(), |sum, term| sum.plus(&term))
            };
            let paid = fares.iter().map(paid).enumerate().collect_vec();
            let (cost, best_cost) = (evaluate(&paid, &point), evaluate(&best, &point));
            if cost.is_positive() && Ratio::new(cost.clone(), best_cost.clone()) > record {
                (record, weights) = (Ratio::new(cost, best_cost), point);
            }
            cone.require(&paid.into_iter().chain([(least, Germ::int(-1))]).collect_vec());
            let losses = best.iter().map(|(k, cost)| (*k, record.gain(&Germ::zero(), cost)));
            match cone.positive_point(
                &losses.chain([(least, record.gain(&Germ::one(), &Germ::zero()))]).collect_vec(),
            ) {
                Ok(next) => point = next,
                Err(_) => break,
            }
        }
        let mut weights = weights[..least].iter().map(inverted).collect_vec();
        Germ::make_integral(&mut weights);
        let sign = weights
            .iter()
            .map(|own| own.parts().0.leading())
            .find(|own| !own.is_zero())
            .unwrap_or_else(Real::one);
        let weights = weights.iter().map(|own| own.parts().0.scaled(&sign.over(&sign.abs()))).collect();
        Forced { ratio: record.max(Ratio::one()), weights }
    }

    pub fn limit(&self) -> Ratio<Real> {
        self.ratio.finite().map_or_else(Ratio::infinite, |ratio| ratio.limit_at_zero())
    }

    pub fn at(&self, n: u64) -> Option<Ratio<Real>> {
        let finite = |ratio: Germ| ratio.at(&Real::one().over(&Real::count(n))).map(Ratio::from);
        self.ratio.finite().map_or_else(|| Some(Ratio::infinite()), finite)
    }

    /// Its limit and what is left, such as `3-2/n`.
    pub fn text(&self) -> String {
        let Some(ratio) = self.ratio.finite() else { return "inf".into() };
        let text =
            match self.limit().finite().map(|limit| (ratio.minus(&Germ::from_real(limit.clone())), limit)) {
                Some((rest, limit)) if rest.is_zero() => limit.to_string(),
                Some((rest, limit)) => {
                    format!("{limit}{}{}", if rest.is_negative() { '-' } else { '+' }, inverted(&rest.abs()))
                }
                None => inverted(&ratio).to_string(),
            };
        text.replace("alpha", "n")
    }
}
