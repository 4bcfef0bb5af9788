//! `scalarize verify`.

use std::path::PathBuf;

use anyhow::{Context, Result};
use scalarize::problems::Request;
use scalarize::results::batch::{self, Record};
use scalarize::results::text::inert;

use crate::arguments::example;
use crate::failure::Failure;
use crate::output::print;
use crate::terminal;

/// Recomputes the factor or gap of a stored result, in exact arithmetic
#[derive(clap::Args)]
#[command(after_help = example("verify result.json"))]
pub(crate) struct Arguments {
    /// A result, or a batch of them, written with --format json
    #[arg(value_name = "RESULT.json")]
    file: PathBuf,
}

pub(crate) fn run(arguments: Arguments) -> Result<()> {
    let file = terminal::start(Request::default(), |_| {})?.open(&arguments.file)?;
    let context = || format!("cannot use {}", file.name());
    let records = batch::from_json(file.text()).with_context(context)?;
    let count = records.len();
    let (mut trusted, mut refuted) = (Vec::new(), 0);
    for (record, place) in records.zip(1..) {
        let context =
            || if count > 1 { format!("{}, result {place}", context()) } else { context() };
        let record = record.with_context(context)?;
        let Record::Answered(document) = &record else {
            let status = inert(record.status_name());
            print(&format!("{}{status}: there is no result to verify\n", record.heading()))?;
            continue;
        };
        let verification = document.verify().with_context(context)?;
        refuted += usize::from(!verification.holds());
        for &assumption in verification.assumptions() {
            if !trusted.contains(&assumption) {
                trusted.push(assumption);
            }
        }
        print(&format!("{}{verification}", record.heading()))?;
    }
    if count > 1 {
        print(&format!("results with an unsupported claim: {refuted} of {count}\n"))?;
    }
    if !trusted.is_empty() {
        print(&format!("taken on trust:\n  {}\n", trusted.join("\n  ")))?;
    }
    if refuted == 0 { Ok(()) } else { Err(Failure::Check.into()) }
}
