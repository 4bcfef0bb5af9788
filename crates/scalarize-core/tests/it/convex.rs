use proptest::prelude::*;
use scalarize_core::{Convex, Error, Extreme, Status};

use crate::support::*;

/// Whether some weights make `points[i]` the only optimum, by Fourier-Motzkin elimination of the
/// strict system `w > 0, w·(y − points[i]) > 0`.
fn is_extreme(points: &[Vec<i128>], i: usize) -> bool {
    let p = points[i].len();
    let others = points.iter().filter(|y| **y != points[i]);
    let mut rows: Vec<Vec<i128>> =
        others.map(|y| y.iter().zip(&points[i]).map(|(a, b)| a - b).collect()).collect();
    rows.extend((0..p).map(|k| (0..p).map(|j| i128::from(j == k)).collect()));
    // Each row remembers its origins: one with more than its share of them is redundant.
    let mut rows: Vec<_> = rows.into_iter().enumerate().map(|(k, row)| (row, 1_u64 << k)).collect();
    for j in 0..p {
        let mut next: Vec<_> = rows.iter().filter(|row| row.0[j] == 0).cloned().collect();
        for (up, a) in rows.iter().filter(|row| row.0[j] > 0) {
            for (down, b) in rows.iter().filter(|row| row.0[j] < 0) {
                if (a | b).count_ones() as usize <= j + 2 {
                    next.push((
                        up.iter().zip(down).map(|(u, d)| d * up[j] - u * down[j]).collect(),
                        a | b,
                    ));
                }
            }
        }
        rows = next;
    }
    rows.is_empty()
}

proptest! {
    #![proptest_config(seeded(600))]

    #[test]
    fn keeps_theorem_3_2(points in hard_point_sets(), sigma in sigmas(), epsilon in 0.01..1.0) {
        let oracle = Listed { points, sigma };
        let front = Convex::epsilon(epsilon).run(&oracle).unwrap();
        assert_truthful(&front, &oracle.points);
        let sum = sigma * oracle.points[0].len() as f64 + epsilon;
        prop_assert_eq!(front.multi_factor().map(|claim| claim.sum()), Some(sum));
        prop_assert!(front.factor().unwrap() <= sum);
    }

    #[test]
    fn extreme_holds_an_optimum_at_every_scale(points in hard_point_sets()) {
        let oracle = Listed { points, sigma: 1.0 };
        let front = Extreme::new().run(&oracle).unwrap();
        assert_truthful(&front, &oracle.points);
        for y in &oracle.points {
            let weights: Vec<_> = y.iter().map(|y| 1.0 / y.max(1e-40)).collect();
            let least = |set: &[Vec<f64>]| set.iter().map(|x| dot(&weights, x)).fold(f64::INFINITY, f64::min);
            prop_assert!(least(&points_of(&front)) <= least(&oracle.points) * SLACK);
        }
    }

    #[test]
    fn extreme_finds_exactly_the_extreme_points(
        whole in (2..=5_usize, prop::sample::select(vec![3, 5, 12_i128])).prop_flat_map(|(p, levels)| {
            prop::collection::vec(prop::collection::vec(0..levels, p), 1..12)
        }),
        units in prop::collection::vec(prop::sample::select(vec![1.0, 0.1, 1.0 / 3.0, 1e-9, 1e12]), 5),
    ) {
        let scale = |y: &Vec<i128>| y.iter().zip(&units).map(|(&y, unit)| y as f64 * unit).collect();
        let oracle = Listed { points: whole.iter().map(scale).collect(), sigma: 1.0 };
        let front = Extreme::new().run(&oracle).unwrap();
        let found: Vec<_> = front.tradeoffs().iter().map(|t| &whole[*t.solution()]).collect();
        let mut expected: Vec<_> = (0..whole.len()).filter(|&i| is_extreme(&whole, i)).map(|i| &whole[i]).collect();
        expected.sort();
        expected.dedup();
        prop_assert_eq!((front.status(), found), (Status::Reached, expected));
    }
}

proptest! {
    #![proptest_config(seeded(12))]

    /// Corners of a cube with the same number of ones are all extreme, and their midpoints are not.
    #[test]
    fn extreme_finds_the_corners_of_a_cube_in_many_objectives(
        corners in prop::collection::btree_set(prop::sample::subsequence(Vec::from_iter(0..11), 4), 20..36),
        unit in prop::sample::select(vec![1.0, 1.0 / 3.0, 1e17]),
    ) {
        let point = |ones: &Vec<i32>| (0..11).map(|j| f64::from(ones.contains(&j)) * unit).collect();
        let mut points: Vec<Vec<f64>> = corners.iter().map(point).collect();
        for k in 1..corners.len() {
            points.push(points[k].iter().zip(&points[k / 2]).map(|(a, b)| (a + b) / 2.0).collect());
        }
        let front = Extreme::new().run(&Listed { points, sigma: 1.0 }).unwrap();
        let mut found: Vec<_> = front.tradeoffs().iter().map(|t| *t.solution()).collect();
        found.sort_unstable();
        prop_assert_eq!(found, Vec::from_iter(0..corners.len()));
    }
}

#[test]
fn two_objectives_take_two_calls_a_point() {
    let points = (1..=50).map(|i| vec![f64::from(i), 1.0 / f64::from(i)]).collect();
    let front = Extreme::new().run(&Listed { points, sigma: 1.0 }).unwrap();
    assert_eq!((front.len(), front.calls()), (50, 99));
}

#[test]
fn extreme_needs_an_exact_oracle() {
    let oracle = Listed { sigma: 1.5, ..Listed::exact(&[[1.0, 2.0]]) };
    assert!(matches!(Extreme::new().run(&oracle), Err(Error::NeedsExactOracle(_))));
}
