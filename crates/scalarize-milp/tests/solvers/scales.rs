//! Models whose numbers are far from 1, where a solver's absolute tolerances mislead it.

use scalarize_core::Sense::Min;
use scalarize_core::{Adaptive, Bounded, Error, Status};
use scalarize_milp::Model;

use crate::oracles;

/// The factor 1.05 must be reached, and be true of the line from `(1, top)` to `(top, 1)`, which no
/// solution may beat.
fn assert_covers_line(model: &Model, top: f64) {
    for oracle in oracles(model) {
        let front = Adaptive::factor(1.05).run(&oracle).unwrap();
        assert_eq!(front.status(), Status::Reached, "{:?}", front.failure());
        let points = || front.tradeoffs().iter().map(|tradeoff| tradeoff.point());
        assert!(points().all(|x| x[0] + x[1] >= (1.0 + top) * (1.0 - 1e-6)));
        let factor = front.factor().unwrap() * (1.0 + 1e-9);
        for y in (0..=100).map(|k| 1.0 + (top - 1.0) * f64::from(k) / 100.0) {
            assert!(points().any(|x| x[0] <= factor * y && x[1] <= factor * (1.0 + top - y)));
        }
    }
}

#[test]
fn a_tiny_cost_on_a_huge_variable_counts() {
    for size in [1e9, 1e10] {
        let mut model = Model::new();
        let (x, y) = (model.continuous("x", 0.0..=size), model.continuous("y", 0.0..=1.0));
        model.constrain("c", [(x, 1.0), (y, 1.0)], 0.0..);
        model.objective("a", Min, [(y, 1.0), (x, -1.0 / size)], 2.0);
        model.objective("b", Min, [(y, -1.0)], 2.0);
        assert_covers_line(&model, 2.0);
    }
}

#[test]
fn a_tiny_cost_on_an_unbounded_variable_is_unbounded() {
    let mut model = Model::new();
    let (x, y) = (model.continuous("x", 0.0..), model.continuous("y", 0.0..=1.0));
    model.constrain("c", [(x, 1.0), (y, 1.0)], 0.0..);
    model.objective("a", Min, [(y, 1e6), (x, -1e-6)], 5.0);
    model.objective("b", Min, [(y, -1.0)], 2.0);
    for oracle in oracles(&model) {
        assert!(matches!(Adaptive::factor(1.05).run(&oracle), Err(Error::Unbounded { .. })));
    }
}

#[test]
fn a_tiny_right_hand_side_is_met() {
    let mut model = Model::new();
    let (x, y) = (model.continuous("x", 0.0..), model.continuous("y", 0.0..));
    model.constrain("c", [(x, 1.0), (y, 1.0)], 3e-9..);
    model.objective("a", Min, [(x, 1e9)], 1.0);
    model.objective("b", Min, [(y, 1e9)], 1.0);
    assert_covers_line(&model, 4.0);
}

#[test]
fn a_huge_penalty_does_not_hide_the_rest() {
    let mut model = Model::new();
    let (x, y) = (model.continuous("x", 0.0..=10.0), model.continuous("y", 0.0..=10.0));
    let skip = model.integer("skip", 0.0..=1.0);
    model.constrain("c", [(x, 1.0), (y, 1.0), (skip, 10.0)], 10.0..);
    model.objective("a", Min, [(skip, 1e9), (x, 1.0)], 1.0);
    model.objective("b", Min, [(y, 1.0)], 1.0);
    assert_covers_line(&model, 11.0);
}

/// Three objectives of ten binaries, whose coefficients are 0 or ±1e6 plus one digit.
fn near_ties(seed: u64) -> [[f64; 10]; 3] {
    let mut random = fastrand::Rng::with_seed(seed);
    [[0.0; 10]; 3]
        .map(|row| row.map(|_| 1e6 * f64::from(random.i8(-1..=1)) + f64::from(random.u8(..10))))
}

#[test]
fn coefficients_that_nearly_tie_give_no_false_box() {
    for rows in (0..6).map(near_ties) {
        let mut model = Model::new();
        let x: Vec<_> = (0..10).map(|i| model.integer(format!("x{i}"), 0.0..=1.0)).collect();
        model.constrain("few", x.iter().map(|&x| (x, 1.0)), ..=6.0);
        rows.iter().for_each(|row| model.objective("f", Min, x.iter().copied().zip(*row), 0.0));
        let point =
            |set: u32| rows.map(|row| (0..10).map(|i| row[i] * f64::from(set >> i & 1)).sum());
        let all: Vec<[f64; 3]> =
            (0..1 << 10).filter(|set: &u32| set.count_ones() <= 6).map(point).collect();
        for oracle in oracles(&model) {
            let front = Adaptive::gap(0.0).run(&oracle).unwrap();
            assert_eq!(front.status(), Status::Reached, "{:?}", front.failure());
            for corner in front.certificate().boxes() {
                assert!(!all.iter().any(|y| y.iter().zip(corner).all(|(y, limit)| y < limit)));
            }
        }
    }
}

