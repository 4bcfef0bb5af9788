//! Weighted set cover.

use scalarize_core::{
    Answer, Bounded, Bounds, Call, Fixings, Oracle, OracleError, Region, Restricted, WithFixings,
};

use super::fixed::CoverScratch;
use super::improve::improve;
use super::pareto::explore;
use super::system::{Cover, Membership, SetSystem};
use crate::InstanceError;
use crate::shared::costs::Costs;
use crate::shared::error::check_size;

/// Weighted set cover, by the greedy algorithm, then local search.
///
/// **Guarantee.** σ = H(d) = 1 + 1/2 + … + 1/d, where d is the size of the largest set. No set of
/// an answer is redundant. Where σ > 1, answers carry a Lagrangian lower bound near that of the LP.
/// [`plain`](Self::plain) leaves out the search and the bound.
///
/// Unless it is plain, it [takes fixings](WithFixings), so that
/// [`Adaptive`](scalarize_core::Adaptive) reaches any factor, in exponential time at worst.
///
/// **Complexity.** O(pm + s(d + log m)) a plain call at worst, for m sets of total size s.
///
/// **Source.** Chvátal (1979).
///
/// ```
/// use scalarize_core::{Call, Oracle};
/// use scalarize_oracles::SetCover;
///
/// let sets = [(vec![0, 1], [1.0, 5.0]), (vec![2], [1.0, 5.0]), (vec![0, 1, 2], [9.0, 1.0])];
/// let oracle = SetCover::new(3, sets)?;
/// let answer = oracle.solve(&Call::new(&[1.0, 0.0]), &mut Default::default())?;
/// assert_eq!(answer.solution().sets(), [0, 1]);
/// assert_eq!(answer.point(), [2.0, 10.0]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct SetCover {
    system: SetSystem,
    sigma: f64,
    improving: bool,
}

/// Sets that together hold every element.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct ChosenSets {
    sets: Vec<usize>,
}

impl ChosenSets {
    /// The sets' places in the input, from 0, in ascending order.
    pub fn sets(&self) -> &[usize] {
        &self.sets
    }
}

impl Cover for ChosenSets {
    fn from_sets(sets: &[usize]) -> Self {
        Self { sets: sets.to_vec() }
    }

    fn to_sets(&self) -> Vec<usize> {
        self.sets.clone()
    }
}

impl SetCover {
    /// An oracle for covering `0..elements`. Each set is its members and its cost in each
    /// objective. A set may be empty, or name a member twice.
    ///
    /// # Errors
    ///
    /// If an element is in no set, a member is out of range, a cost is negative or not finite, or
    /// there is no set to count the objectives from.
    pub fn new<M: IntoIterator<Item = usize>, C: AsRef<[f64]>>(
        elements: usize,
        sets: impl IntoIterator<Item = (M, C)>,
    ) -> Result<Self, InstanceError> {
        check_size(elements)?;
        let (mut memberships, mut rows) = (Vec::new(), Vec::new());
        for (set, (members, costs)) in sets.into_iter().enumerate() {
            for element in members {
                if element >= elements {
                    return Err(InstanceError::UnknownElement { set, element, elements });
                }
                memberships.push(Membership { set: set as u32, element: element as u32 });
            }
            rows.push(costs);
        }
        memberships.sort_unstable();
        memberships.dedup();
        if let Some(element) = first_uncovered(elements, &memberships) {
            return Err(InstanceError::UncoveredElement { element });
        }
        let system = SetSystem::new(Costs::new(rows)?, elements, &memberships);
        let sigma = (1..=system.largest_set().max(1)).rev().map(|k| 1.0 / k as f64).sum();
        Ok(Self { system, sigma, improving: true })
    }

    /// The textbook algorithm alone: no local search, and no lower bound.
    #[must_use]
    pub fn plain(self) -> Self {
        Self { improving: false, ..self }
    }
}

/// Takes memory in proportion to the sets, however many elements are claimed.
fn first_uncovered(elements: usize, memberships: &[Membership]) -> Option<usize> {
    let mut covered = vec![false; elements.min(memberships.len() + 1)];
    for membership in memberships {
        if let Some(covered) = covered.get_mut(membership.element as usize) {
            *covered = true;
        }
    }
    covered.iter().position(|&covered| !covered)
}

impl Oracle for SetCover {
    type Solution = ChosenSets;
    type Scratch = CoverScratch;

    fn objectives(&self) -> usize {
        self.system.costs.objectives()
    }

    fn sigma(&self) -> Option<f64> {
        Some(self.sigma)
    }

    fn non_negative(&self) -> bool {
        true
    }

    fn solve(
        &self,
        call: &Call<'_, ChosenSets>,
        CoverScratch { draft: scratch, .. }: &mut CoverScratch,
    ) -> Result<Answer<ChosenSets>, OracleError> {
        self.system.costs.check_weights(call.weights())?;
        self.system.costs.blend(call.weights(), &mut scratch.prices);
        // On single elements greedy is exact, and so owes an efficient answer. Only order matters.
        if self.sigma == 1.0 {
            self.system.order_exactly(call.weights(), scratch, || call.should_stop())?;
        }
        call.spend(self.system.steps_of_a_call(self.improving));
        self.system.cover_greedily(scratch, || call.should_stop())?;
        let bound = (self.improving && self.sigma > 1.0).then(|| {
            let warm_start = call.warm_start().map(Cover::to_sets);
            improve(&self.system, warm_start, scratch, || call.should_stop())
        });
        let point = self.system.finish(scratch);
        let answer = Answer::new(ChosenSets::from_sets(&scratch.chosen), point);
        Ok(match bound {
            Some(bound) => answer.with_bound(bound),
            None => answer,
        })
    }

    fn with_fixings(
        &self,
    ) -> Option<&dyn WithFixings<Solution = ChosenSets, Scratch = CoverScratch>> {
        self.improving.then_some(self)
    }

    fn step(&self, objective: usize) -> Option<f64> {
        self.system.costs.step(objective).filter(|_| self.improving)
    }
}

/// The elements to fix are the sets. Covers with a redundant one may be passed over.
impl WithFixings for SetCover {
    fn elements(&self) -> usize {
        self.system.costs.len()
    }

    fn solve_fixed(
        &self,
        call: &Call<'_, ChosenSets>,
        fixings: &mut Fixings,
        scratch: &mut CoverScratch,
    ) -> Result<Option<Restricted<ChosenSets>>, OracleError> {
        scratch.solve_fixed(&self.system, call, fixings)
    }

    fn importance(&self, element: usize, weights: &[f64]) -> f64 {
        self.system.costs.imbalance(element, weights)
    }

    fn explore(
        &self,
        call: &Call<'_, ChosenSets>,
        region: &mut Region<ChosenSets>,
        scratch: &mut CoverScratch,
    ) -> Result<(), OracleError> {
        explore(&self.system, call, region, &mut scratch.draft)
    }
}

impl Bounded for SetCover {
    /// LB comes from solutions of the dual LP; UB holds for every cover without redundant sets.
    fn bounds(&self) -> Result<Vec<Bounds>, OracleError> {
        self.system.bounds()
    }
}
