//! Reading from memory.

use anyhow::Result;
use criterion::{Criterion, Throughput};
use scalarize::formats::{Graph, Options, Source};
use scalarize_benches::generate;

pub(crate) fn bench(criterion: &mut Criterion) -> Result<()> {
    let text = generate::dimacs(&generate::lattice::<2>(200));
    let mut group = criterion.benchmark_group("formats");
    group.throughput(Throughput::Bytes(text.len() as u64));
    let sources = [Source::new("lattice.gr", text)?];
    group.bench_function("dimacs", |b| {
        b.iter(|| Graph::read(&sources, &Options::default()).unwrap())
    });
    Ok(())
}
