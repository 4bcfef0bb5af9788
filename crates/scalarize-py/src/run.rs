//! Rust work for one call from Python: without the interpreter's lock, and open to Ctrl-C.

use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Arc, Mutex};

use pyo3::exceptions::PyKeyboardInterrupt;
use pyo3::prelude::*;
use pyo3::types::PyDict;
use scalarize::problems::{self, NoteKind, Outcome};

use crate::document::Document;
use crate::errors::{Error, SolverError, caught, exception, guarded};
use crate::keywords;
use crate::watch::{Raised, TICK, Watch, lock};

const STACK: usize = 8 << 20;

#[pyclass(frozen)]
pub(crate) struct Run {
    pub(crate) run: problems::Run,
    watch: Arc<Watch>,
}

#[pymethods]
impl Run {
    /// `elapsed` seconds of the time limit have passed already.
    #[new]
    fn new(
        keywords: &Bound<'_, PyDict>,
        progress: Option<Py<PyAny>>,
        elapsed: f64,
    ) -> PyResult<Self> {
        let (mut request, watch) =
            (keywords::request(keywords)?, Arc::new(Watch { progress, ..Watch::default() }));
        let left =
            |limit: f64| if limit > 0.0 { (limit - elapsed).max(f64::MIN_POSITIVE) } else { limit };
        request.time_limit = request.time_limit.map(left);
        request.cancel = watch.raised.cancel.clone();
        request.caller = Some(watch.clone());
        Ok(Self { run: request.start().map_err(exception)?, watch })
    }

    /// The notes that warn of something. They are given once.
    fn take_notes(&self) -> Vec<String> {
        lock(&self.watch.notes)
            .drain(..)
            .filter(|note| note.kind != NoteKind::Done)
            .map(|note| note.text)
            .collect()
    }

    /// What went wrong after there was a result.
    fn take_error(&self, py: Python<'_>) -> Option<Py<PyAny>> {
        self.watch.raised.take().map(|error| error.into_value(py).into_any())
    }

    fn pick_from(&self, result: &Document) -> PyResult<Option<usize>> {
        self.run.pick_from(&result.0).map_err(exception)
    }

    /// The columns with the usual or the given headings of two ends.
    fn ends_among(&self, headings: Vec<String>) -> Option<[usize; 2]> {
        self.run.ends_among(&headings)
    }
}

impl Run {
    pub(crate) fn raised(&self) -> Raised {
        self.watch.raised.clone()
    }

    /// For work that calls into Python often, and so meets signals there.
    pub(crate) fn here<T: Send>(
        &self,
        py: Python<'_>,
        work: impl FnOnce(&problems::Run) -> problems::Result<T> + Send,
    ) -> PyResult<T> {
        self.raising(guarded(py, || work(&self.run))?)
    }

    /// Python handles signals only on its main thread, so that one waits. A second Ctrl-C gives up the work.
    pub(crate) fn in_background<T: Send + 'static>(
        &self,
        py: Python<'_>,
        work: impl FnOnce(&problems::Run) -> problems::Result<T> + Send + 'static,
    ) -> PyResult<T> {
        let ((sender, receiver), run) = (mpsc::channel(), self.run.clone());
        std::thread::Builder::new()
            .stack_size(STACK)
            .spawn(move || drop(sender.send(caught(|| work(&run)))))?;
        let (receiver, cancel) = (Mutex::new(receiver), &self.watch.raised.cancel);
        loop {
            match py.detach(|| lock(&receiver).recv_timeout(TICK)) {
                Ok(done) => return self.raising(done.map_err(Error::new_err)?),
                Err(RecvTimeoutError::Disconnected) => {
                    return Err(Error::new_err("the work was lost"));
                }
                Err(RecvTimeoutError::Timeout) => {}
            }
            if let Err(signal) = py.check_signals() {
                let is_first = !cancel.is_cancelled();
                cancel.cancel();
                if !is_first || !signal.is_instance_of::<PyKeyboardInterrupt>(py) {
                    return Err(signal);
                }
            }
        }
    }

    /// An exception of the user's own code is the better account of a failure.
    fn raising<T>(&self, done: problems::Result<T>) -> PyResult<T> {
        done.map_err(|error| self.watch.raised.take().unwrap_or_else(|| exception(error)))
    }

    /// Solves a problem, and saves the files that were asked for.
    pub(crate) fn solve(
        &self,
        py: Python<'_>,
        work: impl FnOnce(&problems::Run) -> problems::Result<Outcome> + Send + 'static,
    ) -> PyResult<Document> {
        self.in_background(py, work).and_then(|outcome| self.saved(py, outcome))
    }

    pub(crate) fn saved(&self, py: Python<'_>, outcome: Outcome) -> PyResult<Document> {
        let failure =
            outcome.document().failure().map(|cause| SolverError::new_err(cause.to_owned()));
        let unsaved = guarded(py, || outcome.save())?.err().map(exception);
        failure.or(unsaved).into_iter().for_each(|error| self.watch.raised.keep(py, error));
        Ok(outcome.into())
    }
}
