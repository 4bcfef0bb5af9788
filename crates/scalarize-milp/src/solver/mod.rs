//! The floating-point solvers, and how far their word can be taken.

mod bounds;
mod form;
#[cfg(feature = "highs")]
mod highs;
mod jobs;
mod microlp;
mod scaling;
mod worker;

use std::sync::Arc;

use crate::interface::Loader;
pub(crate) use bounds::{Costs, Proof};
pub(crate) use form::Form;
pub(crate) use jobs::{Branched, Jobs, Link, Relaxed};
pub(crate) use worker::Worker;

/// Which solver a [`Milp`](crate::Milp) uses.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Solver {
    /// Built in: pure Rust, and good for small models.
    #[default]
    Microlp,
    /// HiGHS, with the cargo feature `highs`.
    #[cfg(feature = "highs")]
    Highs,
}

impl Solver {
    /// The best that this build has.
    #[cfg(feature = "highs")]
    pub const BEST: Self = Self::Highs;
    /// The best that this build has.
    #[cfg(not(feature = "highs"))]
    pub const BEST: Self = Self::Microlp;

    pub(crate) fn loader(self) -> Loader {
        match self {
            Self::Microlp => Arc::new(microlp::load),
            #[cfg(feature = "highs")]
            Self::Highs => Arc::new(highs::load),
        }
    }
}
