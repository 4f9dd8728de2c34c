//! One search: a config at one α, as data that a checkpoint can keep and compare.

use crate::certify::Attacker;
use crate::failure::{Failure, Result, Status};
use crate::opponent::Against;
use crate::request::{ConfigInput, Options};
use distortion_adversary::{Opponent, Tuning};
use distortion_check::format::{TableRule, TracedRule};
use distortion_exact::{Field, Ratio, Real};
use distortion_input::{Config, PublishedBound};
use distortion_model::{Family, Objective, Setting};
use distortion_results::findings::{Published, Side};
use distortion_results::game::Game;
use distortion_search::Job;
use itertools::Itertools;
use serde::{Deserialize, Serialize};

/// All that decides a search's result.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Description {
    #[serde(flatten)]
    pub game: Game,
    pub min_capacity: u64,
    pub seed: u64,
    pub layouts: u64,
    pub steps: Option<u64>,
    pub rule: Option<TableRule>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub traced: Option<TracedRule>,
    pub expect: Option<String>,
    pub published: Option<Published>,
}

#[derive(Clone)]
pub struct Task {
    /// What messages call its config.
    pub name: String,
    pub job: Job<Real>,
    /// Whether it is for every number of agents. Its job is then a search of the smallest profiles.
    pub is_for_every_n: bool,
    pub against: Against,
    pub expect: Option<Ratio<Real>>,
    pub published: Option<PublishedBound>,
}

pub fn published(bound: &PublishedBound) -> Published {
    let side = if bound.is_upper { Side::Upper } else { Side::Lower };
    Published { source: bound.source.clone(), side, formula: bound.formula.clone() }
}

/// The config's family at one α.
pub fn family<F: Field>(config: &Config, alpha: F, agents: u64) -> Family<F> {
    let setting = Setting::new(config.metric, config.info, alpha);
    Family {
        setting,
        problem: config.problem,
        facilities: config.facilities,
        agents,
        min_capacity: config.min_capacity,
        objective: config.objective,
    }
}

pub fn agents(config: &Config) -> Result<u64> {
    config.agents.ok_or_else(|| {
        Failure::bad_input("`agents` is missing; add a line such as `agents = 3`, or pass --agents 3")
    })
}

/// As many agents as a smallest counterexample to a bound usually has.
pub fn few_agents(config: &Config) -> u64 {
    config.facilities as u64 * config.problem.augmentation()
        + u64::from(config.objective != Objective::Social)
}

/// The config's opponent, if it suits the config.
pub fn opponent(config: &Config, options: &Options) -> Result<Against> {
    let against = Against::named(&config.against, options)?;
    against.check_config(config)?;
    Ok(against)
}

pub fn missing_alpha() -> Failure {
    Failure::bad_input(
        "`alpha` is missing, and app or an inequality needs it; add a line such as `alpha = 3`, or pass --alpha 3",
    )
}

impl Task {
    /// The tasks of each config in turn.
    pub fn of_configs(configs: &[ConfigInput], options: &Options) -> Result<Vec<Task>> {
        configs.iter().map(|input| Task::all(input.name(), &input.read()?, options)).flatten_ok().collect()
    }

    /// One task for each α of the config.
    pub fn all(name: &str, config: &Config, options: &Options) -> Result<Vec<Task>> {
        // A program that does not start is no fault of the config.
        let is_program = config.against.starts_with("exec:");
        let against = opponent(config, options)
            .map_err(|failure| if is_program { failure } else { failure.within(name) })?;
        Task::against(name, config, &against, options.tuning).map_err(|failure| failure.within(name))
    }

    pub fn against(name: &str, config: &Config, against: &Against, tuning: Tuning) -> Result<Vec<Task>> {
        let unsupported = |what: &str, fix: &str| {
            Err(Failure::bad_input(format!("`alpha_menu` with {what} is not supported; {fix}")))
        };
        if !config.menu.is_empty() && !matches!(against.opponent, Opponent::Any | Opponent::AnyRandomized) {
            return unsupported(
                &against.name.to_string(),
                "a rule does not choose alpha, so search against any or any-randomized",
            );
        } else if !config.menu.is_empty() && config.steps.is_some() {
            return unsupported(
                "`steps`",
                "the adversary must try every answer to every alpha, so remove `steps`",
            );
        }
        let alphas = if config.menu.is_empty() { &config.alphas[..] } else { &config.menu[..1] };
        if alphas.is_empty() {
            return Err(missing_alpha());
        }
        let agents = if config.every_n { few_agents(config) } else { agents(config)? };
        let mut settings = alphas.iter().map(|alpha| Setting::new(config.metric, config.info, alpha.clone()));
        if let Some(clash) = settings.find_map(|setting| setting.clash(None, config.facilities)) {
            return Err(Failure {
                status: Status::Inconsistent,
                message: format!("the family is inconsistent: {clash}"),
            });
        }
        let task = |(index, alpha): (usize, &Real)| {
            let plain = Job::new(family(config, alpha.clone(), agents), against.opponent.clone());
            let (seed, random_layouts) =
                (config.seed.unwrap_or(plain.seed), config.layouts.unwrap_or(plain.random_layouts));
            Task {
                name: name.into(),
                is_for_every_n: config.every_n,
                job: Job {
                    menu: config.menu.clone(),
                    tuning,
                    seed,
                    random_layouts,
                    steps: config.steps,
                    ..plain
                },
                against: against.clone(),
                expect: config.expect.get(index).cloned(),
                published: config.published.clone(),
            }
        };
        Ok(alphas.iter().enumerate().map(task).collect())
    }

    pub fn attacker(&self) -> Attacker<'_> {
        Attacker { against: &self.against, objective: self.job.family.objective, tuning: self.job.tuning }
    }

    pub fn game(&self) -> Game {
        let Job { family, menu, .. } = &self.job;
        let game = self.attacker().game(&family.setting, family.problem, family.facilities, family.agents);
        Game {
            alpha: family.setting.approval_factor().filter(|_| menu.is_empty()).cloned(),
            menu: menu.clone(),
            ..game
        }
    }

    pub fn description(&self) -> Description {
        Description {
            game: self.game(),
            min_capacity: self.job.family.min_capacity,
            seed: self.job.seed,
            layouts: self.job.random_layouts,
            steps: self.job.steps,
            rule: self.against.table.clone(),
            traced: self.against.traced.clone(),
            expect: self.expect.as_ref().map(Ratio::to_string),
            published: self.published.as_ref().map(published),
        }
    }

    /// Such as `line, ord+app, alpha = 3, f = 3, n <= 4, against any`.
    pub fn title(&self) -> String {
        let family = &self.job.family;
        if self.is_for_every_n {
            return crate::wording::describe(&self.game(), "every n");
        }
        let capacities = if family.min_capacity == 1 {
            String::new()
        } else {
            format!(", capacities from {}", family.min_capacity)
        };
        crate::wording::describe(&self.game(), &format!("n <= {}{capacities}", family.agents))
    }
}
