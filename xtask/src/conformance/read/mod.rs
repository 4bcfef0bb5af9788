//! Small readers for the files of the data folder. They handle those files and no more.

pub(super) mod networks;
pub(super) mod tsplib;

use std::fs::File;
use std::io;
use std::path::Path;

use anyhow::{Context, Result, ensure};
use flate2::read::GzDecoder;

use super::problem::Graph;

/// The contents of a file, which may be gzipped.
pub(super) fn text(path: &Path) -> Result<String> {
    let gzipped = path.extension().is_some_and(|extension| extension == "gz");
    File::open(path)
        .and_then(|file| match gzipped {
            true => io::read_to_string(GzDecoder::new(file)),
            false => io::read_to_string(file),
        })
        .with_context(|| format!("cannot read {}", path.display()))
}

/// The numbers in a text, with any words among them left out.
pub(super) fn numbers(text: &str) -> impl Iterator<Item = f64> {
    text.split(|c: char| c.is_whitespace() || c == ',').filter_map(|word| word.parse().ok())
}

/// The numbers of each line that has some and is no `#` comment.
pub(super) fn rows(path: &Path) -> Result<Vec<Vec<f64>>> {
    let text = text(path)?;
    let lines = text.lines().filter(|line| !line.starts_with('#'));
    let rows = lines.map(|line| numbers(line).collect::<Vec<_>>());
    let rows: Vec<_> = rows.filter(|row| !row.is_empty()).collect();
    ensure!(!rows.is_empty(), "{} holds no numbers", path.display());
    Ok(rows)
}

/// A graph from rows of two ends and their costs.
pub(super) fn graph(rows: &[Vec<f64>], objectives: usize) -> Result<Graph> {
    let mut graph = Graph::new(objectives);
    for row in rows {
        ensure!(row.len() == 2 + objectives, "{row:?} is no edge with {objectives} costs");
        graph.push([row[0] as usize, row[1] as usize], &row[2..]);
    }
    Ok(graph)
}
