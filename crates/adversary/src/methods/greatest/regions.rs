//! One known layout in a general metric, where an agent with a ranking has its best point in closed form.

use super::agent::{Agent, chain_of, is_admitted};
use crate::choice::Target;
use distortion_exact::{Field, Ordered, Ratio};
use distortion_model::{Chain, Layout, Report};

#[derive(Clone)]
pub(crate) struct ChainRegions<F> {
    pub layout: Layout<F>,
    /// Those that it admits, ascending.
    pub reports: Vec<Report>,
    chains: Vec<Chain>,
    alpha: F,
    limit: Vec<Vec<F>>,
    /// For each report and alternative, once it has been needed.
    agents: Vec<Option<Agent<F, F>>>,
}

impl<F: Field> ChainRegions<F> {
    pub fn new(layout: &Layout<F>, alpha: &F, candidates: &[Report]) -> Self {
        let chained = candidates.iter().ordered().map(|report| (*report, chain_of(report)));
        let (reports, chains): (Vec<Report>, _) =
            chained.filter(|(_, chain)| is_admitted(layout, alpha, chain)).unzip();
        let limit = layout.distances().iter().map(|row| row.iter().map(|d| d.base()).collect()).collect();
        let agents = vec![None; reports.len() * layout.facilities()];
        ChainRegions { layout: layout.clone(), reports, chains, alpha: alpha.clone(), limit, agents }
    }

    pub fn best_point(&mut self, report: usize, target: Target<F>, best: usize, record: &Ratio<F>) -> Vec<F> {
        let agent = self.agents[report * self.limit.len() + best].get_or_insert_with(|| {
            Agent::new(&self.chains[report], &self.alpha, best, &|x, y| self.limit[x][y].clone())
                .unwrap_or_else(|_| unreachable!("a layout's limit has room for all that it admits"))
        });
        agent.distances(&agent.optimum(target, record).0)
    }
}
