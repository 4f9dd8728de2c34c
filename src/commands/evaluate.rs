use crate::certify::{Attacker, Certified, checked, describe};
use crate::failure::{Failure, Result, Status};
use crate::flags::{EngineFlags, ProfileFlags, duration};
use crate::instance::placement;
use crate::library::as_expected;
use crate::opponent::Against;
use crate::output::{json, print, with_float, write_json};
use crate::watching::watched;
use distortion_adversary::{Evidence, Opponent, Refusal, Tuning};
use distortion_check::format::{Certificate, Kind};
use distortion_exact::Real;
use distortion_input::{Instance, Source, read_instance};
use distortion_model::{Assignment, Placement};
use distortion_render::results::{FORMAT, Finding};
use distortion_render::text::story;
use distortion_render::verified::{Stamp, note};
use distortion_render::witness::from_model;
use distortion_search::Stop;
use itertools::Itertools;
use std::path::PathBuf;
use std::time::Duration;

/// Compute the costs and the ratio of a hand-made instance, and see whether the adversary does better
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  distortion init instance > instance.toml\n  distortion evaluate instance.toml --alpha 3/2"
)]
pub struct Args {
    /// A TOML or JSON file; - reads standard input
    instance: PathBuf,
    #[command(flatten)]
    keys: ProfileFlags,
    /// Write a certificate of the instance's ratio
    #[arg(long, value_name = "FILE")]
    certificate: Option<PathBuf>,
    /// Stop asking whether the adversary does better after this long, such as 90s or 30m
    #[arg(long, value_name = "TIME", value_parser = duration)]
    time_limit: Option<Duration>,
    /// Print JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    engine: EngineFlags,
}

#[derive(serde::Serialize)]
struct Output<'a> {
    format: &'a str,
    #[serde(flatten)]
    finding: &'a Finding,
    cost: String,
    best_cost: String,
    /// `null` where the profile is past the adversary's limits or the time limit, as are the next two.
    adversary_does_better: Option<bool>,
    /// The worst placement for the same assignment.
    adversary: Option<&'a Finding>,
    /// The least ratio that any algorithm has on this profile.
    any: Option<String>,
}

pub fn run(args: Args) -> Result<Status> {
    let tuning = args.engine.start()?;
    let source = Source::read(&args.instance)?;
    let mut instance = read_instance(&source, &args.keys.overrides())?;
    let in_file = |failure: Failure| failure.within(source.name());
    let (assignment, mut notes) = assignment(&mut instance, tuning).map_err(in_file)?;
    notes.extend(tie_note(&instance));
    let (placement, given) = (placement(&instance, &assignment), Against::given(assignment));
    let (profile, objective) = (&instance.file.profile, instance.file.objective);
    let attacker = Attacker { against: &given, objective, tuning };
    let own = certify(attacker, &instance, &placement, notes)?;
    let everyone = Against::named("any")?;
    let ((worst, any), stop) = watched(args.time_limit, || {
        let worst = attacker.certify(std::slice::from_ref(profile), &[]);
        let finished =
            |worst: Certified| if worst.is_finished { Ok(worst) } else { Err(Refusal::Abandoned.into()) };
        (
            worst.and_then(finished),
            Attacker { against: &everyone, ..attacker }.attack(profile, Evidence::None),
        )
    });
    let (worst, any) = (within_limits(worst)?, within_limits(any)?);
    if worst.as_ref().is_ok_and(|worst| worst.ratio < own.ratio) {
        return Err(Failure::fault(format!(
            "the adversary does not reach this instance's ratio, {}",
            own.ratio
        )));
    }

    let finding = &own.finding;
    if args.json {
        print(json(&Output {
            format: FORMAT,
            finding,
            cost: placement.paid(objective).to_string(),
            best_cost: placement.best(objective).to_string(),
            adversary_does_better: worst.as_ref().ok().map(|worst| worst.ratio > own.ratio),
            adversary: worst.as_ref().ok().map(|worst| &worst.finding),
            any: any.ok().map(|any| any.ratio.to_string()),
        })?)?;
    } else {
        let any = match any {
            Ok(any) => format!(
                "The best algorithm has ratio {} on this profile.",
                with_float(&any.ratio.to_string(), any.ratio.approx())
            ),
            Err(why) => format!("The best algorithm's ratio on this profile is unknown: {why}."),
        };
        print(told(&own, &worst, &any))?;
    }
    worst.iter().for_each(|worst| args.engine.show(&worst.stats));
    if let Some(path) = &args.certificate {
        write_json(path, own.certificate()?)?;
    }
    let status = if stop == Some(Stop::Interrupted) { Status::Interrupted } else { Status::Done };
    as_expected(instance.file.expect.as_ref(), &own.ratio).map(|()| status)
}

