//! The LP of a rule's tie-breaks. It has a block for each subgroup, and a column for each seat and alternative.
//!
//! Its rows count the seats at each facility, no seat, the alternatives at each facility, and no alternative.
//! The penalty for breaking one grows until none is broken. At every penalty the optimum is an upper bound.

use distortion_control::Stop;
use distortion_exact::{Field, Order};
use distortion_model::{FacilitySet, Roster, Subgroup};
use distortion_simplex::keyed::{Blocks, Column, Keyed};
use std::ops::Range;

/// About how far the first prices are from those of the optimum, as a share of the largest gain.
const FIRST_ERROR: f64 = 1.0 / 16.0;
/// The same for the prices of the case that was split.
const LATER_ERROR: f64 = 1.0 / 1024.0;

/// The gain of each cell with each alternative.
pub struct Gains<'a, F> {
    /// Each group with each facility that it may have, ascending.
    cells: &'a [(usize, usize)],
    facilities: usize,
    /// A row of zeros comes last.
    exact: Vec<F>,
    floats: Vec<f64>,
    largest: f64,
}

impl<'a, F: Field> Gains<'a, F> {
    pub fn new(cells: &'a [(usize, usize)], facilities: usize, mut exact: Vec<F>) -> Self {
        exact.extend(vec![F::zero(); facilities]);
        let floats: Vec<f64> = exact.iter().map(F::approx).collect();
        let largest = floats.iter().fold(0.0, |largest: f64, gain| largest.max(gain.abs()));
        Gains { cells, facilities, exact, floats, largest }
    }

    fn start(&self, group: usize, seat: usize) -> usize {
        self.facilities * self.cells.partition_point(|cell| *cell < (group, seat))
    }

    pub fn of(&self, group: usize, seat: usize) -> &[F] {
        &self.exact[self.start(group, seat)..][..self.facilities]
    }
}

struct Block {
    /// `None` for empty seats.
    group: Option<usize>,
    count: u64,
    /// The row of each seat, ascending, and where its gains begin.
    seats: Vec<(usize, usize)>,
    /// The rows of the alternatives.
    bests: Range<usize>,
}

/// An optimum with a positive gain.
pub struct Solution<F> {
    prices: Vec<F>,
    /// Each with its group, the groups ascending.
    columns: Vec<(Option<usize>, Column)>,
    /// A subgroup, a seat, and how many have it.
    pub amounts: Vec<(usize, usize, F)>,
}

pub struct Program<'a, F> {
    gains: &'a Gains<'a, F>,
    blocks: Vec<Block>,
    totals: Vec<F>,
}

impl<'a, F: Field> Program<'a, F> {
    pub fn new(
        gains: &'a Gains<F>,
        roster: &Roster,
        subgroups: &[Subgroup],
        may_be_empty: FacilitySet,
    ) -> Self {
        let (f, allowed) = (roster.facilities, roster.allowed());
        let [spare, spare_alternatives] = [allowed.capacities(), &roster.capacities]
            .map(|seats| seats.iter().sum::<u64>() - roster.agents());
        let (zeros, bests) = (gains.cells.len() * f, f + 1..2 * f + 1);
        let block = |&Subgroup { group, count, facilities }: &Subgroup| {
            let seats = facilities.iter().map(|x| (x, gains.start(group, x))).collect();
            Block { group: Some(group), count, seats, bests: bests.clone() }
        };
        let empty_seats = may_be_empty.iter().map(|x| (x, zeros)).collect();
        let empty = [
            Block { group: None, count: spare, seats: empty_seats, bests: bests.end..bests.end + 1 },
            Block { group: None, count: spare_alternatives, seats: vec![(f, zeros)], bests: bests.clone() },
        ];
        let blocks =
            subgroups.iter().map(block).chain(empty.into_iter().filter(|own| own.count > 0)).collect();
        let mut totals = Vec::new();
        totals.extend(allowed.capacities().iter().chain([&spare_alternatives]).map(|&total| F::count(total)));
        totals.extend(roster.capacities.iter().chain([&spare]).map(|&total| F::count(total).negated()));
        Program { gains, blocks, totals }
    }

