//! Copeland's rule.

use crate::{Needs, NoOutput, Rule, Solves, Ties, View};

pub struct Copeland;

impl Rule for Copeland {
    fn name(&self) -> &str {
        "copeland"
    }

    fn summary(&self) -> &str {
        "the most pairwise wins less losses"
    }

    fn needs(&self) -> Needs {
        Needs::info(&["ord"]).solving(Solves::Elections)
    }

    fn outputs(&self, view: &View) -> Result<Vec<Ties>, NoOutput> {
        let f = view.roster.facilities;
        let mut over = vec![0; f * f];
        for group in &view.roster.groups {
            let ranking = group.report.tiers().bytes();
            for (place, &x) in ranking.iter().enumerate() {
                let row = &mut over[usize::from(x) * f..];
                ranking[place + 1..].iter().for_each(|&y| row[usize::from(y)] += group.count);
            }
        }
        Ok(view.highest(|x| (0..f).map(|y| u64::cmp(&over[x * f + y], &over[y * f + x]) as i64).sum::<i64>()))
    }
}
