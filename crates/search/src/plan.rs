//! A job's sequence of units, and the tables that they share.

use crate::generator::{Multisets, Symmetry, capacity_vectors};
use crate::shard::{Windows, mixed};
use crate::{Division, Job, Shard, layouts};
use distortion_adversary::{LayoutSet, Opponent, Refusal, Technique, check_facilities};
use distortion_attack::Attackable;
use distortion_control::{check, poll};
use distortion_exact::{Ordered, Real};
use distortion_model::{Info, Layout, Metric, Objective, Report, Setting};
use itertools::Itertools;
use std::any::Any;

const MAX_ENUMERATED_FACILITIES: usize = 6;
const MAX_REPORTS: usize = 720;
const MAX_ENUMERATED_AGENTS: u64 = 64;
/// With `dist` every critical layout is listed.
const MAX_LAID_OUT_FACILITIES: usize = 4;
const MAX_RANDOM_LAYOUTS: u64 = 10_000;
const MAX_CAPACITY_VECTORS: f64 = 1e6;

/// So many units take no time to list, and turns divide them most evenly.
const FEW_UNITS: f64 = 2e4;

/// The length of one walk of the stochastic search, and of one that refines a random layout.
const WALK_STEPS: u64 = 250;
const REFINING_STEPS: u64 = 64;

#[derive(Clone, Debug)]
pub(crate) enum Unit {
    /// Numbers of a subfamily's reports, to be tried with every capacity vector.
    Reports {
        subfamily: usize,
        multiset: Vec<usize>,
    },
    Walk {
        number: u64,
        steps: u64,
    },
}

/// One layout, or all of them where the algorithm does not see it or is a rule.
pub(crate) struct Subfamily<F> {
    /// What the algorithm can be shown here before it picks α.
    pub reports: Vec<Report>,
    pub symmetry: Symmetry,
    /// For each α of the job.
    pub layout_sets: Vec<LayoutSet<F>>,
    /// Decides which reports go together, where not all do.
    consistency: Option<LayoutSet<F>>,
}

pub(crate) struct Plan<F> {
    pub job: Job<F>,
    pub subfamilies: Vec<Subfamily<F>>,
    /// By number of agents.
    pub capacities: Vec<Vec<Vec<u64>>>,
}

impl<F: Attackable> Job<F> {
    /// A limit of enumeration, with only such advice as would work.
    pub(crate) fn too_large(&self, limit: String) -> Refusal {
        let is_curve = !(&self.family.setting.alpha as &dyn Any).is::<Real>();
        Refusal::TooLarge(match self.menu.is_empty() && !is_curve {
            true => format!(
                "{limit}; set `steps` (such as --steps 20000) for a stochastic search, or make the family smaller"
            ),
            false => format!("{limit}; make the family smaller"),
        })
    }

    fn within_limits(&self) -> Result<(), Refusal> {
        let too_large = |limit: String| self.too_large(limit);
        let (f, n) = (self.family.facilities, self.family.agents);
        let seats = self.family.problem.seats(n).unwrap_or(0);
        let vectors: f64 = (1..f).map(|k| (seats as f64 + k as f64) / k as f64).product();
        if f > MAX_ENUMERATED_FACILITIES {
            Err(too_large(format!("enumeration takes at most {MAX_ENUMERATED_FACILITIES} facilities")))
        } else if n > MAX_ENUMERATED_AGENTS || vectors > MAX_CAPACITY_VECTORS {
            Err(too_large(format!(
                "enumeration takes at most {MAX_ENUMERATED_AGENTS} agents and a million capacity vectors"
            )))
        } else if self.family.setting.reports(f).len() > MAX_REPORTS {
            Err(too_large(format!("enumeration takes at most {MAX_REPORTS} distinct reports")))
        } else if self.tries_layouts() && f > MAX_LAID_OUT_FACILITIES {
            Err(too_large(format!(
                "enumeration over layouts takes at most {MAX_LAID_OUT_FACILITIES} facilities"
            )))
        } else if self.random_layouts > MAX_RANDOM_LAYOUTS {
            Err(too_large(format!("enumeration takes at most {MAX_RANDOM_LAYOUTS} random layouts")))
        } else {
            Ok(())
        }
    }

