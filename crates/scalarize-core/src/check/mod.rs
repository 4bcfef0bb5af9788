//! Definitions 2.1 to 2.5 of the paper, for explicit points: dominance, α-approximation and
//! multi-factor approximation, in either sense.
//!
//! It works on `f64`, up to [`TOLERANCE`](crate::TOLERANCE), and on exact [`Rational`]s.
//! Ratios take 0/0 = 1 and a/0 = ∞.
//!
//! ```
//! use scalarize_core::Sense::Min;
//! use scalarize_core::check::{Claim, Coverage, Ratio};
//!
//! let all = [[1.0, 38.0], [3.0, 19.0], [100.0, 10.0]];
//! let coverage = Coverage::new(&all[..1], &all, &[Min, Min])?;
//! assert_eq!(coverage.smallest_factor(), Ratio::Finite(3.8));
//! let witness = coverage.refute(&Claim::Factor(2.1))?.unwrap();
//! assert_eq!(witness.uncovered(), 2);
//! # Ok::<(), scalarize_core::check::CheckError>(())
//! ```

mod coverage;
mod dominance;
mod number;

pub use coverage::{Claim, Coverage, Witness};
pub use dominance::{dominates, nondominated};
pub use number::{Number, Ratio, Rational};

use crate::Sense;

/// Input that the definitions do not apply to. Points count from 0 in fields, from 1 in messages.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum CheckError {
    /// A point has the wrong number of values, or one that is not allowed.
    #[error("point {} of the {set} {cause}", index + 1)]
    #[non_exhaustive]
    Point {
        /// Which set it is in.
        set: &'static str,
        /// Its place there.
        index: usize,
        /// What is wrong with it.
        cause: String,
    },
    /// There are no objectives.
    #[error("there are no objectives")]
    NoObjectives,
    /// The claim is not one of the paper's.
    #[error("a claim needs one finite factor of at least 1 for each objective")]
    Claim,
}

/// Borrows `points` as slices of finite values, one for each sense.
fn rows<'a, N: Number>(
    points: &'a [impl AsRef<[N]>],
    senses: &[Sense],
    set: &'static str,
) -> Result<Vec<&'a [N]>, CheckError> {
    if senses.is_empty() {
        return Err(CheckError::NoObjectives);
    }
    let row = |(index, point): (usize, &'a [N])| {
        let cause = if point.len() != senses.len() {
            format!("has {} values instead of {}", point.len(), senses.len())
        } else if !point.iter().all(N::is_finite) {
            "has a value that is not finite".into()
        } else {
            return Ok(point);
        };
        Err(CheckError::Point { set, index, cause })
    };
    points.iter().map(AsRef::as_ref).enumerate().map(row).collect()
}
