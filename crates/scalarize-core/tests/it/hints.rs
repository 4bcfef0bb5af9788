//! Solvers that mix solutions or stop early, against a curve and against lists of points.

use std::f64::consts::FRAC_PI_2;

use proptest::collection::vec;
use proptest::prelude::*;
use scalarize_core::{
    Adaptive, Answer, Call, Error, Front, Method, Oracle, OracleError, Status, WithLimits,
    WithMixes,
};

use crate::support::{SLACK, dot, seeded};

fn covers<S>(front: &Front<S>, y: &[f64]) -> bool {
    let factor = front.factor().unwrap() * (1.0 + SLACK);
    front.tradeoffs().iter().any(|x| x.point().iter().zip(y).all(|(x, y)| *x <= factor * y))
}

/// The disc of radius 9 around (10, 10). Each call also answers the weights in `further`.
struct Disc {
    further: Option<Vec<f64>>,
}

fn on_disc(weights: &[f64]) -> Answer<[f64; 2]> {
    let point = [0, 1].map(|j| 10.0 - 9.0 * weights[j] / weights[0].hypot(weights[1]));
    Answer::new(point, point)
}

impl Oracle for Disc {
    type Solution = [f64; 2];
    type Scratch = ();

    fn objectives(&self) -> usize {
        2
    }

    fn sigma(&self) -> Option<f64> {
        Some(1.0)
    }

    fn solve(
        &self,
        call: &Call<'_, [f64; 2]>,
        (): &mut (),
    ) -> Result<Answer<[f64; 2]>, OracleError> {
        let further =
            self.further.iter().map(|weights| on_disc(weights).for_weights(weights.clone()));
        Ok(on_disc(call.weights()).with_others(further.collect()))
    }

    fn with_mixes(&self) -> Option<&dyn WithMixes<Solution = [f64; 2], Scratch = ()>> {
        Some(self)
    }
}

impl WithMixes for Disc {
    fn mix(
        &self,
        a: &[f64; 2],
        b: &[f64; 2],
        share: f64,
    ) -> Result<Option<Answer<[f64; 2]>>, OracleError> {
        let point = [0, 1].map(|j| a[j] + share * (b[j] - a[j]));
        Ok(Some(Answer::new(point, point)))
    }
}

#[test]
fn mixes_cover_a_curve_with_far_fewer_calls_than_solutions() {
    let front = Adaptive::factor(1.001).run(&Disc { further: None }).unwrap();
    assert_eq!(front.status(), Status::Reached);
    assert!(5 * front.calls() < front.len() as u64, "{} calls for {}", front.calls(), front.len());
    for angle in (0..=2000).map(|k| f64::from(k) / 2000.0 * FRAC_PI_2) {
        assert!(covers(&front, on_disc(&[angle.cos(), angle.sin()]).point()));
    }
}

#[test]
fn a_further_answer_gives_a_cut_unless_its_weights_are_unusable() {
    let run = |weights| Adaptive::factor(1.01).max_calls(2).run(&Disc { further: weights });
    let (plain, richer) = (run(None).unwrap(), run(Some(vec![0.5, 0.5])).unwrap());
    assert!(richer.factor() < plain.factor());
    assert!(richer.certificate().cuts().iter().any(|cut| cut.weights() == [0.5, 0.5]));
    assert!(matches!(run(Some(vec![-0.5, 0.5])), Err(Error::Oracle(_))));
}

/// Gives the worst answer that a call's gap allows, and below `effort` only half of the optimum as a bound.
struct Lazy {
    points: Vec<Vec<f64>>,
    effort: u32,
}

impl Oracle for Lazy {
    type Solution = ();
    type Scratch = ();

    fn objectives(&self) -> usize {
        self.points[0].len()
    }

    fn solve(&self, call: &Call<'_, ()>, (): &mut ()) -> Result<Answer<()>, OracleError> {
        Ok(self.solve_within(call, &vec![f64::INFINITY; self.objectives()], &mut ())?.unwrap())
    }

    fn sigma(&self) -> Option<f64> {
        None
    }

    fn takes_hints(&self) -> bool {
        true
    }

    fn with_limits(&self) -> Option<&dyn WithLimits<Solution = (), Scratch = ()>> {
        Some(self)
    }
}

impl WithLimits for Lazy {
    fn solve_within(
        &self,
        call: &Call<'_, ()>,
        limits: &[f64],
        (): &mut (),
    ) -> Result<Option<Answer<()>>, OracleError> {
        let within =
            || self.points.iter().filter(|y| y.iter().zip(limits).all(|(y, limit)| y <= limit));
        let sum = |y: &Vec<f64>| dot(call.weights(), y);
        let least = within().map(sum).fold(f64::INFINITY, f64::min);
        if call.effort().is_some_and(|effort| effort < self.effort) {
            return Err(OracleError::Unfinished { bound: Some(least / 2.0) });
        }
        let allowed = within().filter(|y| sum(y) * (1.0 - call.allowed_gap()) <= least);
        let worst = allowed.max_by(|a, b| sum(a).total_cmp(&sum(b)));
        Ok(worst.map(|y| {
            Answer::new((), y.clone())
                .with_bound(least.min(sum(y) * (1.0 - call.allowed_gap())).max(0.0))
        }))
    }
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn a_solver_that_does_the_least_it_may_still_reaches_a_true_goal(
        points in (2..4_usize).prop_flat_map(|p| vec(vec(1.0..100.0_f64, p), 1..40)),
        effort in 0..3_u32,
        goal in prop::sample::select(vec![1.001, 1.05, 1.5]),
    ) {
        let oracle = Lazy { points, effort };
        let front = Adaptive::factor(goal).run(&oracle).unwrap();
        prop_assert_eq!(front.status(), Status::Reached);
        prop_assert!(front.factor() <= Some(goal) && oracle.points.iter().all(|y| covers(&front, y)));
    }
}
