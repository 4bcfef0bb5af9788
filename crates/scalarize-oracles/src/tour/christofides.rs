//! The oracle for tours with symmetric distances.

use petgraph::EdgeType;
use petgraph::graph::Graph;
use scalarize_core::{
    Answer, Bounded, Bounds, Call, Fixings, Oracle, OracleError, Region, Restricted, WithFixings,
};

use super::links::Links;
use super::shortest::{Effort, TourScratch};
use super::{Tour, estimates, pareto};
use crate::shared::costs::dot;
use crate::shared::distances::Distances;
use crate::shared::formula::Geometry;
use crate::{DistanceFormula, InstanceError};

/// Travelling salesman tours, by Christofides' algorithm with an exact matching, then local search.
///
/// **Guarantee.** σ = 3/2 if every objective keeps the triangle inequality, which the constructor
/// tests. Otherwise no σ is claimed; distances rounded to integers often fail the test. Either
/// way each answer carries a Held-Karp lower bound. [`plain`](Self::plain) leaves out the
/// search and that bound. A large instance gets the exact matching only where that bound does not prove σ.
///
/// Unless it is plain, [`Adaptive`](scalarize_core::Adaptive) reaches any factor with it, on any
/// distances: Pareto local search finds unsupported tours, and branching on edges with the
/// Held-Karp bound proves that no others are needed. That may take exponential time.
///
/// **Complexity.** O(pn² + n³) a call before the search, and
/// at worst O(pn³) once for the test, which ends at the first
/// violation. Up to 16,384 cities.
///
/// **Source.** Christofides (1976), Held and Karp (1971).
/// The matching is by Edmonds' blossom algorithm. A call
/// that is stopped inside a large matching returns at once, while the matching runs to its end on
/// a thread of its own.
///
/// ```
/// use scalarize_core::{Call, Oracle};
/// use scalarize_oracles::Christofides;
///
/// let cities: [[f64; 2]; 4] = [[0.0, 0.0], [3.0, 0.0], [3.0, 4.0], [0.0, 4.0]];
/// let oracle = Christofides::from_distances(cities.len(), |i, j| {
///     let (east, north) = (cities[i][0] - cities[j][0], cities[i][1] - cities[j][1]);
///     [east.hypot(north), north.abs()]
/// })?;
/// assert_eq!(oracle.sigma(), Some(1.5));
/// let answer = oracle.solve(&Call::new(&[1.0, 1.0]), &mut Default::default())?;
/// assert_eq!(answer.point(), [14.0, 8.0]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Christofides {
    geometry: Geometry,
    metric: bool,
    improving: bool,
}

impl Christofides {
    /// An oracle for a complete graph, where `costs` gives an edge's cost in each objective.
    ///
    /// Directions and self-loops are ignored. Two nodes may be joined more than once, at equal
    /// costs.
    ///
    /// # Errors
    ///
    /// If an edge is missing, two edges conflict, a cost is negative or not finite, or there is no
    /// edge to count the objectives from.
    pub fn new<'g, N, E, Ty: EdgeType, C: AsRef<[f64]>>(
        graph: &'g Graph<N, E, Ty>,
        costs: impl FnMut(&'g E) -> C,
    ) -> Result<Self, InstanceError> {
        Distances::from_graph(graph, costs).map(Geometry::Table).map(Self::on)
    }

    /// An oracle for the cities `0..cities`, where `distance(i, j)` gives a cost in each objective.
    ///
    /// It is asked once for each `i < j`. For a single city it is asked for `(0, 0)`, only to count
    /// the objectives.
    ///
    /// # Errors
    ///
    /// If there are no cities or too many, or a distance is negative or not finite.
    pub fn from_distances<C: AsRef<[f64]>>(
        cities: usize,
        distance: impl FnMut(usize, usize) -> C,
    ) -> Result<Self, InstanceError> {
        Distances::from_fn(cities, distance).map(Geometry::Table).map(Self::on)
    }

    /// An oracle for the distances of `formula`. Where they are too many for a table, it solves
    /// weighted sums only.
    ///
    /// # Errors
    ///
    /// As [`from_distances`](Self::from_distances).
    pub fn from_formula(formula: DistanceFormula) -> Result<Self, InstanceError> {
        Geometry::of(formula).map(Self::on)
    }

    fn on(geometry: Geometry) -> Self {
        let metric = match &geometry {
            Geometry::Table(table) => table.check_metric().is_ok(),
            Geometry::Formula(formula) => formula.is_metric,
        };
        Self { metric, geometry, improving: true }
    }

