//! Distances that are too many for a table.

use scalarize_core::{Call, Oracle};
use scalarize_oracles::{Christofides, DistanceFormula, KCenter};

const SIDE: usize = 56;

/// Taxicab distances on a lattice, which has more cities than a table takes.
fn between(objective: usize, a: usize, b: usize) -> f64 {
    let (across, down) = ((a % SIDE).abs_diff(b % SIDE), (a / SIDE).abs_diff(b / SIDE));
    ((1 + objective) * (across + down)) as f64
}

fn lattice() -> DistanceFormula {
    DistanceFormula::new(SIDE * SIDE, 2, |objective, city, first, out| {
        out.iter_mut().zip(first..).for_each(|(length, to)| *length = between(objective, city, to));
    })
}

#[test]
fn a_tour_of_a_lattice_lies_around_its_known_optimum() {
    let oracle = Christofides::from_formula(lattice().metric()).unwrap();
    assert!(oracle.sigma() == Some(1.5) && oracle.with_fixings().is_none());
    let answer = oracle.solve(&Call::new(&[0.5, 0.25]), &mut Default::default()).unwrap();
    let mut order = Vec::from_iter(answer.solution().nodes().iter().map(|node| node.index()));
    let legs = order.iter().zip(order.iter().cycle().skip(1));
    let length: f64 = legs.map(|(&a, &b)| between(0, a, b)).sum();
    assert_eq!(answer.point(), [length, 2.0 * length]);
    let (optimum, bound) = ((SIDE * SIDE) as f64, answer.bound().unwrap());
    assert!(
        0.99 * optimum <= bound && bound <= optimum && length <= 1.1 * optimum,
        "{bound} {length}"
    );
    order.sort_unstable();
    assert!(order.into_iter().eq(0..SIDE * SIDE));
}

#[test]
fn one_centre_of_a_lattice_has_its_known_radius_and_no_ratio_unless_declared() {
    let oracle = KCenter::from_formula(lattice(), 1).unwrap();
    assert_eq!(oracle.sigma(), None);
    let answer = oracle.solve(&Call::new(&[1.0, 0.0]), &mut Default::default()).unwrap();
    let center = answer.solution().centers()[0].index();
    let radius = (0..SIDE * SIDE).map(|city| between(0, center, city)).fold(0.0, f64::max);
    assert_eq!(answer.point(), [radius, 2.0 * radius]);
    let (optimum, bound) = (SIDE as f64, answer.bound().unwrap());
    assert!(
        0.9 * optimum <= bound && bound <= optimum && radius <= 1.1 * optimum,
        "{bound} {radius}"
    );
}
