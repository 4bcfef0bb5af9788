//! Theorems 3.9, 3.10 and 5.1: what weighted sums cannot achieve, in exact rationals.

use anyhow::{Context, Result};
use scalarize::check::{Coverage, Ratio, Rational};
use scalarize::oracles::Points;
use scalarize::tightness::Instance;
use scalarize::{Extreme, Sense};

use crate::row::Row;

const BITS: usize = 1000;

pub(crate) fn rows() -> Result<Vec<Row>> {
    let sum = |coverage: &Coverage<'_, Rational>| coverage.smallest_sum(&Rational::ONE);
    Ok(vec![
        minimising("Theorem 3.9", "supported solutions miss the sum p − ε", sum)?,
        minimising("Theorem 3.10", "supported solutions miss the factor p − ε", |coverage| {
            coverage.smallest_factor()
        })?,
        maximising()?,
    ])
}

fn minimising(
    statement: &'static str,
    claim: &'static str,
    measure: impl Fn(&Coverage<'_, Rational>) -> Ratio<Rational>,
) -> Result<Row> {
    let exact = |point: &[f64]| point.iter().map(|&y| Rational::try_from(y).ok()).collect();
    let mut cases = Vec::new();
    for p in 2..=8 {
        for epsilon in [2, 10, 100].map(|d| Rational::ONE / Rational::from(d)) {
            let points = Instance::theorem_3_9(p, &epsilon)?.to_points()?;
            let front = Extreme::new().run(&Points::new(&points)?)?;
            let found: Option<Vec<Vec<_>>> =
                front.tradeoffs().iter().map(|x| exact(x.point())).collect();
            let all: Option<Vec<Vec<_>>> = points.iter().map(|y| exact(y)).collect();
            let (found, all) = found.zip(all).context("a value is not finite")?;
            let seen = measure(&Coverage::new(&found, &all, &vec![Sense::Min; p])?).finite();
            cases.push((
                seen.context("a point is not covered at all")?,
                Rational::from(p) - epsilon,
            ));
        }
    }
    let (seen, bound) =
        cases.iter().min_by_key(|(seen, bound)| seen - bound).context("no cases")?;
    Ok(Row {
        statement,
        claim,
        run: format!("extreme, p = 2 to 8, ε = 0.5, 0.1, 0.01; {} cases", cases.len()),
        worst: format!("{:.4}", seen.to_f64().value()),
        bound: format!("> {}", bound.to_f64().value()),
        holds: seen > bound,
    })
}

fn maximising() -> Result<Row> {
    let mut second_best = Vec::new();
    for p in 2..=8 {
        let instance = Instance::theorem_5_1(p, BITS)?;
        let (supported, unsupported) = instance.points().split_at(p);
        for point in supported {
            let mut ratios: Vec<_> = unsupported[0].iter().zip(point).map(|(y, x)| y / x).collect();
            ratios.sort();
            second_best.push(ratios.swap_remove(1));
        }
    }
    let excess = second_best.iter().min().context("no cases")? - Rational::from(2).pow(BITS);
    Ok(Row {
        statement: "Theorem 5.1",
        claim: "when maximising, p − 1 ratios exceed any bound",
        run: format!("exact proof, p = 2 to 8; {} cases", second_best.len()),
        worst: format!("2^{BITS} + {excess}"),
        bound: format!("> 2^{BITS}"),
        holds: excess > Rational::ZERO,
    })
}
