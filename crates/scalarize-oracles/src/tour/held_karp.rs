//! The Held-Karp bound: subgradient ascent on the prices of [1-trees](super::one_tree). It needs no metric.
//!
//! The ascent works on a core of short edges. Now and then a pass over all edges adds those that
//! would improve the tree, and only the bound after such a pass counts.

use scalarize_core::{OracleError, TOLERANCE};

use super::links::Links;
use super::one_tree::{Edge, OneTree};

/// The edges that each city brings into the core.
const CORE_DEGREE: usize = 6;
/// The share of a step's direction that carries over, which damps zigzags.
const MOMENTUM: f64 = 0.4;
/// A step aims at the target, but at least and at most these shares of it above the bound.
const LEAST_AIM: f64 = 0.003;
const MOST_AIM: f64 = 0.1;
/// The rounds between two passes: so many, or one for every so many cities, as passes take quadratic time.
const PASS_PERIOD: usize = 50;
const CITIES_OF_A_ROUND: usize = 100;
/// The edges of a pass between two looks at the clock.
const CLOCK_PERIOD: usize = 1 << 16;

/// How long an ascent is.
#[derive(Clone, Copy)]
pub(super) struct Schedule {
    rounds: usize,
    /// The share of the aim that the first and the last step try to gain.
    first_step: f64,
    last_step: f64,
}

impl Schedule {
    /// From prices of 0. The prices of split stops have further to go.
    pub(super) fn cold(links: Links) -> Self {
        let rounds = (2 * links.cities()).clamp(20, 200) * if links.are_one_way { 4 } else { 1 };
        Self { rounds, first_step: 2.0, last_step: 0.03 }
    }

    /// From the prices of a similar call.
    pub(super) fn warm(cities: usize) -> Self {
        Self { rounds: cities.clamp(10, 30), first_step: 1.5, last_step: 0.2 }
    }
}

#[derive(Debug, Default)]
pub(super) struct HeldKarp {
    /// One for each city: where an ascent starts, and then the best that it found.
    pub(super) prices: Vec<f64>,
    /// The forced edges, and then the free ones that the ascent uses.
    pub(super) core: Vec<Edge>,
    /// How often each edge of the core was in a tree, with late rounds counting most.
    pub(super) uses: Vec<f64>,
    /// The least 1-tree of all edges under the prices.
    pub(super) tree: OneTree,
    /// The work of the last ascent.
    pub(super) steps: usize,
    forced: usize,
    /// Whether the core has every edge.
    is_whole: bool,
    /// The best bound that holds for all edges.
    proven: f64,
}

impl HeldKarp {
    /// A length that no tour of three or more cities is below. `known` is the length of some tour.
    pub(super) fn of_all<All: Iterator<Item = Edge>>(
        &mut self,
        links: Links,
        edges: impl Fn() -> All,
        known: f64,
        should_stop: &dyn Fn() -> bool,
    ) -> f64 {
        self.prices = vec![0.0; links.cities()];
        let target = known * (1.0 - TOLERANCE);
        // What was proven before a stop holds all the same.
        let _ = self.ascend(links.ties(), edges, target, Schedule::cold(links), should_stop);
        self.proven
    }

    /// Raises a bound on the tours of the `forced` and some `free` edges. Returns that of the final
    /// [tree](Self::tree), or `None` if there is no such tour within `target`.
    pub(super) fn ascend<Free: Iterator<Item = Edge>>(
        &mut self,
        forced: impl IntoIterator<Item = Edge>,
        free: impl Fn() -> Free,
        target: f64,
        Schedule { rounds, first_step, last_step }: Schedule,
        should_stop: &dyn Fn() -> bool,
    ) -> Result<Option<f64>, OracleError> {
        let cities = self.prices.len();
        // Below this no sum of prices and lengths overflows.
        let most = f64::MAX / (16 * cities) as f64;
        self.prices.iter_mut().for_each(|price| *price = price.clamp(-most, most));
        (self.proven, self.steps) = (0.0, 0);
        self.core.clear();
        self.core.extend(forced);
        self.forced = self.core.len();
        self.choose_core(free(), should_stop)?;
        let Some(mut best) = self.pass(free(), should_stop)? else { return Ok(None) };
        let (mut prices, mut direction) = (self.prices.clone(), vec![0.0; cities]);
        let decay = (last_step / first_step).powf(1.0 / rounds as f64);
        let mut share = first_step;
        self.uses.clear();
        for round in 1..=rounds {
            if best > target || self.tree.is_tour() {
                break;
            } else if should_stop() {
                return Err(OracleError::Stopped);
            }
            self.uses.resize(self.core.len(), 0.0);
            self.tree.taken.iter().for_each(|&at| self.uses[at as usize] += round as f64);
            let scale = if target.is_finite() { target } else { best.abs() };
            let aim = (target - best).max(LEAST_AIM * scale).min(MOST_AIM * scale);
            let norm: f64 = self.tree.excess.iter().map(|excess| excess * excess).sum();
            let step = share * aim / norm;
            for city in 0..cities {
                direction[city] =
                    MOMENTUM * direction[city] + (1.0 - MOMENTUM) * self.tree.excess[city];
                prices[city] = (prices[city] + step * direction[city]).clamp(-most, most);
            }
            share *= decay;

            self.steps += self.steps_of_a_tree();
            let Some(bound) = self.tree.span(&self.core, self.forced, &prices) else {
                return Ok(None);
            };
            if bound > best || self.tree.is_tour() {
                best = bound;
                self.prices.copy_from_slice(&prices);
            }
            let is_due =
                round % PASS_PERIOD.max(cities / CITIES_OF_A_ROUND) == 0 || round == rounds;
            if best > target || self.tree.is_tour() || is_due {
                let Some(bound) = self.pass(free(), should_stop)? else { return Ok(None) };
                best = bound;
                prices.copy_from_slice(&self.prices);
            }
        }
        Ok((self.proven <= target).then_some(best))
    }

