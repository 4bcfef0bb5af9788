//! Splits a table's text into rows of cells.

use std::borrow::Cow;

use crate::numbers::{is_missing, is_number, is_sheet_error, looks_like_cost, looks_numeric};
use crate::units::Amount;
use crate::{Cause, Decimal, Delimiter, Error, Options, Source, limits};

/// The separator and the header are found from this many rows.
pub(crate) const OPENING_ROWS: usize = 50;

const MARKS: [Delimiter; 4] =
    [Delimiter::Tab, Delimiter::Semicolon, Delimiter::Comma, Delimiter::Bar];

/// The cells of one line, without padding and without empty cells at the end.
pub(crate) struct Row<'a> {
    pub(crate) source: &'a Source,
    pub(crate) line: usize,
    pub(crate) cells: Vec<Cow<'a, str>>,
}

impl Row<'_> {
    /// An error about a cell, counted from 0.
    pub(crate) fn error(&self, cell: usize, cause: Cause) -> Error {
        self.source.error(cause).on_line(self.line).in_column(self.source.column_number(cell))
    }

    /// A cell, counted from 0: empty past the row's end.
    pub(crate) fn cell(&self, cell: usize) -> &str {
        self.cells.get(cell).map_or("", |cell| cell)
    }
}

/// A text whose separator is known.
pub(crate) struct Sheet<'a> {
    source: &'a Source,
    pub(crate) delimiter: Delimiter,
}

impl<'a> Sheet<'a> {
    pub(crate) fn new(source: &'a Source, options: &Options) -> Self {
        let stated = if source.is_sheet() { Some(Delimiter::Tab) } else { options.delimiter };
        let delimiter = stated.or_else(|| declared(source)).unwrap_or_else(|| {
            let lines = lines(source).map(|(text, _)| text).filter(|text| !is_comment(text));
            let lines: Vec<_> = lines.take(OPENING_ROWS).collect();
            match detect(&lines) {
                Delimiter::Comma if options.decimal == Some(Decimal::Comma) => {
                    beside_decimal_commas(&lines).unwrap_or(Delimiter::Comma)
                }
                found => found,
            }
        });
        Self { source, delimiter }
    }

    /// Each row that is neither empty nor a comment.
    pub(crate) fn rows(&self) -> impl Iterator<Item = Result<Row<'a>, Error>> {
        let (source, delimiter, mut width) = (self.source, self.delimiter, None);
        let mut last_line = 0;
        lines(source).filter_map(move |(text, line)| {
            if line <= last_line {
                return None;
            }
            let mut cells = split(text, delimiter);
            if cells.is_err()
                && !is_comment(text)
                && let Some(record) = wrapped_record(source, text, delimiter, width)
            {
                last_line = line + record.matches('\n').count();
                cells = split(record, delimiter);
            }
            let row = |cells| Row { source, line, cells };
            match cells {
                Ok(cells) if is_comment(text) && !opens_with_error(&cells, delimiter, width) => {
                    let row = row(cells);
                    // Spreadsheets head a column of row numbers with a bare `#`.
                    let is_header = width.is_none()
                        && delimiter != Delimiter::Blanks
                        && row.cell(0) == "#"
                        && !row.cell(1).is_empty()
                        && (source.is_sheet() || heads_next_line(&row, text, delimiter));
                    if is_header {
                        width = Some(row.cells.len());
                        return Some(Ok(row));
                    }
                    reject_hidden_row(&row, text, delimiter, width).err().map(Err)
                }
                Err(_) if is_comment(text) => None,
                Ok(cells) if cells.is_empty() => None,
                Ok(cells) => {
                    width = width.max(Some(cells.len()));
                    Some(Ok(row(cells)))
                }
                Err((cell, cause)) => Some(Err(row(Vec::new()).error(cell, cause))),
            }
        })
    }
}

/// Whether a line whose first cell is `#` names the columns of the next line. Comments have separators too.
fn heads_next_line(row: &Row<'_>, text: &str, delimiter: Delimiter) -> bool {
    let next = lines(row.source).find(|&(_, line)| line > row.line);
    let next = next.filter(|(next, _)| !is_comment(next));
    let Some(Ok(cells)) = next.map(|(next, _)| split(next, delimiter)) else { return false };
    let starts_count = matches!(cells.first().map(|cell| &**cell), Some("0" | "1"));
    let is_remark = delimiter == Delimiter::Tab && text.trim_start().starts_with("# ");
    !is_remark && cells.len() <= row.cells.len() && (row.cells.len() > 2 || starts_count)
}

