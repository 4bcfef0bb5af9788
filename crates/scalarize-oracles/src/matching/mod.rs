//! Minimum-weight perfect matchings in general graphs.

mod blossom;
pub(crate) mod edge_cover;
mod existence;
mod fixed;
mod forest;
mod nesting;
mod swaps;

use petgraph::EdgeType;
use petgraph::graph::{EdgeIndex, Graph};
use scalarize_core::{
    Answer, Bounded, Bounds, Call, Fixings, Oracle, OracleError, Region, Restricted, WithFixings,
};

use self::blossom::Matcher;
use self::fixed::FixedMatcher;
use self::forest::Network;
use self::nesting::{Link, both_ways};
use self::swaps::Swaps;
use crate::InstanceError;
use crate::shared::costs::Costs;
use crate::shared::lists::Lists;
use crate::shared::scale::Scale;
use crate::shared::steps;

/// The nearby solutions that local search starts from.
const STARTS: usize = 3;

/// The cheapest edges that touch every node exactly once.
///
/// **Guarantee.** Exact (σ = 1), and every answer is efficient, also under zero weights. Costs
/// are 128-bit integers, scaled so that rounding stays within the tolerance of the optimum.
/// Branching on edges reaches any factor.
///
/// **Complexity.** O(pm), and at most n/2 searches for an augmenting path, which mostly stay near
/// their start. A call repeats this where scales are far apart.
///
/// **Source.** Edmonds' blossom algorithm.
///
/// ```
/// use petgraph::graph::UnGraph;
/// use scalarize_core::{Call, Oracle};
/// use scalarize_oracles::PerfectMatching;
///
/// let edges = [(0, 1, [1.0]), (1, 2, [2.0]), (2, 3, [9.0]), (3, 0, [3.0])];
/// let oracle = PerfectMatching::new(&UnGraph::<(), [f64; 1]>::from_edges(edges), |c| *c)?;
/// assert_eq!(oracle.solve(&Call::new(&[1.0]), &mut Default::default())?.point(), [5.0]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct PerfectMatching {
    ends: Vec<[u32; 2]>,
    /// Both directions of each edge that is not a loop.
    links: Lists<Link>,
    costs: Costs,
}

/// A perfect matching.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct MatchedEdges {
    edges: Vec<EdgeIndex>,
}

impl MatchedEdges {
    /// The edges, in ascending order.
    pub fn edges(&self) -> &[EdgeIndex] {
        &self.edges
    }
}

/// The working memory of [`PerfectMatching`].
#[derive(Debug, Default)]
pub struct MatchingScratch {
    steps: Vec<i128>,
    matcher: Matcher,
    fixed: FixedMatcher,
}

impl PerfectMatching {
    /// An oracle for `graph`, where `costs` gives an edge's cost in each objective.
    ///
    /// Directions are ignored. Parallel edges are allowed, and self-loops are never used.
    ///
    /// # Errors
    ///
    /// If the graph has no perfect matching, no edge to count the objectives from, or a cost that
    /// is negative or not finite.
    pub fn new<'g, N, E, Ty: EdgeType, C: AsRef<[f64]>>(
        graph: &'g Graph<N, E, Ty>,
        costs: impl FnMut(&'g E) -> C,
    ) -> Result<Self, InstanceError> {
        match graph.node_count() {
            0 => return Err(InstanceError::Empty),
            nodes if nodes % 2 == 1 => return Err(InstanceError::OddNodeCount { nodes }),
            _ => {}
        }
        let ends = graph.raw_edges().iter().map(|edge| [edge.source(), edge.target()]);
        let ends: Vec<_> = ends.map(|ends| ends.map(|node| node.index() as u32)).collect();
        existence::check_parity(graph.node_count(), &ends)?;
        let costs = Costs::new(graph.edge_weights().map(costs))?;
        let links = ends.iter().zip(0..).map(|(&[from, to], edge)| Link { from, to, edge });
        let links = both_ways(graph.node_count(), links.filter(|link| link.from != link.to));
        existence::check_matching(&links, ends.len())?;
        Ok(Self { ends, links, costs })
    }

    fn answer(&self, mut edges: Vec<usize>) -> Answer<MatchedEdges> {
        edges.sort_unstable();
        let point = self.costs.point(edges.iter().copied());
        Answer::new(MatchedEdges { edges: edges.into_iter().map(EdgeIndex::new).collect() }, point)
    }
}

