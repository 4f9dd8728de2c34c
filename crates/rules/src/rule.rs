//! What a rule is.

use crate::{Ties, View};
use distortion_model::{Info, Metric};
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

    /// Whether relabelling the facilities, or mirroring the line, does the same to the outputs.
    /// The search then skips profiles that differ only so.
    fn is_symmetric(&self) -> bool {
        true
    }
}

/// What a rule must be told, and where it is defined.
#[derive(Clone, Copy, Debug)]
pub struct Needs {
    /// `order` is met by `dist` as well, and needs the line.
    pub info: Info,
    pub facilities: Option<usize>,
    /// The profiles that it is defined on, if not all.
    pub domain: Option<&'static str>,
}

impl Needs {
    /// From keywords such as `["dist", "app"]`.
    pub fn info(kinds: &[&str]) -> Needs {
        Needs { info: Info::from_names(kinds), facilities: None, domain: None }
    }

    /// What is missing from a setting, if anything.
    pub fn unmet(&self, metric: Metric, info: Info, facilities: usize) -> Option<String> {
        let needed = self.info;
        let gaps = [
            (needed.order && metric != Metric::Line, "the metric is not the line".into()),
            (needed.dist && !info.dist, "`info` lacks dist".into()),
            (needed.order && !info.order && !info.dist, "`info` has neither order nor dist".into()),
            (needed.ord && !info.ord, "`info` lacks ord".into()),
            (needed.app && !info.app, "`info` lacks app".into()),
            (self.facilities.is_some_and(|f| f != facilities), format!("there are {facilities} facilities")),
        ];
        gaps.into_iter().find_map(|(missing, what)| missing.then_some(what))
    }
}

impl fmt::Display for Needs {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut kinds = Info { order: false, ..self.info }.names();
        match (self.info.order, self.info.dist) {
            (true, true) => kinds.insert(0, "line"),
            (true, false) => kinds.insert(0, "line, order or dist"),
            _ => {}
        }
        let facilities = self.facilities.map(|count| format!("f = {count}"));
        let parts = [Some(kinds.join(", ")), facilities, self.domain.map(String::from)];
        f.pad(&parts.into_iter().flatten().collect::<Vec<_>>().join("; "))
    }
}
