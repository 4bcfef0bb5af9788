//! Running cargo on this workspace.

use std::env;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use anyhow::{Context, Result, ensure};
use serde_json::Value;

/// The root of the workspace.
pub(crate) fn root() -> PathBuf {
    // `cargo run` sets the variable anew, which matters if clones share a target folder.
    let package = env::var_os("CARGO_MANIFEST_DIR").unwrap_or(env!("CARGO_MANIFEST_DIR").into());
    Path::new(&package).join("..")
}

/// Cargo with these space-separated arguments.
pub(crate) fn command(arguments: &str) -> Command {
    let mut command = Command::new(env::var_os("CARGO").unwrap_or("cargo".into()));
    command.current_dir(root()).args(arguments.split(' '));
    command
}

pub(crate) fn run(command: &mut Command) -> Result<()> {
    let status = command.status().with_context(|| format!("cannot start {command:?}"))?;
    ensure!(status.success(), "{command:?} ended with {status}");
    Ok(())
}

/// Runs the `paper` binary, which draws into `figures`.
pub(crate) fn paper(figures: Option<PathBuf>) -> Result<()> {
    let figures = figures.map_or_else(|| Ok("target/paper".into()), std::path::absolute)?;
    run(command("run --quiet --package xtask --features paper --bin paper --").arg(figures))
}

/// Builds the release binary, and returns where cargo says it is.
pub(crate) fn build_scalarize(highs: bool) -> Result<PathBuf> {
    let output =
        command("build --release --package scalarize-cli --message-format json-render-diagnostics")
            .args(highs.then_some("--features=highs"))
            .stderr(Stdio::inherit())
            .output()?;
    ensure!(output.status.success(), "the command does not build");
    serde_json::Deserializer::from_slice(&output.stdout)
        .into_iter::<Value>()
        .flatten()
        .filter(|message| message["target"]["name"] == "scalarize")
        .find_map(|message| message["executable"].as_str().map(PathBuf::from))
        .context("cargo built no binary named scalarize")
}
