//! Splits a table's text into rows of cells.

use csv::{ReaderBuilder, StringRecord, Trim};

use crate::{Cause, Error, Source};

/// The cells of one line, without padding and without empty cells at the end.
pub(crate) struct Row<'a> {
    pub(crate) source: &'a Source,
    pub(crate) line: usize,
    pub(crate) cells: Vec<&'a str>,
}

impl Row<'_> {
    /// An error about a cell, counted from 0.
    pub(crate) fn error(&self, cell: usize, cause: Cause) -> Error {
        self.source.error(cause).on_line(self.line).in_column(cell + 1)
    }

    /// A cell, counted from 0: empty past the row's end.
    pub(crate) fn cell(&self, cell: usize) -> &str {
        self.cells.get(cell).copied().unwrap_or_default()
    }
}

/// Visits each row that is neither empty nor a comment.
pub(crate) fn for_each_row(
    source: &Source,
    mut visit: impl FnMut(&Row<'_>) -> Result<(), Error>,
) -> Result<(), Error> {
    let text = source.text();
    let mut width = None;
    let mut accept = |raw: &str, mut row: Row<'_>| {
        while row.cells.pop_if(|cell| cell.is_empty()).is_some() {}
        if is_comment(raw) {
            return reject_hidden_row(&row, width);
        }
        if row.cells.is_empty() {
            return Ok(());
        }
        width.get_or_insert(row.cells.len());
        visit(&row)
    };
    let Some(delimiter) = delimiter(text) else {
        return text.lines().zip(1..).try_for_each(|(raw, line)| {
            accept(raw, Row { source, line, cells: raw.split_whitespace().map(unquote).collect() })
        });
    };
    let mut reader = ReaderBuilder::new()
        .delimiter(delimiter)
        .has_headers(false)
        .flexible(true)
        .trim(Trim::All)
        .from_reader(text.as_bytes());
    let mut record = StringRecord::new();
    let (mut start, mut line) = (0, 1);
    let breaks = |text: &str| text.bytes().filter(|&byte| byte == b'\n').count();
    while reader.read_record(&mut record).map_err(|error| source.malformed(error.to_string()))? {
        // The reader's own line count is off after blank lines and with CRLF.
        let end = reader.position().byte() as usize;
        let span = text.get(start..end).unwrap_or_default();
        let raw = span.trim_start_matches(['\r', '\n']);
        line += breaks(&span[..span.len() - raw.len()]);
        let row = Row { source, line, cells: record.iter().map(unquote).collect() };
        if let Some(cell) = row.cells.iter().position(|cell| cell.contains('\n')) {
            let cause = Cause::Malformed("a quoted cell runs past the end of its line".into());
            return Err(row.error(cell, cause));
        }
        accept(raw, row)?;
        line += breaks(raw);
        start = end;
    }
    Ok(())
}

fn is_comment(line: &str) -> bool {
    line.trim_start().starts_with('#')
}

/// An id such as `#12` makes a row look like a comment, and dropping it would change the instance.
fn reject_hidden_row(row: &Row<'_>, width: Option<usize>) -> Result<(), Error> {
    let is_id = row.cell(0).len() > 1 && !row.cell(0)[1..].starts_with([' ', '#']);
    let fits = width.map_or(row.cells.len() > 1, |width| width == row.cells.len());
    if is_id && fits && row.cells.last().is_some_and(|cell| cell.parse::<f64>().is_ok()) {
        let message = "this may be a row or a comment: quote the id, or put a blank after the #";
        return Err(row.error(0, Cause::Ambiguous(message.into())));
    }
    Ok(())
}

/// Removes quotes that padding hid from the CSV reader.
fn unquote(cell: &str) -> &str {
    cell.strip_prefix('"').and_then(|cell| cell.strip_suffix('"')).unwrap_or(cell)
}

/// The separator in the first row, outside quotes; `None` for runs of blanks.
fn delimiter(text: &str) -> Option<u8> {
    let first = text.lines().map(str::trim).find(|line| !line.is_empty() && !is_comment(line))?;
    let unquoted: String = first.split('"').step_by(2).collect();
    let found = [b'\t', b';', b','].into_iter().find(|&mark| unquoted.contains(mark as char))?;
    // In `a b 1,5 2,5` and `1 2<tab>3` it is the blanks that separate.
    let holds_several_numbers = |cell: &str| {
        let mut words = cell.split_whitespace();
        words.clone().count() > 1 && words.all(|word| word.parse::<f64>().is_ok())
    };
    (!unquoted.split(found as char).any(holds_several_numbers)).then_some(found)
}
