//! Ranked pairs.

use super::tallies::{margins, widths};
use crate::{Needs, NoOutput, Rule, Ties, View};
use distortion_model::FacilitySet;
use itertools::{Itertools, iproduct};
use std::collections::HashSet;

pub struct RankedPairs;

impl Rule for RankedPairs {
    fn name(&self) -> &str {
        "ranked-pairs"
    }

    fn summary(&self) -> &str {
        "pairs are fixed from the greatest margin down, unless they close a cycle"
    }

    fn needs(&self) -> Needs {
        super::needs()
    }

    fn outputs(&self, view: &View) -> Result<Vec<Ties>, NoOutput> {
        let (margins, all) = (margins(view.roster), FacilitySet::all(view.roster.facilities));
        // A winner's defeats all close cycles, which rules most candidates out.
        let widths = widths(margins.clone());
        let mut undecided: FacilitySet =
            all.iter().filter(|&x| all.iter().all(|y| widths[x][y] >= margins[y][x])).collect();
        let (mut winners, mut seen) = (FacilitySet::default(), HashSet::new());
        let mut pending = vec![vec![FacilitySet::default(); all.len()]];
        while let Some(above) = pending.pop() {
            distortion_control::poll();
            let unbeaten: FacilitySet = all.iter().filter(|&x| above[x].is_empty()).collect();
            if unbeaten.len() == 1 {
                (winners, undecided) = (winners.union(unbeaten), undecided.without(unbeaten));
            } else if !unbeaten.within(undecided).is_empty() {
                pending.extend(
                    next_orders(&above, &margins).into_iter().filter(|next| seen.insert(next.clone())),
                );
                super::check_states(self.name(), seen.len())?;
            }
        }
        Ok(view.highest(|x| winners.contains(x)))
    }
}

/// For each candidate, those that the fixed pairs put above it.
type Order = Vec<FacilitySet>;

fn fixing(above: &Order, pairs: &[(usize, usize)]) -> Order {
    pairs.iter().fold(above.clone(), |above, &(x, y)| {
        let raised = |(z, own): (usize, &FacilitySet)| {
            if z == y || own.contains(y) { own.union(above[x]).with(x) } else { *own }
        };
        above.iter().enumerate().map(raised).collect()
    })
}

/// The ways to go on. Of the open pairs of greatest margin, those that are on no cycle are fixed at once.
fn next_orders(above: &Order, margins: &[Vec<i64>]) -> Vec<Order> {
    let is_open = |&(x, y): &(usize, usize)| x != y && !above[x].contains(y) && !above[y].contains(x);
    let tied =
        iproduct!(0..above.len(), 0..above.len()).filter(is_open).max_set_by_key(|&(x, y)| margins[x][y]);
    let with_all = fixing(above, &tied);
    match tied.iter().copied().filter(|&(x, y)| !with_all[x].contains(y)).collect_vec() {
        none if none.is_empty() => tied.iter().map(|&pair| fixing(above, &[pair])).collect(),
        safe => vec![fixing(above, &safe)],
    }
}
