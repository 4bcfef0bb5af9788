//! Timing on a noisy machine.

use std::hint::black_box;
use std::time::Instant;

/// The shortest of several runs of the same work: noise only ever adds time.
///
/// Take turns between the two sides of a ratio, so that a slow spell falls on both.
#[derive(Clone, Copy)]
pub(crate) struct Fastest(f64);

impl Fastest {
    pub(crate) const UNTIMED: Self = Self(f64::INFINITY);

    pub(crate) fn time<T>(&mut self, work: impl FnOnce() -> T) -> T {
        let started = Instant::now();
        let result = black_box(work());
        self.0 = self.0.min(started.elapsed().as_secs_f64());
        result
    }

    pub(crate) fn seconds(self) -> f64 {
        self.0
    }

    pub(crate) fn mean(all: &[Self]) -> f64 {
        all.iter().map(|fastest| fastest.0).sum::<f64>() / all.len() as f64
    }
}
