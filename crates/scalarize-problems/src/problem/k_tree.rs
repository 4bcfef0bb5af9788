//! Trees on a given number of vertices.

use petgraph::Undirected;
use scalarize_oracles::{InstanceError, KTree};
use scalarize_results::Problem;

use crate::choice::Choice;
use crate::data::Node;
use crate::error::{Error, Result};
use crate::instance::{Graph, find};
use crate::outcome::Outcome;
use crate::run::Run;

const PROBLEM: Problem = Problem::new("k-tree", "tree of that size");

/// Trees on so many `vertices`, one of them `root`. A solution has `edges`, `pairs` and `nodes`.
pub fn k_tree(graph: Graph, vertices: usize, root: Option<Node>, run: &Run) -> Result<Outcome> {
    let listed = graph.listed(run)?;
    let (ids, setting) = (listed.ids(), run.name("vertices"));
    let root = root.map(|root| find(&root, ids, &listed.name, &run.name("root"))).transpose()?;
    let solving = listed.solving(run, PROBLEM, vertices.min(ids.count()))?;
    let explain = |error| match error {
        InstanceError::TreeSize { k: 0, .. } => input!("{setting} must be at least 1"),
        InstanceError::TreeSize { k, most, root } => {
            let component = root.map_or("the largest component".into(), |root| {
                format!("the component of {:?}", ids.name(root as u32))
            });
            Error::Infeasible(format!("{setting} is {k}, but {component} has only {most}"))
        }
        InstanceError::TooLarge { size, limit } => {
            input!("{setting} times the graph's vertices may be at most {limit}, not {size}")
        }
        other => listed.explain(other),
    };
    let oracle =
        KTree::new(&listed.topology::<Undirected>(), vertices, root.map(Into::into), |edge| {
            listed.costs(edge)
        })
        .map_err(explain)?;
    let oracle = if run.request.plain { oracle.plain() } else { oracle };
    solving.solve(&oracle, |tree| {
        Choice::of_edges(&listed.graph, tree.edges()).nodes(ids, tree.nodes())
    })
}
