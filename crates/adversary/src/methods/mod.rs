//! The three methods, each an [`Adversary`](crate::Adversary). [`LayoutSet::adversary`] chooses among them.
//! Each names the rows that it takes, as `WIDEST_ROWS`.
//!
//! | folder | serves | how |
//! |---|---|---|
//! | `tables` | the sum, on the line or on a known layout | finitely many layouts, on each of which agents are independent |
//! | `greatest` | a general metric, where each report is a chain | greatest placements, and a small LP over their cuts |
//! | `lp` | everything | an LP for each choice of cells and each alternative |

pub(crate) mod greatest;
mod layout_set;
pub(crate) mod lp;
mod reach;
pub(crate) mod tables;

pub use layout_set::LayoutSet;
pub use reach::{check_facilities, check_profile};
