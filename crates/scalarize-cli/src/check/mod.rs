//! `scalarize check`: measures points against reference points, and tests what is claimed.

mod gap;
mod subject;

use std::path::PathBuf;

use anyhow::{Result, ensure};
use scalarize::check::{Claim, Coverage, Ratio, Witness};

use crate::document::Guarantee;
use crate::failure::Failure;
use crate::input::{Input, print_notes};
use crate::maximize::Maximize;
use crate::output::{self, list, number, rounded_up};
use crate::settings::valid_factor;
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
}

pub(crate) fn run(arguments: &Arguments) -> Result<()> {
    arguments.factor.map(valid_factor).transpose()?;
    let (file, against) =
        (arguments.input.open(&arguments.file)?, arguments.input.open(&arguments.against)?);
    let subject = Subject::read(&file, arguments)?;
    let reference = subject.read_reference(&against, arguments)?;
    print_notes(&reference);
    let reference: Vec<_> = reference.rows().collect();
    let claims = claims(&subject, arguments.factor);
    let mut values = subject.points.iter().flatten().chain(reference.iter().copied().flatten());
    if subject.gap.is_some() || values.any(|&value| value < 0.0) {
        ensure!(
            claims.is_empty(),
            "a factor cannot be tested where values may be negative or senses are mixed"
        );
        return gap::check(&subject, &reference);
    }
    let coverage = Coverage::new(&subject.points, &reference, &subject.senses)?;

    let sigma = subject.guarantee.map_or(1.0, |guarantee| guarantee.sigma);
    let mut lines = vec![
        format!("objectives: {}", subject.objectives.join(", ")),
        format!("points: {} against {}", subject.points.len(), reference.len()),
        format!("smallest factor: {}", ratio(&coverage.smallest_factor())),
        format!(
            "smallest multi-factor sum, with one ratio at most {}: {}",
            rounded_up(sigma),
            ratio(&coverage.smallest_sum(&sigma))
        ),
    ];
    if claims.is_empty() {
        lines.push("nothing is claimed; --factor F tests a factor".into());
    }
    let mut all_hold = true;
    for (title, claim) in claims {
        let witness = coverage.refute(&claim)?;
        all_hold &= witness.is_none();
        lines.push(match witness {
            None => format!("{title}: holds"),
            Some(witness) => format!("{title}: FAILS{}", explain(&witness, &subject, &reference)),
        });
    }
    output::print(&(lines.join("\n") + "\n"))?;
    if all_hold { Ok(()) } else { Err(Failure::Check.into()) }
}

/// Each claim to test, with its title.
fn claims(subject: &Subject, requested: Option<f64>) -> Vec<(String, Claim<f64>)> {
    let factor =
        |kind, factor| (format!("{kind} factor {}", number(factor)), Claim::Factor(factor));
    let guarantee = |Guarantee { sigma, sum }| {
        let title = format!("claimed guarantee (sigma {}, sum {})", number(sigma), number(sum));
        (title, Claim::Sum { sigma, sum })
    };
    let claims = [
        subject.factor.map(|claimed| factor("claimed", claimed)),
        subject.guarantee.map(guarantee),
        requested.map(|requested| factor("requested", requested)),
    ];
    claims.into_iter().flatten().collect()
}

fn explain(witness: &Witness<f64>, subject: &Subject, reference: &[&[f64]]) -> String {
    let place = witness.uncovered();
    let mut text =
        format!("\n  reference point {} ({}) is not covered", place + 1, list(reference[place]));
    if let Some(nearest) = witness.nearest() {
        let ratios: Vec<_> = witness.ratios().iter().map(ratio).collect();
        let point = list(&subject.points[nearest]);
        text += &format!("\n  the nearest is ({point}), with the ratios ({})", ratios.join(", "));
    }
    text
}

fn ratio(ratio: &Ratio<f64>) -> String {
    ratio.finite().map_or("inf".into(), number)
}
