//! The costs and the ratio of a hand-made instance, and whether the adversary does better.

pub mod range;

use crate::certify::{Attacker, Certified, certificate, checked};
use crate::growing::{Growing, Lower};
use crate::instance::{placement, under_lottery};
use crate::opponent::Against;
use crate::wording::{describe, missed, with_float};
use crate::{Answer, Failure, Input, Options, Result, Status, members};
use distortion_adversary::{Evidence, Opponent, Stats};
use distortion_attack::growing::cost_in;
use distortion_check::format::{Certificate, Count, Kind};
use distortion_control::{Stop, begin, current, promptly};
use distortion_exact::{Eps, Germ, Ratio, Real};
use distortion_input::{Instance, read_instance, read_instance_at};
use distortion_model::{Growth, Objective, Placement};
use distortion_render::given;
use distortion_results::findings::Finding;
use distortion_results::game::EVERY_N;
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
    own: Lower,
    pub cost: String,
    pub best_cost: String,
    /// The worst placement for the same assignment.
    worst: IfKnown<Lower>,
    stats: Option<Stats>,
    /// The least ratio that any algorithm has on this profile.
    any: IfKnown<Ratio<Real>>,
    stop: Option<Stop>,
    expect: Option<Ratio<Real>>,
}

pub fn run(Request { instance: input, options }: Request) -> Result<Evaluated> {
    let mut instance = read_instance(&input.source, &input.overrides)?;
    let in_file = |failure: Failure| failure.within(input.source.name());
    let growth = members::large(&instance.file).map_err(in_file)?.map(|[largest, _]| largest);
    if let Some(growth) = growth {
        instance = read_instance_at(&input.source, &input.overrides, Some(growth.n))?;
    }
    begin("finding the assignment", "steps");
    let (given, mut notes) =
        current().on_one_profile().run(|| choice(&mut instance, growth, &options)).map_err(in_file)?;
    notes.extend(members::note(&instance.file).filter(|_| growth.is_none()));
    notes.extend(tie_note(&instance));
    begin("evaluating", "");
    let place = || match &given.opponent {
        Opponent::Given(assignments) => placement(&instance, &assignments[0]),
        _ => under_lottery(&instance),
    };
    let placement = current().past_time_limit().run(|| promptly(place))?;
    let (profile, objective) = (&instance.file.profile, instance.file.objective);
    let attacker = Attacker { against: &given, objective, tuning: options.tuning };
    let family = growth.map(|growth| Growing { profile, growth });
    let mut own = match family {
        Some(family) => family.shown_by(attacker, placement.clone())?,
        None => certify(attacker, &instance, &placement)?.into(),
    };
    own.finding.notes.splice(0..0, notes);
    own.ratio_in_n = own.ratio_in_n.or(instance.file.in_n.map(|_| own.finding.ratio.to_string()));

    begin("asking whether the adversary does better", "steps");
    let (everyone, mut stats) = (Attacker { against: &Against::built_in("any")?, ..attacker }, None);
    let attack = || match family {
        Some(family) => {
            let any = family.check_supported(everyone).and_then(|()| family.attack(everyone));
            (family.worst(attacker), any.map(|found| family.forced(everyone, &found.placements).limit()))
        }
        None => {
            let worst = attacker.certify_in_full(profile).inspect(|worst| stats = Some(worst.stats.clone()));
            (worst.map(Lower::from), everyone.attack(profile, Evidence::None).map(|any| any.ratio))
        }
    };
    let (worst, any) = current().on_one_profile().run(attack);
    let stop = [worst.as_ref().err(), any.as_ref().err()].into_iter().flatten().find_map(Failure::stop);
    let (worst, any, ratio) = (within_limits(worst)?, within_limits(any)?, &own.finding.ratio);
    if worst.as_ref().is_ok_and(|worst| worst.finding.ratio < *ratio) {
        return Err(Failure::fault(format!("the adversary does not reach this instance's ratio, {ratio}")));
    }
    let [cost, best_cost] = match growth.filter(|_| objective == Objective::Social) {
        Some(growth) => [true, false].map(|is_paid| {
            cost_in(&Germ::variable(), growth, &placement, is_paid).to_string().replace("alpha", "n")
        }),
        None => [paid(attacker, &placement), placement.best(objective)].map(|cost| cost.to_string()),
    };
    Ok(Evaluated { own, cost, best_cost, worst, stats, any, stop, expect: instance.file.expect.clone() })
}

