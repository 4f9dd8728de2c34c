//! The binary, run as a user runs it.
#![cfg(unix)]

mod batch;
mod cases;
mod concrete;
mod conventions;
mod documents;
mod every_n;
mod exec;
mod families;
mod forged;
mod general;
mod lean;
mod other_models;
mod printed;
mod proofs;
mod questions;
mod refusals;
mod released;
mod reproduce;
mod shell;
mod stopping;
mod stored;
