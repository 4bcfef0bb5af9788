//! Minimum s-t cuts.

mod arcs;
mod fixed;
mod planar;
mod preflow;

use std::sync::OnceLock;

use petgraph::EdgeType;
use petgraph::graph::{EdgeIndex, Graph, NodeIndex};
use scalarize_core::{
    Answer, Bounded, Bounds, Call, Fixings, Oracle, OracleError, Restricted, WithFixings,
};

use self::arcs::{Arc, both_ways, reach};
use self::fixed::FixedCut;
use self::planar::{Drawing, PlanarFlow};
use self::preflow::Preflow;
use crate::InstanceError;
use crate::shared::costs::Costs;
use crate::shared::lists::Lists;
use crate::shared::scale::Scale;
use crate::shared::steps;

/// A flow that takes more work than so many passes over the graph is worth an attempt to draw it.
const QUICK_PASSES: usize = 5;

/// The cheapest edges whose removal leaves no route from a source to a target.
///
/// **Guarantee.** Exact (σ = 1), and every answer is efficient, also under zero weights. Flows
/// are 128-bit integers, scaled so that rounding stays within the tolerance of the optimum. No
/// edge of an answer can be left out, even one that costs nothing. Branching on the sides of nodes
/// reaches any factor.
///
/// **Complexity.** O(pm + n³) a flow, and far less on road networks. O(pm + m log m) if the graph
/// can be drawn in the plane with the source and target on one face. A call takes one flow, and
/// more where scales are far apart.
///
/// **Source.** Goldberg and Tarjan's push-relabel algorithm, and Hassin's for planar graphs.
///
/// ```
/// use petgraph::graph::DiGraph;
/// use scalarize_core::{Call, Oracle};
/// use scalarize_oracles::MinimumCut;
///
/// let graph = DiGraph::<(), [f64; 2]>::from_edges([(0, 1, [1.0, 9.0]), (1, 2, [2.0, 2.0])]);
/// let oracle = MinimumCut::new(&graph, 0.into(), 2.into(), |costs| *costs)?;
/// let answer = oracle.solve(&Call::new(&[1.0, 1.0]), &mut Default::default())?;
/// assert_eq!(answer.point(), [2.0, 2.0]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct MinimumCut {
    /// Both directions of each edge that is not a loop.
    arcs: Lists<Arc>,
    costs: Costs,
    is_directed: bool,
    source: usize,
    target: usize,
    /// Made when a flow first turns out slow.
    drawing: OnceLock<Option<Drawing>>,
}

/// Edges that separate a source from a target.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct CutEdges {
    edges: Vec<EdgeIndex>,
}

impl CutEdges {
    /// The edges, in ascending order. There are none if no route existed.
    pub fn edges(&self) -> &[EdgeIndex] {
        &self.edges
    }
}

/// The working memory of [`MinimumCut`].
#[derive(Debug, Default)]
pub struct CutScratch {
    steps: Vec<i128>,
    preflow: Preflow,
    planar: PlanarFlow,
    fixed: FixedCut,
}

impl MinimumCut {
    /// An oracle for `graph`, where `costs` gives an edge's cost in each objective.
    ///
    /// The graph may be directed or not, and have parallel edges and self-loops.
    ///
    /// # Errors
    ///
    /// If the source and target are the same or not in the graph, there is no edge to count the
    /// objectives from, or a cost is negative or not finite.
    pub fn new<'g, N, E, Ty: EdgeType, C: AsRef<[f64]>>(
        graph: &'g Graph<N, E, Ty>,
        source: NodeIndex,
        target: NodeIndex,
        costs: impl FnMut(&'g E) -> C,
    ) -> Result<Self, InstanceError> {
        let (source, target) = (source.index(), target.index());
        if let Some(node) = [source, target].into_iter().find(|&node| node >= graph.node_count()) {
            return Err(InstanceError::UnknownNode { node });
        }
        if source == target {
            return Err(InstanceError::SameTerminals { node: source });
        }
        let costs = Costs::new(graph.edge_weights().map(costs))?;
        let ends = graph.raw_edges().iter().map(|e| [e.source().index(), e.target().index()]);
        let arcs = both_ways(graph.node_count(), ends);
        let is_directed = graph.is_directed();
        Ok(Self { arcs, costs, is_directed, source, target, drawing: OnceLock::new() })
    }

