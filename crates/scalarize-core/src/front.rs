//! The result of every method.

use crate::{Certificate, Failure, Sense};

/// Solutions that do not dominate each other, and what is proven about them.
#[derive(Debug)]
pub struct Front<S> {
    pub(crate) tradeoffs: Vec<Tradeoff<S>>,
    pub(crate) summary: Summary,
}

#[derive(Debug)]
pub(crate) struct Summary {
    pub(crate) senses: Vec<Sense>,
    pub(crate) sigma: Option<f64>,
    pub(crate) status: Status,
    pub(crate) factor: Option<f64>,
    pub(crate) multi_factor: Option<MultiFactor>,
    pub(crate) gap: Option<f64>,
    pub(crate) certificate: Certificate,
    pub(crate) calls: u64,
    pub(crate) failure: Option<Failure>,
}

impl<S> Front<S> {
    /// The solutions, sorted by point.
    pub fn tradeoffs(&self) -> &[Tradeoff<S>] {
        &self.tradeoffs
    }

    /// The solutions, by value.
    pub fn into_tradeoffs(self) -> Vec<Tradeoff<S>> {
        self.tradeoffs
    }

    /// The number of solutions.
    pub fn len(&self) -> usize {
        self.tradeoffs.len()
    }

    /// Whether the run ended before its first answer.
    pub fn is_empty(&self) -> bool {
        self.tradeoffs.is_empty()
    }

    /// The proven factor: for every feasible solution, one of these is at most this many times
    /// worse in every objective at once. `None` where nothing is proven.
    pub fn factor(&self) -> Option<f64> {
        self.summary.factor
    }

    /// The proven gap, where there is no factor: for every feasible solution, one of these is
    /// behind it by at most this share of [the scale](Certificate::scales) in every objective.
    pub fn gap(&self) -> Option<f64> {
        self.summary.gap
    }

    /// What the factor or gap rests on.
    pub fn certificate(&self) -> &Certificate {
        &self.summary.certificate
    }

    /// The guarantee of Theorem 3.2, for a complete run of a method that gives it.
    pub fn multi_factor(&self) -> Option<MultiFactor> {
        self.summary.multi_factor
    }

    /// Why the run ended.
    pub fn status(&self) -> Status {
        self.summary.status
    }

    /// What went wrong, if the status is [`Status::OracleFailed`].
    pub fn failure(&self) -> Option<&Failure> {
        self.summary.failure.as_ref()
    }

    /// How often the oracle was called.
    pub fn calls(&self) -> u64 {
        self.summary.calls
    }

    /// The direction of each objective.
    pub fn senses(&self) -> &[Sense] {
        &self.summary.senses
    }

    /// The ratio that the oracle declared.
    pub fn sigma(&self) -> Option<f64> {
        self.summary.sigma
    }
}

/// One solution of a [`Front`].
#[derive(Clone, Debug, PartialEq)]
pub struct Tradeoff<S> {
    pub(crate) solution: S,
    pub(crate) point: Vec<f64>,
    pub(crate) weights: Option<Vec<f64>>,
}

impl<S> Tradeoff<S> {
    /// The solution.
    pub fn solution(&self) -> &S {
        &self.solution
    }

    /// The solution, by value.
    pub fn into_solution(self) -> S {
        self.solution
    }

    /// Its value in each objective.
    pub fn point(&self) -> &[f64] {
        &self.point
    }

    /// The weights that first found it, adding up to 1, unless a search found it.
    pub fn weights(&self) -> Option<&[f64]> {
        self.weights.as_deref()
    }
}

/// Why a run ended. Each comes with the solutions found so far.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Status {
    /// The method did all that it was asked to.
    Reached,
    /// The calls aimed at the worst corner found nothing more, and the goal is not reached.
    OracleLimit,
    /// The time ran out.
    TimeLimit,
    /// The calls ran out.
    CallLimit,
    /// The run ended well, but listing fewer solutions than it found made the result weaker.
    SolutionLimit,
    /// The run was cancelled.
    Interrupted,
    /// The oracle failed: see [`Front::failure`].
    OracleFailed,
}

/// The multi-factor guarantee of Theorem 3.2.
///
/// Every feasible solution has a returned one whose ratios to it, objective by objective, include
/// one of at most [`sigma`](Self::sigma), while those above 1 add up to at most
/// [`sum`](Self::sum). For two objectives and σ = 1 that is the set {(1, sum), (sum, 1)}.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct MultiFactor {
    pub(crate) sigma: f64,
    pub(crate) sum: f64,
}

impl MultiFactor {
    /// The bound on the best ratio.
    pub fn sigma(&self) -> f64 {
        self.sigma
    }

    /// The bound on the sum of the ratios above 1: σp + ε.
    pub fn sum(&self) -> f64 {
        self.sum
    }
}
