//! Searching a box of radii: local search, which finds, takes turns with branching, which proves.

use scalarize_core::{OracleError, Region};

use super::balls::balls;
use super::covering::{Covering, Verdict};
use super::walk::Walk;
use crate::shared::formula::Geometry;

/// The steps of a turn of local search, for each point.
const TURN: usize = 3000;
/// A turn of branching is so many times as long.
const PROVING: usize = 4;
/// Local search may miss the box by this share of the region's slack. A solution there is easier to
/// find, and spares the hardest proofs: those of boxes that nearly hold one.
const LENIENCE: f64 = 0.5;

/// Looks for as many centres as `start` has. Returns the verdict, and the limits that it is about.
pub(super) fn search<S>(
    distances: &Geometry,
    start: &[usize],
    region: &mut Region<S>,
    should_stop: impl Fn() -> bool,
) -> Result<(Verdict, Vec<f64>), OracleError> {
    let limits = region.limits().to_vec();
    if limits.iter().any(|&limit| limit <= 0.0) {
        return Ok((Verdict::Impossible, limits));
    }
    let stretch = if region.slack().is_finite() { region.slack().powf(LENIENCE) } else { 1.0 };
    let wider: Vec<f64> = limits.iter().map(|limit| limit * stretch).collect();
    let strict = balls(distances, &limits, &should_stop)?;
    let lenient = balls(distances, &wider, &should_stop)?;
    region.spend(20_000 + 3 * distances.objectives() * distances.cities().pow(2));
    let mut walk = Walk::new(&lenient, start.iter().copied());
    let mut covering = Covering::new(&strict, start.len());
    let turn = TURN * distances.cities();
    while !should_stop() {
        let (walked, cover) = walk.advance(turn);
        region.spend(walked);
        if let Some(centers) = cover {
            return Ok((Verdict::Cover(centers), wider));
        }
        let (branched, verdict) = covering.advance(PROVING * turn, &should_stop);
        if !region.spend(branched) || !matches!(verdict, Verdict::Open) {
            return Ok((verdict, limits));
        }
    }
    Err(OracleError::Stopped)
}
