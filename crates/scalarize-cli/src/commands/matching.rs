//! `scalarize matching`.

use std::path::PathBuf;

use anyhow::Result;
use scalarize::problems::{self, Graph};

use crate::arguments::{Shared, example};
use crate::solve::solve;

/// Edges that pair all nodes
#[derive(clap::Args)]
#[command(after_help = example("matching crews.csv"))]
pub(crate) struct Arguments {
    /// An edge table, DIMACS, TNTP or TSPLIB file; further files add objectives
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    #[command(flatten)]
    shared: Shared,
}

pub(crate) fn run(arguments: Arguments) -> Result<()> {
    solve("matching", arguments.shared.request(), |run| {
        problems::matching(Graph::read(arguments.files, run)?, run)
    })
}
