//! A system as a solver gets it: in doubles near 1, with what a solver could misjudge made looser.
//!
//! Every change is a relaxation, so a solver's bounds hold for the system. Its solutions may not.

use std::sync::Arc;

use super::scaling;
use crate::interface::Matrix;
use crate::model::{Interval, Terms};
use crate::number::{Rational, binary, common_step, nearest, power_of_two};
use crate::system::{ExactTerms, Kind, Linear, Part, Range, System, take_fixed};

/// A solver may overlook a solution that keeps a row by less than this share of the largest
/// coefficient of an integer in it. HiGHS was seen to, by 5e-6, where coefficients nearly tie.
const BLUR: f64 = 2e-5;
/// The widest ratio of two coefficients in a row that microlp's manual vouches for.
const WIDEST_ROW: f64 = 1e6;
/// Beyond this, rounding outgrows the solvers' absolute tolerances.
pub(super) const LARGEST_VALUE: f64 = 1e8;
/// A value this near 0 in the solver's units is left over from cancellation.
const DUST: f64 = 1e-11;

#[derive(Debug)]
pub(super) struct Column {
    pub(super) ends: Interval,
    /// The same without the ends that are far out.
    range: Interval,
    is_integer: bool,
    /// The variable's value is the solver's times this.
    unit: f64,
    /// The value of a fixed variable. Its terms are constants, so the solver has it at 0 in no row.
    fixed: Option<f64>,
}

/// A sum in the solver's units, which is `unit` times smaller than in the system's.
#[derive(Debug)]
pub(super) struct Sum {
    pub(super) terms: Terms,
    unit: Rational,
    /// How far its limits are widened.
    blur: f64,
    /// Whether its coefficients are too far apart for a solver.
    is_wide: bool,
    /// Whether all its variables are integers.
    pub(super) is_whole: bool,
    /// For a sum of integers and continuous variables: its largest coefficient of an integer, and
    /// the least and the most that the integers add up to.
    switches: Option<(f64, [f64; 2])>,
}

#[derive(Debug)]
pub(crate) struct Form {
    pub(super) columns: Vec<Column>,
    pub(super) matrix: Arc<Matrix>,
    /// Of the rows that are no criteria.
    pub(super) sides: Vec<Interval>,
    /// The sums that a task may limit, with their constants.
    pub(super) criteria: Vec<(Sum, Rational)>,
    /// A part that no solver can be trusted with.
    pub(crate) obstacle: Option<Part>,
}

/// `range` without ends that are far out. It fails if all that it holds is far out.
pub(super) fn within_reach(Interval { lower, upper }: Interval) -> (Interval, bool) {
    let reach = LARGEST_VALUE;
    let lower_end = if lower < -reach { f64::NEG_INFINITY } else { lower };
    let upper_end = if upper > reach { f64::INFINITY } else { upper };
    (Interval { lower: lower_end, upper: upper_end }, lower <= reach && upper >= -reach)
}

impl Form {
    pub(crate) fn new<'a>(
        system: &System,
        criteria: impl Iterator<Item = &'a Linear> + Clone,
    ) -> Self {
        let mut obstacle = None;
        let units = scaling::units(system, criteria.clone());
        let column = |(at, unit): (usize, f64)| {
            let Interval { lower, upper } = system.ranges[at].nearest();
            let (ends, fixed) = (
                Interval { lower: lower / unit, upper: upper / unit },
                system.ranges[at].only().map(nearest),
            );
            let ends = if fixed.is_some() { Interval { lower: 0.0, upper: 0.0 } } else { ends };
            let (range, is_near) = within_reach(ends);
            obstacle = obstacle.or((!is_near).then_some(Part::Variable(at)));
            let is_integer = system.kinds[at] == Kind::Integer && fixed.is_none();
            Column { ends, range, is_integer, unit, fixed }
        };
        let columns: Vec<_> = units.into_iter().enumerate().map(column).collect();
        let split = |terms: &ExactTerms| {
            let mut terms = terms.clone();
            let fixed = take_fixed(&mut terms, &system.ranges);
            (Sum::new(&terms, &columns), fixed)
        };
        let (mut rows, mut sides) = (Vec::new(), Vec::new());
        for row in &system.rows {
            let (sum, fixed) = split(&row.terms);
            let (range, is_resolved) = sum.range(&row.range.mapped(&Rational::ONE, &-fixed));
            obstacle = obstacle.or((!is_resolved).then_some(row.origin));
            rows.push(sum.terms);
            sides.push(range);
        }
        let criterion = |linear: &Linear| {
            let (sum, fixed) = split(&linear.terms);
            (sum, fixed + &linear.constant)
        };
        let criteria: Vec<_> = criteria.map(criterion).collect();
        rows.extend(criteria.iter().map(|(sum, _)| sum.terms.clone()));
        let is_integer = columns.iter().map(|column| column.is_integer).collect();
        Self { columns, matrix: Arc::new(Matrix { is_integer, rows }), sides, criteria, obstacle }
    }

    pub(crate) fn bounds(&self) -> Vec<Interval> {
        self.columns.iter().map(|column| column.range).collect()
    }

    pub(crate) fn integers(&self) -> impl Iterator<Item = usize> {
        (0..self.columns.len()).filter(|&at| self.columns[at].is_integer)
    }

    /// Whether nothing is left to choose once the integers are fixed.
    pub(crate) fn is_whole(&self) -> bool {
        self.columns.iter().all(|column| column.is_integer || column.fixed.is_some())
    }

    /// Whether a solution keeps the bounds of the integers, and of the variables that are fixed.
    pub(crate) fn holds_integers_of(&self, values: &[f64]) -> bool {
        self.columns.iter().zip(values).all(|(Column { ends, is_integer, fixed, .. }, &value)| {
            fixed.map_or(!is_integer || (ends.lower..=ends.upper).contains(&value), |fixed| {
                fixed == value
            })
        })
    }

    pub(crate) fn unit(&self, column: usize) -> f64 {
        self.columns[column].unit
    }

    /// A system's values in the solver's units.
    pub(crate) fn scaled(&self, values: &[f64]) -> Vec<f64> {
        let scaled = |(value, Column { ends, unit, .. }): (&f64, &Column)| {
            (value / unit).max(ends.lower).min(ends.upper)
        };
        values.iter().zip(&self.columns).map(scaled).collect()
    }

    /// A solver's values in the system's units.
    pub(crate) fn stated(&self, values: &[f64]) -> Vec<f64> {
        let stated = |(&value, column): (&f64, &Column)| {
            column.fixed.unwrap_or(if value.abs() <= DUST { 0.0 } else { value * column.unit })
        };
        values.iter().zip(&self.columns).map(stated).collect()
    }

    /// Each criterion's limit in the solver's units, or the one that a solver could not resolve.
    pub(crate) fn limits(&self, limits: &[Option<Rational>]) -> Result<Vec<f64>, Part> {
        let limit =
            |(at, ((sum, constant), limit)): (usize, (&(Sum, Rational), &Option<Rational>))| {
                let Some(limit) = limit else { return Ok(f64::INFINITY) };
                let (range, is_resolved) =
                    sum.range(&Range { lower: None, upper: Some(limit - constant) });
                if is_resolved { Ok(range.upper) } else { Err(Part::Objective(at)) }
            };
        self.criteria.iter().zip(limits).enumerate().map(limit).collect()
    }
}

