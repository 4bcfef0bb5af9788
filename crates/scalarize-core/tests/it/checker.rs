use proptest::prelude::*;
use scalarize_core::Sense::{Max, Min};
use scalarize_core::check::{Claim, Coverage, Ratio, Rational, dominates, nondominated};

use crate::support::*;

proptest! {
    #![proptest_config(seeded(500))]

    #[test]
    fn filter_matches_all_pairs(points in point_sets(1..=4, (0..5).prop_map(f64::from)), max: bool) {
        let senses = vec![if max { Max } else { Min }; points[0].len()];
        let as_good = |a: &[f64], b: &[f64]| a.iter().zip(b).all(|(a, b)| if max { a >= b } else { a <= b });
        let beaten = |i: usize| {
            points.iter().enumerate().any(|(k, x)| as_good(x, &points[i]) && (k < i || *x != points[i]))
        };
        let expected: Vec<_> = (0..points.len()).filter(|&i| !beaten(i)).collect();
        prop_assert_eq!(nondominated(&points, &senses).unwrap(), expected);
    }

    #[test]
    fn smallest_values_are_the_edge_between_holding_and_failing(
        points in point_sets(2..=4, (0..30).prop_map(f64::from)),
        sigma in 1.0..2.0,
    ) {
        let (set, senses) = (&points[..points.len().div_ceil(3)], vec![Min; points[0].len()]);
        let coverage = Coverage::new(set, &points, &senses).unwrap();
        let fails = |claim| coverage.refute(&claim).unwrap().is_some();
        let factor = coverage.smallest_factor().finite().unwrap_or(f64::INFINITY);
        prop_assert_eq!(factor, true_factor(set, &points));
        prop_assert!(factor.is_infinite() || !fails(Claim::Factor(factor)));
        prop_assert!(factor == 1.0 || fails(Claim::Factor((factor * 0.999).min(1e9))));

        let holds = |sum| points.iter().all(|y| set.iter().any(|x| covers_by_sum(x, y, sigma, sum)));
        let sum = coverage.smallest_sum(&sigma).finite().unwrap_or(1e9);
        for sum in [sum, (sum * 0.999).max(1.0)] {
            prop_assert_eq!(fails(Claim::Sum { sigma, sum }), !holds(sum));
        }
        prop_assert!((sum == 1e9 || holds(sum)) && (sum == 1.0 || !holds(sum * 0.999)));
    }
}

#[test]
fn dominance_looks_past_neighbours_and_rounding() {
    let points = [[2.0, 3.0, 3.0], [2.0, 4.0, 1.0], [3.0, 3.0, 3.0]];
    assert_eq!(nondominated(&points, &[Min; 3]).unwrap(), [0, 1]);
    assert_eq!(nondominated(&[[0.3, 5.0], [0.1 + 0.2, 4.0]], &[Min; 2]).unwrap(), [1]);
    assert!(dominates(&[1.0, 5.0], &[1.0, 4.0], &[Min, Max]));
    assert!(!dominates(&[0.3, 1.0], &[0.1 + 0.2, 1.0], &[Min; 2]));
}

#[test]
fn a_finite_set_of_vectors_is_more_than_each_of_them() {
    let (set, all) = ([[4.0, 4.0]], [[8.0, 3.0], [3.0, 9.0]]);
    let coverage = Coverage::new(&set, &all, &[Max, Max]).unwrap();
    let both = Claim::AnyOf(vec![vec![2.0, 1.0], vec![1.0, 2.25]]);
    assert_eq!(coverage.refute(&both), Ok(None));
    let witness = coverage.refute(&Claim::Vector(vec![2.0, 1.0])).unwrap().unwrap();
    assert_eq!((witness.uncovered(), witness.nearest()), (1, Some(0)));
    assert_eq!(witness.ratios(), [Ratio::Finite(0.75), Ratio::Finite(2.25)]);
}

#[test]
fn rationals_resolve_what_floats_cannot() {
    let big = Rational::from(1_u128 << 100);
    let (set, all) = ([[&big + Rational::ONE]], [[big]]);
    let coverage = Coverage::new(&set, &all, &[Min]).unwrap();
    assert!(coverage.refute(&Claim::Factor(Rational::ONE)).unwrap().is_some());
}

#[test]
fn meaningless_input_is_an_error() {
    let fine = [vec![1.0, 1.0]];
    for bad in [vec![1.0], vec![1.0, f64::NAN], vec![1.0, -1.0]] {
        assert!(Coverage::new(&fine, &[bad], &[Min; 2]).is_err());
    }
    let coverage = Coverage::new(&fine, &fine, &[Min; 2]).unwrap();
    assert!(coverage.refute(&Claim::Factor(0.9)).is_err());
    assert!(coverage.refute(&Claim::Vector(vec![2.0])).is_err());
}
