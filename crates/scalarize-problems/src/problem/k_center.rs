//! Centres that keep every point near.

use std::collections::HashSet;

use petgraph::Undirected;
use scalarize_core::{Oracle, Sense};
use scalarize_formats::{self as formats, GraphFormat, Ids};
use scalarize_oracles::{InstanceError, KCenter};
use scalarize_results::{Distances, Problem};

use crate::caller::NoteKind;
use crate::choice::Choice;
use crate::error::{Error, Result};
use crate::instance::{Graph, explain, title};
use crate::outcome::Outcome;
use crate::run::Run;
use crate::solving::Solving;

const PROBLEM: Problem = Problem::new("k-center", "feasible choice of centres");

/// So many `centers` that keep every point near. A solution has `nodes` and an `assignment`.
///
/// Distances go along shortest paths if the graph is not complete, or `shortest_paths` says so.
pub fn k_center(graph: Graph, centers: usize, shortest_paths: bool, run: &Run) -> Result<Outcome> {
    if let Some((cities, formula)) = graph.cities().filter(|_| !shortest_paths) {
        let mut solving = Solving::always(Sense::Min, run, PROBLEM, cities.names())?;
        (solving.map, solving.distances) = (graph.map.clone(), Some(Distances::Direct));
        return solve(solving, KCenter::from_formula(formula, centers), cities.ids());
    }
    let listed = graph.listed(run)?;
    let is_one_way = listed.graph.format() == GraphFormat::Matrix && listed.graph.is_directed();
    run.refuse_if(
        is_one_way && !shortest_paths,
        "k-center needs symmetric distances, and these differ between the way there and the way back; \
         {shortest_paths=true} takes the shorter way",
    )?;
    if !is_one_way && has_one_way_edge(&listed.graph) {
        run.note(
            NoteKind::Data,
            "k-center needs symmetric distances, so one-way edges are taken both ways",
        );
    }
    let (mut solving, topology) =
        (listed.solving(run, PROBLEM, 0)?, listed.topology::<Undirected>());
    let is_direct = !shortest_paths && is_complete(&listed.graph);
    solving.distances = Some(if is_direct { Distances::Direct } else { Distances::ShortestPaths });
    let build = if is_direct { KCenter::new } else { KCenter::on_shortest_paths };
    let oracle = build(&topology, centers, |edge| listed.costs(edge));
    drop(topology);
    solve(solving, oracle, listed.ids())
}

fn solve(
    solving: Solving<'_>,
    oracle: std::result::Result<KCenter, InstanceError>,
    ids: &Ids,
) -> Result<Outcome> {
    let oracle = oracle.map_err(|error| explain_metric(error, ids, &solving))?;
    if oracle.sigma().is_none() {
        solving.run.note(
            NoteKind::Solver,
            "the distances may break the triangle inequality, so no ratio is claimed",
        );
    }
    solving.sized(0, 2 * ids.count()).solve(&oracle, |clustering| {
        let pairs = (0..).zip(clustering.assignment()).map(|(at, to)| [at, to.index() as u32]);
        Choice::default().nodes(ids, clustering.centers()).pairs(
            "assignment",
            [ids; 2],
            pairs.collect(),
        )
    })
}

fn has_one_way_edge(file: &formats::Graph) -> bool {
    let lacks_way_back = |graph: &formats::Graph| {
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

fn is_complete(file: &formats::Graph) -> bool {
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

fn explain_metric(error: InstanceError, ids: &Ids, solving: &Solving<'_>) -> Error {
    let remedy = solving
        .run
        .worded("{shortest_paths=true} replaces each distance by that of the shortest path");
    let name = |node: usize| ids.name(node as u32);
    match error {
        InstanceError::NotMetric { from, via, to, objective } => {
            let ([from, via, to], title) =
                ([from, via, to].map(name), title(objective, solving.objectives));
            input!(
                "k-center needs a metric, but in {title} the way from {from:?} to {to:?} is shorter through {via:?}; {remedy}"
            )
        }
        InstanceError::ConflictingEdges { first, second } => {
            input!(
                "edges {} and {} join the same points at different distances; {remedy}",
                first + 1,
                second + 1
            )
        }
        // Not infeasible: enough centres would serve every part.
        InstanceError::Disconnected { node } => {
            input!(
                "k-center needs a connected graph, but no path joins {:?} and {:?}",
                name(0),
                name(node)
            )
        }
        InstanceError::CenterCount { .. } => input!("{}: {error}", solving.run.name("centers")),
        other => explain(other, ids, solving.objectives),
    }
}
