//! What `check` finds, as lines for people and as JSON.

use std::fmt;

use scalarize_core::TOLERANCE;
use scalarize_core::check::{
    CheckError, Claim, Coverage, GapCoverage, Ratio, Witness, additive_epsilon, hypervolume,
    multiplicative_epsilon, reference_point,
};
use scalarize_results::FORMAT;
use scalarize_results::text::{inert, list, number, rounded_up};
use serde::Serialize;

use super::subject::Subject;
use crate::caller::NoteKind;
use crate::error::{Error, Result};
use crate::run::Run;

/// What [`check`](crate::check) finds. It is displayed as lines for people, and serialises to the command's JSON.
#[derive(Serialize)]
pub struct Report {
    format: u32,
    objectives: Vec<String>,
    points: usize,
    points_against: usize,
    #[serde(flatten)]
    smallest: Smallest,
    reference_point: Vec<f64>,
    hypervolume: Option<f64>,
    hypervolume_against: Option<f64>,
    epsilon_additive: Option<f64>,
    epsilon_multiplicative: Option<f64>,
    claims: Vec<Verdict>,
    holds: bool,
    /// How to claim something.
    #[serde(skip)]
    hint: String,
}

/// The strongest claims that would hold. JSON shows an infinite one as `null`.
#[derive(Serialize)]
#[serde(untagged)]
enum Smallest {
    Factor { smallest_factor: f64, smallest_sum: f64, sigma: f64 },
    Gap { smallest_gap: f64, scales: Vec<f64> },
}

#[derive(Serialize)]
struct Verdict {
    claim: String,
    /// The reference point that refutes the claim, counted from 1.
    uncovered: Option<usize>,
    #[serde(skip)]
    nearest: Option<String>,
    #[serde(skip)]
    point: Vec<f64>,
}

impl Report {
    /// Whether every claim holds.
    pub fn holds(&self) -> bool {
        self.holds
    }

    pub(super) fn new(
        subject: &Subject,
        reference: &[&[f64]],
        given: &[f64],
        run: &Run,
    ) -> Result<Self> {
        let counts = |&at: &usize| subject.is_within_limits(reference[at], 0.0);
        let places: Vec<_> = (0..reference.len()).filter(counts).collect();
        let against = &Vec::from_iter(places.iter().map(|&at| reference[at]))[..];
        if against.len() < reference.len() {
            run.note(
                NoteKind::Data,
                format_args!(
                    "{} of the {} reference points are within the result's limits",
                    against.len(),
                    reference.len()
                ),
            );
        }
        let (senses, p) = (&subject.senses, subject.senses.len());
        let points: Vec<_> = subject.points.iter().map(Vec::as_slice).collect();
        ensure!(points.iter().all(|point| point.len() == p), "a point does not have {p} values");
        let (both, claims) = ([&points, against].concat(), claims(subject, run.request.factor));
        let is_negative = both.iter().copied().flatten().any(|&value| value < 0.0);
        let (smallest, mut claims) = if subject.gap.is_some() || is_negative {
            ensure!(
                claims.is_empty(),
                "a factor cannot be tested where values may be negative or senses are mixed"
            );
            test_gap(subject, against)?
        } else {
            test_factors(subject, against, claims)?
        };
        if let Some(exact) = subject.exact.filter(|_| subject.factor.or(subject.gap).is_some()) {
            let claim = format!("the same with {} exact", subject.objectives[exact]);
            let uncovered = against.iter().position(|y| !subject.covers_with_one_exact(y));
            claims.push(Verdict {
                claim,
                uncovered: uncovered.map(|at| at + 1),
                nearest: None,
                point: Vec::new(),
            });
        }
        for Verdict { uncovered, point, .. } in &mut claims {
            if let Some(at) = uncovered {
                (*point, *at) = (against[*at - 1].to_vec(), places[*at - 1] + 1);
            }
        }
        if let Some(at) = points.iter().position(|x| !subject.is_within_limits(x, 2.0 * TOLERANCE))
        {
            return Err(Error::Check(format!("solution {} is not within the limits", at + 1)));
        }
        ensure!(
            given.is_empty() || (given.len() == p && given.iter().all(|value| value.is_finite())),
            "{} needs {p} finite values, one for each objective, not ({})",
            run.name("reference_point"),
            list(given)
        );
        let from = if given.is_empty() { reference_point(&both, senses)? } else { given.to_vec() };
        let volume = |set: &[&[f64]], name: &str| {
            let tell = |cause: &CheckError| {
                run.note(NoteKind::Data, format_args!("no hypervolume for {name}: {cause}"))
            };
            hypervolume(set, &from, senses).inspect_err(tell).ok()
        };
        Ok(Self {
            format: FORMAT,
            objectives: subject.objectives.clone(),
            points: points.len(),
            points_against: against.len(),
            smallest,
            hypervolume: volume(&points, "the points"),
            hypervolume_against: volume(against, &run.name("against")),
            reference_point: from,
            epsilon_additive: additive_epsilon(&points, against, senses)?,
            epsilon_multiplicative: multiplicative_epsilon(&points, against, senses)?,
            holds: claims.iter().all(|verdict| verdict.uncovered.is_none()),
            claims,
            hint: run.worded("nothing is claimed; {factor} F tests a factor"),
        })
    }
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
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
                &self.hint
            }
            Smallest::Gap { smallest_gap, scales } => {
                let (scales, gap) = (list(scales), number(*smallest_gap));
                lines.push(format!("smallest gap, as a share of ({scales}): {gap}"));
                "nothing is claimed"
            }
        };
        let shown = |value: Option<f64>| value.map_or("none".into(), number);
        let (ours, theirs) = (shown(self.hypervolume), shown(self.hypervolume_against));
        let from = list(&self.reference_point);
        lines.push(format!("hypervolume, from ({from}): {ours} against {theirs}"));
        lines.push(format!("additive epsilon: {}", shown(self.epsilon_additive)));
        let ratio = self.epsilon_multiplicative.map(number);
        let ratio = ratio.as_deref().unwrap_or("none (it needs values above 0)");
        lines.push(format!("multiplicative epsilon: {ratio}"));
        lines.extend(self.claims.is_empty().then(|| unclaimed.into()));
        for Verdict { claim, uncovered, nearest, point } in &self.claims {
            lines.push(format!("{claim}: {}", if uncovered.is_some() { "FAILS" } else { "holds" }));
            lines.extend(uncovered.map(|place| {
                format!("  reference point {place} ({}) is not covered", list(point))
            }));
            lines.extend(nearest.iter().map(|nearest| format!("  the nearest is {nearest}")));
        }
        lines.iter().try_for_each(|line| writeln!(f, "{}", inert(line)))
    }
}

