//! A Python function as the oracle.

use std::sync::Arc;

use pyo3::exceptions::PyKeyboardInterrupt;
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyDict, PyFrozenSet, PyList, PyMapping, PySet};
use scalarize::exec::fields::{Fields, Hints, Said};
use scalarize::problems::Question;
use scalarize::{Call, OracleError};
use serde::{Deserialize, Deserializer, Serialize, Serializer, de, ser};
use serde_json::value::RawValue;

use crate::errors::SolverError;
use crate::watch::{Raised, TICK};

/// Whatever the function gave as its solution. It becomes JSON only for a result or a journal.
#[derive(Clone)]
pub(crate) struct Solution(Arc<Py<PyAny>>);

impl Solution {
    pub(crate) fn object(&self, py: Python<'_>) -> Py<PyAny> {
        self.0.clone_ref(py)
    }
}

impl Serialize for Solution {
    fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        let json = Python::attach(|py| {
            py.import("scalarize._json")?.call_method1("dumps", (&*self.0,))?.extract()
        });
        RawValue::from_string(json.map_err(ser::Error::custom)?)
            .map_err(ser::Error::custom)?
            .serialize(out)
    }
}

impl<'de> Deserialize<'de> for Solution {
    fn deserialize<D: Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
        let json = Box::<RawValue>::deserialize(input)?;
        let object = Python::attach(|py| {
            py.import("json")?.call_method1("loads", (json.get(),)).map(Bound::unbind)
        });
        Ok(Self(Arc::new(object.map_err(de::Error::custom)?)))
    }
}

pub(crate) struct Function {
    /// It takes the weights, the limits or `None`, and the hints.
    pub(crate) callable: Py<PyAny>,
    pub(crate) mix: Option<Py<PyAny>>,
    /// Whether the first returns a future in place of its answer.
    pub(crate) is_remote: bool,
    pub(crate) objectives: usize,
    pub(crate) raised: Raised,
}

impl Function {
    pub(crate) fn ask(&self, question: Question<'_, Solution>) -> Said<Solution> {
        Python::attach(|py| {
            self.said(py, question).map_err(|error| {
                let cause = match error.is_instance_of::<PyKeyboardInterrupt>(py) {
                    true => OracleError::Stopped,
                    false => OracleError::failed(error.to_string()),
                };
                self.raised.keep(py, error);
                cause
            })?
        })
    }

    fn said(&self, py: Python<'_>, question: Question<'_, Solution>) -> PyResult<Said<Solution>> {
        let reply = match (question, &self.mix) {
            (Question::Sum(call, limits), _) => {
                let limits = limits.map(|limits| {
                    Vec::from_iter(limits.iter().map(|&l| l.is_finite().then_some(l)))
                });
                let Hints { gap, seconds, start } = Hints::of(call);
                let hints = (gap, seconds, start.map(|start| start.object(py)));
                let reply = self.callable.bind(py).call1((call.weights(), limits, hints))?;
                let reply = if self.is_remote { wait(&reply, call)? } else { Some(reply) };
                let Some(reply) = reply else { return Ok(Err(OracleError::Stopped)) };
                reply
            }
            (Question::Mix(a, b, share), Some(mix)) => {
                match mix.bind(py).call1((&*a.0, &*b.0, share))? {
                    reply if reply.is_none() => return Ok(Ok(None)),
                    reply => reply,
                }
            }
            _ => return Ok(Err(OracleError::Undecided)),
        };
        let said = fields(&reply)?.read(self.objectives, &|| Solution(Arc::new(py.None())));
        said.map_err(|cause| SolverError::new_err(format!("the function gave no answer: {cause}")))
    }
}

/// A future's result, unless the run has to stop first.
fn wait<'py>(
    future: &Bound<'py, PyAny>,
    call: &Call<'_, Solution>,
) -> PyResult<Option<Bound<'py, PyAny>>> {
    let wait = future.py().import("concurrent.futures")?.getattr("wait")?;
    while !future.call_method0("done")?.is_truthy()? {
        if call.should_stop() {
            future.call_method0("cancel")?;
            return Ok(None);
        }
        wait.call1(([future], TICK.as_secs_f64()))?;
    }
    future.call_method0("result").map(Some)
}

/// Reads the fields of the protocol for outside programs.
fn fields(reply: &Bound<'_, PyAny>) -> PyResult<Fields<Solution>> {
    let unusable = |cause: &str| SolverError::new_err(format!("the function's answer {cause}"));
    let reply =
        reply.cast::<PyMapping>().map_err(|_| unusable("must be a dict with a \"point\""))?;
    let field = |name: &str| {
        let value = reply.contains(name)?.then(|| reply.get_item(name)).transpose()?;
        PyResult::Ok(value.filter(|value| !value.is_none()))
    };
    if let Some(error) = field("error")? {
        return Err(SolverError::new_err(format!("the function reported the error {error}")));
    }
    let flag = |name| field(name)?.map(|flag| flag.is_truthy()).transpose();
    let number = |name| field(name)?.map(|number| number.extract::<f64>()).transpose();
    let point = |point| {
        numbers(&point).ok_or_else(|| unusable("must have a list of numbers as its \"point\""))
    };
    let others =
        |others: Bound<'_, PyAny>| others.try_iter()?.map(|other| fields(&other?)).collect();
    Ok(Fields {
        point: field("point")?.map(point).transpose()?,
        solution: field("solution")?
            .map(detached)
            .transpose()?
            .map(|solution| Solution(Arc::new(solution))),
        bound: number("bound")?,
        margin: number("margin")?,
        infeasible: flag("infeasible")?,
        unknown: flag("unknown")?,
        others: field("others")?.map(others).transpose()?,
    })
}

/// Refuses what has labels or no order, since reading that in turn could mix up the objectives.
fn numbers(point: &Bound<'_, PyAny>) -> Option<Vec<f64>> {
    let is_no_list = point.is_instance_of::<PySet>()
        || point.is_instance_of::<PyFrozenSet>()
        || point.is_instance_of::<PyBytes>()
        || point.hasattr("keys").ok()?;
    let values = point.try_iter().ok().filter(|_| !is_no_list)?;
    values.map(|value| value.ok()?.extract().ok()).collect()
}

/// A solver may fill the same list or array again in its next call.
fn detached(solution: Bound<'_, PyAny>) -> PyResult<Py<PyAny>> {
    let is_container = solution.is_exact_instance_of::<PyList>()
        || solution.is_exact_instance_of::<PyDict>()
        || solution.is_exact_instance_of::<PySet>()
        || solution.get_type().name()? == "ndarray";
    Ok(if is_container { solution.call_method0("copy")? } else { solution }.unbind())
}
