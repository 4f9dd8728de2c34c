//! Where the facilities are, and a point among them.

use distortion_exact::{Eps, Field};
use itertools::{Itertools, iproduct};

/// Where the facilities are.
#[derive(Clone, Debug)]
pub enum Layout<F> {
    /// Positions.
    Line(Vec<Eps<F>>),
    /// The distance of every pair.
    General(Vec<Vec<Eps<F>>>),
}

/// Where an agent is.
#[derive(Clone, Debug)]
pub enum Spot<F> {
    At(Eps<F>),
    /// To each facility.
    Distances(Vec<Eps<F>>),
}

impl<F: Field> Layout<F> {
    pub fn facilities(&self) -> usize {
        match self {
            Layout::Line(positions) => positions.len(),
            Layout::General(matrix) => matrix.len(),
        }
    }

    pub fn distance(&self, x: usize, y: usize) -> Eps<F> {
        match self {
            Layout::Line(positions) => positions[x].minus(&positions[y]).abs(),
            Layout::General(matrix) => matrix[x][y].clone(),
        }
    }

    /// The distance of every pair.
    pub fn distances(&self) -> Vec<Vec<Eps<F>>> {
        let all = 0..self.facilities();
        all.clone().map(|x| all.clone().map(|y| self.distance(x, y)).collect()).collect()
    }

    /// An agent's distance to each facility.
    ///
    /// # Panics
    /// If `spot` is a position and this layout is no line.
    pub fn distances_from(&self, spot: &Spot<F>) -> Vec<Eps<F>> {
        match (self, spot) {
            (_, Spot::Distances(distances)) => distances.clone(),
            (Layout::Line(positions), Spot::At(at)) => positions.iter().map(|x| x.minus(at).abs()).collect(),
            (Layout::General(_), Spot::At(_)) => unreachable!("a position in a general metric"),
        }
    }

    pub fn numbers(&self) -> Vec<&Eps<F>> {
        match self {
            Layout::Line(positions) => positions.iter().collect(),
            Layout::General(matrix) => matrix.iter().flatten().collect(),
        }
    }

    pub fn has_eps(&self) -> bool {
        self.numbers().into_iter().any(Eps::has_eps)
    }

    pub fn map<G>(&self, change: impl Fn(&Eps<F>) -> Eps<G>) -> Layout<G> {
        match self {
            Layout::Line(positions) => Layout::Line(positions.iter().map(change).collect()),
            Layout::General(matrix) => {
                Layout::General(matrix.iter().map(|r| r.iter().map(&change).collect()).collect())
            }
        }
    }

    /// The layout of these facilities, in this order.
    pub fn select(&self, kept: &[usize]) -> Layout<F> {
        let pick = |row: &[Eps<F>]| kept.iter().map(|&x| row[x].clone()).collect();
        match self {
            Layout::Line(positions) => Layout::Line(pick(positions)),
            Layout::General(matrix) => Layout::General(kept.iter().map(|&x| pick(&matrix[x])).collect()),
        }
    }

    /// Whether the facilities are at distinct points of a metric.
    pub fn is_metric(&self) -> bool {
        let (d, all) = (self.distances(), 0..self.facilities());
        all.clone().tuple_combinations().all(|(x, y)| d[x][y].sign().is_gt())
            && iproduct!(all.clone(), all.clone(), all).all(|(x, y, z)| d[x][z] <= d[x][y].plus(&d[y][z]))
    }
}

impl<F: Field> Spot<F> {
    pub fn map<G>(&self, change: impl Fn(&Eps<F>) -> Eps<G>) -> Spot<G> {
        match self {
            Spot::At(at) => Spot::At(change(at)),
            Spot::Distances(distances) => Spot::Distances(distances.iter().map(change).collect()),
        }
    }
}
