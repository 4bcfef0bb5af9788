//! The options that all problems share, as they are typed.

use std::path::PathBuf;

use clap::{Args, ValueEnum};
use scalarize::problems::{self, Request};

use crate::input::Input;

const DECIDING: &str = "Deciding";

/// The end of a subcommand's `--help`, for an example that reads sample files.
pub(crate) fn example(line: &str) -> String {
    let place = "The sample files are in crates/scalarize-cli/samples of the source.";
    format!("{place}\n\nExample:\n  scalarize {line}")
}

#[derive(Args)]
pub(crate) struct Maximize {
    /// Maximise all objectives, or those named (for points, tree, milp, exec and check)
    #[arg(long, value_name = "A,B", value_delimiter = ',', num_args = 0..=1)]
    pub(crate) maximize: Option<Vec<String>>,
}

/// The options of every problem.
#[derive(Args)]
pub(crate) struct Shared {
    /// The cost columns to use, by name [default: all; length,free_flow_time for TNTP]
    #[arg(long, value_name = "A,B", value_delimiter = ',')]
    objectives: Vec<String>,
    #[command(flatten)]
    maximize: Maximize,
    #[command(flatten)]
    input: Input,
    /// How to choose the weights
    #[arg(long, value_enum, default_value_t = MethodName::Adaptive)]
    method: MethodName,
    /// The goal of adaptive: 1.05 is "within 5% in every objective" [default: 1.05]
    #[arg(long, value_name = "F", allow_negative_numbers = true)]
    factor: Option<f64>,
    /// An additive goal for adaptive: 0.05 is "within 5% of each objective's range"
    #[arg(long, value_name = "G", allow_negative_numbers = true, conflicts_with = "factor")]
    gap: Option<f64>,
    /// Keep adaptive to weighted sums, even where the solver can search further
    #[arg(long)]
    supported_only: bool,
    /// The slack in the guarantee of convex, grid and bisect [default: 0.1]
    #[arg(long, value_name = "E", allow_negative_numbers = true)]
    epsilon: Option<f64>,
    /// For grid with a solver of ratio 1 + tau, where tau < epsilon/p: the sum p + epsilon
    #[arg(long)]
    scheme: bool,
    /// List at most this many solutions, with the factor that they have
    #[arg(long, value_name = "K")]
    max_solutions: Option<usize>,
    /// The number of threads [default: one per core]
    #[arg(long, value_name = "N")]
    threads: Option<usize>,
    /// Ask for at least this many calls at once, to keep many workers busy; it changes the calls made
    #[arg(long, value_name = "N")]
    in_flight: Option<usize>,
    /// Stop after this long, reading included, and give what was found
    #[arg(long, value_name = "SECONDS", allow_negative_numbers = true)]
    time_limit: Option<f64>,
    /// Stop after this many calls (weighted sums and box searches), and give what was found
    #[arg(long, value_name = "N")]
    max_calls: Option<u64>,
    /// For exec and milp: keep each answer in this file, and resume from what it holds
    #[arg(long, value_name = "FILE")]
    journal: Option<PathBuf>,
    /// How to write the result
    #[arg(long, value_enum, default_value_t = Format::Table)]
    format: Format,
    /// Write the result here instead of to standard output
    #[arg(long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Also draw the result, as SVG
    #[arg(long, value_name = "FILE.svg")]
    plot: Option<PathBuf>,
    /// Also write a page for choosing among the solutions, as one HTML file
    #[arg(long, value_name = "FILE.html")]
    report: Option<PathBuf>,
    /// Also draw the result beside a map of its solutions, as SVG
    #[arg(long, value_name = "FILE.svg")]
    map: Option<PathBuf>,
    /// Only solutions within this count; >= for a maximised objective; repeatable
    #[arg(long, value_name = "'NAME<=V'", help_heading = DECIDING)]
    limit: Vec<String>,
    /// Factor 1 in this objective, and the goal in the others
    #[arg(long, value_name = "NAME", help_heading = DECIDING)]
    exact: Option<String>,
    /// Mark one solution: the least worst regret, the best in one objective, or by weights on the ranges
    #[arg(long, value_name = "balanced|NAME|W1,W2,..", help_heading = DECIDING, allow_hyphen_values = true)]
    pick: Option<String>,
}

impl Shared {
    pub(crate) fn request(self) -> Request {
        let mut request = self.input.request(&self.objectives);
        request.maximize = self.maximize.maximize;
        request.method = match self.method {
            MethodName::Adaptive => problems::MethodName::Adaptive,
            MethodName::Convex => problems::MethodName::Convex,
            MethodName::Extreme => problems::MethodName::Extreme,
            MethodName::Grid => problems::MethodName::Grid,
            MethodName::Bisect => problems::MethodName::Bisect,
        };
        (request.factor, request.gap, request.epsilon) = (self.factor, self.gap, self.epsilon);
        (request.scheme, request.supported_only) = (self.scheme, self.supported_only);
        (request.limit, request.exact, request.pick) = (self.limit, self.exact, self.pick);
        (request.max_solutions, request.max_calls) = (self.max_solutions, self.max_calls);
        (request.threads, request.in_flight) = (self.threads, self.in_flight);
        (request.time_limit, request.journal) = (self.time_limit, self.journal);
        request.format = match self.format {
            Format::Table => problems::Format::Table,
            Format::Json => problems::Format::Json,
            Format::Csv => problems::Format::Csv,
            Format::Geojson => problems::Format::Geojson,
        };
        (request.output, request.plot) = (self.output, self.plot);
        (request.report, request.map) = (self.report, self.map);
        request
    }

    /// The same for a problem with `--plain`, and perhaps `--ptas`.
    pub(crate) fn request_with(self, plain: bool, ptas: Option<f64>) -> Request {
        let mut request = self.request();
        (request.plain, request.ptas) = (plain, ptas);
        request
    }
}

#[derive(Clone, Copy, ValueEnum)]
enum MethodName {
    /// Refines where the proof is weakest, until --factor is reached
    Adaptive,
    /// Approximates every weighted sum: the guarantee of grid in far fewer calls
    Convex,
    /// All extreme supported points: needs an exact solver
    Extreme,
    /// A geometric grid of weights: any number of objectives
    Grid,
    /// A binary search over weights: two objectives and an exact solver
    Bisect,
}

#[derive(Clone, Copy, ValueEnum)]
enum Format {
    Table,
    Json,
    Csv,
    Geojson,
}
