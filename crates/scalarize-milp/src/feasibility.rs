//! Holds a solver's values to the model, both in the solver's units.

use crate::model::{Activity, Model};

/// How far a value may be from whole, or from its range, in the solvers' absolute terms.
const SOLVER_TOLERANCE: f64 = 1e-6;
/// And relative to the size of the terms, for rounding.
const ROUNDING: f64 = 1e-9;
/// A value this small beside the largest is left over from cancellation.
const DUST: f64 = 1e-13;

/// `values` with integers made whole and bounds met exactly, or what they violate.
pub(crate) fn accepted(model: &Model, mut values: Vec<f64>) -> Result<Vec<f64>, String> {
    let dust = DUST * values.iter().map(|value| value.abs()).fold(0.0, f64::max).min(1.0);
    for (value, column) in values.iter_mut().zip(&model.columns) {
        let tidy = if column.is_integer || value.abs() <= dust { value.round() } else { *value };
        let tidy = tidy.clamp(column.range.lower, column.range.upper) + 0.0;
        let is_close = (tidy - *value).abs() <= SOLVER_TOLERANCE + ROUNDING * tidy.abs();
        if !is_close {
            return Err(format!("the variable {:?} cannot be {value}", column.name));
        }
        *value = tidy;
    }
    for row in &model.rows {
        let Activity { sum, size } = Activity::of(&row.terms, &values);
        let excess = (row.range.lower - sum).max(sum - row.range.upper);
        if excess > SOLVER_TOLERANCE + ROUNDING * size {
            return Err(format!("the constraint {:?} is not met", row.name));
        }
    }
    Ok(values)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_integer_that_only_nearly_is_cannot_open_a_big_m() {
        let mut model = Model::new();
        let (open, flow) = (model.integer("open", 0.0..=1.0), model.continuous("flow", 0.0..));
        model.constrain("gate", [(flow, 1.0), (open, -1e8)], ..=0.0);
        assert_eq!(accepted(&model, vec![0.999_999_99, 5.0]), Ok(vec![1.0, 5.0]));
        assert!(accepted(&model, vec![1e-7, 10.0]).unwrap_err().contains("gate"));
        for values in [vec![0.5, 0.0], vec![1.0, -1.0], vec![1.0, f64::NAN]] {
            assert!(accepted(&model, values).unwrap_err().contains("cannot be"));
        }
    }
}
