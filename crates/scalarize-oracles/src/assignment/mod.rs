//! Linear assignment: square or rectangular, dense or sparse.

mod augment;
mod exact;
mod fixed;
mod layout;
mod rounded;

use dashu_int::IBig;
use scalarize_core::{
    Answer, Bounded, Bounds, Call, Fixings, Oracle, OracleError, Restricted, WithFixings,
};

use crate::InstanceError;
use crate::shared::costs::{Costs, dot};
use augment::Matcher;
use fixed::FixedSolver;
use layout::Layout;
use rounded::Rounded;

/// The clock is read once for this many rows.
const ROWS_A_LOOK: usize = 16;
/// Inherited prices this far above the optimum have swallowed digits of the costs that matter.
const STALE_PRICES: f64 = 1024.0;

/// Cheapest assignments of rows to columns. The smaller side is assigned in full.
///
/// **Guarantee.** Exact (σ = 1), and every answer is efficient, also under zero weights. A search
/// in floating point rules out cells, with a margin for its rounding. The rest are compared in
/// whole numbers of any size, and ties go to the lexicographically best point.
///
/// **Complexity.** O(pm + nm log n) operations a call at worst, for m cells and n rows and columns.
/// A search looks beyond a row's few best cells only when it must, and starts from the column
/// prices of the call's warm start.
///
/// It takes [fixings](WithFixings) of cells, so `Adaptive` reaches any factor.
///
/// **Source.** The Hungarian method, by shortest augmenting paths.
///
/// ```
/// use scalarize_core::{Call, Oracle};
/// use scalarize_oracles::Assignment;
///
/// let cells = [(0, 0, [1.0, 9.0]), (0, 1, [4.0, 2.0]), (1, 0, [2.0, 2.0]), (1, 2, [3.0, 5.0])];
/// let oracle = Assignment::new(2, 3, cells)?;
/// let answer = oracle.solve(&Call::new(&[0.0, 1.0]), &mut Default::default())?;
/// assert_eq!(answer.point(), [6.0, 4.0]);
/// assert_eq!(answer.solution().cells(), [1, 2]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Assignment {
    layout: Layout,
}

/// The cells of an assignment. Two are equal if their cells are.
#[derive(Clone, Debug)]
pub struct ChosenCells {
    cells: Vec<usize>,
    point: Vec<f64>,
    /// The columns' prices as shares of the weighted sum, so that they carry over to other weights.
    shares: Vec<f32>,
}

impl ChosenCells {
    /// The cells' positions in the input, counted from 0, in ascending order.
    pub fn cells(&self) -> &[usize] {
        &self.cells
    }
}

impl PartialEq for ChosenCells {
    fn eq(&self, other: &Self) -> bool {
        self.cells == other.cells
    }
}

impl Eq for ChosenCells {}

/// The working memory of [`Assignment`].
#[derive(Debug, Default)]
pub struct AssignmentScratch {
    rounded: Rounded,
    exact: Matcher<IBig>,
    fixed: FixedSolver,
}

impl Assignment {
    /// An oracle for the allowed `cells`, each a row, a column and its cost in each objective.
    ///
    /// Rows and columns count from 0. A pair may be listed more than once.
    ///
    /// # Errors
    ///
    /// If the smaller side cannot be assigned in full, there is no cell, a cell lies outside the
    /// matrix, or a cost is negative or not finite.
    pub fn new<C: AsRef<[f64]>>(
        rows: usize,
        columns: usize,
        cells: impl IntoIterator<Item = (usize, usize, C)>,
    ) -> Result<Self, InstanceError> {
        let mut ends = Vec::new();
        let costs = Costs::new(cells.into_iter().map(|(row, column, costs)| {
            ends.push([row, column]);
            costs
        }))?;
        if let Some(item) = ends.iter().position(|&[row, column]| row >= rows || column >= columns)
        {
            return Err(InstanceError::CellOutside { item, rows, columns });
        }
        Ok(Self { layout: Layout::new([rows, columns], &ends, &costs)? })
    }

    /// The answer with one place for each row, which `prices` show to be optimal if there are any.
    fn answer(&self, places: &[usize], weights: &[f64], prices: &[f64]) -> Answer<ChosenCells> {
        let point = self.layout.costs.point(places.iter().copied());
        let mut cells: Vec<usize> =
            places.iter().map(|&at| self.layout.cells[at] as usize).collect();
        cells.sort_unstable();

        // Only differences of prices matter, so they need not drift from call to call.
        let (value, highest) =
            (dot(weights, &point), prices.iter().copied().fold(f64::MIN, f64::max));
        let shares = prices.iter().map(|price| ((price - highest) / value) as f32);
        let shares = shares.map(|share| if share.is_finite() { share } else { 0.0 }).collect();
        Answer::new(ChosenCells { cells, point: point.clone(), shares }, point)
    }

