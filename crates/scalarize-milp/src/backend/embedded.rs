//! microlp.

use std::time::Instant;

use microlp::{
    ComparisonOp, OptimizationDirection, Problem, ResumeOptions, SolveOptions, TerminationReason,
};
use scalarize_core::{Call, OracleError};

use super::{Ending, INTEGRALITY, Task};
use crate::model::{Column, Interval};
use crate::{Milp, Values};

/// Counting nodes, not seconds, keeps the search the same on every run.
const NODES_BETWEEN_STOP_CHECKS: u64 = 256;
/// Integer variables are bounded by `i32`. One that comes this close was cut off there.
const LARGEST_INTEGER: f64 = 1e9;
const SAME_COST: f64 = 1e-9;

pub(super) fn solve(
    milp: &Milp,
    task: &Task,
    call: &Call<'_, Values>,
) -> Result<Ending, OracleError> {
    let ending = run(milp, task, call, Some(f64::INFINITY))?;
    let is_cut_off =
        |(value, column): (&f64, &Column)| column.is_integer && value.abs() > LARGEST_INTEGER;
    let (cost, bound) = match &ending {
        Ending::Solved { values, bound }
            if values.iter().zip(&milp.scaled.columns).any(is_cut_off) =>
        {
            (task.cost(values), *bound)
        }
        _ => return Ok(ending),
    };
    if let Ending::Unbounded = run(milp, task, call, None)? {
        return Ok(Ending::Unbounded);
    }
    // Then a variable is only resting out there, and smaller values do as well.
    for reach in [1e2, 1e4, 1e6, LARGEST_INTEGER] {
        if let Ending::Solved { values, bound: near } = run(milp, task, call, Some(reach))?
            && near <= cost + SAME_COST * cost.abs().max(1.0)
        {
            return Ok(Ending::Solved { values, bound: bound.min(near) });
        }
    }
    Err(OracleError::failed(
        "an integer variable is beyond microlp's range of 1e9; HiGHS has a wider one",
    ))
}

/// Integer variables stay within `reach` of 0. Without one, they are taken as continuous.
fn run(
    milp: &Milp,
    task: &Task,
    call: &Call<'_, Values>,
    reach: Option<f64>,
) -> Result<Ending, OracleError> {
    let mut problem = Problem::new(OptimizationDirection::Minimize);
    let add = |(column, &cost): (&Column, &f64)| {
        let Interval { lower, upper } = column.range;
        match reach.filter(|_| column.is_integer) {
            Some(reach) => {
                problem.add_integer_var(cost, (lower.max(-reach) as i32, upper.min(reach) as i32))
            }
            None => problem.add_var(cost, (lower, upper)),
        }
    };
    let variables: Vec<_> = milp.scaled.columns.iter().zip(&task.costs).map(add).collect();
    let limited = (milp.criteria.iter().zip(&task.limits)).map(|(criterion, &upper)| {
        (&criterion.terms, Interval { lower: f64::NEG_INFINITY, upper })
    });
    let rows = milp.scaled.rows.iter().map(|row| (&row.terms, row.range));
    for (terms, Interval { lower, upper }) in rows.chain(limited) {
        let sides = if lower == upper {
            vec![(ComparisonOp::Eq, lower)]
        } else {
            vec![(ComparisonOp::Ge, lower), (ComparisonOp::Le, upper)]
        };
        for (operator, side) in sides.into_iter().filter(|(_, side)| side.is_finite()) {
            problem.add_constraint(
                terms.iter().map(|&(c, value)| (variables[c], value)),
                operator,
                side,
            );
        }
    }

    let time_left = || call.deadline().map(|end| end.saturating_duration_since(Instant::now()));
    let mut options = SolveOptions::default();
    (options.time_limit, options.node_limit) = (time_left(), Some(NODES_BETWEEN_STOP_CHECKS));
    (options.mip_gap, options.int_tol) = (milp.mip_gap, INTEGRALITY);
    // It would fix a variable that costs nothing at the end of i32.
    options.dual_fixing = milp
        .scaled
        .columns
        .iter()
        .all(|c| !c.is_integer || c.range.upper - c.range.lower <= LARGEST_INTEGER);
    options.warm_start = task
        .hint
        .as_ref()
        .map(|hint| variables.iter().copied().zip(hint.iter().copied()).collect());
    let mut outcome = problem.solve_with(options);
    let outcome = loop {
        match outcome {
            Ok(paused)
                if paused.termination_reason() == TerminationReason::NodeLimit
                    && !call.should_stop() =>
            {
                let mut options = ResumeOptions::default();
                (options.time_limit, options.mip_gap) = (time_left(), Some(milp.mip_gap));
                options.node_limit = Some(NODES_BETWEEN_STOP_CHECKS);
                outcome = paused.resume_with(options);
            }
            Ok(outcome) => break outcome,
            Err(microlp::Error::Infeasible) => return Ok(Ending::Infeasible),
            Err(microlp::Error::Unbounded) => return Ok(Ending::Unbounded),
            Err(error) => return Err(OracleError::failed(format!("microlp: {error}"))),
        }
    };
    let solution = outcome.solution().ok_or(OracleError::Stopped)?;
    let bound =
        if outcome.is_optimal() { Some(solution.objective()) } else { outcome.stats().best_bound };
    let values = variables.iter().map(|&variable| solution.var_value(variable)).collect();
    Ok(Ending::Solved { values, bound: bound.unwrap_or(f64::NEG_INFINITY) })
}
