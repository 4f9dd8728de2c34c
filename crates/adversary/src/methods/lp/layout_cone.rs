//! The rows of a set of layouts, and of an agent in a cell of it.

use super::system::{System, scaled};
use distortion_exact::{Eps, Field};
use distortion_model::{Layout, Report, Setting};
use distortion_rules::Conditions;
use distortion_simplex::{Form, evaluate};
use itertools::{Itertools, iproduct};
use std::cmp::Ordering;

/// `a + b − c`.
fn triangle<F: Field>(a: &Form<F>, b: &Form<F>, c: &Form<F>) -> Form<F> {
    a.iter().chain(b).cloned().chain(scaled(c, &F::int(-1))).collect()
}

/// An agent's nearest facility and, on the line, whether it is to the right of it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Cell {
    pub nearest: usize,
    pub rightward: bool,
}

impl Cell {
    /// In a general metric, which has no sides.
    pub fn beside(nearest: usize) -> Cell {
        Cell { nearest, rightward: false }
    }
}

/// A convex set of layouts, with their distances as forms in the first variables.
#[derive(Clone)]
pub(crate) struct LayoutCone<F> {
    pub system: System<F>,
    pub between: Vec<Vec<Form<F>>>,
    /// On the line, each facility's place from the left.
    pub places: Option<Vec<usize>>,
}

impl<F: Field> LayoutCone<F> {
    fn new(
        f: usize,
        variables: usize,
        places: Option<Vec<usize>>,
        between: impl Fn(usize, usize) -> Form<F>,
    ) -> Self {
        let rows = (0..variables).map(|k| (vec![(k, F::one())], true)).collect();
        let between = (0..f).map(|x| (0..f).map(|y| between(x, y)).collect()).collect();
        LayoutCone { system: System { variables, rows }, between, places }
    }

    /// Every layout on the line in one order.
    pub fn line(places: &[usize]) -> Self {
        let gaps = |x: usize, y: usize| {
            (places[x].min(places[y])..places[x].max(places[y])).map(|k| (k, F::one())).collect()
        };
        LayoutCone::new(places.len(), places.len() - 1, Some(places.to_vec()), gaps)
    }

    /// Every metric on `f` points.
    pub fn general(f: usize) -> Self {
        let pair = |x: usize, y: usize| match x.cmp(&y) {
            Ordering::Equal => Vec::new(),
            _ => vec![(x.max(y) * (x.max(y) - 1) / 2 + x.min(y), F::one())],
        };
        let mut layout_cone = LayoutCone::new(f, f * (f - 1) / 2, None, pair);
        for ((x, z), y) in iproduct!((0..f).tuple_combinations(), 0..f).filter(|((x, z), y)| x != y && z != y)
        {
            layout_cone.system.rows.push((triangle(&pair(x, y), &pair(y, z), &pair(x, z)), false));
        }
        layout_cone
    }

    /// The multiples of a layout's limit; `with_drift`, also any positive multiple of its `eps` part.
    pub fn known(layout: &Layout<F>, with_drift: bool) -> Self {
        let places = match layout {
            Layout::Line(at) => Some(at.iter().map(|x| at.iter().filter(|&y| y < x).count()).collect()),
            Layout::General(_) => None,
        };
        let variables = 1 + usize::from(with_drift);
        let between = |x: usize, y: usize| {
            let distance = layout.distance(x, y);
            [distance.base(), distance.drift()].into_iter().take(variables).enumerate().collect()
        };
        LayoutCone::new(layout.facilities(), variables, places, between)
    }

    /// Only the layouts that meet `conditions`.
    pub fn restricted(mut self, conditions: &Conditions) -> Self {
        for (sum, sign) in conditions {
            let directions: &[i64] = if sign.is_eq() { &[1, -1] } else { &[*sign as i64] };
            for direction in directions {
                let term = |&((x, y), c): &((usize, usize), i64)| {
                    scaled(&self.between[x][y], &F::int(c * direction))
                };
                self.system.rows.push((sum.terms().iter().flat_map(term).collect(), sign.is_ne()));
            }
        }
        self
    }

