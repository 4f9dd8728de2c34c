//! The inequalities of a cycle. A proof names them by their places, so each list here is in the order
//! of its namesake in the Lean library.

use crate::numbers::top_and_bottom;
use crate::statement::Space;
use distortion_check::parts::{CostTable, Report};
use distortion_exact::{Field, Real};
use itertools::Itertools;
use std::iter::once;

/// The facilities are the points from 0, and the agents those from this one.
const FIRST_AGENT: usize = 3;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Var {
    /// The lower point first.
    Dist(usize, usize),
    Position(usize),
    Least(usize),
    Price(usize, usize),
    One,
}

use Var::{Least, One, Position, Price};

fn dist(p: usize, q: usize) -> Var {
    Var::Dist(p.min(q), p.max(q))
}

/// The sum of the terms is at least 0, or above it.
#[derive(Clone)]
pub struct Row {
    pub strict: bool,
    pub terms: Vec<(Var, Real)>,
}

/// One of some lists of rows holds.
pub type Clause = Vec<Vec<Row>>;

/// A clause, and the Lean `Fact` that stands for it.
pub struct Fact {
    pub name: String,
    pub clause: Clause,
}

fn weighted(strict: bool, (small, by): (&[Var], &Real), (large, and_by): (&[Var], &Real)) -> Row {
    let terms =
        small.iter().map(|&var| (var, by.negated())).chain(large.iter().map(|&var| (var, and_by.clone())));
    Row { strict, terms: terms.collect() }
}

fn at_most(small: &[Var], large: &[Var]) -> Row {
    weighted(false, (small, &Real::one()), (large, &Real::one()))
}

fn below(small: &[Var], large: &[Var]) -> Row {
    Row { strict: true, ..at_most(small, large) }
}

pub struct Setting<'a> {
    pub facilities: usize,
    pub space: Space,
    pub ranks: bool,
    pub alpha: Option<&'a Real>,
}

