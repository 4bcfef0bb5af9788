//! Weighted sums on New York, in units of one whole-graph Dijkstra.

use anyhow::Result;
use scalarize::{Call, Oracle};
use scalarize_benches::new_york::NewYork;
use scalarize_benches::{sweep, weight_spread};

use crate::row::Row;
use crate::setup::Setup;
use crate::timing::Fastest;

const ROUNDS: usize = 5;

pub(super) fn measure(setup: &Setup) -> Result<Vec<Row>> {
    let city = NewYork::<2>::read(&setup.data)?;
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
        Row::of_times(
            "New York: building the oracle and its first call / D",
            Fastest::mean(&first),
            unit,
        ),
        Row::of_times(
            "New York: a later call / D",
            Fastest::mean(&later) / calls_a_sweep as f64,
            unit,
        )
        .at_most(0.1),
    ])
}
