//! New York's roads, and the queries that have a published front.

use std::fs;
use std::hint::black_box;
use std::path::Path;

use anyhow::{Context, Result, ensure};
use scalarize::formats::{Graph, Options, Source};
use scalarize::oracles::ShortestPath;
use scalarize::petgraph::algo::dijkstra;
use scalarize::petgraph::graph::DiGraph;

use crate::road_map::{Query, RoadMap};

const FILES: [&str; 3] = ["USA-road-d.NY.gr.gz", "USA-road-t.NY.gr.gz", "NY-hops.gr.gz"];

/// The network by the first `P` of distance, time and hops, and its queries.
pub struct NewYork<const P: usize = 2> {
    map: RoadMap<P>,
    graph: DiGraph<(), [f64; P]>,
    queries: Vec<Query>,
}

impl<const P: usize> NewYork<P> {
    /// Reads the network from the data folder, and the queries from the names of its fronts.
    pub fn read(data: &Path) -> Result<Self> {
        let sources = FILES[..P].iter().map(|name| Source::open(data.join("roads").join(name)));
        let file = Graph::read(&sources.collect::<Result<Vec<_>, _>>()?, &Options::default())?;
        let costs = file.costs().rows().map(|row| std::array::from_fn(|column| row[column]));
        let map =
            RoadMap { nodes: file.ids().count(), ends: file.ends().into(), costs: costs.collect() };
        let arcs = map.ends.iter().zip(&map.costs);
        let graph = DiGraph::from_edges(arcs.map(|(&[a, b], &costs)| (a, b, costs)));

        let city = if P == 2 { "NY" } else { "NY3" };
        let node = |id: &str| file.ids().find(id).context("unknown node");
        let mut queries = Vec::new();
        for entry in fs::read_dir(data.join("roads/fronts")).context("cannot list roads/fronts")? {
            let name = entry?.file_name();
            let name = name.to_string_lossy();
            if let [start, source, target, "csv"] = name.split(['_', '.']).collect::<Vec<_>>()[..]
                && start == city
            {
                queries.push(Query { source: node(source)?, target: node(target)? });
            }
        }
        ensure!(!queries.is_empty(), "roads/fronts has no front of {city}");
        queries.sort();
        Ok(Self { map, graph, queries })
    }

    /// The arcs.
    pub fn map(&self) -> &RoadMap<P> {
        &self.map
    }

    /// The queries, in a fixed order.
    pub fn queries(&self) -> &[Query] {
        &self.queries
    }

    /// A new oracle for one query, on a network of its own.
    pub fn oracle(&self, query: Query) -> Result<ShortestPath> {
        Ok(self.map.prepare()?.query(query.source.into(), query.target.into())?)
    }

    /// The unit D: petgraph's Dijkstra by distance, from the query's source to every node.
    pub fn baseline(&self, query: Query) {
        black_box(dijkstra(&self.graph, query.source.into(), None, |arc| arc.weight()[0]));
    }
}
