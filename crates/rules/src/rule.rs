//! What a rule is.

use crate::{Ties, View};
use distortion_model::{Assignment, Info, Metric, Problem, Ranks};
use std::fmt;

/// Why a rule's outputs on a profile are not given.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum NoOutput {
    /// It is not defined there, for this reason.
    OutsideDomain(&'static str),
    /// They are past a stated limit; the text says which, and what to do.
    TooLarge(String),
}

/// A deterministic algorithm, with all of its tie-breaks.
pub trait Rule: Send + Sync {
    fn name(&self) -> &str;

    /// Its definition in a line.
    fn summary(&self) -> &str;

    fn needs(&self) -> Needs;

    /// Every assignment that the rule may return, as a union of sets that each hold at least one.
    /// The view has what [`Rule::needs`] asks for.
    fn outputs(&self, view: &View) -> Result<Vec<Ties>, NoOutput>;

    /// Where there are too many to give, one that is likely to be bad. Each seed may give another.
    fn some_output(&self, _view: &View, _seed: u64) -> Option<Assignment> {
        None
    }

    /// Whether relabelling the facilities, or mirroring the line, does the same to the outputs.
    /// The search then skips profiles that differ only so.
    fn is_symmetric(&self) -> bool {
        true
    }
}

/// The problems that a rule is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Solves {
    /// Assignments with no spare seat and no augmentation.
    FullSeats,
    Assignments,
    Elections,
}

/// What a rule must be told, and where it is defined.
#[derive(Clone, Copy, Debug)]
pub struct Needs {
    /// `order` is met by `dist` as well, and needs the line.
    pub info: Info,
    /// Whether `tiers` or `top:K` will do for `ord`.
    pub takes_tiers: bool,
    pub solves: Solves,
    pub facilities: Option<usize>,
    /// The profiles that it is defined on, if not all.
    pub domain: Option<&'static str>,
}

impl Needs {
    /// From keywords such as `["dist", "app"]`.
    pub fn info(kinds: &[&str]) -> Needs {
        let info = Info::from_names(kinds);
        Needs { info, takes_tiers: false, solves: Solves::Assignments, facilities: None, domain: None }
    }

    pub fn solving(self, solves: Solves) -> Needs {
        Needs { solves, ..self }
    }

    /// What is missing from a setting, if anything.
    pub fn unmet(&self, metric: Metric, info: Info, problem: Problem, facilities: usize) -> Option<String> {
        let needed = self.info;
        let has_ranks = match (needed.ranks, info.ranks) {
            (Ranks::None, _) | (_, Ranks::All) => true,
            (Ranks::Top(least), Ranks::Top(places)) => places >= least,
            _ => self.takes_tiers && info.is_ranked(),
        };
        let is_for_elections = self.solves == Solves::Elections;
        let names = |info: Info| info.declared.questions().iter().map(|(name, _)| name);
        let gaps = [
            (is_for_elections && !problem.is_election(), "`problem` is not winner".into()),
            (
                !is_for_elections && problem.is_election(),
                "it is a rule for assignments, and this is an election".into(),
            ),
            (
                self.solves == Solves::FullSeats && !problem.fills_every_seat(),
                "its definition does not say which seats stay empty".into(),
            ),
            (needed.order && metric != Metric::Line, "the metric is not the line".into()),
            (needed.dist && !info.dist, "`info` lacks dist".into()),
            (needed.order && !info.order && !info.dist, "`info` has neither order nor dist".into()),
            (!has_ranks, format!("`info` lacks {}", needed.ranks.name().unwrap_or_default())),
            (needed.app && !info.app, "`info` lacks app".into()),
            (
                needed.declared.has_questions() && !names(needed).eq(names(info)),
                format!(
                    "its questions are {}",
                    names(needed).map(|name| format!("`{name}`")).collect::<Vec<_>>().join(", ")
                ),
            ),
            (self.facilities.is_some_and(|f| f != facilities), format!("there are {facilities} facilities")),
        ];
        gaps.into_iter().find_map(|(missing, what)| missing.then_some(what))
    }
}

impl fmt::Display for Needs {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut kinds = Info { order: false, ..self.info }.names();
        match (self.info.order, self.info.dist) {
            (true, true) => kinds.insert(0, "line".into()),
            (true, false) => kinds.insert(0, "line, order or dist".into()),
            _ if self.takes_tiers => kinds = vec!["ord, tiers or top:K".into()],
            _ => {}
        }
        if self.solves == Solves::Elections {
            kinds.insert(0, "winner".into());
        }
        let seats = (self.solves == Solves::FullSeats).then(|| "no spare seat".into());
        let facilities = self.facilities.map(|count| format!("f = {count}"));
        let parts = [Some(kinds.join(", ")), facilities, seats, self.domain.map(String::from)];
        f.pad(&parts.into_iter().flatten().collect::<Vec<_>>().join("; "))
    }
}
