//! What a solver has to implement, to be used by [`Milp::with_own_solver`](crate::Milp::with_own_solver).
//!
//! A solver gets the model presolved and rescaled, and always minimises. All that it returns is
//! checked as far as that is cheap, so it need not round integers or allow for its tolerances.

use std::sync::{Arc, Weak};
use std::time::{Duration, Instant};

/// A closed interval, whose ends may be infinite.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Interval {
    /// Its least value, or −∞.
    pub lower: f64,
    /// Its greatest value, or ∞.
    pub upper: f64,
}

/// A solver for linear and mixed-integer programs that holds one [`Matrix`].
pub trait LinearSolver {
    /// Unless the job starts from [`Start::Last`], the reply should depend on the job alone. Otherwise
    /// results change with the number of threads.
    fn solve(&mut self, job: &Job) -> Reply;
}

/// Makes a solver, on the thread that will use it.
pub(crate) type Loader = Arc<dyn Fn(Arc<Matrix>) -> Box<dyn LinearSolver> + Send + Sync>;

/// The part of a model that is the same in every job.
#[derive(Debug)]
#[non_exhaustive]
pub struct Matrix {
    /// For each column, whether it takes only whole values.
    pub is_integer: Vec<bool>,
    /// Each row's columns and coefficients. The last rows are the objectives, whose sides are the limits.
    pub rows: Vec<Vec<(usize, f64)>>,
}

/// Where a solve begins.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Start {
    /// Nothing of earlier jobs is used.
    Afresh,
    /// The basis of the last relaxed job.
    Last,
    /// A vertex, or for a job with integers a solution.
    From {
        /// One for each column.
        values: Vec<f64>,
        /// The [basis](Reply::basis) that came with them, if one did. Its job may have had other limits.
        basis: Option<Vec<u8>>,
    },
}

/// Minimise `costs`, with each column within its bounds and each row within its sides.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Job {
    /// One for each column.
    pub costs: Vec<f64>,
    /// One for each column.
    pub bounds: Vec<Interval>,
    /// One for each row. A row with two infinite sides is best left out.
    pub sides: Vec<Interval>,
    /// Whether integers may take any value, which makes it a linear program.
    pub is_relaxed: bool,
    /// Where to begin.
    pub start: Start,
    /// Whether the start keeps all bounds and sides, so that the primal simplex method suits it.
    pub is_start_feasible: bool,
    /// With integers: it may stop once its bound is within this amount of its best solution.
    pub gap: f64,
    /// With integers: it may ignore the solutions that cost this much or more.
    pub cutoff: f64,
    /// With integers: it should stop after about so many nodes.
    pub nodes: Option<u64>,
    pub(crate) deadline: Option<Instant>,
    pub(crate) waiting: Weak<()>,
}

impl Job {
    /// The time until the run's limit.
    pub fn time_left(&self) -> Option<Duration> {
        self.deadline.map(|end| end.saturating_duration_since(Instant::now()))
    }

    /// Whether nobody waits for the reply any more.
    pub fn is_abandoned(&self) -> bool {
        self.waiting.strong_count() == 0
    }

    /// The rows that have a finite side.
    pub(crate) fn bounded_rows(&self) -> impl Iterator<Item = usize> {
        let is_bounded =
            |Interval { lower, upper }: Interval| lower.is_finite() || upper.is_finite();
        (0..self.sides.len()).filter(move |&row| is_bounded(self.sides[row]))
    }
}

/// How a solve ended.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Ending {
    /// At the optimum, or within the gap.
    Solved,
    /// No solution exists, or none below the cutoff.
    Infeasible,
    /// The cost has no lower bound, unless there is no solution at all.
    Unbounded,
    /// At the limit on nodes or time.
    Stopped,
    /// It broke down, and the rest of the reply is ignored.
    #[default]
    Failed,
}

/// What a solver found. Begin with [`Reply::new`], and fill in what there is.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Reply {
    /// How it ended.
    pub ending: Ending,
    /// The value of each column, for the best solution first.
    pub solutions: Vec<Vec<f64>>,
    /// With integers: no solution below the cutoff costs less.
    pub bound: Option<f64>,
    /// For a relaxed job, one for each row: the rate at which the optimum rises with its sides. Without
    /// them, the optimum is taken on trust.
    pub duals: Option<Vec<f64>>,
    /// For a relaxed job, its basis in any code, to come back in [`Start::From`].
    pub basis: Option<Vec<u8>>,
}

impl Reply {
    /// A reply with nothing else in it.
    pub fn new(ending: Ending) -> Self {
        Self { ending, ..Self::default() }
    }
}
