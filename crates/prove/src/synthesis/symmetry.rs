//! Which entries of a cost table must be equal. The fewer different ones, the shorter the rule is to state.

use distortion_exact::Ordered;
use distortion_model::{Info, Report};
use itertools::{Itertools, iproduct};

#[derive(Clone, Copy, PartialEq)]
pub enum Symmetry {
    /// No facility's name matters: a cost depends only on what the report says of that facility.
    Neutral,
    /// Left and right are alike.
    Mirrored,
    None,
}

impl Symmetry {
    pub fn simplest_first(info: Info) -> impl Iterator<Item = Symmetry> {
        let all = [Symmetry::Neutral, Symmetry::Mirrored, Symmetry::None];
        all.into_iter().filter(move |&own| own != Symmetry::Mirrored || info.order)
    }

    /// For each entry, row by row, the number of its price. A neutral row's prices ascend with its places.
    pub fn prices(self, reports: &[Report], facilities: usize) -> Vec<usize> {
        let (names, mirror) = ((0..facilities).collect_vec(), (0..facilities).rev().collect_vec());
        let likeness = |(report, x): (&Report, usize)| match self {
            Symmetry::Neutral => {
                let place = |y: &usize| (report.tiers().above(*y).len(), !report.approves().contains(*y));
                let mut new_name = names.clone();
                names.iter().ordered_by_key(|y| place(y)).enumerate().for_each(|(k, &y)| new_name[y] = k);
                (report.relabelled(&new_name), names.iter().filter(|y| place(y) < place(&x)).count())
            }
            Symmetry::Mirrored => (*report, x).min((report.relabelled(&mirror), mirror[x])),
            Symmetry::None => (*report, x),
        };
        let entries = iproduct!(reports, 0..facilities).map(likeness).collect_vec();
        let distinct = entries.iter().ordered().dedup().collect_vec();
        entries.iter().map(|own| distinct.partition_point(|other| *other < own)).collect()
    }
}
