//! `scalarize exec`: any program as the oracle.

use std::ffi::OsString;
use std::path::PathBuf;
use std::time::Duration;

use anyhow::{Context, Result, bail, ensure};
use scalarize::exec::Program;

use serde_json::Value;

use crate::arguments::{Shared, example};
use crate::declared::{self, Declared};
use crate::failure::Failure;
use crate::journal;
use crate::output::note;
use crate::present;
use crate::settings::Settings;
use crate::solve::Run;

/// Solutions from a solver of your own, run as a program
#[derive(clap::Args)]
#[command(after_help = example("exec --objectives variance,fees --non-negative -- python3 portfolio.py"))]
#[command(
    mut_arg("objectives", |a| a.required(true).help("The names of the values in a point")),
    mut_arg("threads", |a| a.help("How many copies of the program may run at once [default: --in-flight, or 1]"))
)]
pub(crate) struct Arguments {
    #[command(flatten)]
    declared: Declared,
    /// Fail if one answer takes longer than this
    #[arg(long, value_name = "SECONDS", allow_negative_numbers = true)]
    call_timeout: Option<f64>,
    #[command(flatten)]
    shared: Shared,
    /// The program and its arguments, which pass through no shell
    #[arg(last = true, required = true, value_name = "PROGRAM")]
    command: Vec<OsString>,
}

pub(crate) fn run(arguments: Arguments) -> Result<()> {
    let Arguments { declared, call_timeout, mut shared, command } = arguments;
    let names: Vec<String> = shared.objectives.iter().map(|name| name.trim().into()).collect();
    declared.check(&names, shared.method)?;
    if let Some(seconds) = call_timeout {
        ensure!(seconds > 0.0, "--call-timeout must be above 0, not {seconds}");
    }
    let senses = std::mem::take(&mut shared.maximize).senses(&names)?;
    let path = shared.journal.take();
    shared.threads.get_or_insert(shared.in_flight.unwrap_or(1));
    let inputs: Vec<_> = command.iter().map(PathBuf::from).collect();
    let settings = Settings::new(declared::problem("exec"), shared, &inputs)?;

    let journal = declared
        .journal("exec", &names)
        .with_identity("command", command.iter().map(exact_text).collect::<Value>());
    let mut program = Program::new(&command[0], names.len())
        .with_args(&command[1..])
        .with_senses(senses)
        .with_bounds(declared.bounds.clone())
        .with_steps(declared.steps())
        .with_resolution(declared.resolution)
        .on_warning(|warning| note(warning));
    if declared.takes_limits {
        program = program.taking_limits();
    }
    if let Some(sigma) = declared.sigma {
        program = program.with_sigma(sigma);
    }
    if declared.is_non_negative() {
        program = program.with_non_negative_values();
    }
    if let Some(Ok(timeout)) = call_timeout.map(Duration::try_from_secs_f64) {
        program = program.with_call_timeout(timeout).with_timeout_name("--call-timeout");
    }
    let (oracle, earlier) = journal::open(journal, path.as_deref(), &program, &names, &settings)?;
    let run = Run::new(&names).remedies(declared::remedy);
    let mut document = run.document(&oracle, earlier, &settings, |s| s.clone().into());
    if path.is_some() {
        journal::note_reuse(oracle.reused());
    }
    if let Err(cause) = program.check_answer_count() {
        oracle
            .roll_back()
            .context("cannot take this run's answers out of the journal; delete it")?;
        let cause = format!("{cause}; answers may belong to other requests, so nothing is proven");
        let Ok(found) = document else { bail!(Failure::Oracle(cause)) };
        document = Ok(found.without_proof(cause));
    }
    match (document, program.start_failure()) {
        (Err(_), Some(cause)) => bail!("{cause}"),
        (document, _) => present::result(&document?, &settings),
    }
}

/// An argument that is not Unicode is given as bytes, so that no two look alike.
fn exact_text(word: &OsString) -> Value {
    word.to_str().map_or_else(|| word.as_encoded_bytes().into(), Value::from)
}
