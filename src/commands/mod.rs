//! One file for each command.

mod attack;
mod curve;
mod merge;
mod prove;
mod reproduce;
mod rules;
mod search;
mod verify;

use crate::failure::{Result, Status};
use clap::Subcommand;

#[derive(Subcommand)]
pub enum Command {
    Reproduce(reproduce::Args),
    Attack(attack::Args),
    Search(search::Args),
    Prove(prove::Args),
    Curve(curve::Args),
    Verify(verify::Args),
    Merge(merge::Args),
    Rules(rules::Args),
}

impl Command {
    pub fn run(self) -> Result<Status> {
        match self {
            Command::Reproduce(args) => reproduce::run(args),
            Command::Attack(args) => attack::run(args),
            Command::Search(args) => search::run(args),
            Command::Prove(args) => prove::run(args),
            Command::Curve(args) => curve::run(args),
            Command::Verify(args) => verify::run(args),
            Command::Merge(args) => merge::run(args),
            Command::Rules(args) => rules::run(args),
        }
    }
}
