use proptest::prelude::*;
use scalarize_core::{Bounded, Bounds, Call, Oracle, Sense};
use scalarize_oracles::{InstanceError, Points};

use crate::contract::{check, config, rows, senses};

fn best<const P: usize>(points: &[[f64; P]], weights: [f64; P]) -> usize {
    let oracle = Points::new(points).unwrap();
    oracle.solve(&Call::new(&weights), &mut Default::default()).unwrap().into_solution()
}

proptest! {
    #![proptest_config(config())]

    #[test]
    fn keeps_the_contract(mut rows in (1..=20usize).prop_flat_map(rows), negate: bool, senses in senses()) {
        if negate {
            rows.iter_mut().for_each(|row| row[0] = -row[0]);
        }
        let feasible: Vec<_> = (0..rows.len()).map(|row| vec![row]).collect();
        let senses = &senses[..rows[0].len()];
        // A later choice of senses replaces an earlier one.
        let oracle = Points::new(&rows).unwrap().with_senses(vec![Sense::Max; senses.len()]);
        let oracle = oracle.unwrap().with_senses(senses.to_vec()).unwrap();
        prop_assert!(senses.iter().enumerate().all(|(j, &sense)| oracle.sense(j) == sense));
        check(&oracle, &rows, &feasible, |&row| vec![row]);
    }

    #[test]
    fn agrees_with_integer_arithmetic_where_f64_rounds(
        offsets in prop::collection::vec(prop::array::uniform3(-3..=3i64), 12),
        nudges in prop::array::uniform3(0..3i64),
    ) {
        let exact: Vec<[i64; 3]> = offsets.iter().map(|row| row.map(|y| y + (1 << 52))).collect();
        let weights = nudges.map(|nudge| nudge + (1 << 40));
        let sum = |row: &[i64; 3]| -> i128 {
            row.iter().zip(weights).map(|(&y, w)| i128::from(y) * i128::from(w)).sum()
        };
        let expected = (0..exact.len()).min_by_key(|&row| (sum(&exact[row]), exact[row]));
        let points: Vec<[f64; 3]> = exact.iter().map(|row| row.map(|y| y as f64)).collect();
        prop_assert_eq!(Some(best(&points, weights.map(|w| w as f64))), expected);
    }
}

#[test]
fn a_zero_weight_never_yields_a_dominated_point() {
    let mut points = [[1.0, 9.0], [1.0, 5.0], [4.0, 2.0], [7.0, 2.0]];
    for _ in 0..points.len() {
        points.rotate_left(1);
        assert_eq!(points[best(&points, [1.0, 0.0])], [1.0, 5.0]);
        assert_eq!(points[best(&points, [0.0, 1.0])], [4.0, 2.0]);
        let bounds = Points::new(points).unwrap().bounds().unwrap();
        assert_eq!(bounds, [Bounds::new(1.0, 4.0), Bounds::new(2.0, 5.0)]);
    }
}

#[test]
fn refuses_no_points_and_sums_that_overflow() {
    assert_eq!(Points::new([[0.0]; 0]).err(), Some(InstanceError::Empty));
    let oracle = Points::new([[1e308, 1e308]]).unwrap();
    assert!(oracle.solve(&Call::new(&[1.0, 1.0]), &mut Default::default()).is_err());
}

#[test]
fn needs_one_sense_an_objective() {
    let error = Points::new([[1.0, 2.0]]).unwrap().with_senses([Sense::Max]).err();
    assert_eq!(error, Some(InstanceError::SenseCount { expected: 2, found: 1 }));
}