    pub fn facilities(&self) -> usize {
        self.between.len()
    }

    /// Adds an agent to `system`, which extends this cone of layouts's, and returns its distances.
    pub fn add_agent(
        &self,
        system: &mut System<F>,
        setting: &Setting<F>,
        report: &Report,
        cell: Cell,
    ) -> Vec<Form<F>> {
        let f = self.facilities();
        let distances: Vec<Form<F>> = if let Some(places) = &self.places {
            let step = system.new_variable();
            let distance = |x: usize| {
                let ahead = x != cell.nearest && (places[x] > places[cell.nearest]) == cell.rightward;
                self.between[cell.nearest][x]
                    .iter()
                    .cloned()
                    .chain(scaled(&step, &F::int(if ahead { -1 } else { 1 })))
                    .collect()
            };
            (0..f).map(distance).collect()
        } else {
            let distances: Vec<Form<F>> = (0..f).map(|_| system.new_variable()).collect();
            let known_closer = |x: usize, y: usize| x == cell.nearest || report.prefers(x, y);
            for (x, y) in (0..f).tuple_combinations() {
                system.rows.push((triangle(&distances[x], &distances[y], &self.between[x][y]), false));
                for (near, far) in
                    [(x, y), (y, x)].into_iter().filter(|&(near, far)| !known_closer(far, near))
                {
                    system
                        .rows
                        .push((triangle(&distances[near], &self.between[x][y], &distances[far]), false));
                }
            }
            distances
        };
        for row in setting.rows(report, f, cell.nearest) {
            let form = row.terms.iter().flat_map(|(x, c)| scaled(&distances[*x], c)).collect();
            system.rows.push((form, row.is_strict));
        }
        distances
    }

    /// The cells in which one agent can truthfully make `report`.
    pub fn cells(&self, setting: &Setting<F>, report: &Report) -> Vec<Cell> {
        let sides = if self.places.is_some() { &[false, true][..] } else { &[false] };
        let cells = iproduct!(report.possible_nearest(self.facilities()).iter(), sides);
        let is_possible = |cell: &Cell| {
            let mut system = self.system.clone();
            self.add_agent(&mut system, setting, report, *cell);
            system.strict_point(&mut system.cone()).is_some()
        };
        cells.map(|(nearest, &rightward)| Cell { nearest, rightward }).filter(is_possible).collect()
    }

    /// The layout at `point + eps·inner`.
    pub fn layout(&self, point: &[F], inner: &[F]) -> Layout<F> {
        let distances = |row: &Vec<Form<F>>| {
            row.iter().map(|d| Eps::new(evaluate(d, point), evaluate(d, inner))).collect()
        };
        match self.places.as_ref().and_then(|places| places.iter().position(|&place| place == 0)) {
            Some(leftmost) => Layout::Line(distances(&self.between[leftmost])),
            None => Layout::General(self.between.iter().map(distances).collect()),
        }
    }
}

/// The cells that admit `report` on a known layout for every small enough `eps`. A cell is convex,
/// so that holds if it admits the report for some `eps`, and its closure does in the limit.
pub(crate) fn cells_on<F: Field>(layout: &Layout<F>, setting: &Setting<F>, report: &Report) -> Vec<Cell> {
    let limit = LayoutCone::known(layout, false);
    if !layout.numbers().iter().any(|number| number.has_eps()) {
        return limit.cells(setting, report);
    }
    let in_closure = |cell: &Cell| {
        let mut system = limit.system.clone();
        limit.add_agent(&mut system, setting, report, *cell);
        system.cone().strict_point(&[0]).is_ok()
    };
    LayoutCone::known(layout, true).cells(setting, report).into_iter().filter(in_closure).collect()
}
