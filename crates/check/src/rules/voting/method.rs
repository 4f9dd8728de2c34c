//! What defines one voting rule.

use super::ballots::Ballots;
use crate::model::setting::Version;
use crate::rejection::Checked;
use crate::rules::condition::{Condition, Forms};

pub struct Method {
    pub name: &'static str,
    /// In whole sentences, for a printed proof.
    pub definition: &'static str,
    /// The first version of the format that has it, with complete rankings.
    pub since: Version,
    pub takes_tiers: bool,
    pub may_win: fn(&Ballots, usize) -> Checked<bool>,
    pub condition: fn(&mut Forms, usize) -> Condition,
}
