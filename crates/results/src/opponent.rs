//! Whom a number is about.

use std::fmt;

/// An opponent by its name alone. It prints as results and certificates spell it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum OpponentName {
    Any,
    AnyRandomized,
    /// One assignment, or one winner.
    Given,
    GivenLottery,
    RandomSerialDictatorship,
    RandomDictatorship,
    /// The cost tables of a rule file.
    Table,
    /// The rule of a file that was traced from a function.
    Traced,
    /// A function of the user's, in Rust or Python.
    OwnRule,
    /// A program of the user's, by its command.
    Exec(String),
    /// A built-in deterministic rule.
    Rule(String),
}

use OpponentName::*;

const WITH_FIXED_NAMES: [OpponentName; 9] = [
    Any,
    AnyRandomized,
    Given,
    GivenLottery,
    RandomSerialDictatorship,
    RandomDictatorship,
    Table,
    Traced,
    OwnRule,
];

impl fmt::Display for OpponentName {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Any => "any",
            AnyRandomized => "any-randomized",
            Given => "given",
            GivenLottery => "given-lottery",
            RandomSerialDictatorship => "random-serial-dictatorship",
            RandomDictatorship => "random-dictatorship",
            Table => "table",
            Traced => "traced",
            OwnRule => "own-rule",
            Exec(command) => return write!(f, "exec:{command}"),
            Rule(name) => name,
        })
    }
}

impl From<&str> for OpponentName {
    fn from(text: &str) -> OpponentName {
        let other =
            || text.strip_prefix("exec:").map_or_else(|| Rule(text.into()), |command| Exec(command.into()));
        WITH_FIXED_NAMES.into_iter().find(|known| known.to_string() == text).unwrap_or_else(other)
    }
}

impl OpponentName {
    /// Whether it stands for every algorithm of a kind.
    pub fn is_everyone(&self) -> bool {
        matches!(self, Any | AnyRandomized)
    }

    pub fn is_given(&self) -> bool {
        matches!(self, Given | GivenLottery)
    }

    pub fn is_one_lottery(&self) -> bool {
        matches!(self, GivenLottery | RandomSerialDictatorship | RandomDictatorship)
    }

    /// Whether a results file knows it only by its name and one of its answers.
    pub fn is_users_own(&self) -> bool {
        matches!(self, Table | Traced | OwnRule | Exec(_))
    }
}
