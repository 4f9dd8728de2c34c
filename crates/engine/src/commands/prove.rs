//! An upper bound for every number of agents; against `any`, by synthesising a rule.

use crate::task::{Task, missing_alpha};
use crate::verdict::{Verdict, attempt, counterexample};
use crate::wording::{describe, ratio_of, stopped, told};
use crate::{Answer, ConfigInput, Failure, Options, Result, Status};
use distortion_check::format::Certificate;
use distortion_control::Stop;
use distortion_exact::{NumberReader, Ratio, Real};
use distortion_input::Config;
use distortion_model::Objective;
use distortion_prove::rule_file;
use distortion_render::results::{FORMAT, Finding};
use distortion_render::verified::Verified;
use serde_json::{Value, json};

pub struct Request {
    pub config: ConfigInput,
    /// It may use `alpha`.
    pub bound: String,
    pub options: Options,
}

pub struct Attempt {
    title: String,
    bound: Ratio<Real>,
    verdict: Verdict,
    stop: Option<Stop>,
    /// Whether the proof is of a rule that was made for it.
    pub is_synthesised: bool,
}

fn check_supported(config: &Config) -> Result<()> {
    let unsupported =
        |what: &str, why: &str| Err(Failure::bad_input(format!("prove does not support {what}: {why}")));
    if config.objective != Objective::Social {
        unsupported(
            &format!("the objective {}", config.objective),
            "its cycle argument holds for the sum only; use `search` for evidence",
        )
    } else if config.problem.is_election() {
        unsupported(
            "elections",
            "its argument looks at a few agents at a time, and a winner depends on the counts of all; use `search` for evidence",
        )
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
    } else if config.alphas.len() > 1 {
        unsupported("a list of alphas", "pick one with --alpha")
    } else if config.alphas.is_empty() {
        Err(missing_alpha())
    } else {
        Ok(())
    }
}

pub fn run(Request { config: input, bound, options }: Request) -> Result<Attempt> {
    let config = input.read()?;
    check_supported(&config).map_err(|failure| failure.within(input.name()))?;
    let reader = NumberReader::new(Some(config.alphas[0].clone()).filter(|_| config.info.app));
    let bound =
        reader.ratio(&bound).map_err(|error| Failure::bad_input(format!("--bound {bound}: {error}")))?;
    if bound.is_infinite() {
        return Err(Failure::bad_input("--bound inf says nothing; give a finite bound"));
    }
    let config = Config { agents: Some(config.facilities as u64), min_capacity: 0, steps: None, ..config };
    let task = Task::all(input.name(), &config, &options)?.swap_remove(0);
    let decided = attempt(&task, &bound).and_then(|verdict| match verdict {
        Verdict::Undecided(_) => Ok(counterexample(&task, &bound)?.unwrap_or(verdict)),
        decided => Ok(decided),
    });
    let stop = decided.as_ref().err().and_then(Failure::stop);
    let verdict = stop.map_or(decided, |stop| Ok(Verdict::Undecided(format!("the attempt {stop}"))))?;
    let has_rule = matches!(&verdict, Verdict::Proved(verified) if verified.certificate().rule.is_some());
    let is_synthesised = has_rule && task.against.table.is_none();
    Ok(Attempt { title: describe(&task.game(), "every n"), bound, verdict, stop, is_synthesised })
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
        self.proof()?.certificate().rule.as_ref().map(rule_file)
    }
}

impl Answer for Attempt {
    fn text(&self) -> String {
        let Attempt { title, bound, .. } = self;
        let verdict = match (&self.verdict, self.stop) {
            (Verdict::Proved(verified), _) => {
                format!("Proved, and verified by the checker: {}\n", verified.theorem())
            }
            (Verdict::Refuted(found), _) => format!(
                "The bound {bound} is false: this counterexample has ratio {}.\n\n{}",
                ratio_of(&found.finding),
                told(&found.finding)
            ),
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
        let mut json =
            json!({ "format": FORMAT, "proved": self.proof().is_some(), "bound": self.bound.to_string() });
        match &self.verdict {
            Verdict::Proved(verified) => {
                (json["theorem"], json["rule"]) =
                    (verified.theorem().into(), json!(verified.certificate().rule))
            }
            Verdict::Refuted(found) => json["counterexample"] = json!(found.finding),
            Verdict::Undecided(why) => json["undecided"] = why.as_str().into(),
        }
        json["stopped"] = stopped(self.stop).into();
        json
    }

    fn status(&self) -> Status {
        Status::of_claim(self.proof().is_some())
    }
}
