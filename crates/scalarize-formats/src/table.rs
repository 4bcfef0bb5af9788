//! Tables of edges, points and vertex costs: some key columns, then costs.

use crate::costs::default_names;
use crate::graph::GraphFile;
use crate::ids::Interner;
use crate::rows::{Row, for_each_row};
use crate::{Cause, Costs, Error, Graph, GraphFormat, Options, Source};

const END_NAMES: [[&str; 2]; 7] = [
    ["source", "target"],
    ["from", "to"],
    ["u", "v"],
    ["tail", "head"],
    ["origin", "destination"],
    ["src", "dst"],
    ["row", "column"],
];
const LABEL_NAMES: [&str; 7] = ["", "id", "name", "label", "row", "node", "vertex"];

/// Reads a table with one point a row. The rows of several sources follow one another.
///
/// A column headed `id`, `name`, `label`, `row`, `node`, `vertex` or nothing is no objective.
pub fn read_points(sources: &[Source], options: &Options) -> Result<Costs, Error> {
    let (first_source, others) = Source::split(sources)?;
    let first = read_table::<0>(first_source, options, |_, _| Ok(()))?;
    let mut values: Vec<f64> = first.rows().flatten().copied().collect();
    for source in others {
        let more = read_table::<0>(source, options, |_, _| Ok(()))?;
        if more.names() != first.names() {
            let (here, name, there) = (more.names(), first_source.name(), first.names());
            let message = format!("the objectives are {here:?}, but in {name} they are {there:?}");
            return Err(source.error(Cause::Mismatch(message)));
        }
        values.extend(more.rows().flatten());
    }
    Ok(Costs::new(first.names().to_vec(), values))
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
    let mut layout = None;
    let mut values = Vec::new();
    for_each_row(source, |row| {
        let columns = match &layout {
            Some(columns) => columns,
            None => match &*layout.insert(Columns::<KEYS>::of(row, options)?) {
                Columns { has_header: true, .. } => return Ok(()),
                columns => columns,
            },
        };
        if row.cells.len() > columns.width {
            let (wanted, found) = (columns.width, row.cells.len());
            let message = format!("found {found} cells, but the first row has {wanted}");
            return Err(row.error(wanted, Cause::Malformed(message)));
        }
        for &cell in &columns.costs {
            values.push(options.cost(row.cell(cell)).map_err(|cause| row.error(cell, cause))?);
        }
        visit(row, columns.keys)
    })?;
    match layout {
        Some(columns) if !values.is_empty() => Ok(Costs::new(columns.names, values)),
        _ => Err(source.malformed("the table has no rows of numbers")),
    }
}

/// What each column holds, going by the first row.
struct Columns<const KEYS: usize> {
    has_header: bool,
    width: usize,
    keys: [usize; KEYS],
    costs: Vec<usize>,
    names: Vec<String>,
}

impl<const KEYS: usize> Columns<KEYS> {
    fn of(row: &Row<'_>, options: &Options) -> Result<Self, Error> {
        let width = row.cells.len();
        let named_keys: Option<[usize; KEYS]> = match KEYS {
            1 => row
                .cells
                .iter()
                .position(|cell| is_label(cell) && !cell.is_empty())
                .map(|at| [at; KEYS]),
            _ => named_ends(row).and_then(|ends| ends.as_slice().try_into().ok()),
        };
        let in_front = std::array::from_fn(|at| at);
        let has_numbers = row.cells.iter().skip(KEYS).any(|cell| looks_numeric(cell));
        // `u,v,1,2` may well be an edge, but `from,to,2020,2021` is a header.
        let has_header = !has_numbers || named_keys.is_some_and(|keys| row.cell(keys[0]).len() > 1);
        let keys = named_keys.filter(|_| has_header).unwrap_or(in_front);

        let cells: Vec<usize> = (0..width).filter(|cell| !keys.contains(cell)).collect();
        let names = match has_header {
            true => cells.iter().map(|&cell| row.cell(cell).to_owned()).collect(),
            false => default_names(row.source, cells.len()),
        };
        let chosen = options.choose(&names).map_err(|cause| row.source.error(cause))?;
        let chosen = chosen.unwrap_or_else(|| {
            (0..names.len()).filter(|&at| !(has_header && is_label(&names[at]))).collect()
        });
        if chosen.is_empty() {
            let wanted = ["costs", "an id and its costs", "two ends and their costs"][KEYS];
            return Err(row.error(width, Cause::expected(wanted, &row.cells.join(" "))));
        }
        for &at in &chosen {
            if let Some(twin) = (at + 1..names.len()).find(|&other| names[other] == names[at]) {
                let message = format!("two columns are named {:?}", names[at]);
                return Err(row.error(cells[twin], Cause::Ambiguous(message)));
            }
        }
        Ok(Self {
            has_header,
            width,
            keys,
            costs: chosen.iter().map(|&at| cells[at]).collect(),
            names: chosen.iter().map(|&at| names[at].clone()).collect(),
        })
    }
}

fn is_label(name: &str) -> bool {
    LABEL_NAMES.iter().any(|label| label.eq_ignore_ascii_case(name))
}

/// The columns of the two ends, if they bear usual names.
pub(crate) fn named_ends(row: &Row<'_>) -> Option<[usize; 2]> {
    let find = |name| row.cells.iter().position(|cell| cell.eq_ignore_ascii_case(name));
    END_NAMES.iter().find_map(|&[tail, head]| Some([find(tail)?, find(head)?]))
}

/// Whether a cell was meant as a number. A first row of bad numbers must not pass for a header.
pub(crate) fn looks_numeric(cell: &str) -> bool {
    let is_figure =
        cell.contains(|c: char| c.is_ascii_digit()) && !cell.contains(char::is_alphabetic);
    is_figure || cell.parse::<f64>().is_ok()
}
