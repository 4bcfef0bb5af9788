//! HiGHS, at its default tolerances: with tighter ones, its own rounding cuts off feasible solutions.

mod basis;

use std::sync::Arc;
use std::time::{Duration, Instant};

use ::highs::{Col, HighsModelStatus, HighsSolutionStatus, Model, RowProblem, Sense, SolvedModel};

use crate::interface::{Ending, Interval, Job, LinearSolver, Matrix, Reply, Start};

const DUAL_SIMPLEX: i32 = 1;
const PRIMAL_SIMPLEX: i32 = 4;
const DEVEX: i32 = 1;
/// On a 50-item knapsack, these take two thirds of a solve. The first three, like strong branching, do
/// not pay in a solve of few nodes that has a start or a cutoff.
const EXTRAS: [&str; 5] = [
    "mip_allow_restart",
    "mip_heuristic_run_feasibility_jump",
    "mip_heuristic_run_root_reduced_cost",
    "mip_heuristic_run_rens",
    "mip_heuristic_run_rins",
];
const SMALL_MODEL: usize = 250;
const FEW_NODES: u64 = 1000;

pub(super) fn load(matrix: Arc<Matrix>) -> Box<dyn LinearSolver> {
    Box::new(Highs { matrix, relaxed: None })
}

struct Highs {
    matrix: Arc<Matrix>,
    relaxed: Option<Relaxed>,
}

/// The linear program inside HiGHS, with its basis. Only a new model forgets all of earlier solves.
struct Relaxed {
    model: Model,
    columns: Vec<Col>,
    last: Job,
    /// Its simplex method reads a clock that runs on through all solves of the model.
    spent: Duration,
}

impl LinearSolver for Highs {
    fn solve(&mut self, job: &Job) -> Reply {
        if job.is_relaxed { self.relax(job) } else { self.branch(job) }.unwrap_or_default()
    }
}

impl Highs {
    fn model(&self, job: &Job) -> Option<(Model, Vec<Col>)> {
        let mut problem = RowProblem::default();
        let add = |(at, &Interval { lower, upper }): (usize, &Interval)| {
            let is_integer = !job.is_relaxed && self.matrix.is_integer[at];
            problem.add_column_with_integrality(job.costs[at], lower..=upper, is_integer)
        };
        let columns: Vec<_> = job.bounds.iter().enumerate().map(add).collect();
        for row in job.bounded_rows() {
            let terms = self.matrix.rows[row].iter().map(|&(at, value)| (columns[at], value));
            problem.add_row(job.sides[row].lower..=job.sides[row].upper, terms);
        }
        let mut model = problem.try_optimise(Sense::Minimise).ok()?;
        model.make_quiet();
        model.try_set_option("threads", 1).ok()?;
        if let Start::From { values, basis } = &job.start
            && basis
                .as_ref()
                .and_then(|basis| {
                    basis::set(&mut model, &job.bounded_rows().collect::<Vec<_>>(), basis)
                })
                .is_none()
        {
            model.try_set_solution(Some(values), None, None, None).ok()?;
        }
        Some((model, columns))
    }

