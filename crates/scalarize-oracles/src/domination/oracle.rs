//! The oracle: round the LP, improve, prove the ratio; and the same under fixings.

use petgraph::EdgeType;
use petgraph::graph::{EdgeIndex, Graph};
use scalarize_core::{
    Answer, Bounded, Bounds, Call, Fixings, Oracle, OracleError, Region, Restricted, WithFixings,
};

use super::anneal::anneal;
use super::graph::{Priced, Topology};
use super::ratio::prove_half;
use super::relaxation::{Aim, Relaxation};
use super::rows::Rows;
use crate::InstanceError;
use crate::shared::costs::Costs;
use crate::shared::error::check_size;

/// The most rounds on the LP from nothing, and from the payments of a similar one.
const FIRST_ROUNDS: usize = 60;
const ROUNDS: usize = 12;
/// A large graph gets fewer, as more calls do more for it than better bounds.
const MOST_ROUNDS_TIMES_ELEMENTS: usize = 4_000_000;
/// The sweeps over the edges in one annealing, which makes at most so many moves.
const SWEEPS: usize = 400;
const MOST_MOVES: usize = 10_000_000;
/// The annealings in one search of a box, each with weights that the last has corrected.
const ATTEMPTS: usize = 16;
const SHORT_SWEEPS: usize = 60;

/// The cheapest edges that share a node with every edge.
///
/// **Guarantee.** σ = 2. A call solves an LP, rounds its node variables to a vertex cover, and
/// takes the least edge cover of that. It returns only when a bound that is safe from rounding
/// proves the ratio, and branches on nodes where the LP's does not. No edge of an answer is redundant.
///
/// Unless it is [`plain`](Self::plain), it improves its answers and [takes fixings](WithFixings),
/// so that [`Adaptive`](scalarize_core::Adaptive) reaches any factor.
///
/// **Complexity.** A fixed number of passes over the LP, and three matchings, in memory
/// linear in the LP. Branching may take exponential time.
///
/// **Source.** The rounding follows Fujito and Nagamochi (2002). Their odd-set rows, which give the
/// ratio in polynomial time, are replaced by the check and the branching.
///
/// ```
/// use petgraph::graph::UnGraph;
/// use scalarize_core::{Call, Oracle};
/// use scalarize_oracles::EdgeDominatingSet;
///
/// let path = UnGraph::<(), [f64; 1]>::from_edges([(0, 1, [4.0]), (1, 2, [3.0]), (2, 3, [4.0])]);
/// let oracle = EdgeDominatingSet::new(&path, |costs| *costs)?;
/// assert_eq!(oracle.solve(&Call::new(&[1.0]), &mut Default::default())?.point(), [3.0]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct EdgeDominatingSet {
    graph: Topology,
    rows: Rows,
    costs: Costs,
    improving: bool,
}

/// Edges that together share a node with every edge.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct DominatingEdges {
    edges: Vec<EdgeIndex>,
}

impl DominatingEdges {
    /// The edges, in ascending order.
    pub fn edges(&self) -> &[EdgeIndex] {
        &self.edges
    }

    fn indices(&self) -> Vec<usize> {
        self.edges.iter().map(|edge| edge.index()).collect()
    }
}

/// The working memory of [`EdgeDominatingSet`].
#[derive(Debug, Default)]
pub struct DominationScratch {
    relaxation: Relaxation,
    /// How many nodes a solution touches, roughly.
    touched: usize,
}

impl EdgeDominatingSet {
    /// An oracle for `graph`, where `costs` gives an edge's cost in each objective.
    ///
    /// Directions are ignored. Parallel edges and self-loops are edges like any other.
    ///
    /// # Errors
    ///
    /// If the graph has no edge to count the objectives from, or a cost is negative or not finite.
    pub fn new<'g, N, E, Ty: EdgeType, C: AsRef<[f64]>>(
        graph: &'g Graph<N, E, Ty>,
        costs: impl FnMut(&'g E) -> C,
    ) -> Result<Self, InstanceError> {
        let costs = Costs::new(graph.edge_weights().map(costs))?;
        check_size(2 * (graph.node_count() + graph.edge_count()))?;
        let ends = graph.raw_edges().iter().map(|edge| [edge.source(), edge.target()]);
        let ends = ends.map(|ends| ends.map(|node| node.index() as u32)).collect();
        let graph = Topology::new(graph.node_count(), ends);
        Ok(Self { rows: Rows::new(&graph), graph, costs, improving: true })
    }

    /// Rounding and the proof of its ratio alone: no local search, and no fixings.
    #[must_use]
    pub fn plain(self) -> Self {
        Self { improving: false, ..self }
    }

