//! What a second thread gains on a file of queries.

use std::fs;
use std::process::Command;

use anyhow::{Result, ensure};
use scalarize_benches::new_york::NewYork;
use tempfile::TempDir;

use crate::process;
use crate::row::Row;
use crate::setup::Setup;
use crate::timing::Fastest;

const ROUNDS: usize = 3;
const QUERIES: usize = 100;

pub(super) fn measure(setup: &Setup) -> Result<Vec<Row>> {
    let city = NewYork::<2>::read(&setup.data)?;
    let folder = TempDir::new()?;
    let files = city.map().write_dimacs(folder.path())?;
    let queries = folder.path().join("queries.txt");
    let lines = city.map().random_queries(QUERIES).into_iter().map(|q| q.ids().join(" ") + "\n");
    fs::write(&queries, lines.collect::<String>())?;

    let (mut one, mut two) = (Fastest::UNTIMED, Fastest::UNTIMED);
    for _ in 0..ROUNDS {
        for (threads, fastest) in [("1", &mut one), ("2", &mut two)] {
            let mut command = Command::new(&setup.scalarize);
            command.arg("path").args(&files).arg("--queries").arg(&queries);
            command.args(["--factor=1.01", "--format=json", "--threads", threads]);
            let answers = fastest.time(|| process::output(&mut command))?.lines().count();
            ensure!(answers == QUERIES, "{answers} answers to {QUERIES} queries");
        }
    }
    let name = format!("the command, {QUERIES} queries at 1.01: 1 thread / 2 threads");
    Ok(vec![Row::of_times(name, one.seconds(), two.seconds()).at_least(1.7)])
}
