//! Any program as the oracle.

use std::ffi::OsString;
use std::path::Path;
use std::time::Duration;

use scalarize_exec::Program;
use scalarize_results::Solution;
use serde_json::Value;

use crate::caller::NoteKind;
use crate::declared::Declared;
use crate::error::{Context, Error, Result};
use crate::journal;
use crate::outcome::Outcome;
use crate::run::Run;

/// Solutions from a program that answers line by line. The request names the objectives. A call fails
/// after `call_timeout` seconds.
pub fn exec(
    command: &[OsString],
    declared: &Declared,
    call_timeout: Option<f64>,
    run: &Run,
) -> Result<Outcome> {
    let (mut run, setting) = (run.clone(), run.name("call_timeout"));
    run.threads = run.threads.or(run.request.in_flight).or(Some(1));
    let (solving, senses) = declared.solving("exec", &run)?;
    let (name, arguments) = command.split_first().ok_or_else(|| input!("no program was given"))?;
    command.iter().try_for_each(|word| run.files.spare("input", Path::new(word)))?;
    let warned = run.clone();
    let mut program = Program::new(name, senses.len())
        .with_args(arguments)
        .with_senses(senses)
        .with_bounds(declared.bounds.clone())
        .with_steps(declared.steps())
        .with_resolution(declared.resolution)
        .on_warning(move |warning| warned.note(NoteKind::Solver, warning));
    program = declared.sigma.into_iter().fold(program, Program::with_sigma);
    if declared.takes_limits {
        program = program.taking_limits();
    }
    if declared.takes_hints {
        program = program.taking_hints();
    }
    if declared.takes_mixes {
        program = program.taking_mixes();
    }
    if declared.is_non_negative() {
        program = program.with_non_negative_values();
    }
    if let Some(seconds) = call_timeout {
        ensure!(seconds > 0.0, "{setting} must be above 0, not {seconds}");
        program = Duration::try_from_secs_f64(seconds)
            .into_iter()
            .fold(program, Program::with_call_timeout)
            .with_timeout_name(setting);
    }

    let journal = declared
        .journal("exec", solving.objectives)
        .with_identity("command", command.iter().map(exact_text).collect::<Value>());
    let (oracle, earlier) = journal::open(journal, &program, &solving)?;
    let mut outcome = solving
        .find(&oracle, earlier)
        .and_then(|solved| solved.outcome(|json| Solution::from(json.clone()).into()));
    journal::note_reuse(&oracle, &run);
    if let Err(cause) = program.check_answer_count() {
        oracle
            .roll_back()
            .context("cannot take this run's answers out of the journal; delete it")?;
        let cause = format!("{cause}; answers may belong to other requests, so nothing is proven");
        let Ok(mut found) = outcome else { return Err(Error::Solver(cause)) };
        found.document = found.document.without_proof(cause);
        outcome = Ok(found);
    }
    match (outcome, program.start_failure()) {
        (Err(_), Some(cause)) => Err(input!("{cause}")),
        (outcome, _) => Ok(outcome?.with_notes_of(&run)),
    }
}

/// An argument that is not Unicode is given as bytes, so that no two look alike.
fn exact_text(word: &OsString) -> Value {
    word.to_str().map_or_else(|| word.as_encoded_bytes().into(), Value::from)
}
