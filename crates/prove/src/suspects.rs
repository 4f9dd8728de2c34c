//! Turns open cases into profiles on which the rule exceeds the bound.
//!
//! A cycle on its own need not be an output: a table may be used only because of bystanders, and
//! GeneralMatch splits a group only if some of it sits on the far side. So bystanders are seated in
//! every way until the rule agrees, and the cycle is repeated until they no longer matter.

use crate::proof::Open;
use distortion_check::upper::Cases;
use distortion_control::poll;
use distortion_exact::{Eps, Field, Real};
use distortion_model::{Family, Group, Layout, Metric, Objective, Profile, Report, Roster, default_names};
use distortion_rules::{Distances, Rule, View};
use distortion_simplex::evaluate;
use itertools::Itertools;

const MAX_SUSPECTS: usize = 4;
const MAX_SEATINGS: usize = 4096;
const MAX_COUNT: u64 = 100_000_000_000;

pub fn of(
    family: &Family<Real>,
    rule: &dyn Rule,
    cases: &Cases,
    open: &[Open],
) -> Result<Vec<Profile<Real>>, String> {
    let sites: Vec<Site> = open.iter().map(|open| Site::of(family, rule, cases, open)).collect();
    if let Some(site) = sites.iter().find(|site| site.moves.is_empty()) {
        let names = default_names(family.facilities);
        let reports = site.agents.iter().map(|agent| agent.report.describe(&names)).join("; ");
        return Err(format!("no table lists all of these reports, which can occur together: {reports}"));
    }
    let mut suspects: Vec<Profile<Real>> =
        sites.iter().filter_map(|site| site.suspect(&cases.bound.quotients[0].0)).collect();
    suspects.sort_by_key(|profile| (profile.roster.capacities.contains(&0), profile.roster.agents()));
    suspects.dedup_by(|a, b| a.roster == b.roster);
    suspects.truncate(MAX_SUSPECTS);
    match suspects.is_empty() {
        true => {
            Err("a cycle exceeds the bound, but no profile was found on which the rule returns it".into())
        }
        false => Ok(suspects),
    }
}

#[derive(Clone)]
struct Agent {
    report: Report,
    distances: Vec<Real>,
}

/// An open case at its point, with the facilities numbered as the rule lists them.
struct Site<'a> {
    family: &'a Family<Real>,
    rule: &'a dyn Rule,
    layout: Layout<Real>,
    /// Those of the cycle, then the bystanders.
    agents: Vec<Agent>,
    /// (assigned, best) for each agent of the cycle.
    moves: Vec<(usize, usize)>,
}

