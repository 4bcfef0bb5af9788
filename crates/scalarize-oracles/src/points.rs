//! An explicit list of points.

use std::sync::OnceLock;

use scalarize_core::{
    Answer, Bounded, Bounds, BoxSearch, Call, Oracle, OracleError, Region, Searched, Sense,
};

use crate::InstanceError;
use crate::shared::costs::{Costs, dot};
use crate::shared::dominated;
use crate::shared::estimate::Estimate;
use crate::shared::exact_sum::ExactSum;
use crate::shared::senses::Senses;
use crate::shared::ties::{lexicographic, lexicographic_order};

/// The most rows, times the cube of the objectives, for which boxes are searched one by one.
const SHORT_LIST: usize = 4000;

/// The best of a list of points. A solution is the index of its row, from 0.
///
/// **Guarantee.** Exact (σ = 1): close sums are compared without rounding. Ties go to the
/// lexicographically best point, so every answer is efficient, and then to the first row.
///
/// **Complexity.** The first call drops most dominated rows. Then O(p) a call for each that is left, and O(p²) for each near tie.
///
/// **Source.** The exact comparison uses floating-point expansions.
///
/// ```
/// use scalarize_core::{Call, Oracle};
/// use scalarize_oracles::Points;
///
/// let oracle = Points::new([[1.0, 9.0], [1.0, 5.0], [4.0, 2.0]])?;
/// let answer = oracle.solve(&Call::new(&[1.0, 0.0]), &mut Default::default())?;
/// assert_eq!(*answer.solution(), 1);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Points {
    /// Maximised values are negated.
    rows: Costs,
    senses: Senses,
    non_negative: bool,
    /// The rows that may be efficient. No answer needs another.
    candidates: OnceLock<Vec<u32>>,
}

/// The working memory of [`Points`].
#[derive(Debug, Default)]
pub struct PointsScratch {
    difference: ExactSum,
}

impl Points {
    /// An oracle for the given points, all minimised. Values may be negative.
    ///
    /// # Errors
    ///
    /// If there are no points, they differ in length, or a value is not finite.
    pub fn new(points: impl IntoIterator<Item = impl AsRef<[f64]>>) -> Result<Self, InstanceError> {
        let mut points = points.into_iter().peekable();
        if points.peek().is_none() {
            return Err(InstanceError::Empty);
        }
        Costs::signed(points).map(Self::on)
    }

    /// The same for values that come row after row. They are not copied.
    ///
    /// # Errors
    ///
    /// As [`new`](Self::new).
    pub fn from_values(objectives: usize, values: Vec<f64>) -> Result<Self, InstanceError> {
        if values.is_empty() {
            return Err(InstanceError::Empty);
        }
        Costs::from_values(objectives, values).map(Self::on)
    }

    fn on(rows: Costs) -> Self {
        let non_negative = rows.values().iter().fold(true, |all, &value| all & (value >= 0.0));
        Self {
            senses: Senses::minimising(rows.objectives()),
            non_negative,
            rows,
            candidates: OnceLock::new(),
        }
    }

    fn candidates(&self) -> impl ExactSizeIterator<Item = usize> {
        self.candidates
            .get_or_init(|| dominated::candidates(&self.rows))
            .iter()
            .map(|&row| row as usize)
    }

    /// For each of some efficient rows with different points, the other rows with its point.
    ///
    /// # Panics
    ///
    /// If there is no such row.
    pub fn ties(&self, rows: &[usize]) -> Vec<Vec<usize>> {
        let (row, mut ties) = (|index: usize| self.rows.row(index), vec![Vec::new(); rows.len()]);
        let mut order: Vec<_> = (0..rows.len()).collect();
        order.sort_by(|&a, &b| lexicographic(row(rows[a]), row(rows[b])));
        for other in self.candidates() {
            let found = order.binary_search_by(|&at| lexicographic(row(rows[at]), row(other)));
            if let Some(at) = found.ok().map(|place| order[place]).filter(|&at| rows[at] != other) {
                ties[at].push(other);
            }
        }
        ties
    }

    /// The same points, with each objective minimised or maximised as given.
    ///
    /// # Errors
    ///
    /// Unless there is one sense per objective.
    pub fn with_senses(
        mut self,
        senses: impl IntoIterator<Item = Sense>,
    ) -> Result<Self, InstanceError> {
        self.senses.change(senses, &mut self.rows)?;
        self.candidates.take();
        Ok(self)
    }
}