    fn priced(&self, weights: &[f64]) -> Result<Priced<'_>, OracleError> {
        self.costs.check_weights(weights)?;
        let mut prices = Vec::new();
        self.costs.blend(weights, &mut prices);
        Ok(Priced::new(&self.graph, prices))
    }

    fn answer(&self, edges: &[usize]) -> Answer<DominatingEdges> {
        let solution =
            DominatingEdges { edges: edges.iter().map(|&e| EdgeIndex::new(e)).collect() };
        Answer::new(solution, self.costs.point(edges.iter().copied()))
    }

    fn sweeps(&self) -> usize {
        SWEEPS.min(MOST_MOVES / self.costs.len())
    }
}

impl Oracle for EdgeDominatingSet {
    type Solution = DominatingEdges;
    type Scratch = DominationScratch;

    fn objectives(&self) -> usize {
        self.costs.objectives()
    }

    fn sigma(&self) -> Option<f64> {
        Some(2.0)
    }

    fn non_negative(&self) -> bool {
        true
    }

    fn solve(
        &self,
        call: &Call<'_, DominatingEdges>,
        _: &mut DominationScratch,
    ) -> Result<Answer<DominatingEdges>, OracleError> {
        let (priced, stop) = (self.priced(call.weights())?, || call.should_stop());
        let challenge = |best: &mut Vec<usize>, other: Vec<usize>| {
            if priced.price(&other) < priced.price(best) {
                *best = other;
            }
        };
        // This is within n times the optimum, and so sets the scale of the LP.
        let (mut best, _) = priced.round(|_| 0.0, stop)?;
        let unit = priced.price(&best) / (2 * best.len()) as f64;
        let rounds = (MOST_ROUNDS_TIMES_ELEMENTS / self.elements()).clamp(ROUNDS, FIRST_ROUNDS);
        let aim = Aim { unit, cutoff: f64::INFINITY, rounds, may_give_up: false };
        let mut relaxation = Relaxation::new(self.elements(), &self.rows);
        let fixings = &mut Fixings::new(self.elements());
        let bound = relaxation.bound(&self.rows, &priced.prices, &aim, fixings, stop)?;
        call.spend((rounds + 8) * 250 * self.elements());
        let mut bound = bound.unwrap_or(0.0);
        let shares = &relaxation.shares[self.costs.len()..];
        challenge(&mut best, priced.round(|node| shares[node], stop)?.0);
        if self.improving {
            let warm_start = call.warm_start().map(DominatingEdges::indices);
            if let Some(edges) = warm_start.filter(|edges| self.graph.is_dominated_by(edges)) {
                challenge(&mut best, priced.trim(edges));
            }
            if priced.price(&best) > bound * (1.0 + 1e-6) {
                let random = &mut fastrand::Rng::with_seed(0);
                let (touched, steps) = anneal(&priced, &best, self.sweeps(), random, stop);
                call.spend(steps);
                challenge(&mut best, priced.round(|node| f64::from(touched[node]), stop)?.0);
            }
        }
        if priced.price(&best) > 2.0 * bound {
            prove_half(&priced, &self.rows, &mut relaxation, &mut best, stop)?;
            bound = bound.max(priced.price(&best) / 2.0);
        }
        Ok(self.answer(&best).with_bound(bound))
    }

    fn with_fixings(
        &self,
    ) -> Option<&dyn WithFixings<Solution = DominatingEdges, Scratch = DominationScratch>> {
        self.improving.then_some(self)
    }

    fn step(&self, objective: usize) -> Option<f64> {
        self.costs.step(objective).filter(|_| self.improving)
    }
}

/// The elements are the edges, and after them the nodes. A solution holds the nodes that it touches.
impl WithFixings for EdgeDominatingSet {
    fn elements(&self) -> usize {
        self.costs.len() + self.graph.nodes()
    }

