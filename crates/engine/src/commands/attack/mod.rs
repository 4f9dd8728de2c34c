//! The ratio of one profile, or of a family whose counts are linear in n, and the placement behind it.

mod family;
mod profile;

pub use family::OfFamily;
pub use profile::OfProfile;

use crate::certify::Attacker;
use crate::opponent::Against;
use crate::{Answer, Failure, Input, Options, Result, members};
use distortion_check::format::Certificate;
use distortion_control::{begin, warn};
use distortion_exact::Real;
use distortion_input::read_profile;
use std::path::Path;

pub struct Request {
    pub profile: Input,
    /// How near the ratio an instance with positive capacities and no `eps` is to be, if one is wanted.
    pub concrete: Option<Real>,
    pub options: Options,
}

pub enum Attacked {
    Profile(Box<OfProfile>),
    Family(Box<OfFamily>),
}

pub fn run(Request { profile: input, concrete, options }: Request) -> Result<Attacked> {
    let (file, name) = (read_profile(&input.source, &input.overrides)?, input.source.name());
    file.notes.iter().for_each(|note| warn(format!("note: {name}: {note}")));
    let own = if file.lottery.is_some() { "lottery" } else { file.profile.roster.problem.outcome() };
    if let Some(against) = file.against.as_ref().filter(|_| file.assigned.is_some() || file.lottery.is_some())
    {
        warn(format!("note: attacking {against}, and not the {own} in {name}"));
    }
    let in_file = |failure: Failure| failure.within(name);
    if let Some(large) = members::large(&file).map_err(in_file)? {
        if concrete.is_some() {
            return Err(in_file(Failure::bad_input(
                "--concrete is not for counts in n; write numbers in their place",
            )));
        }
        return family::attack(&input, large, &options).map(|own| Attacked::Family(own.into()));
    }
    let against = Against::of_file(&file, &options)?.asked_about(&file).map_err(in_file)?;
    let attacker = Attacker { against: &against, objective: file.objective, tuning: options.tuning };
    begin("attacking", "steps");
    profile::attack(attacker, &file, name, concrete).map(|own| Attacked::Profile(own.into()))
}

impl Attacked {
    pub fn answer(&self) -> &dyn Answer {
        match self {
            Attacked::Profile(own) => &**own,
            Attacked::Family(own) => &**own,
        }
    }

    pub fn certificate(&self) -> Option<&Certificate> {
        match self {
            Attacked::Profile(own) => own.certificate(),
            Attacked::Family(own) => own.certificate().ok(),
        }
    }

    pub fn write_certificate(&self, path: &Path) -> Result<()> {
        match self {
            Attacked::Profile(own) => own.write_certificate(path),
            Attacked::Family(own) => crate::files::write_json(path, own.certificate()?),
        }
    }
}
