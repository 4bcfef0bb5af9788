//! Shortest path.

mod arcs;
mod corridor;
mod dead_ends;
mod distances;
mod frontier;
mod guide;
mod label_setting;
mod labels;
mod network;
mod pool;
mod potentials;
mod queue;
mod stops;
mod translation;
mod unsupported;
mod weighted;
mod whole_front;

use fixedbitset::FixedBitSet;
use petgraph::EdgeType;
use petgraph::graph::{EdgeIndex, Graph, NodeIndex};
use scalarize_core::{Answer, Bounded, Bounds, BoxSearch, Call, Oracle, OracleError};

use guide::Cone;
pub use network::Network;
pub(crate) use pool::Pool;
use potentials::Potentials;
pub(crate) use stops::{Leg, Stops};
use translation::{Translate, Translation};

use crate::InstanceError;

/// Evaluates the body with `p` set to the number of objectives. For two and three that is a
/// constant, so that the short loops of a search unroll.
macro_rules! with_objectives {
    ($count:expr, |$p:ident| $body:expr) => {
        match $count {
            2 => {
                #[allow(non_upper_case_globals)]
                const $p: usize = 2;
                $body
            }
            3 => {
                #[allow(non_upper_case_globals)]
                const $p: usize = 3;
                $body
            }
            $p => $body,
        }
    };
}
use with_objectives;

/// A path from the source to the target.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Route {
    nodes: Vec<NodeIndex>,
    edges: Vec<EdgeIndex>,
}

impl Route {
    pub(crate) fn new(nodes: Vec<NodeIndex>, edges: Vec<EdgeIndex>) -> Self {
        Self { nodes, edges }
    }

    /// The nodes in order, from the source to the target.
    pub fn nodes(&self) -> &[NodeIndex] {
        &self.nodes
    }

    /// The edges between them, which tell parallel edges apart.
    pub fn edges(&self) -> &[EdgeIndex] {
        &self.edges
    }
}

/// The work of settling one node in a search.
const STEPS_OF_A_NODE: usize = 80;

/// The routes between two nodes, in a directed or undirected graph with no negative cost.
///
/// **Guarantee:** exact (σ = 1), and every answer is efficient.
///
/// Construction runs one backward Dijkstra search an objective, as far as the source. Each call is
/// then an A* search whose potential is the weighted sum of those distances: O(m log m) at worst,
/// and usually a small part of the graph. If it is a large part, a few more backward searches,
/// under mixed weights, tighten the potential. It also [searches boxes](BoxSearch), so `Adaptive`
/// reaches any factor. For several queries on one graph, prepare a [`Network`].
///
/// ```
/// use petgraph::Graph;
/// use scalarize_core::Adaptive;
/// use scalarize_oracles::ShortestPath;
///
/// let roads: Graph<(), [f64; 2]> =
///     Graph::from_edges([(0, 1, [10.0, 30.0]), (0, 2, [8.0, 5.0]), (2, 1, [9.0, 6.0])]);
/// let oracle = ShortestPath::new(&roads, 0.into(), 1.into(), |&costs| costs)?;
/// assert_eq!(Adaptive::factor(1.01).run(&oracle)?.len(), 2);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug)]
pub struct ShortestPath {
    network: Network,
    source: u32,
    target: u32,
    /// The nodes that no route of this query enters.
    barred: FixedBitSet,
    potentials: Potentials,
    all_weights: Cone,
    translation: Translation<Route>,
}

impl ShortestPath {
    /// The routes from `source` to `target`, where `costs` gives an edge's cost in each objective.
    pub fn new<N, E, Ty: EdgeType, C: AsRef<[f64]>>(
        graph: &Graph<N, E, Ty>,
        source: NodeIndex,
        target: NodeIndex,
        costs: impl FnMut(&E) -> C,
    ) -> Result<Self, InstanceError> {
        Network::new(graph, costs)?.query(source, target)
    }

    /// The route along these forward arcs, and its point.
    fn answer(&self, arcs: &[u32]) -> Answer<Route> {
        self.translation.apply(self.network.route(self.source, arcs))
    }

    /// For a network that stands for another: every answer goes through `translate`, which must not
    /// raise a cost by more than rounding. So a route that comes back, as a warm start, is not in
    /// this network's terms. Such a network is already cut down to the query, so guides do not pay.
    pub(crate) fn translated(self, translate: impl Translate<Route>) -> Self {
        Self { translation: Translation::by(translate), all_weights: Cone::unguided(), ..self }
    }
}

impl Network {
    /// The route from `source` along these forward arcs, and its point.
    fn route(&self, source: u32, arcs: &[u32]) -> Answer<Route> {
        let heads = arcs.iter().map(|&arc| self.forward().head(arc));
        let nodes = std::iter::once(source).chain(heads).map(NodeIndex::from).collect();
        let edges = arcs.iter().map(|&arc| self.edge(arc).into()).collect();
        Answer::new(Route { nodes, edges }, self.forward().point(arcs))
    }

    /// The routes from `source` to `target`. It fails if there is none.
    pub fn query(
        &self,
        source: NodeIndex,
        target: NodeIndex,
    ) -> Result<ShortestPath, InstanceError> {
        let unreachable = InstanceError::Unreachable { from: source.index(), to: target.index() };
        let (source, target) = (self.node(source)?, self.node(target)?);
        let barred = self.barred(&[source, target]);
        let potentials = Potentials::new(self, &barred, source, target).ok_or(unreachable)?;
        Ok(ShortestPath {
            network: self.clone(),
            source,
            target,
            barred,
            potentials,
            all_weights: Cone::default(),
            translation: Translation::NONE,
        })
    }
}

impl Oracle for ShortestPath {
    type Solution = Route;
    // The network lends out its own, which then lasts from one query to the next.
    type Scratch = ();

    fn objectives(&self) -> usize {
        self.network.objectives()
    }

    fn sigma(&self) -> Option<f64> {
        Some(1.0)
    }

    fn non_negative(&self) -> bool {
        true
    }

    fn solve(&self, call: &Call<'_, Route>, (): &mut ()) -> Result<Answer<Route>, OracleError> {
        Ok(self.answer(&self.best_route(call)?))
    }

    fn box_search(&self) -> Option<&dyn BoxSearch<Solution = Route, Scratch = ()>> {
        Some(self)
    }
}

impl Bounded for ShortestPath {
    fn bounds(&self) -> Result<Vec<Bounds>, OracleError> {
        Ok(self.potentials.bounds(&self.network))
    }
}