    /// The textbook algorithm alone: no local search, and only a quick lower bound.
    #[must_use]
    pub fn plain(self) -> Self {
        Self { improving: false, ..self }
    }

    /// Up to three cities have only one tour.
    fn searches(&self) -> bool {
        self.improving && self.geometry.table().is_some_and(|table| table.cities > 3)
    }

    fn table(&self) -> Result<&Distances, OracleError> {
        self.geometry.table().ok_or(OracleError::Undecided)
    }

    fn answer(&self, order: Vec<usize>) -> Answer<Tour> {
        Tour::answer(self.objectives(), |j, a, b| self.geometry.between(j, a, b), order)
    }

    fn links(&self) -> Links {
        Links::two_way(self.geometry.cities())
    }
}

impl Oracle for Christofides {
    type Solution = Tour;
    type Scratch = TourScratch;

    fn objectives(&self) -> usize {
        self.geometry.objectives()
    }

    fn sigma(&self) -> Option<f64> {
        self.metric.then_some(1.5)
    }

    fn non_negative(&self) -> bool {
        true
    }

    fn solve(
        &self,
        call: &Call<'_, Tour>,
        scratch: &mut TourScratch,
    ) -> Result<Answer<Tour>, OracleError> {
        self.geometry.check_weights(call.weights())?;
        scratch.square.blend(&self.geometry, call.weights());
        let effort = Effort::new(self.improving, || call.warm_start().map(Tour::order));
        let (order, bound) = scratch.short_tour(self.links(), effort, call)?;
        Ok(self.answer(order).with_bound(bound))
    }

    fn with_fixings(&self) -> Option<&dyn WithFixings<Solution = Tour, Scratch = TourScratch>> {
        self.searches().then_some(self)
    }

    fn step(&self, objective: usize) -> Option<f64> {
        self.searches().then(|| self.geometry.step(objective))?
    }
}

/// The edge between cities `a > b` is element `a(a − 1)/2 + b`.
impl WithFixings for Christofides {
    fn elements(&self) -> usize {
        self.links().count()
    }

    fn solve_fixed(
        &self,
        call: &Call<'_, Tour>,
        fixings: &mut Fixings,
        scratch: &mut TourScratch,
    ) -> Result<Option<Restricted<Tour>>, OracleError> {
        let (Distances { cities, costs }, weights) = (self.table()?, call.weights());
        costs.check_weights(weights)?;
        let answer = |order| self.answer(order);
        if *cities < 3 {
            let is_barred = (0..costs.len()).any(|edge| fixings.of(edge) == Some(false));
            let sole = || Restricted::exact(answer((0..*cities).collect()), 0..costs.len());
            return Ok((!is_barred).then(sole));
        }
        let (row, should_stop) = (|edge| costs.row(edge), || call.should_stop());
        let found = scratch.fixed.solve(self.links(), row, weights, fixings, &should_stop)?;
        Ok(found.map(|found| found.restricted(answer)))
    }

    fn importance(&self, edge: usize, weights: &[f64]) -> f64 {
        self.table().map_or(0.0, |table| dot(weights, table.costs.row(edge))) + f64::MIN_POSITIVE
    }

    fn explore(
        &self,
        call: &Call<'_, Tour>,
        region: &mut Region<Tour>,
        TourScratch { square, .. }: &mut TourScratch,
    ) -> Result<(), OracleError> {
        let table = self.table()?;
        table.costs.check_weights(call.weights())?;
        if table.cities > 3 {
            square.blend(&self.geometry, call.weights());
            region.spend(12 * table.costs.len());
            pareto::explore(table, square, call, region);
        }
        Ok(())
    }
}

impl Bounded for Christofides {
    /// LB comes from a least spanning tree and each city's two shortest edges, UB from each city's
    /// two longest.
    fn bounds(&self) -> Result<Vec<Bounds>, OracleError> {
        self.bounds_within(&Call::new(&[]))
    }

    fn bounds_within(&self, call: &Call<'_, Tour>) -> Result<Vec<Bounds>, OracleError> {
        let (p, mut scratch) = (self.objectives(), TourScratch::default());
        let bounds = (0..p).map(|objective| {
            scratch
                .square
                .blend(&self.geometry, &Vec::from_iter((0..p).map(|j| f64::from(j == objective))));
            let lower = scratch.quick_bound(self.links(), &|| call.should_stop())?;
            Ok(Bounds::new(lower, estimates::longest(&scratch.square).max(lower)))
        });
        bounds.collect()
    }
}
