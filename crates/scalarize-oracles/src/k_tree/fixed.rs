//! Weighted sums under fixings, and the branching that makes sure of σ.

use std::cmp::Reverse;

use scalarize_core::{Answer, Call, Fixings, OracleError};

use super::graph::{Candidate, Weighted};
use super::instance::{Instance, Subtree};
use super::{ascent, subtree};
use crate::shared::costs::dot;

/// The price of a node to start from, as a multiple of a tree's mean edge.
pub(super) const MARKUP: f64 = 1.5;
/// The prices that are tried under fixings, where the last call has left a good one.
const TRIES: usize = 3;

pub(super) struct Outcome {
    /// A feasible tree, which need not obey the fixings.
    pub(super) answer: Answer<Subtree>,
    /// `None` if the tree is the best that obeys them.
    pub(super) bound: Option<f64>,
    /// The tree's elements, those that are best to branch on first.
    pub(super) elements: Vec<usize>,
}

/// The mean cost of the tree's edges in units.
pub(super) fn mean_edge(graph: &Weighted, tree: &Candidate) -> f64 {
    graph.to_units(tree.cost.max(graph.bottleneck) / graph.k as f64).max(1) as f64
}

/// Bounds the trees that obey `fixings`, and keeps out what only trees above `cutoff` hold.
/// `None` if there are no others.
pub(super) fn relax(
    instance: &Instance,
    call: &Call<'_, Subtree>,
    fixings: &mut Fixings,
    cutoff: f64,
    markup: &mut f64,
) -> Option<Outcome> {
    fixings.spend(2000 + 150 * fixings.free().len() + 20 * instance.nodes * instance.k);
    let graph = &instance.weighted(call.weights(), fixings)?;
    let outcome = |tree: &Candidate, bound| {
        let edges = tree.edges.iter().map(|&edge| instance.nodes + graph.edges[edge].id);
        let elements = tree.nodes.iter().copied().chain(edges).collect();
        Outcome { answer: instance.answer(graph, tree), bound, elements }
    };
    let required: Vec<_> = graph.usable.iter().copied().filter(|&v| graph.is_required[v]).collect();
    if let Some(nodes) = [&required, &graph.usable].into_iter().find(|v| v.len() == graph.k) {
        let tree = graph.candidate(nodes.clone(), graph.span(nodes));
        return (tree.edges.len() + 1 == graph.k).then(|| outcome(&tree, None));
    }

    let costs = instance.forced(fixings).map(|edge| dot(call.weights(), instance.costs.row(edge)));
    let forced = costs.sum::<f64>() * (1.0 - graph.k as f64 * f64::EPSILON);
    let mut tree = subtree::cheapest(graph, &graph.span(&graph.usable))?;
    let mean = mean_edge(graph, &tree);
    let should_stop = || call.should_stop();
    let dual = ascent::best(graph, (*markup * mean) as i64, TRIES, cutoff - forced, should_stop);
    *markup = (dual.price as f64 / mean).clamp(1.0, 8.0);
    fixings.spend(dual.steps);
    let bound = forced + graph.to_cost(dual.bound).max(graph.bottleneck);
    if bound > cutoff {
        return None;
    }
    let is_useless = |units: i64| units == i64::MAX || forced + graph.to_cost(units) > cutoff;
    let (with_node, with_edge) = dual.bounds_with(graph);
    for node in (0..instance.nodes).filter(|&node| is_useless(with_node[node])) {
        if graph.is_required[node] {
            return None;
        }
        fixings.fix(node, false);
    }
    for (edge, _) in graph.edges.iter().zip(with_edge).filter(|&(_, units)| is_useless(units)) {
        fixings.fix(instance.nodes + edge.id, false);
    }

    tree.keep_cheaper(subtree::cheapest(graph, &dual.forest(graph)));
    tree = graph.candidate(tree.nodes.clone(), graph.span(&tree.nodes));
    // A node of high load lies deep in a cluster that the bound may hold only in part.
    tree.nodes.sort_by_key(|&node| Reverse(dual.loads[node]));
    Some(outcome(&tree, Some(bound)))
}

/// Branches until `best`, which it may improve, is within `ratio` of every tree.
pub(super) fn prove_ratio(
    instance: &Instance,
    call: &Call<'_, Subtree>,
    ratio: f64,
    best: &mut Answer<Subtree>,
) -> Result<(), OracleError> {
    let sum = |answer: &Answer<Subtree>| dot(call.weights(), answer.point());
    let (mut open, mut markup) = (vec![instance.unfixed()], MARKUP);
    while let Some(mut fixings) = open.pop().filter(|_| sum(best) > 0.0) {
        call.spend(5000 * instance.ends.len());
        if call.should_stop() {
            return Err(OracleError::Stopped);
        }
        let Some(Outcome { answer, bound, elements }) =
            relax(instance, call, &mut fixings, sum(best) / ratio, &mut markup)
        else {
            continue;
        };
        if sum(&answer) < sum(best) {
            *best = answer;
        }
        if bound.is_some_and(|bound| ratio * bound < sum(best)) {
            // Once every node is fixed, the next answer is exact.
            let mut nodes = elements.into_iter().chain(0..instance.nodes);
            if let Some(node) = nodes.find(|&v| v < instance.nodes && fixings.of(v).is_none()) {
                let mut without = fixings.clone();
                without.fix(node, false);
                open.push(without);
                fixings.fix(node, true);
            }
            open.push(fixings);
        }
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::k_tree::subtree;
    use crate::shared::costs::Costs;
    use crate::shared::ties::lexicographic_ranks;

    #[test]
    fn branching_alone_finds_the_optimum() {
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..300 {
            let ring = (0..7).map(|node| [node, (node + 1) % 7]);
            let ends: Vec<_> =
                ring.chain((0..3).map(|_| [random.usize(..7), random.usize(..7)])).collect();
            let costs = Costs::new((0..10).map(|_| [f64::from(random.u32(..6).pow(2))])).unwrap();
            let is_tree = |edges: &Vec<usize>| {
                let mut parts = petgraph::unionfind::UnionFind::new(7);
                edges.iter().all(|&edge| parts.union(ends[edge][0], ends[edge][1]))
                    && edges.iter().all(|&edge| parts.equiv(ends[edge][0], ends[edges[0]][0]))
            };
            let masks = (0..1024_u32).filter(|mask| mask.count_ones() == 3);
            let trees = masks
                .map(|mask| (0..10).filter(|edge| mask >> edge & 1 == 1).collect())
                .filter(is_tree);
            let least = trees.map(|edges| costs.point(edges)[0]).fold(f64::INFINITY, f64::min);

            let ranks = lexicographic_ranks(&costs);
            let instance = Instance { nodes: 7, ends, costs, ranks, k: 4, root: None };
            let graph = instance.weighted(&[1.0], &mut instance.unfixed()).unwrap();
            let poor = subtree::cheapest(&graph, &graph.span(&[0, 1, 2, 3])).unwrap();
            let mut best = instance.answer(&graph, &poor);
            prove_ratio(&instance, &Call::new(&[1.0]), 1.0, &mut best).unwrap();
            assert_eq!(best.point(), [least]);
        }
    }
}
