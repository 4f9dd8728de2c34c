//! All that the algorithm sees of a witness.

use crate::format::Witness;
use crate::model::assignments::{self, Assignment, total};
use crate::model::declared::{Inequalities, Inequality};
use crate::model::problem::Problem;
use crate::model::report::{Names, Report, are_distinct};
use crate::model::setting::Setting;
use crate::model::space::Space;
use crate::reading::numbers::{Numbers, weighted_sum};
use crate::rejection::{Checked, ensure, present_if};
use distortion_exact::{Eps, Field};

const MAX_CAPACITY: u64 = 1_000_000_000_000_000_000;

pub struct Profile<'a, F: Field> {
    pub names: Names<'a>,
    /// In an election, each is the number of agents.
    pub capacities: Vec<u64>,
    /// What the algorithm may fill: the capacities times the augmentation.
    pub seats: Vec<u64>,
    pub has_one_winner: bool,
    /// With `dist`.
    pub space: Option<Space<F>>,
    /// One for each group.
    pub reports: Vec<Report>,
    pub counts: Vec<u64>,
    inequalities: Inequalities<F>,
}

impl<'a, F: Field> Profile<'a, F> {
    pub fn read(setting: &Setting, witness: &'a Witness, numbers: &Numbers<F>) -> Checked<Self> {
        let (facilities, f) = (&witness.facilities, setting.facilities);
        ensure!(
            facilities.len() == f,
            Field,
            "it lists {} facilities, and the claim has {f}",
            facilities.len()
        );
        let names = Names::read(facilities.iter().map(|facility| &facility.name))?;

        let problem = setting.problem;
        facilities.iter().try_for_each(|x| present_if("capacity", x.capacity.is_some(), !problem.winner))?;
        let mut capacities: Vec<u64> = facilities.iter().flat_map(|facility| facility.capacity).collect();
        ensure!(capacities.iter().all(|&seats| seats <= MAX_CAPACITY), TooLarge, "a capacity is over 10^18");
        let counts: Vec<u64> = witness.agents.iter().map(|group| group.count).collect();
        ensure!(!counts.is_empty() && !counts.contains(&0), Capacity, "there is no group, or an empty one");
        let (agents, seats) = (total(&counts), total(&capacities));
        let spare = u128::from(problem.spare_seats);
        ensure!(
            problem.winner || agents + spare == seats,
            Capacity,
            "there are {agents} agents for {seats} seats"
        );
        let most = agents.max(seats.saturating_mul(problem.augmentation.into()));
        ensure!(
            problem == Problem::FULL_SEATS || most <= MAX_CAPACITY.into(),
            TooLarge,
            "there are over 10^18 agents or seats"
        );
        if problem.winner {
            capacities = vec![agents as u64; f];
        }
        let seats = capacities.iter().map(|capacity| capacity * problem.augmentation).collect();

        let reports = witness.agents.iter().enumerate().map(|(index, group)| {
            Report::read(
                setting,
                &names,
                group.ranking.as_ref(),
                group.approves.as_deref(),
                group.yes.as_deref(),
            )
            .map_err(|rejection| rejection.within(format_args!("group {index}")))
        });
        let reports: Vec<Report> = reports.collect::<Checked<_>>()?;
        ensure!(are_distinct(&reports), Field, "two groups have the same report");

        for facility in facilities {
            present_if("at", facility.at.is_some(), setting.dist && setting.line)?;
        }
        present_if("distances", witness.distances.is_some(), setting.dist && !setting.line)?;
        let positions = facilities.iter().flat_map(|facility| &facility.at).map(|at| numbers.with_eps(at));
        let space = match &witness.distances {
            Some(rows) => Some(Space::general(rows, f, numbers)?),
            None if setting.dist => Some(Space::line(positions.collect::<Checked<_>>()?)?),
            None => None,
        };
        let (has_one_winner, inequalities) = (problem.winner, setting.declared.read(f, numbers)?);
        Ok(Profile { names, capacities, seats, has_one_winner, space, reports, counts, inequalities })
    }

    /// Checks that an agent at these distances meets the assumptions, and makes the report of this group.
    pub fn is_true(&self, group: usize, alpha: &F, distances: &[Eps<F>]) -> Checked {
        let report = &self.reports[group];
        report.is_true(alpha, distances, &self.names)?;
        for (k, Inequality { terms, strict }) in self.inequalities.implied_by(report.yes).enumerate() {
            let terms = terms
                .into_iter()
                .map(|(place, coefficient)| (coefficient, &distances[report.ranking[place]]));
            let sign = weighted_sum(terms)?.sign();
            let fault = if k < self.inequalities.assumptions.len() {
                "it breaks an assumption"
            } else {
                "one of its answers is untrue"
            };
            ensure!(sign.is_gt() || sign.is_eq() && !strict, Answer, "{fault}");
        }
        Ok(())
    }

    /// The facilities from left to right where `dist` tells that, and otherwise as listed.
    pub fn order(&self) -> Vec<usize> {
        let known = self.space.as_ref().map(Space::order).filter(|order| !order.is_empty());
        known.unwrap_or_else(|| (0..self.capacities.len()).collect())
    }

    pub fn agents(&self) -> u128 {
        total(&self.counts)
    }

    /// Such as `3 agents and 3 facilities, 1 of them empty`.
    pub fn size(&self) -> String {
        let empty = self.capacities.iter().filter(|&&seats| seats == 0).count();
        let (n, f) = (self.agents(), self.capacities.len());
        match empty {
            _ if self.has_one_winner => format!("n = {n} voters and f = {f} candidates"),
            0 => format!("n = {n} agents and f = {f} facilities, none of them empty"),
            _ => format!("n = {n} agents and f = {f} facilities, {empty} of them empty"),
        }
    }

    /// Visits every assignment that the algorithm may return.
    pub fn for_each_assignment(&self, mut visit: impl FnMut(&Assignment) -> Checked) -> Checked {
        let all = 0..self.seats.len();
        if !self.has_one_winner {
            return assignments::for_each(&self.counts, &self.seats, visit);
        }
        let row =
            |winner: usize, count: u64| all.clone().map(|x| if x == winner { count } else { 0 }).collect();
        all.clone()
            .try_for_each(|winner| visit(&self.counts.iter().map(|&count| row(winner, count)).collect()))
    }
}
