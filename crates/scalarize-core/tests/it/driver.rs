//! Limits, failures and threads, which every method gets from the one driver.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::Duration;

use scalarize_core::*;

use crate::support::*;

fn hyperbola() -> Listed {
    Listed {
        points: (1..=40).map(|i| vec![f64::from(i), 40.0 / f64::from(i)]).collect(),
        sigma: 1.0,
    }
}

/// Runs on the hyperbola, where `fifth` gives the answer to the fifth call.
fn with_fifth_call(
    fifth: impl Fn(&[f64]) -> Result<Answer<usize>, OracleError> + Sync,
) -> Front<usize> {
    let (listed, calls) = (hyperbola(), AtomicUsize::new(0));
    let oracle = FnOracle::new(2, |w: &[f64]| {
        if calls.fetch_add(1, Ordering::Relaxed) == 4 { fifth(w) } else { Ok(listed.answer(w)) }
    });
    let oracle = oracle.exact().with_bounds(listed.bounds().unwrap());
    Grid::epsilon(0.5).threads(1).run(&oracle).unwrap()
}

#[test]
fn a_failure_keeps_the_earlier_solutions() {
    let front = with_fifth_call(|_| Err(OracleError::failed("licence expired")));
    assert_eq!((front.status(), front.calls()), (Status::OracleFailed, 5));
    let message = front.failure().unwrap().to_string();
    assert!(message.contains("call 5") && message.contains("licence expired"), "{message}");
    assert!(!front.is_empty() && front.multi_factor().is_none());
    assert_truthful(&front, &hyperbola().points);
}

#[test]
fn a_malformed_answer_names_its_call() {
    let answers = [
        Answer::new(0, [1.0, f64::NAN]),
        Answer::new(0, [1.0]),
        Answer::new(0, [1.0, 40.0]).with_bound(f64::NAN),
    ];
    for answer in answers {
        let front = with_fifth_call(|_| Ok(answer.clone()));
        assert!(
            matches!(front.failure(), Some(Failure::Malformed { call, .. }) if call.number() == 5)
        );
    }
}

#[test]
fn a_contradiction_shows_both_calls_and_leaves_no_factor() {
    // Too good for the earlier cuts, and too bad for the earlier points.
    for point in [[1.0, 1.0], [40.0, 40.0]] {
        let front = with_fifth_call(|_| Ok(Answer::new(0, point)));
        let message = front.failure().unwrap().to_string();
        assert_eq!(message.matches("call ").count(), 2, "{message}");
        assert!(message.contains("call 5") && message.contains("sigma or bound is false"));
        assert_eq!(front.factor(), None);
    }
    let late = with_fifth_call(|_| Err(OracleError::Infeasible("no plan".into())));
    assert!(matches!(late.failure(), Some(Failure::Contradiction { .. })));
    assert_eq!(with_fifth_call(|_| Err(OracleError::Unbounded)).factor(), None);
    let own = with_fifth_call(|w| Ok(hyperbola().answer(w).with_bound(1e6)));
    assert!(matches!(own.failure(), Some(Failure::Contradiction { .. })));
}

#[test]
fn infeasibility_is_an_error() {
    let oracle = FnOracle::new::<()>(2, |_: &[f64]| Err(OracleError::Infeasible("no plan".into())));
    let outcome = Grid::epsilon(0.1).run(&oracle.with_bounds([Bounds::new(1.0, 2.0); 2]));
    assert!(matches!(outcome, Err(Error::Infeasible(_))));
}

/// Never answers.
struct Slow;

impl Oracle for Slow {
    type Solution = ();
    type Scratch = ();

    fn objectives(&self) -> usize {
        2
    }

    fn sigma(&self) -> Option<f64> {
        Some(1.0)
    }

    fn solve(&self, call: &Call<'_, ()>, (): &mut ()) -> Result<Answer<()>, OracleError> {
        while !call.should_stop() {
            std::thread::sleep(Duration::from_millis(1));
        }
        Err(OracleError::Stopped)
    }
}

impl Bounded for Slow {
    fn bounds(&self) -> Result<Vec<Bounds>, OracleError> {
        Ok(vec![Bounds::new(1.0, 9.0); 2])
    }
}

#[test]
fn a_time_limit_inside_the_first_call_is_not_infeasibility() {
    let front = Grid::epsilon(0.1).time_limit(Duration::from_millis(20)).run(&Slow).unwrap();
    assert_eq!((front.status(), front.len(), front.factor()), (Status::TimeLimit, 0, None));
}

#[test]
fn cancelling_keeps_what_was_found() {
    let switch = Cancel::new();
    let grid = Grid::epsilon(0.1).cancel(switch.clone()).on_progress(move |_| switch.cancel());
    let front = grid.run(&hyperbola()).unwrap();
    assert_eq!(front.status(), Status::Interrupted);
    assert!(!front.is_empty() && front.multi_factor().is_none());
}

#[test]
fn threads_do_not_change_the_result() {
    let oracle = Listed { sigma: 1.3, ..hyperbola() };
    let run = |threads| Grid::epsilon(0.01).threads(threads).run(&oracle).unwrap().into_tradeoffs();
    assert_eq!(run(1), run(3));
    assert!(Grid::epsilon(0.1).threads(0).run(&oracle).is_err());
}

#[test]
fn ties_and_rounding_leave_no_dominated_or_repeated_point() {
    let mut points = [[1.0, 9.0], [1.0, 5.0], [4.0, 2.0], [7.0, 2.0]];
    for _ in 0..points.len() {
        points.rotate_left(1);
        let front = Grid::epsilon(0.1).run(&Listed::exact(&points)).unwrap();
        assert_eq!(points_of(&front), [[1.0, 5.0], [4.0, 2.0]]);
    }
    let rounded = Listed::exact(&[[0.1 + 0.2, 0.3], [0.3, 0.1 + 0.2], [9.0, 9.0]]);
    assert_eq!(Grid::epsilon(0.1).run(&rounded).unwrap().len(), 1);
}

#[test]
fn the_budget_covers_weighted_sums_after_the_first_factor() {
    let oracle = FnOracle::with_call(2, |call: &Call<'_, f64>| {
        call.spend(3_000_000_000);
        let x = (call.weights()[1] / call.weights()[0]).sqrt().clamp(0.1, 10.0);
        Ok(Answer::new(x, [x, 1.0 / x]))
    });
    let (oracle, method) = (oracle.exact(), Adaptive::factor(1.01));
    let front = method.run(&oracle).unwrap();
    assert_eq!(front.shortfall().unwrap().cause(), scalarize_core::Obstacle::WorkSpent);
    assert!((5..=7).contains(&front.calls()) && front.factor() > Some(1.01));
    assert_eq!(method.max_calls(10_000).run(&oracle).unwrap().status(), Status::Reached);
}
