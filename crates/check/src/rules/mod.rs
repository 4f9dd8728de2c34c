//! The checker's own definitions of the rules. Each says which assignments a rule may return by a
//! property of the assignment, so that none has to be run and large counts cost nothing.
//!
//! `seats`, `priority`, `cheapest`, `condition` and `named` are what rules are made of. Each other file is one
//! rule, or one kind of rule file.

mod cheapest;
pub mod condition;
pub mod cost_tables;
mod first_choice_match;
mod general_match;
mod left_to_right;
mod monotone_match;
pub mod named;
pub mod priority;
pub mod seats;
mod serial_dictatorship;
mod three_same_favorite;
pub mod traced;
mod two_priority_match;
mod virtual_min_match;
mod voting;

use crate::model::assignments::Assignment;
use crate::model::problem::Problem;
use crate::model::profile::Profile;
use crate::model::report::Report;
use crate::model::setting::{Setting, Version};
use crate::rejection::{Checked, ensure, reject};
use cheapest::{is_cheapest, occupied};
use cost_tables::CostTables;
use distortion_exact::{Eps, Field};
use named::{Domain, Named, Outputs, Reads};
use priority::Priorities;
use seats::{Seat, in_line_order};
use std::fmt;
use traced::Traced;
use voting::Voting;

const NAMED: [&Named; 9] = [
    &virtual_min_match::RULE,
    &two_priority_match::RULE,
    &three_same_favorite::RULE,
    &three_same_favorite::AS_PRINTED,
    &monotone_match::RULE,
    &general_match::RULE,
    &serial_dictatorship::RULE,
    &first_choice_match::RULE,
    &left_to_right::RULE,
];

#[derive(Clone)]
pub enum Rule {
    Named(&'static Named),
    Voting(Voting),
    Table(CostTables),
    Traced(Traced),
}

impl fmt::Display for Rule {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Rule::Named(named) => named.name,
            Rule::Voting(voting) => &voting.name,
            Rule::Table(_) => "the certificate's table rule",
            Rule::Traced(_) => "the certificate's traced rule",
        })
    }
}

impl Rule {
    pub fn is_serial_dictatorship(&self) -> bool {
        matches!(self, Rule::Named(named) if named.name == serial_dictatorship::RULE.name)
    }

    pub fn named(name: &str) -> Checked<Rule> {
        let named = NAMED.into_iter().find(|named| named.name == name).map(Rule::Named);
        match named.or(Voting::named(name)?.map(Rule::Voting)) {
            Some(rule) => Ok(rule),
            None => reject!(Field, "the opponent `{name}` is unknown"),
        }
    }

    /// The first version of the format that has this rule, with complete rankings or with others.
    pub fn since(&self, has_complete_rankings: bool) -> Version {
        match self {
            Rule::Voting(voting) => voting.since(has_complete_rankings),
            Rule::Traced(_) => Version::Five,
            Rule::Named(_) | Rule::Table(_) => Version::One,
        }
    }

    /// `None` unless it is a built-in rule.
    pub fn definition(&self) -> Option<&'static str> {
        match self {
            Rule::Named(named) => Some(named.definition),
            Rule::Voting(voting) => Some(voting.definition()),
            Rule::Table(_) | Rule::Traced(_) => None,
        }
    }

    /// `None` unless it is a built-in rule for assignments.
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
            Rule::Voting(_) => Reads { ranking: true, approvals: false, radius: None },
            Rule::Table(CostTables { setting, .. }) | Rule::Traced(Traced { setting, .. }) => {
                Reads { ranking: setting.is_ranked(), approvals: setting.app, radius: None }
            }
        }
    }

    pub fn is_defined_in(&self, setting: &Setting) -> Checked {
        let defined = match self {
            Rule::Named(named) => (named.is_defined_in)(setting),
            Rule::Voting(voting) => voting.is_defined_in(setting),
            Rule::Traced(traced) => traced.is_defined_in(setting),
            Rule::Table(CostTables { setting: needs, .. }) => {
                needs.facilities == setting.facilities
                    && (setting.reveals_order() || !needs.order)
                    && setting.places() >= needs.places()
                    && (setting.app || !needs.app)
                    && (needs.declared.is_empty() || needs.declared.has_questions_of(&setting.declared))
            }
        };
        let solves = match self.outputs() {
            _ if matches!(self, Rule::Voting(_) | Rule::Traced(_)) => true,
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
            Rule::Voting(voting) => {
                voting.may_win(reports, &profile.counts, order.len(), seats[0].facility)?
            }
            Rule::Traced(traced) => traced.may_return_whole(reports, assignment)?,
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
