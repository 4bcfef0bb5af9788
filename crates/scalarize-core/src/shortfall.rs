//! Why a run proved less than it was asked to.

use std::fmt;

/// Where the proof of a [`Front`](crate::Front) is weakest, and why. Displayed, it says what would help.
#[derive(Clone, Debug, PartialEq)]
pub struct Shortfall {
    pub(crate) cause: Obstacle,
    pub(crate) weakest: Option<Vec<f64>>,
}

impl Shortfall {
    /// What is to blame.
    pub fn cause(&self) -> Obstacle {
        self.cause
    }

    /// The local upper bound that sets the factor or gap: the solutions that are covered worst, if
    /// they exist, are better than this in every objective. An infinite value sets no condition.
    pub fn weakest(&self) -> Option<&[f64]> {
        self.weakest.as_deref()
    }
}

/// What kept a run from its goal.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Obstacle {
    /// The time ran out.
    TimeLimit,
    /// The calls ran out.
    CallLimit,
    /// Fewer solutions may be listed than the goal needs.
    SolutionLimit,
    /// The run was cancelled.
    Interrupted,
    /// The oracle failed.
    OracleFailed,
    /// The oracle has no σ, and its answers have no bounds.
    NoBounds,
    /// All objectives are maximised, and values may be negative, so a factor has no meaning.
    SignUnknown,
    /// All objectives are maximised, and some values may be 0 (Theorem 5.1).
    ZerosWhenMaximising,
    /// The oracle could search beyond weighted sums, but was told not to.
    SearchWithheld,
    /// The oracle's search neither found a solution nor ruled one out.
    SearchStalled,
    /// The calls used up the budget of work that a run without limits has.
    WorkSpent,
    /// What may be missing is unsupported: no weighted sum finds it or rules it out.
    Unsupported,
    /// The oracle is approximate, and its bounds prove no better.
    WeakBounds,
}

impl fmt::Display for Shortfall {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self.cause {
            Obstacle::TimeLimit => "a longer time limit could reach further",
            Obstacle::CallLimit => "a larger limit on calls could reach further",
            Obstacle::SolutionLimit => "a larger limit on solutions could reach further",
            Obstacle::Interrupted => "the run was cancelled",
            Obstacle::OracleFailed => "the oracle failed",
            Obstacle::NoBounds => "a proof needs the oracle's sigma (1 if it is exact), or a bound in each answer",
            Obstacle::SignUnknown => "when maximising, a factor needs the oracle to declare that no value is negative",
            Obstacle::ZerosWhenMaximising => {
                "some values may be 0, and when maximising, weighted sums cannot then prove any factor"
            }
            Obstacle::SearchWithheld => "weighted sums find nothing more; letting the oracle search could reach further",
            Obstacle::SearchStalled => {
                "the oracle's search can neither find nor rule out a better solution; a coarser goal may be in reach"
            }
            Obstacle::WorkSpent => "the run spent its budget of work; with a limit on time or calls it goes on",
            Obstacle::Unsupported => {
                "what may be missing lies between these solutions, where no weighted sum reaches; an \
                 oracle that can search there could reach further"
            }
            Obstacle::WeakBounds => {
                "the solutions may be better than proven; an exact oracle or tighter bounds could reach further"
            }
        })
    }
}
