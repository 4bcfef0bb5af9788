//! Routes between two nodes.

use std::sync::Arc;
use std::time::Instant;

use scalarize_core::Sense;
use scalarize_formats::Ids;
use scalarize_results::{Map, Problem};

use crate::choice::Choice;
use crate::data::Node;
use crate::decision::Decision;
use crate::error::Result;
use crate::instance::{Graph, Layout, Prepared, explain, find};
use crate::outcome::Outcome;
use crate::run::Run;
use crate::solving::Solving;

pub(crate) const ROUTES: Problem = Problem::new("path", "feasible route");

/// Routes between two nodes. A solution has `nodes` and `edges`, as walked.
pub fn path(
    graph: Graph,
    source: impl Into<Node>,
    target: impl Into<Node>,
    run: &Run,
) -> Result<Outcome> {
    let network = Network::new(graph, run)?;
    network.route(
        &[source.into(), target.into()],
        [&run.name("source"), &run.name("target")],
        run,
        Some(network.read_at),
    )
}

/// A graph that is ready for many queries. Threads may share it.
pub struct Network {
    roads: Roads,
    objectives: Vec<String>,
    directed: bool,
    name: String,
    map: Option<Arc<Map>>,
    read_at: Instant,
}

enum Roads {
    Plain { network: scalarize_oracles::Network, ids: Ids, places: Vec<u32> },
    Prepared(Box<Prepared>),
}

impl Network {
    /// Takes a graph, or the file of [`prepare`](crate::prepare).
    pub fn new(graph: Graph, run: &Run) -> Result<Self> {
        let begin = |objectives: &[String]| {
            // A bad request is no fault of any one query.
            Decision::new(run, objectives, vec![Sense::Min; objectives.len()])?;
            Solving::always(Sense::Min, run, ROUTES, objectives).map(|solving| solving.read_at)
        };
        if let Graph { layout: Layout::Prepared(prepared), name, map } = graph {
            let (objectives, directed) =
                (prepared.objectives.clone(), prepared.outline.is_directed());
            return Ok(Self {
                read_at: begin(&objectives)?,
                roads: Roads::Prepared(prepared),
                objectives,
                directed,
                name,
                map,
            });
        }
        let listed = graph.listed(run)?.oriented(run)?;
        listed.note_doubt(run);
        let (objectives, directed) = (listed.objectives().to_vec(), listed.graph.is_directed());
        let read_at = begin(&objectives)?;
        let roads = Roads::Plain {
            network: listed.network(directed).map_err(|error| listed.explain(error))?,
            ids: listed.ids().clone(),
            places: (0..listed.graph.ends().len())
                .map(|edge| listed.graph.place_in_file(edge) as u32)
                .collect(),
        };
        Ok(Self { roads, objectives, directed, name: listed.name, map: listed.map, read_at })
    }

    /// The nodes and their ids.
    pub fn ids(&self) -> &Ids {
        match &self.roads {
            Roads::Plain { ids, .. } => ids,
            Roads::Prepared(prepared) => prepared.outline.ids(),
        }
    }

    /// The objectives' names.
    pub fn objectives(&self) -> &[String] {
        &self.objectives
    }

    /// Whether its edges are taken as one-way.
    pub fn is_directed(&self) -> bool {
        self.directed
    }

    /// Routes between two nodes.
    pub fn path(
        &self,
        source: impl Into<Node>,
        target: impl Into<Node>,
        run: &Run,
    ) -> Result<Outcome> {
        self.route(
            &[source.into(), target.into()],
            [&run.name("source"), &run.name("target")],
            run,
            None,
        )
    }

    /// `settings` are what messages call the ends. Solving began at `since`, or else begins now.
    pub(crate) fn route(
        &self,
        ends: &[Node; 2],
        settings: [&str; 2],
        run: &Run,
        since: Option<Instant>,
    ) -> Result<Outcome> {
        let (ids, mut solving) =
            (self.ids(), Solving::always(Sense::Min, run, ROUTES, &self.objectives)?);
        (solving.directed, solving.map, solving.read_at) =
            (Some(self.directed), self.map.clone(), since.unwrap_or(solving.read_at));
        let [source, target] = [0, 1].map(|at| find(&ends[at], ids, &self.name, settings[at]));
        let (source, target) = (source?, target?);
        let oracle = match &self.roads {
            Roads::Plain { network, .. } => network.query(source.into(), target.into()),
            Roads::Prepared(prepared) => prepared.hierarchy.query(source.into(), target.into()),
        };
        let place = |edge: usize| match &self.roads {
            Roads::Plain { places, .. } => places[edge] as usize,
            Roads::Prepared(prepared) => prepared.outline.place_in_file(edge),
        };
        let oracle = oracle.map_err(|error| explain(error, ids, &self.objectives))?;
        // A long route across a map has about as many nodes as the map is wide.
        let length = ids.count().isqrt();
        let mut outcome = solving.sized(length, length).solve(&oracle, |route| {
            Choice::default()
                .nodes(ids, route.nodes())
                .numbers("edges", route.edges().iter().map(|edge| place(edge.index())))
        })?;
        outcome.document = outcome.document.with_ends(ids.name(source), ids.name(target));
        Ok(outcome)
    }
}
