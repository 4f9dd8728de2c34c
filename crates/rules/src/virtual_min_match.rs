//! VirtualMinMatch (Theorems 3.2 and 3.5).

use crate::{DistanceSum, Needs, NoOutput, Rule, Ties, View};
use distortion_model::Report;

pub struct VirtualMinMatch;

impl Rule for VirtualMinMatch {
    fn name(&self) -> &str {
        "virtual-min-match"
    }

    fn summary(&self) -> &str {
        "least total distance from each agent's closest approved facility"
    }

    fn needs(&self) -> Needs {
        Needs::info(&["dist", "app"])
    }

    fn outputs(&self, view: &View) -> Result<Vec<Ties>, NoOutput> {
        let virtual_distance = |report: &Report, x: usize| {
            let distances = report.approves().iter().map(|y| DistanceSum::between(x, y));
            let closest =
                distances.filter(|_| !report.approves().contains(x)).min_by(|a, b| view.compare(a, b));
            closest.unwrap_or_default()
        };
        Ok(vec![view.cheapest(virtual_distance)])
    }
}
