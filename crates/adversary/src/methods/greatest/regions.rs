//! One known layout in a general metric, where an agent has her best point in closed form. If her report
//! leaves open which facility is her nearest, each that may be gives a chain of its own.

use super::agent::{Agent, is_admitted};
use crate::choice::Target;
use distortion_exact::{Field, Ordered, Ratio};
use distortion_model::{Chain, Layout, Report};

/// The agents that are kept have at most about this many distances in all.
const MAX_KEPT_DISTANCES: usize = 100_000;

/// What an agent pays, and her distance to her alternative.
pub(crate) type Costs<F> = [F; 2];

#[derive(Clone)]
pub(crate) struct ChainRegions<F> {
    pub layout: Layout<F>,
    /// Those that it admits, ascending.
    pub reports: Vec<Report>,
    /// For each report, those that it admits.
    chains: Vec<Vec<Chain>>,
    alpha: F,
    limit: Vec<Vec<F>>,
    /// For each report and alternative, one for each chain, once they have been needed.
    agents: Vec<Vec<Agent<F, F>>>,
    kept_distances: usize,
    /// For each report and seat, once it has been needed, the costs that can be best for each alternative.
    corners: Vec<Vec<Vec<Costs<F>>>>,
}

impl<F: Field> ChainRegions<F> {
    pub fn new(layout: &Layout<F>, alpha: &F, candidates: &[Report]) -> Self {
        let (f, between) = (layout.facilities(), layout.distances());
        let admitted = |report: &Report| {
            distortion_control::poll();
            let mut chains = report.chains(f);
            chains.retain(|chain| is_admitted(&between, alpha, chain));
            (!chains.is_empty()).then_some((*report, chains))
        };
        let (reports, chains): (Vec<Report>, _) = candidates.iter().ordered().filter_map(admitted).unzip();
        let limit = between.iter().map(|row| row.iter().map(|d| d.base()).collect()).collect();
        let (agents, corners) = (vec![Vec::new(); reports.len() * f], vec![Vec::new(); reports.len() * f]);
        let (layout, alpha) = (layout.clone(), alpha.clone());
        ChainRegions { layout, reports, chains, alpha, limit, agents, kept_distances: 0, corners }
    }

    fn agents(&mut self, report: usize, best: usize) -> &[Agent<F, F>] {
        let f = self.limit.len();
        if self.agents[report * f + best].is_empty() {
            distortion_control::poll();
            if self.kept_distances > MAX_KEPT_DISTANCES {
                // The next seat of this report needs its agents again.
                let others = self.agents.chunks_exact_mut(f).enumerate().filter(|own| own.0 != report);
                others.flat_map(|own| own.1).for_each(|agents| *agents = Vec::new());
                self.kept_distances = 0;
            }
            let agent = |chain: &Chain| {
                Agent::new(chain, &self.alpha, best, &|x, y| self.limit[x][y].clone())
                    .unwrap_or_else(|_| unreachable!("a layout's limit has room for all that it admits"))
            };
            self.agents[report * f + best] = self.chains[report].iter().map(agent).collect();
            self.kept_distances += self.chains[report].len() * f;
        }
        &self.agents[report * f + best]
    }

    pub fn best_point(&mut self, report: usize, target: Target<F>, best: usize, record: &Ratio<F>) -> Vec<F> {
        let points =
            self.agents(report, best).iter().map(|agent| agent.distances(&agent.optimum(target, record).0));
        let gain = |point: &[F]| record.gain(&target.paid(point), &point[best]);
        points.reduce(|a, b| if gain(&b) > gain(&a) { b } else { a }).expect("the report has a chain")
    }

    /// For each alternative, the costs among which one has the greatest gain, whatever the record is.
    pub fn corners(&mut self, report: usize, seat: usize) -> &[Vec<Costs<F>>] {
        let f = self.limit.len();
        if self.corners[report * f + seat].is_empty() {
            let of = |best: usize| {
                let all = self.agents(report, best).iter().flat_map(|agent| agent.corners(seat));
                let mut all: Vec<Costs<F>> =
                    all.ordered_by(|a, b| a[1].cmp(&b[1]).then_with(|| b[0].cmp(&a[0]))).collect();
                // A point that is farther from the alternative must make up for that at the seat.
                all.dedup_by(|later, kept| later[0].minus(&later[1]) <= kept[0].minus(&kept[1]));
                all.shrink_to_fit();
                all
            };
            self.corners[report * f + seat] = (0..f).map(of).collect();
        }
        &self.corners[report * f + seat]
    }
}
