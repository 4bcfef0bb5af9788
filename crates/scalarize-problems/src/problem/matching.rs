//! Perfect matchings.

use petgraph::Undirected;
use scalarize_oracles::{InstanceError, PerfectMatching};
use scalarize_results::Problem;

use crate::choice::Choice;
use crate::error::{Error, Result};
use crate::instance::Graph;
use crate::outcome::Outcome;
use crate::run::Run;

const PROBLEM: Problem = Problem::new("matching", "perfect matching");

/// Edges that pair all nodes. A solution has `edges` and `pairs`.
pub fn matching(graph: Graph, run: &Run) -> Result<Outcome> {
    let listed = graph.listed(run)?;
    let solving = listed.solving(run, PROBLEM, listed.ids().count() / 2)?;
    let name = |node: usize| listed.ids().name(node as u32);
    let none = |cause| Error::Infeasible(format!("no perfect matching exists: {cause}"));
    let explain = |error| match error {
        InstanceError::OddNodeCount { .. } => Error::Infeasible(error.to_string()),
        InstanceError::OddComponent { node, size } => {
            none(format!("the component of {:?} has an odd size ({size})", name(node)))
        }
        InstanceError::Unmatched { node } => {
            none(format!("a largest matching leaves {:?} without a partner", name(node)))
        }
        other => listed.explain(other),
    };
    let oracle = PerfectMatching::new(&listed.topology::<Undirected>(), |edge| listed.costs(edge))
        .map_err(explain)?;
    solving.solve(&oracle, |matching| Choice::of_edges(&listed.graph, matching.edges()))
}
