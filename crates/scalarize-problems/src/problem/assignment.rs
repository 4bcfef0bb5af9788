//! Assignments.

use scalarize_core::Sense;
use scalarize_formats::{self as formats, CostMatrix, Sheets};
use scalarize_oracles::{Assignment, InstanceError};
use scalarize_results::Problem;

use crate::choice::Choice;
use crate::data::Data;
use crate::error::{Error, Result};
use crate::instance::explain_costs;
use crate::outcome::Outcome;
use crate::run::Run;
use crate::solving::Solving;

const PROBLEM: Problem = Problem::new("assignment", "assignment");

/// Pairings of rows with columns, from matrices or a table of the pairs that are allowed. A solution has
/// `edges` and `pairs`. The positions of a table's pairs count its ids, whichever side they are on.
pub fn assignment(costs: impl Into<Data>, run: &Run) -> Result<Outcome> {
    let (matrix, table) = match costs.into() {
        Data::Files(paths) => {
            (CostMatrix::read(&run.open_all(&paths, Sheets::All)?, &run.reading)?, None)
        }
        Data::Matrices(matrices) => (CostMatrix::from_matrices(matrices)?, None),
        Data::Table(table) => {
            let graph = formats::Graph::from_table(&*table, &run.reading)?;
            (CostMatrix::from_graph(graph.clone()), Some(graph))
        }
        Data::Edges(_) => return Err(input!("an assignment needs matrices or a table")),
    };
    let (rows, columns, costs) = (matrix.rows(), matrix.columns(), matrix.costs());
    run.note_all(costs.notes());
    let pairs = rows.count().min(columns.count());
    let solving = Solving::always(Sense::Min, run, PROBLEM, costs.names())?.sized(pairs, 2 * pairs);
    let cells = matrix.cells().iter().zip(costs.rows());
    let cells = cells.map(|(&[row, column], costs)| (row as usize, column as usize, costs));
    let oracle = Assignment::new(rows.count(), columns.count(), cells)
        .map_err(|error| explain(error, &matrix))?;
    solving.solve(&oracle, |chosen| {
        let cells = || chosen.cells().iter().copied();
        let Some(graph) = &table else {
            let pairs = cells().map(|cell| matrix.cells()[cell]).collect();
            return Choice::default().numbers("edges", cells()).pairs(
                "pairs",
                [rows, columns],
                pairs,
            );
        };
        Choice::of_edges(graph, &Vec::from_iter(cells().map(petgraph::graph::EdgeIndex::new)))
    })
}

fn explain(error: InstanceError, matrix: &CostMatrix) -> Error {
    let (side, other, id) = match error {
        InstanceError::UnassignedRow { row } => ("row", "column", matrix.rows().name(row as u32)),
        InstanceError::UnassignedColumn { column } => {
            ("column", "row", matrix.columns().name(column as u32))
        }
        other => return explain_costs(other, matrix.costs().names()),
    };
    Error::Infeasible(format!(
        "no {other} is left for {side} {id:?}, however the {side}s before it go"
    ))
}