fn largest(terms: impl IntoIterator<Item = (usize, f64)>) -> f64 {
    terms.into_iter().map(|term| term.1.abs()).fold(0.0, f64::max)
}

impl Sum {
    fn new(exact: &ExactTerms, columns: &[Column]) -> Self {
        let is_integer = |term: &(usize, f64)| columns[term.0].is_integer;
        let scaled = |unit: &Rational| -> Terms {
            exact
                .iter()
                .map(|(at, value)| (*at, nearest(&(value / unit)) * columns[*at].unit))
                .collect()
        };
        let is_whole = exact.iter().all(|term| columns[term.0].is_integer);
        let mut unit =
            if is_whole { common_step(exact.iter().map(|term| &term.1)) } else { Rational::ONE };
        let mut terms = scaled(&unit);
        let (least, most) =
            (terms.iter().map(|t| t.1.abs()).fold(f64::INFINITY, f64::min), largest(terms.clone()));
        // Small whole coefficients stay whole: a solver makes use of that, and tells each step apart.
        let is_sharp = is_whole && BLUR * most <= 1.0;
        let is_near_one = least >= 1e-3 && (1.0..=1e4).contains(&most);
        if !is_sharp && !is_near_one {
            let middle = power_of_two(least.sqrt() * most.sqrt());
            unit *= binary(middle);
            terms.iter_mut().for_each(|term| term.1 /= middle);
        }
        let integers = || terms.iter().copied().filter(is_integer);
        let stride = largest(integers());
        let extreme = |sign: f64| {
            let end = |at: usize, upper| {
                if upper { columns[at].range.upper } else { columns[at].range.lower }
            };
            integers().map(|(at, value)| value * end(at, value * sign > 0.0)).sum()
        };
        let switches = (!is_whole && stride > 0.0).then(|| (stride, [extreme(-1.0), extreme(1.0)]));
        let smallest_loose = terms
            .iter()
            .filter(|t| !is_integer(t))
            .map(|t| t.1.abs())
            .fold(f64::INFINITY, f64::min);
        let is_narrow =
            terms.is_empty() || (most / least <= WIDEST_ROW && BLUR * stride <= smallest_loose);
        let blur = if is_whole && !is_sharp { BLUR * stride } else { 0.0 };
        Self { terms, unit, blur, is_wide: !is_narrow, is_whole, switches }
    }

    /// `range` in the solver's units, and whether a solver can resolve the sum within it.
    fn range(&self, range: &Range) -> (Interval, bool) {
        let Interval { lower, upper } =
            range.mapped(&(Rational::ONE / &self.unit), &Rational::ZERO).nearest();
        let widened = Interval { lower: lower - self.blur, upper: upper + self.blur };
        let (_, is_near) = within_reach(widened);
        // In a big-M row, what matters is the little that a side leaves when the switches are set.
        let hides_a_remainder = self.switches.is_some_and(|(stride, extremes)| {
            let remainders =
                [lower, upper].into_iter().flat_map(|side| extremes.map(|sum| (side - sum).abs()));
            remainders.into_iter().any(|remainder| remainder > 0.0 && remainder < BLUR * stride)
        });
        (widened, is_near && !self.is_wide && !hides_a_remainder)
    }

    /// What one of the solver's units is in the system's.
    pub(super) fn unit(&self) -> f64 {
        nearest(&self.unit)
    }
}
