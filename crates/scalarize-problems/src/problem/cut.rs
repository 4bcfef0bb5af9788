//! Cuts between two nodes.

use petgraph::{Directed, EdgeType, Undirected};
use scalarize_oracles::{InstanceError, MinimumCut};
use scalarize_results::Problem;

use crate::choice::Choice;
use crate::data::Node;
use crate::error::Result;
use crate::instance::{Graph, Listed, find};
use crate::outcome::Outcome;
use crate::run::Run;

const PROBLEM: Problem = Problem::new("cut", "cut");

/// Edges without which no route is left from `source` to `target`. A solution has `edges` and `pairs`.
pub fn cut(
    graph: Graph,
    source: impl Into<Node>,
    target: impl Into<Node>,
    run: &Run,
) -> Result<Outcome> {
    let listed = graph.listed(run)?.oriented(run)?;
    listed.note_doubt(run);
    let node = |node: Node, setting| find(&node, listed.ids(), &listed.name, &run.name(setting));
    let ends = [node(source.into(), "source")?, node(target.into(), "target")?];
    let (mut solving, directed) = (listed.solving(run, PROBLEM, 0)?, listed.graph.is_directed());
    solving.directed = Some(directed);
    let build = if directed { oracle::<Directed> } else { oracle::<Undirected> };
    let oracle = build(&listed, ends).map_err(|error| match error {
        InstanceError::SameTerminals { node } => {
            let (both, id) = (run.worded("{source} and {target}"), listed.ids().name(node as u32));
            input!("{both} are both {id:?}, so no cut separates them")
        }
        other => listed.explain(other),
    })?;
    solving.solve(&oracle, |cut| Choice::of_edges(&listed.graph, cut.edges()))
}

fn oracle<Kind: EdgeType>(
    listed: &Listed,
    [source, target]: [u32; 2],
) -> std::result::Result<MinimumCut, InstanceError> {
    MinimumCut::new(&listed.topology::<Kind>(), source.into(), target.into(), |edge| {
        listed.costs(edge)
    })?
    .with_zones((0..listed.graph.zones()).map(Into::into))
}
