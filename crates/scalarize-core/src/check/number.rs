//! The number types that the checker works on.

use std::fmt;

/// An exact fraction of any size.
pub type Rational = dashu_ratio::RBig;

/// `f64` or [`Rational`].
pub trait Number: Arithmetic {}

impl Number for f64 {}
impl Number for Rational {}

pub(crate) use sealed::Arithmetic;

mod sealed {
    use std::fmt::Debug;
    use std::ops::{Add, Div, Mul, Sub};

    use super::Rational;

    pub trait Arithmetic:
        Clone
        + Debug
        + PartialOrd
        + for<'a> Add<&'a Self, Output = Self>
        + for<'a> Sub<&'a Self, Output = Self>
        + for<'a> Mul<&'a Self, Output = Self>
        + for<'a> Div<&'a Self, Output = Self>
    {
        const ZERO: Self;
        const ONE: Self;

        /// `self <= other`, up to what this type can resolve.
        fn at_most(&self, other: &Self) -> bool;
        fn is_finite(&self) -> bool;
    }

    impl Arithmetic for f64 {
        const ZERO: Self = 0.0;
        const ONE: Self = 1.0;

        fn at_most(&self, other: &Self) -> bool {
            crate::point::at_most(*self, *other)
        }

        fn is_finite(&self) -> bool {
            f64::is_finite(*self)
        }
    }

    impl Arithmetic for Rational {
        const ZERO: Self = Rational::ZERO;
        const ONE: Self = Rational::ONE;

        fn at_most(&self, other: &Self) -> bool {
            self <= other
        }

        fn is_finite(&self) -> bool {
            true
        }
    }
}

/// How many times worse one value is than another.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub enum Ratio<N> {
    /// That many times.
    Finite(N),
    /// No multiple of the other reaches it.
    Infinite,
}

impl<N: Number> Ratio<N> {
    /// The value, unless it is infinite.
    pub fn finite(self) -> Option<N> {
        match self {
            Ratio::Finite(value) => Some(value),
            Ratio::Infinite => None,
        }
    }

    pub(super) fn of(numerator: &N, denominator: &N) -> Self {
        if *denominator != N::ZERO {
            let ratio = numerator.clone() / denominator;
            if ratio.is_finite() { Ratio::Finite(ratio) } else { Ratio::Infinite }
        } else if *numerator == N::ZERO {
            Ratio::Finite(N::ONE)
        } else {
            Ratio::Infinite
        }
    }

    pub(super) fn at_most(&self, limit: &N) -> bool {
        matches!(self, Ratio::Finite(value) if value.at_most(limit))
    }

    pub(super) fn plus(self, other: Self) -> Self {
        match (self, other) {
            (Ratio::Finite(a), Ratio::Finite(b)) => Ratio::Finite(a + &b),
            _ => Ratio::Infinite,
        }
    }

    pub(super) fn larger(self, other: Self) -> Self {
        if other > self { other } else { self }
    }
}

impl<N: fmt::Display> fmt::Display for Ratio<N> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Ratio::Finite(value) => value.fmt(f),
            Ratio::Infinite => f.pad("inf"),
        }
    }
}
