//! The marks on one voter's paper, and the ballot that they make.

use super::ballots::Ballot;
use distortion_model::FacilitySet;
use itertools::Itertools;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Mark {
    Alternative(usize),
    Empty,
    Skipped,
    Undervote,
    /// Several alternatives in one place. It ends the ballot.
    Overvote,
    /// One of the words that the user calls blank.
    BlankWord,
}

/// How often each convention of vote records was applied, in voters.
#[derive(Default)]
pub(super) struct Tally {
    skipped: u64,
    undervotes: u64,
    overvotes: u64,
    blank_words: u64,
    repeats: u64,
}

impl Tally {
    /// Each mark comes with its rank. Equal ranks are a tie. `voters` have this paper.
    pub fn ballot(&mut self, marks: impl IntoIterator<Item = (u64, Mark)>, voters: u64) -> Ballot {
        let (mut ballot, mut listed, mut last_rank) = (Ballot::new(), FacilitySet::default(), None);
        let add = |count: &mut u64| *count = count.saturating_add(voters);
        for (rank, mark) in marks.into_iter().sorted_by_key(|&(rank, mark)| (rank, mark != Mark::Overvote)) {
            match mark {
                Mark::Empty => {}
                Mark::Skipped => add(&mut self.skipped),
                Mark::Undervote => add(&mut self.undervotes),
                Mark::BlankWord => add(&mut self.blank_words),
                Mark::Overvote => {
                    add(&mut self.overvotes);
                    break;
                }
                Mark::Alternative(x) if listed.contains(x) => add(&mut self.repeats),
                Mark::Alternative(x) => {
                    listed = listed.with(x);
                    match ballot.last_mut().filter(|_| last_rank == Some(rank)) {
                        Some(tier) => *tier = tier.with(x),
                        None => ballot.push(FacilitySet::default().with(x)),
                    }
                    last_rank = Some(rank);
                }
            }
        }
        ballot
    }

    pub fn notes(&self) -> impl Iterator<Item = String> {
        [
            ("marks `skipped`, read as blanks", self.skipped),
            ("marks `undervote`, read as blanks", self.undervotes),
            ("ballots that end at an `overvote`", self.overvotes),
            ("cells with a word that you call blank", self.blank_words),
            ("names that a ballot repeats, read as blanks", self.repeats),
        ]
        .into_iter()
        .filter(|(_, count)| *count > 0)
        .map(|(what, count)| format!("{what}: {count}"))
    }
}
