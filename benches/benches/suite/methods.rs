//! Whole runs on one thread.

use anyhow::Result;
use criterion::Criterion;
use scalarize::oracles::{Points, SpanningTree};
use scalarize::{Adaptive, Answer, Bisect, Convex, Extreme, FnOracle, Grid, Method};
use scalarize_benches::generate;

pub(crate) fn bench(criterion: &mut Criterion) -> Result<()> {
    let mut group = criterion.benchmark_group("methods");
    let trees = SpanningTree::new(&generate::complete::<2>(100), |costs| *costs)?;
    let grid = Grid::epsilon(0.1).threads(1);
    let bisect = Bisect::epsilon(0.1).threads(1);
    group.bench_function("grid/tree-100", |b| b.iter(|| grid.run(&trees).unwrap()));
    group.bench_function("bisect/tree-100", |b| b.iter(|| bisect.run(&trees).unwrap()));
    let adaptive = Adaptive::factor(1.05).threads(1);
    let convex = Convex::epsilon(0.1).threads(1);
    let extreme = Extreme::new().threads(1);
    group.bench_function("adaptive/tree-100", |b| b.iter(|| adaptive.run(&trees).unwrap()));
    group.bench_function("convex/tree-100", |b| b.iter(|| convex.run(&trees).unwrap()));
    group.bench_function("extreme/tree-100", |b| b.iter(|| extreme.run(&trees).unwrap()));

    // Calls this cheap leave the driver's own work to be measured.
    let points = Points::new(generate::points::<3>(20))?;
    group.bench_function("grid/points-20", |b| b.iter(|| grid.run(&points).unwrap()));
    let ball = FnOracle::new(3, |w: &[f64]| Ok(Answer::new((), generate::on_ball::<3>(w))));
    let ball = ball.exact().with_non_negative_values();
    let few = adaptive.clone().max_solutions(10);
    group.bench_function("adaptive/ball-3", |b| b.iter(|| adaptive.run(&ball).unwrap()));
    group.bench_function("adaptive/ball-3-best-10", |b| b.iter(|| few.run(&ball).unwrap()));
    group.bench_function("convex/ball-3", |b| b.iter(|| convex.run(&ball).unwrap()));
    Ok(())
}
