//! The instance of every problem on a graph.

use std::path::PathBuf;
use std::sync::Arc;

use petgraph::EdgeType;
use scalarize_core::Sense;
use scalarize_formats::{self as formats, Cities, Coordinates, GraphFormat, Ids, Sheets, Source};
use scalarize_oracles::{DistanceFormula, InstanceError, Network};
use scalarize_results::{Map, Problem};

use super::map::Drawing;
use super::prepared::Prepared;
use super::refusal::explain;
use crate::caller::NoteKind;
use crate::data::{Data, Edges, Node};
use crate::error::{Error, Result};
use crate::run::Run;
use crate::solving::Solving;

/// Nodes, edges and their costs, from files of any format or from memory.
pub struct Graph {
    pub(crate) layout: Layout,
    /// What messages call it.
    pub(crate) name: String,
    pub(crate) map: Option<Arc<Map>>,
}

#[expect(clippy::large_enum_variant, reason = "a run has one")]
pub(crate) enum Layout {
    Listed(formats::Graph),
    /// The sources give the edges, should a problem need them listed.
    Cities(Cities, Vec<Source>),
    Prepared(Box<Prepared>),
}

/// The coordinates that come with a graph. They are only read if they are wanted.
pub(crate) type Own = std::result::Result<Option<Coordinates>, formats::Error>;

impl Graph {
    /// Reads a graph, with its map if the run is to draw one.
    pub fn read(data: impl Into<Data>, run: &Run) -> Result<Self> {
        let (graph, own) = Self::with_coordinates(data.into(), run)?;
        graph.drawn(own, run)
    }

    /// A small town with roads between a `station` and a `harbour`.
    pub fn sample(run: &Run) -> Result<Self> {
        let roads = Source::new("the sample", include_str!("../../samples/town.csv"))?;
        let nodes = Source::new("the sample", include_str!("../../samples/town-nodes.csv"))?;
        let (name, own) = (roads.name().into(), Coordinates::read(&nodes, &run.reading).map(Some));
        Self {
            layout: Layout::Listed(formats::Graph::read(&[roads], &run.reading)?),
            name,
            map: None,
        }
        .drawn(own, run)
    }

    pub(crate) fn with_coordinates(data: Data, run: &Run) -> Result<(Self, Own)> {
        let (name, options) = (data.name(), &run.reading);
        let if_wanted = |read: &dyn Fn() -> Own| if run.wants_map { read() } else { Ok(None) };
        let (own, layout) = match data {
            Data::Files(paths) => match Prepared::open(&paths, run)? {
                Some(prepared) => (Ok(None), Layout::Prepared(prepared.into())),
                None => {
                    let sources = run.open_all(&paths, Sheets::All)?;
                    let own = if_wanted(&|| Coordinates::of_graph(&sources, options));
                    match Cities::read(&sources, options)? {
                        Some(cities) => (own, Layout::Cities(cities, sources)),
                        None => (own, Layout::Listed(read_sheets(&sources, &paths, run)?)),
                    }
                }
            },
            Data::Table(table) => {
                let graph = formats::Graph::from_table(&*table, options)?;
                (
                    if_wanted(&|| Coordinates::of_tables(&graph, &*table, None)),
                    Layout::Listed(graph),
                )
            }
            Data::Edges(Edges { ids, ends, is_directed, costs, places }) => {
                let graph = formats::Graph::from_ends(ids, ends, is_directed, &*costs, options)?;
                (
                    if_wanted(&|| Coordinates::of_tables(&graph, &*costs, places.as_deref())),
                    Layout::Listed(graph),
                )
            }
            Data::Matrices(matrices) => {
                (Ok(None), Layout::Listed(formats::Graph::from_matrices(matrices)?))
            }
        };
        if let Layout::Listed(graph) = &layout {
            run.note_all(graph.costs().notes());
        }
        Ok((Self { layout, name, map: None }, own))
    }

