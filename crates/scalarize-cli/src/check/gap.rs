//! The additive measure, for values that may be negative.

use scalarize::{Sense, TOLERANCE};

use super::report::{Findings, Smallest, Verdict};
use super::subject::Subject;
use crate::output::number;

/// Finds the smallest gap that holds, and tests the one claimed.
pub(super) fn check(subject: &Subject, reference: &[&[f64]]) -> Findings {
    let p = subject.senses.len();
    let range = |j: usize| {
        let values = || reference.iter().map(|point| point[j]);
        values().fold(f64::MIN, f64::max) - values().fold(f64::MAX, f64::min)
    };
    let scales = subject.scales.clone().unwrap_or_else(|| (0..p).map(range).collect());
    // The least share of the scales by which a point is behind `target`.
    let gap = |target: &[f64], tolerance: f64| {
        let share = |point: &[f64], j: usize| {
            let sign = if subject.senses[j] == Sense::Max { -1.0 } else { 1.0 };
            let behind = sign * (point[j] - target[j]) - tolerance * point[j].abs();
            if behind > 0.0 { behind / scales[j] } else { 0.0 }
        };
        let of_point = |point: &Vec<f64>| (0..p).map(|j| share(point, j)).fold(0.0, f64::max);
        subject.points.iter().map(of_point).fold(f64::INFINITY, f64::min)
    };
    let smallest_gap = reference.iter().map(|target| gap(target, 0.0)).fold(0.0, f64::max);
    let verdict = |claimed: f64| Verdict {
        claim: format!("claimed gap {}", number(claimed)),
        uncovered: (reference.iter())
            .position(|target| gap(target, TOLERANCE) > claimed * (1.0 + TOLERANCE))
            .map(|place| place + 1),
        nearest: None,
    };
    let claims = subject.gap.map(verdict).into_iter().collect();
    Findings { smallest: Smallest::Gap { smallest_gap, scales }, claims }
}
