//! The primal simplex method on a dense tableau of integers, which doubles hold exactly.
//!
//! Pivots are free of fractions (Edmonds, 1967): each entry is a minor of the first tableau. So it
//! is known to be whole, and rounding a close estimate gives it exactly. Where the minors outgrow
//! that, a method returns `None` and leaves the tableau unusable.

use std::cmp::Ordering;

use crate::number::{Rational, binary, irregular};

/// Four rounding errors in numbers up to this size add up to less than 1/2.
pub(crate) const LARGEST: f64 = (1_u64 << 49) as f64;
/// Adding this to a number of at most 2⁵¹ rounds it to a whole one.
const ROUNDER: f64 = (3_u64 << 51) as f64;
/// Rounding in the perturbation could let the method cycle, so its pivots are limited.
const PIVOTS_PER_VARIABLE: usize = 20;

/// Says that `denominator · basic + Σ entry · nonbasic` equals its right side.
#[derive(Clone, Debug)]
struct Row {
    basic: usize,
    /// The determinant when the row last changed. A pivot skips the rows that have a 0 in its column.
    denominator: f64,
    /// No entry is larger in size.
    largest: f64,
    /// An infinitesimal part of the right side, which decides ties in the ratio test.
    perturbation: f64,
}

/// All variables are 0 or more. The first rows are the objectives, and the others the constraints.
#[derive(Clone, Debug)]
pub(crate) struct Tableau {
    objectives: usize,
    rows: Vec<Row>,
    nonbasic: Vec<usize>,
    /// Row by row: an entry for each nonbasic variable, then the right side.
    cells: Vec<f64>,
    determinant: f64,
}

fn largest(values: &[f64]) -> f64 {
    // Separate lanes let this vectorise.
    let larger = |most: f64, value: &f64| if value.abs() > most { value.abs() } else { most };
    let (chunks, rest) = values.as_chunks::<8>();
    let lanes =
        chunks.iter().fold([0.0; 8], |most, c| std::array::from_fn(|k| larger(most[k], &c[k])));
    lanes.iter().chain(rest).fold(0.0, larger)
}

fn whole(estimate: f64) -> f64 {
    (estimate + ROUNDER) - ROUNDER
}

impl Tableau {
    /// The slacks are basic, and numbered after the `variables`. No cell is above [`LARGEST`].
    pub(crate) fn new(variables: usize, objectives: usize, cells: Vec<f64>) -> Self {
        let row = |(at, cells)| Row {
            basic: variables + at,
            denominator: 1.0,
            largest: largest(cells),
            perturbation: 0.0,
        };
        let rows = cells.chunks_exact(variables + 1).enumerate().map(row).collect();
        Self { objectives, rows, nonbasic: (0..variables).collect(), cells, determinant: 1.0 }
    }

    fn row(&self, row: usize) -> &[f64] {
        let width = self.nonbasic.len() + 1;
        &self.cells[row * width..][..width]
    }

    fn side(&self, row: usize) -> f64 {
        self.row(row)[self.nonbasic.len()]
    }

    fn constraints(&self) -> std::ops::Range<usize> {
        self.objectives..self.rows.len()
    }

    fn most_pivots(&self) -> usize {
        PIVOTS_PER_VARIABLE * (self.rows.len() + self.nonbasic.len())
    }

    /// The basic variables and their values. The others are 0.
    pub(crate) fn values(&self) -> impl Iterator<Item = (usize, Rational)> {
        let value = |row| binary(self.side(row)) / binary(self.rows[row].denominator);
        self.constraints().map(move |row| (self.rows[row].basic, value(row)))
    }

    fn pivot(&mut self, leaving: usize, column: usize) -> Option<()> {
        let (width, old) = (self.nonbasic.len() + 1, self.rows[leaving].clone());
        let sign = self.row(leaving)[column].signum();
        let scale = sign * self.determinant / old.denominator;
        let mut source: Vec<_> = self.row(leaving).iter().map(|cell| whole(cell * scale)).collect();
        let pivot = std::mem::replace(&mut source[column], sign * self.determinant);
        let (size, perturbation) = (largest(&source), old.perturbation * scale);
        (size.max(pivot) <= LARGEST).then_some(())?;
        let rows = self.rows.iter_mut().zip(self.cells.chunks_exact_mut(width));
        for (at, (row, cells)) in rows.enumerate() {
            if at == leaving {
                cells.copy_from_slice(&source);
                let basic = std::mem::replace(&mut self.nonbasic[column], row.basic);
                *row = Row { basic, denominator: pivot, largest: size, perturbation };
            } else if cells[column] != 0.0 {
                let (own, other) = (pivot / row.denominator, cells[column] / row.denominator);
                if row.largest * own + size * other.abs() > LARGEST {
                    row.largest = largest(cells);
                }
                // The 1 makes up for rounding in the bound itself.
                row.largest = row.largest * own + size * other.abs() + 1.0;
                (row.largest <= LARGEST).then_some(())?;
                cells[column] = 0.0;
                cells.iter_mut().zip(&source).for_each(|(a, b)| *a = whole(*a * own - b * other));
                row.perturbation = row.perturbation * own - perturbation * other;
                row.denominator = pivot;
            }
        }
        self.determinant = pivot;
        Some(())
    }