    /// The same graph, where routes may start or end at these nodes but not pass through them.
    ///
    /// # Errors
    ///
    /// If a zone is not in the graph.
    pub fn with_zones(
        self,
        zones: impl IntoIterator<Item = NodeIndex>,
    ) -> Result<Self, InstanceError> {
        let nodes = self.arcs.owners();
        let mut is_open = vec![true; nodes];
        for node in zones.into_iter().map(NodeIndex::index) {
            *is_open.get_mut(node).ok_or(InstanceError::UnknownNode { node })? =
                node == self.source || node == self.target;
        }
        let all = (0..nodes).flat_map(|tail| self.arcs.of(tail).iter().map(move |&a| (tail, a)));
        let open = all.filter(|&(tail, arc)| is_open[tail] && is_open[arc.head as usize]);
        Ok(Self { arcs: Lists::new(nodes, open), drawing: OnceLock::new(), ..self })
    }

    /// Whether a route may take an arc, or come in against it.
    fn is_usable(&self, arc: &Arc, inward: bool) -> bool {
        !self.is_directed || arc.is_backward == inward
    }

    /// The nodes with a route from `start`, or to it, through `allowed` nodes alone.
    fn reach(&self, start: usize, inward: bool, allowed: impl Fn(usize) -> bool) -> Vec<bool> {
        reach(&self.arcs, &[start], |arc| self.is_usable(arc, inward) && allowed(arc.head as usize))
    }

    /// The edges of a cut with the fewest steps. Every maximum flow leaves the same nodes able to
    /// reach the target, so it does not matter which call first makes the drawing.
    fn least(
        &self,
        steps: &[i128],
        preflow: &mut Preflow,
        planar: &mut PlanarFlow,
        should_stop: impl Fn() -> bool,
    ) -> Result<Vec<usize>, OracleError> {
        let Self { arcs, source, target, drawing, .. } = self;
        let capacities = || steps.iter().map(|&c| [c, if self.is_directed { 0 } else { c }]);
        let draw = || Drawing::new(arcs, steps.len(), [*source, *target]);
        if !matches!(drawing.get(), Some(Some(_))) {
            preflow.start(arcs, capacities(), *source);
            let quick = QUICK_PASSES * 2 * (arcs.owners() + steps.len());
            if !preflow.advance(arcs, *target, quick, &should_stop)?
                && drawing.get_or_init(draw).is_none()
            {
                preflow.advance(arcs, *target, usize::MAX, &should_stop)?;
            }
        }
        let Some(Some(drawing)) = drawing.get() else {
            return Ok(self.needed_edges(|node| !preflow.reaches_target(node)));
        };
        let is_far = drawing.target_side(arcs, capacities(), planar, should_stop)?;
        Ok(self.needed_edges(|node| !is_far[node]))
    }

    /// The edges out of the `near` nodes and into the `far` ones.
    fn crossing(&self, near: &[bool], far: impl Fn(usize) -> bool) -> impl Iterator<Item = usize> {
        let leaving = (0..near.len()).filter(|&node| near[node]).flat_map(|n| self.arcs.of(n));
        let across =
            leaving.filter(move |arc| self.is_usable(arc, false) && far(arc.head as usize));
        across.map(|arc| arc.edge as usize)
    }