    fn relax(&mut self, job: &Job) -> Option<Reply> {
        let goes_on =
            |old: &Relaxed| matches!(job.start, Start::Last) && old.last.sides == job.sides;
        let (mut model, columns, spent) = match self.relaxed.take().filter(goes_on) {
            Some(Relaxed { mut model, columns, last, spent }) => {
                for (at, &column) in columns.iter().enumerate() {
                    if last.costs[at] != job.costs[at] {
                        model.change_column_cost(column, job.costs[at]);
                    }
                    if last.bounds[at] != job.bounds[at] {
                        model.change_column_bounds(
                            column,
                            job.bounds[at].lower..=job.bounds[at].upper,
                        );
                    }
                }
                (model, columns, spent)
            }
            None => self.model(job).map(|(model, columns)| (model, columns, Duration::ZERO))?,
        };
        // Integers have bounds, so in their relaxation the dual method gets on with any start.
        let has_integers = self.matrix.is_integer.contains(&true);
        let is_primal = job.is_start_feasible && !(has_integers && spent.is_zero());
        model
            .try_set_option(
                "simplex_strategy",
                if is_primal { PRIMAL_SIMPLEX } else { DUAL_SIMPLEX },
            )
            .ok()?;
        if !has_integers {
            model.try_set_option("simplex_dual_edge_weight_strategy", DEVEX).ok()?;
        }
        let start = Instant::now();
        let (solved, mut reply) = run(model, job, spent)?;
        if reply.ending == Ending::Solved {
            let mut duals = vec![0.0; job.sides.len()];
            let found = solved.get_solution();
            job.bounded_rows().zip(found.dual_rows()).for_each(|(row, &dual)| duals[row] = dual);
            reply.duals = Some(duals);
        }
        let (model, last, spent) = (Model::from(solved), job.clone(), spent + start.elapsed());
        if reply.ending == Ending::Solved {
            reply.basis =
                basis::of(&model, &job.bounded_rows().collect::<Vec<_>>(), job.sides.len());
        }
        self.relaxed = Some(Relaxed { model, columns, last, spent });
        Some(reply)
    }

    fn branch(&self, job: &Job) -> Option<Reply> {
        let (mut model, columns) = self.model(job)?;
        let nodes = job.nodes.and_then(|nodes| i32::try_from(nodes).ok()).unwrap_or(i32::MAX);
        model.try_set_option("mip_max_nodes", nodes).ok()?;
        model.try_set_option("mip_rel_gap", 0.0).ok()?;
        model.try_set_option("mip_abs_gap", job.gap).ok()?;
        model.try_set_option("objective_bound", job.cutoff).ok()?;
        let is_small = columns.len() <= SMALL_MODEL && job.nodes.is_none();
        let is_guided = matches!(job.start, Start::From { .. }) || job.cutoff.is_finite();
        let is_short = job.nodes.is_some_and(|nodes| nodes <= FEW_NODES) && is_guided;
        let skipped = if is_small {
            &EXTRAS[..]
        } else if is_short {
            &EXTRAS[..3]
        } else {
            &[]
        };
        skipped.iter().try_for_each(|&name| model.try_set_option(name, false).ok())?;
        if is_short {
            model.try_set_option("mip_pscost_minreliable", 0).ok()?;
        }
        let (solved, reply) = run(model, job, Duration::ZERO)?;
        // If its time ran out before the search began, it has no bound, but may state one.
        let has_begun = !reply.solutions.is_empty()
            || solved.status() == HighsModelStatus::ReachedSolutionLimit;
        let bound = solved.double_info_value(c"mip_dual_bound").ok().filter(|_| has_begun);
        Some(Reply { bound, ..reply })
    }
}

fn run(mut model: Model, job: &Job, on_the_clock: Duration) -> Option<(SolvedModel, Reply)> {
    let limit = job.time_left().map(|left| left.saturating_add(on_the_clock).as_secs_f64());
    model.try_set_option("time_limit", limit.unwrap_or(f64::INFINITY)).ok()?;
    let solved = model.try_solve().ok()?;
    let mut reply = Reply::new(match solved.status() {
        HighsModelStatus::Optimal => Ending::Solved,
        HighsModelStatus::Infeasible => Ending::Infeasible,
        HighsModelStatus::Unbounded | HighsModelStatus::UnboundedOrInfeasible => Ending::Unbounded,
        // Its limit on nodes counts as one on solutions.
        HighsModelStatus::ReachedTimeLimit | HighsModelStatus::ReachedSolutionLimit => {
            Ending::Stopped
        }
        _ => Ending::Failed,
    });
    if solved.primal_solution_status() == HighsSolutionStatus::Feasible
        || reply.ending == Ending::Solved
    {
        reply.solutions.push(solved.get_solution().columns().to_vec());
    }
    Some((solved, reply))
}
