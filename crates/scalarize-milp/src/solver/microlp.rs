//! The built-in solver: microlp for jobs with integers. It gives no basis and no duals, so relaxed jobs go
//! to the simplex method of the exact search, in doubles.

use std::sync::Arc;

use ::microlp::{
    ComparisonOp, Error, OptimizationDirection, Problem, ResumeOptions, SolveOptions,
    TerminationReason,
};

use crate::exact::{Doubles, Effort, Optimum, Solved};
use crate::interface::{Ending, Interval, Job, LinearSolver, Matrix, Reply, Start};

/// Counting nodes, not seconds, keeps the search the same on every run.
const NODES_BETWEEN_STOP_CHECKS: u64 = 64;
const INTEGRALITY: f64 = 1e-9;

pub(super) fn load(matrix: Arc<Matrix>) -> Box<dyn LinearSolver> {
    Box::new(BuiltIn { matrix, relaxed: None })
}

struct BuiltIn {
    matrix: Arc<Matrix>,
    /// With the rows that it holds.
    relaxed: Option<(Vec<usize>, Doubles)>,
}

impl LinearSolver for BuiltIn {
    fn solve(&mut self, job: &Job) -> Reply {
        if job.is_relaxed { self.relax(job) } else { self.branch(job) }
    }
}

impl BuiltIn {
    fn relax(&mut self, job: &Job) -> Reply {
        let rows: Vec<_> = job.bounded_rows().collect();
        self.relaxed.take_if(|(held, _)| *held != rows);
        let (rows, doubles) = self.relaxed.get_or_insert_with(|| {
            let terms = rows.iter().map(|&row| self.matrix.rows[row].clone()).collect();
            (rows, Doubles::new(job.costs.len(), terms))
        });
        match &job.start {
            Start::Last => {}
            Start::From { basis, .. } => doubles.start_from(basis.as_deref()),
            Start::Afresh => doubles.start_from(None),
        }
        let sides = rows.iter().map(|&row| job.sides[row]);
        let should_stop = || job.is_abandoned();
        match doubles.solve(
            &job.costs,
            &job.bounds,
            sides,
            &mut Effort::new(u64::MAX, &should_stop),
        ) {
            Ok(Optimum { values, duals: found, basis }) => {
                let mut duals = vec![0.0; job.sides.len()];
                rows.iter().zip(found).for_each(|(&row, dual)| duals[row] = dual);
                let (solutions, duals, basis) = (vec![values], Some(duals), Some(basis));
                Reply { solutions, duals, basis, ..Reply::new(Ending::Solved) }
            }
            Err(Solved::Infeasible(_)) => Reply::new(Ending::Infeasible),
            Err(Solved::Unbounded) => Reply::new(Ending::Unbounded),
            Err(_) => Reply::new(Ending::Failed),
        }
    }

    fn branch(&self, job: &Job) -> Reply {
        let mut problem = Problem::new(OptimizationDirection::Minimize);
        let add = |(at, &Interval { lower, upper }): (usize, &Interval)| {
            // It holds an integer's bounds in 32 bits, so one that lacks a bound is relaxed.
            if self.matrix.is_integer[at] && (upper - lower).is_finite() {
                problem.add_integer_var(job.costs[at], (lower as i32, upper as i32))
            } else {
                problem.add_var(job.costs[at], (lower, upper))
            }
        };
        let variables: Vec<_> = job.bounds.iter().enumerate().map(add).collect();
        for (terms, &Interval { lower, upper }) in self.matrix.rows.iter().zip(&job.sides) {
            let sides = if lower == upper {
                vec![(ComparisonOp::Eq, lower)]
            } else {
                vec![(ComparisonOp::Ge, lower), (ComparisonOp::Le, upper)]
            };
            for (operator, side) in sides.into_iter().filter(|(_, side)| side.is_finite()) {
                let terms = terms.iter().map(|&(at, value)| (variables[at], value));
                problem.add_constraint(terms, operator, side);
            }
        }

        let mut options = SolveOptions::default();
        (options.time_limit, options.node_limit) =
            (job.time_left(), Some(NODES_BETWEEN_STOP_CHECKS));
        (options.mip_gap, options.int_tol) = (0.0, INTEGRALITY);
        if let Start::From { values, .. } = &job.start {
            options.warm_start =
                Some(variables.iter().copied().zip(values.iter().copied()).collect());
        }
        let (mut outcome, mut nodes) = (problem.solve_with(options), 0);
        let (outcome, ending, bound) = loop {
            nodes += NODES_BETWEEN_STOP_CHECKS;
            let paused = match outcome {
                Ok(paused) => paused,
                Err(Error::Infeasible) => return Reply::new(Ending::Infeasible),
                Err(Error::Unbounded) => return Reply::new(Ending::Unbounded),
                Err(_) => return Reply::new(Ending::Failed),
            };
            let cost = paused.solution().map(|solution| solution.objective());
            let bound = if paused.is_optimal() { cost } else { paused.stats().best_bound };
            if cost.zip(bound).is_some_and(|(cost, bound)| cost - bound <= job.gap) {
                break (paused, Ending::Solved, bound);
            } else if bound >= Some(job.cutoff) {
                return Reply::new(Ending::Infeasible);
            } else if paused.termination_reason() != TerminationReason::NodeLimit
                || job.nodes.is_some_and(|most| nodes >= most)
                || job.is_abandoned()
            {
                break (paused, Ending::Stopped, bound);
            }
            let mut options = ResumeOptions::default();
            (options.time_limit, options.node_limit) =
                (job.time_left(), Some(NODES_BETWEEN_STOP_CHECKS));
            outcome = paused.resume_with(options);
        };
        let values =
            outcome.solution().map(|s| variables.iter().map(|&v| s.var_value(v)).collect());
        Reply { solutions: values.into_iter().collect(), bound, ..Reply::new(ending) }
    }
}
