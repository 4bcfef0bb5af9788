//! Figures 2, 3 and 4, from runs.

use std::fs;
use std::path::Path;

use anyhow::{Context, Result, ensure};
use scalarize::check::Rational;
use scalarize::tightness::Instance;
use scalarize::{Answer, Extreme, FnOracle, Grid, Sense};

use crate::sample::Sample;
use crate::svg::Plot;

const FOUND: &str = "#14508c";
const MISSED: &str = "#c0392b";
const SHADES: [&str; 4] = ["#cfe2f5", "#fbe3c0", "#d5ecd0", "#e6d8f0"];

pub(crate) fn write(folder: &Path) -> Result<()> {
    let minimised = Instance::theorem_3_9(2, &(Rational::ONE / Rational::from(2)))?;
    let figures = [
        subdivision()?,
        worst_case(&minimised, 1.5, "Figure 3: Theorem 3.9, minimising, ε = 0.5")?,
        worst_case(&Instance::theorem_5_1(2, 3)?, 2.0, "Figure 4: Theorem 5.1, maximising, M = 9")?,
    ];
    let cannot = || format!("cannot write to {}", folder.display());
    fs::create_dir_all(folder).with_context(cannot)?;
    for (number, figure) in (2..).zip(figures) {
        fs::write(folder.join(format!("figure-{number}.svg")), figure).with_context(cannot)?;
    }
    Ok(())
}

fn subdivision() -> Result<String> {
    let sample = Sample([[2.0, 14.0], [3.2, 6.5], [6.5, 3.2], [14.0, 2.0]].map(Vec::from).to_vec());
    let (grid, oracle) = (Grid::epsilon(0.7), sample.oracle(1.0));
    let (cells, front) = (grid.subdivision(&oracle)?, grid.run(&oracle)?);
    let mut plot = Plot::new(20.0);
    let mut called = Vec::new();
    let mut corner = [2.0, 2.0];
    while let Some(cell) = cells.cell(&corner) {
        let covering = cell.covering(&front).context("a cell has no solution")?;
        let place = front.tradeoffs().iter().take_while(|x| *x != covering).count();
        plot.area(cell.lower(), cell.upper(), SHADES[place % SHADES.len()], "#888");
        if cell.exponents().contains(&0) {
            called.push(corner);
        }
        // Up a column, then on to the next.
        corner[1] = cell.upper()[1];
        if cells.cell(&corner).is_none() {
            corner = [cell.upper()[0], 2.0];
        }
    }
    ensure!(called.len() as u64 == front.calls(), "the figure does not match the run");
    called.iter().for_each(|corner| plot.dot(corner, 2.5, "black", ""));
    front.tradeoffs().iter().for_each(|x| plot.dot(x.point(), 5.0, FOUND, ""));
    let calls =
        format!("Black: the {} corners b called with w = 1/b. Blue: the solutions.", called.len());
    let legend = [&calls, "Cells of one colour are covered by one solution."];
    Ok(plot.finish("Figure 2: the subdivision of Algorithm 1, ε = 0.7", &legend))
}

/// Shades what the supported points cover with factors (1, `factor`) or (`factor`, 1).
fn worst_case(instance: &Instance, factor: f64, title: &str) -> Result<String> {
    let (points, sense) = (instance.to_points()?, instance.sense());
    let sign = if sense == Sense::Min { 1.0 } else { -1.0 };
    let oracle = FnOracle::new(2, |w: &[f64]| {
        let value = |y: &[f64]| sign * (w[0] * y[0] + w[1] * y[1]);
        let best = points.iter().min_by(|a, b| value(a).total_cmp(&value(b)));
        Ok(Answer::new((), best.expect("there are points").clone()))
    });
    let front = Extreme::new().run(&oracle.exact().with_senses([sense; 2]))?;
    let found: Vec<_> = front.tradeoffs().iter().map(|x| x.point()).collect();
    ensure!(found.len() == 2, "{title}: the run found {} points", found.len());

    let mut plot = Plot::new(20.0);
    for y in &found {
        for alpha in [[1.0, factor], [factor, 1.0]] {
            let (lower, upper) = match sense {
                Sense::Min => ([y[0] / alpha[0], y[1] / alpha[1]], [f64::INFINITY; 2]),
                Sense::Max => ([0.0; 2], [y[0] * alpha[0], y[1] * alpha[1]]),
            };
            plot.area(&lower, &upper, SHADES[0], "none");
        }
    }
    plot.dashed(found[0], found[1]);
    for (y, name) in points.iter().zip(["y¹", "y²", "ỹ"]) {
        plot.dot(y, 4.0, if found.contains(&y.as_slice()) { FOUND } else { MISSED }, name);
    }
    let shaded = format!("Shaded: covered by a blue point within (1, {factor}) or ({factor}, 1).");
    Ok(plot.finish(title, &["Blue: found by weighted sums. Red: unsupported.", &shaded]))
}
