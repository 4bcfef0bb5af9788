//! Finds a table's header, and knows the usual headings.

use super::ends::{FEATURE_IDS, find_ends, likely_ends, plain};
use crate::numbers::{is_missing, is_number, is_sheet_error, looks_like_cost, looks_numeric};
use crate::rows::Row;
use crate::units::Amount;
use crate::{Cause, Delimiter, Error, Options, Setting};

/// In the order in which they are taken for the id of a vertex.
const LABELS: [&str; 6] = ["vertex", "node", "id", "name", "label", "row"];
const INDEX_NAMES: [&str; 8] = ["", "#", "index", "idx", "no", "no.", "nr", "nr."];
const REMARKS: [&str; 7] =
    ["note", "notes", "comment", "comments", "remark", "remarks", "description"];

fn is_among(name: &str, names: &[&str]) -> bool {
    names.iter().any(|known| known.eq_ignore_ascii_case(name))
}

/// Whether a heading is one that programs give to row numbers.
fn is_index(name: &str) -> bool {
    is_among(name, &INDEX_NAMES) || name.starts_with("Unnamed: ")
}

/// Whether a heading may well name the edges themselves, as `id`, `edge` and `Link No.` do.
fn may_name_edges(name: &str) -> bool {
    const EDGES: [&str; 12] = [
        "", "edge", "arc", "link", "road", "route", "segment", "line", "cell", "name", "label",
        "key",
    ];
    let name = name.to_ascii_lowercase();
    let endings = ["id", "no", "no.", "nr", "number", "index", "name", "#"];
    let stem = endings.iter().find_map(|end| name.strip_suffix(end)).unwrap_or(&name);
    !is_index(&name) && is_among(stem.trim_end_matches([' ', '_', '-']), &EDGES)
}

/// Whether a heading shows that its column is no objective.
pub(crate) fn is_label(name: &str) -> bool {
    let is_id = name.rsplit([' ', '_', '-']).next().is_some_and(|end| is_among(end, &["id"]));
    let is_camel_id = name.strip_suffix("Id").or(name.strip_suffix("ID"));
    let is_camel_id = is_camel_id.is_some_and(|stem| stem.ends_with(char::is_lowercase));
    is_index(name) || is_id || is_camel_id || is_among(name, &LABELS) || is_among(name, &REMARKS)
}

fn find(cells: &[impl AsRef<str>], name: &str) -> Option<usize> {
    cells.iter().position(|cell| cell.as_ref().replace(' ', "_").eq_ignore_ascii_case(name))
}

/// The columns of the two ends or of the one id, if their headings show them.
fn named_keys(row: &Row<'_>, keys: usize, options: &Options) -> Option<Vec<usize>> {
    match keys {
        2 => find_ends(&row.cells, options).map(Vec::from),
        _ => LABELS.iter().find_map(|label| find(&row.cells, label)).map(|at| vec![at]),
    }
}

/// Which of the `used` columns hold the `count` ids of a row. `first` is the header or first row.
pub(crate) fn key_columns(
    first: &Row<'_>,
    is_header: bool,
    count: usize,
    used: &[usize],
    options: &Options,
) -> Result<Vec<usize>, Error> {
    if let Some(named) = named_keys(first, count, options).filter(|_| is_header && count > 0) {
        return Ok(named);
    }
    let setting = options.name(Setting::Ends);
    if let (2, Some([tail, head])) = (count, &options.ends) {
        let message = format!(
            "{setting} needs two columns headed {tail:?} and {head:?}; there are {:?}",
            Vec::from_iter(first.cells.iter().filter(|cell| !cell.is_empty()))
        );
        return Err(first.source.malformed(message).on_line(first.line));
    }
    let mut skipped = 0;
    if let (true, 2, &[front, second, _, _, ..]) = (is_header, count, used) {
        let ask = |at, doubt: String| {
            let remedy = format!("head the ends from and to, or name them with {setting}");
            Err(first.error(at, Cause::Ambiguous(format!("{doubt}; {remedy}"))))
        };
        let (heading, is_pair) = (first.cell(front), is_label(first.cell(second)));
        skipped = (!is_pair && is_index(heading)).into();
        let taken = [used[skipped], used[skipped + 1]];
        let is_likely = |ends: &[usize; 2]| ends.iter().all(|at| taken.contains(at));
        let are_sides = taken.map(|at| plain(first.cell(at))) == ["a", "b"];
        if let Some(ends) = likely_ends(&first.cells).filter(|e| !is_likely(e) && !are_sides) {
            let [tail, head] = ends.map(|at| first.cell(at));
            return ask(ends[0], format!("the ends may be {tail:?} and {head:?}, or come first"));
        }
        let is_feature_id = |&at: &usize| is_among(&plain(first.cell(at)), &FEATURE_IDS);
        let doubtful = taken.into_iter().find(is_feature_id);
        if let Some(at) = doubtful.or((!is_pair && may_name_edges(heading)).then_some(front)) {
            return ask(at, format!("{:?} may name the edges or be an end", first.cell(at)));
        }
    }
    let mut keys =
        Vec::from_iter((0..count).map(|key| used.get(skipped + key).copied().unwrap_or(key)));
    // Headings such as `end` and `start` say which is which.
    if is_header && likely_ends(&first.cells).is_some_and(|[tail, head]| keys == [head, tail]) {
        keys.reverse();
    }
    Ok(keys)
}

/// Where the table starts among its opening rows. Earlier rows are titles.
pub(super) struct Start {
    pub(super) row: usize,
    pub(super) is_header: bool,
    /// What was assumed, where the file leaves room for doubt.
    pub(super) note: Option<String>,
}

