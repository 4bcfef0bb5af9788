use std::time::Duration;

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use scalarize_core::Sense::{Max, Min};
use scalarize_core::{Adaptive, Convex, Error, Extreme, Front, Grid, Method, Sense, Status};
use scalarize_milp::{Milp, Model, ModelError, Values};

use crate::oracles;

const VARIABLES: usize = 5;

#[derive(Clone, Debug)]
struct Objective {
    sense: Sense,
    steps: Vec<i32>,
    constant: i32,
    unit: f64,
}

/// Variables from 0 to 2, and one constraint `load · x` in 4..=9.
#[derive(Clone, Debug)]
struct Instance {
    load: Vec<i32>,
    objectives: Vec<Objective>,
}

fn instances() -> impl Strategy<Value = Instance> {
    let row = |range| prop::collection::vec(range, VARIABLES);
    let objectives =
        (prop::sample::select(vec![-9, 0, 0]), 0..3_usize).prop_flat_map(move |(least, senses)| {
            let unit = prop::sample::select(vec![1.0, 0.1, 1e-9, 1e9]);
            let parts = (row(least..20), 0..30, unit, any::<bool>());
            let objective = parts.prop_map(move |(steps, constant, unit, max)| Objective {
                sense: if [false, true, max][senses] { Max } else { Min },
                steps,
                constant,
                unit,
            });
            prop::collection::vec(objective, 2..=3)
        });
    (row(1..5), objectives).prop_map(|(load, objectives)| Instance { load, objectives })
}

impl Instance {
    fn model(&self) -> Model {
        let mut model = Model::new();
        let x: Vec<_> = (0..VARIABLES).map(|i| model.integer(format!("x{i}"), 0.0..=2.0)).collect();
        let terms = |row: &[i32], unit: f64| -> Vec<_> {
            x.iter().zip(row).map(|(&x, &value)| (x, f64::from(value) * unit)).collect()
        };
        model.constrain("load", terms(&self.load, 1.0), 4.0..=9.0);
        for Objective { sense, steps, constant, unit } in &self.objectives {
            model.objective("f", *sense, terms(steps, *unit), f64::from(*constant) * unit);
        }
        model
    }

    /// The point of feasible `x`, in whole steps.
    fn point(&self, x: &[i32]) -> Option<Vec<i32>> {
        let dot = |row: &[i32]| row.iter().zip(x).map(|(a, x)| a * x).sum::<i32>();
        (4..=9)
            .contains(&dot(&self.load))
            .then(|| self.objectives.iter().map(|o| dot(&o.steps) + o.constant).collect())
    }

    fn all(&self) -> Vec<Vec<i32>> {
        let digits =
            |code: i32| (0..VARIABLES as u32).map(|i| code / 3_i32.pow(i) % 3).collect::<Vec<_>>();
        (0..3_i32.pow(VARIABLES as u32)).filter_map(|code| self.point(&digits(code))).collect()
    }

    fn behind(&self, x: &[i32], y: &[i32], j: usize) -> i32 {
        if self.objectives[j].sense == Max { y[j] - x[j] } else { x[j] - y[j] }
    }

    /// The front's points, after holding it to all that it claims.
    fn judge(&self, front: &Front<Values>) -> Vec<Vec<i32>> {
        assert!(front.failure().is_none(), "{:?}", front.failure());
        let recost = |values: &Values| {
            self.point(&values.as_slice().iter().map(|&v| v as i32).collect::<Vec<_>>())
        };
        let found: Vec<_> =
            front.tradeoffs().iter().map(|t| recost(t.solution()).unwrap()).collect();
        for (tradeoff, point) in front.tradeoffs().iter().zip(&found) {
            let in_steps = tradeoff.point().iter().zip(&self.objectives).map(|(y, o)| y / o.unit);
            assert!(in_steps.zip(point).all(|(y, &exact)| (y - f64::from(exact)).abs() < 1e-9));
        }
        let allowed = |x: &[i32], y: &[i32], j: usize| match (front.factor(), front.gap()) {
            (Some(factor), _) => (factor - 1.0) * f64::from(x[j].min(y[j])),
            (_, Some(gap)) => {
                gap * front.certificate().scales().unwrap()[j] / self.objectives[j].unit
            }
            _ => f64::INFINITY,
        };
        let close = |x: &[i32], y: &[i32]| {
            (0..x.len()).all(|j| f64::from(self.behind(x, y, j)) <= allowed(x, y, j) + 1e-8)
        };
        assert!(self.all().iter().all(|y| found.iter().any(|x| close(x, y))));
        found
    }
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 60, rng_seed: RngSeed::Fixed(7), failure_persistence: None, ..ProptestConfig::default()
    })]

    #[test]
    fn fronts_match_enumeration(instance in instances()) {
        let all = instance.all();
        let beats = |x: &Vec<i32>, y: &Vec<i32>| x != y && (0..x.len()).all(|j| instance.behind(x, y, j) <= 0);
        let mut efficient: Vec<_> = all.iter().filter(|y| !all.iter().any(|x| beats(x, y))).cloned().collect();
        efficient.sort();
        efficient.dedup();
        for oracle in oracles(&instance.model()) {
            prop_assert_eq!(&instance.judge(&Adaptive::factor(1.0).run(&oracle).unwrap()), &efficient);
            let extreme = instance.judge(&Extreme::new().run(&oracle).unwrap());
            prop_assert!(extreme.iter().all(|y| efficient.contains(y)));

            let rough = oracle.with_mip_gap(0.3).unwrap();
            instance.judge(&Convex::epsilon(0.1).run(&rough).unwrap());
            let front = Adaptive::factor(1.1).run(&rough).unwrap();
            prop_assert_eq!((front.status(), front.sigma()), (Status::Reached, None));
            instance.judge(&front);
        }
    }
}

