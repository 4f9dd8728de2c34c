//! The phrases that all statements share.

use crate::definitions::list;
use crate::numbers::{argument, expression};
use distortion_check::parts::Report;
use distortion_exact::{Ratio, Real};
use std::fmt;

pub struct Claim {
    /// The checker's words for it.
    pub sentence: String,
    /// With approvals.
    pub alpha: Option<Real>,
    pub bound: Ratio<Real>,
}

impl Claim {
    /// Up to the field, and its square root `s` of `radicand`.
    pub fn opening(&self, radicand: Option<u32>) -> String {
        let root = radicand.map_or(String::new(), |d| format!("  ∀ s : K, 0 ≤ s → s * s = {d} →\n"));
        format!(
            "/-- {} -/\ndef Statement : Prop :=\n  \
             ∀ (K : Type) [Field K] [LE K] [LT K] [LawfulOrderLT K] [IsLinearOrder K] [OrderedRing K],\n{root}",
            self.sentence
        )
    }

    pub fn alpha_in_k(&self) -> String {
        self.alpha.as_ref().map_or("none".into(), |alpha| format!("(some {})", argument(expression(alpha))))
    }
}

/// The proof's answer to [`Claim::opening`]. It leaves `s`, and `root : Surd.IsRoot s d`.
pub fn proof_opening(radicand: Option<u32>) -> String {
    let root = match radicand {
        Some(d) => format!(" s _ _\n  have root : Surd.IsRoot s {d} := by numbers"),
        None => "\n  obtain ⟨s, root⟩ : ∃ s : K, Surd.IsRoot s 0 := ⟨0, by numbers⟩".into(),
    };
    format!("theorem main : Statement := by\n  intro K _ _ _ _ _ _{root}\n")
}

#[derive(Clone, Copy, PartialEq)]
pub enum Space {
    General,
    Line,
    OrderedLine,
}

impl Space {
    pub fn new(line: bool, ordered: bool) -> Space {
        match (line, ordered) {
            (false, _) => Space::General,
            (true, false) => Space::Line,
            (true, true) => Space::OrderedLine,
        }
    }
}

impl fmt::Display for Space {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Space::General => ".general",
            Space::Line => ".line",
            Space::OrderedLine => ".orderedLine",
        })
    }
}

pub fn report(report: &Report) -> String {
    format!("⟨{}, {}⟩", list(&report.ranking), list(&report.approves))
}

/// The one place where users' text enters the file.
pub fn names<'a>(names: impl IntoIterator<Item = &'a str>) -> String {
    let escaped = |c: char| match c {
        '"' | '\\' => format!("\\{c}"),
        // Lean has no escape past four digits, and nothing there breaks or reorders a line.
        c if c == ' ' || c.is_ascii_graphic() || c.is_alphanumeric() || c > '\u{ffff}' => c.to_string(),
        c => format!("\\u{:04x}", u32::from(c)),
    };
    let literals =
        names.into_iter().map(|name| format!("\"{}\"", name.chars().map(escaped).collect::<String>()));
    format!("/-- The facilities, from number 0 on. -/\ndef names : List String := {}\n", list(literals))
}
