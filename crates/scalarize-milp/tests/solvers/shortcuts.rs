//! Warm solves, and solves that stop at a gap, against runs that take neither shortcut.

use fastrand::Rng;
use scalarize_core::Sense::{Max, Min};
use scalarize_core::{Adaptive, Extreme, Front, Method, Status};
use scalarize_milp::{Milp, Model, Values};

/// Small coefficients and sides of 0 make many bases and solutions tie. Large ones outgrow a tableau.
fn program(random: &mut Rng, largest: i32) -> Model {
    let (mut model, end) = (Model::new(), f64::INFINITY);
    let ranges = [0.0..=1.0, 0.0..=end, 0.0..=end, -0.5..=2.0, -end..=1.0, -end..=end, 0.0..=0.0];
    let variables: Vec<_> =
        (0..8).map(|_| model.continuous("", random.choice(&ranges).unwrap().clone())).collect();
    variables.iter().for_each(|&x| model.constrain("", [(x, 1.0)], -3.0..=4.5));
    let mut sum = |from: i32, to: i32| -> Vec<_> {
        let unit = [1.0, 1.0, 10.0][random.usize(..3)];
        let term = |&x| (x, f64::from(random.i32(from * largest..=to * largest)) / unit);
        variables.iter().map(term).collect()
    };
    model.constrain("", sum(1, 3), -1.0..=6.0);
    let equation = sum(-2, 2);
    (0..2).for_each(|_| model.constrain("", equation.clone(), 0.0..=0.0));
    (0..3).for_each(|_| model.constrain("", sum(-2, 1), ..=0.0));
    for sense in [Min, Max, Min] {
        model.objective("", sense, sum(-1, 1), 1.0);
    }
    model
}

#[test]
fn warm_solves_find_the_vertices_of_the_exact_search_on_any_threads() {
    for seed in 0..60 {
        let linear = program(&mut Rng::with_seed(seed), [1, 1, 10, 300][seed as usize % 4]);
        // An integer variable sends the model to the search.
        let mut mixed = linear.clone();
        mixed.integer("", 0.0..=0.0);
        let run = |model: &Model, threads| {
            Extreme::new().threads(threads).run(&Milp::new(model.clone()).unwrap()).unwrap()
        };
        let (exact, warm, parallel) = (run(&mixed, 1), run(&linear, 1), run(&linear, 3));
        assert_eq!((warm.status(), warm.len()), (Status::Reached, exact.len()), "seed {seed}");
        for ((exact, warm), parallel) in
            exact.tradeoffs().iter().zip(warm.tradeoffs()).zip(parallel.tradeoffs())
        {
            assert_eq!(exact.point(), warm.point(), "seed {seed}");
            assert_eq!(warm.solution(), parallel.solution(), "seed {seed}");
        }
    }
}

#[test]
fn bounds_hold_where_solves_stop_at_the_goal_s_gap() {
    // Profits that follow the sizes make optima slow to prove.
    let (random, mut model, capacity) = (&mut Rng::with_seed(1), Model::new(), 2001);
    let mut item = |_| {
        let size = 2 * random.usize(20..80);
        (size, [(); 2].map(|()| (size + random.usize(..3)) as f64))
    };
    let items: Vec<_> = (0..40).map(&mut item).collect();
    let chosen: Vec<_> = items.iter().map(|_| model.integer("", 0.0..=1.0)).collect();
    let terms = || chosen.iter().copied().zip(&items);
    model.constrain("", terms().map(|(x, item)| (x, item.0 as f64)), ..=capacity as f64);
    model.constrain("", terms().map(|(x, item)| (x, item.0 as f64 + 0.01)), ..=capacity as f64);
    (0..2).for_each(|j| model.objective("", Max, terms().map(|(x, item)| (x, item.1[j])), 0.0));
    let front: Front<Values> = Adaptive::factor(1.02).run(&Milp::new(model).unwrap()).unwrap();
    assert_eq!(front.status(), Status::Reached);
    for cut in front.certificate().cuts() {
        // Sizes are even and there are 40, so both rows say that they add up to 2,000 at most.
        let mut best = vec![0.0_f64; capacity];
        for &(size, [a, b]) in &items {
            let profit = cut.weights()[0] * a + cut.weights()[1] * b;
            (size..capacity)
                .rev()
                .for_each(|room| best[room] = best[room].max(best[room - size] + profit));
        }
        assert!(best[capacity - 1] <= cut.bound() * (1.0 + 1e-10));
    }
}
