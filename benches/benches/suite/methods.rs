//! Whole runs on one thread.

use anyhow::Result;
use criterion::Criterion;
use scalarize::oracles::{Points, SpanningTree};
use scalarize::{Bisect, Grid, Method};
use scalarize_benches::generate;

pub(crate) fn bench(criterion: &mut Criterion) -> Result<()> {
    let mut group = criterion.benchmark_group("methods");
    let trees = SpanningTree::new(&generate::complete::<2>(100), |costs| *costs)?;
    let grid = Grid::epsilon(0.1).threads(1);
    let bisect = Bisect::epsilon(0.1).threads(1);
    group.bench_function("grid/tree-100", |b| b.iter(|| grid.run(&trees).unwrap()));
    group.bench_function("bisect/tree-100", |b| b.iter(|| bisect.run(&trees).unwrap()));

    // Calls this cheap leave the driver's own work to be measured.
    let points = Points::new(generate::points::<3>(20))?;
    group.bench_function("grid/points-20", |b| b.iter(|| grid.run(&points).unwrap()));
    Ok(())
}
