//! Graphs with several costs per edge, as every graph reader gives them.

use crate::traffic::Traffic;
use crate::{Cause, Costs, Error, Ids, Source};

/// The kind of file that a [`Graph`] came from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum GraphFormat {
    /// A table: two ends, then costs.
    Table,
    /// A DIMACS shortest path file (`.gr`).
    Dimacs,
    /// A TNTP road network.
    Tntp,
    /// A TSPLIB file. Its edges are the upper triangle, row by row: 1-2, 1-3, …, 2-3, ….
    /// With `TYPE: ATSP` they are one-way arcs, for all cells but the diagonal.
    Tsplib,
    /// A GraphML file.
    GraphMl,
    /// An edge list as networkx writes it.
    EdgeList,
    /// Matrices with the same labels on rows and columns. The edges are the filled cells, row by row:
    /// those above the diagonal if the matrices are symmetric.
    Matrix,
    /// No file, but a graph in memory, which says itself whether its edges are one-way.
    Memory,
}

impl GraphFormat {
    /// Whether the format's edges are always one-way arcs.
    pub fn is_directed(self) -> bool {
        matches!(self, Self::Dimacs | Self::Tntp)
    }
}

/// Nodes, edges in the file's order, and their costs. Loops and parallel edges are kept.
#[derive(Clone, Debug, PartialEq)]
pub struct Graph {
    pub(crate) format: GraphFormat,
    pub(crate) ids: Ids,
    pub(crate) ends: Vec<[u32; 2]>,
    pub(crate) costs: Costs,
    pub(crate) zones: u32,
    pub(crate) is_directed: bool,
    pub(crate) traffic: Traffic,
}

/// The graph of one file, and the line of each edge where edges have lines.
pub(crate) struct GraphFile {
    pub(crate) graph: Graph,
    pub(crate) lines: Vec<u32>,
}

impl Graph {
    pub(crate) fn in_memory(
        ids: Ids,
        ends: Vec<[u32; 2]>,
        costs: Costs,
        is_directed: bool,
    ) -> Self {
        Self {
            format: GraphFormat::Memory,
            ids,
            ends,
            costs,
            zones: 0,
            is_directed,
            traffic: Traffic::default(),
        }
    }

    /// The format of the files.
    pub fn format(&self) -> GraphFormat {
        self.format
    }

    /// Whether the files say that all their edges are one-way arcs, from tail to head.
    /// Files may also mix directions, so ask this of the [`oriented`](Self::oriented) graph.
    pub fn is_directed(&self) -> bool {
        self.is_directed
    }

    /// The nodes and their ids.
    pub fn ids(&self) -> &Ids {
        &self.ids
    }

    /// The tail and head of each edge, as node indices from 0.
    pub fn ends(&self) -> &[[u32; 2]] {
        &self.ends
    }

    /// One row for each edge.
    pub fn costs(&self) -> &Costs {
        &self.costs
    }

    /// Nodes with an index below this are zones: a route may start or end there, but not pass.
    pub fn zones(&self) -> u32 {
        self.zones
    }
}

impl GraphFile {
    pub(crate) fn must_match(
        &self,
        source: &Source,
        other: &Self,
        other_source: &Source,
    ) -> Result<(), Error> {
        let (here, there, name) = (&self.graph, &other.graph, other_source.name());
        let mismatch = |message| source.error(Cause::Mismatch(message));
        if here.format != there.format {
            return Err(mismatch(format!("this file and {name} are in different formats")));
        }
        if here.ends == there.ends && here.ids == there.ids && here.zones == there.zones {
            return Ok(());
        }
        let edges = self.lines.len().max(other.lines.len());
        if let Some(edge) = (0..edges).find(|&edge| self.end_ids(edge) != other.end_ids(edge)) {
            let found = self.describe(edge);
            let wanted = other.describe(edge);
            return Err(mismatch(format!(
                "found {found}, but {name}, line {} has {wanted}; the files must list the same \
                 edges in the same order",
                other.line(edge)
            ))
            .on_line(self.line(edge)));
        }
        let size = |graph: &Graph| match graph.zones {
            0 => format!("{} nodes", graph.ids.count()),
            zones => format!("{} nodes with {zones} zones", graph.ids.count()),
        };
        Err(mismatch(format!("this file has {}, but {name} has {}", size(here), size(there))))
    }

    fn end_ids(&self, edge: usize) -> Option<[String; 2]> {
        self.graph.ends.get(edge).map(|ends| ends.map(|node| self.graph.ids.name(node)))
    }

    fn describe(&self, edge: usize) -> String {
        self.end_ids(edge)
            .map_or("no more edges".into(), |[tail, head]| format!("the edge {tail:?} to {head:?}"))
    }

    /// The line of an edge; past the last edge, the line after it.
    fn line(&self, edge: usize) -> usize {
        let after_last = self.lines.last().map_or(1, |&line| line as usize + 1);
        self.lines.get(edge).map_or(after_last, |&line| line as usize)
    }
}
