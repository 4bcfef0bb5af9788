//! The solution that was picked: what it gives up, and all of its fields.

use super::rows::Best;
use crate::document::Document;
use crate::text::{inert, number};

impl Document {
    /// What the [picked](Self::pick) solution gives up against the best listed value of each objective.
    pub fn pick_sentence(&self) -> Option<String> {
        let place = self.pick?;
        let (mut wins, mut losses) = (Vec::new(), Vec::new());
        for (j, (name, &value)) in
            self.objectives.iter().zip(&self.solutions[place].point).enumerate()
        {
            let best = Best::of(self, j);
            if value == best.value {
                wins.push(format!("{name} ({})", number(value)));
            } else {
                let (ours, theirs) = (number(value), number(best.value));
                losses.push(format!("{name} ({ours} against {theirs}, {})", best.distance(value)));
            }
        }
        let clauses = [("is the best listed in", wins), ("is behind the best listed in", losses)];
        let said = clauses.iter().filter(|(_, names)| !names.is_empty());
        let said: Vec<_> =
            said.map(|(verb, names)| format!("{verb} {}", names.join(" and "))).collect();
        Some(format!("The pick, solution {}, {}.", place + 1, said.join(", and ")))
    }

    /// A line for each field of the picked solution, in full.
    pub(super) fn pick_fields(&self) -> Vec<String> {
        let columns = self
            .pick
            .into_iter()
            .flat_map(|at| self.solutions[at].solution.columns(&self.objectives));
        let filled =
            columns.map(|column| (column.text(), column.name)).filter(|(text, _)| !text.is_empty());
        filled.map(|(text, name)| inert(&format!("  {name}: {text}"))).collect()
    }
}
