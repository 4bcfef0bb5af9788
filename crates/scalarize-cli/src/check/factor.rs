//! The multiplicative measures: the factor, and the paper's multi-factor sum.

use anyhow::Result;
use scalarize::check::{Claim, Coverage, Ratio, Witness};

use super::report::{Findings, Smallest, Verdict};
use super::subject::Subject;
use crate::document::Guarantee;
use crate::output::{list, number};

/// Finds the smallest factor and sum that hold, and tests those claimed or `requested`.
pub(super) fn check(
    subject: &Subject,
    reference: &[&[f64]],
    requested: Option<f64>,
) -> Result<Findings> {
    let coverage = Coverage::new(&subject.points, reference, &subject.senses)?;
    let verdict = |(title, claim)| {
        let witness = coverage.refute(&claim)?;
        Ok(Verdict {
            claim: title,
            uncovered: witness.as_ref().map(|witness| witness.uncovered() + 1),
            nearest: witness.and_then(|witness| nearest(&witness, subject)),
        })
    };
    let sigma = subject.guarantee.map_or(1.0, |guarantee| guarantee.sigma);
    Ok(Findings {
        smallest: Smallest::Factor {
            smallest_factor: value(&coverage.smallest_factor()),
            smallest_sum: value(&coverage.smallest_sum(&sigma)),
            sigma,
        },
        claims: claims(subject, requested).into_iter().map(verdict).collect::<Result<_>>()?,
    })
}

/// Each claim to test, with its title.
pub(super) fn claims(subject: &Subject, requested: Option<f64>) -> Vec<(String, Claim<f64>)> {
    let factor =
        |kind, factor| (format!("{kind} factor {}", number(factor)), Claim::Factor(factor));
    let guarantee = |Guarantee { sigma, sum }| {
        let title = format!("claimed guarantee (sigma {}, sum {})", number(sigma), number(sum));
        (title, Claim::Sum { sigma, sum })
    };
    let claims = [
        subject.factor.map(|claimed| factor("claimed", claimed)),
        subject.guarantee.map(guarantee),
        requested.map(|requested| factor("requested", requested)),
    ];
    claims.into_iter().flatten().collect()
}

fn nearest(witness: &Witness<f64>, subject: &Subject) -> Option<String> {
    let point = &subject.points[witness.nearest()?];
    let ratios: Vec<_> = witness.ratios().iter().map(value).collect();
    Some(format!("({}), with the ratios ({})", list(point), list(&ratios)))
}

fn value(ratio: &Ratio<f64>) -> f64 {
    ratio.finite().unwrap_or(f64::INFINITY)
}
