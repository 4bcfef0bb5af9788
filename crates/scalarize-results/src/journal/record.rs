//! What a journal's lines say.

use scalarize_core::Answer;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use serde_json::Value;
use serde_json::value::RawValue;

use crate::limit::Limit;

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(super) enum Record {
    /// The first run with these settings began here.
    Run(Value),
    Solve {
        weights: Vec<f64>,
        answer: Stored,
    },
    Search(Search),
}

#[derive(Serialize, Deserialize)]
pub(super) struct Search {
    /// Which `Run` record made the search, from 0.
    pub(super) run: usize,
    pub(super) weights: Vec<f64>,
    /// None for a weighted sum that had hints or gave further solutions. Its own answer comes first.
    pub(super) limits: Vec<Limit>,
    pub(super) solutions: Vec<Stored>,
    /// The boxes that an exhausted search showed empty; `None` if there may be more.
    pub(super) empty: Option<Vec<Vec<Limit>>>,
    /// Whether it was one call to a solver with limits, whose first solution is then the best within them.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub(super) within: bool,
}

#[derive(Serialize, Deserialize)]
pub(super) struct Stored {
    point: Vec<f64>,
    solution: Box<RawValue>,
    bound: Option<Limit>,
    margin: f64,
    /// Those of a further solution that answers other weights.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(super) weights: Option<Vec<f64>>,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    unfinished: bool,
}

impl Search {
    /// The first solution, with the rest as its others.
    pub(super) fn answer<S: Storable>(&self) -> serde_json::Result<Option<Answer<S>>> {
        let mut answers = self.solutions.iter().map(Stored::answer);
        answers
            .next()
            .map(|first| Ok(first?.with_others(answers.collect::<Result<_, _>>()?)))
            .transpose()
    }
}

/// A solution that can be written as JSON and read back. Every serde type that is `Clone` is one.
pub trait Storable: Clone + Serialize + DeserializeOwned {}

impl<S: Clone + Serialize + DeserializeOwned> Storable for S {}

impl Stored {
    /// `None` for an answer that the run will reject as malformed.
    pub(super) fn of<S: Storable>(
        answer: &Answer<S>,
        objectives: usize,
    ) -> Option<serde_json::Result<Self>> {
        let (point, bound, margin) = (answer.point(), answer.bound(), answer.margin());
        let is_well_formed = point.len() == objectives
            && point.iter().map(|y| y.abs()).sum::<f64>().is_finite()
            && !bound.is_some_and(f64::is_nan)
            && (0.0..f64::INFINITY).contains(&margin);
        let (weights, unfinished) = (answer.weights().map(Vec::from), answer.is_unfinished());
        let stored = |solution| Self {
            point: point.into(),
            solution,
            bound: bound.map(Limit),
            margin,
            weights,
            unfinished,
        };
        is_well_formed.then(|| one_line(answer.solution()).map(stored))
    }

    pub(super) fn answer<S: Storable>(&self) -> serde_json::Result<Answer<S>> {
        let mut answer =
            Answer::new(serde_json::from_str(self.solution.get())?, self.point.clone());
        if let Some(Limit(bound)) = self.bound {
            answer = answer.with_bound(bound);
        }
        let answer = self
            .weights
            .clone()
            .into_iter()
            .fold(answer.with_margin(self.margin), Answer::for_weights);
        Ok(if self.unfinished { answer.unfinished() } else { answer })
    }
}

/// Fails for a solution that would not read back, such as NaN: it would spoil the whole journal.
fn one_line<S: Storable>(solution: &S) -> serde_json::Result<Box<RawValue>> {
    // Only raw JSON has line ends, and there they are white space.
    let json = serde_json::to_string(solution)?.replace('\n', " ");
    serde_json::from_str::<S>(&json)?;
    RawValue::from_string(json)
}

pub(super) fn to_limits(values: &[f64]) -> Vec<Limit> {
    values.iter().copied().map(Limit).collect()
}

pub(super) fn from_limits(limits: &[Limit]) -> Vec<f64> {
    limits.iter().map(|limit| limit.0).collect()
}

#[cfg(test)]
mod tests {
    use super::{RawValue, one_line};

    #[test]
    fn no_solution_spoils_the_file() {
        assert!(one_line(&vec![f64::NAN]).is_err());
        let indented = RawValue::from_string("[1,\n2]".into()).unwrap();
        assert_eq!(one_line(&indented).unwrap().get(), "[1, 2]");
    }
}
