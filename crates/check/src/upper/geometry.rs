//! Distances as linear forms in variables that are never negative.
//!
//! On the line the facilities stand in index order. The variables are the gaps between them, and
//! each agent's distance to its nearest. In a general metric they are the distances themselves.

use distortion_exact::{Field, Real};

#[derive(Clone, Copy)]
pub struct Agent {
    pub nearest: usize,
    pub(super) cell: usize,
    /// The first of its variables.
    pub variable: usize,
}

impl Agent {
    /// On the line, whether it is right of its nearest facility.
    pub fn is_right(&self) -> bool {
        self.cell % 2 == 1
    }
}

/// (variable, coefficient) terms, in which a variable may occur more than once.
pub type Form<F = Real> = Vec<(usize, F)>;

/// What a row stands for, so that a proof can be printed. No check reads it. An agent goes by her first variable.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Says {
    Apart,
    Triangle,
    NoFarther {
        agent: usize,
        near: usize,
        far: usize,
    },
    Approval {
        agent: usize,
        facility: usize,
        approves: bool,
    },
    /// The assumptions are numbered first, and then the questions.
    Declared {
        agent: usize,
        number: usize,
    },
    InOrder {
        left: usize,
        right: usize,
    },
    Unsafe,
    Gaps,
    ClosestSource,
    NoSaving,
}

/// `form ≥ 0`, or `form > 0` if strict.
#[derive(Clone, Debug)]
pub struct Row<F = Real> {
    pub form: Form<F>,
    pub strict: bool,
    pub says: Says,
}

impl Says {
    pub(super) fn at_least<F: Field>(self, larger: Form<F>, smaller: Form<F>) -> Row<F> {
        Row { form: [larger, scaled(smaller, &F::int(-1))].concat(), strict: false, says: self }
    }

    pub(super) fn above<F: Field>(self, larger: Form<F>, smaller: Form<F>) -> Row<F> {
        Row { strict: true, ..self.at_least(larger, smaller) }
    }
}

pub(super) fn scaled<F: Field>(form: Form<F>, factor: &F) -> Form<F> {
    form.into_iter().map(|(variable, coefficient)| (variable, coefficient.times(factor))).collect()
}

fn sum_of<F: Field>(variables: std::ops::Range<usize>) -> Form<F> {
    variables.map(|variable| (variable, F::one())).collect()
}

#[derive(Clone, Copy)]
pub struct Geometry {
    pub line: bool,
    pub facilities: usize,
}

impl Geometry {
    /// A cell tells an agent's nearest facility, and on the line its side: 2x is left of x, and
    /// 2x + 1 right of it. Within a cell every distance is linear.
    pub(super) fn cells(&self) -> usize {
        if self.line { 2 * self.facilities } else { self.facilities }
    }

    pub(super) fn nearest(&self, cell: usize) -> usize {
        if self.line { cell / 2 } else { cell }
    }

    pub(super) fn layout_variables(&self) -> usize {
        if self.line { self.facilities - 1 } else { self.facilities * (self.facilities - 1) / 2 }
    }

    pub(super) fn agent_variables(&self) -> usize {
        if self.line { 1 } else { self.facilities }
    }

    /// The distance between two facilities.
    pub fn between<F: Field>(&self, x: usize, y: usize) -> Form<F> {
        let (low, high) = (x.min(y), x.max(y));
        if self.line || x == y {
            return sum_of(low..high);
        }
        vec![(high * (high - 1) / 2 + low, F::one())]
    }

    /// The distance from an agent to a facility.
    pub fn distance<F: Field>(&self, agent: &Agent, x: usize) -> Form<F> {
        if !self.line {
            return vec![(agent.variable + x, F::one())];
        }
        let towards = if agent.is_right() { x > agent.nearest } else { x < agent.nearest };
        let mut form = self.between(agent.nearest, x);
        form.push((agent.variable, F::int(if towards { -1 } else { 1 })));
        form
    }

    /// On the line, an agent's position when the first facility is at 0.
    pub(super) fn position<F: Field>(&self, agent: &Agent) -> Form<F> {
        let mut form = self.between(0, agent.nearest);
        form.push((agent.variable, F::int(if agent.is_right() { 1 } else { -1 })));
        form
    }

    /// The facilities are at distinct points of a metric.
    pub(super) fn layout_rows<F: Field>(&self) -> Vec<Row<F>> {
        let apart = (0..self.layout_variables()).map(|k| Says::Apart.above(sum_of(k..k + 1), Form::new()));
        let triangles = (0..self.facilities).flat_map(|z| self.triangles(z, |x| self.between(z, x)));
        apart.chain(triangles).collect()
    }

    /// The agent is a point of the metric, and no facility is nearer than its nearest.
    pub(super) fn agent_rows<F: Field>(&self, agent: &Agent) -> Vec<Row<F>> {
        let next = |x: usize| if agent.is_right() { x == agent.nearest + 1 } else { x + 1 == agent.nearest };
        let rivals = (0..self.facilities).filter(|&x| if self.line { next(x) } else { x != agent.nearest });
        let nearest = rivals.map(|x| self.no_farther(agent, agent.nearest, x));
        nearest.chain(self.triangles(self.facilities, |x| self.distance(agent, x))).collect()
    }

    pub(super) fn no_farther<F: Field>(&self, agent: &Agent, near: usize, far: usize) -> Row<F> {
        Says::NoFarther { agent: agent.variable, near, far }
            .at_least(self.distance(agent, far), self.distance(agent, near))
    }

    /// In a general metric, the triangles of one point with two of the first `count` facilities.
    fn triangles<F: Field>(&self, count: usize, to: impl Fn(usize) -> Form<F>) -> Vec<Row<F>> {
        let pairs = (0..count).flat_map(|y| (0..y).map(move |x| (x, y))).filter(|_| !self.line);
        let rows = pairs.flat_map(|(x, y)| {
            let sides = [to(x), to(y), self.between(x, y)];
            [0, 1, 2].map(|k| {
                Says::Triangle
                    .at_least([&sides[(k + 1) % 3][..], &sides[(k + 2) % 3]].concat(), sides[k].clone())
            })
        });
        rows.collect()
    }
}
