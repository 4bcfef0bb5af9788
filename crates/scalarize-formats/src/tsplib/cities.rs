//! Cities whose distances follow from their coordinates.

use super::distance::Metric;
use crate::Ids;

/// Up to here, sums of squares of whole coordinates are exact, and their roots round to the right side.
const MOST_EXACT: f64 = 1e6;
/// Up to here, no distance and no sum of distances overflows.
const MOST_SAFE: f64 = 1e100;

/// The cities of one file.
#[derive(Clone, Debug)]
pub(super) struct Places {
    metric: Metric,
    axes: [Vec<f64>; 3],
}

impl Places {
    pub(super) fn new(metric: Metric, places: &[[f64; 3]]) -> Self {
        Self {
            metric,
            axes: [0, 1, 2].map(|axis| places.iter().map(|place| place[axis]).collect()),
        }
    }

    pub(super) fn count(&self) -> usize {
        self.axes[0].len()
    }

    fn row(&self, city: usize, first: usize, out: &mut [f64]) {
        let [x, y, z] = &self.axes;
        self.metric.row([x[city], y[city], z[city]], [&x[first..], &y[first..], &z[first..]], out);
        // The rule of GEO gives 1 there.
        if let Some(own) = city.checked_sub(first).and_then(|place| out.get_mut(place)) {
            *own = 0.0;
        }
    }

    /// The distances of the pairs 1-2, 1-3, …, 2-3, ….
    pub(super) fn upper_triangle(&self) -> Vec<f64> {
        let mut lengths = vec![0.0; self.count() * (self.count() - 1) / 2];
        (0..self.count()).fold(&mut lengths[..], |rest, city| {
            let (row, rest) = rest.split_at_mut(self.count() - city - 1);
            self.row(city, city + 1, row);
            rest
        });
        lengths
    }

    /// Two cities whose distance is not finite.
    pub(super) fn too_far_apart(&self) -> Option<[usize; 2]> {
        let mut row = vec![0.0; self.count()];
        let mut far = (0..self.count())
            .filter(|&city| self.axes.iter().any(|axis| axis[city].abs() > MOST_SAFE));
        far.find_map(|a| {
            self.row(a, 0, &mut row);
            row.iter().position(|length| !length.is_finite()).map(|b| [a.min(b), a.max(b)])
        })
    }
}

/// TSPLIB files that give their cities by coordinates, one file for each objective. Unlike a
/// [`Graph`](crate::Graph) it holds nothing for each pair.
#[derive(Clone, Debug)]
pub struct Cities {
    ids: Ids,
    names: Vec<String>,
    places: Vec<Places>,
}

impl Cities {
    pub(super) fn new(names: Vec<String>, places: Vec<Places>) -> Self {
        Self { ids: Ids::from_one(places[0].count() as u32), names, places }
    }

    /// The cities and their ids.
    pub fn ids(&self) -> &Ids {
        &self.ids
    }

    /// The names of the objectives.
    pub fn names(&self) -> &[String] {
        &self.names
    }

    /// Fills `out` with the distances in one objective from `city` to `first`, `first + 1` and so on.
    ///
    /// # Panics
    /// If there is no such objective or city.
    pub fn distances(&self, objective: usize, city: usize, first: usize, out: &mut [f64]) {
        self.places[objective].row(city, first, out);
    }

    /// Whether the triangle inequality follows from the rules for the distances. If not, it may still hold.
    pub fn are_metric(&self) -> bool {
        let is_exact = |x: &f64| x.fract() == 0.0 && x.abs() <= MOST_EXACT;
        self.places
            .iter()
            .all(|file| file.metric.is_metric() && file.axes.iter().flatten().all(is_exact))
    }
}