/// The lines from `first` on that a quoted cell ties together. A stray pair of quotes must not
/// swallow rows, so none of the cell's lines may be as wide as the table.
fn wrapped_record<'a>(
    source: &'a Source,
    first: &str,
    delimiter: Delimiter,
    width: Option<usize>,
) -> Option<&'a str> {
    let rest = &source.text()[first.as_ptr().addr() - source.text().as_ptr().addr()..];
    let mut is_quoted = false;
    let end = rest.bytes().position(|byte| {
        is_quoted ^= byte == b'"';
        byte == b'\n' && !is_quoted
    });
    let record = &rest[..end.unwrap_or(rest.len())];
    let width = width.unwrap_or(0).max(split(record, delimiter).ok()?.len());
    let is_row = |line| {
        split(line, delimiter)
            .is_ok_and(|cells| cells.len() >= width && cells.iter().any(|c| is_number(c)))
    };
    let wrapped = record.split('"').skip(1).step_by(2).filter(|cell| cell.contains('\n'));
    (!wrapped.flat_map(str::lines).any(is_row)).then_some(record)
}

/// The lines, with their numbers, that hold more than separators or a `sep=` declaration.
pub(crate) fn lines(source: &Source) -> impl Iterator<Item = (&str, usize)> + Send {
    let is_filler = |c: char| c.is_whitespace() || matches!(c, ',' | ';' | '|' | '"');
    let lines = source.text().lines().zip(1..).skip(declared(source).is_some().into());
    lines.filter(move |(text, _)| !text.chars().all(is_filler))
}

fn declared(source: &Source) -> Option<Delimiter> {
    let first = source.text().lines().next()?.trim_matches(['"', ' ']);
    let (key, rest) = first.split_at_checked("sep=".len())?;
    let mark = MARKS.into_iter().find(|mark| rest.chars().next() == mark.character());
    mark.filter(|_| key.eq_ignore_ascii_case("sep="))
}

pub(crate) fn is_comment(line: &str) -> bool {
    line.trim_start().starts_with('#')
}

/// Whether a line that starts with `#` is a row whose first cell a spreadsheet could not show.
fn opens_with_error(cells: &[Cow<'_, str>], delimiter: Delimiter, width: Option<usize>) -> bool {
    let is_rule = |cell: &str| cell.starts_with("##");
    let is_cell = width == Some(cells.len()) || (cells.len() > 1 && delimiter != Delimiter::Blanks);
    let is_value = |cell: &Cow<'_, str>| is_sheet_error(cell) || is_number(cell);
    let has_values = delimiter != Delimiter::Blanks || cells.iter().all(is_value);
    cells.first().is_some_and(|c| is_sheet_error(c) && (!is_rule(c) || (is_cell && has_values)))
}

/// An id such as `#12` makes a row look like a comment, and dropping it would change the instance.
fn reject_hidden_row(
    row: &Row<'_>,
    text: &str,
    delimiter: Delimiter,
    width: Option<usize>,
) -> Result<(), Error> {
    let id = row.cell(0).trim_start_matches('#');
    let is_id = !id.is_empty() && !id.starts_with(' ');
    // Empty cells at the end make a row short, so any separator will do.
    let is_split = delimiter.character().is_some_and(|mark| text.contains(mark));
    let fits = is_split || width.map_or(row.cells.len() > 1, |width| width == row.cells.len());
    let rest = || row.cells.iter().skip(1);
    let has_costs = rest().any(|cell| looks_like_cost(cell) || is_sheet_error(cell))
        || (is_split && width.is_some() && rest().all(|cell| is_missing(cell)));
    if is_id && fits && has_costs {
        let message = "this may be a row or a comment: quote the id, or put a blank after the #";
        return Err(row.error(0, Cause::Ambiguous(message.into())));
    }
    Ok(())
}

/// The cells of a line, or the cell at fault. Unlike in strict CSV, quotes may follow padding.
pub(crate) fn split(line: &str, delimiter: Delimiter) -> Result<Vec<Cow<'_, str>>, (usize, Cause)> {
    let mark = delimiter.character();
    let separates = |c: char| mark.map_or(c.is_whitespace(), |mark| c == mark);
    let is_padding = |c: char| c.is_whitespace() && Some(c) != mark;
    let (mut cells, mut rest) = (Vec::new(), line.trim_end());
    while !rest.is_empty() {
        limits::COLUMNS.admit(cells.len() as u64 + 1).map_err(|cause| (cells.len(), cause))?;
        rest = rest.trim_start_matches(is_padding);
        let mut quoted = None;
        if let Some(inside) = rest.strip_prefix('"') {
            let unclosed =
                || Cause::Malformed("a quoted cell runs past the end of its line".into());
            quoted = Some(closing_quote(inside).ok_or_else(|| (cells.len(), unclosed()))? + 2);
        }
        let start = quoted.unwrap_or(0);
        let end = rest[start..].find(separates).map_or(rest.len(), |at| start + at);
        let cell = rest[..end].trim_end();
        cells.push(match quoted {
            Some(length) if length == cell.len() => {
                let lines: Vec<_> = cell[1..length - 1].trim().lines().collect();
                lines.join(" ").replace("\"\"", "\"").into()
            }
            _ => Cow::Borrowed(cell),
        });
        let mut after = rest[end..].chars();
        after.next();
        rest = after.as_str();
    }
    while cells.pop_if(|cell| cell.is_empty()).is_some() {}
    Ok(cells)
}

