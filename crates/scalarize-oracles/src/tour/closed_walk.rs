//! Round trips through some stops of a network: a tour on the stops, whose legs are shortest paths.

use petgraph::graph::NodeIndex;
use scalarize_core::{
    Answer, Bounded, Bounds, BoxSearch, Call, Oracle, OracleError, Region, SearchStyle, Searched,
};

use super::links::{Links, legs};
use super::routes::KnownRoutes;
use super::shortest::{Effort, TourScratch};
use crate::path::Stops;
use crate::shared::costs::dot;
use crate::shared::distances::check_cities;
use crate::shared::walk::Walk;
use crate::{InstanceError, Network};

/// Listing the routes of one link takes about as long as this many arcs, besides the network's own.
const ARCS_OF_A_QUERY: usize = 10_000;
/// A search is offered if listing the routes of all links comes to no more arcs than this.
const MOST_ARCS_TO_LIST: usize = 1_000_000_000;

/// The closed walks through given stops of a network. They may pass any node or edge more than once.
///
/// **Guarantee.** σ = 3/2 if the network is undirected, or every arc has a reverse of equal cost:
/// shortest paths under the call's weights are a metric, and Christofides' algorithm orders the stops.
/// Otherwise there is no σ. Either way each answer carries a Held-Karp lower bound.
///
/// Unless it is [`plain`](Self::plain), [`Adaptive`](scalarize_core::Adaptive) reaches any factor with
/// it, as long as the pairs of stops times the arcs stay below about 10⁹. It then lists the efficient
/// routes of each pair, and branches on pairs and routes. That may take exponential time.
///
/// **Complexity.** A call runs Dijkstra's algorithm from each of the k stops, and then takes O(k³).
/// Up to 16,384 stops.
///
/// ```
/// use petgraph::graph::UnGraph;
/// use scalarize_core::Adaptive;
/// use scalarize_oracles::{ClosedWalk, Network};
///
/// let roads: UnGraph<(), [f64; 2]> =
///     UnGraph::from_edges([(0, 1, [32.0, 66.0]), (0, 2, [16.0, 17.0]), (2, 1, [24.0, 27.0])]);
/// let oracle = ClosedWalk::new(&Network::new(&roads, |&costs| costs)?, [0.into(), 1.into()])?;
/// // There and back on either road, or there on one and back on the other.
/// assert_eq!(Adaptive::factor(1.0).run(&oracle)?.len(), 3);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug)]
pub struct ClosedWalk {
    stops: Stops,
    links: Links,
    improving: bool,
    routes: KnownRoutes,
}

impl ClosedWalk {
    /// The walks that start and end at the first of `stops`, and visit the others in any order.
    /// They pass through no [zone](Network::with_zones) that is not a stop.
    ///
    /// # Errors
    ///
    /// If there are no stops or too many, or one is not in the network or cannot be reached from another.
    pub fn new(
        network: &Network,
        stops: impl IntoIterator<Item = NodeIndex>,
    ) -> Result<Self, InstanceError> {
        let stops = Stops::new(network, stops)?;
        check_cities(stops.count())?;
        let (costs, legs) = (stops.costs(), stops.count() as f64);
        // A tour's search adds up the lengths of all links.
        let overflows = |&j: &usize| !(4.0 * legs * legs * costs.total(j)).is_finite();
        if let Some(objective) = (0..costs.objectives()).find(overflows) {
            return Err(InstanceError::Overflow { objective });
        }
        let links = Links { stops: stops.count(), are_one_way: !stops.are_symmetric() };
        Ok(Self { stops, links, improving: true, routes: KnownRoutes::default() })
    }

    /// The textbook algorithm alone: no local search, and only a quick lower bound. With one-way
    /// arcs it always goes on to the nearest stop.
    #[must_use]
    pub fn plain(self) -> Self {
        Self { improving: false, ..self }
    }

    fn searches(&self) -> bool {
        let arcs = self.links.count().saturating_mul(self.stops.costs().len() + ARCS_OF_A_QUERY);
        self.improving && (1..=MOST_ARCS_TO_LIST).contains(&arcs)
    }

