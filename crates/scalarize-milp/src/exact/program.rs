//! A linear program in standard form and in whole numbers, as a [`Tableau`] needs it.

use crate::number::{Rational, binary, common_step, irregular, nearest};
use crate::system::{ExactTerms, Linear, Range, System, sum_at};
use crate::tableau::{Costs, LARGEST, Tableau};

/// Each solution keeps its tableau, and a sparse method is the better one for a larger tableau.
const MOST_CELLS: usize = 1 << 15;
/// Weights within this factor of 1 neither overflow nor underflow in a reduced cost.
const SAFE_SIZE: f64 = 1e200;

#[derive(Debug)]
pub(crate) struct Program {
    /// Each variable's value where all columns are 0.
    origin: Vec<Rational>,
    /// The variable that each column moves, and by how much for each unit.
    columns: Vec<(usize, Rational)>,
    /// What a unit of each objective's row is worth.
    units: Vec<Rational>,
    /// A feasible basis. `None` if there is none, or if the program does not fit a tableau.
    pub(crate) first: Option<Tableau>,
}

impl Program {
    pub(crate) fn new(system: &System, objectives: &[Linear]) -> Self {
        let start =
            |Range { lower, upper }: &Range| lower.clone().or(upper.clone()).unwrap_or_default();
        let mut columns = Vec::new();
        for (at, range) in
            system.ranges.iter().enumerate().filter(|(_, range)| range.only().is_none())
        {
            if range.lower.is_some() || range.upper.is_none() {
                columns.push((at, Rational::ONE));
            }
            if range.lower.is_none() {
                columns.push((at, Rational::NEG_ONE));
            }
        }
        let units = objectives.iter().map(|sum| step(&sum.terms)).collect();
        let origin = system.ranges.iter().map(start).collect();
        let mut program = Self { origin, columns, units, first: None };
        program.first = program.feasible_tableau(system, objectives);
        program
    }

    fn feasible_tableau(&mut self, system: &System, objectives: &[Linear]) -> Option<Tableau> {
        let widths: Vec<_> = (system.ranges.iter().enumerate())
            .filter(|(_, range)| range.lower.is_some() && range.only().is_none())
            .filter_map(|(at, range)| Some((vec![(at, Rational::ONE)], range.upper.as_ref()?)))
            .collect();
        // Each says that `terms / divisor` is at most `side`, counted from the origin.
        let mut rows: Vec<_> =
            objectives.iter().map(|sum| (&sum.terms, -step(&sum.terms), Rational::ZERO)).collect();
        let at_most = |terms, divisor: Rational, end: &Rational| {
            let side = (end - sum_at(terms, &self.origin)) / &divisor;
            (terms, divisor, side)
        };
        let mut equations = Vec::new();
        for row in &system.rows {
            let (terms, Range { lower, upper }) = (&row.terms, &row.range);
            if row.range.only().is_some() {
                equations.push(rows.len());
            } else {
                rows.extend(lower.iter().map(|end| at_most(terms, -step(terms), end)));
            }
            rows.extend(upper.iter().map(|end| at_most(terms, step(terms), end)));
        }
        rows.extend(widths.iter().map(|(terms, end)| at_most(terms, Rational::ONE, end)));
        if rows.len() * (self.columns.len() + 1) > MOST_CELLS {
            return None;
        }
        // One unit for all right sides keeps their fractions out of the determinants.
        let unit = common_step(rows.iter().map(|row| &row.2).filter(|side| !side.is_zero()));
        let mut cells = Vec::new();
        for (terms, divisor, side) in &rows {
            cells.extend(self.columns.iter().map(|(at, sign)| {
                let place = terms.binary_search_by_key(at, |term| term.0);
                place.map_or(0.0, |place| nearest(&(&terms[place].1 * sign / divisor)))
            }));
            cells.push(nearest(&(side / &unit)));
        }
        cells.iter().all(|cell| cell.abs() <= LARGEST).then_some(())?;
        self.columns.iter_mut().for_each(|(_, rate)| *rate *= &unit);
        let mut tableau = Tableau::new(self.columns.len(), objectives.len(), cells);
        tableau.make_equations(&equations)?;
        tableau.make_feasible()?;
        Some(tableau)
    }

    /// Takes `tableau` to an efficient solution with the least weighted sum, and says whether that is
    /// another solution. With `is_efficient`, the one that it starts from is known to be efficient.
    pub(crate) fn minimise(
        &self,
        tableau: &mut Tableau,
        weights: &[f64],
        is_efficient: bool,
    ) -> Option<bool> {
        let exact = &|at: usize| binary(weights[at]) * &self.units[at];
        let rounded = |(&weight, unit): (&f64, &Rational)| {
            let (unit, is_safe) =
                (nearest(unit), |size| (SAFE_SIZE.recip()..SAFE_SIZE).contains(&size));
            (is_safe(unit) && (weight == 0.0 || is_safe(weight * unit))).then_some(weight * unit)
        };
        let costs = Costs {
            rounded: weights.iter().zip(&self.units).map(rounded).collect::<Option<_>>()?,
            exact,
        };
        let is_new = tableau.minimise(&costs, None)? || !is_efficient;
        if is_new && weights.contains(&0.0) {
            // The objectives that the weights ignore improve at no cost to the others.
            let ignored = |at: usize| if weights[at] == 0.0 { irregular(at) } else { 0.0 };
            let rounded = (0..weights.len()).map(ignored).collect();
            tableau.minimise(&Costs { rounded, exact: &|at| binary(ignored(at)) }, Some(&costs))?;
        }
        Some(is_new)
    }

    /// The variables' values in a tableau's solution.
    pub(crate) fn values(&self, tableau: &Tableau) -> Vec<Rational> {
        let mut values = self.origin.clone();
        for (column, value) in tableau.values() {
            if let Some((at, rate)) = self.columns.get(column) {
                values[*at] += value * rate;
            }
        }
        values
    }
}

fn step(terms: &ExactTerms) -> Rational {
    common_step(terms.iter().map(|term| &term.1))
}
