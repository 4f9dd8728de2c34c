//! The best assignment on a known layout, for the sum, where there are too many to list.
//!
//! The best assignment so far holds the record. A set of assignments is bounded from below all at once, and is
//! split until no set is below the record. `docs/reference/branches.md` defines the evidence.
//!
//! | file | job |
//! |---|---|
//! | `costs` | each agent's best points under the record |
//! | `proposal`, `shares`, `bound` | the bound of one set: in floats, made exact, and shown by prices |
//! | `guess` | assignments that may lower the record |
//! | `tree` | the sets so far |

mod bound;
mod costs;
mod guess;
mod proposal;
mod shares;
mod tree;

use bound::Bound;
use costs::Costs;
use distortion_adversary::{
    Adversary, Attack, Branch, Choice, Effort, Evidence, ForAll, IndependentAgents, Leaf, Opponent, Refusal,
    Technique, Tuning, check_profile, real_methods,
};
use distortion_control::{carried, check, current, promptly, update, warn};
use distortion_exact::{Ratio, Real};
use distortion_model::{Assignment, Objective, Placement, Profile, Roster, Subgroup};
use distortion_rules::View;
use itertools::Itertools;
use rayon::prelude::*;
use std::cell::Cell;
use std::collections::BTreeSet;
use std::ops::ControlFlow;
use std::sync::Arc;
use std::time::Duration;
use tree::Tree;

/// So many assignments can each have a placement in a certificate.
const LISTED: usize = 20_000;
/// Of groups times seats times alternatives.
const MAX_GAINS: usize = 1_000_000;
/// Of the numbers in all leaves, so that a certificate can hold them.
const MAX_TREE_SIZE: usize = 2_000_000;
/// So many sets are split at a time, so the outcome depends on no thread's speed.
const BATCH: usize = 4;
/// So few vertices are quick to list, whatever the counts are. Branching then only looks for a certificate.
const FEW_VERTICES: usize = 5000;
const SETS_FOR_A_CERTIFICATE: usize = 2000;
/// How long the evidence is worked on after an interrupt.
const GRACE: Duration = Duration::from_millis(600);

/// Whether the assignments are too many to list, and few enough things go into an LP.
pub fn applies(profile: &Profile<Real>, objective: Objective, tuning: Tuning) -> bool {
    let (roster, allowed) = (&profile.roster, profile.roster.allowed());
    let has_few_trades = || {
        let chains = roster.strict_chains().filter(|_| profile.setting.info.ord());
        chains.is_some_and(|chains| allowed.count_pareto_optimal(&chains, LISTED).is_some())
    };
    tuning.uses(Technique::Branching)
        && profile.layout.is_some()
        && !roster.problem.is_election()
        && objective.for_agents(roster.agents()) == Objective::Social
        && roster.groups.len() * roster.facilities.pow(2) <= MAX_GAINS
        && !allowed.has_at_most(None, LISTED)
        && !has_few_trades()
}

