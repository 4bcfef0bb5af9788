//! Edge dominating sets.

use petgraph::Undirected;
use scalarize_oracles::EdgeDominatingSet;
use scalarize_results::Problem;

use crate::choice::Choice;
use crate::error::Result;
use crate::instance::Graph;
use crate::outcome::Outcome;
use crate::run::Run;

const PROBLEM: Problem = Problem::new("edge-dominating-set", "edge dominating set");

/// Edges that together touch every edge. A solution has `edges` and `pairs`.
pub fn edge_dominating_set(graph: Graph, run: &Run) -> Result<Outcome> {
    let listed = graph.listed(run)?;
    let solving = listed.solving(run, PROBLEM, listed.ids().count() / 2)?;
    let oracle =
        EdgeDominatingSet::new(&listed.topology::<Undirected>(), |edge| listed.costs(edge))
            .map_err(|error| listed.explain(error))?;
    let oracle = if run.request.plain { oracle.plain() } else { oracle };
    solving.solve(&oracle, |solution| Choice::of_edges(&listed.graph, solution.edges()))
}