    /// Puts each city's cheapest edges into the core.
    fn choose_core(
        &mut self,
        mut free: impl Iterator<Item = Edge>,
        should_stop: &dyn Fn() -> bool,
    ) -> Result<(), OracleError> {
        let spare = (f64::INFINITY, Edge { ends: [0; 2], length: 0.0 });
        let (mut cheapest, mut count) = (vec![[spare; CORE_DEGREE]; self.prices.len()], 0);
        free.try_for_each(|edge| {
            count += 1;
            if count % CLOCK_PERIOD == 0 && should_stop() {
                return Err(OracleError::Stopped);
            }
            let priced = edge.priced(&self.prices);
            for city in edge.cities() {
                let (list, mut at) = (&mut cheapest[city], CORE_DEGREE - 1);
                if priced < list[at].0 {
                    while at > 0 && priced < list[at - 1].0 {
                        list[at] = list[at - 1];
                        at -= 1;
                    }
                    list[at] = (priced, edge);
                }
            }
            Ok(())
        })?;
        for (city, list) in cheapest.iter().enumerate() {
            for &(_, edge) in list.iter().filter(|(priced, _)| priced.is_finite()) {
                // An edge that both of its cities chose enters at the lesser.
                let [_, lesser] = edge.cities();
                if city == lesser
                    || cheapest[lesser].iter().all(|(_, other)| other.ends != edge.ends)
                {
                    self.core.push(edge);
                }
            }
        }
        self.is_whole = self.core.len() - self.forced == count;
        self.steps += 12 * count + 100 * self.core.len();
        Ok(())
    }

    /// Makes the tree least among all edges under the prices, and returns its bound. An edge that
    /// improves no tree on the way cannot improve the last, so one pass is enough.
    fn pass(
        &mut self,
        mut free: impl Iterator<Item = Edge>,
        should_stop: &dyn Fn() -> bool,
    ) -> Result<Option<f64>, OracleError> {
        let (mut bound, old, is_whole) = (self.span(), self.core.len(), self.is_whole);
        let mut count = 0;
        // Unlike a loop, this runs along each row of a matrix at full speed.
        let offer = |edge: Edge| {
            count += 1;
            if count % CLOCK_PERIOD == 0 && should_stop() {
                return Err(OracleError::Stopped);
            } else if !self.tree.loses(&edge, &self.prices, 0.0) {
                self.add_to_core(edge, old);
            }
            Ok(())
        };
        (!is_whole).then(|| free.try_for_each(offer)).transpose()?;
        self.steps += 14 * count;
        if self.core.len() > old {
            bound = self.span();
        }
        self.proven = self.proven.max(bound.unwrap_or(0.0));
        Ok(bound)
    }

    /// Keeps the core small: of many edges from `first` on, only those of the least tree stay.
    #[cold]
    fn add_to_core(&mut self, edge: Edge, first: usize) {
        self.core.push(edge);
        if self.core.len() - first <= 2 * self.prices.len() {
            return;
        }
        self.span();
        let taken = self.tree.taken.iter().map(|&at| at as usize).filter(|&at| at >= first);
        let kept: Vec<_> = taken.map(|at| self.core[at]).collect();
        self.core.splice(first.., kept);
    }

    fn span(&mut self) -> Option<f64> {
        self.steps += self.steps_of_a_tree();
        self.tree.span(&self.core, self.forced, &self.prices)
    }

    fn steps_of_a_tree(&self) -> usize {
        let free = self.core.len() - self.forced;
        25 * self.prices.len() + free * (16 + 2 * (free + 1).ilog2() as usize)
    }
}
