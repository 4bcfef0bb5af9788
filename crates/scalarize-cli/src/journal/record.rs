//! What a journal's lines say.

use scalarize::Answer;
use scalarize::milp::Values;
use serde::{Deserialize, Serialize};
use serde_json::Value;
use serde_json::value::RawValue;

use crate::document::Limit;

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
    pub(super) limits: Vec<Limit>,
    pub(super) solutions: Vec<Stored>,
    /// The boxes that an exhausted search showed empty; `None` if there may be more.
    pub(super) empty: Option<Vec<Vec<Limit>>>,
}

#[derive(Serialize, Deserialize)]
pub(super) struct Stored {
    point: Vec<f64>,
    solution: Box<RawValue>,
    bound: Option<Limit>,
    margin: f64,
}

/// A solution that survives being written as JSON.
pub(crate) trait Storable: Clone {
    fn store(&self) -> serde_json::Result<Box<RawValue>>;
    fn restore(json: &RawValue) -> serde_json::Result<Self>;
}

impl Storable for Box<RawValue> {
    fn store(&self) -> serde_json::Result<Box<RawValue>> {
        Ok(self.clone())
    }

    fn restore(json: &RawValue) -> serde_json::Result<Self> {
        Ok(json.to_owned())
    }
}

impl Storable for Values {
    fn store(&self) -> serde_json::Result<Box<RawValue>> {
        serde_json::value::to_raw_value(self.as_slice())
    }

    fn restore(json: &RawValue) -> serde_json::Result<Self> {
        serde_json::from_str::<Vec<f64>>(json.get()).map(Self::from)
    }
}

impl Stored {
    /// `None` for an answer that the run will reject as malformed.
    pub(super) fn of<S: Storable>(answer: &Answer<S>, objectives: usize) -> Option<Self> {
        let (point, bound, margin) = (answer.point(), answer.bound(), answer.margin());
        let is_well_formed = point.len() == objectives
            && point.iter().map(|y| y.abs()).sum::<f64>().is_finite()
            && !bound.is_some_and(f64::is_nan)
            && (0.0..f64::INFINITY).contains(&margin);
        let solution = answer.solution().store().ok().filter(|_| is_well_formed)?;
        Some(Self { point: point.into(), solution, bound: bound.map(Limit), margin })
    }

    pub(super) fn answer<S: Storable>(&self) -> serde_json::Result<Answer<S>> {
        let mut answer = Answer::new(S::restore(&self.solution)?, self.point.clone());
        if let Some(Limit(bound)) = self.bound {
            answer = answer.with_bound(bound);
        }
        Ok(answer.with_margin(self.margin))
    }
}

pub(super) fn to_limits(values: &[f64]) -> Vec<Limit> {
    values.iter().copied().map(Limit).collect()
}

pub(super) fn from_limits(limits: &[Limit]) -> Vec<f64> {
    limits.iter().map(|limit| limit.0).collect()
}
