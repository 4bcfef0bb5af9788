//! Round trips: the choice among four oracles.

use std::path::PathBuf;

use petgraph::Undirected;
use scalarize_core::{Oracle, Sense};
use scalarize_formats::{self as formats, Ids, read_stops};
use scalarize_oracles::{
    AsymmetricTour, Christofides, ClosedWalk, InstanceError, PlanarTour, Walk,
};
use scalarize_results::Problem;

use crate::caller::NoteKind;
use crate::choice::Choice;
use crate::data::Node;
use crate::error::Result;
use crate::instance::{Graph, Listed, explain, find};
use crate::outcome::Outcome;
use crate::run::Run;
use crate::solving::Solving;

const PROBLEM: Problem = Problem::new("tour", "tour");

/// The nodes that a round trip visits. It starts at the first.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Stops {
    /// Every node.
    All,
    /// Those in a file.
    File(PathBuf),
    /// These.
    Nodes(Vec<Node>),
}

/// Round trips through some stops. A tour of a complete graph has its `nodes`. A walk in any other graph
/// has its `nodes` and `edges`, as walked.
pub fn tour(graph: Graph, stops: Stops, run: &Run) -> Result<Outcome> {
    let (request, visits_all) = (&run.request, matches!(stops, Stops::All));
    run.refuse_if(
        request.ptas.is_some() && !visits_all,
        "{ptas} visits every node, so it cannot be used with {stops}",
    )?;
    let needs_edges = !visits_all || request.ptas.is_some() || request.directed == Some(true);
    if let Some((cities, formula)) = graph.cities().filter(|_| !needs_edges) {
        let mut solving = Solving::always(Sense::Min, run, PROBLEM, cities.names())?
            .sized(0, cities.ids().count());
        solving.map.clone_from(&graph.map);
        let oracle = Christofides::from_formula(formula)
            .map_err(|error| explain(error, cities.ids(), cities.names()))?;
        return solve_symmetric(solving, oracle, cities.ids());
    }

    let listed = graph.listed(run)?.oriented(run)?;
    let (graph, ids) = (&listed.graph, listed.ids());
    let stops = match stops {
        Stops::All => (0..ids.count() as u32).collect(),
        Stops::File(path) => read_stops(&run.open(&path)?, ids, &run.reading)?,
        Stops::Nodes(nodes) => nodes
            .iter()
            .map(|node| find(node, ids, &listed.name, &run.name("stops")))
            .collect::<Result<_>>()?,
    };
    ensure!(!stops.is_empty(), "there are no stops");
    let mut solving = listed.solving(run, PROBLEM, stops.len())?;
    let (refusal, mut directed) = (|error| listed.explain(error), graph.is_directed());
    let as_walked = |walk: &Walk| {
        let edges = walk.edges().iter().map(|edge| graph.place_in_file(edge.index()));
        Choice::default().nodes(ids, walk.nodes()).numbers("edges", edges)
    };
    if let Some(tau) = request.ptas {
        run.refuse_if(
            directed,
            "{ptas} needs two-way edges, but these are one-way (see {directed=false})",
        )?;
        listed.note_doubt(run);
        let oracle =
            PlanarTour::new(&listed.topology::<Undirected>(), |edge| listed.costs(edge), tau)
                .map_err(refusal)?;
        solving.directed = Some(false);
        return solving.solve(&if request.plain { oracle.plain() } else { oracle }, as_walked);
    }
    if visits_all {
        let (arcs, is_open) =
            (one_arc_for_each_pair(graph), listed.stated.is_none() && ids.count() > 2);
        let is_triangle =
            || graph.ends().iter().all(|[a, b]| a <= b) || graph.ends().iter().all(|[a, b]| a >= b);
        // Half a matrix has no round trip along its arcs, so it stands for the whole.
        if (!directed || (is_open && is_triangle()) || arcs.is_some())
            && let Some(oracle) = symmetric(&listed).map_err(refusal)?
        {
            return solve_symmetric(solving, oracle, ids);
        }
        if arcs.is_some() && !directed && is_open {
            run.note(NoteKind::Data, run.worded("each pair is listed both ways, so edges are taken as one-way (see {directed=false})"));
            directed = true;
        }
        if let Some(arcs) = arcs.filter(|_| directed) {
            let distance = |from: usize, to: usize| listed.costs(&arcs[from * ids.count() + to]);
            let oracle = AsymmetricTour::from_distances(ids.count(), distance).map_err(refusal)?;
            solving.directed = Some(true);
            let oracle = if request.plain { oracle.plain() } else { oracle };
            return solving.solve(&oracle, |tour| Choice::default().nodes(ids, tour.nodes()));
        }
    }

    listed.note_doubt(run);
    let network = listed.network(directed).map_err(refusal)?;
    let oracle =
        ClosedWalk::new(&network, stops.into_iter().map(Into::into)).map_err(
            |error| match error {
                InstanceError::TooLarge { size, limit } => {
                    input!(
                        "a round trip can have {limit} stops, not {size}; {}",
                        run.worded("name fewer with {stops}, or use {ptas}")
                    )
                }
                other => refusal(other),
            },
        )?;
    solving.directed = Some(directed);
    solving.solve(&if request.plain { oracle.plain() } else { oracle }, as_walked)
}

fn solve_symmetric(solving: Solving<'_>, oracle: Christofides, ids: &Ids) -> Result<Outcome> {
    if oracle.sigma().is_none() {
        // A formula is not tested.
        let breaks =
            if oracle.with_fixings().is_some() || ids.count() <= 3 { "break" } else { "may break" };
        solving.run.note(
            NoteKind::Solver,
            format_args!(
                "the distances {breaks} the triangle inequality, so the ratio of 3/2 is not claimed"
            ),
        );
    }
    let oracle = if solving.run.request.plain { oracle.plain() } else { oracle };
    solving.solve(&oracle, |tour| Choice::default().nodes(ids, tour.nodes()))
}

/// The oracle for a complete graph with one cost for each pair, if this is such a graph.
fn symmetric(listed: &Listed) -> std::result::Result<Option<Christofides>, InstanceError> {
    let nodes = listed.ids().count();
    if listed.graph.ends().len() < nodes * nodes.saturating_sub(1) / 2 {
        return Ok(None);
    }
    match Christofides::new(&listed.topology::<Undirected>(), |edge| listed.costs(edge)) {
        Err(InstanceError::MissingEdge { .. } | InstanceError::ConflictingEdges { .. }) => Ok(None),
        oracle => oracle.map(Some),
    }
}

/// The edge from each node to each other, row by row, if there always is one, and no two differ.
fn one_arc_for_each_pair(graph: &formats::Graph) -> Option<Vec<u32>> {
    let nodes = graph.ids().count();
    let pairs =
        Some(nodes * nodes.saturating_sub(1)).filter(|&pairs| pairs <= graph.ends().len())?;
    let mut arcs = vec![None; nodes * nodes];
    for (&[from, to], edge) in graph.ends().iter().zip(0_u32..).filter(|([from, to], _)| from != to)
    {
        let first = *arcs[from as usize * nodes + to as usize].get_or_insert(edge);
        (graph.costs().row(first as usize) == graph.costs().row(edge as usize)).then_some(())?;
    }
    let is_complete = arcs.iter().flatten().count() == pairs;
    is_complete.then(|| arcs.into_iter().map(Option::unwrap_or_default).collect())
}
