//! The options that every method takes.

use std::fmt;
use std::sync::Arc;
use std::time::Duration;

use crate::Cancel;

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
    use crate::certificate::Wishes;

    #[derive(Clone, Debug, Default)]
    pub struct Options {
        pub(crate) time_limit: Option<Duration>,
        pub(crate) time_per_solution: Duration,
        pub(crate) max_calls: Option<u64>,
        pub(crate) max_solutions: Option<usize>,
        pub(crate) wishes: Wishes,
        pub(crate) threads: Option<usize>,
        pub(crate) in_flight: Option<usize>,
        pub(crate) cancel: Option<Cancel>,
        pub(crate) on_progress: Option<Reporter>,
    }

    pub trait HasOptions {
        fn options(&mut self) -> &mut Options;
    }
}

pub(crate) use sealed::HasOptions;
