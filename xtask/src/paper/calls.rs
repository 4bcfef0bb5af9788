//! The calls of Algorithms 1 and 2 against their bounds, as 1/ε and UB/LB grow.

use anyhow::Result;
use scalarize::{Bisect, Grid};

use crate::row::{Case, Row};
use crate::sample::Sample;

/// The rows, and a table of every measurement.
pub(crate) fn measure() -> Result<(Vec<Row>, String)> {
    let mut table = String::from("| p | ε | UB/LB | grid | bound | bisect | bound |\n");
    table += "| --- | --- | --- | --- | --- | --- | --- |\n";
    let (mut grids, mut searches) = (Vec::new(), Vec::new());
    for (p, epsilons) in [(2, &[1.0, 0.1, 0.01][..]), (3, &[1.0, 0.25])] {
        for &epsilon in epsilons {
            for range in [1e1, 1e3, 1e6] {
                let sample = curve(p, range);
                let oracle = sample.oracle(1.0);
                let u = range.log(1.0 + epsilon / p as f64).floor();
                let seen = Grid::epsilon(epsilon).run(&oracle)?.calls() as f64;
                let bound = p as f64 * (u + 1.0).powi(p as i32 - 1);
                table += &format!("| {p} | {epsilon} | {range:e} | {seen} | {bound} |");
                grids.push(Case { seen, bound });
                if p == 2 {
                    let seen = Bisect::epsilon(epsilon).run(&oracle)?.calls() as f64;
                    let forks = range.log(2.0 + epsilon).floor();
                    let bound = 2.0 + (forks + 1.0) * (2.0 * u).log2().ceil();
                    table += &format!(" {seen} | {bound} |\n");
                    searches.push(Case { seen, bound });
                } else {
                    table += " | |\n";
                }
            }
        }
    }
    let rows = vec![
        Row::at_most("Theorem 3.2, calls", "at most Σᵢ Πⱼ≠ᵢ (uⱼ + 1)", "grid", &grids),
        Row::at_most("Theorem 3.8, calls", "at most 2 + (k + 1)·h", "bisect", &searches),
    ];
    Ok((rows, table))
}

/// Points that run from 1 to `range` in every objective: on a hyperbola for p = 2.
fn curve(p: usize, range: f64) -> Sample {
    let point = |step: u8| {
        let share = f64::from(step) / 40.0;
        (0..p).map(|j| range.powf(if j == 0 { share } else { 1.0 - share })).collect()
    };
    Sample((0..=40).map(point).collect())
}

#[test]
fn the_printed_bound_of_theorem_3_2_is_one_short_at_whole_logarithms() {
    // With ε′ = 1 both logarithms are exactly 3, so the printed sum is 6.
    assert_eq!(Grid::epsilon(2.0).run(&curve(2, 8.0).oracle(1.0)).unwrap().calls(), 7);
}
