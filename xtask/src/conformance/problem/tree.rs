//! Spanning trees of a graph whose nodes count from 0.

use anyhow::{Result, ensure};

use super::graph::Edge;
use super::{Graph, Point, Problem, Solution};
use crate::conformance::front::{add, insert_nondominated};

pub(crate) struct Tree(pub(crate) Graph);

/// A partial tree.
#[derive(Clone)]
struct Forest {
    component: Vec<usize>,
    missing_edges: usize,
    point: Point,
}

impl Forest {
    fn empty(graph: &Graph) -> Self {
        let nodes = graph.node_bound();
        let point = vec![0.0; graph.objectives()];
        Self { component: (0..nodes).collect(), missing_edges: nodes.saturating_sub(1), point }
    }

    fn has_room_for(&self, edge: Edge) -> bool {
        self.component[edge.ends[0]] != self.component[edge.ends[1]]
    }

    fn add(&mut self, edge: Edge) {
        let [kept, merged] = edge.ends.map(|end| self.component[end]);
        self.component.iter_mut().filter(|label| **label == merged).for_each(|label| *label = kept);
        self.missing_edges -= 1;
        add(&mut self.point, edge.costs);
    }

    /// Adds to `front` every tree that completes this forest with some of `edges`.
    fn complete(&self, edges: &[Edge], front: &mut Vec<Point>) {
        if self.missing_edges == 0 {
            return insert_nondominated(front, &self.point);
        }
        for (index, &edge) in edges.iter().enumerate() {
            if edges.len() - index >= self.missing_edges && self.has_room_for(edge) {
                let mut larger = self.clone();
                larger.add(edge);
                larger.complete(&edges[index + 1..], front);
            }
        }
    }
}

impl Tree {
    /// The Pareto front, by enumerating every spanning tree.
    pub(crate) fn enumerate_front(&self) -> Vec<Point> {
        let mut front = Vec::new();
        Forest::empty(&self.0).complete(&self.0.edges().collect::<Vec<_>>(), &mut front);
        front
    }
}

impl Problem for Tree {
    fn subcommand(&self) -> &'static str {
        "tree"
    }

    fn sigma(&self) -> Option<f64> {
        Some(1.0)
    }

    fn cost(&self, solution: &Solution) -> Result<Point> {
        ensure!(solution.pairs.len() == solution.edges.len(), "its pairs do not match its edges");
        let mut forest = Forest::empty(&self.0);
        for (&number, pair) in solution.edges.iter().zip(&solution.pairs) {
            let edge = self.0.edge(number)?;
            let ends = edge.ends.map(|end| end.to_string());
            ensure!(ends.iter().all(|end| pair.contains(end)), "edge {number} is not {pair:?}");
            ensure!(forest.has_room_for(edge), "edge {number} closes a cycle");
            forest.add(edge);
        }
        ensure!(forest.missing_edges == 0, "it lacks {} edges", forest.missing_edges);
        Ok(forest.point)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_tree_spans_and_has_no_cycle() {
        let mut graph = Graph::new(2);
        graph.push([0, 1], &[1.0, 4.0]);
        graph.push([1, 2], &[4.0, 1.0]);
        graph.push([0, 2], &[0.0, 0.0]);
        graph.push([2, 3], &[1.0, 1.0]);
        let tree = Tree(graph);
        let cost = |edges: &[usize]| {
            let ends = |&number: &usize| tree.0.edge(number).unwrap().ends.map(|n| n.to_string());
            let pairs = edges.iter().map(ends).collect();
            tree.cost(&Solution { edges: edges.into(), pairs, ..Solution::default() }).ok()
        };
        assert_eq!(cost(&[1, 2, 4]), Some(vec![6.0, 6.0]));
        assert_eq!(cost(&[1, 2, 3]), None);
        assert_eq!(cost(&[1, 2]), None);
        assert_eq!(tree.enumerate_front(), [[2.0, 5.0], [5.0, 2.0]]);
    }
}
