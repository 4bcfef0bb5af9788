//! Lemma 2.7 to Theorem 3.8: what weighted sums achieve.

use anyhow::Result;
use scalarize::check::Coverage;
use scalarize::oracles::Baker;
use scalarize::petgraph::graph::UnGraph;
use scalarize::{Bisect, Grid, Sense};

use crate::row::{Case, Row};
use crate::sample::Sample;

const EPSILON: f64 = 0.25;
const SIGMA: f64 = 1.5;
const TAU: f64 = 0.08;

pub(crate) fn rows() -> Result<Vec<Row>> {
    let (pairs, triples) = (Sample::family(2)?, Sample::family(3)?);
    let both: Vec<_> = pairs.iter().chain(&triples).collect();
    let counterexample = Sample(vec![vec![1.0, 38.0], vec![3.0, 19.0], vec![100.0, 10.0]]);
    let pairs: Vec<_> = pairs.iter().chain([&counterexample]).collect();
    let grid = Grid::epsilon(EPSILON);
    let (lemma, proposition) = single_calls(&both)?;
    let bisected = |sample: &&Sample| {
        let front = Bisect::epsilon(EPSILON).run(&sample.oracle(1.0))?;
        Ok(Case { seen: sample.covered_by(&front, Some(1.0))?, bound: 2.0 + EPSILON })
    };
    Ok(vec![
        Row::at_most("Lemma 2.7", "some ratio is at most σ", "one call, σ = 1.5", &lemma),
        Row::at_most(
            "Proposition 3.1",
            "sum at most (1 + ε)σp",
            "one call at w = 1/b, σ = 1.5",
            &proposition,
        ),
        Row::at_most(
            "Theorem 3.2",
            "sum at most σp + ε",
            "grid, σ = 1.5",
            &runs(&both, &grid, SIGMA, Some(SIGMA), SIGMA)?,
        ),
        Row::at_most(
            "Corollary 3.3",
            "sum at most p + ε, one ratio 1",
            "grid, σ = 1",
            &runs(&both, &grid, 1.0, Some(1.0), 1.0)?,
        ),
        Row::at_most(
            "Corollary 3.4",
            "sum at most p + ε, one ratio 1 + τ",
            "grid on Baker's scheme, τ = 0.08",
            &covers(&grid.clone().for_scheme())?,
        ),
        Row::at_most(
            "Corollary 3.5",
            "factor at most σp + ε",
            "grid, σ = 1.5",
            &runs(&both, &grid, SIGMA, None, SIGMA)?,
        ),
        Row::at_most(
            "Corollary 3.6",
            "(1, 2 + ε) or (2 + ε, 1)",
            "grid, p = 2",
            &runs(&pairs, &grid, 1.0, Some(1.0), 1.0)?,
        ),
        Row::at_most(
            "Theorem 3.8",
            "(1, 2 + ε) or (2 + ε, 1)",
            "bisect",
            &pairs.iter().map(bisected).collect::<Result<Vec<_>>>()?,
        ),
    ])
}

/// Vertex covers of paths that are too long for one slab, against a list of all their covers.
fn covers(grid: &Grid) -> Result<Vec<Case>> {
    const VERTICES: u32 = 18;
    let mut random = fastrand::Rng::with_seed(34);
    let mut path = UnGraph::<[f64; 2], ()>::from_edges((1..VERTICES).map(|v| (v - 1, v)));
    let case = |_| {
        path.node_weights_mut().flatten().for_each(|cost| *cost = (4.0 * random.f64()).exp());
        let point = |left_out: u32| {
            let cover = || path.node_weights().zip(0..).filter(|(_, v)| left_out >> v & 1 == 0);
            (0..2).map(|j| cover().map(|(costs, _)| costs[j]).sum()).collect()
        };
        let all = Sample((0..1 << VERTICES).filter(|out| out & out >> 1 == 0).map(point).collect());
        let front = grid.run(&Baker::new(&path, TAU, |costs| *costs)?)?;
        Ok(Case { seen: all.covered_by(&front, Some(1.0 + TAU))?, bound: 2.0 + EPSILON })
    };
    (0..10).map(case).collect()
}

/// Measures runs as [`Sample::covered_by`] does for `best_ratio`, against `slope`·p + ε.
fn runs(
    samples: &[&Sample],
    grid: &Grid,
    sigma: f64,
    best_ratio: Option<f64>,
    slope: f64,
) -> Result<Vec<Case>> {
    let case = |sample: &&Sample| {
        let seen = sample.covered_by(&grid.run(&sample.oracle(sigma))?, best_ratio)?;
        Ok(Case { seen, bound: slope * sample.objectives() as f64 + EPSILON })
    };
    samples.iter().map(case).collect()
}

/// For each point, one call from a random cell around it: the cases of Lemma 2.7 and of
/// Proposition 3.1.
fn single_calls(samples: &[&Sample]) -> Result<(Vec<Case>, Vec<Case>)> {
    let mut random = fastrand::Rng::with_seed(31);
    let (mut lemma, mut proposition) = (Vec::new(), Vec::new());
    for sample in samples {
        let senses = vec![Sense::Min; sample.objectives()];
        for y in &sample.0 {
            let weights: Vec<_> = y.iter().map(|y| (1.0 + EPSILON * random.f64()) / y).collect();
            let x = sample.answer(&weights, SIGMA);
            let best =
                |z: &Vec<f64>| x.iter().zip(z).map(|(x, z)| x / z).fold(f64::INFINITY, f64::min);
            lemma.push(Case { seen: sample.0.iter().map(best).fold(0.0, f64::max), bound: SIGMA });
            let sum = Coverage::new(&[x], &[y], &senses)?.smallest_sum(&SIGMA).finite();
            let bound = (1.0 + EPSILON) * SIGMA * senses.len() as f64;
            proposition.push(Case { seen: sum.unwrap_or(f64::INFINITY), bound });
        }
    }
    Ok((lemma, proposition))
}
