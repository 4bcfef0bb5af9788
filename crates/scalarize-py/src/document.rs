//! A result, as the Python side reads it.

use pyo3::prelude::*;
use pyo3::types::PyBytes;
use scalarize::Sense;
use scalarize::problems::{Outcome, Positions};
use scalarize::results::{self, Entry};

use crate::errors::{guarded, refusal};

type Bytes<'py> = Bound<'py, PyBytes>;

/// One that was read from JSON has no positions.
#[pyclass(frozen)]
pub(crate) struct Document(pub(crate) results::Document, Vec<Positions>);

impl From<Outcome> for Document {
    fn from(outcome: Outcome) -> Self {
        let (document, positions) = outcome.into_parts();
        Self(document, positions)
    }
}

#[pymethods]
impl Document {
    #[new]
    fn from_json(py: Python<'_>, text: &str) -> PyResult<Self> {
        guarded(py, || results::Document::from_json(text))?
            .map(|read| Self(read, Vec::new()))
            .map_err(refusal)
    }

    fn to_json(&self, py: Python<'_>) -> PyResult<String> {
        guarded(py, || self.0.to_json())
    }

    fn solutions_as_json(&self, py: Python<'_>) -> PyResult<String> {
        let solutions: Vec<_> = self.0.entries().iter().map(Entry::solution).collect();
        guarded(py, || serde_json::to_string(&solutions))?.map_err(refusal)
    }

    /// The values of all points, as doubles.
    fn points<'py>(&self, py: Python<'py>) -> Bound<'py, PyBytes> {
        let values = self.0.entries().iter().flat_map(Entry::point);
        PyBytes::new(py, &Vec::from_iter(values.flat_map(|value| value.to_ne_bytes())))
    }

    /// For each part of a solution: the positions of all solutions, and where those of each end, in 32 bits.
    fn positions<'py>(&self, py: Python<'py>) -> Vec<(&'static str, (Bytes<'py>, Bytes<'py>))> {
        let packed = |name| {
            let (mut all, mut ends) = (Vec::new(), Vec::new());
            for solution in &self.1 {
                all.extend(
                    solution.of(name).unwrap_or_default().iter().flat_map(|at| at.to_ne_bytes()),
                );
                ends.extend(((all.len() / 4) as u32).to_ne_bytes());
            }
            (name, (PyBytes::new(py, &all), PyBytes::new(py, &ends)))
        };
        self.1.first().into_iter().flat_map(Positions::iter).map(|(name, _)| packed(name)).collect()
    }

    #[getter]
    fn objectives(&self) -> Vec<String> {
        self.0.objectives().to_vec()
    }

    #[getter]
    fn senses(&self) -> Vec<&str> {
        self.0
            .senses()
            .iter()
            .map(|&sense| if sense == Sense::Max { "max" } else { "min" })
            .collect()
    }

    #[getter]
    fn status(&self) -> String {
        self.0.status().map_or("unknown".into(), |status| status.to_string())
    }

    #[getter]
    fn factor(&self) -> Option<f64> {
        self.0.factor()
    }

    #[getter]
    fn gap(&self) -> Option<f64> {
        self.0.gap()
    }

    #[getter]
    fn calls(&self) -> u64 {
        self.0.calls()
    }

    #[getter]
    fn sentence(&self) -> String {
        self.0.sentence()
    }

    #[getter]
    fn advice(&self) -> Option<&str> {
        self.0.advice()
    }

    #[getter]
    fn pick(&self) -> Option<usize> {
        self.0.pick()
    }

    /// Whether every claim holds, and the report.
    fn verify(&self, py: Python<'_>) -> PyResult<(bool, String)> {
        let verification = guarded(py, || self.0.verify())?.map_err(refusal)?;
        Ok((verification.holds(), verification.to_string()))
    }

    fn table(&self, py: Python<'_>, width: usize, hint: &str) -> PyResult<String> {
        guarded(py, || self.0.to_screen(width, hint))
    }

    fn plot(&self, py: Python<'_>) -> PyResult<String> {
        guarded(py, || self.0.plot())
    }
}
