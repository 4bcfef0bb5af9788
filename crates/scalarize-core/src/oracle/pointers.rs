//! A pointer to an oracle is an oracle.

use std::sync::Arc;

use super::{
    Answer, Bounded, BoxSearch, Call, Oracle, OracleError, WithFixings, WithLimits, WithMixes,
};
use crate::{Bounds, Sense};

macro_rules! forward {
    ($pointer:ty $(, $bound:path)?) => {
        impl<O: Oracle + ?Sized $(+ $bound)?> Oracle for $pointer {
            type Solution = O::Solution;
            type Scratch = O::Scratch;

            fn objectives(&self) -> usize {
                O::objectives(self)
            }

            fn sense(&self, objective: usize) -> Sense {
                O::sense(self, objective)
            }

            fn sigma(&self) -> Option<f64> {
                O::sigma(self)
            }

            fn non_negative(&self) -> bool {
                O::non_negative(self)
            }

            fn solve(
                &self,
                call: &Call<'_, O::Solution>,
                scratch: &mut O::Scratch,
            ) -> Result<Answer<O::Solution>, OracleError> {
                O::solve(self, call, scratch)
            }

            fn box_search(
                &self,
            ) -> Option<&dyn BoxSearch<Solution = O::Solution, Scratch = O::Scratch>> {
                O::box_search(self)
            }

            fn with_limits(
                &self,
            ) -> Option<&dyn WithLimits<Solution = O::Solution, Scratch = O::Scratch>> {
                O::with_limits(self)
            }

            fn with_fixings(
                &self,
            ) -> Option<&dyn WithFixings<Solution = O::Solution, Scratch = O::Scratch>> {
                O::with_fixings(self)
            }

            fn with_mixes(
                &self,
            ) -> Option<&dyn WithMixes<Solution = O::Solution, Scratch = O::Scratch>> {
                O::with_mixes(self)
            }

            fn takes_hints(&self) -> bool {
                O::takes_hints(self)
            }

            fn step(&self, objective: usize) -> Option<f64> {
                O::step(self, objective)
            }
        }

        impl<O: Bounded + ?Sized $(+ $bound)?> Bounded for $pointer {
            fn bounds(&self) -> Result<Vec<Bounds>, OracleError> {
                O::bounds(self)
            }

            fn bounds_within(
                &self,
                call: &Call<'_, O::Solution>,
            ) -> Result<Vec<Bounds>, OracleError> {
                O::bounds_within(self, call)
            }
        }
    };
}

forward!(&O);
forward!(Box<O>);
forward!(Arc<O>, Send);
