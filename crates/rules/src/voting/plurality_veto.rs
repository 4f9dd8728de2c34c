//! Plurality veto, from "Plurality Veto: A Simple Voting Rule Achieving Optimal Metric Distortion".

use crate::{Needs, NoOutput, Rule, Solves, Ties, View};
use distortion_model::{Allowed, FacilitySet};

pub struct PluralityVeto;

impl Rule for PluralityVeto {
    fn name(&self) -> &str {
        "plurality-veto"
    }

    fn summary(&self) -> &str {
        "agents, in any order, take a first place from their worst; the last with one wins"
    }

    fn needs(&self) -> Needs {
        Needs::info(&["ord"]).solving(Solves::Elections)
    }

    /// Some order makes x win exactly if it has a first place, and the agents can share out all first
    /// places so that none takes one from a candidate that she ranks above x.
    fn outputs(&self, view: &View) -> Result<Vec<Ties>, NoOutput> {
        let (roster, all) = (view.roster, FacilitySet::all(view.roster.facilities));
        let scores: Vec<u64> =
            all.iter().map(|x| view.support(|report| report.first_choice() == Some(x))).collect();
        let vetoes = Allowed::new(roster.counts(), &scores);
        let no_higher = |x: usize| -> Ties {
            roster.groups.iter().map(|g| all.without(g.report.tiers().above(x))).collect()
        };
        Ok(view.highest(|x| scores[x] > 0 && vetoes.one_within(&no_higher(x)).is_some()))
    }
}
