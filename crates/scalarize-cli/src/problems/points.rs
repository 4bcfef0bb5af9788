//! `scalarize points`.

use std::path::PathBuf;

use anyhow::Result;
use scalarize::formats::read_points;
use scalarize::oracles::Points;

use super::open;

use crate::arguments::Shared;
use crate::document::Solution;
use crate::settings::Settings;
use crate::solve::Problem;

#[derive(clap::Args)]
pub(crate) struct Arguments {
    /// A table with one point a row; further files add rows
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    #[command(flatten)]
    shared: Shared,
}

pub(crate) fn run(arguments: Arguments) -> Result<()> {
    let settings = Settings::new(arguments.shared)?;

    let points = read_points(&open(&arguments.files)?, &settings.reading.clone().allow_negative())?;
    let problem = Problem::new("points", points.names());
    let oracle = Points::new(points.rows())?;
    problem.solve(&oracle, &settings, |row| Solution { row: Some(row + 1), ..Solution::default() })
}
