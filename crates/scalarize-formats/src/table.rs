//! Tables of edges, points and vertex costs: some key columns, then costs.

mod columns;
mod header;
mod totals;

use crate::graph::GraphFile;
use crate::ids::Interner;
use crate::numbers::is_missing;
use crate::rows::{OPENING_ROWS, Row, Sheet};
use crate::{Cause, Costs, Delimiter, Error, Graph, GraphFormat, Missing, Options, Source, limits};
use columns::{Columns, Survey};
use header::Start;
pub(crate) use header::named_ends;

/// Reads a table with one point a row. The rows of several sources follow one another.
///
/// Columns of text, ids or row numbers are no objectives: see [`Costs::notes`].
pub fn read_points(sources: &[Source], options: &Options) -> Result<Costs, Error> {
    let (first_source, others) = Source::split(sources)?;
    let first = read_table::<0>(first_source, options, |_, _| Ok(()))?;
    let mut values: Vec<f64> = first.rows().flatten().copied().collect();
    let mut notes = first.notes.clone();
    for source in others {
        let more = read_table::<0>(source, options, |_, _| Ok(()))?;
        if more.names() != first.names() {
            let (here, name, there) = (more.names(), first_source.name(), first.names());
            let message = format!("the objectives are {here:?}, but in {name} they are {there:?}");
            return Err(source.error(Cause::Mismatch(message)));
        }
        values.extend(more.rows().flatten());
        notes.extend(more.notes);
    }
    let mut points = Costs::new(first.names().to_vec(), values);
    points.notes = notes;
    Ok(points)
}

pub(crate) fn read_edges(source: &Source, options: &Options) -> Result<GraphFile, Error> {
    let mut interner = Interner::default();
    let (mut ends, mut lines) = (Vec::new(), Vec::new());
    let costs = read_table(source, options, |row, [tail, head]| {
        ends.push([interner.index(id(row, tail)?), interner.index(id(row, head)?)]);
        lines.push(row.line as u32);
        Ok(())
    })?;
    let ids = interner.finish();
    Ok(GraphFile { graph: Graph { format: GraphFormat::Table, ids, ends, costs, zones: 0 }, lines })
}

pub(crate) fn id<'a>(row: &'a Row<'_>, cell: usize) -> Result<&'a str, Error> {
    match row.cell(cell) {
        "" => Err(row.error(cell, Cause::expected("an id", ""))),
        id => Ok(id),
    }
}

/// Reads the costs of a table with `KEYS` key columns, and shows each row to `visit`.
pub(crate) fn read_table<const KEYS: usize>(
    source: &Source,
    options: &Options,
    mut visit: impl FnMut(&Row<'_>, [usize; KEYS]) -> Result<(), Error>,
) -> Result<Costs, Error> {
    let sheet = Sheet::new(source, options);
    let opening = sheet.rows().take(OPENING_ROWS).collect::<Result<Vec<_>, _>>()?;
    let start = Start::of(&opening, KEYS, sheet.delimiter, options);
    let body = || sheet.rows().skip(start.row + usize::from(start.is_header));
    let mut survey = Survey::default();
    body().try_for_each(|row| row.map(|row| survey.add(&row)))?;
    let rows = survey.rows;
    limits::EDGES.admit(rows as u64).map_err(|cause| source.error(cause))?;
    let no_rows = || source.malformed("the table has no rows of numbers");
    let first = opening.get(start.row).filter(|_| rows > 0).ok_or_else(no_rows)?;
    let columns = Columns::of(first, start.is_header, KEYS, survey, options)?;

    let title = |row: &Row<'_>| format!("line {} is skipped as a title", row.line);
    let mut notes: Vec<_> = opening[..start.row].iter().map(title).collect();
    notes.extend_from_slice(&columns.notes);
    let (mut values, mut costs, mut gaps) = (Vec::new(), Vec::new(), Vec::new());
    for (row, place) in body().zip(1..) {
        let row = row?;
        let is_first = row.line == first.line;
        let read = read_costs(&row, &columns, sheet.delimiter, options, is_first, &mut costs);
        if place == rows && rows > 1 {
            let adds_up = read.is_ok() && totals::adds_up(&values, &costs);
            let lacks_id = columns.keys.iter().any(|&key| row.cell(key).is_empty());
            let is_titled = totals::is_titled(&row);
            if (is_titled && (adds_up || lacks_id)) || (adds_up && lacks_id) {
                notes.push(format!("line {} is skipped as a row of totals", row.line));
                break;
            } else if is_titled || (adds_up && rows > 3) {
                notes.push(format!("line {} looks like totals, but is read as data", row.line));
            }
        }
        if !read? {
            gaps.push(row.line);
            if options.missing == Some(Missing::Skip) {
                continue;
            }
        }
        values.extend_from_slice(&costs);
        visit(&row, std::array::from_fn(|key| columns.keys[key]))?;
    }
    if values.is_empty() {
        return Err(no_rows());
    }
    if let Some(line) = gaps.first() {
        let fate = match options.missing {
            Some(Missing::Skip) => "are skipped, and not counted in the result",
            _ => "have 0 in its place",
        };
        notes.push(format!("rows that lack a cost ({}, first on line {line}) {fate}", gaps.len()));
    }
    let mut table = Costs::new(columns.names, values);
    if !start.is_header && !options.names_objectives() && opens_with_count(&table) {
        notes.push("the first objective counts the rows; --objectives can leave it out".into());
    }
    table.notes = notes.iter().map(|note| format!("{}: {note}", source.name())).collect();
    Ok(table)
}

/// Fills `costs` from a row, and says whether none was missing.
fn read_costs(
    row: &Row<'_>,
    columns: &Columns,
    delimiter: Delimiter,
    options: &Options,
    is_first: bool,
    costs: &mut Vec<f64>,
) -> Result<bool, Error> {
    let (wanted, found) = (columns.width, row.cells.len());
    // Between blanks nothing shows which cell of a short row is the empty one.
    let is_shifted =
        delimiter == Delimiter::Blanks && found < wanted && options.missing == Some(Missing::Zero);
    if found > wanted || is_shifted {
        let message =
            format!("found {found} cells, but the first row has {wanted} (see --delimiter)");
        return Err(row.error(wanted.min(found), Cause::Malformed(message)));
    }
    costs.clear();
    let mut is_complete = true;
    for &at in &columns.costs {
        let cell = row.cell(at);
        let hint = match (is_first, is_missing(cell)) {
            (_, true) => "--missing skip leaves out such rows, and --missing zero reads 0",
            (true, _) => "if this row is a header, give --header",
            _ => "if this column is no objective, name the others with --objectives",
        };
        let cost = if is_missing(cell) && options.missing.is_some() {
            is_complete = false;
            Ok(0.0)
        } else {
            columns
                .marks
                .number(cell, options.decimal, delimiter)
                .and_then(|cost| options.admit(cost))
        };
        costs.push(cost.map_err(|cause| row.error(at, cause.with_hint(hint)))?);
    }
    Ok(is_complete)
}

/// Whether the first of several objectives runs 0, 1, 2, … or 1, 2, 3, ….
fn opens_with_count(table: &Costs) -> bool {
    let counts_from = |first: u32| table.rows().zip(first..).all(|(row, n)| row[0] == f64::from(n));
    table.names().len() > 1 && table.rows().len() > 2 && (counts_from(0) || counts_from(1))
}
