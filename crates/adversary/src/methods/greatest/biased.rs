//! An election with no approvals and no known layout, in time linear in the number of ballots.
//!
//! Give each candidate a *bias*, its distance to the alternative. An agent is no more beyond her distance
//! to the alternative, at any candidate, than the least bias of it and of the later tiers: her *excess*
//! there. And her distance to the alternative is at least half of each bias less her excess there. All of
//! that is attained at once, by the biased metrics of "Metric Distortion Bounds for Randomized Social Choice".
//!
//! So the excess cost is concave in the biases, the alternative's cost is convex, and cutting planes
//! need one variable for each candidate. A cut depends only on how the biases and their differences
//! compare, which is worked out once for all agents.

use super::flows::Flows;
use crate::choice::{Class, Target};
use crate::limit::Part;
use crate::{Effort, Refusal, Stats, Technique, Tuning};
use distortion_control as control;
use distortion_exact::{Field, Ordered, Ratio, dot};
use distortion_model::{Chain, Group, Layout, MAX_FACILITIES, Metric, Objective, Roster, RowForm, Setting};
use distortion_simplex::{Cone, Form};
use itertools::{Itertools, iproduct};

const WIDEST_ROWS: RowForm = RowForm::Order;
/// Cuts kept from one opponent to the next, for each candidate.
const KEPT_CUTS: usize = 4;
/// With more, the numbers of cutting planes grow long, and flows are quicker.
const FEW_CANDIDATES: usize = 10;

pub(super) fn fits_biased_metrics<F: Field>(
    setting: &Setting<F>,
    roster: &Roster,
    known: Option<&Layout<F>>,
    objective: Objective,
    tuning: Tuning,
) -> bool {
    roster.problem.is_election()
        && tuning.uses(Technique::BiasedMetrics)
        && (setting.metric, objective) == (Metric::General, Objective::Social)
        && setting.row_form() <= WIDEST_ROWS
        && known.is_none()
}

/// A ratio, and the biases that have it.
type Worst<F> = (Ratio<F>, Vec<F>);

/// One candidate as the alternative.
#[derive(Clone)]
pub(super) struct Rival {
    pub facility: usize,
    facilities: usize,
    /// Coefficients of the biases, each giving at most twice its cost. They hold against every choice.
    cost_cuts: Vec<Vec<i64>>,
}

/// How some biases compare.
struct Comparisons {
    facilities: usize,
    /// For each pair, at `a·f + b`, the place of bias a less bias b among all such differences.
    differences: Vec<u16>,
    alternative: usize,
}

/// For one agent: whose bias is her excess at each candidate, and where a bias exceeds that most.
type Sources = ([u8; MAX_FACILITIES], usize);

impl Comparisons {
    fn of<F: Field>(biases: &[F], alternative: usize) -> Comparisons {
        let values = iproduct!(biases, biases).map(|(a, b)| a.minus(b)).collect_vec();
        let (mut differences, sorted) =
            (vec![0; values.len()], (0..values.len()).ordered_by_key(|&k| &values[k]));
        for (lower, higher) in sorted.tuple_windows() {
            differences[higher] = differences[lower] + u16::from(values[lower] != values[higher]);
        }
        Comparisons { facilities: biases.len(), differences, alternative }
    }

    fn sources(&self, chain: &Chain) -> Sources {
        let difference = |a: usize, b: usize| self.differences[a * self.facilities + b];
        let lower = |later: Option<usize>, own: usize| {
            let is_less = |b: &usize| own != self.alternative && difference(*b, own) <= difference(own, own);
            later.filter(is_less).unwrap_or(own)
        };
        let (mut sources, mut widest) = ([0; MAX_FACILITIES], (difference(0, 0), self.alternative));
        let (mut of_later_tiers, mut so_far) = (None, None);
        for (place, &candidate) in chain.bytes().iter().enumerate().rev() {
            let candidate = usize::from(candidate);
            let source = lower(of_later_tiers, candidate);
            sources[candidate] = source as u8;
            if difference(candidate, source) > widest.0 {
                widest = (difference(candidate, source), candidate);
            }
            so_far = Some(lower(so_far, candidate));
            if !chain.is_tied(place) {
                of_later_tiers = so_far;
            }
        }
        (sources, widest.1)
    }
}

