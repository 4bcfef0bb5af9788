//! Why a run fell short of its goal, and what would reach further.

use super::fields::{number, rounded_up};
use crate::document::Document;

pub(super) fn on_status(document: &Document) -> Option<String> {
    let remedy = match document.status.as_str() {
        "oracle-limit" if document.sigma == Some(1.0) => {
            "Weighted sums can prove no better: what may be missing lies between these solutions, \
             where no weights lead. A search with bounds on the objectives would reach further; \
             more calls or time would not."
        }
        "oracle-limit" => {
            "This solver is approximate, and its lower bounds prove no better, though the \
             solutions may be better than proven. An exact solver or tighter bounds could reach \
             further; more calls or time would not."
        }
        "solution-limit" => "A larger --max-solutions would reach further.",
        "call-limit" => "A larger --max-calls could reach further.",
        "time-limit" => "A longer --time-limit could reach further.",
        _ => return None,
    };
    let reached = match (document.goal, document.factor, document.gap) {
        (Some(goal), Some(factor), _) => format!(
            "The goal was a factor of {}, and {} is proven. ",
            number(goal),
            rounded_up(factor)
        ),
        (Some(goal), None, Some(gap)) => format!(
            "The goal was a gap of {}, and {} is proven. ",
            number(goal - 1.0),
            rounded_up(gap)
        ),
        _ => String::new(),
    };
    Some(reached + remedy)
}
