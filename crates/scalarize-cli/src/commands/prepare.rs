//! `scalarize prepare`.

use std::path::PathBuf;

use anyhow::Result;
use scalarize::problems;

use crate::arguments::example;
use crate::input::{Direction, Input};
use crate::{interrupt, terminal};

/// A road network with shortcuts, in a file that makes `path` many times as fast
#[derive(clap::Args)]
#[command(after_help = example("prepare roads.csv --output roads.prepared"))]
#[command(mut_arg("coordinates", |option| option.hide(true)))]
pub(crate) struct Arguments {
    /// An edge table, GraphML, DIMACS, TNTP or TSPLIB file; further files add objectives
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// The file to write, which `path` takes in place of the graph's
    #[arg(long, value_name = "FILE")]
    output: PathBuf,
    /// The cost columns to use, by name [default: all; length,free_flow_time for TNTP]
    #[arg(long, value_name = "A,B", value_delimiter = ',')]
    objectives: Vec<String>,
    /// The number of threads [default: one per core]
    #[arg(long, value_name = "N")]
    threads: Option<usize>,
    #[command(flatten)]
    direction: Direction,
    #[command(flatten)]
    input: Input,
}

pub(crate) fn run(arguments: Arguments) -> Result<()> {
    let mut request = arguments.direction.add_to(arguments.input.request(&arguments.objectives));
    (request.output, request.threads) = (Some(arguments.output), arguments.threads);
    interrupt::exit_on_first();
    Ok(problems::prepare(arguments.files, &terminal::start(request, |_| {})?)?)
}
