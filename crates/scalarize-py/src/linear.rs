//! A solver in Python behind the trait for linear models. `_solvers/jobs.py` is the other side.

use std::sync::Arc;

use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyDict};
use scalarize::milp::interface::{Ending, Interval, Job, LinearSolver, Matrix, Reply, Start};
use scalarize::problems::OwnSolver;

use crate::data::{copied, packed};

/// `load` takes a matrix, and gives a function from a job to its reply. `failed` gets their exceptions.
pub(crate) fn own_solver(
    load: Py<PyAny>,
    failed: impl Fn(Python<'_>, PyErr) + Send + Sync + 'static,
) -> OwnSolver {
    let failed: Failed = Arc::new(failed);
    Arc::new(move |matrix| {
        let solve = Python::attach(|py| {
            loaded(load.bind(py), &matrix).map_err(|error| failed(py, error)).ok()
        });
        Box::new(Solver { solve, failed: Arc::clone(&failed) })
    })
}

type Failed = Arc<dyn Fn(Python<'_>, PyErr) + Send + Sync>;

struct Solver {
    solve: Option<Py<PyAny>>,
    failed: Failed,
}

fn loaded(
    load: &Bound<'_, PyAny>,
    Matrix { is_integer, rows, .. }: &Matrix,
) -> PyResult<Py<PyAny>> {
    let (py, terms) = (load.py(), || rows.iter().flatten());
    let ends = rows.iter().scan(0, |end, row| {
        *end += row.len() as i32;
        Some(*end)
    });
    let arrays = (
        packed(py, is_integer.iter().map(|&is_integer| [u8::from(is_integer)])),
        packed(py, [0].into_iter().chain(ends).map(i32::to_ne_bytes)),
        packed(py, terms().map(|term| (term.0 as i32).to_ne_bytes())),
        packed(py, terms().map(|term| term.1.to_ne_bytes())),
    );
    load.call1(arrays).map(Bound::unbind)
}

/// Called, it says whether nobody waits for the job any more.
#[pyclass(frozen)]
struct Abandoned(Job);

#[pymethods]
impl Abandoned {
    fn __call__(&self) -> bool {
        self.0.is_abandoned()
    }
}

fn ask(solve: &Bound<'_, PyAny>, job: &Job) -> PyResult<Reply> {
    let (py, fields) = (solve.py(), PyDict::new(solve.py()));
    let doubles = |values: &[f64]| packed(py, values.iter().map(|value| value.to_ne_bytes()));
    let ranges = |ranges: &[Interval]| {
        packed(py, ranges.iter().flat_map(|range| [range.lower, range.upper]).map(f64::to_ne_bytes))
    };
    let (start, basis) = match &job.start {
        Start::From { values, basis } => {
            (Some(doubles(values)), basis.as_ref().map(|basis| PyBytes::new(py, basis)))
        }
        _ => (None, None),
    };
    fields.set_item("basis", basis)?;
    fields.set_item("is_relaxed", job.is_relaxed)?;
    fields.set_item("goes_on", matches!(job.start, Start::Last))?;
    fields.set_item("is_start_feasible", job.is_start_feasible)?;
    fields.set_item("gap", job.gap)?;
    fields.set_item("cutoff", job.cutoff)?;
    fields.set_item("nodes", job.nodes)?;
    fields.set_item("seconds", job.time_left().map(|left| left.as_secs_f64()))?;
    fields.set_item("is_abandoned", Abandoned(job.clone()))?;
    let said = solve.call(
        (doubles(&job.costs), ranges(&job.bounds), ranges(&job.sides), start),
        Some(&fields),
    )?;
    let field =
        |name: &str| said.getattr(name).map(|value| Some(value).filter(|value| !value.is_none()));
    let mut reply = Reply::new(match &*said.getattr("ending")?.extract::<String>()? {
        "solved" => Ending::Solved,
        "infeasible" => Ending::Infeasible,
        "unbounded" => Ending::Unbounded,
        "stopped" => Ending::Stopped,
        _ => Ending::Failed,
    });
    reply.solutions = said
        .getattr("solutions")?
        .try_iter()?
        .map(|values| copied(&values?))
        .collect::<PyResult<_>>()?;
    reply.bound = field("bound")?.map(|bound| bound.extract()).transpose()?;
    reply.duals = field("duals")?.map(|duals| copied(&duals)).transpose()?;
    reply.basis = field("basis")?.map(|basis| copied(&basis)).transpose()?;
    Ok(reply)
}

impl LinearSolver for Solver {
    fn solve(&mut self, job: &Job) -> Reply {
        let Some(solve) = self.solve.as_ref().filter(|_| !job.is_abandoned()) else {
            return Reply::default();
        };
        let reply = Python::try_attach(|py| {
            ask(solve.bind(py), job).map_err(|error| (self.failed)(py, error)).ok()
        });
        reply.flatten().unwrap_or_default()
    }
}

impl Drop for Solver {
    /// Here, since a solver may not leave its thread.
    fn drop(&mut self) {
        Python::try_attach(|_| self.solve.take().map(drop));
    }
}
