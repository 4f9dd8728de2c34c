//! The cycle test. Two assignments differ by cycles through distinct facilities, and an agent who
//! stays put never has a positive gain, so with no cycle of positive gain the record stands. It
//! reads f² numbers where the transport problem would allocate and iterate.

use super::{FacilityOrder, GainTable};
use crate::choice::Class;
use crate::{Stats, Technique, Tuning};
use distortion_exact::{Field, Ratio};

/// Larger graphs go straight to the transport problem, which keeps this test on the stack.
const MAX_FACILITIES: usize = 5;
const CELLS: usize = MAX_FACILITIES * MAX_FACILITIES;

/// True only if no rearrangement of `classes` has a positive gain on this layout.
pub(super) fn all_safe<F: Field>(
    gain_table: &mut GainTable<F>,
    order: &FacilityOrder,
    layout: usize,
    classes: &[Class<F>],
    record: &Ratio<F>,
    tuning: Tuning,
    stats: &mut Stats,
) -> bool {
    let f = order.places.len();
    if f > MAX_FACILITIES || classes[0].target.facility().is_none() {
        return false;
    }
    let rows =
        || classes.iter().filter_map(|c| Some((order.reports[c.group], order.places[c.target.facility()?])));
    let open = rows().fold(0, |set, (_, x)| set | 1 << x);
    let mut machine = [i64::MIN; CELLS];
    let fits = tuning.uses(Technique::MachineIntegers)
        && rows().all(|(report, x)| {
            let Some(gains) = &gain_table.gains(layout, report, record, stats).machine else { return false };
            (x * f..x * f + f).for_each(|cell| machine[cell] = machine[cell].max(gains[cell]));
            true
        });
    if fits {
        stats.count(Technique::MachineIntegers);
        return !has_positive_cycle(&mut machine, f, open, |a, b| a + b, |a| *a > 0);
    }
    let mut exact: [F; CELLS] = std::array::from_fn(|_| F::zero());
    let mut filled = 0;
    for (report, x) in rows() {
        let gains = &gain_table.gains(layout, report, record, stats).exact;
        for cell in x * f..x * f + f {
            if filled >> x & 1 == 0 || gains[cell] > exact[cell] {
                exact[cell] = gains[cell].clone();
            }
        }
        filled |= 1 << x;
    }
    !has_positive_cycle(&mut exact, f, open, F::plus, F::is_positive)
}

/// Removes the facilities in `open` one by one, keeping the best path between those left.
#[inline]
fn has_positive_cycle<W: Ord>(
    weights: &mut [W; CELLS],
    f: usize,
    mut open: u32,
    add: impl Fn(&W, &W) -> W,
    is_positive: impl Fn(&W) -> bool,
) -> bool {
    while open != 0 {
        let via = open.trailing_zeros() as usize;
        open &= open - 1;
        let left = || (via + 1..f).filter(move |&x| open >> x & 1 == 1);
        for x in left() {
            for y in left() {
                let through = add(&weights[x * f + via], &weights[via * f + y]);
                if x == y && is_positive(&through) {
                    return true;
                }
                if x != y && through > weights[x * f + y] {
                    weights[x * f + y] = through;
                }
            }
        }
    }
    false
}
