//! What the subcommands of all problems do: start a run that can be stopped, and print its result.

use anyhow::Result;
use scalarize::problems::{self, Outcome, Request, Run};

use crate::{abandon, interrupt, terminal};

/// HiGHS, if the program that runs the command lends it.
pub(crate) static HIGHS: std::sync::OnceLock<scalarize::problems::OwnSolver> =
    std::sync::OnceLock::new();

/// Starts a run that Ctrl-C and its time limit end. Call this once.
pub(crate) fn start(problem: &'static str, mut request: Request, is_batch: bool) -> Result<Run> {
    request.cancel = interrupt::switch();
    let run = terminal::start(request, abandon::follow)?;
    abandon::watch(problem, run.clone(), is_batch);
    Ok(run)
}

pub(crate) fn solve(
    problem: &'static str,
    request: Request,
    work: impl FnOnce(&Run) -> problems::Result<Outcome>,
) -> Result<()> {
    let run = start(problem, request, false)?;
    terminal::present(&work(&run)?, &run)
}
