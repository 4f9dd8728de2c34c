//! An assignment, up to the exchange of identical agents.

use std::ops::{Index, IndexMut};

/// How many agents of each group go to each facility: `assignment[group][facility]`.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Assignment {
    facilities: usize,
    cells: Vec<u64>,
}

impl Assignment {
    pub fn empty(groups: usize, facilities: usize) -> Assignment {
        Assignment { facilities, cells: vec![0; groups * facilities] }
    }

    pub fn groups(&self) -> usize {
        self.cells.len() / self.facilities
    }

    pub fn facilities(&self) -> usize {
        self.facilities
    }

    pub fn rows(&self) -> impl Iterator<Item = &[u64]> {
        self.cells.chunks_exact(self.facilities)
    }

    /// (group, facility, count) for every positive count.
    pub fn entries(&self) -> impl Iterator<Item = (usize, usize, u64)> + '_ {
        self.rows().enumerate().flat_map(|(group, row)| {
            row.iter().enumerate().filter(|(_, count)| **count > 0).map(move |(x, &count)| (group, x, count))
        })
    }

    /// The same with one more group.
    pub(crate) fn with_group(&self, row: impl IntoIterator<Item = u64>) -> Assignment {
        Assignment { facilities: self.facilities, cells: self.cells.iter().copied().chain(row).collect() }
    }

    pub(crate) fn without_last_group(&self) -> Assignment {
        Assignment {
            facilities: self.facilities,
            cells: self.cells[..self.cells.len() - self.facilities].to_vec(),
        }
    }

    /// How many agents the facility takes.
    pub fn load(&self, facility: usize) -> u64 {
        self.rows().map(|row| row[facility]).sum()
    }

    pub fn loads(&self) -> Vec<u64> {
        (0..self.facilities).map(|x| self.load(x)).collect()
    }
}

impl Index<usize> for Assignment {
    type Output = [u64];

    #[inline]
    fn index(&self, group: usize) -> &[u64] {
        &self.cells[group * self.facilities..][..self.facilities]
    }
}

impl IndexMut<usize> for Assignment {
    #[inline]
    fn index_mut(&mut self, group: usize) -> &mut [u64] {
        &mut self.cells[group * self.facilities..][..self.facilities]
    }
}