    /// It starts near `parent`, whose subgroups these were split from. `None` if no gain is positive.
    pub fn solve(&self, parent: Option<&Solution<F>>) -> Result<Option<Solution<F>>, Stop> {
        let prices = parent.map_or_else(|| vec![F::zero(); self.totals.len()], |own| own.prices.clone());
        let (mut penalty, error) = (F::one(), if parent.is_some() { LATER_ERROR } else { FIRST_ERROR });
        while penalty.approx() < error * self.gains.largest {
            penalty = penalty.plus(&penalty);
        }
        let around = |prices: &[F], penalty: &F| {
            prices.iter().map(|own| [own.minus(penalty), own.plus(penalty)]).collect()
        };
        let keys = self.keys(&prices, parent.map_or(&[], |own| &own.columns));
        let mut keyed = Keyed::new(self, keys, self.totals.clone(), around(&prices, &penalty));
        loop {
            keyed.improve(1e-10 * self.gains.largest, &|_| true)?;
            if !keyed.gain().is_positive() {
                if !keyed.improve_exactly() {
                    return Ok(None);
                }
            } else if keyed.breaks_a_row() {
                penalty = penalty.times(&F::int(4));
                keyed.set_bounds(around(keyed.prices(), &penalty));
            } else {
                return Ok(Some(self.solution(&keyed)));
            }
        }
    }

    /// Where it can, each block keeps a column that its group had.
    fn keys(&self, prices: &[F], before: &[(Option<usize>, Column)]) -> Vec<(Column, F)> {
        let prices: Vec<f64> = prices.iter().map(F::approx).collect();
        let key = |(block, own): (usize, &Block)| {
            let of_group = before[before.partition_point(|old| old.0 < own.group)..].iter();
            let is_open = |old: &Column| {
                own.seats.iter().any(|seat| seat.0 == old.plus) && own.bests.contains(&old.minus)
            };
            let kept = of_group.take_while(|old| old.0 == own.group).map(|old| old.1).find(is_open);
            let first = Column { block, plus: own.seats[0].0, minus: own.bests.start };
            (
                kept.map_or_else(|| self.likely_best(first, &prices).0, |old| Column { block, ..old }),
                F::count(own.count),
            )
        };
        self.blocks.iter().enumerate().map(key).collect()
    }

    fn solution(&self, keyed: &Keyed<F>) -> Solution<F> {
        let group = |column: &Column| self.blocks[column.block].group;
        let mut used: Vec<(Column, &F)> = keyed.amounts().collect();
        used.order_by(|a, b| group(&a.0).cmp(&group(&b.0)).then_with(|| b.1.cmp(a.1)));
        let seated = used.iter().filter(|own| group(&own.0).is_some());
        Solution {
            prices: keyed.prices().to_vec(),
            columns: used.iter().map(|own| (group(&own.0), own.0)).collect(),
            amounts: seated.map(|(column, amount)| (column.block, column.plus, F::clone(amount))).collect(),
        }
    }

    fn place(&self, Column { block, plus, minus }: Column) -> usize {
        let Block { seats, bests, .. } = &self.blocks[block];
        seats[seats.partition_point(|seat| seat.0 < plus)].1 + minus - bests.start
    }
}

impl<F: Field> Blocks<F> for Program<'_, F> {
    fn gain(&self, column: Column) -> &F {
        &self.gains.exact[self.place(column)]
    }

    fn likely_best(&self, key: Column, prices: &[f64]) -> (Column, f64) {
        let (Block { seats, bests, .. }, floats) = (&self.blocks[key.block], &self.gains.floats);
        let of_key = floats[self.place(key)] + prices[key.minus] - prices[key.plus];
        let mut found = (key, of_key);
        for &(plus, start) in seats {
            for ((gain, price), minus) in
                floats[start..].iter().zip(&prices[bests.clone()]).zip(bests.start..)
            {
                if gain + price - prices[plus] > found.1 {
                    found = (Column { plus, minus, ..key }, gain + price - prices[plus]);
                }
            }
        }
        (found.0, found.1 - of_key)
    }

    fn better(&self, key: Column, prices: &[F]) -> Option<Column> {
        let Block { seats, bests, .. } = &self.blocks[key.block];
        let of_key = self.gain(key).plus(&prices[key.minus]).minus(&prices[key.plus]);
        seats.iter().find_map(|&(plus, start)| {
            let (bar, mut columns) =
                (of_key.plus(&prices[plus]), self.gains.exact[start..].iter().zip(bests.clone()));
            columns.find(|(gain, minus)| gain.plus(&prices[*minus]) > bar).map(|(_, minus)| Column {
                plus,
                minus,
                ..key
            })
        })
    }
}
