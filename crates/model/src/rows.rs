//! What a report says about distances, as rows. An adversary knows a report only by these.

use crate::{Ranks, Report, Row, RowForm, Setting};
use distortion_exact::{Eps, Field};
use itertools::{Either, Itertools, iproduct};
use smallvec::smallvec;

impl<F: Field> Setting<F> {
    /// Rows that together say: `report` is truthful, and `nearest` is a nearest facility.
    pub fn rows(&self, report: &Report, facilities: usize, nearest: usize) -> Vec<Row<F>> {
        let closer = |(near, far): (usize, usize)| Row {
            terms: smallvec![(far, F::one()), (near, F::int(-1))],
            is_strict: false,
        };
        let approval = |x: usize| match report.approves().contains(x) {
            true => {
                Row { terms: smallvec![(nearest, self.alpha.clone()), (x, F::int(-1))], is_strict: false }
            }
            false => {
                Row { terms: smallvec![(x, F::one()), (nearest, self.alpha.negated())], is_strict: true }
            }
        };
        let (tiers, approved) = (report.tiers(), report.approves().len());
        let at = |place: usize| usize::from(tiers.bytes()[place]);
        let (pairs, thresholds) = if !tiers.bytes().is_empty() && tiers.is_strict() {
            // A ranking implies all approvals but the last approved and the first unapproved.
            let boundary = (approved.max(2) - 1..facilities.min(approved + 1)).map(at);
            (Either::Left(tiers.order().tuple_windows()), Either::Left(boundary))
        } else {
            let neighbours =
                tiers.sets().tuple_windows().flat_map(|(near, far)| iproduct!(near.iter(), far.iter()));
            let rivals = report.possible_nearest(facilities).iter().filter(|&x| x != nearest);
            let others = (0..facilities).filter(|&x| approved > 0 && x != nearest);
            (Either::Right(neighbours.chain(rivals.map(|far| (nearest, far)))), Either::Right(others))
        };
        let declared = |row: Row<F>| {
            Row::new(row.terms.iter().map(|(place, factor)| (at(*place), factor.clone())), row.is_strict)
        };
        pairs
            .map(closer)
            .chain(thresholds.map(approval))
            .chain(self.declared_rows(report.answers()).map(declared))
            .collect()
    }

    pub fn row_form(&self) -> RowForm {
        match (self.info.ranks, self.info.app) {
            _ if !self.assumed.is_empty() || !self.asked.is_empty() => RowForm::Linear,
            (Ranks::None, _) | (Ranks::Tiers, true) => RowForm::Thresholds,
            (_, true) => RowForm::Chain,
            (_, false) => RowForm::Order,
        }
    }

    /// Whether an agent at these distances meets every row of `report`.
    pub fn is_truthful(&self, report: &Report, distances: &[Eps<F>]) -> bool {
        let nearest = report.possible_nearest(distances.len()).iter().min_by_key(|&x| &distances[x]);
        let rows = |nearest| self.rows(report, distances.len(), nearest);
        nearest.is_none_or(|nearest| rows(nearest).iter().all(|row| row.holds(distances)))
    }

    /// Distances that meet the rows of `report` among facilities that are all 1 apart, unless the
    /// [`RowForm`] is linear.
    pub fn among_equidistant(&self, report: &Report, facilities: usize, nearest: usize) -> Vec<F> {
        let (approved, unit) = (report.approves(), self.alpha.plus(&F::one()));
        let distance = |x: usize| match approved.contains(x) {
            _ if approved.is_empty() => F::one().over(&F::int(2)),
            _ if x == nearest => F::one().over(&unit),
            true => self.alpha.over(&unit),
            false => F::one(),
        };
        (0..facilities).map(distance).collect()
    }
}
