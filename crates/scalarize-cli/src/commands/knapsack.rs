//! `scalarize knapsack`.

use std::path::PathBuf;

use anyhow::Result;
use scalarize::problems::{self, Capacity};

use crate::arguments::{Shared, example};
use crate::solve::solve;

/// Items that fit a capacity, with their profits maximised
#[derive(clap::Args)]
#[command(after_help = example("knapsack cargo.csv --capacity 100"))]
pub(crate) struct Arguments {
    /// A table with one item a row: its weight and its profits
    file: PathBuf,
    /// The most that the chosen items may weigh
    #[arg(long, value_name = "C", allow_negative_numbers = true)]
    capacity: Capacity,
    /// The column of weights
    #[arg(long, value_name = "COLUMN", default_value = "weight")]
    weight: String,
    #[command(flatten)]
    shared: Shared,
}

pub(crate) fn run(arguments: Arguments) -> Result<()> {
    solve("knapsack", arguments.shared.request(), |run| {
        problems::knapsack(arguments.file, arguments.capacity, &arguments.weight, run)
    })
}
