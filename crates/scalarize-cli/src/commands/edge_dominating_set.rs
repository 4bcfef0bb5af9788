//! `scalarize edge-dominating-set`.

use std::path::PathBuf;

use anyhow::Result;
use scalarize::problems::{self, Graph};

use crate::arguments::{Shared, example};
use crate::solve::solve;

/// Edges that together touch every edge
#[derive(clap::Args)]
#[command(after_help = example("edge-dominating-set crews.csv"))]
pub(crate) struct Arguments {
    /// An edge table, DIMACS, TNTP or TSPLIB file; further files add objectives
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// The rounded LP alone: faster calls, but worse solutions and a weaker proof
    #[arg(long)]
    plain: bool,
    #[command(flatten)]
    shared: Shared,
}

pub(crate) fn run(arguments: Arguments) -> Result<()> {
    solve("edge-dominating-set", arguments.shared.request_with(arguments.plain, None), |run| {
        problems::edge_dominating_set(Graph::read(arguments.files, run)?, run)
    })
}
