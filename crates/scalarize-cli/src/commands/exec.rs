//! `scalarize exec`: any program as the oracle.

use std::ffi::OsString;

use anyhow::{Context, Result, ensure};
use scalarize::Bounds;
use scalarize::problems::{self, Declared};

use crate::arguments::{Shared, example};
use crate::solve::solve;

/// Solutions from a solver of your own, run as a program
#[derive(clap::Args)]
#[command(after_help = example("exec --objectives variance,fees --non-negative -- python3 portfolio.py"))]
#[command(
    mut_arg("objectives", |a| a.required(true).help("The names of the values in a point")),
    mut_arg("threads", |a| a.help("How many copies of the program may run at once [default: --in-flight, or 1]"))
)]
pub(crate) struct Arguments {
    /// The proven ratio between an answer's weighted sum and the best: 1 for an exact solver
    #[arg(long, value_name = "S", allow_negative_numbers = true)]
    sigma: Option<f64>,
    /// Declare that no feasible solution has a negative value
    #[arg(long)]
    non_negative: bool,
    /// The range of each objective, which grid and bisect need
    #[arg(long, value_name = "LO:HI,..", value_delimiter = ',', value_parser = range)]
    #[arg(allow_hyphen_values = true)]
    bounds: Vec<Bounds>,
    /// The program obeys the "limits" of a request, so that any factor can be reached
    #[arg(long)]
    takes_limits: bool,
    /// The program reads "gap", "seconds" and "start", and states its "bound"
    #[arg(long)]
    takes_hints: bool,
    /// The program can "mix" two solutions, as in a convex problem
    #[arg(long)]
    takes_mixes: bool,
    /// How far apart each objective's values lie: 1 for whole numbers, 0 for no step
    #[arg(long, value_name = "S,..", value_delimiter = ',', requires = "takes_limits")]
    steps: Vec<f64>,
    /// The least gap, or excess of a factor over 1, that the solver's tolerances allow
    #[arg(long, value_name = "R", requires = "takes_limits", default_value_t = 0.0)]
    resolution: f64,
    /// Fail if one answer takes longer than this
    #[arg(long, value_name = "SECONDS", allow_negative_numbers = true)]
    call_timeout: Option<f64>,
    #[command(flatten)]
    shared: Shared,
    /// The program and its arguments, which pass through no shell
    #[arg(last = true, required = true, value_name = "PROGRAM")]
    command: Vec<OsString>,
}

pub(crate) fn run(arguments: Arguments) -> Result<()> {
    let mut declared = Declared::default();
    (declared.sigma, declared.non_negative) = (arguments.sigma, arguments.non_negative);
    (declared.bounds, declared.takes_limits) = (arguments.bounds, arguments.takes_limits);
    (declared.takes_hints, declared.takes_mixes) = (arguments.takes_hints, arguments.takes_mixes);
    (declared.steps, declared.resolution) = (arguments.steps, arguments.resolution);
    solve("exec", arguments.shared.request(), |run| {
        problems::exec(&arguments.command, &declared, arguments.call_timeout, run)
    })
}

fn range(text: &str) -> Result<Bounds> {
    let (lower, upper) = text.split_once(':').context("expected LO:HI")?;
    let (lower, upper): (f64, f64) = (lower.trim().parse()?, upper.trim().parse()?);
    ensure!(lower.is_finite() && upper.is_finite() && lower <= upper, "expected finite LO <= HI");
    Ok(Bounds::new(lower, upper))
}
