//! The cheapest tree on exactly k nodes.

mod ascent;
mod fixed;
mod garg;
mod graph;
mod instance;
mod subtree;

use petgraph::EdgeType;
use petgraph::graph::{Graph, NodeIndex};
use petgraph::unionfind::UnionFind;
use scalarize_core::{
    Answer, Bounded, Bounds, Call, Fixings, Oracle, OracleError, Restricted, WithFixings,
};

use crate::InstanceError;
use crate::shared::costs::{Costs, dot};
use crate::shared::ties::lexicographic_ranks;
use fixed::{MARKUP, Outcome};
use graph::{Candidate, Weighted};
use instance::Instance;
pub use instance::Subtree;

const SIGMA: f64 = 2.0;
/// The prices of a node that are tried for the bound of a call.
const TRIES: usize = 12;
/// Picking a tree takes up to k entries for each node, and cannot be interrupted.
const MOST_TABLE_ENTRIES: usize = 1 << 27;

/// The cheapest tree on exactly k nodes, with or without a root.
///
/// **Guarantee.** σ = 2. It does not rest on Garg's proof, whose tie-breaking at the threshold is
/// not reproduced. Every answer carries a bound from a dual solution in whole numbers, and is
/// returned only once it is within 2 of that. Where Garg's dual falls short, dual ascent and then
/// branching go on until it is.
///
/// **Complexity.** About 25 runs of the primal-dual method, each O(nm log m), and O(nk) time and
/// memory to pick the tree. Branching can take exponential time.
///
/// Unless it is [plain](Self::plain), it improves answers by local search, bounds them by dual
/// ascent, and takes [fixings](WithFixings) of nodes and edges, so `Adaptive` reaches any factor.
///
/// **Source.** Garg, *Saving an epsilon*, STOC 2005; Wong's dual ascent, 1984.
///
/// ```
/// use petgraph::graph::UnGraph;
/// use scalarize_core::{Call, Oracle};
/// use scalarize_oracles::KTree;
///
/// let edges = [(0, 1, [9.0, 1.0]), (1, 2, [2.0, 2.0]), (2, 3, [1.0, 8.0])];
/// let graph = UnGraph::<(), [f64; 2]>::from_edges(edges);
/// let oracle = KTree::new(&graph, 3, None, |costs| *costs)?;
/// let answer = oracle.solve(&Call::new(&[1.0, 0.0]), &mut Default::default())?;
/// assert_eq!(answer.point(), [3.0, 10.0]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct KTree {
    instance: Instance,
    is_plain: bool,
}

/// The working memory of [`KTree`].
#[derive(Debug, Default)]
pub struct KTreeScratch {
    markup: Option<f64>,
}

impl KTree {
    /// An oracle for trees on `k` nodes of `graph`, one of them `root` if that is given. `costs` gives
    /// an edge's cost in each objective.
    ///
    /// Directions are ignored. Parallel edges, self-loops and several components are allowed.
    ///
    /// # Errors
    ///
    /// If `k` is 0 or above the size of the largest component or the root's, if the root is not in the
    /// graph, if there is no edge to count the objectives from, if a cost is negative or not finite,
    /// or if `k` times the nodes is above 2²⁷.
    pub fn new<'g, N, E, Ty: EdgeType, C: AsRef<[f64]>>(
        graph: &'g Graph<N, E, Ty>,
        k: usize,
        root: Option<NodeIndex>,
        costs: impl FnMut(&'g E) -> C,
    ) -> Result<Self, InstanceError> {
        let (nodes, root) = (graph.node_count(), root.map(NodeIndex::index));
        if let Some(node) = root.filter(|&root| root >= nodes) {
            return Err(InstanceError::UnknownNode { node });
        }
        let costs = Costs::new(graph.edge_weights().map(costs))?;
        let ends: Vec<_> =
            graph.raw_edges().iter().map(|e| [e.source().index(), e.target().index()]).collect();
        let (mut parts, mut sizes) = (UnionFind::new(nodes), vec![0; nodes]);
        for &[a, b] in &ends {
            parts.union(a, b);
        }
        (0..nodes).for_each(|node| sizes[parts.find_mut(node)] += 1);
        let largest = sizes.iter().copied().max().unwrap_or(0);
        let most = root.map_or(largest, |root| sizes[parts.find(root)]);
        if !(1..=most).contains(&k) {
            return Err(InstanceError::TreeSize { k, most, root });
        }
        if nodes.saturating_mul(k) > MOST_TABLE_ENTRIES {
            return Err(InstanceError::TooLarge {
                size: nodes.saturating_mul(k),
                limit: MOST_TABLE_ENTRIES,
            });
        }
        let ranks = lexicographic_ranks(&costs);
        Ok(Self { instance: Instance { nodes, ends, costs, ranks, k, root }, is_plain: false })
    }

    /// The primal-dual method alone, and more only where its bound does not prove σ.
    #[must_use]
    pub fn plain(self) -> Self {
        Self { is_plain: true, ..self }
    }

