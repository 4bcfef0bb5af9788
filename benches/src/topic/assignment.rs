//! All extreme points of a large assignment, against scipy on the same weights.

use std::process::Command;

use anyhow::{Result, ensure};
use scalarize::formats::{CostMatrix, Options, Source};
use scalarize::oracles::Assignment;
use scalarize::{Extreme, Method, Status};
use tempfile::NamedTempFile;

use crate::process;
use crate::row::Row;
use crate::setup::Setup;
use crate::timing::Fastest;

const ROUNDS: usize = 3;

pub(super) fn measure(setup: &Setup) -> Result<Vec<Row>> {
    let Some(python) = &setup.python else {
        eprintln!("note: without --python, the row against scipy is skipped");
        return Ok(Vec::new());
    };
    let path = setup.data.join("assignment/boland/16dat.txt");
    let file = CostMatrix::read(&[Source::open(&path)?], &Options::default())?;
    let run = || -> Result<_> {
        let cells = file.cells().iter().zip(file.costs().rows());
        let cells = cells.map(|(&[row, column], costs)| (row as usize, column as usize, costs));
        let oracle = Assignment::new(file.rows().count(), file.columns().count(), cells)?;
        Ok(Extreme::new().threads(1).run(&oracle)?)
    };
    let front = run()?;
    let cuts = front.certificate().cuts();
    ensure!(front.status() == Status::Reached, "the run ended with {:?}", front.status());
    ensure!(cuts.len() as u64 == front.calls(), "the cuts are not one a call");
    let lines = cuts
        .iter()
        .map(|cut| format!("{} {} {}\n", cut.weights()[0], cut.weights()[1], cut.bound()));
    let weights = NamedTempFile::new()?;
    std::fs::write(&weights, lines.collect::<String>())?;
    let mut peer = Command::new(python);
    peer.args(["-c", include_str!("scipy_assignment.py")]).arg(path).arg(weights.path());

    let (mut theirs, mut own) = (f64::INFINITY, Fastest::UNTIMED);
    for _ in 0..ROUNDS {
        own.time(run)?;
        theirs = theirs.min(process::reported_seconds(&mut peer)?);
    }
    let name = format!("extreme, 300 x 300, {} calls: scipy / ours", front.calls());
    Ok(vec![Row::of_times(name, theirs, own.seconds()).at_least(3.0)])
}
