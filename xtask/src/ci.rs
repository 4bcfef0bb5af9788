//! Every check that a change must pass.
//!
//! Compiling takes most of the time. So each step selects the whole workspace and some test target:
//! cargo then gives the dependencies the same features, and compiles them once.

use std::path::{self, Path, PathBuf};
use std::process::Command;
use std::{env, fs, thread};

use anyhow::{Context, Result, anyhow, ensure};

use crate::cargo::{self, Built};
use crate::{browser, circles, conformance, install};

const QUICK_STEPS: &[&str] =
    &["fmt --all --check", "clippy --workspace --all-targets -- -D warnings"];
/// Not all features: PyO3 changes those of `syn`, and everything would be compiled twice.
const PROGRAMS: &str = "--workspace --features scalarize-cli/highs,xtask/paper \
    --bin scalarize --bin paper --test solvers";
const LONG_STEPS: &[&str] = &[
    "test --workspace",
    "check --package scalarize --no-default-features",
    "clippy --workspace --all-targets --all-features -- -D warnings",
    "test --workspace --features scalarize-cli/highs,xtask/paper --lib --bin paper --test solvers",
    // Only libraries: the binary `scalarize` would overwrite the pages of the facade.
    "doc --workspace --lib --no-deps",
];
const MODELS: &[&str] = &["models", "--count", "400", "--seed", "1", "--highs"];

pub(crate) fn run(data: &Path) -> Result<()> {
    conformance::find_data(data)?;
    let cases = beside(data, "cases")?;
    let released = beside(data, "released")?;
    println!("== circles");
    circles::run()?;
    run_steps(QUICK_STEPS)?;
    check_subcommands_format()?;
    let built = Built::new(PROGRAMS)?;
    // Later steps build the command again, in the same place.
    let folder = tempfile::tempdir()?;
    let scalarize = folder.path().join(format!("scalarize{}", env::consts::EXE_SUFFIX));
    fs::copy(built.program("scalarize")?, &scalarize)?;
    println!("== paper");
    cargo::paper(&built, None)?;
    println!("== browser");
    browser::run(scalarize.clone(), None)?;
    println!("== models");
    cargo::run(Command::new(env::current_exe()?).args(MODELS).arg("--scalarize").arg(&scalarize))?;
    println!("== cases");
    cargo::run(
        Command::new(cases.join("run"))
            .arg(&scalarize)
            .args(["models", "numerics", "tables", "writers"].map(|name| cases.join(name))),
    )?;

    // Conformance and cargo each leave cores idle. A process of its own keeps the output apart.
    let mut judge = Command::new(env::current_exe()?);
    judge.arg("conformance").arg(data).arg("--highs").arg("--scalarize").arg(&scalarize);
    let judging = thread::spawn(move || judge.output());
    let steps = run_steps(LONG_STEPS).and_then(|()| {
        println!("== examples");
        run_examples()?;
        println!("== install");
        install::run(&|python| {
            println!("== cases in Python");
            let pytest = ["-B", "-m", "pytest", "--quiet", "-p", "no:cacheprovider"];
            cargo::run(Command::new(python).args(pytest).arg(cases.join("python")))?;
            println!("== released");
            // The script builds the library for release. It tests the interface, which needs no speed.
            let mut check = Command::new(released.join("check"));
            check.arg(&scalarize).arg("--python").arg(python).current_dir(cargo::root());
            cargo::run(check.env("CARGO_PROFILE_RELEASE_OPT_LEVEL", "0"))
        })
    });
    println!("== conformance");
    let judged = judging.join().map_err(|_| anyhow!("cannot wait for conformance"))??;
    print!("{}", String::from_utf8_lossy(&judged.stdout));
    steps?;
    ensure!(judged.status.success(), "{}", String::from_utf8_lossy(&judged.stderr).trim_end());
    Ok(())
}

/// A folder next to the data folder. It is looked for first, so that a lack shows before the build.
fn beside(data: &Path, name: &str) -> Result<PathBuf> {
    let folder =
        path::absolute(data)?.parent().context("the data folder has no parent")?.join(name);
    ensure!(folder.is_dir(), "there is no folder at {}", folder.display());
    Ok(folder)
}

/// A macro declares these modules, so `cargo fmt` does not find them by itself.
fn check_subcommands_format() -> Result<()> {
    let mut command = cargo::command("fmt --check --package scalarize-cli --");
    for entry in fs::read_dir(cargo::root().join("crates/scalarize-cli/src/commands"))? {
        command.arg(entry?.path());
    }
    cargo::run(&mut command)
}

/// `cargo test --workspace` has compiled the examples, but does not run them.
fn run_examples() -> Result<()> {
    let built = Built::new("--workspace --examples")?;
    ensure!(built.examples().next().is_some(), "cargo built no examples");
    let folder = tempfile::tempdir()?;
    built.examples().try_for_each(|example| cargo::run(Command::new(example).current_dir(&folder)))
}

fn run_steps(steps: &[&str]) -> Result<()> {
    steps.iter().try_for_each(|step| {
        println!("== cargo {step}");
        cargo::run(cargo::command(step).env("RUSTDOCFLAGS", "-D warnings"))
    })
}
