//! One file for each command.

mod attack;
mod completions;
mod curve;
mod evaluate;
mod import;
mod init;
mod merge;
mod prove;
mod report;
mod reproduce;
mod rules;
mod schema;
mod search;
mod verify;

use clap::Subcommand;
use distortion_engine::{Result, Status};

#[derive(Subcommand)]
pub enum Command {
    Reproduce(reproduce::Args),
    Attack(attack::Args),
    Evaluate(evaluate::Args),
    Search(search::Args),
    Prove(prove::Args),
    Curve(curve::Args),
    Verify(verify::Args),
    Merge(merge::Args),
    Report(report::Args),
    Import(import::Args),
    Rules(rules::Args),
    Init(init::Args),
    Schema(schema::Args),
    Completions(completions::Args),
}

impl Command {
    pub fn run(self, whole: fn() -> clap::Command) -> Result<Status> {
        match self {
            Command::Reproduce(args) => reproduce::run(args),
            Command::Attack(args) => attack::run(args),
            Command::Evaluate(args) => evaluate::run(args),
            Command::Search(args) => search::run(args),
            Command::Prove(args) => prove::run(args),
            Command::Curve(args) => curve::run(args),
            Command::Verify(args) => verify::run(args),
            Command::Merge(args) => merge::run(args),
            Command::Report(args) => report::run(args),
            Command::Rules(args) => rules::run(args),
            Command::Import(args) => import::run(args),
            Command::Init(args) => init::run(args),
            Command::Schema(args) => schema::run(args),
            Command::Completions(args) => completions::run(args, whole()),
        }
    }
}
