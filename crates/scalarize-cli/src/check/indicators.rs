//! The usual measures for comparing two sets of points: hypervolume and the ε-indicators.

use anyhow::{Result, ensure};
use scalarize::Sense;
use serde::Serialize;

use super::hypervolume::{MOST_STEPS, union};
use crate::output::{list, note, number};

/// The default reference point lies this share of each range beyond the worst value.
const MARGIN: f64 = 0.1;

#[derive(Serialize)]
pub(super) struct Indicators {
    reference_point: Vec<f64>,
    hypervolume: Option<f64>,
    hypervolume_against: Option<f64>,
    epsilon_additive: Option<f64>,
    epsilon_multiplicative: Option<f64>,
}

impl Indicators {
    /// Every point must have one value for each sense. An empty `given` asks for the default.
    pub(super) fn new(
        points: &[&[f64]],
        against: &[&[f64]],
        senses: &[Sense],
        given: &[f64],
    ) -> Result<Self> {
        let p = senses.len();
        ensure!(
            given.is_empty() || (given.len() == p && given.iter().all(|value| value.is_finite())),
            "--reference-point needs {p} finite values, one for each objective, not ({})",
            list(given)
        );
        let both = [points, against].concat();
        let default = || (0..p).map(|j| beyond_the_worst(&both, j, senses[j])).collect();
        let reference_point = if given.is_empty() { default() } else { given.to_vec() };
        let is_positive = both.iter().copied().flatten().all(|&value| value > 0.0);
        let ratio = |j: usize, a: f64, b: f64| if senses[j] == Sense::Max { b / a } else { a / b };
        Ok(Self {
            hypervolume: hypervolume(points, senses, &reference_point, "the points"),
            hypervolume_against: hypervolume(against, senses, &reference_point, "--against"),
            epsilon_additive: epsilon(points, against, |j, a, b| behind(senses[j], a, b)),
            epsilon_multiplicative: is_positive.then(|| epsilon(points, against, ratio)).flatten(),
            reference_point,
        })
    }

    pub(super) fn lines(&self) -> [String; 3] {
        let shown = |value: Option<f64>, otherwise: &str| value.map_or(otherwise.into(), number);
        [
            format!(
                "hypervolume, from ({}): {} against {}",
                list(&self.reference_point),
                shown(self.hypervolume, "none"),
                shown(self.hypervolume_against, "none")
            ),
            format!("additive epsilon: {}", shown(self.epsilon_additive, "none")),
            format!(
                "multiplicative epsilon: {}",
                shown(self.epsilon_multiplicative, "none (it needs values above 0)")
            ),
        ]
    }
}

/// How much worse `a` is than `b`.
fn behind(sense: Sense, a: f64, b: f64) -> f64 {
    if sense == Sense::Max { b - a } else { a - b }
}

fn beyond_the_worst(points: &[&[f64]], objective: usize, sense: Sense) -> f64 {
    let values = || points.iter().map(|point| point[objective]);
    let (low, high) = (values().fold(f64::MAX, f64::min), values().fold(f64::MIN, f64::max));
    let range = [high - low, high.abs()].into_iter().find(|&range| range > 0.0).unwrap_or(1.0);
    // Rounding must not swallow the margin of a narrow range.
    match sense {
        Sense::Min => (high + MARGIN * range).max(high.next_up()),
        Sense::Max => (low - MARGIN * range).min(low.next_down()),
    }
}

fn hypervolume(points: &[&[f64]], senses: &[Sense], from: &[f64], name: &str) -> Option<f64> {
    let sides = |point: &&[f64]| -> Vec<f64> {
        (0..senses.len()).map(|j| behind(senses[j], from[j], point[j])).collect()
    };
    let boxes: Vec<_> =
        points.iter().map(sides).filter(|sides| sides.iter().all(|&side| side > 0.0)).collect();
    let mut steps = MOST_STEPS;
    let cause = match union(boxes.iter().map(Vec::as_slice).collect(), &mut steps) {
        Some(volume) if volume.is_normal() || boxes.is_empty() => return Some(volume),
        Some(_) => "it is outside the range of 64-bit floats".into(),
        None => format!("{} points in {} objectives take too long", boxes.len(), senses.len()),
    };
    note(format_args!("no hypervolume for {name}: {cause}"));
    None
}

/// Over all targets, the largest `distance` in any objective of the point that is nearest by it.
fn epsilon(
    points: &[&[f64]],
    targets: &[&[f64]],
    distance: impl Fn(usize, f64, f64) -> f64,
) -> Option<f64> {
    let mut largest = f64::NEG_INFINITY;
    for target in targets {
        let mut nearest = f64::INFINITY;
        for point in points {
            let distances = (0..point.len()).map(|j| distance(j, point[j], target[j]));
            nearest = nearest.min(distances.fold(f64::NEG_INFINITY, f64::max));
            if nearest <= largest {
                break;
            }
        }
        largest = largest.max(nearest);
    }
    largest.is_finite().then_some(largest)
}
