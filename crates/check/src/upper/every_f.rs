//! The proofs that carry over to every number of facilities. `docs/reference/soundness.md` shows why they do.

use crate::format::{Claim, EVERY_F, Method};
use crate::game::Game;
use crate::model::setting::Setting;
use crate::rejection::{Checked, ensure, reject};
use crate::rules::named::Outputs;

/// One agent's inequality names her nearest facility, her two seats, and her closest source to each.
pub const FOR_AGENTS: usize = 5;
/// Fans of one facility trade only with each other, and a seat beyond a neighbour counts as that neighbour's.
pub const FOR_CYCLES: usize = 3;

pub fn check(game: &Game, claim: &Claim, method: Method) -> Checked {
    let Some(scope) = &claim.holds_for else { return Ok(()) };
    ensure!(scope == EVERY_F, Field, "`holds_for` is `{EVERY_F}`, or left out");
    ensure!(game.centrum.is_none(), Field, "a proof for every f is for social cost only");
    ensure!(
        game.setting.declared.is_empty(),
        Field,
        "a proof for every f has no `assume` and no `questions`"
    );
    let rule = game.rule()?;
    let takes_any_f = rule.is_defined_in(&Setting { facilities: FOR_AGENTS, ..game.setting.clone() }).is_ok();
    let reads_neighbours = rule.reads().radius.is_some_and(|radius| radius <= 1);
    let needed = match (method, rule.outputs()) {
        (Method::Agents, Some(Outputs::LeastVirtualDistance { .. })) => FOR_AGENTS,
        (Method::Cycles, Some(Outputs::InLineOrder(_))) if takes_any_f && reads_neighbours => FOR_CYCLES,
        _ => reject!(Field, "such a proof for {rule} does not carry over to every f"),
    };
    ensure!(claim.facilities == needed, Field, "a proof for every f needs the cases of {needed} facilities");
    Ok(())
}
