//! Turns the record of a search into a certified result.

use crate::certify::{Attacker, Certified};
use crate::failure::{Failure, Result};
use crate::opponent::Against;
use crate::search::task::{Task, published};
use crate::wording::domain_note;
use distortion_adversary::{Opponent, Stats};
use distortion_control::{Stop, begin, current};
use distortion_exact::{Ratio, Real};
use distortion_model::Profile;
use distortion_results::findings::{self, SearchResult};
use distortion_search::{Conclusion, Coverage, Position, Shard, conclude};

pub struct Searched {
    pub result: SearchResult,
    pub certified: Certified,
    /// The worst profile; with a menu, the one for its first α.
    pub profile: Profile<Real>,
    /// The opponent, or what a program answered on that profile.
    pub against: Against,
}

impl Task {
    /// The whole search, with no checkpoint.
    pub fn search(&self, stats: &mut Stats) -> Result<Searched> {
        let mut position = Position::default();
        let stop = self.run(&self.prepare(Shard::WHOLE)?, Shard::WHOLE, &mut position, stats, &mut |_| {})?;
        stop.map_or(Ok(()), Err)?;
        self.finish(&position, None, Shard::WHOLE)?.ok_or_else(|| self.found_nothing())
    }

    pub fn found_nothing(&self) -> Failure {
        let advice = "no profile that was tried is in the opponent's domain; see `distortion rules`, or raise `steps` or `agents`";
        Failure::bad_input(advice).within(&self.name)
    }

    /// `None` if no profile was examined.
    pub fn finish(&self, position: &Position, stop: Option<Stop>, shard: Shard) -> Result<Option<Searched>> {
        let settled = position.record.as_ref().map(|(_, record)| record);
        let Some(record) = position.unsettled.1.as_ref().or(settled).cloned() else { return Ok(None) };
        let Conclusion { record, coverage } =
            conclude(&self.job, record, stop.is_none() && shard == Shard::WHOLE);
        // A stop while concluding leaves the coverage unsettled, so the run is not finished.
        let stop = stop.or(current().stop().filter(|_| coverage == Coverage::SampledLayouts));
        let answered = record.answer.map(Opponent::from);
        let against = Against {
            opponent: answered.unwrap_or_else(|| self.against.opponent.clone()),
            ..self.against.clone()
        };
        begin("certifying the worst profile", "steps");
        let certify =
            || Attacker { against: &against, ..self.attacker() }.certify(&record.profiles, &self.job.menu);
        let mut certified = current().unstopped().on_one_profile().run(certify)?;
        if certified.ratio < record.ratio || certified.ratio > record.ratio && coverage.is_exhaustive() {
            return Err(Failure::fault(format!(
                "the search found {}, but its witness has ratio {}",
                record.ratio, certified.ratio
            )));
        }
        certified.extend_to(self.game())?;
        let mut finding = certified.finding.clone();
        finding.notes.splice(0..0, self.coverage_notes(&coverage, stop, shard));
        let result = SearchResult {
            exact: None,
            concrete: None,
            finding,
            min_capacity: self.job.family.min_capacity,
            coverage: findings::Coverage::exhaustive_if(coverage.is_exhaustive()),
            stopped: stop.into(),
            profiles: position.profiles + position.unsettled.0,
            seed: self.job.seed,
            expected: self.expect.as_ref().map(Ratio::to_string),
            published: self.published.as_ref().map(published),
        };
        Ok(Some(Searched { result, certified, profile: record.profiles[0].clone(), against }))
    }

    fn coverage_notes(&self, coverage: &Coverage, stop: Option<Stop>, shard: Shard) -> Vec<String> {
        let evidence = "That rests on the search alone, which no certificate covers. For more agents it is only a lower bound.";
        let mut notes = vec![match coverage {
            Coverage::Complete => format!("Exhaustive: this is the maximum over the family. {evidence}"),
            Coverage::Unbounded => "Exhaustive: no ratio is larger.".into(),
            Coverage::MetFromAbove(other) => {
                format!("Exhaustive: layouts were sampled, but {other} has no larger ratio. {evidence}")
            }
            Coverage::SampledLayouts => {
                "Sampled: a lower bound, over critical layouts and seeded random ones.".into()
            }
            Coverage::Stochastic => {
                format!("Sampled: a lower bound, from a stochastic search with seed {}.", self.job.seed)
            }
            Coverage::Partial => "Sampled: a lower bound, from part of the family.".into(),
        }];
        notes.extend(stop.map(|stop| format!("The search {stop}.")));
        if shard != Shard::WHOLE {
            notes.push(format!(
                "This is shard {} of {}; `distortion merge` joins them.",
                shard.index + 1,
                shard.count
            ));
        }
        notes.extend(domain_note(&self.against.opponent));
        if !self.job.menu.is_empty() {
            notes.push("The result holds for this menu of alphas only.".into());
        }
        notes
    }
}
