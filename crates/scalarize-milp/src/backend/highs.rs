//! HiGHS. A model may not leave its thread, and cannot be interrupted, so it lives on a thread of
//! its own. A cancelled call leaves that thread to finish in the background.

use std::sync::mpsc::{Receiver, RecvTimeoutError, Sender, channel};
use std::sync::{Arc, Weak};
use std::time::{Duration, Instant};

use ::highs::{Col, HighsModelStatus, HighsSolutionStatus, RowProblem, Sense};
use scalarize_core::{Call, OracleError};

use super::{Ending, INTEGRALITY, Task};
use crate::feasibility::accepted;
use crate::model::Row;
use crate::{Milp, Model, Values};

const BETWEEN_STOP_CHECKS: Duration = Duration::from_millis(50);
/// How long past the deadline HiGHS gets to hand over its best solution.
const HANDOVER: Duration = Duration::from_millis(200);

/// HiGHS's default. With a tighter one, its own rounding cuts off feasible solutions now and then.
const USUAL_INTEGRALITY: f64 = 1e-6;

/// On a 50-item knapsack, these take two thirds of a solve.
const SKIPPED_WHEN_SMALL: &[&str] = &[
    "mip_allow_restart",
    "mip_heuristic_run_feasibility_jump",
    "mip_heuristic_run_rens",
    "mip_heuristic_run_rins",
    "mip_heuristic_run_root_reduced_cost",
];
const SMALL_MODEL: usize = 250;

struct Job {
    task: Task,
    mip_gap: f64,
    integrality: f64,
    deadline: Option<Instant>,
}

#[derive(Debug)]
pub(super) struct Worker {
    model: Weak<Model>,
    jobs: Sender<Job>,
    endings: Receiver<Result<Ending, OracleError>>,
}

pub(super) fn solve(
    milp: &Milp,
    task: &Task,
    call: &Call<'_, Values>,
    slot: &mut Option<Worker>,
) -> Result<Ending, OracleError> {
    match solve_within(USUAL_INTEGRALITY, milp, task, call, slot)? {
        // A big-M row, which a variable that is almost 0 can open.
        Ending::Solved { values, .. } if accepted(&milp.scaled, values.clone()).is_err() => {
            solve_within(INTEGRALITY, milp, task, call, slot)
        }
        ending => Ok(ending),
    }
}

fn solve_within(
    integrality: f64,
    milp: &Milp,
    task: &Task,
    call: &Call<'_, Values>,
    slot: &mut Option<Worker>,
) -> Result<Ending, OracleError> {
    let holds_model = |worker: &Worker| worker.model.ptr_eq(&Arc::downgrade(&milp.scaled));
    let worker = slot.take().filter(holds_model).map_or_else(|| Worker::start(milp), Ok)?;
    let gone = || OracleError::failed("HiGHS refused the model or broke down");
    let job =
        Job { task: task.clone(), mip_gap: milp.mip_gap, integrality, deadline: call.deadline() };
    worker.jobs.send(job).map_err(|_| gone())?;
    let is_handing_over =
        || call.deadline().is_some_and(|end| (end..end + HANDOVER).contains(&Instant::now()));
    loop {
        match worker.endings.recv_timeout(BETWEEN_STOP_CHECKS) {
            Ok(ending) => {
                *slot = Some(worker);
                return ending;
            }
            Err(RecvTimeoutError::Disconnected) => return Err(gone()),
            Err(_) if call.should_stop() && !is_handing_over() => return Err(OracleError::Stopped),
            Err(_) => {}
        }
    }
}

impl Worker {
    fn start(milp: &Milp) -> Result<Self, OracleError> {
        let ((jobs, inbox), (outbox, endings)) = (channel::<Job>(), channel());
        let own = milp.clone();
        let serve = move || {
            let mut loaded = Loaded::new(&own)?;
            inbox.iter().try_for_each(|job| outbox.send(loaded.answer(&job)).ok())
        };
        std::thread::Builder::new().spawn(serve).map_err(OracleError::failed)?;
        Ok(Self { model: Arc::downgrade(&milp.scaled), jobs, endings })
    }
}

/// The model inside HiGHS, which keeps its basis from one solve to the next.
struct Loaded {
    /// `None` after a solve that failed.
    model: Option<::highs::Model>,
    variables: Vec<Col>,
    /// For each criterion, a column that is at least its value. Its upper bound is the limit.
    ceilings: Vec<Col>,
    has_integers: bool,
}

