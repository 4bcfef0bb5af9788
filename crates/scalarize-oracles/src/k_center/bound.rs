//! Lower bounds on the least radius in one metric.

use scalarize_core::{Call, Oracle, TOLERANCE};

use super::balls::Bits;
use super::search::{farthest_first, radius, swap};
use crate::SetCover;
use crate::shared::square::Square;

/// How often the range of radii is halved.
const PROBES: usize = 10;
/// A packing is looked for among so many points that lie far apart, or a few for each centre.
const MOST_FOR_PACKING: usize = 1024;
/// The most points for which balls are handed to the set cover oracle.
const MOST_FOR_COVERING: usize = 1024;

/// What is known of one objective alone.
#[derive(Clone, Debug)]
pub(super) struct Axis {
    pub(super) bound: f64,
    pub(super) centers: Vec<usize>,
}

impl Axis {
    pub(super) fn new(lengths: &Square, is_metric: bool, k: usize) -> Self {
        let mut centers = farthest_first(lengths, vec![0], k);
        let half = if is_metric { radius(lengths, &centers) / 2.0 } else { 0.0 };
        swap(lengths, &mut centers, || false);
        let mut bound = by_packing(lengths, k, half, radius(lengths, &centers), || false);
        if lengths.cities() <= MOST_FOR_COVERING {
            let all = Vec::from_iter(0..lengths.cities());
            bound = raise(lengths, &all, bound, radius(lengths, &centers), |reach| {
                let balls = (0..lengths.cities()).map(|c| (ball(lengths, c, reach), [1.0]));
                let oracle = SetCover::new(lengths.cities(), balls).ok()?;
                let answer = oracle.solve(&Call::new(&[1.0]), &mut Default::default()).ok()?;
                if answer.solution().sets().len() <= k {
                    centers = farthest_first(lengths, answer.solution().sets().to_vec(), k);
                }
                Some(answer.bound()? > k as f64 * (1.0 + TOLERANCE))
            });
        }
        Self { bound, centers }
    }
}

fn ball(lengths: &Square, center: usize, reach: f64) -> Vec<usize> {
    (0..)
        .zip(&*lengths.row(center))
        .filter(|&(_, &length)| length <= reach)
        .map(|(at, _)| at)
        .collect()
}

fn sample_size(lengths: &Square, k: usize) -> usize {
    lengths.cities().min(MOST_FOR_PACKING.max(4 * k))
}

pub(super) fn steps_of_packing(lengths: &Square, k: usize) -> usize {
    2 * PROBES * sample_size(lengths, k) * (lengths.steps_of_a_row() + lengths.cities())
}

/// Raises the bound `proven` by finding k + 1 points of which no centre reaches two.
pub(super) fn by_packing(
    lengths: &Square,
    k: usize,
    proven: f64,
    attained: f64,
    should_stop: impl Fn() -> bool,
) -> f64 {
    let sample = match sample_size(lengths, k) {
        size if size < lengths.cities() => farthest_first(lengths, vec![0], size),
        size => (0..size).collect(),
    };
    raise(lengths, &sample, proven, attained, |reach| {
        if should_stop() {
            return None;
        }
        let mut balls: Vec<_> = sample
            .iter()
            .map(|&point| Bits::of(lengths.cities(), ball(lengths, point, reach)))
            .collect();
        balls.sort_by_cached_key(|ball| ball.count_among(ball));
        let mut unused = Bits::all(lengths.cities());
        balls.retain(|ball| {
            let is_apart = ball.is_within(&unused, ball);
            if is_apart {
                unused.subtract(ball);
            }
            is_apart
        });
        Some(balls.len() > k)
    })
}

/// Bisects between a bound and a radius. `is_too_small` says whether it can prove that of a
/// radius, or gives up. The least radius that serves `points` is a distance from one of them, so it is at
/// least the next one.
fn raise(
    lengths: &Square,
    points: &[usize],
    mut proven: f64,
    mut unrefuted: f64,
    mut is_too_small: impl FnMut(f64) -> Option<bool>,
) -> f64 {
    for _ in 0..PROBES {
        if proven >= unrefuted {
            break;
        }
        let reach = proven.midpoint(unrefuted);
        let Some(is_refuted) = is_too_small(reach) else { break };
        let (mut below, mut above) = (0.0, f64::INFINITY);
        for &point in points {
            for &length in &*lengths.row(point) {
                below = if length <= reach && length > below { length } else { below };
                above = if length > reach && length < above { length } else { above };
            }
        }
        if is_refuted { proven = above } else { unrefuted = below }
    }
    proven
}
