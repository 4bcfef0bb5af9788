//! Minimum spanning trees.

mod kruskal;

use petgraph::EdgeType;
use petgraph::graph::{EdgeIndex, Graph};
use scalarize_core::{
    Answer, Bounded, Bounds, Call, Fixings, Oracle, OracleError, Restricted, Sense, WithFixings,
};

use crate::InstanceError;
use crate::shared::costs::{Costs, dot};
use crate::shared::lists::Lists;
use crate::shared::prim::{HalfEdge, Prim, Topology};
use crate::shared::senses::Senses;
use crate::shared::ties::{ExactOrder, Ranked, lexicographic_ranks};
use kruskal::Kruskal;

/// Minimum spanning trees, by Prim's algorithm.
///
/// **Guarantee.** Exact (σ = 1), and every answer is efficient, also under zero weights: close
/// sums are compared without rounding, and ties go to the lexicographically best point.
///
/// **Complexity.** O(pm + m log n) a call with a heap on sparse graphs, and O(pm + n²) with an
/// array on dense ones. The k edges no dearer than the tree's dearest are then sorted, in
/// O(k log k), to test their order. Where an objective is maximised, all m edges are sorted.
///
/// It takes [fixings](WithFixings) of edges, so `Adaptive` reaches any factor.
///
/// **Source.** Prim's algorithm.
///
/// ```
/// use petgraph::graph::UnGraph;
/// use scalarize_core::{Call, Oracle};
/// use scalarize_oracles::SpanningTree;
///
/// let edges = [(0, 1, [1.0, 9.0]), (1, 2, [2.0, 2.0]), (0, 2, [8.0, 1.0])];
/// let graph = UnGraph::<(), [f64; 2]>::from_edges(edges);
/// let oracle = SpanningTree::new(&graph, |costs| *costs)?;
/// let answer = oracle.solve(&Call::new(&[1.0, 0.0]), &mut Default::default())?;
/// assert_eq!(answer.point(), [3.0, 11.0]);
/// assert_eq!(answer.solution().edges().len(), 2);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct SpanningTree {
    adjacency: Adjacency,
    ends: Vec<[u32; 2]>,
    /// Maximised costs are negated.
    costs: Costs,
    senses: Senses,
    ranks: Vec<u32>,
}

/// A spanning tree.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Tree {
    edges: Vec<EdgeIndex>,
}

impl Tree {
    /// The tree's edges, in ascending order.
    pub fn edges(&self) -> &[EdgeIndex] {
        &self.edges
    }
}

/// The working memory of [`SpanningTree`].
#[derive(Debug, Default)]
pub struct TreeScratch {
    blended: Vec<f64>,
    prim: Prim,
    order: ExactOrder,
    kruskal: Kruskal,
}

#[derive(Clone, Debug)]
struct Adjacency {
    half_edges: Lists<HalfEdge>,
    edges: usize,
}

impl Topology for Adjacency {
    fn nodes(&self) -> usize {
        self.half_edges.owners()
    }

    fn is_dense(&self) -> bool {
        self.edges / self.nodes() >= self.nodes() / 8
    }

    fn half_edges(&self, node: usize) -> impl Iterator<Item = HalfEdge> {
        self.half_edges.of(node).iter().copied()
    }
}

impl SpanningTree {
    /// An oracle for `graph`, where `costs` gives an edge's cost in each objective.
    ///
    /// Directions are ignored. Parallel edges and self-loops are allowed.
    ///
    /// # Errors
    ///
    /// If the graph is disconnected, has no edge to count the objectives from, or has a cost that
    /// is negative or not finite.
    pub fn new<'g, N, E, Ty: EdgeType, C: AsRef<[f64]>>(
        graph: &'g Graph<N, E, Ty>,
        costs: impl FnMut(&'g E) -> C,
    ) -> Result<Self, InstanceError> {
        if graph.node_count() == 0 {
            return Err(InstanceError::Empty);
        }
        let half_edges = graph.raw_edges().iter().enumerate().flat_map(|(index, edge)| {
            let (a, b, edge) = (edge.source().index(), edge.target().index(), index as u32);
            [(a, HalfEdge { head: b as u32, edge }), (b, HalfEdge { head: a as u32, edge })]
        });
        let half_edges = Lists::new(graph.node_count(), half_edges);
        let adjacency = Adjacency { half_edges, edges: graph.edge_count() };

        let mut prim = Prim::default();
        let grown = prim.grow(&adjacency, |edge| Ranked::new(0.0, 0, edge), || false).is_ok();
        if grown && let Some(node) = prim.first_unspanned() {
            return Err(InstanceError::Disconnected { node });
        }
        let costs = Costs::new(graph.edge_weights().map(costs))?;
        let senses = Senses::minimising(costs.objectives());
        let ends = graph
            .raw_edges()
            .iter()
            .map(|e| [e.source(), e.target()].map(|n| n.index() as u32))
            .collect();
        Ok(Self { adjacency, ends, ranks: lexicographic_ranks(&costs), senses, costs })
    }

    /// The same graph, with each objective minimised or maximised as given.
    ///
    /// # Errors
    ///
    /// Unless there is one sense per objective.
    pub fn with_senses(
        mut self,
        senses: impl IntoIterator<Item = Sense>,
    ) -> Result<Self, InstanceError> {
        let before = self.senses.clone();
        self.senses.change(senses, &mut self.costs)?;
        if self.senses != before {
            self.ranks = lexicographic_ranks(&self.costs);
        }
        Ok(self)
    }

