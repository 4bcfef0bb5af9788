//! The travelling salesman problem with distances that differ between the way there and the way back.

use scalarize_core::{
    Answer, Bounded, Bounds, Call, Fixings, Oracle, OracleError, Region, Restricted, WithFixings,
};

use super::legs::Legs;
use super::links::Links;
use super::shortest::{Effort, TourScratch};
use super::{Tour, estimates};
use crate::InstanceError;
use crate::shared::costs::Costs;
use crate::shared::distances::{check_cities, name_cities};

/// Tours that visit each city once, where distances need not be symmetric.
///
/// **Guarantee.** There is no σ. Each answer carries a Held-Karp lower bound, and unless the oracle
/// is [`plain`](Self::plain), [`Adaptive`](scalarize_core::Adaptive) reaches any factor by branching
/// on arcs. That may take exponential time.
///
/// **Complexity.** O(pn²) a call, and the local search. Up to 16,384 cities.
///
/// ```
/// use scalarize_core::Adaptive;
/// use scalarize_oracles::AsymmetricTour;
///
/// // Round the ring, the way forward is short and slow, and the way back long and quick.
/// let legs = |from: usize, to: usize| if to == (from + 1) % 3 { [1.0, 5.0] } else { [2.0, 3.0] };
/// let front = Adaptive::factor(1.0).run(&AsymmetricTour::from_distances(3, legs)?)?;
/// assert_eq!(front.tradeoffs()[1].point(), [6.0, 9.0]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct AsymmetricTour {
    legs: Legs,
    improving: bool,
}

impl AsymmetricTour {
    /// An oracle for the cities `0..cities`, where `distance(from, to)` gives a cost in each objective.
    ///
    /// For a single city it is asked for `(0, 0)`, only to count the objectives.
    ///
    /// # Errors
    ///
    /// If there are no cities or too many, or a distance is negative or not finite.
    pub fn from_distances<C: AsRef<[f64]>>(
        cities: usize,
        mut distance: impl FnMut(usize, usize) -> C,
    ) -> Result<Self, InstanceError> {
        check_cities(cities)?;
        let links = Links::one_way(cities);
        let costs = match cities {
            1 => Costs::of_no_items(distance(0, 0).as_ref())?,
            _ => Costs::new(links.all().map(|(from, to)| distance(from, to)))
                .map_err(|error| name_cities(error, links.all()))?,
        };
        Ok(Self {
            legs: Legs { links, starts: Vec::new(), costs, are_exact: true },
            improving: true,
        })
    }

    /// Always goes on to the nearest city: no local search, and only a quick lower bound.
    #[must_use]
    pub fn plain(self) -> Self {
        Self { improving: false, ..self }
    }

    /// Up to two cities have only one tour.
    fn searches(&self) -> bool {
        self.improving && self.legs.links.stops > 2
    }

    fn answer(&self, order: &[usize]) -> Answer<Tour> {
        let tour = Tour::from_city_0(order.to_vec());
        let point = self.legs.costs.point(self.legs.links.along(&tour.order()));
        Answer::new(tour, point)
    }
}

impl Oracle for AsymmetricTour {
    type Solution = Tour;
    type Scratch = TourScratch;

    fn objectives(&self) -> usize {
        self.legs.costs.objectives()
    }

    fn sigma(&self) -> Option<f64> {
        None
    }

    fn non_negative(&self) -> bool {
        true
    }

    fn solve(
        &self,
        call: &Call<'_, Tour>,
        scratch: &mut TourScratch,
    ) -> Result<Answer<Tour>, OracleError> {
        self.legs.costs.check_weights(call.weights())?;
        self.legs.costs.blend(call.weights(), &mut scratch.lengths);
        let effort = Effort::new(self.searches(), || call.warm_start().map(Tour::order));
        scratch.fill_square(self.legs.links);
        let (order, bound) = scratch.short_tour(self.legs.links, effort, call)?;
        Ok(self.answer(&order).with_bound(bound))
    }

    fn with_fixings(&self) -> Option<&dyn WithFixings<Solution = Tour, Scratch = TourScratch>> {
        self.searches().then_some(self)
    }

    fn step(&self, objective: usize) -> Option<f64> {
        self.legs.costs.step(objective).filter(|_| self.searches())
    }
}

/// The arcs are the elements, by their tails and then their heads.
impl WithFixings for AsymmetricTour {
    fn elements(&self) -> usize {
        self.legs.elements()
    }

    fn solve_fixed(
        &self,
        call: &Call<'_, Tour>,
        fixings: &mut Fixings,
        scratch: &mut TourScratch,
    ) -> Result<Option<Restricted<Tour>>, OracleError> {
        self.legs.costs.check_weights(call.weights())?;
        if self.elements() == 0 {
            return Ok(Some(Restricted::exact(self.answer(&[0]), [])));
        }
        self.legs.solve_fixed(call, fixings, scratch, &|order, _| self.answer(order))
    }

    fn importance(&self, arc: usize, weights: &[f64]) -> f64 {
        self.legs.importance(arc, weights)
    }

    fn explore(
        &self,
        call: &Call<'_, Tour>,
        region: &mut Region<Tour>,
        scratch: &mut TourScratch,
    ) -> Result<(), OracleError> {
        self.legs.costs.check_weights(call.weights())?;
        let start = region.nearby().next().map(|(tour, _)| tour.order());
        if let Some(start) = start {
            self.legs.explore(call, start, region, scratch, &|order, _| self.answer(order));
        }
        Ok(())
    }
}

impl Bounded for AsymmetricTour {
    /// LB and UB come from the shortest and the longest arc at each city.
    fn bounds(&self) -> Result<Vec<Bounds>, OracleError> {
        let Legs { links, ref costs, .. } = self.legs;
        let range = |objective| {
            let lengths: Vec<_> = costs.column(objective).collect();
            let lower = estimates::shortest_one_way(links, &lengths);
            let longest = |row: &[f64]| row.iter().copied().fold(0.0, f64::max);
            let upper: f64 = lengths.chunks((links.stops - 1).max(1)).map(longest).sum();
            Bounds::new(lower, upper.max(lower))
        };
        Ok((0..self.objectives()).map(range).collect())
    }
}
