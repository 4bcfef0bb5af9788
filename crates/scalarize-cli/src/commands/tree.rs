//! `scalarize tree`.

use std::path::PathBuf;

use anyhow::Result;
use scalarize::problems::{self, Graph};

use crate::arguments::{Shared, example};
use crate::solve::solve;

/// Spanning trees
#[derive(clap::Args)]
#[command(after_help = example("tree cables.csv --max-solutions 3"))]
pub(crate) struct Arguments {
    /// An edge table, DIMACS, TNTP or TSPLIB file; further files add objectives
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    #[command(flatten)]
    shared: Shared,
}

pub(crate) fn run(arguments: Arguments) -> Result<()> {
    solve("tree", arguments.shared.request(), |run| {
        problems::tree(Graph::read(arguments.files, run)?, run)
    })
}
