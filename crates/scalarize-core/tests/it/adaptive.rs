use std::sync::atomic::{AtomicU32, Ordering};
use std::sync::{Arc, Mutex};

use proptest::prelude::*;
use scalarize_core::*;

use crate::support::*;

fn goals() -> impl Strategy<Value = f64> {
    prop::sample::select(vec![1.0, 1.000_01, 1.01, 1.05, 1.25, 2.0])
}

/// The certificate's formula, with every combination of coordinates tried as a corner.
fn factor_by_formula(set: &[Vec<f64>], cuts: &[Cut]) -> f64 {
    let mut corners = vec![Vec::new()];
    for j in 0..set[0].len() {
        let values: Vec<_> = set.iter().map(|y| y[j]).chain([f64::INFINITY]).collect();
        let longer =
            |u: &Vec<f64>| values.iter().map(|&v| [&u[..], &[v]].concat()).collect::<Vec<_>>();
        corners = corners.iter().flat_map(longer).collect();
    }
    corners
        .retain(|u| !u.contains(&0.0) && !set.iter().any(|y| y.iter().zip(u).all(|(y, u)| y < u)));
    let by_cut = |u: &[f64], cut: &Cut| {
        cut.weights().iter().zip(u).filter(|(w, _)| **w > 0.0).map(|(w, u)| w * u).sum::<f64>()
            / cut.bound()
    };
    let score = |u: &Vec<f64>| cuts.iter().map(|cut| by_cut(u, cut)).fold(f64::INFINITY, f64::min);
    corners.iter().map(score).fold(1.0, f64::max)
}

proptest! {
    #![proptest_config(seeded(1500))]

    #[test]
    fn the_factor_is_true_however_the_run_ends(
        points in hard_point_sets(),
        sigma in sigmas(),
        goal in goals(),
        calls in prop::option::weighted(0.3, 1..15_u64),
        most in prop::option::weighted(0.3, 1..5_usize),
    ) {
        let oracle = Listed { points, sigma };
        let method = Adaptive::factor(goal).threads(1).max_calls(calls.unwrap_or(50_000));
        let front = most.into_iter().fold(method, Method::max_solutions).run(&oracle).unwrap();
        assert_truthful(&front, &oracle.points);
        prop_assert!(front.len() <= most.unwrap_or(usize::MAX));
        let (factor, p) = (front.factor().unwrap_or(f64::INFINITY), oracle.objectives());
        match front.status() {
            Status::Reached => prop_assert!(factor <= goal),
            Status::OracleLimit if most.is_none() => {
                prop_assert!(goal < factor && factor <= sigma * p as f64 * 1.0021, "{factor}");
            }
            Status::CallLimit => prop_assert_eq!(Some(front.calls()), calls),
            Status::OracleLimit | Status::SolutionLimit => prop_assert!(goal < factor && most.is_some()),
            status => prop_assert!(false, "{status:?}: {:?}", front.failure()),
        }
        if (front.len() + 1).pow(p as u32) < 3000 {
            let expected = factor_by_formula(&points_of(&front), front.certificate().cuts());
            prop_assert!(factor <= expected * SLACK && expected <= factor * SLACK);
        }
    }
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn the_oracle_limit_is_that_of_all_extreme_points(points in hard_point_sets()) {
        let oracle = Listed { points, sigma: 1.0 };
        let front = Adaptive::factor(1.0).run(&oracle).unwrap();
        // These cuts describe the hull exactly, so no weighted sum can prove more.
        let hull = Extreme::new().run(&oracle).unwrap();
        if (front.len() + 1).pow(oracle.objectives() as u32) < 3000 {
            let possible = factor_by_formula(&points_of(&front), hull.certificate().cuts());
            prop_assert!(front.factor().unwrap() <= possible * SLACK);
        }
    }

    #[test]
    fn threads_change_nothing(points in hard_point_sets(), sigma in sigmas(), goal in goals()) {
        let oracle = Listed { points, sigma };
        let summary = |front: Front<usize>| (front.factor(), front.calls(), front.into_tradeoffs());
        let adaptive = |n| summary(Adaptive::factor(goal).threads(n).run(&oracle).unwrap());
        prop_assert_eq!(adaptive(1), adaptive(3));
        let convex = |n| summary(Convex::epsilon(0.1).threads(n).run(&oracle).unwrap());
        prop_assert_eq!(convex(1), convex(3));
    }

    #[test]
    fn units_change_nothing(points in point_sets(2..=2, (1..40).prop_map(f64::from)), goal in goals()) {
        let scaled = points.iter().map(|y| vec![y[0] * 1e9, y[1] * 1e-9]).collect();
        let [plain, scaled] = [points, scaled]
            .map(|points| Adaptive::factor(goal).run(&Listed { points, sigma: 1.0 }).unwrap());
        let rows = |front: &Front<usize>| front.tradeoffs().iter().map(|t| *t.solution()).collect::<Vec<_>>();
        prop_assert_eq!(rows(&plain), rows(&scaled));
        prop_assert!((plain.factor().unwrap() / scaled.factor().unwrap() - 1.0).abs() < 1e-9);
    }

    #[test]
    fn the_best_few_of_two_objectives_are_optimal(
        values in prop::collection::btree_set(1..60_u32, 3..9),
        most in 1..4_usize,
    ) {
        let points = values.iter().map(|&x| vec![f64::from(x), 60.0 / f64::from(x)]).collect();
        let oracle = Listed { points, sigma: 1.0 };
        let front = Adaptive::factor(1.0).max_solutions(most).run(&oracle).unwrap();
        let subsets = (1..1_u32 << values.len()).filter(|mask| mask.count_ones() as usize <= most);
        let factor = |mask: u32| {
            let members = (0..values.len()).filter(|i| mask >> i & 1 == 1);
            let set: Vec<_> = members.map(|i| oracle.points[i].clone()).collect();
            factor_by_formula(&set, front.certificate().cuts())
        };
        prop_assert!(front.factor().unwrap() <= subsets.map(factor).fold(f64::INFINITY, f64::min) * SLACK);
    }
}

