//! Tables with a point in each row.

use super::body::read_table;
use super::header::Start;
use crate::ids::composed;
use crate::rows::{OPENING_ROWS, Row, Sheet};
use crate::{Cause, Costs, Error, Options, Source};

/// The cells of a table's rows, as they are written.
#[derive(Clone, Debug, Default)]
pub struct Cells {
    /// Those of all files. They are distinct, and none is empty.
    headings: Vec<String>,
    text: String,
    /// For each cell that is not empty: its heading, and where it ends in `text`.
    cells: Vec<(usize, usize)>,
    /// Where each row ends in `cells`.
    rows: Vec<usize>,
}

impl Cells {
    /// Each heading with its cell in a row, counted as in the [`Costs`]. A column without a heading
    /// of its own is called `column 3`, by its place.
    ///
    /// # Panics
    /// If there is no such row.
    pub fn row(&self, index: usize) -> Vec<(String, String)> {
        let mut row: Vec<_> =
            self.headings.iter().map(|name| (name.clone(), String::new())).collect();
        for at in index.checked_sub(1).map_or(0, |before| self.rows[before])..self.rows[index] {
            let (start, (column, end)) =
                (at.checked_sub(1).map_or(0, |b| self.cells[b].1), self.cells[at]);
            row[column].1 = self.text[start..end].into();
        }
        row
    }

    /// `columns` has the places in `headings` of a file's columns so far, and `header` its headings.
    fn push(&mut self, row: &Row<'_>, header: &[String], columns: &mut Vec<usize>) {
        for at in columns.len()..row.cells.len().max(header.len()) {
            let own =
                header.get(at).filter(|name| !name.is_empty() && !header[..at].contains(name));
            let mut name = own.cloned().unwrap_or_else(|| format!("column {}", at + 1));
            while own.is_none() && header.contains(&name) {
                name.push('\'');
            }
            columns.push(self.headings.iter().position(|known| *known == name).unwrap_or_else(
                || {
                    self.headings.push(name);
                    self.headings.len() - 1
                },
            ));
        }
        for (cell, &column) in row.cells.iter().zip(&*columns).filter(|(cell, _)| !cell.is_empty())
        {
            self.text.push_str(cell);
            self.cells.push((column, self.text.len()));
        }
        self.rows.push(self.cells.len());
    }
}

/// Reads a table with one point a row. The rows of several sources follow one another.
///
/// Columns of text, ids or row numbers are no objectives: see [`Costs::notes`].
pub fn read_points(sources: &[Source], options: &Options) -> Result<Costs, Error> {
    join(sources, |source| read_table::<0>(source, options, |_, _| Ok(())))
}

/// Like [`read_points`], and keeps each point's whole row.
pub fn read_points_and_cells(
    sources: &[Source],
    options: &Options,
) -> Result<(Costs, Cells), Error> {
    let mut cells = Cells::default();
    let points = join(sources, |source| {
        let (header, mut columns) = (header(source, options)?, Vec::new());
        read_table::<0>(source, options, |row, _| {
            cells.push(row, &header, &mut columns);
            Ok(())
        })
    })?;
    Ok((points, cells))
}

/// The headings, if the table has any.
fn header(source: &Source, options: &Options) -> Result<Vec<String>, Error> {
    let sheet = Sheet::new(source, options);
    let opening = sheet.rows().take(OPENING_ROWS).collect::<Result<Vec<_>, _>>()?;
    let start = Start::of(&opening, 0, sheet.delimiter, options);
    let header = opening.get(start.row).filter(|_| start.is_header);
    Ok(header.iter().flat_map(|row| &row.cells).map(ToString::to_string).collect())
}

fn join(
    sources: &[Source],
    mut read: impl FnMut(&Source) -> Result<Costs, Error>,
) -> Result<Costs, Error> {
    let (first_source, others) = Source::split(sources)?;
    let first = read(first_source)?;
    let mut values: Vec<f64> = first.rows().flatten().copied().collect();
    let mut notes = first.notes.clone();
    let mut labels = first.labels.clone();
    let mut units = first.units.clone();
    for source in others {
        let more = read(source)?;
        if !more
            .names()
            .iter()
            .map(|name| composed(name))
            .eq(first.names().iter().map(|name| composed(name)))
        {
            let (here, name, there) = (more.names(), first_source.name(), first.names());
            let message = format!("the objectives are {here:?}, but in {name} they are {there:?}");
            return Err(source.error(Cause::Mismatch(message)));
        }
        for ((known, here), name) in units.iter_mut().zip(&more.units).zip(first.names()) {
            let Some(here) = here else { continue };
            let known = known.get_or_insert_with(|| here.clone());
            if known != here {
                let message =
                    format!("{name:?} is in {here:?}, but in an earlier file in {known:?}");
                return Err(source.error(Cause::Mismatch(message)));
            }
        }
        if !more.labels.is_empty() {
            labels.resize(values.len() / first.names().len(), String::new());
            labels.extend_from_slice(&more.labels);
        }
        values.extend(more.rows().flatten());
        notes.extend(more.notes);
    }
    let mut points = Costs::new(first.names().to_vec(), values);
    points.notes = notes;
    if !labels.is_empty() {
        labels.resize(points.rows().len(), String::new());
    }
    points.labels = labels;
    Ok(points)
}