impl Start {
    pub(super) fn of(
        rows: &[Row<'_>],
        keys: usize,
        delimiter: Delimiter,
        options: &Options,
    ) -> Self {
        let has_numbers = |row: &Row<'_>| row.cells.iter().skip(keys).any(|c| looks_numeric(c));
        let width = rows.last().map_or(0, |row| row.cells.len());
        // Blanks also split a title, whose words may be numbers.
        let fits = |row: &Row<'_>| delimiter != Delimiter::Blanks || row.cells.len() == width;
        let data = rows.iter().position(|row| has_numbers(row) && fits(row));
        let width = data.map_or(width, |data| rows[data].cells.len());
        let above = &rows[..data.unwrap_or(rows.len())];

        // `u,v,1,2` may well be an edge, but `from,to,2020,2021` is a header.
        let names_keys = |row: &Row<'_>| {
            let is_clear = |at: Vec<usize>| row.cell(at[0]).len() > 1 || !has_numbers(row);
            fits(row) && named_keys(row, keys, options).is_some_and(is_clear)
        };
        let named = rows.iter().take(above.len() + 1).position(names_keys);
        let could_head = |row: &Row<'_>| match delimiter {
            Delimiter::Blanks => row.cells.len() == width,
            _ => row.cells.len() >= width,
        };
        let is_short_header = |row: &Row<'_>| {
            !has_numbers(row) && row.cells.len() > keys.max(1) && row.cells.len() + 1 >= width
        };
        let is_heading = |&at: &usize| {
            options.header == Some(true)
                || !has_spoilt_costs(&rows[at], &rows[data.unwrap_or(rows.len() - 1)], keys)
        };
        let header = named.or_else(|| {
            let wide = above.iter().position(could_head);
            wide.or_else(|| above.iter().rposition(is_short_header)).filter(is_heading)
        });
        let is_title = |row: &&Row<'_>| {
            !has_numbers(row) && (row.cells.len() == 1 || delimiter == Delimiter::Blanks)
        };
        let after_titles = above.iter().take_while(is_title).count();
        let row = header.unwrap_or(after_titles).min(rows.len().saturating_sub(1));
        if let Some(is_header) = options.header.or(header.map(|_| true)) {
            return Self { row, is_header, note: None };
        }
        let is_header = has_empty_corner(&rows[row..], keys, options);
        let [header, no_header] = [true, false].map(|is| options.name(Setting::Header(is)));
        let note = rows.get(row).map(|Row { line, .. }| match is_header {
            true => format!(
                "line {line} is taken as a header, as its first cell is empty (see {no_header})"
            ),
            false => format!(
                "no header is assumed, so line {line} is data (see {header} and {no_header})"
            ),
        });
        Self { row, is_header, note }
    }

    /// Refuses to guess whether a first row of evenly spaced years is data.
    pub(super) fn reject_years(
        &self,
        first: &Row<'_>,
        keys: usize,
        options: &Options,
    ) -> Result<(), Error> {
        let costs = || first.cells.iter().enumerate().skip(keys).filter(|(_, c)| is_number(c));
        let year = |cell: &str| cell.parse().ok().filter(|year| (1900..=2100).contains(year));
        let years: Vec<i32> =
            costs().map(|(_, c)| year(c)).collect::<Option<_>>().unwrap_or_default();
        let have_step = |step: &i32| years.windows(2).all(|pair| pair[1] - pair[0] == *step);
        let is_doubtful = !self.is_header && self.note.is_some() && years.len() > 1;
        match costs().next() {
            Some((at, cell)) if is_doubtful && [1, -1, 5, 10].iter().any(have_step) => {
                let [header, no_header] = [true, false].map(|is| options.name(Setting::Header(is)));
                let message = format!(
                    "{cell:?} may be a cost, or a year that heads its column; give {header} or {no_header}"
                );
                Err(first.error(at, Cause::Ambiguous(message)))
            }
            _ => Ok(()),
        }
    }
}

/// Whether `row` has only gaps and amounts such as `1km` above the numbers of `data`.
fn has_spoilt_costs(row: &Row<'_>, data: &Row<'_>, keys: usize) -> bool {
    let is_amount = |cell: &str| Amount::of(cell).is_some();
    let is_cost = |&at: &usize| looks_numeric(data.cell(at)) || is_amount(data.cell(at));
    let cells = || (keys..data.cells.len()).filter(is_cost).map(|at| row.cell(at));
    let is_data =
        |cell| is_missing(cell) || is_sheet_error(cell) || looks_like_cost(cell) || is_amount(cell);
    cells().any(|cell| !cell.is_empty()) && cells().all(is_data)
}

/// Whether the first cell is the empty heading of a column of names or row numbers.
fn has_empty_corner(rows: &[Row<'_>], keys: usize, options: &Options) -> bool {
    let [first, below @ ..] = rows else { return false };
    let is_name = |row: &Row<'_>| !is_missing(row.cell(0)) && !looks_like_cost(row.cell(0));
    let counts_from =
        |start: usize| below.iter().zip(start..).all(|(row, n)| row.cell(0).parse() == Ok(n));
    let is_count =
        options.missing.is_none() && below.len() > 1 && (counts_from(0) || counts_from(1));
    let heads_ends = keys < 2 || !(1..=keys).any(|at| looks_numeric(first.cell(at)));
    first.cell(0).is_empty()
        && !below.is_empty()
        && heads_ends
        && (below.iter().all(is_name) || is_count)
}
