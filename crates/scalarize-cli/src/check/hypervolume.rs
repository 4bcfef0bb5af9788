//! The volume that points dominate, by slicing along one objective at a time.
//!
//! Each point is given as a box at the origin: its distances from the reference point.

use std::collections::BTreeMap;
use std::ops::Bound::{Excluded, Unbounded};

/// The time is exponential in the number of objectives, so the steps are counted.
pub(super) const MOST_STEPS: usize = 500_000_000;

/// The volume of a union of boxes with positive sides, unless it takes more than `steps`.
pub(super) fn union(mut boxes: Vec<&[f64]>, steps: &mut usize) -> Option<f64> {
    let Some(last) = boxes.first().map(|sides| sides.len() - 1) else { return Some(0.0) };
    boxes.sort_by(|a, b| b[last].total_cmp(&a[last]));
    if last == 0 {
        return Some(boxes[0][0]);
    }
    // From the tallest down, each box adds its height times the base that it newly covers.
    let (mut volume, mut stairs) = (0.0, Stairs::default());
    let mut widest = 0.0_f64;
    for (place, sides) in boxes.iter().enumerate() {
        let new_base = match sides[..last] {
            [width] => {
                let before = widest;
                widest = widest.max(width);
                widest - before
            }
            [width, depth] => stairs.add(width, depth),
            _ => {
                let shared = overlaps(&sides[..last], &boxes[..place], steps)?;
                let covered = union(shared.iter().map(Vec::as_slice).collect(), steps)?;
                sides[..last].iter().product::<f64>() - covered
            }
        };
        volume += sides[last] * new_base;
    }
    Some(volume)
}

/// What `base` shares with each of `others`, without the boxes that lie in another.
fn overlaps(base: &[f64], others: &[&[f64]], steps: &mut usize) -> Option<Vec<Vec<f64>>> {
    let is_inside = |a: &[f64], b: &[f64]| a.iter().zip(b).all(|(a, b)| a <= b);
    let (mut kept, mut shared) = (Vec::<Vec<f64>>::new(), Vec::new());
    for other in others {
        *steps = steps.checked_sub((kept.len() + 1) * base.len())?;
        shared.clear();
        shared.extend(base.iter().zip(*other).map(|(a, b)| a.min(*b)));
        if !kept.iter().any(|larger| is_inside(&shared, larger)) {
            kept.retain(|smaller| !is_inside(smaller, &shared));
            kept.push(shared.clone());
        }
    }
    Some(kept)
}

/// A union of rectangles: the depth of each corner, by the bits of its width, which sort like it.
#[derive(Default)]
struct Stairs(BTreeMap<u64, f64>);

impl Stairs {
    /// Adds a rectangle, and returns the area that it adds.
    fn add(&mut self, width: f64, depth: f64) -> f64 {
        let key = width.to_bits();
        if self.0.range(key..).next().is_some_and(|(_, &wider)| wider >= depth) {
            return 0.0;
        }
        let mut floor = self.0.range((Excluded(key), Unbounded)).next().map_or(0.0, |(_, &d)| d);
        let (mut area, mut right) = (0.0, width);
        loop {
            let narrower = self.0.range(..=key).next_back().map(|(&key, &depth)| (key, depth));
            let left = narrower.map_or(0.0, |(key, _)| f64::from_bits(key));
            area += (right - left) * (depth - floor);
            let Some((hidden, step)) = narrower.filter(|&(_, step)| step <= depth) else { break };
            self.0.remove(&hidden);
            (right, floor) = (left, step);
        }
        self.0.insert(key, depth);
        area
    }
}

#[cfg(test)]
mod tests {
    use proptest::collection::vec;
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::{MOST_STEPS, union};

    const SIDE: u32 = 4;

    fn volume(boxes: &[Vec<f64>], mut steps: usize) -> Option<f64> {
        union(boxes.iter().map(Vec::as_slice).collect(), &mut steps)
    }

    proptest! {
        #![proptest_config(ProptestConfig {
            rng_seed: RngSeed::Fixed(8),
            failure_persistence: None,
            ..ProptestConfig::default()
        })]

        #[test]
        fn the_volume_is_the_number_of_cells_covered(
            boxes in (1..=6_usize).prop_flat_map(|p| vec(vec((1..=SIDE).prop_map(f64::from), p), 1..12))
        ) {
            let is_covered = |cell: &u32| boxes.iter().any(|sides| {
                sides.iter().zip(0..).all(|(&side, j)| f64::from(cell / SIDE.pow(j) % SIDE) < side)
            });
            let cells = (0..SIDE.pow(boxes[0].len() as u32)).filter(is_covered).count();
            prop_assert_eq!(volume(&boxes, MOST_STEPS), Some(cells as f64));
        }
    }

    #[test]
    fn too_much_work_is_declined() {
        let mut random = fastrand::Rng::with_seed(8);
        let boxes: Vec<_> =
            (0..200).map(|_| (0..30).map(|_| 1.0 + random.f64()).collect()).collect();
        assert_eq!(volume(&boxes, 100_000), None);
    }
}
