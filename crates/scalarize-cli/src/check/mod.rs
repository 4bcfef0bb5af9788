//! `scalarize check`: measures points against reference points, and tests what is claimed.

mod factor;
mod gap;
mod hypervolume;
mod indicators;
mod report;
mod subject;

use std::path::PathBuf;

use anyhow::{Result, ensure};

use crate::failure::Failure;
use crate::input::{Input, print_notes};
use crate::maximize::Maximize;
use crate::output;
use crate::settings::valid_factor;
use indicators::Indicators;
use report::Report;
use subject::Subject;

#[derive(clap::Args)]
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

pub(crate) fn run(arguments: &Arguments) -> Result<()> {
    arguments.factor.map(valid_factor).transpose()?;
    let (file, against) =
        (arguments.input.open(&arguments.file)?, arguments.input.open(&arguments.against)?);
    let subject = Subject::read(&file, arguments)?;
    let reference = subject.read_reference(&against, arguments)?;
    print_notes(&reference);
    let reference: Vec<_> = reference.rows().collect();
    let p = subject.senses.len();
    ensure!(
        subject.points.iter().all(|point| point.len() == p),
        "a point does not have {p} values"
    );
    let points: Vec<_> = subject.points.iter().map(Vec::as_slice).collect();
    let is_negative = points.iter().chain(&reference).copied().flatten().any(|&value| value < 0.0);
    let findings = if subject.gap.is_some() || is_negative {
        ensure!(
            factor::claims(&subject, arguments.factor).is_empty(),
            "a factor cannot be tested where values may be negative or senses are mixed"
        );
        gap::check(&subject, &reference)
    } else {
        factor::check(&subject, &reference, arguments.factor)?
    };
    let indicators =
        Indicators::new(&points, &reference, &subject.senses, &arguments.reference_point)?;
    let report = Report::new(&subject, &reference, findings, indicators);
    output::print(&match arguments.format {
        Format::Text => report.text(&reference),
        Format::Json => output::json_line(&report),
    })?;
    if report.holds { Ok(()) } else { Err(Failure::Check.into()) }
}
