//! The adversary is generic over its field, and Rust compiles a generic function again in every crate
//! that calls it. Other crates therefore reach the large ones through [`Methods`], which is compiled once for each field.

use crate::attack::attack_in_field;
use crate::evidence::answer;
use crate::methods::tables::line::{LineLayout, critical_layouts};
use crate::{
    Adversary, Attack, AttackError, Evidence, LayoutSet, LimitPlacement, Opponent, Outcome, Refusal, Tuning,
};
use distortion_exact::{Field, Ratio, Real};
use distortion_model::{Assignment, Group, Layout, Objective, Placement, Profile, Report, Roster, Setting};
use distortion_rules::{Conditions, Ties, View};

type Judged<F> = Result<Option<Outcome<F>>, Refusal>;

/// The adversary for numbers.
#[inline(never)]
pub fn real_methods() -> &'static dyn Methods<Real> {
    &Compiled
}

pub trait Methods<F: Field> {
    /// One layout, for profiles made of `reports`. Not all of its facilities coincide in the limit.
    fn on_layout(
        &self,
        setting: &Setting<F>,
        layout: &Layout<F>,
        reports: &[Report],
        objective: Objective,
        tuning: Tuning,
    ) -> LayoutSet<F>;

    /// A layout whose regions are at hand, for profiles made of its reports.
    fn on_line_layout(
        &self,
        setting: &Setting<F>,
        layout: &LineLayout<F>,
        objective: Objective,
        tuning: Tuning,
    ) -> LayoutSet<F>;

    /// Every layout that meets `conditions`, in index order if the setting reveals an order.
    /// With `shared`, tables are made once for all profiles, if they are small enough.
    fn free(
        &self,
        setting: &Setting<F>,
        facilities: usize,
        conditions: &Conditions,
        shared: bool,
        objective: Objective,
        tuning: Tuning,
    ) -> Result<LayoutSet<F>, Refusal>;

    /// Finitely many layouts on the line that stand for all.
    fn critical_layouts(&self, setting: &Setting<F>, facilities: usize) -> Vec<LineLayout<F>>;

    /// Whether some layout admits all of these reports together.
    fn admits(&self, layouts: &mut LayoutSet<F>, reports: &[Report]) -> bool;

    /// The adversary for these groups; `None` if they are inconsistent.
    fn adversary<'a>(
        &self,
        layouts: &'a mut LayoutSet<F>,
        groups: &'a [Group],
    ) -> Option<Box<dyn Adversary<F> + 'a>>;

    /// The opponent's exact ratio on the viewed profile, unless that is at most `floor`.
    /// A program must have been asked already, and replaced by its assignments.
    fn ratio_above(
        &self,
        opponent: &Opponent,
        adversary: &mut dyn Adversary<F>,
        view: &View,
        floor: Option<&Ratio<F>>,
    ) -> Judged<F>;

    /// The worst ratio over a rule's outputs, unless that is at most `floor`.
    fn worst_tie_break(
        &self,
        adversary: &mut dyn Adversary<F>,
        roster: &Roster,
        outputs: &[Ties],
        floor: Option<&Ratio<F>>,
    ) -> Judged<F>;

    /// A placement with a ratio of at least `goal` against `assignment`, which has one.
    fn answer(
        &self,
        adversary: &mut dyn Adversary<F>,
        profile: &Profile<F>,
        assignment: &Assignment,
        goal: &Ratio<F>,
    ) -> Result<Placement<F>, Refusal>;

    /// A placement that fits `profile` and has this limit.
    fn placement(&self, limit: &LimitPlacement<F>, profile: &Profile<F>) -> Placement<F>;

    /// The exact ratio of `opponent` on `profile`. Where facilities coincide in the limit it gives a lower
    /// bound: it ignores placements whose costs both vanish.
    fn attack(
        &self,
        profile: &Profile<F>,
        opponent: &Opponent,
        objective: Objective,
        tuning: Tuning,
        evidence: Evidence,
    ) -> Result<Attack<F>, AttackError>;
}

/// The crate that turns this into a `dyn Methods` compiles the adversary for that field.
pub struct Compiled;

impl<F: Field> Methods<F> for Compiled {
    fn on_layout(
        &self,
        setting: &Setting<F>,
        layout: &Layout<F>,
        reports: &[Report],
        objective: Objective,
        tuning: Tuning,
    ) -> LayoutSet<F> {
        LayoutSet::on_layout(setting, layout, reports, objective, tuning)
    }

    fn on_line_layout(
        &self,
        setting: &Setting<F>,
        layout: &LineLayout<F>,
        objective: Objective,
        tuning: Tuning,
    ) -> LayoutSet<F> {
        LayoutSet::on_line_layout(setting, layout, objective, tuning)
    }

    fn free(
        &self,
        setting: &Setting<F>,
        facilities: usize,
        conditions: &Conditions,
        shared: bool,
        objective: Objective,
        tuning: Tuning,
    ) -> Result<LayoutSet<F>, Refusal> {
        LayoutSet::free(setting, facilities, conditions, shared, objective, tuning)
    }

    fn critical_layouts(&self, setting: &Setting<F>, facilities: usize) -> Vec<LineLayout<F>> {
        critical_layouts(setting, facilities)
    }

    fn admits(&self, layouts: &mut LayoutSet<F>, reports: &[Report]) -> bool {
        layouts.admits(reports)
    }

    fn adversary<'a>(
        &self,
        layouts: &'a mut LayoutSet<F>,
        groups: &'a [Group],
    ) -> Option<Box<dyn Adversary<F> + 'a>> {
        layouts.adversary(groups)
    }

    fn ratio_above(
        &self,
        opponent: &Opponent,
        adversary: &mut dyn Adversary<F>,
        view: &View,
        floor: Option<&Ratio<F>>,
    ) -> Judged<F> {
        opponent.ratio_with_interim(adversary, view, floor, None)
    }

    fn worst_tie_break(
        &self,
        adversary: &mut dyn Adversary<F>,
        roster: &Roster,
        outputs: &[Ties],
        floor: Option<&Ratio<F>>,
    ) -> Judged<F> {
        Opponent::worst_tie_break(adversary, roster, outputs, floor)
    }

    fn answer(
        &self,
        adversary: &mut dyn Adversary<F>,
        profile: &Profile<F>,
        assignment: &Assignment,
        goal: &Ratio<F>,
    ) -> Result<Placement<F>, Refusal> {
        answer(adversary, profile, assignment, goal)
    }

    fn placement(&self, limit: &LimitPlacement<F>, profile: &Profile<F>) -> Placement<F> {
        limit.placement(profile)
    }

    fn attack(
        &self,
        profile: &Profile<F>,
        opponent: &Opponent,
        objective: Objective,
        tuning: Tuning,
        evidence: Evidence,
    ) -> Result<Attack<F>, AttackError> {
        attack_in_field(profile, opponent, objective, tuning, evidence)
    }
}
