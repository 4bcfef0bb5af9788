//! Symmetric distances among cities, kept as a lower triangle.

use petgraph::EdgeType;
use petgraph::graph::Graph;
use scalarize_core::TOLERANCE;

use super::costs::Costs;
use super::triangles::find_shortcut;
use crate::InstanceError;

/// The most cities: their distances take 1 GiB an objective.
pub(crate) const MAX_CITIES: usize = 1 << 14;

/// The share by which a side may exceed the other two of its triangle.
///
/// A shortcut over k edges compounds it log₂ k times, and Christofides' proof takes two rounds of
/// shortcuts, so together they use less than half of the tolerance.
const TRIANGLE_SLACK: f64 = TOLERANCE / (4 * (MAX_CITIES.ilog2() + 2)) as f64;

const STRETCH: f64 = 1.0 + TRIANGLE_SLACK;

/// Up to this many cities, trying every triangle is quickest.
const FEW_CITIES: usize = 256;

/// Where two different cities are in the triangle.
#[inline]
pub(crate) fn pair(a: usize, b: usize) -> usize {
    row_start(a.max(b)) + a.min(b)
}

fn row_start(city: usize) -> usize {
    city * city.saturating_sub(1) / 2
}

/// Every pair, the greater city first, in the triangle's order.
pub(crate) fn pairs(cities: usize) -> impl Iterator<Item = (usize, usize)> {
    (0..cities).flat_map(|a| (0..a).map(move |b| (a, b)))
}

#[derive(Clone, Debug)]
pub(crate) struct Distances {
    pub(crate) cities: usize,
    /// A row for each [`pair`].
    pub(crate) costs: Costs,
}

impl Distances {
    pub(crate) fn from_fn<C: AsRef<[f64]>>(
        cities: usize,
        mut distance: impl FnMut(usize, usize) -> C,
    ) -> Result<Self, InstanceError> {
        check_cities(cities)?;
        if cities == 1 {
            return Ok(Self { cities, costs: Costs::of_no_items(distance(0, 0).as_ref())? });
        }
        let costs = Costs::new(pairs(cities).map(|(a, b)| distance(b, a)));
        let name = |error| name_cities(error, pairs(cities).map(|(a, b)| (b, a)));
        Ok(Self { cities, costs: costs.map_err(name)? })
    }

    pub(crate) fn from_graph<'g, N, E, Ty: EdgeType, C: AsRef<[f64]>>(
        graph: &'g Graph<N, E, Ty>,
        costs: impl FnMut(&'g E) -> C,
    ) -> Result<Self, InstanceError> {
        let cities = graph.node_count();
        check_cities(cities)?;
        if cities > 1 && graph.edge_count() == 0 {
            return Err(InstanceError::MissingEdge { from: 0, to: 1 });
        }
        let costs = Costs::new(graph.edge_weights().map(costs))?;
        let mut edge_of: Vec<Option<u32>> = vec![None; row_start(cities)];
        for (second, edge) in graph.raw_edges().iter().enumerate() {
            let (a, b) = (edge.source().index(), edge.target().index());
            if a != b {
                let first = *edge_of[pair(a, b)].get_or_insert(second as u32) as usize;
                if costs.row(first) != costs.row(second) {
                    return Err(InstanceError::ConflictingEdges { first, second });
                }
            }
        }
        if let Some((to, from)) = pairs(cities).find(|&(a, b)| edge_of[pair(a, b)].is_none()) {
            return Err(InstanceError::MissingEdge { from, to });
        }
        let costs = match cities {
            1 => Costs::without_items(costs.objectives()),
            _ => Costs::new(edge_of.into_iter().flatten().map(|edge| costs.row(edge as usize)))?,
        };
        Ok(Self { cities, costs })
    }

    /// Names a triangle that breaks the triangle inequality, if some objective has one.
    pub(crate) fn check_metric(&self) -> Result<(), InstanceError> {
        (0..self.costs.objectives()).try_for_each(|objective| {
            let lengths: Vec<_> = self.costs.column(objective).collect();
            let length = |a, b| if a == b { 0.0 } else { lengths[pair(a, b)] };
            // Rounded distances mostly fail among the first few cities already.
            let mut broken = broken_triangle(self.cities.min(FEW_CITIES), &lengths);
            if broken.is_none() && self.cities > FEW_CITIES {
                broken = find_shortcut(self.cities, length, STRETCH);
            }
            broken.map_or(Ok(()), |[from, via, to]| {
                Err(InstanceError::NotMetric { from, via, to, objective })
            })
        })
    }
}

pub(crate) fn check_cities(cities: usize) -> Result<(), InstanceError> {
    match cities {
        0 => Err(InstanceError::Empty),
        1..=MAX_CITIES => Ok(()),
        size => Err(InstanceError::TooLarge { size, limit: MAX_CITIES }),
    }
}

/// An item's number means nothing to the caller, so name its two cities, as `items` lists them.
pub(crate) fn name_cities(
    error: InstanceError,
    mut items: impl Iterator<Item = (usize, usize)>,
) -> InstanceError {
    match error {
        InstanceError::NegativeCost { item, objective, value }
        | InstanceError::NonFiniteCost { item, objective, value } => {
            items.nth(item).map_or(error, |(from, to)| InstanceError::InvalidDistance {
                from,
                to,
                objective,
                value,
            })
        }
        other => other,
    }
}

/// Visits each triangle c < b < a once. The inner loop runs along two rows without a branch, so
/// it vectorises, and a block of rows `a` stays in cache while the rows `b` pass by.
///
/// The side that is too long joins the first and the last city of the result.
fn broken_triangle(cities: usize, triangle: &[f64]) -> Option<[usize; 3]> {
    const BLOCK: usize = 16;
    let row = |city: usize| &triangle[row_start(city)..][..city];
    let holds = |a: usize, b: usize| {
        let ab = row(a)[b];
        row(a).iter().zip(row(b)).fold(true, |holds, (&ac, &bc)| {
            let (short, long) = if ac < bc { (ac, bc) } else { (bc, ac) };
            holds & (ab <= (short + long) * STRETCH) & (long <= (short + ab) * STRETCH)
        })
    };
    let (a, b) = (0..cities).step_by(BLOCK).find_map(|start| {
        let end = cities.min(start + BLOCK);
        (0..end).find_map(|b| (start.max(b + 1)..end).find(|&a| !holds(a, b)).map(|a| (a, b)))
    })?;
    let side = |a, b| triangle[pair(a, b)];
    (0..b)
        .flat_map(|c| [[b, c, a], [c, b, a], [c, a, b]])
        .find(|&[from, via, to]| side(from, to) > (side(from, via) + side(via, to)) * STRETCH)
}
