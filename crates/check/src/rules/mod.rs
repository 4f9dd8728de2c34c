//! The checker's own definitions of the rules. Each says which assignments a rule may return by a
//! property of the assignment, so that none has to be run and large counts cost nothing.
//!
//! `seats`, `priority`, `cheapest`, `ballots` and `named` are what rules are made of. Each other file is one rule.

mod ballots;
mod borda;
mod cheapest;
mod copeland;
pub mod cost_tables;
mod first_choice_match;
mod general_match;
mod left_to_right;
mod monotone_match;
pub mod named;
mod plurality;
mod plurality_veto;
pub mod priority;
pub mod seats;
mod serial_dictatorship;
mod three_same_favorite;
mod two_priority_match;
mod virtual_min_match;

use crate::model::assignments::Assignment;
use crate::model::problem::Problem;
use crate::model::profile::Profile;
use crate::model::report::Report;
use crate::model::setting::Setting;
use crate::rejection::{Checked, ensure, reject};
use ballots::Ballots;
use cheapest::{is_cheapest, occupied};
use cost_tables::CostTables;
use distortion_exact::{Eps, Field};
use named::{Domain, Named, Outputs, Reads};
use priority::Priorities;
use seats::{Seat, in_line_order};
use std::fmt;

const NAMED: [&Named; 13] = [
    &virtual_min_match::RULE,
    &two_priority_match::RULE,
    &three_same_favorite::RULE,
    &three_same_favorite::AS_PRINTED,
    &monotone_match::RULE,
    &general_match::RULE,
    &serial_dictatorship::RULE,
    &first_choice_match::RULE,
    &left_to_right::RULE,
    &plurality::RULE,
    &borda::RULE,
    &copeland::RULE,
    &plurality_veto::RULE,
];

#[derive(Clone)]
pub enum Rule {
    Named(&'static Named),
    Table(CostTables),
}

impl fmt::Display for Rule {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(if let Rule::Named(named) = self { named.name } else { "the certificate's table rule" })
    }
}

impl Rule {
    pub fn named(name: &str) -> Checked<Rule> {
        match NAMED.into_iter().find(|named| named.name == name) {
            Some(named) => Ok(Rule::Named(named)),
            None => reject!(Field, "the opponent `{name}` is unknown"),
        }
    }

    /// `None` for cost tables.
    pub fn outputs(&self) -> Option<&'static Outputs> {
        if let Rule::Named(named) = self { Some(&named.outputs) } else { None }
    }

    pub fn domain(&self) -> Option<&'static Domain> {
        if let Rule::Named(named) = self { named.domain.as_ref() } else { None }
    }

    pub fn priorities(&self) -> Option<&'static Priorities> {
        if let Outputs::InLineOrder(priorities) = self.outputs()? { priorities.as_ref() } else { None }
    }

    /// An agent's sources, if the rule minimises a sum of virtual distances.
    pub fn sources(&self) -> Option<fn(&Report) -> &[usize]> {
        if let Outputs::LeastVirtualDistance { sources } = self.outputs()? { Some(*sources) } else { None }
    }

    pub fn reads(&self) -> Reads {
        match self {
            Rule::Named(named) => named.reads,
            Rule::Table(CostTables { setting, .. }) => {
                Reads { ranking: setting.is_ranked(), approvals: setting.app, radius: None }
            }
        }
    }

    pub fn is_defined_in(&self, setting: &Setting) -> Checked {
        let defined = match self {
            Rule::Named(named) => (named.is_defined_in)(setting),
            Rule::Table(CostTables { setting: needs, .. }) => {
                needs.facilities == setting.facilities
                    && (setting.reveals_order() || !needs.order)
                    && setting.places() >= needs.places()
                    && (setting.app || !needs.app)
            }
        };
        let solves = match self.outputs() {
            Some(Outputs::Winner(_)) => setting.problem.winner,
            Some(Outputs::InLineOrder(_)) => setting.problem == Problem::FULL_SEATS,
            _ => !setting.problem.winner,
        };
        ensure!(
            defined && solves,
            Domain,
            "{self} is not defined for this problem, metric, information and number of facilities"
        );
        Ok(())
    }

    /// Checks that the rule returns `assignment` under some tie-break. It is defined in the setting.
    pub fn may_return<F: Field>(&self, profile: &Profile<F>, assignment: &Assignment) -> Checked {
        let (reports, order) = (&profile.reports, profile.order());
        let distances = profile.space.as_ref().map_or(&[][..], |space| &space.distances);
        let from_closest = |sources: &[usize], x: usize| {
            sources.iter().map(|&y| &distances[y][x]).min().cloned().unwrap_or_else(Eps::zero)
        };
        let seats: Vec<Seat> = occupied(assignment)
            .map(|(group, facility)| Seat { report: &reports[group], facility })
            .collect();
        let load = |x: usize| assignment.iter().map(|row| row[x]).sum::<u64>();
        let empty: Vec<usize> = (0..order.len()).filter(|&x| load(x) < profile.seats[x]).collect();
        let is_in_domain = self.domain().is_none_or(|domain| (domain.admits)(&seats, &order));
        ensure!(is_in_domain, Domain, "the profile is outside the domain of {self}");
        let possible = match self {
            Rule::Table(tables) => {
                let Some(costs) = tables.costs(reports, &order) else {
                    reject!(Domain, "no table lists all the reports")
                };
                is_cheapest(assignment, &empty, |group, x| F::int(costs[group][x]).into())
            }
            Rule::Named(named) => match &named.outputs {
                Outputs::LeastVirtualDistance { sources } => {
                    is_cheapest(assignment, &empty, |group, x| from_closest(sources(&reports[group]), x))
                }
                Outputs::Passing(test) => test(&seats, &empty),
                Outputs::Winner(may_win) => may_win(
                    &Ballots { reports, counts: &profile.counts, candidates: order.len() },
                    seats[0].facility,
                ),
                Outputs::InLineOrder(priorities) => {
                    let spacing = |x: usize, y: usize, z: usize| distances[x][y].cmp(&distances[y][z]);
                    in_line_order(&seats, &order)
                        && priorities.iter().all(|own| own.allow(&seats, &order, spacing))
                }
            },
        };
        ensure!(possible, NotAnOutput, "{self} cannot return this assignment");
        Ok(())
    }
}
