//! Changes the units of variables and rows, since solvers decide by absolute tolerances.
//!
//! All units are powers of two, so nothing is rounded.

use crate::criterion::whole_variables;
use crate::model::{Column, Interval, Model, ModelError, Terms};

const PASSES: usize = 20;
/// A variable keeps its own unit unless a better one is more than this many doublings away.
const DOUBLINGS_IGNORED: f64 = 4.0;
/// A right-hand side this small beside the coefficients is rounding that was meant to be 0.
const NOISE: f64 = 1e-14;
/// Rows are scaled until nothing in them is below this,
const SMALLEST_ENTRY: f64 = 1e-3;
/// unless that would take a coefficient above this.
const LARGEST_ENTRY: f64 = 1e6;
/// With coefficients further apart than this, a solver would overlook the small ones.
const WIDEST_OBJECTIVE: f64 = 1e9;
const WIDEST_ROW: f64 = 1e12;

fn power_of_two(value: f64) -> f64 {
    value.log2().floor().exp2()
}

/// The least and the greatest size of a coefficient.
fn extent(terms: &Terms) -> Interval {
    let sizes = || terms.iter().map(|(_, value)| value.abs());
    Interval { lower: sizes().fold(f64::INFINITY, f64::min), upper: sizes().fold(0.0, f64::max) }
}

fn sides(range: Interval, terms: &Terms) -> impl Iterator<Item = f64> {
    let noise = NOISE * extent(terms).upper;
    [range.lower.abs(), range.upper.abs()]
        .into_iter()
        .filter(move |&side| side.is_finite() && side > noise)
}

/// What to divide `terms` by, so that they and `smallest` stand clear of a solver's tolerances.
pub(crate) fn divisor(terms: &Terms, smallest: f64) -> f64 {
    let Interval { lower, upper } = extent(terms);
    let wanted = upper.min(lower.min(smallest) / SMALLEST_ENTRY).max(upper / LARGEST_ENTRY);
    if terms.is_empty() { 1.0 } else { power_of_two(wanted) }
}

/// The unit of each variable that brings coefficients and right-hand sides nearest to 1, by least
/// squares on their logarithms. Variables that take only whole values keep theirs.
fn units(model: &Model) -> Vec<f64> {
    let rows = model.rows.iter().map(|row| (&row.terms, sides(row.range, &row.terms).next()));
    let rows: Vec<_> = rows.chain(model.objectives.iter().map(|o| (&o.terms, None))).collect();
    let mut logs = vec![0.0; model.columns.len()];
    let whole = whole_variables(model);
    for _ in 0..PASSES {
        let mut pulls = vec![(0.0, 0.0); logs.len()];
        for (terms, side) in &rows {
            let size = |&(column, value): &(usize, f64)| value.abs().log2() + logs[column];
            let count = (terms.len() + side.iter().len()) as f64;
            let mean = terms.iter().map(size).chain(side.map(f64::log2)).sum::<f64>() / count;
            for term in terms.iter().filter(|_| count > 1.0) {
                pulls[term.0] = (pulls[term.0].0 + mean - size(term), pulls[term.0].1 + 1.0);
            }
        }
        for ((log, (pull, count)), &is_whole) in logs.iter_mut().zip(pulls).zip(&whole) {
            if count > 0.0 && !is_whole {
                *log += pull / count;
            }
        }
    }
    let unit = |(log, column): (f64, &Column)| {
        let reach = column.range.lower.abs().max(column.range.upper.abs());
        let log = if reach > 0.0 { log.min(reach.log2()) } else { log };
        if log.abs() > DOUBLINGS_IGNORED { log.round().exp2() } else { 1.0 }
    };
    logs.into_iter().zip(&model.columns).map(unit).collect()
}

/// The model as the solvers get it, and the unit of each of its variables.
pub(crate) fn scaled(model: &Model) -> Result<(Model, Vec<f64>), ModelError> {
    let (units, mut model) = (units(model), model.clone());
    let shrink = |range: &mut Interval, by: f64| {
        (range.lower, range.upper) = (range.lower / by, range.upper / by)
    };
    let convert = |terms: &mut Terms, widest: f64, kind, name: &String| {
        terms.iter_mut().for_each(|(column, value)| *value *= units[*column]);
        let Interval { lower, upper } = extent(terms);
        let is_solvable = terms.is_empty() || upper / lower <= widest;
        if is_solvable {
            Ok(())
        } else {
            Err(ModelError::BadlyScaled { kind, name: name.clone(), spread: upper / lower })
        }
    };
    model
        .columns
        .iter_mut()
        .zip(&units)
        .for_each(|(column, &unit)| shrink(&mut column.range, unit));
    for objective in &mut model.objectives {
        convert(&mut objective.terms, WIDEST_OBJECTIVE, "objective", &objective.name)?;
    }
    for row in &mut model.rows {
        convert(&mut row.terms, WIDEST_ROW, "constraint", &row.name)?;
        // Whole coefficients stay whole: a solver makes use of that.
        let by = divisor(&row.terms, sides(row.range, &row.terms).fold(f64::INFINITY, f64::min))
            .min(1.0);
        row.terms.iter_mut().for_each(|(_, value)| *value /= by);
        shrink(&mut row.range, by);
    }
    Ok((model, units))
}
