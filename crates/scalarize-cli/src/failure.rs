//! Which errors give which exit code.

use std::fmt;

use scalarize::problems::Error;

use crate::output::note;

/// The input was fine, but the answer is no.
#[derive(Debug)]
pub(crate) enum Failure {
    Check,
    NoResult,
}

impl fmt::Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::NoResult => "no query has a result",
            Self::Check => "the check failed",
        })
    }
}

impl std::error::Error for Failure {}

/// Prints the error, and gives its exit code: 1 if the answer is no, and 2 for bad input or usage.
pub(crate) fn report(error: &anyhow::Error) -> u8 {
    note(format_args!("{error:#}"));
    let is_no = error.is::<Failure>()
        || error.downcast_ref().is_some_and(|error| !matches!(error, Error::Input(_)));
    if is_no { 1 } else { 2 }
}
