//! New York's roads by distance and time, and the queries that have a published front.

use std::fs;
use std::hint::black_box;
use std::path::Path;

use anyhow::{Context, Result, ensure};
use scalarize::formats::{Graph, Options, Source};
use scalarize::oracles::ShortestPath;
use scalarize::petgraph::algo::dijkstra;
use scalarize::petgraph::graph::{DiGraph, NodeIndex};

/// The network and its queries.
pub struct NewYork {
    graph: DiGraph<(), [f64; 2]>,
    queries: Vec<Query>,
}

/// The ends of a route.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Query {
    source: NodeIndex,
    target: NodeIndex,
}

impl NewYork {
    /// Reads the network from the data folder, and the queries from the names of its fronts.
    pub fn read(data: &Path) -> Result<Self> {
        let open = |name: &str| Source::open(data.join("roads").join(name));
        let sources = [open("USA-road-d.NY.gr.gz")?, open("USA-road-t.NY.gr.gz")?];
        let file = Graph::read(&sources, &Options::default())?;
        let arcs = file.ends().iter().zip(file.costs().rows());
        let graph = DiGraph::from_edges(arcs.map(|(&[a, b], costs)| (a, b, [costs[0], costs[1]])));

        let node = |id: &str| file.ids().find(id).map(NodeIndex::from).context("unknown node");
        let mut queries = Vec::new();
        for entry in fs::read_dir(data.join("roads/fronts")).context("cannot list roads/fronts")? {
            let name = entry?.file_name();
            let name = name.to_string_lossy();
            if let ["NY", source, target, "csv"] = name.split(['_', '.']).collect::<Vec<_>>()[..] {
                queries.push(Query { source: node(source)?, target: node(target)? });
            }
        }
        ensure!(!queries.is_empty(), "roads/fronts has no front of New York");
        queries.sort();
        Ok(Self { graph, queries })
    }

    /// The queries, in a fixed order.
    pub fn queries(&self) -> &[Query] {
        &self.queries
    }

    /// A new oracle for one query.
    pub fn oracle(&self, query: Query) -> Result<ShortestPath> {
        Ok(ShortestPath::new(&self.graph, query.source, query.target, |costs| *costs)?)
    }

    /// The unit D: petgraph's Dijkstra by distance, from the query's source to every node.
    pub fn baseline(&self, query: Query) {
        black_box(dijkstra(&self.graph, query.source, None, |arc| arc.weight()[0]));
    }
}
