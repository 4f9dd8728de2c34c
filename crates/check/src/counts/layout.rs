//! One of the finitely many layouts that stand for all.

use super::rays::Vector;
use distortion_exact::{Eps, Real};

pub struct Layout {
    /// The distances between the facilities. For small `eps` they admit every report of `points`.
    pub between: Vec<Vec<Eps<Real>>>,
    /// The number of a report, and the distances of an agent who makes it, as `eps` tends to 0.
    pub points: Vec<(usize, Vector)>,
    /// In an election, the only alternative that it serves for, if there is just one.
    pub alternative: Option<usize>,
}

impl Layout {
    /// The same with the facility of each place called `names[place]`. `renumbered` does that to a report.
    pub fn renamed(&self, names: &[usize], renumbered: &dyn Fn(usize) -> usize) -> Layout {
        fn moved<T: Clone>(by_place: &[T], names: &[usize]) -> Vec<T> {
            let mut by_name = by_place.to_vec();
            names.iter().zip(by_place).for_each(|(&x, item)| by_name[x] = item.clone());
            by_name
        }
        Layout {
            between: moved(&self.between.iter().map(|row| moved(row, names)).collect::<Vec<_>>(), names),
            points: self.points.iter().map(|(report, to)| (renumbered(*report), moved(to, names))).collect(),
            alternative: self.alternative.map(|place| names[place]),
        }
    }
}
