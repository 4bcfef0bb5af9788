//! Graphs whose costs lie on the vertices.

use std::collections::HashMap;

use crate::graph::GraphFile;
use crate::ids::Interner;
use crate::rows::{Row, for_each_row};
use crate::table::{id, looks_numeric, named_ends, read_table};
use crate::{Cause, Costs, Error, GraphFormat, Ids, Options, Source};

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
        let mut interner = Interner::default();
        let mut lines = Vec::new();
        let table = read_table(costs, options, |row, [key]| {
            let id = id(row, key)?;
            if let Some(line) = lines.get(interner.index(id) as usize) {
                let message = format!("the vertex {id:?} already has costs on line {line}");
                return Err(row.error(key, Cause::Malformed(message)));
            }
            lines.push(row.line);
            Ok(())
        })?;
        let ids = interner.finish();
        let index: HashMap<_, _> =
            (0..ids.count() as u32).map(|node| (ids.name(node), node)).collect();
        let vertex = |id: &str| {
            let missing = || format!("the vertex {id:?} has no row in {}", costs.name());
            index.get(id).copied().ok_or_else(|| Cause::Mismatch(missing()))
        };

        let mut ends = Vec::new();
        if GraphFormat::of(edges) == GraphFormat::Table {
            let mut keys = None;
            for_each_row(edges, |row| {
                if keys.is_none() && is_header(row, |id| index.contains_key(id)) {
                    keys = named_ends(row).or(Some([0, 1]));
                    return Ok(());
                }
                let [tail, head] = keys
                    .get_or_insert([0, 1])
                    .map(|key| vertex(id(row, key)?).map_err(|cause| row.error(key, cause)));
                ends.push([tail?, head?]);
                Ok(())
            })?;
        } else {
            let GraphFile { graph, .. } =
                GraphFile::read(edges, &Options::default().allow_negative())?;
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

/// There may be no costs to tell by, and an edge between misspelt vertices must not pass for one.
fn is_header(row: &Row<'_>, is_vertex: impl Fn(&str) -> bool) -> bool {
    let names_costs = row.cells.len() > 2 && !row.cells.iter().any(|cell| looks_numeric(cell));
    let ends = named_ends(row).or(names_costs.then_some([0, 1]));
    ends.is_some_and(|ends| !ends.iter().any(|&cell| is_vertex(row.cell(cell))))
}
