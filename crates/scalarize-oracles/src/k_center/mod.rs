//! Metric k-center.

mod balls;
mod bound;
mod boxes;
mod covering;
mod search;
mod walk;

use petgraph::EdgeType;
use petgraph::graph::{Graph, NodeIndex};
use scalarize_core::{
    Answer, Bounded, Bounds, BoxSearch, Call, Oracle, OracleError, Region, SearchStyle, Searched,
};

use crate::shared::closure::shortest_distances;
use crate::shared::costs::dot;
use crate::shared::distances::Distances;
use crate::shared::formula::Geometry;
use crate::shared::square::Square;
use crate::{DistanceFormula, InstanceError};
use bound::Axis;
use covering::Verdict;

/// Metric k-center: k centres, and a centre for each point. Objective j is the largest distance in
/// j from a point to its centre.
///
/// **Guarantee.** σ = 2p. A solution's weighted sum of radii lies between its radius in the
/// blended metric and p times that, and farthest-first traversal is within 2 of the least blended
/// radius. Local search replaces that answer only by a better one. Each answer carries a lower
/// bound: on the blended radius, or the weighted sum of bounds on each radius if that is higher.
/// A search of boxes of radii, each a question of covering with k balls, reaches any factor.
///
/// **Complexity.** O(pn²) a call before the search, which makes O(pk) swaps of O(n²) at most. The
/// test of the triangle inequality takes O(pn³), once. Up to 16,384 points.
///
/// **Source.** Gonzalez (1985).
///
/// ```
/// use scalarize_core::{Call, Oracle};
/// use scalarize_oracles::KCenter;
///
/// let places: [f64; 6] = [0.0, 1.0, 2.0, 10.0, 11.0, 12.0];
/// let oracle = KCenter::from_distances(6, 2, |i, j| [(places[i] - places[j]).abs()])?;
/// let answer = oracle.solve(&Call::new(&[1.0]), &mut Default::default())?;
/// assert_eq!((answer.point(), answer.bound()), (&[1.0][..], Some(1.0)));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct KCenter {
    geometry: Geometry,
    is_metric: bool,
    k: usize,
    axes: Vec<Axis>,
}

/// Centres, and the centre of each point.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Clustering {
    centers: Vec<NodeIndex>,
    assignment: Vec<NodeIndex>,
}

impl Clustering {
    /// The k centres, in ascending order.
    pub fn centers(&self) -> &[NodeIndex] {
        &self.centers
    }

    /// The centre of each point. A centre is its own.
    pub fn assignment(&self) -> &[NodeIndex] {
        &self.assignment
    }
}

/// The working memory of [`KCenter`].
#[derive(Debug, Default)]
pub struct CenterScratch {
    lengths: Square,
}

impl KCenter {
    /// An oracle for a complete graph, where `costs` gives an edge's length in each objective.
    ///
    /// # Errors
    ///
    /// As [`Christofides::new`](crate::Christofides::new), and if `k` is not from 1 to the number
    /// of points, or an objective breaks the triangle inequality.
    pub fn new<'g, N, E, Ty: EdgeType, C: AsRef<[f64]>>(
        graph: &'g Graph<N, E, Ty>,
        k: usize,
        costs: impl FnMut(&'g E) -> C,
    ) -> Result<Self, InstanceError> {
        check_count(k, graph.node_count())?;
        Self::tested(Distances::from_graph(graph, costs)?, k)
    }

    /// An oracle for the points `0..points`. `distance(i, j)` is asked as by
    /// [`Christofides::from_distances`](crate::Christofides::from_distances).
    ///
    /// # Errors
    ///
    /// If `k` is out of range, there are too many points, or the distances are not metrics.
    pub fn from_distances<C: AsRef<[f64]>>(
        points: usize,
        k: usize,
        distance: impl FnMut(usize, usize) -> C,
    ) -> Result<Self, InstanceError> {
        check_count(k, points)?;
        Self::tested(Distances::from_fn(points, distance)?, k)
    }

    /// An oracle for a connected graph. Each objective's distances are its own shortest paths,
    /// with directions ignored.
    ///
    /// # Errors
    ///
    /// If `k` is out of range, the graph is disconnected or too large, or a cost is negative or
    /// not finite.
    pub fn on_shortest_paths<'g, N, E, Ty: EdgeType, C: AsRef<[f64]>>(
        graph: &'g Graph<N, E, Ty>,
        k: usize,
        costs: impl FnMut(&'g E) -> C,
    ) -> Result<Self, InstanceError> {
        check_count(k, graph.node_count())?;
        Ok(Self::on(Geometry::Table(shortest_distances(graph, costs)?), true, k))
    }

