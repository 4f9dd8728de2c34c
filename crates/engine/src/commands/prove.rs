//! An upper bound for every number of agents; against `any`, by synthesising a rule.

use crate::every_n::Bounds;
use crate::search::task::{Task, missing_alpha};
use crate::upper_bound::{Verdict, attempt, attempt_reaching, counterexample};
use crate::wording::{TRACED_NOTE, describe, ratio_of, told};
use crate::{Answer, ConfigInput, Failure, Options, Result, Status, every_n, spans};
use distortion_check::format::Certificate;
use distortion_check::upper::in_words;
use distortion_control::Stop;
use distortion_exact::{Algebraic, Field, NumberReader, Ratio, Real};
use distortion_input::{Config, read_proof_config};
use distortion_model::Objective;
use distortion_prove::{Formula, Reach, parts_of, rule_file, traced_file};
use distortion_results::findings::Finding;
use distortion_results::game::Game;
use distortion_results::printed::{ProofAttempt, ProofOutcome, with_format};
use distortion_results::verified::Verified;
use itertools::Itertools;
use serde_json::Value;
use std::fmt::Display;

pub struct Request {
    pub config: ConfigInput,
    /// It may use `alpha`, and be a `max(…)` of several. Without it, the least that can be proved is found.
    pub bound: Option<String>,
    /// The least and the greatest α, in place of the config's.
    pub range: Option<(Ratio<Real>, Ratio<Real>)>,
    pub options: Options,
}

pub struct Attempt {
    title: String,
    bound: String,
    verdict: Verdict,
    stop: Option<Stop>,
    /// Whether no bound was asked for. Without a proof, `bound` is then a lower bound.
    is_least: bool,
    /// Whether the proof is of a rule that was made for it.
    pub is_synthesised: bool,
}

fn check_supported(config: &Config, has_range: bool) -> Result<()> {
    let unsupported =
        |what: &str, why: &str| Err(Failure::bad_input(format!("prove does not support {what}: {why}")));
    if config.every_f && config.objective != Objective::Social {
        unsupported(
            &format!("all facilities with the objective {}", config.objective),
            "the arguments for every f hold for the sum only; give a number of facilities",
        )
    } else if has_range && config.info.declared.radicand().is_some() {
        unsupported("--from and --to with a square root in an inequality", "use a fraction")
    } else if has_range && !config.info.has_alpha() {
        unsupported("--from and --to without app", "alpha plays no part, so drop them")
    } else if config.problem.is_election() && (has_range || config.every_f) {
        unsupported("elections for every alpha or every f", "give one alpha and a number of facilities")
    } else if !config.menu.is_empty() {
        unsupported(
            "`alpha_menu`",
            "a bound proved at any one alpha of the menu holds for the menu, so set `alpha`",
        )
    } else if config.against.contains("random") || config.against.starts_with("exec:") {
        unsupported(
            &config.against,
            "it needs a built-in rule, a table rule or any; use `search` for evidence",
        )
    } else if has_range {
        Ok(())
    } else if config.alphas.len() > 1 {
        unsupported("a list of alphas", "pick one with --alpha, or give an interval with --from and --to")
    } else if config.alphas.is_empty() {
        Err(missing_alpha())
    } else {
        Ok(())
    }
}

/// The config at one α and one number of facilities, with as many agents as a counterexample may have.
fn task_at(name: &str, config: &Config, alpha: &Real, facilities: usize, options: &Options) -> Result<Task> {
    let config = Config {
        alphas: vec![alpha.clone()],
        facilities,
        every_n: true,
        min_capacity: 0,
        steps: None,
        ..config.clone()
    };
    Ok(Task::all(name, &config, options)?.swap_remove(0))
}

fn decide(task: &Task, bound: &Ratio<Real>) -> Result<Verdict> {
    let verdict = match bound.finite().filter(|bound| every_n::compares_counts(task) && *bound >= Real::one())
    {
        Some(bound) => every_n::decide(task, &bound)?,
        None => attempt(task, bound)?,
    };
    match verdict {
        verdict @ Verdict::Undecided(_) => {
            Ok(counterexample(task, bound)?.map_or(verdict, |found| Verdict::Refuted(found.into())))
        }
        decided => Ok(decided),
    }
}

