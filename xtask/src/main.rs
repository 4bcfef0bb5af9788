//! Development tasks, run as `cargo xtask TASK`.

mod browser;
mod cargo;
mod ci;
mod circles;
mod conformance;
mod install;
mod models;
mod python;

use std::ffi::OsString;
use std::path::{self, PathBuf};
use std::process::ExitCode;

use anyhow::Result;
use clap::Parser;

/// Development tasks.
#[derive(Parser)]
#[command(bin_name = "cargo xtask")]
enum Task {
    /// Run every check: imports, formatting, lints, tests, examples, documentation, installation, the paper, models and conformance.
    Ci {
        /// The data folder [default: ../shared/data, seen from the workspace].
        data: Option<PathBuf>,
    },
    /// Find circles of imports among the files of each crate.
    Circles,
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
        #[command(flatten)]
        subject: Subject,
    },
    /// Run the command on generated linear models and hold its results against enumeration.
    Models {
        #[command(flatten)]
        options: models::Options,
        #[command(flatten)]
        subject: Subject,
    },
    /// Use the reports and plots in headless Chromium.
    Browser {
        #[command(flatten)]
        subject: Subject,
        /// Keep a picture of each page here.
        #[arg(long, value_name = "FOLDER")]
        screenshots: Option<PathBuf>,
    },
    /// Install the command and the Python package, and use the libraries, outside the checkout, from git and from packages.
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
        /// Passed on: `--only TOPIC`, and the peers: `--boa`, `--t-mda`, `--apex`, `--hierarchy-peer`, `--mobkp`, `--inner`, `--python`, `--tour-peer`.
        #[arg(trailing_var_arg = true, allow_hyphen_values = true)]
        options: Vec<OsString>,
    },
}

#[derive(clap::Args)]
struct Subject {
    /// The command to test [default: a release build].
    #[arg(long, value_name = "PROGRAM")]
    scalarize: Option<PathBuf>,
}

impl Subject {
    fn program(self, highs: bool) -> Result<PathBuf> {
        self.scalarize.map_or_else(|| cargo::build_scalarize(highs), |at| Ok(path::absolute(at)?))
    }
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
        Task::Conformance { data, only, highs, subject } => {
            conformance::find_data(&data)?;
            conformance::run(subject.program(highs)?, &data, only.as_deref(), highs)
        }
        Task::Models { options, subject } => {
            models::run(&subject.program(options.highs)?, &options)
        }
        Task::Browser { subject, screenshots } => {
            browser::run(subject.program(false)?, screenshots)
        }
        Task::Circles => circles::run(),
        Task::Install => install::run(&|_| Ok(())),
        Task::Paper { figures } => cargo::paper(
            &cargo::Built::new("--package xtask --features paper --bin paper")?,
            figures,
        ),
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
