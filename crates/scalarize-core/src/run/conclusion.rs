//! Turns the archive of a run into its result, however the run ended.

use std::sync::Arc;
use std::time::Instant;

use ordered_float::OrderedFloat;

use super::archive::{Archive, Entry};
use super::options::Progress;
use super::problem::Problem;
use super::solver::Ticket;
use crate::certificate::{
    Claims, Measure, best_few, choose_from_list, score_of, thin, worst_corner,
};
use crate::front::Summary;
use crate::point::{axes, dot, lexicographic};
use crate::stop::{Grace, Stop};
use crate::{
    Bounds, Certificate, Cut, Error, Failure, Front, MethodKind, MultiFactor, Obstacle, Sense,
    Shortfall, Status, Tradeoff,
};

/// Why a method cannot go on.
#[derive(Debug)]
pub(crate) enum Halt {
    Limit(Status),
    Failed(Error),
    /// A [replay](crate::Replay) has no record of the call.
    Unrecorded,
}

impl Halt {
    /// Of several in one batch, the gravest counts: a contradiction must never go unreported.
    pub(super) fn gravity(&self) -> u8 {
        match self {
            Halt::Limit(_) | Halt::Unrecorded => 0,
            Halt::Failed(Error::Oracle(failure)) if failure.voids_claims() => 3,
            Halt::Failed(Error::Oracle(_)) => 1,
            Halt::Failed(_) => 2,
        }
    }
}

impl From<Failure> for Halt {
    fn from(failure: Failure) -> Self {
        Halt::Failed(failure.into())
    }
}

impl From<Error> for Halt {
    fn from(error: Error) -> Self {
        Halt::Failed(error)
    }
}

/// How a method that ran to its end left things.
pub(crate) struct Outcome {
    /// What kept it from its goal, if it knows of something.
    pub(crate) obstacle: Option<Obstacle>,
    pub(crate) multi_factor: Option<MultiFactor>,
}

impl Outcome {
    pub(crate) fn complete(multi_factor: Option<MultiFactor>) -> Self {
        Self { obstacle: None, multi_factor }
    }
}

/// A run that is over.
pub(super) struct Run {
    pub(super) kind: MethodKind,
    pub(super) goal: Option<f64>,
    pub(super) max_solutions: Option<usize>,
    pub(super) problem: Problem,
    pub(super) archive: Archive,
    pub(super) calls: u64,
    /// The measure, if the method fixed one.
    pub(super) measure: Option<Measure>,
    pub(super) bounds: Option<Vec<Bounds>>,
    /// The last score that the method itself found for all solutions.
    pub(super) last_score: f64,
    pub(super) started: Instant,
    pub(super) stop: Stop,
}

