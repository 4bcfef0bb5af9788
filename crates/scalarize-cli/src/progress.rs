//! Watching a run while it is under way.

use std::sync::{Arc, Mutex, PoisonError};

use scalarize::{Method, Progress};

use crate::settings::Settings;

/// The one receiver of a run's progress reports.
pub(crate) struct Watcher {
    history: Option<Mutex<Vec<Progress>>>,
}

impl Watcher {
    pub(crate) fn new(settings: &Settings) -> Arc<Self> {
        Arc::new(Self { history: settings.files.report.is_some().then(Mutex::default) })
    }

    /// Scoring a run for its reports takes time, so they are asked for only where they are used.
    pub(crate) fn watch<M: Method>(self: &Arc<Self>, method: M) -> M {
        if self.history.is_none() {
            return method;
        }
        let watcher = Arc::clone(self);
        method.on_progress(move |progress| watcher.observe(progress))
    }

    fn observe(&self, progress: &Progress) {
        if let Some(history) = &self.history {
            history.lock().unwrap_or_else(PoisonError::into_inner).push(*progress);
        }
    }

    /// Ends the watch, and gives the reports if they were kept.
    pub(crate) fn finish(&self) -> Vec<Progress> {
        self.history.as_ref().map_or_else(Vec::new, |history| {
            std::mem::take(&mut history.lock().unwrap_or_else(PoisonError::into_inner))
        })
    }
}
