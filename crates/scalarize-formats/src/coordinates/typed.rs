//! Coordinates in tables in memory.

use super::axes::{Found, Place};
use super::table::{Columns, is_geometry};
use super::wkt;
use crate::table::Typed;
use crate::{Cause, Error, Table};

/// The line of each row, or none at all.
pub(super) fn courses(table: &dyn Table) -> Result<Vec<Vec<Place>>, Error> {
    let typed = Typed::new(table);
    let column = typed.headings.iter().position(|heading| is_geometry(heading));
    let lines = column.map(|at| shapes(&typed, at)).transpose()?;
    Ok(lines.filter(|lines| !lines.iter().all(Vec::is_empty)).unwrap_or_default())
}

fn shapes(typed: &Typed<'_>, column: usize) -> Result<Vec<Vec<Place>>, Error> {
    let read = |(cell, row): (&String, usize)| match cell.as_str() {
        "" => Ok(Vec::new()),
        cell => wkt::vertices(cell).map_err(|cause| typed.source.error(cause).on_line(row)),
    };
    typed.texts(column, None)?.iter().zip(1..).map(read).collect()
}

pub(super) fn nodes(table: &dyn Table) -> Result<Found, Error> {
    let typed = Typed::new(table);
    let lack = || {
        Cause::expected(
            "columns such as id, lon and lat, or id, x and y",
            &typed.headings.join(", "),
        )
    };
    let Columns { id, place, axes } =
        Columns::headed(&typed.header()).ok_or_else(|| typed.source.error(lack()))?;
    let places: Vec<Place> = if place[0] == place[1] {
        let point = |shape: Vec<Place>| if let [point] = shape[..] { point } else { [f64::NAN; 2] };
        shapes(&typed, place[0])?.into_iter().map(point).collect()
    } else {
        typed.fetch(table.numbers(&place))?.as_chunks().0.to_vec()
    };
    let (ids, nodes) = typed.keys(&[id], None)?;
    let (mut found, mut known) = (Found { axes, ..Found::default() }, vec![None; ids.count()]);
    for (&node, place) in
        nodes.iter().zip(places).filter(|(_, place)| place.iter().all(|x| x.is_finite()))
    {
        match known[node as usize].replace(place) {
            None => found.nodes.push((ids.name(node), place)),
            Some(other) if other == place => {}
            Some(_) => {
                return Err(typed
                    .source
                    .error(Cause::Ambiguous(format!("node {:?} has two places", ids.name(node)))));
            }
        }
    }
    Ok(found)
}
