//! A baseline that treats each agent as if it sat on its first choice.

use crate::{DistanceSum, Needs, NoOutput, Rule, Ties, View};

pub struct FirstChoiceMatch;

impl Rule for FirstChoiceMatch {
    fn name(&self) -> &str {
        "first-choice-match"
    }

    fn summary(&self) -> &str {
        "least total distance from each agent's first choice"
    }

    fn needs(&self) -> Needs {
        Needs::info(&["dist", "ord"])
    }

    fn outputs(&self, view: &View) -> Result<Vec<Ties>, NoOutput> {
        Ok(vec![view.cheapest(|report, x| DistanceSum::between(report.first_choice().unwrap_or(x), x))])
    }
}
