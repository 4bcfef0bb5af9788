//! Where the nodes are. That is read only for a report, a map or GeoJSON.

use std::collections::HashSet;
use std::sync::Arc;

use scalarize_formats::{Coordinates, Either, Error, Ids};
use scalarize_results::Map;

use super::table::Tables;
use crate::caller::NoteKind;
use crate::error::Result;
use crate::request::Format;
use crate::run::Run;
use crate::solving::needs_map;

/// The nodes and edges to draw.
pub(crate) struct Drawing<'a> {
    pub(crate) ids: &'a Ids,
    pub(crate) ends: &'a [[u32; 2]],
    /// It numbers the edges, where solutions name them.
    pub(crate) place: &'a dyn Fn(usize) -> usize,
}

impl Drawing<'_> {
    /// The map of a graph that came with the coordinates `own`.
    pub(crate) fn map(
        &self,
        own: std::result::Result<Option<Coordinates>, Error>,
        run: &Run,
    ) -> Result<Option<Arc<Map>>> {
        let (note, is_needed) =
            (|text: String| run.note(NoteKind::Data, text), needs_map(run).is_some());
        let given =
            run.request.coordinates.clone().map(|data| Tables::open_one(data, run)).transpose()?;
        let (nodes, lines) = match (given.as_ref().map(Tables::either), own) {
            (Some(Either::File(file)), own) => {
                (Coordinates::read(file, &run.reading)?, own.ok().flatten())
            }
            (Some(Either::Table(table)), own) => {
                (Coordinates::from_table(table)?, own.ok().flatten())
            }
            (None, Ok(Some(own))) => (own, None),
            (None, Err(error)) if is_needed => return Err(error.into()),
            (None, own) => {
                own.err().into_iter().for_each(|error| note(format!("no map: {error}")));
                return Ok(None);
            }
        };
        run.note_all(nodes.notes());
        let names: Vec<_> = (0..self.ids.count() as u32).map(|n| self.ids.name(n)).collect();
        // The file may cover far more than the graph.
        let is_used: HashSet<_> = names.iter().collect();
        let used = nodes.nodes().iter().filter(|(id, _)| is_used.contains(id));
        let mut map = Map::new(used.cloned(), nodes.in_degrees());
        let unplaced: Vec<_> = names.iter().filter(|id| map.place(id).is_none()).collect();
        if let (Some(first), Some((example, _))) = (unplaced.first(), nodes.nodes().first()) {
            ensure!(
                unplaced.len() < names.len() || !is_needed,
                "no node of the graph has coordinates: it has ids such as {first:?}, and the \
                 coordinates are for ids such as {example:?}"
            );
            note(format!(
                "nodes without coordinates ({} of {}, first {first:?}) are left off the map, with \
                 their edges",
                unplaced.len(),
                names.len()
            ));
        }
        let lines = lines.as_ref().filter(|lines| agree(lines, &map)).unwrap_or(&nodes);
        for (edge, ends) in self.ends.iter().enumerate() {
            let place = (self.place)(edge);
            let ends = ends.map(|node| names[node as usize].as_str());
            map.add_edge(place + 1, ends, lines.course(place));
        }
        if run.request.format == Format::Geojson && !nodes.in_degrees() {
            note(
                "the coordinates are not longitude and latitude, which GeoJSON readers expect"
                    .into(),
            );
        }
        Ok(Some(map.into()))
    }
}

/// Whether the graph's own coordinates put most nodes where the map has them, to within a
/// thousandth of their extent. Otherwise its lines are in other units, and cannot be used.
fn agree(own: &Coordinates, map: &Map) -> bool {
    let apart = |a: [f64; 2], b: [f64; 2]| (a[0] - b[0]).hypot(a[1] - b[1]);
    let nodes = own.nodes();
    let extent = nodes.iter().map(|node| apart(node.1, nodes[0].1)).fold(0.0, f64::max);
    let gaps = nodes.iter().filter_map(|(id, place)| Some(apart(map.place(id)?, *place)));
    let (near, far): (Vec<f64>, Vec<f64>) = gaps.partition(|&gap| gap <= extent / 1e3);
    near.len() > far.len()
}
