//! Which units a shard has, and how it lists them without listing those of the others.
//!
//! The shards stand in a circle. Each prefix of a multiset has a *window* of neighbouring shards, which lies
//! within that of the prefix before it, at a place that a hash picks. The window of a whole multiset is one
//! shard. A shard follows only the prefixes whose windows hold it.

pub const MAX_SHARDS: u64 = 1_000_000;

/// One of `count` parts of a search.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Shard {
    pub index: u64,
    pub count: u64,
}

impl Shard {
    pub const WHOLE: Shard = Shard { index: 0, count: 1 };
}

/// How the units of a search are divided among its shards.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Division {
    /// By turns if the family is small, and else by windows.
    #[default]
    Open,
    /// Every shard lists all units, and has those whose number leaves its index as the remainder.
    Turns,
    /// With a checksum of all that decides the windows.
    Windows(u64),
}

/// The windows are so narrow that a shard follows about one prefix of each length for so many of its units.
const UNITS_FOR_A_PREFIX: f64 = 16.0;

/// A bijection whose every bit depends on every bit of both numbers.
pub(crate) fn mixed(hash: u64, number: u64) -> u64 {
    let round = |hash: u64, factor: u64| (hash ^ hash >> 31).wrapping_mul(factor);
    let hash = round(round(hash.wrapping_add(number + 1), 0x9e37_79b9_7f4a_7c15), 0xbf58_476d_1ce4_e5b9);
    hash ^ hash >> 31
}

/// The windows of the multisets of one size, as one shard sees them.
pub(crate) struct Windows {
    /// For each length of a prefix.
    widths: Vec<u64>,
    /// For each length so far, the hash of the prefix and the shard's place in its window.
    places: Vec<(u64, u64)>,
}

impl Windows {
    pub fn new(shard: Shard, reports: usize, (size, subfamily): (usize, usize)) -> Windows {
        let (mut widths, mut extensions) = (vec![1; size + 1], 1.0);
        for length in (1..size).rev() {
            extensions *= (reports + length) as f64 / (length + 1) as f64;
            widths[length] = ((extensions / UNITS_FOR_A_PREFIX) as u64).clamp(1, shard.count);
        }
        widths[0] = shard.count;
        Windows {
            widths,
            places: vec![(mixed(mixed(0, size as u64), subfamily as u64), shard.index); size + 1],
        }
    }

    /// Whether the shard is in the window of the last prefix of this length that it was in, and one more report.
    #[inline]
    pub fn hold(&mut self, length: usize, report: usize) -> bool {
        let ((hash, place), all) = (self.places[length], self.widths[0]);
        let (hash, wide, narrow) = (mixed(hash, report as u64), self.widths[length], self.widths[length + 1]);
        let starts = if wide == all { all } else { wide - narrow + 1 };
        let start = ((u128::from(hash) * u128::from(starts)) >> 64) as u64;
        let place = if place >= start { place - start } else { place + all - start };
        self.places[length + 1] = (hash, place);
        place < narrow
    }
}
