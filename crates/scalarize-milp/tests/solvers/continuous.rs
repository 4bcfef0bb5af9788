use scalarize_core::Sense::{Max, Min};
use scalarize_core::{Adaptive, Error, Extreme, Sense, Status};
use scalarize_milp::Model;

use crate::oracles;

/// The segment `x + y = 1`, with the objectives `x + shift` and `y + shift`, and an empty one.
fn segment(sense: Sense, shift: f64) -> Model {
    let mut model = Model::new();
    let (x, y) = (model.continuous("x", 0.0..), model.continuous("y", 0.0..));
    model.constrain("sum", [(x, 1.0), (y, 1.0)], 1.0..=1.0);
    model.objective("x", sense, [(x, 1.0)], shift);
    model.objective("y", sense, [(y, 1.0)], shift);
    model.objective("empty", sense, [], 0.0);
    model
}

#[test]
fn a_continuous_front_is_covered_at_a_factor_or_a_gap() {
    for (sense, shift) in [(Min, 0.0), (Min, 2.0), (Max, 0.0), (Min, -0.5), (Max, -7.0)] {
        for oracle in oracles(&segment(sense, shift)) {
            let front = Adaptive::factor(1.02).run(&oracle).unwrap();
            assert_eq!((front.status(), front.factor().is_some()), (Status::Reached, shift >= 0.0));
            assert!(
                front.calls() < 300,
                "{sense:?} {shift} {} {}",
                front.calls(),
                oracle.model().variable_names().len()
            );
            let close = |x: f64, y: f64| {
                let (behind, smaller) = (if sense == Min { x - y } else { y - x }, x.min(y));
                behind
                    <= front.gap().unwrap_or_else(|| (front.factor().unwrap() - 1.0) * smaller)
                        + 1e-9
            };
            for y in (0..=1000).map(|k| f64::from(k) / 1000.0).map(|x| [x + shift, 1.0 - x + shift])
            {
                assert!(
                    front.tradeoffs().iter().any(|t| (0..2).all(|j| close(t.point()[j], y[j])))
                );
            }
        }
    }
}

#[test]
fn the_whole_continuous_front_is_refused_and_extreme_gives_its_corners() {
    for oracle in oracles(&segment(Min, 2.0)) {
        for whole in [Adaptive::factor(1.0), Adaptive::gap(0.0)] {
            assert!(whole.run(&oracle).unwrap_err().to_string().contains("extreme"));
        }
        let front = Extreme::new().run(&oracle).unwrap();
        let points: Vec<_> = front.tradeoffs().iter().map(|tradeoff| tradeoff.point()).collect();
        assert_eq!(points, [[2.0, 3.0, 0.0], [3.0, 2.0, 0.0]]);
    }
}

#[test]
fn x_and_minus_x_are_unbounded_though_their_sum_is_not() {
    let mut model = Model::new();
    let x = model.continuous("x", ..);
    model.objective("up", Min, [(x, 1.0)], 0.0);
    model.objective("down", Min, [(x, -1.0)], 0.0);
    for oracle in oracles(&model) {
        assert!(matches!(Adaptive::gap(0.1).run(&oracle), Err(Error::Unbounded { .. })));
    }
}
