//! A method that is chosen at run time.

use std::ops::RangeBounds;
use std::time::Duration;

use super::{Adaptive, Bisect, Convex, Extreme, Grid, with_options};
use crate::run::{HasOptions, Options};
use crate::{Bounded, Error, Front, Knowledge, MethodKind};

/// Any of the methods, for a program that chooses one at run time.
///
/// ```
/// use scalarize_core::{Answer, AnyMethod, FnOracle, Method, MethodKind};
///
/// let oracle = FnOracle::new(2, |w: &[f64]| {
///     Ok(Answer::new((), if w[0] > w[1] { [1.0, 3.0] } else { [3.0, 1.0] }))
/// });
/// let oracle = oracle.exact();
/// for kind in [MethodKind::Factor(1.6), MethodKind::Extreme] {
///     assert_eq!(AnyMethod::new(kind).max_calls(20).run(&oracle)?.len(), 2);
/// }
/// # Ok::<(), scalarize_core::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct AnyMethod {
    kind: MethodKind,
    supported_only: bool,
    options: Options,
}

with_options!(AnyMethod);

impl AnyMethod {
    /// The method of that kind, with no limits.
    pub fn new(kind: MethodKind) -> Self {
        Self { kind, supported_only: false, options: Options::default() }
    }

    /// See [`Adaptive::supported_only`]. The other methods use weighted sums alone anyway.
    #[must_use]
    pub fn supported_only(self) -> Self {
        Self { supported_only: true, ..self }
    }

    /// See [`Adaptive::limit`]. The other methods then refuse to run.
    #[must_use]
    pub fn limit(mut self, objective: usize, range: impl RangeBounds<f64>) -> Self {
        self.options.wishes.limit(objective, range);
        self
    }

    /// See [`Adaptive::exact`]. The other methods then refuse to run.
    #[must_use]
    pub fn exact(mut self, objective: usize) -> Self {
        self.options.wishes.exact = Some(objective);
        self
    }

    /// Ends a run that is out of time or work so much sooner for each solution, which leaves time to write them.
    #[doc(hidden)]
    #[must_use]
    pub fn leaving_for_each_solution(mut self, time: Duration) -> Self {
        self.options.time_per_solution = time;
        self
    }

    /// Runs the method.
    pub fn run<O: Bounded>(&self, oracle: &O) -> Result<Front<O::Solution>, Error> {
        self.run_from(oracle, Knowledge::default())
    }

    /// See [`Adaptive::run_from`]. The other methods make no use of `earlier`.
    pub fn run_from<O: Bounded>(
        &self,
        oracle: &O,
        earlier: Knowledge<O::Solution>,
    ) -> Result<Front<O::Solution>, Error> {
        let adaptive = match self.kind {
            MethodKind::Factor(factor) => Adaptive::factor(factor),
            MethodKind::Gap(gap) => Adaptive::gap(gap),
            MethodKind::Convex(epsilon) => return self.set(Convex::epsilon(epsilon)).run(oracle),
            MethodKind::Extreme => return self.set(Extreme::new()).run(oracle),
            MethodKind::Grid(epsilon) => return self.set(Grid::epsilon(epsilon)).run(oracle),
            MethodKind::GridForScheme(epsilon) => {
                return self.set(Grid::epsilon(epsilon).for_scheme()).run(oracle);
            }
            MethodKind::Bisect(epsilon) => return self.set(Bisect::epsilon(epsilon)).run(oracle),
        };
        let adaptive = if self.supported_only { adaptive.supported_only() } else { adaptive };
        self.set(adaptive).run_from(oracle, earlier)
    }

    fn set<M: HasOptions>(&self, mut method: M) -> M {
        *method.options() = self.options.clone();
        method
    }
}
