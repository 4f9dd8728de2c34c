//! An instance at every α of a range, against the formula that it expects.

use crate::certify::{Attacker, certificate, checked};
use crate::instance::{placement, under_lottery};
use crate::opponent::Against;
use crate::{Answer, Failure, Input, Options, Result, members, spans};
use distortion_adversary::{Evidence, Opponent};
use distortion_attack::Attackable;
use distortion_check::format::{Certificate, Kind, Span};
use distortion_control::{advance, begin, check, promptly};
use distortion_exact::{Algebraic, Germ, Place, Ratio, Real, at_point, sweep};
use distortion_input::{Instance, read_instance_in_alpha};
use distortion_model::{Assignment, Growth};
use distortion_render::text::table;
use distortion_results::findings::Stopped;
use distortion_results::game::Game;
use distortion_results::opponent::OpponentName;
use distortion_results::printed::{self, Stretch, with_format};
use distortion_results::value::End;
use distortion_results::verified::{Checked, Stamp, note};
use distortion_results::witness::from_model;
use itertools::Itertools;
use serde_json::Value;

pub struct Request {
    pub instance: Input,
    pub from: Ratio<Real>,
    pub to: Ratio<Real>,
    pub options: Options,
}

pub struct Evaluated {
    stretches: Vec<Stretch>,
    expected: Option<String>,
    fails_at: Option<(End, String)>,
    checked: Checked,
    certified: Stamp,
}

/// The instance at one place of the sweep, where it is valid.
struct Valid {
    ratio: Ratio<Germ>,
    expected: Option<String>,
    is_as_expected: bool,
    game: Game,
    /// Without its ends. A family in n has none.
    span: Option<Span>,
}

/// The file's own assignment, or else the opponent's. `None` under the file's lottery.
fn choice(instance: &mut Instance<Germ>, options: &Options) -> Result<Option<Assignment>> {
    let file = &instance.file;
    if file.against.is_none() && !options.has_rule() && (file.assigned.is_some() || file.lottery.is_some()) {
        return Ok(file.assigned.clone());
    }
    let name = file.against.as_deref().unwrap_or("any");
    let against = (!name.starts_with("exec:")).then(|| Against::named(name, options)).transpose()?;
    let Some(against) =
        against.filter(|own| !own.opponent.is_random() && !matches!(own.opponent, Opponent::Program(_)))
    else {
        return Err(Failure::bad_input(
            "over a range of alpha the opponent must be a rule that can be looked into; give `assigned`, or choose another",
        ));
    };
    against.check_profile(&file.profile, file.objective)?;
    let found = Germ::methods().attack(
        &file.profile,
        &against.opponent,
        file.objective,
        options.tuning,
        Evidence::UpTo(0),
    );
    let found = found.map_err(|error| crate::certify::failure_of(error, &file.profile))?;
    check()?;
    instance.agents.iter_mut().for_each(|agents| agents.assigned = None);
    Ok(Some(found.placements[0].1.assignment(instance.file.profile.roster.groups.len())))
}

