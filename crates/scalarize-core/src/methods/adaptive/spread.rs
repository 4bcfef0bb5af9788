//! For a solver that proves nothing: more calls where its own answers lie furthest apart.
//!
//! A heuristic's answers differ by chance as well, so new weights gain more than those under which
//! two answers tie. Each call therefore halves the room between two neighbouring weights.

use crate::oracle::Hints;
use crate::point::{axes, normalised};
use crate::run::{Driver, Halt};

/// Weights come no closer than this, in a run without a limit and in one with.
const CLOSEST: [f64; 2] = [1.0 / 32.0, 1e-4];
/// The calls of a run without a limit end about here.
const MOST_CALLS: u64 = 200;

/// A call, with its weights as shares of the objectives' ranges.
struct Asked {
    shares: Vec<f64>,
    point: Option<Vec<f64>>,
}

impl Asked {
    fn squared_distance(&self, other: &Self) -> f64 {
        self.shares.iter().zip(&other.shares).map(|(a, b)| (a - b).powi(2)).sum::<f64>() / 2.0
    }

    /// Whether it lies inside the ball that has these two at opposite ends.
    fn parts(&self, a: &Self, b: &Self) -> bool {
        self.squared_distance(a) + self.squared_distance(b) < a.squared_distance(b) * (1.0 - 1e-9)
    }
}

/// Goes on from the calls for each objective alone, while no call has given a bound. Returns its weights.
pub(super) fn ask(driver: &mut Driver<'_>, goal: f64) -> Result<Vec<Vec<f64>>, Halt> {
    if !driver.archive.cuts.is_empty() {
        return Ok(Vec::new());
    }
    let (p, measure) = (driver.problem.objectives(), driver.measure());
    let range = |j: usize| {
        let values = || driver.archive.entries.iter().map(|entry| entry.point[j]);
        let range = values().fold(f64::MIN, f64::max) - values().fold(f64::MAX, f64::min);
        if range.is_normal() { range } else { 1.0 }
    };
    let ranges = Vec::from_iter((0..p).map(range));
    let closest = CLOSEST[usize::from(driver.is_limited())];
    let promise = |a: &Asked, b: &Asked| {
        let width = a.squared_distance(b).sqrt();
        let (Some(x), Some(y)) = (&a.point, &b.point) else {
            return (width > CLOSEST[0]).then_some(width * width / 2.0);
        };
        let unit = |j: usize| measure.unit(j, x[j].min(y[j])).unwrap_or(0.0);
        let is_near = (0..p).all(|j| (x[j] - y[j]).abs() <= (goal - 1.0) * unit(j));
        let lead =
            |x: &[f64], y: &[f64]| (0..p).map(|j| (y[j] - x[j]) / ranges[j]).fold(0.0, f64::max);
        (width > closest && !is_near)
            .then(|| width * ((lead(x, y) * lead(y, x)).sqrt() + width / 2.0))
    };

    let end = |shares: Vec<f64>| Asked {
        point: driver.archive.best_for(&shares).map(|entry| entry.point.clone()),
        shares,
    };
    let (mut new, mut asked) = (Vec::from_iter(axes(p).into_iter().map(end)), Vec::<Asked>::new());
    let (mut gaps, mut weights) = (Vec::<(f64, [usize; 2])>::new(), Vec::new());
    while driver.archive.cuts.is_empty()
        && driver.steps_left() > 0
        && (driver.is_limited() || driver.calls < MOST_CALLS)
    {
        for call in new {
            gaps.retain(|&(_, [a, b])| !call.parts(&asked[a], &asked[b]));
            for (at, other) in asked.iter().enumerate() {
                let is_neighbour = !asked.iter().any(|third| third.parts(&call, other));
                gaps.extend(
                    promise(&call, other)
                        .filter(|_| is_neighbour)
                        .map(|gain| (gain, [at, asked.len()])),
                );
            }
            asked.push(call);
        }
        gaps.sort_by(|a, b| a.0.total_cmp(&b.0));
        new = Vec::new();
        while new.len() < driver.batch_size()
            && let Some((_, [a, b])) = gaps.pop()
        {
            if !new.iter().any(|call: &Asked| call.parts(&asked[a], &asked[b])) {
                let shares = (0..p).map(|j| f64::midpoint(asked[a].shares[j], asked[b].shares[j]));
                new.push(Asked { shares: shares.collect(), point: None });
            }
        }
        if new.is_empty() {
            break;
        }
        let scaled = |call: &Asked| {
            normalised(
                call.shares.iter().zip(&ranges).map(|(share, range)| share / range).collect(),
            )
        };
        weights.extend(new.iter().map(scaled));
        // Without an effort, a solver that takes hints would have no limit on its time.
        let hints = Hints { gap: 0.0, effort: driver.problem.takes_hints.then_some(0) };
        let replies = driver.attempt(new.iter().map(|call| (scaled(call), hints)).collect())?;
        new.iter_mut().zip(replies).for_each(|(call, reply)| call.point = reply.point);
        driver.report();
    }
    Ok(weights)
}
