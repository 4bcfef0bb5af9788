//! `scalarize path`.

use std::path::PathBuf;

use anyhow::{Context, Result};
use scalarize::formats::Graph;
use scalarize::oracles::ShortestPath;
use scalarize::petgraph::{Directed, EdgeType, Undirected};

use super::{explain, names, open, topology};

use crate::arguments::Shared;
use crate::document::Solution;
use crate::settings::Settings;
use crate::solve::Problem;

#[derive(clap::Args)]
pub(crate) struct Arguments {
    /// An edge table, DIMACS, TNTP or TSPLIB file; further files add objectives
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// The node where routes start
    #[arg(long, value_name = "ID", allow_negative_numbers = true)]
    source: String,
    /// The node where routes end
    #[arg(long, value_name = "ID", allow_negative_numbers = true)]
    target: String,
    /// Edges are one-way [default for DIMACS and TNTP]
    #[arg(long, conflicts_with = "undirected")]
    directed: bool,
    /// Edges are two-way [default for tables and TSPLIB]
    #[arg(long)]
    undirected: bool,
    #[command(flatten)]
    shared: Shared,
}

pub(crate) fn run(arguments: Arguments) -> Result<()> {
    let settings = Settings::new(arguments.shared)?;

    let file = Graph::read(&open(&arguments.files)?, &settings.reading)?;
    let find = |option, id: &str| {
        file.ids().find(id).with_context(|| {
            format!("{option}: {} has no node {id:?}", arguments.files[0].display())
        })
    };
    let terminals = [find("--source", &arguments.source)?, find("--target", &arguments.target)?];
    if arguments.directed || (!arguments.undirected && file.format().is_directed()) {
        solve::<Directed>(&file, terminals, &settings)
    } else {
        solve::<Undirected>(&file, terminals, &settings)
    }
}

fn solve<Direction: EdgeType>(
    file: &Graph,
    terminals: [u32; 2],
    settings: &Settings,
) -> Result<()> {
    let (ids, costs) = (file.ids(), file.costs());
    // A route may start or end in a zone, but not pass through one.
    let is_open = |node| node >= file.zones() || terminals.contains(&node);
    let graph = topology::<Direction>(ids, file.ends(), |ends| ends.into_iter().all(is_open));
    let [source, target] = terminals.map(Into::into);
    let oracle = ShortestPath::new(&graph, source, target, |&edge| costs.row(edge as usize))
        .map_err(|error| explain(error, ids))?;
    let problem = Problem::new("path", costs.names()).directed(Direction::is_directed());
    problem.solve(&oracle, settings, |route| Solution {
        nodes: Some(names(ids, route.nodes())),
        edges: Some(route.edges().iter().map(|&edge| graph[edge] as usize + 1).collect()),
        ..Solution::default()
    })
}
