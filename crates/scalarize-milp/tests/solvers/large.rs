//! Models that are a solver's work: mixes, walks and gaps, and solvers that are wrong.

use std::sync::Arc;

use fastrand::Rng;
use scalarize_core::Sense::{Max, Min};
use scalarize_core::{Adaptive, Error, Extreme, Front, Method, Status};
use scalarize_milp::interface::{Ending, Job, LinearSolver, Matrix, Reply};
use scalarize_milp::{Milp, Model, Values};

use crate::{oracles, padded};

const PLANTS: usize = 7;
const DEMAND: f64 = 200.0;

/// For each plant: its capacity, and in each objective what opening it and what a unit costs.
struct Plants(Vec<(f64, [[f64; 2]; 2])>);

impl Plants {
    fn new(seed: u64) -> Self {
        let mut random = Rng::with_seed(seed);
        let mut draw = |from, to| f64::from(random.i32(from..to));
        Self(
            (0..PLANTS)
                .map(|_| (draw(50, 120), [(); 2].map(|()| [draw(50, 400), draw(1, 12)])))
                .collect(),
        )
    }

    fn model(&self) -> Model {
        let mut model = Model::new();
        let pairs: Vec<_> = (0..PLANTS)
            .map(|_| [model.integer("", 0.0..=1.0), model.continuous("", 0.0..)])
            .collect();
        model.constrain("", pairs.iter().map(|pair| (pair[1], 1.0)), DEMAND..=DEMAND);
        for (&[open, made], (capacity, _)) in pairs.iter().zip(&self.0) {
            model.constrain("", [(made, 1.0), (open, -capacity)], ..=0.0);
        }
        for j in 0..2 {
            let terms = pairs
                .iter()
                .zip(&self.0)
                .flat_map(|(pair, plant)| pair.iter().copied().zip(plant.1[j]));
            model.objective("", Min, terms, 0.0);
        }
        model
    }

    fn point(&self, values: &[f64]) -> [f64; 2] {
        let cost = |j: usize| {
            self.0.iter().flat_map(|plant| plant.1[j]).zip(values).map(|(a, x)| a * x).sum()
        };
        [cost(0), cost(1)]
    }

    /// For each set of plants, the optima of many weights, by filling the cheapest first, and their midpoints.
    fn points(&self) -> Vec<[f64; 2]> {
        let mut points: Vec<[f64; 2]> = Vec::new();
        for set in 0..1 << PLANTS {
            let mut open: Vec<_> = (0..PLANTS).filter(|at| set >> at & 1 == 1).collect();
            if open.iter().map(|&at| self.0[at].0).sum::<f64>() < DEMAND {
                continue;
            }
            for step in 0..=20 {
                let rate = |at: usize| {
                    f64::from(step) * self.0[at].1[0][1] + f64::from(20 - step) * self.0[at].1[1][1]
                };
                open.sort_by(|&a, &b| rate(a).total_cmp(&rate(b)));
                let (mut values, mut left) = ([0.0; 2 * PLANTS], DEMAND);
                for &at in &open {
                    (values[2 * at], values[2 * at + 1]) = (1.0, left.min(self.0[at].0));
                    left -= values[2 * at + 1];
                }
                let point = self.point(&values);
                let middle = points
                    .last()
                    .filter(|_| step > 0)
                    .map(|last| [0, 1].map(|j| (last[j] + point[j]) / 2.0));
                points.extend(middle.into_iter().chain([point]));
            }
        }
        points
    }
}

fn assert_covers(front: &Front<Values>, points: &[[f64; 2]]) {
    let factor = front.factor().unwrap() * (1.0 + 1e-9);
    for y in points {
        assert!(
            front.tradeoffs().iter().any(|x| (0..2).all(|j| x.point()[j] <= factor * y[j])),
            "{y:?}"
        );
    }
}

#[test]
fn mixed_integer_fronts_cover_every_solution_on_any_threads() {
    for seed in 0..8 {
        let plants = Plants::new(seed);
        let points = plants.points();
        for (oracle, goal) in
            oracles(&plants.model()).flat_map(|oracle| [(oracle.clone(), 1.1), (oracle, 1.01)])
        {
            let run = |threads| {
                Adaptive::factor(goal).in_flight(2).threads(threads).run(&oracle).unwrap()
            };
            let (front, parallel) = (run(1), run(3));
            assert_eq!((front.status(), oracle.weakness()), (Status::Reached, None), "seed {seed}");
            assert_eq!((front.factor(), front.len()), (parallel.factor(), parallel.len()));
            assert_covers(&front, &points);
            for (listed, twin) in front.tradeoffs().iter().zip(parallel.tradeoffs()) {
                assert_eq!(listed.solution(), twin.solution());
                let values = &listed.solution().as_slice()[..2 * PLANTS];
                assert!((values.iter().skip(1).step_by(2).sum::<f64>() - DEMAND).abs() < 1e-6);
                assert!(
                    values
                        .chunks(2)
                        .zip(&plants.0)
                        .all(|(pair, plant)| pair[1] <= plant.0 * pair[0] + 1e-6)
                );
                assert!(
                    plants
                        .point(values)
                        .iter()
                        .zip(listed.point())
                        .all(|(a, b)| (a - b).abs() < 1e-7)
                );
            }
        }
    }
}

