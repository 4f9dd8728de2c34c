//! Where the facilities are, and where an agent can be.

use crate::reading::numbers::Numbers;
use crate::rejection::{Checked, ensure, present_if};
use distortion_control::poll;
use distortion_exact::{Eps, Field, Order};

/// Facilities at distinct points of a metric.
#[derive(Clone, PartialEq)]
pub struct Space<F: Field> {
    /// Empty in a general metric.
    pub positions: Vec<Eps<F>>,
    pub distances: Vec<Vec<Eps<F>>>,
}

impl<F: Field> Space<F> {
    pub fn line(positions: Vec<Eps<F>>) -> Checked<Self> {
        let distances = positions.iter().map(|at| distances_on_line(&positions, at)).collect();
        Space { positions, distances }.with_distinct_points()
    }

    pub fn general(rows: &[Vec<String>], facilities: usize, numbers: &Numbers<F>) -> Checked<Self> {
        ensure!(rows.len() == facilities, Field, "`distances` needs a row for each facility");
        let distances = rows.iter().map(|row| numbers.list(row, facilities)).collect::<Checked<_>>()?;
        let space = Space { positions: Vec::new(), distances }.with_distinct_points()?;
        for (x, row) in space.distances.iter().enumerate() {
            poll();
            let symmetric = (0..x).all(|y| row[y] == space.distances[y][x]);
            ensure!(
                symmetric && row[x].sign().is_eq(),
                Metric,
                "`distances` is not symmetric with a zero diagonal"
            );
            space.admits_point(row)?;
        }
        Ok(space)
    }

    fn with_distinct_points(self) -> Checked<Self> {
        for (x, row) in self.distances.iter().enumerate() {
            let apart = row[..x].iter().all(|distance| distance.sign().is_gt());
            ensure!(apart, Metric, "facility {x} is not at a positive distance from every other");
        }
        Ok(self)
    }

    /// Every triangle of one point and two facilities. Distances between two such points can then
    /// be taken along the shortest way through a facility.
    fn admits_point(&self, to: &[Eps<F>]) -> Checked {
        for x in 0..to.len() {
            for y in 0..=x {
                let (a, b, between) = (&to[x], &to[y], &self.distances[x][y]);
                ensure!(
                    a.minus(b).abs() <= *between && *between <= a.plus(b),
                    Metric,
                    "the distances {a}, {b} and {between} break the triangle inequality"
                );
            }
        }
        Ok(())
    }

    /// An agent's distance to each facility.
    pub fn distances_from(
        &self,
        at: Option<&str>,
        distances: Option<&[String]>,
        numbers: &Numbers<F>,
    ) -> Checked<Vec<Eps<F>>> {
        let line = !self.positions.is_empty();
        present_if("at", at.is_some(), line)?;
        present_if("distances", distances.is_some(), !line)?;
        if let Some(at) = at {
            return Ok(distances_on_line(&self.positions, &numbers.with_eps(at)?));
        }
        let distances = numbers.list(distances.unwrap_or_default(), self.distances.len())?;
        self.admits_point(&distances)?;
        Ok(distances)
    }

    /// The facilities from left to right; none in a general metric.
    pub fn order(&self) -> Vec<usize> {
        let mut order: Vec<usize> = (0..self.positions.len()).collect();
        order.order_by_key(|&x| &self.positions[x]);
        order
    }
}

fn distances_on_line<F: Field>(positions: &[Eps<F>], at: &Eps<F>) -> Vec<Eps<F>> {
    positions.iter().map(|position| position.minus(at).abs()).collect()
}
