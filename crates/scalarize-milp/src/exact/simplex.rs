//! The simplex method with bounded variables, in doubles or in fractions.
//!
//! It minimises `costs · x` subject to `matrix · x = 0`. The dual method finds a feasible basis,
//! under costs that are shifted as far as it needs, and the primal method finishes under the true ones.

use std::cmp::Ordering;

use super::effort::{Effort, Scalar, Spent};
use super::inverse::{Inverse, Matrix, Sparse};
use super::pricing::Lengths;
use crate::system::Range;
use crate::vertex::Place;

/// Tolerances for doubles, where the matrix and the costs are scaled to about 1.
const FEASIBLE: f64 = 1e-9;
const OPTIMAL: f64 = 1e-12;
const SMALLEST_PIVOT: f64 = 1e-11;
/// A smaller entry of the tableau is left over from cancellation, and would only make it dense.
const NOISE: f64 = 1e-14;
const PERTURBATION: f64 = 1e-8;

const UPDATES_BEFORE_REFACTORING: usize = 40;
/// After this many pivots in a row without gain, doubles perturb their costs,
const STALL_BEFORE_PERTURBING: usize = 20;
/// and after this many Bland's rule takes over, which cannot cycle.
const STALL_BEFORE_BLANDS_RULE: usize = 200;

pub(crate) enum Solved<N> {
    Optimal,
    /// With multiples of the rows whose sum no values within the bounds can meet.
    Infeasible(Vec<N>),
    Unbounded,
    /// Rounding has led it astray.
    Lost,
}

/// The basic variables, with the squared lengths of their dual edges.
pub(super) struct Basis(Vec<(usize, f64)>);

pub(super) struct Simplex<N> {
    pub(super) matrix: Matrix<N>,
    pub(super) ranges: Vec<Range<N>>,
    pub(super) costs: Vec<N>,
    pub(super) places: Vec<Place>,
    pub(super) values: Vec<N>,
    /// The basic variable of each row. It is empty while `inverse` does not match `places`.
    head: Vec<usize>,
    inverse: Inverse<N>,
    pub(super) reduced: Vec<N>,
    /// Whether `reduced` belongs to other costs than the true ones.
    is_shifted: bool,
    stall: usize,
    /// Of the dual method's edges, by basic variable.
    dual_lengths: Lengths,
    /// Of the primal method's edges, in the variables that were not basic when it began.
    primal_lengths: Lengths,
    is_measured: Vec<bool>,
    /// The rows without the variables that are fixed and not basic, if pivots are to skip those.
    live_rows: Option<Vec<Sparse<N>>>,
    /// The dual method stops above this cost, as if it were at the optimum.
    pub(super) cutoff: f64,
}

/// A variable that could end a step, which it would at `room / rate`.
struct Blocker<N> {
    at: usize,
    ratio: N,
    rate: N,
}

fn ascending<N: Scalar>(a: &N, b: &N) -> Ordering {
    if N::IS_EXACT {
        a.partial_cmp(b).unwrap_or(Ordering::Equal)
    } else {
        a.roughly().total_cmp(&b.roughly())
    }
}

fn drop_noise<N: Scalar>(values: &mut [N]) {
    if !N::IS_EXACT {
        values.iter_mut().filter(|v| v.roughly().abs() < NOISE).for_each(|v| *v = N::ZERO);
    }
}

impl<N: Scalar> Blocker<N> {
    fn new(at: usize, room: N, rate: N) -> Self {
        Self { at, ratio: if room > N::ZERO { room / &rate } else { N::ZERO }, rate }
    }
}

impl<N: Scalar> Simplex<N> {
    /// `ranges` and `costs` cover the slacks too.
    pub(super) fn new(matrix: Matrix<N>, ranges: Vec<Range<N>>, costs: Vec<N>) -> Self {
        let zeros = vec![N::ZERO; costs.len()];
        let mut simplex = Self {
            matrix,
            ranges,
            costs,
            places: Vec::new(),
            values: zeros.clone(),
            head: Vec::new(),
            inverse: Inverse::identity(),
            reduced: zeros,
            is_shifted: false,
            stall: 0,
            dual_lengths: Lengths::default(),
            primal_lengths: Lengths::default(),
            is_measured: Vec::new(),
            live_rows: None,
            cutoff: f64::INFINITY,
        };
        simplex.start_from_slacks();
        simplex
    }

