//! The checker against hand-written certificates, their mutants, and the engine's own definitions.
//! Where `python3` is installed, the second checker must agree.

mod at_once;
mod brute_force;
mod counts;
mod curves;
mod declared;
mod fuzz;
mod judge;
mod limits;
mod mutation;
mod rejections;
mod rules;
mod spellings;
mod support;
mod theorems;
mod upper;
mod version_2;
