//! `scalarize path`.

use std::path::PathBuf;

use anyhow::{Context, Result};
use scalarize::formats::Graph;
use scalarize::oracles::{InstanceError, Network};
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
    let settings = Settings::new(arguments.shared, &arguments.files)?;

    let file = Graph::read(&open(&arguments.files)?, &settings.reading)?;
    let find = |option, id: &str| {
        file.ids().find(id).with_context(|| {
            format!("{option}: {} has no node {id:?}", arguments.files[0].display())
        })
    };
    let [source, target] =
        [find("--source", &arguments.source)?, find("--target", &arguments.target)?];

    let directed = arguments.directed || (!arguments.undirected && file.format().is_directed());
    let problem = Problem::new("path", file.costs().names()).directed(directed);
    let network = if directed { network::<Directed>(&file) } else { network::<Undirected>(&file) };
    let oracle = network
        .and_then(|network| network.query(source.into(), target.into()))
        .map_err(|error| explain(error, file.ids(), file.costs().names()))?;
    problem.solve(&oracle, &settings, |route| Solution {
        nodes: Some(names(file.ids(), route.nodes())),
        edges: Some(route.edges().iter().map(|edge| edge.index() + 1).collect()),
        ..Solution::default()
    })
}

fn network<Direction: EdgeType>(file: &Graph) -> Result<Network, InstanceError> {
    let graph = topology::<Direction>(file.ids(), file.ends());
    Network::new(&graph, |&edge| file.costs().row(edge as usize))?
        .with_zones((0..file.zones()).map(Into::into))
}