    fn drawn(self, own: Own, run: &Run) -> Result<Self> {
        let map = match &self.layout {
            _ if !run.wants_map => None,
            Layout::Listed(graph) => {
                // TSPLIB joins all cities, by straight lines.
                let ends = if graph.format() == GraphFormat::Tsplib { &[] } else { graph.ends() };
                Drawing { ids: graph.ids(), ends, place: &|edge| graph.place_in_file(edge) }
                    .map(own, run)?
            }
            Layout::Cities(cities, _) => {
                Drawing { ids: cities.ids(), ends: &[], place: &|edge| edge }.map(own, run)?
            }
            Layout::Prepared(prepared) => {
                let (outline, (ends, own)) = (&prepared.outline, prepared.outline.drawing()?);
                Drawing {
                    ids: outline.ids(),
                    ends: &ends,
                    place: &|edge| outline.place_in_file(edge),
                }
                .map(Ok(own), run)?
            }
        };
        Ok(Self { map, ..self })
    }

    /// The nodes and their ids.
    pub fn ids(&self) -> &Ids {
        match &self.layout {
            Layout::Listed(graph) => graph.ids(),
            Layout::Cities(cities, _) => cities.ids(),
            Layout::Prepared(prepared) => prepared.outline.ids(),
        }
    }

    /// Whether the data say that all edges are one-way.
    pub fn is_directed(&self) -> bool {
        match &self.layout {
            Layout::Listed(graph) => graph.is_directed(),
            Layout::Cities(..) => false,
            Layout::Prepared(prepared) => prepared.outline.is_directed(),
        }
    }

    /// The cities and their distances, if the graph is given by coordinates.
    pub(crate) fn cities(&self) -> Option<(&Cities, DistanceFormula)> {
        let Layout::Cities(cities, _) = &self.layout else { return None };
        let own = cities.clone();
        let row = move |objective, city, first, out: &mut [f64]| {
            own.distances(objective, city, first, out)
        };
        let formula = DistanceFormula::new(cities.ids().count(), cities.names().len(), row);
        Some((cities, if cities.are_metric() { formula.metric() } else { formula }))
    }

    pub(crate) fn listed(self, run: &Run) -> Result<Listed> {
        let graph = match self.layout {
            Layout::Listed(graph) => graph,
            Layout::Cities(_, sources) => formats::Graph::read(&sources, &run.reading)?,
            Layout::Prepared(_) => {
                return Err(input!(
                    "{}: this is a prepared network, which serves only for routes",
                    self.name
                ));
            }
        };
        let is_own = graph.format() == GraphFormat::Memory;
        let stated = run.request.directed.or(is_own.then(|| graph.is_directed()));
        Ok(Listed { graph, name: self.name, map: self.map, stated })
    }
}

/// Of a workbook's sheets, only matrices are known to go together, one for each objective.
fn read_sheets(sources: &[Source], paths: &[PathBuf], run: &Run) -> Result<formats::Graph> {
    match formats::Graph::read(sources, &run.reading) {
        graph if sources.len() == paths.len() || !run.request.sheet.is_empty() => Ok(graph?),
        Ok(graph) if graph.format() == GraphFormat::Matrix => Ok(graph),
        other => {
            let names: Vec<_> = sources.iter().map(Source::name).collect();
            let fault =
                other.err().map(|error| format!(" (taken together: {error})")).unwrap_or_default();
            Err(input!(
                "there are several tables, {names:?}; choose with {}{fault}",
                run.name("sheet")
            ))
        }
    }
}

/// A graph with all its edges.
pub(crate) struct Listed {
    pub(crate) graph: formats::Graph,
    pub(crate) name: String,
    pub(crate) map: Option<Arc<Map>>,
    /// Whether edges are one-way, if the request or the data have said so.
    pub(crate) stated: Option<bool>,
}

impl Listed {
    pub(crate) fn ids(&self) -> &Ids {
        self.graph.ids()
    }

    pub(crate) fn objectives(&self) -> &[String] {
        self.graph.costs().names()
    }

