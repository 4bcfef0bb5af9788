//! Maximised objectives, mixed senses and negative values.

use proptest::prelude::*;
use scalarize_core::Sense::{Max, Min};
use scalarize_core::*;

use crate::support::*;

type Solver<'a> = Box<dyn Fn(&[f64]) -> Result<Answer<usize>, OracleError> + Sync + 'a>;

/// An oracle over `points` that answers as badly as `sigma` allows.
fn oracle<'a>(points: &'a [Vec<f64>], senses: &'a [Sense], sigma: f64) -> FnOracle<Solver<'a>> {
    let solve = move |weights: &[f64]| {
        let signed = weights.iter().zip(senses).map(|(w, &s)| if s == Max { *w } else { -w });
        let signed: Vec<_> = signed.collect();
        let gain = |row: &usize| dot(&signed, &points[*row]);
        let best = (0..points.len()).map(|row| gain(&row)).fold(f64::NEG_INFINITY, f64::max);
        let allowed = (0..points.len()).filter(|row| sigma * gain(row) >= best);
        let row = allowed.min_by(|a, b| gain(a).total_cmp(&gain(b))).unwrap();
        Ok(Answer::new(row, points[row].clone()))
    };
    FnOracle::new(senses.len(), Box::new(solve) as Solver<'a>).with_senses(senses).with_sigma(sigma)
}

fn fronts<O: Oracle>(oracle: &O, goal: f64, calls: u64, most: usize) -> Vec<Front<O::Solution>> {
    let mut runs = vec![
        Adaptive::factor(goal).run(oracle),
        Adaptive::factor(goal).max_calls(calls).run(oracle),
        Adaptive::factor(goal).max_solutions(most).run(oracle),
        Convex::epsilon(0.1).run(oracle),
    ];
    if oracle.sigma() == Some(1.0) {
        runs.push(Extreme::new().run(oracle));
    }
    let fronts: Vec<_> = runs.into_iter().map(Result::unwrap).collect();
    assert!(fronts.iter().all(|front| front.failure().is_none() && front.multi_factor().is_none()));
    fronts
}

proptest! {
    #![proptest_config(seeded(500))]

    #[test]
    fn a_factor_for_maximisation_is_true(
        points in hard_point_sets(),
        sigma in sigmas(),
        goal in 1.0..1.5,
        (calls, most) in (1..9_u64, 1..4_usize),
    ) {
        let senses = vec![Max; points[0].len()];
        let oracle = oracle(&points, &senses, sigma).with_non_negative_values();
        let positive = points.iter().flatten().all(|&y| y > 0.0);
        for front in fronts(&oracle, goal, calls, most) {
            prop_assert!(front.factor().is_some() || !positive || front.status() == Status::CallLimit);
            let factor = front.factor().unwrap_or(f64::INFINITY) * SLACK;
            let set = points_of(&front);
            prop_assert!(points.iter().all(|y| set.iter().any(|x| ratios(y, x).all(|r| r <= factor))));
        }
    }

    #[test]
    fn a_gap_is_true(
        points in point_sets(2..=5, (-6..6).prop_map(f64::from)),
        maximised in prop::collection::vec(any::<bool>(), 4),
        goal in 1.0..1.3,
        (calls, most) in (1..9_u64, 1..4_usize),
    ) {
        let rest = maximised.iter().map(|&max| if max { Max } else { Min });
        let senses: Vec<_> = [Max].into_iter().chain(rest).take(points[0].len()).collect();
        for front in fronts(&oracle(&points, &senses, 1.0), goal, calls, most) {
            prop_assert_eq!(front.factor(), None);
            prop_assert!(front.gap().is_some() || front.status() == Status::CallLimit);
            let gap = front.gap().unwrap_or(f64::INFINITY) + 1e-9;
            let scales = front.certificate().scales().unwrap();
            let behind = |x: &[f64], y: &[f64], j: usize| if senses[j] == Max { y[j] - x[j] } else { x[j] - y[j] };
            let close = |x: &[f64], y: &[f64]| (0..x.len()).all(|j| behind(x, y, j) <= gap * scales[j]);
            prop_assert!(points.iter().all(|y| front.tradeoffs().iter().any(|x| close(x.point(), y))));
        }
    }
}

#[test]
fn an_objective_that_is_always_zero_proves_nothing_about_the_others() {
    let points = [vec![5.0, 0.0], vec![10.0, 0.0]];
    let lazy = oracle(&points, &[Max, Max], 2.0).with_non_negative_values();
    // The cut y₂ <= 0 gives 0/0 at every corner, and 1 would be false.
    assert_eq!(Adaptive::factor(1.0).run(&lazy).unwrap().factor(), Some(2.0));
    let exact = oracle(&points, &[Max, Max], 1.0).with_non_negative_values();
    assert_eq!(Adaptive::factor(1.0).run(&exact).unwrap().factor(), Some(1.0));
}

#[test]
fn weighted_sums_report_the_huge_factor_of_theorem_5_1() {
    let m = 2_f64.powi(20) + 1.0;
    let points = [vec![m, 0.5], vec![0.5, m], vec![m / 2.0, m / 2.0]];
    let oracle = oracle(&points, &[Max, Max], 1.0).with_non_negative_values();
    let front = Adaptive::factor(1.05).run(&oracle).unwrap();
    assert_eq!((front.len(), front.status()), (2, Status::OracleLimit));
    assert!((m..m + 1.0).contains(&front.factor().unwrap()), "{:?}", front.factor());
}
