//! Arrays, tables and models, on their way in.

use std::path::PathBuf;
use std::sync::{Arc, Mutex};

use pyo3::buffer::{Element, PyBuffer};
use pyo3::call::PyCallArgs;
use pyo3::prelude::*;
use pyo3::types::PyBytes;
use scalarize::formats::{Fetched, Ids, Matrices, Table};
use scalarize::problems::{self, Edges};
use scalarize::{Sense, milp};

use crate::errors::{InputError, refusal};
use crate::watch::lock;

/// A value that Python holds until a problem takes it.
pub(crate) struct Once<T>(Mutex<Option<T>>);

impl<T> Once<T> {
    pub(crate) fn new(value: T) -> Self {
        Self(Mutex::new(Some(value)))
    }

    pub(crate) fn take(&self) -> PyResult<T> {
        lock(&self.0).take().ok_or_else(|| refusal("the data were used already"))
    }
}

pub(crate) fn copied<T: Element>(array: &Bound<'_, PyAny>) -> PyResult<Vec<T>> {
    PyBuffer::get(array)?.to_vec(array.py())
}

/// Numbers on their way out, for numpy's `frombuffer`.
pub(crate) fn packed<const N: usize>(
    py: Python<'_>,
    values: impl Iterator<Item = [u8; N]>,
) -> Bound<'_, PyBytes> {
    PyBytes::new(py, Vec::from_iter(values).as_flattened())
}

/// A list of texts, or an array of whole numbers.
pub(crate) fn ids(ids: &Bound<'_, PyAny>) -> PyResult<Ids> {
    copied(ids).map(Ids::numbered).or_else(|_| ids.extract().map(Ids::named))
}

/// The `Table` of `_frames.py`, which converts a column only when it is asked for.
struct Frame {
    table: Py<PyAny>,
    headings: Vec<String>,
    rows: usize,
    label_columns: usize,
}

impl Frame {
    fn shared(table: Bound<'_, PyAny>) -> PyResult<Arc<dyn Table>> {
        Ok(Arc::new(Self {
            headings: table.getattr("headings")?.extract()?,
            rows: table.getattr("rows")?.extract()?,
            label_columns: table.getattr("label_columns")?.extract()?,
            table: table.unbind(),
        }))
    }

    fn ask<T>(
        &self,
        method: &str,
        arguments: impl for<'py> PyCallArgs<'py>,
        read: impl FnOnce(&Bound<'_, PyAny>) -> PyResult<T>,
    ) -> Fetched<T> {
        Python::attach(|py| {
            let reply =
                self.table.bind(py).call_method1(method, arguments).and_then(|reply| read(&reply));
            reply.map_err(|error| {
                if error.is_instance_of::<InputError>(py) {
                    error.value(py).to_string()
                } else {
                    error.to_string()
                }
            })
        })
    }
}

impl Table for Frame {
    fn headings(&self) -> Vec<String> {
        self.headings.clone()
    }

    fn rows(&self) -> usize {
        self.rows
    }

    fn is_numeric(&self, column: usize) -> Fetched<bool> {
        self.ask("is_numeric", (column,), |reply| reply.is_truthy())
    }

    fn numbers(&self, columns: &[usize]) -> Fetched<Vec<f64>> {
        self.ask("numbers", (columns,), copied)
    }

    fn texts(&self, column: usize, rows: &[usize]) -> Fetched<Vec<String>> {
        let text = |value: f64| if value.is_nan() { String::new() } else { value.to_string() };
        self.ask("texts", (column, rows), |reply| {
            copied(reply)
                .map(|values| values.into_iter().map(text).collect())
                .or_else(|_| reply.extract())
        })
    }

    fn keys(&self, columns: &[usize], rows: Option<&[usize]>) -> Fetched<(Ids, Vec<u32>)> {
        self.ask("keys", (columns, rows), |reply| {
            Ok((ids(&reply.get_item(0)?)?, copied(&reply.get_item(1)?)?))
        })
    }

