//! The options.

use std::path::PathBuf;

use clap::Parser;

/// Prints speed ratios, each measured within this run.
#[derive(Parser)]
#[command(bin_name = "cargo xtask bench")]
pub(crate) struct Setup {
    /// The data folder.
    pub(crate) data: PathBuf,
    /// The release build of the command.
    #[arg(long, hide = true)]
    pub(crate) scalarize: PathBuf,
    /// Measure this topic alone.
    #[arg(long, value_name = "TOPIC", value_parser = crate::topic::names())]
    pub(crate) only: Option<String>,
    /// The binary of BOA*.
    #[arg(long, value_name = "PROGRAM")]
    pub(crate) boa: Option<PathBuf>,
    /// The binary of A*pex.
    #[arg(long, value_name = "PROGRAM")]
    pub(crate) apex: Option<PathBuf>,
    /// A Python interpreter that has networkx and scipy.
    #[arg(long, value_name = "PROGRAM")]
    pub(crate) python: Option<PathBuf>,
    /// Words split at blanks. Given a file and ε, it prints its solve time in seconds last.
    #[arg(long, value_name = "COMMAND")]
    pub(crate) tour_peer: Option<String>,
}
