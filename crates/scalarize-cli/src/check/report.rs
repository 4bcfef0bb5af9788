//! What `check` found, as lines for people and as JSON.

use serde::Serialize;

use super::indicators::Indicators;
use super::subject::Subject;
use crate::document::FORMAT;
use crate::output::{inert_lines, list, number, rounded_up};

#[derive(Serialize)]
pub(super) struct Report<'a> {
    format: u32,
    objectives: &'a [String],
    points: usize,
    points_against: usize,
    #[serde(flatten)]
    smallest: Smallest,
    #[serde(flatten)]
    indicators: Indicators,
    claims: Vec<Verdict>,
    pub(super) holds: bool,
}

/// The strongest claims that would hold. JSON shows an infinite one as `null`.
#[derive(Serialize)]
#[serde(untagged)]
pub(super) enum Smallest {
    Factor { smallest_factor: f64, smallest_sum: f64, sigma: f64 },
    Gap { smallest_gap: f64, scales: Vec<f64> },
}

#[derive(Serialize)]
pub(super) struct Verdict {
    pub(super) claim: String,
    /// The reference point that refutes the claim, counted from 1.
    pub(super) uncovered: Option<usize>,
    #[serde(skip)]
    pub(super) nearest: Option<String>,
}

pub(super) struct Findings {
    pub(super) smallest: Smallest,
    pub(super) claims: Vec<Verdict>,
}

impl<'a> Report<'a> {
    pub(super) fn new(
        subject: &'a Subject,
        reference: &[&[f64]],
        Findings { smallest, claims }: Findings,
        indicators: Indicators,
    ) -> Self {
        Self {
            format: FORMAT,
            objectives: &subject.objectives,
            points: subject.points.len(),
            points_against: reference.len(),
            holds: claims.iter().all(|verdict| verdict.uncovered.is_none()),
            smallest,
            indicators,
            claims,
        }
    }

    pub(super) fn text(&self, reference: &[&[f64]]) -> String {
        let mut lines = vec![
            format!("objectives: {}", self.objectives.join(", ")),
            format!("points: {} against {}", self.points, self.points_against),
        ];
        let unclaimed = match &self.smallest {
            Smallest::Factor { smallest_factor, smallest_sum, sigma } => {
                lines.push(format!("smallest factor: {}", number(*smallest_factor)));
                lines.push(format!(
                    "smallest multi-factor sum, with one ratio at most {}: {}",
                    rounded_up(*sigma),
                    number(*smallest_sum)
                ));
                "nothing is claimed; --factor F tests a factor"
            }
            Smallest::Gap { smallest_gap, scales } => {
                let (scales, gap) = (list(scales), number(*smallest_gap));
                lines.push(format!("smallest gap, as a share of ({scales}): {gap}"));
                "nothing is claimed"
            }
        };
        lines.extend(self.indicators.lines());
        lines.extend(self.claims.is_empty().then(|| unclaimed.into()));
        for Verdict { claim, uncovered, nearest } in &self.claims {
            lines.push(format!("{claim}: {}", if uncovered.is_some() { "FAILS" } else { "holds" }));
            lines.extend(uncovered.map(|place| {
                format!("  reference point {place} ({}) is not covered", list(reference[place - 1]))
            }));
            lines.extend(nearest.iter().map(|nearest| format!("  the nearest is {nearest}")));
        }
        inert_lines(&lines)
    }
}