    fn label_columns(&self) -> usize {
        self.label_columns
    }

    fn row_name(&self, row: usize) -> String {
        self.ask("row_name", (row,), |reply| reply.extract())
            .unwrap_or_else(|_| format!("row {row}"))
    }
}

#[pyclass(frozen)]
pub(crate) struct Data(Once<problems::Data>);

impl Data {
    pub(crate) fn take(&self) -> PyResult<problems::Data> {
        self.0.take()
    }
}

#[pymethods]
impl Data {
    #[staticmethod]
    fn files(paths: Vec<PathBuf>) -> Self {
        Self(Once::new(paths.into()))
    }

    #[staticmethod]
    fn table(table: Bound<'_, PyAny>) -> PyResult<Self> {
        Ok(Self(Once::new(problems::Data::Table(Frame::shared(table)?))))
    }

    #[staticmethod]
    fn edges(
        nodes: Bound<'_, PyAny>,
        ends: Bound<'_, PyAny>,
        is_directed: bool,
        costs: Bound<'_, PyAny>,
        places: Option<Bound<'_, PyAny>>,
    ) -> PyResult<Self> {
        let mut edges = Edges::new(
            ids(&nodes)?,
            copied(&ends)?.as_chunks().0.to_vec(),
            is_directed,
            Frame::shared(costs)?,
        );
        edges.places = places.map(Frame::shared).transpose()?;
        Ok(Self(Once::new(problems::Data::Edges(edges))))
    }

    #[staticmethod]
    fn matrices(
        rows: Bound<'_, PyAny>,
        columns: Bound<'_, PyAny>,
        matrices: Vec<(String, Bound<'_, PyAny>)>,
    ) -> PyResult<Self> {
        let matrices = matrices.into_iter().map(|(name, values)| Ok((name, copied(&values)?)));
        let matrices =
            Matrices::new(ids(&rows)?, ids(&columns)?, matrices.collect::<PyResult<Vec<_>>>()?);
        Ok(Self(Once::new(problems::Data::Matrices(matrices.map_err(refusal)?))))
    }
}

#[pyclass(frozen)]
pub(crate) struct Model(pub(crate) Once<milp::Model>);

#[pymethods]
impl Model {
    /// A variable has its name, its range and whether it is whole. An objective has its name, whether it is
    /// maximised and its constant, and a constraint its name and its range. The terms of first the objectives
    /// and then the constraints are a sparse matrix by rows: where each ends, the columns and the values.
    #[new]
    fn new(
        variables: Vec<(String, f64, f64, bool)>,
        objectives: Vec<(String, bool, f64)>,
        constraints: Vec<(String, f64, f64)>,
        terms: [Bound<'_, PyAny>; 3],
    ) -> PyResult<Self> {
        let (ends, columns, values) =
            (copied::<u32>(&terms[0])?, copied::<u32>(&terms[1])?, copied::<f64>(&terms[2])?);
        let mut model = milp::Model::new();
        let add = |(name, lower, upper, is_whole): (String, f64, f64, bool)| match is_whole {
            true => model.integer(name, lower..=upper),
            false => model.continuous(name, lower..=upper),
        };
        let variables = Vec::from_iter(variables.into_iter().map(add));
        let term = |at: u32| (variables[columns[at as usize] as usize], values[at as usize]);
        let mut rows =
            [0].iter().chain(&ends).zip(&ends).map(|(&start, &end)| (start..end).map(term));
        for ((name, is_maximised, constant), terms) in objectives.into_iter().zip(&mut rows) {
            model.objective(
                name,
                if is_maximised { Sense::Max } else { Sense::Min },
                terms,
                constant,
            );
        }
        for ((name, lower, upper), terms) in constraints.into_iter().zip(rows) {
            model.constrain(name, terms, lower..=upper);
        }
        Ok(Self(Once::new(model)))
    }
}