fn closing_quote(text: &str) -> Option<usize> {
    let mut at = 0;
    loop {
        at += text[at..].find('"')?;
        if !text[at..].starts_with("\"\"") {
            return Some(at);
        }
        at += 2;
    }
}

/// How well a separator suits the opening lines.
struct Fit {
    delimiter: Delimiter,
    numbers: usize,
    /// Cells such as `5;2`, which are pieces of several numbers.
    garbled: usize,
    widths: Vec<usize>,
    has_header: bool,
}

impl Fit {
    fn of(lines: &[&str], delimiter: Delimiter) -> Self {
        let rows: Vec<_> =
            lines.iter().map(|line| split(line, delimiter).unwrap_or_default()).collect();
        let count = |test: fn(&str) -> bool| rows.iter().flatten().filter(|c| test(c)).count();
        let is_header = |(first, last): (&Vec<Cow<'_, str>>, &Vec<_>)| {
            first.len() == last.len() && !first.iter().any(|cell| looks_numeric(cell))
        };
        Self {
            delimiter,
            numbers: count(|cell| is_number(cell) || Amount::of(cell).is_some()),
            garbled: count(|cell| {
                !is_number(cell)
                    && Amount::of(cell).is_none()
                    && looks_numeric(cell)
                    && cell.contains([' ', '\t', ',', ';'])
            }),
            widths: rows.iter().map(Vec::len).collect(),
            has_header: rows.first().zip(rows.last()).is_some_and(is_header),
        }
    }
}

/// The separator of lines in which every comma may be a decimal mark.
fn beside_decimal_commas(lines: &[&str]) -> Option<Delimiter> {
    [Delimiter::Tab, Delimiter::Semicolon, Delimiter::Bar, Delimiter::Blanks].into_iter().find(
        |&other| {
            let cells = |line| split(line, other).unwrap_or_default();
            lines.iter().all(|line| cells(line).iter().all(|c| !c.contains(',') || is_number(c)))
        },
    )
}

/// The separator that leaves most numbers whole.
pub(crate) fn detect(lines: &[&str]) -> Delimiter {
    let is_common = |fit: &Fit| {
        let split = fit.widths.iter().filter(|&&width| width > 1).count();
        split > 0 && (2 * split > lines.len() || fit.widths.last() > Some(&1))
    };
    let fits = MARKS.into_iter().map(|mark| Fit::of(lines, mark)).filter(is_common);
    let Some(best) = fits.min_by_key(|fit| fit.garbled as i64 - fit.numbers as i64) else {
        return Delimiter::Blanks;
    };
    // In `a b 1,5 2,5` and `1 2<tab>3` it is the blanks that separate.
    let blanks = Fit::of(lines, Delimiter::Blanks);
    let only_blanks_split_header = best.widths[0] == 1 && blanks.widths[0] > 1 && blanks.has_header;
    let is_clean = blanks.garbled == 0 && blanks.numbers > 0;
    if is_clean && !best.has_header && (best.garbled > 0 || only_blanks_split_header) {
        Delimiter::Blanks
    } else {
        best.delimiter
    }
}