#[test]
fn a_linear_program_takes_few_calls_for_many_solutions() {
    let (mut random, mut model) = (Rng::with_seed(3), Model::new());
    let shares: Vec<_> = (0..300).map(|_| model.continuous("", 0.0..=1.0)).collect();
    model.constrain("", shares.iter().map(|&x| (x, 1.0)), 40.0..);
    (0..2).for_each(|_| model.objective("", Min, shares.iter().map(|&x| (x, random.f64())), 0.0));
    let large = oracles(&model).skip(1);
    let vertices = Extreme::new().run(&Milp::new(model.clone()).unwrap()).unwrap();
    let points: Vec<_> =
        vertices.tradeoffs().iter().map(|t| [t.point()[0], t.point()[1]]).collect();
    for oracle in large {
        let front = Adaptive::factor(1.01).run(&oracle).unwrap();
        assert_eq!(front.status(), Status::Reached);
        assert!(
            4 * front.calls() < front.len() as u64,
            "{} calls for {}",
            front.calls(),
            front.len()
        );
        assert_covers(&front, &points);
    }
}

/// A solver for models whose rows all hold by themselves. It sees no cost below `blind` in size.
struct Shortsighted {
    blind: f64,
}

impl LinearSolver for Shortsighted {
    fn solve(&mut self, job: &Job) -> Reply {
        let best = |(&cost, bounds): (&f64, &scalarize_milp::interface::Interval)| {
            if cost < -self.blind { bounds.upper } else { bounds.lower }
        };
        let mut reply = Reply::new(Ending::Solved);
        reply.solutions.push(job.costs.iter().zip(&job.bounds).map(best).collect());
        reply.duals = Some(vec![0.0; job.sides.len()]);
        reply
    }
}

#[test]
fn a_solver_that_overlooks_a_gain_proves_less_and_says_why() {
    let mut model = Model::new();
    let (x, y) = (model.continuous("x", 0.0..=1.0), model.continuous("faint", 0.0..=8.0));
    model.objective("a", Min, [(x, 100.0), (y, -0.5)], 10.0);
    model.objective("b", Min, [], 1.0);
    for (blind, is_seen) in [(0.0, true), (100.0, false)] {
        let load = move |_: Arc<Matrix>| Box::new(Shortsighted { blind }) as _;
        let oracle = Milp::new(padded(&model)).unwrap().with_own_solver(load);
        let front = Adaptive::factor(1.05).run(&oracle).unwrap();
        assert_covers(&front, &[[6.0, 1.0]]);
        assert_eq!(front.status() == Status::Reached, is_seen);
        assert_eq!(oracle.weakness().is_some_and(|note| note.contains("\"faint\"")), !is_seen);
    }
}

#[test]
fn infeasible_says_that_it_rests_on_the_solver() {
    let mut model = Model::new();
    let [x, y, z] = ["x", "y", "z"].map(|name| model.continuous(name, ..));
    for (a, b) in [(x, y), (y, z), (z, x)] {
        model.constrain("", [(a, 1.0), (b, -1.0)], 1.0..);
    }
    model.objective("", Min, [], 0.0);
    for oracle in oracles(&model) {
        let Err(Error::Infeasible(cause)) = Adaptive::factor(1.1).run(&oracle) else { panic!() };
        assert!(cause.ends_with("if the solver is right"), "{cause}");
    }
}

#[test]
fn a_rough_first_answer_neither_stretches_nor_shrinks_the_scales_of_a_gap() {
    let mut model = Model::new();
    let (made, bought) = (model.continuous("", 0.0..=180.0), model.continuous("", 0.0..));
    let [makes, buys] = [(); 2].map(|()| model.integer("", 0.0..=1.0));
    model.constrain("", [(made, 500.0), (bought, 1e6)], 93_000.0..);
    model.constrain("", [(made, 0.1), (makes, -1e6)], ..=0.0);
    model.constrain("", [(bought, 1.0), (buys, -1000.0)], ..=0.0);
    model.objective("", Min, [(made, 17.0), (makes, 700.0)], 0.0);
    model.objective("", Min, [(bought, 2e9), (buys, 1e7)], 0.0);
    for oracle in oracles(&model) {
        let front = Adaptive::gap(0.05).max_calls(200).run(&oracle).unwrap();
        assert_eq!(front.status(), Status::Reached);
        let scales = front.certificate().scales().unwrap();
        assert!(
            scales.iter().zip([3760.0, 1.8e8]).all(|(a, b)| (a / b - 1.0).abs() < 1e-6),
            "{scales:?}"
        );
    }
}

#[test]
fn the_relaxation_proves_an_exact_continuous_objective() {
    let mut model = Model::new();
    let (x, b) = (model.continuous("x", 0.0..), model.integer("b", 0.0..=1.0));
    model.constrain("", [(x, 1.0), (b, 4.0)], ..=10.0);
    model.objective("", Max, [(x, 1.0)], 1.0);
    model.objective("", Max, [(b, 5.0)], 1.0);
    for oracle in oracles(&model) {
        let front = Adaptive::factor(1.3).exact(0).run(&oracle).unwrap();
        assert_eq!((front.status(), front.len()), (Status::Reached, 2));
    }
}
