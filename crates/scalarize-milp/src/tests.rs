//! Both ways of solving a task against enumeration, on models that tightening changes a lot.

use fastrand::Rng;
use scalarize_core::Sense;

use crate::instance::Instance;
use crate::model::Model;
use crate::number::{binary, nearest};
use crate::solver::{Link, Solver};
use crate::task::{Outcome, Settings, TOLERABLE_DOUBT, Task};
use crate::{small, strategy};

const FREE: usize = 6;

/// A row is at most its side. Besides the free binaries there are a chain of implications that
/// runs against the order of the rows, and an amount that the first binary switches on.
struct Case {
    rows: Vec<([f64; FREE], f64, f64)>,
    costs: [([f64; FREE], f64, f64); 2],
    chain: usize,
    big_m: f64,
}

impl Case {
    fn new(random: &mut Rng) -> Self {
        let mut draw = |from, to| f64::from(random.i32(from..=to));
        let mut sum = |to| ([(); FREE].map(|()| draw(-9, 9)), draw(-9, 9), draw(0, to));
        let (rows, mut costs) = (vec![sum(12), sum(12)], [sum(5), sum(5)]);
        costs[0].0[0] *= 1000.0;
        Self { rows, costs, chain: random.usize(1..30), big_m: 10_f64.powi(random.i32(1..=9)) }
    }

    fn model(&self) -> Model {
        let mut model = Model::new();
        let mut binaries =
            |count| (0..count).map(|_| model.integer("", 0.0..=1.0)).collect::<Vec<_>>();
        let (free, chain) = (binaries(FREE), binaries(self.chain));
        let (amount, last) = (model.continuous("amount", 0.0..), chain[self.chain - 1]);
        let terms = |values: &[f64; FREE], of_last| {
            free.iter().copied().zip(*values).chain([(last, of_last)])
        };
        self.rows.iter().for_each(|(values, of_last, side)| {
            model.constrain("", terms(values, *of_last), ..=*side)
        });
        chain
            .windows(2)
            .rev()
            .for_each(|pair| model.constrain("", [(pair[1], 1.0), (pair[0], -1.0)], 0.0..));
        model.constrain("", [(chain[0], 1.0)], 1.0..);
        model.constrain("gate", [(amount, 1.0), (free[0], -self.big_m)], ..=0.0);
        model.constrain("need", [(amount, 1.0), (free[1], 2.5)], 2.5..);
        for (values, of_last, of_amount) in &self.costs {
            model.objective(
                "",
                Sense::Min,
                terms(values, *of_last).chain([(amount, *of_amount)]),
                0.0,
            );
        }
        model
    }

    fn points(&self) -> impl Iterator<Item = [f64; 2]> {
        (0..1_u32 << FREE).filter_map(|set| {
            let sum = |values: &[f64; FREE]| {
                (0..FREE).map(|i| values[i] * f64::from(set >> i & 1)).sum::<f64>()
            };
            let amount = if set & 2 == 0 { 2.5 } else { 0.0 };
            let fits =
                self.rows.iter().all(|(values, of_last, side)| sum(values) + of_last <= *side);
            (fits && set & 3 != 0).then(|| {
                self.costs
                    .map(|(values, of_last, of_amount)| sum(&values) + of_last + of_amount * amount)
            })
        })
    }
}

/// With each solver, as a small model without the short search, and as a large one.
fn outcomes(instance: &Instance, task: Task<'_>) -> Vec<Outcome> {
    let solvers = [
        Solver::Microlp,
        #[cfg(feature = "highs")]
        Solver::Highs,
    ];
    let both_ways = |solver| {
        let settings = Settings { short: 0, ..Settings::new(solver) };
        let (load, worker) = (&settings.load, &mut None);
        let link =
            &mut Link { load, worker, deadline: None, should_stop: &|| false, count_solve: &|| () };
        [small::optimise, strategy::optimise]
            .map(|optimise| optimise(instance, &settings, task, link))
    };
    solvers.into_iter().flat_map(both_ways).collect()
}

#[test]
fn optima_and_bounds_agree_with_enumeration() {
    let mut unfinished = 0;
    for seed in 0..400 {
        let random = &mut Rng::with_seed(seed);
        let case = Case::new(random);
        let (instance, weights) = (Instance::new(case.model()), &[0.25, 0.75]);
        let limit = random.bool().then(|| f64::from(random.i32(-10..20)));
        let cost = |y: [f64; 2]| weights[0] * y[0] + weights[1] * y[1];
        let within = case.points().filter(|y| limit.is_none_or(|limit| y[1] <= limit));
        let (least, limits) = (within.map(cost).reduce(f64::min), &[None, limit.map(binary)]);
        let known = outcomes(&instance, Task::new(&[1.0, 0.0], &[None, None])).swap_remove(0).best;
        let known = known.map(|known| known.0).filter(|_| seed % 2 == 0);
        let strict = Task { known: known.as_ref(), ..Task::new(weights, limits) };
        for task in [strict, Task { effort: Some(0), gap: 0.01, ..strict }] {
            for outcome in outcomes(&instance, task) {
                unfinished += usize::from(outcome.is_unfinished);
                let Some((best, shortfall)) = &outcome.best else {
                    let gave_up =
                        outcome.is_unfinished && outcome.bound <= least.or(Some(f64::MAX));
                    assert!(gave_up || (outcome.is_infeasible() && least.is_none()), "seed {seed}");
                    continue;
                };
                let (found, least) =
                    (cost([0, 1].map(|at| nearest(&best.point[at]))), least.unwrap());
                assert!(
                    found - shortfall <= least && least <= found,
                    "seed {seed}: {found} - {shortfall}, {least}"
                );
                let is_tight = found == least && *shortfall <= 0.01 + TOLERABLE_DOUBT * least.abs();
                assert!(
                    is_tight || task.effort.is_some(),
                    "seed {seed}: {found} - {shortfall}, not {least} {:?} {:?}",
                    outcome.weakness,
                    case.big_m
                );
            }
        }
    }
    assert!(unfinished > 0);
}
