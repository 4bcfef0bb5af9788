//! Why an oracle refuses an instance, in the data's own terms.

use scalarize_formats::Ids;
use scalarize_oracles::InstanceError;

use crate::error::Error;

/// Says why a graph was refused, with its ids in place of indices.
pub(crate) fn explain(error: InstanceError, ids: &Ids, objectives: &[String]) -> Error {
    let name = |node: usize| ids.name(node as u32);
    let unreachable = |from, to| {
        Error::Infeasible(format!("node {:?} cannot be reached from {:?}", name(to), name(from)))
    };
    match error {
        InstanceError::Disconnected { node } => unreachable(0, node),
        InstanceError::Unreachable { from, to } => unreachable(from, to),
        InstanceError::InvalidDistance { from, to, objective, value } => input!(
            "the distance between {:?} and {:?} is {value} in {}; it must be finite and not negative",
            name(from),
            name(to),
            title(objective, objectives)
        ),
        other => explain_costs(other, objectives),
    }
}

/// Says why costs were refused, naming the objective and counting from 1.
pub(crate) fn explain_costs(error: InstanceError, objectives: &[String]) -> Error {
    match error {
        InstanceError::Overflow { objective } => {
            input!("the values of {} are too large to add up", title(objective, objectives))
        }
        InstanceError::NegativeCost { item, objective, value }
        | InstanceError::NonFiniteCost { item, objective, value } => input!(
            "item {} has the value {value} in {}; it must be finite and not negative",
            item + 1,
            title(objective, objectives)
        ),
        other => other.into(),
    }
}

pub(crate) fn title(objective: usize, objectives: &[String]) -> String {
    format!("objective {} ({:?})", objective + 1, objectives[objective])
}
