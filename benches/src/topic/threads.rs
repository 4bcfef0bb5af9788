//! What a second thread gains, and what it can gain on this machine.

use std::hint::black_box;
use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::thread;

use anyhow::Result;
use scalarize::oracles::SpanningTree;
use scalarize::{Answer, Bounded, Bounds, Call, Grid, Method, Oracle, OracleError};
use scalarize_benches::generate;

use crate::row::Row;
use crate::setup::Setup;
use crate::timing::Fastest;

const ROUNDS: usize = 9;
const VERTICES: usize = 150;

pub(super) fn measure(_: &Setup) -> Result<Vec<Row>> {
    Ok([grid_on_trees::<2>(0.005)?, grid_on_trees::<3>(0.3)?].into_iter().flatten().collect())
}

fn grid_on_trees<const P: usize>(epsilon: f64) -> Result<[Row; 2]> {
    let oracle = SpanningTree::new(&generate::complete::<P>(VERTICES), |costs| *costs)?;
    let recorder = Recorder { oracle: &oracle, weights: Mutex::default() };
    Grid::epsilon(epsilon).threads(1).run(&recorder)?;
    let weights = recorder.weights.into_inner()?;

    let (mut grid, mut control) = ([Fastest::UNTIMED; 2], [Fastest::UNTIMED; 2]);
    for _ in 0..ROUNDS {
        for threads in [1, 2] {
            grid[threads - 1].time(|| Grid::epsilon(epsilon).threads(threads).run(&oracle))?;
            control[threads - 1].time(|| replay(&oracle, &weights, threads))?;
        }
    }
    let row = |name: String, [one, two]: [Fastest; 2]| {
        Row::of_times(name + ": 1 thread / 2 threads", one.seconds(), two.seconds())
    };
    Ok([
        row(format!("grid on trees, p = {P}, {} calls", weights.len()), grid).at_least(1.7),
        row("control, the same calls on plain threads".into(), control),
    ])
}

/// Makes the calls without any method: each thread takes the next one that is left.
fn replay<O: Oracle>(oracle: &O, weights: &[Vec<f64>], threads: usize) -> Result<(), OracleError> {
    let next = AtomicUsize::new(0);
    let work = || {
        let mut scratch = O::Scratch::default();
        while let Some(weights) = weights.get(next.fetch_add(1, Ordering::Relaxed)) {
            black_box(oracle.solve(&Call::new(weights), &mut scratch)?);
        }
        Ok(())
    };
    thread::scope(|scope| {
        let others: Vec<_> = (1..threads).map(|_| scope.spawn(work)).collect();
        work()?;
        others.into_iter().try_for_each(|other| other.join().expect("no call panics"))
    })
}

/// Notes the weights of each call.
struct Recorder<'a, O> {
    oracle: &'a O,
    weights: Mutex<Vec<Vec<f64>>>,
}

impl<O: Oracle> Oracle for Recorder<'_, O> {
    type Solution = O::Solution;
    type Scratch = O::Scratch;

    fn objectives(&self) -> usize {
        self.oracle.objectives()
    }

    fn sigma(&self) -> Option<f64> {
        self.oracle.sigma()
    }

    fn non_negative(&self) -> bool {
        self.oracle.non_negative()
    }

    fn solve(
        &self,
        call: &Call<'_, O::Solution>,
        scratch: &mut O::Scratch,
    ) -> Result<Answer<O::Solution>, OracleError> {
        self.weights.lock().expect("no call panics").push(call.weights().into());
        self.oracle.solve(call, scratch)
    }
}

impl<O: Bounded> Bounded for Recorder<'_, O> {
    fn bounds(&self) -> Result<Vec<Bounds>, OracleError> {
        self.oracle.bounds()
    }
}
