//! The part of objective space that a search is to look in.

use std::sync::Arc;
use std::time::Instant;

use super::boxes::Boxes;
use crate::certificate::{Measure, Scope, nudged};
use crate::{Answer, Call, Sense, TOLERANCE};

/// Recording more solutions than this takes time that a time limit has to allow for.
const MANY_SOLUTIONS: usize = 1024;
/// A share of a limit that is more than its rounding, and less than results show.
const TIGHT_FENCE: f64 = 1e-13;
/// Still below 0 when it is multiplied by a weight.
pub(crate) const JUST_BELOW_ZERO: f64 = -1e-200;

/// How a search ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Searched {
    /// No feasible point lies in what is left of the region. This goes into the certificate.
    Exhausted,
    /// There may be more. If solutions were added, the rest is searched in later calls.
    Partly,
}

/// Which regions suit a [`BoxSearch`](crate::BoxSearch).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum SearchStyle {
    /// A search is cheap. Its region is larger than the goal needs, so that fewer solutions can be listed.
    Quick,
    /// A search may take exponential time, and [counts its work](Region::spend). Its region is no
    /// larger than the goal needs. If that takes too long, the factor is lowered by stages.
    Exhaustive,
    /// Likewise. But for the whole front it first gets all of objective space at once, with every
    /// known solution [nearby](Region::nearby). For a coarser goal it gets that once, if boxes prove slow.
    AllAtOnce,
    /// A search is one call to a solver [with limits](crate::WithLimits), so there should be few.
    Limited,
}

/// What must be empty for `corner` to have `score`. Points have every objective minimised.
#[derive(Clone, Copy)]
pub(crate) struct Sought<'a> {
    pub(crate) senses: &'a [Sense],
    pub(crate) steps: &'a [Option<f64>],
    pub(crate) measure: &'a Measure,
    pub(crate) scope: &'a Scope,
    pub(crate) corner: &'a [f64],
    pub(crate) score: f64,
    /// The best value known of each objective.
    pub(crate) ideal: &'a [f64],
    /// The steps of work that the search may take.
    pub(crate) allowance: u64,
}

/// The points that a search should look for: those strictly better than the
/// [limits](Self::limits) in every objective, less what the solutions added so far cover.
#[derive(Debug)]
pub struct Region<S> {
    pub(crate) senses: Vec<Sense>,
    pub(crate) steps: Vec<Option<f64>>,
    pub(crate) ideal: Vec<f64>,
    /// The corner that the region lies below, with every objective minimised.
    corner: Vec<f64>,
    /// Turns the run's weighted sums into the oracle's.
    sum_sign: f64,
    measure: Measure,
    pub(crate) scope: Scope,
    /// Whether a limit of the run bounds it.
    is_fenced: bool,
    /// A solution covers the points that it is within this score of.
    pub(crate) score: f64,
    limits: Vec<f64>,
    /// What is left.
    boxes: Boxes,
    /// The boxes that the answer of a solver with limits has shown to be empty.
    ruled_out: Vec<Box<[f64]>>,
    answers: Vec<Answer<S>>,
    /// Half way to the run's deadline.
    half_time: Option<Instant>,
    pub(crate) nearby: Vec<(Arc<S>, Vec<f64>)>,
    allowance: u64,
    pub(crate) spent: u64,
    /// Weights, and a sum that the search has shown no solution to be below.
    pub(crate) cut: Option<(Vec<f64>, f64)>,
}

impl<S> Region<S> {
    /// The points strictly better than `limits`, for trying a search outside a run. A solution that
    /// is added covers the points that it dominates.
    ///
    /// # Panics
    ///
    /// Unless the call has one weight, and `senses` one sense, for each limit.
    pub fn new(call: &Call<'_, S>, limits: &[f64], senses: &[Sense]) -> Self {
        assert!(!limits.is_empty() && [call.weights().len(), senses.len()] == [limits.len(); 2]);
        let corner: Vec<_> = limits.iter().zip(senses).map(|(u, sense)| u * sense.sign()).collect();
        let measure = &Measure::Gap(vec![1.0; limits.len()]);
        let (steps, corner) = (&vec![None; limits.len()], &corner);
        let sought = Sought {
            scope: &Scope::default(),
            senses,
            steps,
            measure,
            corner,
            score: 1.0,
            ideal: corner,
            allowance: u64::MAX,
        };
        Self::below(corner.clone(), &sought, call)
    }

    pub(crate) fn of(sought: &Sought<'_>, call: &Call<'_, S>) -> Self {
        Self::below(
            sought.scope.covered_from(sought.measure, sought.corner, sought.score),
            sought,
            call,
        )
    }

