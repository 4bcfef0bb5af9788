//! Knapsacks.

use scalarize_core::Sense;
use scalarize_oracles::Knapsack;
use scalarize_results::{Field, Problem};

use crate::choice::Choice;
use crate::data::Data;
use crate::decimals::{Capacity, in_whole_units};
use crate::error::{Context, Result};
use crate::instance::{Tables, explain_costs};
use crate::outcome::Outcome;
use crate::run::Run;
use crate::solving::Solving;

const PROBLEM: Problem = Problem::new("knapsack", "selection that fits");

/// Items that fit a capacity, with their profits maximised. `items` has a row for each, and `weight` is
/// the heading of their weights. A solution has `items`.
pub fn knapsack(
    items: impl Into<Data>,
    capacity: Capacity,
    weight: &str,
    run: &Run,
) -> Result<Outcome> {
    let (tables, are_named) =
        (Tables::open_one(items.into(), run)?, !run.request.objectives.is_empty());
    let read = |names: &[String]| tables.points(&run.reading.clone().objectives(names));
    let (chosen, _) = tables.points(&run.reading)?;
    let mut names = chosen.names().to_vec();
    let doing = format!("cannot read the items' weights (see {})", run.name("weight"));
    let weight = read(&[weight.into()]).context(doing)?.0.names()[0].clone();
    names.retain(|name| are_named || *name != weight);
    ensure!(!names.is_empty(), "{} has weights, but no column of profits", tables.name());
    // One table for both, so that a skipped row cannot part weights from their profits.
    let place = names.iter().position(|name| *name == weight).unwrap_or(names.len());
    let (table, rows) =
        read(&[names.clone(), Vec::from_iter((place == names.len()).then_some(weight))].concat())?;
    run.note_all(if are_named { &table } else { &chosen }.notes());
    let (capacity, weights) =
        in_whole_units(capacity, &Vec::from_iter(table.rows().map(|row| row[place])))?;

    let labels = if table.label(0).is_some() { weights.len() / 2 } else { 0 };
    let solving = Solving::always(Sense::Max, run, PROBLEM, &names)?.sized(weights.len(), labels);
    let profits = table.rows().map(|row| &row[..names.len()]);
    let oracle = Knapsack::new(capacity, weights.into_iter().zip(profits))
        .map_err(|error| explain_costs(error, &names))?;
    solving.solve(&oracle, |chosen| {
        let items = || chosen.items().iter().copied();
        let labels = || items().filter_map(|item| table.label(item)).map(String::from).collect();
        Choice::default()
            .numbers("items", items().map(|item| rows.of(item)))
            .and("names", table.label(0).map(|_| Field::Labels(labels())))
    })
}
