//! A baseline: agents, in any order, each take their best facility that still has a seat.

use crate::{Needs, NoOutput, Rule, Ties, View};
use distortion_model::FacilitySet;
use itertools::Itertools;
use std::ops::ControlFlow;

/// Up to this many, it tries every order in which the facilities can fill up, whatever the counts are.
const MAX_OPEN_FACILITIES: usize = 8;
/// Past this many, it is quicker to list its outcomes, which are the Pareto-optimal assignments.
const FEW_OPEN_FACILITIES: usize = 5;
const MAX_OUTPUTS: usize = 50_000;

pub struct SerialDictatorship;

impl Rule for SerialDictatorship {
    fn name(&self) -> &str {
        "serial-dictatorship"
    }

    fn summary(&self) -> &str {
        "agents, in any order, take their best facility with a free seat"
    }

    fn needs(&self) -> Needs {
        Needs::info(&["ord"])
    }

    /// An agent can end up at x exactly if all that it prefers to x filled up before x did.
    fn outputs(&self, view: &View) -> Result<Vec<Ties>, NoOutput> {
        let roster = view.roster;
        let open: Vec<usize> = (0..roster.facilities()).filter(|&x| roster.capacities[x] > 0).collect();
        let allowed = roster.allowed();
        if open.len() > FEW_OPEN_FACILITIES
            && let Some(chains) = roster.chains()
            && allowed.count_pareto_optimal(&chains, MAX_OUTPUTS).is_some()
        {
            let (seats, mut outputs) =
                (|row: &[u64]| row.iter().positions(|&count| count > 0).collect(), Vec::<Ties>::new());
            let _ = allowed.for_each_pareto_optimal::<()>(&chains, &mut |assignment| {
                outputs.extend(assignment.map(|assignment| assignment.rows().map(seats).collect()));
                ControlFlow::Continue(())
            });
            return Ok(outputs.into_iter().unique().collect());
        } else if open.len() > MAX_OPEN_FACILITIES {
            return Err(NoOutput::TooLarge(format!(
                "where more than {MAX_OPEN_FACILITIES} facilities have seats, serial-dictatorship takes at most \
                 {MAX_OUTPUTS} outcomes; use fewer facilities, or attack one order's outcome as `assigned`"
            )));
        }
        let ties_when = |filling: Vec<usize>| -> Ties {
            let reachable = |ranking: Vec<usize>| {
                let times = ranking.into_iter().filter_map(|x| filling.iter().position(|&y| y == x));
                times
                    .scan(0, |latest, time| Some(time.max(*latest)).inspect(|&t| *latest = t))
                    .map(|t| filling[t])
                    .collect()
            };
            roster.groups.iter().map(|group| reachable(group.report.ranking().collect())).collect()
        };
        let orders = open.iter().copied().permutations(open.len());
        Ok(orders.map(ties_when).unique().filter(|ties| seats_everyone(view, ties)).collect())
    }
}

fn seats_everyone(view: &View, ties: &[FacilitySet]) -> bool {
    view.roster.allowed().nearest_within(ties).entries().all(|(group, x, _)| ties[group].contains(x))
}
