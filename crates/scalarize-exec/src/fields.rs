//! What the fields of a request and of an answer mean, for a program and for a function alike.

use std::time::Instant;

use scalarize_core::{Answer, Call, OracleError, Sense};
use serde::{Deserialize, Serialize};

/// The seconds for a call of effort 0. Each further effort has four times as many.
const FIRST_SECONDS: f64 = 2.0;
/// A bound may miss the gap that was asked for by this share.
const SLACK: f64 = 1e-6;

/// How far a call may fall short.
#[derive(Serialize)]
pub struct Hints<'a, S> {
    /// The share of the weighted sum that it may leave open.
    pub gap: f64,
    /// The time that it should take at most.
    pub seconds: Option<f64>,
    /// A solution to start from.
    pub start: Option<&'a S>,
}

impl<'a, S> Hints<'a, S> {
    /// Those of a call.
    pub fn of(call: &Call<'a, S>) -> Self {
        let by_effort =
            call.effort().map(|effort| FIRST_SECONDS * 4_f64.powi(effort.min(12) as i32));
        let left =
            call.deadline().map(|end| end.saturating_duration_since(Instant::now()).as_secs_f64());
        let seconds =
            by_effort.into_iter().chain(left).reduce(f64::min).map(|seconds| seconds.max(0.01));
        Self { gap: call.allowed_gap(), seconds, start: call.warm_start() }
    }
}

/// An answer as it was written.
#[derive(Deserialize)]
#[allow(missing_docs)]
pub struct Fields<S> {
    pub point: Option<Vec<f64>>,
    pub solution: Option<S>,
    pub bound: Option<f64>,
    pub margin: Option<f64>,
    pub infeasible: Option<bool>,
    pub unknown: Option<bool>,
    pub others: Option<Vec<Self>>,
}

/// What a solver said: `None` for "infeasible".
pub type Said<S> = Result<Option<Answer<S>>, OracleError>;

impl<S> Fields<S> {
    /// What they say, or why they are no answer. `nothing` stands in for a solution that is left out.
    pub fn read(self, objectives: usize, nothing: &impl Fn() -> S) -> Result<Said<S>, String> {
        let Self { point, solution, bound, margin, infeasible, unknown, others } = self;
        let margin = margin.unwrap_or(0.0);
        let point = match (point, infeasible == Some(true), unknown == Some(true)) {
            (Some(point), false, false) => point,
            (Some(_), true, _) => return Err("it is \"infeasible\" and has a \"point\"".into()),
            (Some(_), _, true) => return Err("it is \"unknown\" and has a \"point\"".into()),
            (None, true, true) => return Err("it is both \"infeasible\" and \"unknown\"".into()),
            (None, true, _) => return Ok(Ok(None)),
            (None, _, false) if bound.is_none() => return Err("it has no \"point\"".into()),
            (None, ..) if margin == 0.0 => return Ok(Err(OracleError::Unfinished { bound })),
            (None, ..) => {
                return Err("without a \"point\", its \"bound\" must include the \"margin\"".into());
            }
        };
        if point.len() != objectives {
            return Err(format!("its point should have {objectives} values"));
        }
        let other = |other: Self| match other.read(objectives, nothing) {
            Ok(Ok(Some(other))) => {
                let point = other.point().to_vec();
                Ok(Answer::new(other.into_solution(), point))
            }
            _ => Err(format!("each of its \"others\" needs a point of {objectives} values")),
        };
        let others = others.into_iter().flatten().map(other).collect::<Result<_, _>>()?;
        let answer = Answer::new(solution.unwrap_or_else(nothing), point)
            .with_margin(margin)
            .with_others(others);
        Ok(Ok(Some(bound.into_iter().fold(answer, Answer::with_bound))))
    }
}

/// The answer of a solver that takes hints. Its bound shows how far it got, even if it is otherwise exact.
pub fn hinted<S>(
    answer: Answer<S>,
    call: &Call<'_, S>,
    senses: &[Sense],
    sigma: Option<f64>,
) -> Answer<S> {
    let Some(bound) = answer.bound() else { return answer };
    let terms = || call.weights().iter().zip(answer.point()).map(|(weight, value)| weight * value);
    let sum: f64 = terms()
        .zip(senses)
        .map(|(term, &sense)| if sense == Sense::Max { -term } else { term })
        .sum();
    let open = sum - if senses.contains(&Sense::Min) { bound } else { -bound };
    let (margin, size) = (answer.margin(), terms().map(f64::abs).sum::<f64>());
    let is_unfinished = open > (call.allowed_gap() + SLACK) * size + margin;
    let answer = if sigma == Some(1.0) && open > 0.0 {
        answer.with_margin((margin + open).min(f64::MAX))
    } else {
        answer
    };
    if is_unfinished { answer.unfinished() } else { answer }
}
