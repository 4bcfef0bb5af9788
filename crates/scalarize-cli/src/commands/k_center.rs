//! `scalarize k-center`.

use std::collections::HashSet;
use std::path::PathBuf;

use anyhow::{Result, anyhow, ensure};
use scalarize::formats::{Graph, GraphFormat, Ids};
use scalarize::oracles::{InstanceError, KCenter};
use scalarize::petgraph::Undirected;
use scalarize::results::{Distances, Field, Problem, Solution};

use crate::arguments::{Shared, example};
use crate::instance::{explain, names, title, topology};
use crate::output::note;
use crate::settings::Settings;
use crate::solve::Run;

const PROBLEM: Problem = Problem::new("k-center", "feasible choice of centres");

/// Centres that keep every point near
#[derive(clap::Args)]
#[command(after_help = example("k-center villages.csv --centers 3"))]
pub(crate) struct Arguments {
    /// A TSPLIB file, a matrix with headings or a connected graph; further files add objectives
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// The number of centres
    #[arg(long, value_name = "K")]
    centers: usize,
    /// Measure along shortest paths even if the graph is complete
    #[arg(long)]
    shortest_paths: bool,
    #[command(flatten)]
    shared: Shared,
}

pub(crate) fn run(arguments: Arguments) -> Result<()> {
    let settings = Settings::new(PROBLEM, arguments.shared, &arguments.files)?;

    let file = match arguments.shortest_paths {
        false => settings.input.cities_or_graph(&arguments.files, &settings.reading)?,
        true => Err(settings.input.graph(&arguments.files, &settings.reading)?),
    };
    let file = match file {
        Ok(cities) => {
            let run = Run::minimised(cities.names()).distances(Distances::Direct);
            let oracle =
                KCenter::from_formula(crate::instance::formula(&cities), arguments.centers)
                    .map_err(|error| explain_metric(error, cities.ids(), cities.names()))?;
            return solve(run, &oracle, cities.ids(), &settings);
        }
        Err(graph) => graph,
    };
    let (ids, costs) = (file.ids(), file.costs());
    let is_one_way = file.format() == GraphFormat::Matrix && file.is_directed();
    ensure!(
        !is_one_way || arguments.shortest_paths,
        "k-center needs symmetric distances, and these differ between the way there and the way \
         back; --shortest-paths takes the shorter way"
    );
    if !is_one_way && has_one_way_edge(&file) {
        note("k-center needs symmetric distances, so one-way edges are taken both ways");
    }
    let run = Run::minimised(costs.names());
    let graph = topology::<Undirected>(ids, file.ends());
    let (k, row) = (arguments.centers, |&edge: &u32| costs.row(edge as usize));
    let (oracle, distances) = if arguments.shortest_paths || !is_complete(&file) {
        (KCenter::on_shortest_paths(&graph, k, row), Distances::ShortestPaths)
    } else {
        (KCenter::new(&graph, k, row), Distances::Direct)
    };
    let oracle = oracle.map_err(|error| explain_metric(error, ids, costs.names()))?;
    drop(graph);
    solve(run.distances(distances), &oracle, ids, &settings)
}

fn solve(run: Run<'_>, oracle: &KCenter, ids: &Ids, settings: &Settings) -> Result<()> {
    run.solve(oracle, settings, |clustering| {
        let pairs = (0..).zip(clustering.assignment());
        let pairs = pairs.map(|(at, to)| [ids.name(at), ids.name(to.index() as u32)]);
        Solution::of("nodes", names(ids, clustering.centers()))
            .and("assignment", Field::Pairs(pairs.collect()))
    })
}

fn has_one_way_edge(file: &Graph) -> bool {
    let lacks_way_back = |graph: &Graph| {
        let arcs = || graph.ends().iter().copied().collect::<HashSet<_>>();
        graph
            .is_directed()
            .then(arcs)
            .is_some_and(|arcs| arcs.iter().any(|&[from, to]| !arcs.contains(&[to, from])))
    };
    match file.direction_note() {
        Some(_) => file.clone().oriented(None).ok().is_none_or(|graph| lacks_way_back(&graph)),
        None => lacks_way_back(file),
    }
}

fn is_complete(file: &Graph) -> bool {
    if file.format() == GraphFormat::Tsplib {
        return true;
    }
    let links = file.ends().iter().filter(|[a, b]| a != b);
    let mut pairs: Vec<_> = links.map(|&[a, b]| [a.min(b), a.max(b)]).collect();
    pairs.sort_unstable();
    pairs.dedup();
    let nodes = file.ids().count();
    2 * pairs.len() + nodes == nodes.saturating_mul(nodes)
}

fn explain_metric(error: InstanceError, ids: &Ids, objectives: &[String]) -> anyhow::Error {
    const REMEDY: &str = "--shortest-paths replaces each distance by that of the shortest path";
    let name = |node: usize| ids.name(node as u32);
    match error {
        InstanceError::NotMetric { from, via, to, objective } => anyhow!(
            "k-center needs a metric, but in {} the way from {:?} to {:?} is shorter through {:?}; \
             {REMEDY}",
            title(objective, objectives),
            name(from),
            name(to),
            name(via)
        ),
        InstanceError::ConflictingEdges { first, second } => anyhow!(
            "edges {} and {} join the same points at different distances; {REMEDY}",
            first + 1,
            second + 1
        ),
        // Not infeasible: enough centres would serve every part.
        InstanceError::Disconnected { node } => anyhow!(
            "k-center needs a connected graph, but no path joins {:?} and {:?}",
            name(0),
            name(node)
        ),
        InstanceError::CenterCount { .. } => anyhow!("--centers: {error}"),
        other => explain(other, ids, objectives),
    }
}
