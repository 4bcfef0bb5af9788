//! `scalarize check`: measures points against reference points, and tests what is claimed.

use std::path::PathBuf;

use anyhow::Result;
use scalarize::problems;
use scalarize::results::text::json_line;

use crate::arguments::{Maximize, example};
use crate::failure::Failure;
use crate::input::Input;
use crate::{output, terminal};

/// Measures a result or a table of points against reference points
#[derive(clap::Args)]
#[command(after_help = example("check result.json --against laptops.csv"))]
pub(crate) struct Arguments {
    /// A JSON result, or a table of points
    file: PathBuf,
    /// The table of points that should be covered, such as an exact front
    #[arg(long, value_name = "FILE")]
    against: PathBuf,
    /// Fail unless this factor holds
    #[arg(long, value_name = "F", allow_negative_numbers = true)]
    factor: Option<f64>,
    /// The columns of the tables to use, by name
    #[arg(long, value_name = "A,B", value_delimiter = ',')]
    objectives: Vec<String>,
    #[command(flatten)]
    maximize: Maximize,
    #[command(flatten)]
    input: Input,
    /// Where the hypervolume is measured from [default: 10% of each range beyond the worst value]
    #[arg(long, value_name = "X,Y", value_delimiter = ',', allow_hyphen_values = true)]
    reference_point: Vec<f64>,
    /// How to write the report
    #[arg(long, value_enum, default_value_t = Format::Text)]
    format: Format,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    #[value(alias = "table")]
    Text,
    Json,
}

pub(crate) fn run(arguments: Arguments) -> Result<()> {
    let mut request = arguments.input.request(&arguments.objectives);
    (request.factor, request.maximize) = (arguments.factor, arguments.maximize.maximize);
    let run = terminal::start(request, |_| {})?;
    let report =
        problems::check(arguments.file, arguments.against, &arguments.reference_point, &run)?;
    output::print(&match arguments.format {
        Format::Text => report.to_string(),
        Format::Json => json_line(&report)?,
    })?;
    if report.holds() { Ok(()) } else { Err(Failure::Check.into()) }
}
