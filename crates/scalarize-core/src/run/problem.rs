//! What an oracle declares about itself, and the check of one answer against that.

use super::solver::Ticket;
use crate::certificate::Scope;
use crate::point::{at_most, dot, magnitude};
use crate::{Answer, CallRecord, Error, Failure, Oracle, Sense, TOLERANCE};

#[derive(Clone, Debug)]
pub(crate) struct Problem {
    pub(crate) senses: Vec<Sense>,
    pub(crate) sigma: Option<f64>,
    pub(crate) non_negative: bool,
    pub(crate) steps: Vec<Option<f64>>,
    pub(crate) scope: Scope,
    pub(crate) takes_hints: bool,
    pub(crate) takes_mixes: bool,
}

/// An answer that passed the checks, with every objective minimised.
pub(crate) struct Checked {
    pub(crate) solution: Ticket,
    pub(crate) point: Vec<f64>,
    /// No feasible point has a smaller weighted sum.
    pub(crate) bound: Option<f64>,
    /// The factor by which the answer's margin weakens the oracle's σ.
    pub(crate) doubt: f64,
    /// Whether it answers a weighted sum, and not a search.
    pub(crate) by_weights: bool,
}

impl Problem {
    pub(crate) fn of(oracle: &impl Oracle, method: &'static str) -> Result<Self, Error> {
        let found = oracle.objectives();
        if found == 0 {
            return Err(Error::ObjectiveCount { method, needed: "1 or more", found });
        }
        let sigma = oracle.sigma();
        if let Some(sigma) = sigma {
            Error::unless(sigma >= 1.0, "sigma", "a finite number of at least 1", sigma)?;
        }
        let senses = (0..found).map(|j| oracle.sense(j)).collect();
        let steps: Vec<_> = (0..found).map(|j| oracle.step(j)).collect();
        for &step in steps.iter().flatten() {
            Error::unless(step > 0.0, "an objective's step", "a finite number above 0", step)?;
        }
        Ok(Self {
            senses,
            sigma,
            non_negative: oracle.non_negative(),
            steps,
            scope: Scope::default(),
            takes_hints: oracle.takes_hints(),
            takes_mixes: oracle.with_mixes().is_some(),
        })
    }

    pub(crate) fn objectives(&self) -> usize {
        self.senses.len()
    }

    pub(crate) fn is_exact(&self) -> bool {
        self.sigma == Some(1.0)
    }

    pub(crate) fn all(&self, sense: Sense) -> bool {
        self.senses.iter().all(|&other| other == sense)
    }

    /// Turns the oracle's point into the run's, or back.
    pub(crate) fn flip(&self, mut point: Vec<f64>) -> Vec<f64> {
        // Adding 0 turns -0 into 0.
        point.iter_mut().zip(&self.senses).for_each(|(y, sense)| *y = *y * sense.sign() + 0.0);
        point
    }

    /// Turns the oracle's weighted sum into the run's, or back.
    pub(crate) fn flip_sum(&self, sum: f64) -> f64 {
        if self.all(Sense::Max) { 0.0 - sum } else { sum }
    }

    /// Checks weights that a further answer of `call` names, or an earlier run.
    pub(crate) fn check_weights(
        &self,
        call: &CallRecord,
        weights: Vec<f64>,
    ) -> Result<CallRecord, Failure> {
        let total: f64 = weights.iter().sum();
        if weights.len() == self.objectives()
            && total > 0.0
            && weights.iter().all(|w| (0.0..=1.0).contains(w))
        {
            return Ok(CallRecord { number: call.number, weights });
        }
        let cause = format!("an answer names the unusable weights {weights:?}");
        Err(Failure::Malformed { call: call.clone(), cause })
    }

