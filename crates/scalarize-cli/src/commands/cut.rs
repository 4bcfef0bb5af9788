//! `scalarize cut`.

use std::path::PathBuf;

use anyhow::Result;
use scalarize::problems::{self, Graph};

use crate::arguments::{Shared, example};
use crate::input::Direction;
use crate::solve::solve;

/// Edges that separate two nodes
#[derive(clap::Args)]
#[command(after_help = example("cut pipes.csv --source well --target town"))]
pub(crate) struct Arguments {
    /// An edge table, GraphML, DIMACS, TNTP or TSPLIB file; further files add objectives
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// The node from which no route may be left
    #[arg(long, value_name = "ID", allow_negative_numbers = true)]
    source: String,
    /// The node to cut off from the source
    #[arg(long, value_name = "ID", allow_negative_numbers = true)]
    target: String,
    #[command(flatten)]
    direction: Direction,
    #[command(flatten)]
    shared: Shared,
}

pub(crate) fn run(arguments: Arguments) -> Result<()> {
    solve("cut", arguments.direction.add_to(arguments.shared.request()), |run| {
        problems::cut(Graph::read(arguments.files, run)?, arguments.source, arguments.target, run)
    })
}