    pub(crate) fn below(mut inner: Vec<f64>, sought: &Sought<'_>, call: &Call<'_, S>) -> Self {
        let &Sought { senses, steps, measure, scope, corner, score, ideal, allowance } = sought;
        let is_fenced = (0..inner.len()).any(|j| scope.fence(j) < inner[j]);
        inner.iter_mut().enumerate().for_each(|(j, u)| *u = u.min(scope.fence(j)));
        Self {
            scope: scope.clone(),
            is_fenced,
            senses: senses.to_vec(),
            steps: steps.to_vec(),
            ideal: ideal.to_vec(),
            corner: corner.to_vec(),
            nearby: Vec::new(),
            allowance,
            spent: 0,
            cut: None,
            sum_sign: if senses.contains(&Sense::Min) { 1.0 } else { -1.0 },
            measure: measure.clone(),
            score,
            limits: inner.iter().zip(senses).map(|(u, sense)| u * sense.sign()).collect(),
            boxes: Boxes::new(&inner, call.weights()),
            ruled_out: Vec::new(),
            answers: Vec::new(),
            half_time: call
                .deadline()
                .map(|end| end - end.saturating_duration_since(Instant::now()) / 2),
        }
    }

    /// For each objective, the value to beat: infinite where any value will do.
    pub fn limits(&self) -> &[f64] {
        &self.limits
    }

    /// The weighted sum, under the call's weights, that every point in the region beats.
    pub fn sum_limit(&self) -> f64 {
        self.sum_sign * self.boxes.highest_sum()
    }

    /// A factor by which a solution may miss the region in every objective and still be progress.
    /// It is 1 where the whole front, a gap or an exact objective is asked for, and next to a limit.
    pub fn slack(&self) -> f64 {
        let is_rigid = self.is_fenced || self.scope.exact.is_some();
        if is_rigid || matches!(self.measure, Measure::Gap(_)) { 1.0 } else { self.score }
    }

    /// Whether `point` is in the region.
    pub fn contains(&self, point: &[f64]) -> bool {
        self.may_hold(point, self.sum_sign * f64::NEG_INFINITY)
    }

    /// Whether the region has a point that is nowhere better than `best`, and whose weighted sum is
    /// no better than `best_sum`. If not, a partial solution with those bounds can be dropped.
    #[inline(always)]
    pub fn may_hold(&self, best: &[f64], best_sum: f64) -> bool {
        !best.is_empty()
            && best.len() == self.senses.len()
            && self.boxes.any_above(|j| best[j] * self.senses[j].sign(), self.sum_sign * best_sum)
    }

    /// Whether a solution at `point` would cover a part of the region. It need not lie in it for that.
    pub fn gains_from(&self, point: &[f64]) -> bool {
        let minimised = || point.iter().zip(&self.senses).map(|(y, sense)| y * sense.sign());
        point.len() == self.senses.len() && minimised().zip(&self.corner).all(|(y, &u)| y < u) && {
            let point: Vec<_> = minimised().collect();
            let covered = self.scope.covered_from(&self.measure, &point, self.score);
            // The run drops a point that only rounding puts below the corner, so that covers nothing.
            self.scope.admits(&point)
                && self.boxes.any_above(|j| covered[j], f64::NEG_INFINITY)
                && point.iter().zip(nudged(&self.corner, 0.99 * TOLERANCE)).all(|(&y, u)| y < u)
        }
    }

    /// Known solutions around the region with their points, the nearest first. There are none for
    /// a [quick](SearchStyle::Quick) search.
    pub fn nearby(&self) -> impl ExactSizeIterator<Item = (&S, &[f64])> {
        self.nearby.iter().map(|(solution, point)| (&**solution, &**point))
    }

    /// Counts work, in steps of about a nanosecond, and says whether the search may go on. If not, it
    /// should return [`Searched::Partly`]. Counting steps, not time, keeps every run the same.
    #[inline]
    pub fn spend(&mut self, steps: usize) -> bool {
        self.spent = self.spent.saturating_add(steps as u64);
        self.spent < self.allowance
    }

    /// Hands over a feasible solution, and removes what it covers from the region. One that is past a
    /// [limit](crate::Adaptive::limit) of the run covers nothing, and is dropped.
    pub fn add(&mut self, answer: Answer<S>) {
        // The driver reports a malformed point.
        if answer.point.len() == self.senses.len() {
            let point: Vec<_> =
                answer.point.iter().zip(&self.senses).map(|(y, s)| y * s.sign()).collect();
            if !self.scope.admits(&point) {
                return;
            }
            let covered = self.scope.covered_from(&self.measure, &point, self.score);
            let can_hold_points =
                |u: &[f64]| self.measure != Measure::MinRatio || !u.contains(&0.0);
            self.boxes.split(&covered, can_hold_points);
        }
        self.answers.push(answer);
    }

    /// The solutions added so far.
    pub fn solutions(&self) -> &[Answer<S>] {
        &self.answers
    }

