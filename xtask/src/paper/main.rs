//! `cargo xtask paper`: every statement of the paper, run and measured.
//!
//! A binary of its own, because it links the library and conformance must not.

mod calls;
mod figures;
mod guarantees;
mod limits;
mod row;
mod sample;
mod svg;

use std::path::PathBuf;

use anyhow::{Context, Result, ensure};

fn main() -> Result<()> {
    let folder =
        PathBuf::from(std::env::args_os().nth(1).context("name a folder for the figures")?);
    let mut rows = guarantees::rows()?;
    rows.extend(limits::rows()?);
    let (call_rows, growth) = calls::measure()?;
    rows.extend(call_rows);

    println!("| statement | claim | what was run | worst seen | bound | result |");
    println!("| --- | --- | --- | --- | --- | --- |");
    rows.iter().for_each(|row| println!("{row}"));
    println!("\n{growth}");
    figures::write(&folder)?;
    println!("Figures 2, 3 and 4 are in {}", folder.display());

    let failed = rows.iter().filter(|row| !row.holds).count();
    ensure!(failed == 0, "{failed} of {} rows failed", rows.len());
    Ok(())
}
