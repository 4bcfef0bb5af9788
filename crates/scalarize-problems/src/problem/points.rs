//! The best rows of a table.

use scalarize_core::Knowledge;
use scalarize_formats::{Table, read_points_and_cells};
use scalarize_oracles::Points;
use scalarize_results::{Field, Problem};

use crate::choice::Choice;
use crate::data::Data;
use crate::error::{Error, Result};
use crate::instance::{Rows, Tables, explain_costs};
use crate::outcome::Outcome;
use crate::run::Run;
use crate::solving::Solving;

const PROBLEM: Problem = Problem::new("points", "row");
/// So many rows are put into words at a time, to save memory.
const ROWS_AT_ONCE: usize = 1024;

/// A row's name, and each heading with its cell.
type Written = (Option<String>, Vec<(String, String)>);

/// The best rows of a table. A solution has its `row`, its `cells`, and the `ties` with the same point.
pub fn points(table: impl Into<Data>, run: &Run) -> Result<Outcome> {
    let (tables, options) =
        (Tables::open(table.into(), run)?, run.reading.clone().allow_negative());
    let (points, rows, cells) = match &tables {
        Tables::Files(sources) => read_points_and_cells(sources, &options)
            .map(|(points, cells)| (points, Rows::default(), cells))?,
        Tables::Memory(_) => {
            tables.points(&options).map(|(points, rows)| (points, rows, Default::default()))?
        }
    };
    run.note_all(points.notes());
    let (names, (values, labels)) = (points.names().to_vec(), points.into_values_and_labels());
    let (solving, senses) = Solving::as_asked(run, PROBLEM, &names)?;
    let oracle = Points::from_values(names.len(), values)
        .map_err(|error| explain_costs(error, &names))?
        .with_senses(senses)?;
    let solved = solving.find(&oracle, Knowledge::default())?;

    // Each listed row is followed by those that tie with it.
    let listed =
        Vec::from_iter(solved.front.tradeoffs().iter().map(|tradeoff| *tradeoff.solution()));
    let ties = oracle.ties(&listed);
    drop(oracle);
    let shown = listed.iter().zip(&ties).flat_map(|(row, ties)| [row].into_iter().chain(ties));
    let shown = Vec::from_iter(shown.map(|&point| rows.of(point)));
    let mut fault = Ok(());
    let written = shown.chunks(ROWS_AT_ONCE).flat_map(|rows| match &tables {
        Tables::Files(_) => {
            rows.iter().map(|&row| (labels.get(row).cloned(), cells.row(row))).collect()
        }
        Tables::Memory(table) => {
            written(&**table, rows).map_err(|cause| fault = Err(cause)).unwrap_or_default()
        }
    });
    let (mut shown, mut counts) = (shown.iter().copied().zip(written), ties.iter().map(Vec::len));
    let outcome = solved.outcome(|_| {
        let (row, (name, cells)) = shown.next().unwrap_or_default();
        let ties = shown.by_ref().take(counts.next().unwrap_or(0));
        let (positions, ties) =
            ties.map(|(row, (_, cells))| (row as u32, (row + 1, cells))).unzip();
        Choice::default()
            .with("row", vec![row as u32], Field::Number(row + 1))
            .and("name", name.map(Field::Label))
            .and("cells", Field::PackedCells(cells.into_iter().map(<[_; 2]>::from).collect()))
            .with("ties", positions, Field::Ties(ties))
    });
    drop(shown);
    fault.map_err(Error::Input).and(outcome)
}

fn written(table: &dyn Table, rows: &[usize]) -> std::result::Result<Vec<Written>, String> {
    let mut all: Vec<Written> = vec![Default::default(); rows.len()];
    for (column, heading) in table.headings().into_iter().enumerate() {
        for ((name, cells), cell) in all.iter_mut().zip(table.texts(column, rows)?) {
            if column >= table.label_columns() {
                cells.push((heading.clone(), cell));
            } else {
                *name = Some(name.take().map_or(cell.clone(), |first| format!("{first}, {cell}")));
            }
        }
    }
    Ok(all)
}
