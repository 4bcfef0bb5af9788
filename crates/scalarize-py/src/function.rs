//! A Python function as the oracle.

use std::sync::Arc;

use pyo3::exceptions::PyKeyboardInterrupt;
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyDict, PyFrozenSet, PyList, PyMapping, PySet};
use scalarize::{Answer, Call, OracleError};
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
    /// It takes the weights, and the limits or `None`.
    pub(crate) callable: Py<PyAny>,
    /// Whether it returns a future in place of its answer.
    pub(crate) is_remote: bool,
    pub(crate) raised: Raised,
}

impl Function {
    /// `None` if the function says "infeasible".
    pub(crate) fn ask(
        &self,
        call: &Call<'_, Solution>,
        limits: Option<&[f64]>,
    ) -> Result<Option<Answer<Solution>>, OracleError> {
        let finite =
            |limits: &[f64]| Vec::from_iter(limits.iter().map(|&l| l.is_finite().then_some(l)));
        Python::attach(|py| {
            let ask = || {
                let reply = self.callable.bind(py).call1((call.weights(), limits.map(finite)))?;
                let reply = if self.is_remote { wait(&reply, call)? } else { Some(reply) };
                reply.map(|reply| answer(&reply)).transpose()
            };
            let outcome = ask().map_err(|error| {
                let cause = match error.is_instance_of::<PyKeyboardInterrupt>(py) {
                    true => OracleError::Stopped,
                    false => OracleError::failed(error.to_string()),
                };
                self.raised.keep(py, error);
                cause
            });
            outcome?.ok_or(OracleError::Stopped)
        })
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
fn answer(reply: &Bound<'_, PyAny>) -> PyResult<Option<Answer<Solution>>> {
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
    let is_infeasible = field("infeasible")?.map_or(Ok(false), |flag| flag.is_truthy())?;
    let point = match (field("point")?, is_infeasible) {
        (None, true) => return Ok(None),
        (Some(point), false) => point,
        (None, false) => return Err(unusable("has no \"point\"")),
        (Some(_), true) => return Err(unusable("is \"infeasible\" and has a \"point\"")),
    };
    let point =
        numbers(&point).ok_or_else(|| unusable("must have a list of numbers as its \"point\""))?;
    let solution = field("solution")?.map_or_else(|| Ok(reply.py().None()), detached)?;
    let mut answer = Answer::new(Solution(Arc::new(solution)), point);
    if let Some(bound) = field("bound")? {
        answer = answer.with_bound(bound.extract()?);
    }
    Ok(Some(answer.with_margin(field("margin")?.map_or(Ok(0.0), |margin| margin.extract())?)))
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
