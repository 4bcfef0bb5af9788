use proptest::prelude::*;
use scalarize_core::{Bisect, Error, Grid};

use crate::support::*;

proptest! {
    #![proptest_config(seeded(3000))]

    #[test]
    fn keeps_theorem_3_8(points in point_sets(2..=2, positive(3.0)), epsilon in 0.01..1.5) {
        let oracle = Listed { points, sigma: 1.0 };
        let front = Bisect::epsilon(epsilon).run(&oracle).unwrap();
        assert_truthful(&front, &oracle.points);
        let claim = front.multi_factor().unwrap();
        prop_assert_eq!((claim.sigma(), claim.sum()), (1.0, 2.0 + epsilon));
        let grid = Grid::epsilon(epsilon).subdivision(&oracle).unwrap();
        prop_assert!(u128::from(front.calls()) <= grid.calls());
    }
}

#[test]
fn keeps_both_ends_of_the_three_point_counterexample() {
    let oracle = Listed::exact(&[[1.0, 38.0], [3.0, 19.0], [100.0, 10.0]]);
    let front = Bisect::epsilon(0.1).run(&oracle).unwrap();
    // The first end approximates the second, so the paper would return it alone.
    assert_eq!(points_of(&front), [[1.0, 38.0], [3.0, 19.0]]);
    assert_eq!(true_factor(&oracle.points[..1], &oracle.points), 3.8);
    assert_truthful(&front, &oracle.points);
}

#[test]
fn needs_two_objectives_an_exact_oracle_and_positive_values() {
    let run = |oracle: Listed| Bisect::epsilon(0.1).run(&oracle).unwrap_err();
    assert!(matches!(run(Listed::exact(&[[1.0; 3]])), Error::ObjectiveCount { found: 3, .. }));
    let approximate = Listed { sigma: 2.0, ..Listed::exact(&[[1.0; 2]]) };
    assert!(matches!(run(approximate), Error::NeedsExactOracle(_)));
    assert!(matches!(run(Listed::exact(&[[0.0, 1.0]])), Error::LowerBoundNotPositive { .. }));
}
