//! Between a file and an oracle: graphs for it, and its solutions and refusals in the file's terms.

use std::path::Path;

use anyhow::{Context, Result, anyhow};
use scalarize::formats::{self, Ids};
use scalarize::oracles::{DistanceFormula, InstanceError};
use scalarize::petgraph::graph::{EdgeIndex, NodeIndex};
use scalarize::petgraph::{EdgeType, Graph};
use scalarize::results::{Field, Solution};

use crate::failure::Failure;

/// A graph whose nodes and edges hold their own indices, which are their rows of costs.
pub(crate) fn topology<Direction: EdgeType>(
    ids: &Ids,
    ends: &[[u32; 2]],
) -> Graph<u32, u32, Direction> {
    let mut graph = Graph::with_capacity(ids.count(), ends.len());
    for node in 0..ids.count() as u32 {
        graph.add_node(node);
    }
    for (&[tail, head], place) in ends.iter().zip(0..) {
        graph.add_edge(tail.into(), head.into(), place);
    }
    graph
}

pub(crate) fn formula(cities: &formats::Cities) -> DistanceFormula {
    let own = cities.clone();
    let row =
        move |objective, city, first, out: &mut [f64]| own.distances(objective, city, first, out);
    let formula = DistanceFormula::new(cities.ids().count(), cities.names().len(), row);
    if cities.are_metric() { formula.metric() } else { formula }
}

pub(crate) fn names(ids: &Ids, nodes: &[NodeIndex]) -> Field {
    Field::Ids(nodes.iter().map(|node| ids.name(node.index() as u32)).collect())
}

/// Edges, sets and items count from 1 in results.
pub(crate) fn numbers(indices: impl IntoIterator<Item = usize>) -> Field {
    Field::Numbers(indices.into_iter().map(|index| index + 1).collect())
}

/// The node that `option` names.
pub(crate) fn find_node(file: &formats::Graph, path: &Path, option: &str, id: &str) -> Result<u32> {
    file.ids().find(id).with_context(|| format!("{option}: {} has no node {id:?}", path.display()))
}

/// Edges by their number in the file, and by their ends.
pub(crate) fn edge_solution(file: &formats::Graph, edges: &[EdgeIndex]) -> Solution {
    let ends = |edge: &EdgeIndex| file.ends()[edge.index()].map(|node| file.ids().name(node));
    Solution::of("edges", numbers(edges.iter().map(|edge| file.place_in_file(edge.index()))))
        .and("pairs", Field::PackedPairs(edges.iter().map(ends).collect()))
}

/// Says why a graph was refused, with the file's ids in place of indices.
pub(crate) fn explain(error: InstanceError, ids: &Ids, objectives: &[String]) -> anyhow::Error {
    let name = |node: usize| ids.name(node as u32);
    let unreachable = |from, to| {
        Failure::Infeasible(format!("node {:?} cannot be reached from {:?}", name(to), name(from)))
    };
    match error {
        InstanceError::Disconnected { node } => unreachable(0, node).into(),
        InstanceError::Unreachable { from, to } => unreachable(from, to).into(),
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
pub(crate) fn explain_costs(error: InstanceError, objectives: &[String]) -> anyhow::Error {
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

pub(crate) fn title(objective: usize, objectives: &[String]) -> String {
    format!("objective {} ({:?})", objective + 1, objectives[objective])
}
