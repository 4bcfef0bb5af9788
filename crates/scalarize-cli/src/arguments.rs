//! The command line as it is typed. [`crate::settings`] validates the shared options.

use std::path::PathBuf;

use clap::{Args, Parser, Subcommand, ValueEnum};

use crate::{check, problems};

/// Finds a few trade-offs among several objectives, and proves how good they are.
#[derive(Parser)]
#[command(name = "scalarize", version)]
pub(crate) struct Arguments {
    #[command(subcommand)]
    pub(crate) command: Command,
}

#[derive(Subcommand)]
pub(crate) enum Command {
    /// Routes between two nodes
    Path(problems::path::Arguments),
    /// Spanning trees
    Tree(problems::tree::Arguments),
    /// Round trips through every city
    Tour(problems::tour::Arguments),
    /// Sets that together hold every element
    SetCover(problems::set_cover::Arguments),
    /// Vertices that together touch every edge
    VertexCover(problems::vertex_cover::Arguments),
    /// Rows of a table
    Points(problems::points::Arguments),
    /// Measures a result or a table of points against reference points
    Check(check::Arguments),
}

/// The options of every problem.
#[derive(Args)]
pub(crate) struct Shared {
    /// The cost columns to use, by name [default: all; length,free_flow_time for TNTP]
    #[arg(long, value_name = "A,B", value_delimiter = ',')]
    pub(crate) objectives: Vec<String>,
    /// How to choose the weights
    #[arg(long, value_enum, default_value_t = MethodName::Grid)]
    pub(crate) method: MethodName,
    /// The slack in the guarantee: smaller takes more calls
    #[arg(long, value_name = "E", default_value_t = 0.1, allow_negative_numbers = true)]
    pub(crate) epsilon: f64,
    /// The number of threads [default: one a core]
    #[arg(long, value_name = "N")]
    pub(crate) threads: Option<usize>,
    /// Stop solving after this long, and give what was found
    #[arg(long, value_name = "SECONDS", allow_negative_numbers = true)]
    pub(crate) time_limit: Option<f64>,
    /// Stop after this many weighted sums, and give what was found
    #[arg(long, value_name = "N")]
    pub(crate) max_calls: Option<u64>,
    /// How to write the result
    #[arg(long, value_enum, default_value_t = Format::Table)]
    pub(crate) format: Format,
    /// Write the result here instead of to standard output
    #[arg(long, value_name = "FILE")]
    pub(crate) output: Option<PathBuf>,
}

#[derive(Clone, Copy, ValueEnum)]
pub(crate) enum MethodName {
    /// A geometric grid of weights: any number of objectives
    Grid,
    /// A binary search over weights: two objectives and an exact solver
    Bisect,
}

#[derive(Clone, Copy, ValueEnum)]
pub(crate) enum Format {
    Table,
    Json,
    Csv,
}
