//! Definitions 2.3 to 2.5: how well one set of points approximates another.

use super::{CheckError, Number, Ratio, rows};
use crate::Sense;

/// A set 𝒜 of vectors of factors.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Claim<N> {
    /// The same factor in every objective.
    Factor(N),
    /// One factor for each objective (Definition 2.4).
    Vector(Vec<N>),
    /// For each point, any one of these vectors (Definition 2.5).
    AnyOf(Vec<Vec<N>>),
    /// The set of Theorem 3.2. Factors may be padded upward, so its equality reads "at most".
    Sum {
        /// Some ratio is at most this.
        sigma: N,
        /// The ratios above 1 add up to at most this.
        sum: N,
    },
}

impl<N: Number> Claim<N> {
    fn is_valid(&self, objectives: usize) -> bool {
        let factor = |alpha: &N| alpha.is_finite() && *alpha >= N::ONE;
        let vector = |alpha: &Vec<N>| alpha.len() == objectives && alpha.iter().all(factor);
        match self {
            Claim::Factor(alpha) => factor(alpha),
            Claim::Vector(alpha) => vector(alpha),
            Claim::AnyOf(set) => set.iter().all(vector),
            Claim::Sum { sigma, sum } => factor(sigma) && factor(sum),
        }
    }

    fn admits(&self, mut ratios: impl Iterator<Item = Ratio<N>> + Clone) -> bool {
        let within = |alpha: &Vec<N>| ratios.clone().zip(alpha).all(|(r, alpha)| r.at_most(alpha));
        match self {
            Claim::Factor(alpha) => ratios.all(|ratio| ratio.at_most(alpha)),
            Claim::Vector(alpha) => within(alpha),
            Claim::AnyOf(set) => set.iter().any(within),
            Claim::Sum { sigma, sum } => sum_above_one(ratios, sigma).at_most(sum),
        }
    }
}

/// The sum of the ratios above 1, or ∞ if no ratio is within `sigma`.
fn sum_above_one<N: Number>(ratios: impl Iterator<Item = Ratio<N>> + Clone, sigma: &N) -> Ratio<N> {
    if !ratios.clone().any(|ratio| ratio.at_most(sigma)) {
        return Ratio::Infinite;
    }
    ratios.filter(|ratio| !ratio.at_most(&N::ONE)).fold(Ratio::Finite(N::ZERO), Ratio::plus)
}

fn largest<N: Number>(ratios: impl Iterator<Item = Ratio<N>>) -> Ratio<N> {
    ratios.fold(Ratio::Finite(N::ONE), Ratio::larger)
}

/// A point that a claim fails on.
#[derive(Clone, Debug, PartialEq)]
pub struct Witness<N> {
    uncovered: usize,
    nearest: Option<usize>,
    ratios: Vec<Ratio<N>>,
}

impl<N> Witness<N> {
    /// The point's place in the reference set.
    pub fn uncovered(&self) -> usize {
        self.uncovered
    }

    /// The member of the approximating set with the smallest factor to it, if there is any.
    pub fn nearest(&self) -> Option<usize> {
        self.nearest
    }

    /// How many times worse that member is, in each objective.
    pub fn ratios(&self) -> &[Ratio<N>] {
        &self.ratios
    }
}

/// A set of points beside the reference points that it should approximate.
///
/// Each question takes O(p·|set|·|reference|) time at worst.
#[derive(Clone, Debug)]
pub struct Coverage<'a, N> {
    set: Vec<&'a [N]>,
    reference: Vec<&'a [N]>,
    senses: &'a [Sense],
}

impl<'a, N: Number> Coverage<'a, N> {
    /// Pairs the two sets. No value may be negative.
    pub fn new(
        set: &'a [impl AsRef<[N]>],
        reference: &'a [impl AsRef<[N]>],
        senses: &'a [Sense],
    ) -> Result<Self, CheckError> {
        let non_negative = |points: Vec<&'a [N]>, set| match points
            .iter()
            .position(|point| point.iter().any(|y| *y < N::ZERO))
        {
            None => Ok(points),
            Some(index) => {
                let cause = "has a negative value, which leaves a factor without meaning".into();
                Err(CheckError::Point { set, index, cause })
            }
        };
        let (ours, theirs) = ("approximating set", "reference set");
        let set = non_negative(rows(set, senses, ours)?, ours)?;
        let reference = non_negative(rows(reference, senses, theirs)?, theirs)?;
        Ok(Self { set, reference, senses })
    }

    /// `None` if the claim holds. Otherwise, of the points it fails on, the worst covered.
    pub fn refute(&self, claim: &Claim<N>) -> Result<Option<Witness<N>>, CheckError> {
        if !claim.is_valid(self.senses.len()) {
            return Err(CheckError::Claim);
        }
        let covered = |y: &[N]| self.set.iter().any(|x| claim.admits(self.ratios(x, y)));
        let witnesses = (0..self.reference.len())
            .filter(|&index| !covered(self.reference[index]))
            .map(|index| self.witness(index));
        let factor = |witness: &Witness<N>| largest(witness.ratios.iter().cloned());
        Ok(witnesses
            .reduce(|worst, next| if factor(&next) > factor(&worst) { next } else { worst }))
    }

    /// The smallest α for which [`Claim::Factor`] holds.
    pub fn smallest_factor(&self) -> Ratio<N> {
        self.worst_of_best(|x, y| largest(self.ratios(x, y)))
    }

    /// The smallest sum, of at least 1, for which [`Claim::Sum`] holds with this `sigma`.
    pub fn smallest_sum(&self, sigma: &N) -> Ratio<N> {
        self.worst_of_best(|x, y| sum_above_one(self.ratios(x, y), sigma))
    }

    fn ratios<'b>(&'b self, x: &'b [N], y: &'b [N]) -> impl Iterator<Item = Ratio<N>> + Clone {
        x.iter().zip(y).zip(self.senses).map(|((x, y), sense)| match sense {
            Sense::Min => Ratio::of(x, y),
            Sense::Max => Ratio::of(y, x),
        })
    }

    fn witness(&self, uncovered: usize) -> Witness<N> {
        let y = self.reference[uncovered];
        let factors = self.set.iter().map(|x| largest(self.ratios(x, y))).enumerate();
        let nearest = factors.reduce(|a, b| if b.1 < a.1 { b } else { a }).map(|(index, _)| index);
        let ratios = nearest.map_or_else(Vec::new, |x| self.ratios(self.set[x], y).collect());
        Witness { uncovered, nearest, ratios }
    }

    fn worst_of_best(&self, distance: impl Fn(&[N], &[N]) -> Ratio<N>) -> Ratio<N> {
        let mut worst = Ratio::Finite(N::ONE);
        // In sorted input, the member that served one point usually serves the next.
        let mut start = 0;
        'reference: for y in &self.reference {
            let mut best = Ratio::Infinite;
            for x in (start..self.set.len()).chain(0..start) {
                let distance = distance(self.set[x], y);
                if distance <= worst {
                    start = x;
                    continue 'reference;
                }
                if distance < best {
                    best = distance;
                }
            }
            worst = worst.larger(best);
        }
        worst
    }
}
