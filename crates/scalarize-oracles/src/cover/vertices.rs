//! Weighted vertex cover.

use petgraph::EdgeType;
use petgraph::graph::{Graph, NodeIndex};
use scalarize_core::{
    Answer, Bounded, Bounds, Call, Fixings, Oracle, OracleError, Region, Restricted, WithFixings,
};

use super::fixed::CoverScratch;
use super::improve::improve;
use super::pareto::explore;
use super::system::{Cover, Membership, SetSystem};
use crate::InstanceError;
use crate::shared::costs::Costs;

/// Weighted vertex cover, by local ratio, then local search.
///
/// **Guarantee.** σ = 2. No vertex of an answer is redundant, and each answer carries a lower
/// bound near that of the LP. [`plain`](Self::plain) leaves out the search and that bound.
///
/// Unless it is plain, it [takes fixings](WithFixings), so that
/// [`Adaptive`](scalarize_core::Adaptive) reaches any factor, in exponential time at worst.
///
/// **Complexity.** O(pn + m + n log n) a plain call.
///
/// **Source.** Bar-Yehuda and Even (1981).
///
/// ```
/// use petgraph::graph::UnGraph;
/// use scalarize_core::{Call, Oracle};
/// use scalarize_oracles::VertexCover;
///
/// let mut graph = UnGraph::<[f64; 2], ()>::default();
/// let [a, hub, b] = [[1.0, 4.0], [5.0, 1.0], [1.0, 4.0]].map(|costs| graph.add_node(costs));
/// graph.extend_with_edges([(a, hub), (hub, b)]);
/// let oracle = VertexCover::new(&graph, |costs| *costs)?;
/// let answer = oracle.solve(&Call::new(&[0.0, 1.0]), &mut Default::default())?;
/// assert_eq!(answer.solution().nodes(), [hub]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct VertexCover {
    pub(super) system: SetSystem,
    improving: bool,
}

/// Vertices that together touch every edge.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct ChosenVertices {
    pub(super) nodes: Vec<NodeIndex>,
}

impl ChosenVertices {
    /// The vertices, in ascending order.
    pub fn nodes(&self) -> &[NodeIndex] {
        &self.nodes
    }
}

impl Cover for ChosenVertices {
    fn from_sets(sets: &[usize]) -> Self {
        Self { nodes: sets.iter().copied().map(NodeIndex::new).collect() }
    }

    fn to_sets(&self) -> Vec<usize> {
        self.nodes.iter().map(|node| node.index()).collect()
    }
}

impl VertexCover {
    /// An oracle for `graph`, where `costs` gives a *vertex's* cost in each objective.
    ///
    /// Directions are ignored. A vertex with a self-loop is in every cover.
    ///
    /// # Errors
    ///
    /// If the graph has no vertex, or a cost is negative or not finite.
    pub fn new<'g, N, E, Ty: EdgeType, C: AsRef<[f64]>>(
        graph: &'g Graph<N, E, Ty>,
        costs: impl FnMut(&'g N) -> C,
    ) -> Result<Self, InstanceError> {
        if graph.node_count() == 0 {
            return Err(InstanceError::Empty);
        }
        let costs = Costs::new(graph.node_weights().map(costs))?;
        let mut edges: Vec<_> =
            graph.raw_edges().iter().map(|edge| [edge.source(), edge.target()]).collect();
        // Self-loops go first, so that no other vertex pays for an edge that they cover anyway.
        edges.sort_by_key(|[a, b]| a != b);
        let mut memberships: Vec<Membership> = (0..)
            .zip(&edges)
            .flat_map(|(element, ends)| {
                ends.map(|end| Membership { set: end.index() as u32, element })
            })
            .collect();
        memberships.dedup();
        Ok(Self { system: SetSystem::new(costs, edges.len(), &memberships), improving: true })
    }

    /// The textbook algorithm alone: no local search, and only its own dual solution as a bound.
    #[must_use]
    pub fn plain(self) -> Self {
        Self { improving: false, ..self }
    }
}

impl Oracle for VertexCover {
    type Solution = ChosenVertices;
    type Scratch = CoverScratch;

    fn objectives(&self) -> usize {
        self.system.costs.objectives()
    }

    fn sigma(&self) -> Option<f64> {
        Some(2.0)
    }

    fn non_negative(&self) -> bool {
        true
    }

    fn solve(
        &self,
        call: &Call<'_, ChosenVertices>,
        CoverScratch { draft: scratch, .. }: &mut CoverScratch,
    ) -> Result<Answer<ChosenVertices>, OracleError> {
        self.system.costs.check_weights(call.weights())?;
        self.system.costs.blend(call.weights(), &mut scratch.prices);
        call.spend(self.system.steps_of_a_call(self.improving));
        let mut bound = self.system.cover_by_payments(scratch, || call.should_stop())?;
        if self.improving {
            let warm_start = call.warm_start().map(Cover::to_sets);
            bound = bound.max(improve(&self.system, warm_start, scratch, || call.should_stop()));
        }
        let point = self.system.finish(scratch);
        Ok(Answer::new(ChosenVertices::from_sets(&scratch.chosen), point).with_bound(bound))
    }

    fn with_fixings(
        &self,
    ) -> Option<&dyn WithFixings<Solution = ChosenVertices, Scratch = CoverScratch>> {
        self.improving.then_some(self)
    }

    fn step(&self, objective: usize) -> Option<f64> {
        self.system.costs.step(objective).filter(|_| self.improving)
    }
}

/// The elements to fix are the vertices. Covers with a redundant one may be passed over.
impl WithFixings for VertexCover {
    fn elements(&self) -> usize {
        self.system.costs.len()
    }

    fn solve_fixed(
        &self,
        call: &Call<'_, ChosenVertices>,
        fixings: &mut Fixings,
        scratch: &mut CoverScratch,
    ) -> Result<Option<Restricted<ChosenVertices>>, OracleError> {
        scratch.solve_fixed(&self.system, call, fixings)
    }

    fn importance(&self, element: usize, weights: &[f64]) -> f64 {
        self.system.costs.imbalance(element, weights)
    }

    fn explore(
        &self,
        call: &Call<'_, ChosenVertices>,
        region: &mut Region<ChosenVertices>,
        scratch: &mut CoverScratch,
    ) -> Result<(), OracleError> {
        explore(&self.system, call, region, &mut scratch.draft)
    }
}

impl Bounded for VertexCover {
    /// LB is at least half the optimum; UB holds for every cover without redundant vertices.
    fn bounds(&self) -> Result<Vec<Bounds>, OracleError> {
        self.system.bounds()
    }
}
