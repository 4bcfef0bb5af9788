//! A lower bound near the LP's, and a fractional cover, by subgradient ascent.
//!
//! Let each element offer a payment u ≥ 0. No cover costs less than the sum of the payments, less
//! what each set is offered beyond its price.

use super::system::SetSystem;

/// How many steps the ascent takes.
pub(super) const ROUNDS: usize = 150;

/// The share of the gap that the first and the last step aim to close.
const FIRST_STEP: f64 = 2.0;
const LAST_STEP: f64 = 0.02;

/// The weight of the newest round in the direction, and in the fractional cover.
const DIRECTION_RATE: f64 = 0.3;
const USAGE_RATE: f64 = 0.06;

pub(super) struct Ascent<'a> {
    system: &'a SetSystem,
    prices: &'a [f64],
    /// A factor that lifts the rounded sum of a set's payments above the exact one.
    round_up: f64,
    payments: Vec<f64>,
    /// The price of each element's cheapest set: the limit and the scale of its payment.
    caps: Vec<f64>,
    /// For each element, 1 less the number of overpaid sets that hold it.
    shortfall: Vec<f64>,
    direction: Vec<f64>,
    share: f64,
    /// How often each set was overpaid of late, which tends to a solution of the LP.
    pub(super) usage: Vec<f64>,
    /// The best bound so far.
    pub(super) bound: f64,
}

impl<'a> Ascent<'a> {
    pub(super) fn new(system: &'a SetSystem, prices: &'a [f64]) -> Self {
        let caps: Vec<f64> = system.for_each_element(|set| prices[set], f64::min).collect();
        Self {
            system,
            prices,
            round_up: 1.0 + (system.largest_set() + 2) as f64 * f64::EPSILON,
            payments: system.least_shares(prices).collect(),
            shortfall: vec![0.0; caps.len()],
            direction: vec![0.0; caps.len()],
            caps,
            share: FIRST_STEP,
            usage: vec![0.0; prices.len()],
            bound: 0.0,
        }
    }

    /// Takes one step. `known` is the price of some cover.
    pub(super) fn step(&mut self, known: f64) {
        let bound = self.evaluate();
        self.bound = self.bound.max(bound);
        let mut norm = 0.0;
        for (element, direction) in self.direction.iter_mut().enumerate() {
            let (shortfall, cap) = (self.shortfall[element], self.caps[element]);
            *direction += DIRECTION_RATE * (shortfall - *direction);
            if self.payments[element] > 0.0 || shortfall > 0.0 {
                norm += cap * shortfall * shortfall;
            }
        }
        // A step beyond the caps is of no use, and the norm may be 0.
        let step = (self.share * (known - self.bound) / norm).min(1.0);
        for ((payment, direction), &cap) in
            self.payments.iter_mut().zip(&self.direction).zip(&self.caps)
        {
            *payment = (*payment + step * direction * cap).max(0.0).min(cap);
        }
        self.share *= (LAST_STEP / FIRST_STEP).powf(1.0 / ROUNDS as f64);
    }

    /// The bound of the present payments. It is NaN or -∞ if a sum overflows.
    fn evaluate(&mut self) -> f64 {
        self.shortfall.fill(1.0);
        let mut overpaid = 0.0;
        for (set, (&price, usage)) in self.prices.iter().zip(&mut self.usage).enumerate() {
            let members = self.system.members.of(set);
            let offered: f64 = members.iter().map(|&e| self.payments[e as usize]).sum();
            let excess = offered * self.round_up - price;
            *usage *= 1.0 - USAGE_RATE;
            if excess >= 0.0 {
                overpaid += excess;
                *usage += USAGE_RATE;
                members.iter().for_each(|&element| self.shortfall[element as usize] -= 1.0);
            }
        }
        let paid: f64 = self.payments.iter().sum();
        // Neither sum has a negative term, so each term costs it one rounding of EPSILON / 2.
        let roundings = (self.payments.len() + self.prices.len() + 4) as f64;
        paid - overpaid - roundings * f64::EPSILON * (paid + overpaid)
    }
}