    /// The edges out of the source's side, less those on no route that avoids the others.
    fn needed_edges(&self, is_near: impl Fn(usize) -> bool) -> Vec<usize> {
        let near = self.reach(self.source, false, is_near);
        let far = self.reach(self.target, true, |node| !near[node]);
        let mut edges: Vec<usize> = self.crossing(&near, |node| far[node]).collect();
        edges.sort_unstable();
        edges
    }

    fn answer(&self, edges: Vec<usize>) -> Answer<CutEdges> {
        let point = self.costs.point(edges.iter().copied());
        Answer::new(CutEdges { edges: edges.into_iter().map(EdgeIndex::new).collect() }, point)
    }
}

impl Oracle for MinimumCut {
    type Solution = CutEdges;
    type Scratch = CutScratch;

    fn objectives(&self) -> usize {
        self.costs.objectives()
    }

    fn sigma(&self) -> Option<f64> {
        Some(1.0)
    }

    fn non_negative(&self) -> bool {
        true
    }

    fn solve(
        &self,
        call: &Call<'_, CutEdges>,
        CutScratch { steps, preflow, planar, .. }: &mut CutScratch,
    ) -> Result<Answer<CutEdges>, OracleError> {
        let edges = steps::least(&self.costs, call.weights(), steps, |steps| {
            call.spend(500 * self.costs.len());
            self.least(steps, preflow, planar, || call.should_stop())
        })?;
        Ok(self.answer(edges))
    }

    fn with_fixings(&self) -> Option<&dyn WithFixings<Solution = CutEdges, Scratch = CutScratch>> {
        Some(self)
    }

    fn step(&self, objective: usize) -> Option<f64> {
        self.costs.step(objective)
    }
}

/// The elements are the nodes on the source's side.
impl WithFixings for MinimumCut {
    fn elements(&self) -> usize {
        self.arcs.owners()
    }

    fn solve_fixed(
        &self,
        call: &Call<'_, CutEdges>,
        fixings: &mut Fixings,
        CutScratch { fixed, .. }: &mut CutScratch,
    ) -> Result<Option<Restricted<CutEdges>>, OracleError> {
        self.costs.check_weights(call.weights())?;
        fixings.spend(25 * self.elements() + 4 * self.costs.len());
        fixings.fix(self.source, true);
        fixings.fix(self.target, false);
        let is_apart =
            [self.source, self.target].map(|n| fixings.of(n)) == [Some(true), Some(false)];
        let scale = Scale::new(&self.costs, call.weights(), fixings).filter(|_| is_apart);
        let Some(scale) = scale else { return Ok(None) };
        let least =
            fixed.solve(&self.arcs, self.is_directed, &scale, fixings, || call.should_stop())?;
        let Some(least) = least else { return Ok(None) };
        fixings.spend(25 * self.elements() + 12 * self.costs.len());
        let near: Vec<bool> = (0..self.elements()).map(|node| fixed.is_near(node)).collect();
        let side = (0..near.len()).filter(|&node| near[node]);
        // Fixings can force edges across that no route needs. The bound counts them, and the
        // solution, which is no worse in any objective, leaves them out.
        let answer = self.answer(self.needed_edges(|node| near[node]));
        if fixings.free().is_empty() {
            return Ok(Some(Restricted::exact(answer, side)));
        }
        let point = self.costs.point(self.crossing(&near, |node| !near[node]));
        let shares = side.map(|node| (node, 1.0));
        Ok(Some(Restricted::relaxed(scale.bound(least), point, shares).with_solution(answer)))
    }
}

impl Bounded for MinimumCut {
    /// LB is each objective's least value. UB is the worst efficient value for up to two
    /// objectives, and otherwise the cost of all edges.
    fn bounds(&self) -> Result<Vec<Bounds>, OracleError> {
        self.bounds_within(&Call::new(&[]))
    }

    fn bounds_within(&self, call: &Call<'_, CutEdges>) -> Result<Vec<Bounds>, OracleError> {
        steps::bounds(self, call, |objective| self.costs.total(objective))
    }
}
