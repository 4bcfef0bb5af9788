//! For a solver that proves nothing: more calls where its own answers lie furthest apart.

use std::collections::HashMap;

use crate::point::{fingerprint, normalised};
use crate::run::{Driver, Halt};

/// The tries that one gap gets, in a run without a limit and in one with.
const TRIES: [u32; 2] = [2, 16];
/// The calls of a run without a limit end about here.
const MOST_CALLS: u64 = 200;
/// Each second try leans this much further from the weights under which the two ends tie.
const LEANING: f64 = 1.15;

/// The room between two neighbouring solutions.
struct Gap {
    /// Its area, with each objective's range as 1.
    size: f64,
    ends: Vec<u64>,
    /// Weights under which both ends have the same sum, and for each whether the first end is better.
    tie: Vec<(f64, bool)>,
}

pub(super) fn fill_gaps(driver: &mut Driver<'_>, goal: f64) -> Result<(), Halt> {
    let (mut tries, most) =
        (HashMap::<Vec<u64>, u32>::new(), TRIES[usize::from(driver.is_limited())]);
    while driver.steps_left() > 0 && (driver.is_limited() || driver.calls < MOST_CALLS) {
        let tried = |gap: &Gap| tries.get(&gap.ends).copied().unwrap_or(0);
        let mut open = gaps(driver, goal);
        open.retain(|gap| tried(gap) < most);
        let promise = |gap: &Gap| gap.size / f64::from(1 + tried(gap));
        open.sort_by(|a, b| promise(b).total_cmp(&promise(a)));
        open.truncate(driver.batch_size());
        if open.is_empty() {
            break;
        }
        let weights = |Gap { ends, tie, .. }| {
            let count = *tries.entry(ends).and_modify(|count| *count += 1).or_insert(1);
            let leaning = LEANING.powi(count.div_ceil(2) as i32);
            let lean = |(weight, side): (f64, bool)| {
                if side == (count % 2 == 0) { weight * leaning } else { weight }
            };
            normalised(tie.into_iter().map(lean).collect())
        };
        driver.ask(open.into_iter().map(weights).collect())?;
        driver.report();
    }
    Ok(())
}

/// A solution's neighbour in an objective is the nearest of those that are better in it.
fn gaps(driver: &Driver<'_>, goal: f64) -> Vec<Gap> {
    let (entries, measure, p) =
        (&driver.archive.entries, driver.measure(), driver.problem.objectives());
    let range = |j: usize| {
        let values = || entries.iter().map(|entry| entry.point[j]);
        let range = values().fold(f64::MIN, f64::max) - values().fold(f64::MAX, f64::min);
        if range.is_normal() { range } else { 1.0 }
    };
    let ranges = Vec::from_iter((0..p).map(range));
    let lead = |a: &[f64], b: &[f64]| (0..p).map(|j| (b[j] - a[j]) / ranges[j]).fold(0.0, f64::max);
    let mut pairs = Vec::new();
    for (at, entry) in entries.iter().enumerate() {
        let distance = |&other: &usize| {
            lead(&entry.point, &entries[other].point) + lead(&entries[other].point, &entry.point)
        };
        for j in 0..p {
            let better =
                (0..entries.len()).filter(|&other| entries[other].point[j] < entry.point[j]);
            let nearest = better.min_by(|a, b| distance(a).total_cmp(&distance(b)));
            pairs.extend(nearest.map(|other| [at.min(other), at.max(other)]));
        }
    }
    pairs.sort_unstable();
    pairs.dedup();
    let gap = |pair: [usize; 2]| {
        let ends = pair.map(|at| &entries[at]);
        let [a, b] = ends.map(|entry| &entry.point[..]);
        let is_near = |j: usize| {
            (a[j] - b[j]).abs() <= (goal - 1.0) * measure.unit(j, a[j].min(b[j])).unwrap_or(0.0)
        };
        // The weights that found the ends point at this part of the front.
        let shares = ends.map(|entry| {
            normalised(
                (0..p).map(|j| entry.call.weights.get(j).map_or(1.0, |w| w * ranges[j])).collect(),
            )
        });
        let usual = |j: usize| (shares[0][j] + shares[1][j] + 1e-3) / ranges[j];
        let gain =
            |a: &[f64], b: &[f64]| (0..p).map(|j| usual(j) * (b[j] - a[j]).max(0.0)).sum::<f64>();
        let balance = gain(b, a) / gain(a, b);
        let tie = (0..p).map(|j| (usual(j) * if a[j] < b[j] { balance } else { 1.0 }, a[j] < b[j]));
        let gap = Gap {
            size: lead(a, b) * lead(b, a),
            ends: fingerprint(&[a, b].concat()),
            tie: tie.collect(),
        };
        (!(0..p).all(is_near) && gap.tie.iter().all(|(weight, _)| weight.is_normal()))
            .then_some(gap)
    };
    pairs.into_iter().filter_map(gap).collect()
}
