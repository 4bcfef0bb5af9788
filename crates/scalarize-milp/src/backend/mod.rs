//! The solvers for one objective.

mod embedded;
#[cfg(feature = "highs")]
mod highs;

use scalarize_core::{Call, OracleError};

use crate::{Milp, Values};

/// How far an integer variable may be from whole. Less than usual, so that big-M rows hold.
const INTEGRALITY: f64 = 1e-9;

/// Which solver a [`Milp`] uses.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Solver {
    /// microlp: pure Rust, and good for small models.
    #[default]
    Microlp,
    /// HiGHS, with the cargo feature `highs`. Each thread re-solves its own copy of the model.
    #[cfg(feature = "highs")]
    Highs,
}

/// The working memory of [`Milp`].
#[derive(Debug, Default)]
pub struct MilpScratch {
    #[cfg(feature = "highs")]
    highs: Option<highs::Worker>,
}

/// One solve: minimise `costs`, with each criterion at most its limit.
#[derive(Clone, Debug)]
pub(crate) struct Task {
    /// One for each variable.
    pub(crate) costs: Vec<f64>,
    /// One for each criterion, in its units; ∞ for none.
    pub(crate) limits: Vec<f64>,
    /// The limits keep the cost well below this, so it excludes nothing. Told so, HiGHS can fix
    /// variables before it has a solution, and searches boxes several times as fast.
    #[cfg_attr(not(feature = "highs"), expect(dead_code))]
    pub(crate) cutoff: f64,
    /// Feasible values to start from.
    pub(crate) hint: Option<Vec<f64>>,
}

impl Task {
    pub(crate) fn cost(&self, values: &[f64]) -> f64 {
        self.costs.iter().zip(values).map(|(cost, value)| cost * value).sum()
    }
}

pub(crate) enum Ending {
    /// No solution costs less than `bound`, up to the solver's tolerances.
    Solved {
        values: Vec<f64>,
        bound: f64,
    },
    Infeasible,
    Unbounded,
}

impl Solver {
    /// It may overlook a solution that keeps a limit by less than this share of the largest
    /// coefficient of an integer variable. HiGHS was seen to, by 5e-6, where coefficients nearly tie.
    pub(crate) fn blur(self) -> f64 {
        match self {
            Solver::Microlp => 0.0,
            #[cfg(feature = "highs")]
            Solver::Highs => 2e-5,
        }
    }

    pub(crate) fn solve(
        self,
        milp: &Milp,
        task: &Task,
        call: &Call<'_, Values>,
        #[cfg_attr(not(feature = "highs"), expect(unused_variables))] scratch: &mut MilpScratch,
    ) -> Result<Ending, OracleError> {
        match self {
            Solver::Microlp => embedded::solve(milp, task, call),
            #[cfg(feature = "highs")]
            Solver::Highs => highs::solve(milp, task, call, &mut scratch.highs),
        }
    }
}