fn has_few_vertices(roster: &Roster) -> bool {
    let counted = |seen: &Cell<usize>, most: usize| {
        if seen.replace(seen.get() + 1) < most { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    };
    let (steps, vertices) = (Cell::new(0), Cell::new(0));
    let step = |_: &Assignment| counted(&steps, 20 * FEW_VERTICES).map_continue(|()| true);
    roster.allowed().for_each_vertex(&step, &mut |_| counted(&vertices, FEW_VERTICES)).is_continue()
}

/// `None` if the profile is inconsistent, or no assignment with a finite ratio is at hand.
pub fn attack(
    profile: &Profile<Real>,
    tuning: Tuning,
    evidence: Evidence,
) -> Result<Option<Attack<Real>>, Refusal> {
    let (Profile { setting, roster, layout: Some(layout), .. }, methods) = (profile, real_methods()) else {
        return Ok(None);
    };
    check_profile(profile, Objective::Social, tuning)?;
    let mut layouts =
        promptly(|| methods.on_layout(setting, layout, &roster.reports(), Objective::Social, tuning))?;
    let Some(mut adversary) = methods.adversary(&mut layouts, &roster.groups) else { return Ok(None) };
    let (adversary, is_listed) = (&mut *adversary, has_few_vertices(roster));
    let view = View { roster, order: &[], distances: None };
    let first = promptly(|| match is_listed {
        true => {
            Ok(methods.ratio_above(&Opponent::Any, adversary, &view, None)?.and_then(|best| best.assignment))
        }
        false => Ok(Some(adversary.likely_best(roster))),
    });
    let first = first.unwrap_or_else(|stop| Err(Refusal::from(stop)));
    let rated = first
        .and_then(|first| first.map(|own| promptly(|| Branching::new(adversary, profile, own))?).transpose());
    let mut branching = match rated {
        Ok(Some(branching)) if !branching.record.is_infinite() => branching,
        Ok(_) | Err(Refusal::Stopped(_)) => return Ok(None),
        Err(refusal) => return Err(refusal),
    };
    let wants_evidence = !matches!(evidence, Evidence::None);
    let most_sets =
        if !is_listed { usize::MAX } else { SETS_FOR_A_CERTIFICATE * usize::from(wants_evidence) };
    match promptly(|| branching.run(most_sets)).unwrap_or_else(|stop| Err(stop.into())) {
        Err(Refusal::Stopped(_)) if wants_evidence => {}
        Err(Refusal::TooLarge(_)) if is_listed => {}
        ended => ended?,
    }
    let ratio = if is_listed {
        branching.record.clone()
    } else {
        branching.tree.at_least().min(branching.record.clone())
    };
    let gathered = || promptly(|| branching.evidence(&ratio)).ok()?.ok();
    let gathered =
        wants_evidence.then(|| current().with_grace(Duration::MAX, GRACE).quiet().run(gathered)).flatten();
    let (placement, for_all) = gathered.unzip();
    let (for_all, is_finished) = (for_all.flatten(), ratio == branching.record);
    Ok(Some(Attack {
        placements: Vec::from_iter(placement.map(|own| (None, own))),
        is_complete: for_all.is_some(),
        for_all,
        is_finished,
        at_most: (!is_finished).then_some(branching.record),
        stats: branching.adversary.stats().clone(),
        ..Attack::without_evidence(ratio)
    }))
}

fn agents(adversary: &mut dyn Adversary<Real>) -> &mut dyn IndependentAgents<Real> {
    adversary.independent_agents().expect("the layout is known, and the objective is the sum")
}

struct Branching<'a, 'b> {
    adversary: &'a mut (dyn Adversary<Real> + 'b),
    profile: &'a Profile<Real>,
    /// The best assignment so far, and its ratio.
    best: Assignment,
    record: Ratio<Real>,
    tree: Tree,
}

