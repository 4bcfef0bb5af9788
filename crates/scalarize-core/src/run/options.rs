//! The options that every method takes.

use std::fmt;
use std::sync::Arc;
use std::time::Duration;

use crate::Cancel;

/// The options that every method takes. A limit gives a result with a status, not an error.
pub trait Method: sealed::HasOptions + Sized {
    /// Ends the run after this long. A call in flight ends when its oracle notices.
    #[must_use]
    fn time_limit(mut self, limit: Duration) -> Self {
        self.options().time_limit = Some(limit);
        self
    }

    /// Ends the run after this many calls.
    #[must_use]
    fn max_calls(mut self, calls: u64) -> Self {
        self.options().max_calls = Some(calls);
        self
    }

    /// Lists at most this many solutions: the best such choice for two objectives, and a good one
    /// for more. The factor is theirs, and a theorem about all solutions found no longer applies.
    #[must_use]
    fn max_solutions(mut self, solutions: usize) -> Self {
        self.options().max_solutions = Some(solutions);
        self
    }

    /// Makes calls on this many threads instead of rayon's current pool. The result is the same.
    #[must_use]
    fn threads(mut self, threads: usize) -> Self {
        self.options().threads = Some(threads);
        self
    }

    /// Ends the run when the switch is thrown.
    #[must_use]
    fn cancel(mut self, switch: Cancel) -> Self {
        self.options().cancel = Some(switch);
        self
    }

    /// Reports after each batch of calls, and once more with the result's factor.
    #[must_use]
    fn on_progress(mut self, report: impl Fn(&Progress) + Send + Sync + 'static) -> Self {
        self.options().on_progress = Some(Reporter(Arc::new(report)));
        self
    }
}

/// The state of a run that is under way.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Progress {
    /// The calls made.
    pub calls: u64,
    /// The solutions held, before any thinning.
    pub solutions: usize,
    /// A factor that is proven for them.
    pub factor: Option<f64>,
    /// A gap that is proven for them, in a run that has no factor.
    pub gap: Option<f64>,
}

#[derive(Clone)]
pub(crate) struct Reporter(pub(crate) Arc<dyn Fn(&Progress) + Send + Sync>);

impl fmt::Debug for Reporter {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Reporter")
    }
}

pub(crate) use sealed::Options;

mod sealed {
    use super::{Cancel, Duration, Reporter};

    #[derive(Clone, Debug, Default)]
    pub struct Options {
        pub(crate) time_limit: Option<Duration>,
        pub(crate) max_calls: Option<u64>,
        pub(crate) max_solutions: Option<usize>,
        pub(crate) threads: Option<usize>,
        pub(crate) cancel: Option<Cancel>,
        pub(crate) on_progress: Option<Reporter>,
    }

    pub trait HasOptions {
        fn options(&mut self) -> &mut Options;
    }
}

pub(crate) use sealed::HasOptions;

/// Makes a type with an `options` field a [`Method`].
macro_rules! with_options {
    ($method:ty) => {
        impl $crate::run::HasOptions for $method {
            fn options(&mut self) -> &mut $crate::run::Options {
                &mut self.options
            }
        }
        impl $crate::Method for $method {}
    };
}
pub(crate) use with_options;
