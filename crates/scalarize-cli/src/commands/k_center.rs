//! `scalarize k-center`.

use std::path::PathBuf;

use anyhow::Result;
use scalarize::problems::{self, Graph};

use crate::arguments::{Shared, example};
use crate::solve::solve;

/// Centres that keep every point near
#[derive(clap::Args)]
#[command(after_help = example("k-center villages.csv --centers 3"))]
pub(crate) struct Arguments {
    /// A TSPLIB file, a matrix with headings or a connected graph; further files add objectives
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// The number of centres
    #[arg(long, value_name = "K")]
    centers: usize,
    /// Measure along shortest paths even if the graph is complete
    #[arg(long)]
    shortest_paths: bool,
    #[command(flatten)]
    shared: Shared,
}

pub(crate) fn run(arguments: Arguments) -> Result<()> {
    solve("k-center", arguments.shared.request(), |run| {
        problems::k_center(
            Graph::read(arguments.files, run)?,
            arguments.centers,
            arguments.shortest_paths,
            run,
        )
    })
}
