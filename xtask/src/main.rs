//! Development tasks, run as `cargo xtask TASK`.

mod browser;
mod cargo;
mod ci;
mod conformance;
mod install;

use std::ffi::OsString;
use std::path::{self, PathBuf};
use std::process::ExitCode;

use anyhow::Result;
use clap::Parser;

/// Development tasks.
#[derive(Parser)]
#[command(bin_name = "cargo xtask")]
enum Task {
    /// Run every check: formatting, lints, tests, documentation, installation, the paper and conformance.
    Ci {
        /// The data folder [default: ../shared/data, seen from the workspace].
        data: Option<PathBuf>,
    },
    /// Run the command on public instances and hold its results against published fronts.
    Conformance {
        /// The data folder.
        data: PathBuf,
        /// Run this suite alone.
        #[arg(long, value_name = "SUITE", value_parser = conformance::suite_names())]
        only: Option<String>,
        /// Build with HiGHS, and run the models with both solvers.
        #[arg(long)]
        highs: bool,
    },
    /// Use the reports and plots in headless Chromium.
    Browser(browser::Options),
    /// Install the command and use the libraries outside the checkout, from git and from packages.
    Install,
    /// Run and measure every statement of the paper, and draw its figures.
    Paper {
        /// Where the figures go [default: target/paper in the workspace].
        #[arg(long, value_name = "FOLDER")]
        figures: Option<PathBuf>,
    },
    /// Print speed ratios, each measured within this run.
    Bench {
        /// The data folder.
        data: PathBuf,
        /// Passed on: `--only TOPIC`, and the peers: `--boa`, `--apex`, `--python`, `--tour-peer`.
        #[arg(trailing_var_arg = true, allow_hyphen_values = true)]
        options: Vec<OsString>,
    },
}

fn main() -> ExitCode {
    match run(Task::parse()) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error:#}");
            ExitCode::FAILURE
        }
    }
}

fn run(task: Task) -> Result<()> {
    match task {
        Task::Ci { data } => ci::run(&data.unwrap_or_else(|| cargo::root().join("../shared/data"))),
        Task::Conformance { data, only, highs } => conformance::run(&data, only.as_deref(), highs),
        Task::Browser(options) => browser::run(options),
        Task::Install => install::run(),
        Task::Paper { figures } => cargo::paper(figures),
        Task::Bench { data, options } => {
            // A separate binary, so that this one links none of the code that it judges.
            let mut ratios = cargo::command("run --release --package scalarize-benches --");
            ratios
                .arg(path::absolute(data)?)
                .arg("--scalarize")
                .arg(cargo::build_scalarize(false)?);
            cargo::run(ratios.args(options))
        }
    }
}
