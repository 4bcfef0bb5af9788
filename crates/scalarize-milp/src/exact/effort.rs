//! A budget of work. It counts steps and not seconds, so that every run is the same.

use scalarize_core::check::Number;

use crate::number::{Rational, binary, bits, nearest};

const BETWEEN_STOP_CHECKS: u64 = 1 << 18;

/// The budget is used up, or the run has to stop.
#[derive(Debug)]
pub(crate) struct Spent;

/// A step is about one operation on doubles.
pub(crate) struct Effort<'a> {
    left: u64,
    unchecked: u64,
    should_stop: &'a dyn Fn() -> bool,
}

impl<'a> Effort<'a> {
    pub(crate) fn new(steps: u64, should_stop: &'a dyn Fn() -> bool) -> Self {
        Self { left: steps, unchecked: BETWEEN_STOP_CHECKS, should_stop }
    }

    pub(crate) fn is_spent(&self) -> bool {
        self.left == 0
    }

    pub(super) fn spend(&mut self, steps: usize) -> Result<(), Spent> {
        self.left = self.left.saturating_sub(steps as u64);
        self.unchecked += steps as u64;
        if self.unchecked >= BETWEEN_STOP_CHECKS {
            self.unchecked = 0;
            if (self.should_stop)() {
                self.left = 0;
            }
        }
        if self.left == 0 { Err(Spent) } else { Ok(()) }
    }
}

/// Doubles or fractions, as the simplex method needs them.
pub(super) trait Scalar: Number {
    const IS_EXACT: bool;

    fn of(value: f64) -> Self;
    fn roughly(&self) -> f64;
    /// The steps that an operation on it takes.
    fn steps(&self) -> usize;
    fn is_zero(&self) -> bool;
    fn subtract_product(&mut self, a: &Self, b: &Self);

    /// `size` for doubles, and 0 for fractions.
    fn tolerance(size: f64) -> Self {
        if Self::IS_EXACT { Self::ZERO } else { Self::of(size) }
    }

    fn negated(&self) -> Self {
        Self::ZERO - self
    }

    fn size(&self) -> Self {
        if *self < Self::ZERO { self.negated() } else { self.clone() }
    }
}

impl Scalar for f64 {
    const IS_EXACT: bool = false;

    fn of(value: f64) -> Self {
        value
    }

    fn roughly(&self) -> f64 {
        *self
    }

    fn steps(&self) -> usize {
        1
    }

    fn is_zero(&self) -> bool {
        *self == 0.0
    }

    fn subtract_product(&mut self, a: &Self, b: &Self) {
        *self -= a * b;
    }
}

impl Scalar for Rational {
    const IS_EXACT: bool = true;

    fn of(value: f64) -> Self {
        binary(value)
    }

    fn roughly(&self) -> f64 {
        nearest(self)
    }

    fn steps(&self) -> usize {
        let bits = bits(self);
        40 + 2 * bits * (1 + bits / 4096)
    }

    fn is_zero(&self) -> bool {
        Rational::is_zero(self)
    }

    fn subtract_product(&mut self, a: &Self, b: &Self) {
        *self -= a * b;
    }
}