/// From the excess cost and twice the alternative's cost.
fn ratio<F: Field>(excess: &F, cost: F) -> Ratio<F> {
    Ratio::new(cost.plus(excess).plus(excess), cost)
}

fn in_field<F: Field>(counts: &[i64]) -> Vec<F> {
    counts.iter().map(|&count| F::int(count)).collect()
}

impl Rival {
    /// The likely best first.
    pub fn all(chains: &[Chain], groups: &[Group], facilities: usize) -> Vec<Rival> {
        let mut ranks = vec![0; facilities];
        for (chain, group) in chains.iter().zip(groups) {
            chain
                .order()
                .enumerate()
                .for_each(|(place, x)| ranks[x] += group.count * chain.tier_start(place) as u64);
        }
        let rival = |facility| Rival { facility, facilities, cost_cuts: Vec::new() };
        (0..facilities).ordered_by_key(|&x| ranks[x]).map(rival).collect()
    }

    /// The coefficients of the biases in the choice's excess cost, and in twice the alternative's cost.
    fn cuts<F: Field>(&self, chains: &[Chain], classes: &[Class<F>], biases: &[F]) -> (Vec<F>, Vec<i64>) {
        let (f, comparisons) = (self.facilities, Comparisons::of(biases, self.facility));
        let chances = match classes[0].target {
            Target::Facility(x) => vec![(x, F::one())],
            Target::Chances(chances) => {
                chances.iter().cloned().enumerate().filter(|c| !c.1.is_zero()).collect()
            }
        };
        let (mut excesses, mut cost) = (vec![vec![0; f]; chances.len()], vec![0; f]);
        for class in classes {
            let ((sources, widest), count) = (comparisons.sources(&chains[class.group]), class.count as i64);
            excesses
                .iter_mut()
                .zip(&chances)
                .for_each(|(row, (x, _))| row[usize::from(sources[*x])] += count);
            cost[widest] += count;
            cost[usize::from(sources[widest])] -= count;
        }
        let expected = |y: usize| {
            excesses
                .iter()
                .zip(&chances)
                .fold(F::zero(), |sum, (row, (_, chance))| sum.plus(&chance.times(&F::int(row[y]))))
        };
        ((0..f).map(expected).collect(), cost)
    }

    /// Biases whose ratio is above the record: the worst, or after a stop the worst so far.
    pub fn worst_biases<F: Field>(
        &mut self,
        chains: &[Chain],
        classes: &[Class<F>],
        (record, effort): (&Ratio<F>, Effort),
        (tuning, stats): (Tuning, &mut Stats),
    ) -> Result<Option<Worst<F>>, Refusal> {
        match classes[0].target.facility() {
            Some(winner) if self.facilities > FEW_CANDIDATES && tuning.uses(Technique::Flows) => {
                stats.count(Technique::Flows);
                self.by_flows(chains, classes, winner, (record, effort))
            }
            _ => self.by_cutting_planes(chains, classes, (record, effort), stats),
        }
    }

    fn by_flows<F: Field>(
        &self,
        chains: &[Chain],
        classes: &[Class<F>],
        winner: usize,
        (record, effort): (&Ratio<F>, Effort),
    ) -> Result<Option<Worst<F>>, Refusal> {
        let flows = Flows::new(chains, classes, winner, self.facility);
        let first = (0..self.facilities).map(|x| F::int((x != self.facility).into())).collect_vec();
        let (mut worst, mut is_beaten) = ((record.clone(), first), false);
        while !(worst.0.is_infinite() || is_beaten && effort == Effort::First) {
            match flows.biases_above(&worst.0, &worst.1) {
                Ok(Some(mut biases)) => {
                    F::make_integral(&mut biases);
                    let (excess_cut, cost_cut) = self.cuts(chains, classes, &biases);
                    (worst, is_beaten) = (
                        (ratio(&dot(&excess_cut, &biases), dot(&in_field(&cost_cut), &biases)), biases),
                        true,
                    );
                }
                Err(stop) if !is_beaten => return Err(stop.into()),
                _ => break,
            }
        }
        Ok(is_beaten.then_some(worst))
    }

