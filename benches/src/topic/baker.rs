//! Baker's scheme on planar graphs of 100,000 vertices, against ones a quarter of the size.

use anyhow::Result;
use scalarize::oracles::Baker;
use scalarize::{Call, Oracle};
use scalarize_benches::planar::{self, VertexGraph};

use crate::row::Row;
use crate::setup::Setup;
use crate::timing::Fastest;

const ROUNDS: usize = 3;
const TAU: f64 = 0.25;
const SIDES: [usize; 2] = [159, 317];
/// Four times, with room for caches that hold a smaller share of the larger graph.
const IN_PROPORTION: f64 = 6.0;

pub(super) fn measure(_: &Setup) -> Result<Vec<Row>> {
    let families = [
        growth("square grid", planar::grid)?,
        growth("triangulated grid", planar::triangulated_grid)?,
        growth("random triangulation", planar::random_triangulation)?,
    ];
    Ok(families.into_iter().flatten().collect())
}

fn growth(name: &str, generate: fn(usize) -> VertexGraph) -> Result<[Row; 2]> {
    let graphs = SIDES.map(generate);
    let (mut times, mut proven) = ([Fastest::UNTIMED; 2], f64::INFINITY);
    for _ in 0..ROUNDS {
        for (graph, time) in graphs.iter().zip(&mut times) {
            proven = time.time(|| proven_ratio(graph))?;
        }
    }
    let [small, large] = times.map(Fastest::seconds);
    Ok([
        Row::of_times(format!("{name}: large / small"), large, small).at_most(IN_PROPORTION),
        Row::new(format!("{name}: answer / lower bound"), proven),
    ])
}

fn proven_ratio(graph: &VertexGraph) -> Result<f64> {
    let oracle = Baker::new(graph, TAU, |costs| *costs)?;
    let answer = oracle.solve(&Call::new(&[1.0, 1.0]), &mut Default::default())?;
    Ok(answer.point().iter().sum::<f64>() / answer.bound().unwrap_or(0.0))
}
