//! New York, if `SCALARIZE_DATA` names the data folder.

use std::env;

use anyhow::Result;
use criterion::Criterion;
use scalarize_benches::new_york::NewYork;

pub(crate) fn bench(criterion: &mut Criterion) -> Result<()> {
    let Some(data) = env::var_os("SCALARIZE_DATA") else { return Ok(()) };
    let city = NewYork::<2>::read(data.as_ref())?;
    let query = city.queries()[0];
    criterion.bench_function("baseline/new-york", |b| b.iter(|| city.baseline(query)));
    crate::oracles::calls(criterion, "path/new-york", &city.oracle(query)?)
}
