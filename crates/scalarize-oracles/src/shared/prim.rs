//! Prim's algorithm, for spanning trees.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use scalarize_core::OracleError;

use super::ties::Ranked;

/// One direction of an edge.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct HalfEdge {
    pub(crate) head: u32,
    pub(crate) edge: u32,
}

/// A graph as Prim's algorithm sees it.
pub(crate) trait Topology {
    fn nodes(&self) -> usize;

    /// Whether scanning all nodes for the nearest is cheaper than keeping a heap.
    fn is_dense(&self) -> bool;

    fn half_edges(&self, node: usize) -> impl Iterator<Item = HalfEdge>;
}

/// Working memory, and the last tree grown.
#[derive(Debug, Default)]
pub(crate) struct Prim {
    /// The best edge from the tree to each node outside it.
    nearest: Vec<Ranked>,
    spanned: Vec<bool>,
    heap: BinaryHeap<Reverse<(Ranked, u32)>>,
    /// The nodes that an edge joins to the tree, on a dense graph.
    frontier: Vec<u32>,
    edges: Vec<usize>,
}

impl Prim {
    /// Grows the least spanning tree of node 0's component, in the order given by `key`.
    pub(crate) fn grow(
        &mut self,
        graph: &impl Topology,
        key: impl Fn(usize) -> Ranked,
        should_stop: impl Fn() -> bool,
    ) -> Result<&[usize], OracleError> {
        self.reset(graph.nodes());
        let dense = graph.is_dense();
        let mut node = 0;
        loop {
            if self.edges.len().is_multiple_of(256) && should_stop() {
                return Err(OracleError::Stopped);
            }
            self.spanned[node] = true;
            graph.half_edges(node).for_each(|HalfEdge { head, edge }| {
                let at = head as usize;
                if self.spanned[at] {
                    return;
                }
                let offer = key(edge as usize);
                if offer < self.nearest[at] {
                    if !dense {
                        self.heap.push(Reverse((offer, head)));
                    } else if self.nearest[at] == Ranked::LAST {
                        self.frontier.push(head);
                    }
                    self.nearest[at] = offer;
                }
            });
            let next = if dense { self.take_from_frontier() } else { self.take_from_heap() };
            let Some(child) = next else { return Ok(&self.edges) };
            self.edges.push(self.nearest[child].item());
            node = child;
        }
    }

    /// The first node that the last tree misses.
    pub(crate) fn first_unspanned(&self) -> Option<usize> {
        self.spanned.iter().position(|&spanned| !spanned)
    }

    fn reset(&mut self, nodes: usize) {
        self.nearest.clear();
        self.nearest.resize(nodes, Ranked::LAST);
        self.spanned.clear();
        self.spanned.resize(nodes, false);
        self.heap.clear();
        self.frontier.clear();
        self.edges.clear();
    }

    fn take_from_frontier(&mut self) -> Option<usize> {
        let at =
            (0..self.frontier.len()).min_by_key(|&at| self.nearest[self.frontier[at] as usize])?;
        Some(self.frontier.swap_remove(at) as usize)
    }

    fn take_from_heap(&mut self) -> Option<usize> {
        std::iter::from_fn(|| self.heap.pop())
            .map(|Reverse((_, node))| node as usize)
            .find(|&node| !self.spanned[node])
    }
}
