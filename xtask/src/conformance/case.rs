//! What a conformance case is made of: an instance, and a way to run the command on it.

use std::ffi::OsString;

use super::front::Reference;
use super::problem::Problem;

/// An instance, as the command and the judge each see it.
pub(super) struct Instance<'a> {
    pub(super) name: String,
    /// The files, and the options that pick the instance from them.
    pub(super) arguments: Vec<OsString>,
    pub(super) problem: &'a dyn Problem,
    pub(super) reference: Reference,
}

/// A method with its settings.
#[derive(Clone, Copy, Debug)]
pub(super) enum Run {
    Grid { epsilon: f64 },
    Bisect { epsilon: f64 },
}

impl Run {
    pub(super) fn method(self) -> &'static str {
        match self {
            Run::Grid { .. } => "grid",
            Run::Bisect { .. } => "bisect",
        }
    }

    /// The options that go with `--method`.
    pub(super) fn options(self) -> Vec<String> {
        match self {
            Run::Grid { epsilon } | Run::Bisect { epsilon } => {
                vec!["--epsilon".into(), epsilon.to_string()]
            }
        }
    }

    /// The sum of factors that the method's theorem promises, if it has one.
    pub(super) fn promised_sum(self, sigma: f64, objectives: usize) -> Option<f64> {
        match self {
            Run::Grid { epsilon } | Run::Bisect { epsilon } => {
                Some(sigma * objectives as f64 + epsilon)
            }
        }
    }
}
