//! Klein's approximation scheme for round trips in planar graphs.

mod ascent;
mod partition;
mod priced;
mod slices;
mod tables;

use petgraph::graph::{EdgeIndex, NodeIndex, UnGraph};
use petgraph::unionfind::UnionFind;
use scalarize_core::{Answer, Bounded, Bounds, Call, Oracle, OracleError, TOLERANCE};

use crate::InstanceError;
use crate::shared::costs::Costs;
use crate::shared::embedding::Faces;
use crate::shared::lists::Lists;
use crate::shared::walk::Walk;
use priced::Priced;
use slices::Dual;
use tables::{Effort, Unsolved};

/// Once the ratio is proven, cheap rounds go on up to this thickness, for a better walk.
const THICK_ENOUGH: usize = 6;
/// The tables number their choices in 32 bits.
const MOST_EDGES: usize = 1 << 30;

/// A closed walk through all vertices of a planar graph, within 1 + τ of the shortest.
///
/// A round drops the edges that a path nearly matches, contracts the rings of edges around every
/// k-th level of faces, solves the rest exactly, and puts the rings back. Rounds go on with a
/// growing k until the best walk is within 1 + τ of a proven lower bound.
///
/// **Guarantee.** σ = 1 + τ, proven for each answer by the bound that it carries. A call whose
/// tables grow too large before that fails, and names a τ that it can prove for those weights.
///
/// **Complexity.** O(pm + n log n) a call, and 2^O(w log w)·n a round, for slices of width w ≤ 10.
///
/// **Source.** The round is Klein's (2008). He fixes k in advance, far beyond what can be afforded.
///
/// ```
/// use petgraph::graph::UnGraph;
/// use scalarize_core::{Call, Oracle};
/// use scalarize_oracles::PlanarTour;
///
/// let kite = UnGraph::<(), ()>::from_edges([(0, 1), (1, 2), (2, 0), (2, 3)]);
/// let oracle = PlanarTour::new(&kite, |()| [1.0], 0.25)?;
/// assert_eq!(oracle.solve(&Call::new(&[1.0]), &mut ())?.point(), [5.0]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct PlanarTour {
    costs: Costs,
    tau: f64,
    vertices: usize,
    /// Each pair of adjacent vertices once. Inside this module, these are the edges.
    ends: Vec<[u32; 2]>,
    /// The given graph's edges between each pair.
    parallels: Lists<usize>,
    dual: Dual,
    is_plain: bool,
}

impl PlanarTour {
    /// An oracle for `graph`, where `costs` gives an edge's cost in each objective.
    ///
    /// # Errors
    ///
    /// If a cost is negative or not finite, the graph is empty, disconnected or not planar, or
    /// `tau` is not above the tolerance and at most 1.
    pub fn new<'g, N, E, C: AsRef<[f64]>>(
        graph: &'g UnGraph<N, E>,
        costs: impl FnMut(&'g E) -> C,
        tau: f64,
    ) -> Result<Self, InstanceError> {
        if !(tau > TOLERANCE && tau <= 1.0) {
            return Err(InstanceError::InvalidTau { tau });
        }
        let (vertices, size) = (graph.node_count(), graph.edge_count());
        if vertices == 0 {
            return Err(InstanceError::Empty);
        }
        if size > MOST_EDGES {
            return Err(InstanceError::TooLarge { size, limit: MOST_EDGES });
        }
        let (mut parts, mut pairs) = (UnionFind::new(vertices), Vec::new());
        for (index, edge) in graph.raw_edges().iter().enumerate() {
            let [a, b] = [edge.source(), edge.target()].map(|end| end.index() as u32);
            parts.union(a, b);
            pairs.extend((a != b).then_some(([a.min(b), a.max(b)], index)));
        }
        if let Some(node) = (0..vertices).find(|&node| !parts.equiv(0, node as u32)) {
            return Err(InstanceError::Disconnected { node });
        }
        let costs = Costs::new(graph.edge_weights().map(costs))?;
        pairs.sort_unstable();
        let groups: Vec<_> = pairs.chunk_by(|a, b| a.0 == b.0).collect();
        let ends: Vec<_> = groups.iter().map(|group| group[0].0).collect();
        let members =
            groups.iter().enumerate().flat_map(|(at, g)| g.iter().map(move |e| (at, e.1)));
        let parallels = Lists::new(ends.len(), members);
        let dual = Dual::new(Faces::new(vertices, &ends).ok_or(InstanceError::NotPlanar)?);
        Ok(Self { costs, tau, vertices, ends, parallels, dual, is_plain: false })
    }

    /// The rounds alone: walks are not improved, and narrow graphs are sliced like any other.
    #[must_use]
    pub fn plain(self) -> Self {
        Self { is_plain: true, ..self }
    }

    /// The graph under `weights`, and the cheapest given edge behind each of its edges.
    fn priced(&self, weights: &[f64]) -> (Priced<'_>, Vec<usize>) {
        let mut prices = Vec::new();
        self.costs.blend(weights, &mut prices);
        let cheapest = |pair| {
            self.parallels.of(pair).iter().copied().min_by(|&a, &b| prices[a].total_cmp(&prices[b]))
        };
        let given: Vec<usize> = (0..self.ends.len()).filter_map(cheapest).collect();
        let prices = given.iter().map(|&edge| prices[edge]).collect();
        (Priced::new(self.vertices, &self.ends, prices), given)
    }

