//! Spanning trees.

use petgraph::Undirected;
use scalarize_oracles::SpanningTree;
use scalarize_results::Problem;

use crate::choice::Choice;
use crate::error::Result;
use crate::instance::Graph;
use crate::outcome::Outcome;
use crate::run::Run;
use crate::solving::Solving;

const PROBLEM: Problem = Problem::new("tree", "spanning tree");

/// Spanning trees. A solution has `edges`, and their ends as `pairs`.
pub fn tree(graph: Graph, run: &Run) -> Result<Outcome> {
    let listed = graph.listed(run)?;
    let (mut solving, senses) = Solving::as_asked(run, PROBLEM, listed.objectives())?;
    solving.map.clone_from(&listed.map);
    let oracle = SpanningTree::new(&listed.topology::<Undirected>(), |edge| listed.costs(edge))
        .map_err(|error| listed.explain(error))?
        .with_senses(senses)?;
    let nodes = listed.ids().count();
    solving
        .sized(nodes, 2 * nodes)
        .solve(&oracle, |tree| Choice::of_edges(&listed.graph, tree.edges()))
}
