//! What outside solvers need: margins, unbounded objectives, gaps on request, and earlier answers.

use std::sync::Mutex;

use scalarize_core::*;

use crate::support::*;

fn curve() -> Listed {
    Listed {
        points: (0..200).map(|i| 1.02_f64.powi(i)).map(|x| vec![x, 50.0 / x]).collect(),
        sigma: 1.0,
    }
}

#[test]
fn a_margin_weakens_the_cuts_and_the_theorem() {
    // It says that it is exact, misses by up to 10%, and allows for that.
    let listed = Listed { sigma: 1.1, ..curve() };
    let oracle = FnOracle::new(2, |w: &[f64]| {
        let answer = listed.answer(w);
        let margin = dot(w, answer.point()) / 11.0;
        Ok(answer.with_margin(margin))
    });
    let oracle = oracle.exact().with_bounds(listed.bounds().unwrap());
    assert_eq!(Bisect::epsilon(0.1).run(&oracle).unwrap().multi_factor(), None);
    let front = Convex::epsilon(0.1).run(&oracle).unwrap();
    assert_truthful(&front, &listed.points);
    assert!((front.multi_factor().unwrap().sum() / (2.1 * 1.1) - 1.0).abs() < 1e-9);
}

#[test]
fn an_unbounded_objective_is_named_though_equal_weights_hide_it() {
    // Minimise x and -x over x <= 0.
    let oracle = FnOracle::new(2, |w: &[f64]| {
        if w[0] > w[1] { Err(OracleError::Unbounded) } else { Ok(Answer::new((), [0.0, 0.0])) }
    });
    let oracle = oracle.exact();
    for outcome in [Adaptive::gap(0.1).run(&oracle), Extreme::new().run(&oracle)] {
        assert!(matches!(outcome, Err(Error::Unbounded { objective: 0, .. })));
    }
}

#[test]
fn a_gap_can_be_asked_for_where_a_factor_would_do() {
    let front = Adaptive::gap(0.01).run(&curve()).unwrap();
    assert_eq!((front.status(), front.factor()), (Status::Reached, None));
    let (gap, scales) = (front.gap().unwrap(), front.certificate().scales().unwrap());
    let close = |x: &[f64], y: &[f64]| (0..2).all(|j| x[j] <= y[j] + gap * scales[j]);
    assert!(
        gap <= 0.01 && curve().points.iter().all(|y| points_of(&front).iter().any(|x| close(x, y)))
    );
    assert!(Adaptive::gap(-0.1).run(&curve()).is_err());
}

#[test]
fn a_tighter_run_asks_only_for_what_is_open() {
    let (listed, log) = (curve(), Mutex::new(Vec::new()));
    let oracle = FnOracle::new(2, |w: &[f64]| {
        log.lock().unwrap().push(w.to_vec());
        Ok(listed.answer(w))
    });
    let oracle = oracle.exact();
    let first = Adaptive::factor(1.2).run(&oracle).unwrap().calls();
    let mut earlier = Knowledge::default();
    log.lock().unwrap().iter().for_each(|w| earlier.add_answer(w.clone(), listed.answer(w)));
    assert_eq!(Adaptive::factor(1.2).run_from(&oracle, earlier.clone()).unwrap().calls(), 0);
    let tighter = Adaptive::factor(1.05).run_from(&oracle, earlier.clone()).unwrap();
    assert_truthful(&tighter, &listed.points);
    assert_eq!(first + tighter.calls(), Adaptive::factor(1.05).run(&oracle).unwrap().calls());

    earlier.add_empty_box([20.0, 20.0]);
    let refuted = Adaptive::factor(1.2).run_from(&oracle, earlier).unwrap();
    assert!(matches!(refuted.failure(), Some(Failure::Contradiction { .. })));
}
