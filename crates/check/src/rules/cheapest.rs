//! Whether an assignment has least total cost.

use crate::model::assignments::Assignment;
use distortion_exact::{Eps, Field};

/// Each group and facility with a positive count.
pub fn occupied(assignment: &Assignment) -> impl Iterator<Item = (usize, usize)> {
    let rows = assignment.iter().enumerate();
    rows.flat_map(|(group, row)| (0..row.len()).filter(|&x| row[x] > 0).map(move |x| (group, x)))
}

/// An assignment has least total cost exactly if no cycle of moves, one agent from each facility
/// of the cycle to the next, saves anything. Where a seat is `empty`, nobody moves on, at no cost.
/// This is Floyd and Warshall's search for one.
pub fn is_cheapest<F: Field>(
    assignment: &Assignment,
    empty: &[usize],
    cost: impl Fn(usize, usize) -> Eps<F>,
) -> bool {
    let facilities = assignment[0].len();
    let mut change: Vec<Vec<Option<Eps<F>>>> = vec![vec![None; facilities]; facilities];
    let lower =
        |known: &mut Option<Eps<F>>, new: Eps<F>| *known = known.take().into_iter().chain([new]).min();
    for (group, x) in occupied(assignment) {
        (0..facilities).for_each(|y| lower(&mut change[x][y], cost(group, y).minus(&cost(group, x))));
    }
    for &x in empty {
        change[x].iter_mut().for_each(|known| lower(known, Eps::zero()));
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
