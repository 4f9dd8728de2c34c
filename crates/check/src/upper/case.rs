//! One case of a proof.

use super::cycles::Move;
use super::geometry::{Agent, Geometry, Row};
use super::lookup::Lookup;
use super::virtual_distance::VirtualDistances;
use crate::rules::priority::Sizes;
use distortion_exact::{Field, Real};
use std::cmp::Ordering;
use std::sync::Arc;

/// How a priority rule seats the fans of one facility.
#[derive(Clone, Copy)]
pub enum Seating {
    OneSided,
    /// By ThreeSameFavorite, with this comparison of the left gap to the right one.
    Split(Ordering, Sizes),
}

/// Some agents of a placement and of an output of the rule.
#[derive(Clone)]
pub struct Case<F = Real> {
    /// The rows that it adds to those of the cases above it.
    pub rows: Vec<Row<F>>,
    pub variables: usize,
    /// Facility x is the one that a table rule lists at `columns[x]`.
    pub columns: Vec<usize>,
    /// One for each agent that is no bystander; none in a case about the tables' coverage.
    pub moves: Vec<Move>,
    pub agents: Vec<Agent>,
    /// The numbers of the first agents' reports.
    pub reports: Vec<usize>,
    /// Whether it says which agents' costs exceed the bound.
    pub(super) has_payers: bool,
    pub(super) seating: Option<Seating>,
    pub virtual_distances: Vec<VirtualDistances<F>>,
    pub(super) lookup: Option<Arc<Lookup>>,
    /// The tables that could still be in use and return these seats.
    pub(super) tables: Vec<usize>,
    /// The reports that nobody in the profile makes.
    pub(super) absent: Vec<usize>,
}

impl<F: Field> Case<F> {
    /// The facilities alone.
    pub(super) fn start(geometry: &Geometry) -> Case<F> {
        Case {
            rows: geometry.layout_rows(),
            variables: geometry.layout_variables(),
            columns: (0..geometry.facilities).collect(),
            moves: Vec::new(),
            agents: Vec::new(),
            reports: Vec::new(),
            has_payers: false,
            seating: None,
            virtual_distances: Vec::new(),
            lookup: None,
            tables: Vec::new(),
            absent: Vec::new(),
        }
    }
}
