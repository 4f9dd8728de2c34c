//! One result or certificate, with all that is needed to say what its numbers are.

use crate::block::{Cell, Line, prose};
use crate::game::Game;
use crate::results::Published;
use crate::shown_witness::ShownWitness;
use crate::statement::Statement;
use crate::value::Value;
use crate::verified::{Tight, Verified};
use distortion_check::format::Witness;

pub(crate) struct Entry {
    pub file: String,
    /// The id of a published claim.
    pub claim: Option<String>,
    pub statement: Statement,
    /// The rule that, by the file's word, returned the statement's given assignment.
    pub outsider: Option<String>,
    pub search: Option<Search>,
    /// With another entry of the report.
    pub tight: Option<Tight>,
    /// For a curve, its least ratio, and whether that is attained.
    pub best: Option<(Value, bool)>,
    pub published: Option<Published>,
    pub shown_witnesses: Vec<ShownWitness>,
    /// Written by the report, and never taken from the file.
    pub remarks: Vec<Line>,
}

/// What a file says of the search behind a lower bound. No checker can confirm it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Search {
    pub exhaustive: bool,
    pub agents: u64,
    pub min_capacity: u64,
}

impl Search {
    pub fn read(coverage: &str, agents: u64, min_capacity: u64) -> Result<Search, String> {
        match coverage {
            "exhaustive" | "sampled" => {
                Ok(Search { exhaustive: coverage == "exhaustive", agents, min_capacity })
            }
            other => Err(format!("{other:?} is no coverage; a search is exhaustive or sampled")),
        }
    }

    /// Whether the family has a profile of this size.
    pub fn has(&self, witness: &Witness) -> bool {
        let agents = witness.agents.iter().try_fold(0, |sum, group| group.count.checked_add(sum));
        agents.is_some_and(|agents| agents <= self.agents)
            && witness
                .facilities
                .iter()
                .flat_map(|facility| facility.capacity)
                .all(|seats| seats >= self.min_capacity)
    }
}

impl Entry {
    pub fn new(file: &str, statement: Statement, shown_witnesses: Vec<ShownWitness>) -> Entry {
        Entry {
            file: file.into(),
            claim: None,
            statement,
            outsider: None,
            search: None,
            tight: None,
            best: None,
            published: None,
            shown_witnesses,
            remarks: Vec::new(),
        }
    }

    pub fn of(file: &str, verified: Verified) -> Result<Entry, String> {
        let shown_witnesses = ShownWitness::all(&verified)?;
        Ok(Entry::new(file, Statement::of(verified)?, shown_witnesses))
    }

    pub fn game(&self) -> &Game {
        self.statement.game()
    }

    pub fn values(&self) -> &[Value] {
        self.statement.values()
    }

    pub fn verified(&self) -> Option<&Verified> {
        self.statement.checked().ok()
    }

    pub fn is_curve(&self) -> bool {
        self.values().iter().any(|value| value.up_to.is_some())
    }

    pub fn is_upper(&self) -> bool {
        self.verified().is_some_and(|verified| verified.certificate().proof.is_some())
    }

    /// Their number, or `None` where the bound holds for every number.
    pub fn facilities(&self) -> Option<usize> {
        let is_for_every_f = self.verified().is_some_and(|verified| verified.claim().holds_for.is_some());
        (!is_for_every_f).then_some(self.game().facilities)
    }

    /// Such as `f = 3`.
    pub fn size(&self) -> Cell {
        self.facilities().map_or(Cell::words("every f"), |count| Cell::Math(format!("f = {count}")))
    }

    pub fn side(&self) -> &'static str {
        if self.is_upper() { "upper" } else { "lower" }
    }

    pub fn needs_empty_facility(&self) -> bool {
        self.statement.has_empty_facility()
    }

    pub fn info(&self) -> String {
        if self.game().info.is_empty() { "no information".into() } else { self.game().info.join("+") }
    }

    /// The opponent's name.
    pub fn against(&self) -> &str {
        self.outsider.as_ref().unwrap_or(&self.game().against)
    }

    /// Such as `exhaustive`.
    pub fn coverage(&self) -> &'static str {
        match self.search {
            Some(Search { exhaustive: true, .. }) => "exhaustive",
            Some(Search { exhaustive: false, .. }) => "sampled",
            None if self.is_upper() => "proof",
            None if self.is_curve() => "witnesses",
            None => "one profile",
        }
    }

    /// The most agents of the family, or those of the witness.
    pub fn most_agents(&self) -> u64 {
        self.search.map_or(self.game().agents, |search| search.agents)
    }

    /// Such as `n ≤ 3`.
    pub fn agents(&self) -> Cell {
        let relation = if self.search.is_some() || self.is_curve() { '≤' } else { '=' };
        if self.is_upper() {
            Cell::words("every n")
        } else {
            Cell::Math(format!("n {relation} {}", self.most_agents()))
        }
    }

    pub fn check(&self) -> &'static str {
        match (self.verified(), &self.outsider) {
            (Some(_), None) => "verified",
            (Some(_), Some(_)) => "assignment verified",
            (None, _) => "unchecked",
        }
    }

    /// What the file says beyond the statement, if a reader could take it for checked.
    pub fn search_alone(&self) -> Option<&'static str> {
        let is_bounded = self.values().iter().any(|value| value.ratio != "inf");
        let is_claimed = self.search.is_some_and(|search| search.exhaustive) && is_bounded;
        is_claimed.then_some("by the search alone")
    }

    /// Such as `exhaustive for n ≤ 3 by the search alone`.
    pub fn reach(&self) -> Line {
        match self.search_alone() {
            Some(words) => prose("exhaustive for {} {}", [self.agents(), Cell::words(words)]),
            None => prose("{}, {}", [Cell::words(self.coverage()), self.agents()]),
        }
    }

    /// The game without α, such as `line, dist+app, f = 3, against any`.
    pub fn setting(&self) -> Line {
        let Game { metric, objective, problem, .. } = self.game();
        let info = [vec![self.info()], problem.phrases()].concat().join(", ");
        let cells = [Cell::words(metric), Cell::words(info), self.size()];
        prose(
            "{}, {}, {}, {} cost, against {}",
            cells.into_iter().chain([objective, self.against()].map(Cell::words)),
        )
    }

    /// What the numbers are, such as `lower bound, verified; sampled, n ≤ 3`.
    pub fn standing(&self) -> Line {
        let mut line = prose("{} bound, {}; ", [self.side(), self.check()].map(Cell::words));
        line.extend(self.reach());
        line.extend(self.needs_empty_facility().then(|| Cell::words("; needs an empty facility")));
        line
    }

    /// Where a value holds, such as `alpha = 2` or `1 < alpha < 3`.
    pub fn range(&self, value: &Value) -> Option<Cell> {
        Some(Cell::Math(match (&value.alpha, &value.up_to) {
            (Some(from), Some(to)) => format!("{} < alpha < {}", from.short(), to.short()),
            (Some(alpha), None) => format!("alpha = {}", alpha.short()),
            (None, _) if self.game().menu.is_empty() => return None,
            (None, _) => format!("alpha ∈ {{{}}}", self.game().menu.join(", ")),
        }))
    }
}
