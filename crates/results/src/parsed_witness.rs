//! A witness with its numbers read.

use crate::findings::Finding;
use crate::game::Game;
use crate::witness::{self, Weighted};
use distortion_check::format::Witness;
use distortion_exact::{Eps, Field, NumberReader, Ratio, Real};
use distortion_model::{Objective, Placement, Profile, Setting};
use itertools::Itertools;
use std::collections::HashMap;

pub struct ParsedWitness {
    pub profile: Profile<Real>,
    pub objective: Objective,
    pub placements: Vec<Weighted<Real>>,
    /// The chance that an agent of each group goes to each facility.
    pub lottery: Option<Vec<Vec<Real>>>,
    /// For a piece of a curve, the function of α behind each number.
    pub functions: HashMap<String, String>,
}

impl ParsedWitness {
    pub fn of_finding(finding: &Finding) -> Result<ParsedWitness, String> {
        let chosen = finding.chosen_alpha.as_deref().map(str::parse::<Real>).transpose();
        let alpha = chosen.map_err(|cause| format!("alpha: {cause}"))?.or(finding.game.alpha.clone());
        ParsedWitness::new(&finding.game, alpha, &finding.witness, finding.lottery.as_deref())
    }

    pub fn new(
        game: &Game,
        alpha: Option<Real>,
        witness: &Witness,
        lottery: Option<&[Vec<String>]>,
    ) -> Result<ParsedWitness, String> {
        let reader = NumberReader::new(alpha.clone());
        let (profile, placements) = witness::to_model(witness, setting(game, alpha)?, game.problem, &reader)?;
        let chances =
            |row: &Vec<String>| match row.iter().map(|text| reader.plain(text)).try_collect::<_, Vec<_>, _>()
            {
                Ok(chances) if chances.len() == profile.names.len() => Ok(chances),
                _ => Err("a row of the lottery needs one chance for each facility"),
            };
        let lottery: Option<Vec<_>> = lottery.map(|rows| rows.iter().map(chances).collect()).transpose()?;
        if lottery.as_ref().is_some_and(|rows| rows.len() != profile.roster.groups.len()) {
            return Err("the lottery needs one row for each group".into());
        }
        Ok(ParsedWitness {
            profile,
            objective: game.objective,
            placements,
            lottery,
            functions: HashMap::new(),
        })
    }

    /// A position, a distance, a cost or a ratio of its placements, as a document shows it.
    pub fn spelled(&self, number: impl ToString) -> String {
        let text = number.to_string();
        self.functions.get(&text).cloned().unwrap_or(text)
    }

    /// What the algorithm pays on a placement: its assignment's cost, or its lottery's expected cost.
    pub fn paid(&self, placement: &Placement<Real>) -> Option<Eps<Real>> {
        if is_assigned(placement) {
            return Some(placement.paid(self.objective));
        }
        self.lottery.as_ref().map(|lottery| placement.expected_cost(|group| &lottery[group]))
    }

    /// The cost of the lottery and of the best assignments, each summed with the placements' weights.
    pub fn weighted_costs(&self) -> Option<(Eps<Real>, Eps<Real>)> {
        self.placements.iter().try_fold((Eps::zero(), Eps::zero()), |(paid, best), (weight, placement)| {
            let weight = weight.as_ref()?;
            let more = (self.paid(placement)?.scaled(weight), placement.best(self.objective).scaled(weight));
            Some((paid.plus(&more.0), best.plus(&more.1)))
        })
    }

    /// The ratio that the weighted placements show, or else the first; `None` if one is not valid.
    pub fn shown_ratio(&self) -> Option<Ratio<Real>> {
        let (roster, groups) = (&self.profile.roster, self.profile.roster.groups.len());
        let is_valid = |placement: &Placement<Real>| {
            placement.fits(&self.profile)
                && roster.alternatives(roster.counts()).contains(&placement.alternative(groups))
                && (!is_assigned(placement) || roster.allowed().contains(&placement.assignment(groups)))
        };
        let (_, first) = self.placements.first()?;
        self.placements.iter().all(|(_, placement)| is_valid(placement)).then_some(())?;
        let (paid, best) =
            self.weighted_costs().or_else(|| Some((self.paid(first)?, first.best(self.objective))))?;
        Some(roster.problem.ratio(&paid, &best))
    }

    /// Whether the chances, if there are any, are those of a lottery over allowed assignments.
    pub fn is_lottery_feasible(&self) -> bool {
        let (Some(lottery), roster) = (&self.lottery, &self.profile.roster) else { return true };
        let allowed = roster.allowed();
        let sum =
            |terms: &mut dyn Iterator<Item = Real>| terms.fold(Real::zero(), |sum, term| sum.plus(&term));
        let load = |x: usize| {
            sum(&mut lottery.iter().zip(&roster.groups).map(|(row, g)| row[x].times(&Real::count(g.count))))
        };
        lottery
            .iter()
            .all(|row| !row.iter().any(Real::is_negative) && sum(&mut row.iter().cloned()) == Real::one())
            && allowed.capacities().iter().enumerate().all(|(x, &seats)| load(x) <= Real::count(seats))
            && (0..lottery.len()).all(|group| lottery[group] == lottery[allowed.lottery_row(group)])
    }

    pub fn has_eps(&self) -> bool {
        self.placements.iter().any(|(_, Placement { layout, agents })| {
            let mut away = agents.iter().flat_map(|agent| layout.distances_from(&agent.spot));
            layout.numbers().into_iter().any(Eps::has_eps) || away.any(|distance| distance.has_eps())
        })
    }
}

/// Whether the placement says where the algorithm sends everyone, which it does not under a lottery.
pub fn is_assigned(placement: &Placement<Real>) -> bool {
    placement.agents.iter().all(|agent| agent.assigned.is_some())
}

fn setting(game: &Game, alpha: Option<Real>) -> Result<Setting<Real>, String> {
    game.info.declared.share_root(&NumberReader::new(alpha.clone()))?;
    if game.info.has_alpha() && alpha.as_ref().is_none_or(|alpha| *alpha < Real::one()) {
        return Err("this information needs an alpha of at least 1".into());
    }
    Ok(Setting::new(game.metric, game.info, alpha.unwrap_or(Real::one())))
}