/// The file's own assignment, or else the opponent's, with a note that says so.
fn assignment(instance: &mut Instance, tuning: Tuning) -> Result<(Assignment, Vec<String>)> {
    let file = &instance.file;
    if let (None, Some(assigned)) = (&file.against, &file.assigned) {
        return Ok((assigned.clone(), Vec::new()));
    }
    let against = Against::of_file(file)?.asked_about(file)?;
    if matches!(against.opponent, Opponent::AnyRandomized | Opponent::RandomSerialDictatorship) {
        return Err(Failure::bad_input(format!(
            "evaluating {} is not supported, since a lottery has no one assignment; use `distortion attack`",
            against.name
        )));
    }
    let found = Attacker { against: &against, objective: file.objective, tuning }
        .attack(&file.profile, Evidence::UpTo(0))?;
    let maker = match against.opponent {
        Opponent::Any => "the best algorithm's".into(),
        _ => format!("that of {}, under the tie-break that is worst on this profile", against.name),
    };
    let replaced = if file.assigned.is_some() { ", and not the file's" } else { "" };
    let assignment = found.placements[0].1.assignment(file.profile.roster.groups.len());
    instance.agents.iter_mut().for_each(|agents| agents.assigned = None);
    Ok((assignment, vec![format!("The assignment is {maker}{replaced}.")]))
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
    let (profile, ratio) = (&instance.file.profile, placement.ratio(attacker.objective));
    let game = attacker.game(&profile.setting, profile.names.len(), profile.roster.agents());
    let witness = from_model(profile, &[(None, placement.clone())]);
    let claim = attacker.claim(Kind::Lower, ratio.to_string(), &game);
    let checked = checked(Certificate { witnesses: vec![witness.clone()], ..claim })?;
    notes.push(note(&checked));
    let needs_empty_facility = profile.roster.capacities.contains(&0);
    notes.extend(needs_empty_facility.then(|| "The instance has an empty facility.".into()));
    let finding = Finding {
        certified: Stamp::certified(&checked, &game, &ratio.to_string()),
        game,
        ratio: ratio.to_string(),
        ratio_float: ratio.approx(),
        needs_empty_facility,
        chosen_alpha: None,
        witness,
        menu_witnesses: Vec::new(),
        lottery: None,
        notes,
    };
    Ok(Certified { ratio, finding, checked, stats: Default::default(), is_finished: true, at_most: None })
}

/// An instance has its ratio even where its profile is too large to attack.
fn within_limits<T>(attacked: Result<T>) -> Result<Result<T, String>> {
    match attacked {
        Ok(found) => Ok(Ok(found)),
        Err(Failure { status: Status::BadInput, message }) => Ok(Err(message)),
        Err(failure) => Err(Failure::fault(failure.message)),
    }
}

fn told(own: &Certified, worst: &Result<Certified, String>, any: &str) -> String {
    let exact = |finding: &Finding| with_float(&finding.ratio, finding.ratio_float);
    let (verdict, sequel) = match worst {
        Ok(worst) if worst.ratio > own.ratio => (
            format!(
                "The adversary does better: the same profile and assignment reach {}.",
                exact(&worst.finding)
            ),
            format!("\nHow the adversary does better\n\n{}", story(&worst.finding)),
        ),
        Ok(_) => ("The adversary does no better on this profile and assignment.".into(), String::new()),
        Err(why) => (format!("Whether the adversary does better is unknown: {why}."), String::new()),
    };
    let finding = &own.finding;
    let title = describe(&finding.game, &format!("n = {}", finding.game.agents));
    format!(
        "{title}\nRatio: {}, on this instance\n{verdict}\n{any}\n\n{}{sequel}",
        exact(finding),
        crate::certify::told(finding)
    )
}
