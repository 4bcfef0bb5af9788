//! A solution, by position for programs and in the data's own terms for results.

use petgraph::graph::{EdgeIndex, NodeIndex};
use scalarize_formats::{Graph, Ids};
use scalarize_results::{Field, Solution};

/// The parts of one solution, as positions in the data, from 0.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Positions(Vec<(&'static str, Vec<u32>)>);

impl Positions {
    /// The part that has this name in the result, such as `nodes`, `edges`, `items` or `row`. Of `pairs`
    /// and an `assignment`, the two positions of each follow one another.
    pub fn of(&self, name: &str) -> Option<&[u32]> {
        self.iter().find(|part| part.0 == name).map(|part| part.1)
    }

    /// Each part with its name.
    pub fn iter(&self) -> impl Iterator<Item = (&'static str, &[u32])> {
        self.0.iter().map(|(name, positions)| (*name, &positions[..]))
    }
}

#[derive(Default)]
pub(crate) struct Choice {
    pub(crate) solution: Solution,
    pub(crate) positions: Positions,
}

impl From<Solution> for Choice {
    fn from(solution: Solution) -> Self {
        Self { solution, ..Self::default() }
    }
}

impl Choice {
    /// Adds a field that has no positions.
    pub(crate) fn and(self, name: &'static str, field: impl Into<Option<Field>>) -> Self {
        Self { solution: self.solution.and(name, field), ..self }
    }

    pub(crate) fn with(mut self, name: &'static str, positions: Vec<u32>, field: Field) -> Self {
        self.positions.0.push((name, positions));
        self.and(name, field)
    }

    /// Edges, sets and items count from 1 in results.
    pub(crate) fn numbers(
        self,
        name: &'static str,
        positions: impl IntoIterator<Item = usize>,
    ) -> Self {
        let positions = Vec::from_iter(positions.into_iter().map(|at| at as u32));
        let field = Field::Numbers(positions.iter().map(|&at| at as usize + 1).collect());
        self.with(name, positions, field)
    }

    pub(crate) fn nodes(self, ids: &Ids, nodes: &[NodeIndex]) -> Self {
        let positions = Vec::from_iter(nodes.iter().map(|node| node.index() as u32));
        let field = Field::Ids(positions.iter().map(|&node| ids.name(node)).collect());
        self.with("nodes", positions, field)
    }

    pub(crate) fn pairs(
        self,
        name: &'static str,
        [left, right]: [&Ids; 2],
        pairs: Vec<[u32; 2]>,
    ) -> Self {
        let field =
            Field::PackedPairs(pairs.iter().map(|&[a, b]| [left.name(a), right.name(b)]).collect());
        self.with(name, pairs.into_flattened(), field)
    }

    /// Edges by their place in the data, and by their ends.
    pub(crate) fn of_edges(graph: &Graph, edges: &[EdgeIndex]) -> Self {
        let places = edges.iter().map(|edge| graph.place_in_file(edge.index()));
        let ends = edges.iter().map(|edge| graph.ends()[edge.index()]).collect();
        Self::default().numbers("edges", places).pairs("pairs", [graph.ids(); 2], ends)
    }
}
