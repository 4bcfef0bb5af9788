//! `scalarize tour`.

use std::path::PathBuf;

use anyhow::{Result, anyhow, ensure};
use scalarize::Oracle;
use scalarize::formats::{Graph, read_stops};
use scalarize::oracles::{
    AsymmetricTour, Christofides, ClosedWalk, InstanceError, PlanarTour, Tour, Walk,
};
use scalarize::petgraph::Undirected;
use scalarize::results::{Problem, Solution};

use crate::arguments::{Shared, example};
use crate::direction::{Direction, network};
use crate::instance::{explain, names, numbers, topology};
use crate::output::note;
use crate::settings::Settings;
use crate::solve::Run;

const PROBLEM: Problem = Problem::new("tour", "tour");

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
    let Arguments { files, stops, ptas, plain, direction, shared } = arguments;
    ensure!(
        ptas.is_none() || stops.is_none(),
        "--ptas visits every node, so it cannot be used with --stops"
    );
    let settings = Settings::new(PROBLEM, shared, files.iter().chain(&stops))?;

    let file = if stops.is_none() && ptas.is_none() && direction.stated() != Some(true) {
        settings.input.cities_or_graph(&files, &settings.reading)?
    } else {
        Err(settings.input.graph(&files, &settings.reading)?)
    };
    let file = match file {
        Ok(cities) => {
            let run = Run::minimised(cities.names());
            let oracle = Christofides::from_formula(crate::instance::formula(&cities))
                .map_err(|error| explain(error, cities.ids(), cities.names()))?;
            if oracle.sigma().is_none() {
                note(
                    "the distances break the triangle inequality, so the ratio of 3/2 is not claimed",
                );
            }
            let describe = |tour: &Tour| Solution::of("nodes", names(cities.ids(), tour.nodes()));
            return run.solve(&if plain { oracle.plain() } else { oracle }, &settings, describe);
        }
        Err(graph) => graph,
    };
    let (file, direction) = direction.orient(file)?;
    let (ids, costs) = (file.ids(), file.costs());
    let read = |path| anyhow::Ok(read_stops(&settings.input.open(path)?, ids, &settings.reading)?);
    let stops = stops.as_deref().map(read).transpose()?;
    let run = Run::minimised(costs.names());
    let refusal = |error| explain(error, ids, costs.names());
    let cities = |tour: &Tour| Solution::of("nodes", names(ids, tour.nodes()));

    let mut directed = file.is_directed();
    if let Some(tau) = ptas {
        ensure!(!directed, "--ptas needs two-way edges, but these are one-way (see --undirected)");
        direction.note_doubt(&file);
        let graph = topology::<Undirected>(ids, file.ends());
        let oracle =
            PlanarTour::new(&graph, |&edge| costs.row(edge as usize), tau).map_err(refusal)?;
        let oracle = if plain { oracle.plain() } else { oracle };
        return run.directed(false).solve(&oracle, &settings, |walk| as_walked(&file, walk));
    }
    if stops.is_none() {
        let arcs = one_arc_for_each_pair(&file);
        let is_triangle = || {
            let ends = file.ends().iter();
            ends.clone().all(|[a, b]| a <= b) || ends.clone().all(|[a, b]| a >= b)
        };
        // Half a matrix has no round trip along its arcs, so it stands for the whole.
        let is_half = direction.stated().is_none() && ids.count() > 2 && is_triangle();
        if (!directed || is_half || arcs.is_some())
            && let Some(oracle) = symmetric(&file).map_err(refusal)?
        {
            if oracle.sigma().is_none() {
                note(
                    "the distances break the triangle inequality, so the ratio of 3/2 is not claimed",
                );
            }
            return run.solve(&if plain { oracle.plain() } else { oracle }, &settings, cities);
        }
        if arcs.is_some() && !directed && direction.stated().is_none() && ids.count() > 2 {
            note("each pair is listed both ways, so edges are taken as one-way (see --undirected)");
            directed = true;
        }
        if let Some(arcs) = arcs.filter(|_| directed) {
            let distance =
                |from: usize, to: usize| costs.row(arcs[from * ids.count() + to] as usize);
            let oracle = AsymmetricTour::from_distances(ids.count(), distance).map_err(refusal)?;
            let oracle = if plain { oracle.plain() } else { oracle };
            return run.directed(true).solve(&oracle, &settings, cities);
        }
    }

    direction.note_doubt(&file);
    let stops = stops.unwrap_or_else(|| (0..ids.count() as u32).collect());
    let network = network(&file, directed).map_err(refusal)?;
    let oracle = ClosedWalk::new(&network, stops.into_iter().map(Into::into)).map_err(|error| match error {
        InstanceError::TooLarge { size, limit } => anyhow!(
            "a round trip can have {limit} stops, not {size}; name fewer with --stops, or use --ptas"
        ),
        other => refusal(other),
    })?;
    let oracle = if plain { oracle.plain() } else { oracle };
    run.directed(directed).solve(&oracle, &settings, |walk| as_walked(&file, walk))
}

fn as_walked(file: &Graph, walk: &Walk) -> Solution {
    Solution::of("nodes", names(file.ids(), walk.nodes()))
        .and("edges", numbers(walk.edges().iter().map(|edge| file.place_in_file(edge.index()))))
}

/// The oracle for a complete graph with one cost for each pair, if the file has such a graph.
fn symmetric(file: &Graph) -> Result<Option<Christofides>, InstanceError> {
    let nodes = file.ids().count();
    if file.ends().len() < nodes * nodes.saturating_sub(1) / 2 {
        return Ok(None);
    }
    let graph = topology::<Undirected>(file.ids(), file.ends());
    match Christofides::new(&graph, |&edge| file.costs().row(edge as usize)) {
        Err(InstanceError::MissingEdge { .. } | InstanceError::ConflictingEdges { .. }) => Ok(None),
        oracle => oracle.map(Some),
    }
}

/// The edge from each node to each other, row by row, if there always is one, and no two differ.
fn one_arc_for_each_pair(file: &Graph) -> Option<Vec<u32>> {
    let nodes = file.ids().count();
    let pairs =
        Some(nodes * nodes.saturating_sub(1)).filter(|&pairs| pairs <= file.ends().len())?;
    let mut arcs = vec![None; nodes * nodes];
    for (&[from, to], edge) in file.ends().iter().zip(0_u32..).filter(|([from, to], _)| from != to)
    {
        let first = *arcs[from as usize * nodes + to as usize].get_or_insert(edge);
        (file.costs().row(first as usize) == file.costs().row(edge as usize)).then_some(())?;
    }
    let is_complete = arcs.iter().flatten().count() == pairs;
    is_complete.then(|| arcs.into_iter().map(Option::unwrap_or_default).collect())
}
