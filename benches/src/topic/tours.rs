//! Tours against programs in Python.

use std::fs;
use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result};
use scalarize::oracles::Christofides;
use scalarize::{Call, Oracle};
use scalarize_benches::generate;
use tempfile::TempDir;

use crate::process;
use crate::row::Row;
use crate::setup::Setup;
use crate::timing::Fastest;

/// The peers take seconds, so they get fewer rounds.
const ROUNDS: usize = 2;
const OWN_RUNS_A_ROUND: usize = 3;
const CITIES: usize = 300;
const EPSILON: &str = "0.1";

pub(super) fn measure(setup: &Setup) -> Result<Vec<Row>> {
    let scratch = TempDir::new()?;
    let mut rows = Vec::new();
    match &setup.python {
        Some(python) => rows.push(one_call(python, scratch.path())?),
        None => eprintln!("note: without --python, the row against networkx is skipped"),
    }
    match &setup.tour_peer {
        Some(peer) => rows.push(whole_run(setup, peer, scratch.path())?),
        None => eprintln!("note: without --tour-peer, the row for convex is skipped"),
    }
    Ok(rows)
}

fn one_call(python: &Path, scratch: &Path) -> Result<Row> {
    let cities = generate::cities(CITIES);
    let lines = cities.raw_edges().iter().map(|edge| {
        let length = 0.5 * edge.weight[0] + 0.5 * edge.weight[1];
        format!("{} {} {length}\n", edge.source().index(), edge.target().index())
    });
    let file = scratch.join("cities.txt");
    fs::write(&file, lines.collect::<String>())?;
    let mut peer = Command::new(python);
    peer.args(["-c", include_str!("networkx_christofides.py")]).arg(file);

    let oracle = Christofides::new(&cities, |costs| *costs)?.plain();
    race(format!("one Christofides call, {CITIES} cities: networkx / ours"), 50.0, peer, || {
        Ok(oracle.solve(&Call::new(&[0.5, 0.5]), &mut Default::default())?)
    })
}

fn whole_run(setup: &Setup, peer: &str, scratch: &Path) -> Result<Row> {
    let file = setup.data.join("tsp/molib/euclid50-1.tsp");
    let text = fs::read_to_string(&file).with_context(|| format!("cannot read {file:?}"))?;
    let rows =
        text.lines().map(|line| line.split_whitespace().collect::<Vec<_>>().join(",") + "\n");
    let table = scratch.join("tour.csv");
    fs::write(&table, format!("from,to,a,b,c\n{}", rows.collect::<String>()))?;
    let mut ours = Command::new(&setup.scalarize);
    ours.arg("tour").arg(table).args(["--method", "convex", "--epsilon", EPSILON]);

    let mut words = peer.split_whitespace();
    let mut peer = Command::new(words.next().context("--tour-peer is empty")?);
    peer.args(words).arg(file).arg(EPSILON);
    race("convex on euclid50-1: the peer / our command".into(), 30.0, peer, || {
        process::output(&mut ours)
    })
}

fn race<T>(
    name: String,
    target: f64,
    mut peer: Command,
    mut ours: impl FnMut() -> Result<T>,
) -> Result<Row> {
    let (mut theirs, mut own) = (f64::INFINITY, Fastest::UNTIMED);
    for _ in 0..ROUNDS {
        for _ in 0..OWN_RUNS_A_ROUND {
            own.time(&mut ours)?;
        }
        theirs = theirs.min(process::reported_seconds(&mut peer)?);
    }
    Ok(Row::of_times(name, theirs, own.seconds()).at_least(target))
}