impl Loaded {
    fn new(milp: &Milp) -> Option<Self> {
        let mut problem = RowProblem::default();
        let variables: Vec<_> = (milp.scaled.columns.iter())
            .map(|c| {
                problem.add_column_with_integrality(
                    0.0,
                    c.range.lower..=c.range.upper,
                    c.is_integer,
                )
            })
            .collect();
        let by_column = |&(column, value): &(usize, f64)| (variables[column], value);
        for Row { terms, range, .. } in &milp.scaled.rows {
            problem.add_row(range.lower..=range.upper, terms.iter().map(by_column));
        }
        let mut ceilings = Vec::new();
        for criterion in milp.criteria.iter() {
            let ceiling = problem.add_column(0.0, f64::NEG_INFINITY..=f64::INFINITY);
            problem.add_row(..=0.0, criterion.terms.iter().map(by_column).chain([(ceiling, -1.0)]));
            ceilings.push(ceiling);
        }
        let mut model = problem.try_optimise(Sense::Minimise).ok()?;
        model.make_quiet();
        model.try_set_option("threads", 1).ok()?;
        model.try_set_option("mip_abs_gap", 0.0).ok()?;
        if variables.len() <= SMALL_MODEL {
            SKIPPED_WHEN_SMALL
                .iter()
                .try_for_each(|&name| model.try_set_option(name, false).ok())?;
        }
        let has_integers = milp.scaled.columns.iter().any(|column| column.is_integer);
        Some(Self { model: Some(model), variables, ceilings, has_integers })
    }

    fn answer(&mut self, job: &Job) -> Result<Ending, OracleError> {
        match self.run(job, &job.task.costs, job.task.cutoff)? {
            // HiGHS may say so of an infeasible model too. Without costs it has to tell.
            Ending::Unbounded => {
                match self.run(job, &vec![0.0; self.variables.len()], f64::INFINITY)? {
                    Ending::Solved { .. } => Ok(Ending::Unbounded),
                    _ => Ok(Ending::Infeasible),
                }
            }
            ending => Ok(ending),
        }
    }

    fn run(&mut self, job: &Job, costs: &[f64], cutoff: f64) -> Result<Ending, OracleError> {
        let failed = |cause: String| OracleError::failed(format!("HiGHS: {cause}"));
        let mut model =
            self.model.take().ok_or_else(|| failed("an earlier solve failed".into()))?;
        self.variables
            .iter()
            .zip(costs)
            .for_each(|(&column, &cost)| model.change_column_cost(column, cost));
        for (&ceiling, &limit) in self.ceilings.iter().zip(&job.task.limits) {
            model.change_column_bounds(ceiling, f64::NEG_INFINITY..=limit);
        }
        let left =
            job.deadline.map(|end| end.saturating_duration_since(Instant::now()).as_secs_f64());
        model.set_option("time_limit", left.unwrap_or(f64::INFINITY));
        model.set_option("mip_feasibility_tolerance", job.integrality);
        model.set_option("mip_rel_gap", job.mip_gap);
        model.set_option("objective_bound", if self.has_integers { cutoff } else { f64::INFINITY });
        let solved = model.try_solve().map_err(|status| failed(format!("{status:?}")))?;

        let has_solution = solved.primal_solution_status() == HighsSolutionStatus::Feasible;
        let found = |bound: f64| {
            Ok(Ending::Solved {
                values: solved.get_solution().columns()[..self.variables.len()].to_vec(),
                bound,
            })
        };
        let mip_bound = || solved.double_info_value(c"mip_dual_bound").unwrap_or(f64::NEG_INFINITY);
        let ending =
            match solved.status() {
                HighsModelStatus::Optimal if self.has_integers => found(mip_bound()),
                HighsModelStatus::Optimal => found(solved.objective_value()),
                HighsModelStatus::ReachedTimeLimit if has_solution && self.has_integers => {
                    found(mip_bound())
                }
                HighsModelStatus::ReachedTimeLimit => {
                    // Its clock and ours differ slightly, and only ours may end the run.
                    std::thread::sleep(job.deadline.map_or(Duration::ZERO, |end| {
                        end.saturating_duration_since(Instant::now())
                    }));
                    Err(OracleError::Stopped)
                }
                HighsModelStatus::Infeasible => Ok(Ending::Infeasible),
                HighsModelStatus::Unbounded | HighsModelStatus::UnboundedOrInfeasible => {
                    Ok(Ending::Unbounded)
                }
                status => Err(failed(format!("the solve ended as {status:?}"))),
            };
        self.model = Some(solved.into());
        ending
    }
}
