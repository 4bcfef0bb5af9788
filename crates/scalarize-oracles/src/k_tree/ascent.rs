//! A lower bound by dual ascent on directed cuts, after Wong, with a price on the number of nodes.
//!
//! Direct a tree away from one of its nodes, r. It enters every set that holds one of its nodes but
//! not r. Nodes pay for sets that hold them, and each payment is taken off the arcs that enter the
//! set, none of which falls below 0. So a tree costs at least what its nodes have paid, plus what is
//! left of its arcs, less the *load* of r: the payments for sets that hold r.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::graph::Weighted;

/// Above some price the sets spread over the whole graph, which takes quadratic time and proves
/// nothing. An ascent in which every payment is capped therefore ends after so many steps for each edge.
const MOST_STEPS_OF_AN_EDGE: usize = 2000;

pub(super) struct Dual {
    /// In units, as are all amounts here.
    pub(super) bound: i64,
    /// The most that a node pays, unless it is required.
    pub(super) price: i64,
    /// What is left of each edge, as an arc into its lower end and into its higher.
    reduced: Vec<[i64; 2]>,
    pub(super) loads: Vec<i64>,
    /// The least that the nodes of a tree have paid.
    paid: i64,
    pub(super) steps: usize,
    is_cut_short: bool,
}

/// The best of so many ascents, with prices around `price`. It ends early above `enough`.
pub(super) fn best(
    graph: &Weighted,
    price: i64,
    tries: usize,
    enough: f64,
    should_stop: impl Fn() -> bool,
) -> Dual {
    let ascend = |price: i64| ascend(graph, price.clamp(1, graph.cap), &should_stop);
    let (mut best, mut factor, mut may_turn) = (ascend(price), 1.25_f64, true);
    while best.is_cut_short && best.price > 1 && !should_stop() {
        let lower = ascend(best.price / 4 * 3);
        best = Dual { steps: best.steps + lower.steps, ..lower };
    }
    if graph.root.is_some() && graph.to_cost(best.bound) <= enough {
        // With a root the bound may have a second peak, at a price that leaves long edges unpaid.
        let other = ascend(price / 3);
        let steps = best.steps + other.steps;
        best = Dual { steps, ..if other.bound > best.bound { other } else { best } };
    }
    for _ in 1..tries {
        if graph.to_cost(best.bound) > enough || should_stop() {
            break;
        }
        let other = ascend((best.price as f64 * factor) as i64);
        let steps = best.steps + other.steps;
        if other.bound > best.bound {
            (best, may_turn) = (other, false);
        } else {
            factor = if may_turn { factor.recip() } else { factor.sqrt() };
            may_turn = !may_turn;
        }
        best.steps = steps;
    }
    best
}

fn side(from: usize, to: usize) -> usize {
    usize::from(from < to)
}

