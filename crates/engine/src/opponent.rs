//! From the text of `against` to an opponent that suits the setting.

use crate::agents::AsListed;
use crate::exec::Exec;
use crate::failure::{Failure, Result};
use crate::request::Options;
use distortion_adversary::Opponent;
use distortion_check::format::{TRACED_FORMAT, TableRule, TracedRule};
use distortion_control::{begin, check, current};
use distortion_exact::Real;
use distortion_input::{Config, ProfileFile, Source, find_name};
use distortion_model::{Assignment, Declared, Family, Info, Metric, Objective, Problem, Profile};
use distortion_render::problem_phrases;
use distortion_results::opponent::OpponentName;
use distortion_rules::{Needs, Scores, Solves};
use distortion_search::Program;
use std::path::Path;
use std::sync::Arc;

pub const RANDOM_ORDER: &str = "random-serial-dictatorship";
pub const RANDOM_DICTATORSHIP: &str = "random-dictatorship";

#[derive(Clone)]
pub struct Against {
    pub name: OpponentName,
    /// What the user calls her own function or file.
    pub rule_name: Option<String>,
    pub opponent: Opponent,
    pub table: Option<TableRule>,
    pub traced: Option<TracedRule>,
    /// The running program behind `exec:`.
    pub exec: Option<Arc<Exec>>,
}

impl Against {
    fn new(name: OpponentName, opponent: Opponent) -> Against {
        Against { name, rule_name: None, opponent, table: None, traced: None, exec: None }
    }

    /// `text` is in the spelling that `distortion_input` returns. It may start a program or read a file.
    pub fn named(text: &str, options: &Options) -> Result<Against> {
        let called = |own: Against, name: Option<String>| Against { rule_name: name, ..own };
        if let Some(source) = &options.rule_file {
            return Ok(called(Against::of_rule_file(source)?, options.rule_name.clone()));
        }
        match (&options.own_rule, text.split_once(':')) {
            (Some(rule), _) => {
                Ok(called(Against::program("own-rule", rule.clone()), options.rule_name.clone()))
            }
            (_, Some(("exec", command))) => {
                begin("waiting for the program", "");
                let started = current().past_time_limit().run(|| Exec::start(command, options.exec_timeout));
                let exec = Arc::new(started.map_err(Failure::bad_input)?);
                Ok(Against { exec: Some(exec.clone()), ..Against::program(text, exec) })
            }
            (_, Some(("table", path))) => {
                let stem = Path::new(path).file_stem().map(|stem| stem.to_string_lossy().into());
                Ok(called(Against::of_rule_file(&Source::read(Path::new(path))?)?, stem))
            }
            _ => Against::built_in(text),
        }
    }

    /// Cost tables, or a traced rule.
    fn of_rule_file(source: &Source) -> Result<Against> {
        let unreadable = |error| {
            Failure::bad_input(format!("this is no rule file: {error}; `prove --rule FILE` writes one"))
        };
        let family = TRACED_FORMAT.trim_end_matches(char::is_numeric);
        let is_traced = serde_json::from_str::<serde_json::Value>(source.text())
            .is_ok_and(|json| json["format"].as_str().is_some_and(|format| format.starts_with(family)));
        let against = match is_traced {
            true => serde_json::from_str(source.text()).map_err(unreadable).and_then(Against::traced),
            false => serde_json::from_str(source.text()).map_err(unreadable).and_then(Against::table),
        };
        against.map_err(|failure| failure.within(source.name()))
    }

    pub fn traced(rule: TracedRule) -> Result<Against> {
        let opponent =
            Opponent::Traced(Arc::new(distortion_prove::traced_rule(&rule).map_err(Failure::bad_input)?));
        Ok(Against { traced: Some(rule), ..Against::new(OpponentName::Traced, opponent) })
    }

    /// One that needs no program and no file.
    pub fn built_in(name: &str) -> Result<Against> {
        let opponent = match name {
            "any" => Opponent::Any,
            "any-randomized" => Opponent::AnyRandomized,
            RANDOM_ORDER => Opponent::RandomSerialDictatorship,
            RANDOM_DICTATORSHIP => Opponent::RandomDictatorship,
            _ if name.contains(':') && !name.starts_with(Scores::PREFIX) => {
                return Err(Failure::bad_input(format!("{name:?} is no built-in opponent")));
            }
            _ => {
                let unknown = || {
                    Failure::bad_input(format!("no rule is called `{name}`; `distortion rules` lists them"))
                };
                Opponent::Rule(distortion_rules::named(name).ok_or_else(unknown)?)
            }
        };
        Ok(Against::new(name.into(), opponent))
    }

    pub fn table(mut rule: TableRule) -> Result<Against> {
        // The checker compares names byte by byte.
        let rows = rule.tables.iter_mut().flatten();
        for name in rows.flat_map(|row| row.ranking.iter_mut().chain(&mut row.approves)).flatten() {
            find_name(&rule.facilities, name).inspect(|&x| name.clone_from(&rule.facilities[x]));
        }
        let tables = distortion_prove::cost_tables(&rule).map_err(Failure::bad_input)?;
        Ok(Against {
            table: Some(rule),
            ..Against::new(OpponentName::Table, Opponent::Rule(Arc::new(tables)))
        })
    }