    /// The setting in which the adversary picks the layout. A rule that goes by names and not by
    /// order must be tried with the names in every order.
    pub(crate) fn free_setting(&self, setting: &Setting<F>) -> Setting<F> {
        let ignores_order = matches!(&self.opponent, Opponent::Rule(rule) if !rule.is_symmetric() && !rule.needs().info.order);
        let info = Info { dist: setting.info.dist && !ignores_order, ..setting.info };
        Setting { info, ..setting.clone() }
    }

    fn free_subfamily(&self) -> Result<Subfamily<F>, Refusal> {
        let (f, first) = (self.family.facilities, self.free_setting(&self.first_sight()));
        let layout_set = |setting: &Setting<F>| {
            F::methods().free(
                &self.free_setting(setting),
                f,
                &Vec::new(),
                true,
                self.family.objective,
                self.tuning,
            )
        };
        let layout_sets: Vec<LayoutSet<F>> = self.settings().iter().map(layout_set).try_collect()?;
        let mut consistency = if self.menu.is_empty() { layout_sets[0].fork() } else { layout_set(&first)? };
        let mut reports = first.reports(f);
        if first.reveals_order() {
            reports.retain(|report| F::methods().admits(&mut consistency, &[*report]));
        }
        let symmetry = match self.tuning.uses(Technique::Symmetry) && self.opponent.is_symmetric() {
            false => Symmetry::none(),
            true if first.reveals_order() => Symmetry::mirror(f, &reports),
            true => Symmetry::all(f, &reports),
        };
        Ok(Subfamily { reports, symmetry, layout_sets, consistency: Some(consistency) })
    }

    fn laid_out_subfamilies(&self) -> Vec<Subfamily<F>> {
        let (family, settings) = (&self.family, self.settings());
        let (f, metric, first) = (family.facilities, family.setting.metric, self.first_sight().info);
        let subfamily = |layout_sets: Vec<LayoutSet<F>>| {
            poll();
            let reports = layout_sets[0]
                .reports_on_layout()
                .iter()
                .map(|report| report.restricted(first))
                .ordered()
                .dedup()
                .collect();
            Subfamily { reports, symmetry: Symmetry::none(), layout_sets, consistency: None }
        };
        let all_reports = family.setting.reports(f);
        let on_layout = |layout: Layout<F>| {
            subfamily(
                settings
                    .iter()
                    .map(|s| F::methods().on_layout(s, &layout, &all_reports, family.objective, self.tuning))
                    .collect(),
            )
        };
        let random =
            (0..self.refining_walks()).map(|k| layouts::random(metric, f, &mut self.walk_generator(k)));
        if metric == Metric::Line && self.menu.is_empty() && self.opponent.is_symmetric() {
            let on_line_layout = |line_layout| {
                subfamily(vec![F::methods().on_line_layout(
                    &settings[0],
                    &line_layout,
                    family.objective,
                    self.tuning,
                )])
            };
            return layouts::line_layouts(&settings[0], f)
                .into_iter()
                .map(on_line_layout)
                .chain(random.map(on_layout))
                .collect();
        }
        let namings = (0..f)
            .permutations(f)
            .take(if self.opponent.is_symmetric() { 1 } else { usize::MAX })
            .collect_vec();
        let critical = settings
            .iter()
            .take(if f == 2 { 1 } else { usize::MAX })
            .flat_map(|setting| layouts::critical(setting, f));
        critical
            .chain(random)
            .cartesian_product(namings)
            .map(|(layout, names)| on_layout(layout.select(&names)))
            .collect()
    }

    /// Two facilities have one layout, up to scale.
    fn refining_walks(&self) -> u64 {
        if self.tries_layouts() && self.family.facilities > 2 { self.random_layouts } else { 0 }
    }
}

impl<F: Attackable> Plan<F> {
    pub fn new(job: Job<F>) -> Result<Plan<F>, Refusal> {
        check_facilities(&job.family.setting, job.family.facilities, job.tuning)?;
        if job.steps.is_some() {
            return Ok(Plan { job, subfamilies: Vec::new(), capacities: Vec::new() });
        }
        job.within_limits()?;
        let subfamilies =
            if job.tries_layouts() { job.laid_out_subfamilies() } else { vec![job.free_subfamily()?] };
        let capacities = (0..=job.family.agents)
            .inspect(|_| poll())
            .map(|n| match job.family.problem.seats(n) {
                Some(seats) => capacity_vectors(job.family.facilities, seats, job.family.min_capacity),
                None => vec![Vec::new()],
            })
            .collect();
        Ok(Plan { job, subfamilies, capacities })
    }

