//! How a result speaks of the problem that was solved.

/// A problem's name, and the words with which [the guarantee](crate::Document::sentence) is stated.
///
/// Only the name is stored. A result that is read back speaks as [the default](Self::default) does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Problem {
    pub(crate) name: &'static str,
    pub(crate) noun: &'static str,
    pub(crate) premise: Option<&'static str>,
}

impl Problem {
    /// `noun` completes "for every ...", as "spanning tree" does.
    pub const fn new(name: &'static str, noun: &'static str) -> Self {
        Self { name, noun, premise: None }
    }

    /// Makes the guarantee conditional. `premise` completes "If ...".
    pub const fn assuming(self, premise: &'static str) -> Self {
        Self { premise: Some(premise), ..self }
    }

    /// What it [assumes](Self::assuming).
    pub const fn premise(self) -> Option<&'static str> {
        self.premise
    }
}

impl Default for Problem {
    /// The problem `custom`, whose guarantee rests on the claims of an unknown solver.
    fn default() -> Self {
        Self::new("custom", "feasible solution").assuming("the solver's claims are right")
    }
}
