//! Evidence that answers every outcome at once, where a placement for each would be too much.

use distortion_exact::Real;
use distortion_model::{Placement, Split};

/// So many agents of a subgroup have this alternative. The amount need not be whole.
#[derive(Clone)]
pub struct Share {
    pub subgroup: usize,
    pub best: usize,
    pub amount: Real,
}

/// With no shares, its prices show that its set of assignments is empty.
#[derive(Clone, Default)]
pub struct Leaf {
    pub shares: Vec<Share>,
    /// Of each facility's seats.
    pub prices: Vec<Real>,
}

#[derive(Clone)]
pub enum Branch {
    Split(Split),
    Leaf(Leaf),
}

pub enum ForAll {
    /// Points that the agents of each group can have, and a tree in which each split comes before its cases.
    Branches { points: Placement<Real>, tree: Vec<Branch> },
    /// For each winner of an election, an alternative and the bias of each candidate.
    Biases(Vec<(usize, Vec<Real>)>),
}