/// A knapsack with two profits, from a fixed generator.
fn knapsack(items: usize) -> Model {
    let mut state = 1_u64;
    let mut draw = || {
        state =
            state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        f64::from((state >> 40) as u32 % 300 + 1)
    };
    let mut model = Model::new();
    let x: Vec<_> = (0..items).map(|i| model.integer(format!("x{i}"), 0.0..=1.0)).collect();
    let mut row = || x.iter().map(|&x| (x, draw())).collect::<Vec<_>>();
    model.constrain("weight", row(), ..=75.0 * items as f64);
    model.objective("first", Max, row(), 0.0);
    model.objective("second", Max, row(), 0.0);
    model
}

#[test]
fn a_knapsack_of_200_items_takes_two_calls_an_extreme_point() {
    for oracle in oracles(&knapsack(200)) {
        let front = Extreme::new().run(&oracle).unwrap();
        assert!(
            front.len() > 20 && front.calls() <= 2 * front.len() as u64 + 1,
            "{}",
            front.calls()
        );
    }
}

#[test]
fn a_call_that_runs_out_of_time_is_not_infeasible() {
    for oracle in oracles(&knapsack(400)) {
        for micros in [0, 300, 3_000, 30_000] {
            let front =
                Adaptive::factor(1.0).time_limit(Duration::from_micros(micros)).run(&oracle);
            assert_eq!(front.unwrap().status(), Status::TimeLimit);
        }
    }
}

#[test]
fn an_integer_without_a_bound_can_be_unbounded_and_a_gap_between_integers_infeasible() {
    let mut model = Model::new();
    let x = model.integer("x", 0.0..);
    model.objective("low", Min, [(x, 1.0)], 0.0);
    model.objective("high", Max, [(x, 1.0)], 0.0);
    for oracle in oracles(&model) {
        assert!(matches!(Extreme::new().run(&oracle), Err(Error::Unbounded { objective: 1, .. })));
    }
    model.constrain("odd", [(x, 2.0)], 3.0..=3.5);
    for oracle in oracles(&model) {
        assert!(matches!(Extreme::new().run(&oracle), Err(Error::Infeasible(_))));
    }
}

#[test]
fn a_variable_that_an_equation_makes_whole_allows_the_whole_front_and_a_grid() {
    let mut model = Model::new();
    let (x, total) = (model.integer("x", 1.0..=4.0), model.continuous("total", ..));
    model.constrain("sum", [(total, 1.0), (x, 3001.0)], 20_000.0..=20_000.0);
    model.objective("x", Min, [(x, 1.0)], 0.0);
    model.objective("total", Min, [(total, 1.0)], 0.0);
    for oracle in oracles(&model) {
        assert_eq!(Adaptive::factor(1.0).run(&oracle).unwrap().len(), 4);
        assert!(Grid::epsilon(0.5).run(&oracle).unwrap().factor().unwrap() < 2.5);
    }
}

#[test]
fn a_senseless_model_is_refused_by_name() {
    let refusal = |range, coefficient| {
        let mut model = Model::new();
        let x = model.integer("x", range);
        model.objective("cost", Min, [(x, coefficient)], 0.0);
        Milp::new(model).unwrap_err()
    };
    assert!(matches!(refusal(0.2..=0.8, 1.0), ModelError::EmptyRange { .. }));
    assert!(refusal(0.0..=f64::NAN, 1.0).to_string().contains("\"x\""));
    assert!(refusal(0.0..=1.0, f64::INFINITY).to_string().contains("\"cost\""));
    assert_eq!(Milp::new(Model::new()).unwrap_err(), ModelError::Empty);
}
