//! A model from a file.

use scalarize_core::Sense;
use scalarize_formats::{LinearProgram, LinearTerm};

use crate::{Model, Variable};

impl From<&LinearProgram> for Model {
    /// Keeps the names and the order of variables and objectives.
    fn from(program: &LinearProgram) -> Self {
        let term = |term: &LinearTerm| (Variable(term.variable()), term.coefficient());
        let mut model = Self::new();
        for variable in program.variables() {
            if variable.is_integer() {
                model.integer(variable.name(), variable.range());
            } else {
                model.continuous(variable.name(), variable.range());
            }
        }
        for row in program.constraints() {
            model.constrain(row.name(), row.terms().iter().map(term), row.range());
        }
        for objective in program.objectives() {
            let sense = if objective.is_maximised() { Sense::Max } else { Sense::Min };
            let terms = objective.terms().iter().map(term);
            model.objective(objective.name(), sense, terms, objective.constant());
        }
        model
    }
}
