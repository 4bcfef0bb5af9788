//! What an oracle is asked.

use std::sync::atomic::{AtomicU64, Ordering};
use std::time::Instant;

use crate::stop::Stop;

/// One request to an [`Oracle`](crate::Oracle).
#[derive(Debug)]
pub struct Call<'a, S> {
    pub(crate) weights: &'a [f64],
    pub(crate) warm_start: Option<&'a S>,
    pub(crate) stop: &'a Stop,
    pub(crate) hints: Hints,
    pub(crate) meter: &'a Meter,
}

/// The work that a call has counted, and how much it may take.
#[derive(Debug)]
pub(crate) struct Meter {
    spent: AtomicU64,
    allowance: u64,
}

impl Meter {
    pub(crate) const fn up_to(allowance: u64) -> Self {
        Self { spent: AtomicU64::new(0), allowance }
    }

    pub(crate) fn spent(self) -> u64 {
        self.spent.into_inner()
    }
}

impl Default for Meter {
    fn default() -> Self {
        Self::up_to(u64::MAX)
    }
}

/// How far a call may fall short of its best, because later calls can make up for it.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Hints {
    pub(crate) gap: f64,
    pub(crate) effort: Option<u32>,
}

impl<'a, S> Call<'a, S> {
    /// A call without limits, for using an oracle directly.
    pub fn new(weights: &'a [f64]) -> Self {
        static UNREAD: Meter = Meter::up_to(u64::MAX);
        let hints = Hints::default();
        Self { weights, warm_start: None, stop: Stop::NEVER, hints, meter: &UNREAD }
    }

    /// The same call, with a solution to start from.
    #[must_use]
    pub fn starting_from(self, solution: &'a S) -> Self {
        Self { warm_start: Some(solution), ..self }
    }

    /// A call for other weights, under the same limits, and without a warm start or
    /// hints. It may be for an oracle with another type of solution.
    pub fn with_weights<'w, T>(&self, weights: &'w [f64]) -> Call<'w, T>
    where
        'a: 'w,
    {
        let Self { stop, meter, .. } = *self;
        Call { weights, warm_start: None, stop, hints: Hints::default(), meter }
    }

    /// One weight per objective: finite, none negative, not all 0.
    pub fn weights(&self) -> &'a [f64] {
        self.weights
    }

    /// An earlier solution of this oracle that is good for these weights, if the method has one.
    pub fn warm_start(&self) -> Option<&'a S> {
        self.warm_start
    }

    /// When the run's time limit ends.
    pub fn deadline(&self) -> Option<Instant> {
        self.stop.deadline
    }

    /// The share of `Σ wⱼ·|fⱼ|` by which an answer may miss the best, and still serve the run's goal.
    /// It is 0 unless the oracle [takes hints](crate::Oracle::takes_hints). An answer that uses it must
    /// state what it leaves open, by its [bound](crate::Answer::with_bound) or its
    /// [margin](crate::Answer::with_margin).
    pub fn allowed_gap(&self) -> f64 {
        self.hints.gap
    }

    /// How hard to try, counted from 0, if the call may be left [unfinished](crate::Answer::unfinished).
    /// The run goes on elsewhere, and comes back with the next number. Each should allow a few times
    /// the work of the one before.
    pub fn effort(&self) -> Option<u32> {
        self.hints.effort
    }

    /// The same as [`deadline`](Self::deadline).
    #[doc(hidden)]
    pub fn due(&self) -> Option<Instant> {
        self.deadline()
    }

    /// Counts work towards the budget of a run without limits, in steps of about a nanosecond. False
    /// tells a [list](crate::BoxSearch::list) to give up. It is shared with `scalarize-oracles`, and is no stable interface.
    #[doc(hidden)]
    pub fn spend(&self, steps: usize) -> bool {
        self.meter.spent.fetch_add(steps as u64, Ordering::Relaxed) < self.meter.allowance
    }

    /// Whether the run is out of time or cancelled. A long call should look now and then, and
    /// return [`OracleError::Stopped`](crate::OracleError::Stopped) or an answer that still keeps its σ.
    pub fn should_stop(&self) -> bool {
        self.stop.is_due()
    }
}
