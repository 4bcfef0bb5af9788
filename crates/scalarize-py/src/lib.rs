//! The compiled part of the Python package. Arrays and positions come in, and go to `scalarize::problems`.

#![cfg(all(feature = "python", not(test)))]

mod data;
mod document;
mod errors;
mod function;
mod keywords;
mod linear;
mod problems;
mod run;
mod watch;

use std::ffi::OsString;

use pyo3::prelude::*;

/// The whole command, which may end the process. Returns its exit code.
#[pyfunction]
fn main(py: Python<'_>, arguments: Vec<OsString>, highs: Py<PyAny>) -> u8 {
    scalarize_cli::lend_highs(linear::own_solver(highs, |_, error| {
        eprintln!("scalarize: HiGHS failed: {error}")
    }));
    py.detach(|| scalarize_cli::main(arguments))
}

/// A number as results show it, rounded up.
#[pyfunction]
fn rounded_up(value: f64) -> String {
    scalarize::results::text::rounded_up(value)
}

#[pymodule]
fn _engine(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add("version", env!("CARGO_PKG_VERSION"))?;
    module.add_class::<data::Data>()?;
    module.add_class::<data::Model>()?;
    module.add_class::<document::Document>()?;
    module.add_class::<problems::Graph>()?;
    module.add_class::<problems::Network>()?;
    module.add_class::<run::Run>()?;
    module.add_function(wrap_pyfunction!(rounded_up, module)?)?;
    module.add_function(wrap_pyfunction!(main, module)?)?;
    problems::add_to(module)
}
