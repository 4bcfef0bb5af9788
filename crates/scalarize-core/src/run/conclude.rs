//! Turns the record of a run into its result.

use super::evidence::Quality;
use super::{Driver, Halt, Ticket};
use crate::certificate::{Measure, Proof, best_few, score_of, thin};
use crate::front::Summary;
use crate::point::{axes, dot, lexicographic};
use crate::stop::Grace;
use crate::{Certificate, Cut, Error, Failure, Front, MultiFactor, Status, Tradeoff};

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

impl Driver<'_> {
    pub(crate) fn conclude(
        mut self,
        outcome: Result<Outcome, Halt>,
    ) -> Result<Front<Ticket>, Error> {
        let (mut status, multi_factor, failure) = match outcome {
            Ok(Outcome { status, multi_factor }) => (status, multi_factor, None),
            Err(Halt::Limit(status)) => (status, None, None),
            Err(Halt::Failed(error)) => (Status::OracleFailed, None, Some(self.survivable(error)?)),
        };
        if failure.as_ref().is_some_and(Failure::voids_claims) {
            self.forget_claims();
        }
        self.ledger.entries.sort_by(|a, b| lexicographic(&a.point, &b.point));
        let proof = self.proof();
        let points: Vec<_> = self.ledger.entries.iter().map(|entry| &*entry.point).collect();
        let listed = self.choose(&points, &proof);
        let doubt = self.ledger.doubt;
        let multi_factor = (multi_factor
            .filter(|_| listed.len() == points.len() && doubt.is_finite()))
        .map(|MultiFactor { sigma, sum }| MultiFactor { sigma: sigma * doubt, sum: sum * doubt });

        let grace = Grace::after(&self.stop);
        let mut score =
            score_of(&listed.iter().map(|&i| points[i]).collect::<Vec<_>>(), &proof, &grace);
        if grace.is_over() && listed.len() == points.len() {
            score = score.min(self.last_score);
        }
        score = multi_factor.map_or(score, |guarantee| score.min(guarantee.sum));
        score = self.goal.map_or(score, |goal| proof.measure.snap(score, goal));
        let is_capped = self.options.max_solutions.is_some_and(|most| most < points.len());
        status = match (status, self.goal) {
            (Status::Reached | Status::OracleLimit, Some(goal)) if score <= goal => Status::Reached,
            (Status::Reached, _) if is_capped => Status::SolutionLimit,
            (Status::OracleLimit, _)
                if is_capped && score > proof.measure.tolerated(self.last_score) =>
            {
                Status::SolutionLimit
            }
            (Status::Reached, Some(_)) => Status::OracleLimit,
            (status, _) => status,
        };
        let quality = Quality::of(score, &proof.measure);
        self.send_progress(quality);

        let certificate = self.certificate(proof.measure);
        let Driver { problem, ledger, calls, .. } = self;
        let mut tradeoffs: Vec<_> = (ledger.entries.into_iter().enumerate())
            .filter(|(place, _)| listed.binary_search(place).is_ok())
            .map(|(_, entry)| Tradeoff {
                solution: entry.solution,
                point: problem.flip(entry.point),
                weights: entry.by_weights.then_some(entry.call.weights),
            })
            .collect();
        tradeoffs.sort_by(|a, b| lexicographic(&a.point, &b.point));
        let summary = Summary {
            senses: problem.senses,
            sigma: problem.sigma,
            status,
            factor: quality.factor,
            gap: quality.gap,
            multi_factor,
            certificate,
            calls,
            failure,
        };
        Ok(Front { tradeoffs, summary })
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

    /// Keeps the solutions, and nothing that the oracle said about the others.
    fn forget_claims(&mut self) {
        self.ledger.cuts.take();
        self.ledger.boxes.clear();
        self.problem.non_negative = false;
        (self.bounds, self.fixed_measure, self.last_score) = (None, None, f64::INFINITY);
    }

    /// The places, ascending, of the points to list.
    fn choose(&self, points: &[&[f64]], proof: &Proof) -> Vec<usize> {
        let grace = &Grace::after(&self.stop);
        match (self.options.max_solutions, self.goal) {
            (Some(most), _) if most < points.len() => {
                let chosen = best_few(points, proof, most, grace);
                let listed: Vec<_> = chosen.iter().map(|&i| points[i]).collect();
                if score_of(&listed, proof, grace).is_finite() {
                    return chosen;
                }
                best_few(points, &self.as_if_optimal(points), most, grace)
            }
            (None, Some(goal)) if goal > 1.0 => {
                thin(points, proof, proof.measure.tolerated(goal), grace)
            }
            _ => (0..points.len()).collect(),
        }
    }

    /// Where nothing is proven, a choice is made as if there were nothing better to find.
    fn as_if_optimal(&self, points: &[&[f64]]) -> Proof {
        let objectives = self.problem.objectives();
        let mut proof = Proof::new(self.gap_measure(), objectives);
        let asked = self.ledger.entries.iter().map(|entry| &entry.call.weights);
        for weights in axes(objectives).iter().chain(asked.filter(|weights| !weights.is_empty())) {
            let least = points.iter().map(|y| dot(weights, y)).fold(f64::INFINITY, f64::min);
            proof.add_cut(weights, least);
        }
        proof
    }

    fn certificate(&mut self, measure: Measure) -> Certificate {
        let non_negative = self.non_negative();
        let cuts = self.ledger.cuts.take().into_iter();
        let cuts = cuts
            .map(|cut| Cut { weights: cut.call.weights, bound: self.problem.flip_sum(cut.bound) });
        let boxes = self
            .ledger
            .boxes
            .drain(..)
            .map(|empty| self.problem.flip(empty.corner.into()))
            .collect();
        let scales = if let Measure::Gap(scales) = measure { Some(scales) } else { None };
        Certificate {
            cuts: cuts.collect(),
            boxes,
            non_negative,
            scales,
            bounds: self.bounds.take(),
        }
    }
}
