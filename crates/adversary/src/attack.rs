//! One profile against one opponent: the ratio, and the placements that show it.

use crate::{Adversary, Arena, Effort, Opponent, Outcome, Play, Refusal, Stats, Tuning};
use distortion_exact::{Eps, Field, Germ, Poly, Ratio, Real};
use distortion_model::tables::all_tables;
use distortion_model::transport::{EpsCost, Transport, first_fit};
use distortion_model::{Assignment, Objective, Placed, Placement, Profile, Report, Setting};
use distortion_rules::{Distances, View};
use itertools::Itertools;

/// How much of a proof to gather.
#[derive(Clone, Copy)]
pub enum Evidence {
    /// No placement.
    None,
    /// Against `Any`, an answer to every assignment if there are at most this many.
    UpTo(usize),
}

pub struct Attack<F> {
    pub ratio: Ratio<F>,
    pub lottery: Option<Vec<Vec<F>>>,
    /// The first answers the opponent's own choice. Against `AnyRandomized` each has a weight.
    pub placements: Vec<(Option<F>, Placement<F>)>,
    /// Whether the placements prove the ratio as a lower bound.
    pub is_complete: bool,
    pub stats: Stats,
}

#[derive(Debug)]
pub enum AttackError {
    /// No metric fits these groups together, and one fits any fewer.
    Inconsistent(Vec<usize>),
    Refused(Refusal),
}

impl From<Refusal> for AttackError {
    fn from(refusal: Refusal) -> Self {
        AttackError::Refused(refusal)
    }
}

/// The exact ratio of `opponent` on `profile`.
pub fn attack(
    profile: &Profile<Real>,
    opponent: &Opponent,
    objective: Objective,
    tuning: Tuning,
    evidence: Evidence,
) -> Result<Attack<Real>, AttackError> {
    let opponent = &opponent.consulted(profile)?;
    let pairs = || (0..profile.names.len()).tuple_combinations();
    let Some(layout) =
        profile.layout.as_ref().filter(|l| pairs().any(|(x, y)| l.distance(x, y).base().is_zero()))
    else {
        return attack_in_field(profile, opponent, objective, tuning, evidence);
    };
    // Between facilities `eps` apart both costs can vanish in the limit and still have any ratio,
    // so here `eps` joins the field, and a yet smaller infinitesimal takes its old job.
    let Setting { metric, info, ref alpha } = profile.setting;
    let lifted = Profile {
        setting: Setting { metric, info, alpha: Germ::from_real(alpha.clone()) },
        names: profile.names.clone(),
        roster: profile.roster.clone(),
        layout: Some(layout.map(|x| Germ::from(x.poly().clone()).into())),
    };
    let found = attack_in_field(&lifted, opponent, objective, tuning, evidence)?;
    let at_zero = |x: &Germ| x.at(&Real::zero()).unwrap_or_else(Real::zero);
    let lowered = |x: &Eps<Germ>| {
        let base = x.base().as_poly().cloned().unwrap_or_else(|| Poly::constant(at_zero(&x.base())));
        Eps::from_poly(base.plus(&Poly::new(vec![Real::zero(), Real::zero(), at_zero(&x.drift())])))
    };
    let is_plain = |weight: &Germ| weight.as_poly().is_some_and(|poly| poly.degree() == 0);
    Ok(Attack {
        ratio: found.ratio.finite().map_or_else(Ratio::infinite, |ratio| ratio.limit_at_zero()),
        lottery: found.lottery.map(|rows| rows.iter().map(|row| row.iter().map(at_zero).collect()).collect()),
        placements: found
            .placements
            .iter()
            .map(|(weight, p)| (weight.as_ref().map(at_zero), p.map(lowered)))
            .collect(),
        is_complete: found.is_complete
            && found.placements.iter().flat_map(|(weight, _)| weight).all(is_plain),
        stats: found.stats,
    })
}

