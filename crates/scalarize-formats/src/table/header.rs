//! Finds a table's header, and knows the usual headings.

use crate::numbers::looks_numeric;
use crate::rows::Row;
use crate::{Delimiter, Options};

const END_NAMES: [[&str; 2]; 10] = [
    ["source", "target"],
    ["from", "to"],
    ["u", "v"],
    ["tail", "head"],
    ["origin", "destination"],
    ["src", "dst"],
    ["row", "column"],
    ["node1", "node2"],
    ["from_node", "to_node"],
    ["source_id", "target_id"],
];
/// In the order in which they are taken for the id of a vertex.
const LABELS: [&str; 6] = ["vertex", "node", "id", "name", "label", "row"];
const INDEX_NAMES: [&str; 8] = ["", "#", "index", "idx", "no", "no.", "nr", "nr."];
const REMARKS: [&str; 7] =
    ["note", "notes", "comment", "comments", "remark", "remarks", "description"];

fn is_among(name: &str, names: &[&str]) -> bool {
    names.iter().any(|known| known.eq_ignore_ascii_case(name))
}

/// Whether a heading is one that programs give to row numbers.
pub(super) fn is_index(name: &str) -> bool {
    is_among(name, &INDEX_NAMES) || name.starts_with("Unnamed: ")
}

/// Whether a heading shows that its column is no objective.
pub(super) fn is_label(name: &str) -> bool {
    let is_id = name.rsplit([' ', '_', '-']).next().is_some_and(|end| is_among(end, &["id"]));
    let is_camel_id = name.strip_suffix("Id").or(name.strip_suffix("ID"));
    let is_camel_id = is_camel_id.is_some_and(|stem| stem.ends_with(char::is_lowercase));
    is_index(name) || is_id || is_camel_id || is_among(name, &LABELS) || is_among(name, &REMARKS)
}

fn find(cells: &[impl AsRef<str>], name: &str) -> Option<usize> {
    cells.iter().position(|cell| cell.as_ref().replace(' ', "_").eq_ignore_ascii_case(name))
}

/// The columns of the two ends, if they bear usual names.
pub(crate) fn named_ends(cells: &[impl AsRef<str>]) -> Option<[usize; 2]> {
    END_NAMES.iter().find_map(|&[tail, head]| Some([find(cells, tail)?, find(cells, head)?]))
}

/// The columns of the two ends or of the one id, if they bear usual names.
pub(super) fn named_keys(row: &Row<'_>, keys: usize) -> Option<Vec<usize>> {
    match keys {
        2 => named_ends(&row.cells).map(Vec::from),
        _ => LABELS.iter().find_map(|label| find(&row.cells, label)).map(|at| vec![at]),
    }
}

/// Where the table starts among its opening rows. Earlier rows are titles.
pub(super) struct Start {
    pub(super) row: usize,
    pub(super) is_header: bool,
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
            fits(row) && named_keys(row, keys).is_some_and(is_clear)
        };
        let named = rows.iter().take(above.len() + 1).position(names_keys);
        let could_head = |row: &Row<'_>| match delimiter {
            Delimiter::Blanks => row.cells.len() == width,
            _ => row.cells.len() >= width,
        };
        let is_short_header = |row: &Row<'_>| {
            !has_numbers(row) && row.cells.len() > keys.max(1) && row.cells.len() + 1 >= width
        };
        let header = named
            .or_else(|| above.iter().position(could_head))
            .or_else(|| above.iter().rposition(is_short_header));
        let is_title = |row: &&Row<'_>| {
            !has_numbers(row) && (row.cells.len() == 1 || delimiter == Delimiter::Blanks)
        };
        let after_titles = above.iter().take_while(is_title).count();
        let row = header.unwrap_or(after_titles).min(rows.len().saturating_sub(1));
        Self { row, is_header: options.header.unwrap_or(header.is_some()) }
    }
}
