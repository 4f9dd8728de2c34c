//! Runs one task with a progress bar, and turns its record into a certified result.

use crate::certify::{Attacker, Certified};
use crate::failure::{Failure, Result};
use crate::opponent::Against;
use crate::task::{Task, published};
use crate::watching::{DELAY, clock};
use distortion_adversary::{Opponent, Refusal, Stats};
use distortion_exact::{Ratio, Real};
use distortion_model::Profile;
use distortion_render::results::SearchResult;
use distortion_search::{Conclusion, Coverage, Halt, Progress, Search, Shard, Stop, conclude};
use indicatif::{ProgressBar, ProgressStyle};

pub struct Searched {
    pub result: SearchResult,
    pub certified: Certified,
    /// The worst profile; with a menu, the one for its first α.
    pub profile: Profile<Real>,
    /// The opponent, or what a program answered on that profile.
    pub against: Against,
}

fn bar_style() -> ProgressStyle {
    let template = "{bar:24} {percent:>3}%, {elapsed} so far, {eta} left  {wide_msg}";
    ProgressStyle::with_template(template).unwrap_or_else(|_| ProgressStyle::default_bar())
}

pub fn bar(length: u64) -> ProgressBar {
    ProgressBar::new(length).with_style(bar_style())
}

impl Task {
    pub fn prepare(&self) -> Result<Search> {
        Search::new(self.job.clone()).map_err(|refusal| self.refused(refusal))
    }

    /// A program's failure names the program, and is no fault of the config.
    fn refused(&self, refusal: Refusal) -> Failure {
        match refusal {
            Refusal::Program(_) => refusal.into(),
            _ => Failure::from(refusal).within(&self.name),
        }
    }

    /// Runs on from `progress`, showing a bar on a terminal.
    pub fn run(
        &self,
        search: &Search,
        shard: Shard,
        progress: &mut Progress,
        stats: &mut Stats,
        halt: Halt,
        on_round: &mut dyn FnMut(&Progress),
    ) -> Result<Stop> {
        // One round of walks can take minutes, so a clock runs until the first has ended.
        let bar = clock(|| "searching".into());
        let stop = search.run(shard, progress, stats, halt, &mut |progress| {
            // Quicker runs never pay for counting their units.
            if bar.elapsed() > DELAY && !bar.is_hidden() {
                bar.set_position(progress.units);
                if bar.length().is_none() {
                    bar.set_length(search.size(DELAY).units as u64);
                    bar.reset_eta();
                    bar.set_style(bar_style());
                }
                let record = progress.ratio().map_or("none".into(), Ratio::to_string);
                bar.set_message(format!("record {record}, {} profiles", progress.profiles));
            }
            on_round(progress);
        });
        bar.finish_and_clear();
        stop.map_err(|refusal| self.refused(refusal))
    }

    /// The whole search, with no bar and no checkpoint.
    pub fn search_quietly(&self, stats: &mut Stats, on_round: &mut dyn FnMut(&Progress)) -> Result<Searched> {
        let mut progress = Progress::default();
        self.prepare()?.run(Shard::WHOLE, &mut progress, stats, &|| None, on_round)?;
        self.finish(&progress, Stop::Finished, Shard::WHOLE, &|| None)?.ok_or_else(|| self.found_nothing())
    }

    pub fn found_nothing(&self) -> Failure {
        let advice = "no profile that was tried is in the opponent's domain; see `distortion rules`, or raise `steps` or `agents`";
        Failure::bad_input(advice).within(&self.name)
    }

    /// `None` if no profile was examined.
    pub fn finish(
        &self,
        progress: &Progress,
        stop: Stop,
        shard: Shard,
        halt: Halt,
    ) -> Result<Option<Searched>> {
        let settled = progress.record.as_ref().map(|(_, record)| record);
        let Some(record) = progress.unsettled.1.as_ref().or(settled).cloned() else { return Ok(None) };
        let Conclusion { record, coverage } =
            conclude(&self.job, record, stop == Stop::Finished && shard == Shard::WHOLE, halt);
        // A halt while concluding leaves the coverage unsettled, so the run is not finished.
        let stop = if stop == Stop::Finished && coverage == Coverage::SampledLayouts {
            halt().unwrap_or(stop)
        } else {
            stop
        };
        let answered = record.assignment.map(|assignment| Opponent::Given(vec![assignment]));
        let against = Against {
            opponent: answered.unwrap_or_else(|| self.against.opponent.clone()),
            ..self.against.clone()
        };
        let mut certified =
            Attacker { against: &against, ..self.attacker() }.certify(&record.profiles, &self.job.menu)?;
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
            finding,
            min_capacity: self.job.family.min_capacity,
            coverage: if coverage.is_exhaustive() { "exhaustive" } else { "sampled" }.into(),
            stopped: stopped(stop).into(),
            profiles: progress.profiles + progress.unsettled.0,
            seed: self.job.seed,
            expected: self.expect.as_ref().map(Ratio::to_string),
            published: self.published.as_ref().map(published),
        };
        Ok(Some(Searched { result, certified, profile: record.profiles[0].clone(), against }))
    }

    fn coverage_notes(&self, coverage: &Coverage, stop: Stop, shard: Shard) -> Vec<String> {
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
        match stop {
            Stop::TimeLimit => notes.push("The search stopped at its time limit.".into()),
            Stop::Interrupted => notes.push("The search was interrupted.".into()),
            Stop::Finished => {}
        }
        if shard != Shard::WHOLE {
            notes.push(format!(
                "This is shard {} of {}; `distortion merge` joins them.",
                shard.index + 1,
                shard.count
            ));
        }
        if let Opponent::Rule(rule) = &self.against.opponent {
            notes.extend(
                rule.needs()
                    .domain
                    .map(|domain| format!("The search ranged only over the rule's domain: {domain}.")),
            );
        }
        if !self.job.menu.is_empty() {
            notes.push("The result holds for this menu of alphas only.".into());
        }
        notes
    }
}

pub fn stopped(stop: Stop) -> &'static str {
    match stop {
        Stop::Finished => "finished",
        Stop::TimeLimit => "time-limit",
        Stop::Interrupted => "interrupted",
    }
}
