//! Theorems, and the file that holds them.

use crate::library::Part;
use itertools::Itertools;

/// The Lean source that comes from one certificate.
pub struct Theorem {
    pub(crate) parts: Vec<Part>,
    /// It defines `Statement`.
    pub(crate) statement: String,
    /// It proves `main : Statement`.
    pub(crate) proof: String,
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
