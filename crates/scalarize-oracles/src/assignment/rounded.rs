//! The search in floating point, which rules out nearly all cells.

use scalarize_core::OracleError;

use super::augment::{Matcher, Offer, Shortlist};
use super::layout::Layout;

/// A row is dealt into this many lanes, whose minima are found side by side.
const LANES: usize = 16;
/// A first shortlist reaches up to the minimum of the lane with this rank.
const FIRST_RANK: usize = 7;

#[derive(Debug, Default)]
pub(super) struct Rounded {
    pub(super) matcher: Matcher<f64>,
    blended: Vec<f64>,
    reduced: Vec<f64>,
    widenings: Vec<u8>,
}

impl Rounded {
    pub(super) fn blend(&mut self, layout: &Layout, weights: &[f64]) {
        layout.costs.blend(weights, &mut self.blended);
    }

    /// Assigns every row, starting from these prices, and from 0 where they run out.
    pub(super) fn solve(
        &mut self,
        layout: &Layout,
        prices: impl Iterator<Item = f64>,
        should_stop: impl Fn() -> bool,
    ) -> Result<(), OracleError> {
        let Self { matcher, blended, reduced, widenings } = self;
        matcher.reset(layout.size(), layout.size());
        matcher.prices.iter_mut().zip(prices).for_each(|(price, start)| *price = start);
        widenings.clear();
        widenings.resize(layout.size(), 0);
        let mut widen = |row: usize, prices: &[f64], shortlist: &mut Shortlist<f64>| {
            let places = layout.places(row);
            let (costs, columns) = (&blended[places.clone()], &layout.columns[places.clone()]);
            reduced.clear();
            if layout.is_dense {
                reduced.extend(costs.iter().zip(prices).map(|(cost, price)| cost - price));
            } else {
                let prices = columns.iter().map(|&column| prices[column as usize]);
                reduced.extend(costs.iter().zip(prices).map(|(cost, price)| cost - price));
            }
            shortlist.floor = match widenings[row] {
                0 => lane_minimum(reduced, FIRST_RANK),
                1 => lane_minimum(reduced, LANES - 1),
                _ => None,
            };
            widenings[row] += 1;
            shortlist.offers.clear();
            for_each_up_to(reduced, shortlist.floor.unwrap_or(f64::INFINITY), |at| {
                let place = (places.start + at) as u32;
                shortlist.offers.push(Offer { column: columns[at], place, cost: costs[at] });
            });
        };
        for row in 0..layout.size() {
            if row % super::ROWS_A_LOOK == 0 && should_stop() {
                return Err(OracleError::Stopped);
            }
            widen(row, &matcher.prices, &mut matcher.shortlists[row]);
            if !matcher.assign(row as u32, &mut widen) {
                return Err(overflow());
            }
        }
        if self.value().is_finite() && self.matcher.prices.iter().all(|price| price.is_finite()) {
            Ok(())
        } else {
            Err(overflow())
        }
    }

    /// The weighted sum of the matching.
    pub(super) fn value(&self) -> f64 {
        self.matcher.held.iter().map(|offer| offer.cost).sum()
    }

    pub(super) fn largest_price(&self) -> f64 {
        self.matcher.prices.iter().fold(0.0, |largest, price| price.abs().max(largest))
    }

    /// The rows and places of all cells that an exact optimum may use, row by row.
    ///
    /// For any prices, give each row the dual value that leaves no slack below 0. An assignment
    /// costs a constant plus its slacks, so an optimum has no cell with more slack than all of the
    /// matching has. Poor prices thus lengthen this list, but never make it wrong.
    pub(super) fn contenders(&self, layout: &Layout) -> Vec<(u32, u32)> {
        let matcher = &self.matcher;
        let (mut total_slack, mut largest) = (0.0, 0.0_f64);
        let dual = |(shortlist, held): (&Shortlist<f64>, &Offer<f64>)| {
            let own = matcher.reduced(held);
            let listed = shortlist.offers.iter().map(|offer| matcher.reduced(offer));
            let least = listed.chain(shortlist.floor).fold(own, f64::min);
            total_slack += own - least;
            largest = largest.max(least.abs());
            least
        };
        let duals: Vec<f64> = matcher.shortlists.iter().zip(&matcher.held).map(dual).collect();
        // What rounding and underflow can do to one small slack. Two assignments are compared.
        let error = (layout.costs.objectives() + 4) as f64
            * (f64::EPSILON * (largest + self.largest_price()) + f64::MIN_POSITIVE);
        let allowance = 2.0 * (total_slack + (2 * layout.size() + 1) as f64 * error);

        let mut contenders = Vec::new();
        for ((shortlist, dual), row) in matcher.shortlists.iter().zip(duals).zip(0..) {
            let mut consider = |place: usize| {
                let price = matcher.prices[layout.columns[place] as usize];
                if self.blended[place] - price - dual <= allowance {
                    contenders.push((row, place as u32));
                }
            };
            if shortlist.floor.is_some_and(|floor| floor - dual <= allowance) {
                layout.places(row as usize).for_each(consider);
            } else {
                shortlist.offers.iter().for_each(|offer| consider(offer.place as usize));
            }
        }
        contenders
    }
}

fn overflow() -> OracleError {
    OracleError::failed("the prices of the columns overflow")
}

/// A value with more than `rank` of `values` at or below it, or `None` if there are only few.
fn lane_minimum(values: &[f64], rank: usize) -> Option<f64> {
    if values.len() < 2 * LANES {
        return None;
    }
    let mut minima = [f64::INFINITY; LANES];
    for chunk in values.as_chunks::<LANES>().0 {
        for lane in 0..LANES {
            minima[lane] = if minima[lane] < chunk[lane] { minima[lane] } else { chunk[lane] };
        }
    }
    Some(*minima.select_nth_unstable_by(rank, f64::total_cmp).1)
}

/// Visits the index of each value up to `limit`, without a branch for each that is above.
fn for_each_up_to(values: &[f64], limit: f64, mut visit: impl FnMut(usize)) {
    let (chunks, rest) = values.as_chunks::<LANES>();
    for (number, chunk) in chunks.iter().enumerate() {
        let mut hits = 0_u32;
        for (lane, &value) in chunk.iter().enumerate() {
            hits |= u32::from(value <= limit) << lane;
        }
        while hits != 0 {
            visit(number * LANES + hits.trailing_zeros() as usize);
            hits &= hits - 1;
        }
    }
    (values.len() - rest.len()..values.len()).filter(|&at| values[at] <= limit).for_each(visit);
}
