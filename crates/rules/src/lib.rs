//! The rules that the adversary attacks. To add one, write a file and list it in [`RULES`].
//!
//! Internal to `distortion`: only what that crate re-exports is a stable interface.

mod cost_tables;
mod first_choice_match;
mod general_match;
mod left_to_right;
mod monotone_match;
mod rule;
mod seating;
mod serial_dictatorship;
mod three_same_favorite;
pub mod traced;
mod two_priority_match;
mod view;
mod virtual_min_match;
mod voting;

pub use cost_tables::CostTables;
pub use rule::{Needs, NoOutput, Rule, Solves};
pub use view::{Conditions, DistanceSum, Distances, Ties, View};
pub use voting::scores::Scores;

use std::sync::Arc;

/// Every named rule, but for [`Scores`].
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
    &voting::scores::Plurality,
    &voting::borda::Borda,
    &voting::copeland::Copeland,
    &voting::plurality_veto::PluralityVeto,
    &voting::instant_runoff::InstantRunoff,
    &voting::minimax::Minimax,
    &voting::schulze::Schulze,
    &voting::ranked_pairs::RankedPairs,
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
pub fn named(name: &str) -> Option<Arc<dyn Rule>> {
    let Some(list) = name.strip_prefix(Scores::PREFIX) else {
        return Some(Arc::new(*RULES.iter().find(|rule| rule.name() == name)?));
    };
    let scores = Scores::new(list.split(',').map(|score| score.parse().ok()).collect::<Option<_>>()?);
    (scores.name() == name).then(|| Arc::new(scores) as _)
}