    /// The whole graph under `weights`, and the best tree inside its least spanning forest.
    fn start(&self, weights: &[f64]) -> Result<(Weighted, Candidate), OracleError> {
        self.instance.costs.check_weights(weights)?;
        let graph = self.instance.weighted(weights, &mut self.instance.unfixed());
        let tree = graph.as_ref().and_then(|all| subtree::cheapest(all, &all.span(&all.usable)));
        graph.zip(tree).ok_or_else(|| OracleError::failed("no component holds a tree of that size"))
    }

    /// Improves `best` by local search from several trees, and returns the bound of dual ascent.
    fn improve(graph: &Weighted, call: &Call<'_, Subtree>, best: &mut Candidate) -> f64 {
        let should_stop = || call.should_stop();
        subtree::improve(graph, best, should_stop);
        let price = (MARKUP * fixed::mean_edge(graph, best)) as i64;
        let dual = ascent::best(graph, price, TRIES, f64::INFINITY, should_stop);
        call.spend(dual.steps);
        let warm = call.warm_start().map(|tree| {
            let nodes = tree.nodes().iter().map(|node| node.index());
            graph.span(&nodes.filter(|&node| node < graph.nodes()).collect::<Vec<_>>())
        });
        for forest in [dual.forest(graph)].into_iter().chain(warm) {
            if let Some(mut tree) = subtree::cheapest(graph, &forest) {
                subtree::improve(graph, &mut tree, should_stop);
                best.keep_cheaper(Some(tree));
            }
        }
        graph.to_cost(dual.bound)
    }
}

impl Oracle for KTree {
    type Solution = Subtree;
    type Scratch = KTreeScratch;

    fn objectives(&self) -> usize {
        self.instance.costs.objectives()
    }

    fn sigma(&self) -> Option<f64> {
        Some(SIGMA)
    }

    fn non_negative(&self) -> bool {
        true
    }

    fn solve(
        &self,
        call: &Call<'_, Subtree>,
        _: &mut KTreeScratch,
    ) -> Result<Answer<Subtree>, OracleError> {
        let (graph, mut best) = self.start(call.weights())?;
        call.spend(3000 * graph.edges.len() + 100 * graph.nodes() * graph.k);
        let mut bound =
            garg::solve(&graph, &mut best, || call.should_stop())?.max(graph.bottleneck);
        if !self.is_plain || best.cost > SIGMA * bound {
            bound = bound.max(Self::improve(&graph, call, &mut best));
        }
        let mut answer = self.instance.answer(&graph, &best);
        if best.cost > SIGMA * bound {
            fixed::prove_ratio(&self.instance, call, SIGMA, &mut answer)?;
            bound = bound.max(dot(call.weights(), answer.point()) / SIGMA);
        }
        Ok(answer.with_bound(bound))
    }

    fn with_fixings(&self) -> Option<&dyn WithFixings<Solution = Subtree, Scratch = KTreeScratch>> {
        (!self.is_plain).then_some(self)
    }

    fn step(&self, objective: usize) -> Option<f64> {
        self.instance.costs.step(objective)
    }
}

/// The elements are the nodes, and after them the edges.
impl WithFixings for KTree {
    fn elements(&self) -> usize {
        self.instance.nodes + self.instance.ends.len()
    }

    fn solve_fixed(
        &self,
        call: &Call<'_, Subtree>,
        fixings: &mut Fixings,
        scratch: &mut KTreeScratch,
    ) -> Result<Option<Restricted<Subtree>>, OracleError> {
        self.instance.costs.check_weights(call.weights())?;
        scratch.markup.take_if(|_| fixings.is_first());
        let (markup, cutoff) = (scratch.markup.get_or_insert(MARKUP), fixings.cutoff());
        let outcome =
            fixed::relax(&self.instance, call, fixings, cutoff.unwrap_or(f64::INFINITY), markup);
        Ok(outcome.map(|Outcome { answer, bound, elements }| {
            let Some(bound) = bound else { return Restricted::exact(answer, elements) };
            // Dual ascent has no fractional solution, so the tree stands in, moved onto the bound.
            let scale = Some(bound / dot(call.weights(), answer.point())).filter(|s| *s < 2.0);
            let point: Vec<_> = answer.point().iter().map(|y| y * scale.unwrap_or(1.0)).collect();
            let shares = elements.into_iter().map(|element| (element, 1.0));
            Restricted::relaxed(bound, point, shares).with_solution(answer)
        }))
    }

    fn importance(&self, element: usize, _: &[f64]) -> f64 {
        // Fixing a node settles all of its edges.
        if element < self.instance.nodes { 1.0 } else { 0.01 }
    }
}

impl Bounded for KTree {
    /// LB is the k − 1 cheapest edges, or the cheapest edge that lets a component reach k nodes. UB is
    /// the k − 1 dearest edges.
    fn bounds(&self) -> Result<Vec<Bounds>, OracleError> {
        let bounds = (0..self.objectives()).map(|objective| {
            let weights: Vec<_> =
                (0..self.objectives()).map(|j| f64::from(j == objective)).collect();
            let (graph, _) = self.start(&weights)?;
            let costs = || graph.edges.iter().map(|edge| edge.cost);
            let lower = costs().take(graph.k - 1).fold(0.0, |a, b| a + b).max(graph.bottleneck);
            let upper = costs().rev().take(graph.k - 1).fold(0.0, |a, b| a + b);
            Ok(Bounds::new(lower, upper.max(lower)))
        });
        bounds.collect()
    }
}
