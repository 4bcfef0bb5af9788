//! What all methods share: options, parallel calls, the checking of answers and their record.
//!
//! Inside a run every objective is minimised: maximised values are negated on the way in and out.

mod conclude;
mod cuts;
mod driver;
mod evidence;
mod ledger;
mod options;
mod problem;
mod recall;
mod searches;
mod solver;
mod threads;

pub(crate) use conclude::Outcome;
pub(crate) use driver::{Driver, Halt};
pub(crate) use options::{HasOptions, Options, with_options};
pub use options::{Method, Progress};
pub(crate) use problem::Problem;
pub(crate) use searches::Target;
pub(crate) use solver::{Keeper, Sought, Ticket};