impl Run {
    /// The result, and the last report of progress.
    pub(super) fn conclude(
        mut self,
        outcome: Result<Outcome, Halt>,
    ) -> Result<(Front<Ticket>, Progress), Error> {
        let obstacle = outcome.as_ref().ok().and_then(|outcome| outcome.obstacle);
        let (mut status, multi_factor, failure) = match outcome {
            Ok(_) if obstacle.is_some() => (Status::OracleLimit, None, None),
            Ok(Outcome { multi_factor, .. }) => (Status::Reached, multi_factor, None),
            Err(Halt::Limit(status)) => (status, None, None),
            Err(Halt::Unrecorded) => (Status::Interrupted, None, None),
            Err(Halt::Failed(error)) => (Status::OracleFailed, None, Some(self.survivable(error)?)),
        };
        if failure.as_ref().is_some_and(Failure::voids_claims) {
            self.forget_claims();
        }
        self.archive.entries.sort_by(|a, b| lexicographic(&a.point, &b.point));
        let wants_gap = matches!(self.kind, MethodKind::Gap(_));
        let measure =
            self.measure.take().unwrap_or_else(|| self.archive.measure(&self.problem, wants_gap));
        let claims = self.archive.claims(&self.problem, measure);
        self.keep_to_the_limits(&claims)?;
        let points: Vec<_> = self.archive.entries.iter().map(|entry| &*entry.point).collect();
        let (listed, mut score, weakest) = self.choose_and_score(&points, &claims);
        let doubt = self.archive.doubt;
        let multi_factor = (multi_factor
            .filter(|_| listed.len() == points.len() && doubt.is_finite()))
        .map(|MultiFactor { sigma, sum }| MultiFactor { sigma: sigma * doubt, sum: sum * doubt });

        score = multi_factor.map_or(score, |guarantee| score.min(guarantee.sum));
        score = self.goal.map_or(score, |goal| claims.measure.snap(score, goal));
        let is_capped = self.max_solutions.is_some_and(|most| most < points.len());
        status = match (status, self.goal) {
            (Status::Reached | Status::OracleLimit, Some(goal)) if score <= goal => Status::Reached,
            (Status::Reached, _) if is_capped => Status::SolutionLimit,
            (Status::OracleLimit, _)
                if is_capped && score > claims.measure.tolerated(self.last_score) =>
            {
                Status::SolutionLimit
            }
            (Status::Reached, Some(_)) => Status::OracleLimit,
            (status, _) => status,
        };
        let (factor, gap) = claims.measure.factor_and_gap(score);
        let progress = Progress { calls: self.calls, solutions: points.len(), factor, gap };
        let cause = match (status, obstacle) {
            _ if score <= 1.0 => None,
            (Status::Reached, _) => self.missing_factor(factor, gap),
            (Status::OracleFailed, _) => Some(Obstacle::OracleFailed),
            _ if self.has_no_bounds() => Some(Obstacle::NoBounds),
            (Status::TimeLimit, _) => Some(Obstacle::TimeLimit),
            (Status::CallLimit, _) => Some(Obstacle::CallLimit),
            (Status::SolutionLimit, _) => Some(Obstacle::SolutionLimit),
            (Status::Interrupted, _) => Some(Obstacle::Interrupted),
            (Status::OracleLimit, Some(Obstacle::Unsupported) | None) if !weakest.is_empty() => {
                Some(self.blame(&points, &claims, &weakest, score))
            }
            (Status::OracleLimit, obstacle) => obstacle,
        };
        let weakest =
            (!points.is_empty() && !weakest.is_empty()).then(|| self.problem.flip(weakest));
        let shortfall = cause.map(|cause| Shortfall { cause, weakest });

        let certificate = self.certificate(claims.measure);
        let Self { problem, archive, calls, .. } = self;
        let mut tradeoffs: Vec<_> = (archive.entries.into_iter().enumerate())
            .filter(|(place, _)| listed.binary_search(place).is_ok())
            .map(|(_, entry)| Tradeoff {
                solution: entry.solution,
                point: problem.flip(entry.point),
                weights: entry.by_weights.then_some(entry.call.weights),
            })
            .collect();
        tradeoffs.sort_by(|a, b| lexicographic(&a.point, &b.point));
        let limits =
            problem.flip((0..problem.objectives()).map(|j| problem.scope.limit(j)).collect());
        let summary = Summary {
            limits: limits.into_iter().map(|limit| limit.is_finite().then_some(limit)).collect(),
            exact: problem.scope.exact,
            method: self.kind,
            senses: problem.senses,
            sigma: problem.sigma,
            status,
            factor,
            gap,
            multi_factor,
            certificate,
            calls,
            elapsed: self.started.elapsed(),
            failure: failure.map(Arc::new),
            shortfall,
        };
        Ok((Front { tradeoffs, summary }, progress))
    }

    /// Drops the solutions past the limits. It is an error if there is proof that no others exist.
    fn keep_to_the_limits(&mut self, claims: &Claims) -> Result<(), Error> {
        let (Self { problem, archive, .. }, scope) = (self, &claims.scope);
        let excess = |entry: &&Entry| OrderedFloat(scope.excess(&entry.point));
        if let Some(nearest) = archive.entries.iter().min_by_key(excess)
            && !archive.entries.iter().any(|entry| scope.admits(&entry.point))
            && (!archive.efficient.is_empty()
                || claims.score(&vec![f64::INFINITY; problem.objectives()], 1.0) <= 1.0)
        {
            let best = problem.flip(archive.ideal(problem.objectives()));
            return Err(Error::OutOfReach { best, nearest: problem.flip(nearest.point.clone()) });
        }
        archive.entries.retain(|entry| scope.admits(&entry.point));
        Ok(())
    }

    fn has_no_bounds(&self) -> bool {
        self.problem.sigma.is_none()
            && self.archive.cuts.is_empty()
            && !self.archive.entries.is_empty()
    }

    /// Why a run that did all it was asked to has no factor, if the user could expect one.
    fn missing_factor(&self, factor: Option<f64>, gap: Option<f64>) -> Option<Obstacle> {
        match self.archive.non_negative(&self.problem) {
            _ if factor.is_some() || matches!(self.kind, MethodKind::Gap(_)) => None,
            _ if self.has_no_bounds() => Some(Obstacle::NoBounds),
            None if self.problem.all(Sense::Max) => Some(Obstacle::SignUnknown),
            _ => (gap.is_none() && self.problem.all(Sense::Max))
                .then_some(Obstacle::ZerosWhenMaximising),
        }
    }

