//! The additive measure, for values that may be negative.

use anyhow::{Result, ensure};
use scalarize::{Sense, TOLERANCE};

use super::subject::Subject;
use crate::failure::Failure;
use crate::output::{self, list, number};

/// Prints the smallest gap that holds, and tests the one claimed.
pub(super) fn check(subject: &Subject, reference: &[&[f64]]) -> Result<()> {
    let p = subject.senses.len();
    ensure!(
        subject.points.iter().all(|point| point.len() == p),
        "a point does not have {p} values"
    );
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
    let smallest = reference.iter().map(|target| gap(target, 0.0)).fold(0.0, f64::max);
    let mut text = format!(
        "objectives: {}\npoints: {} against {}\nsmallest gap, as a share of ({}): {}\n",
        subject.objectives.join(", "),
        subject.points.len(),
        reference.len(),
        list(&scales),
        number(smallest)
    );
    let Some(claimed) = subject.gap else { return output::print(&(text + "nothing is claimed\n")) };
    let missed =
        reference.iter().position(|target| gap(target, TOLERANCE) > claimed * (1.0 + TOLERANCE));
    let verdict = missed.map_or("holds".into(), |place| {
        format!(
            "FAILS\n  reference point {} ({}) is not covered",
            place + 1,
            list(reference[place])
        )
    });
    text += &format!("claimed gap {}: {verdict}\n", number(claimed));
    output::print(&text)?;
    missed.map_or(Ok(()), |_| Err(Failure::Check.into()))
}
