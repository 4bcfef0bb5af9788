//! `scalarize points`.

use std::path::PathBuf;

use anyhow::Result;
use scalarize::problems;

use crate::arguments::{Shared, example};
use crate::solve::solve;

/// Rows of a table
#[derive(clap::Args)]
#[command(after_help = example("points laptops.csv --format json --output result.json"))]
pub(crate) struct Arguments {
    /// A table with one point a row; further files add rows
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    #[command(flatten)]
    shared: Shared,
}

pub(crate) fn run(arguments: Arguments) -> Result<()> {
    solve("points", arguments.shared.request(), |run| problems::points(arguments.files, run))
}
