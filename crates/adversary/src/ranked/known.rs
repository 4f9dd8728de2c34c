//! One known layout in a general metric, where an agent with a ranking has its best point in closed form.

use super::agent::{Agent, is_admitted};
use crate::play::Target;
use distortion_exact::{Field, Ratio};
use distortion_model::{Layout, Report};
use itertools::Itertools;

#[derive(Clone)]
pub(crate) struct RankedStage<F> {
    pub layout: Layout<F>,
    /// Those that it admits, ascending.
    pub reports: Vec<Report>,
    alpha: F,
    limit: Vec<Vec<F>>,
    /// For each report and alternative, once it has been needed.
    agents: Vec<Option<Agent<F, F>>>,
}

impl<F: Field> RankedStage<F> {
    pub fn new(layout: &Layout<F>, alpha: &F, candidates: &[Report]) -> Self {
        let reports =
            candidates.iter().copied().filter(|r| is_admitted(layout, alpha, r)).sorted().collect_vec();
        let limit = layout.table().iter().map(|row| row.iter().map(|d| d.base()).collect()).collect();
        let agents = vec![None; reports.len() * layout.facilities()];
        RankedStage { layout: layout.clone(), reports, alpha: alpha.clone(), limit, agents }
    }

    pub fn best_point(&mut self, report: usize, target: Target<F>, best: usize, record: &Ratio<F>) -> Vec<F> {
        let agent = self.agents[report * self.limit.len() + best].get_or_insert_with(|| {
            Agent::new(&self.reports[report], &self.alpha, best, &|x, y| self.limit[x][y].clone())
                .unwrap_or_else(|_| unreachable!("a layout's limit has room for all that it admits"))
        });
        agent.distances(&agent.optimum(target, record).0)
    }
}
