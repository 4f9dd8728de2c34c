use crate::failure::{Result, Status};
use crate::opponent::RANDOM_DICTATORSHIP;
use crate::output::{json, print};
use distortion_render::results::FORMAT;
use distortion_render::text::table;
use distortion_rules::RULES;

/// List the opponents, with what each needs
#[derive(clap::Args)]
#[command(after_help = "Example:\n  distortion rules")]
pub struct Args {
    /// Print JSON
    #[arg(long)]
    json: bool,
}

pub fn run(args: Args) -> Result<Status> {
    let others = [
        [
            RANDOM_DICTATORSHIP,
            "ord; social cost",
            "agents, in uniformly random order, take their best free seat",
        ],
        ["any", "", "every deterministic algorithm: the best assignment for each profile"],
        ["any-randomized", "social cost", "every randomized algorithm: the best lottery for each profile"],
        ["table:FILE", "what the file says", "a virtual-cost rule, as `prove --rule` writes it"],
        ["exec:COMMAND", "", "your own program"],
    ];
    let rules =
        RULES.iter().map(|rule| vec![rule.name().into(), rule.needs().to_string(), rule.summary().into()]);
    let rows: Vec<Vec<String>> = rules.chain(others.map(|row| row.map(String::from).to_vec())).collect();
    let objects: Vec<_> = rows
        .iter()
        .map(|row| serde_json::json!({ "name": row[0], "needs": row[1], "summary": row[2] }))
        .collect();
    print(if args.json {
        json(&serde_json::json!({ "format": FORMAT, "rules": objects }))?
    } else {
        table(&["name", "needs", "what it does"], &rows)
    })?;
    Ok(Status::Done)
}
