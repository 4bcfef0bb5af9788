//! `scalarize k-tree`.

use std::path::PathBuf;

use anyhow::Result;
use scalarize::problems::{self, Graph};

use crate::arguments::{Shared, example};
use crate::solve::solve;

/// Trees on a given number of vertices
#[derive(clap::Args)]
#[command(after_help = example("k-tree cables.csv --vertices 4"))]
pub(crate) struct Arguments {
    /// An edge table, DIMACS, TNTP or TSPLIB file; further files add objectives
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// How many vertices the tree has
    #[arg(long, value_name = "K")]
    vertices: usize,
    /// A vertex that the tree must hold
    #[arg(long, value_name = "ID", allow_negative_numbers = true)]
    root: Option<String>,
    /// The primal-dual algorithm alone: faster calls, but worse solutions and a weaker proof
    #[arg(long)]
    plain: bool,
    #[command(flatten)]
    shared: Shared,
}

pub(crate) fn run(arguments: Arguments) -> Result<()> {
    solve("k-tree", arguments.shared.request_with(arguments.plain, None), |run| {
        problems::k_tree(
            Graph::read(arguments.files, run)?,
            arguments.vertices,
            arguments.root.map(Into::into),
            run,
        )
    })
}
