//! The first calls of a run, for each objective alone. They decide between a factor and a gap, and
//! give a gap its scales.

use crate::certificate::Measure;
use crate::oracle::Hints;
use crate::point::{axes, normalised};
use crate::run::{Driver, Halt, MOST_EFFORT, Target};

/// Any bound above 0 gives a first factor, so the first solves may stop far from it.
const FIRST_GAP: f64 = 0.5;
/// A solver that cannot be told to try harder is asked again so often.
const RETRIES: u32 = 3;
const LEANING: f64 = 1e-3;

/// Asks for each objective that no earlier run asked for, and returns those weights. A solver that
/// takes hints gets them if the run `is_sparing`.
pub(super) fn ask(
    driver: &mut Driver<'_>,
    earlier: &[Vec<f64>],
    is_sparing: bool,
) -> Result<Vec<Vec<f64>>, Halt> {
    let p = driver.problem.objectives();
    let (mut asked, is_fresh) = (axes(p), driver.archive.entries.is_empty());
    let is_bounded = |axis: &Vec<f64>| {
        driver.archive.cuts.iter().any(|cut| cut.call.weights == *axis)
            && !driver.lacks_answer_for(axis)
    };
    asked.retain(|axis| !(earlier.contains(axis) || is_sparing && is_bounded(axis)));
    let (mut open, mut is_rough) = (asked.clone(), false);
    for effort in 0..=if is_sparing { MOST_EFFORT } else { RETRIES } {
        let hints = Hints { gap: FIRST_GAP, effort: Some(effort) };
        let hints = if is_sparing { hints } else { Hints::default() };
        let replies = driver.attempt(open.iter().map(|axis| (axis.clone(), hints)).collect())?;
        is_rough |= replies.iter().any(|reply| reply.is_unfinished);
        let mut unfinished = Vec::new();
        for (axis, reply) in open.into_iter().zip(replies) {
            if reply.is_unbounded {
                // The run's limits may bound it.
                driver.search(vec![Target::new(
                    vec![f64::INFINITY; p],
                    1.0_f64.next_up(),
                    axis,
                )])?;
            } else if reply.is_unfinished && driver.lacks_answer_for(&axis) {
                unfinished.push(axis);
            }
        }
        open = unfinished;
        if open.is_empty() {
            break;
        }
    }
    if let (true, Measure::Gap(scales)) = (is_rough && is_fresh, driver.measure()) {
        find_ranges(driver, &scales)?;
    }
    Ok(asked)
}

/// A rough answer for one objective may be arbitrarily bad in the others, which would stretch the
/// scales and so loosen the goal. Answers that give the others a little weight mostly dominate it.
fn find_ranges(driver: &mut Driver<'_>, scales: &[f64]) -> Result<(), Halt> {
    let leaning = |axis: Vec<f64>| {
        let weights = axis.iter().zip(scales).map(|(lead, scale)| (lead + LEANING) / scale);
        (normalised(weights.collect()), Hints { gap: 0.0, effort: Some(0) })
    };
    driver.attempt(axes(scales.len()).into_iter().map(leaning).collect()).map(drop)
}
