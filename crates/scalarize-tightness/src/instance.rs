//! The points of Theorems 3.9, 3.10 and 5.1.

use petgraph::graph::UnGraph;
use scalarize_core::check::{Claim, Rational};
use scalarize_core::{Sense, TOLERANCE};

use crate::{Embedding, Proof, TightnessError};

const MOST_OBJECTIVES: usize = 100;
const MOST_BITS: usize = 50_000;

/// The supported points y¹, …, yᵖ, and an unsupported point ỹ that they approximate badly.
///
/// yʲ is M in objective j, and 1/p in the others.
#[derive(Clone, Debug)]
pub struct Instance {
    points: Vec<Vec<Rational>>,
    sense: Sense,
    claim: Claim<Rational>,
    proof: Proof,
}

impl Instance {
    /// Theorem 3.9: the supported points miss the multi-factor sum p − ε.
    ///
    /// It needs 2 ≤ p ≤ 100 and 0 < ε < p − 1. ỹ is (M + 1)/p throughout, with M = ⌈2p/ε⌉.
    pub fn theorem_3_9(objectives: usize, epsilon: &Rational) -> Result<Self, TightnessError> {
        Self::minimising(objectives, epsilon, |sum| Claim::Sum { sigma: Rational::ONE, sum })
    }

    /// Theorem 3.10: the points of [Theorem 3.9](Self::theorem_3_9) miss the factor p − ε.
    pub fn theorem_3_10(objectives: usize, epsilon: &Rational) -> Result<Self, TightnessError> {
        Self::minimising(objectives, epsilon, Claim::Factor)
    }

    /// Theorem 5.1: when maximising, each supported point misses the factor 2^`bits` in p − 1
    /// objectives.
    ///
    /// It needs 2 ≤ p ≤ 100 and at most 50,000 bits. ỹ is M/p throughout, with M = 2^`bits` + 1.
    pub fn theorem_5_1(objectives: usize, bits: usize) -> Result<Self, TightnessError> {
        let p = dimension(objectives)?;
        if bits > MOST_BITS {
            return Err(TightnessError::TooLarge { what: "bits", limit: MOST_BITS });
        }
        let bound = Rational::from(2).pow(bits);
        let m = &bound + Rational::ONE;
        let points = points(objectives, &m, &m / p);
        Self::proven(points, Sense::Max, Claim::Factor(bound.clone()), &bound, objectives - 1)
    }

    fn minimising(
        objectives: usize,
        epsilon: &Rational,
        claim: impl FnOnce(Rational) -> Claim<Rational>,
    ) -> Result<Self, TightnessError> {
        let p = dimension(objectives)?;
        let bound = &p - epsilon;
        if *epsilon <= Rational::ZERO {
            return Err(TightnessError::OutOfRange("epsilon must be above 0"));
        }
        if bound <= Rational::ONE {
            return Err(TightnessError::OutOfRange("p - epsilon must be above 1"));
        }
        // Any M > p/ε − 1 would do, but the least can miss the bound by next to nothing.
        // This one misses it by more than ε/2.
        let m = Rational::from((Rational::from(2) * &p / epsilon).ceil());
        let points = points(objectives, &m, (&m + Rational::ONE) / p);
        Self::proven(points, Sense::Min, claim(bound.clone()), &bound, 1)
    }

    fn proven(
        points: Vec<Vec<Rational>>,
        sense: Sense,
        claim: Claim<Rational>,
        bound: &Rational,
        missed_objectives: usize,
    ) -> Result<Self, TightnessError> {
        let proof = Proof::check(&points, sense, &claim, bound, missed_objectives)?;
        Ok(Self { points, sense, claim, proof })
    }

    /// y¹, …, yᵖ and then ỹ, as in the paper.
    pub fn points(&self) -> &[Vec<Rational>] {
        &self.points
    }

    /// The direction of every objective.
    pub fn sense(&self) -> Sense {
        self.sense
    }

    /// What the supported points fail to achieve.
    pub fn claim(&self) -> &Claim<Rational> {
        &self.claim
    }

    /// The evidence for that.
    pub fn proof(&self) -> &Proof {
        &self.proof
    }

    /// The points times p. Those are integers, so nothing is rounded and no ratio changes.
    ///
    /// # Errors
    ///
    /// If ỹ is unsupported, or misses the bound, by no more than twice [`TOLERANCE`]: once for
    /// each side of a comparison.
    pub fn to_points(&self) -> Result<Vec<Vec<f64>>, TightnessError> {
        self.scaled(1)
    }

    /// A simple graph with positive integer costs, whose efficient solutions have a multiple of
    /// the points. Node 0 is named `s`, and node 1 `t`.
    ///
    /// # Errors
    ///
    /// As for [`to_points`](Self::to_points), and for Theorem 5.1.
    pub fn to_graph(
        &self,
        embedding: Embedding,
    ) -> Result<UnGraph<String, Vec<f64>>, TightnessError> {
        if self.sense == Sense::Max {
            return Err(TightnessError::NoEmbedding);
        }
        Ok(embedding.graph(self.scaled(embedding.solution_size(self.points.len()))?))
    }

    fn scaled(&self, multiple: usize) -> Result<Vec<Vec<f64>>, TightnessError> {
        if self.proof.margin().to_f64().value() <= 2.0 * TOLERANCE {
            return Err(TightnessError::Precision);
        }
        let scale = Rational::from(multiple * (self.points.len() - 1));
        let convert = |value: &Rational| {
            let exact = value * &scale;
            let float = exact.to_f64().value();
            let is_same = Rational::try_from(float).is_ok_and(|back| back == exact);
            is_same.then_some(float).ok_or(TightnessError::Precision)
        };
        self.points.iter().map(|point| point.iter().map(convert).collect()).collect()
    }
}

fn dimension(objectives: usize) -> Result<Rational, TightnessError> {
    match objectives {
        0 | 1 => Err(TightnessError::OutOfRange("there must be at least 2 objectives")),
        2..=MOST_OBJECTIVES => Ok(objectives.into()),
        _ => Err(TightnessError::TooLarge { what: "objectives", limit: MOST_OBJECTIVES }),
    }
}

fn points(p: usize, m: &Rational, unsupported: Rational) -> Vec<Vec<Rational>> {
    let small = Rational::ONE / Rational::from(p);
    let supported = |j| (0..p).map(|k| if k == j { m } else { &small }.clone()).collect();
    (0..p).map(supported).chain([vec![unsupported; p]]).collect()
}
