//! What each agent can gain the adversary under one record.

use distortion_adversary::IndependentAgents;
use distortion_exact::{Field, Ratio, Real};
use distortion_model::Roster;

pub struct Costs {
    pub record: Real,
    facilities: usize,
    /// For each group, seat and alternative, her distances to those two from her best point.
    exact: Vec<[Real; 2]>,
    /// The same as gains, in a unit near the distance between neighbouring facilities.
    gains: Vec<f64>,
}

impl Costs {
    pub fn new(agents: &mut dyn IndependentAgents<Real>, roster: &Roster, record: Real) -> Costs {
        let (f, mut exact, ratio) = (roster.facilities, Vec::new(), Ratio::from(record.clone()));
        for cell in 0..roster.groups.len() * f {
            distortion_control::poll();
            exact.extend(agents.best_costs(cell / f, cell % f, &ratio));
        }
        let unit = exact.iter().map(|[paid, _]| paid.approx()).fold(f64::MIN_POSITIVE, f64::max) / f as f64;
        let factor = record.approx();
        let gains =
            exact.iter().map(|[paid, best]| (paid.approx() - factor * best.approx()) / unit).collect();
        Costs { record, facilities: f, exact, gains }
    }

    pub fn exact(&self, group: usize, seat: usize, best: usize) -> &[Real; 2] {
        &self.exact[(group * self.facilities + seat) * self.facilities + best]
    }

    /// For each alternative.
    pub fn gains(&self, group: usize, seat: usize) -> &[f64] {
        &self.gains[(group * self.facilities + seat) * self.facilities..][..self.facilities]
    }

    /// The greatest gain, if each alternative has a price.
    pub fn net_gain(&self, group: usize, seat: usize, prices: &[f64]) -> f64 {
        self.gains(group, seat).iter().zip(prices).map(|(gain, price)| gain - price).fold(f64::MIN, f64::max)
    }
}
