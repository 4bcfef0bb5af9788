//! Baker's approximation scheme for vertex cover.

mod slabs;
mod tables;

use petgraph::EdgeType;
use petgraph::graph::{Graph, NodeIndex};
use scalarize_core::{Answer, Bounded, Bounds, Call, Oracle, OracleError, TOLERANCE};

use super::system::{Draft, SetSystem};
use super::{ChosenVertices, VertexCover};
use crate::InstanceError;
use slabs::{Layers, Shift};
use tables::Tables;

/// Weighted vertex cover within 1 + τ, for planar graphs and others whose slabs are thin.
///
/// For each of k = ⌈1/τ⌉ shifts, the breadth-first layers are cut into slabs that overlap in every
/// k-th layer, and each slab is covered exactly. In some shift the overlaps hold at most 1/k of an
/// optimal cover's price, and only they are paid twice.
///
/// **Guarantee.** σ = 1 + τ on every graph that is accepted: planarity only keeps the tables
/// small. No vertex of an answer is redundant, and each answer carries a lower bound.
///
/// **Complexity.** O(pn + n log n + kn·2ʷ) a call, where w ≤ 20 is the width of the tree
/// decompositions that the constructor finds by the rule of least degree.
///
/// **Source.** Baker (1994).
///
/// ```
/// use petgraph::graph::UnGraph;
/// use scalarize_core::{Call, Oracle};
/// use scalarize_oracles::Baker;
///
/// let path = UnGraph::<(), ()>::from_edges([(0, 1), (1, 2), (2, 3), (3, 4)]);
/// let oracle = Baker::new(&path, 0.25, |()| [1.0])?;
/// assert_eq!(oracle.solve(&Call::new(&[1.0]), &mut Default::default())?.point(), [2.0]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Baker {
    system: SetSystem,
    tau: f64,
    /// The vertices with a self-loop. Their edges are in no slab.
    forced: Vec<usize>,
    shifts: Vec<Shift>,
}

/// The working memory of [`Baker`].
#[derive(Debug, Default)]
pub struct BakerScratch {
    cover: Draft,
    tables: Tables,
}

impl Baker {
    /// An oracle for `graph`, where `costs` gives a *vertex's* cost in each objective.
    ///
    /// Directions are ignored. A vertex with a self-loop is in every cover.
    ///
    /// # Errors
    ///
    /// As [`VertexCover::new`], and if `tau` is not above the tolerance and at most 1, or the
    /// tables would be too large.
    pub fn new<'g, N, E, Ty: EdgeType, C: AsRef<[f64]>>(
        graph: &'g Graph<N, E, Ty>,
        tau: f64,
        costs: impl FnMut(&'g N) -> C,
    ) -> Result<Self, InstanceError> {
        if !(tau > TOLERANCE && tau <= 1.0) {
            return Err(InstanceError::InvalidTau { tau });
        }
        let system = VertexCover::new(graph, costs)?.system;
        let ends = graph.raw_edges().iter().map(|e| [e.source(), e.target()].map(NodeIndex::index));
        let mut is_forced = vec![false; graph.node_count()];
        ends.clone().for_each(|[a, b]| is_forced[a] |= a == b);
        let open = ends.filter(|&[a, b]| !is_forced[a] && !is_forced[b]);
        let layers =
            Layers::new(is_forced.len(), open.map(|ends| ends.map(|end| end as u32)).collect());
        let k = (tau.recip().ceil() as usize).min(layers.count());
        let Some(shifts) = layers.shifts(k) else {
            // Powers of 2, so that the advice is a short decimal. Rising, so that few fail.
            let smaller = (0..5).map(|power| 1usize << power).take_while(|&other| other < k);
            let fitting = smaller.take_while(|&other| layers.shifts(other).is_some()).last();
            let workable = fitting.map(|k| (k as f64).recip());
            return Err(InstanceError::TablesTooLarge { tau, workable });
        };
        let forced = (0..is_forced.len()).filter(|&vertex| is_forced[vertex]).collect();
        Ok(Self { system, tau, forced, shifts })
    }
}

/// The better of two bounds. Where the two slabs of a shared vertex split its price, any cover
/// pays for a cover of each slab. Giving all of it to one makes the slabs disjoint; halves often
/// prove more.
fn split_bound(
    shift: &Shift,
    prices: &[f64],
    tables: &mut Tables,
    should_stop: impl Fn() -> bool,
) -> f64 {
    let bounds = [0.0, 0.5].into_iter().filter_map(|twin_share| {
        let price = |node: usize| match shift.is_shared.get(node) {
            Some(false) => prices[node],
            Some(true) => prices[node] * (1.0 - twin_share),
            None => prices[shift.originals[node] as usize] * twin_share,
        };
        shift.decomposition.solve(price, tables, &should_stop).ok()
    });
    bounds.fold(0.0, f64::max)
}

impl Oracle for Baker {
    type Solution = ChosenVertices;
    type Scratch = BakerScratch;

    fn objectives(&self) -> usize {
        self.system.costs.objectives()
    }

    fn sigma(&self) -> Option<f64> {
        Some(1.0 + self.tau)
    }

    fn non_negative(&self) -> bool {
        true
    }

    fn solve(
        &self,
        call: &Call<'_, ChosenVertices>,
        BakerScratch { cover, tables }: &mut BakerScratch,
    ) -> Result<Answer<ChosenVertices>, OracleError> {
        self.system.costs.check_weights(call.weights())?;
        self.system.costs.blend(call.weights(), &mut cover.prices);
        call.spend(self.shifts.len() * self.system.steps_of_a_call(false));
        let should_stop = || {
            call.spend(2 * tables::ENTRIES_BETWEEN_LOOKS);
            call.should_stop()
        };
        let (mut best, mut best_price, mut best_shift) = (Vec::new(), f64::INFINITY, 0);
        for (index, shift) in self.shifts.iter().enumerate() {
            let original = |node: usize| shift.originals[node] as usize;
            shift.decomposition.solve(|node| cover.prices[original(node)], tables, should_stop)?;
            let mut taken = self.forced.clone();
            shift.decomposition.trace(tables, |node| taken.push(original(node)));
            // A vertex that two slabs took is listed twice, and dropped once as redundant.
            self.system.adopt(&taken, cover);
            self.system.drop_redundant(cover);
            let price = cover.chosen.iter().map(|&vertex| cover.prices[vertex]).sum();
            if price < best_price {
                (best_price, best_shift) = (price, index);
                best.clone_from(&cover.chosen);
            }
        }
        let slabs = split_bound(&self.shifts[best_shift], &cover.prices, tables, should_stop);
        let bound = self.forced.iter().fold(slabs, |sum, &vertex| sum + cover.prices[vertex]);
        self.system.adopt(&best, cover);
        let point = self.system.finish(cover);
        let nodes = cover.chosen.iter().copied().map(NodeIndex::new).collect();
        Ok(Answer::new(ChosenVertices { nodes }, point).with_bound(bound))
    }
}

impl Bounded for Baker {
    /// As for [`VertexCover`].
    fn bounds(&self) -> Result<Vec<Bounds>, OracleError> {
        self.system.bounds()
    }
}
