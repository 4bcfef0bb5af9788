//! A linear program that is solved again and again in doubles alone. Nothing about it is proven.

use super::effort::{Effort, Spent};
use super::inverse::Sparse;
use super::scaled::{Scaled, in_units};
use super::simplex::Solved;
use crate::model::Interval;
use crate::number::irregular;
use crate::system::Range;
use crate::vertex::Place;

/// Each bound is first moved out by one to two times this, so that no pivots tie. The amounts are
/// the same in every solve, so the last basis of one is feasible in the next.
const WIDENING: f64 = 5e-7;
const PLACES: [Place; 3] = [Place::Basic, Place::Lower, Place::Upper];

pub(crate) struct Doubles(Scaled);

pub(crate) struct Optimum {
    pub(crate) values: Vec<f64>,
    pub(crate) duals: Vec<f64>,
    /// The best one for the widened bounds.
    pub(crate) basis: Vec<u8>,
}

fn widened((at, range): (usize, &Range<f64>)) -> Range<f64> {
    let amount = if range.lower == range.upper { 0.0 } else { WIDENING * irregular(at) };
    Range { lower: range.lower.map(|end| end - amount), upper: range.upper.map(|end| end + amount) }
}

impl Doubles {
    pub(crate) fn new(variables: usize, rows: Vec<Sparse<f64>>) -> Self {
        let free = Interval { lower: f64::NEG_INFINITY, upper: f64::INFINITY };
        Self(Scaled::of(variables, rows, std::iter::repeat(free)))
    }

    /// Forgets all earlier solves. Rows that the basis lacks, or all if there is none, start from their slacks.
    pub(crate) fn start_from(&mut self, basis: Option<&[u8]>) {
        let simplex = &mut self.0.doubles;
        let Some(basis) = basis else { return simplex.start_from_slacks() };
        let place =
            |at| basis.get(at).map_or(Place::Basic, |&code: &u8| PLACES[usize::from(code) % 3]);
        simplex.start_from((0..simplex.costs.len()).map(place).collect());
    }

    pub(crate) fn solve(
        &mut self,
        costs: &[f64],
        bounds: &[Interval],
        sides: impl Iterator<Item = Interval>,
        effort: &mut Effort<'_>,
    ) -> Result<Optimum, Solved<f64>> {
        self.0.set_costs(costs.iter().copied().enumerate().filter(|term| term.1 != 0.0));
        let Scaled { doubles: simplex, units, cost_unit, .. } = &mut self.0;
        let slacks =
            sides.map(|Interval { lower, upper }| Interval { lower: -upper, upper: -lower });
        let all = bounds.iter().copied().chain(slacks).zip(&*units);
        let ranges: Vec<_> = all.map(|(bounds, &unit)| in_units(bounds, unit)).collect();
        let mut basis = Vec::new();
        for ranges in [ranges.iter().enumerate().map(widened).collect(), ranges] {
            if !basis.is_empty() {
                // Fresh factors give the most digits.
                simplex.start_from(simplex.places.clone());
            }
            simplex.ranges = ranges;
            match simplex.solve(effort).map_err(|Spent| Solved::Lost)? {
                Solved::Optimal if basis.is_empty() => {
                    basis = simplex.places.iter().map(|&place| place as u8).collect();
                }
                Solved::Optimal => {}
                other => return Err(other),
            }
        }
        let duals = simplex.duals(effort).map_err(|Spent| Solved::Lost)?;
        let dual = |(dual, unit): (f64, &f64)| dual * *cost_unit / unit;
        Ok(Optimum {
            values: (0..costs.len()).map(|at| simplex.values[at] * units[at]).collect(),
            duals: duals.into_iter().zip(&units[costs.len()..]).map(dual).collect(),
            basis,
        })
    }
}
