//! The costs and the ratio of a hand-made instance, and whether the adversary does better.

use crate::certify::{Attacker, Certified, checked};
use crate::instance::{placement, under_lottery};
use crate::opponent::Against;
use crate::wording::{heading, missed, ratio_of, told, with_float};
use crate::{Answer, Failure, Input, Options, Result, Status};
use distortion_adversary::{Evidence, Opponent, Stats};
use distortion_check::format::{Certificate, Kind};
use distortion_control::{Stop, begin, current, promptly};
use distortion_exact::{Eps, Ratio, Real};
use distortion_input::{Instance, read_instance};
use distortion_model::Placement;
use distortion_render::given;
use distortion_render::text::story;
use distortion_results::findings::Finding;
use distortion_results::printed::{self, with_format};
use distortion_results::verified::{Stamp, note};

use itertools::Itertools;
use serde_json::Value;

pub struct Request {
    pub instance: Input,
    pub options: Options,
}

/// The error says why it is not known.
type IfKnown<T> = Result<T, String>;

pub struct Evaluated {
    own: Certified,
    pub cost: String,
    pub best_cost: String,
    /// The worst placement for the same assignment.
    worst: IfKnown<Certified>,
    /// The least ratio that any algorithm has on this profile.
    any: IfKnown<Ratio<Real>>,
    stop: Option<Stop>,
    expect: Option<Ratio<Real>>,
}

pub fn run(Request { instance: input, options }: Request) -> Result<Evaluated> {
    let mut instance = read_instance(&input.source, &input.overrides)?;
    let in_file = |failure: Failure| failure.within(input.source.name());
    begin("finding the assignment", "steps");
    let (given, mut notes) =
        current().on_one_profile().run(|| choice(&mut instance, &options)).map_err(in_file)?;
    notes.extend(tie_note(&instance));
    begin("evaluating", "");
    let place = || match &given.opponent {
        Opponent::Given(assignments) => placement(&instance, &assignments[0]),
        _ => under_lottery(&instance),
    };
    let placement = current().past_time_limit().run(|| promptly(place))?;
    let (profile, objective) = (&instance.file.profile, instance.file.objective);
    let attacker = Attacker { against: &given, objective, tuning: options.tuning };
    let own = certify(attacker, &instance, &placement, notes)?;

    begin("asking whether the adversary does better", "steps");
    let everyone = Attacker { against: &Against::built_in("any")?, ..attacker };
    let attack = || (attacker.certify_in_full(profile), everyone.attack(profile, Evidence::None));
    let (worst, any) = current().on_one_profile().run(attack);
    let stop = [worst.as_ref().err(), any.as_ref().err()].into_iter().flatten().find_map(Failure::stop);
    let (worst, any) = (within_limits(worst)?, within_limits(any)?.map(|any| any.ratio));
    if worst.as_ref().is_ok_and(|worst| worst.ratio < own.ratio) {
        return Err(Failure::fault(format!(
            "the adversary does not reach this instance's ratio, {}",
            own.ratio
        )));
    }
    let (cost, best_cost) = (paid(attacker, &placement).to_string(), placement.best(objective).to_string());
    Ok(Evaluated { own, cost, best_cost, worst, any, stop, expect: instance.file.expect.clone() })
}

fn paid(attacker: Attacker, placement: &Placement<Real>) -> Eps<Real> {
    let Opponent::Lottery(chances) = &attacker.against.opponent else {
        return placement.paid(attacker.objective);
    };
    placement.expected_cost(|group| &chances[group])
}

/// The file's own assignment, winner or lottery, or else the opponent's, with a note that says so.
fn choice(instance: &mut Instance, options: &Options) -> Result<(Against, Vec<String>)> {
    let file = &instance.file;
    let (against, has_own) = (
        Against::of_file(file, options)?.asked_about(file)?,
        file.assigned.is_some() || file.lottery.is_some(),
    );
    if has_own && options.own_rule.is_none() && file.against.is_none() {
        return Ok((against, Vec::new()));
    } else if against.opponent.is_random() && !file.profile.roster.problem.is_election() {
        return Err(Failure::bad_input(format!(
            "evaluating {} is not supported, since a lottery has no one assignment; use `distortion attack`",
            against.name
        )));
    }
    let found = Attacker { against: &against, objective: file.objective, tuning: options.tuning }
        .attack(&file.profile, Evidence::UpTo(0))?;
    if let Some(stop) = current().stop().filter(|_| !found.is_finished) {
        return Err(Failure::stopped(stop, "the assignment was found"));
    }
    let maker = match against.opponent {
        Opponent::Any | Opponent::AnyRandomized => "the best algorithm's".into(),
        Opponent::RandomDictatorship | Opponent::Lottery(_) => format!("that of {}", against.name),
        _ => format!("that of {}, under the tie-break that is worst on this profile", against.name),
    };
    let replaced = if has_own { ", and not the file's" } else { "" };
    let (chosen, what) = match found.lottery {
        Some(chances) => (Against::given_lottery(chances), "lottery"),
        None => (
            Against::given(found.placements[0].1.assignment(file.profile.roster.groups.len())),
            file.profile.roster.problem.outcome(),
        ),
    };
    instance.agents.iter_mut().for_each(|agents| agents.assigned = None);
    Ok((chosen, vec![format!("The {what} is {maker}{replaced}.")]))
}

