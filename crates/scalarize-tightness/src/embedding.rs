//! Graphs whose efficient solutions have given points.
//!
//! Each point y has one edge of its own, of cost n·y − (n − 1) ≥ 1, and all other edges cost 1.
//! Every solution has at least n edges, one of which belongs to some point y, so it costs at least
//! n·y. Each y has a solution that costs exactly that. So the efficient points are the n·y.

use petgraph::graph::{NodeIndex, UnGraph};

/// A problem on an undirected graph that holds the points of Theorems 3.9 and 3.10.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Embedding {
    /// Routes from `s` to `t`: p + 1 disjoint ones, of two edges each.
    Path,
    /// Spanning trees: a chain of p + 1 nodes, each with an edge to `s`.
    Tree,
    /// Cuts between `s` and `t`: the ends of a chain of p + 1 edges.
    Cut,
    /// Tours of a complete graph on p + 3 nodes. Its costs are not metric.
    Tour,
}

impl Embedding {
    /// n: the edges in an efficient solution.
    pub(crate) fn solution_size(self, points: usize) -> usize {
        match self {
            Self::Path => 2,
            Self::Tree => points,
            Self::Cut => 1,
            Self::Tour => points + 2,
        }
    }

    /// The graph for `points`, which are integers and already multiplied by n.
    pub(crate) fn graph(self, points: Vec<Vec<f64>>) -> UnGraph<String, Vec<f64>> {
        let unit = vec![1.0; points[0].len()];
        let rest = (self.solution_size(points.len()) - 1) as f64;
        let inner = points.len() - usize::from(matches!(self, Self::Tree | Self::Cut));
        let mut graph = UnGraph::default();
        let [s, t] = ["s", "t"].map(|name| graph.add_node(name.to_owned()));
        // v1, v2, …, t.
        let mut chain: Vec<_> = (1..=inner).map(|i| graph.add_node(format!("v{i}"))).collect();
        chain.push(t);

        for (i, point) in points.into_iter().enumerate() {
            let from = if self == Self::Cut && i > 0 { chain[i - 1] } else { s };
            graph.add_edge(from, chain[i], point.into_iter().map(|y| y - rest).collect());
        }
        let mut join = |a: NodeIndex, b| graph.add_edge(a, b, unit.clone());
        for (i, &node) in chain[..inner].iter().enumerate() {
            let neighbours = match self {
                Self::Path => &chain[inner..],
                Self::Tree => &chain[i + 1..i + 2],
                Self::Cut => &[],
                Self::Tour => &chain[i + 1..],
            };
            for &neighbour in neighbours {
                join(node, neighbour);
            }
        }
        if self == Self::Tour {
            // The only unit edge at s, so that a tour's other edge there belongs to a point.
            join(s, t);
        }
        graph
    }
}