    fn solve_fixed(
        &self,
        call: &Call<'_, DominatingEdges>,
        fixings: &mut Fixings,
        DominationScratch { relaxation, touched }: &mut DominationScratch,
    ) -> Result<Option<Restricted<DominatingEdges>>, OracleError> {
        let (priced, stop) = (self.priced(call.weights())?, || call.should_stop());
        let (edges, is_first) = (self.costs.len(), fixings.is_first());
        fixings.spend(500 + 10 * self.elements());
        if is_first || relaxation.shares.len() != self.elements() {
            *relaxation = Relaxation::new(self.elements(), &self.rows);
            *touched = priced.vertex_cover(|_| 0.0).len();
        }
        let cutoff = fixings.cutoff().unwrap_or(f64::INFINITY);
        let all_alone: f64 = (0..self.graph.nodes()).map(|node| priced.alone(node)).sum();
        let unit = if cutoff.is_finite() { cutoff } else { all_alone } / *touched as f64;
        let rounds = if is_first { FIRST_ROUNDS } else { ROUNDS };
        let aim = Aim { unit, cutoff, rounds, may_give_up: !is_first };
        let Some(bound) = relaxation.bound(&self.rows, &priced.prices, &aim, fixings, stop)? else {
            return Ok(None);
        };
        let shares = &relaxation.shares;
        let free = || fixings.free().iter().map(|&element| element as usize);
        let node = relaxation.most_doubtful(free().filter(|&element| element >= edges));
        let Some(doubtful) = node.or_else(|| relaxation.most_doubtful(free())) else {
            let forced = || fixings.forced().iter().map(|&element| element as usize);
            let chosen = priced.trim(forced().filter(|&element| element < edges).collect());
            return Ok(Some(Restricted::exact(self.answer(&chosen), forced())));
        };
        let (found, steps) = priced.round(|node| shares[edges + node], stop)?;
        fixings.spend(steps);
        let mut point = vec![0.0; self.objectives()];
        let restricted = if priced.price(&found) <= cutoff {
            // Branching is unlikely to close the node under these weights, so the search may try others.
            for (row, share) in self.costs.rows().zip(shares) {
                point.iter_mut().zip(row).for_each(|(sum, cost)| *sum += share * cost);
            }
            let held = shares.iter().copied().enumerate().filter(|&(_, share)| share > 0.0);
            Restricted::relaxed(bound, point, held)
        } else {
            // The origin is in every box, so the search keeps these weights and branches.
            Restricted::relaxed(bound, point, [(doubtful, shares[doubtful].clamp(0.01, 0.99))])
        };
        Ok(Some(restricted.with_solution(self.answer(&found))))
    }

    fn explore(
        &self,
        call: &Call<'_, DominatingEdges>,
        region: &mut Region<DominatingEdges>,
        _: &mut DominationScratch,
    ) -> Result<(), OracleError> {
        let nearest = region.nearby().next().map(|(solution, _)| solution.indices());
        let is_usable = |edges: &Vec<usize>| self.graph.is_dominated_by(edges);
        let Some(mut edges) = nearest.filter(is_usable) else { return Ok(()) };
        let (mut weights, stop) = (call.weights().to_vec(), || call.should_stop());
        let seed = region.limits().iter().fold(0, |seed: u64, u| seed.rotate_left(7) ^ u.to_bits());
        let random = &mut fastrand::Rng::with_seed(seed);
        // On a flat front a small change of weights moves the point far, so overshooting halves the gain.
        let (mut gain, mut last_worst) = (0.25, None);
        for _ in 0..ATTEMPTS {
            let Ok(priced) = self.priced(&weights) else { break };
            let sweeps = self.sweeps().min(self.costs.len()).min(SHORT_SWEEPS);
            let (touched, steps) = anneal(&priced, &edges, sweeps, random, stop);
            let (found, more) = priced.round(|node| f64::from(touched[node]), stop)?;
            let answer = self.answer(&found);
            let miss = |(y, &u): (&f64, &f64)| if u > 0.0 { (y / u).clamp(0.5, 2.0) } else { 1.0 };
            let misses: Vec<_> = answer.point().iter().zip(region.limits()).map(miss).collect();
            let worst = (0..misses.len()).max_by(|&a, &b| misses[a].total_cmp(&misses[b]));
            gain *= if last_worst.is_some() && worst != last_worst { 0.5 } else { 1.0 };
            last_worst = worst;
            weights.iter_mut().zip(misses).for_each(|(weight, miss)| *weight *= miss.powf(gain));
            let is_inside = region.contains(answer.point());
            if region.gains_from(answer.point()) {
                region.add(answer);
            }
            if !region.spend(steps + more) || is_inside {
                break;
            }
            edges = found;
        }
        Ok(())
    }
}

impl Bounded for EdgeDominatingSet {
    /// LB is at least half the optimum; UB holds for every solution without redundant edges.
    fn bounds(&self) -> Result<Vec<Bounds>, OracleError> {
        self.bounds_within(&Call::new(&[]))
    }

    fn bounds_within(&self, call: &Call<'_, DominatingEdges>) -> Result<Vec<Bounds>, OracleError> {
        let range = |objective: usize| {
            let weights: Vec<_> =
                (0..self.objectives()).map(|j| f64::from(j == objective)).collect();
            let answer = self.solve(&call.with_weights(&weights), &mut Default::default())?;
            // An edge that is not redundant has a node to itself.
            let cost = |&(_, edge): &(u32, u32)| self.costs.row(edge as usize)[objective];
            let dearest = |node| self.graph.around.of(node).iter().map(cost).fold(0.0, f64::max);
            let upper: f64 = (0..self.graph.nodes()).map(dearest).sum();
            Ok(Bounds::new(answer.bound().unwrap_or(0.0), upper.min(self.costs.total(objective))))
        };
        (0..self.objectives()).map(range).collect()
    }
}
