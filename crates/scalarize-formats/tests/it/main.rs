//! Tests of the readers, through the public interface.

mod code_pages;
mod cost_matrix;
mod damaged;
mod dialects;
mod doubts;
mod exports;
mod joined;
mod networks;
mod programs;
mod saved;
mod set_cover;
mod tables;
mod tsplib;
mod units;
mod workbooks;
mod writers;

use scalarize_formats::{Costs, Error, Graph, Options, Source};

fn source(text: &str) -> Source {
    Source::new("in.txt", text).unwrap()
}

fn graph(text: &str) -> Result<Graph, Error> {
    Graph::read(&[source(text)], &Options::default())
}

fn values(costs: &Costs) -> Vec<f64> {
    costs.rows().flatten().copied().collect()
}

#[track_caller]
fn assert_error<T: std::fmt::Debug>(result: Result<T, Error>, parts: &[&str]) {
    let message = result.unwrap_err().to_string();
    assert!(parts.iter().all(|part| message.contains(part)), "{message:?} lacks one of {parts:?}");
}
