//! `scalarize tour`.

use std::path::PathBuf;

use anyhow::Result;
use scalarize::problems::{self, Graph, Stops};

use crate::arguments::{Shared, example};
use crate::input::Direction;
use crate::solve::solve;

/// Round trips through every city, or through some stops of a network
#[derive(clap::Args)]
#[command(after_help = example("tour cities-distance.tsp cities-fare.tsp"))]
pub(crate) struct Arguments {
    /// A TSPLIB file, a matrix with headings, an edge table or a road network; further files add objectives
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// The nodes to visit, one on each line; walks start at the first [default: all]
    #[arg(long, value_name = "FILE")]
    stops: Option<PathBuf>,
    /// Klein's scheme, for all nodes of a planar graph: each weighted sum within 1 + TAU
    #[arg(long, value_name = "TAU", allow_negative_numbers = true)]
    ptas: Option<f64>,
    /// The textbook algorithm alone: faster calls, but worse solutions and a weaker proof
    #[arg(long)]
    plain: bool,
    #[command(flatten)]
    direction: Direction,
    #[command(flatten)]
    shared: Shared,
}

pub(crate) fn run(arguments: Arguments) -> Result<()> {
    let request =
        arguments.direction.add_to(arguments.shared.request_with(arguments.plain, arguments.ptas));
    let stops = arguments.stops.map_or(Stops::All, Stops::File);
    solve("tour", request, |run| problems::tour(Graph::read(arguments.files, run)?, stops, run))
}
