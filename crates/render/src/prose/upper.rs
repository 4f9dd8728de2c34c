//! The argument for an upper bound: the lemma that makes it finite, and then its cases.

use crate::prose::block::{Block, prose};
use crate::prose::cases;
use crate::prose::phrases::in_words_of;
use distortion_check::format::{Certificate, Method, Proof};
use distortion_model::{Metric, Objective};
use distortion_results::game::Game;
use distortion_results::opponent::OpponentName::Any;

const OPENING: &str = "Fix a placement, the assignment of the rule, and a best assignment. Call an agent's facility \
    under the first her seat, and under the second her alternative.";
const SORTED: &str = "On the line, take the best assignment that keeps the agents in their order.";
const CYCLES: &str = "Draw an arc from each agent's seat to her alternative, if they differ. As many arcs enter a \
    facility as leave it, so the arcs fall into cycles through distinct facilities.";
const PATHS: &str = "With empty seats there are also paths, each of which ends at a seat that the rule has left empty. \
    They are treated like cycles.";
const UNSAFE: &str = "Call a cycle unsafe if its agents' distances to their seats sum to more than the bound times their \
    distances to their alternatives. If no cycle is unsafe, then summing over the cycles gives the bound.";
const UNSAFE_CENTRUM: &str = "Call a cycle unsafe if, for some $k$ that is at most the number of distances that count, \
    its $k$ largest distances to the seats sum to more than the bound times its $k$ largest distances to the \
    alternatives. The distances that count are made up of the largest few of each cycle, so if no cycle is unsafe, the \
    bound holds.";
const FINITE: &str = "A cycle has at most $f$ agents. So, however many agents there are, it is enough to show that the \
    rule never seats the agents of an unsafe cycle in that way.";
const AGENTS: &str = "The rule minimises the sum of its own costs, so that sum is no larger at the seats than at the \
    alternatives. Call an agent unsafe if her distance to her seat, plus the rule's cost at her alternative, is more \
    than the bound times her distance to her alternative, plus the rule's cost at her seat. If no agent is unsafe, then \
    summing over the agents gives the bound. So it is enough to look at one agent, however many there are.";
const EVERY_F_AGENTS: &str = "That names at most five facilities: her nearest, her seat, her alternative, and the two from \
    which the rule measures her costs. So five facilities stand for any number.";
const EVERY_F_CYCLES: &str = "The fans of one facility get the same seats under both assignments, so they can be bounded \
    alone. A seat beyond a neighbour of that facility costs each of them as much as a seat at the neighbour, plus a \
    distance that is the same for all. Leaving those out does not lower the ratio, so three facilities stand for any number.";
const COUNTS: &str = "Call an agent's distance under the rule's outcome, less the bound times her distance under a best \
    outcome, her gain. The ratio is above the bound exactly if the gains have a positive sum. On a given layout of the \
    facilities, each agent gains most at one of a few points, which depend only on her report. Those gains are piecewise \
    linear in the layout, so if their sum is ever positive, it is positive at one of finitely many layouts, where the \
    pieces meet. On each of these the sum is linear in the counts of the reports.";
const COUNTS_OF_A_RULE: &str = "The rule is defined by linear conditions on the same counts. So finitely many systems of \
    linear inequalities cover every way to exceed the bound, however many agents there are.";
const COUNTS_OF_ANY: &str = "The algorithm elects a candidate whose ratio on the profile is least. That ratio is above the \
    bound only if each candidate has a layout with a positive sum. So finitely many systems of linear inequalities cover \
    every way to exceed the bound, however many agents there are.";

fn lemma(certificate: &Certificate, game: &Game, method: Method) -> String {
    let (is_for_every_f, is_sum) =
        (certificate.claim.holds_for.is_some(), game.objective == Objective::Social);
    let parts: &[(bool, &str)] = match method {
        Method::Cycles => &[
            (true, OPENING),
            (game.metric == Metric::Line, SORTED),
            (true, CYCLES),
            (!game.problem.fills_every_seat(), PATHS),
            (is_sum, UNSAFE),
            (!is_sum, UNSAFE_CENTRUM),
            (true, FINITE),
            (is_for_every_f, EVERY_F_CYCLES),
        ],
        Method::Agents => &[(true, OPENING), (true, AGENTS), (is_for_every_f, EVERY_F_AGENTS)],
        Method::Counts => {
            &[(true, COUNTS), (game.against != Any, COUNTS_OF_A_RULE), (game.against == Any, COUNTS_OF_ANY)]
        }
    };
    let used: Vec<&str> = parts.iter().filter(|part| part.0).map(|part| part.1).collect();
    in_words_of(game.problem, &used.join(" "))
}

fn how_to_check(Proof { trees, method, .. }: &Proof) -> Block {
    let page = if *method == Method::Counts { "counts.md" } else { "cases.md" };
    let text = format!(
        "The certificate has ${}$ cases in all. For each it gives multipliers, with which the inequalities of the case add \
         up to a contradiction. To check them, run distortion verify on the certificate, or python3 checker/verify.py, \
         which shares no code with it. Both list the cases for themselves, as docs/reference/{page} defines them.",
        trees.iter().map(|tree| cases::leaves(tree)).sum::<usize>()
    );
    Block::Case("Checking every case.".into(), prose(&text, []))
}

/// Whether every case is written out.
pub(crate) fn add_proof(blocks: &mut Vec<Block>, certificate: &Certificate, game: &Game) -> bool {
    let Some(proof) = &certificate.proof else { return false };
    blocks
        .push(Block::Case("Finitely many cases.".into(), prose(&lemma(certificate, game, proof.method), [])));
    let (cases, is_whole) = cases::written(certificate, proof).unwrap_or_default();
    blocks.extend(cases);
    blocks.extend((!is_whole).then(|| how_to_check(proof)));
    is_whole
}