fn paid(attacker: Attacker, placement: &Placement<Real>) -> Eps<Real> {
    let Opponent::Lottery(chances) = &attacker.against.opponent else {
        return placement.paid(attacker.objective);
    };
    placement.expected_cost(|group| &chances[group])
}

/// The file's own assignment, winner or lottery, or else the opponent's, with a note that says so.
fn choice(
    instance: &mut Instance,
    growth: Option<Growth>,
    options: &Options,
) -> Result<(Against, Vec<String>)> {
    let (file, against) = (&instance.file, Against::of_file(&instance.file, options)?);
    let family = growth.map(|growth| Growing { profile: &file.profile, growth });
    let (objective, tuning) = (file.objective, options.tuning);
    family
        .map_or(Ok(()), |family| family.check_supported(Attacker { against: &against, objective, tuning }))?;
    let (against, has_own) = (against.asked_about(file)?, file.assigned.is_some() || file.lottery.is_some());
    if has_own && options.own_rule.is_none() && file.against.is_none() {
        return Ok((against, Vec::new()));
    } else if against.opponent.is_random() && (!file.profile.roster.problem.is_election() || family.is_some())
    {
        return Err(Failure::bad_input(format!(
            "evaluating {} is not supported, since a lottery has no one assignment; use `distortion attack`",
            against.name
        )));
    }
    let attacker = Attacker { against: &against, objective, tuning };
    let found = family.map_or_else(
        || attacker.attack(&file.profile, Evidence::UpTo(0)),
        |family| family.attack(attacker),
    )?;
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

fn certify(attacker: Attacker, instance: &Instance, placement: &Placement<Real>) -> Result<Certified> {
    let (profile, best) = (&instance.file.profile, placement.best(attacker.objective));
    let (ratio, game) =
        (profile.roster.problem.ratio(&paid(attacker, placement), &best), attacker.game_of(profile));
    let witness = attacker.witness(profile, &[(None, placement.clone())]);
    let lottery = witness.lottery.clone();
    let claim = attacker.claim(Kind::Lower, ratio.to_string(), &game);
    let checked = checked(Certificate { witnesses: vec![witness.clone()], ..claim })?;
    let mut notes = vec![note(&checked)];
    let needs_empty_facility = profile.roster.capacities.contains(&0);
    notes.extend(needs_empty_facility.then(|| "The instance has an empty facility.".into()));
    let finding = Finding {
        certified: Stamp::certified(&checked, &game, &ratio),
        game,
        rule_name: None,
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
    pub fn finding(&self) -> &Finding<Count> {
        &self.own.finding
    }

    pub fn certificate(&self) -> Result<&Certificate> {
        certificate(&self.own.checked)
    }

    pub fn adversary_does_better(&self) -> Option<bool> {
        self.worst.as_ref().ok().map(|worst| worst.finding.ratio > self.own.finding.ratio)
    }
}

fn shown(Lower { finding, ratio_in_n, .. }: &Lower) -> String {
    let function = ratio_in_n.as_ref().filter(|_| finding.game.agents == EVERY_N);
    with_float(&finding.ratio.to_string(), finding.ratio_float)
        + &function.map(|own| format!(", the limit of {own} as n grows")).unwrap_or_default()
}

impl Answer for Evaluated {
    fn text(&self) -> String {
        let choice = given(&self.finding().game).unwrap_or_default().trim_start_matches("the given ");
        let (verdict, sequel) = match &self.worst {
            Ok(worst) if worst.finding.ratio > self.own.finding.ratio => (
                format!("The adversary does better: the same profile and {choice} reach {}.", shown(worst)),
                format!("\nHow the adversary does better\n\n{}", worst.story),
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
        let (Lower { finding, story, .. }, is_family) = (&self.own, self.own.finding.game.agents == EVERY_N);
        let title = describe(
            &finding.game,
            &if is_family { "large n".into() } else { format!("n = {}", finding.game.agents) },
        );
        let costs = if is_family {
            format!("The {choice} costs {}, and the best one {}.\n", self.cost, self.best_cost)
        } else {
            String::new()
        };
        format!(
            "{title}\nRatio: {}, on this instance\n{verdict}\n{any}\n\n{story}{costs}\n{}\n{sequel}",
            shown(&self.own),
            finding.notes.join("\n")
        )
    }

    fn json(&self) -> Value {
        let printed = printed::Evaluation {
            finding: self.finding(),
            ratio_in_n: self.own.ratio_in_n.as_deref(),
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
        missed(self.expect.as_ref(), &self.own.finding.ratio).into_iter().collect()
    }

    fn stats(&self) -> Option<&Stats> {
        self.stats.as_ref()
    }
}