    /// Checks a solution that a search found. It claims no bound.
    pub(crate) fn check_point(
        &self,
        call: &CallRecord,
        answer: Answer<Ticket>,
    ) -> Result<Checked, Failure> {
        let Answer { solution, point, bound, margin, .. } = answer;
        let malformed = |cause| Err(Failure::Malformed { call: call.clone(), cause });
        if point.len() != self.objectives() {
            return malformed(format!("{point:?} should have {} values", self.objectives()));
        }
        if !point.iter().map(|y| y.abs()).sum::<f64>().is_finite() {
            return malformed(format!("the point {point:?} is not finite"));
        }
        if bound.is_some_and(f64::is_nan) {
            return malformed("its bound is NaN".into());
        }
        if !(0.0..f64::INFINITY).contains(&margin) {
            return malformed(format!("its margin is {margin}"));
        }
        if self.non_negative && point.iter().any(|&y| y < 0.0) {
            let claim = "it declares that no value is negative".into();
            return Err(Failure::Contradiction { call: call.clone(), point, claim });
        }
        Ok(Checked {
            solution,
            point: self.flip(point),
            bound: None,
            doubt: 1.0,
            by_weights: false,
        })
    }

    /// Checks the answer to a weighted sum, and finds the bound that it proves.
    pub(crate) fn check(
        &self,
        call: &CallRecord,
        answer: Answer<Ticket>,
    ) -> Result<Checked, Failure> {
        let stated =
            answer.bound.map(|bound| self.flip_sum(bound)).filter(|&b| b > f64::NEG_INFINITY);
        let margin = answer.margin;
        let Checked { solution, point, .. } = self.check_point(call, answer)?;
        let value = dot(&call.weights, &point);
        let claimed = stated.into_iter().chain(self.bound_from_sigma(value)).reduce(f64::max);
        let least = if self.non_negative && self.all(Sense::Min) { 0.0 } else { f64::NEG_INFINITY };
        let bound = claimed.map(|claimed| (claimed - margin).max(least));
        let doubt = match (claimed, bound) {
            (Some(claimed), Some(bound)) if bound < claimed => {
                if bound > 0.0 {
                    claimed / bound
                } else {
                    f64::INFINITY
                }
            }
            _ => 1.0,
        };
        if let Some(bound) = bound.filter(|&bound| breaks(&call.weights, bound, &point)) {
            return Err(self.contradiction(call, &point, call, bound));
        }
        Ok(Checked {
            solution,
            point,
            bound: bound.map(|bound| bound.min(value)),
            doubt,
            by_weights: true,
        })
    }

    fn bound_from_sigma(&self, value: f64) -> Option<f64> {
        match self.sigma? {
            1.0 => Some(value),
            sigma if self.all(Sense::Min) => Some(value / sigma),
            sigma if self.all(Sense::Max) => Some(value * sigma).filter(|bound| bound.is_finite()),
            // A ratio says nothing about a difference of objectives.
            _ => None,
        }
    }

    /// Fails unless `point` lies whole steps from `other`, where the oracle declares steps.
    pub(crate) fn check_steps(
        &self,
        call: &CallRecord,
        point: &[f64],
        other: &[f64],
    ) -> Result<(), Failure> {
        for (j, step) in self.steps.iter().enumerate().filter_map(|(j, step)| Some((j, (*step)?))) {
            let steps = (point[j] - other[j]) / step;
            if (steps - steps.round()).abs()
                > 1e-3 + TOLERANCE * (point[j].abs() + other[j].abs()) / step
            {
                let (point, other) = (self.flip(point.to_vec()), self.flip(other.to_vec()));
                let claim = format!(
                    "it declares steps of {step} for objective {}, and also returned {other:?}",
                    j + 1
                );
                return Err(Failure::Contradiction { call: call.clone(), point, claim });
            }
        }
        Ok(())
    }

    /// The failure for a `point` from `call` that beats the `bound` from `claimant`.
    pub(crate) fn contradiction(
        &self,
        call: &CallRecord,
        point: &[f64],
        claimant: &CallRecord,
        bound: f64,
    ) -> Failure {
        let (value, bound) = (self.flip_sum(dot(&claimant.weights, point)), self.flip_sum(bound));
        let claim = format!(
            "by {claimant} no weighted sum is better than {bound}, and this point's is {value}"
        );
        Failure::Contradiction { call: call.clone(), point: self.flip(point.to_vec()), claim }
    }
}

/// Whether `point` lies on the side of `weights · y >= bound` that should be empty.
pub(crate) fn breaks(weights: &[f64], bound: f64, point: &[f64]) -> bool {
    let value = dot(weights, point);
    !at_most(bound, value) && bound - value > TOLERANCE * magnitude(weights, point)
}
