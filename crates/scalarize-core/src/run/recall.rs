//! Takes what earlier runs found into the ledger.

use super::{Driver, Halt, Ticket};
use crate::knowledge::Fact;
use crate::{CallRecord, Failure, Knowledge};

impl Driver<'_> {
    /// Returns the weights that the earlier runs asked for.
    pub(crate) fn recall(&mut self, earlier: Knowledge<Ticket>) -> Result<Vec<Vec<f64>>, Halt> {
        let Self { problem, ledger, .. } = self;
        let mut asked = Vec::new();
        for fact in earlier.facts {
            let mut call = CallRecord::preparation();
            let unusable = |call, cause: &str| Failure::Malformed { call, cause: cause.into() };
            let answer = match fact {
                Fact::Answered(weights, answer) => {
                    let is_valid = weights.len() == problem.objectives()
                        && weights.iter().all(|w| (0.0..=1.0).contains(w))
                        && weights.iter().any(|&w| w > 0.0);
                    call.weights = weights;
                    if !is_valid {
                        return Err(unusable(call, "no method asks for such weights").into());
                    }
                    asked.push(call.weights.clone());
                    problem.check(&call, answer)?
                }
                Fact::Found(answer) => problem.check_point(&call, answer)?,
                Fact::Empty(limits) => {
                    if limits.len() != problem.objectives() || limits.iter().any(|b| b.is_nan()) {
                        return Err(unusable(call, "a box needs one limit an objective").into());
                    }
                    ledger.add_boxes(problem, &call, vec![problem.flip(limits).into()])?;
                    continue;
                }
            };
            let answer = ledger.screen(problem, &call, answer, ledger.best_for(&call.weights))?;
            ledger.record(problem, call, answer)?;
        }
        Ok(asked)
    }
}