/// As [`attack`], over any field. Where facilities coincide in the limit it gives a lower bound:
/// it ignores placements whose costs both vanish.
pub fn attack_in_field<F: Field>(
    profile: &Profile<F>,
    opponent: &Opponent,
    objective: Objective,
    tuning: Tuning,
    evidence: Evidence,
) -> Result<Attack<F>, AttackError> {
    let (setting, roster) = (&profile.setting, &profile.roster);
    let mut arena = match &profile.layout {
        Some(layout) => Arena::on_layout(
            setting,
            layout,
            &roster.reports().into_iter().unique().collect_vec(),
            objective,
            tuning,
        ),
        None => Arena::free(setting, roster.facilities(), &Vec::new(), false, objective, tuning)?,
    };
    let order = profile.order().unwrap_or_default();
    let view = View {
        roster,
        order: &order,
        distances: profile.layout.as_ref().map(|layout| layout as &dyn Distances),
    };
    let found = arena.adversary(&roster.groups).map(|mut adversary| {
        let outcome =
            opponent.ratio_above(&mut *adversary, &view, None)?.expect("with no floor there is a ratio");
        let mut found = Attack {
            ratio: outcome.ratio.clone(),
            lottery: outcome.lottery.clone(),
            placements: Vec::new(),
            is_complete: false,
            stats: Stats::default(),
        };
        if let Evidence::UpTo(limit) = evidence {
            gather(&mut *adversary, profile, opponent, outcome, limit, &mut found)?;
        }
        Ok::<_, Refusal>(found)
    });
    match found {
        Some(found) => Ok(Attack { stats: arena.stats, ..found? }),
        None => Err(AttackError::Inconsistent(smallest_clash(&mut arena, &roster.reports()))),
    }
}

fn gather<F: Field>(
    adversary: &mut dyn Adversary<F>,
    profile: &Profile<F>,
    opponent: &Opponent,
    outcome: Outcome<F>,
    limit: usize,
    found: &mut Attack<F>,
) -> Result<(), Refusal> {
    let (counts, seats) = (profile.roster.counts(), &profile.roster.capacities);
    let is_weighted = matches!(opponent, Opponent::AnyRandomized);
    found.is_complete = true;
    if let Some(own) = &outcome.assignment {
        let others = if matches!(opponent, Opponent::Any) {
            all_tables(&counts, seats, None, limit)
        } else {
            Some(Vec::new())
        };
        found.is_complete = others.is_some();
        for table in [own].into_iter().chain(others.iter().flatten().filter(|table| *table != own)) {
            let hit = match reach(adversary, Play::Fixed(table), seats, &outcome.ratio)? {
                true => adversary.last_hit(),
                false => adversary.any_hit(table),
            };
            found.placements.push((None, hit.placement(profile)));
        }
    } else if outcome.ratio == Ratio::one() {
        let placement =
            with_optimal_alternative(adversary.any_hit(&first_fit(&counts, seats)).placement(profile), seats);
        found.placements.push((is_weighted.then(F::one), placement));
    } else if is_weighted {
        found.placements =
            outcome.mixture.into_iter().map(|(weight, hit)| (Some(weight), hit.placement(profile))).collect();
    } else if let Some(chances) = &outcome.lottery {
        reach(adversary, Play::Lottery(chances), seats, &outcome.ratio)?;
        found.placements.push((None, adversary.last_hit().placement(profile)));
    }
    Ok(())
}

/// Leaves the adversary with a hit of at least `goal`; false if `goal` is 1 and needs none.
fn reach<F: Field>(
    adversary: &mut dyn Adversary<F>,
    play: Play<F>,
    seats: &[u64],
    goal: &Ratio<F>,
) -> Result<bool, Refusal> {
    let mut reached = Ratio::one();
    while reached < *goal {
        reached =
            adversary.beat(play, seats, &reached, Effort::First)?.expect("no play is below the least ratio");
    }
    Ok(reached > Ratio::one())
}

/// The same points with a best assignment as the alternative, so that no lottery is below ratio 1.
fn with_optimal_alternative<F: Field>(placement: Placement<F>, seats: &[u64]) -> Placement<F> {
    let Placement { layout, agents } = placement;
    let costs: Vec<EpsCost<F>> =
        agents.iter().flat_map(|agent| layout.distances_from(&agent.spot)).map(EpsCost).collect();
    let mut table: Assignment = first_fit(&agents.iter().map(|agent| agent.count).collect_vec(), seats);
    Transport { costs: &costs, compare: |a: &EpsCost<F>, b: &EpsCost<F>| a.0.cmp(&b.0) }.optimise(&mut table);
    let agents = table
        .entries()
        .map(|(k, best, count)| Placed { count, assigned: None, best, ..agents[k].clone() })
        .collect();
    Placement { layout, agents }
}

fn smallest_clash<F: Field>(arena: &mut Arena<F>, reports: &[Report]) -> Vec<usize> {
    let mut clashes =
        |groups: &Vec<usize>| !arena.admits(&groups.iter().map(|&group| reports[group]).collect_vec());
    let mut subsets = (1..reports.len()).flat_map(|size| (0..reports.len()).combinations(size));
    subsets.find(&mut clashes).unwrap_or_else(|| (0..reports.len()).collect())
}
