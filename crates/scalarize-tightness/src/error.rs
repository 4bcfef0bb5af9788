//! Why an instance cannot be built or converted.

/// Why an instance cannot be built or converted.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum TightnessError {
    /// A parameter is outside the theorem's range. The text states the range.
    #[error("outside the theorem's range: {0}")]
    OutOfRange(&'static str),
    /// The instance would be too large to build.
    #[error("too large to build: at most {limit} {what}")]
    #[non_exhaustive]
    TooLarge {
        /// What there is too much of.
        what: &'static str,
        /// The most that is allowed.
        limit: usize,
    },
    /// In `f64`, the instance would no longer show what the theorem says.
    #[error(
        "64-bit floats cannot hold this instance: rounding, or the tolerance {:e}, could make the \
         unsupported point look supported or within the bound",
        scalarize_core::TOLERANCE
    )]
    Precision,
    /// The graphs are for minimisation.
    #[error("Theorem 5.1 comes as points only: the graphs are built for minimisation")]
    NoEmbedding,
    /// A step of the proof does not hold, which is a fault in this crate.
    #[error("the proof fails: {0}")]
    Proof(&'static str),
}
