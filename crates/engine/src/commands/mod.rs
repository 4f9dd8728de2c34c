//! One module for each command, with its `Request`, its `run` and its answer.

pub mod attack;
pub mod curve;
pub mod estimate;
pub mod evaluate;
pub mod import;
mod lean;
pub mod literature;
pub mod merge;
pub mod prove;
pub mod report;
pub mod reproduce;
pub mod rules;
pub mod search;
pub mod verify;
