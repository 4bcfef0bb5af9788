//! `scalarize set-cover`.

use std::path::PathBuf;

use anyhow::Result;
use scalarize::problems;

use crate::arguments::{Shared, example};
use crate::solve::solve;

/// Sets that together hold every element
#[derive(clap::Args)]
#[command(after_help = example("set-cover depots.txt"))]
pub(crate) struct Arguments {
    /// An OR-Library or vOptLib file; further files add objectives
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// The number of cost vectors in each file [default: the only number that fits]
    #[arg(long, value_name = "N")]
    cost_vectors: Option<usize>,
    /// The textbook algorithm alone: faster calls, but worse solutions and a weaker proof
    #[arg(long)]
    plain: bool,
    #[command(flatten)]
    shared: Shared,
}

pub(crate) fn run(arguments: Arguments) -> Result<()> {
    let mut request = arguments.shared.request_with(arguments.plain, None);
    request.cost_vectors = arguments.cost_vectors;
    solve("set-cover", request, |run| problems::set_cover(arguments.files, run))
}
