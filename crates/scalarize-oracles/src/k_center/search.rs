//! Centres that make the radius in one metric small.

use crate::shared::square::Square;

/// The most swaps for each centre.
const SWAPS_A_CENTER: usize = 8;
/// The most new places that one swap tries, and the most steps of all swaps.
const MOST_PLACES: usize = 256;
const MOST_STEPS: usize = 300_000_000;

/// Each point's distance to the nearest of `centers`.
fn gaps(lengths: &Square, centers: &[usize]) -> Vec<f64> {
    let mut gaps = vec![f64::INFINITY; lengths.cities()];
    centers.iter().for_each(|&center| approach(&mut gaps, &lengths.row(center)));
    gaps
}

fn approach(gaps: &mut [f64], row: &[f64]) {
    gaps.iter_mut().zip(row).for_each(|(gap, &length)| *gap = gap.min(length));
}

pub(super) fn radius(lengths: &Square, centers: &[usize]) -> f64 {
    gaps(lengths, centers).into_iter().fold(0.0, f64::max)
}

/// Adds the point farthest from `centers` until there are `k`.
///
/// From one centre on, the radius is then at most twice the least: the centres and the farthest
/// point are k + 1 points that far apart, and in any solution two of them share a centre.
pub(super) fn farthest_first(lengths: &Square, mut centers: Vec<usize>, k: usize) -> Vec<usize> {
    let mut gaps = gaps(lengths, &centers);
    centers.iter().for_each(|&center| gaps[center] = f64::NEG_INFINITY);
    while centers.len() < k
        && let Some(next) = (0..gaps.len()).max_by(|&a, &b| gaps[a].total_cmp(&gaps[b]))
    {
        centers.push(next);
        approach(&mut gaps, &lengths.row(next));
        gaps[next] = f64::NEG_INFINITY;
    }
    centers
}

#[derive(Clone, Copy)]
pub(super) struct Service {
    /// The place of the nearest centre in the list.
    pub(super) slot: usize,
    nearest: f64,
    second: f64,
}

pub(super) fn services(lengths: &Square, centers: &[usize]) -> Vec<Service> {
    let unserved = Service { slot: 0, nearest: f64::INFINITY, second: f64::INFINITY };
    let mut all = vec![unserved; lengths.cities()];
    for (slot, &center) in centers.iter().enumerate() {
        for (service, &length) in all.iter_mut().zip(&*lengths.row(center)) {
            service.second = service.second.min(length.max(service.nearest));
            if length < service.nearest {
                (service.slot, service.nearest) = (slot, length);
            }
        }
    }
    all
}

/// Moves one centre at a time towards a farthest point, while that leaves fewer points so far.
/// Returns the steps taken.
pub(super) fn swap(
    lengths: &Square,
    centers: &mut [usize],
    should_stop: impl Fn() -> bool,
) -> usize {
    // For each centre, the largest gap among its points if it closes.
    let (mut harm, mut steps) = (vec![0.0; centers.len()], 0);
    for _ in 0..SWAPS_A_CENTER * centers.len() {
        let served = services(lengths, centers);
        let gap = |point: usize| served[point].nearest;
        let worst = (0..served.len()).max_by(|&a, &b| gap(a).total_cmp(&gap(b))).unwrap_or(0);
        let (mut least, mut best) = (gap(worst), None);
        let nearer: Vec<_> =
            (0..served.len()).filter(|&new| lengths.between(worst, new) < gap(worst)).collect();
        let places = nearer.iter().copied().step_by(nearer.len().div_ceil(MOST_PLACES).max(1));
        steps += (centers.len() + places.len()) * (lengths.steps_of_a_row() + served.len());
        for new in places {
            if should_stop() {
                return steps;
            }
            harm.fill(0.0);
            for (service, &length) in served.iter().zip(&*lengths.row(new)) {
                harm[service.slot] = length.min(service.second).max(harm[service.slot]);
            }
            for (slot, harm) in harm.iter().enumerate() {
                let left = harm.max(lengths.between(worst, new));
                if left < least {
                    (least, best) = (left, Some((slot, new)));
                }
            }
        }
        let Some((slot, new)) = best else { break };
        centers[slot] = new;
        if steps > MOST_STEPS {
            break;
        }
    }
    steps
}