    /// The costs of an edge of its [`topology`].
    pub(crate) fn costs(&self, &edge: &u32) -> &[f64] {
        self.graph.costs().row(edge as usize)
    }

    pub(crate) fn topology<Direction: EdgeType>(&self) -> petgraph::Graph<u32, u32, Direction> {
        topology(self.ids(), self.graph.ends())
    }

    pub(crate) fn network(&self, directed: bool) -> std::result::Result<Network, InstanceError> {
        let (graph, ends) = (&self.graph, self.graph.ends().iter().copied());
        Network::from_ends(graph.ids().count(), ends, directed, |edge| graph.costs().row(edge))?
            .with_zones((0..graph.zones()).map(Into::into))
    }

    pub(crate) fn explain(&self, error: InstanceError) -> Error {
        explain(error, self.ids(), self.objectives())
    }

    /// The start of a minimisation whose solutions have up to so many edges.
    pub(crate) fn solving<'a>(
        &'a self,
        run: &'a Run,
        problem: Problem,
        edges: usize,
    ) -> Result<Solving<'a>> {
        let mut solving =
            Solving::always(Sense::Min, run, problem, self.objectives())?.sized(edges, 2 * edges);
        solving.map.clone_from(&self.map);
        Ok(solving)
    }

    /// Makes all edges one-way or all two-way.
    pub(crate) fn oriented(self, run: &Run) -> Result<Self> {
        let remedy = || run.worded("or give {directed=true} or {directed=false} for all edges");
        let graph =
            self.graph.oriented(self.stated).map_err(|error| input!("{error}, {}", remedy()))?;
        let said = graph.direction_note().filter(|_| self.stated.is_none());
        said.into_iter().for_each(|said| run.note(NoteKind::Data, said));
        let stated = self.stated.or(said.map(|_| graph.is_directed()));
        Ok(Self { graph, stated, ..self })
    }

    /// Points out a list of edges that is read as two-way by default, but looks like one of arcs.
    pub(crate) fn note_doubt(&self, run: &Run) {
        let graph = &self.graph;
        if self.stated.is_some() || graph.is_directed() || graph.format() == GraphFormat::Tsplib {
            return;
        }
        let mut rising: Vec<_> = graph.ends().iter().filter(|[a, b]| a < b).copied().collect();
        rising.sort_unstable();
        let has_twin = |&&[a, b]: &&[u32; 2]| a > b && rising.binary_search(&[b, a]).is_ok();
        if let Some(ends) = graph.ends().iter().find(has_twin) {
            let ([a, b], setting) =
                (ends.map(|node| graph.ids().name(node)), run.name("directed=true"));
            let doubt = format!(
                "{b:?} to {a:?} is also listed the other way, but every edge is taken as two-way"
            );
            run.note(NoteKind::Data, format_args!("{doubt}; if they are one-way, give {setting}"));
        }
    }
}

/// The position of the node that `setting` gives, in the graph that is called `name`.
pub(crate) fn find(node: &Node, ids: &Ids, name: &str, setting: &str) -> Result<u32> {
    match node {
        Node::Id(id) => ids.find(id).ok_or_else(|| input!("{setting}: {name} has no node {id:?}")),
        Node::Position(at) if (*at as usize) < ids.count() => Ok(*at),
        Node::Position(at) => Err(input!("{setting}: {name} has no node at position {at}")),
    }
}

/// A graph whose nodes and edges hold their own indices, which are their rows of costs.
pub(crate) fn topology<Direction: EdgeType>(
    ids: &Ids,
    ends: &[[u32; 2]],
) -> petgraph::Graph<u32, u32, Direction> {
    let mut graph = petgraph::Graph::with_capacity(ids.count(), ends.len());
    for node in 0..ids.count() as u32 {
        graph.add_node(node);
    }
    for (&[tail, head], place) in ends.iter().zip(0..) {
        graph.add_edge(tail.into(), head.into(), place);
    }
    graph
}
