//! The rules of least total virtual distance: from a facility to the closest of an agent's
//! sources, which are the facilities that it approves, or its first choice.

use super::cycles::{Move, seat, sequences};
use super::geometry::{Form, Geometry, Row, Says};
use distortion_exact::Field;

/// An agent's virtual distance to each facility at which it matters; empty at the others.
pub type VirtualDistances<F> = Vec<Form<F>>;

/// One alternative for each choice of the closest source to each facility of `moves`, with the rows
/// that make those sources the closest.
pub fn alternatives<F: Field>(
    geometry: &Geometry,
    sources: &[usize],
    moves: &[Move],
) -> Vec<(VirtualDistances<F>, Vec<Row<F>>)> {
    let is_open = |x: &usize| !sources.contains(x) && moves.iter().any(|m| m.assigned == *x || m.best == *x);
    let targets: Vec<usize> = (0..geometry.facilities).filter(is_open).collect();
    // On the line the sources are consecutive, so the closest is the one at the nearer end.
    let may_be_closest = |chosen: &[usize], y: usize| {
        let steps = |y: usize| y.abs_diff(targets[chosen.len()]);
        sources.contains(&y) && (!geometry.line || sources.iter().all(|&other| steps(y) <= steps(other)))
    };
    let alternative = |closest: Vec<usize>| {
        let (mut distances, mut rows) = (vec![Form::new(); geometry.facilities], Vec::new());
        for (&x, y) in targets.iter().zip(closest) {
            distances[x] = geometry.between(y, x);
            let others = sources.iter().filter(|&&other| other != y && !geometry.line);
            rows.extend(others.map(|&other| {
                Says::ClosestSource.at_least(geometry.between(other, x), geometry.between(y, x))
            }));
        }
        (distances, rows)
    };
    sequences(targets.len(), geometry.facilities, may_be_closest).into_iter().map(alternative).collect()
}

/// The agents of `trade`, each taking the seat of the next, save no virtual distance.
pub fn saves_nothing<F: Field>(trade: &[Move], distances: &[VirtualDistances<F>], moves: &[Move]) -> Row<F> {
    let total = |seat_of: fn(&Move) -> usize| {
        trade.iter().flat_map(|step| distances[step.assigned][seat(moves, seat_of(step))].clone()).collect()
    };
    Says::NoSaving.at_least(total(|step| step.best), total(|step| step.assigned))
}
