//! Every candidate of an election by biased metrics, one alternative at a time.
//!
//! A placement is as large as the profile, so a rating keeps only the biases that it follows from.

use super::agent::chain_of;
use super::biased::{Rival, fits_biased_metrics};
use crate::choice::{Class, Target};
use crate::first_bound::election_costs;
use crate::limit::LimitPlacement;
use crate::{Effort, Refusal, Stats, Technique, Tuning};
use distortion_control as control;
use distortion_exact::{Field, Ratio, Real};
use distortion_model::{Chain, Objective, Placement, Profile};

pub struct Election<'a> {
    profile: &'a Profile<Real>,
    chains: Vec<Chain>,
    rivals: Vec<Rival>,
    tuning: Tuning,
}

/// What is known of one candidate as the winner.
pub struct Rating {
    pub winner: usize,
    /// A lower bound until the rating is finished.
    pub ratio: Ratio<Real>,
    pub stats: Stats,
    pub alternative: usize,
    pub biases: Vec<Real>,
    /// The alternatives still to try, the likely best last.
    untried: Vec<Rival>,
}

impl Rating {
    pub fn is_finished(&self) -> bool {
        self.untried.is_empty() || self.ratio.is_infinite()
    }
}

impl<'a> Election<'a> {
    /// `None` if biased metrics do not serve this profile.
    pub fn of(profile: &'a Profile<Real>, objective: Objective, tuning: Tuning) -> Option<Self> {
        let Profile { setting, roster, layout, .. } = profile;
        let objective = objective.for_agents(roster.agents());
        let is_served = tuning.uses(Technique::GreatestPlacements);
        (is_served && fits_biased_metrics(setting, roster, layout.as_ref(), objective, tuning)).then(|| {
            let chains: Vec<Chain> = roster.groups.iter().map(|group| chain_of(&group.report)).collect();
            let rivals = Rival::all(&chains, &roster.groups, roster.facilities);
            Election { profile, chains, rivals, tuning }
        })
    }

    /// Each starts from the first bound, whose biases are all equal.
    pub fn first_ratings(&self) -> Vec<Rating> {
        let (f, both) = (self.rivals.len(), election_costs(&self.profile.roster));
        let rating = |winner: usize| {
            let bounds = both.iter().map(|(best, costs)| {
                (Ratio::new(Real::count(costs[winner]), Real::count(costs[*best])), *best)
            });
            let (ratio, alternative) =
                bounds.chain([(Ratio::one(), winner)]).max_by(|a, b| a.0.cmp(&b.0)).expect("there is one");
            let biases = (0..f).map(|x| Real::int((x != alternative).into())).collect();
            let untried =
                self.rivals.iter().rev().filter(|rival| rival.facility != winner).cloned().collect();
            Rating { winner, ratio, stats: Stats::default(), alternative, biases, untried }
        };
        (0..f).map(rating).collect()
    }

    fn classes(&self, winner: usize) -> Vec<Class<'a, Real>> {
        let groups = self.profile.roster.groups.iter().enumerate();
        groups
            .map(|(group, own)| Class { group, count: own.count, target: Target::Facility(winner) })
            .collect()
    }

    /// Tries one more alternative. After a stop the rating keeps what was found, and stays unfinished.
    pub fn advance(&self, rating: &mut Rating) -> Result<(), Refusal> {
        let Some(rival) = rating.untried.last_mut() else { return Ok(()) };
        rating.stats.count(Technique::BiasedMetrics);
        let (classes, record) = (self.classes(rating.winner), (&rating.ratio, Effort::Best));
        if let Some(worst) =
            rival.worst_biases(&self.chains, &classes, record, (self.tuning, &mut rating.stats))?
        {
            ((rating.ratio, rating.biases), rating.alternative) = (worst, rival.facility);
        }
        control::check()?;
        rating.untried.pop();
        Ok(())
    }

    pub fn placement(&self, rating: &Rating) -> Placement<Real> {
        let rival =
            self.rivals.iter().find(|rival| rival.facility == rating.alternative).expect("each is one");
        let (parts, between) = rival.placement(&self.chains, &self.classes(rating.winner), &rating.biases);
        let parts = parts.into_iter().map(|(part, _)| part).collect();
        LimitPlacement::general(&between, parts).in_whole_numbers().placement(self.profile)
    }
}
