//! The limits and the exact objective of a result, with maximised objectives negated.

use scalarize_core::Sense;

use crate::document::{Document, FORMAT};

#[derive(Clone)]
pub(super) struct Scope {
    /// Only points that are nowhere above these have to be covered. They may be infinite.
    pub(super) limits: Vec<f64>,
    pub(super) exact: Option<usize>,
    /// The share by which two values may differ and still be equal.
    pub(super) equal_within: f64,
    /// How far past each limit a cut has to reach.
    pub(super) leeway: Vec<f64>,
}

impl Scope {
    pub(super) fn of(document: &Document) -> Self {
        let limit = |(j, &sense): (usize, &Sense)| match document.limits.get(j).copied().flatten() {
            Some(limit) if sense == Sense::Max => 0.0 - limit,
            limit => limit.unwrap_or(f64::INFINITY),
        };
        let limits: Vec<f64> = document.senses.iter().enumerate().map(limit).collect();
        // A cut holds up to the tolerance, and a point on the limit must not fall through that.
        let leeway = |limit: &f64| {
            if limit.is_finite() { document.tolerance * limit.abs() / 2.0 } else { 0.0 }
        };
        Self {
            leeway: limits.iter().map(leeway).collect(),
            limits,
            exact: document.exact(),
            equal_within: 2.0 * document.tolerance,
        }
    }

    /// Why the result cannot stand with these limits, if it cannot. `points` are its solutions'.
    pub(super) fn objection(&self, document: &Document, points: &[Vec<f64>]) -> Option<String> {
        let is_whole = self.exact.is_none() && self.limits.iter().all(|limit| limit.is_infinite());
        if is_whole != (document.format == FORMAT) {
            return Some(
                "a result has format 2 exactly if it has limits or an exact objective".into(),
            );
        } else if !is_whole && document.guarantee.is_some() {
            return Some("the theorem knows no limits and no exact objective".into());
        } else if document.factor.or(document.gap).is_some()
            && document.limits != document.certificate.limits
        {
            return Some("the certificate was made under other limits".into());
        }
        let is_past = |(y, limit): (&f64, &f64)| y - limit > self.equal_within * limit.abs();
        let place = points.iter().position(|point| point.iter().zip(&self.limits).any(is_past))?;
        Some(format!("solution {} is not within the limits", place + 1))
    }

    /// The highest value that is within an objective's limit: 1.1 + 1.3 is within 2.4.
    pub(super) fn highest(&self, objective: usize) -> f64 {
        let limit = self.limits[objective];
        limit + self.equal_within / 8.0 * limit.abs().min(f64::MAX)
    }

    /// Whether every uncovered point below a corner's `value` is below `edge` too, whatever the factor.
    pub(super) fn is_inside(&self, objective: usize, value: f64, edge: f64) -> bool {
        let highest = self.rigid(objective, value).filter(|_| value.is_finite()).unwrap_or(value);
        highest <= edge || self.limits[objective] < edge
    }

    /// How high an uncovered point below a corner's `value` can be, if no factor or gap moves that.
    pub(super) fn rigid(&self, objective: usize, value: f64) -> Option<f64> {
        if value.is_infinite() {
            Some(self.limits[objective] + self.leeway[objective])
        } else {
            (self.exact == Some(objective)).then(|| value - self.equal_within * value.abs())
        }
    }
}
