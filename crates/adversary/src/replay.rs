//! One placement against many assignments.

use crate::limit::Part;
use distortion_exact::{Field, Ratio};
use distortion_model::{Assignment, Chain, Objective};

/// An assignment as (facility, count): group by group, and within a group down its chain.
pub(crate) struct Seats(Vec<(usize, u64)>);

impl Seats {
    pub fn of(assignment: &Assignment, chains: &[Chain]) -> Seats {
        let mut seats = Vec::with_capacity(chains.len() + assignment.facilities());
        for (chain, row) in chains.iter().zip(assignment.rows()) {
            seats.extend(chain.order().filter(|&x| row[x] > 0).map(|x| (x, row[x])));
        }
        Seats(seats)
    }

    /// Hands the seats, in order, to parts that are listed group by group, as (part, facility, count).
    /// A certificate's shared placement is read in the same way.
    pub fn dealt_to<'a, F>(
        &'a self,
        parts: &'a [Part<F>],
    ) -> impl Iterator<Item = (&'a Part<F>, usize, u64)> {
        let (mut seats, mut parts) = (self.0.iter(), parts.iter());
        let (mut seat, mut part, mut unseated) = ((0, 0), None, 0);
        std::iter::from_fn(move || {
            if seat.1 == 0 {
                seat = *seats.next()?;
            }
            if unseated == 0 {
                part = parts.next();
                unseated = part?.count;
            }
            let count = seat.1.min(unseated);
            (seat.1, unseated) = (seat.1 - count, unseated - count);
            Some((part?, seat.0, count))
        })
    }
}

/// Agents at their points, group by group, with the cost of their alternative.
pub(crate) struct Points<F> {
    pub parts: Vec<Part<F>>,
    pub best: F,
}

impl<F: Field> Points<F> {
    pub fn new(parts: Vec<Part<F>>, objective: Objective) -> Self {
        let best = objective.plain_cost(parts.iter().map(|part| (&part.distances[part.best], part.count)));
        Points { parts, best }
    }

    pub fn paid(&self, seats: &Seats, objective: Objective) -> F {
        objective.plain_cost(seats.dealt_to(&self.parts).map(|(part, x, count)| (&part.distances[x], count)))
    }

    /// Their ratio on `seats`, if that is above `record`.
    pub fn beat(&self, seats: &Seats, objective: Objective, record: &Ratio<F>) -> Option<Ratio<F>> {
        let paid = self.paid(seats, objective);
        record.gain(&paid, &self.best).is_positive().then(|| Ratio::new(paid, self.best.clone()))
    }
}