    /// What is left of the region, as boxes in the form of [`limits`](Self::limits). These are what
    /// [`Searched::Exhausted`] declares empty.
    pub fn boxes_left(&self) -> Vec<Vec<f64>> {
        let limits = |u: &[f64]| u.iter().zip(&self.senses).map(|(u, s)| u * s.sign()).collect();
        self.boxes.corners().map(limits).collect()
    }

    /// Whether the search should return [`Searched::Partly`] now, because the run needs the time
    /// that is left to take in its solutions.
    pub fn is_full(&self) -> bool {
        self.answers.len() >= MANY_SOLUTIONS
            && self.half_time.is_some_and(|half| Instant::now() >= half)
    }

    /// The least value of an objective that is not below `limit`, if it moves in steps.
    fn next_step(&self, objective: usize, limit: f64) -> Option<f64> {
        let step = self.steps[objective].filter(|_| limit.is_finite())?;
        let known = [self.corner[objective], self.ideal[objective]]
            .into_iter()
            .min_by(|a, b| a.abs().total_cmp(&b.abs()))?;
        // Steps are counted from a known value, whose own rounding must not show beside the limit.
        let is_near = known.abs() <= 100.0 * limit.abs().max(step);
        let is_multiple = (known - step * (known / step).round()).abs() <= 1e-13 * known.abs();
        let start = match (is_near, is_multiple) {
            _ if known % step == 0.0 && known.abs() < 1e15 * step => 0.0,
            (true, true) => 0.0,
            (true, false) => known,
            (false, _) => return None,
        };
        let rounding = 1e-13 * limit.abs() + 4.0 * f64::EPSILON * start.abs();
        // Steps too fine for the values' own rounding say nothing.
        (step > 64.0 * rounding).then(|| start + step * ((limit - start - rounding) / step).ceil())
    }

    /// Moves the fences of a new region close to the run's limits, for a solver whose answers may lie right
    /// on a fence. They stay above, as a limit's decimal may lie above its float.
    pub(crate) fn tighten_fences(&mut self, weights: &[f64]) {
        if self.is_fenced && self.answers.is_empty() {
            let tight = |(j, &u): (usize, &f64)| match self.scope.limit(j) {
                limit if limit != 0.0 && self.steps[j].is_none() => {
                    u.min(limit + TIGHT_FENCE * limit.abs())
                }
                _ => u,
            };
            let corner: Vec<_> = self.boxes.corner(0).iter().enumerate().map(tight).collect();
            self.boxes = Boxes::new(&corner, weights);
        }
    }

    /// The boxes that are left, as limits that a point may reach, with every objective minimised.
    /// Where there are steps, each lies `room` steps above the last value that is in the box.
    pub(crate) fn closed_boxes(&self, room: f64) -> impl Iterator<Item = Vec<f64>> {
        let closed =
            move |(j, &limit): (usize, &f64)| match self.next_step(j, limit).zip(self.steps[j]) {
                Some((value, step)) => value - (1.0 - room) * step,
                // Nothing lies between 0 and its fence that a solver could tell from 0.
                None if room > 0.0 && self.scope.limit(j) == 0.0 && limit > 0.0 => 0.0,
                None if limit == 0.0 => JUST_BELOW_ZERO,
                None => limit,
            };
        self.boxes.corners().map(move |corner| corner.iter().enumerate().map(closed).collect())
    }

    /// Takes out the boxes for whose [closed form](Self::closed_boxes) `is_empty` holds, and keeps
    /// them for the certificate.
    pub(crate) fn rule_out(&mut self, is_empty: impl Fn(&[f64]) -> bool) {
        let verdicts = self.closed_boxes(0.0).map(|closed| is_empty(&closed)).enumerate();
        let places: Vec<_> = verdicts.filter_map(|(place, is)| is.then_some(place)).collect();
        self.ruled_out.extend(places.iter().map(|&place| self.boxes.corner(place).into()));
        self.boxes.replace(&places, &[]);
    }

    /// The solutions added, and the corners of the boxes that are proven empty.
    pub(crate) fn into_parts(
        mut self,
        ending: Option<Searched>,
    ) -> (Vec<Answer<S>>, Vec<Box<[f64]>>) {
        let mut empty = std::mem::take(&mut self.ruled_out);
        if ending == Some(Searched::Exhausted) {
            empty.extend(self.boxes.corners().map(Box::from));
        }
        for corner in &mut empty {
            for (j, limit) in corner.iter_mut().enumerate() {
                // Short of the step by the rounding of sums, so that no value at it lies inside.
                if let Some(value) = self.next_step(j, *limit) {
                    *limit = limit.max(value - TOLERANCE / 2.0 * value.abs());
                }
            }
        }
        (self.answers, empty)
    }
}