    /// A tour and a bound that proves its ratio. The rounds do not depend on τ, which only says
    /// when to stop, so the τ that a failure names is sure to be reached.
    fn search(
        &self,
        graph: &Priced<'_>,
        should_stop: &impl Fn() -> bool,
    ) -> Result<(Vec<u8>, f64), OracleError> {
        if !self.is_plain
            && let Ok(exact) = self.dual.round(graph, None, Effort::SLIGHT, should_stop)
        {
            return Ok((exact.times, exact.bound));
        }
        // Twice round a least spanning tree, which proves τ = 1.
        let mut best = vec![0; self.ends.len()];
        graph.reconnect(&mut best);
        let (mut price, mut bound) = (graph.price(&best), graph.tree_price());
        let (mut thickness, mut is_proven) = (Some(2), false);
        loop {
            let effort = if is_proven { Effort::SLIGHT } else { Effort::FULL };
            let is_sliced = match self.dual.round(graph, thickness, effort, should_stop) {
                Ok(mut round) => {
                    if !self.is_plain {
                        graph.reconnect(&mut round.times);
                    }
                    let found = graph.price(&round.times);
                    if found <= price {
                        (best, price) = (round.times, found);
                    }
                    bound = bound.max(round.bound);
                    Some(round.is_sliced)
                }
                Err(Unsolved::Stopped) if !is_proven => return Err(OracleError::Stopped),
                Err(_) => None,
            };
            if thickness == Some(2) && bound < price {
                bound = bound.max(ascent::bound(graph, price, ascent::SHORT, should_stop));
            }
            if is_sliced.is_none() && price > (1.0 + self.tau) * bound {
                bound = bound.max(ascent::bound(graph, price, ascent::LONG, should_stop));
            }
            is_proven = price <= (1.0 + self.tau) * bound;
            let next =
                thickness.zip(is_sliced).map(|(k, is_sliced)| is_sliced.then_some(k + k / 2));
            let improves = |k: Option<usize>| {
                !self.is_plain && bound < price && k.is_some_and(|k| k <= THICK_ENOUGH)
            };
            match next {
                Some(next) if !is_proven || improves(next) => thickness = next,
                _ if is_proven => return Ok((best, bound.min(price))),
                _ if should_stop() => return Err(OracleError::Stopped),
                _ => return Err(self.refusal(price / bound)),
            }
        }
    }

    fn refusal(&self, proven_ratio: f64) -> OracleError {
        let workable = (((proven_ratio - 1.0) * 1e3 + 1e-6).ceil() / 1e3).min(1.0);
        OracleError::failed(format!(
            "the tables for tau = {} would be too large: they grow exponentially with 1/tau; \
             tau = {workable} fits these weights, and others may need a little more",
            self.tau
        ))
    }

    /// Walks each edge as often as `times` says, from vertex 0, by Hierholzer's algorithm.
    fn walk(&self, mut times: Vec<u8>, given: &[usize]) -> Walk {
        let incident = Lists::incident(self.vertices, &self.ends);
        let mut passed = vec![0; self.vertices];
        let (mut nodes, mut edges, mut stack) = (Vec::new(), Vec::new(), vec![(0, None)]);
        while let Some(&(vertex, entry)) = stack.last() {
            match incident.of(vertex).get(passed[vertex]).map(|arc| arc.map(|at| at as usize)) {
                Some([_, edge]) if times[edge] == 0 => passed[vertex] += 1,
                Some([other, edge]) => {
                    times[edge] -= 1;
                    stack.push((other, Some(EdgeIndex::new(given[edge]))));
                }
                None => {
                    stack.pop();
                    nodes.push(NodeIndex::new(vertex));
                    edges.extend(entry);
                }
            }
        }
        Walk::new(nodes, edges)
    }
}

impl Oracle for PlanarTour {
    type Solution = Walk;
    type Scratch = ();

    fn objectives(&self) -> usize {
        self.costs.objectives()
    }

    fn sigma(&self) -> Option<f64> {
        Some(1.0 + self.tau)
    }

    fn non_negative(&self) -> bool {
        true
    }

    fn solve(&self, call: &Call<'_, Walk>, (): &mut ()) -> Result<Answer<Walk>, OracleError> {
        self.costs.check_weights(call.weights())?;
        let (graph, given) = self.priced(call.weights());
        call.spend(20_000 * self.ends.len());
        let should_stop = || {
            call.spend(10 * tables::PAIRS_BETWEEN_LOOKS);
            call.should_stop()
        };
        let (times, bound) = self.search(&graph, &should_stop)?;
        let walk = self.walk(times, &given);
        let point = self.costs.point(walk.edges().iter().map(|edge| edge.index()));
        Ok(Answer::new(walk, point).with_bound(bound))
    }
}

impl Bounded for PlanarTour {
    /// LB is a least spanning tree. UB is every edge twice, as no efficient walk takes one more often.
    fn bounds(&self) -> Result<Vec<Bounds>, OracleError> {
        let bounds = (0..self.objectives()).map(|objective| {
            let axis: Vec<_> = (0..self.objectives()).map(|j| f64::from(j == objective)).collect();
            Bounds::new(self.priced(&axis).0.tree_price(), 2.0 * self.costs.total(objective))
        });
        Ok(bounds.collect())
    }
}
