//! Coordinates in tables: a node in each row, or a column with each edge's line.

use std::collections::HashMap;

use super::axes::{self, Axes, Found};
use super::geometry::Courses;
use super::wkt;
use crate::numbers::{Marks, is_missing, is_number};
use crate::rows::{OPENING_ROWS, Row, Sheet, lines};
use crate::table::plain;
use crate::{Cause, Delimiter, Error, Options, Source};

/// Headings of a column of ids, the likeliest first.
const IDS: [&str; 10] =
    ["nodeid", "node", "osmid", "vertex", "vertexid", "id", "stopid", "no", "n", "name"];

pub(super) fn is_geometry(heading: &str) -> bool {
    ["geometry", "geom", "thegeom", "wkt", "wktgeom", "geomwkt", "geometrywkt"]
        .contains(&plain(heading).as_str())
}

/// Each row under a header that has a geometry column.
pub(super) fn courses(source: &Source, options: &Options) -> Result<Courses, Error> {
    let sheet = Sheet::new(source, options);
    let column = |row: Row<'_>| Some((row.line, row.cells.iter().position(|c| is_geometry(c))?));
    let Some((header, at)) = sheet.rows().take(OPENING_ROWS).flatten().find_map(column) else {
        return Ok(Courses::new());
    };
    let course = |row: Result<Row<'_>, Error>| {
        let row = row?;
        let vertices = match row.cell(at) {
            cell if row.line <= header || is_missing(cell) => Vec::new(),
            cell => wkt::vertices(cell).map_err(|cause| row.error(at, cause))?,
        };
        Ok((row.line, vertices))
    };
    sheet.rows().map(course).collect()
}

/// The columns of a table of nodes. A column of points stands for both `x` and `y`.
pub(super) struct Columns {
    pub(super) id: usize,
    pub(super) place: [usize; 2],
    pub(super) axes: Axes,
}

impl Columns {
    pub(super) fn headed(row: &Row<'_>) -> Option<Self> {
        let points = || Some(([row.cells.iter().position(|c| is_geometry(c))?; 2], Axes::Unstated));
        let (place, axes) = axes::find(&row.cells).or_else(points)?;
        let named = IDS.iter().find_map(|id| row.cells.iter().position(|cell| plain(cell) == *id));
        let id = named.or_else(|| (0..row.cells.len()).find(|at| !place.contains(at)))?;
        Some(Self { id, place, axes })
    }
}

pub(super) fn nodes(source: &Source, options: &Options) -> Result<Found, Error> {
    let rows = rows(source, options)?;
    let (delimiter, mut found) = (Sheet::new(source, options).delimiter, Found::default());
    let header =
        (1..=OPENING_ROWS).zip(&rows).find_map(|(n, row)| Some((n, Columns::headed(row)?)));
    let is_bare =
        |row: &Row<'_>| row.cells.len() == 3 && row.cells[1..].iter().all(|c| is_number(c));
    let (above, columns) = match header {
        Some(header) => header,
        None if rows.first().is_none_or(is_bare) => {
            found.notes.push("there is no header, so the columns are taken as id, x, y".into());
            (0, Columns { id: 0, place: [1, 2], axes: Axes::Unstated })
        }
        None => {
            let wanted = "a header such as id,lon,lat or id,x,y";
            return Err(rows[0].error(0, Cause::expected(wanted, &rows[0].cells.join(","))));
        }
    };
    let (Columns { id, place: [x, y], axes }, body) = (columns, &rows[above..]);
    let mut marks = Marks::default();
    body.iter().for_each(|row| [x, y].into_iter().for_each(|at| marks.observe(row.cell(at))));
    let (width, mut seen) =
        (rows.get(above.saturating_sub(1)).map(|r| r.cells.len()), HashMap::new());
    for row in body.iter().filter(|row| !is_missing(row.cell(x)) || !is_missing(row.cell(y))) {
        // A decimal comma between commas would shift the cells.
        if let Some(width) = width.filter(|&width| row.cells.len() > width) {
            let message = format!("found {} cells, but the first row has {width}", row.cells.len());
            return Err(row.error(width, Cause::Malformed(message)));
        }
        let value = |at| {
            marks.number(row.cell(at), options, delimiter).map_err(|cause| row.error(at, cause))
        };
        let place = if x != y {
            [value(x)?, value(y)?]
        } else if let [point] = wkt::vertices(row.cell(x)).map_err(|cause| row.error(x, cause))?[..]
        {
            point
        } else {
            return Err(row.error(x, Cause::expected("a POINT", row.cell(x))));
        };
        let name = crate::table::id(row, id)?;
        match seen.insert(name, (place, row.line)) {
            None => found.nodes.push((name.to_owned(), place)),
            Some((other, line)) if other != place => {
                let message = format!("node {name:?} has another place on line {line}");
                return Err(row.error(id, Cause::Ambiguous(message)));
            }
            Some(_) => {}
        }
    }
    Ok(Found { axes, ..found })
}

/// A TNTP node file has blanks between its cells, and a semicolon at the end of each line.
fn rows<'a>(source: &'a Source, options: &Options) -> Result<Vec<Row<'a>>, Error> {
    let ends_line = |(text, _): (&str, _)| {
        text.split_once(';')
            .is_some_and(|(cells, rest)| !cells.contains(',') && rest.trim().is_empty())
    };
    if !lines(source).take(OPENING_ROWS).last().is_some_and(ends_line) {
        return Sheet::new(source, options).rows().collect();
    }
    let row = |mut row: Row<'a>| {
        let last = row.cells.pop().unwrap_or_default();
        let last = last.trim_end_matches(';');
        row.cells.extend((!last.is_empty()).then(|| last.to_owned().into()));
        row.cells.retain(|cell| cell != "~");
        row
    };
    let sheet = Sheet::new(source, &options.clone().delimiter(Delimiter::Blanks));
    sheet.rows().map(|read| read.map(row)).collect()
}
