//! Dynamic programming outwards from the greedy solution.
//!
//! Items are sorted by value for their size, and those before the first that does not fit are
//! packed. The search then considers in turn putting in the next item and taking out the last.
//! It keeps the partial solutions that no lighter one matches and that could still be optimal.

use scalarize_core::{Call, OracleError};

use super::trail::Trail;
use super::{ChosenItems, Knapsack};
use crate::shared::costs::dot;

/// The most partial solutions of one call, which holds its memory to under a gigabyte.
const MOST_STORED: usize = 1 << 23;

#[derive(Clone, Copy, Debug)]
struct Item {
    index: usize,
    size: i128,
    /// Its share of the weighted profit of all items.
    value: f64,
    density: f64,
}

/// A partial solution. Its room is negative while it is too heavy.
#[derive(Clone, Copy, Debug)]
struct State {
    room: i128,
    value: f64,
    last: u32,
}

/// What the items that are still open can do for a state.
struct Prospect {
    /// The best density that could be put in.
    gain: f64,
    /// The worst density that could be taken out.
    loss: f64,
    removable: i128,
}

impl Prospect {
    /// A value that no feasible completion of `state` exceeds.
    fn of(&self, state: State) -> f64 {
        if state.room < -self.removable {
            return f64::NEG_INFINITY;
        }
        state.value + state.room as f64 * if state.room < 0 { self.loss } else { self.gain }
    }
}

#[derive(Debug, Default)]
pub(super) struct Search {
    items: Vec<Item>,
    /// In order of falling room and rising value.
    states: Vec<State>,
    merged: Vec<State>,
    trail: Trail,
    /// The best value of a feasible state so far.
    best: f64,
    /// More than rounding can add to a difference of values or bounds.
    slack: f64,
}

impl Search {
    /// The best choice among the items that have a size.
    pub(super) fn run(
        &mut self,
        knapsack: &Knapsack,
        call: &Call<'_, ChosenItems>,
    ) -> Result<Vec<usize>, OracleError> {
        self.sort_items(knapsack, call.weights());
        let (count, capacity) = (self.items.len(), i128::from(knapsack.capacity));
        let mut greedy = State { room: capacity, value: 0.0, last: Trail::START };
        let mut packed = 0;
        while let Some(item) = self.items.get(packed).filter(|item| item.size <= greedy.room) {
            greedy.room -= item.size;
            greedy.value += item.value;
            packed += 1;
        }
        self.trail.reset(knapsack.profits.objectives());
        self.states.clear();
        self.states.push(greedy);
        self.best = greedy.value;
        self.slack = 8.0 * f64::EPSILON * (count + call.weights().len() + 4) as f64;

        let (mut core, mut removable) = (packed..packed, capacity - greedy.room);
        while core.len() < count {
            let adds = core.end < count && (core.start == 0 || core.len().is_multiple_of(2));
            core = if adds { core.start..core.end + 1 } else { core.start - 1..core.end };
            let item = self.items[if adds { core.end - 1 } else { core.start }];
            removable -= if adds { 0 } else { item.size };
            let density = |item: Option<&Item>| item.map_or(0.0, |item| item.density);
            let gain = density(self.items.get(core.end));
            let loss = density(self.items[..core.start].last());
            self.branch(knapsack, call, item, adds, &Prospect { gain, loss, removable })?;
        }

        // With no item left to take out, every state fits.
        let optimum = self.states.last().unwrap_or(&greedy);
        let mut chosen = vec![false; knapsack.sizes.len()];
        let toggled = self.items[..packed].iter().map(|item| item.index);
        toggled.chain(self.trail.items(optimum.last)).for_each(|item| chosen[item] ^= true);
        Ok((0..chosen.len()).filter(|&item| chosen[item]).collect())
    }

    fn sort_items(&mut self, knapsack: &Knapsack, weights: &[f64]) {
        let profit = |index| dot(weights, knapsack.profits.row(index));
        let total = knapsack.sized().map(profit).sum::<f64>().max(f64::MIN_POSITIVE);
        self.items.clear();
        self.items.extend(knapsack.sized().map(|index| {
            let (size, value) = (knapsack.sizes[index], profit(index) / total);
            Item { index, size: size.into(), value, density: value / size as f64 }
        }));
        self.items.sort_by(|a, b| b.density.total_cmp(&a.density));
    }

    /// Merges the states with their copies in which `item` is put in or taken out.
    fn branch(
        &mut self,
        knapsack: &Knapsack,
        call: &Call<'_, ChosenItems>,
        item: Item,
        adds: bool,
        prospect: &Prospect,
    ) -> Result<(), OracleError> {
        let Self { states, merged, trail, best, slack, .. } = self;
        let (size, value) = if adds { (item.size, item.value) } else { (-item.size, -item.value) };
        let (mut kept, mut changed) = (0, 0);
        call.spend(250 + 30 * states.len());
        merged.clear();
        while kept + changed < 2 * states.len() {
            if (kept + changed).is_multiple_of(1 << 10) && call.should_stop() {
                return Err(OracleError::Stopped);
            }
            let is_change = kept == states.len()
                || states.get(changed).is_some_and(|from| from.room - size > states[kept].room);
            let state = if is_change {
                let from = states[changed];
                changed += 1;
                let last = trail.push(from.last, item.index, adds);
                State { room: from.room - size, value: from.value + value, last }
            } else {
                kept += 1;
                states[kept - 1]
            };
            // A state that can only tie stays: it may lead to a better point.
            let survives = prospect.of(state) >= *best - *slack
                && merged.last().is_none_or(|lighter| {
                    if (state.value - lighter.value).abs() > *slack {
                        return state.value > lighter.value;
                    }
                    trail
                        .compare(&knapsack.profits, call.weights(), state.last, lighter.last)
                        .is_gt()
                });
            if survives {
                merged.pop_if(|other| other.room == state.room);
                merged.push(state);
                if state.room >= 0 {
                    *best = best.max(state.value);
                }
            } else if is_change {
                trail.pop();
            }
            if trail.len() > MOST_STORED {
                return Err(OracleError::failed(format!(
                    "this knapsack needs more than {MOST_STORED} partial solutions; coarser item \
                     weights would need fewer"
                )));
            }
        }
        std::mem::swap(states, merged);
        Ok(())
    }
}