    fn least<'p>(
        &self,
        sums: &[f64],
        prim: &'p mut Prim,
        should_stop: impl Fn() -> bool,
    ) -> Result<&'p [usize], OracleError> {
        let key = |edge| Ranked::new(sums[edge], self.ranks[edge], edge);
        prim.grow(&self.adjacency, key, should_stop)
    }

    /// `edges` are in ascending order.
    fn answer(&self, edges: &[usize]) -> Answer<Tree> {
        let point = self.senses.point(&self.costs.point(edges.iter().copied()));
        Answer::new(Tree { edges: edges.iter().copied().map(EdgeIndex::new).collect() }, point)
    }

    fn point(&self, branches: &[usize]) -> Vec<f64> {
        self.senses.point(&self.costs.point(sorted_edges(branches)))
    }
}

/// A fixed order gives a tree the same point, to the last bit, however it was found.
fn sorted_edges(branches: &[usize]) -> Vec<usize> {
    let mut edges: Vec<usize> = branches.to_vec();
    edges.sort_unstable();
    edges
}

impl Oracle for SpanningTree {
    type Solution = Tree;
    type Scratch = TreeScratch;

    fn objectives(&self) -> usize {
        self.costs.objectives()
    }

    fn sense(&self, objective: usize) -> Sense {
        self.senses.of(objective)
    }

    fn sigma(&self) -> Option<f64> {
        Some(1.0)
    }

    fn non_negative(&self) -> bool {
        true
    }

    fn solve(
        &self,
        call: &Call<'_, Tree>,
        TreeScratch { blended, prim, order, .. }: &mut TreeScratch,
    ) -> Result<Answer<Tree>, OracleError> {
        self.costs.check_weights(call.weights())?;
        let should_stop = || call.should_stop();
        call.spend(20 * self.costs.len() + 300 * self.adjacency.nodes());
        let is_signed = self.senses.any_maximised();
        if is_signed {
            // The best tree depends only on the order of the edges.
            order.place(&self.costs, &self.ranks, call.weights(), blended, should_stop)?;
        } else {
            self.costs.blend(call.weights(), blended);
        }
        let mut edges = sorted_edges(self.least(blended, prim, should_stop)?);
        // No edge above the dearest of one least tree is in any other.
        let dearest = edges.iter().map(|&edge| blended[edge]).fold(0.0, f64::max);
        if !is_signed
            && order.repair(
                &self.costs,
                &self.ranks,
                call.weights(),
                blended,
                dearest,
                should_stop,
            )?
        {
            edges = sorted_edges(self.least(blended, prim, should_stop)?);
        }
        Ok(self.answer(&edges))
    }

    fn with_fixings(&self) -> Option<&dyn WithFixings<Solution = Tree, Scratch = TreeScratch>> {
        Some(self)
    }

    fn step(&self, objective: usize) -> Option<f64> {
        self.costs.step(objective)
    }
}

impl WithFixings for SpanningTree {
    fn elements(&self) -> usize {
        self.ends.len()
    }

    fn solve_fixed(
        &self,
        call: &Call<'_, Tree>,
        fixings: &mut Fixings,
        scratch: &mut TreeScratch,
    ) -> Result<Option<Restricted<Tree>>, OracleError> {
        self.costs.check_weights(call.weights())?;
        let cost = |edge: u32| dot(call.weights(), self.costs.row(edge as usize));
        let cutoff = fixings.cutoff().map_or(f64::INFINITY, |sum| self.senses.stored_sum(sum));
        let least =
            scratch.kruskal.solve(self.adjacency.nodes(), &self.ends, cost, cutoff, fixings);
        Ok(least.map(|edges| Restricted::exact(self.answer(edges), edges.iter().copied())))
    }

    fn importance(&self, edge: usize, weights: &[f64]) -> f64 {
        self.costs.imbalance(edge, weights)
    }
}

impl Bounded for SpanningTree {
    /// LB is each objective's least value. UB is the worst efficient value for up to two objectives
    /// that are minimised, and otherwise the dearest tree.
    fn bounds(&self) -> Result<Vec<Bounds>, OracleError> {
        self.bounds_within(&Call::new(&[]))
    }

    fn bounds_within(&self, call: &Call<'_, Tree>) -> Result<Vec<Bounds>, OracleError> {
        let mut prim = Prim::default();
        let columns: Vec<Vec<f64>> =
            (0..self.objectives()).map(|j| self.costs.column(j).map(f64::abs).collect()).collect();
        let mut optima = Vec::new();
        for column in &columns {
            optima.push(self.point(self.least(column, &mut prim, || call.should_stop())?));
        }
        let bounds = columns.iter().enumerate().map(|(j, column)| {
            let upper = if columns.len() <= 2 && !self.senses.any_maximised() {
                optima.iter().map(|point| point[j]).fold(0.0, f64::max)
            } else {
                let key = |edge| Ranked::dearest_first(column[edge], edge);
                self.point(prim.grow(&self.adjacency, key, || call.should_stop())?)[j]
            };
            Ok(Bounds::new(optima[j][j], upper.max(optima[j][j])))
        });
        bounds.collect()
    }
}
