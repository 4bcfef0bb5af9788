//! The linear relaxation of a system, with bounds that no rounding error can make false.

use super::effort::{Effort, Spent};
use super::inverse::Matrix;
use super::scaled::{Scaled, in_units, outwards, slack_ranges};
use super::simplex::{Basis, Simplex, Solved};
use crate::model::Interval;
use crate::number::{Rational, binary, nearest};
use crate::system::{ExactTerms, Range, System};

/// What doubles make of a relaxation.
pub(super) enum Estimate {
    /// Proven.
    Infeasible,
    Optimal {
        /// About the least cost, or less if the bound has reached the cutoff.
        cost: f64,
        /// No solution costs less: proven, and possibly −∞.
        bound: f64,
    },
    Unknown,
}

pub(super) enum Exact {
    Infeasible,
    Unbounded,
    Optimal(Vec<Rational>),
}

pub(super) struct Relaxation<'a> {
    system: &'a System,
    costs: &'a ExactTerms,
    /// The system's own bounds, rounded outwards.
    pub(super) widest: Vec<Interval>,
    /// Those, as far as branching has narrowed them.
    bounds: Vec<Interval>,
    scaled: Scaled,
    is_safe: bool,
    fractions: Option<Simplex<Rational>>,
}

impl<'a> Relaxation<'a> {
    pub(super) fn new(system: &'a System, costs: &'a ExactTerms) -> Self {
        let mut scaled = Scaled::new(system);
        let is_safe = scaled.set_costs(costs.iter().map(|(at, cost)| (*at, nearest(cost))));
        let widest: Vec<_> = system.ranges.iter().map(outwards).collect();
        Self { system, costs, bounds: widest.clone(), widest, scaled, is_safe, fractions: None }
    }

    pub(super) fn bounds(&self) -> &[Interval] {
        &self.bounds
    }

    pub(super) fn set_bounds(&mut self, at: usize, bounds: Interval) {
        self.bounds[at] = bounds;
        self.scaled.doubles.ranges[at] = in_units(bounds, self.scaled.units[at]);
    }

    /// A variable's value in the last estimate.
    pub(super) fn value(&self, at: usize) -> f64 {
        let Interval { lower, upper } = self.bounds[at];
        (self.scaled.doubles.values[at] * self.scaled.units[at]).max(lower).min(upper)
    }

    /// The least that a variable's move from one of its bounds adds to the last estimate's bound,
    /// for each unit: positive from the lower bound, and negative from the upper.
    pub(super) fn penalty(&self, at: usize) -> f64 {
        let Interval { lower, upper } = self.scaled.reduced[at];
        (lower.max(0.0) + upper.min(0.0)) * self.scaled.cost_unit / self.scaled.units[at]
    }

    /// The steepness of a basic variable's dual edge, for each unit that it is pushed. The steeper, the
    /// more a branch on it tends to cost.
    pub(super) fn stiffness(&self, at: usize) -> f64 {
        (self.scaled.doubles.edge_length(at) * self.scaled.units[at]).recip()
    }

    pub(super) fn basis(&self) -> Basis {
        self.scaled.doubles.basis()
    }

    pub(super) fn return_to(&mut self, basis: &Basis) {
        self.scaled.doubles.return_to(basis);
    }

    /// Solves in doubles, but only until the bound reaches `cutoff`.
    pub(super) fn estimate(
        &mut self,
        cutoff: f64,
        effort: &mut Effort<'_>,
    ) -> Result<Estimate, Spent> {
        if !self.is_safe {
            return Ok(Estimate::Unknown);
        }
        self.scaled.doubles.cutoff = (cutoff + 1e-7 * cutoff.abs()) / self.scaled.cost_unit;
        self.scaled.doubles.skip_fixed();
        Ok(match self.scaled.doubles.solve(effort)? {
            Solved::Optimal => {
                let duals = self.scaled.doubles.duals(effort)?;
                let bound = self.scaled.safe_bound(duals, 1.0, effort)? * self.scaled.cost_unit;
                let cost = self.scaled.doubles.cost();
                if cost > self.scaled.doubles.cutoff && bound < cutoff {
                    return self.estimate(f64::INFINITY, effort);
                }
                Estimate::Optimal { cost: cost * self.scaled.cost_unit, bound }
            }
            // Without costs, a bound above 0 leaves no solution.
            Solved::Infeasible(ray) => {
                if self.scaled.safe_bound(ray, 0.0, effort)? > 0.0 {
                    Estimate::Infeasible
                } else {
                    Estimate::Unknown
                }
            }
            Solved::Unbounded => Estimate::Unknown,
            Solved::Lost => {
                self.scaled.doubles.start_from_slacks();
                Estimate::Unknown
            }
        })
    }

    /// Solves in fractions, from the basis of the last estimate.
    pub(super) fn solve_exactly(&mut self, effort: &mut Effort<'_>) -> Result<Exact, Spent> {
        let system = self.system;
        let simplex = self.fractions.get_or_insert_with(|| {
            let rows = system.rows.iter().map(|row| row.terms.clone()).collect();
            let ranges: Vec<_> =
                system.ranges.iter().cloned().chain(slack_ranges(system)).collect();
            let mut costs = vec![Rational::ZERO; ranges.len()];
            self.costs.iter().for_each(|(at, cost)| costs[*at] = cost.clone());
            Simplex::new(Matrix::with_slacks(system.ranges.len(), rows), ranges, costs)
        });
        for (at, (now, widest)) in self.bounds.iter().zip(&self.widest).enumerate() {
            let end = |now: f64, widest: f64, own: &Option<Rational>| {
                if now == widest { own.clone() } else { Some(binary(now)) }
            };
            let Range { lower, upper } = &system.ranges[at];
            simplex.ranges[at] = Range {
                lower: end(now.lower, widest.lower, lower),
                upper: end(now.upper, widest.upper, upper),
            };
        }
        effort.spend(30 * simplex.ranges.len())?;
        simplex.start_from(self.scaled.doubles.places.clone());
        Ok(match simplex.solve(effort)? {
            Solved::Optimal => Exact::Optimal(simplex.values[..self.bounds.len()].to_vec()),
            Solved::Infeasible(_) => Exact::Infeasible,
            Solved::Unbounded => Exact::Unbounded,
            Solved::Lost => return Err(Spent),
        })
    }
}

/// The relaxation's optimum as doubles find it. Nothing about it is proven.
pub(crate) fn approximate_optimum(
    system: &System,
    costs: &ExactTerms,
    effort: &mut Effort<'_>,
) -> Option<Vec<f64>> {
    let mut relaxation = Relaxation::new(system, costs);
    let is_solved =
        matches!(relaxation.estimate(f64::INFINITY, effort).ok()?, Estimate::Optimal { .. });
    is_solved.then(|| (0..system.ranges.len()).map(|at| relaxation.value(at)).collect())
}
