//! The package's exceptions, which are defined in Python.

use std::panic::{AssertUnwindSafe, catch_unwind};

use pyo3::prelude::*;
use scalarize::problems;

pyo3::import_exception!(scalarize._errors, Error);
pyo3::import_exception!(scalarize._errors, InputError);
pyo3::import_exception!(scalarize._errors, Infeasible);
pyo3::import_exception!(scalarize._errors, SolverError);
pyo3::import_exception!(scalarize._errors, Unbounded);

pub(crate) fn exception(error: problems::Error) -> PyErr {
    let text = error.to_string();
    match error {
        problems::Error::Input(_) => InputError::new_err(text),
        problems::Error::Infeasible(_) => Infeasible::new_err(text),
        problems::Error::Unbounded(_) => Unbounded::new_err(text),
        problems::Error::Solver(_) => SolverError::new_err(text),
        _ => Error::new_err(text),
    }
}

pub(crate) fn refusal(cause: impl std::fmt::Display) -> PyErr {
    InputError::new_err(cause.to_string())
}

/// Does `work` without the interpreter's lock. A panic becomes an exception.
pub(crate) fn guarded<T: Send>(py: Python<'_>, work: impl FnOnce() -> T + Send) -> PyResult<T> {
    py.detach(|| caught(work)).map_err(Error::new_err)
}

pub(crate) fn caught<T>(work: impl FnOnce() -> T) -> Result<T, String> {
    catch_unwind(AssertUnwindSafe(work)).map_err(|cause| {
        let text = cause.downcast_ref::<String>().map(String::as_str);
        let text = text.or(cause.downcast_ref::<&str>().copied());
        format!("a fault in scalarize itself: {}", text.unwrap_or("it gave no message"))
    })
}
