//! Searching a box with one call to a solver that takes limits.

use crate::error::BrokenLimits;
use crate::oracle::JUST_BELOW_ZERO;
use crate::point::{axes, magnitude, normalised, weighted_sum};
use crate::{Answer, Call, OracleError, Region, Searched, Sense, TOLERANCE, WithLimits};

/// A front may be continuous, unless steps or a resolution say otherwise. Each call for the whole
/// of such a front counts as this much work, so that the run ends.
const STEPS_OF_A_CALL: usize = 1_000_000;
/// An answer may miss a limit by this share, if it still is a new trade-off.
const USUAL_TOLERANCE: f64 = 1e-6;
/// A solver tells so many times its resolution from 0.
const VISIBLE: f64 = 10.0;

pub(super) fn search<S: Send + Sync, C: Default + Send>(
    oracle: &dyn WithLimits<Solution = S, Scratch = C>,
    call: &Call<'_, S>,
    region: &mut Region<S>,
    scratch: &mut C,
) -> Result<Searched, OracleError> {
    let senses = region.senses.clone();
    let flipped = |point: &[f64]| -> Vec<_> {
        point.iter().zip(&senses).map(|(y, s)| y * s.sign() + 0.0).collect()
    };
    region.tighten_fences(call.weights());
    // Half way between two steps, neither a tolerance nor `<` in place of `<=` can change the answer.
    let Some(mut limits) = region.closed_boxes(0.5).next() else { return Ok(Searched::Exhausted) };
    let (resolution, is_whole_front) = (oracle.finest_goal(), region.score == 1.0);
    // A solver with tolerances cannot tell "above 0" from "at least 0".
    let zeros: Vec<_> =
        (0..limits.len()).filter(|&j| resolution > 0.0 && limits[j] == JUST_BELOW_ZERO).collect();
    zeros.iter().for_each(|&j| limits[j] = 0.0);
    if is_whole_front && region.steps.contains(&None) {
        region.spend(STEPS_OF_A_CALL);
    }
    let stepped = || region.steps.iter().position(Option::is_some).unwrap_or(0);
    let lead = region.scope.exact.or(is_whole_front.then(stepped));
    let sweep = lead.map(|lead| sweep(lead, &limits, &region.ideal, &region.steps));
    let weights = sweep.as_deref().unwrap_or(call.weights());
    let warm_start = call.warm_start.filter(|_| oracle.takes_hints());
    let call = Call { weights, warm_start, ..*call };
    let Some(mut answer) = oracle.solve_within(&call, &flipped(&limits), scratch)? else {
        return Ok(Searched::Exhausted);
    };
    if !zeros.is_empty() && !region.gains_from(&answer.point) {
        // With one such objective, its best value in the box settles it. With more, ask for the
        // least that the solver can see; if there is none, that proves nothing about less.
        let axis = axes(limits.len()).swap_remove(zeros[0]);
        let is_single = zeros.len() == 1;
        for &j in zeros.iter().filter(|_| !is_single) {
            limits[j] = -VISIBLE * resolution * region.ideal[j].abs();
        }
        let call = if is_single { call.with_weights(&axis) } else { call.with_weights(weights) };
        let Some(positive) = oracle.solve_within(&call, &flipped(&limits), scratch)? else {
            return Ok(Searched::Partly);
        };
        if is_single && least_sum(oracle.sigma(), &senses, &axis, &positive) >= Some(0.0) {
            return Ok(Searched::Exhausted);
        }
        answer = Answer { bound: None, margin: f64::INFINITY, ..positive };
    }
    let least = least_sum(oracle.sigma(), &senses, weights, &answer);
    let Answer { solution, point, others, .. } = answer;
    let minimised = flipped(&point);
    let is_well_formed = point.len() == limits.len() && point.iter().all(|y| y.is_finite());
    let keeps = |share: f64| {
        minimised.iter().zip(&limits).all(|(&y, &l)| y <= l + share * l.abs().max(1.0))
    };
    let is_new = region.gains_from(&point);
    let is_tolerated = keeps(resolution.max(USUAL_TOLERANCE)) && (is_new || resolution > 0.0);
    if is_well_formed && !keeps(0.0) && !is_tolerated {
        return Err(OracleError::failed(BrokenLimits { point, limits: flipped(&limits) }));
    }
    region.add(Answer::new(solution, point));
    others.into_iter().for_each(|other| region.add(other));
    if is_well_formed && !region.scope.admits(&minimised) {
        // The solver's tolerance took it past a limit of the run, so ask for a point well inside.
        for j in (0..limits.len()).filter(|&j| minimised[j] > region.scope.limit(j)) {
            limits[j] -= VISIBLE * (minimised[j] - limits[j]).abs();
        }
        let inside = oracle.solve_within(&call, &flipped(&limits), scratch)?;
        inside
            .into_iter()
            .for_each(|answer| region.add(Answer::new(answer.solution, answer.point)));
        return Ok(Searched::Partly);
    }

    if let Some(least) = least.filter(|_| sweep.is_some()) {
        rule_out_below(region, weights, &minimised, least);
    }
    Ok(Searched::Partly)
}

/// An answer at `point` has shown that no sum in the region is below `least`, so the parts of the
/// region with a better sum are empty.
pub(crate) fn rule_out_below<S>(
    region: &mut Region<S>,
    weights: &[f64],
    point: &[f64],
    least: f64,
) {
    // No proof rests on less than a part of a step: a solver may not see how the weights break ties.
    let steps =
        weights.iter().zip(&region.steps).map(|(weight, step)| weight * step.unwrap_or(0.0));
    let margin = steps.fold(TOLERANCE * magnitude(weights, point), f64::max) / 4.0;
    region.rule_out(|closed| weighted_sum(weights, closed) < least - margin);
}

/// The weighted sum, with every objective minimised, that an answer shows no solution to be below.
pub(crate) fn least_sum<S>(
    sigma: Option<f64>,
    senses: &[Sense],
    weights: &[f64],
    answer: &Answer<S>,
) -> Option<f64> {
    let Answer { point, bound, margin, .. } = answer;
    let terms = weights.iter().zip(point).zip(senses);
    let sum: f64 = terms.map(|((weight, y), sense)| weight * y * sense.sign()).sum();
    let stated = bound.map(|bound| if senses.contains(&Sense::Min) { bound } else { -bound });
    let least = if sigma == Some(1.0) { sum } else { stated.filter(|b| !b.is_nan())?.min(sum) };
    (point.len() == senses.len() && sum.is_finite() && *margin >= 0.0).then_some(least - margin)
}

/// The weights of the ε-constraint method: one objective leads, and the others only break its ties. An
/// answer then proves that nothing in the box is better in that objective, which saves a call for each point.
fn sweep(lead: usize, limits: &[f64], ideal: &[f64], steps: &[Option<f64>]) -> Vec<f64> {
    let step = steps[lead].unwrap_or(0.0);
    let weight = |j: usize| {
        let tie_break = step / (2 * limits.len()) as f64 / (limits[j] - ideal[j]);
        if j == lead {
            1.0
        } else if tie_break.is_normal() {
            tie_break.max(0.0)
        } else {
            0.0
        }
    };
    normalised((0..limits.len()).map(weight).collect())
}
