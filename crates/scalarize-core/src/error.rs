//! Why a run gave no result, or ended with a partial one.

use std::fmt;

use crate::OracleError;

/// Why a run has no result. Objectives count from 0 in fields and from 1 in messages.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A number given to the method, or declared by the oracle, is out of range.
    #[error("{name} must be {expected}, but is {value:?}")]
    #[non_exhaustive]
    OutOfRange {
        /// What the number is.
        name: &'static str,
        /// The range it must lie in.
        expected: String,
        /// The number.
        value: f64,
    },
    /// The method does not work with this number of objectives.
    #[error("{method} needs {needed} objectives, but the problem has {found}")]
    #[non_exhaustive]
    ObjectiveCount {
        /// The method's name.
        method: &'static str,
        /// How many it works with.
        needed: &'static str,
        /// How many there are.
        found: usize,
    },
    /// The method needs σ = 1.
    #[error("{0} needs an exact oracle, and this one is approximate")]
    NeedsExactOracle(&'static str),
    /// The method's guarantee does not hold for maximised objectives.
    #[error(
        "{0} cannot maximise: by Theorem 5.1 no set of weights fixed in advance guarantees a \
         factor there; use adaptive, which certifies the instance at hand"
    )]
    CannotMaximise(&'static str),
    /// Algorithms 1 and 2 take logarithms of the objectives, so they need positive values.
    #[error(
        "grid and bisect need a positive lower bound, but that of objective {} is {lower}; \
         use adaptive or convex",
        objective + 1
    )]
    #[non_exhaustive]
    LowerBoundNotPositive {
        /// The objective.
        objective: usize,
        /// Its lower bound.
        lower: f64,
    },
    /// The oracle's bounds are missing or do not describe ranges.
    #[error("the oracle's bounds are unusable: {0}")]
    InvalidBounds(String),
    /// The grid is larger than the call limit allows.
    #[error(
        "the grid needs {}{needed} calls, more than the {allowed} allowed; raise epsilon or the \
         call limit, or use convex",
        if *needed == u128::MAX { "over " } else { "" }
    )]
    #[non_exhaustive]
    GridTooLarge {
        /// The grid's size.
        needed: u128,
        /// The limit in force.
        allowed: u64,
    },
    /// The problem has no solution.
    #[error("infeasible: {0}")]
    Infeasible(String),
    /// It is proven that no solution is within the limits.
    #[error("no solution is within the limits; the nearest found is at {nearest:?}")]
    #[non_exhaustive]
    OutOfReach {
        /// The best value found of each objective. With an exact oracle that is its optimum.
        best: Vec<f64>,
        /// The point found that is least far past its worst limit, as a share of that limit.
        nearest: Vec<f64>,
    },
    /// A limit or the exact objective does not fit the problem or the method.
    #[error("{0}")]
    InvalidLimit(String),
    /// An objective can improve without end, so no finite set of solutions is close to all.
    #[error("unbounded: objective {} can improve without end", objective + 1)]
    #[non_exhaustive]
    Unbounded {
        /// The objective.
        objective: usize,
    },
    /// The front is continuous, or finer than the oracle can see, so the goal is out of reach.
    #[error(
        "the objectives do not move in whole steps that the solver can tell apart, so the search might never end: ask for a factor of \
         at least {} or a gap of at least {least}, or use extreme for the corners of the front",
        1.0 + least
    )]
    #[non_exhaustive]
    GoalTooFine {
        /// The least gap, or excess of a factor over 1, that can be asked for.
        least: f64,
    },
    /// The oracle failed before it had given any solution.
    #[error(transparent)]
    Oracle(#[from] Failure),
    /// The system would not start the threads.
    #[error("cannot start threads: {0}")]
    Threads(String),
}