impl Oracle for Points {
    type Solution = usize;
    type Scratch = PointsScratch;

    fn objectives(&self) -> usize {
        self.rows.objectives()
    }

    fn sense(&self, objective: usize) -> Sense {
        self.senses.of(objective)
    }

    fn sigma(&self) -> Option<f64> {
        Some(1.0)
    }

    fn non_negative(&self) -> bool {
        self.non_negative
    }

    fn solve(
        &self,
        call: &Call<'_, usize>,
        scratch: &mut PointsScratch,
    ) -> Result<Answer<usize>, OracleError> {
        let weights = call.weights();
        self.rows.check_weight_values(weights)?;
        call.spend(3 * weights.len() * self.candidates().len());
        let (mut best, mut least) = (0, Estimate::new(weights, self.rows.row(0))?);
        for (place, index) in self.candidates().enumerate() {
            let row = self.rows.row(index);
            if place.is_multiple_of(1 << 16) && call.should_stop() {
                return Err(OracleError::Stopped);
            }
            let sum = Estimate::new(weights, row)?;
            let order = sum.compare(least).unwrap_or_else(|| {
                let rival = self.rows.row(best);
                scratch.difference.compare(weights, row, rival).then(lexicographic(row, rival))
            });
            if order.is_lt() {
                (best, least) = (index, sum);
            }
        }
        Ok(Answer::new(best, self.senses.point(self.rows.row(best))))
    }

    fn box_search(&self) -> Option<&dyn BoxSearch<Solution = usize, Scratch = PointsScratch>> {
        Some(self)
    }
}

impl BoxSearch for Points {
    fn search(
        &self,
        call: &Call<'_, usize>,
        region: &mut Region<usize>,
        _: &mut PointsScratch,
    ) -> Result<Searched, OracleError> {
        let weights = call.weights();
        self.rows.check_weight_values(weights)?;
        call.spend(weights.len() * self.candidates().len());
        let limits = self.senses.point(region.limits());
        let row = |index: usize| self.rows.row(index);
        let is_inside = |&index: &usize| row(index).iter().zip(&limits).all(|(y, limit)| y < limit);
        let mut inside: Vec<_> =
            self.candidates().filter(is_inside).map(|i| (dot(weights, row(i)), i)).collect();
        // In this order no point comes before one that dominates it.
        inside.sort_by(|a, b| a.0.total_cmp(&b.0).then_with(|| lexicographic(row(a.1), row(b.1))));
        for (place, &(_, index)) in inside.iter().enumerate() {
            if region.is_full() {
                return Ok(Searched::Partly);
            } else if place.is_multiple_of(1 << 12) && call.should_stop() {
                return Err(OracleError::Stopped);
            }
            let point = self.senses.point(row(index));
            if region.contains(&point) {
                region.add(Answer::new(index, point));
            }
        }
        Ok(Searched::Exhausted)
    }

    fn list(
        &self,
        _: &Call<'_, usize>,
        _: bool,
        _: &mut PointsScratch,
    ) -> Result<Option<Vec<Answer<usize>>>, OracleError> {
        // For a short list, weighted sums are as quick, and tell which weights favour each row.
        let is_short = self.rows.len() * self.objectives().pow(3) <= SHORT_LIST;
        let answer = |index| Answer::new(index, self.senses.point(self.rows.row(index)));
        Ok((!is_short).then(|| self.candidates().map(answer).collect()))
    }
}

impl Bounded for Points {
    /// The least value of any point, and the greatest of an efficient one.
    fn bounds(&self) -> Result<Vec<Bounds>, OracleError> {
        let ascending = lexicographic_order(&self.rows);
        let is_efficient = |row: &[f64]| {
            // Only a lexicographically smaller point can dominate.
            let others = ascending.iter().map(|&other| self.rows.row(other));
            !others.take_while(|other| *other < row).any(|o| o.iter().zip(row).all(|(a, b)| a <= b))
        };
        let mut rows: Vec<&[f64]> = self.rows.rows().collect();
        let bounds = (0..self.objectives()).map(|j| {
            let value = |row: &[f64]| self.senses.value(j, row[j]);
            rows.sort_unstable_by(|a, b| value(a).total_cmp(&value(b)));
            let greatest = rows.iter().rfind(|row| is_efficient(row)).unwrap_or(&rows[0]);
            Bounds::new(value(rows[0]), value(greatest))
        });
        Ok(bounds.collect())
    }
}
