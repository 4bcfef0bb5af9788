//! Turns the record of a run into its result.

use super::{Driver, Halt};
use crate::point::lexicographic;
use crate::{Error, Failure, Front, MultiFactor, Oracle, Status, Tradeoff};

/// How a method that ran to its end left things.
pub(crate) struct Outcome {
    pub(crate) status: Status,
    pub(crate) multi_factor: Option<MultiFactor>,
}

impl Outcome {
    pub(crate) fn complete(multi_factor: Option<MultiFactor>) -> Self {
        Self { status: Status::Reached, multi_factor }
    }
}

impl<O: Oracle> Driver<'_, O> {
    pub(crate) fn conclude(
        self,
        outcome: Result<Outcome, Halt>,
    ) -> Result<Front<O::Solution>, Error> {
        let (status, multi_factor, failure) = match outcome {
            Ok(Outcome { status, multi_factor }) => (status, multi_factor, None),
            Err(Halt::Limit(status)) => (status, None, None),
            Err(Halt::Failed(error)) => (Status::OracleFailed, None, Some(self.survivable(error)?)),
        };
        let Driver { problem, ledger, calls, .. } = self;
        let mut tradeoffs: Vec<_> = (ledger.entries.into_iter())
            .map(|entry| Tradeoff {
                solution: entry.solution,
                point: problem.flip(entry.point),
                weights: entry.call.weights,
            })
            .collect();
        tradeoffs.sort_by(|a, b| lexicographic(&a.point, &b.point));
        let factor = multi_factor.map(|guarantee| guarantee.sum);
        let (senses, sigma) = (problem.senses, problem.sigma);
        Ok(Front { tradeoffs, senses, sigma, status, factor, multi_factor, calls, failure })
    }

    /// The failure to report beside the solutions found, or the error if there is no result.
    fn survivable(&self, error: Error) -> Result<Failure, Error> {
        match (error, self.ledger.entries.first()) {
            (Error::Oracle(failure), Some(_)) => Ok(failure),
            (Error::Infeasible(cause), Some(entry)) => Ok(Failure::Contradiction {
                call: entry.call.clone(),
                point: self.problem.flip(entry.point.clone()),
                claim: format!("another call found the problem infeasible: {cause}"),
            }),
            (error, _) => Err(error),
        }
    }
}
