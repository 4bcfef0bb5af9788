//! The choice among the cells that floating point cannot tell apart, in whole numbers.

use dashu_int::IBig;
use dashu_int::ops::BitTest;
use petgraph::algo::kosaraju_scc;
use petgraph::graph::DiGraph;
use scalarize_core::OracleError;

use super::augment::{Matcher, Offer};
use super::layout::Layout;
use super::rounded::Rounded;

/// Each row's place in the assignment with the least unrounded sum, and then the least point.
pub(super) fn settle(
    layout: &Layout,
    weights: &[f64],
    rounded: &Rounded,
    matcher: &mut Matcher<IBig>,
    should_stop: impl Fn() -> bool,
) -> Result<Vec<usize>, OracleError> {
    let mut places: Vec<usize> =
        rounded.matcher.held.iter().map(|offer| offer.place as usize).collect();
    let open = open_choices(layout, rounded);
    matcher.reset(layout.size(), layout.size());
    let costs: Vec<&[f64]> = open.iter().map(|&(_, at)| layout.costs.row(at as usize)).collect();
    for (&(row, place), cost) in open.iter().zip(keys(&costs, weights)) {
        let offer = Offer { column: layout.columns[place as usize], place, cost };
        matcher.shortlists[row as usize].offers.push(offer);
    }
    let rows = || open.chunk_by(|a, b| a.0 == b.0).map(|choices| choices[0].0);
    for row in rows() {
        if should_stop() {
            return Err(OracleError::Stopped);
        }
        if !matcher.assign(row, |_, _, _| {}) {
            return Err(OracleError::failed("the exact search lost the rounded assignment"));
        }
    }
    rows().for_each(|row| places[row as usize] = matcher.held[row as usize].place as usize);
    Ok(places)
}

/// The contenders of rows that have a choice. A row can take another's column only along a cycle.
fn open_choices(layout: &Layout, rounded: &Rounded) -> Vec<(u32, u32)> {
    let contenders = rounded.contenders(layout);
    let displacement = |&(row, place): &(u32, u32)| {
        (row, rounded.matcher.owners[layout.columns[place as usize] as usize].unwrap_or(row))
    };
    let graph = DiGraph::<(), ()>::from_edges(contenders.iter().map(displacement));
    let mut components = vec![0; layout.size()];
    for (component, rows) in kosaraju_scc(&graph).iter().enumerate() {
        rows.iter().for_each(|row| components[row.index()] = component);
    }
    let on_cycle = |contender: &(u32, u32)| {
        let (row, owner) = displacement(contender);
        components[row as usize] == components[owner as usize]
    };
    let usable: Vec<_> = contenders.into_iter().filter(on_cycle).collect();
    usable.chunk_by(|a, b| a.0 == b.0).filter(|row| row.len() > 1).flatten().copied().collect()
}

/// Whole numbers whose sums order as the weighted sums do, and then as the points do.
fn keys(costs: &[&[f64]], weights: &[f64]) -> Vec<IBig> {
    let column = |j: usize| costs.iter().map(move |row| Dyadic::of(row[j]));
    let units: Vec<i32> = (0..weights.len())
        .map(|j| column(j).flatten().map(|cost| cost.exponent).min().unwrap_or(0))
        .collect();
    let in_units = |(&weight, unit): (&f64, &i32)| {
        Dyadic::of(weight).map(|weight| Dyadic { exponent: weight.exponent + unit, ..weight })
    };
    let weights: Vec<_> = weights.iter().zip(&units).map(in_units).collect();
    let weight_unit = weights.iter().flatten().map(|weight| weight.exponent).min().unwrap_or(0);

    let mut sums = vec![IBig::ZERO; costs.len()];
    let (mut points, mut point_bits) = (sums.clone(), 0);
    for (j, &weight) in weights.iter().enumerate() {
        let weight = Dyadic::whole(weight, weight_unit);
        let values: Vec<IBig> = column(j).map(|cost| Dyadic::whole(cost, units[j])).collect();
        let bits = values.iter().sum::<IBig>().bit_len();
        point_bits += bits;
        for ((sum, point), value) in sums.iter_mut().zip(&mut points).zip(values) {
            *sum += &weight * &value;
            *point = (&*point << bits) + value;
        }
    }
    sums.into_iter().zip(points).map(|(sum, point)| (sum << point_bits) + point).collect()
}

/// A positive number, `odd`·2^`exponent`.
#[derive(Clone, Copy)]
struct Dyadic {
    odd: u64,
    exponent: i32,
}

impl Dyadic {
    /// `None` for 0. The value is finite and not negative.
    fn of(value: f64) -> Option<Self> {
        let (biased, fraction) = (value.to_bits() >> 52, value.to_bits() & ((1 << 52) - 1));
        let mantissa = fraction | u64::from(biased > 0) << 52;
        let zeros = mantissa.trailing_zeros();
        let exponent = biased.max(1) as i32 - 1075 + zeros as i32;
        (value > 0.0).then(|| Self { odd: mantissa >> zeros, exponent })
    }

    /// The number in multiples of 2^`unit`, which divides it.
    fn whole(number: Option<Self>, unit: i32) -> IBig {
        number.map_or(IBig::ZERO, |n| IBig::from(n.odd) << (n.exponent - unit) as usize)
    }
}