fn tie_note(instance: &Instance) -> Option<String> {
    let tables =
        instance.agents.iter().positions(|agents| agents.tie_broken).map(|index| index + 1).join(", ");
    (!tables.is_empty()).then(|| {
        format!(
            "A tie was ranked in the order of the facilities, in [[agents]] number {tables}; state `ranking` to choose otherwise."
        )
    })
}

fn certify(
    attacker: Attacker,
    instance: &Instance,
    placement: &Placement<Real>,
    mut notes: Vec<String>,
) -> Result<Certified> {
    let (profile, best) = (&instance.file.profile, placement.best(attacker.objective));
    let (ratio, game) =
        (profile.roster.problem.ratio(&paid(attacker, placement), &best), attacker.game_of(profile));
    let witness = attacker.witness(profile, &[(None, placement.clone())]);
    let lottery = witness.lottery.clone();
    let claim = attacker.claim(Kind::Lower, ratio.to_string(), &game);
    let checked = checked(Certificate { witnesses: vec![witness.clone()], ..claim })?;
    notes.push(note(&checked));
    let needs_empty_facility = profile.roster.capacities.contains(&0);
    notes.extend(needs_empty_facility.then(|| "The instance has an empty facility.".into()));
    let finding = Finding {
        certified: Stamp::certified(&checked, &game, &ratio),
        game,
        ratio: ratio.clone(),
        ratio_float: ratio.approx(),
        needs_empty_facility,
        chosen_alpha: None,
        witness,
        menu_witnesses: Vec::new(),
        lottery,
        notes,
    };
    Ok(Certified { ratio, finding, checked, stats: Default::default(), is_finished: true, at_most: None })
}

/// An instance has its ratio even where its profile is too large to attack.
fn within_limits<T>(attacked: Result<T>) -> Result<IfKnown<T>> {
    match attacked {
        Ok(found) => Ok(Ok(found)),
        Err(Failure { status: Status::BadInput, message }) => Ok(Err(message)),
        Err(failure) => failure
            .stop()
            .map(|stop| Err(format!("the work {stop}")))
            .ok_or_else(|| Failure::fault(failure.message)),
    }
}

impl Evaluated {
    pub fn finding(&self) -> &Finding {
        &self.own.finding
    }

    pub fn certificate(&self) -> Result<&Certificate> {
        self.own.certificate()
    }

    pub fn adversary_does_better(&self) -> Option<bool> {
        self.worst.as_ref().ok().map(|worst| worst.ratio > self.own.ratio)
    }
}

impl Answer for Evaluated {
    fn text(&self) -> String {
        let choice = given(&self.finding().game).unwrap_or_default().trim_start_matches("the given ");
        let (verdict, sequel) = match &self.worst {
            Ok(worst) if worst.ratio > self.own.ratio => (
                format!(
                    "The adversary does better: the same profile and {choice} reach {}.",
                    ratio_of(&worst.finding)
                ),
                format!("\nHow the adversary does better\n\n{}", story(&worst.finding)),
            ),
            Ok(_) => (format!("The adversary does no better on this profile and {choice}."), String::new()),
            Err(why) => (format!("Whether the adversary does better is unknown: {why}."), String::new()),
        };
        let any = match &self.any {
            Ok(any) => format!(
                "The best algorithm has ratio {} on this profile.",
                with_float(&any.to_string(), any.approx())
            ),
            Err(why) => format!("The best algorithm's ratio on this profile is unknown: {why}."),
        };
        let (title, ratio) = (heading(self.finding(), "="), ratio_of(self.finding()));
        format!(
            "{title}\nRatio: {ratio}, on this instance\n{verdict}\n{any}\n\n{}{sequel}",
            told(self.finding())
        )
    }

    fn json(&self) -> Value {
        let printed = printed::Evaluation {
            finding: self.finding(),
            cost: &self.cost,
            best_cost: &self.best_cost,
            adversary_does_better: self.adversary_does_better(),
            adversary: self.worst.as_ref().ok().map(|worst| &worst.finding),
            any: self.any.clone().ok().map(Into::into),
            stopped: self.stop.into(),
        };
        with_format(None, &printed)
    }

    fn objections(&self) -> Vec<String> {
        missed(self.expect.as_ref(), &self.own.ratio).into_iter().collect()
    }

    fn stats(&self) -> Option<&Stats> {
        self.worst.as_ref().ok().map(|worst| &worst.stats)
    }
}