impl Setting<'_> {
    /// `given`, and then what is true of every placement of so many agents. A search tries them in this order.
    pub fn facts(&self, agents: usize, given: Vec<Clause>) -> Vec<Fact> {
        let mut facts = Vec::new();
        let mut add = |name: String, clause: Clause| facts.push(Fact { name, clause });
        given.into_iter().enumerate().for_each(|(index, clause)| add(format!(".given {index}"), clause));
        let (facilities, agents) = (0..self.facilities, FIRST_AGENT..FIRST_AGENT + agents);
        let only = |row: Row| vec![vec![row]];
        add(".unit".into(), only(below(&[], &[One])));
        for p in agents.clone() {
            add(
                format!(".nearest {p}"),
                facilities.clone().map(|x| vec![at_most(&[dist(p, x)], &[Least(p)])]).collect(),
            );
        }
        for (p, x) in facilities.clone().chain(agents).cartesian_product(facilities.clone()) {
            if p == x {
                add(format!(".self {x}"), only(at_most(&[dist(x, x)], &[])));
                continue;
            } else if p >= FIRST_AGENT {
                add(format!(".least {p} {x}"), only(at_most(&[Least(p)], &[dist(p, x)])));
            } else if p < x {
                add(format!(".apart {p} {x}"), only(below(&[], &[dist(p, x)])));
                if self.space == Space::OrderedLine {
                    add(format!(".ordered {p} {x}"), only(below(&[Position(p)], &[Position(x)])));
                }
            }
            for y in facilities.clone().filter(|&y| y != p && y != x) {
                let detours = once([p, y, x]).chain((p >= FIRST_AGENT && x < y).then_some([x, p, y]));
                for [a, b, c] in detours.filter(|_| p >= FIRST_AGENT || p < x) {
                    add(
                        format!(".triangle {a} {b} {c}"),
                        only(at_most(&[dist(a, c)], &[dist(a, b), dist(b, c)])),
                    );
                }
            }
            if self.space != Space::General && p > x {
                for (a, b) in [(p, x), (x, p)] {
                    add(
                        format!(".reaches {a} {b}"),
                        only(at_most(&[Position(a)], &[Position(b), dist(a, b)])),
                    );
                }
                let left_of = |a, b| vec![at_most(&[dist(a, b), Position(a)], &[Position(b)])];
                add(format!(".side {p} {x}"), vec![left_of(p, x), left_of(x, p)]);
            }
        }
        facts
    }

    /// `allCycles`.
    pub fn cycles(&self) -> Vec<Vec<usize>> {
        match self.facilities {
            3 => vec![vec![0, 1], vec![0, 2], vec![1, 2], vec![0, 1, 2], vec![0, 2, 1]],
            _ => vec![vec![0, 1]],
        }
    }

    /// `approvesRow` or `refusesRow`.
    fn approval(&self, approves: bool, p: usize, x: usize) -> Row {
        let (top, bottom) = top_and_bottom(self.alpha.expect("approvals have an alpha"));
        let (trip, reach) = ((&[dist(p, x)][..], &bottom), (&[Least(p)][..], &top));
        if approves { weighted(false, trip, reach) } else { weighted(true, reach, trip) }
    }

    /// `reportRows`.
    fn report(&self, p: usize, Report { ranking, approves, .. }: &Report) -> Vec<Row> {
        let pairs = ranking.iter().tuple_combinations().map(|(&x, &y)| at_most(&[dist(p, x)], &[dist(p, y)]));
        let first = ranking.first().map(|&x| at_most(&[dist(p, x)], &[Least(p)]));
        let approvals = (0..self.facilities).filter(|_| self.alpha.is_some());
        pairs.chain(first).chain(approvals.map(|x| self.approval(approves.contains(&x), p, x))).collect()
    }

    /// `tableClauses`.
    pub fn table(&self, table: &CostTable, p: usize) -> Vec<Clause> {
        let price = |(x, &cost): (usize, &i64)| {
            let (one, cost) = (Real::one(), Real::from(cost));
            let (price, listed) = ((&[Price(p, x)][..], &one), (&[One][..], &cost));
            [weighted(false, price, listed), weighted(false, listed, price)]
        };
        let rows = |(report, costs): (&Report, &Vec<i64>)| {
            self.report(p, report).into_iter().chain(costs.iter().enumerate().flat_map(price)).collect()
        };
        vec![table.iter().map(rows).collect()]
    }

    /// `unlisted`.
    pub fn unlisted(&self, table: &CostTable) -> Clause {
        let all = 0..self.facilities;
        let rankings = all.clone().permutations(if self.ranks { self.facilities } else { 0 });
        let sets = all.powerset().filter(|set| set.is_empty() || self.alpha.is_some()).sorted().collect_vec();
        (rankings.cartesian_product(sets))
            .map(|(ranking, approves)| Report { ranking, approves, tiers: Vec::new(), yes: 0 })
            .filter(|report| !table.contains_key(report))
            .map(|report| self.report(FIRST_AGENT, &report))
            .collect()
    }

    /// `virtualClauses`.
    pub fn virtual_min_match(&self, p: usize) -> Vec<Clause> {
        let all = 0..self.facilities;
        let clauses = |x: usize| {
            let bounds = all.clone().map(|y| at_most(&[Price(p, y)], &[dist(x, y)]));
            let attained = |y: usize| vec![self.approval(true, p, y), at_most(&[dist(y, x)], &[Price(p, x)])];
            [
                vec![
                    vec![self.approval(false, p, x)],
                    once(self.approval(true, p, x)).chain(bounds).collect(),
                ],
                all.clone().map(attained).collect(),
            ]
        };
        all.clone().flat_map(clauses).collect()
    }
}

/// `cycleClauses`.
pub fn cycle(bound: &Real, own: impl Fn(usize) -> Vec<Clause>, seats: &[usize]) -> Vec<Clause> {
    let each = |var: fn(usize, usize) -> Var, seats: &[usize]| {
        (FIRST_AGENT..).zip(seats).map(|(p, &x)| var(p, x)).collect_vec()
    };
    let (top, bottom) = top_and_bottom(bound);
    let next = [&seats[1..], &seats[..1]].concat();
    let exceeds = weighted(true, (&each(dist, &next), &top), (&each(dist, seats), &bottom));
    let others = seats.iter().copied().permutations(seats.len()).skip(1);
    let trades = others.map(|other| at_most(&each(Price, seats), &each(Price, &other)));
    let rows = once(exceeds).chain(trades).map(|row| vec![vec![row]]);
    rows.chain((FIRST_AGENT..FIRST_AGENT + seats.len()).flat_map(own)).collect()
}
