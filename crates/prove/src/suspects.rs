//! Turns open cases into profiles on which the rule exceeds the bound.
//!
//! A cycle on its own need not be an output: a table may be used only because of bystanders, and
//! GeneralMatch splits a group only if some of it sits on the far side. So bystanders are seated in
//! every way until the rule agrees, and the cycle is repeated until they no longer matter.

use crate::proof::Open;
use distortion_check::upper::{Case, Cases, Form};
use distortion_control::poll;
use distortion_exact::{Eps, Field, Order, Ordered, Ratio, Real};
use distortion_model::{
    Family, Group, Layout, Metric, Objective, Placed, Placement, Profile, Report, Roster, Spot, default_names,
};
use distortion_rules::{Distances, Rule, View};
use distortion_simplex::{Cone, evaluate};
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
    let site =
        |open: &Open| Site::of(family, rule, cases, &open.case, |form| evaluate(form, &open.point).into());
    let sites: Vec<Site> = open.iter().map(site).collect();
    if let Some(site) = sites.iter().find(|site| site.moves.is_empty()) {
        let names = default_names(family.facilities);
        let reports =
            site.agents.iter().map(|agent| family.setting.describe(&agent.report, &names)).join("; ");
        return Err(format!("no table lists all of these reports, which can occur together: {reports}"));
    }
    let mut suspects: Vec<Profile<Real>> =
        sites.iter().filter_map(|site| site.suspect(&cases.bound.quotients[0].0)).collect();
    suspects.order_by_key(|profile| (profile.roster.capacities.contains(&0), profile.roster.agents()));
    suspects.dedup_by(|a, b| a.roster == b.roster);
    suspects.truncate(MAX_SUSPECTS);
    match suspects.is_empty() {
        true => {
            Err("a cycle exceeds the bound, but no profile was found on which the rule returns it".into())
        }
        false => Ok(suspects),
    }
}

/// A cycle at its worst, repeated more and more often beside the same bystanders.
#[derive(Clone, Debug)]
pub struct Repeated {
    /// What the ratios tend to.
    pub ratio: Ratio<Real>,
    /// With the cycle once, and twice.
    pub members: [(Profile<Real>, Placement<Real>); 2],
}

/// The greatest ratio in social cost that these cases come near.
pub fn repeated(family: &Family<Real>, rule: &dyn Rule, cases: &Cases, open: &[Open]) -> Option<Repeated> {
    let repeated = open.iter().filter(|_| family.objective == Objective::Social).filter_map(|open| {
        let (ratio, worst) = worst_point(cases, open);
        // A little of the open point keeps the strict rows.
        let near = |form: &Form| Eps::new(evaluate(form, &worst), evaluate(form, &open.point));
        let site = Site::of(family, rule, cases, &open.case, near);
        let (seated, others) = site.seated()?;
        Some(Repeated { ratio, members: [1, 2].map(|copies| site.member(&seated, &others, copies)) })
    });
    repeated.max_by(|a, b| a.ratio.cmp(&b.ratio))
}

/// The greatest ratio of the cycle over the closure of its case, and a point that has it.
fn worst_point(cases: &Cases, open: &Open) -> (Ratio<Real>, Vec<Real>) {
    let trips = || open.case.agents.iter().zip(&open.case.moves);
    let paid: Form =
        trips().flat_map(|(agent, step)| cases.geometry.distance(agent, step.assigned)).collect();
    let best: Form = trips().flat_map(|(agent, step)| cases.geometry.distance(agent, step.best)).collect();
    let (mut cone, mut point) = (Cone::new(open.point.len()), open.point.clone());
    for row in &open.rows {
        cone.require(&row.form);
    }
    loop {
        let (ratio, zero) = (Ratio::new(evaluate(&paid, &point), evaluate(&best, &point)), Real::zero());
        let gains = paid.iter().map(|(k, own)| (*k, ratio.gain(own, &zero)));
        let losses = best.iter().map(|(k, own)| (*k, ratio.gain(&zero, own)));
        match cone.positive_point(&gains.chain(losses).collect_vec()) {
            Ok(worse) => point = worse,
            Err(_) => {
                Real::make_integral(&mut point);
                return (ratio, point);
            }
        }
    }
}

#[derive(Clone)]
struct Agent {
    report: Report,
    distances: Vec<Eps<Real>>,
}