    pub fn program(name: &str, program: Arc<dyn Program>) -> Against {
        Against::new(name.into(), Opponent::Program(program))
    }

    /// The opponent that a profile names, or else its assignment, or else `any`.
    pub fn of_file(file: &ProfileFile, options: &Options) -> Result<Against> {
        match (&file.against, &file.assigned, &file.lottery) {
            (None, Some(assignment), _) if !options.has_rule() => Ok(Against::given(assignment.clone())),
            (None, _, Some(chances)) if !options.has_rule() => {
                Ok(Against::given_lottery(vec![chances.clone(); file.profile.roster.groups.len()]))
            }
            (name, ..) => Against::named(name.as_deref().unwrap_or("any"), options),
        }
    }

    /// Checks that it suits the profile. A program is asked once, so that every later step is about
    /// the same answer.
    pub fn asked_about(self, file: &ProfileFile) -> Result<Against> {
        let profile = &file.profile;
        self.check_profile(profile, file.objective)?;
        let Opponent::Program(program) = self.opponent.clone() else { return Ok(self) };
        let listed = Opponent::Program(Arc::new(AsListed { program, listing: file.listing.clone() }));
        let answer = listed.consulted(profile, file.objective).map_err(|fault| match check() {
            Err(stop) => Failure::stopped(stop, "the program answered"),
            Ok(()) => Failure::bad_input(fault),
        })?;
        self.dismiss()?;
        Ok(Against { opponent: answer, ..self })
    }

    /// Ends a program that has given its last answer.
    pub fn dismiss(&self) -> Result<()> {
        self.exec.as_ref().map_or(Ok(()), |exec| exec.finish().map_err(Failure::bad_input))
    }

    pub fn given(assignment: Assignment) -> Against {
        Against::new(OpponentName::Given, Opponent::Given(vec![assignment]))
    }

    pub fn given_lottery(chances: Vec<Vec<Real>>) -> Against {
        Against::new(OpponentName::GivenLottery, Opponent::Lottery(chances))
    }

    /// What a certificate calls it. The checker runs no program, so it sees only that one's answer.
    pub fn certified_as(&self) -> OpponentName {
        match self.opponent {
            Opponent::Program(_) | Opponent::Given(_) => OpponentName::Given,
            Opponent::Lottery(_) => OpponentName::GivenLottery,
            _ => self.name.clone(),
        }
    }

    pub fn check_profile<F>(
        &self,
        Profile { setting, roster, .. }: &Profile<F>,
        objective: Objective,
    ) -> Result<()> {
        self.check((setting.metric, setting.info), roster.problem, roster.facilities, objective)
    }

    pub fn check_family(
        &self,
        Family { setting, problem, facilities, objective, .. }: &Family<Real>,
    ) -> Result<()> {
        self.check((setting.metric, setting.info), *problem, *facilities, *objective)
    }

    pub fn check_config(&self, config: &Config) -> Result<()> {
        self.check((config.metric, config.info), config.problem, config.facilities, config.objective)
    }

    /// Refuses a setting that lacks what this opponent needs.
    fn check(
        &self,
        (metric, info): (Metric, Info),
        problem: Problem,
        facilities: usize,
        objective: Objective,
    ) -> Result<()> {
        let name = &self.name;
        if let Some(rule) = &self.traced {
            let setting = |metric: &str, info: Info, facilities: usize, problem: Problem| {
                let game = [format!("{metric}, {info}, f = {facilities}")]
                    .into_iter()
                    .chain(info.declared.questions().iter().map(|(name, _)| format!("asking {name}")))
                    .chain(problem_phrases(problem));
                game.collect::<Vec<String>>().join(", ")
            };
            let own = if rule.problem.is_some() { Problem::Winner } else { Problem::default() };
            let declared = Declared::read(&[], &rule.questions).map_err(Failure::bad_input)?;
            let traced = setting(
                &rule.metric,
                Info { declared, ..Info::from_names(&rule.info) },
                rule.facilities.len(),
                own,
            );
            let asked = setting(&metric.to_string(), info, facilities, problem);
            return (traced == asked).then_some(()).ok_or_else(|| {
                Failure::bad_input(format!("the rule was traced for {traced}, and this is {asked}; change the setting, or trace it again"))
            });
        }
        let needs = match &self.opponent {
            random if random.is_random() && objective != Objective::Social => {
                return Err(Failure::bad_input(format!(
                    "{name} with the objective {objective} is not supported: lotteries are judged by expected social cost; \
                     use the objective social, or a deterministic opponent"
                )));
            }
            Opponent::RandomSerialDictatorship => Needs::info(&["ord"]),
            Opponent::RandomDictatorship => Needs::info(&["ord"]).solving(Solves::Elections),
            Opponent::Rule(rule) => rule.needs(),
            _ => return Ok(()),
        };
        needs.unmet(metric, info, problem, facilities).map_or(Ok(()), |gap| {
            Err(Failure::bad_input(format!("{name} needs {needs}, but {gap}; change that, or choose another opponent from `distortion rules`")))
        })
    }
}

/// The rule of [`Options::rule_file`], laid out as a file for people to read.
pub fn rule_text(options: &Options) -> Result<Option<String>> {
    let Against { table, traced, .. } = Against::named("any", options)?;
    Ok(table.as_ref().map(distortion_prove::rule_file).or(traced.as_ref().map(distortion_prove::traced_file)))
}
