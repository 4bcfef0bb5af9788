//! Set covers.

use scalarize_core::Sense;
use scalarize_formats::{Costs, Ids, SetSystem};
use scalarize_oracles::{InstanceError, SetCover};
use scalarize_results::Problem;

use crate::choice::Choice;
use crate::data::Data;
use crate::error::{Error, Result};
use crate::instance::{Rows, Tables, explain_costs};
use crate::outcome::Outcome;
use crate::run::Run;
use crate::solving::Solving;

const PROBLEM: Problem = Problem::new("set-cover", "cover");

/// Sets that together hold every element, from files of OR-Library or vOptLib. A solution has `sets`.
pub fn set_cover(files: impl Into<Data>, run: &Run) -> Result<Outcome> {
    let Tables::Files(sources) = Tables::open(files.into(), run)? else {
        return Err(input!("the sets are not in a table"));
    };
    let system = SetSystem::read(&sources, &run.reading)?;
    solve(
        &Ids::numbered((1..=system.elements() as u64).collect()),
        system.sets(),
        (system.costs(), &Rows::default()),
        run,
    )
}

/// The same for sets that list their `elements` by position. `costs` has a row for each set.
pub fn set_cover_of(
    sets: &[Vec<u32>],
    elements: &Ids,
    costs: impl Into<Data>,
    run: &Run,
) -> Result<Outcome> {
    let tables = Tables::open(costs.into(), run)?;
    let (costs, rows) = tables.points(&run.reading)?;
    let count = if let Tables::Memory(table) = &tables { table.rows() } else { costs.rows().len() };
    ensure!(count == sets.len(), "{} sets need as many rows of costs, not {count}", sets.len());
    run.note_all(costs.notes());
    solve(elements, sets, (&costs, &rows), run)
}

fn solve(
    ids: &Ids,
    sets: &[Vec<u32>],
    (costs, rows): (&Costs, &Rows),
    run: &Run,
) -> Result<Outcome> {
    let elements = ids.count();
    let solving = Solving::always(Sense::Min, run, PROBLEM, costs.names())?
        .sized(elements.min(sets.len()), 0);
    let members = (0..).map(|set| sets[rows.of(set)].iter().map(|&element| element as usize));
    let oracle =
        SetCover::new(elements, costs.rows().zip(members).map(|(costs, set)| (set, costs)))
            .map_err(|error| match error {
                InstanceError::UncoveredElement { element } => {
                    Error::Infeasible(format!("element {} is in no set", ids.name(element as u32)))
                }
                other => explain_costs(other, costs.names()),
            })?;
    let oracle = if run.request.plain { oracle.plain() } else { oracle };
    solving.solve(&oracle, |cover| {
        Choice::default().numbers("sets", cover.sets().iter().map(|&set| rows.of(set)))
    })
}
