//! `scalarize demo`: routes across a sample that is built in.

use anyhow::Result;
use scalarize::problems::{self, Graph};

use crate::arguments::Shared;
use crate::output::note;
use crate::solve::solve;

/// Routes in a built-in sample: try this first
#[derive(clap::Args)]
#[command(after_help = "Example:\n  scalarize demo --factor 1.02 --report town.html")]
pub(crate) struct Arguments {
    #[command(flatten)]
    shared: Shared,
}

pub(crate) fn run(arguments: Arguments) -> Result<()> {
    solve("path", arguments.shared.request(), |run| {
        problems::path(Graph::sample(run)?, "station", "harbour", run)
    })?;
    note("for your own roads: scalarize path FILE --source A --target B");
    Ok(())
}