    /// An oracle for the distances of `formula`. Where they are too many for a table and not declared
    /// [metric](DistanceFormula::metric), it has no σ, and only its bounds support a guarantee.
    ///
    /// # Errors
    ///
    /// As [`from_distances`](Self::from_distances).
    pub fn from_formula(formula: DistanceFormula, k: usize) -> Result<Self, InstanceError> {
        check_count(k, formula.cities)?;
        let is_metric = formula.is_metric;
        match Geometry::of(formula)? {
            Geometry::Table(table) => Self::tested(table, k),
            geometry => Ok(Self::on(geometry, is_metric, k)),
        }
    }

    fn tested(distances: Distances, k: usize) -> Result<Self, InstanceError> {
        distances.check_metric()?;
        Ok(Self::on(Geometry::Table(distances), true, k))
    }

    fn on(geometry: Geometry, is_metric: bool, k: usize) -> Self {
        let (p, mut lengths) = (geometry.objectives(), Square::default());
        let axis = |objective| {
            lengths.blend(&geometry, &Vec::from_iter((0..p).map(|j| f64::from(j == objective))));
            Axis::new(&lengths, is_metric, k)
        };
        Self { axes: (0..p).map(axis).collect(), geometry, is_metric, k }
    }

    fn distance(&self, a: usize, b: usize, objective: usize) -> f64 {
        self.geometry.between(objective, a, b)
    }

    fn radius(&self, assignment: &[usize], objective: usize) -> f64 {
        let lengths = assignment.iter().enumerate().map(|(a, &b)| self.distance(a, b, objective));
        lengths.fold(0.0, f64::max)
    }

    /// Sends each point to its nearest centre in the blend.
    fn assign(&self, mut centers: Vec<usize>, lengths: &Square, w: &[f64]) -> Answer<Clustering> {
        centers.sort_unstable();
        let served = search::services(lengths, &centers);
        let assignment = served.iter().map(|service| centers[service.slot]).collect();
        self.tighten(centers, assignment, w)
    }

    /// Fills `centers` up to k, and sends each point to the nearest in the blend among those within
    /// `limits`.
    fn assign_within(
        &self,
        mut centers: Vec<usize>,
        limits: &[f64],
        w: &[f64],
    ) -> Answer<Clustering> {
        let points = 0..self.geometry.cities();
        centers.sort_unstable();
        let others = points.clone().filter(|point| centers.binary_search(point).is_err());
        centers.extend(others.take(self.k - centers.len()).collect::<Vec<_>>());
        centers.sort_unstable();
        let mut row = vec![0.0; w.len()];
        let nearest = |point: usize| {
            let blend = |&center: &usize| {
                row.iter_mut().enumerate().for_each(|(j, d)| *d = self.distance(point, center, j));
                row.iter().zip(limits).all(|(d, limit)| d < limit).then(|| (dot(w, &row), center))
            };
            let near = centers.iter().filter(|&&center| center != point).filter_map(blend);
            near.min_by(|a, b| a.0.total_cmp(&b.0)).map_or(point, |(_, center)| center)
        };
        let assignment = points.map(nearest).collect();
        self.tighten(centers, assignment, w)
    }

    /// Shrinks one radius at a time, the weightiest first, as far as is possible without growing
    /// another. The centres are in ascending order.
    fn tighten(
        &self,
        centers: Vec<usize>,
        mut assignment: Vec<usize>,
        w: &[f64],
    ) -> Answer<Clustering> {
        centers.iter().for_each(|&center| assignment[center] = center);
        let mut radii: Vec<f64> = (0..w.len()).map(|j| self.radius(&assignment, j)).collect();
        let mut objectives: Vec<usize> = (0..w.len()).collect();
        objectives.sort_by(|&a, &b| (w[b] * radii[b]).total_cmp(&(w[a] * radii[a])));
        for j in objectives {
            for (point, own) in assignment.iter_mut().enumerate() {
                for &center in &centers {
                    if self.distance(point, center, j) < self.distance(point, *own, j)
                        && (0..w.len()).all(|l| self.distance(point, center, l) <= radii[l])
                    {
                        *own = center;
                    }
                }
            }
            radii[j] = self.radius(&assignment, j);
        }
        let point: Vec<f64> = (0..w.len()).map(|j| self.radius(&assignment, j)).collect();
        let [centers, assignment] =
            [centers, assignment].map(|list| list.into_iter().map(NodeIndex::new).collect());
        Answer::new(Clustering { centers, assignment }, point)
    }
}

