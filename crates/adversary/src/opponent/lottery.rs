//! The minimax lottery, by cutting planes.
//!
//! Expected cost depends only on each agent's chances, and averaging over identical agents never
//! hurts, so a lottery is a matrix of chances. A master LP finds the best one against the
//! placements seen so far, and the adversary adds one that beats it, until none does. The master's
//! multipliers then weight the placements so that no assignment does better (Yao's principle).

use super::outcome::{Interim, Judged, Outcome, uniform_chances};
use crate::{Adversary, Choice, Effort, LimitPlacement, Refusal};
use distortion_exact::{Field, Ratio};
use distortion_model::{Quota, Roster};
use distortion_simplex::{Cone, Form};

/// The master's tableau is square in this.
const MAX_CHANCES: usize = 2048;

type Chances<F> = Vec<Vec<F>>;

/// Variables: the chance for each row and facility, their unit, and the ratio in that unit.
struct Master<F> {
    cone: Cone<F>,
    facilities: usize,
    row_of_group: Vec<usize>,
    unit: usize,
    cuts: Vec<(usize, LimitPlacement<F>)>,
}

impl<F: Field> Master<F> {
    fn new(roster: &Roster) -> Self {
        let (f, allowed) = (roster.facilities, roster.allowed());
        let row_of_group: Vec<usize> =
            (0..allowed.groups()).map(|group| allowed.lottery_row(group)).collect();
        let unit = allowed.lottery_rows() * f;
        let mut cone = Cone::new(unit + 2);
        for quota in allowed.lottery_quotas() {
            // A group's own quota is about one of its agents, which keeps the counts out of it.
            let per = if let Quota::Agents { count, .. } | Quota::NoMore { count, .. } = quota {
                F::count(count)
            } else {
                F::one()
            };
            let term = |k: usize| {
                let coefficient = Some(quota.coefficient(k / f, k % f)).filter(|&c| c != 0)?;
                Some((k, F::int(coefficient).times(&F::count(roster.groups[k / f].count)).over(&per)))
            };
            let row = (0..unit).filter_map(term).chain([(unit, quota.constant::<F>().over(&per))]);
            cone.require(&row.collect::<Form<F>>());
        }
        cone.require(&[(unit + 1, F::one()), (unit, F::int(-1))]);
        Master { cone, facilities: f, row_of_group, unit, cuts: Vec::new() }
    }

    fn add(&mut self, limit: LimitPlacement<F>) {
        let mut row = Form::new();
        for part in &limit.parts {
            let total = |x: usize| part.distances[x].times(&F::count(part.count));
            row.extend(
                (0..self.facilities)
                    .map(|x| (self.row_of_group[part.group] * self.facilities + x, total(x).negated())),
            );
            row.push((self.unit + 1, total(part.best)));
        }
        self.cuts.push((self.cone.require(&row), limit));
    }

    /// The least ratio with its chances, unless every lottery is unbounded, and the multipliers.
    fn solve(&mut self) -> (Option<(F, Chances<F>)>, Form<F>) {
        let (mut best, mut objective) = (None, vec![(self.unit, F::one())]);
        loop {
            let point = match self.cone.positive_point(&objective) {
                Ok(point) => point,
                Err(multipliers) => return (best, multipliers),
            };
            let scaled: Vec<F> = point.iter().map(|value| value.over(&point[self.unit])).collect();
            let ratio = scaled[self.unit + 1].clone();
            objective = vec![(self.unit, ratio.clone()), (self.unit + 1, F::int(-1))];
            let chances = |row: &usize| scaled[row * self.facilities..][..self.facilities].to_vec();
            best = Some((ratio, self.row_of_group.iter().map(chances).collect()));
        }
    }

    /// No lottery is below the ratio on the placements so far.
    fn outcome(&self, ratio: &Ratio<F>, chances: &Chances<F>, multipliers: &Form<F>) -> Outcome<F> {
        let weighted = |(row, limit): &(usize, LimitPlacement<F>)| {
            Some((multipliers.iter().find(|m| m.0 == *row)?.1.clone(), limit.clone()))
        };
        let (mut weights, limits): (Vec<F>, Vec<LimitPlacement<F>>) =
            self.cuts.iter().filter_map(weighted).unzip();
        F::make_integral(&mut weights);
        let mixture = weights.into_iter().zip(limits).collect();
        Outcome { ratio: ratio.clone(), assignment: None, lottery: Some(chances.clone()), mixture }
    }
}

pub(super) fn best_lottery<F: Field>(
    adversary: &mut dyn Adversary<F>,
    roster: &Roster,
    floor: Option<&Ratio<F>>,
    mut interim: Interim<F>,
) -> Judged<F> {
    if roster.allowed().lottery_rows() * roster.facilities > MAX_CHANCES {
        return Err(Refusal::TooLarge(format!(
            "`any-randomized` takes at most {MAX_CHANCES} distinct reports times facilities; use fewer, or attack a rule"
        )));
    }
    if let Some(floor) = floor {
        let guess = adversary.likely_best(roster);
        if adversary.beat(Choice::Fixed(&guess), roster, floor, Effort::First)?.is_none() {
            return Ok(None);
        }
    }
    let (mut ratio, mut chances) = (Ratio::one(), uniform_chances(roster));
    let (mut master, mut multipliers) = (Master::new(roster), Form::new());
    loop {
        let record = floor.map_or(&ratio, |floor| floor.max(&ratio));
        if ratio.is_infinite()
            || adversary.beat(Choice::Lottery(&chances), roster, record, Effort::Best)?.is_none()
        {
            break;
        }
        master.add(adversary.last_placement());
        let best;
        (best, multipliers) = master.solve();
        (ratio, chances) =
            best.map_or((Ratio::infinite(), chances), |(ratio, chances)| (ratio.into(), chances));
        interim
            .iter_mut()
            .for_each(|interim| **interim = Some(master.outcome(&ratio, &chances, &multipliers)));
    }
    if floor.is_some_and(|floor| ratio <= *floor) {
        return Ok(None);
    }
    Ok(Some(master.outcome(&ratio, &chances, &multipliers)))
}