#[test]
fn degenerate_fronts_have_factor_one() {
    let cases = [
        Listed::exact(&[[3.0, 4.0], [1.0, 2.0], [1.0, 7.0]]),
        Listed::exact(&[[3.0, 5.0], [1.0, 5.0]]),
        Listed::exact(&[[3.0, 0.0], [1.0, 0.0]]),
        Listed::exact(&[[0.0, 0.0, 0.0], [1.0, 0.0, 2.0]]),
        Listed::exact(&[[0.1 + 0.2, 0.3], [0.3, 0.1 + 0.2]]),
        Listed::exact(&[[4.0], [2.0]]),
    ];
    for oracle in cases {
        for front in [Adaptive::factor(1.0).run(&oracle), Extreme::new().run(&oracle)] {
            let front = front.unwrap();
            assert_eq!(
                (front.len(), front.factor(), front.status()),
                (1, Some(1.0), Status::Reached)
            );
        }
    }
}

#[test]
fn tiny_gains_do_not_keep_a_run_alive() {
    // Points on a line through (2, 2), creeping towards the optimum (1, 1) for ever.
    let calls = AtomicU32::new(0);
    let oracle = FnOracle::new(2, |w: &[f64]| {
        let gain = f64::from(calls.fetch_add(1, Ordering::Relaxed)) * 1e-7;
        Ok(Answer::new((), [2.0 - gain - 0.5 * w[0], 2.0 - gain - 0.5 * w[1]]))
    });
    let front = Adaptive::factor(1.0).max_calls(100_000).run(&oracle.with_sigma(2.0)).unwrap();
    assert_eq!(front.status(), Status::OracleLimit);
    assert!(front.calls() < 300, "{}", front.calls());
}