/// Each multiplicative claim to test, with its title.
fn claims(subject: &Subject, requested: Option<f64>) -> Vec<(String, Claim<f64>)> {
    let factor =
        |kind, factor| (format!("{kind} factor {}", number(factor)), Claim::Factor(factor));
    let guarantee = |sigma, sum| {
        let title = format!("claimed guarantee (sigma {}, sum {})", number(sigma), number(sum));
        (title, Claim::Sum { sigma, sum })
    };
    let claims = [
        subject.factor.map(|claimed| factor("claimed", claimed)),
        subject.guarantee.map(|claimed| guarantee(claimed.sigma(), claimed.sum())),
        requested.map(|requested| factor("requested", requested)),
    ];
    claims.into_iter().flatten().collect()
}

fn test_factors(
    subject: &Subject,
    against: &[&[f64]],
    claims: Vec<(String, Claim<f64>)>,
) -> Result<(Smallest, Vec<Verdict>)> {
    let coverage = Coverage::new(&subject.points, against, &subject.senses)?;
    let value = |ratio: &Ratio<f64>| ratio.finite().unwrap_or(f64::INFINITY);
    let nearest = |witness: Witness<f64>| {
        let point = &subject.points[witness.nearest()?];
        let ratios: Vec<_> = witness.ratios().iter().map(value).collect();
        Some(format!("({}), with the ratios ({})", list(point), list(&ratios)))
    };
    let verdict = |(title, claim)| {
        let witness = coverage.refute(&claim)?;
        let uncovered = witness.as_ref().map(|witness| witness.uncovered() + 1);
        Ok(Verdict {
            claim: title,
            uncovered,
            nearest: witness.and_then(nearest),
            point: Vec::new(),
        })
    };
    let verdicts = claims.into_iter().map(verdict).collect::<Result<_>>()?;
    let sigma = subject.guarantee.map_or(1.0, |guarantee| guarantee.sigma());
    let smallest_factor = value(&coverage.smallest_factor());
    let smallest_sum = value(&coverage.smallest_sum(&sigma));
    Ok((Smallest::Factor { smallest_factor, smallest_sum, sigma }, verdicts))
}

fn test_gap(subject: &Subject, against: &[&[f64]]) -> Result<(Smallest, Vec<Verdict>)> {
    let mut coverage = GapCoverage::new(&subject.points, against, &subject.senses)?;
    if let Some(scales) = subject.scales.as_deref() {
        coverage = coverage.with_scales(scales)?;
    }
    let verdict = subject.gap.map(|claimed| Verdict {
        claim: format!("claimed gap {}", number(claimed)),
        uncovered: coverage.refute(claimed).map(|place| place + 1),
        nearest: None,
        point: Vec::new(),
    });
    let (smallest_gap, scales) = (coverage.smallest_gap(), coverage.scales().into());
    Ok((Smallest::Gap { smallest_gap, scales }, Vec::from_iter(verdict)))
}