    fn search(
        &self,
        call: &Call<'_, ChosenCells>,
        rounded: &mut Rounded,
    ) -> Result<(), OracleError> {
        rounded.blend(&self.layout, call.weights());
        if let Some(start) = call.warm_start() {
            let value = dot(call.weights(), &start.point);
            let prices = start.shares.iter().map(|&share| f64::from(share) * value);
            let solved = rounded.solve(&self.layout, prices, || call.should_stop()).is_ok();
            if solved && rounded.largest_price() <= STALE_PRICES * rounded.value() {
                return Ok(());
            }
        }
        rounded.solve(&self.layout, std::iter::empty(), || call.should_stop())
    }
}

impl Oracle for Assignment {
    type Solution = ChosenCells;
    type Scratch = AssignmentScratch;

    fn objectives(&self) -> usize {
        self.layout.costs.objectives()
    }

    fn sigma(&self) -> Option<f64> {
        Some(1.0)
    }

    fn non_negative(&self) -> bool {
        true
    }

    fn solve(
        &self,
        call: &Call<'_, ChosenCells>,
        AssignmentScratch { rounded, exact, .. }: &mut AssignmentScratch,
    ) -> Result<Answer<ChosenCells>, OracleError> {
        let (layout, weights) = (&self.layout, call.weights());
        layout.costs.check_weights(weights)?;
        call.spend(8 * layout.costs.len() + 5000 * layout.size());
        self.search(call, rounded)?;
        let places = exact::settle(layout, weights, rounded, exact, || call.should_stop())?;
        Ok(self.answer(&places[..layout.own_rows], weights, &rounded.matcher.prices))
    }

    fn with_fixings(
        &self,
    ) -> Option<&dyn WithFixings<Solution = ChosenCells, Scratch = AssignmentScratch>> {
        Some(self)
    }

    fn step(&self, objective: usize) -> Option<f64> {
        self.layout.costs.step(objective)
    }
}

/// The elements are the cells of the smaller side, in the order of its rows.
impl WithFixings for Assignment {
    fn elements(&self) -> usize {
        self.layout.cells.len()
    }

    fn solve_fixed(
        &self,
        call: &Call<'_, ChosenCells>,
        fixings: &mut Fixings,
        scratch: &mut AssignmentScratch,
    ) -> Result<Option<Restricted<ChosenCells>>, OracleError> {
        self.layout.costs.check_weights(call.weights())?;
        let places = scratch.fixed.solve(&self.layout, call, fixings)?;
        Ok(places.map(|places| {
            Restricted::exact(self.answer(places, call.weights(), &[]), places.iter().copied())
        }))
    }

    fn importance(&self, place: usize, weights: &[f64]) -> f64 {
        self.layout.costs.imbalance(place, weights)
    }
}

impl Bounded for Assignment {
    /// LB is each objective's least value. UB is the worst efficient value for up to two
    /// objectives, and otherwise the sum of the dearest cells of the smaller side.
    fn bounds(&self) -> Result<Vec<Bounds>, OracleError> {
        self.bounds_within(&Call::new(&[]))
    }

    fn bounds_within(&self, call: &Call<'_, ChosenCells>) -> Result<Vec<Bounds>, OracleError> {
        let (layout, objectives) = (&self.layout, self.objectives());
        let mut scratch = AssignmentScratch::default();
        let mut optima = Vec::new();
        for j in 0..objectives {
            let weights: Vec<f64> = (0..objectives).map(|k| f64::from(k == j)).collect();
            optima.push(
                self.solve(&call.with_weights(&weights), &mut scratch)?.into_solution().point,
            );
        }
        let bounds = (0..objectives).map(|j| {
            let dearest =
                |row| layout.places(row).map(|at| layout.costs.row(at)[j]).fold(0.0, f64::max);
            let upper = match objectives {
                ..=2 => optima.iter().map(|point| point[j]).fold(0.0, f64::max),
                _ => (0..layout.own_rows).map(dearest).sum(),
            };
            Bounds::new(optima[j][j], upper.max(optima[j][j]))
        });
        Ok(bounds.collect())
    }
}