    /// Takes the slacks of these rows out of the basis, and then out of the tableau.
    pub(crate) fn make_equations(&mut self, rows: &[usize]) -> Option<()> {
        let mut is_kept = vec![true; self.nonbasic.len() + 1];
        for &row in rows {
            let size = |column: usize| self.row(row)[column].abs();
            let usable = (0..self.nonbasic.len()).filter(|&at| is_kept[at] && size(at) > 0.0);
            match usable.min_by(|&a, &b| size(a).total_cmp(&size(b))) {
                Some(column) => {
                    is_kept[column] = false;
                    self.pivot(row, column)?;
                }
                None => (self.side(row) == 0.0).then_some(())?,
            }
        }
        let (mut cells, mut columns) = (is_kept.iter().cycle(), is_kept.iter());
        self.cells.retain(|_| cells.next() == Some(&true));
        self.nonbasic.retain(|_| columns.next() == Some(&true));
        Some(())
    }

    fn perturb(&mut self) {
        self.rows
            .iter_mut()
            .for_each(|row| row.perturbation = row.denominator * irregular(row.basic));
    }

    /// The feasible row that first stops the variable of `column` from rising.
    fn blocking_row(&self, column: usize) -> Option<usize> {
        let ratios = self.constraints().filter_map(|row| {
            let (rate, side) = (self.row(row)[column], self.side(row));
            (rate > 0.0 && side >= 0.0)
                .then(|| ((side / rate, self.rows[row].perturbation / rate), row))
        });
        ratios
            .reduce(|first, next| if next.0 < first.0 { next } else { first })
            .map(|first| first.1)
    }

    /// Raises one negative variable after another to 0, and lets no other fall below that.
    pub(crate) fn make_feasible(&mut self) -> Option<()> {
        self.perturb();
        for _ in 0..self.most_pivots() {
            let Some(row) = self.constraints().find(|&row| self.side(row) < 0.0) else {
                return Some(());
            };
            let rates = self.row(row);
            let raising = (0..self.nonbasic.len()).filter(|&column| rates[column] < 0.0);
            let column = raising.min_by(|&a, &b| rates[a].total_cmp(&rates[b]))?;
            self.pivot(self.blocking_row(column).unwrap_or(row), column)?;
        }
        None
    }

    /// For each column, about how fast the weighted sum falls, and a bound on the error in that.
    fn gains(&self, weights: &[f64]) -> Vec<(f64, f64)> {
        let mut gains = vec![(0.0, 0.0); self.nonbasic.len()];
        let rounding = (weights.len() + 2) as f64 * f64::EPSILON;
        for (row, weight) in weights.iter().enumerate().filter(|(_, weight)| **weight != 0.0) {
            let factor = weight / self.rows[row].denominator;
            for ((gain, error), cell) in gains.iter_mut().zip(self.row(row)) {
                *gain += factor * cell;
                *error += (factor * cell).abs() * rounding;
            }
        }
        gains
    }

    /// The sign of a column's gain, in fractions where doubles leave it open.
    fn sign(&self, costs: &Costs<'_>, column: usize, (gain, error): (f64, f64)) -> Ordering {
        if gain.abs() > error || error == 0.0 {
            return gain.partial_cmp(&0.0).unwrap_or(Ordering::Equal);
        }
        let used = (0..self.objectives)
            .filter(|&row| costs.rounded[row] != 0.0 && self.row(row)[column] != 0.0);
        let term = |row| {
            binary(self.row(row)[column]) / binary(self.rows[row].denominator) * (costs.exact)(row)
        };
        used.map(term).fold(Rational::ZERO, |sum, term| sum + term).cmp(&Rational::ZERO)
    }

    /// Goes to an optimal basis, among the optima of `first` if that is given. Says whether the
    /// solution has changed, which it does only for a better one.
    pub(crate) fn minimise(
        &mut self,
        costs: &Costs<'_>,
        first: Option<&Costs<'_>>,
    ) -> Option<bool> {
        // A pivot in a column without gain leaves all gains as they are, so these stay barred.
        let is_barred: Vec<_> = first.map_or(vec![false; self.nonbasic.len()], |first| {
            let gains = self.gains(&first.rounded).into_iter().enumerate();
            gains.map(|(column, gain)| self.sign(first, column, gain).is_lt()).collect()
        });
        self.perturb();
        let mut has_moved = false;
        for _ in 0..self.most_pivots() {
            let gains = self.gains(&costs.rounded);
            let open = || (0..gains.len()).filter(|&column| !is_barred[column]);
            let sure = open().filter(|&column| gains[column].0 > gains[column].1);
            let entering = (sure.max_by(|&a, &b| gains[a].0.total_cmp(&gains[b].0)))
                .or_else(|| open().find(|&column| self.sign(costs, column, gains[column]).is_gt()));
            let Some(column) = entering else {
                // Two ratios that round to the same double could have been taken in the wrong order.
                return self.constraints().all(|row| self.side(row) >= 0.0).then_some(has_moved);
            };
            let row = self.blocking_row(column)?;
            has_moved |= self.side(row) > 0.0;
            self.pivot(row, column)?;
        }
        None
    }
}

/// A weight for each objective's row.
pub(crate) struct Costs<'a> {
    /// Within two rounding errors, and far from overflow and underflow.
    pub(crate) rounded: Vec<f64>,
    pub(crate) exact: &'a dyn Fn(usize) -> Rational,
}
