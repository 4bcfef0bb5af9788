//! Running other programs.

use std::process::Command;

use anyhow::{Context, Result, ensure};

/// The standard output of a command that must succeed.
pub(crate) fn output(command: &mut Command) -> Result<String> {
    let program = command.get_program().to_owned();
    let output = command.output().with_context(|| format!("cannot start {program:?}"))?;
    let message = String::from_utf8_lossy(&output.stderr);
    ensure!(output.status.success(), "{program:?} ended with {}: {message}", output.status);
    Ok(String::from_utf8(output.stdout)?)
}

/// The time that a peer prints last. It times itself, so starting and reading are not counted.
pub(crate) fn reported_seconds(peer: &mut Command) -> Result<f64> {
    let text = output(peer)?;
    let seconds = text.split_whitespace().last().and_then(|word| word.parse::<f64>().ok());
    seconds
        .filter(|seconds| seconds.is_finite() && *seconds > 0.0)
        .with_context(|| format!("the peer's output does not end with its seconds: {text:?}"))
}
