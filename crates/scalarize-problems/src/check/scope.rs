//! What a result with limits or an exact objective claims, tested point by point.

use scalarize_core::{Sense, TOLERANCE};

use super::subject::Subject;

/// Whether `a` is better than `b`, or worse by at most `tolerance` of the larger.
fn is_as_good(sense: Sense, a: f64, b: f64, tolerance: f64) -> bool {
    (if sense == Sense::Min { a - b } else { b - a }) <= tolerance * a.abs().max(b.abs())
}

impl Subject {
    pub(super) fn is_within_limits(&self, point: &[f64], tolerance: f64) -> bool {
        let mut limits = self.limits.iter().zip(point).zip(&self.senses);
        limits.all(|((limit, &y), &sense)| {
            limit.is_none_or(|limit| is_as_good(sense, y, limit, tolerance))
        })
    }

    /// Whether a point is as good as `other` in the exact objective, and within the claim in the rest.
    pub(super) fn covers_with_one_exact(&self, other: &[f64]) -> bool {
        let allowed =
            |j: usize| match (self.factor, self.gap.zip(self.scales.as_ref()), self.senses[j]) {
                _ if self.exact == Some(j) => other[j],
                (Some(factor), _, Sense::Min) => other[j] * factor,
                (Some(factor), _, Sense::Max) => other[j] / factor,
                (_, Some((gap, scales)), Sense::Min) => other[j] + gap * scales[j],
                (_, Some((gap, scales)), Sense::Max) => other[j] - gap * scales[j],
                _ => other[j],
            };
        let covers = |x: &Vec<f64>| {
            (0..x.len()).all(|j| is_as_good(self.senses[j], x[j], allowed(j), 2.0 * TOLERANCE))
        };
        self.points.iter().any(covers)
    }
}
