//! TSPLIB distances.

use std::path::Path;

use anyhow::{Context, Result, bail, ensure};

use super::{numbers, text};
use crate::conformance::problem::Matrix;

type City = [f64; 2];

pub(crate) fn matrix(path: &Path) -> Result<Matrix> {
    let text = text(path)?;
    let cities = field(&text, "DIMENSION")?.parse()?;
    let distance: fn(City, City) -> f64 = match field(&text, "EDGE_WEIGHT_TYPE")? {
        "EUC_2D" => |a, b| squared(a, b).sqrt().round(),
        "CEIL_2D" => |a, b| squared(a, b).sqrt().ceil(),
        "ATT" => |a, b| (squared(a, b) / 10.0).sqrt().ceil(),
        "GEO" => geographical,
        "EXPLICIT" => {
            let entries = numbers(after(&text, "EDGE_WEIGHT_SECTION")?);
            return explicit(field(&text, "EDGE_WEIGHT_FORMAT")?, cities, entries);
        }
        other => bail!("unknown weight type {other}"),
    };
    let rows: Vec<f64> = numbers(after(&text, "NODE_COORD_SECTION")?).collect();
    ensure!(rows.len() == 3 * cities, "{} does not list {cities} cities", path.display());
    let at = |city: usize| [rows[3 * city + 1], rows[3 * city + 2]];
    let between = |a, b| if a == b { 0.0 } else { distance(at(a), at(b)) };
    Ok((0..cities).map(|a| (0..cities).map(|b| between(a, b)).collect()).collect())
}

/// A symmetric matrix from its entries in the given layout.
pub(crate) fn explicit(
    layout: &str,
    cities: usize,
    mut entries: impl Iterator<Item = f64>,
) -> Result<Matrix> {
    let listed: fn(usize, usize) -> bool = match layout {
        "FULL_MATRIX" => |_, _| true,
        "UPPER_ROW" => |row, column| column > row,
        "UPPER_DIAG_ROW" => |row, column| column >= row,
        "LOWER_DIAG_ROW" => |row, column| column <= row,
        other => bail!("unknown matrix layout {other}"),
    };
    let mut matrix = vec![vec![0.0; cities]; cities];
    let cells = (0..cities).flat_map(|row| (0..cities).map(move |column| (row, column)));
    for (row, column) in cells.filter(|&(row, column)| listed(row, column)) {
        let entry = entries.next().context("the matrix ends early")?;
        matrix[row][column] = entry;
        matrix[column][row] = entry;
    }
    Ok(matrix)
}

/// The first word of the value in a `KEY : value` line.
pub(crate) fn field<'a>(text: &'a str, key: &str) -> Result<&'a str> {
    text.lines()
        .filter_map(|line| line.split_once(':'))
        .find(|(name, _)| name.trim() == key)
        .and_then(|(_, value)| value.split_whitespace().next())
        .with_context(|| format!("no {key}"))
}

fn after<'a>(text: &'a str, section: &str) -> Result<&'a str> {
    Ok(text.split_once(section).with_context(|| format!("no {section}"))?.1)
}

fn squared(a: City, b: City) -> f64 {
    (a[0] - b[0]).powi(2) + (a[1] - b[1]).powi(2)
}

/// Kilometres between places given as `degrees.minutes`.
fn geographical(a: City, b: City) -> f64 {
    #[expect(clippy::approx_constant, reason = "the format defines its own value")]
    const PI: f64 = 3.141592;
    const EARTH_RADIUS: f64 = 6378.388;
    let radians = |angle: f64| PI * (angle.trunc() + 5.0 * angle.fract() / 3.0) / 180.0;
    let (a, b) = (a.map(radians), b.map(radians));
    let across = (a[1] - b[1]).cos();
    let cosine = (1.0 + across) * (a[0] - b[0]).cos() - (1.0 - across) * (a[0] + b[0]).cos();
    (EARTH_RADIUS * (cosine / 2.0).acos() + 1.0).floor()
}
