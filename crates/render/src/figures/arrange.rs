//! Places the vertices of a small graph on a grid, with few crossings and no edge through a vertex.
//! It is a local search with a fixed seed and exact steps, so a figure is the same everywhere.

use crate::figures::drawing::{Area, Point};
use distortion_control::poll;
use itertools::Itertools;

const STEPS: usize = 4000;
const RESTARTS: usize = 4;

/// Its ends, and the width of its label.
pub(crate) type Edge = (usize, usize, f64);

pub(crate) struct UnplacedGraph<'a> {
    /// Half the size of each vertex.
    pub halves: &'a [Point],
    pub edges: &'a [Edge],
    /// So many of the first vertices are facilities.
    pub facilities: usize,
    pub pitch: Point,
    pub cells: (usize, usize),
}

struct Dice(u64);

impl Dice {
    fn below(&mut self, limit: usize) -> usize {
        self.0 = self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (self.0 >> 33) as usize % limit
    }
}

fn side(a: Point, b: Point, c: Point) -> f64 {
    (b.0 - a.0) * (c.1 - a.1) - (b.1 - a.1) * (c.0 - a.0)
}

fn cross((a, b): (Point, Point), (c, d): (Point, Point)) -> bool {
    side(a, b, c) * side(a, b, d) < 0.0 && side(c, d, a) * side(c, d, b) < 0.0
}

fn length(a: Point, b: Point) -> f64 {
    ((a.0 - b.0) * (a.0 - b.0) + (a.1 - b.1) * (a.1 - b.1)).sqrt()
}

