//! Taking in what earlier runs found.

use super::archive::Archive;
use super::problem::Problem;
use super::solver::Ticket;
use crate::certificate::{Measure, Scope};
use crate::oracle::{Fact, JUST_BELOW_ZERO, Proof, Sought};
use crate::search::{least_sum, rule_out_below};
use crate::{Answer, Call, CallRecord, Failure, Region, Searched};

/// Puts `facts` into the archive, and returns the weights that they answer in full.
pub(super) fn take_in(
    archive: &mut Archive,
    problem: &Problem,
    facts: Vec<Fact<Ticket>>,
) -> Result<Vec<Vec<f64>>, Failure> {
    let (mut asked, mut proofs) = (Vec::new(), Vec::new());
    for fact in facts {
        let mut call = CallRecord::preparation();
        let answer = match fact {
            Fact::Answered(weights, answer) => {
                call = problem.check_weights(&call, weights)?;
                asked.extend((!answer.is_unfinished).then(|| call.weights.clone()));
                problem.check(&call, answer)?
            }
            Fact::Found(answer) => problem.check_point(&call, answer)?,
            Fact::Searched(proof) => {
                proofs.push(proof);
                continue;
            }
        };
        let answer = archive.screen(problem, &call, answer, archive.best_for(&call.weights))?;
        archive.record(problem, call, answer)?;
    }
    // Steps are counted from a known point, so the solutions come first.
    let (ideal, call) = (archive.ideal(problem.objectives()), CallRecord::preparation());
    let boxes = proofs.into_iter().map(|proof| empty_boxes(problem, &call, &ideal, proof));
    archive.add_boxes(problem, &call, boxes.collect::<Result<Vec<_>, _>>()?.concat())?;
    Ok(asked)
}

/// The corners of the boxes that a search of a whole front would make of `proof`.
fn empty_boxes(
    problem: &Problem,
    call: &CallRecord,
    ideal: &[f64],
    proof: Proof,
) -> Result<Vec<Box<[f64]>>, Failure> {
    let p = problem.objectives();
    let (Proof::Empty(limits) | Proof::Within { limits, .. }) = &proof;
    if limits.len() != p || limits.iter().any(|limit| limit.is_nan()) {
        let cause = "a box needs one limit per objective".into();
        return Err(Failure::Malformed { call: call.clone(), cause });
    }
    let mut corner = problem.flip(limits.clone());
    let (weights, answer) = match proof {
        Proof::Empty(_) => (vec![1.0; p], None),
        Proof::Within { weights, answer, .. } => {
            // This undoes how a search turns a corner at 0 into a limit.
            for (j, limit) in corner.iter_mut().enumerate() {
                if *limit == JUST_BELOW_ZERO {
                    *limit = 0.0;
                } else if *limit == 0.0 && problem.scope.limit(j) == 0.0 {
                    *limit = problem.scope.fence(j);
                }
            }
            (problem.check_weights(call, weights)?.weights, answer)
        }
    };
    let sought = Sought {
        senses: &problem.senses,
        steps: &problem.steps,
        measure: &Measure::Gap(vec![1.0; p]),
        scope: &Scope::default(),
        corner: ideal,
        score: 1.0,
        ideal,
        allowance: u64::MAX,
    };
    let mut region = Region::below(corner, &sought, &Call::new(&weights));
    let Some(answer) = answer else { return Ok(region.into_parts(Some(Searched::Exhausted)).1) };
    if let Some(least) = least_sum(problem.sigma, &problem.senses, &weights, &answer) {
        region.add(Answer::new((), answer.point.clone()));
        rule_out_below(&mut region, &weights, &problem.flip(answer.point), least);
    }
    Ok(region.into_parts(None).1)
}