    pub(super) fn start_from_slacks(&mut self) {
        let place = |at| if at < self.matrix.first_slack() { Place::Lower } else { Place::Basic };
        self.start_from((0..self.costs.len()).map(place).collect());
    }

    pub(super) fn start_from(&mut self, places: Vec<Place>) {
        self.dual_lengths.reset(places.len());
        self.places = places;
        self.head.clear();
    }

    pub(super) fn basis(&self) -> Basis {
        Basis(self.head.iter().map(|&at| (at, self.dual_lengths.square(at))).collect())
    }

    pub(super) fn return_to(&mut self, Basis(basics): &Basis) {
        self.start_from(vec![Place::Lower; self.places.len()]);
        for &(at, square) in basics {
            self.places[at] = Place::Basic;
            self.dual_lengths.set(at, square);
        }
    }

    /// Lets pivots skip the variables that are fixed now, whose reduced costs then go stale. It has to
    /// be called again whenever the ranges or the basis are changed.
    pub(super) fn skip_fixed(&mut self) {
        let rows = self.live_rows.get_or_insert_with(|| vec![Vec::new(); self.matrix.rows.len()]);
        rows.iter_mut().for_each(Vec::clear);
        for (at, Range { lower, upper }) in self.ranges.iter().enumerate() {
            if lower.is_none() || lower != upper || self.places[at] == Place::Basic {
                let column = &self.matrix.columns[at];
                column.iter().for_each(|(row, value)| rows[*row].push((at, value.clone())));
            }
        }
    }

    /// About the cost of the present values.
    pub(super) fn cost(&self) -> f64 {
        self.costs.iter().zip(&self.values).map(|(cost, x)| cost.roughly() * x.roughly()).sum()
    }

    /// Solves from the last basis, whatever has become of the ranges.
    pub(super) fn solve(&mut self, effort: &mut Effort<'_>) -> Result<Solved<N>, Spent> {
        let mut pivots_left = if N::IS_EXACT { usize::MAX } else { 1000 + 20 * self.costs.len() };
        if self.head.is_empty() {
            self.refactor(effort)?;
        }
        self.price(effort)?;
        self.rest_at_bounds();
        self.solve_for_basics(effort)?;
        for is_primal in [false, true] {
            if is_primal && self.is_shifted {
                self.price(effort)?;
            }
            if is_primal {
                self.primal_lengths.reset(self.places.len());
                self.is_measured = self.places.iter().map(|&place| place != Place::Basic).collect();
            }
            self.stall = 0;
            loop {
                if self.inverse.updates >= UPDATES_BEFORE_REFACTORING {
                    self.refactor(effort)?;
                    self.solve_for_basics(effort)?;
                    if is_primal && !N::IS_EXACT {
                        self.price(effort)?;
                    }
                }
                effort.spend(self.costs.len())?;
                let may_stop = !is_primal && self.cutoff.is_finite() && pivots_left % 4 == 0;
                if may_stop && self.cost() > self.cutoff {
                    return Ok(Solved::Optimal);
                }
                match if is_primal { self.primal_step(effort)? } else { self.dual_step(effort)? } {
                    Some(Solved::Optimal) => break,
                    Some(ending) => return Ok(ending),
                    None if pivots_left == 0 => return Ok(Solved::Lost),
                    None => pivots_left -= 1,
                }
            }
        }
        Ok(Solved::Optimal)
    }

    /// The multiples of the rows that cancel the basic variables' costs.
    pub(super) fn duals(&self, effort: &mut Effort<'_>) -> Result<Vec<N>, Spent> {
        let mut duals: Vec<_> = self.head.iter().map(|&at| self.costs[at].clone()).collect();
        self.inverse.apply_to_row(&mut duals, effort)?;
        Ok(duals)
    }

    /// The length of a basic variable's dual edge.
    pub(super) fn edge_length(&self, at: usize) -> f64 {
        self.dual_lengths.square(at).sqrt()
    }