impl UnplacedGraph<'_> {
    /// The centre of each vertex.
    pub fn solve(&self) -> Vec<Point> {
        let mut dice = Dice(1);
        let runs = (0..RESTARTS)
            .map(|_| self.run(&mut dice))
            .map(|at| (self.cost(&at, |_| true, f64::INFINITY), at));
        runs.min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, at)| at).unwrap_or_default()
    }

    fn cell(&self, dice: &mut Dice) -> Point {
        (dice.below(self.cells.0) as f64 * self.pitch.0, dice.below(self.cells.1) as f64 * self.pitch.1)
    }

    /// The facilities in a row, with one agent above and one below, if no edges cross then. Chance
    /// seldom finds this, the best picture of two agents who are joined to many facilities.
    pub fn in_layers(&self) -> Option<Vec<Point>> {
        let (f, width) = (self.facilities, (self.cells.0 - 1) as f64 * self.pitch.0);
        let row = (0..f).map(|x| (width * x as f64 / (f - 1) as f64, 0.0));
        let at = row.chain([(width / 2.0, -width / 4.0), (width / 2.0, width / 4.0)]).collect_vec();
        let is_fan = self.edges.iter().all(|&(a, _, _)| a >= f);
        (self.halves.len() == f + 2 && is_fan && self.edges.len() > f + 3).then_some(at)
    }

    fn run(&self, dice: &mut Dice) -> Vec<Point> {
        let mut at = self.halves.iter().map(|_| self.cell(dice)).collect_vec();
        let steps = STEPS * at.len().div_ceil(4);
        // Most moves are refused, so what a vertex or a pair costs now is asked again and again.
        let mut known = vec![None; at.len() * at.len()];
        for step in 0..steps {
            poll();
            let (v, mut moved) = (dice.below(at.len()), at.clone());
            let w = if dice.below(4) == 0 { dice.below(at.len()) } else { v };
            let mut nudge = |pitch: f64, cells: usize, old: f64| {
                (old + (dice.below(3) as f64 - 1.0) * pitch).clamp(0.0, (cells - 1) as f64 * pitch)
            };
            match (w == v, step % 2) {
                (false, _) => moved.swap(v, w),
                (true, 0) => {
                    moved[v] = (
                        nudge(self.pitch.0, self.cells.0, at[v].0),
                        nudge(self.pitch.1, self.cells.1, at[v].1),
                    )
                }
                (true, _) => moved[v] = self.cell(dice),
            }
            // Worse moves are taken at first, and ever fewer of them.
            let left = 1.0 - step as f64 / steps as f64;
            let slack = 16.0 * left * left * left * dice.below(1000) as f64 / 1000.0;
            let is_moved = |u: usize| u == v || u == w;
            let now = known[v * at.len() + w].get_or_insert_with(|| self.cost(&at, is_moved, f64::INFINITY));
            let most = *now + slack;
            if moved != at && self.cost(&moved, is_moved, most) <= most {
                at = moved;
                known.fill(None);
            }
        }
        at
    }

    /// The part of the cost that depends on some vertices. Once it is over `most`, the rest is not added.
    fn cost(&self, at: &[Point], counts: impl Fn(usize) -> bool, most: f64) -> f64 {
        let area = |v: usize| Area { centre: at[v], half: self.halves[v] };
        let middle =
            ((self.cells.0 - 1) as f64 * self.pitch.0 / 2.0, (self.cells.1 - 1) as f64 * self.pitch.1 / 2.0);
        let is_counted = |&(a, b, _): &Edge| counts(a) || counts(b);
        let in_the_way = |v: usize, edge @ &(a, b, _): &Edge| {
            let is_hit = || area(v).is_crossed((at[a], at[b]), 9.0);
            let is_covered = || area(v).gap(&label(at, edge)) < 4.0;
            if v == a || v == b {
                0.0
            } else if is_hit() {
                40.0
            } else if is_covered() {
                4.0
            } else {
                0.0
            }
        };
        let mut cost = 0.0;
        for v in (0..at.len()).filter(|&v| counts(v)) {
            // A flat picture suits a page.
            cost += (at[v].1 - middle.1).abs() / 110.0 + (at[v].0 - middle.0).abs() / 900.0;
            let near =
                (0..at.len()).filter(|&w| w != v && (w > v || !counts(w)) && area(v).gap(&area(w)) < 16.0);
            cost += 60.0 * near.count() as f64;
            cost += self
                .edges
                .iter()
                .filter(|edge| !is_counted(edge))
                .map(|edge| in_the_way(v, edge))
                .sum::<f64>();
        }
        for (k, edge @ &(a, b, _)) in self.edges.iter().enumerate().filter(|(_, edge)| is_counted(edge)) {
            if cost > most {
                break;
            }
            let is_straight = at[a].0 == at[b].0 || at[a].1 == at[b].1;
            let room = label(at, edge).gap(&area(a)).min(label(at, edge).gap(&area(b)));
            cost +=
                length(at[a], at[b]) / 70.0 + if is_straight { 0.0 } else { 0.35 } + (11.0 - room).max(0.0);
            cost += (0..at.len()).map(|v| in_the_way(v, edge)).sum::<f64>();
            let others =
                self.edges.iter().enumerate().filter(|&(j, other)| j > k || j < k && !is_counted(other));
            cost += others.map(|(_, other)| clash(at, edge, other)).sum::<f64>();
        }
        cost
    }
}

/// Where an edge's label is, if nothing pushes it from the middle.
fn label(at: &[Point], &(a, b, width): &Edge) -> Area {
    Area { centre: ((at[a].0 + at[b].0) / 2.0, (at[a].1 + at[b].1) / 2.0), half: (width / 2.0 + 1.5, 8.0) }
}

/// What two edges cost each other.
fn clash(at: &[Point], one @ &(a, b, _): &Edge, other @ &(c, d, _): &Edge) -> f64 {
    let (lines, labels) = ([(at[a], at[b]), (at[c], at[d])], [label(at, one), label(at, other)]);
    let is_crowded = labels[0].is_crossed(lines[1], 4.0)
        || labels[1].is_crossed(lines[0], 4.0)
        || labels[0].gap(&labels[1]) < 5.0;
    let (hub, own, theirs) = if a == c || a == d {
        (at[a], at[b], at[c + d - a])
    } else if b == c || b == d {
        (at[b], at[a], at[c + d - b])
    } else {
        return if cross(lines[0], lines[1]) { 10.0 } else { 0.0 } + if is_crowded { 3.0 } else { 0.0 };
    };
    let product = (own.0 - hub.0) * (theirs.0 - hub.0) + (own.1 - hub.1) * (theirs.1 - hub.1);
    let cosine = product / (length(hub, own) * length(hub, theirs) + 1e-9);
    (cosine - 0.85).max(0.0) * 30.0 + if is_crowded { 6.0 } else { 0.0 }
}
