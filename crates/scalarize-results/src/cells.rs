//! The rows of a user's table that a solution carries: as JSON, and as words.

use serde::{Serialize, Serializer};

use crate::pairs::PackedPairs;

/// Headings, each with its cell.
type Cells = [(String, String)];

pub(crate) fn pairs(cells: &Cells) -> impl Iterator<Item = [&str; 2]> {
    cells.iter().map(|(heading, cell)| [heading.as_str(), cell])
}

pub(crate) fn packed<S: Serializer>(cells: &PackedPairs, out: S) -> Result<S::Ok, S::Error> {
    out.collect_map(cells.iter().map(<(_, _)>::from))
}

pub(crate) fn by_heading<S: Serializer>(cells: &Cells, out: S) -> Result<S::Ok, S::Error> {
    out.collect_map(cells.iter().map(|(heading, cell)| (heading, cell)))
}

pub(crate) fn numbered<S: Serializer>(
    rows: &[(usize, Vec<(String, String)>)],
    out: S,
) -> Result<S::Ok, S::Error> {
    #[derive(Serialize)]
    struct Row<'a> {
        row: usize,
        #[serde(serialize_with = "by_heading")]
        cells: &'a Cells,
    }
    out.collect_seq(rows.iter().map(|(row, cells)| Row { row: *row, cells }))
}

/// `heading=cell` for each cell that is not empty.
pub(crate) fn settings<'a>(cells: impl IntoIterator<Item = [&'a str; 2]>) -> Vec<String> {
    let filled = cells.into_iter().filter(|[_, cell]| !cell.is_empty());
    filled.map(|[heading, cell]| format!("{}={}", word(heading), word(cell))).collect()
}

/// A row that ties with `own`, by the cells in which it differs.
pub(crate) fn tie(row: usize, cells: &Cells, own: &[[&str; 2]]) -> String {
    let differences = settings(pairs(cells).filter(|cell| !own.contains(cell)));
    if differences.is_empty() {
        row.to_string()
    } else {
        format!("{row} ({})", differences.join(" "))
    }
}

/// Quotes a name or value that could be taken for several.
pub(crate) fn word(text: &str) -> String {
    let is_plain = !text.contains(|c: char| c.is_whitespace() || matches!(c, '=' | '"'));
    if is_plain { text.to_owned() } else { format!("{text:?}") }
}