impl Error {
    pub(crate) fn from_oracle(call: &CallRecord, error: OracleError) -> Self {
        match error {
            OracleError::Infeasible(cause) => Self::Infeasible(cause),
            OracleError::Failed(cause) => match cause.downcast::<BrokenLimits>() {
                Ok(broken) => {
                    let (point, claim) = (broken.point.clone(), broken.to_string());
                    Failure::Contradiction { call: call.clone(), point, claim }.into()
                }
                Err(cause) => Failure::Reported { call: call.clone(), cause }.into(),
            },
            OracleError::Undecided | OracleError::Unfinished { .. } => {
                Failure::Reported { call: call.clone(), cause: error.into() }.into()
            }
            OracleError::Unbounded => match call.weights.iter().position(|&weight| weight == 1.0) {
                Some(objective) => Self::Unbounded { objective },
                None => Failure::Unbounded { call: call.clone() }.into(),
            },
            OracleError::Stopped => {
                let cause = "it stopped without being asked to".into();
                Failure::Reported { call: call.clone(), cause }.into()
            }
        }
    }

    pub(crate) fn unless_epsilon(epsilon: f64) -> Result<(), Self> {
        Self::unless(epsilon > 0.0, "epsilon", "a finite number above 0", epsilon)
    }

    /// Accepts a finite `value` for which `holds` is true.
    pub(crate) fn unless(
        holds: bool,
        name: &'static str,
        expected: impl Into<String>,
        value: f64,
    ) -> Result<(), Self> {
        if holds && value.is_finite() {
            return Ok(());
        }
        Err(Self::OutOfRange { name, expected: expected.into(), value })
    }
}

/// A solver that misreads its limits may be wrong about "infeasible" too, so it loses all its claims.
#[derive(Debug, thiserror::Error)]
#[error(
    "it had to keep the limits {limits:?}; if the solver has tolerances, declare each objective's \
     step or a resolution"
)]
pub(crate) struct BrokenLimits {
    pub(crate) point: Vec<f64>,
    pub(crate) limits: Vec<f64>,
}

/// How an oracle broke down or broke its word.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Failure {
    /// It reported an error.
    #[error("the oracle failed in {call}: {cause}")]
    #[non_exhaustive]
    Reported {
        /// The call.
        call: CallRecord,
        /// What it said.
        cause: Box<dyn std::error::Error + Send + Sync>,
    },
    /// Its answer was not a point of the right length with finite values.
    #[error("the oracle's answer to {call} is unusable: {cause}")]
    #[non_exhaustive]
    Malformed {
        /// The call.
        call: CallRecord,
        /// What is wrong with the answer.
        cause: String,
    },
    /// It returned a point that it had ruled out, so none of its claims can be trusted.
    #[error(
        "the oracle contradicts itself, so its sigma or bound is false: {call} returned \
         {point:?}, but {claim}"
    )]
    #[non_exhaustive]
    Contradiction {
        /// The call that returned the point.
        call: CallRecord,
        /// The point.
        point: Vec<f64>,
        /// The claim that the point refutes, and the call that made it.
        claim: String,
    },
    /// It found a weighted sum unbounded, though it had bounded each objective.
    #[error(
        "the oracle contradicts itself: it had bounded each objective, but found {call} unbounded"
    )]
    #[non_exhaustive]
    Unbounded {
        /// The call.
        call: CallRecord,
    },
}

impl Failure {
    /// Whether nothing that the oracle has claimed can be trusted.
    pub(crate) fn voids_claims(&self) -> bool {
        matches!(self, Self::Contradiction { .. } | Self::Unbounded { .. })
    }
}

/// Names one call of a run in a message.
#[derive(Clone, Debug, PartialEq)]
pub struct CallRecord {
    pub(crate) number: u64,
    pub(crate) weights: Vec<f64>,
}

impl CallRecord {
    /// The call's place in the run, from 1. Work before the first call has number 0.
    pub fn number(&self) -> u64 {
        self.number
    }

    /// The weights that were asked for.
    pub fn weights(&self) -> &[f64] {
        &self.weights
    }

    pub(crate) fn preparation() -> Self {
        Self { number: 0, weights: Vec::new() }
    }
}

impl fmt::Display for CallRecord {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.number {
            0 if self.weights.is_empty() => f.write_str("what was known before the first call"),
            0 => write!(f, "what was known before the first call (weights {:?})", self.weights),
            number => write!(f, "call {number} (weights {:?})", self.weights),
        }
    }
}
