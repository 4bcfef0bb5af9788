//! Each oracle over a spread of weights, with its scratch reused.

use anyhow::Result;
use criterion::{Criterion, Throughput};
use scalarize::oracles::{
    Assignment, Baker, Christofides, KCenter, Knapsack, MinimumCut, PerfectMatching, Points,
    SetCover, ShortestPath, SpanningTree, VertexCover,
};
use scalarize::petgraph::graph::NodeIndex;
use scalarize::{Call, Oracle};
use scalarize_benches::{generate, sweep, weight_spread};

pub(crate) fn bench(criterion: &mut Criterion) -> Result<()> {
    let lattice = generate::lattice::<2>(100);
    let [source, target] = [0, lattice.node_count() - 1].map(NodeIndex::new);
    let paths = ShortestPath::new(&lattice, source, target, |costs| *costs)?;
    calls(criterion, "path/lattice-10000", &paths)?;
    calls(criterion, "tree/lattice-10000", &SpanningTree::new(&lattice, |costs| *costs)?)?;
    let cuts = MinimumCut::new(&lattice, source, target, |costs| *costs)?;
    calls(criterion, "cut/lattice-10000", &cuts)?;

    let complete = generate::complete::<2>(300);
    calls(criterion, "tree/complete-300", &SpanningTree::new(&complete, |costs| *costs)?)?;
    calls(criterion, "matching/complete-300", &PerfectMatching::new(&complete, |costs| *costs)?)?;
    let cells = generate::points::<2>(300 * 300).into_iter().enumerate();
    let cells = cells.map(|(at, costs)| (at / 300, at % 300, costs));
    calls(criterion, "assignment/300x300", &Assignment::new(300, 300, cells)?)?;
    let cities = generate::cities(300);
    calls(criterion, "tour/cities-300", &Christofides::new(&cities, |costs| *costs)?)?;
    let plain = Christofides::new(&cities, |costs| *costs)?.plain();
    calls(criterion, "tour/cities-300-plain", &plain)?;
    calls(criterion, "set-cover/400x4000", &SetCover::new(400, generate::set_system(400, 4000))?)?;

    let costs = generate::points::<2>(lattice.node_count());
    let weighted = lattice.map(|node, _| costs[node.index()], |_, _| ());
    calls(criterion, "vertex-cover/lattice-10000", &VertexCover::new(&weighted, |costs| *costs)?)?;
    calls(criterion, "baker/lattice-10000", &Baker::new(&weighted, 0.25, |costs| *costs)?)?;
    calls(criterion, "k-center/cities-300", &KCenter::new(&cities, 10, |costs| *costs)?)?;
    let items = generate::points::<3>(750);
    let items = items.iter().map(|&[size, a, b]| (size as u64, [a, b]));
    let capacity = items.clone().map(|(size, _)| size).sum::<u64>() / 2;
    calls(criterion, "knapsack/750", &Knapsack::new(capacity, items)?)?;
    calls(criterion, "points/10000", &Points::new(costs)?)
}

/// The throughput is in calls a second.
pub(crate) fn calls(criterion: &mut Criterion, name: &str, oracle: &impl Oracle) -> Result<()> {
    let mut scratch = Default::default();
    let weights = weight_spread(oracle.solve(&Call::new(&[0.5, 0.5]), &mut scratch)?.point());
    criterion
        .benchmark_group("oracles")
        .throughput(Throughput::Elements(weights.len() as u64))
        .bench_function(name, |b| b.iter(|| sweep(oracle, &weights, &mut scratch).unwrap()));
    Ok(())
}
