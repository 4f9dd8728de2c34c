//! The checker's own definitions of the rules. Each says which assignments a rule may return by a
//! property of the assignment, so that none has to be run and large counts cost nothing.

use crate::assignments::Table;
use crate::named::{NAMES, Named};
use crate::priority::{self, Seat};
use crate::profile::Profile;
use crate::rejection::{Checked, ensure, reject};
use crate::setting::Setting;
use crate::tables::Tables;
use distortion_exact::{Eps, Field};
use std::fmt;

#[derive(Clone)]
pub enum Rule {
    Named(Named),
    Table(Tables),
}

impl fmt::Display for Rule {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let entry = NAMES.iter().find(|entry| matches!(self, Rule::Named(named) if *named == entry.0));
        f.write_str(entry.map_or("the certificate's table rule", |entry| entry.1))
    }
}

impl Rule {
    pub fn named(name: &str) -> Checked<Rule> {
        match NAMES.iter().find(|entry| entry.1 == name) {
            Some(entry) => Ok(Rule::Named(entry.0)),
            None => reject!(Field, "the opponent `{name}` is unknown"),
        }
    }

    /// Whether it minimises a sum of distances between facilities.
    pub fn is_virtual(&self) -> bool {
        matches!(self, Rule::Named(Named::VirtualMin | Named::FirstChoice))
    }

    /// Whether it seats each facility's fans by their approvals.
    pub fn has_priorities(&self) -> bool {
        use Named::{General, Monotone, ThreeSame, ThreeSameAsPrinted, TwoPriority};
        matches!(self, Rule::Named(TwoPriority | ThreeSame | ThreeSameAsPrinted | Monotone | General))
    }

    pub fn is_defined_in(&self, setting: &Setting) -> Checked {
        let Setting { line, dist, ord, app, facilities, .. } = *setting;
        let order = setting.reveals_order();
        let defined = match self {
            Rule::Named(Named::VirtualMin) => dist && app,
            Rule::Named(Named::TwoPriority) => ord && app && facilities == 2,
            Rule::Named(Named::ThreeSame | Named::ThreeSameAsPrinted) => {
                line && dist && ord && app && facilities == 3
            }
            Rule::Named(Named::Monotone) => order && ord && app,
            Rule::Named(Named::General) => line && dist && ord && app,
            Rule::Named(Named::SerialDictatorship) => ord,
            Rule::Named(Named::FirstChoice) => dist && ord,
            Rule::Named(Named::LeftToRight) => order && ord,
            Rule::Table(Tables { setting: needs, .. }) => {
                needs.facilities == facilities
                    && (order || !needs.order)
                    && (ord || !needs.ord)
                    && (app || !needs.app)
            }
        };
        ensure!(
            defined,
            Domain,
            "{self} is not defined for this metric, information and number of facilities"
        );
        Ok(())
    }

    /// Checks that the rule returns `table` under some tie-break. It is defined in the setting.
    pub fn may_return<F: Field>(&self, profile: &Profile<F>, table: &Table) -> Checked {
        let (reports, order) = (&profile.reports, profile.order());
        let distances = profile.space.as_ref().map_or(&[][..], |space| &space.distances);
        let from_closest = |sources: &[usize], x: usize| {
            sources.iter().map(|&y| &distances[y][x]).min().cloned().unwrap_or_else(Eps::zero)
        };
        let possible = match self {
            Rule::Table(tables) => {
                let Some(costs) = tables.costs(reports, &order) else {
                    reject!(Domain, "no table lists all the reports")
                };
                is_cheapest(table, |group, x| F::int(costs[group][x]).into())
            }
            Rule::Named(Named::VirtualMin) => {
                is_cheapest(table, |g, x| from_closest(&reports[g].approves, x))
            }
            Rule::Named(Named::FirstChoice) => {
                is_cheapest(table, |g, x| from_closest(&reports[g].ranking[..1], x))
            }
            Rule::Named(Named::SerialDictatorship) => priority::is_pareto_optimal(&seats(profile, table)),
            Rule::Named(named) => {
                let seats = seats(profile, table);
                let spacing = |x: usize, y: usize, z: usize| distances[x][y].cmp(&distances[y][z]);
                ensure!(
                    priority::in_domain(*named, &seats, &order),
                    Domain,
                    "the profile is outside the domain of {self}"
                );
                priority::may_return(*named, &seats, &order, spacing)
            }
        };
        ensure!(possible, NotAnOutput, "{self} cannot return this assignment");
        Ok(())
    }
}

fn seats<'a, F: Field>(profile: &'a Profile<F>, table: &Table) -> Vec<Seat<'a>> {
    occupied(table).map(|(group, facility)| Seat { report: &profile.reports[group], facility }).collect()
}

/// Each group and facility with a positive count.
fn occupied(table: &Table) -> impl Iterator<Item = (usize, usize)> {
    let rows = table.iter().enumerate();
    rows.flat_map(|(group, row)| (0..row.len()).filter(|&x| row[x] > 0).map(move |x| (group, x)))
}

/// An assignment has least total cost exactly if no cycle of moves, one agent from each facility
/// of the cycle to the next, saves anything. This is Floyd and Warshall's search for one.
fn is_cheapest<F: Field>(table: &Table, cost: impl Fn(usize, usize) -> Eps<F>) -> bool {
    let facilities = table[0].len();
    let mut change: Vec<Vec<Option<Eps<F>>>> = vec![vec![None; facilities]; facilities];
    let lower =
        |known: &mut Option<Eps<F>>, new: Eps<F>| *known = known.take().into_iter().chain([new]).min();
    for (group, x) in occupied(table) {
        (0..facilities).for_each(|y| lower(&mut change[x][y], cost(group, y).minus(&cost(group, x))));
    }
    for via in 0..facilities {
        for (x, y) in (0..facilities).flat_map(|x| (0..facilities).map(move |y| (x, y))) {
            if let (Some(first), Some(second)) = (&change[x][via], &change[via][y]) {
                let total = first.plus(second);
                if x == y && total.sign().is_lt() {
                    return false;
                }
                lower(&mut change[x][y], total);
            }
        }
    }
    true
}
