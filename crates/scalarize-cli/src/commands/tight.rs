//! `scalarize tight`: a worst case for weighted sums, as a table.

use std::io::Write;
use std::path::PathBuf;

use anyhow::Result;
use clap::ValueEnum;
use scalarize::problems::{self, Request};
use scalarize::tightness::Embedding;

use crate::terminal;

/// Writes a worst case for weighted sums, as a table
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  scalarize tight --theorem 3.9 --dimension 3 --as path --output worst.csv"
)]
pub(crate) struct Arguments {
    /// The theorem whose instance to write
    #[arg(long, value_enum)]
    theorem: Theorem,
    /// The number of objectives
    #[arg(long, value_name = "P")]
    dimension: usize,
    /// For 3.9 and 3.10: miss P - E; an exact decimal or fraction [default: 0.1]
    #[arg(long, value_name = "E", allow_hyphen_values = true)]
    epsilon: Option<String>,
    /// For 5.1: miss the factor 2^B [default: 20]
    #[arg(long, value_name = "B")]
    bits: Option<usize>,
    /// The problem to write it for
    #[arg(long = "as", value_name = "PROBLEM", value_enum, default_value_t = Shape::Points)]
    shape: Shape,
    /// Write the table here instead of to standard output
    #[arg(long, value_name = "FILE")]
    output: Option<PathBuf>,
}

#[derive(Clone, Copy, ValueEnum)]
enum Theorem {
    /// Supported solutions miss the multi-factor sum P - E
    #[value(name = "3.9")]
    Sum,
    /// Supported solutions miss the factor P - E
    #[value(name = "3.10")]
    Factor,
    /// When maximising, they miss the factor 2^B in P - 1 objectives
    #[value(name = "5.1")]
    Maximisation,
}

#[derive(Clone, Copy, ValueEnum)]
enum Shape {
    Points,
    Path,
    Tree,
    Cut,
    Tour,
}

pub(crate) fn run(arguments: Arguments) -> Result<()> {
    let mut request = Request::default();
    request.output = arguments.output;
    let run = terminal::start(request, |_| {})?;
    let theorem = match arguments.theorem {
        Theorem::Sum => problems::Theorem::Sum,
        Theorem::Factor => problems::Theorem::Factor,
        Theorem::Maximisation => problems::Theorem::Maximisation,
    };
    let embedding = match arguments.shape {
        Shape::Points => None,
        Shape::Path => Some(Embedding::Path),
        Shape::Tree => Some(Embedding::Tree),
        Shape::Cut => Some(Embedding::Cut),
        Shape::Tour => Some(Embedding::Tour),
    };
    let slack = (arguments.epsilon.as_deref(), arguments.bits);
    let text = problems::tight(theorem, arguments.dimension, slack, embedding, &run)?;
    terminal::fill_output(&run, |out| out.write_all(text.as_bytes()))
}
