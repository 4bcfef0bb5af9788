//! Vertex covers.

use petgraph::Undirected;
use scalarize_core::Sense;
use scalarize_formats::{Coordinates, VertexCosts};
use scalarize_oracles::{Baker, ChosenVertices, VertexCover};
use scalarize_results::Problem;

use crate::choice::Choice;
use crate::data::Data;
use crate::error::Result;
use crate::instance::{Drawing, Tables, explain, topology};
use crate::outcome::Outcome;
use crate::run::Run;
use crate::solving::Solving;

const PROBLEM: Problem = Problem::new("vertex-cover", "cover");

/// Vertices that together touch every edge. `costs` has an id and its costs in each row, and those of
/// the `edges` are not used. A solution has `nodes`.
pub fn vertex_cover(edges: impl Into<Data>, costs: impl Into<Data>, run: &Run) -> Result<Outcome> {
    run.refuse_if(
        run.request.plain && run.request.ptas.is_some(),
        "{plain} cannot be used with {ptas}",
    )?;
    let (edges, costs) =
        (Tables::open_one(edges.into(), run)?, Tables::open_one(costs.into(), run)?);
    let graph = VertexCosts::from_either(edges.either(), costs.either(), &run.reading)?;
    let (ids, costs) = (graph.ids(), graph.costs());
    run.note_all(costs.notes());
    let own = || {
        if let Tables::Files(sources) = &edges {
            Coordinates::of_graph(sources, &run.reading)
        } else {
            Ok(None)
        }
    };
    let drawing = Drawing { ids, ends: graph.ends(), place: &|edge| edge };
    let map = run.wants_map.then(|| drawing.map(own(), run)).transpose()?.flatten();
    let mut solving =
        Solving::always(Sense::Min, run, PROBLEM, costs.names())?.sized(0, ids.count());
    solving.map = map;
    let (topology, row) =
        (topology::<Undirected>(ids, graph.ends()), |&vertex: &u32| costs.row(vertex as usize));
    let refusal = |error| explain(error, ids, costs.names());
    let describe = |cover: &ChosenVertices| Choice::default().nodes(ids, cover.nodes());
    if let Some(tau) = run.request.ptas {
        return solving.solve(&Baker::new(&topology, tau, row).map_err(refusal)?, describe);
    }
    let oracle = VertexCover::new(&topology, row).map_err(refusal)?;
    solving.solve(&if run.request.plain { oracle.plain() } else { oracle }, describe)
}