    /// Weak bounds are to blame if exact ones would reach the goal, or take most of the score away.
    fn blame(&self, points: &[&[f64]], claims: &Claims, weakest: &[f64], score: f64) -> Obstacle {
        let weights = self.archive.cuts.iter().map(|cut| &cut.call.weights);
        let at_best =
            self.as_if_optimal(points, claims.measure.clone(), weights).score(weakest, 1.0);
        let would_help = at_best <= self.goal.unwrap_or(1.0) || at_best - 1.0 < (score - 1.0) / 2.0;
        if would_help && !self.problem.is_exact() {
            Obstacle::WeakBounds
        } else {
            Obstacle::Unsupported
        }
    }

    /// The failure to report beside the solutions found, or the error if there is no result.
    fn survivable(&self, error: Error) -> Result<Failure, Error> {
        match (error, self.archive.entries.first()) {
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
        self.archive.cuts.take();
        self.archive.boxes.clear();
        self.archive.efficient.clear();
        self.problem.non_negative = false;
        (self.bounds, self.measure, self.last_score) = (None, None, f64::INFINITY);
    }

    /// The points to list, their score, and the corner that has it unless the proof is a list.
    fn choose_and_score(&self, points: &[&[f64]], claims: &Claims) -> (Vec<usize>, f64, Vec<f64>) {
        if !self.archive.efficient.is_empty() {
            let wanted = (self.goal.unwrap_or(1.0), self.max_solutions.unwrap_or(usize::MAX));
            let (listed, score) = choose_from_list(
                points,
                &self.archive.efficient,
                claims,
                wanted,
                &Grace::after(&self.stop),
            );
            return (listed, score, Vec::new());
        }
        let (listed, grace) = (self.choose(points, claims), Grace::after(&self.stop));
        let (score, weakest) =
            worst_corner(&listed.iter().map(|&i| points[i]).collect::<Vec<_>>(), claims, &grace);
        let is_rushed = grace.is_over() && listed.len() == points.len();
        (listed, if is_rushed { score.min(self.last_score) } else { score }, weakest)
    }

    /// The places, ascending, of the points to list.
    fn choose(&self, points: &[&[f64]], claims: &Claims) -> Vec<usize> {
        let grace = &Grace::after(&self.stop);
        match (self.max_solutions, self.goal) {
            (Some(most), _) if most < points.len() => {
                let chosen = best_few(points, claims, most, grace);
                let listed: Vec<_> = chosen.iter().map(|&i| points[i]).collect();
                if score_of(&listed, claims, grace).is_finite() {
                    return chosen;
                }
                // Where nothing is proven, choose as if there were nothing better to find.
                let asked = self.archive.entries.iter().map(|entry| &entry.call.weights);
                let measure = self.archive.measure(&self.problem, true);
                best_few(points, &self.as_if_optimal(points, measure, asked), most, grace)
            }
            (None, Some(goal)) if goal > 1.0 => {
                thin(points, claims, claims.measure.tolerated(goal), grace)
            }
            _ => (0..points.len()).collect(),
        }
    }

    /// What would be proven if no solution beat `points` on an axis or at the weights `asked`.
    fn as_if_optimal<'w>(
        &self,
        points: &[&[f64]],
        measure: Measure,
        asked: impl Iterator<Item = &'w Vec<f64>>,
    ) -> Claims {
        let objectives = self.problem.objectives();
        let mut claims = Claims::new(measure, objectives);
        for weights in axes(objectives).into_iter().chain(asked.filter(|w| !w.is_empty()).cloned())
        {
            let weights = &weights;
            let least = points.iter().map(|y| dot(weights, y)).fold(f64::INFINITY, f64::min);
            claims.add_cut(weights, least);
        }
        claims
    }

    fn certificate(&mut self, measure: Measure) -> Certificate {
        let non_negative = self.archive.non_negative(&self.problem);
        let cuts = self.archive.cuts.take().into_iter();
        let cuts = cuts
            .map(|cut| Cut { weights: cut.call.weights, bound: self.problem.flip_sum(cut.bound) });
        let boxes = self
            .archive
            .boxes
            .drain(..)
            .map(|empty| self.problem.flip(empty.corner.into()))
            .collect();
        let scales = if let Measure::Gap(scales) = measure { Some(scales) } else { None };
        Certificate {
            cuts: cuts.collect(),
            boxes,
            efficient: self.archive.efficient.drain(..).map(|y| self.problem.flip(y)).collect(),
            non_negative,
            scales,
            bounds: self.bounds.take(),
        }
    }
}
