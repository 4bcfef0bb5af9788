//! The reasons to end a run early that a call in flight can see.

use std::cell::OnceCell;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

/// A switch that ends a run from another thread or a signal handler. Clones share the switch.
#[derive(Clone, Debug, Default)]
pub struct Cancel(Arc<AtomicBool>);

impl Cancel {
    /// A switch that has not been thrown.
    pub fn new() -> Self {
        Self::default()
    }

    /// Asks every run that holds this switch to return what it has.
    pub fn cancel(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    /// Whether [`cancel`](Self::cancel) was called.
    pub fn is_cancelled(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Stop {
    pub(crate) deadline: Option<Instant>,
    pub(crate) cancel: Option<Cancel>,
}

impl Stop {
    pub(crate) const NEVER: &Stop = &Stop { deadline: None, cancel: None };

    pub(crate) fn is_cancelled(&self) -> bool {
        self.cancel.as_ref().is_some_and(Cancel::is_cancelled)
    }

    pub(crate) fn is_due(&self) -> bool {
        self.is_cancelled() || self.deadline.is_some_and(|deadline| Instant::now() >= deadline)
    }
}

/// The time that scoring and thinning may still take once a run has to stop. Both can give up at
/// any point and leave a result that is true, if weaker.
pub(crate) struct Grace<'a> {
    stop: &'a Stop,
    since: OnceCell<Instant>,
}

impl<'a> Grace<'a> {
    const LENGTH: Duration = Duration::from_millis(250);

    pub(crate) fn after(stop: &'a Stop) -> Self {
        Self { stop, since: OnceCell::new() }
    }

    pub(crate) fn is_over(&self) -> bool {
        self.stop.is_due() && self.since.get_or_init(Instant::now).elapsed() > Self::LENGTH
    }
}