/// The inner error says why the instance is not valid here.
fn evaluated(input: &Input, options: &Options) -> Result<Result<Valid, String>> {
    let read = |n: Option<u64>| {
        read_instance_in_alpha(&input.source, &input.overrides, n).map_err(|error| error.to_string())
    };
    let growth: Option<Growth> =
        read(None).ok().map_or(Ok(None), |own| members::large(&own.file))?.map(|[largest, _]| largest);
    let mut instance = match read(growth.map(|own| own.n)) {
        Ok(instance) => instance,
        Err(fault) => return Ok(Err(fault)),
    };
    let (assigned, file) = (choice(&mut instance, options)?, &instance.file);
    let (profile, objective, problem) = (&file.profile, file.objective, file.profile.roster.problem);
    let placed = assigned.as_ref().map_or_else(|| under_lottery(&instance), |own| placement(&instance, own));
    let lottery = file.lottery.as_ref().filter(|_| assigned.is_none());
    let ratio = match (growth, lottery) {
        (None, None) => problem.ratio(&placed.paid(objective), &placed.best(objective)),
        (Some(growth), None) => growth.limit(&placed, objective, problem),
        (None, Some(chances)) if objective == Default::default() => {
            Ratio::limit(&placed.expected_cost(|_| chances), &placed.best(objective))
        }
        _ => {
            return Err(Failure::bad_input(
                "a lottery is judged in social cost, and not with counts in n; write a `winner`",
            ));
        }
    };
    let against = Against {
        name: if lottery.is_some() { OpponentName::GivenLottery } else { OpponentName::Given },
        ..Against::built_in("any")?
    };
    let game = Attacker { against: &against, objective, tuning: options.tuning }.game(
        &profile.setting,
        problem,
        profile.names.len(),
        profile.roster.agents(),
    );
    let mut witness = from_model(profile, &[(None, placed)]);
    witness.lottery = lottery
        .map(|chances| vec![chances.iter().map(Germ::to_string).collect(); profile.roster.groups.len()]);
    let span = growth.is_none().then(|| Span {
        from: String::new(),
        to: String::new(),
        ratio: ratio.to_string(),
        witness,
    });
    let (expected, is_as_expected) =
        (file.expect.as_ref().map(Ratio::to_string), file.expect.as_ref().is_none_or(|own| *own == ratio));
    Ok(Ok(Valid { ratio, expected, is_as_expected, game, span }))
}

fn ends(place: &Place) -> [End; 2] {
    match place {
        Place::At(alpha) => [Some(alpha), Some(alpha)],
        Place::Between(from, to) => [Some(from), to.as_ref()],
    }
    .map(End::at)
}

/// Joins an interval, a point and an interval where `are_alike` says that the first stands for the others.
fn joined<T>(
    all: impl Iterator<Item = (Place, T)>,
    are_alike: impl Fn(&Algebraic, [&T; 3]) -> bool,
) -> Vec<(Place, T)> {
    let mut joined: Vec<(Place, T)> = Vec::new();
    for next in all {
        match (&mut joined[..], &next.0) {
            ([.., (Place::Between(_, end), before), (Place::At(alpha), at)], Place::Between(_, to))
                if are_alike(alpha, [before, at, &next.1]) =>
            {
                end.clone_from(to);
                joined.pop();
            }
            _ => joined.push(next),
        }
    }
    joined
}

fn stretches(places: &[(Place, Result<Valid, String>)]) -> Vec<(Stretch, &Place)> {
    let are_alike =
        |alpha: &Algebraic, all: [&(&Place, &Result<Valid, String>); 3]| match all.map(|own| own.1) {
            [Ok(before), Ok(at), Ok(after)] => {
                before.ratio.to_string() == after.ratio.to_string()
                    && at_point(alpha, || before.ratio == at.ratio)
                    && [before, at, after].iter().map(|own| own.is_as_expected).all_equal()
            }
            faults => faults.iter().all(|own| own.is_err()),
        };
    let stretch = |(place, (first, found)): (Place, (_, &Result<Valid, String>))| {
        let [from, to] = ends(&place);
        let value = |own: &Valid| {
            from.exact.as_ref().filter(|_| from == to).and_then(|alpha| own.ratio.finite()?.at(alpha))
        };
        let ratio = found
            .as_ref()
            .ok()
            .map(|own| value(own).map_or_else(|| own.ratio.to_string(), |value| value.to_string()));
        let fault = match found {
            Ok(own) => own
                .expected
                .as_ref()
                .filter(|_| !own.is_as_expected)
                .map(|formula| format!("expected {formula}, but found {}", own.ratio)),
            Err(fault) => Some(fault.clone()),
        };
        (Stretch { from, to, ratio, fault }, first)
    };
    joined(places.iter().map(|(place, found)| (place.clone(), (place, found))), are_alike)
        .into_iter()
        .map(stretch)
        .collect()
}

