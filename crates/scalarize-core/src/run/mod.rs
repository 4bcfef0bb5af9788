//! What all methods share. A method asks the [`Driver`], which calls the oracle within the limits,
//! checks each answer against the [`Problem`], and keeps it in the archive. At the end, `conclusion`
//! turns the archive into a front.
//!
//! Inside a run every objective is minimised: maximised values are negated on the way in and out.

mod archive;
mod conclusion;
mod cuts;
mod driver;
mod listing;
mod mixes;
mod options;
mod problem;
mod restoring;
mod solver;
mod threads;

pub(crate) use conclusion::{Halt, Outcome};
pub(crate) use driver::{Driver, MOST_EFFORT, Target, drive};
pub(crate) use mixes::Recipe;
pub use options::Progress;
pub(crate) use options::{HasOptions, Options, Reporter};
pub(crate) use problem::Problem;
