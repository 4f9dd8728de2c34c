//! The layouts at which corners appear and vanish, each with the most cells that exist together near it.

use super::cells::{Cell, Corner, Shape};
use super::layout::Layout;
use super::rays::{Vector, plus, rays, wall};
use distortion_control::poll;
use distortion_exact::{Eps, Field, Real, dot};
use std::collections::{BTreeMap, BTreeSet};

/// They ascend by their coordinates, and then by the numbers of their cells.
pub fn layouts(shape: &Shape, cells: &[Cell]) -> Vec<Layout> {
    let facets = shape.facets();
    let extremes = rays(&facets, &BTreeSet::new());
    let takes =
        |form: &Vector, has_sign: fn(&Real) -> bool| extremes.iter().any(|ray| has_sign(&dot(form, ray)));
    let is_possible =
        |corner: &&Corner| corner.rows.iter().all(|row| takes(row, |value| !value.is_negative()));
    let corners: Vec<Vec<&Corner>> =
        cells.iter().map(|cell| cell.corners.iter().filter(is_possible).collect()).collect();
    let rows = corners.iter().flatten().flat_map(|corner| &corner.rows);
    let crossing = rows.filter(|row| takes(row, Real::is_negative) && takes(row, Real::is_positive));
    let walls = crossing.filter_map(|row| wall(row)).collect();
    rays(&facets, &walls).iter().flat_map(|ray| at_ray(shape, cells, &corners, ray)).collect()
}

fn holds(corner: &Corner, sign: impl Fn(&Vector) -> std::cmp::Ordering) -> bool {
    corner.rows.iter().all(|row| sign(row).is_ge())
}

/// Steps from the ray into every face around it that these walls through it make.
fn steps(ray: &[Real], walls: &BTreeSet<Vector>) -> Vec<Vector> {
    let along = |wall: &Vector| match ray.len() {
        3 => (0..3)
            .map(|k| [(k + 1) % 3, (k + 2) % 3])
            .map(|[a, b]| wall[a].times(&ray[b]).minus(&wall[b].times(&ray[a])))
            .collect(),
        _ => wall.clone(),
    };
    let both_ways = walls.iter().map(along).flat_map(|step| [step.iter().map(Real::negated).collect(), step]);
    let single: Vec<Vector> = [vec![Real::zero(); ray.len()]].into_iter().chain(both_ways).collect();
    let sums = (0..single.len())
        .flat_map(|a| (0..=a).map(move |b| (a, b)))
        .map(|(a, b)| plus(&single[a], &Real::one(), &single[b]));
    let mut seen = BTreeSet::new();
    sums.filter(|step| seen.insert(walls.iter().map(|wall| dot(wall, step).sign()).collect::<Vec<_>>()))
        .collect()
}

fn at_ray(shape: &Shape, cells: &[Cell], corners: &[Vec<&Corner>], ray: &[Real]) -> Vec<Layout> {
    poll();
    let is_there = |corner: &&Corner| holds(corner, |row| dot(row, ray).sign());
    let corners: Vec<Vec<&Corner>> =
        corners.iter().map(|own| own.iter().copied().filter(is_there).collect()).collect();
    let facets = shape.facets();
    let rows = corners.iter().flatten().flat_map(|corner| &corner.rows).chain(&facets);
    let walls: BTreeSet<Vector> =
        rows.filter(|row| dot(row, ray).is_zero()).filter_map(|row| wall(row)).collect();
    if walls.len() + 1 < ray.len() {
        return Vec::new();
    }
    let mut sets: BTreeMap<BTreeSet<usize>, Vector> = BTreeMap::new();
    for step in steps(ray, &walls) {
        let sign = |form: &Vector| dot(form, ray).sign().then_with(|| dot(form, &step).sign());
        let are_apart = shape.pairs().into_iter().all(|(x, y)| sign(&shape.between(x, y)).is_gt());
        let exists = |&cell: &usize| {
            let own: Vec<&&Corner> = corners[cell].iter().filter(|corner| holds(corner, sign)).collect();
            let is_positive_somewhere =
                |&row: &usize| own.iter().any(|corner| sign(&corner.rows[row]).is_gt());
            !own.is_empty() && cells[cell].strict.iter().all(is_positive_somewhere)
        };
        if are_apart && facets.iter().all(|facet| sign(facet).is_ge()) {
            sets.entry((0..cells.len()).filter(exists).collect()).or_insert(step.clone());
        }
    }
    let layout = |(set, step): (&BTreeSet<usize>, &Vector)| {
        let point = |cell: usize, corner: &Corner| {
            (cells[cell].report, corner.distances.iter().map(|d| dot(d, ray)).collect())
        };
        let points = set.iter().flat_map(|&cell| corners[cell].iter().map(move |corner| point(cell, corner)));
        let apart =
            |x: usize, y: usize| Eps::new(dot(&shape.between(x, y), ray), dot(&shape.between(x, y), step));
        Layout {
            between: (0..shape.facilities)
                .map(|x| (0..shape.facilities).map(|y| apart(x, y)).collect())
                .collect(),
            points: points.collect::<BTreeSet<_>>().into_iter().collect(),
            alternative: None,
        }
    };
    sets.iter()
        .filter(|(set, _)| sets.keys().all(|other| other == *set || !set.is_subset(other)))
        .map(layout)
        .collect()
}
