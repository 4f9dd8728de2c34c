//! What a rule asks of the counts before it returns an outcome, as linear inequalities joined by
//! "and" and "or". `docs/reference/counts.md` defines them.

use crate::model::ballot::{Ballot, Set};
use crate::model::report::Report;
use distortion_exact::{Field, Real};
use std::collections::HashMap;

/// A sum over all agents of what each gives.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Tally {
    Margin(usize, usize),
    /// The first places of a candidate among some.
    Firsts(usize, Set),
    Points(usize),
    /// The agents who put every candidate outside the set before this one.
    Confined(usize, Set),
    /// The agents with the report of this number.
    Agents(usize),
    Capacity(usize),
    /// The agents with the report of this number, and a seat at this facility.
    Seated(usize, usize),
}

/// Tallies, each with a coefficient.
pub type Sum = Vec<(Tally, i64)>;

pub fn negated(sum: &[(Tally, i64)]) -> Sum {
    sum.iter().map(|&(tally, coefficient)| (tally, -coefficient)).collect()
}

#[derive(Clone, Debug)]
pub enum Condition {
    /// The form of this number is at least 0, or above 0.
    Row {
        form: usize,
        is_strict: bool,
    },
    All(Vec<Condition>),
    /// A choice among options.
    Any(Vec<Condition>),
}

impl Condition {
    pub fn all(parts: impl IntoIterator<Item = Condition>) -> Condition {
        Condition::All(parts.into_iter().collect())
    }

    /// A choice with one option is that option.
    pub fn any(options: impl IntoIterator<Item = Condition>) -> Condition {
        let mut options: Vec<Condition> = options.into_iter().collect();
        if options.len() == 1 { options.remove(0) } else { Condition::Any(options) }
    }

    /// Appends its rows and its choices from left to right, without entering a choice.
    pub fn unfold<'a>(&'a self, rows: &mut Vec<(usize, bool)>, choices: &mut Vec<&'a [Condition]>) {
        match self {
            Condition::Row { form, is_strict } => rows.push((*form, *is_strict)),
            Condition::All(parts) => parts.iter().for_each(|part| part.unfold(rows, choices)),
            Condition::Any(options) => choices.push(options),
        }
    }

    /// Whether it holds where each form has the sign that `sign` gives.
    pub fn holds(&self, sign: &mut dyn FnMut(usize) -> std::cmp::Ordering) -> bool {
        match self {
            Condition::Row { form, is_strict } => sign(*form) as i8 >= i8::from(*is_strict),
            Condition::All(parts) => parts.iter().all(|part| part.holds(sign)),
            Condition::Any(options) => options.iter().any(|option| option.holds(sign)),
        }
    }
}

/// The linear forms that conditions refer to. Their variables are the numbers of agents of each class:
/// those with one report and, in an assignment, one seat.
pub struct Forms {
    pub facilities: usize,
    /// 1 in an election.
    seats: usize,
    ballots: Vec<Ballot>,
    scores: Vec<Real>,
    numbers: HashMap<Sum, usize>,
    /// For each form, the coefficient of each class.
    pub coefficients: Vec<Vec<Real>>,
}

impl Forms {
    pub fn new(reports: &[Report], facilities: usize, is_election: bool, scores: &[Real]) -> Forms {
        Forms {
            facilities,
            seats: if is_election { 1 } else { facilities },
            ballots: reports.iter().map(|report| Ballot::of(report, facilities)).collect(),
            scores: scores.to_vec(),
            numbers: HashMap::new(),
            coefficients: Vec::new(),
        }
    }

    pub fn classes(&self) -> usize {
        self.ballots.len() * self.seats
    }

    pub fn class(&self, report: usize, seat: usize) -> usize {
        report * self.seats + seat % self.seats
    }

    fn given(&self, tally: Tally, class: usize) -> Real {
        let (report, seat) = (class / self.seats, class % self.seats);
        let (ballot, one_if) = (&self.ballots[report], |holds: bool| Real::int(holds.into()));
        match tally {
            Tally::Margin(x, y) => Real::int(ballot.margin(x, y)),
            Tally::Firsts(x, among) => {
                let first = ballot.first_among(among);
                Real::fraction((first >> x & 1) as i64, first.count_ones().into())
            }
            Tally::Points(x) => ballot.points(x, &self.scores),
            Tally::Confined(x, within) => one_if(ballot.no_higher_than(x) & !within == 0),
            Tally::Agents(own) => one_if(own == report),
            Tally::Capacity(x) => one_if(x == seat),
            Tally::Seated(own, x) => one_if((own, x) == (report, seat)),
        }
    }

    /// `sum` is at least 0, or above 0.
    pub fn row(&mut self, sum: Sum, is_strict: bool) -> Condition {
        let form = self.numbers.get(&sum).copied().unwrap_or_else(|| {
            let coefficient = |class: usize| {
                let terms =
                    sum.iter().map(|&(tally, factor)| self.given(tally, class).times(&Real::int(factor)));
                terms.fold(Real::zero(), |total, term| total.plus(&term))
            };
            self.coefficients.push((0..self.classes()).map(coefficient).collect());
            self.numbers.insert(sum, self.coefficients.len() - 1);
            self.coefficients.len() - 1
        });
        Condition::Row { form, is_strict }
    }

    pub fn at_least(&mut self, larger: Tally, smaller: Tally) -> Condition {
        self.row(vec![(larger, 1), (smaller, -1)], false)
    }

    /// The facilities but for one, ascending.
    pub fn others(&self, x: usize) -> impl Iterator<Item = usize> + use<> {
        (0..self.facilities).filter(move |&y| y != x)
    }
}