#[test]
fn bounds_hold_where_the_terms_are_always_negative() {
    let mut model = Model::new();
    let [x, y, z] = ["x", "y", "z"].map(|name| model.integer(name, 0.0..=4.0));
    model.constrain("c", [(x, 3.0), (y, 5.0), (z, 7.0)], 11.0..);
    model.objective("a", Min, [(x, -4.0), (y, -6.0), (z, -9.0)], 100.0);
    model.objective("b", Min, [(x, 1.0)], 1.0);
    for oracle in oracles(&model) {
        let range = oracle.bounds().unwrap()[0];
        assert_eq!([range.lower(), range.upper()].map(f64::round), [24.0, 86.0]);
    }
}

#[test]
fn integers_need_no_bounds() {
    for lower in [0.0, f64::NEG_INFINITY] {
        let mut model = Model::new();
        let [x, y, idle] = ["x", "y", "idle"].map(|name| model.integer(name, lower..));
        model.constrain("c", [(x, 1.0), (y, 1.0)], 5.0..);
        model.constrain("x", [(x, 1.0)], 0.0..);
        model.constrain("y", [(y, 1.0)], 0.0..);
        model.constrain("idle", [(idle, 1.0), (x, -1.0)], ..=3.0);
        model.objective("a", Min, [(x, 1.0)], 0.0);
        model.objective("b", Min, [(y, 1.0)], 0.0);
        for oracle in oracles(&model) {
            assert_eq!(Adaptive::gap(0.0).run(&oracle).unwrap().len(), 6);
        }
    }
}

#[test]
fn costs_that_no_units_bring_together_are_solved() {
    let mut model = Model::new();
    let [x, y] = ["x", "y"].map(|name| model.integer(name, 0.0..));
    model.constrain("c", [(x, 1.0), (y, 2.0)], 3.0..);
    model.objective("wide", Min, [(x, 1e-9), (y, 1e12)], 0.0);
    model.objective("x", Min, [(x, 1.0)], 0.0);
    assert_front(&model, &[[3e-9, 3.0], [1e12, 1.0], [2e12, 0.0]]);
}

/// The goal 1.0001 must be reached with exactly these points.
fn assert_front(model: &Model, expected: &[[f64; 2]]) {
    for oracle in oracles(model) {
        let front = Adaptive::factor(1.0001).run(&oracle).unwrap();
        assert_eq!(
            (front.status(), oracle.weakness()),
            (Status::Reached, None),
            "{:?}",
            front.failure()
        );
        assert_eq!(front.tradeoffs().iter().map(|t| t.point()).collect::<Vec<_>>(), expected);
    }
}

#[test]
fn two_jobs_never_overlap_whatever_the_big_m() {
    for m in [1e3, 1e6, 1e9, 1e12] {
        let mut model = Model::new();
        let [a, b] = ["a", "b"].map(|name| model.continuous(name, 0.0..));
        let a_first = model.integer("a_first", 0.0..=1.0);
        model.constrain("after a", [(a, 1.0), (b, -1.0), (a_first, m)], ..=m - 6.5);
        model.constrain("after b", [(b, 1.0), (a, -1.0), (a_first, -m)], ..=-0.3);
        model.objective("a", Min, [(a, 1.0)], 0.0);
        model.objective("b", Min, [(b, 1.0)], 0.0);
        assert_front(&model, &[[0.0, 6.5], [0.3, 0.0]]);
    }
}

#[test]
fn an_optimum_near_1e16_is_finite_and_terms_that_cancel_leave_their_rest() {
    let mut model = Model::new();
    let [x, y, z] = ["x", "y", "z"].map(|name| model.continuous(name, 0.0..));
    model.constrain("cap", [(x, 1.0), (y, -1e8)], ..=0.0);
    model.constrain("room", [(y, 1.0)], ..=3e8);
    model.constrain("ahead", [(z, 3.0), (x, -3.0)], 1.0..);
    model.objective("rest", Min, [(x, -1.0)], 4e16);
    model.objective("lead", Min, [(z, 3.0), (x, -3.0)], 0.0);
    // No solver resolves these values, so for a large model it is enough to claim nothing false.
    for (at, oracle) in oracles(&model).enumerate() {
        let front = Adaptive::factor(1.0001).run(&oracle).unwrap();
        let is_reached = front.status() == Status::Reached;
        assert!(is_reached || (at > 0 && oracle.weakness().is_some()));
        assert!(!is_reached || front.tradeoffs().iter().map(|t| t.point()).eq([[1e16, 1.0]]));
    }
}

#[test]
fn decimals_are_exact_and_no_row_of_integers_has_an_allowance() {
    for (side, most) in [(0.3, 2.0), (0.299_999_999_999, 1.0)] {
        let mut model = Model::new();
        let [x, y] = ["x", "y"].map(|name| model.integer(name, 0.0..=1.0));
        model.constrain("c", [(x, 0.1), (y, 0.2)], ..=side);
        model.objective("left out", Min, [(x, -1.0), (y, -1.0)], 3.0);
        model.objective("none", Min, [], 1.0);
        assert_front(&model, &[[3.0 - most, 1.0]]);
    }
}
