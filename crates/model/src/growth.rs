//! A family of profiles whose counts are linear in n, known by one member with a large n.

use crate::{Objective, Placement, Problem};
use distortion_exact::{Eps, Field, Ratio, Real};

/// Every slope is a whole multiple of one over `denominator`, and every constant is far below n over it. So a
/// count at n, or a sum or difference of such, tells its own function.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Growth {
    pub n: u64,
    pub denominator: u64,
}

impl Growth {
    /// The slope and the constant.
    pub fn function(self, count: u64) -> [Real; 2] {
        let (n, denominator) = (Real::count(self.n), Real::count(self.denominator));
        let slope = Real::count(count)
            .times(&denominator)
            .over(&n)
            .plus(&Real::fraction(1, 2))
            .floor()
            .over(&denominator);
        let constant = Real::count(count).minus(&slope.times(&n));
        [slope, constant]
    }

    pub fn grows(self, count: u64) -> bool {
        self.function(count)[0].is_positive()
    }

    /// A count of this member, at another n.
    pub fn at<F: Field>(self, count: u64, n: &F) -> F {
        let [slope, constant] = self.function(count).map(F::from_real);
        slope.times(n).plus(&constant)
    }

    /// What a placement's ratio tends to, as first `eps` tends to 0 and then n grows.
    pub fn limit<F: Field>(
        self,
        placement: &Placement<F>,
        objective: Objective,
        problem: Problem,
    ) -> Ratio<F> {
        let (paid, best) = (placement.paid(objective), placement.best(objective));
        let power =
            [&paid, &best].into_iter().filter_map(|cost| Some(cost.lowest_term()?.0)).min().unwrap_or(0);
        let sum = |is_paid: bool| {
            placement.agents.iter().fold(Eps::zero(), |sum, agent| {
                let [slope, constant] = self.function(agent.count).map(F::from_real);
                let goal = agent.assigned.filter(|_| is_paid).unwrap_or(agent.best);
                let distance = placement.layout.distances_from(&agent.spot)[goal].poly().coefficient(power);
                sum.plus(&Eps::new(slope, constant).scaled(&distance))
            })
        };
        if objective == Objective::Social {
            problem.ratio(&sum(true), &sum(false))
        } else {
            problem.ratio(&paid, &best)
        }
    }
}
