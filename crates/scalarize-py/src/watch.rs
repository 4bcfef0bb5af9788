//! Python as the caller of a run: its keywords, its notes, its progress function and its exceptions.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use pyo3::exceptions::PyKeyboardInterrupt;
use pyo3::prelude::*;
use scalarize::problems::{Caller, Note};
use scalarize::{Cancel, Progress};

/// How often a waiting thread looks for signals, or for a reason to stop.
pub(crate) const TICK: Duration = Duration::from_millis(50);

pub(crate) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// The first exception from the user's code. A `KeyboardInterrupt` only stops the run.
#[derive(Clone, Default)]
pub(crate) struct Raised {
    first: Arc<Mutex<Option<PyErr>>>,
    pub(crate) cancel: Cancel,
}

impl Raised {
    pub(crate) fn keep(&self, py: Python<'_>, error: PyErr) {
        if error.is_instance_of::<PyKeyboardInterrupt>(py) {
            self.cancel.cancel();
        } else {
            lock(&self.first).get_or_insert(error);
        }
    }

    /// Keeps it, and ends the run.
    pub(crate) fn end(&self, py: Python<'_>, error: PyErr) {
        self.keep(py, error);
        self.cancel.cancel();
    }

    pub(crate) fn take(&self) -> Option<PyErr> {
        lock(&self.first).take()
    }
}

#[derive(Default)]
pub(crate) struct Watch {
    pub(crate) progress: Option<Py<PyAny>>,
    pub(crate) raised: Raised,
    pub(crate) notes: Mutex<Vec<Note>>,
}

impl Caller for Watch {
    fn spelling(&self) -> fn(&str, Option<&str>) -> String {
        |name, value| match value {
            None => format!("`{name}`"),
            Some("true") => format!("`{name}=True`"),
            Some("false") => format!("`{name}=False`"),
            Some(value) => format!("`{name}={value:?}`"),
        }
    }

    fn note(&self, note: &Note) {
        lock(&self.notes).push(note.clone());
    }

    fn wants_progress(&self) -> bool {
        self.progress.is_some()
    }

    fn progress(&self, &Progress { calls, solutions, factor, gap, .. }: &Progress) {
        let Some(progress) = &self.progress else { return };
        Python::attach(|py| {
            if let Err(error) = progress.call1(py, (calls, solutions, factor, gap)) {
                self.raised.end(py, error);
            }
        });
    }
}
