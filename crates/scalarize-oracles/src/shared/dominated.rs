//! Dropping most dominated rows of a long list, in about linear time.
//!
//! The efficient rows of a sample dominate nearly all rows that any row dominates. The sample is
//! thinned in the same way.

use scalarize_core::KdTree;

use super::costs::Costs;

/// A sample has one in so many rows.
const SAMPLING: usize = 16;
/// So few rows are all kept.
const FEW_ROWS: usize = 256;
/// So many rows that dominate much are tried before the tree of all.
const FAVOURITES: usize = 8;

/// The rows that no other dominates, in ascending order. If most may be such, all are kept.
pub(crate) fn candidates(costs: &Costs) -> Vec<u32> {
    let rows = among_every(1, costs);
    if rows.len() == costs.len() { rows } else { efficient(rows, costs) }
}

fn tree_of(rows: &[u32], costs: &Costs) -> KdTree<()> {
    KdTree::new(
        costs.objectives(),
        rows.iter().map(|&at| ((), costs.row(at as usize))).collect(),
        f64::min,
    )
}

fn efficient(mut rows: Vec<u32>, costs: &Costs) -> Vec<u32> {
    let all = tree_of(&rows, costs);
    rows.retain(|&at| !all.any(|x| dominates(x, costs.row(at as usize))));
    rows
}

#[inline]
fn dominates(x: &[f64], y: &[f64]) -> bool {
    x.iter().zip(y).fold(true, |all, (x, y)| all & (x <= y)) && x != y
}

/// Some of every `stride`-th row, among them all that no other of those dominates.
fn among_every(stride: usize, costs: &Costs) -> Vec<u32> {
    let (rows, row) = ((0..costs.len() as u32).step_by(stride), |&at: &u32| costs.row(at as usize));
    if rows.len() <= FEW_ROWS {
        return rows.collect();
    }
    let sample = efficient(among_every(stride * SAMPLING, costs), costs);
    if 2 * SAMPLING * sample.len() > rows.len() {
        return rows.collect();
    }
    // Each favourite dominates the most of some trial rows that those before it leave.
    let mut trial: Vec<_> = rows.clone().step_by(rows.len() / FEW_ROWS).collect();
    let mut favourites = Vec::new();
    for _ in 0..FAVOURITES {
        let gain = |&at: &&u32| trial.iter().filter(|y| dominates(row(at), row(y))).count();
        let best = sample.iter().max_by_key(gain).map_or(&[][..], row);
        trial.retain(|y| !dominates(best, row(y)));
        favourites.push(best);
    }
    let tree = tree_of(&sample, costs);
    let is_dominated =
        |y: &[f64]| favourites.iter().any(|x| dominates(x, y)) || tree.any(|x| dominates(x, y));
    rows.filter(|at| !is_dominated(row(at))).collect()
}
