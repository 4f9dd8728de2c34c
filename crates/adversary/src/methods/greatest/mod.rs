//! The method of greatest placements, for a general metric in which every report is a chain, as a ranking is,
//! complete or not. It needs no large LP.
//!
//! | file | job |
//! |---|---|
//! | `adversary` | chooses between listing alternatives and splitting layouts |
//! | `alternatives` | lists the alternative assignments worth trying |
//! | `one_alternative`, `problem` | states the problem of one alternative |
//! | `master`, `cuts`, `relaxation` | solves it |
//! | `detours` | a loose bound for all assignments at once, which spares most of that under a high record |
//! | `agent`, `regions` | one agent's best point on a known layout |
//! | `splitting` | for many agents, a search over layouts in place of alternatives |
//! | `biased` | an election, with one variable for each candidate |
//! | `flows` | the same for many candidates |
//! | `ratings` | the same for every winner of an election |

mod adversary;
mod agent;
mod alternatives;
mod attempt;
mod biased;
mod cuts;
mod detours;
mod flows;
mod master;
mod one_alternative;
mod problem;
mod ratings;
mod regions;
mod relaxation;
mod splitting;

use distortion_model::RowForm;

pub(crate) use adversary::GreatestAdversary;
pub(crate) use agent::{chain_of, inner_point};
pub(crate) use alternatives::has_few_agents;
pub(crate) use one_alternative::Masters;
pub use ratings::{Election, Rating};
pub(crate) use regions::ChainRegions;

pub(crate) const WIDEST_ROWS: RowForm = RowForm::Chain;
/// For the sum on a known layout, where each agent is on her own.
pub(crate) const WIDEST_ROWS_ON_A_LAYOUT: RowForm = RowForm::Thresholds;
