//! Starts the command for each case, and keeps the score.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{self, Command};
use std::time::Instant;

use anyhow::{Context, Result, ensure};
use tempfile::TempDir;

use super::case::{Instance, Run};
use super::judge::judge;
use super::suite::Suite;

const BAD_INPUT: i32 = 2;

pub(super) struct Harness {
    binary: PathBuf,
    data: PathBuf,
    scratch: TempDir,
    suite: &'static str,
    passed: usize,
    failed: usize,
}

impl Harness {
    pub(super) fn new(binary: PathBuf, data: &Path) -> Result<Self> {
        let scratch = TempDir::new()?;
        Ok(Self { binary, data: data.into(), scratch, suite: "", passed: 0, failed: 0 })
    }

    /// A file in the data folder.
    pub(super) fn data(&self, relative: &str) -> PathBuf {
        self.data.join(relative)
    }

    /// Writes a file that lasts until the end of the run.
    pub(super) fn write(&self, name: &str, contents: impl AsRef<[u8]>) -> Result<PathBuf> {
        let path = self.scratch.path().join(name);
        fs::write(&path, contents)?;
        Ok(path)
    }

    /// Runs a suite. Data that is missing or unreadable ends it, and counts as a failure.
    pub(super) fn run_suite(&mut self, suite: &Suite) {
        self.suite = suite.name;
        if let Err(error) = (suite.run)(self) {
            self.case("the rest of the suite", |_| Err(error));
        }
    }

    /// One case for each run: the result must satisfy the judge, and `scalarize verify`.
    pub(super) fn solve(&mut self, instance: &Instance, runs: &[Run]) {
        for &run in runs {
            self.case(&label(instance, run), |harness| {
                let json = succeeded(harness.start(instance, run)?)?;
                let output = serde_json::from_slice(&json).context("unreadable result")?;
                let summary = judge(instance, run, &output)?;
                let result = harness.write("result.json", json)?;
                let verdict = Command::new(&harness.binary).arg("verify").arg(result).output()?;
                succeeded(verdict).context("verify rejects it")?;
                Ok(summary)
            });
        }
    }

    /// One case for each run: the command must refuse, with a message that holds all of `words`.
    pub(super) fn expect_refusal(&mut self, instance: &Instance, runs: &[Run], words: &[&str]) {
        for &run in runs {
            self.case(&label(instance, run), |harness| {
                let output = harness.start(instance, run)?;
                let message = String::from_utf8_lossy(&output.stderr);
                let status = output.status;
                ensure!(status.code() == Some(BAD_INPUT), "no refusal, but {status}: {message}");
                ensure!(output.stdout.is_empty(), "a refusal came with a result");
                let names_cause = words.iter().all(|word| message.contains(word));
                ensure!(names_cause, "the refusal lacks one of {words:?}: {message}");
                Ok("refused, as it must be".into())
            });
        }
    }

    /// One case: `scalarize check` must confirm the result of `run` against a table of points.
    pub(super) fn expect_confirmation(&mut self, instance: &Instance, run: Run, front: &Path) {
        self.case(&format!("{} check", instance.name), |harness| {
            let result = harness.write("result.json", succeeded(harness.start(instance, run)?)?)?;
            let mut check = Command::new(&harness.binary);
            succeeded(check.arg("check").arg(result).arg("--against").arg(front).output()?)?;
            Ok("confirmed".into())
        });
    }

    pub(super) fn finish(self) -> Result<()> {
        println!("{} passed, {} failed", self.passed, self.failed);
        ensure!(self.failed == 0 && self.passed > 0, "conformance failed");
        Ok(())
    }

    fn start(&self, instance: &Instance, run: Run) -> Result<process::Output> {
        Command::new(&self.binary)
            .arg(instance.problem.subcommand())
            .args(&instance.arguments)
            .args(["--format", "json", "--method", run.method.name()])
            .args(run.options())
            .output()
            .with_context(|| format!("cannot start {}", self.binary.display()))
    }

    fn case(&mut self, name: &str, check: impl FnOnce(&Self) -> Result<String>) {
        let started = Instant::now();
        let (verdict, detail) = match check(self) {
            Ok(summary) => {
                self.passed += 1;
                ("ok", summary)
            }
            Err(error) => {
                self.failed += 1;
                ("FAIL", format!("{error:#}").trim_end().replace('\n', " | "))
            }
        };
        let seconds = started.elapsed().as_secs_f64();
        println!("{verdict:<4} {:<9} {name:<72} {seconds:5.1} s  {detail}", self.suite);
    }
}

fn label(instance: &Instance, run: Run) -> String {
    format!("{} {} {}", instance.name, run.method.name(), run.options().join(" "))
}

/// The standard output of a command that must have succeeded.
fn succeeded(output: process::Output) -> Result<Vec<u8>> {
    ensure!(
        output.status.success(),
        "{}: {}",
        output.status,
        String::from_utf8_lossy(&output.stderr)
    );
    Ok(output.stdout)
}
