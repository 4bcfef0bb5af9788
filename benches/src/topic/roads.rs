//! Weighted sums on New York, in units of one whole-graph Dijkstra.

use anyhow::Result;
use scalarize::{Call, Oracle};
use scalarize_benches::new_york::NewYork;
use scalarize_benches::{sweep, weight_spread};

use crate::row::{Row, Target};
use crate::setup::Setup;
use crate::timing::Fastest;

const ROUNDS: usize = 5;

pub(super) fn measure(setup: &Setup) -> Result<Vec<Row>> {
    let city = NewYork::read(&setup.data)?;
    let untimed = || vec![Fastest::UNTIMED; city.queries().len()];
    let (mut baseline, mut first, mut later) = (untimed(), untimed(), untimed());
    let mut calls_a_sweep = 0;
    for _ in 0..ROUNDS {
        for (index, &query) in city.queries().iter().enumerate() {
            baseline[index].time(|| city.baseline(query));
            // A new oracle each round, so that no timed call repeats one that it has seen.
            let (oracle, answer) = first[index].time(|| -> Result<_> {
                let oracle = city.oracle(query)?;
                let answer = oracle.solve(&Call::new(&[0.5, 0.5]), &mut ())?;
                Ok((oracle, answer))
            })?;
            let weights = weight_spread(answer.point());
            calls_a_sweep = weights.len();
            later[index].time(|| sweep(&oracle, &weights, &mut ()))?;
        }
    }
    let unit = Fastest::mean(&baseline);
    Ok(vec![
        Row {
            name: "New York: building the oracle and its first call / D".into(),
            time: Fastest::mean(&first),
            unit,
            target: None,
        },
        Row {
            name: "New York: a later call / D".into(),
            time: Fastest::mean(&later) / calls_a_sweep as f64,
            unit,
            target: Some(Target::AtMost(0.1)),
        },
    ])
}