#[test]
fn a_factor_needs_proof_that_nothing_is_negative() {
    let listed = Listed::exact(&[[5.0, -3.0], [0.0, 0.0]]);
    let oracle = FnOracle::new(2, |w: &[f64]| Ok(listed.answer(w))).exact();
    let front = Adaptive::factor(1.05).max_calls(1).run(&oracle).unwrap();
    assert_eq!((points_of(&front), front.factor()), (vec![vec![0.0, 0.0]], None));

    let listed = Listed::exact(&[[5.0, 0.0], [1.0, 2.0]]);
    let oracle = FnOracle::new(2, |w: &[f64]| Ok(listed.answer(w)));
    let proven = Adaptive::factor(2.0).run(&oracle.clone().exact()).unwrap();
    assert_eq!(proven.certificate().non_negative(), Some(NonNegative::AxisCuts));
    assert!(proven.factor().is_some());
    let unproven = Adaptive::factor(1.05).run(&oracle).unwrap();
    assert_eq!((unproven.len(), unproven.factor(), unproven.gap()), (2, None, None));
    assert_eq!(unproven.status(), Status::OracleLimit);
}

#[test]
fn progress_only_improves_and_thinning_keeps_the_goal() {
    let points = (0..300).map(|i| 1.01_f64.powi(i)).map(|x| vec![x, 1.0 / x]).collect();
    let (oracle, reports) = (Listed { points, sigma: 1.0 }, Arc::new(Mutex::new(Vec::new())));
    let log = Arc::clone(&reports);
    let method = Adaptive::factor(1.1).on_progress(move |now| log.lock().unwrap().push(*now));
    let front = method.run(&oracle).unwrap();
    let reports = reports.lock().unwrap();
    assert!(reports.len() > 3 && reports.is_sorted_by(|a, b| a.factor >= b.factor));
    let last = reports.last().unwrap();
    assert_eq!((last.calls, last.factor), (front.calls(), front.factor()));
    assert!(front.len() < last.solutions && front.status() == Status::Reached);
}

#[test]
fn a_thinned_grid_claims_the_certificate_only() {
    let oracle = Listed::exact(&[[1.0, 100.0], [10.0, 10.0], [100.0, 1.0]]);
    let front = Grid::epsilon(0.1).max_solutions(1).run(&oracle).unwrap();
    assert_eq!((points_of(&front), front.multi_factor()), (vec![vec![10.0, 10.0]], None));
    assert_eq!(front.factor(), Some(10.0));
}

#[test]
fn senseless_options_are_errors() {
    let oracle = Listed::exact(&[[1.0, 2.0]]);
    for factor in [0.99, f64::NAN, f64::INFINITY] {
        assert!(matches!(Adaptive::factor(factor).run(&oracle), Err(Error::OutOfRange { .. })));
    }
    assert!(Adaptive::factor(1.1).max_solutions(0).run(&oracle).is_err());
    assert!(Adaptive::factor(1.1).run(&Listed { sigma: 0.5, ..oracle }).is_err());
}

#[test]
fn a_point_beyond_another_face_is_found_before_giving_up() {
    let oracle =
        Listed::exact(&[[3.0, 2.0, 3.0], [4.0, 1.0, 3.0], [1.0, 3.0, 5.0], [4.0, 3.0, 1.0]]);
    assert_eq!(Adaptive::factor(1.55).run(&oracle).unwrap().status(), Status::Reached);
}

#[test]
fn the_status_blames_the_solution_limit_for_its_own_loss() {
    let oracle = Listed::exact(&[[1.0, 9.0], [3.0, 3.0], [9.0, 1.0]]);
    let adaptive = Adaptive::factor(1.05);
    assert_eq!(adaptive.run(&oracle).unwrap().status(), Status::OracleLimit);
    for front in
        [adaptive.max_solutions(1).run(&oracle), Extreme::new().max_solutions(1).run(&oracle)]
    {
        assert_eq!(front.unwrap().status(), Status::SolutionLimit);
    }
}
