//! A rule that was traced from a function: it compares sums of counts and capacities, and its outcome is linear in them.

use distortion_model::{Assignment, Report, Roster};
use std::collections::HashMap;

/// Coefficients of the counts of the groups and then of the capacities, by number.
pub type Sum = Vec<(usize, i64)>;

pub enum Tree {
    /// The first subtree where the sum is at least 0, and else the second.
    Fork(Sum, Box<[Tree; 2]>),
    /// For each group, its agents at each facility.
    Seats(Vec<Vec<Sum>>),
    Winners(Vec<usize>),
}

pub struct Traced {
    /// The number of each report's group.
    pub groups: HashMap<Report, usize>,
    pub tree: Tree,
}

impl Traced {
    /// Every outcome that it may return. The error says what is wrong with the rule.
    pub fn outputs(&self, roster: &Roster) -> Result<Vec<Assignment>, &'static str> {
        let numbers: Option<Vec<usize>> =
            roster.groups.iter().map(|group| self.groups.get(&group.report).copied()).collect();
        let numbers = numbers.ok_or("it does not list one of the profile's reports")?;
        let mut amounts = [vec![0; self.groups.len()], roster.capacities.clone()].concat();
        numbers.iter().zip(&roster.groups).for_each(|(&number, group)| amounts[number] += group.count);
        let value = |sum: &Sum| {
            let mut terms = sum.iter().map(|&(k, factor)| i128::from(amounts[k]) * i128::from(factor));
            terms.try_fold(0, i128::checked_add).ok_or("one of its sums is too large")
        };
        let mut tree = &self.tree;
        let rows = loop {
            match tree {
                Tree::Fork(sum, sides) => tree = &sides[usize::from(value(sum)? < 0)],
                Tree::Winners(winners) => return Ok(winners.iter().map(|&x| roster.all_to(x)).collect()),
                Tree::Seats(rows) => break rows,
            }
        };
        let mut assignment = Assignment::empty(numbers.len(), roster.facilities);
        for (group, &number) in numbers.iter().enumerate() {
            for (seats, sum) in assignment[group].iter_mut().zip(&rows[number]) {
                *seats = value(sum)?
                    .try_into()
                    .ok()
                    .filter(|&seats| seats <= amounts[number])
                    .ok_or(NO_ASSIGNMENT)?;
            }
        }
        roster.allowed().contains(&assignment).then(|| vec![assignment]).ok_or(NO_ASSIGNMENT)
    }
}

const NO_ASSIGNMENT: &str = "its seats do not give each agent one seat within the capacities";
