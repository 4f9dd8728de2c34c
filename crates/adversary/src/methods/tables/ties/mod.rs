//! The worst of a rule's tie-breaks when there are too many to list.
//!
//! Choosing the rule's assignment and the alternative together is a transport problem with three
//! indices, whose LP can be fractional. Branching on the rule's assignment decides it exactly, since the
//! alternative to a whole assignment is whole.

mod program;

use crate::Refusal;
use distortion_control as control;
use distortion_exact::{Field, Ordered};
use distortion_model::{Assignment, FacilitySet, Roster, Split, Subgroup};
use itertools::Itertools;
use program::{Block, Data, Program};

const MAX_BRANCHES: usize = 20_000;
/// About how far the first prices are from those of the optimum, as a share of the largest gain.
const FIRST_ERROR: f64 = 1.0 / 64.0;
/// The same for the prices of the case that was split.
const LATER_ERROR: f64 = 1.0 / 4096.0;

/// The assignments within some ties. The rows of its LP are the seats of each facility, no seat, the
/// alternatives at each facility, and no alternative.
pub(super) struct TieBreaks<'a> {
    roster: &'a Roster,
    subgroups: Vec<Subgroup>,
    may_be_empty: FacilitySet,
    /// Each group with each facility that it may have, ascending.
    pub cells: Vec<(usize, usize)>,
}

impl<'a> TieBreaks<'a> {
    pub fn new(roster: &'a Roster, ties: &[FacilitySet]) -> Self {
        let allowed = roster.allowed();
        let subgroups = allowed.subgroups(Some(ties));
        let cells = subgroups.iter().flat_map(|own| own.facilities.iter().map(|x| (own.group, x))).collect();
        TieBreaks { roster, subgroups, may_be_empty: allowed.may_keep_empty_seats(Some(ties)), cells }
    }

    /// The seats that an assignment leaves empty, and those that an alternative does.
    fn spare_seats(&self) -> [u64; 2] {
        [self.roster.allowed().capacities(), &self.roster.capacities]
            .map(|seats| seats.iter().sum::<u64>() - self.roster.agents())
    }

    /// Those of the subgroups, and then those of the empty seats, whose gains are the zeros at the end.
    fn blocks(&self, subgroups: &[Subgroup]) -> Vec<Block> {
        let (f, [spare, spare_alternatives]) = (self.roster.facilities, self.spare_seats());
        let (zeros, bests) = (self.cells.len() * f, f + 1..2 * f + 1);
        let block = |&Subgroup { group, count, facilities }: &Subgroup| {
            let seat = |x: usize| (x, f * self.cells.partition_point(|cell| *cell < (group, x)));
            Block { count, seats: facilities.iter().map(seat).collect(), bests: bests.clone() }
        };
        let empty_seats = self.may_be_empty.iter().map(|x| (x, zeros)).collect();
        let empty = [
            Block { count: spare, seats: empty_seats, bests: bests.end..bests.end + 1 },
            Block { count: spare_alternatives, seats: vec![(f, zeros)], bests: bests.clone() },
        ];
        subgroups.iter().map(block).chain(empty.into_iter().filter(|own| own.count > 0)).collect()
    }

    /// One with a positive gain, given the gain of each cell with each alternative.
    pub fn with_positive_gain<F: Field>(&self, mut gains: Vec<F>) -> Result<Option<Assignment>, Refusal> {
        let (roster, [spare, spare_alternatives]) = (self.roster, self.spare_seats());
        gains.extend(vec![F::zero(); roster.facilities]);
        let floats: Vec<f64> = gains.iter().map(F::approx).collect();
        let largest = floats.iter().fold(0.0, |largest: f64, gain| largest.max(gain.abs()));
        let totals =
            [roster.allowed().capacities(), &[spare_alternatives], &roster.capacities, &[spare]].concat();
        let mut pending = vec![(self.subgroups.clone(), vec![F::zero(); totals.len()], FIRST_ERROR)];
        let data = Data { gains, floats, largest, totals };
        for _ in (0..).take_while(|&tried| tried < MAX_BRANCHES || control::current().lifts_limits()) {
            let Some((subgroups, prices, error)) = pending.pop() else { return Ok(None) };
            let blocks = self.blocks(&subgroups);
            let mut program = Program::new(&data, &blocks, &prices, error);
            let Some(amounts) = program.solve()? else { continue };
            match self.whole(&subgroups, amounts) {
                Ok(assignment) => return Ok(Some(assignment)),
                Err(cases) => pending.extend(cases.map(|case| (case, program.prices.clone(), LATER_ERROR))),
            }
        }
        Err(Refusal::TooLarge(format!(
            "the worst tie-break was not settled in {MAX_BRANCHES} branches; give `attack` a --time-limit for a lower bound"
        )))
    }

    /// The assignment with these amounts, or else two cases that both leave them out, the nearer one last.
    fn whole<F: Field>(
        &self,
        subgroups: &[Subgroup],
        amounts: Vec<(usize, usize, F)>,
    ) -> Result<Assignment, [Vec<Subgroup>; 2]> {
        let amounts = amounts.into_iter().filter(|own| own.0 < subgroups.len());
        let amounts =
            amounts.ordered_by_key(|own| (own.0, own.1)).coalesce(|a, b| match (a.0, a.1) == (b.0, b.1) {
                true => Ok((a.0, a.1, a.2.plus(&b.2))),
                false => Err((a, b)),
            });
        let mut assignment = Assignment::empty(self.roster.groups.len(), self.roster.facilities);
        let mut fractions = Vec::new();
        for (subgroup, facility, amount) in amounts {
            let below = floor(&amount);
            assignment[subgroups[subgroup].group][facility] += below;
            if F::count(below) != amount {
                let split = Split { subgroup, facility, count: below + 1 };
                fractions.push((amount.minus(&F::count(below)).approx(), split));
            }
        }
        let from_half = |own: &(f64, Split)| (own.0 - 0.5).abs();
        let Some((fraction, split)) =
            fractions.into_iter().min_by(|a, b| from_half(a).total_cmp(&from_half(b)))
        else {
            return Ok(assignment);
        };
        let [more, fewer] = split.cases(subgroups);
        Err(if fraction < 0.5 { [more, fewer] } else { [fewer, more] })
    }
}

/// The float proposes and the comparisons decide.
fn floor<F: Field>(value: &F) -> u64 {
    let start = ((value.approx() * (1.0 - 1e-14)) as u64).saturating_sub(2);
    (start..).find(|&whole| F::count(whole + 1) > *value).unwrap_or(start)
}
