//! `scalarize vertex-cover`.

use std::path::PathBuf;

use anyhow::Result;
use scalarize::problems;

use crate::arguments::{Shared, example};
use crate::solve::solve;

/// Vertices that together touch every edge
#[derive(clap::Args)]
#[command(after_help = example("vertex-cover corridors.csv --vertex-costs cameras.csv"))]
pub(crate) struct Arguments {
    /// The edges, in any graph format; costs of edges are not used
    file: PathBuf,
    /// A table with an id and its costs in each row
    #[arg(long, value_name = "FILE")]
    vertex_costs: PathBuf,
    /// The textbook algorithm alone: faster calls, but worse solutions and a weaker proof
    #[arg(long)]
    plain: bool,
    /// Baker's scheme, for planar graphs: each weighted sum within 1 + TAU
    #[arg(long, value_name = "TAU", conflicts_with = "plain", allow_negative_numbers = true)]
    ptas: Option<f64>,
    #[command(flatten)]
    shared: Shared,
}

pub(crate) fn run(arguments: Arguments) -> Result<()> {
    solve("vertex-cover", arguments.shared.request_with(arguments.plain, arguments.ptas), |run| {
        problems::vertex_cover(arguments.file, arguments.vertex_costs, run)
    })
}