fn check_count(centers: usize, points: usize) -> Result<(), InstanceError> {
    let fits = (1..=points).contains(&centers);
    if fits { Ok(()) } else { Err(InstanceError::CenterCount { centers, points }) }
}

impl Oracle for KCenter {
    type Solution = Clustering;
    type Scratch = CenterScratch;

    fn objectives(&self) -> usize {
        self.axes.len()
    }

    fn sigma(&self) -> Option<f64> {
        self.is_metric.then(|| 2.0 * self.objectives() as f64)
    }

    fn non_negative(&self) -> bool {
        true
    }

    fn solve(
        &self,
        call: &Call<'_, Clustering>,
        CenterScratch { lengths }: &mut CenterScratch,
    ) -> Result<Answer<Clustering>, OracleError> {
        let (weights, should_stop) = (call.weights(), || call.should_stop());
        self.geometry.check_weights(weights)?;
        lengths.blend(&self.geometry, weights);
        if should_stop() {
            return Err(OracleError::Stopped);
        }
        let first = search::farthest_first(lengths, vec![0], self.k);
        let mut attained = search::radius(lengths, &first);
        let half = if self.is_metric { attained / 2.0 } else { 0.0 };
        let mut best = self.assign(first.clone(), lengths, weights);

        let warm_start = call
            .warm_start()
            .filter(|old| old.centers.len() == self.k && old.assignment.len() == lengths.cities())
            .map(|old| old.centers.iter().map(|center| center.index()).collect());
        let known = self.axes.iter().map(|axis| axis.centers.clone()).chain(warm_start);
        for start in known.chain([first]).take_while(|_| !should_stop()) {
            let mut moved = start.clone();
            call.spend(search::swap(lengths, &mut moved, should_stop));
            call.spend(10 * self.k * weights.len() * lengths.steps_of_a_row());
            attained = attained.min(search::radius(lengths, &moved));
            for centers in [start, moved].into_iter().take_while(|_| !should_stop()) {
                let answer = self.assign(centers, lengths, weights);
                if dot(weights, answer.point()) < dot(weights, best.point()) {
                    best = answer;
                }
            }
        }
        let apart: f64 = self.axes.iter().zip(weights).map(|(axis, w)| w * axis.bound).sum();
        let bound = bound::by_packing(lengths, self.k, half.max(apart), attained, should_stop);
        call.spend(bound::steps_of_packing(lengths, self.k));
        Ok(best.with_bound(bound))
    }

    fn box_search(&self) -> Option<&dyn BoxSearch<Solution = Clustering, Scratch = CenterScratch>> {
        Some(self)
    }

    fn step(&self, objective: usize) -> Option<f64> {
        self.geometry.step(objective)
    }
}

impl BoxSearch for KCenter {
    fn search(
        &self,
        call: &Call<'_, Clustering>,
        region: &mut Region<Clustering>,
        _: &mut CenterScratch,
    ) -> Result<Searched, OracleError> {
        self.geometry.check_weights(call.weights())?;
        let start: Vec<usize> = match region.nearby().next() {
            Some((near, _)) => near.centers.iter().map(|center| center.index()).collect(),
            None => self.axes[0].centers.clone(),
        };
        match boxes::search(&self.geometry, &start, region, || call.should_stop())? {
            (Verdict::Impossible, _) => return Ok(Searched::Exhausted),
            (Verdict::Cover(centers), limits) => {
                region.spend(10 * self.geometry.cities() * self.k * (1 + limits.len()));
                region.add(self.assign_within(centers, &limits, call.weights()));
            }
            (Verdict::Open, _) => {}
        }
        Ok(Searched::Partly)
    }

    fn style(&self) -> SearchStyle {
        SearchStyle::Exhaustive
    }
}

impl Bounded for KCenter {
    /// LB is at least half the optimum; UB is the largest distance.
    fn bounds(&self) -> Result<Vec<Bounds>, OracleError> {
        let largest = |objective| {
            let mut row = Vec::new();
            (0..self.geometry.cities()).fold(0.0, |largest, city| {
                self.geometry.fill_below(objective, city, &mut row);
                row.iter().copied().fold(largest, f64::max)
            })
        };
        Ok(self.axes.iter().enumerate().map(|(j, a)| Bounds::new(a.bound, largest(j))).collect())
    }
}
