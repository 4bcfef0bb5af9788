//! Definition 2.1.

use std::cmp::Ordering;

use super::{CheckError, Number, rows};
use crate::Sense;

fn nowhere_worse<N: Number>(a: &[N], b: &[N], senses: &[Sense]) -> bool {
    a.iter().zip(b).zip(senses).all(|((a, b), sense)| match sense {
        Sense::Min => a.at_most(b),
        Sense::Max => b.at_most(a),
    })
}

/// Whether `a` is nowhere worse than `b` and somewhere better. Points that do not have one value
/// for each sense dominate nothing.
pub fn dominates<N: Number>(a: &[N], b: &[N], senses: &[Sense]) -> bool {
    a.len() == senses.len()
        && b.len() == senses.len()
        && nowhere_worse(a, b, senses)
        && !nowhere_worse(b, a, senses)
}

/// The places of the points that no other dominates, ascending, with one of each set of equals.
///
/// It takes O(n log n) time for two objectives, and O(n·k) for more, where k points remain.
pub fn nondominated<N: Number>(
    points: &[impl AsRef<[N]>],
    senses: &[Sense],
) -> Result<Vec<usize>, CheckError> {
    let points = rows(points, senses, "list")?;
    let mut order: Vec<_> = (0..points.len()).collect();
    order.sort_by(|&a, &b| better_first(points[a], points[b], senses));
    let covers = |a: usize, b: usize| nowhere_worse(points[a], points[b], senses);
    let mut kept: Vec<usize> = Vec::new();
    for next in order {
        // With two objectives only the last point kept can cover the next.
        let rivals = if senses.len() == 2 { 1 } else { kept.len() };
        if kept.iter().rev().take(rivals).any(|&rival| covers(rival, next)) {
            continue;
        }
        // A later point can still dominate those that tie with it, up to the tolerance, in the
        // first objective.
        let ties = |&&k: &&usize| nowhere_worse(&points[next][..1], &points[k][..1], senses);
        let tied = kept.split_off(kept.len() - kept.iter().rev().take_while(ties).count());
        kept.extend(tied.into_iter().filter(|&k| !covers(next, k)));
        kept.push(next);
    }
    kept.sort_unstable();
    Ok(kept)
}

fn better_first<N: Number>(a: &[N], b: &[N], senses: &[Sense]) -> Ordering {
    let order = |((a, b), sense): ((&N, &N), &Sense)| match sense {
        Sense::Min => a.partial_cmp(b),
        Sense::Max => b.partial_cmp(a),
    };
    let mut orders = a.iter().zip(b).zip(senses).filter_map(order);
    orders.find(|order| order.is_ne()).unwrap_or(Ordering::Equal)
}
