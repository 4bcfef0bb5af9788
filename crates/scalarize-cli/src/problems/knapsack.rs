//! `scalarize knapsack`.

use std::path::PathBuf;

use anyhow::{Context, Result, ensure};
use scalarize::formats::{Options, Source, read_points};
use scalarize::oracles::Knapsack;

use super::explain_costs;

use crate::arguments::Shared;
use crate::document::Solution;
use crate::output::shortest;
use crate::settings::Settings;
use crate::solve::Problem;

/// From here on, reading a whole number may round it.
const WEIGHT_LIMIT: f64 = (1_u64 << f64::MANTISSA_DIGITS) as f64;

#[derive(clap::Args)]
pub(crate) struct Arguments {
    /// A table with one item a row: its weight and its profits
    file: PathBuf,
    /// The most that the chosen items may weigh: a whole number
    #[arg(long, value_name = "C", allow_negative_numbers = true)]
    capacity: u64,
    /// The column of weights, which are whole numbers
    #[arg(long, value_name = "COLUMN", default_value = "weight")]
    weight: String,
    #[command(flatten)]
    shared: Shared,
}

pub(crate) fn run(arguments: Arguments) -> Result<()> {
    let are_named = !arguments.shared.objectives.is_empty();
    let settings = Settings::new(arguments.shared, [&arguments.file])?;

    let source = [Source::open(&arguments.file)?];
    let table = read_points(&source, &settings.reading)?;
    let column = read_points(&source, &Options::default().objectives([&arguments.weight]))
        .context("cannot read the items' weights (see --weight)")?;
    let weights = column.rows().zip(1..).map(|(row, item)| whole(row[0], item));
    let weights = weights.collect::<Result<Vec<_>>>()?;

    let is_profit = |&at: &usize| are_named || table.names()[at] != column.names()[0];
    let columns: Vec<usize> = (0..table.names().len()).filter(is_profit).collect();
    ensure!(!columns.is_empty(), "{} has weights, but no column of profits", source[0].name());
    let names: Vec<String> = columns.iter().map(|&at| table.names()[at].clone()).collect();
    let profits = table.rows().map(|row| columns.iter().map(|&at| row[at]).collect::<Vec<_>>());

    let problem = Problem::new("knapsack", &names);
    let oracle = Knapsack::new(arguments.capacity, weights.into_iter().zip(profits))
        .map_err(|error| explain_costs(error, &names))?;
    problem.solve(&oracle, &settings, |chosen| Solution {
        items: Some(chosen.items().iter().map(|item| item + 1).collect()),
        ..Solution::default()
    })
}

fn whole(weight: f64, item: usize) -> Result<u64> {
    ensure!(
        weight.fract() == 0.0 && weight < WEIGHT_LIMIT,
        "item {item} weighs {}, but a weight must be a whole number below 2^53",
        shortest(weight)
    );
    Ok(weight as u64)
}