fn curve(places: &[(Place, Result<Valid, String>)]) -> Result<(Checked, Stamp)> {
    let spans: Option<Vec<_>> =
        places.iter().map(|(place, own)| Some((place.clone(), own.as_ref().ok()?.span.clone()?))).collect();
    let (Some(spans), Ok(Valid { game, .. })) = (spans, &places[0].1) else {
        let why = if places.iter().all(|own| own.1.is_ok()) {
            "a curve has no counts in n"
        } else {
            "the instance is not valid at every alpha"
        };
        return Ok((Err(why.into()), Stamp::default()));
    };
    if !game.info.has_alpha() {
        return Ok((Err("a curve needs app".into()), Stamp::default()));
    }
    let with_ends = |(place, span): (Place, Span)| {
        let [from, to] = ends(&place).map(String::from);
        Span { from, to, ..span }
    };
    let spans =
        joined(spans.into_iter(), |_, all| all.iter().all_equal()).into_iter().map(with_ends).collect();
    let checked = checked(Certificate { spans, ..game.claim(Kind::Curve, "1") })?;
    let certified = Stamp::certified(&checked, game, &Ratio::one());
    Ok((checked, certified))
}

pub fn run(Request { instance: input, from, to, options }: Request) -> Result<Evaluated> {
    let (from, to) = spans::range((from, to))?;
    begin("evaluating", "stretches of alpha");
    let each =
        sweep(&from, to.as_ref(), |_, _| promptly(|| evaluated(&input, &options))?).inspect(|_| advance(1));
    let places: Result<Vec<_>> =
        each.map(|(place, found)| Ok((place, check().map_err(Failure::from).and(found)?))).collect();
    let stopped = |failure: Failure| {
        failure.stop().map_or(failure, |stop| Failure::stopped(stop, "the range was covered"))
    };
    let places = places.map_err(|failure| stopped(failure).within(input.source.name()))?;
    // A file that is valid nowhere is bad input.
    let Some(valid) = places.iter().find_map(|(_, own)| own.as_ref().ok()) else {
        return Err(Failure::bad_input(places[1].1.as_ref().err().cloned().unwrap_or_default()));
    };
    let stretches = stretches(&places);
    // An interval is a better counterexample than one of its ends.
    let failing =
        stretches.iter().filter(|own| own.0.fault.is_some()).min_by_key(|own| own.0.from == own.0.to);
    let fails_at = failing.map(|(stretch, place)| {
        let alpha = match place {
            Place::At(alpha) => alpha.clone(),
            Place::Between(from, to) => from.fraction_before(to.as_ref()).into(),
        };
        (End::at(Some(&alpha)), stretch.fault.clone().unwrap_or_default())
    });
    let (checked, certified) = curve(&places)?;
    Ok(Evaluated {
        stretches: stretches.into_iter().map(|own| own.0).collect(),
        expected: valid.expected.clone(),
        fails_at,
        checked,
        certified,
    })
}

impl Evaluated {
    pub fn certificate(&self) -> Result<&Certificate> {
        certificate(&self.checked)
    }
}

impl Answer for Evaluated {
    fn text(&self) -> String {
        let row = |Stretch { from, to, ratio, fault }: &Stretch| {
            let alpha = if from == to { format!("= {from}") } else { format!("between {from} and {to}") };
            let verdict = if ratio.is_some() && fault.is_some() { "not as expected" } else { "" };
            vec![alpha, ratio.clone().unwrap_or("the instance is not valid".into()), verdict.into()]
        };
        let verdict = match (&self.fails_at, &self.expected) {
            (Some((alpha, _)), _) => format!("It fails at alpha = {alpha}."),
            (None, Some(formula)) => format!("The ratio is {formula} at every alpha of the range."),
            (None, None) => {
                "The instance is valid at every alpha of the range. Give --expect to check a formula.".into()
            }
        };
        format!(
            "{}\n{verdict}\n{}\n",
            table(&["alpha", "ratio"], &self.stretches.iter().map(row).collect_vec()),
            note(&self.checked)
        )
    }

    fn json(&self) -> Value {
        let fails_at = self.fails_at.as_ref().map(|(alpha, _)| alpha);
        let printed = printed::Evaluations {
            holds: fails_at.is_none(),
            fails_at,
            certified: self.certified,
            stretches: &self.stretches,
            notes: &[note(&self.checked)],
            stopped: Stopped::Finished,
        };
        with_format(None, &printed)
    }

    fn objections(&self) -> Vec<String> {
        self.fails_at.iter().map(|(alpha, fault)| format!("at alpha = {alpha}: {fault}")).collect()
    }
}