impl Oracle for PerfectMatching {
    type Solution = MatchedEdges;
    type Scratch = MatchingScratch;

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
        call: &Call<'_, MatchedEdges>,
        MatchingScratch { steps, matcher, .. }: &mut MatchingScratch,
    ) -> Result<Answer<MatchedEdges>, OracleError> {
        let edges = steps::least(&self.costs, call.weights(), steps, |costs| {
            let network = Network { links: &self.links, costs };
            let least = matcher.solve(network, steps::CAP, || call.should_stop())?;
            call.spend(matcher.work() + 40 * costs.len());
            match least {
                Some(_) => Ok(matcher.edges().collect()),
                None => Err(OracleError::failed("the matching algorithm found no matching")),
            }
        })?;
        Ok(self.answer(edges))
    }

    fn with_fixings(
        &self,
    ) -> Option<&dyn WithFixings<Solution = MatchedEdges, Scratch = MatchingScratch>> {
        Some(self)
    }

    fn step(&self, objective: usize) -> Option<f64> {
        self.costs.step(objective)
    }
}

/// The elements are the edges.
impl WithFixings for PerfectMatching {
    fn elements(&self) -> usize {
        self.ends.len()
    }

    fn solve_fixed(
        &self,
        call: &Call<'_, MatchedEdges>,
        fixings: &mut Fixings,
        MatchingScratch { fixed, .. }: &mut MatchingScratch,
    ) -> Result<Option<Restricted<MatchedEdges>>, OracleError> {
        self.costs.check_weights(call.weights())?;
        let Some(scale) = Scale::new(&self.costs, call.weights(), fixings) else { return Ok(None) };
        let nodes = self.links.owners();
        let least = fixed.solve(nodes, &self.ends, &scale, fixings, || call.should_stop())?;
        Ok(least.map(|(steps, edges)| {
            let answer = self.answer(edges.clone());
            if fixings.free().is_empty() {
                return Restricted::exact(answer, edges);
            }
            // Rounding may have hidden a slightly cheaper matching.
            let shares = edges.into_iter().map(|edge| (edge, 1.0));
            Restricted::relaxed(scale.bound(steps), answer.point(), shares).with_solution(answer)
        }))
    }

    fn importance(&self, edge: usize, weights: &[f64]) -> f64 {
        self.costs.imbalance(edge, weights)
    }

    fn explore(
        &self,
        call: &Call<'_, MatchedEdges>,
        region: &mut Region<MatchedEdges>,
        _: &mut MatchingScratch,
    ) -> Result<(), OracleError> {
        if region.limits().iter().any(|&limit| limit <= 0.0) {
            return Ok(());
        }
        let mut swaps = Swaps::new(&self.links, &self.costs, region.limits());
        let link = |edge: EdgeIndex| {
            let [from, to] = self.ends[edge.index()];
            Link { from, to, edge: edge.index() as u32 }
        };
        let starts: Vec<_> = region.nearby().take(STARTS).map(|(near, _)| near.clone()).collect();
        // A solution that barely gains would leave nearly the same corner.
        let lenience = region.slack().sqrt();
        for start in starts.into_iter().take_while(|_| !call.should_stop()) {
            let go_on = |steps| region.spend(steps) && !call.should_stop();
            let answer = self.answer(swaps.descend(start.edges.into_iter().map(link), go_on));
            let shrunk: Vec<f64> = answer.point().iter().map(|value| value / lenience).collect();
            if region.contains(&shrunk) && region.gains_from(answer.point()) {
                region.add(answer);
                break;
            }
        }
        Ok(())
    }
}

impl Bounded for PerfectMatching {
    /// LB is each objective's least value. UB is the worst efficient value for up to two
    /// objectives, and otherwise half of each node's dearest edge.
    fn bounds(&self) -> Result<Vec<Bounds>, OracleError> {
        self.bounds_within(&Call::new(&[]))
    }

    fn bounds_within(&self, call: &Call<'_, MatchedEdges>) -> Result<Vec<Bounds>, OracleError> {
        steps::bounds(self, call, |objective| {
            let cost = |link: &Link| self.costs.row(link.edge as usize)[objective];
            let dearest = |node| self.links.of(node).iter().map(cost).fold(0.0, f64::max);
            (0..self.links.owners()).map(dearest).sum::<f64>() / 2.0
        })
    }
}