/// Where no proof reaches so far, a counterexample is looked for at single values of α and f.
fn decide_reaching(
    task: &Task,
    config: &Config,
    bound: &Ratio<Real>,
    reach: Reach,
    options: &Options,
) -> Result<Verdict> {
    let (open, why) = match attempt_reaching(task, bound, reach)? {
        Ok(verified) => return Ok(Verdict::Proved(verified.into())),
        Err(failed) => failed,
    };
    let samples = reach.formula.into_iter().flat_map(samples).chain([task.job.family.setting.alpha.clone()]);
    let alphas = open.iter().cloned().chain(samples.filter(|_| open.is_none())).unique_by(Real::to_string);
    let sizes = if reach.every_f { vec![2, 3, 4] } else { vec![config.facilities] };
    for (alpha, facilities) in alphas.cartesian_product(sizes) {
        let Ok(single) = task_at(&task.name, config, &alpha, facilities, options) else { continue };
        match decide(&single, &reach.formula.map_or(bound.clone(), |formula| formula.at(&alpha))) {
            Err(failure) if failure.status == Status::BadInput => {}
            Ok(Verdict::Proved(_) | Verdict::Undecided(_)) => {}
            refuted => return refuted,
        }
    }
    Ok(Verdict::Undecided(why))
}

/// Values of α at which a false formula is likely to show.
fn samples(Formula { from, to, .. }: &Formula) -> Vec<Real> {
    let usual = [(3, 2), (2, 1), (5, 2), (3, 1), (5, 1), (10, 1)]
        .map(|(top, bottom)| Algebraic::from(Real::fraction(top, bottom)));
    let inner = usual.iter().filter(|alpha| *alpha > from && to.as_ref().is_none_or(|to| *alpha < to));
    inner.chain([from]).chain(to).filter_map(Algebraic::to_real).collect()
}

/// The least bound that can be proved.
fn least(input: &ConfigInput, config: &Config, has_range: bool, options: &Options) -> Result<Attempt> {
    if has_range || config.every_f {
        return Err(Failure::bad_input(
            "a proof for every alpha or every f needs --bound; `curve` finds a formula to try",
        ));
    }
    let task = task_at(input.name(), config, &config.alphas[0], config.facilities, options)?;
    let (bound, verdict, stop) = match every_n::bounds(&task) {
        Ok(Bounds { upper: Ok(proof), stop, .. }) => {
            (proof.claim().bound.clone(), Verdict::Proved(proof.into()), stop)
        }
        Ok(Bounds { upper: Err(why), lower, stop }) => {
            (lower.finding.ratio.to_string(), Verdict::Undecided(why), stop)
        }
        Err(failure) => {
            let stop = failure.stop().ok_or(failure)?;
            ("1".into(), Verdict::Undecided(format!("the attempt {stop}")), Some(stop))
        }
    };
    Ok(Attempt {
        title: task.title(),
        is_synthesised: is_synthesised(&task, &verdict),
        bound,
        verdict,
        stop,
        is_least: true,
    })
}

fn is_synthesised(task: &Task, verdict: &Verdict) -> bool {
    matches!(verdict, Verdict::Proved(verified) if verified.certificate().rule.is_some())
        && task.against.table.is_none()
}

pub fn run(Request { config: input, bound: text, range, options }: Request) -> Result<Attempt> {
    let config = read_proof_config(input.source.as_ref(), &input.overrides)?;
    check_supported(&config, range.is_some()).map_err(|failure| failure.within(input.name()))?;
    let Some(text) = text else { return least(&input, &config, range.is_some(), &options) };
    let unfit = |cause: &dyn Display| Failure::bad_input(format!("--bound {text}: {cause}"));
    let formula = |range| {
        let (from, to) = spans::range(range)?;
        Formula::read(&parts_of(&text), from, to).map_err(|cause| unfit(&cause))
    };
    let formula = range.map(formula).transpose()?;
    let alpha = formula
        .as_ref()
        .map_or_else(|| config.alphas[0].clone(), |own| own.from.fraction_before(own.to.as_ref()));
    let reader = NumberReader::new(Some(alpha.clone()).filter(|_| config.info.has_alpha()));
    config.info.declared.share_root(&reader).map_err(|cause| unfit(&cause))?;
    let parts: Vec<Ratio<Real>> =
        parts_of(&text).iter().map(|part| reader.ratio(part)).try_collect().map_err(|cause| unfit(&cause))?;
    let bound = parts.into_iter().max().filter(|bound| !bound.is_infinite());
    let bound = bound.ok_or_else(|| Failure::bad_input("--bound inf says nothing; give a finite bound"))?;
    let task = task_at(input.name(), &config, &alpha, config.facilities, &options)?;
    let decided = match (Reach { formula: formula.as_ref(), every_f: config.every_f }) {
        Reach { formula: None, every_f: false } => decide(&task, &bound),
        reach => decide_reaching(&task, &config, &bound, reach, &options),
    };
    let stop = decided.as_ref().err().and_then(Failure::stop);
    let verdict = stop.map_or(decided, |stop| Ok(Verdict::Undecided(format!("the attempt {stop}"))))?;
    let is_synthesised = is_synthesised(&task, &verdict);
    let game = Game { alpha: task.game().alpha.filter(|_| formula.is_none()), ..task.game() };
    let title = describe(&game, "every n");
    let title = if config.every_f { title.replacen("f = 3", "every f", 1) } else { title };
    let bound = formula.map_or(bound.to_string(), |formula| in_words(&formula.interval()));
    Ok(Attempt { title, bound, verdict, stop, is_synthesised, is_least: false })
}

