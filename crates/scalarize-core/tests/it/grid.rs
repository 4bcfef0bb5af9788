use std::collections::HashSet;
use std::sync::Mutex;

use proptest::prelude::*;
use scalarize_core::{Bounds, Error, FnOracle, Grid, Method, Sense, Status};

use crate::support::*;

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn keeps_theorem_3_2_and_covers_each_cell(
        points in point_sets(2..=4, positive(1.6)),
        sigma in prop::sample::select(vec![1.0, 1.0, 1.5, 2.0]),
        step in 0.15..0.9,
    ) {
        let p = points[0].len() as f64;
        let (oracle, epsilon) = (Listed { points, sigma }, step * sigma * p);
        let grid = Grid::epsilon(epsilon);
        let (front, cells) = (grid.run(&oracle).unwrap(), grid.subdivision(&oracle).unwrap());
        assert_truthful(&front, &oracle.points);
        let claim = front.multi_factor().unwrap();
        prop_assert_eq!((claim.sigma(), claim.sum()), (sigma, sigma * p + epsilon));
        prop_assert_eq!(u128::from(front.calls()), cells.calls());
        for y in &oracle.points {
            let cell = cells.cell(y).unwrap();
            let inside = |j: usize| cell.lower()[j] <= y[j] * SLACK && y[j] <= cell.upper()[j];
            prop_assert!((0..y.len()).all(inside));
            prop_assert!(covers_by_sum(cell.covering(&front).unwrap().point(), y, sigma, claim.sum()));
        }
    }

    #[test]
    fn keeps_corollary_3_4(points in point_sets(2..=3, positive(1.6)), tau in 0.01..0.2) {
        let p = points[0].len() as f64;
        let oracle = Listed { points, sigma: 1.0 + tau };
        let front = Grid::epsilon(1.0).for_scheme().run(&oracle).unwrap();
        prop_assert_eq!(front.multi_factor().unwrap().sum(), p + 1.0);
        assert_truthful(&front, &oracle.points);
    }
}

#[test]
fn asks_each_exponent_vector_with_minimum_zero_once() {
    let asked = Mutex::new(Vec::new());
    let listed = Listed::exact(&[[1.0, 1.0, 1.0]]);
    let oracle = FnOracle::new(3, |w: &[f64]| {
        asked.lock().unwrap().push([1, 2].map(|j| (w[0] / w[j]).log2().round() as i32));
        Ok(listed.answer(w))
    });
    // ε′ = 1, and the bounds are exact powers of 2, where a logarithm may fall short.
    let bounds = [8.0, 536_870_912.0, 5.0].map(|upper| Bounds::new(1.0, upper));
    Grid::epsilon(3.0).run(&oracle.exact().with_bounds(bounds)).unwrap();
    let asked = asked.into_inner().unwrap();
    assert_eq!(asked.len(), 4 * 30 * 3 - 3 * 29 * 2);
    assert_eq!(asked.iter().collect::<HashSet<_>>().len(), asked.len());
}

#[test]
fn a_huge_grid_is_refused_with_its_size() {
    let oracle = Listed::exact(&[[1.0; 4], [100.0; 4]]);
    let needed = Grid::epsilon(0.1).subdivision(&oracle).unwrap().calls();
    assert_eq!(needed, 187_u128.pow(4) - 186_u128.pow(4));
    let message = Grid::epsilon(0.1).run(&oracle).unwrap_err().to_string();
    assert!(message.contains(&needed.to_string()), "{message}");
    let allowed = Grid::epsilon(0.1).max_calls(needed as u64).time_limit(Default::default());
    assert_eq!(allowed.run(&oracle).unwrap().status(), Status::TimeLimit);
}

#[test]
fn what_the_theorem_does_not_cover_is_refused() {
    let fine = Listed::exact(&[[1.0, 2.0]]);
    for epsilon in [0.0, -1.0, f64::NAN, f64::INFINITY, 1e-300] {
        assert!(matches!(Grid::epsilon(epsilon).run(&fine), Err(Error::OutOfRange { .. })));
    }
    let grid = Grid::epsilon(0.1);
    let zero = grid.run(&Listed::exact(&[[1.0, 0.0]]));
    assert!(matches!(zero, Err(Error::LowerBoundNotPositive { objective: 1, .. })));
    assert!(matches!(grid.run(&Listed::exact(&[[1.0]])), Err(Error::ObjectiveCount { .. })));
    let coarse = Listed { sigma: 1.06, ..fine.clone() };
    assert!(matches!(grid.clone().for_scheme().run(&coarse), Err(Error::OutOfRange { .. })));
    let unbounded = FnOracle::new(2, |w: &[f64]| Ok(fine.answer(w)));
    assert!(matches!(grid.run(&unbounded), Err(Error::InvalidBounds(_))));
    let refusal = grid.run(&unbounded.with_senses([Sense::Max; 2])).unwrap_err();
    assert!(refusal.to_string().contains("Theorem 5.1"));
}

#[test]
fn the_theorem_needs_a_complete_run_and_a_sigma() {
    let listed = Listed::exact(&[[1.0, 38.0], [3.0, 19.0], [100.0, 10.0]]);
    let short = Grid::epsilon(0.1).max_calls(3).run(&listed).unwrap();
    assert_eq!((short.status(), short.calls(), short.multi_factor()), (Status::CallLimit, 3, None));
    assert_truthful(&short, &listed.points);

    let unproven = FnOracle::new(2, |w: &[f64]| Ok(listed.answer(w)));
    let unproven = unproven.with_bounds([Bounds::new(1.0, 100.0), Bounds::new(10.0, 38.0)]);
    let front = Grid::epsilon(0.1).run(&unproven).unwrap();
    assert_eq!((front.status(), front.multi_factor()), (Status::Reached, None));
}

#[test]
fn false_bounds_void_the_guarantee() {
    let listed = Listed::exact(&[[1.0, 38.0], [3.0, 19.0], [100.0, 10.0]]);
    for first in [Bounds::new(4.0, 100.0), Bounds::new(1.0, 50.0)] {
        let oracle = FnOracle::new(2, |w: &[f64]| Ok(listed.answer(w))).exact();
        let oracle = oracle.with_bounds([first, Bounds::new(1.0, 38.0)]);
        let front = Grid::epsilon(0.1).run(&oracle).unwrap();
        assert_eq!((front.status(), front.factor()), (Status::OracleFailed, None));
    }
}
