//! Reaching a requested factor by refining the worst corner.

mod ends;
mod hull;
mod pace;
mod refinement;
mod spread;

use std::ops::RangeBounds;

use super::with_options;
use crate::run::{Options, Outcome, drive};
use crate::{Error, Front, Knowledge, MethodKind, Obstacle, Oracle, Searcher};
use refinement::refine;

/// Calls the oracle where the certificate is weakest, until it proves the factor asked for.
///
/// **Guarantee:** [`Front::factor`] is proven for exactly the solutions returned, however the run
/// ends. With [`Status::Reached`](crate::Status::Reached) it is at most the goal. With
/// [`Status::OracleLimit`](crate::Status::OracleLimit) the weights that point at the worst corner
/// found nothing more, and the others were still refined. The result is thinned to few solutions that keep the
/// goal wherever it was reached.
///
/// An oracle that takes [limits](crate::WithLimits) or [fixings](crate::WithFixings), or has a
/// [`BoxSearch`](crate::BoxSearch), then searches the corners that remain, and so reaches any goal.
/// Unless the run has a limit on time or calls, it has a fixed budget of about ten seconds for the work
/// that its oracle [counts](crate::Region::spend). The built-in problems count all work after the first factor.
///
/// With neither a σ nor bounds nothing can be proven. It then asks where the front is thinnest, until
/// neighbouring solutions are within the goal of each other.
///
/// It takes any number of objectives, zeros, either sense, and exact or approximate oracles. Where
/// senses are mixed or values may be negative, a factor has no meaning: the run then aims for the
/// [gap](Front::gap) `factor − 1` instead.
///
/// ```
/// use scalarize_core::{Adaptive, Answer, FnOracle};
///
/// // The best point of the curve x·y = 1, between x = 0.1 and x = 10.
/// let oracle = FnOracle::new(2, |w: &[f64]| {
///     let x = (w[1] / w[0]).sqrt().clamp(0.1, 10.0);
///     Ok(Answer::new(x, [x, 1.0 / x]))
/// });
/// let front = Adaptive::factor(1.05).run(&oracle.exact())?;
/// assert!(front.factor().unwrap() <= 1.05);
/// # Ok::<(), scalarize_core::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Adaptive {
    goal: MethodKind,
    supported_only: bool,
    options: Options,
}

with_options!(Adaptive);

impl Adaptive {
    /// Aims for this factor: 1.05 is "within 5% in every objective", and 1 is the whole front.
    pub fn factor(factor: f64) -> Self {
        Self {
            goal: MethodKind::Factor(factor),
            supported_only: false,
            options: Options::default(),
        }
    }

    /// Aims for this [gap](Front::gap): 0.05 is "within 5% of each objective's range", and 0 is the
    /// whole front. It takes values of any sign, and mixed senses.
    pub fn gap(gap: f64) -> Self {
        Self { goal: MethodKind::Gap(gap), ..Self::factor(1.0) }
    }

    /// Uses weighted sums alone, even if the oracle can [search](crate::BoxSearch) further.
    #[must_use]
    pub fn supported_only(self) -> Self {
        Self { supported_only: true, ..self }
    }

    /// Lists only solutions within `range` in an objective, counted from 0: `..=60.0` if it is minimised,
    /// and `60.0..` if it is maximised. The goal then holds against the feasible solutions within all
    /// limits. If it is proven that there are none, the run ends with [`Error::OutOfReach`]; if that is
    /// left open, with an empty front.
    #[must_use]
    pub fn limit(mut self, objective: usize, range: impl RangeBounds<f64>) -> Self {
        self.options.wishes.limit(objective, range);
        self
    }

    /// Asks for factor 1 in this objective, and the goal in the others: a one-exact set. It holds the
    /// best solution within the limits.
    #[must_use]
    pub fn exact(mut self, objective: usize) -> Self {
        self.options.wishes.exact = Some(objective);
        self
    }

    /// Runs the method.
    pub fn run<O: Oracle>(&self, oracle: &O) -> Result<Front<O::Solution>, Error> {
        self.run_from(oracle, Knowledge::default())
    }

    /// Runs the method, and calls the oracle only for what `earlier` runs left open.
    pub fn run_from<O: Oracle>(
        &self,
        oracle: &O,
        earlier: Knowledge<O::Solution>,
    ) -> Result<Front<O::Solution>, Error> {
        let search = Searcher::of(oracle).map(|searcher| (searcher.resolution(), searcher.style()));
        drive(oracle, self.goal, &self.options, earlier, |driver| {
            let goal = driver.goal.unwrap_or(1.0);
            let obstacle = match search {
                None => refine(driver, goal, None)?,
                Some(_) if self.supported_only => {
                    let blamed = |cause| match cause {
                        Obstacle::WorkSpent => cause,
                        _ => Obstacle::SearchWithheld,
                    };
                    refine(driver, goal, None)?.map(blamed)
                }
                Some((least, _)) if goal.next_up() < 1.0 + least => {
                    return Err(Error::GoalTooFine { least }.into());
                }
                Some((_, style)) => refine(driver, goal, Some(style))?,
            };
            Ok(Outcome { obstacle, multi_factor: None })
        })
    }
}
