//! Why there is no result.

use std::fmt::Display;

/// Why there is no result. The texts name settings as the [caller](crate::Caller) does.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The data or the request cannot be used.
    #[error("{0}")]
    Input(String),
    /// It is proven that no solution exists, or none within the limits.
    #[error("infeasible: {0}")]
    Infeasible(String),
    /// The objective of this name can improve without end.
    #[error("unbounded: the objective {0:?} can improve without end")]
    Unbounded(String),
    /// The solver failed before it had given any solution.
    #[error("{0}")]
    Solver(String),
    /// A result is not what it claims to be.
    #[error("{0}: the check failed")]
    Check(String),
}

/// A value, or why there is none.
pub type Result<T> = std::result::Result<T, Error>;

macro_rules! input {
    ($($message:tt)+) => { $crate::error::Error::Input(format!($($message)+)) };
}

macro_rules! ensure {
    ($holds:expr, $($message:tt)+) => {
        let holds: bool = $holds;
        if !holds {
            return Err(input!($($message)+));
        }
    };
}

macro_rules! faults_of_the_input {
    ($($error:ty),*) => {$(
        impl From<$error> for Error {
            fn from(error: $error) -> Self {
                Self::Input(error.to_string())
            }
        }
    )*};
}

faults_of_the_input!(
    scalarize_core::Error,
    scalarize_core::check::CheckError,
    scalarize_formats::Error,
    scalarize_oracles::HierarchyError,
    scalarize_oracles::InstanceError,
    scalarize_results::Error,
    scalarize_tightness::TightnessError
);

/// Makes a fault of the input, and says what was being done.
pub(crate) trait Context<T> {
    fn context(self, doing: impl Display) -> Result<T>;
}

impl<T, E: Display> Context<T> for std::result::Result<T, E> {
    fn context(self, doing: impl Display) -> Result<T> {
        self.map_err(|cause| input!("{doing}: {cause}"))
    }
}
