//! The program that a run works for: what it calls the settings, and what it is told.

use scalarize_core::{Progress, Sense};

/// Something that the user should know.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Note {
    /// What it is about.
    pub kind: NoteKind,
    /// A sentence without its capital and full stop.
    pub text: String,
}

/// What a [`Note`] is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum NoteKind {
    /// Something in the data was assumed or left out.
    Data,
    /// A setting has no effect, or not the one that might be expected.
    Request,
    /// The solver is weak, or claims less than usual.
    Solver,
    /// Work was done, and nothing is amiss.
    Done,
}

/// What a run is about to do.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Stage<'a> {
    /// The data are read, and the solver is being built. That cannot be interrupted.
    Building {
        /// The objectives' names.
        objectives: &'a [String],
        /// Their senses.
        senses: &'a [Sense],
    },
    /// A method runs. From here on the run keeps its own limits.
    Solving,
    /// A network is being [prepared](crate::prepare).
    Preparing {
        /// The nodes that have yet to be dealt with.
        left: usize,
        /// All nodes.
        nodes: usize,
    },
}

/// Who is told what a run does, while it does it.
pub trait Caller: Send + Sync {
    /// Gives what messages call a setting, from the name of its field and the value that is meant, if any.
    fn spelling(&self) -> fn(&str, Option<&str>) -> String {
        |name, value| value.map_or(format!("`{name}`"), |value| format!("`{name}` set to {value}"))
    }

    /// Takes a note at once. The [outcome](crate::Outcome::notes) has it too.
    fn note(&self, _note: &Note) {}

    /// Takes the next stage.
    fn stage(&self, _stage: Stage<'_>) {}

    /// Whether it wants [progress](Self::progress), which takes some methods time to score.
    fn wants_progress(&self) -> bool {
        false
    }

    /// Takes the state of the run after each batch of calls.
    fn progress(&self, _progress: &Progress) {}
}

pub(crate) struct Nobody;

impl Caller for Nobody {}
