//! The result of a run, as it is stored and as every rendering reads it.

mod build;
mod certificate;
mod json;

use scalarize_core::{MethodKind, Progress, Sense, Status};
use serde::{Deserialize, Serialize};

use crate::error::Error;
use crate::problem::Problem;
use crate::solution::Solution;
use crate::text::shortest;
pub(crate) use certificate::{Bounds, Certificate, Cut, NonNegative};

/// The version of the JSON layout. Adding a field keeps it. A result with limits or an exact objective
/// has version 2.
pub const FORMAT: u32 = 1;
/// That of a result with limits or an exact objective. They change what its factor means, so a reader
/// that does not know them has to refuse it.
pub(crate) const NARROWED_FORMAT: u32 = 2;

/// A front with named objectives, what is claimed for it, and the certificate behind the claim.
///
/// It is displayed as a table under the guarantee.
#[derive(Clone, Debug)]
pub struct Document {
    pub(crate) format: u32,
    pub(crate) problem: String,
    pub(crate) source: Option<String>,
    pub(crate) target: Option<String>,
    /// This and the status stay text, so that a result of a later version still opens.
    pub(crate) method: String,
    /// The factor that was asked for. A run that has no factor aims for the gap `goal - 1`.
    pub(crate) goal: Option<f64>,
    /// The gap that was asked for, in place of a factor.
    pub(crate) goal_gap: Option<f64>,
    pub(crate) epsilon: Option<f64>,
    pub(crate) directed: Option<bool>,
    pub(crate) distances: Option<Distances>,
    /// The grid was made fine enough for the sum p + ε from a solver of ratio 1 + τ.
    pub(crate) scheme: bool,
    pub(crate) objectives: Vec<String>,
    pub(crate) senses: Vec<Sense>,
    /// One for each objective, or none at all.
    pub(crate) limits: Vec<Option<f64>>,
    /// The name of the exact objective.
    pub(crate) exact: Option<String>,
    pub(crate) sigma: Option<f64>,
    pub(crate) tolerance: f64,
    pub(crate) status: String,
    pub(crate) factor: Option<f64>,
    pub(crate) gap: Option<f64>,
    pub(crate) guarantee: Option<Guarantee>,
    pub(crate) calls: u64,
    pub(crate) seconds: Seconds,
    pub(crate) pick: Option<usize>,
    pub(crate) solutions: Vec<Entry>,
    pub(crate) certificate: Certificate,
    pub(crate) wording: Problem,
    pub(crate) failure: Option<String>,
    pub(crate) advice: Option<String>,
    pub(crate) history: Vec<Progress>,
}

impl Document {
    /// The name of the problem.
    pub fn problem(&self) -> &str {
        &self.problem
    }

    /// The method and its goal, unless this version does not know them.
    pub fn method(&self) -> Option<MethodKind> {
        let grid = if self.scheme { MethodKind::GridForScheme } else { MethodKind::Grid };
        let kinds = [
            self.goal_gap.map(MethodKind::Gap),
            self.goal.map(MethodKind::Factor),
            self.epsilon.map(MethodKind::Convex),
            self.epsilon.map(grid),
            self.epsilon.map(MethodKind::Bisect),
            Some(MethodKind::Extreme),
        ];
        kinds.into_iter().flatten().find(|kind| kind.name() == self.method)
    }

    /// Why the run ended, unless this version does not know that status.
    pub fn status(&self) -> Option<Status> {
        Status::from_name(&self.status)
    }

    /// The name of each objective.
    pub fn objectives(&self) -> &[String] {
        &self.objectives
    }

    /// The direction of each objective.
    pub fn senses(&self) -> &[Sense] {
        &self.senses
    }

    /// The solutions, with their points.
    pub fn entries(&self) -> &[Entry] {
        &self.solutions
    }

    /// The limit of each objective, or an empty list if none has one. Claims are about the feasible
    /// solutions within them.
    pub fn limits(&self) -> &[Option<f64>] {
        &self.limits
    }

    /// The objective in which the factor or gap gives nothing away.
    pub fn exact(&self) -> Option<usize> {
        self.objectives.iter().position(|name| Some(name) == self.exact.as_ref())
    }

    /// The position among the [entries](Self::entries) of the solution that was picked.
    pub fn pick(&self) -> Option<usize> {
        self.pick
    }

    /// The factor that is claimed.
    pub fn factor(&self) -> Option<f64> {
        self.factor
    }

    /// The gap that is claimed, where there is no factor.
    pub fn gap(&self) -> Option<f64> {
        self.gap
    }

    /// The lengths that a gap is a share of. Only a run that measures a gap has them.
    pub fn scales(&self) -> Result<&[f64], Error> {
        let fit = |scales: &&[f64]| {
            scales.len() == self.senses.len() && scales.iter().all(|&scale| scale >= 0.0)
        };
        let lack =
            || Error::Malformed("a gap needs a scale of 0 or more for each objective".into());
        self.certificate.scales.as_deref().filter(fit).ok_or_else(lack)
    }

    /// The multi-factor guarantee that is claimed.
    pub fn guarantee(&self) -> Option<Guarantee> {
        self.guarantee
    }

    /// How often the oracle was called.
    pub fn calls(&self) -> u64 {
        self.calls
    }

    /// Whether edges were taken as one-way, if that was recorded.
    pub fn directed(&self) -> Option<bool> {
        self.directed
    }

    /// Why the solver failed, if it did. This is not stored.
    pub fn failure(&self) -> Option<&str> {
        self.failure.as_deref()
    }

    /// Why the run fell short of its goal, and what would reach further. This is not stored.
    pub fn advice(&self) -> Option<&str> {
        self.advice.as_deref()
    }
}

/// The line that introduces a query between two nodes.
pub(crate) fn heading(source: Option<&str>, target: Option<&str>) -> String {
    source.zip(target).map_or_else(String::new, |(from, to)| format!("From {from:?} to {to:?}:\n"))
}

/// How the distance between two nodes was measured.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Distances {
    /// By the edge between them.
    Direct,
    /// Along a shortest path.
    #[serde(other)]
    ShortestPaths,
}

/// The stored form of a [`MultiFactor`](scalarize_core::MultiFactor) guarantee.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Guarantee {
    pub(crate) sigma: f64,
    pub(crate) sum: f64,
}

impl Guarantee {
    /// The bound on the best ratio.
    pub fn sigma(&self) -> f64 {
        self.sigma
    }

    /// The bound on the sum of the ratios above 1.
    pub fn sum(&self) -> f64 {
        self.sum
    }
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Seconds {
    pub(crate) read: f64,
    pub(crate) solve: f64,
}

/// One solution of a [`Document`].
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Entry {
    pub(crate) point: Vec<f64>,
    pub(crate) weights: Option<Vec<f64>>,
    pub(crate) solution: Solution,
}

impl Entry {
    /// Its value in each objective.
    pub fn point(&self) -> &[f64] {
        &self.point
    }

    /// The weights that first found it, unless a search found it.
    pub fn weights(&self) -> Option<&[f64]> {
        self.weights.as_deref()
    }

    /// The solution.
    pub fn solution(&self) -> &Solution {
        &self.solution
    }

    /// Its row of CSV: the point, then each field as a list of words.
    pub(crate) fn cells(&self, objectives: &[String]) -> Vec<String> {
        let lists = self.solution.columns(objectives).into_iter().map(|column| column.text());
        self.point.iter().copied().map(shortest).chain(lists).collect()
    }
}
