//! Graphs whose costs lie on the vertices.

use std::collections::HashMap;

use crate::graph::GraphFile;
use crate::graph_formats;
use crate::ids::Interner;
use crate::numbers::looks_numeric;
use crate::rows::{Row, Sheet};
use crate::table::{Body, Typed, find_ends, id, key_columns, read_table};
use crate::{Cause, Costs, Error, GraphFormat, Ids, Options, Source, Table};

/// A table in a file or in memory. It is shared with `scalarize-problems`, and is no stable interface.
#[derive(Clone, Copy)]
pub enum Either<'a> {
    /// In a file.
    File(&'a Source),
    /// In memory.
    Table(&'a dyn Table),
}

/// A graph with a row of costs for each vertex.
#[derive(Clone, Debug, PartialEq)]
pub struct VertexCosts {
    ids: Ids,
    ends: Vec<[u32; 2]>,
    costs: Costs,
}

impl VertexCosts {
    /// Reads a graph whose costs lie on its vertices: `edges` in any graph format, with or without
    /// edge costs, and a table `costs` with an id and its costs in each row.
    pub fn read(edges: &Source, costs: &Source, options: &Options) -> Result<Self, Error> {
        Self::from_either(Either::File(edges), Either::File(costs), options)
    }

    /// The same where either may be in memory. There the rows' labels are the ids of the costs, unless
    /// they have no heading and another column has that of an id.
    #[doc(hidden)]
    pub fn from_either(
        edges: Either<'_>,
        costs: Either<'_>,
        options: &Options,
    ) -> Result<Self, Error> {
        let (ids, mut table) = match costs {
            Either::File(costs) => read_costs(costs, options)?,
            Either::Table(costs) => take_costs(costs, options)?,
        };
        let index: HashMap<_, _> =
            (0..ids.count() as u32).map(|node| (ids.name(node), node)).collect();
        let vertex = |id: &str| {
            let missing = || match costs {
                Either::File(costs) => format!("the vertex {id:?} has no row in {}", costs.name()),
                Either::Table(_) => format!("the vertex {id:?} has no costs"),
            };
            index.get(id).copied().ok_or_else(|| Cause::Mismatch(missing()))
        };
        let edges = match edges {
            Either::File(edges) => edges,
            Either::Table(edges) => {
                return Ok(Self { ends: take_ends(edges, vertex, options)?, ids, costs: table });
            }
        };

        let mut ends = Vec::new();
        if graph_formats::detect(edges) == GraphFormat::Table {
            let sheet = Sheet::new(edges, options);
            let is_vertex = |id: &str| index.contains_key(id);
            let is_title = |row: &Row<'_>| !row.cells.iter().any(|cell| is_vertex(cell));
            let above = sheet.rows().map_while(|row| row.ok().filter(is_title));
            let header = above
                .filter(|row| is_header(row, is_vertex, options))
                .min_by_key(|row| find_ends(&row.cells, options).is_none());
            let mut keys = header.as_ref().and_then(|row| find_ends(&row.cells, options));
            if let (None, Some(ends)) = (keys, &options.ends) {
                return Err(edges.malformed(format!("no header has the two columns {ends:?}")));
            }
            for row in sheet.rows() {
                let row = &row?;
                if let Some(header) = header.as_ref().filter(|header| row.line <= header.line) {
                    if row.line < header.line {
                        let (name, line) = (edges.name(), row.line);
                        table.notes.push(format!("{name}: line {line} is skipped as a title"));
                    }
                    continue;
                }
                let [tail, head] = keys
                    .get_or_insert([0, 1])
                    .map(|key| vertex(id(row, key)?).map_err(|cause| row.error(key, cause)));
                ends.push([tail?, head?]);
            }
        } else {
            let mut reading = Options::default().allow_negative();
            reading.ignores_costs = true;
            let GraphFile { graph, .. } = graph_formats::read_file(edges, &reading)?;
            for edge in graph.ends() {
                let [tail, head] = edge
                    .map(|node| vertex(&graph.ids.name(node)).map_err(|cause| edges.error(cause)));
                ends.push([tail?, head?]);
            }
        }
        if ends.is_empty() {
            return Err(edges.malformed("there are no edges"));
        }
        Ok(Self { ids, ends, costs: table })
    }

    /// The vertices, in the order of the table of costs.
    pub fn ids(&self) -> &Ids {
        &self.ids
    }

    /// The ends of each edge, as vertex indices from 0.
    pub fn ends(&self) -> &[[u32; 2]] {
        &self.ends
    }

    /// One row for each vertex.
    pub fn costs(&self) -> &Costs {
        &self.costs
    }
}

fn read_costs(costs: &Source, options: &Options) -> Result<(Ids, Costs), Error> {
    let (mut interner, mut lines) = (Interner::default(), Vec::new());
    let table = read_table(costs, options, |row, [key]| {
        let id = id(row, key)?;
        if let Some(line) = lines.get(interner.index(id) as usize) {
            let message = format!("the vertex {id:?} already has costs on line {line}");
            return Err(row.error(key, Cause::Malformed(message)));
        }
        lines.push(row.line);
        Ok(())
    })?;
    Ok((interner.finish(), table))
}

fn take_costs(table: &dyn Table, options: &Options) -> Result<(Ids, Costs), Error> {
    let (typed, is_labelled) =
        (Typed::new(table), table.label_columns() > 0 && !table.headings()[0].is_empty());
    let Body { costs, keys, rows } = typed.body(usize::from(!is_labelled), options)?;
    let (ids, vertices) = typed.keys(if is_labelled { &[0] } else { &keys }, rows.as_deref())?;
    match vertices.iter().zip(0..).find(|&(&vertex, row)| vertex != row) {
        Some((&vertex, _)) => Err(typed
            .source
            .malformed(format!("the vertex {:?} has two rows of costs", ids.name(vertex)))),
        None => Ok((ids, costs)),
    }
}

fn take_ends(
    table: &dyn Table,
    vertex: impl Fn(&str) -> Result<u32, Cause>,
    options: &Options,
) -> Result<Vec<[u32; 2]>, Error> {
    let typed = Typed::of_edges(table, options)?;
    let used =
        Vec::from_iter((0..typed.headings.len()).filter(|&at| !typed.headings[at].is_empty()));
    if used.len() < 2 || table.rows() == 0 {
        return Err(typed.source.malformed("there are no edges"));
    }
    let (ids, ends) = typed.keys(&key_columns(&typed.header(), true, 2, &used, options)?, None)?;
    let vertices: Result<Vec<_>, _> =
        (0..ids.count() as u32).map(|node| vertex(&ids.name(node))).collect();
    let vertices = vertices.map_err(|cause| typed.source.error(cause))?;
    Ok(ends
        .as_chunks::<2>()
        .0
        .iter()
        .map(|ends| ends.map(|node| vertices[node as usize]))
        .collect())
}

/// There may be no costs to tell by, and an edge between misspelt vertices must not pass for one.
fn is_header(row: &Row<'_>, is_vertex: impl Fn(&str) -> bool, options: &Options) -> bool {
    let names_costs = row.cells.len() > 2 && !row.cells.iter().any(|cell| looks_numeric(cell));
    let ends = find_ends(&row.cells, options).or(names_costs.then_some([0, 1]));
    ends.is_some_and(|ends| !ends.iter().any(|&cell| is_vertex(row.cell(cell))))
}
