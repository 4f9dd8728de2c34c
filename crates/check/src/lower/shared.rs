//! Placements without `assigned`, each of which may answer many assignments.

use crate::lower::placement::Placement;
use crate::lower::threshold::{Threshold, Work};
use crate::model::pareto::Seats;
use crate::rejection::Checked;
use distortion_exact::{Field, Order, Ratio};

struct Shared<F> {
    /// The count at each point: by group, and then as listed.
    counts: Vec<u64>,
    /// With a row for each of those points.
    threshold: Threshold<F>,
}

pub struct SharedPlacements<F> {
    /// The latest to answer an assignment comes first, since the next assignment is much like that one.
    placements: Vec<Shared<F>>,
    work: Work,
}

impl<F: Field> SharedPlacements<F> {
    pub fn new() -> Self {
        SharedPlacements { placements: Vec::new(), work: Work::default() }
    }

    pub fn add(&mut self, mut placement: Placement<F>, centrum: Option<u64>, bound: &Ratio<F>) -> Checked {
        let best = placement.cost(centrum, &placement.best)?;
        placement.agents.order_by_key(|agents| agents.group);
        let counts = placement.agents.iter().map(|agents| agents.count).collect();
        let threshold = Threshold::new(placement.agents.iter().map(|agents| &agents.distances), &best, bound);
        self.placements.push(Shared { counts, threshold });
        Ok(())
    }

    /// Whether the assignment reaches the bound in one of them.
    pub fn answer(&mut self, seats: &[Seats], centrum: Option<u64>) -> Checked<bool> {
        for (index, Shared { counts, threshold }) in self.placements.iter().enumerate() {
            self.work.add(counts.len() + seats.len(), threshold)?;
            if threshold.is_met(trips(counts, seats), centrum)? {
                self.placements[..=index].rotate_right(1);
                return Ok(true);
            }
        }
        Ok(false)
    }
}

/// Hands out the seats to the points in turn: a point, a facility, and how many go that way. Both
/// lists run through the same groups with the same totals, so each group gets its own seats.
fn trips(counts: &[u64], seats: &[Seats]) -> impl Iterator<Item = (usize, usize, u64)> {
    let (mut point, mut entry, mut sent, mut taken) = (0, 0, 0, 0);
    std::iter::from_fn(move || {
        let (&agents, seats) = (counts.get(point)?, seats.get(entry)?);
        let count = (agents - sent).min(seats.count - taken);
        let trip = (point, seats.facility, count);
        (point, sent) = if sent + count == agents { (point + 1, 0) } else { (point, sent + count) };
        (entry, taken) = if taken + count == seats.count { (entry + 1, 0) } else { (entry, taken + count) };
        Some(trip)
    })
}
