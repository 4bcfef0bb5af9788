//! The checked solutions that a task has come across.

use crate::check::Found;
use crate::instance::{Criterion, Instance};
use crate::number::{binary, nearest};
use crate::system::Part;
use crate::task::Task;

/// The margin of a bound is a few times 1e-8 of the sum, so no smaller gap is asked for.
const LEAST_GAP: f64 = 4e-8;
/// A continuous objective may pass its limit by this share, which is rounding,
const ROUNDING: f64 = 1e-11;
/// and by this share if no solution keeps the limits better.
const TOLERANCE: f64 = 1e-6;

pub(crate) struct Pool<'a> {
    pub(super) instance: &'a Instance,
    pub(super) task: Task<'a>,
    /// Within the limits.
    pub(super) best: Option<Found>,
    others: Vec<Found>,
    /// What any bound of a solver leaves open, however small the sum is.
    pub(super) noise: f64,
}

impl<'a> Pool<'a> {
    pub(crate) fn new(instance: &'a Instance, task: Task<'a>) -> Self {
        let mut pool = Self { instance, task, best: None, others: Vec::new(), noise: 0.0 };
        pool.best = task.known.filter(|known| pool.is_within(known, ROUNDING)).cloned();
        pool
    }

    fn is_within(&self, found: &Found, share: f64) -> bool {
        let mut limited = self.task.limits.iter().zip(&found.point).zip(&self.instance.criteria);
        limited.all(|((limit, value), criterion)| {
            let Some(limit) = limit.as_ref().filter(|&limit| value > limit) else { return true };
            criterion.step.is_none() && nearest(&(value - limit)) <= share * nearest(limit).abs()
        })
    }

    /// Keeps `values` if they are a solution. It fails with the row or the limit that they break.
    pub(super) fn offer(&mut self, values: Vec<f64>) -> Result<(), Part> {
        let found = self.instance.checked(values)?;
        let broken =
            self.task.broken_limit(&found.point).filter(|_| !self.is_within(&found, ROUNDING));
        let is_best = broken.is_none() && self.task.sum(&found.point) <= self.least();
        self.others.extend(if is_best { self.best.replace(found) } else { Some(found) });
        broken.map_or(Ok(()), |at| Err(Part::Objective(at)))
    }

    /// The best solution's weighted sum, or ∞.
    pub(super) fn least(&self) -> f64 {
        self.best.as_ref().map_or(f64::INFINITY, |best| self.task.sum(&best.point))
    }

    pub(super) fn size(&self) -> Option<f64> {
        self.best.as_ref().map(|best| self.task.size(&best.point))
    }

    /// A weighted sum that every solution within the limits is below. Told so, a solver can fix variables
    /// before it has a solution, and searches boxes several times as fast.
    pub(super) fn ceiling(&self) -> f64 {
        self.sum_of_limits(|(limit, step)| {
            (step.unwrap_or(TOLERANCE * limit.abs()) / 4.0).max(ROUNDING * limit.abs())
        })
    }

    /// At least the weighted sum of the limits, each with the `room` that it and its criterion's step give.
    pub(super) fn sum_of_limits(&self, room: impl Fn((f64, Option<f64>)) -> f64) -> f64 {
        let Task { weights, limits, .. } = self.task;
        let term = |((&weight, limit), criterion): ((&f64, &Option<_>), &Criterion)| match limit {
            _ if weight == 0.0 => 0.0,
            Some(limit) if weight > 0.0 => {
                let (limit, step) = (nearest(limit), criterion.step.as_ref().map(nearest));
                weight * (limit + room((limit, step)) + 64.0 * f64::EPSILON * limit.abs())
            }
            _ => f64::INFINITY,
        };
        let terms = weights.iter().zip(limits).zip(&self.instance.criteria).map(term);
        if weights.iter().all(|&weight| weight == 0.0) { f64::INFINITY } else { terms.sum() }
    }

    /// `bound`, or the next value above it that the weighted sum can take.
    pub(super) fn raised(&self, bound: f64) -> f64 {
        let Some((at, weight)) = self.task.lone_criterion().filter(|_| bound.is_finite()) else {
            return bound;
        };
        let criterion = &self.instance.criteria[at];
        let below = bound / weight - 4.0 * f64::EPSILON * (bound / weight).abs();
        criterion
            .step
            .as_ref()
            .map_or(bound, |_| weight * nearest(&criterion.raised(binary(below))))
    }

    /// Whether the task needs no more than `bound`, if `doubt` of the sum may stay open beside its gap.
    pub(super) fn is_closed_by(&self, bound: f64, doubt: f64) -> bool {
        let Some(size) = self.size() else {
            return bound == f64::INFINITY || bound > self.ceiling();
        };
        let noise = if doubt > 0.0 { 2.0 * self.noise } else { 0.0 };
        self.task.takes_any()
            || self.least() - self.raised(bound)
                <= (self.task.gap + LEAST_GAP + doubt) * size + noise
    }

    /// The best solution, and the others that no earlier one is as good as.
    pub(crate) fn finish(mut self) -> (Option<Found>, Vec<Found>) {
        if self.best.is_none() {
            let near = self.others.iter().position(|other| self.is_within(other, TOLERANCE));
            self.best = near.map(|at| self.others.remove(at));
        }
        let mut kept: Vec<Found> = Vec::new();
        for other in self.others {
            let mut rivals = kept.iter().chain(&self.best).chain(self.task.known);
            if !rivals.any(|rival| rival.point.iter().zip(&other.point).all(|(a, b)| a <= b)) {
                kept.push(other);
            }
        }
        (self.best, kept)
    }
}
