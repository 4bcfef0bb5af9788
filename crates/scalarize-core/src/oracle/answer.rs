//! What an oracle answers.

/// A solution, its point, and perhaps a bound on the best weighted sum.
#[derive(Clone, Debug, PartialEq)]
pub struct Answer<S> {
    pub(crate) solution: S,
    pub(crate) point: Vec<f64>,
    pub(crate) bound: Option<f64>,
    pub(crate) margin: f64,
    pub(crate) others: Vec<Self>,
    pub(crate) weights: Option<Vec<f64>>,
    pub(crate) is_unfinished: bool,
}

impl<S> Answer<S> {
    /// A feasible solution and its value in each objective.
    pub fn new(solution: S, point: impl Into<Vec<f64>>) -> Self {
        let (point, others) = (point.into(), Vec::new());
        Self {
            solution,
            point,
            bound: None,
            margin: 0.0,
            others,
            weights: None,
            is_unfinished: false,
        }
    }

    /// Adds a value that no feasible solution's weighted sum beats: a lower bound on a sum that
    /// is minimised, an upper bound on one that is maximised.
    #[must_use]
    pub fn with_bound(self, bound: f64) -> Self {
        Self { bound: Some(bound), ..self }
    }

    /// Allows for a solver's own tolerances: what its σ and this answer's bound say about the best
    /// weighted sum may be off by this much. The certificate gives that much away.
    #[must_use]
    pub fn with_margin(self, margin: f64) -> Self {
        Self { margin, ..self }
    }

    /// Adds further feasible solutions that the call came across. A bound on one counts only if it
    /// names [its weights](Self::for_weights).
    #[must_use]
    pub fn with_others(self, others: Vec<Self>) -> Self {
        Self { others, ..self }
    }

    /// Makes one of the [others](Self::with_others) the answer to these weights, with all that this claims.
    /// Each lies from 0 to 1.
    #[must_use]
    pub fn for_weights(self, weights: Vec<f64>) -> Self {
        Self { weights: Some(weights), ..self }
    }

    /// Says that the call ended at its [effort](crate::Call::effort), and that more may do better.
    #[must_use]
    pub fn unfinished(self) -> Self {
        Self { is_unfinished: true, ..self }
    }

    /// The same answer with its solution in another form, and without the others.
    pub fn map<T>(self, convert: impl FnOnce(S) -> T) -> Answer<T> {
        let Self { solution, point, bound, margin, weights, is_unfinished, .. } = self;
        let (solution, others) = (convert(solution), Vec::new());
        Answer { solution, point, bound, margin, others, weights, is_unfinished }
    }

    pub(crate) fn without_solution(&self) -> Answer<()> {
        let Self { bound, margin, is_unfinished, .. } = *self;
        Answer { bound, margin, is_unfinished, ..Answer::new((), self.point.clone()) }
    }

    /// The weights that it [names](Self::for_weights).
    pub fn weights(&self) -> Option<&[f64]> {
        self.weights.as_deref()
    }

    /// The further solutions.
    pub fn others(&self) -> &[Self] {
        &self.others
    }

    /// Whether it is [unfinished](Self::unfinished).
    pub fn is_unfinished(&self) -> bool {
        self.is_unfinished
    }

    /// The margin for the solver's tolerances: 0 unless one was given.
    pub fn margin(&self) -> f64 {
        self.margin
    }

    /// The solution.
    pub fn solution(&self) -> &S {
        &self.solution
    }

    /// The solution, by value.
    pub fn into_solution(self) -> S {
        self.solution
    }

    /// The solution's value in each objective.
    pub fn point(&self) -> &[f64] {
        &self.point
    }

    /// The bound on the best weighted sum, if one is known.
    pub fn bound(&self) -> Option<f64> {
        self.bound
    }
}

/// Why a call gave no answer.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum OracleError {
    /// It is proven that no solution exists. The text says why.
    #[error("infeasible: {0}")]
    Infeasible(String),
    /// Solutions exist whose weighted sum is better than any number.
    #[error("unbounded")]
    Unbounded,
    /// The call gave up because [`Call::should_stop`](crate::Call::should_stop) said so.
    #[error("stopped before it had an answer")]
    Stopped,
    /// A search could neither find a solution nor prove that there is none. The run goes on elsewhere.
    #[error("it can neither find a solution nor prove that there is none")]
    Undecided,
    /// The call ended at its [effort](crate::Call::effort) without a solution. The run goes on elsewhere,
    /// and comes back.
    #[error("it gave up before it had a solution")]
    Unfinished {
        /// What it has proven, as in [`Answer::with_bound`]. It is ignored for a call with limits.
        bound: Option<f64>,
    },
    /// The solver broke down.
    #[error("{0}")]
    Failed(Box<dyn std::error::Error + Send + Sync>),
}

impl OracleError {
    /// A breakdown, from any error or message.
    pub fn failed(cause: impl Into<Box<dyn std::error::Error + Send + Sync>>) -> Self {
        Self::Failed(cause.into())
    }
}