impl Attempt {
    pub fn proof(&self) -> Option<&Verified> {
        if let Verdict::Proved(verified) = &self.verdict { Some(verified) } else { None }
    }

    pub fn counterexample(&self) -> Option<&Finding> {
        if let Verdict::Refuted(found) = &self.verdict { Some(&found.finding) } else { None }
    }

    /// Of the proof, or of the counterexample.
    pub fn certificate(&self) -> Option<&Certificate> {
        match &self.verdict {
            Verdict::Proved(verified) => Some(verified.certificate()),
            Verdict::Refuted(found) => found.certificate().ok(),
            Verdict::Undecided(_) => None,
        }
    }

    /// The text of a file for `table:FILE`, if the proof is of such a rule.
    pub fn rule_file(&self) -> Option<String> {
        let Certificate { rule, traced, .. } = self.proof()?.certificate();
        rule.as_ref().map(rule_file).or(traced.as_ref().map(traced_file))
    }
}

impl Answer for Attempt {
    fn text(&self) -> String {
        let Attempt { title, bound, .. } = self;
        let verdict = match (&self.verdict, self.stop) {
            (Verdict::Proved(verified), _) => {
                let note = verified
                    .certificate()
                    .traced
                    .as_ref()
                    .map(|_| format!("{TRACED_NOTE}\n"))
                    .unwrap_or_default();
                let rule = verified.certificate().rule.as_ref().filter(|_| self.is_synthesised);
                let rule = rule.map(distortion_render::text::table_rule).unwrap_or_default();
                format!("Proved, and verified by the checker: {}\n{note}{rule}", verified.theorem())
            }
            (Verdict::Refuted(found), _) => {
                let alpha = found.finding.game.alpha.as_ref().filter(|_| bound.contains("alpha"));
                let place = alpha.map(|alpha| format!(" at alpha = {alpha}")).unwrap_or_default();
                format!(
                    "The bound {bound} is false{place}: this counterexample has ratio {}.\n\n{}",
                    ratio_of(&found.finding),
                    told(&found.finding)
                )
            }
            (Verdict::Undecided(why), _) if self.is_least => {
                format!("No bound was proved: {why}. None below {bound} holds.\n")
            }
            (Verdict::Undecided(why), Some(_)) => {
                format!("The bound {bound} is neither proved nor refuted: {why}.\n")
            }
            (Verdict::Undecided(why), None) => {
                format!(
                    "Not proved, and no counterexample was found. This method cannot decide the bound {bound}: {why}.\n"
                )
            }
        };
        format!("{title}\n{verdict}")
    }

    fn json(&self) -> Value {
        let outcome = match &self.verdict {
            Verdict::Proved(verified) => ProofOutcome::Proved {
                theorem: verified.theorem(),
                rule: verified.certificate().rule.as_ref(),
            },
            Verdict::Refuted(found) => ProofOutcome::Refuted { counterexample: &found.finding },
            Verdict::Undecided(why) => ProofOutcome::Undecided { undecided: why },
        };
        let (proved, stopped) = (self.proof().is_some(), self.stop.into());
        with_format(None, &ProofAttempt { proved, bound: &self.bound, outcome, stopped })
    }

    fn status(&self) -> Status {
        Status::of_claim(self.proof().is_some())
    }
}
