//! The occupied points of a placement on the line, spread out so that their labels cannot touch.

use distortion_exact::{Eps, Field, Real};
use distortion_model::{Layout, Placement, Spot};
use std::collections::BTreeMap;

/// One point, and all that is on it.
pub(crate) struct Site {
    pub at: Eps<Real>,
    pub facility: Option<usize>,
    /// Indices into the placement's agents.
    pub agents: Vec<usize>,
}

/// From left to right; `None` in a general metric.
pub(crate) fn sites(placement: &Placement<Real>) -> Option<Vec<Site>> {
    let Layout::Line(positions) = &placement.layout else { return None };
    let mut points: BTreeMap<&Eps<Real>, (Option<usize>, Vec<usize>)> = BTreeMap::new();
    for (x, at) in positions.iter().enumerate() {
        points.entry(at).or_default().0 = Some(x);
    }
    for (index, agent) in placement.agents.iter().enumerate() {
        let Spot::At(at) = &agent.spot else { return None };
        points.entry(at).or_default().1.push(index);
    }
    Some(
        points
            .into_iter()
            .map(|(at, (facility, agents))| Site { at: at.clone(), facility, agents })
            .collect(),
    )
}

pub(crate) struct Spread {
    /// The middle of each site's labels, from the left edge of the first.
    pub centres: Vec<f64>,
    /// False where some gap had to be widened.
    pub to_scale: bool,
}

/// Draws the sites to scale over `length`, but widens each gap that labels of `widths` need.
pub(crate) fn spread(sites: &[Site], widths: &[f64], length: f64) -> Spread {
    let span = sites[sites.len() - 1].at.minus(&sites[0].at);
    // Where all points are within a few eps, eps itself is the unit.
    let (power, unit) = span.lowest_term().map_or((0, Real::one()), |(power, unit)| (power, unit.clone()));
    let (mut centres, mut to_scale) = (vec![widths[0] / 2.0], true);
    for k in 1..sites.len() {
        let share = sites[k].at.minus(&sites[k - 1].at).poly().coefficient(power).over(&unit).approx();
        let needed = (widths[k - 1] + widths[k]) / 2.0;
        to_scale &= share * length >= needed;
        centres.push(centres[k - 1] + needed.max(share * length));
    }
    Spread { centres, to_scale }
}
