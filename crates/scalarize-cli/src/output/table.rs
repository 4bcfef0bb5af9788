//! The result for people: the guarantee, then one line a solution.

use scalarize::Sense;

use super::fields::rounded_up;
use super::screen::{Screen, wrapped};
use super::text::inert;
use super::{advice, guarantee, rows};
use crate::document::{Document, Guarantee};

/// Only for a `screen` are lines fitted, and solutions left out.
pub(super) fn render(document: &Document, screen: Option<Screen>) -> String {
    let prose = |text: &String| {
        screen.map_or_else(|| inert(text), |on| wrapped(&inert(text), on.width).join("\n"))
    };
    let mut lines = vec![guarantee::sentence(document)];
    lines.extend(maximised(document));
    if let Some(Guarantee { sigma, sum }) = document.guarantee {
        lines.push(format!(
            "Multi-factor guarantee: one ratio is at most {}, and those above 1 add up to at most {}.",
            rounded_up(sigma),
            rounded_up(sum)
        ));
    }
    lines.extend(advice::on_status(document));
    lines = lines.iter().map(prose).collect();
    if !document.solutions.is_empty() {
        let rows = rows::lines(document, screen);
        let (shown, count) = (rows.len() - 1, document.solutions.len());
        lines.push(String::new());
        lines.extend(rows);
        if shown < count {
            lines.push(String::new());
            lines.push(prose(&format!(
                "Showing {shown} of {count}; the guarantee is for all of them together. To get all, add --output \
                 FILE or redirect the output. For a shorter list with its own guarantee, add \
                 --max-solutions K."
            )));
        }
    }
    lines.extend([String::new(), prose(&summary(document)), String::new()]);
    lines.join("\n")
}

fn maximised(document: &Document) -> Option<String> {
    let objectives = document.objectives.iter().zip(&document.senses);
    let names: Vec<_> = objectives
        .filter(|(_, sense)| **sense == Sense::Max)
        .map(|(name, _)| name.as_str())
        .collect();
    (!names.is_empty()).then(|| format!("Maximised: {}.", names.join(", ")))
}

pub(super) fn summary(document: &Document) -> String {
    let Document { problem, method, status, calls, seconds, .. } = document;
    let direction = match document.directed {
        Some(true) => " (directed)",
        Some(false) => " (undirected)",
        None if document.distances.as_deref() == Some("direct") => " (direct distances)",
        None if document.distances.is_some() => " (distances along shortest paths)",
        None => "",
    };
    format!(
        "{problem}{direction}, method {method}, status {status}, calls {calls}, read {:.3} s, \
         solve {:.3} s",
        seconds.read, seconds.solve
    )
}
