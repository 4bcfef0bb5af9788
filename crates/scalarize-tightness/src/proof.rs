//! The proofs of the three theorems, carried out on the numbers.

use scalarize_core::Sense;
use scalarize_core::check::{Claim, Coverage, Ratio, Rational, Witness};

use crate::TightnessError;

/// Why y¹, …, yᵖ are the supported points, and why they miss the bound. All of it is checked.
#[derive(Clone, Debug)]
pub struct Proof {
    weights: Vec<Vec<Rational>>,
    combination: Vec<Rational>,
    witness: Witness<Rational>,
    margin: Rational,
}

impl Proof {
    /// Shows that all points but the last are supported, that they fail `claim`, and that each is
    /// more than `bound` times worse than the last in `missed_objectives` objectives.
    pub(crate) fn check(
        points: &[Vec<Rational>],
        sense: Sense,
        claim: &Claim<Rational>,
        bound: &Rational,
        missed_objectives: usize,
    ) -> Result<Self, TightnessError> {
        let p = points.len() - 1;
        let (supported, unsupported) = points.split_at(p);
        let weights = (0..p).map(|j| support(points, j, sense)).collect::<Result<_, _>>()?;

        let combination = vec![Rational::ONE / Rational::from(p); p];
        let mut margin = Rational::ONE;
        for (j, value) in unsupported[0].iter().enumerate() {
            let mixed = dot(&combination, supported.iter().map(|point| &point[j]));
            margin = margin.min(lead(&mixed, value, sense));
        }
        if margin <= Rational::ZERO {
            return Err(TightnessError::Proof("the convex combination does not beat the point"));
        }

        let senses = vec![sense; p];
        let refute = |set, reference| {
            let found = Coverage::new(set, reference, &senses).and_then(|c| c.refute(claim));
            found.ok().flatten().ok_or(TightnessError::Proof("the checker finds no witness"))
        };
        let witness = refute(supported, points)?;
        for point in supported.chunks(1) {
            let ratios = refute(point, unsupported)?.ratios().to_vec();
            let above: Vec<_> =
                ratios.into_iter().filter_map(Ratio::finite).filter(|r| r > bound).collect();
            match above.iter().min() {
                Some(least) if above.len() >= missed_objectives => {
                    margin = margin.min(lead(bound, least, Sense::Min));
                }
                _ => return Err(TightnessError::Proof("too few objectives miss the bound")),
            }
        }
        Ok(Self { weights, combination, witness, margin })
    }

    /// For each yʲ, positive weights for which it is the only optimum.
    pub fn weights(&self) -> &[Vec<Rational>] {
        &self.weights
    }

    /// The shares of y¹, …, yᵖ in a convex combination that beats ỹ in every objective, so that
    /// under any weights some yʲ beats it.
    pub fn combination(&self) -> &[Rational] {
        &self.combination
    }

    /// The checker's witness that the supported points fail the claim.
    pub fn witness(&self) -> &Witness<Rational> {
        &self.witness
    }

    /// The narrower of the relative margins by which ỹ is unsupported and misses the bound.
    pub(crate) fn margin(&self) -> &Rational {
        &self.margin
    }
}

/// Weights that favour the one large value of point `j`, if they make it the only optimum.
fn support(
    points: &[Vec<Rational>],
    j: usize,
    sense: Sense,
) -> Result<Vec<Rational>, TightnessError> {
    let doubled = |k| (k == j) == (sense == Sense::Max);
    let weights: Vec<Rational> =
        (0..points[j].len()).map(|k| (1 + u8::from(doubled(k))).into()).collect();
    let own = dot(&weights, &points[j]);
    let loses = |other: &Vec<Rational>| match sense {
        Sense::Min => dot(&weights, other) > own,
        Sense::Max => dot(&weights, other) < own,
    };
    let wins = points.iter().enumerate().all(|(k, other)| k == j || loses(other));
    wins.then_some(weights).ok_or(TightnessError::Proof("the weights do not support their point"))
}

/// How much better `a` is than `b`, as a share of the larger.
fn lead(a: &Rational, b: &Rational, sense: Sense) -> Rational {
    (if sense == Sense::Min { b - a } else { a - b }) / a.max(b)
}

fn dot<'a>(weights: &[Rational], values: impl IntoIterator<Item = &'a Rational>) -> Rational {
    weights.iter().zip(values).fold(Rational::ZERO, |sum, (weight, value)| sum + weight * value)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_step_can_fail() {
        let fails = |points: [[u8; 2]; 3], bound: u8, missed, part| {
            let points = points.map(|point| point.map(Rational::from).to_vec());
            let claim = Claim::Factor(bound.into());
            let error = Proof::check(&points, Sense::Min, &claim, &bound.into(), missed);
            assert!(error.unwrap_err().to_string().contains(part), "{part}");
        };
        fails([[15, 1], [1, 15], [2, 2]], 1, 1, "weights");
        fails([[15, 1], [1, 15], [8, 8]], 1, 1, "combination");
        fails([[15, 1], [1, 15], [9, 9]], 2, 1, "witness");
        fails([[15, 1], [1, 15], [9, 9]], 1, 2, "too few");
    }
}
