//! Turns certificates into one Lean file: definitions, statements, general lemmas, and then data that
//! the kernel evaluates. Nothing here needs trusting, since a referee reads the statements and Lean
//! checks the rest. `docs/lean.md` is the manual.
//!
//! Internal to `distortion`: only what that crate re-exports is a stable interface.

mod answers;
mod clauses;
mod coding;
mod curve;
mod definitions;
mod library;
mod lower;
mod numbers;
mod refusal;
mod refutation;
mod statement;
mod theorem;
mod upper;

pub use refusal::Refusal;
pub use theorem::{Theorem, file};

use distortion_check::format::{Certificate, Kind};
use distortion_check::parts::{Against, Game, Numbers, Problem};
use refusal::unsupported;
use statement::Claim;

impl Theorem {
    pub fn of(certificate: &Certificate) -> Result<Theorem, Refusal> {
        let sentence = distortion_check::verify(certificate)?
            .replace("the certificate's table rule", "the rule of `table`");
        let written = &certificate.claim;
        let game = Game::of(certificate)?;
        match written.kind {
            _ if certificate.traced.is_some() => return unsupported("it is about a traced rule"),
            _ if certificate.branches.is_some() => {
                return unsupported(
                    "it has too many assignments to list; certify a profile with fewer agents",
                );
            }
            Kind::Lower | Kind::Upper | Kind::Curve => {}
            Kind::Limit => return unsupported("it is a limit as n grows"),
            Kind::Adaptive => {
                return unsupported("it is about a menu of values of alpha; certify one of them");
            }
            Kind::UpperCurve => {
                return unsupported("it is an upper bound for every alpha; prove one at one value of alpha");
            }
        }
        if game.centrum.is_some() {
            return unsupported(format!("it is about {}, and not social cost", game.objective()));
        } else if game.setting.problem != Problem::FULL_SEATS {
            return unsupported("it is about an election, spare seats or augmentation");
        } else if !game.setting.declared.is_empty() {
            return unsupported("it has assumptions or questions");
        } else if game.setting.is_ranked() && !game.setting.ord {
            return unsupported("it has rankings with ties, or partial ones");
        }
        let (alpha, numbers) = Numbers::at_alpha(written.alpha.as_deref())?;
        let (alpha, bound) = (game.setting.app.then_some(alpha), numbers.ratio(&written.bound)?);
        let claim = Claim { sentence, alpha, bound };
        match (written.kind, &game.against) {
            (Kind::Upper, _) => upper::theorem(&game, claim, certificate),
            (Kind::Curve, Against::Any) => curve::theorem(&game, &claim, &certificate.spans),
            (_, Against::Any) => lower::theorem(&game, &claim, &certificate.witnesses[0], &numbers),
            _ => unsupported(format!(
                "it is a lower bound against `{}`; certify one with `--against any`",
                written.against
            )),
        }
    }
}
