//! A graph in compact arrays, prepared once for many queries.

use std::fmt;
use std::ops::Range;
use std::sync::Arc;

use petgraph::EdgeType;
use petgraph::graph::{Graph, NodeIndex};

use super::ShortestPath;
use super::labels::Labels;
use super::pool::{Loan, Pool};
use super::potentials::{Distances, Potentials};
use crate::InstanceError;
use crate::costs::Costs;
use crate::error::check_size;

const SPREAD_IN_ARCS: f64 = 8.0;

/// The arcs that leave each node, side by side.
pub(super) struct Arcs {
    first: Vec<u32>,
    heads: Vec<u32>,
    edges: Vec<u32>,
    costs: Costs,
}

impl Arcs {
    /// `arcs` gives each arc's tail, head and edge.
    fn new(nodes: usize, costs: &Costs, arcs: impl Iterator<Item = [usize; 3]> + Clone) -> Self {
        let mut first = vec![0; nodes + 2];
        arcs.clone().for_each(|[tail, ..]| first[tail + 2] += 1);
        (2..first.len()).for_each(|node| first[node] += first[node - 1]);
        let count = first[nodes + 1] as usize;
        let (mut heads, mut edges) = (vec![0; count], vec![0; count]);
        for [tail, head, edge] in arcs {
            let arc = first[tail + 1] as usize;
            first[tail + 1] += 1;
            (heads[arc], edges[arc]) = (head as u32, edge as u32);
        }
        Self { first, heads, costs: costs.select(&edges), edges }
    }

    #[inline]
    pub(super) fn leaving(&self, node: u32) -> Range<u32> {
        self.first[node as usize]..self.first[node as usize + 1]
    }

    #[inline]
    pub(super) fn head(&self, arc: u32) -> u32 {
        self.heads[arc as usize]
    }

    #[inline]
    pub(super) fn edge(&self, arc: u32) -> u32 {
        self.edges[arc as usize]
    }

    #[inline]
    pub(super) fn costs(&self, arc: u32) -> &[f64] {
        self.costs.row(arc as usize)
    }

    pub(super) fn point(&self, arcs: &[u32]) -> Vec<f64> {
        self.costs.point(arcs.iter().map(|&arc| arc as usize))
    }
}

struct Shared {
    nodes: usize,
    forward: Arcs,
    /// `None` where the graph is undirected, and so its own reverse.
    backward: Option<Arcs>,
    labels: Pool<Labels>,
    distances: Pool<Distances>,
    places: Pool<Vec<u32>>,
}

/// A graph prepared for many [`ShortestPath`] queries, from any number of threads.
///
/// Preparing takes linear time. Clones share the graph, and queries reuse each other's working
/// memory.
#[derive(Clone)]
pub struct Network {
    shared: Arc<Shared>,
    /// Empty if no node is a zone.
    zones: Arc<[bool]>,
}

impl Network {
    /// Prepares `graph`, where `costs` gives an edge's cost in each objective.
    pub fn new<N, E, Ty: EdgeType, C: AsRef<[f64]>>(
        graph: &Graph<N, E, Ty>,
        costs: impl FnMut(&E) -> C,
    ) -> Result<Self, InstanceError> {
        let costs = Costs::new(graph.edge_weights().map(costs))?;
        check_size(2 * costs.len())?;
        let nodes = graph.node_count();
        let along = (graph.raw_edges().iter().enumerate())
            .map(|(index, edge)| [edge.source().index(), edge.target().index(), index]);
        let against = along.clone().map(|[tail, head, edge]| [head, tail, edge]);
        let (forward, backward) = if graph.is_directed() {
            (Arcs::new(nodes, &costs, along), Some(Arcs::new(nodes, &costs, against)))
        } else {
            (Arcs::new(nodes, &costs, along.chain(against)), None)
        };
        let (labels, distances) = (Pool::default(), Pool::default());
        let shared = Arc::new(Shared {
            nodes,
            forward,
            backward,
            labels,
            distances,
            places: Pool::default(),
        });
        Ok(Self { shared, zones: Arc::default() })
    }

    /// Lets routes start or end at these nodes, but not pass through them.
    pub fn with_zones(
        self,
        zones: impl IntoIterator<Item = NodeIndex>,
    ) -> Result<Self, InstanceError> {
        let mut is_zone = self.zones.to_vec();
        for zone in zones {
            is_zone.resize(self.shared.nodes, false);
            is_zone[self.node(zone)? as usize] = true;
        }
        Ok(Self { zones: is_zone.into(), ..self })
    }

    /// The routes from `source` to `target`. It fails if there is none.
    pub fn query(
        &self,
        source: NodeIndex,
        target: NodeIndex,
    ) -> Result<ShortestPath, InstanceError> {
        let unreachable = InstanceError::Unreachable { from: source.index(), to: target.index() };
        let (source, target) = (self.node(source)?, self.node(target)?);
        let potentials = Potentials::new(self, source, target).ok_or(unreachable)?;
        Ok(ShortestPath { network: self.clone(), source, target, potentials })
    }

    fn node(&self, index: NodeIndex) -> Result<u32, InstanceError> {
        let node = index.index();
        if node < self.shared.nodes {
            Ok(node as u32)
        } else {
            Err(InstanceError::UnknownNode { node })
        }
    }

    pub(super) fn objectives(&self) -> usize {
        self.shared.forward.costs.objectives()
    }

    pub(super) fn costs(&self) -> &Costs {
        &self.shared.forward.costs
    }

    pub(super) fn forward(&self) -> &Arcs {
        &self.shared.forward
    }

    pub(super) fn backward(&self) -> &Arcs {
        self.shared.backward.as_ref().unwrap_or(&self.shared.forward)
    }

    #[inline]
    pub(super) fn is_zone(&self, node: u32) -> bool {
        self.zones.get(node as usize) == Some(&true)
    }

    /// How far the keys in a search under `weights` typically spread.
    pub(super) fn spread(&self, weights: &[f64]) -> f64 {
        SPREAD_IN_ARCS * self.costs().mean(weights)
    }

    /// A number for each node, as the last user left them.
    pub(super) fn lend_places(&self) -> Loan<Vec<u32>> {
        self.shared.places.lend(|| vec![0; self.shared.nodes])
    }

    pub(super) fn lend_labels(&self) -> Loan<Labels> {
        self.shared.labels.lend(|| Labels::new(self.shared.nodes))
    }

    pub(super) fn lend_distances(&self) -> Loan<Distances> {
        self.shared.distances.lend(|| Distances::new(self.shared.nodes, self.objectives()))
    }
}

impl fmt::Debug for Network {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        (f.debug_struct("Network").field("nodes", &self.shared.nodes))
            .field("objectives", &self.objectives())
            .finish_non_exhaustive()
    }
}
