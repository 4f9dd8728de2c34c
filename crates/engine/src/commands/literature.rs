//! Searches for other papers' results, and says of each claim how far that bears it out.

use crate::certify::certificate;
use crate::every_n::{self, Bounds};
use crate::files::{create_folder, write_json};
use crate::search::task::Task;
use crate::search::worst_profile::Searched;
use crate::wording::{VERSION, ratio_of};
use crate::{Answer, ConfigInput, Options, Result, Status};
use distortion_adversary::Stats;
use distortion_control::{Stop, advance, begin, check, current, update};
use distortion_exact::{Ratio, Real};
use distortion_model::Objective;
use distortion_render::problem_phrases;
use distortion_render::text::{table, wrapped};
use distortion_results::findings::Stopped;
use distortion_results::game::Game;
use distortion_results::printed::FORMAT;
use itertools::Itertools;
use serde_json::{Value, json};
use std::path::Path;

const WIDTH: usize = 100;

pub struct Request {
    pub claims: Vec<Claim>,
    pub options: Options,
}

pub struct Claim {
    pub id: &'static str,
    pub source: &'static str,
    pub says: &'static str,
    pub test: Test,
    pub searches: Vec<ConfigInput>,
}

/// How the searches bear on a claim. Under each, a value above a published upper bound refutes it.
#[derive(Clone, Copy)]
pub enum Test {
    /// Each must meet its config's published bound.
    Each,
    /// They grow in size, and their values must rise towards the published one.
    Limit,
    /// They only illustrate it, for this reason.
    Undecidable(&'static str),
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Verdict {
    /// At each size, the checker has accepted the published value as an upper bound for every n.
    Certified,
    /// The checker has accepted a witness of every published lower bound.
    Confirmed,
    /// Every family was searched in full, and stays within the published upper bound.
    Holds,
    Approached,
    NotConfirmed(&'static str),
    Fails,
}

/// What a verdict needs to know of one search.
struct Comparison {
    found: Ratio<Real>,
    /// With whether it is an upper bound.
    published: Option<(Ratio<Real>, bool)>,
    is_certified: bool,
    is_exhaustive: bool,
}

impl Comparison {
    fn refutes(&self) -> bool {
        self.published
            .as_ref()
            .is_some_and(|(bound, is_upper)| *is_upper && self.is_certified && self.found > *bound)
    }

    fn confirms(&self) -> bool {
        self.published
            .as_ref()
            .is_some_and(|(bound, is_upper)| !is_upper && self.is_certified && self.found >= *bound)
    }

    fn is_within(&self) -> bool {
        self.published.as_ref().is_some_and(|(bound, is_upper)| *is_upper && self.found <= *bound)
    }
}

fn verdict(test: Test, all: &[&Comparison]) -> Verdict {
    let is_rising = all.len() > 1 && all.iter().tuple_windows().all(|(a, b)| a.found < b.found);
    match test {
        _ if all.iter().any(|each| each.refutes()) => Verdict::Fails,
        Test::Undecidable(why) => Verdict::NotConfirmed(why),
        Test::Each if all.iter().all(|each| each.confirms()) => Verdict::Confirmed,
        Test::Each if all.iter().all(|each| each.is_within() && each.is_exhaustive) => Verdict::Holds,
        Test::Limit if all.last().is_some_and(|last| last.confirms()) => Verdict::Confirmed,
        Test::Limit if is_rising && all.iter().all(|each| each.is_within() && each.is_certified) => {
            Verdict::Approached
        }
        Test::Each | Test::Limit => Verdict::Fails,
    }
}

impl Verdict {
    fn word(self) -> &'static str {
        match self {
            Verdict::Certified => "certified",
            Verdict::Confirmed => "confirmed",
            Verdict::Holds => "holds",
            Verdict::Approached => "approached",
            Verdict::NotConfirmed(_) => "not-confirmed",
            Verdict::Fails => "fails",
        }
    }

    fn phrase(self) -> String {
        match self {
            Verdict::Certified => "Certified for every n, at each of these f.".into(),
            Verdict::Confirmed => {
                "Confirmed as a lower bound, with a witness that the checker has verified.".into()
            }
            Verdict::Holds => "Holds at these sizes, by the search alone.".into(),
            Verdict::Approached => {
                "Approached from below, by lower bounds that the checker has verified.".into()
            }
            Verdict::NotConfirmed(why) => format!("NOT CONFIRMED: {why}."),
            Verdict::Fails => "FAILS: the values found are not the published ones.".into(),
        }
    }
}

struct Run {
    name: String,
    searched: Searched,
    comparison: Comparison,
}

/// A search over every number of agents.
struct EveryN {
    task: Task,
    bounds: Bounds,
    published: Option<Ratio<Real>>,
}

struct Examined {
    claim: Claim,
    runs: Vec<Run>,
    every_n: Vec<EveryN>,
    verdict: Verdict,
}

pub struct Literature {
    claims: Vec<Examined>,
    /// The stop, and how many claims it left unexamined.
    unfinished: Option<(Stop, usize)>,
    stats: Stats,
}

fn search(task: &Task, stats: &mut Stats) -> Result<Run> {
    update(|progress| progress.detail.clone_from(&task.name));
    let searched = current().quiet().run(|| task.search(stats))?;
    let alpha = &task.job.family.setting.alpha;
    let published = task.published.as_ref().map(|bound| bound.at(alpha).map(|value| (value, bound.is_upper)));
    let comparison = Comparison {
        found: searched.certified.ratio.clone(),
        published: published.transpose()?,
        is_certified: searched.certified.checked.is_ok(),
        is_exhaustive: searched.result.coverage.is_exhaustive(),
    };
    Ok(Run { name: format!("{}-n{}", task.name, task.job.family.agents), searched, comparison })
}

fn examine(claim: Claim, options: &Options, stats: &mut Stats) -> Result<Examined> {
    let (every_n, up_to): (Vec<Task>, Vec<Task>) =
        Task::of_configs(&claim.searches, options)?.into_iter().partition(|task| task.is_for_every_n);
    let runs: Vec<Run> = up_to.iter().map(|task| search(task, stats)).try_collect()?;
    let every_n: Vec<EveryN> = every_n.into_iter().map(EveryN::of).try_collect()?;
    // Work that met a stop may be short of a profile.
    check()?;
    let is_certified = |task: &Task| every_n.iter().any(|own| own.task.name == task.name && own.is_within());
    let verdict = match verdict(claim.test, &runs.iter().map(|run| &run.comparison).collect_vec()) {
        _ if every_n.iter().any(EveryN::refutes) => Verdict::Fails,
        Verdict::Confirmed | Verdict::Holds | Verdict::Approached if up_to.iter().all(is_certified) => {
            Verdict::Certified
        }
        verdict => verdict,
    };
    Ok(Examined { claim, runs, every_n, verdict })
}

pub fn run(Request { claims, options }: Request) -> Result<Literature> {
    let (total, mut done) =
        (claims.len(), Literature { claims: Vec::new(), unfinished: None, stats: Stats::default() });
    begin("reproducing", "claims");
    for claim in claims {
        match examine(claim, &options, &mut done.stats) {
            Ok(examined) => done.claims.push(examined),
            Err(failure) => {
                done.unfinished = Some((failure.stop().ok_or(failure)?, total - done.claims.len()));
                break;
            }
        }
        advance(1);
        update(|progress| progress.set_share(progress.done as f64, total as f64));
    }
    Ok(done)
}

fn size(game: &Game, agents: &str) -> String {
    let mut size = vec![format!("  f = {}, {agents}", game.facilities)];
    size.extend(problem_phrases(game.problem).into_iter().filter(|_| !game.problem.is_election()));
    size.extend((game.objective != Objective::Social).then(|| game.objective.to_string()));
    size.join(", ")
}

impl Run {
    fn published(&self) -> Option<String> {
        self.comparison.published.as_ref().map(|(bound, _)| bound.to_string())
    }

    fn row(&self) -> Vec<String> {
        let result = &self.searched.result;
        let game = &result.finding.game;
        let published = self.comparison.published.as_ref().map(|(bound, is_upper)| {
            let spelled = result
                .published
                .iter()
                .flat_map(|bound| &bound.formula)
                .find(|formula| formula.contains('.'));
            format!(
                "{} {}",
                if *is_upper { "<=" } else { ">=" },
                spelled.cloned().unwrap_or(bound.to_string())
            )
        });
        vec![
            size(game, &format!("n <= {}", game.agents)),
            ratio_of(&result.finding),
            published.unwrap_or_default(),
            result.coverage.to_string(),
        ]
    }
}

impl EveryN {
    fn of(task: Task) -> Result<EveryN> {
        update(|progress| progress.detail.clone_from(&task.name));
        let bounds = current().quiet().run(|| every_n::bounds(&task))?;
        let published =
            task.published.as_ref().map(|bound| bound.at(&task.job.family.setting.alpha)).transpose()?;
        Ok(EveryN { task, bounds, published })
    }

    fn is_within(&self) -> bool {
        self.bounds
            .at_most()
            .zip(self.published.as_ref())
            .is_some_and(|(upper, published)| upper <= *published)
    }

    fn refutes(&self) -> bool {
        self.published.as_ref().is_some_and(|published| self.bounds.lower.finding.ratio > *published)
    }

    fn row(&self) -> Vec<String> {
        let is_tight = self.bounds.tight().is_set();
        vec![
            size(&self.task.game(), "every n"),
            self.bounds.lower.finding.ratio.to_string(),
            self.published.iter().map(|published| format!("<= {published}")).collect(),
            if is_tight { "tight" } else { "a lower bound" }.into(),
        ]
    }
}

impl Examined {
    fn text(&self) -> String {
        let heading = wrapped(&format!("{} ({}).", self.claim.says, self.claim.source), WIDTH, "");
        let rows = self.runs.iter().map(Run::row).chain(self.every_n.iter().map(EveryN::row)).collect_vec();
        let values = if rows.is_empty() {
            String::new()
        } else {
            table(&["  size", "found", "published", "search"], &rows)
        };
        format!("{heading}{values}  {}", wrapped(&self.verdict.phrase(), WIDTH - 2, "  "))
    }

    fn json(&self) -> Value {
        let Claim { id, source, says, .. } = self.claim;
        let holds =
            (!matches!(self.verdict, Verdict::NotConfirmed(_))).then_some(self.verdict != Verdict::Fails);
        json!({
            "id": id,
            "source": source,
            "says": says,
            "published": self.runs.iter().map(Run::published).collect_vec(),
            "found": self.runs.iter().map(|run| run.comparison.found.to_string()).collect_vec(),
            "holds": holds,
            "verdict": self.verdict.word(),
            "every_n": self.every_n.iter().map(|own| own.bounds.result(&own.task)).collect_vec(),
        })
    }
}

impl Literature {
    fn runs(&self) -> impl Iterator<Item = &Run> {
        self.claims.iter().flat_map(|examined| &examined.runs)
    }

    pub fn write_certificates(&self, folder: &Path) -> Result<()> {
        create_folder(folder)?;
        for EveryN { task, bounds, .. } in self.claims.iter().flat_map(|examined| &examined.every_n) {
            for (side, checked) in [("lower", &bounds.lower.checked), ("upper", &bounds.upper)] {
                write_json(
                    &folder.join(format!("{}-every-n.{side}.json", task.name)),
                    certificate(checked)?,
                )?;
            }
        }
        self.runs().try_for_each(|run| {
            write_json(
                &folder.join(format!("{}.lower.json", run.name)),
                run.searched.certified.certificate()?,
            )
        })
    }
}

impl Answer for Literature {
    fn text(&self) -> String {
        let count =
            |words: &[&str]| self.claims.iter().filter(|each| words.contains(&each.verdict.word())).count();
        let warning =
            |(stop, left)| format!("INCOMPLETE: the run {stop}, with {left} more claims to examine.\n");
        format!(
            "{}Other papers, by search: {} claims are borne out, {} are not confirmed, and {} fail.\n\n{}",
            self.unfinished.map(warning).unwrap_or_default(),
            count(&["certified", "confirmed", "holds", "approached"]),
            count(&["not-confirmed"]),
            count(&["fails"]),
            self.claims.iter().map(Examined::text).join("\n")
        )
    }

    fn json(&self) -> Value {
        json!({
            "format": FORMAT,
            "version": VERSION,
            "claims": self.claims.iter().map(Examined::json).collect_vec(),
            "results": self.runs().map(|run| &run.searched.result).collect_vec(),
            "stopped": Stopped::from(self.unfinished.map(|(stop, _)| stop)),
        })
    }

    fn status(&self) -> Status {
        Status::of_claim(
            self.unfinished.is_none() && self.claims.iter().all(|each| each.verdict != Verdict::Fails),
        )
    }

    fn stats(&self) -> Option<&Stats> {
        Some(&self.stats)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_value_on_the_wrong_side_never_bears_a_claim_out() {
        let judge = |test, found: &[&str], is_upper, is_exhaustive| {
            let compare = |found: &&str| Comparison {
                found: found.parse().unwrap(),
                published: Some(("5".parse().unwrap(), is_upper)),
                is_certified: true,
                is_exhaustive,
            };
            verdict(test, &found.iter().map(compare).collect_vec().iter().collect_vec())
        };
        assert_eq!(judge(Test::Each, &["5", "5"], false, false), Verdict::Confirmed);
        assert_eq!(judge(Test::Each, &["5", "4"], false, true), Verdict::Fails);
        assert_eq!(judge(Test::Each, &["4", "5"], true, true), Verdict::Holds);
        assert_eq!(judge(Test::Each, &["4", "5"], true, false), Verdict::Fails);
        assert_eq!(judge(Test::Limit, &["4", "9/2"], true, false), Verdict::Approached);
        assert_eq!(judge(Test::Limit, &["4", "4"], true, false), Verdict::Fails);
        assert_eq!(judge(Test::Limit, &["4", "6"], true, false), Verdict::Fails);
        assert_eq!(judge(Test::Undecidable("why"), &["6"], true, false), Verdict::Fails);
    }
}
