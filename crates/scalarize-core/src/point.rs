//! Points in objective space, and the one tolerance that compares them.

use ordered_float::OrderedFloat;

/// Two values are equal when they differ by at most this share of the larger.
///
/// Every guarantee holds up to this tolerance.
pub const TOLERANCE: f64 = 1e-10;

/// The direction in which an objective improves.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Sense {
    /// Smaller is better.
    Min,
    /// Larger is better.
    Max,
}

impl Sense {
    /// The multiplier that turns the objective into one to minimise.
    pub(crate) fn sign(self) -> f64 {
        match self {
            Sense::Min => 1.0,
            Sense::Max => -1.0,
        }
    }
}

/// `a <= b`, up to the tolerance.
pub(crate) fn at_most(a: f64, b: f64) -> bool {
    a <= b || ((a - b).is_finite() && a - b <= TOLERANCE * a.abs().max(b.abs()))
}

/// Whether `a` is nowhere above `b`, up to the tolerance.
pub(crate) fn covers(a: &[f64], b: &[f64]) -> bool {
    a.iter().zip(b).all(|(&a, &b)| at_most(a, b))
}

pub(crate) fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

/// The size of the terms of `weights · point`: what its rounding error is relative to.
pub(crate) fn magnitude(weights: &[f64], point: &[f64]) -> f64 {
    weights.iter().zip(point).map(|(w, y)| w * y.abs()).sum()
}

/// Scales weights to add up to 1.
pub(crate) fn normalised(mut weights: Vec<f64>) -> Vec<f64> {
    let total: f64 = weights.iter().sum();
    weights.iter_mut().for_each(|weight| *weight /= total);
    weights
}

/// The weights that ask for one objective alone.
pub(crate) fn axis(objective: usize, objectives: usize) -> Vec<f64> {
    (0..objectives).map(|j| f64::from(j == objective)).collect()
}

pub(crate) fn lexicographic(a: &[f64], b: &[f64]) -> std::cmp::Ordering {
    a.iter().map(|&y| OrderedFloat(y)).cmp(b.iter().map(|&y| OrderedFloat(y)))
}