    fn refactor(&mut self, effort: &mut Effort<'_>) -> Result<(), Spent> {
        let basic: Vec<_> =
            (0..self.places.len()).filter(|&at| self.places[at] == Place::Basic).collect();
        (self.inverse, self.head) = Inverse::of(&self.matrix, &basic, effort)?;
        basic.iter().for_each(|&at| self.places[at] = Place::Lower);
        self.head.iter().for_each(|&at| self.places[at] = Place::Basic);
        Ok(())
    }

    /// Subtracts multiples of the rows from `row`.
    fn subtract_rows(
        rows: &[Sparse<N>],
        row: &mut [N],
        multiples: &[N],
        effort: &mut Effort<'_>,
    ) -> Result<(), Spent> {
        for (entries, multiple) in rows.iter().zip(multiples).filter(|(_, m)| !m.is_zero()) {
            entries.iter().for_each(|(at, value)| row[*at].subtract_product(value, multiple));
            effort.spend(entries.len() * multiple.steps())?;
        }
        Ok(())
    }

    fn price(&mut self, effort: &mut Effort<'_>) -> Result<(), Spent> {
        let mut reduced = self.costs.clone();
        Self::subtract_rows(&self.matrix.rows, &mut reduced, &self.duals(effort)?, effort)?;
        (self.reduced, self.is_shifted) = (reduced, false);
        Ok(())
    }

    /// Puts each variable that is not basic at the bound that its reduced cost prefers. Where there
    /// is none, its cost is shifted until it prefers nothing.
    fn rest_at_bounds(&mut self) {
        let tolerance = N::tolerance(OPTIMAL);
        for at in 0..self.places.len() {
            if self.places[at] == Place::Basic {
                continue;
            }
            let has_preference = self.reduced[at].size() > tolerance;
            let wants_upper = if has_preference {
                self.reduced[at] < N::ZERO
            } else {
                self.places[at] == Place::Upper
            };
            let Range { lower, upper } = &self.ranges[at];
            let is_met = if wants_upper { upper } else { lower }.is_some();
            let is_upper = upper.is_some() && (wants_upper || lower.is_none());
            self.rest(at, is_upper);
            if has_preference && !is_met {
                (self.reduced[at], self.is_shifted) = (N::ZERO, true);
            }
        }
    }

    fn rest(&mut self, at: usize, is_upper: bool) {
        let Range { lower, upper } = &self.ranges[at];
        let (place, bound) = if is_upper { (Place::Upper, upper) } else { (Place::Lower, lower) };
        (self.places[at], self.values[at]) = (place, bound.clone().unwrap_or(N::ZERO));
    }

    fn solve_for_basics(&mut self, effort: &mut Effort<'_>) -> Result<(), Spent> {
        let mut sums = vec![N::ZERO; self.head.len()];
        for (at, value) in self.values.iter().enumerate() {
            if self.places[at] != Place::Basic && !value.is_zero() {
                let column = &self.matrix.columns[at];
                column.iter().for_each(|(row, entry)| sums[*row].subtract_product(entry, value));
                effort.spend(column.len() * value.steps())?;
            }
        }
        self.inverse.apply(&mut sums, effort)?;
        self.head.iter().zip(sums).for_each(|(&at, value)| self.values[at] = value);
        Ok(())
    }

    /// How far a variable can move, if there is an end to it.
    fn room(&self, at: usize, upwards: bool) -> Option<N> {
        let (Range { lower, upper }, value) = (&self.ranges[at], &self.values[at]);
        Some(if upwards { upper.clone()? - value } else { value.clone() - lower.as_ref()? })
    }

    fn can_move(&self, at: usize, upwards: bool) -> bool {
        let (Range { lower, upper }, value) = (&self.ranges[at], &self.values[at]);
        self.places[at] != Place::Basic
            && if upwards {
                upper.as_ref().is_none_or(|u| value < u)
            } else {
                lower.as_ref().is_none_or(|l| value > l)
            }
    }

    fn follows_blands_rule(&self) -> bool {
        self.stall > STALL_BEFORE_BLANDS_RULE
    }