/// An agent, and its facility under the rule.
type Seat = (Agent, usize);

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
        case: &Case,
        value: impl Fn(&Form) -> Eps<Real>,
    ) -> Site<'a> {
        let listed: Vec<usize> = (0..family.facilities).ordered_by_key(|&x| case.columns[x]).collect();
        let from = |x: usize| listed.iter().map(|&y| value(&cases.geometry.between(x, y))).collect();
        let layout = match family.setting.metric {
            Metric::Line => Layout::Line(from(0)),
            Metric::General => Layout::General(listed.iter().map(|&x| from(x)).collect()),
        };
        let agents = case.agents.iter().zip(&case.reports).map(|(agent, &report)| {
            let distances = listed.iter().map(|&x| value(&cases.geometry.distance(agent, x))).collect();
            let ranked: Vec<usize> = cases.report(report).ranking.iter().map(|&x| case.columns[x]).collect();
            truthful(family, distances, &ranked)
        });
        let moves = case.moves.iter().map(|step| (case.columns[step.assigned], case.columns[step.best]));
        Site { family, rule, layout, agents: agents.collect(), moves: moves.collect() }
    }

    /// The seats of the cycle, and seats of bystanders with which the rule may return them.
    fn seated(&self) -> Option<(Vec<Seat>, Vec<Seat>)> {
        let (cycle, needed) = self.agents.split_at(self.moves.len());
        let seated: Vec<Seat> = cycle.iter().cloned().zip(self.moves.iter().map(|m| m.0)).collect();
        let companies =
            [None].into_iter().chain(cycle.iter().map(Some)).map(|twin| needed.iter().chain(twin));
        let mut seatings = companies.flat_map(|company| {
            let seats = company.map(|agent| (0..self.family.facilities).map(move |x| (agent.clone(), x)));
            seats.multi_cartesian_product().take(MAX_SEATINGS)
        });
        let others = seatings.find(|others| self.may_return(&[&seated[..], others].concat()))?;
        Some((seated, others))
    }

    /// In the best assignment the cycle moves on, and the bystanders stay.
    fn member(&self, seated: &[Seat], others: &[Seat], copies: u64) -> (Profile<Real>, Placement<Real>) {
        let cycle = seated.iter().zip(&self.moves).map(|(seat, step)| (seat, copies, step.1));
        let seats = cycle.chain(others.iter().map(|seat| (seat, 1, seat.1))).collect_vec();
        let profile = self.profile(seats.iter().map(|&(seat, count, _)| (seat, count)));
        let placed = seats.iter().map(|&((agent, x), count, best)| {
            let group = profile.roster.groups.iter().position(|group| group.report == agent.report);
            let group = group.expect("the profile has these agents");
            Placed { group, count, spot: self.spot(agent), assigned: Some(*x), best }
        });
        let agents = placed.ordered_by_key(|placed| placed.group).collect();
        (profile, Placement { layout: self.layout.clone(), agents })
    }

    fn spot(&self, agent: &Agent) -> Spot<Real> {
        let Layout::Line(positions) = &self.layout else { return Spot::Distances(agent.distances.clone()) };
        let right = Spot::At(positions[0].plus(&agent.distances[0]));
        match self.layout.distances_from(&right) == agent.distances {
            true => right,
            false => Spot::At(positions[0].minus(&agent.distances[0])),
        }
    }

    fn suspect(&self, bound: &Real) -> Option<Profile<Real>> {
        let ((seated, mut others), cycle) = (self.seated()?, &self.agents[..self.moves.len()]);

        // An agent who sits on an empty facility fills it at no cost, if the rule lets it stay.
        let is_empty =
            |x: &usize| self.family.min_capacity > 0 && seated.iter().chain(&others).all(|s| s.1 != *x);
        let resident = |x: usize| {
            let distances = (0..self.family.facilities).map(|y| self.layout.distance(x, y)).collect();
            (truthful(self.family, distances, &[]), x)
        };
        let residents: Vec<Seat> = (0..self.family.facilities).filter(is_empty).map(resident).collect();
        let is_allowed = |(agent, _): &Seat| self.family.setting.is_truthful(&agent.report, &agent.distances);
        if residents.iter().all(is_allowed) && self.may_return(&[&seated[..], &others, &residents].concat()) {
            others.extend(residents);
        }

        let gain = |agent: &Agent, assigned: usize, best: usize| {
            agent.distances[assigned].minus(&agent.distances[best].scaled(bound)).base()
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
            > trips().map(|(agent, m)| agent.distances[m.1].scaled(bound)).max()
    }

    fn profile<'s>(&self, seats: impl Iterator<Item = (&'s Seat, u64)>) -> Profile<Real> {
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

    fn may_return(&self, seats: &[Seat]) -> bool {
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
fn truthful(family: &Family<Real>, distances: Vec<Eps<Real>>, ranked: &[usize]) -> Agent {
    let own = Report::truthful(&family.setting, &distances);
    let tie_break = |x: usize| ranked.iter().position(|&y| y == x).unwrap_or(ranked.len());
    let ranking = (0..distances.len()).ordered_by_key(|&x| (&distances[x], tie_break(x)));
    Agent {
        report: Report::new(ranking, own.approves()).answering(own.answers()).restricted(family.setting.info),
        distances,
    }
}