    /// Whether all that depends on the shape of regions was settled when this plan was made.
    pub fn is_tabulated(&self) -> bool {
        let family = &self.job.family;
        family.setting.metric == Metric::Line
            && family.objective == Objective::Social
            && family.facilities <= MAX_LAID_OUT_FACILITIES
            && self.job.tuning.uses(Technique::LineTables)
            && (self.job.tries_layouts() || !family.setting.info.dist)
    }

    /// Each number of agents with each subfamily, fewest agents first.
    pub fn levels(&self) -> impl Iterator<Item = (usize, usize)> + use<F> {
        let sizes = self.job.least_agents() as usize..self.capacities.len();
        sizes.cartesian_product(0..self.subfamilies.len())
    }

    /// Says whether distinct reports go together. After a stop none do, which soon ends any listing.
    pub fn consistency(&self, subfamily: usize) -> impl FnMut(&[Report]) -> bool + use<F> {
        let mut layouts = self.subfamilies[subfamily].consistency.as_ref().map(LayoutSet::fork);
        move |some| {
            check().is_ok() && layouts.as_mut().is_none_or(|layouts| F::methods().admits(layouts, some))
        }
    }

    pub fn multisets(
        &self,
        size: usize,
        subfamily: usize,
    ) -> Multisets<'_, impl FnMut(&[Report]) -> bool + use<F>> {
        let Subfamily { reports, symmetry, .. } = &self.subfamilies[subfamily];
        Multisets::new(reports, symmetry, size, self.consistency(subfamily))
    }

    /// The steps of all walks, and of one.
    pub fn walk_budget(&self) -> (u64, u64) {
        match self.job.steps {
            Some(steps) => (steps, WALK_STEPS),
            None if self.job.menu.is_empty() => (self.job.refining_walks() * REFINING_STEPS, REFINING_STEPS),
            None => (0, REFINING_STEPS),
        }
    }

    pub fn walks(&self) -> impl Iterator<Item = Unit> + use<F> {
        let (budget, length) = self.walk_budget();
        (0..budget.div_ceil(length))
            .map(move |number| Unit::Walk { number, steps: length.min(budget - number * length) })
    }

    pub fn units_of(&self, (size, subfamily): (usize, usize)) -> impl Iterator<Item = Unit> + Send + '_ {
        self.multisets(size, subfamily).map(move |multiset| Unit::Reports { subfamily, multiset })
    }

    pub fn units(&self) -> impl Iterator<Item = Unit> + Send + '_ {
        self.levels().flat_map(|level| self.units_of(level)).chain(self.walks())
    }

    /// Those of one shard, if the family is divided by windows.
    pub fn units_within(&self, shard: Shard) -> impl Iterator<Item = Unit> + Send + '_ {
        let of_level = move |(size, subfamily): (usize, usize)| {
            let windows = Windows::new(shard, self.subfamilies[subfamily].reports.len(), (size, subfamily));
            self.multisets(size, subfamily)
                .within(windows)
                .map(move |multiset| Unit::Reports { subfamily, multiset })
        };
        self.levels()
            .flat_map(of_level)
            .chain(self.walks().skip(shard.index as usize).step_by(shard.count as usize))
    }

    pub fn division(&self, shard: Shard) -> Division {
        let (mut units, mut checksum) = (0.0, self.walk_budget().0);
        for (size, subfamily) in self.levels() {
            let Subfamily { reports, symmetry, .. } = &self.subfamilies[subfamily];
            let multisets: f64 = (1..=size).map(|k| (reports.len() + k - 1) as f64 / k as f64).product();
            units += multisets / symmetry.relabellings() as f64;
            let numbers = [size, reports.len(), symmetry.relabellings()];
            checksum = numbers.into_iter().fold(checksum, |checksum, number| mixed(checksum, number as u64));
        }
        if shard.count > 1 && units > FEW_UNITS { Division::Windows(checksum) } else { Division::Turns }
    }
}