    /// The first of the `offers` under Bland's rule, and otherwise the largest.
    fn choose<T>(&self, offers: impl Iterator<Item = (usize, f64, T)>) -> Option<T> {
        if self.follows_blands_rule() {
            offers.min_by_key(|offer| offer.0).map(|offer| offer.2)
        } else {
            offers.max_by(|a, b| a.1.total_cmp(&b.1)).map(|offer| offer.2)
        }
    }

    /// Of the blockers that come first, up to `tolerance`, the steadiest pivot (Harris's test).
    fn first_blocker<'b>(
        &self,
        blockers: &'b [Blocker<N>],
        tolerance: f64,
        variable: impl Fn(usize) -> usize,
    ) -> Option<&'b Blocker<N>> {
        let reach = blockers
            .iter()
            .map(|b| N::tolerance(tolerance) / &b.rate + &b.ratio)
            .min_by(ascending)?;
        let first = blockers.iter().filter(|blocker| blocker.ratio <= reach);
        self.choose(first.map(|blocker| (variable(blocker.at), blocker.rate.roughly(), blocker)))
    }

    /// The multiples of the rows that give the tableau's `row`, and that row negated.
    fn tableau_row(&self, row: usize, effort: &mut Effort<'_>) -> Result<(Vec<N>, Vec<N>), Spent> {
        let (mut multiples, mut rates) =
            (vec![N::ZERO; self.head.len()], vec![N::ZERO; self.costs.len()]);
        multiples[row] = N::ONE;
        self.inverse.apply_to_row(&mut multiples, effort)?;
        drop_noise(&mut multiples);
        let rows = self.live_rows.as_ref().unwrap_or(&self.matrix.rows);
        Self::subtract_rows(rows, &mut rates, &multiples, effort)?;
        Ok((multiples, rates))
    }

    fn tableau_column(&self, at: usize, effort: &mut Effort<'_>) -> Result<Vec<N>, Spent> {
        let mut column = self.matrix.dense_column(at);
        self.inverse.apply(&mut column, effort)?;
        drop_noise(&mut column);
        Ok(column)
    }

    /// Takes a basic variable that is out of bounds to its bound.
    fn dual_step(&mut self, effort: &mut Effort<'_>) -> Result<Option<Solved<N>>, Spent> {
        if !N::IS_EXACT && self.stall == STALL_BEFORE_PERTURBING {
            self.perturb();
        }
        let violation = |(row, &at): (usize, &usize)| {
            let (Range { lower, upper }, value) = (&self.ranges[at], &self.values[at]);
            let must_fall = upper.as_ref().is_some_and(|upper| value > upper);
            if !must_fall && lower.as_ref().is_none_or(|lower| value >= lower) {
                return None;
            }
            let excess = self.room(at, must_fall)?.negated();
            let allowed = N::tolerance(FEASIBLE + 1e-14 * value.roughly().abs());
            let steepness = || self.dual_lengths.steepness(at, excess.roughly());
            (excess > allowed).then(steepness).map(|steep| (at, steep, (row, must_fall, excess)))
        };
        let Some((row, must_fall, mut excess)) =
            self.choose(self.head.iter().enumerate().filter_map(violation))
        else {
            return Ok(Some(Solved::Optimal));
        };
        let (multiples, rates) = self.tableau_row(row, effort)?;
        let rises = |at: usize| (rates[at] < N::ZERO) == must_fall;
        let smallest = N::tolerance(SMALLEST_PIVOT);
        let blocker = |at: usize| {
            let room =
                if rises(at) { self.reduced[at].clone() } else { self.reduced[at].negated() };
            Blocker::new(at, room, rates[at].size())
        };
        let helps = |&at: &usize| rates[at].size() > smallest && self.can_move(at, rises(at));
        let mut blockers: Vec<_> = (0..rates.len()).filter(helps).map(blocker).collect();
        effort.spend(blockers.iter().map(|blocker| 8 * blocker.ratio.steps()).sum())?;

        // A variable that is not enough even at its other bound just moves there.
        let mut has_flipped = false;
        while !self.follows_blands_rule()
            && let Some(first) = (0..blockers.len())
                .min_by(|&a, &b| ascending(&blockers[a].ratio, &blockers[b].ratio))
            && let Blocker { at, rate, .. } = &blockers[first]
            && let Some(rest) =
                self.room(*at, rises(*at)).map(|room| excess.clone() - &(room * rate))
            && rest > N::tolerance(FEASIBLE)
        {
            self.rest(*at, rises(*at));
            (excess, has_flipped) = (rest, true);
            blockers.swap_remove(first);
            effort.spend(blockers.len() * excess.steps())?;
        }
        let Some(entering) = self.first_blocker(&blockers, OPTIMAL, |at| at) else {
            let sign = |m: N| if must_fall { m } else { m.negated() };
            return Ok(Some(Solved::Infeasible(multiples.into_iter().map(sign).collect())));
        };
        if has_flipped {
            self.solve_for_basics(effort)?;
        }
        self.stall = if entering.ratio > N::tolerance(OPTIMAL) { 0 } else { self.stall + 1 };
        let column = self.tableau_column(entering.at, effort)?;
        if !N::IS_EXACT {
            self.measure_dual_edges(row, entering.at, &column, multiples, effort)?;
        }
        self.pivot(row, must_fall, entering.at, column, &rates, effort)
    }

    /// Moves a variable whose reduced cost promises a gain.
    fn primal_step(&mut self, effort: &mut Effort<'_>) -> Result<Option<Solved<N>>, Spent> {
        let gain = |(at, reduced): (usize, &N)| {
            let rises = *reduced < N::ZERO;
            (reduced.size() > N::tolerance(2.0 * OPTIMAL) && self.can_move(at, rises))
                .then(|| (at, self.primal_lengths.steepness(at, reduced.roughly()), (at, rises)))
        };
        let Some((entering, rises)) = self.choose(self.reduced.iter().enumerate().filter_map(gain))
        else {
            return Ok(Some(Solved::Optimal));
        };
        let column = self.tableau_column(entering, effort)?;
        if !N::IS_EXACT && !self.confirms_gain(entering, rises, &column) {
            return Ok(None);
        }
        let basic_rises = |row: usize| (column[row] < N::ZERO) == rises;
        let blocker = |row: usize| {
            let rate =
                Some(column[row].size()).filter(|rate| *rate > N::tolerance(SMALLEST_PIVOT))?;
            Some(Blocker::new(row, self.room(self.head[row], basic_rises(row))?, rate))
        };
        let blockers: Vec<_> = (0..column.len()).filter_map(blocker).collect();
        let leaving = self.first_blocker(&blockers, FEASIBLE, |row| self.head[row]);
        match (leaving, self.room(entering, rises)) {
            (None, None) => Ok(Some(Solved::Unbounded)),
            (Some(leaving), own) if own.as_ref().is_none_or(|own| leaving.ratio < *own) => {
                self.stall =
                    if leaving.ratio > N::tolerance(FEASIBLE) { 0 } else { self.stall + 1 };
                let (row, to_upper) = (leaving.at, basic_rises(leaving.at));
                let (_, rates) = self.tableau_row(row, effort)?;
                if !N::IS_EXACT {
                    self.measure_primal_edges(row, entering, &column, &rates, effort)?;
                }
                self.pivot(row, to_upper, entering, column, &rates, effort)
            }
            _ => {
                self.rest(entering, rises);
                self.solve_for_basics(effort).map(|()| None)
            }
        }
    }

    /// Works out a reduced cost afresh from its column. Updates let it drift, and a false gain along
    /// an endless edge would make the cost look unbounded.
    fn confirms_gain(&mut self, at: usize, rises: bool, column: &[N]) -> bool {
        let (mut reduced, mut size) = (self.costs[at].roughly(), 0.0);
        for (entry, &basic) in column.iter().zip(&self.head) {
            let term = entry.roughly() * self.costs[basic].roughly();
            (reduced, size) = (reduced - term, size + term.abs());
        }
        let is_gain = if rises { -reduced } else { reduced } > OPTIMAL * (1.0 + size);
        let is_noise = reduced.abs() <= OPTIMAL * (1.0 + size);
        self.reduced[at] = if is_noise { N::ZERO } else { N::of(reduced) };
        is_gain
    }

    /// Brings the dual edges up to date for a pivot. `multiples` is the edge of its row.
    fn measure_dual_edges(
        &mut self,
        row: usize,
        entering: usize,
        column: &[N],
        mut multiples: Vec<N>,
        effort: &mut Effort<'_>,
    ) -> Result<(), Spent> {
        let square: f64 = multiples.iter().map(|multiple| multiple.roughly().powi(2)).sum();
        self.inverse.apply(&mut multiples, effort)?;
        let pivot = column[row].roughly();
        for ((&at, entry), product) in self.head.iter().zip(column).zip(&multiples) {
            self.dual_lengths.subtract(at, entry.roughly() / pivot, square, product.roughly());
        }
        self.dual_lengths.set(entering, square / (pivot * pivot));
        Ok(())
    }

    /// Brings the primal edges up to date for a pivot.
    fn measure_primal_edges(
        &mut self,
        row: usize,
        entering: usize,
        column: &[N],
        rates: &[N],
        effort: &mut Effort<'_>,
    ) -> Result<(), Spent> {
        let measured =
            |(entry, &at): (&N, &usize)| if self.is_measured[at] { entry.clone() } else { N::ZERO };
        let mut edge: Vec<_> = column.iter().zip(&self.head).map(measured).collect();
        let square = edge.iter().map(|entry| entry.roughly().powi(2)).sum::<f64>()
            + f64::from(self.is_measured[entering]);
        let pivot = column[row].roughly();
        self.inverse.apply_to_row(&mut edge, effort)?;
        drop_noise(&mut edge);
        let mut products = vec![N::ZERO; rates.len()];
        Self::subtract_rows(&self.matrix.rows, &mut products, &edge, effort)?;
        // Both `rates` and `products` are negated, which cancels.
        for (at, (rate, product)) in rates.iter().zip(&products).enumerate() {
            self.primal_lengths.subtract(at, rate.roughly() / pivot, square, product.roughly());
        }
        self.primal_lengths.set(self.head[row], square / (pivot * pivot));
        Ok(())
    }

    /// The basic variable of `row` leaves for one of its bounds.
    fn pivot(
        &mut self,
        row: usize,
        to_upper: bool,
        entering: usize,
        column: Vec<N>,
        rates: &[N],
        effort: &mut Effort<'_>,
    ) -> Result<Option<Solved<N>>, Spent> {
        // The row and the column have the pivot in common, unless rounding has taken over.
        let mismatch = (column[row].clone() + &rates[entering]).roughly().abs();
        let is_steady = N::IS_EXACT || mismatch < 1e-3 * column[row].roughly().abs();
        if !is_steady {
            let was_fresh = self.inverse.updates == 0;
            self.inverse.updates = UPDATES_BEFORE_REFACTORING;
            return Ok(was_fresh.then_some(Solved::Lost));
        }
        let leaving = self.head[row];
        let before = self.values[leaving].clone();
        self.rest(leaving, to_upper);
        let step = (before - &self.values[leaving]) / &column[row];
        self.values[entering] = self.values[entering].clone() + &step;
        for (other, entry) in
            column.iter().enumerate().filter(|(other, e)| *other != row && !e.is_zero())
        {
            self.values[self.head[other]].subtract_product(entry, &step);
        }
        let dual_step = self.reduced[entering].clone() / &rates[entering];
        for (reduced, rate) in
            self.reduced.iter_mut().zip(rates).filter(|(_, rate)| !rate.is_zero())
        {
            reduced.subtract_product(rate, &dual_step);
        }
        (self.head[row], self.places[entering], self.reduced[entering]) =
            (entering, Place::Basic, N::ZERO);
        let steps = column.len() * step.steps() + rates.len() * dual_step.steps();
        self.inverse.update(row, column);
        effort.spend(steps).map(|()| None)
    }

    /// Breaks ties among the reduced costs.
    fn perturb(&mut self) {
        for at in 0..self.reduced.len() {
            let amount = N::of(PERTURBATION * (1.0 + (at as f64 * 0.618_034).fract()));
            match (self.can_move(at, true), self.can_move(at, false)) {
                (true, false) => self.reduced[at] = self.reduced[at].clone() + &amount,
                (false, true) => self.reduced[at] = self.reduced[at].clone() - &amount,
                _ => {}
            }
        }
        self.is_shifted = true;
    }
}
