//! The criterion suite, a module a topic.

mod formats;
mod methods;
mod oracles;
mod roads;

use criterion::Criterion;

fn main() {
    let mut criterion = Criterion::default().sample_size(20).configure_from_args();
    for topic in [formats::bench, methods::bench, oracles::bench, roads::bench] {
        topic(&mut criterion).expect("a benchmark's instance should be sound");
    }
    criterion.final_summary();
}
