//! `scalarize assignment`.

use std::path::PathBuf;

use anyhow::Result;
use scalarize::problems;

use crate::arguments::{Shared, example};
use crate::solve::solve;

/// Pairings of rows with columns
#[derive(clap::Args)]
#[command(after_help = example("assignment shifts.txt --method extreme"))]
pub(crate) struct Arguments {
    /// A matrix with headings, a table (row, column, costs), or a size and square matrices; further files add objectives
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    #[command(flatten)]
    shared: Shared,
}

pub(crate) fn run(arguments: Arguments) -> Result<()> {
    solve("assignment", arguments.shared.request(), |run| {
        problems::assignment(arguments.files, run)
    })
}