    fn by_cutting_planes<F: Field>(
        &mut self,
        chains: &[Chain],
        classes: &[Class<F>],
        (record, effort): (&Ratio<F>, Effort),
        stats: &mut Stats,
    ) -> Result<Option<Worst<F>>, Refusal> {
        // After the biases come the excess cost and twice the alternative's cost.
        let (f, alternative) = (self.facilities, self.facility);
        let terms =
            |coefficients: Vec<F>| coefficients.into_iter().enumerate().filter(|term| term.0 != alternative);
        let at_least = |cut: &[i64]| -> Form<F> {
            terms(in_field(cut))
                .map(|(k, c): (usize, F)| (k, c.negated()))
                .chain([(f + 1, F::one())])
                .collect()
        };
        let mut cone = Cone::new(f + 2);
        self.cost_cuts.drain(..self.cost_cuts.len().saturating_sub(KEPT_CUTS * f));
        for cut in &self.cost_cuts {
            cone.require(&at_least(cut));
        }
        let (mut point, mut record, mut worst) = (vec![F::one(); f + 2], record.clone(), None);
        let mut is_first = true;
        loop {
            if let Err(stop) = control::check() {
                return worst.map(Some).ok_or(stop.into());
            }
            point[alternative] = F::zero();
            let (excess_cut, cost_cut) = self.cuts(chains, classes, &point[..f]);
            let (excess, cost) = (dot(&excess_cut, &point), dot(&in_field(&cost_cut), &point));
            let ratio = ratio(&excess, cost.clone());
            if ratio > record {
                (record, worst) = (ratio.clone(), Some((ratio, point[..f].to_vec())));
                if effort == Effort::First || record.is_infinite() {
                    return Ok(worst);
                }
            }
            if is_first || excess < point[f] {
                cone.require(&terms(excess_cut).chain([(f, F::int(-1))]).collect::<Form<F>>());
            }
            if std::mem::take(&mut is_first) || cost > point[f + 1] {
                cone.require(&at_least(&cost_cut));
                self.cost_cuts.push(cost_cut);
            }
            stats.masters += 1;
            let gain = [(f, record.gain(&F::int(2), &F::zero())), (f + 1, record.gain(&F::one(), &F::one()))];
            let Ok(next) = cone.positive_point(&gain) else { return Ok(worst) };
            point = next;
            F::make_integral(&mut point);
        }
    }

    /// The biased metric, doubled: each class at its point, and the layout row by row.
    #[allow(clippy::type_complexity, reason = "it is what `Attempt::note` takes")]
    pub fn placement<'a, F: Field>(
        &self,
        chains: &[Chain],
        classes: &[Class<'a, F>],
        biases: &[F],
    ) -> (Vec<(Part<F>, Target<'a, F>)>, Vec<F>) {
        let (f, best, comparisons) = (self.facilities, self.facility, Comparisons::of(biases, self.facility));
        let part = |&Class { group, count, target }: &Class<'a, F>| {
            control::poll();
            let (sources, widest) = comparisons.sources(&chains[group]);
            let excess = |x: usize| &biases[usize::from(sources[x])];
            let to_best = biases[widest].minus(excess(widest));
            let distances = (0..f).map(|x| to_best.plus(excess(x)).plus(excess(x))).collect();
            (Part { group, count, distances, assigned: target.facility(), best }, target)
        };
        let parts: Vec<(Part<F>, Target<F>)> = classes.iter().map(part).collect();
        let mut between = vec![F::zero(); f * f];
        for (x, y) in (0..f).tuple_combinations() {
            control::poll();
            let through = parts.iter().map(|(part, _)| part.distances[x].plus(&part.distances[y])).min();
            between[x * f + y] = through.expect("there is an agent");
            between[y * f + x] = between[x * f + y].clone();
        }
        (parts, between)
    }
}
