//! `scalarize path`.

use std::path::PathBuf;

use anyhow::{Context, Result};
use scalarize::problems::{self, Graph, Network};

use crate::arguments::{Shared, example};
use crate::batch;
use crate::input::Direction;
use crate::solve::{solve, start};

/// Routes between two nodes
#[derive(clap::Args)]
#[command(after_help = example("path roads.csv --source a1 --target e5 --factor 1.02"))]
pub(crate) struct Arguments {
    /// An edge table, GraphML, DIMACS, TNTP or TSPLIB file, or that of `prepare`; further files add objectives
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// The node where routes start
    #[arg(
        long,
        value_name = "ID",
        allow_negative_numbers = true,
        required_unless_present = "queries"
    )]
    source: Option<String>,
    /// The node where routes end
    #[arg(
        long,
        value_name = "ID",
        allow_negative_numbers = true,
        required_unless_present = "queries"
    )]
    target: Option<String>,
    /// Answer each "source target" line of this file, or a DIMACS .p2p file, in parallel
    #[arg(long, value_name = "FILE", conflicts_with_all = ["source", "target", "plot", "report"])]
    queries: Option<PathBuf>,
    #[command(flatten)]
    direction: Direction,
    #[command(flatten)]
    shared: Shared,
}

pub(crate) fn run(arguments: Arguments) -> Result<()> {
    let request = arguments.direction.add_to(arguments.shared.request());
    let Some(queries) = arguments.queries else {
        let (source, target) =
            arguments.source.zip(arguments.target).context("give --source and --target")?;
        return solve("path", request, |run| {
            problems::path(Graph::read(arguments.files, run)?, source, target, run)
        });
    };
    let run = start("path", request, true)?;
    run.check_for_batch()?;
    let queries = run.open(&queries).context("cannot read the queries")?;
    batch::answer(&Network::new(Graph::read(arguments.files, &run)?, &run)?, &queries, &run)
}
