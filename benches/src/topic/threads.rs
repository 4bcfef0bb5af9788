//! What a second thread gains.

use anyhow::Result;
use scalarize::oracles::SpanningTree;
use scalarize::{Grid, Method};
use scalarize_benches::generate;

use crate::row::{Row, Target};
use crate::setup::Setup;
use crate::timing::Fastest;

const ROUNDS: usize = 9;
const VERTICES: usize = 150;

pub(super) fn measure(_: &Setup) -> Result<Vec<Row>> {
    Ok(vec![grid_on_trees::<2>(0.005)?, grid_on_trees::<3>(0.3)?])
}

fn grid_on_trees<const P: usize>(epsilon: f64) -> Result<Row> {
    let oracle = SpanningTree::new(&generate::complete::<P>(VERTICES), |costs| *costs)?;
    let run = |threads| Grid::epsilon(epsilon).threads(threads).run(&oracle);
    let (mut one, mut two) = (Fastest::UNTIMED, Fastest::UNTIMED);
    let mut calls = 0;
    for _ in 0..ROUNDS {
        calls = one.time(|| run(1))?.calls();
        two.time(|| run(2))?;
    }
    Ok(Row {
        name: format!("grid on trees, p = {P}, {calls} calls: 1 thread / 2 threads"),
        time: one.seconds(),
        unit: two.seconds(),
        target: Some(Target::AtLeast(1.7)),
    })
}
