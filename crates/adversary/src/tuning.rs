//! A switch and a counter for each speed technique. None of them may change a value.

/// A way of saving work.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Technique {
    LineTables,
    CycleTest,
    MachineIntegers,
    Replay,
    LikelyFirst,
    WarmStart,
    SortedCells,
    Vertices,
    Symmetry,
    Pruning,
    GreatestPlacements,
    ParetoOptimal,
    LayoutSplitting,
    Proposals,
    BiasedMetrics,
    Detours,
    Flows,
    Branching,
}

impl Technique {
    /// Each with its name and what its counter counts.
    pub const ALL: [(Technique, &str, &str); 18] = [
        (Technique::LineTables, "line-tables", "layouts tried from a table, with no LP"),
        (Technique::CycleTest, "cycle-test", "layouts dismissed for having no unsafe cycle"),
        (
            Technique::MachineIntegers,
            "machine-integers",
            "cycle tests and alternatives done in 64-bit integers",
        ),
        (Technique::Replay, "replay", "assignments refuted by an earlier placement or layout"),
        (Technique::LikelyFirst, "likely-first", "profiles dismissed by the first assignment tried"),
        (Technique::WarmStart, "warm-start", "LPs started from the previous basis"),
        (Technique::SortedCells, "sorted-cells", "LPs skipped since the best assignment on a line is sorted"),
        (Technique::Vertices, "vertices", "profiles solved on the transport polytope, not table by table"),
        (Technique::Symmetry, "symmetry", "profiles and prefixes skipped as relabellings"),
        (Technique::Pruning, "pruning", "profiles dismissed as within the record"),
        (
            Technique::GreatestPlacements,
            "greatest-placements",
            "alternatives and points settled by shortest paths",
        ),
        (Technique::ParetoOptimal, "pareto-optimal", "Pareto-optimal assignments tried, in place of all"),
        (
            Technique::LayoutSplitting,
            "layout-splitting",
            "cones of layouts split, in place of listing alternatives",
        ),
        (Technique::Proposals, "proposals", "large LPs started from Clarabel's answer"),
        (
            Technique::BiasedMetrics,
            "biased-metrics",
            "alternatives of an election settled with one variable for each candidate",
        ),
        (Technique::Detours, "detours", "assignments dismissed by a bound that serves the whole profile"),
        (Technique::Flows, "flows", "alternatives of an election settled by a flow among the candidates"),
        (Technique::Branching, "branching", "sets of assignments bounded at once, in place of listing them"),
    ];
}

/// Which techniques are on. By default, all.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Tuning {
    off: u32,
}

impl Tuning {
    /// The LP adversary: an LP for each cell and pair of assignments, each proposed by Clarabel.
    pub fn lp() -> Tuning {
        use Technique::*;
        [LineTables, CycleTest, WarmStart, GreatestPlacements, ParetoOptimal, Branching]
            .into_iter()
            .fold(Tuning::default(), Tuning::without)
    }

    /// The same with no LP skipped, which every other path is tested against.
    pub fn plain_lp() -> Tuning {
        Tuning::lp().without(Technique::Replay).without(Technique::SortedCells)
    }

    pub fn without(self, technique: Technique) -> Tuning {
        Tuning { off: self.off | 1 << technique as u32 }
    }

    #[inline]
    pub fn uses(self, technique: Technique) -> bool {
        self.off >> technique as u32 & 1 == 0
    }
}

/// How often each technique paid off, and how much LP work was left.
#[derive(Clone, Debug, Default)]
pub struct Stats {
    uses: [u64; Technique::ALL.len()],
    pub lps: u64,
    /// LPs for which the floating-point solver gave no usable proposal.
    pub failed_proposals: u64,
    pub relaxations: u64,
    /// Small LPs over the cuts of relaxations.
    pub masters: u64,
}

impl Stats {
    #[inline]
    pub fn count(&mut self, technique: Technique) {
        self.uses[technique as usize] += 1;
    }

    pub fn uses(&self, technique: Technique) -> u64 {
        self.uses[technique as usize]
    }

    pub fn add(&mut self, other: &Stats) {
        self.uses.iter_mut().zip(other.uses).for_each(|(mine, theirs)| *mine += theirs);
        self.lps += other.lps;
        self.relaxations += other.relaxations;
        self.masters += other.masters;
        self.failed_proposals += other.failed_proposals;
    }
}
