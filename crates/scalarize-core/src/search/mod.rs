//! Searching a region, by whichever ability an oracle has.

mod branching;
mod limits;

use crate::oracle::Relaxed;
use crate::{
    BoxSearch, Call, Fixings, Oracle, OracleError, Region, SearchStyle, Searched, WithFixings,
    WithLimits,
};

pub(crate) use limits::{least_sum, rule_out_below};

/// The search that an oracle's abilities allow. An oracle that wraps another can pass it on as its
/// own [`BoxSearch`].
pub struct Searcher<'a, S, C>(Ability<'a, S, C>);

enum Ability<'a, S, C> {
    Boxes(&'a dyn BoxSearch<Solution = S, Scratch = C>),
    Limits(&'a dyn WithLimits<Solution = S, Scratch = C>),
    Fixings(&'a dyn WithFixings<Solution = S, Scratch = C>),
}

impl<'a, S: Send + Sync, C: Default + Send> Searcher<'a, S, C> {
    /// `None` for an oracle that can only solve weighted sums.
    pub fn of(oracle: &'a (impl Oracle<Solution = S, Scratch = C> + ?Sized)) -> Option<Self> {
        let ability = (oracle.with_limits().map(Ability::Limits))
            .or_else(|| oracle.box_search().map(Ability::Boxes))
            .or_else(|| oracle.with_fixings().map(Ability::Fixings));
        ability.map(Self)
    }

    /// See [`BoxSearch::search`].
    pub fn search(
        &self,
        call: &Call<'_, S>,
        region: &mut Region<S>,
        scratch: &mut C,
    ) -> Result<Searched, OracleError> {
        match self.0 {
            Ability::Boxes(oracle) => oracle.search(call, region, scratch),
            Ability::Limits(oracle) => limits::search(oracle, call, region, scratch),
            Ability::Fixings(oracle) => {
                oracle.explore(call, region, scratch)?;
                // What is left of the region may no longer be the worst part of the front.
                if !region.solutions().is_empty() || !region.spend(0) {
                    return Ok(Searched::Partly);
                }
                let senses = region.senses.clone();
                let mut problem = Subproblems { oracle, call, region, scratch };
                branching::search(&mut problem, oracle.elements(), &senses, call.weights())
            }
        }
    }

    /// See [`BoxSearch::resolution`].
    pub fn resolution(&self) -> f64 {
        match self.0 {
            Ability::Boxes(oracle) => oracle.resolution(),
            Ability::Limits(oracle) => oracle.finest_goal(),
            Ability::Fixings(_) => 0.0,
        }
    }

    /// See [`BoxSearch::style`].
    pub fn style(&self) -> SearchStyle {
        match self.0 {
            Ability::Boxes(oracle) => oracle.style(),
            Ability::Limits(_) => SearchStyle::Limited,
            Ability::Fixings(_) => SearchStyle::Exhaustive,
        }
    }
}

/// Hides the oracle's types, so that the branching is compiled once.
struct Subproblems<'a, S, C> {
    oracle: &'a dyn WithFixings<Solution = S, Scratch = C>,
    call: &'a Call<'a, S>,
    region: &'a mut Region<S>,
    scratch: &'a mut C,
}

impl<S: Send + Sync, C: Default + Send> branching::Problem for Subproblems<'_, S, C> {
    fn solve(
        &mut self,
        weights: &[f64],
        fixings: &mut Fixings,
    ) -> Result<Option<Relaxed>, OracleError> {
        let call = Call { weights, ..*self.call };
        let Some(restricted) = self.oracle.solve_fixed(&call, fixings, self.scratch)? else {
            return Ok(None);
        };
        for answer in restricted.solutions {
            if self.region.gains_from(answer.point()) {
                self.region.add(answer);
            }
        }
        Ok(Some(restricted.optimum))
    }

    fn found(&self) -> usize {
        self.region.solutions().len()
    }

    fn boxes(&self) -> Vec<f64> {
        self.region.closed_boxes(0.0).flatten().collect()
    }

    fn importance(&self, element: usize, weights: &[f64]) -> f64 {
        self.oracle.importance(element, weights)
    }

    fn prove(&mut self, sum: f64) {
        self.region.cut = Some((self.call.weights().to_vec(), sum));
    }

    fn spend(&mut self, steps: usize) -> Result<bool, OracleError> {
        if self.call.should_stop() {
            Err(OracleError::Stopped)
        } else {
            Ok(self.region.spend(steps))
        }
    }
}