/// Each node pays for the set of nodes that reach it over arcs with nothing left, until that holds
/// the root or the node has paid `price`. The bound is true wherever this stops.
fn ascend(graph: &Weighted, price: i64, should_stop: impl Fn() -> bool) -> Dual {
    let nodes = graph.nodes();
    let mut reduced: Vec<_> = graph.units.iter().map(|&units| [units; 2]).collect();
    let (mut paid, mut loads) = (vec![0; nodes], vec![0; nodes]);
    let payers = graph.usable.iter().filter(|&&node| graph.root != Some(node));
    let mut queue: BinaryHeap<_> = payers.map(|&node| Reverse((0, node))).collect();
    // The nodes in the queue and the root are active. A node that one of them reaches waits for it.
    let (mut is_active, mut waiting) = (vec![true; nodes], vec![Vec::new(); nodes]);
    let (mut seen, mut turn, mut set, mut cut) = (vec![0; nodes], 0_usize, Vec::new(), Vec::new());
    let mut steps = 20 * nodes;
    let may_end = graph.root.is_none() && !graph.is_required.contains(&true);
    let most_steps =
        if may_end { MOST_STEPS_OF_AN_EDGE * graph.edges.len().max(5000) } else { usize::MAX };
    'turns: while let Some(Reverse((_, payer))) = queue.pop() {
        turn += 1;
        if steps > most_steps || turn.is_multiple_of(64) && should_stop() {
            break;
        }
        set.clear();
        cut.clear();
        set.push(payer);
        seen[payer] = turn;
        let mut next = 0;
        while let Some(&node) = set.get(next) {
            next += 1;
            steps += 20 + 4 * graph.incident.of(node).len();
            for &(from, edge) in graph.incident.of(node) {
                let (from, edge) = (from as usize, edge as usize);
                if seen[from] == turn {
                    continue;
                }
                if reduced[edge][side(from, node)] > 0 {
                    cut.push((from, edge, side(from, node)));
                } else if is_active[from] {
                    is_active[payer] = false;
                    waiting[from].push(payer);
                    continue 'turns;
                } else {
                    seen[from] = turn;
                    set.push(from);
                }
            }
        }
        cut.retain(|&(from, ..)| seen[from] != turn);
        let left = if graph.is_required[payer] { i64::MAX } else { price - paid[payer] };
        let payment = cut.iter().map(|&(_, edge, side)| reduced[edge][side]).fold(left, i64::min);
        cut.iter().for_each(|&(_, edge, side)| reduced[edge][side] -= payment);
        set.iter().for_each(|&node| loads[node] += payment);
        paid[payer] += payment;
        if payment < left {
            queue.push(Reverse((cut.len(), payer)));
        } else {
            is_active[payer] = false;
            for node in std::mem::take(&mut waiting[payer]) {
                is_active[node] = true;
                queue.push(Reverse((cut.len(), node)));
            }
        }
    }
    let mut order = graph.usable.clone();
    order.select_nth_unstable_by_key(graph.k - 1, |&node| (!graph.is_required[node], paid[node]));
    let paid: i64 = order[..graph.k].iter().map(|&node| paid[node]).sum();
    // Without a root, r is the tree's node of least load. No set holds a root.
    let (_, &mut r, _) = order.select_nth_unstable_by_key(graph.k - 1, |&v| Reverse(loads[v]));
    let bound = paid - loads[graph.root.unwrap_or(r)];
    let mut dual =
        Dual { bound, price, reduced, loads, paid, steps, is_cut_short: steps > most_steps };
    if graph.root.is_some() {
        // A price alone pays the way to a far cluster only in part. But some node of a tree is at
        // least as far from the root as the k-th nearest.
        dual.bound = *dual.bounds_with(graph).0.select_nth_unstable(graph.k - 1).1;
        dual.steps += 100 * nodes + 10 * graph.edges.len();
    }
    dual
}

impl Dual {
    /// A bound on the trees that hold each node, and one on those that hold each edge. Such a tree
    /// has a path to it from r, and pays what is left of that path's arcs.
    pub(super) fn bounds_with(&self, graph: &Weighted) -> (Vec<i64>, Vec<i64>) {
        let start = |r: usize| Reverse((self.paid - self.loads[r], r));
        let mut heap: BinaryHeap<_> = match graph.root {
            Some(root) => [start(root)].into(),
            None => {
                graph.usable.iter().map(|&r| start(r)).filter(|r| r.0.0 >= self.bound).collect()
            }
        };
        let mut nodes = vec![i64::MAX; graph.nodes()];
        heap.iter().for_each(|&Reverse((bound, node))| nodes[node] = bound);
        let mut edges = vec![i64::MAX; graph.edges.len()];
        while let Some(Reverse((bound, node))) = heap.pop() {
            if bound > nodes[node] {
                continue;
            }
            for &(to, edge) in graph.incident.of(node) {
                let (to, edge) = (to as usize, edge as usize);
                let further = bound + self.reduced[edge][side(node, to)];
                edges[edge] = edges[edge].min(further);
                if further < nodes[to] {
                    nodes[to] = further;
                    heap.push(Reverse((further, to)));
                }
            }
        }
        (nodes, edges)
    }

    /// A spanning forest that prefers the edges with the least left.
    pub(super) fn forest(&self, graph: &Weighted) -> Vec<usize> {
        let mut order: Vec<_> = (0..graph.edges.len()).collect();
        order.sort_by_key(|&edge| self.reduced[edge][0].min(self.reduced[edge][1]));
        graph.forest(order.into_iter())
    }
}