    fn check_weights(&self, weights: &[f64]) -> Result<(), OracleError> {
        let costs = self.stops.costs();
        costs.check_weights(weights)?;
        let totals: Vec<_> = (0..weights.len()).map(|j| costs.total(j)).collect();
        let is_finite = (4.0 * self.links.stops as f64 * dot(weights, &totals)).is_finite();
        let overflow = || OracleError::failed(format!("sums overflow under weights {weights:?}"));
        is_finite.then_some(()).ok_or_else(overflow)
    }

    /// Gives each link the least weighted sum as its length.
    fn measure(&self, call: &Call<'_, Walk>, scratch: &mut TourScratch) -> Result<(), OracleError> {
        scratch.lengths.clear();
        for from in 0..self.links.stops {
            self.stops.measure(call, from, self.links.targets(from), &mut scratch.lengths)?;
        }
        scratch.fill_square(self.links);
        Ok(())
    }
}

impl Oracle for ClosedWalk {
    type Solution = Walk;
    type Scratch = TourScratch;

    fn objectives(&self) -> usize {
        self.stops.costs().objectives()
    }

    fn sigma(&self) -> Option<f64> {
        (!self.links.are_one_way).then_some(1.5)
    }

    fn non_negative(&self) -> bool {
        true
    }

    fn solve(
        &self,
        call: &Call<'_, Walk>,
        scratch: &mut TourScratch,
    ) -> Result<Answer<Walk>, OracleError> {
        self.check_weights(call.weights())?;
        self.measure(call, scratch)?;
        let effort = Effort::new(self.improving, || self.stops.order_of(call.warm_start()?));
        let (mut order, bound) = scratch.short_tour(self.links, effort, call)?;
        let start = order.iter().position(|&stop| stop == 0).unwrap_or(0);
        order.rotate_left(start);
        let legs = legs(&order).map(|(from, to)| self.stops.best_leg(call, from, to));
        let arcs = legs.collect::<Result<Vec<_>, _>>()?.concat();
        Ok(self.stops.answer(&arcs).with_bound(bound))
    }

    fn box_search(&self) -> Option<&dyn BoxSearch<Solution = Walk, Scratch = TourScratch>> {
        self.searches().then_some(self)
    }

    fn step(&self, objective: usize) -> Option<f64> {
        let costs = self.stops.costs();
        let shows = |step: &f64| self.links.stops as f64 * costs.total(objective) < 1e15 * step;
        self.searches().then(|| costs.step(objective)).flatten().filter(shows)
    }
}

impl BoxSearch for ClosedWalk {
    fn search(
        &self,
        call: &Call<'_, Walk>,
        region: &mut Region<Walk>,
        scratch: &mut TourScratch,
    ) -> Result<Searched, OracleError> {
        self.check_weights(call.weights())?;
        if self.links.stops == 1 {
            region.add(self.stops.answer(&[]));
            return Ok(Searched::Exhausted);
        }
        self.routes.for_slack(&self.stops, region.slack(), call)?.search(call, region, scratch)
    }

    fn style(&self) -> SearchStyle {
        SearchStyle::Exhaustive
    }
}

impl Bounded for ClosedWalk {
    /// LB is that of a tour on the stops. UB is a longest route for each leg, or each edge twice.
    fn bounds(&self) -> Result<Vec<Bounds>, OracleError> {
        self.bounds_within(&Call::new(&[]))
    }

    fn bounds_within(&self, call: &Call<'_, Walk>) -> Result<Vec<Bounds>, OracleError> {
        let (p, mut scratch) = (self.objectives(), TourScratch::default());
        let range = |j: usize| {
            let alone: Vec<_> = (0..p).map(|k| f64::from(k == j)).collect();
            self.measure(&call.with_weights(&alone), &mut scratch)?;
            let lower = scratch.quick_bound(self.links, &|| call.should_stop())?;
            let mut upper = self.links.stops as f64 * self.stops.longest(j);
            if !self.links.are_one_way {
                upper = upper.min(2.0 * self.stops.costs().total(j));
            }
            Ok(Bounds::new(lower, upper.max(lower)))
        };
        (0..p).map(range).collect()
    }
}
