//! The rows of a table: some key columns, then costs.

use super::columns::{Columns, Survey};
use super::header::Start;
use super::totals::{self, Summary};
use super::units_row;
use crate::numbers::{is_infinite, is_missing};
use crate::rows::{OPENING_ROWS, Row, Sheet};
use crate::{Cause, Costs, Delimiter, Error, Missing, Options, Setting, Source, limits};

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
    let under_header = opening.get(start.row + 1..).filter(|_| start.is_header);
    let units = under_header.and_then(units_row::find);
    let above = start.row + usize::from(start.is_header) + usize::from(units.is_some());
    let body = || sheet.rows().skip(above);
    let mut survey = Survey::default();
    body().try_for_each(|row| row.map(|row| survey.add(&row)))?;
    let rows = survey.rows;
    limits::EDGES.admit(rows as u64).map_err(|cause| source.error(cause))?;
    let no_rows = || source.malformed("the table has no rows of numbers");
    let first = opening.get(start.row).filter(|_| rows > 0).ok_or_else(no_rows)?;
    start.reject_years(first, KEYS, options)?;
    let columns = Columns::of(first, start.is_header, KEYS, survey, options)?;

    let title = |row: &Row<'_>| format!("line {} is skipped as a title", row.line);
    let mut notes: Vec<_> = opening[..start.row].iter().map(title).collect();
    notes.extend(units.map(|row| format!("line {} is skipped as a row of units", row.line)));
    notes.extend_from_slice(&columns.notes);
    let (mut values, mut costs, mut gaps) = (Vec::new(), Vec::new(), Vec::new());
    let (mut labels, mut doubtful) = (Vec::new(), Vec::new());
    // Where the values since the last row of totals start.
    let mut group = 0;
    let plain_rows = || {
        let (mut all, mut costs) = (Vec::new(), Vec::new());
        for row in body().flatten().filter(|row| totals::title(row).is_none()) {
            if read_costs(&row, &columns, sheet.delimiter, options, false, &mut costs).is_ok() {
                all.extend_from_slice(&costs);
            }
        }
        all
    };
    for (row, place) in body().zip(1..) {
        let row = row?;
        let is_first = row.line == first.line;
        let read = read_costs(&row, &columns, sheet.delimiter, options, is_first, &mut costs);
        let title = totals::title(&row).filter(|_| rows > 1);
        let is_last = place == rows && rows > 1;
        if title.is_some() || is_last {
            let adds_up = is_last && read.is_ok() && totals::adds_up(&values, &costs);
            let lacks_id = columns.keys.iter().any(|&key| row.cell(key).is_empty());
            // Only a row's own name counts here: a node may be called `max`, and a rating `average`.
            let name = columns.label.filter(|_| KEYS == 0 && read.is_ok());
            let is_summary =
                name.and_then(|at| Summary::named(row.cell(at))).is_some_and(|summary| {
                    summary.fits(&values[group..], &costs)
                        || summary.fits(&values, &costs)
                        || (values.is_empty() && summary.fits(&plain_rows(), &costs))
                });
            let signs =
                [title == Some(Summary::Sum) || (title.is_some() && lacks_id), adds_up, lacks_id];
            if is_summary || signs.iter().filter(|&&sign| sign).count() > 1 {
                notes.push(format!("line {} is skipped as a row of totals", row.line));
                group = values.len();
                continue;
            } else if title.is_some() || (adds_up && rows > 3) {
                doubtful.push(row.line);
            }
        }
        if !read? {
            gaps.push(row.line);
            if options.missing == Some(Missing::Skip) {
                continue;
            }
        }
        values.extend_from_slice(&costs);
        labels.extend(columns.label.filter(|_| KEYS == 0).map(|at| row.cell(at).to_owned()));
        visit(&row, std::array::from_fn(|key| columns.keys[key]))?;
    }
    if values.is_empty() {
        return Err(no_rows());
    }
    if let Some((line, more)) = doubtful.split_first() {
        let more =
            if more.is_empty() { String::new() } else { format!(" (and {} more)", more.len()) };
        notes.push(format!("line {line}{more} looks like totals, but is read as data"));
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
        notes.push(format!(
            "the first objective counts the rows; {} can leave it out",
            options.name(Setting::Objectives)
        ));
    }
    notes.extend(start.note);
    table.labels = labels;
    table.units = (columns.costs.iter().zip(&columns.notations))
        .map(|(&at, notation)| notation.unit().or_else(|| units_row::unit(units?, at)))
        .map(|unit| unit.map(String::from))
        .collect();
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
        let message = format!(
            "found {found} cells, but the first row has {wanted} (see {})",
            options.name(Setting::Delimiter)
        );
        return Err(row.error(wanted.min(found), Cause::Malformed(message)));
    }
    costs.clear();
    let mut is_complete = true;
    for (&at, notation) in columns.costs.iter().zip(&columns.notations) {
        let cell = row.cell(at);
        let is_skipped = options.missing == Some(Missing::Skip) && is_infinite(cell);
        let cost = if is_skipped || (is_missing(cell) && options.missing.is_some()) {
            is_complete = false;
            Ok(0.0)
        } else {
            notation
                .number(&row.source.figure(cell))
                .and_then(|number| columns.marks.number(&number, options, delimiter))
                .and_then(|cost| options.admit(cost))
        };
        costs.push(
            cost.map_err(|cause| row.error(at, cause.with_hint(&remedy(cell, is_first, options))))?,
        );
    }
    Ok(is_complete)
}

/// Suggests the setting that would get past a cell that is no cost.
fn remedy(cell: &str, is_first_row: bool, options: &Options) -> String {
    let name = |setting| options.name(setting);
    if is_missing(cell) {
        let [skip, zero] = [Missing::Skip, Missing::Zero].map(Setting::Missing).map(name);
        format!("{skip} leaves out such rows, and {zero} reads 0")
    } else if is_infinite(cell) {
        format!("{} leaves out such rows", name(Setting::Missing(Missing::Skip)))
    } else if !is_first_row {
        format!(
            "if this column is no objective, name the others with {}",
            name(Setting::Objectives)
        )
    } else if options.header == Some(false) {
        format!("if this row is a header, leave out {}", name(Setting::Header(false)))
    } else {
        format!("if this row is a header, give {}", name(Setting::Header(true)))
    }
}

/// Whether the first of several objectives runs 0, 1, 2, … or 1, 2, 3, ….
fn opens_with_count(table: &Costs) -> bool {
    let counts_from = |first: u32| table.rows().zip(first..).all(|(row, n)| row[0] == f64::from(n));
    table.names().len() > 1 && table.rows().len() > 2 && (counts_from(0) || counts_from(1))
}
