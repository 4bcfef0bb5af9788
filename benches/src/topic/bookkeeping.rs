//! What `Adaptive` costs beside its oracle.

use std::collections::HashSet;
use std::sync::Mutex;

use anyhow::{Result, ensure};
use scalarize::{Adaptive, Answer, FnOracle, Method};
use scalarize_benches::generate;

use crate::row::Row;
use crate::setup::Setup;
use crate::timing::Fastest;

const ROUNDS: usize = 3;
const FACTOR: f64 = 1.04;
const LEAST_SOLUTIONS: usize = 2000;

pub(super) fn measure(_: &Setup) -> Result<Vec<Row>> {
    // The result is thinned, so it does not tell how many solutions the run had to hold.
    let found = Mutex::new(HashSet::new());
    let ball = FnOracle::new(4, |weights: &[f64]| {
        let point = generate::on_ball::<4>(weights);
        found.lock().expect("no call panics").insert(point.map(f64::to_bits));
        Ok(Answer::new((), point))
    });
    let ball = ball.exact().with_non_negative_values();
    let mut run = Fastest::UNTIMED;
    let mut calls = 0;
    for _ in 0..ROUNDS {
        calls = run.time(|| Adaptive::factor(FACTOR).threads(1).run(&ball))?.calls();
    }
    let solutions = found.into_inner()?.len();
    ensure!(solutions >= LEAST_SOLUTIONS, "only {solutions} solutions: lower the factor");
    Ok(vec![
        Row::of_times(
            format!("adaptive, p = 4, {solutions} solutions: one of {calls} calls / 1 ms"),
            run.seconds() / calls as f64,
            1e-3,
        )
        .at_most(1.0),
    ])
}
