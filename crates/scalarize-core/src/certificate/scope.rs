//! What a guarantee is about, beyond its factor: limits on the objectives, and one that is exact.
//!
//! A feasible point within the limits that is not covered within α lies below some corner u, moved in
//! by α. Where u is unbounded the limit bounds the point instead, and α does not move that. Nor does it
//! move the exact objective. Such coordinates of a corner are *rigid*. Everything is minimised here.

use std::ops::{Bound, RangeBounds};

use super::measure::{Measure, nudged, score_of_gap};
use crate::point::{at_most, covers};
use crate::{Error, Sense, TOLERANCE};

/// Still above 0 when it is multiplied by a weight.
const JUST_ABOVE_ZERO: f64 = 1e-200;

/// The limits and the exact objective as the caller gave them.
#[derive(Clone, Debug, Default)]
pub(crate) struct Wishes {
    limits: Vec<(usize, [Bound<f64>; 2])>,
    pub(crate) exact: Option<usize>,
}

impl Wishes {
    pub(crate) fn limit(&mut self, objective: usize, range: impl RangeBounds<f64>) {
        self.limits.push((objective, [range.start_bound().cloned(), range.end_bound().cloned()]));
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Scope {
    /// The highest value that counts in each objective, which may be infinite. Empty if all are.
    limits: Vec<f64>,
    pub(crate) exact: Option<usize>,
}

impl Scope {
    pub(crate) fn new(wishes: &Wishes, senses: &[Sense]) -> Result<Self, Error> {
        let mut named = wishes.limits.iter().map(|&(objective, _)| objective).chain(wishes.exact);
        if let Some(unknown) = named.find(|&objective| objective >= senses.len()) {
            let count = senses.len();
            return Err(Error::InvalidLimit(format!(
                "there is no objective {unknown}: the {count} count from 0"
            )));
        }
        let mut limits =
            vec![f64::INFINITY; if wishes.limits.is_empty() { 0 } else { senses.len() }];
        for &(j, range) in &wishes.limits {
            let limit = match (senses[j], range) {
                (Sense::Min, [Bound::Unbounded, Bound::Included(most)]) if most.is_finite() => most,
                (Sense::Max, [Bound::Included(least), Bound::Unbounded]) if least.is_finite() => {
                    -least
                }
                (sense, _) => {
                    let (kind, form) = if sense == Sense::Min {
                        ("minimised", "..=V")
                    } else {
                        ("maximised", "V..")
                    };
                    return Err(Error::InvalidLimit(format!(
                        "objective {j} is {kind}, so its limit is {form} with a finite V"
                    )));
                }
            };
            limits[j] = limits[j].min(limit + 0.0);
        }
        Ok(Self { limits, exact: wishes.exact })
    }

    pub(super) fn exact_in(exact: Option<usize>) -> Self {
        Self { limits: Vec::new(), exact }
    }

    pub(crate) fn is_whole(&self) -> bool {
        !self.has_limits() && self.exact.is_none()
    }

    pub(crate) fn has_limits(&self) -> bool {
        !self.limits.is_empty()
    }

    pub(crate) fn limit(&self, objective: usize) -> f64 {
        self.limits.get(objective).copied().unwrap_or(f64::INFINITY)
    }

    /// Whether a solution at `point` may be listed, and so covers others.
    pub(crate) fn admits(&self, point: &[f64]) -> bool {
        covers(point, &self.limits)
    }

    /// Where a search stops: above the limit, so that a sum which only rounding puts past it is found.
    pub(crate) fn fence(&self, objective: usize) -> f64 {
        let limit = self.limit(objective);
        (limit + TOLERANCE / 2.0 * limit.abs()).max(limit + JUST_ABOVE_ZERO)
    }

    pub(super) fn has_rigid(&self, corner: &[f64]) -> bool {
        let is_limited = |(u, limit): (&f64, &f64)| u.is_infinite() && limit.is_finite();
        self.exact.is_some() || corner.iter().zip(&self.limits).any(is_limited)
    }

    /// The best point that `point` is within `score` of. It leaves room for values that differ from
    /// the point's by rounding alone.
    pub(crate) fn covered_from(&self, measure: &Measure, point: &[f64], score: f64) -> Vec<f64> {
        let mut covered = nudged(point, 0.99 * TOLERANCE);
        for (j, by_score) in measure.shrink(point, score, 1.0).into_iter().enumerate() {
            if self.exact != Some(j) {
                covered[j] = covered[j].min(by_score);
            }
        }
        covered
    }

    /// A corner without rigid coordinates that has the score `goal` just when `corner` has. Weights
    /// that are good for the one are good for the other. A limit of 0 is taken as `tiny`.
    pub(crate) fn aimed(
        &self,
        measure: &Measure,
        corner: &[f64],
        goal: f64,
        tiny: impl Fn(usize) -> f64,
    ) -> Vec<f64> {
        let bounded = |(j, &u): (usize, &f64)| match (measure, self.limit(j)) {
            _ if u.is_finite() => u,
            (Measure::MinRatio, 0.0) => tiny(j),
            (Measure::MaxRatio, 0.0..) => u,
            (_, limit) => limit,
        };
        let bounded: Vec<_> = corner.iter().enumerate().map(bounded).collect();
        let moved = measure.shrink(&bounded, 1.0, goal);
        let is_rigid = |j: usize| corner[j].is_infinite() || self.exact == Some(j);
        (0..corner.len()).map(|j| if is_rigid(j) { moved[j] } else { corner[j] }).collect()
    }

    /// The score that `weights · y >= bound` proves for `corner`.
    pub(super) fn score_by_cut(
        &self,
        measure: &Measure,
        corner: &[f64],
        weights: &[f64],
        bound: f64,
    ) -> f64 {
        let (mut room, mut soft, mut unit, mut is_open) = (bound, 0.0, 0.0, false);
        for (j, (&weight, &u)) in
            weights.iter().zip(corner).enumerate().filter(|(_, (w, _))| **w > 0.0)
        {
            is_open |= u.is_finite();
            if u.is_infinite() {
                // A cut holds up to the tolerance, and a point on the limit must not fall through that.
                let limit = self.limit(j) + TOLERANCE * self.limit(j).abs();
                room -= weight * if *measure == Measure::MaxRatio { limit.min(0.0) } else { limit };
            } else if self.exact == Some(j) {
                room -= weight * (u - TOLERANCE * u.abs());
            } else {
                soft += weight * u;
                unit += weight * measure.unit(j, u).unwrap_or(0.0);
            }
        }
        match measure {
            _ if soft < room || (soft == room && is_open) => 1.0,
            Measure::MinRatio if room > 0.0 => soft / room,
            Measure::MaxRatio if soft < 0.0 => room / soft,
            Measure::Gap(_) if unit > 0.0 => score_of_gap((soft - room) / unit),
            _ => f64::INFINITY,
        }
    }

    /// The score of `corner`, given that nothing lies below `empty`. It falls as `empty` rises.
    #[inline]
    pub(super) fn score_by_box(&self, measure: &Measure, corner: &[f64], empty: &[f64]) -> f64 {
        let along = |(j, (&u, &b)): (usize, (&f64, &f64))| match measure {
            _ if u <= b || self.limit(j) < b => 1.0,
            _ if self.exact == Some(j) && at_most(u, b) => 1.0,
            _ if self.exact == Some(j) => f64::INFINITY,
            Measure::MinRatio if b > 0.0 => u / b,
            Measure::MaxRatio if u < 0.0 => b / u,
            Measure::Gap(_) if at_most(u, b) => 1.0,
            Measure::Gap(scales) => score_of_gap((u - b) / scales[j]),
            _ => f64::INFINITY,
        };
        corner.iter().zip(empty).enumerate().map(along).fold(1.0, f64::max)
    }

    /// How far a point is past its worst limit, as a share of that limit.
    pub(crate) fn excess(&self, point: &[f64]) -> f64 {
        let past = point.iter().zip(&self.limits).filter(|(y, limit)| y > limit);
        past.map(|(y, limit)| (y - limit) / limit.abs().max(TOLERANCE)).fold(0.0, f64::max)
    }
}
