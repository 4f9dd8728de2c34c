//! Turns certificates into one Lean file: definitions, statements, general lemmas, and then data that
//! the kernel evaluates. Nothing here needs trusting, since a referee reads the statements and Lean
//! checks the rest. `docs/lean.md` is the manual.
//!
//! Internal to `distortion`: only what that crate re-exports is a stable interface.

mod answers;
mod clauses;
mod coding;
mod definitions;
mod library;
mod lower;
mod numbers;
mod refutation;
mod statement;
mod upper;

use distortion_check::Rejection;
use distortion_check::format::{Certificate, Kind};
use distortion_check::parts::{Against, Game, Numbers, Problem, Version};
use itertools::Itertools;
use library::Part;
use statement::Claim;

/// Why there is no theorem.
#[derive(Debug)]
pub enum Refusal {
    /// The checker does not accept the certificate.
    Rejected(Rejection),
    /// It is valid, and of a kind or a size that has no proof in Lean.
    Unsupported(String),
}

impl From<Rejection> for Refusal {
    fn from(rejection: Rejection) -> Self {
        Refusal::Rejected(rejection)
    }
}

fn unsupported<T>(why: impl Into<String>) -> Result<T, Refusal> {
    Err(Refusal::Unsupported(why.into()))
}

/// The Lean source that comes from one certificate.
pub struct Theorem {
    parts: Vec<Part>,
    /// It defines `Statement`.
    statement: String,
    /// It proves `main : Statement`.
    proof: String,
}

impl Theorem {
    pub fn of(certificate: &Certificate) -> Result<Theorem, Refusal> {
        let sentence = distortion_check::verify(certificate)?
            .replace("the certificate's table rule", "the rule of `table`");
        let written = &certificate.claim;
        let game = Game::read(written, certificate.rule.as_ref(), Version::read(&certificate.format)?)?
            .answering(certificate.answers.as_deref(), written.kind)?;
        match written.kind {
            Kind::Lower | Kind::Upper => {}
            Kind::Adaptive => {
                return unsupported("it is about a menu of values of alpha; certify one of them");
            }
            Kind::Curve | Kind::UpperCurve => {
                return unsupported("it is a curve; certify one value of alpha, with `search` or `prove`");
            }
        }
        if game.centrum.is_some() {
            return unsupported(format!("it is about {}, and not social cost", game.objective()));
        } else if game.setting.problem != Problem::FULL_SEATS {
            return unsupported("it is about an election, spare seats or augmentation");
        } else if game.setting.is_ranked() && !game.setting.ord {
            return unsupported("it has rankings with ties, or partial ones");
        }
        let (alpha, numbers) = Numbers::at_alpha(written.alpha.as_deref())?;
        let (alpha, bound) = (game.setting.app.then_some(alpha), numbers.ratio(&written.bound)?);
        let claim = Claim { sentence, alpha, bound };
        match (written.kind, &game.against) {
            (Kind::Upper, _) => upper::theorem(&game, claim, certificate),
            (_, Against::Any) => lower::theorem(&game, &claim, &certificate.witnesses[0], &numbers),
            _ => unsupported(format!(
                "it is a lower bound against `{}`; certify one with `--against any`",
                written.against
            )),
        }
    }
}

/// A file that `lean` checks by itself. Several theorems each get a namespace.
pub fn file(theorems: &[Theorem]) -> String {
    let parts: Vec<Part> =
        theorems.iter().flat_map(|theorem| &theorem.parts).copied().sorted().dedup().collect();
    let namespace = |index: usize| (theorems.len() > 1).then(|| format!("Theorem{}", index + 1));
    let each = |text: fn(&Theorem) -> &String| {
        theorems.iter().enumerate().map(move |(index, theorem)| match namespace(index) {
            Some(name) => format!("namespace {name}\n\n{}\nend {name}\n", text(theorem)),
            None => text(theorem).clone(),
        })
    };
    let axioms = (0..theorems.len()).map(|index| {
        format!("#print axioms {}main\n", namespace(index).map_or(String::new(), |name| name + "."))
    });
    let (definitions, lemmas) = parts.iter().partition::<Vec<&Part>, _>(|part| part.is_in_statement());
    (definitions.into_iter().map(|part| part.source().to_string()))
        .chain(["/-! # What is claimed -/\n".into()])
        .chain(each(|theorem| &theorem.statement))
        .chain(["/-! # The proof\n\nLean checks all that follows, so it need not be read. It does so one step at a time, to bound its memory. -/\n\nset_option Elab.async false\n".into()])
        .chain(lemmas.into_iter().map(|part| part.source().to_string()))
        .chain(each(|theorem| &theorem.proof))
        .chain([axioms.collect()])
        .join("\n")
}