impl<'a, 'b> Branching<'a, 'b> {
    fn new(
        adversary: &'a mut (dyn Adversary<Real> + 'b),
        profile: &'a Profile<Real>,
        best: Assignment,
    ) -> Result<Self, Refusal> {
        let mut branching =
            Branching { adversary, profile, best, record: Ratio::infinite(), tree: Tree::default() };
        branching.try_assignment(branching.best.clone())?;
        Ok(branching)
    }

    /// Whether it lowers the record.
    fn try_assignment(&mut self, assignment: Assignment) -> Result<bool, Refusal> {
        let ratio = self.adversary.beat(
            Choice::Fixed(&assignment),
            &self.profile.roster,
            &Ratio::one(),
            Effort::Best,
        )?;
        let ratio = ratio.unwrap_or_else(Ratio::one);
        let is_lower = ratio < self.record;
        if is_lower {
            (self.best, self.record) = (assignment, ratio);
        }
        Ok(is_lower)
    }

    /// Lowers the record while guesses near the best assignment do, and gives the costs under it.
    fn settled_costs(&mut self) -> Result<Arc<Costs>, Refusal> {
        let roster = &self.profile.roster;
        loop {
            let costs =
                Costs::new(agents(self.adversary), roster, self.record.finite().expect("it only falls"));
            let (_, prices) = guess::worst_alternative(&costs, roster, &self.best);
            let guess = guess::better(&costs, roster, &roster.allowed().subgroups(None), &prices);
            if !guess.map_or(Ok(false), |own| self.try_assignment(own))? {
                return Ok(costs.into());
            }
        }
    }

    /// The bounds of some sets, which may lower the record.
    fn bounds(&mut self, sets: &[&Vec<Subgroup>], costs: &mut Arc<Costs>) -> Result<Vec<Bound>, Refusal> {
        let (roster, before) = (&self.profile.roster, self.record.clone());
        let bound = carried(|set: &&Vec<Subgroup>| Bound::of(costs, roster, set));
        let mut bounds: Vec<Bound> = sets.par_iter().with_max_len(1).map(&bound).collect();
        drop(bound);
        sets.iter().for_each(|_| self.adversary.stats().count(Technique::Branching));
        for guess in bounds.iter_mut().filter_map(|own| own.guess.take()).unique() {
            self.try_assignment(guess)?;
        }
        if self.record < before {
            *costs = self.settled_costs()?;
        }
        Ok(bounds)
    }

    fn run(&mut self, most_sets: usize) -> Result<(), Refusal> {
        if most_sets == 0 || self.record == Ratio::one() {
            return Ok(());
        }
        let (mut costs, all) = (self.settled_costs()?, self.profile.roster.allowed().subgroups(None));
        let record = self.record.clone();
        let root = self.bounds(&[&all], &mut costs)?.swap_remove(0);
        self.tree.add(all, root, &Ratio::one(), &record);
        while self.tree.at_least() < self.record && self.tree.sets() < most_sets {
            let [low, high] =
                [&self.tree.at_least(), &self.record].map(|own| own.approx().unwrap_or(f64::INFINITY));
            update(|progress| progress.detail = format!("ratio between {low:.4} and {high:.4}"));
            check()?;
            if self.tree.size > MAX_TREE_SIZE {
                return Err(too_large(low, high));
            }
            let (record, steps) = (self.record.clone(), self.tree.next_steps(&self.record, BATCH));
            let mut bounds =
                self.bounds(&steps.iter().flat_map(|step| &step.sets).collect_vec(), &mut costs)?;
            for step in steps {
                let own = bounds.drain(..step.sets.len()).collect();
                self.tree.take(step, own, &record);
            }
        }
        Ok(())
    }

    /// The worst placement for the best assignment, and what shows `ratio` for all.
    fn evidence(&mut self, ratio: &Ratio<Real>) -> Result<(Placement<Real>, Option<ForAll>), Refusal> {
        let (roster, mut trips) = (&self.profile.roster, BTreeSet::new());
        let mut note_trips = |leaf: &Leaf, subgroups: &[Subgroup]| {
            trips.extend(leaf.shares.iter().map(|share| (subgroups[share.subgroup].group, share.best)));
        };
        let tree = match *ratio == Ratio::one() {
            true => Some(vec![Branch::Leaf(Leaf::default())]).filter(|_| self.record == *ratio),
            false => self.tree.branches(roster.allowed().subgroups(None), ratio, &mut note_trips),
        };
        let for_all = tree.map(|tree| {
            let points = agents(self.adversary).best_points(&trips.into_iter().collect_vec(), ratio);
            ForAll::Branches { points: real_methods().placement(&points, self.profile), tree }
        });
        Ok((real_methods().answer(self.adversary, self.profile, &self.best, &self.record)?, for_all))
    }
}

/// Where a time limit stands in for the limits, the work ends as if its time were up.
fn too_large(low: f64, high: f64) -> Refusal {
    let limit = "the branches have grown as large as a certificate can hold";
    if !current().lifts_limits() {
        return Refusal::TooLarge(format!(
            "{limit}, and the ratio is between about {low:.4} and {high:.4}; give `attack` a --time-limit to get both bounds"
        ));
    } else if current().use_up_time() {
        warn(format!("note: {limit}, so more time would not help"));
    }
    distortion_control::Stop::TimeLimit.into()
}
