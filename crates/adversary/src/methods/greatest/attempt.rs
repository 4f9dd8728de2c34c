//! One attempt to beat a record, and the placements that it finds.

use crate::Effort;
use crate::choice::{Class, Target};
use crate::limit::Part;
use crate::replay::Points;
use distortion_exact::{Field, Order, Ratio};
use distortion_model::{Chain, Objective};
use itertools::Itertools;

/// A limit of placements.
pub(super) struct Found<F> {
    pub points: Points<F>,
    /// The layout, row by row.
    pub between: Vec<F>,
}

pub(super) struct Attempt<'a, F> {
    pub classes: &'a [Class<'a, F>],
    /// Its multiple of each chance is whole.
    pub unit: F,
    pub record: Ratio<F>,
    pub improvements: u64,
    pub effort: Effort,
}

impl<'a, F: Field> Attempt<'a, F> {
    pub fn new(classes: &'a [Class<'a, F>], record: &Ratio<F>, effort: Effort) -> Self {
        let chances =
            |class: &Class<'a, F>| if let Target::Chances(chances) = class.target { chances } else { &[] };
        let mut unit = F::one();
        if classes[0].target.facility().is_none() {
            let mut whole = [unit].into_iter().chain(classes.iter().flat_map(chances).cloned()).collect_vec();
            F::make_integral(&mut whole);
            unit = whole.swap_remove(0);
        }
        Attempt { classes, unit, record: record.clone(), improvements: 0, effort }
    }

    pub fn is_over(&self) -> bool {
        self.record.is_infinite() || self.improvements > 0 && self.effort == Effort::First
    }

    /// Raises the record to the ratio of these parts, and adds them to `found`.
    pub fn note(
        &mut self,
        found: &mut Vec<Found<F>>,
        mut parts: Vec<(Part<F>, Target<F>)>,
        between: Vec<F>,
        objective: Objective,
        chains: &[Chain],
    ) {
        parts.order_by_key(|(part, _)| part.seating_order(chains));
        let trips =
            parts.iter().map(|(part, target)| (target.paid(&part.distances), part.count)).collect_vec();
        let paid = objective.plain_cost(trips.iter().map(|(distance, count)| (distance, *count)));
        let points = Points::new(parts.into_iter().map(|(part, _)| part).collect(), objective);
        let ratio = Ratio::new(paid, points.best.clone());
        assert!(ratio > self.record, "a placement with a positive gain beats the record");
        (self.record, self.improvements) = (ratio, self.improvements + 1);
        found.push(Found { points, between });
    }
}
