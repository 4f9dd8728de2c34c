//! The rules that the adversary attacks. To add one, write a file and list it in [`RULES`].
//!
//! Internal to `distortion`: only what that crate re-exports is a stable interface.

mod borda;
mod copeland;
mod cost_tables;
mod first_choice_match;
mod general_match;
mod left_to_right;
mod monotone_match;
mod plurality;
mod plurality_veto;
mod rule;
mod seating;
mod serial_dictatorship;
mod three_same_favorite;
mod two_priority_match;
mod view;
mod virtual_min_match;

pub use cost_tables::CostTables;
pub use rule::{Needs, NoOutput, Rule, Solves};
pub use view::{Conditions, DistanceSum, Distances, Ties, View};

/// Every named rule.
pub static RULES: &[&dyn Rule] = &[
    &virtual_min_match::VirtualMinMatch,
    &two_priority_match::TwoPriorityMatch,
    &three_same_favorite::ThreeSameFavorite::Repaired,
    &three_same_favorite::ThreeSameFavorite::AsPrinted,
    &monotone_match::MonotoneMatch,
    &general_match::GeneralMatch,
    &serial_dictatorship::SerialDictatorship,
    &first_choice_match::FirstChoiceMatch,
    &left_to_right::LeftToRight,
    &plurality::Plurality,
    &borda::Borda,
    &copeland::Copeland,
    &plurality_veto::PluralityVeto,
];

impl Rule for &'static dyn Rule {
    fn name(&self) -> &str {
        (**self).name()
    }

    fn summary(&self) -> &str {
        (**self).summary()
    }

    fn needs(&self) -> Needs {
        (**self).needs()
    }

    fn outputs(&self, view: &View) -> Result<Vec<Ties>, NoOutput> {
        (**self).outputs(view)
    }

    fn some_output(&self, view: &View, seed: u64) -> Option<distortion_model::Assignment> {
        (**self).some_output(view, seed)
    }

    fn is_symmetric(&self) -> bool {
        (**self).is_symmetric()
    }
}

/// The rule with exactly this name.
pub fn named(name: &str) -> Option<&'static dyn Rule> {
    RULES.iter().copied().find(|rule| rule.name() == name)
}
