//! Why a run fell short of its goal, and which settings would reach further.

use scalarize_core::{Front, MethodKind, Obstacle, Sense, Shortfall};
use scalarize_results::text::{number, rounded_up};

use crate::run::Run;

/// What a problem has to say in place of [the usual remedy](remedy). Settings stand in braces.
pub(crate) type Remedies = fn(Obstacle) -> Option<&'static str>;

pub(crate) fn on<S>(front: &Front<S>, own: Remedies, run: &Run) -> Option<String> {
    let cause = front.shortfall().map(Shortfall::cause);
    // A declaration that would allow a factor at all comes before whatever held the gap back.
    let lack = match cause {
        Some(Obstacle::NoBounds | Obstacle::SignUnknown) => cause,
        _ => lacks_sign(front).then_some(Obstacle::SignUnknown),
    };
    if let Some(declaration) = lack.and_then(own) {
        return Some(run.worded(declaration));
    }
    if front.is_empty() && cause == Some(Obstacle::Unsupported) {
        return Some("Weighted sums can neither find such a solution nor rule it out. That takes a solver that can search.".into());
    }
    let remedy = cause.and_then(|cause| own(cause).or_else(|| remedy(cause)))?;
    Some(progress(front).unwrap_or_default() + &run.worded(remedy))
}

fn lacks_sign<S>(front: &Front<S>) -> bool {
    !front.senses().contains(&Sense::Min)
        && front.certificate().non_negative().is_none()
        && front.failure().is_none()
        && front.gap() != Some(0.0)
}

fn remedy(cause: Obstacle) -> Option<&'static str> {
    Some(match cause {
        Obstacle::SearchWithheld => {
            "The weighted sums aimed at the weakest spot found nothing more. Dropping {supported_only} could reach further."
        }
        Obstacle::ZerosWhenMaximising => {
            "Some values may be 0, and when maximising, weighted sums cannot then rule out a \
             solution that beats each of these by any factor in some objective (Theorem 5.1)."
        }
        Obstacle::SearchStalled => {
            "The search at the weakest spot can neither find a better solution nor rule one out. \
             A coarser goal may be in reach."
        }
        Obstacle::Unsupported => {
            "The weighted sums aimed at the weakest spot found nothing more: what may be missing \
             lies between these solutions. A search with bounds on the objectives could reach \
             further; no limit on calls or time stopped this run."
        }
        Obstacle::WeakBounds => {
            "This solver is approximate, and its bounds at the weakest spot prove no better, \
             though the solutions may be better than proven. An exact solver or tighter bounds \
             could reach further, and at times {method=convex} does; no limit on calls or \
             time stopped this run."
        }
        Obstacle::WorkSpent => {
            "The run has spent its fixed budget of work. With {time_limit} it goes on until the \
             goal or the limit."
        }
        Obstacle::SolutionLimit => "A larger {max_solutions} could reach further.",
        Obstacle::CallLimit => "A larger {max_calls} could reach further.",
        Obstacle::TimeLimit => "A longer {time_limit} could reach further.",
        _ => return None,
    })
}

/// The goal beside what is proven, for a method that has a goal.
fn progress<S>(front: &Front<S>) -> Option<String> {
    let [factor, gap] =
        [front.factor(), front.gap()].map(|proven| proven.filter(|p| p.is_finite()));
    let (measure, goal, proven) = match (front.method(), factor) {
        (MethodKind::Factor(goal), Some(factor)) => ("factor", goal, factor),
        (MethodKind::Factor(goal), None) => ("gap", goal - 1.0, gap?),
        (MethodKind::Gap(goal), _) => ("gap", goal, gap?),
        _ => return None,
    };
    let (goal, proven) = (number(goal), rounded_up(proven));
    Some(format!("The goal was a {measure} of {goal}, and {proven} is proven. "))
}
