//! Road networks: DIMACS and TNTP.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};

use super::{Graph, numbers, text};

/// Reads DIMACS files that list the same arcs, a file an objective.
pub(crate) fn dimacs(paths: &[PathBuf]) -> Result<Graph> {
    let mut files = Vec::new();
    for path in paths {
        let text = text(path)?;
        let arcs = text.lines().filter_map(|line| line.strip_prefix("a "));
        files.push(arcs.flat_map(numbers).collect::<Vec<_>>());
    }
    ensure!(files.iter().all(|file| file.len() == files[0].len()), "{paths:?} differ in size");
    let mut graph = Graph::new(files.len());
    for (index, arc) in files[0].chunks_exact(3).enumerate() {
        let costs: Vec<f64> = files.iter().map(|file| file[3 * index + 2]).collect();
        graph.push([arc[0] as usize, arc[1] as usize], &costs);
    }
    Ok(graph)
}

pub(crate) struct Tntp {
    pub(crate) graph: Graph,
    pub(crate) zones: usize,
    pub(crate) first_through: usize,
}

/// Reads the named columns of a TNTP network.
pub(crate) fn tntp(path: &Path, objectives: &[&str]) -> Result<Tntp> {
    let text = text(path)?;
    let (metadata, body) = text.split_once("<END OF METADATA>").context("no TNTP metadata")?;
    let value = |key: &str| {
        let value = metadata.split_once(key).and_then(|(_, rest)| numbers(rest).next());
        value.map(|value| value as usize).with_context(|| format!("no {key}"))
    };
    let mut lines = body.lines().map(str::trim).filter(|line| !line.is_empty());
    let header = lines.next().and_then(|line| line.strip_prefix('~')).context("no TNTP header")?;
    let column = |name: &&str| header.split_whitespace().position(|word| word == *name);
    let columns: Vec<_> =
        objectives.iter().map(column).collect::<Option<_>>().context("no column")?;

    let mut graph = Graph::new(objectives.len());
    for line in lines {
        let row: Vec<f64> = numbers(line).collect();
        let costs: Option<Vec<f64>> = columns.iter().map(|&at| row.get(at).copied()).collect();
        let costs = costs.with_context(|| format!("short row: {line}"))?;
        graph.push([row[0] as usize, row[1] as usize], &costs);
    }
    ensure!(graph.edges().count() == value("<NUMBER OF LINKS>")?, "wrong number of links");
    Ok(Tntp {
        graph,
        zones: value("<NUMBER OF ZONES>")?,
        first_through: value("<FIRST THRU NODE>")?,
    })
}
