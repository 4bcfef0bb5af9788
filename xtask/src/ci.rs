//! Every check that a change must pass, the quickest first.

use std::path::Path;

use anyhow::Result;

use crate::{browser, cargo, conformance, install};

const STEPS: &[&str] = &[
    "fmt --all --check",
    "clippy --workspace --features xtask/paper --all-targets -- -D warnings",
    "test --workspace --features xtask/paper",
    "clippy --package scalarize-milp --features highs --all-targets -- -D warnings",
    "test --package scalarize-milp --features highs",
    // Only libraries: the binary `scalarize` would overwrite the pages of the facade.
    "doc --workspace --lib --no-deps",
];

pub(crate) fn run(data: &Path) -> Result<()> {
    for step in STEPS {
        println!("== cargo {step}");
        cargo::run(cargo::command(step).env("RUSTDOCFLAGS", "-D warnings"))?;
    }
    println!("== install");
    install::run()?;
    println!("== paper");
    cargo::paper(None)?;
    println!("== browser");
    browser::run(browser::Options::default())?;
    println!("== conformance");
    conformance::run(data, None, true)
}
