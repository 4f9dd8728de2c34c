//! A baseline: agents, in any order, each take a free seat in their best tier that has one.

use crate::{Needs, NoOutput, Rule, Ties, View};
use distortion_model::{Allowed, Assignment, Chain, FacilitySet, Report};
use itertools::Itertools;
use rand::seq::SliceRandom;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use std::ops::ControlFlow;

/// Up to this many, it tries every order in which the facilities can fill up, whatever the counts are.
const MAX_OPEN_FACILITIES: usize = 8;
/// Past this many, it is quicker to list its outcomes, which are the Pareto-optimal assignments.
const FEW_OPEN_FACILITIES: usize = 5;
const MAX_OUTPUTS: usize = 50_000;
/// So few outcomes are quicker to list than the orders of filling up.
const FEW_OUTPUTS: usize = 120;
const CHANGES_OF_ORDER: usize = 2000;

pub struct SerialDictatorship;

impl Rule for SerialDictatorship {
    fn name(&self) -> &str {
        "serial-dictatorship"
    }

    fn summary(&self) -> &str {
        "agents, in any order, take their best facility with a free seat"
    }

    fn needs(&self) -> Needs {
        Needs { takes_tiers: true, ..Needs::info(&["ord"]) }
    }

    fn outputs(&self, view: &View) -> Result<Vec<Ties>, NoOutput> {
        let (allowed, chains) = (view.roster.allowed(), chains(view));
        let open: FacilitySet = allowed.capacities().iter().positions(|&seats| seats > 0).collect();
        let most = match open.len() {
            size if size > FEW_OPEN_FACILITIES => Some(MAX_OUTPUTS),
            size => (size == FEW_OPEN_FACILITIES || allowed.has_spare_seats()).then_some(FEW_OUTPUTS),
        };
        if most.is_some_and(|most| allowed.count_pareto_optimal(&chains, most).is_some()) {
            Ok(one_by_one(&allowed, &chains))
        } else if open.len() <= MAX_OPEN_FACILITIES {
            Ok(by_filling_order(&allowed, &chains, open))
        } else {
            Err(NoOutput::TooLarge(format!(
                "where more than {MAX_OPEN_FACILITIES} facilities have seats, serial-dictatorship takes at most \
                 {MAX_OUTPUTS} outcomes; use fewer facilities, attack one order's outcome as `assigned`, or give \
                 `attack` a --time-limit for a lower bound"
            )))
        }
    }

    /// The groups choose in turn, and change turns while that pushes agents down their lists.
    fn some_output(&self, view: &View, seed: u64) -> Option<Assignment> {
        let (allowed, chains, mut rng) =
            (view.roster.allowed(), chains(view), ChaCha8Rng::seed_from_u64(seed));
        let depth = |order: &[usize]| -> u64 {
            let tier_end =
                |group: usize, x| chains[group].place(x).map_or(0, |place| chains[group].next_tier(place));
            allowed
                .in_turn(&chains, order)
                .entries()
                .map(|(group, x, count)| count * tier_end(group, x) as u64)
                .sum()
        };
        let mut order = (0..chains.len()).collect_vec();
        order.shuffle(&mut rng);
        let mut deepest = depth(&order);
        for _ in (0..CHANGES_OF_ORDER).take_while(|_| distortion_control::current().stop().is_none()) {
            let mut next = order.clone();
            next.swap(rng.random_range(0..order.len()), rng.random_range(0..order.len()));
            if let Some(deeper) = Some(depth(&next)).filter(|depth| *depth >= deepest) {
                (order, deepest) = (next, deeper);
            }
        }
        Some(allowed.in_turn(&chains, &order))
    }
}

/// The rule does not read approvals, which would split tiers.
fn chains(view: &View) -> Vec<Chain> {
    let chain = |report: Report| Report::with_tiers(*report.tiers(), FacilitySet::default()).chain();
    view.roster.reports().into_iter().map(chain).collect::<Option<_>>().expect("the rule needs a ranking")
}

fn one_by_one(allowed: &Allowed, chains: &[Chain]) -> Vec<Ties> {
    let ties = |assignment: &Assignment| -> Ties {
        let seats = assignment.rows().map(|row| row.iter().positions(|&count| count > 0).collect());
        let empty =
            || (0..allowed.facilities()).filter(|&x| assignment.load(x) < allowed.capacities()[x]).collect();
        seats.chain(allowed.has_spare_seats().then(empty)).collect()
    };
    let mut outputs = Vec::new();
    let _ = allowed.for_each_pareto_optimal::<()>(chains, &mut |assignment| {
        outputs.extend(assignment.map(ties));
        ControlFlow::Continue(())
    });
    outputs.into_iter().unique().collect()
}

/// An agent can end up at x exactly if all that she prefers to x filled up before x did.
fn by_filling_order(allowed: &Allowed, chains: &[Chain], open: FacilitySet) -> Vec<Ties> {
    let ties_when = |filling: Vec<usize>| -> Ties {
        distortion_control::poll();
        let left_at = |x: usize| open.without(filling.iter().copied().take_while(|&y| y != x).collect());
        let reachable =
            |chain: &Chain| open.iter().filter(|&x| chain.above(x).within(left_at(x)).is_empty()).collect();
        let never_full = || open.without(filling.iter().copied().collect());
        chains.iter().map(reachable).chain(allowed.has_spare_seats().then(never_full)).collect()
    };
    let lengths = if allowed.has_spare_seats() { 0..open.len() } else { open.len()..open.len() + 1 };
    let orders = lengths.flat_map(|length| open.iter().permutations(length));
    orders.map(ties_when).unique().filter(|ties| allowed.one_within(ties).is_some()).collect()
}