impl<'a> Site<'a> {
    fn of(
        family: &'a Family<Real>,
        rule: &'a dyn Rule,
        cases: &Cases,
        Open { case, point }: &Open,
    ) -> Site<'a> {
        let listed: Vec<usize> = (0..family.facilities).sorted_by_key(|&x| case.columns[x]).collect();
        let from = |x: usize| {
            listed.iter().map(|&y| evaluate(&cases.geometry.between(x, y), point).into()).collect()
        };
        let layout = match family.setting.metric {
            Metric::Line => Layout::Line(from(0)),
            Metric::General => Layout::General(listed.iter().map(|&x| from(x)).collect()),
        };
        let agents = case.agents.iter().zip(&case.reports).map(|(agent, &report)| {
            let distances =
                listed.iter().map(|&x| evaluate(&cases.geometry.distance(agent, x), point)).collect();
            let ranked: Vec<usize> = cases.report(report).ranking.iter().map(|&x| case.columns[x]).collect();
            truthful(family, distances, &ranked)
        });
        let moves = case.moves.iter().map(|step| (case.columns[step.assigned], case.columns[step.best]));
        Site { family, rule, layout, agents: agents.collect(), moves: moves.collect() }
    }

    fn suspect(&self, bound: &Real) -> Option<Profile<Real>> {
        let (cycle, needed) = self.agents.split_at(self.moves.len());
        let seated: Vec<(Agent, usize)> = cycle.iter().cloned().zip(self.moves.iter().map(|m| m.0)).collect();
        let companies =
            [None].into_iter().chain(cycle.iter().map(Some)).map(|twin| needed.iter().chain(twin));
        let mut seatings = companies.flat_map(|company| {
            let seats = company.map(|agent| (0..self.family.facilities).map(move |x| (agent.clone(), x)));
            seats.multi_cartesian_product().take(MAX_SEATINGS)
        });
        let mut others = seatings.find(|others| self.may_return(&[&seated[..], others].concat()))?;

        // An agent who sits on an empty facility fills it at no cost, if the rule lets it stay.
        let is_empty =
            |x: &usize| self.family.min_capacity > 0 && seated.iter().chain(&others).all(|s| s.1 != *x);
        let resident = |x: usize| {
            let distances = (0..self.family.facilities).map(|y| self.layout.distance(x, y).base()).collect();
            (truthful(self.family, distances, &[]), x)
        };
        let residents: Vec<(Agent, usize)> =
            (0..self.family.facilities).filter(is_empty).map(resident).collect();
        if self.may_return(&[&seated[..], &others, &residents].concat()) {
            others.extend(residents);
        }

        let gain = |agent: &Agent, assigned: usize, best: usize| {
            agent.distances[assigned].minus(&bound.times(&agent.distances[best]))
        };
        let won =
            cycle.iter().zip(&self.moves).fold(Real::zero(), |sum, (a, m)| sum.plus(&gain(a, m.0, m.1)));
        let lost = others.iter().fold(Real::zero(), |sum, (agent, x)| sum.minus(&gain(agent, *x, *x)));
        let scale = self.family.min_capacity.max(1);
        let copies = match self.family.objective {
            Objective::Social => u64::try_from(lost.over(&won).floor().to_i64()?).ok()? + 1,
            // So many copies of the one who pays most are the largest costs.
            Objective::Centrum(most) if self.largest_exceeds(bound) => most,
            Objective::Centrum(_) => 1,
        };
        let copies = copies.checked_mul(scale).filter(|&copies| copies <= MAX_COUNT)?;
        Some(
            self.profile(
                seated.iter().map(|seat| (seat, copies)).chain(others.iter().map(|seat| (seat, scale))),
            ),
        )
    }

    fn largest_exceeds(&self, bound: &Real) -> bool {
        let trips = || self.agents.iter().zip(&self.moves);
        trips().map(|(agent, m)| agent.distances[m.0].clone()).max()
            > trips().map(|(agent, m)| bound.times(&agent.distances[m.1])).max()
    }

    fn profile<'s>(&self, seats: impl Iterator<Item = (&'s (Agent, usize), u64)>) -> Profile<Real> {
        let (mut capacities, mut groups) = (vec![0; self.family.facilities], Vec::new());
        for ((agent, x), count) in seats {
            capacities[*x] += count;
            groups.push(Group { report: agent.report, count });
        }
        Profile {
            setting: self.family.setting.clone(),
            names: default_names(self.family.facilities),
            roster: Roster::new(self.family.problem, capacities, groups),
            layout: self.family.setting.info.dist.then(|| self.layout.clone()),
        }
    }

    fn may_return(&self, seats: &[(Agent, usize)]) -> bool {
        poll();
        let profile = self.profile(seats.iter().map(|seat| (seat, 1)));
        let (order, reports) = (profile.order().unwrap_or_default(), profile.roster.reports());
        let distances = profile.layout.as_ref().map(|layout| layout as &dyn Distances);
        let outputs = self.rule.outputs(&View { roster: &profile.roster, order: &order, distances });
        outputs.unwrap_or_default().iter().any(|ties| {
            let allows = |agent: &Agent, x| {
                reports.iter().zip(ties).any(|(r, to)| *r == agent.report && to.contains(x))
            };
            seats.iter().all(|(agent, x)| allows(agent, *x))
        })
    }
}

/// An agent at these distances, who breaks ties as in `ranked`, the part of its ranking that the rule reads.
fn truthful(family: &Family<Real>, distances: Vec<Real>, ranked: &[usize]) -> Agent {
    let exact: Vec<Eps<Real>> = distances.iter().cloned().map(Eps::from).collect();
    let approves = Report::truthful(&family.setting, &exact).approves();
    let tie_break = |x: usize| ranked.iter().position(|&y| y == x).unwrap_or(ranked.len());
    let ranking = (0..distances.len()).sorted_by_key(|&x| (&distances[x], tie_break(x)));
    Agent { report: Report::new(ranking, approves).restricted(family.setting.info), distances }
}
