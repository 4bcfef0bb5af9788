//! One module a problem: its arguments, its oracle, and its solutions in the file's terms.

pub(crate) mod assignment;
pub(crate) mod cut;
pub(crate) mod k_center;
pub(crate) mod knapsack;
pub(crate) mod matching;
pub(crate) mod milp;
pub(crate) mod path;
pub(crate) mod points;
pub(crate) mod set_cover;
pub(crate) mod tour;
pub(crate) mod tree;
pub(crate) mod vertex_cover;

use std::path::Path;

use anyhow::{Context, Result, anyhow};
use scalarize::formats::{self, Ids};
use scalarize::oracles::InstanceError;
use scalarize::petgraph::graph::{EdgeIndex, NodeIndex};
use scalarize::petgraph::{EdgeType, Graph};

use crate::document::Solution;
use crate::failure::Failure;

/// A graph whose nodes and edges hold their own indices, which are their rows of costs.
fn topology<Direction: EdgeType>(ids: &Ids, ends: &[[u32; 2]]) -> Graph<u32, u32, Direction> {
    let mut graph = Graph::with_capacity(ids.count(), ends.len());
    for node in 0..ids.count() as u32 {
        graph.add_node(node);
    }
    for (&[tail, head], place) in ends.iter().zip(0..) {
        graph.add_edge(tail.into(), head.into(), place);
    }
    graph
}

fn names(ids: &Ids, nodes: &[NodeIndex]) -> Vec<String> {
    nodes.iter().map(|node| ids.name(node.index() as u32)).collect()
}

/// The node that `option` names.
fn find_node(file: &formats::Graph, path: &Path, option: &str, id: &str) -> Result<u32> {
    file.ids().find(id).with_context(|| format!("{option}: {} has no node {id:?}", path.display()))
}

/// Edges by their number in the file, and by their ends.
fn edge_solution(file: &formats::Graph, edges: &[EdgeIndex]) -> Solution {
    let ends = |edge: &EdgeIndex| file.ends()[edge.index()].map(|node| file.ids().name(node));
    Solution {
        edges: Some(edges.iter().map(|edge| edge.index() + 1).collect()),
        pairs: Some(edges.iter().map(ends).collect()),
        ..Solution::default()
    }
}

/// Says why a graph was refused, with the file's ids in place of indices.
fn explain(error: InstanceError, ids: &Ids, objectives: &[String]) -> anyhow::Error {
    let name = |node: usize| ids.name(node as u32);
    let unreachable = |from, to| {
        Failure::Infeasible(format!("node {:?} cannot be reached from {:?}", name(to), name(from)))
    };
    match error {
        InstanceError::Disconnected { node } => unreachable(0, node).into(),
        InstanceError::Unreachable { from, to } => unreachable(from, to).into(),
        InstanceError::SameTerminals { node } => {
            anyhow!("--source and --target are both {:?}, so no cut separates them", name(node))
        }
        InstanceError::OddNodeCount { .. } => Failure::Infeasible(error.to_string()).into(),
        InstanceError::OddComponent { node, size } => Failure::Infeasible(format!(
            "no perfect matching exists: the component of {:?} has an odd size ({size})",
            name(node)
        ))
        .into(),
        InstanceError::Unmatched { node } => Failure::Infeasible(format!(
            "no perfect matching exists: a largest matching leaves {:?} without a partner",
            name(node)
        ))
        .into(),
        InstanceError::LargeComponent { node, size, limit } => anyhow!(
            "the component of {:?} has {size} nodes, and the limit is {limit}: the solver's \
             memory grows with the square of that number",
            name(node)
        ),
        InstanceError::MissingEdge { from, to } => {
            anyhow!(
                "a tour needs a complete graph, but no edge joins {:?} and {:?}",
                name(from),
                name(to)
            )
        }
        InstanceError::ConflictingEdges { first, second } => anyhow!(
            "a tour needs one cost for each pair of cities, but edges {} and {} join the same \
             pair at different costs",
            first + 1,
            second + 1
        ),
        InstanceError::InvalidDistance { from, to, objective, value } => anyhow!(
            "the distance between {:?} and {:?} is {value} in {}; it must be finite and not negative",
            name(from),
            name(to),
            title(objective, objectives)
        ),
        other => explain_costs(other, objectives),
    }
}

/// Says why costs were refused, naming the objective and counting from 1.
fn explain_costs(error: InstanceError, objectives: &[String]) -> anyhow::Error {
    match error {
        InstanceError::Overflow { objective } => {
            anyhow!("the values of {} are too large to add up", title(objective, objectives))
        }
        InstanceError::NegativeCost { item, objective, value }
        | InstanceError::NonFiniteCost { item, objective, value } => anyhow!(
            "item {} has the value {value} in {}; it must be finite and not negative",
            item + 1,
            title(objective, objectives)
        ),
        other => other.into(),
    }
}

fn title(objective: usize, objectives: &[String]) -> String {
    format!("objective {} ({:?})", objective + 1, objectives[objective])
}
